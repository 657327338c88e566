"""A capacity curve and its performance point as figures, table rows and descriptions of the method."""

import numpy as np

from yure.analysis.equivalent.linearisation import Capacity, demand_spectrum
from yure.analysis.static.display import equivalent_axes
from yure.motion.targets import Target
from yure.motion.targets.notification import damping_reduction
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series
from yure.show.language import tr
from yure.show.table import Cell
from yure.show.units import Unit


def against_demand(title: str, capacity: Capacity, target: Target | None, level: float) -> Figure:
    """The capacity curve with its demand spectra and its peak response.

    `target` is None when the peak came from time histories. No spectra are drawn then.
    """
    displacements, accelerations = capacity.path.equivalent_displacements, capacity.path.equivalent_accelerations
    series, top = [], float(accelerations.max())
    if target is not None:
        periods = np.geomspace(0.01, 30, 500)
        dampings: list[tuple[float, Colour]] = [(0.05, "muted")]
        dampings += [(capacity.damping, 1)] if capacity.point is not None and capacity.effective_periods is None else []
        for damping, colour in dampings:
            demand = level * demand_spectrum(target, periods, damping)
            series.append(
                Series(
                    tr("demand, h = {damping:.1%}", damping=damping),
                    demand * (periods / (2 * np.pi)) ** 2,
                    demand,
                    colour,
                    "dashed",
                )
            )
            top = max(top, demand.max())
        series.append(
            Series(
                tr("demand at each step's {period} and h", period="T" if capacity.effective_periods is None else "Te"),
                capacity.demands * np.minimum(capacity.periods / (2 * np.pi), 1e3) ** 2,
                capacity.demands,
                2,
                "thin",
            )
        )
    series.append(Series(tr("capacity"), displacements, accelerations, 0, "bold"))
    if capacity.point is not None:
        series.append(
            Series(tr("peak response"), [capacity.displacement], [capacity.acceleration], "yielded", "triangles")
        )
    x, y = equivalent_axes()
    return Figure(
        title,
        Axis("Sd, D*", x.unit, span=(0, 1.3 * displacements.max() or 1.0)),
        Axis("Sa, A*", y.unit, span=(0, 1.08 * top or 1.0)),
        series,
    )


def point_rows(capacity: Capacity) -> list[tuple[str, Cell, Unit]]:
    """Table rows for the performance point. Their values are None if the curves do not meet."""
    has_point = capacity.point is not None
    return [
        (tr("Equivalent displacement D*"), capacity.displacement if has_point else None, units.length()),
        (tr("Equivalent acceleration A*"), capacity.acceleration if has_point else None, units.acceleration()),
        (tr("Equivalent period"), capacity.period if has_point else None, units.SECOND),
        (tr("Equivalent damping"), capacity.damping if has_point else None, units.PER_CENT),
        (tr("Reduction factor Fh"), float(damping_reduction(capacity.damping)) if has_point else None, units.NONE),
        *(
            [(tr("Effective period Te"), capacity.effective_period if has_point else None, units.SECOND)]
            if capacity.effective_periods is not None
            else []
        ),
    ]


def point_numbers(capacity: Capacity) -> dict[str, float | None]:
    names = (
        "displacement",
        "acceleration",
        "period",
        "damping",
        *(["effective_period"] if capacity.effective_periods is not None else []),
    )
    return {name: None if capacity.point is None else getattr(capacity, name) for name in names}


def linearisation_text() -> str:
    return tr(
        "The pushover is reduced to D* = φᵀMu/φᵀMα and A* = φᵀR/φᵀMα. At each step T = 2π·√(D*/A*) and h = h0 + Σ "
        "0.25·(1 − 1/√μ)·W / ΣW. The peak is where A* first meets the 5 % spectrum times Fh = 1.5/(1 + 10h). Source: "
        "Fujii, Nakano and Sanada (2005), eq. 14, 15 and 35–38."
    )


def refined_text() -> str:
    return tr(
        "The refined method was used. It is Yure's own and not published, and changes the paper's, which follows, in "
        "two ways. A: h = hv + 0.175·Σx·W/ΣW, with x one less a spring's secant over its unloading stiffness, and the "
        "spectrum's displacement is read at Te = √(T·Tm), Tm being the mean of T up to the peak. B: all modes of the "
        "softened building are combined by CQC and renewed until they settle, so no one mode need govern. Each "
        "deformation is the larger of A and B."
    )
