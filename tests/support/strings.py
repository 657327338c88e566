"""Every string that the window can show, collected from the source."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]
_TEMPLATE_POSITION = {"tr": 0, "InputError": 1, "message": 1}


def calls():
    for path in sorted([*(ROOT / "core").rglob("*.py"), *(ROOT / "app").rglob("*.py")]):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                yield path, node, getattr(node.func, "id", getattr(node.func, "attr", ""))


def templates():
    """Each template with the names of the values that it is given, or None where those are passed with **."""
    for path, node, name in calls():
        if (name in _TEMPLATE_POSITION and path.name != "messages.py") or (
            name == "message" and node.args and isinstance(node.args[0], ast.Constant)
        ):
            argument = node.args[_TEMPLATE_POSITION[name]]
            assert isinstance(argument, ast.Constant), f"{path.name}:{node.lineno} is not a literal"
            names = {keyword.arg for keyword in node.keywords}
            context = [keyword.value.value for keyword in node.keywords if name == "tr" and keyword.arg == "context"]
            yield "|".join([argument.value, *context]), None if None in names else names
