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

_VERTICAL_NAME, _VERTICAL_COLOUR = "Z (UD)", 3


def quantities() -> list[tuple[str, Unit]]:
    return [
        (tr("Acceleration"), units.acceleration()),
        (tr("Velocity"), units.velocity()),
        (tr("Displacement"), units.length()),
    ]


def _values(motion: Motion) -> list[np.ndarray]:
    return [motion.acceleration, *integrals(motion.acceleration, motion.dt)]


def vertical_of(motion: Motion) -> Motion | None:
    """The vertical component as a motion of its own, if there is one."""
    return None if motion.vertical is None else Motion(dt=motion.dt, acceleration=motion.vertical)


def waveforms(motion: Motion, *, with_vertical: bool = False) -> list[Figure]:
    time, figures = motion.time, []
    vertical = vertical_of(motion) if with_vertical else None
    upward = [] if vertical is None else _values(vertical)
    for at, ((title, unit), values) in enumerate(zip(quantities(), _values(motion), strict=True)):
        series = [Series(name, time, values[index], index) for index, name in enumerate(motion.component_names)]
        if upward:
            series.append(Series(_VERTICAL_NAME, time, upward[at][0], _VERTICAL_COLOUR))
        figures.append(Figure(title, time_axis(motion.duration), Axis("", unit), series, cursor=True))
    return figures


def vertical_waveform(vertical: Motion) -> Figure:
    """The acceleration of a motion from `vertical_of`."""
    series = Series(_VERTICAL_NAME, vertical.time, vertical.acceleration[0], _VERTICAL_COLOUR)
    return Figure(tr("Vertical acceleration"), time_axis(vertical.duration), Axis("", units.acceleration()), [series])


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


def measures_table(measures: Measures, vertical: Measures | None = None) -> Table:
    """The measures of `vertical` follow in a last row. The vector is that of the horizontal components."""

    def values(key: str) -> np.ndarray:
        return np.append(getattr(measures, key), [] if vertical is None else getattr(vertical, key))

    names = [*measures.motion.component_names, tr("Vector")][: len(measures.pga)]
    intensities = [""] * (len(names) - 1) + [intensity_text(measures.jma_intensity)]
    if vertical is not None:
        names, intensities = [*names, _VERTICAL_NAME], [*intensities, ""]
    return Table(
        tr("Measures"),
        [
            Column(tr("Component"), names),
            Column("PGA", values("pga"), units.acceleration()),
            Column("PGV", values("pgv"), units.velocity()),
            Column("PGD", values("pgd"), units.length()),
            Column(tr("Arias"), values("arias_intensity"), Unit("m/s")),
            Column(tr("5–95 % time"), values("significant_duration"), units.SECOND),
            Column("SI", values("spectrum_intensity"), units.velocity()),
            Column(tr("JMA intensity"), intensities),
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
