"""Subcommands that make a member model."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer

import yure
from yure.base.files import decode, read_bytes, reading
from yure.base.messages import InputError, Message
from yure.base.outputs import check_output, check_written_by_yure
from yure.model.file import read_toml
from yure.model.members.conversion import converted
from yure.model.members.generator.design import design_from
from yure.model.members.generator.layout import built
from yure_app.cli.options import Json, ModelPath, naming, numbers
from yure_app.cli.output import show

Out = Annotated[str, typer.Option("--out", help="The model file to write.")]
_MOST_BYTES = 1_000_000


def _list_option(about: str) -> Any:
    return typer.Option(metavar="LIST", help=about)


def _save_and_show(model: yure.MemberModel, out: str, json: bool, notices: Sequence[Message] = ()) -> None:
    result = yure.modes(model)
    yure.save_model(model, out)
    show(json, {"file": out, "periods": result.periods}, [result.tables()[0].head(3)], [*notices, *result.notices])


def steel_frame(
    out: Out,
    design: Annotated[
        str | None,
        typer.Argument(metavar="[DESIGN]", help="A TOML file of the grid and schedules. Options replace its values."),
    ] = None,
    spans_x: Annotated[str | None, _list_option("The bays along X, in m.")] = None,
    spans_y: Annotated[str | None, _list_option("The bays along Y, in m.")] = None,
    storeys: Annotated[int | None, typer.Option(help="How many. Default: one for each height.")] = None,
    heights: Annotated[str | None, _list_option("In m, from the ground up. The last is repeated.")] = None,
    floor_loads: Annotated[str | None, _list_option("In kN/m², from the ground up. The last is repeated.")] = None,
    weights: Annotated[str | None, _list_option("In kN for each floor, in place of --floor-loads.")] = None,
    column: Annotated[str | None, typer.Option(metavar="SIZE", help="Of all columns, such as B-450x450x19.")] = None,
    beam: Annotated[str | None, typer.Option(metavar="SIZE", help="Of all beams, such as H-500x200x10x16.")] = None,
    json: Json = False,
) -> None:
    """Make the member model of a steel frame from spans, heights and schedules."""
    check_output(out, ".toml", [design] if design else [])
    check_written_by_yure(out, "model")
    fields: dict[str, Any] = {}
    if design:
        with reading(design):
            fields = read_toml(decode(read_bytes(design, _MOST_BYTES)))
    lists = {"spans_x": spans_x, "spans_y": spans_y, "heights": heights, "floor_loads": floor_loads, "weights": weights}
    flags = {key: f"--{key.replace('_', '-')}" for key in (*lists, "storeys")} | {
        "columns": "--column",
        "beams": "--beam",
    }
    given: dict[str, Any] = {key: numbers(text, flags[key]) for key, text in lists.items() if text is not None}
    given |= {key: [{"size": size}] for key, size in (("columns", column), ("beams", beam)) if size is not None}
    given |= {} if storeys is None else {"storeys": storeys}
    if given.keys() & {"floor_loads", "weights"}:
        fields |= {"floor_loads": None, "weights": None}
    flags = {key: flag for key, flag in flags.items() if key in given or not design}
    with naming(flags | {f"{key}[1].size": flag for key, flag in flags.items()}, design):
        model = built(design_from(fields | given))
    _save_and_show(model, out, json)


def to_members(model: ModelPath, out: Out, json: Json = False) -> None:
    """Convert a space frame into a member model."""
    frame = yure.load_model(model)
    check_output(out, ".toml", [model])
    check_written_by_yure(out, "model")
    if not isinstance(frame, yure.SpaceFrame):
        raise InputError("convert.kind", "is not a space frame").at(file=model)
    with naming({}, model):
        result, notices = converted(frame)
    _save_and_show(result, out, json, notices)
