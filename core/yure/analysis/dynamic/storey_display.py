"""Storey peaks in tables and plots, for one time history or many."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.dynamic.storey_peaks import APART, StoreyPeaks, storeys_with
from yure.base.values import Floats
from yure.model import Model
from yure.model.components.springs import Spring
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Label, Series, Style
from yure.show.language import tr
from yure.show.table import Cell, Column
from yure.show.units import Unit

BEARING_QUANTITIES = "bearing_displacement", "shear_strain", "isolation_coefficient"
"""The quantities that only an isolation storey has."""
_DAMPER_QUANTITIES = "damper_force", "damper_stroke"
_MOST_LABELS = 12


class Quantity(NamedTuple):
    """How one field of `StoreyPeaks` is labelled and formatted."""

    label: str
    unit: Unit = units.NONE
    of_floor: bool = False
    """Whether the value belongs to the floor at the storey's top, and not to the storey itself."""
    decimals: int | None = None

    @property
    def axis(self) -> Axis:
        return Axis("", self.unit, from_zero=True)

    def column(self, values: Floats, label: str = "") -> Column:
        """A table column with the top storey first. `values` run from the ground up. Angles are written as 1/n."""
        cells = [*map(units.reciprocal, values[::-1])] if self.unit == units.RADIAN else values[::-1]
        return Column(label or self.label, cells, self.unit, self.decimals)

    def cell(self, value: float | None) -> Cell:
        """One value, formatted by itself for a column that mixes several quantities."""
        if value is None or np.isnan(value):
            return None
        column = self.column(np.array([value]))
        return (
            column.cell(0)
            if self.unit == units.RADIAN
            else units.worded(column.text(0), value * self.unit.per_core_unit)
        )


def quantities(model: Model | None = None) -> dict[str, Quantity]:
    """How each quantity is shown, keyed by its field of `StoreyPeaks`. A pier has labels of its own."""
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
        "brace_ductility": Quantity(tr("Brace ductility"), decimals=2),
        "oil_force": Quantity(tr("Force of one oil damper"), units.FORCE),
        "oil_stroke": Quantity(tr("Stroke of an oil damper"), units.length()),
        "viscous_force": Quantity(tr("Force of one viscous damper"), units.FORCE),
        "viscous_stroke": Quantity(tr("Stroke of a viscous damper"), units.length()),
        "steel_damper_ductility": Quantity(tr("Ductility of a steel damper"), decimals=2),
        "friction_stroke": Quantity(tr("Stroke of a friction damper"), units.length()),
    }
    if model is not None and not model.HAS_FLOORS:
        known["drift_angle"] = Quantity(tr("Drift angle", context="of a pier"), units.RADIAN)
        known["residual_drift_angle"] = Quantity(tr("Residual drift angle", context="of a pier"), units.RADIAN)
        known["shear_coefficient"] = Quantity(tr("Shear coefficient", context="of a pier"), decimals=3)
        known |= {key: known[key]._replace(of_floor=True) for key in ("drift_angle", "residual_drift_angle")}
        known["ductility"] = Quantity(tr("Displacement ductility"), of_floor=True, decimals=2)
    return known


def listed_for(model: Model) -> list[str]:
    """The quantities that JSON output has for this model. Those of devices that it lacks are left out."""
    absent = BEARING_QUANTITIES * (not model.all_bearings) + _DAMPER_QUANTITIES * (not model.all_dampers)
    return [key for key in quantities() if key not in absent and (key not in APART or storeys_with(model, APART[key]))]


def present_in(peaks: Sequence[StoreyPeaks], model: Model | None = None) -> dict[str, Quantity]:
    """The quantities that have a value in at least one storey of one of `peaks`.

    Where all dampers are of one kind, that kind's force and stroke would only repeat those of all dampers.
    """
    is_one_kind = model is not None and len({each.kind for _, each in model.all_dampers}) == 1
    return {
        key: each
        for key, each in quantities(model).items()
        if any(np.isfinite(one.shown(key)).any() for one in peaks)
        and not (is_one_kind and key in APART and key.endswith(("force", "stroke")))
    }


def storey_curve(springs: Sequence[Spring], reach: float) -> tuple[Floats, Floats]:
    """The skeleton curve, as drifts and shears up to the drift `reach`, of springs in parallel."""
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
    """Each storey's skeleton curve along `axis`, with each case's peak drift and shear marked.

    `storeys` holds each storey's springs, and `names` the storeys' labels. The curves come first among the figure's
    series, and the cases follow.
    """
    # A storey on bearings alone has no spring to draw.
    drawn = np.flatnonzero([len(springs) > 0 for springs in storeys])
    peak_drifts = np.max([peaks.drifts[drawn, axis] for *_, peaks in cases], axis=0)
    series, labels, label_interval = [], [], -(-len(storeys) // _MOST_LABELS)
    for index, springs in ((index, storeys[index]) for index in drawn.tolist()):
        yielding = [spring.yield_point[0] for spring in springs if np.isfinite(spring.yield_point[0])]
        drifts, shears = storey_curve(springs, 1.15 * max(peak_drifts.max(), min(yielding, default=0.0), 1e-9))
        series.append(Series("", drifts, shears, "muted", "thin"))
        if (len(storeys) - 1 - index) % label_interval == 0 and len(storeys) > 1:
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
    """Whether some storey has springs, and so a skeleton curve to draw."""
    return model.storey_heights is None or len(model.storeys_on_bearings_alone) < len(model.storey_heights)


def has_lone_values(values: Floats) -> bool:
    """Whether some value has no neighbour, so that a line plot would not show it.

    That happens when only one storey has dampers, for example.
    """
    known = np.pad(np.isfinite(values), 1)
    return bool(np.any(known[1:-1] & ~known[:-2] & ~known[2:]))
