"""A motion's waveforms and measures."""

import math

import numpy as np

from yure.motion.integration import integrals
from yure.motion.measures import Measures, intensity_class, reported_intensity
from yure.motion.motion import Motion
from yure.show import units
from yure.show.figure import Axis, Figure, Series, time_axis
from yure.show.language import tr
from yure.show.result import Presenter, present
from yure.show.table import Column, Table
from yure.show.units import Unit


def quantities() -> list[tuple[str, Unit]]:
    return [
        (tr("Acceleration"), units.acceleration()),
        (tr("Velocity"), units.velocity()),
        (tr("Displacement"), units.length()),
    ]


def _values(motion: Motion) -> list[np.ndarray]:
    return [motion.acceleration, *integrals(motion.acceleration, motion.dt)]


def waveforms(motion: Motion) -> list[Figure]:
    time, figures = motion.time, []
    for (title, unit), values in zip(quantities(), _values(motion), strict=True):
        series = [Series(name, time, values[index], index) for index, name in enumerate(motion.component_names)]
        figures.append(Figure(title, time_axis(motion.duration), Axis("", unit), series, cursor=True))
    return figures


def before_and_after(before: Motion, after: Motion, component: int) -> list[Figure]:
    return [
        Figure(
            f"{title} {'XY'[component]}",
            time_axis(after.duration),
            Axis("", unit),
            [
                Series(tr("before"), before.time, old[component], "muted"),
                Series(tr("after"), after.time, new[component], component),
            ],
        )
        for (title, unit), old, new in zip(quantities(), _values(before), _values(after), strict=True)
    ]


def orbit(
    motion: Motion,
    quantity: int = 0,
    *,
    animated: bool = False,
    title: str = "",
    colour: int = 2,
    reach: float | None = None,
) -> Figure:
    """The path of Y against X.

    `quantity` is 0 for acceleration, 1 for velocity or 2 for displacement. Both axes span ±`reach`, if it is given.
    """
    label, unit = quantities()[quantity]
    values = motion.xy if quantity == 0 else integrals(motion.xy, motion.dt)[quantity - 1]
    path = Series("", values[0], values[1], colour, clock=motion.time if animated else None, trail=2.0)
    span = (-reach, reach) if reach else None
    return Figure(
        title or tr("Orbit: {quantity}", quantity=label),
        Axis("X", unit, span=span),
        Axis("Y", unit, span=span),
        [path],
        equal=True,
    )


def measures_table(measures: Measures) -> Table:
    return Table(
        tr("Measures"),
        [
            Column(tr("Component"), [*measures.motion.component_names, tr("Vector")][: len(measures.pga)]),
            Column("PGA", measures.pga, units.acceleration()),
            Column("PGV", measures.pgv, units.velocity()),
            Column("PGD", measures.pgd, units.length()),
            Column(tr("Arias"), measures.arias_intensity, Unit("m/s")),
            Column(tr("5–95 % time"), measures.significant_duration, units.SECOND),
            Column("SI", measures.spectrum_intensity, units.velocity()),
            Column(tr("JMA intensity"), [""] * (len(measures.pga) - 1) + [intensity_text(measures.jma_intensity)]),
        ],
        note=tr("The ground does not come back, so PGD is doubtful. Correct the baseline or filter.")
        if measures.drifts
        else "",
    )


def intensity_text(intensity: float) -> str:
    if not math.isfinite(intensity):
        return "–"
    grade = intensity_class(intensity)
    signs = {
        "−": tr("−", context="lower seismic intensity class"),
        "+": tr("+", context="upper seismic intensity class"),
    }
    return f"{reported_intensity(intensity):.1f} ({grade[0]}{signs.get(grade[1:], grade[1:])})"


def _figures(measures: Measures) -> list[Figure]:
    return [*waveforms(measures.motion), *([orbit(measures.motion)] if measures.motion.components == 2 else [])]


present(Measures, Presenter(lambda: tr("Measures"), lambda measures: [measures_table(measures)], _figures))
