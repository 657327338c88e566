"""The subcommand that reads or fits a high-damping rubber compound, and puts it into a model."""

from pathlib import Path
from typing import Annotated, Any

import typer

import yure
from yure.analysis.rubber.display import reach_text
from yure.base.messages import InputError
from yure.base.outputs import check_output, check_written_by_yure
from yure.model.display.compounds import compound_table, model_with_compound
from yure_app.cli.options import Json, naming
from yure_app.cli.output import show

_OF_TABLE = "strain_unit", "modulus_unit", "damping_unit", "intercept_unit"
_OF_LOOPS = "diameter", "rubber_thickness", "hole", "count", "length_unit", "force_unit"
_FLAGS = {key: f"--{key.replace('_', '-')}" for key in (*_OF_TABLE, *_OF_LOOPS)}
Ratio = Annotated[str | None, typer.Option(help="% or ratio, if the table's heading states neither.")]


def _size(text: str) -> Any:
    return typer.Option(help=f"With --fit: {text} of the tested bearing, in m.")


def compound(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="A table of strain, Geq, Heq and U; or with --fit, loops.")
    ],
    fit: Annotated[bool, typer.Option("--fit", help="The files hold measured displacements and forces.")] = False,
    diameter: Annotated[float | None, _size("the diameter")] = None,
    rubber_thickness: Annotated[float | None, _size("the total rubber thickness")] = None,
    hole: Annotated[float | None, _size("the hole's diameter")] = None,
    count: Annotated[int | None, typer.Option(help="With --fit: how many bearings were measured together.")] = None,
    length_unit: Annotated[str | None, typer.Option(help="With --fit: such as mm, if a heading states none.")] = None,
    force_unit: Annotated[str | None, typer.Option(help="With --fit: such as kN, if a heading states none.")] = None,
    export: Annotated[str | None, typer.Option(help="With --fit: an .xlsx or .csv file for the fit's points.")] = None,
    strain_unit: Ratio = None,
    modulus_unit: Annotated[str | None, typer.Option(help="Such as N/mm2, if the heading states none.")] = None,
    damping_unit: Ratio = None,
    intercept_unit: Ratio = None,
    name: Annotated[str | None, typer.Option(help="The compound's name. Default: that of the first file.")] = None,
    model: Annotated[str | None, typer.Option(help="A model whose high-damping rubber bearings get it.")] = None,
    bearing: Annotated[
        list[str] | None, typer.Option(help="Only the bearings of this name. It may be repeated.")
    ] = None,
    out: Annotated[str | None, typer.Option("--out", help="The model file to write.")] = None,
    json: Json = False,
) -> None:
    """A high-damping rubber compound, from its maker's table or fitted to measured loops."""
    values = strain_unit, modulus_unit, damping_unit, intercept_unit, diameter, rubber_thickness, hole, count
    given: dict[str, Any] = {
        key: value for key, value in zip(_FLAGS, (*values, length_unit, force_unit), strict=True) if value is not None
    }
    others = {"--export": export, "--model": model, "--bearing": bearing, "--out": out, "--fit": fit}
    _check_flags({_FLAGS[key] for key in given} | {flag for flag, value in others.items() if value}, len(files))
    if out and model:
        check_output(out, ".toml", [model, *files])
        check_written_by_yure(out, "model")
    if export:
        check_output(export, ".csv" if export.lower().endswith(".csv") else ".xlsx", files)
    name, fields = name or Path(files[0]).stem, dict[str, Any]()
    with naming(_FLAGS):
        if fit:
            result = yure.fit_compound(*files, name=name, **given)
            found, tables, notices = result.compound, result.tables(), list(result.notices)
            keys = "name", "peak_ratio", "energy_ratio", "error"
            fields["loops"] = [{key: getattr(each, key) for key in keys} for each in result.loops]
            fields["cycles"] = [each._asdict() for each in result.cycles]
            if export:
                result.export(export)
        else:
            found, notices = yure.read_compound(files[0], **given)
            found = found.replace(name=name)
            tables = [compound_table(found, reach_text(found))]
    if out and model:
        with naming({}, model):
            updated = model_with_compound(yure.load_model(model), found, bearing or ())
        yure.save_model(updated, out)
    show(json, {**found.model_dump(), **fields, "file": out}, tables, notices)


def _check_flags(given: set[str], file_count: int) -> None:
    """Refuse a flag that would have no effect, and one that another needs."""
    needs = {"--fit": ["--diameter", "--rubber-thickness"], "--model": ["--out"], "--out": ["--model"]}
    needs |= {"--bearing": ["--model"], "--export": ["--fit"], **{_FLAGS[key]: ["--fit"] for key in _OF_LOOPS}}
    for flag in sorted(given):
        for other in (each for each in needs.get(flag, ()) if each not in given):
            raise InputError("cli.needs", "needs {other} too", other=other).at(field=flag)
        if "--fit" in given and flag in map(_FLAGS.get, _OF_TABLE):
            raise InputError("cli.table-only", "applies to a maker's table, and not with --fit").at(field=flag)
    if file_count > 1 and "--fit" not in given:
        raise InputError("cli.one-table", "a compound has one table. For measured loops add --fit")
