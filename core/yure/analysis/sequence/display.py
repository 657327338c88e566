"""A sequence of motions as tables, figures and JSON."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from yure.analysis.history import display as history_display
from yure.analysis.history import figures as history_figures
from yure.analysis.measured import display as measured_display
from yure.analysis.sequence.result import SequenceResult, ShockResponse
from yure.base.values import Floats
from yure.model.display.kinds import display_of
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Column, Table
from yure.show.units import Unit


class _Quantity(NamedTuple):
    """A response of each level. `read` gives None where it is not known."""

    label: str
    unit: Unit
    read: Callable[[ShockResponse], Floats | None]
    of_floors: bool = False


def _size(vectors: Floats | None) -> Floats | None:
    """The horizontal resultants of (level, axis), without rounding error."""
    return None if vectors is None else np.linalg.norm(vectors[:, :2], axis=1).round(7)


def _quantities(result: SequenceResult) -> dict[str, _Quantity]:
    """Those that the model has. A pier has no storeys to drift, and a single mass may have no height."""
    model, length, heights = result.model, units.length(), result.model.drift_heights
    found = {
        "displacement": _Quantity(tr("Displacement"), length, lambda own: own.displacements, True),
        "added displacement": _Quantity(tr("Added displacement"), length, lambda own: own.added_displacements, True),
        "residual displacement": _Quantity(
            tr("Residual displacement"), length, lambda own: _size(own.residual_displacements), True
        ),
        "acceleration": _Quantity(
            tr("Absolute acceleration"), units.acceleration(), lambda own: own.accelerations, True
        ),
    }
    if model.HAS_FLOORS:
        found["drift"] = _Quantity(tr("Storey drift"), length, lambda own: own.drifts)
        found["added drift"] = _Quantity(tr("Added drift"), length, lambda own: own.added_drifts)
        found["residual drift"] = _Quantity(tr("Residual drift"), length, lambda own: _size(own.residual_drifts))
    if model.HAS_FLOORS and heights is not None:
        found["angle"] = _Quantity(tr("Drift angle"), units.PER_CENT, lambda own: own.drifts / heights)
        found["residual angle"] = _Quantity(
            tr("Residual drift angle"),
            units.PER_CENT,
            lambda own: None if (rest := _size(own.residual_drifts)) is None else rest / heights,
        )
        if model.AXES == 3:
            found["frame angle"] = _Quantity(
                tr("Drift angle of the worst frame"),
                units.PER_CENT,
                lambda own: None if own.frame_drifts is None else own.frame_drifts / heights,
            )
    found["shear"] = _Quantity(tr("Shear"), units.FORCE, lambda own: own.shears)
    found["ductility"] = _Quantity(
        tr("Ductility"), units.NONE, lambda own: np.where(own.storey_ductilities > 0, own.storey_ductilities, np.nan)
    )
    return found


def _reached(result: SequenceResult) -> list[tuple[int, ShockResponse]]:
    return [(number, each.response) for number, each in enumerate(result.shocks, 1) if each.response is not None]


def datum_text() -> str:
    """What each motion's values are measured from."""
    return tr(
        "Peaks are horizontal resultants during a motion and its rest. Displacements, drifts, residuals and "
        "ductilities count from the undamaged position, so they include what earlier motions left. Added values count "
        "from where the motion found the model."
    )


def _motions_table(result: SequenceResult) -> Table:
    shocks = result.shocks
    columns = [
        Column(tr("Motion"), range(1, len(shocks) + 1)),
        Column(tr("Name"), [each.name for each in shocks]),
        Column(tr("Scale"), [each.scale for each in shocks]),
        Column(tr("Turned by"), [each.angle for each in shocks], units.DEGREE, decimals=1),
        Column(tr("Outcome"), [outcome_name(each.outcome) for each in shocks]),
        Column(tr("Starts at"), [each.response and each.response.start for each in shocks], units.SECOND, decimals=2),
        Column(tr("Rest"), [each.response and each.response.rest for each in shocks], units.SECOND, decimals=2),
        Column(
            tr("Swing left"), [each.response and each.response.swing for each in shocks], units.PER_CENT, decimals=2
        ),
    ]
    failed = [row for row, each in enumerate(shocks) if each.outcome in ("collapsed", "diverged", "unreached")]
    return Table(tr("Motions of the sequence"), columns, alarming=failed)


