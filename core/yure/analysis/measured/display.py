"""Measured responses beside computed ones, as tables and figures."""

from collections.abc import Sequence
from typing import Any

from yure.analysis.measured.comparison import Comparison, label_of
from yure.analysis.measured.measurement import OF_FLOORS, quantities
from yure.analysis.measured.places import level_of
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.table import Column, Table


def _place(model: Model, comparison: Comparison) -> str:
    own = comparison.measurement
    level = display_of(model).levels(floors=own.quantity in OF_FLOORS).names[level_of(model, own)]
    in_plan = [] if own.position is None else ["({:g}, {:g}) m".format(*own.position)]
    return ", ".join([level, own.direction.upper(), *in_plan])


def _values_table(number: int, comparison: Comparison) -> Table:
    (time, measured, computed), (_, unit) = comparison.pairs, quantities()[comparison.measurement.quantity]
    columns = [
        Column(tr("Time"), time, units.SECOND),
        Column(tr("Measured"), measured, unit),
        Column(tr("Computed"), computed, unit),
    ]
    return Table(tr("Measurement {name}", name=label_of(number, comparison)), columns)


def comparison_tables(model: Model, comparisons: Sequence[Comparison]) -> list[Table]:
    """The peaks, what each measurement is, and the values at any turning points."""
    if not comparisons:
        return []
    names = Column(tr("Name"), [label_of(number, each) for number, each in enumerate(comparisons, 1)])
    own = [each.measurement for each in comparisons]
    labels, shown = zip(*(quantities()[each.quantity] for each in own), strict=True)
    peaks = [names, Column(tr("Unit"), [unit.label for unit in shown])]
    for label, time_label, found in (
        (tr("Measured peak"), tr("Measured at"), [each.measured_peak for each in comparisons]),
        (tr("Computed peak"), tr("Computed at"), [each.computed_peak for each in comparisons]),
    ):
        peaks.append(Column(label, [peak.value * unit.per_core_unit for peak, unit in zip(found, shown, strict=True)]))
        peaks.append(Column(time_label, [peak.time for peak in found], units.SECOND, decimals=2))
    peaks.append(Column(tr("Measured over computed"), [each.ratio for each in comparisons], decimals=2))
    peaks.append(Column(tr("Correlation"), [each.correlation for each in comparisons], decimals=2))
    spans = [each.span or (None, None) for each in comparisons]
    shifts = [None if each.origin is None else each.origin + each.measurement.shift for each in comparisons]
    described = [
        names,
        Column(tr("Quantity"), labels),
        Column(tr("Place"), [_place(model, each) for each in comparisons]),
        Column(tr("Time shift"), shifts, units.SECOND, decimals=3),
        Column(tr("Reverse the sign"), [tr("yes") if each.reverse else tr("no") for each in own]),
        Column(tr("Compared from"), [start for start, _ in spans], units.SECOND, decimals=2),
        Column(tr("Compared up to"), [end for _, end in spans], units.SECOND, decimals=2),
    ]
    note = tr(
        "Both peaks are of the time compared. A ratio over 1 means that the analysis gives too little. The correlation "
        "is that of the values at the measured instants."
    )
    return [
        Table(tr("Measured and computed"), peaks, note=note),
        Table(tr("Measurements"), described),
        *(_values_table(number, each) for number, each in enumerate(comparisons, 1) if each.measurement.turning_points),
    ]


def value_tables(comparisons: Sequence[Comparison]) -> list[Table]:
    """The measured and computed values at every measured instant, where `comparison_tables` does not have them."""
    numbered = enumerate(comparisons, 1)
    return [_values_table(number, each) for number, each in numbered if not each.measurement.turning_points]


def comparison_figures(model: Model, comparisons: Sequence[Comparison]) -> list[Figure]:
    figures = []
    for number, each in enumerate(comparisons, 1):
        label, unit = quantities()[each.measurement.quantity]
        are_points, span = each.measurement.turning_points, each.span
        ratio, correlation = (units.number(value, 3) for value in (each.ratio, each.correlation))
        title = tr(
            "{name} ({place}): ratio {ratio}, correlation {correlation}",
            name=label_of(number, each),
            place=f"{label}, {_place(model, each)}",
            ratio=ratio,
            correlation=correlation,
        )
        series = [
            Series(tr("Measured"), each.measured_time, each.measured, "ink", "rings" if are_points else "thin"),
            Series(tr("Computed"), each.time, each.computed, "yielded", "thin"),
        ]
        time = Axis(tr("Time"), units.SECOND, span=span if span and span[1] > span[0] else None)
        figures.append(Figure(title, time, Axis("", unit), series))
    return figures


def comparison_numbers(comparisons: Sequence[Comparison]) -> dict[str, Any]:
    found = [
        {
            "name": label_of(number, each),
            "measured_peak": each.measured_peak.value,
            "computed_peak": each.computed_peak.value,
            "ratio": each.ratio,
            "correlation": each.correlation,
        }
        for number, each in enumerate(comparisons, 1)
    ]
    return {"comparisons": found} if found else {}
