"""Storey peaks in tables and plots, for one time history or many."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.base.values import Floats
from yure.model import Model
from yure.model.components.springs import Spring
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Label, Series, Style
from yure.show.language import tr
from yure.show.table import Cell, Column
from yure.show.units import Unit

OF_BEARINGS = "bearing_displacement", "shear_strain", "isolation_coefficient"
_OF_DAMPERS = "damper_force", "damper_stroke"
_MOST_LABELS = 12


class Quantity(NamedTuple):
    label: str
    unit: Unit = units.NONE
    of_floor: bool = False
    decimals: int | None = None

    @property
    def axis(self) -> Axis:
        return Axis("", self.unit, from_zero=True)

    def column(self, values: Floats, label: str = "") -> Column:
        """From the top."""
        cells = [*map(units.reciprocal, values[::-1])] if self.unit == units.RADIAN else values[::-1]
        return Column(label or self.label, cells, self.unit, self.decimals)

    def cell(self, value: float | None) -> Cell:
        """For a column of mixed quantities."""
        if value is None or np.isnan(value):
            return None
        column = self.column(np.array([value]))
        return (
            column.cell(0)
            if self.unit == units.RADIAN
            else units.worded(column.text(0), value * self.unit.per_core_unit)
        )


def quantities(model: Model | None = None) -> dict[str, Quantity]:
    """By the fields of `StoreyPeaks`."""
    known = {
        "drift_angle": Quantity(tr("Drift angle"), units.RADIAN),
        "frame_drift_angle": Quantity(tr("Drift angle of the worst frame"), units.RADIAN),
        "displacement": Quantity(tr("Displacement"), units.length(), of_floor=True),
        "acceleration": Quantity(tr("Absolute acceleration"), units.acceleration(), of_floor=True),
        "shear": Quantity(tr("Shear"), units.FORCE),
        "shear_coefficient": Quantity(tr("Shear coefficient"), decimals=3),
        "overturning": Quantity(tr("Overturning moment"), Unit("MN·m", 1e-3)),
        "ductility": Quantity(tr("Storey ductility"), decimals=2),
        "member_ductility": Quantity(tr("Member ductility"), decimals=2),
        "plastic_ratio": Quantity(tr("Cumulative plastic deformation ratio"), decimals=2),
        "residual_drift_angle": Quantity(tr("Residual drift angle"), units.RADIAN),
        "bearing_displacement": Quantity(tr("Bearing displacement"), units.length()),
        "shear_strain": Quantity(tr("Shear strain of the rubber"), units.PER_CENT, decimals=0),
        "isolation_coefficient": Quantity(tr("Shear coefficient of the isolation storey"), decimals=3),
        "damper_force": Quantity(tr("Force of one damper"), units.FORCE),
        "damper_stroke": Quantity(tr("Damper stroke"), units.length()),
    }
    if model is not None and not model.HAS_FLOORS:
        known["drift_angle"] = Quantity(tr("Drift angle", context="of a pier"), units.RADIAN)
        known["residual_drift_angle"] = Quantity(tr("Residual drift angle", context="of a pier"), units.RADIAN)
        known["shear_coefficient"] = Quantity(tr("Shear coefficient", context="of a pier"), decimals=3)
        known |= {key: known[key]._replace(of_floor=True) for key in ("drift_angle", "residual_drift_angle")}
        known["ductility"] = Quantity(tr("Displacement ductility"), of_floor=True, decimals=2)
    return known


def listed_for(model: Model) -> list[str]:
    """The quantities that its JSON has."""
    absent = OF_BEARINGS * (not model.all_bearings) + _OF_DAMPERS * (not model.all_dampers)
    return [key for key in quantities() if key not in absent]


def present_in(peaks: Sequence[StoreyPeaks], model: Model | None = None) -> dict[str, Quantity]:
    return {
        key: each for key, each in quantities(model).items() if any(np.isfinite(one.shown(key)).any() for one in peaks)
    }


def storey_curve(springs: Sequence[Spring], reach: float) -> tuple[Floats, Floats]:
    """Of springs side by side that all deform alike."""
    envelopes = [spring.envelope(reach) for spring in springs]
    drifts = np.unique(np.concatenate([deformations for deformations, _ in envelopes]))
    return drifts, np.sum([np.interp(drifts, *envelope) for envelope in envelopes], axis=0)


def curves_figure(
    title: str,
    storeys: Sequence[Sequence[Spring]],
    axis: int,
    cases: Sequence[tuple[str, Colour, Style, StoreyPeaks]],
    names: Sequence[str],
) -> Figure:
    """The storeys' curves come first among the series, then each case's peaks."""
    # A storey on bearings alone has no spring to draw.
    drawn = np.flatnonzero([len(springs) > 0 for springs in storeys])
    reached = np.max([peaks.drifts[drawn, axis] for *_, peaks in cases], axis=0)
    series, labels, every = [], [], -(-len(storeys) // _MOST_LABELS)
    for index, springs in ((index, storeys[index]) for index in drawn.tolist()):
        yielding = [spring.yield_point[0] for spring in springs if np.isfinite(spring.yield_point[0])]
        drifts, shears = storey_curve(springs, 1.15 * max(reached.max(), min(yielding, default=0.0), 1e-9))
        series.append(Series("", drifts, shears, "muted", "thin"))
        if (len(storeys) - 1 - index) % every == 0 and len(storeys) > 1:
            labels.append(
                Label(
                    names[index] if names and names[index] else str(index + 1),
                    1.05 * drifts[-1],
                    shears[-1],
                    is_optional=True,
                )
            )
    series += [
        Series(name, peaks.drifts[drawn, axis], peaks.shears[drawn, axis], colour, style)
        for name, colour, style, peaks in cases
    ]
    axes = (
        Axis(tr("Storey drift"), units.length(), from_zero=True),
        Axis(tr("Storey shear"), units.FORCE, from_zero=True),
    )
    return Figure(title, *axes, series, labels=labels, shares_legend=len(cases) > 1)


def has_curves(model: Model) -> bool:
    return model.storey_heights is None or len(model.storeys_on_bearings_alone) < len(model.storey_heights)


def has_lone_values(values: Floats) -> bool:
    """Whether a line through them would leave one out, as when one storey has dampers."""
    known = np.pad(np.isfinite(values), 1)
    return bool(np.any(known[1:-1] & ~known[:-2] & ~known[2:]))
