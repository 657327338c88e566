"""Subcommands that examine or make a model, and need no ground motion."""

import inspect
import math
from functools import partial
from typing import Annotated, Any

import typer

import yure
from yure.analysis.pushover.condensing import run_condensing
from yure.analysis.pushover.settings import PushoverSettings
from yure.base.outputs import check_output, check_written_by_yure
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from
from yure.model.display.kinds import display_of
from yure.show import form
from yure.show.language import tr
from yure_app.cli.analyses import settings_flags, settings_from
from yure_app.cli.options import Json, ModelPath, naming, parameter
from yure_app.cli.output import show, with_progress
from yure_app.cli.saving import written_or_beside


def modes(
    model: ModelPath,
    bearing_displacement: Annotated[
        float | None, typer.Option(help="In m. Bearings take their secant stiffness there.")
    ] = None,
    json: Json = False,
) -> None:
    """Elastic periods, effective masses, damping, and each storey's eccentricity and stiffness ratios."""
    structure = yure.load_model(model)
    with naming({"bearing_displacement": "--bearing-displacement"}, model):
        result = yure.modes(structure, bearing_displacement=bearing_displacement)
    fields: dict[str, Any] = {
        "periods": result.periods,
        "mass_ratios": result.mass_ratios,
        "damping_ratios": result.damping_ratios,
    }
    if result.damping_period:
        fields["damping_period"] = result.damping_period
    if result.vertical_mass_ratios is not None:
        fields["vertical_mass_ratios"] = result.vertical_mass_ratios
    if structure.IS_BUILDING:
        fields["stiffness_ratios"] = result.stiffness_ratios
    if result.shapes.shape[2] == 3:
        fields["eccentricity_ratios"] = result.eccentricity_ratios
        fields["principal_angle_deg"] = math.degrees(result.principal_angle)
    show(json, fields, [table.from_the_top() for table in result.tables()], result.notices)


def _condensing_fields() -> list[form.Field]:
    return [
        each
        for each in PushoverSettings.fields()
        if each.key in ("patterns", "own_loads", "design_period", "direction")
    ]


_CONDENSING = settings_flags(PushoverSettings, _condensing_fields)


def condense(**arguments: Any) -> None:
    """Make a storey model that stands for a space frame or a member model."""
    model, out, to, json = (arguments[key] for key in ("model", "out", "to", "json"))
    frame = yure.load_model(model)
    check_output(out, ".toml", [model])
    check_written_by_yure(out, "model")
    with naming({**_CONDENSING.names, "to": "--to"}, model):
        given = _CONDENSING.given(arguments)
        given["ignored"] = ["direction"] if to == "eccentric" and "direction" in given else []
        settings, notices = settings_from(PushoverSettings, given, _CONDENSING.names)
        condensed = with_progress(tr("Condensing"), run_condensing(frame, to, settings))
    assert condensed is not None
    if failure := written_or_beside(out, partial(yure.save_model, condensed)):
        raise failure
    result = yure.modes(condensed)
    show(json, {"file": out, "periods": result.periods}, result.tables()[:1], [*notices, *result.notices])


condense.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
    [
        parameter("model", ModelPath),
        parameter("out", Annotated[str, typer.Option("--out", help="The model file to write.")]),
        parameter(
            "to",
            Annotated[str, typer.Option(help="shear, bending-shear, or eccentric, which pushes along X and Y.")],
            "shear",
        ),
        *_CONDENSING.parameters(),
        parameter("json", Json, False),
    ]
)


ColumnMeanings = Annotated[
    list[str] | None, typer.Option(help="What a heading or column number is, as in H=height:cm. It may be repeated.")
]


def _meanings(given: list[str] | None) -> dict[str, str]:
    """Parse the --column options, each HEADING=MEANING, into a dictionary."""
    return {heading: meaning for heading, _, meaning in (each.rpartition("=") for each in given or ())}


def storeys(
    table: Annotated[str, typer.Argument(metavar="TABLE", help="CSV or xlsx, with Japanese or English headings.")],
    out: Annotated[str, typer.Option("--out", help="The model file to write.")],
    column: ColumnMeanings = None,
    rule: Annotated[str | None, typer.Option(help="The hysteresis rule, if not the one that the columns show.")] = None,
    from_top: Annotated[
        bool | None, typer.Option("--from-top/--from-ground", help="The rows' order, if their names do not show it.")
    ] = None,
    damping: Annotated[float | None, typer.Option(help="On the tangent stiffness. Default: 0.03.")] = None,
    curves: Annotated[
        str | None, typer.Option(metavar="FILE", help="Storey shears against drifts, to fit springs to.")
    ] = None,
    json: Json = False,
) -> None:
    """Make a shear building from a spreadsheet's storey table."""
    check_output(out, ".toml", [table, *filter(None, [curves])])
    check_written_by_yure(out, "model")
    with naming({"columns": "--column", "rule": "--rule", "from_top": "--from-top / --from-ground"}):
        building, notices = storeys_from(table, _meanings(column), rule, from_top, damping, curves)
    result = yure.modes(building)
    yure.save_model(building, out)
    tables = [display_of(building).input_tables()[1].from_the_top(), result.tables()[0].head(3)]
    show(json, {"file": out, "periods": result.periods}, tables, [*notices, *result.notices])


def schedule(
    model: ModelPath,
    part: Annotated[str, typer.Argument(metavar="PART", help="columns, beams, walls, frames, dampers or bearings.")],
    table: Annotated[str, typer.Argument(metavar="TABLE", help="CSV or xlsx, with Japanese or English headings.")],
    out: Annotated[str, typer.Option("--out", help="The model file to write.")],
    storey: Annotated[int | None, typer.Option(help="From 1 at the ground, if the table names no storeys.")] = None,
    column: ColumnMeanings = None,
    json: Json = False,
) -> None:
    """Put a schedule of members or devices into a model."""
    check_output(out, ".toml", [model, table])
    check_written_by_yure(out, "model")
    with naming({"columns": "--column", "storey": "--storey", "part": "PART", "model": "MODEL"}):
        updated, notices = schedule_into(yure.load_model(model), part, table, storey, _meanings(column))
    result = yure.modes(updated)
    yure.save_model(updated, out)
    tables = [each.from_the_top() for each in display_of(updated).input_tables()[2:] if len(each)]
    show(json, {"file": out, "periods": result.periods}, tables, [*notices, *result.notices])