def _peaks_table(result: SequenceResult) -> Table:
    """A row for each quantity and a column for each motion."""
    found, rows = _quantities(result), list[tuple[str, Unit, list[float | None]]]()

    def add(label: str, unit: Unit, read: Callable[[ShockResponse], Any], pick: Callable[[Any], Any]) -> None:
        values = [None if each.response is None else read(each.response) for each in result.shocks]
        rows.append(
            (label, unit, [None if each is None else float(pick(each)) * unit.per_core_unit for each in values])
        )

    for key, (label, unit, read, _) in found.items():
        if key.endswith("displacement"):
            add(tr("{name}, top", name=label), unit, read, lambda values: values[-1])
        elif key == "shear":
            add(tr("Peak base shear"), unit, read, lambda values: values[0])
        else:
            add(tr("{name}, largest", name=label), unit, read, np.fmax.reduce)
    undamaged, start = tr("the undamaged position"), tr("the start of the motion")
    datums = [start if "added" in key else "" if key in ("shear", "acceleration") else undamaged for key in found]
    datums += [undamaged, start] if result.model.all_bearings else [start]
    if result.model.all_bearings:
        add(tr("Bearing displacement"), units.length(), lambda own: own.bearing_displacements, np.max)
    add(tr("Input energy"), units.ENERGY, lambda own: own.input_energy, float)
    labels, shown, values = zip(*rows, strict=True)
    columns = [Column(tr("Quantity"), labels), Column(tr("Unit"), [unit.label for unit in shown])]
    columns += [Column(_name(number), each) for number, each in enumerate(zip(*values, strict=True), 1)]
    columns.append(Column(tr("Counted from"), datums))
    is_thinned = any(each.code == "history.thinned" for each in result.notices)
    thinning = [tr("Added values come from the thinned histories.")] if is_thinned else []
    return Table(tr("Each motion"), columns, note=" ".join([datum_text(), *thinning]))


def _name(number: int) -> str:
    return tr("Motion {number}", number=number)


def _level_tables(result: SequenceResult) -> list[Table]:
    """For each motion, a table of the floors and one of the storeys."""
    tables, found = [], _quantities(result).values()
    for number, response in _reached(result):
        for of_floors in (True, False):
            columns = [
                Column(label, [] if (values := read(response)) is None else values[::-1], unit)
                for label, unit, read, own in found
                if own == of_floors
            ]
            titles = (
                (tr("Storey peaks"), tr("Floor peaks"))
                if result.model.HAS_FLOORS
                else (tr("Shear by height"), tr("Peaks by height"))
            )
            levels = display_of(result.model).level_columns(floors=of_floors)
            tables.append(
                Table(tr("{name}: {table}", name=_name(number), table=titles[of_floors]), [*levels, *columns])
            )
    return tables


def tables(result: SequenceResult) -> list[Table]:
    """Each motion's tables, and then those of the whole time history."""
    whole = [
        replace(each, title=tr("{name}: {table}", name=tr("All motions"), table=each.title))
        for each in history_display.tables(result.history)
    ]
    compared = measured_display.comparison_tables(result.model, result.comparisons)
    return [_peaks_table(result), _motions_table(result), *compared, *_level_tables(result), *whole]


def long_tables(result: SequenceResult) -> list[Table]:
    return [history_display.histories_table(result.history), *measured_display.value_tables(result.comparisons)]


def shock_profiles(result: SequenceResult) -> list[Figure]:
    """Each motion's peaks and residuals against height."""
    found, figures = _quantities(result), []
    sway = (
        ("angle", "added drift", "residual angle")
        if "angle" in found
        else ("displacement", "added displacement", "residual displacement")
    )
    for label, unit, read, of_floors in (found[key] for key in (*sway, "acceleration", "shear", "ductility")):
        levels = display_of(result.model).levels(floors=of_floors)
        series = [
            Series(_name(number), values, levels.places, number - 1, "marked")
            for number, response in _reached(result)
            if (values := read(response)) is not None
        ]
        figures.append(
            Figure(label, Axis(label, unit, from_zero=True), levels.axis, series, slim=True, shares_legend=True)
        )
    return figures


def figures(result: SequenceResult) -> list[Figure]:
    compared = measured_display.comparison_figures(result.model, result.comparisons)
    return [*shock_profiles(result), *compared, *history_figures.figures(result.history)]


def numbers(result: SequenceResult) -> dict[str, Any]:
    unreached = dict.fromkeys(ShockResponse.model_fields)
    return {
        "shocks": [
            {"name": each.name, "scale": each.scale, "angle_deg": np.degrees(each.angle), "outcome": each.outcome}
            | (unreached if each.response is None else dict(each.response))
            for each in result.shocks
        ],
        **history_display.numbers(result.history),
        **measured_display.comparison_numbers(result.comparisons),
    }
