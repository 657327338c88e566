"""mutmut over the formulas: each number, operator and sign changed in turn. Its work stays in build/mutation."""

import ast
import subprocess
import sys

from mutation.scratch import ROOT, TESTS, copy_to

# The formulas in these two packages are plain Python, so the solver's kernels stay compiled.
SETTINGS = f"""
[tool.mutmut]
source_paths = ["yure"]
only_mutate = ["yure/model/*", "yure/analysis/*"]
do_not_mutate = ["yure/model/file.py", "yure/analysis/warmup.py", "*/display*", "*/method.py"]
also_copy = ["yure_app"]
disable_mutation_types = ["string", "name", "assignment", "argument", "lambda", "keyword", "match", "if_expression"]
pytest_add_cli_args_test_selection = {TESTS}
pytest_add_cli_args = ["-p", "mutation.quick", "-p", "no:xdist", "-p", "no:cacheprovider"]
timeout_multiplier = 3.0
use_git_change_detection = false
"""


class _PropertiesAsMethods(ast.NodeTransformer):
    """mutmut passes over decorated functions, and many formulas are properties."""

    def visit_FunctionDef(self, node):
        decorators = list(map(ast.unparse, node.decorator_list))
        if decorators != ["property"]:
            return node
        name, node.name, node.decorator_list = node.name, f"get_{node.name}", []
        return [node, *ast.parse(f"{name} = property({node.name})").body]


def main(patterns):
    folder = ROOT / "build" / "mutation"
    environment = copy_to(folder)
    del environment["PYTHONPATH"]
    with (folder / "pyproject.toml").open("a", encoding="utf-8") as settings:
        settings.write(SETTINGS)
    for path in (path for package in ("model", "analysis") for path in (folder / "yure" / package).rglob("*.py")):
        tree = _PropertiesAsMethods().visit(ast.parse(path.read_text(encoding="utf-8")))
        path.write_text(ast.unparse(tree), encoding="utf-8")
    for command in (["run", *patterns], ["results"]):
        if status := subprocess.call([sys.executable, "-m", "mutmut", *command], cwd=folder, env=environment):
            return status
    return 0
