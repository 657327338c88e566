"""The model file: TOML in kN, m, t and s."""

import functools
import re
import tomllib
from importlib import resources
from typing import Any

import tomli_w
from pydantic import TypeAdapter

from yure.base import limits
from yure.base.files import FilePath, decode, read_bytes, reading
from yure.base.messages import InputError
from yure.base.outputs import write_text
from yure.base.values import explained, without_numpy
from yure.model import Model
from yure.model.base import expect_model
from yure.model.members.checks import too_many

FORMAT = 1
EXAMPLE_PREFIX = "example:"
_MOST_BYTES = 50_000_000
# Text that would defeat the TOML reader: a number of 300 digits, or a dotted key 100 levels deep.
_UNREADABLE = r"(?<![0-9A-Fa-f_])[0-9A-Fa-f_]{300}|^[ \t\[]*+(?:(?:[\w \t-]++|\"[^\"\n]*+\"|'[^'\n]*+')++\.){100}"
# A member model has the first of these keys once for each member, brace or device, and the second once for each node.
_ONE_FOR_EACH_PART = r"""start *= *["']""", r"position *= *\[[^],]*,[^],]*,[^],]+\]"
_EXAMPLES = resources.files("yure_resources") / "models"


def example_names() -> list[str]:
    return sorted(entry.name.removesuffix(".toml") for entry in _EXAMPLES.iterdir() if entry.name.endswith(".toml"))


def load_model(path: FilePath) -> Model:
    """Read a model from a TOML file, or load one of the bundled examples.

    path: the file's path, or "example:NAME" for an example. An unknown NAME raises an error that lists the examples.

    Returns an `Oscillator`, `MultipleShearSpring`, `ShearBuilding`, `EccentricBuilding`, `Pier`, `SpaceFrame` or
    `MemberModel`, according to the file's `kind`. A fault in the file raises an `InputError` that names the line or the
    field.

    Example:
        model = yure.load_model("example:shear-5-standard")
        print([storey.mass for storey in model.storeys])
    """
    with reading(path):
        if str(path).lower().endswith(".yure"):
            raise InputError(
                "model.project", "is a project, not a model. Run it with `yure run`, or export its model in the window"
            )
        if not str(path).startswith(EXAMPLE_PREFIX):
            return parse_model(decode(read_bytes(path, _MOST_BYTES)))
        name = str(path).removeprefix(EXAMPLE_PREFIX).lower().removesuffix(".toml")
        if name not in example_names():
            raise InputError("model.example", "is not an example; they are {names}", names=", ".join(example_names()))
        return parse_model((_EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def read_toml(text: str) -> dict[str, Any]:
    """The values in TOML text. A fault raises `InputError`, which names its line."""
    # `tomllib` fails on a huge number or a very deep key, or takes minutes over it, so these are refused first.
    if absurd := re.search(_UNREADABLE, text, re.MULTILINE):
        error = InputError("model.absurd", "has a number far too long, or values nested far too deep")
        raise error.at(line=text.count("\n", 0, absurd.start()) + 1)
    try:
        fields = tomllib.loads(text)
        without_numpy(fields)
    except RecursionError:
        raise InputError("model.absurd", "has a number far too long, or values nested far too deep") from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        line = int(place[1]) if place else text.rstrip().count("\n") + 1
        reason = str(error).partition(" (at ")[0]
        raise InputError("model.syntax", "is not valid TOML: {reason}", reason=reason).at(line=line) from None
    return fields


def parse_model(text: str) -> Model:
    """The model that the text of a model file describes."""
    # Counting is far quicker than reading, so a model that is too large is refused at once.
    if (count := max(len(re.findall(key, text)) for key in _ONE_FOR_EACH_PART)) > limits.MEMBERS:
        raise too_many(count)
    fields = read_toml(text)
    version = fields.pop("format", None)
    if version is None:
        raise InputError("model.no-format", "is missing; a model file begins with format = 1").at(field="format")
    if type(version) is not int or version != FORMAT:
        raise InputError(
            "model.format",
            "is {found}, but this version of Yure reads format {known}",
            found=repr(version),
            known=FORMAT,
        ).at(field="format")
    return model_from(fields)


def model_from(fields: dict[str, Any]) -> Model:
    """The model of the kind `fields["kind"]`, validated. A wrong field raises `InputError`."""
    fields = without_numpy(fields)
    with explained(fields):
        return _adapter().validate_python(fields)


@functools.cache
def _adapter() -> TypeAdapter[Model]:
    return TypeAdapter(Model)


def save_model(model: Model, path: FilePath) -> None:
    """Write a model to a TOML file in kN, m, t and s, which `load_model` reads back.

    model: a model of any kind.
    path: the file to write, usually ending in .toml.

    The file is laid out like the examples, with a table for each storey and a line for each frame or member.

    Example:
        model = yure.load_model("example:shear-5-standard")
        yure.save_model(model.replace(name="Scheme B"), "scheme-b.toml")
    """
    expect_model(model)
    fields = {"format": FORMAT, "kind": model.kind, **model.model_dump(mode="json", exclude_none=True)}
    storeys = fields.pop("storeys", [])
    if fields.get("walls") == []:
        del fields["walls"]
    for table in (fields, *storeys):
        for key in ("dampers", "bearings", "springs", "floors", "braces"):
            if table.get(key) == []:
                del table[key]
    write_text(
        path,
        ".toml",
        "\n[[storeys]]\n".join(
            "".join(f"{key} = {_toml(value)}\n" for key, value in table.items()) for table in (fields, *storeys)
        ),
    )


def _toml(value: Any) -> str:
    """A value as TOML text. A table is written inline with `kind` first, and a list of tables has one on each line."""
    if isinstance(value, dict):
        return (
            "{ "
            + ", ".join(f"{key} = {_toml(value[key])}" for key in sorted(value, key=lambda key: key != "kind"))
            + " }"
        )
    # The TOML writer takes a tenth of a millisecond for a value, and a member model has a hundred thousand.
    if type(value) in (int, float) or (isinstance(value, str) and re.fullmatch(r"[\w ./-]*", value)):
        return f'"{value}"' if isinstance(value, str) else repr(value)
    if isinstance(value, list):
        tables = any(isinstance(each, dict) for each in value)
        return (
            "[\n" + "".join(f"  {_toml(each)},\n" for each in value) + "]"
            if tables
            else f"[{', '.join(map(_toml, value))}]"
        )
    return tomli_w.dumps({"": value}).partition(" = ")[2].removesuffix("\n")
