"""A plot described by its data, in core units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from yure.base.values import Floats
from yure.show import pyplot, units
from yure.show.language import tr
from yure.show.optional import optional
from yure.show.table import Column, Table
from yure.show.units import Unit

type Colour = int | str
"""A place in the series palette, or a role such as `ink`, `muted` or `yielded`."""
type Style = Literal[
    "line", "bold", "thin", "dashed", "dotted", "marked", "points", "rings", "crosses", "triangles", "area", "band"
]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: Unit = units.NONE
    log: bool = False
    whole: bool = False
    """Ticks at whole numbers only, as for storeys."""
    span: tuple[float, float] | None = None
    from_zero: bool = False
    named: tuple[tuple[float, str], ...] = ()
    """Ticks that show a name for their number."""


@dataclass(frozen=True, eq=False)
class Series:
    """NaN breaks a line. An unnamed series stays out of the legend."""

    name: str
    x: Any
    y: Any
    colour: Colour = 0
    style: Style = "line"
    clock: Floats | None = None
    """When each point is reached. The player then shows the series up to its position."""
    trail: float = 0.0
    """The stretch of the clock over which the newest part fades to the rest."""
    lower: Any = None
    """The other edge of a `band`."""
    stacked: bool = False
    """The band's thickness is the quantity."""
    guide: bool = False
    """A construction line: it does not widen the axes and is not exported."""
    detail: str = ""
    """A fuller name for exports, where several share one entry of the legend. A click can pick such a series."""


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    colour: Colour = "muted"
    before: bool = False
    """It ends at the point, rather than being centred on it."""
    is_optional: bool = False
    """It is left out where it would cover an earlier one."""


@dataclass(frozen=True, repr=False)
class Figure:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    equal: bool = False
    """One scale on both axes, centred on the origin."""
    cursor: bool = False
    """The x axis is the player's clock."""
    labels: Sequence[Label] = ()
    polar: bool = False
    """The guides and labels stand in for the axes."""
    shares_legend: bool = False
    """One legend serves it and its neighbours."""
    slim: bool = False
    """A profile over the height, which needs little width."""
    keys: Sequence[tuple[str, Style]] = ()
    """Further entries of the legend, on what a style means."""

    @property
    def legend(self) -> list[tuple[str, Colour, Style]]:
        """Series of one name have the entry of the first."""
        firsts = {each.name: each for each in reversed(self.series)}
        names = dict.fromkeys(each.name for each in self.series if each.name)
        own = [(name, firsts[name].colour, firsts[name].style) for name in names]
        return [*own, *((name, "muted", style) for name, style in self.keys)]

    def __repr__(self) -> str:
        return f"<Figure “{self.title}”: {len(self.series)} series>"

    def draw(self, axes: Any = None) -> Any:
        """With matplotlib, on `axes` or on new ones, which are returned."""
        axes = optional("matplotlib.pyplot").subplots(layout="constrained")[1] if axes is None else axes
        pyplot.draw(with_bars(self), axes)
        return axes

    def table(self) -> Table:
        columns: list[Column] = []
        shared, plotted = None, [series for series in self.series if not series.guide]
        names = [series.detail or series.name for series in plotted]
        for index, series in enumerate(plotted):
            x, y, values = self.x, self.y, (series.x, series.y)
            if self.polar:
                x, y = Axis(tr("Direction"), units.DEGREE), self.x
                values = np.arctan2(series.y, series.x).round(12) % (2 * np.pi), np.hypot(series.x, series.y)
            if shared is None or not np.array_equal(shared, values[0]):
                columns.append(Column(x.label, values[0], x.unit))
                shared = values[0]
            own = names[index]
            number = f" {names[: index + 1].count(own)}" * (bool(own) and names.count(own) > 1)
            name = ": ".join(filter(None, (y.label, own + number)))
            if series.lower is None or series.stacked:
                columns.append(Column(name, series.y - series.lower if series.stacked else values[1], y.unit))
            else:
                columns.append(Column(tr("{name}, least", name=name), series.lower, y.unit))
                columns.append(Column(tr("{name}, greatest", name=name), series.y, y.unit))
        return Table(self.title, columns)


def time_axis(duration: float | None = None) -> Axis:
    return Axis(tr("Time"), units.SECOND, span=(0, duration) if duration else None)


def period_axis(log: bool = True) -> Axis:
    return Axis(tr("Period"), units.SECOND, log=log, from_zero=not log)


def storey_axis(count: int, label: str = "") -> Axis:
    return Axis(label or tr("Storey"), whole=True, span=(0.5, count + 0.5))


def segments(x0: Any, y0: Any, x1: Any, y1: Any) -> tuple[Floats, Floats]:
    """Separate strokes as one broken line."""
    x0, y0, x1, y1 = np.broadcast_arrays(x0, y0, x1, y1)
    gap = np.full(x0.shape, np.nan)
    return np.stack([x0, x1, gap], axis=-1).ravel(), np.stack([y0, y1, gap], axis=-1).ravel()


def half_cycle_steps(ends: Floats, energies: Floats) -> tuple[Floats, Floats]:
    """Each half cycle's energy held over its duration."""
    return np.repeat(np.append(0.0, ends), 2)[1:-1], np.repeat(energies, 2)


def _lone_point(series: Series) -> tuple[float, float] | None:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    known = np.flatnonzero(np.isfinite(x))
    return (float(x[known[0]]), float(y[known[0]])) if series.clock is None and len(known) == 1 else None


def with_bars(figure: Figure) -> Figure:
    """A profile with one value, of one storey or a pier's hinge, as bars with their values: lone dots say little."""
    if not (figure.y.span and (figure.y.whole or figure.y.unit == units.METRE)) or figure.x.log:
        return figure
    (low, high), lone = figure.y.span, {each: point for each in figure.series if (point := _lone_point(each))}
    if figure.y.whole and high - low == 1:
        heights = np.linspace(high, low, len(lone) + 2)[1:].tolist()
    elif not figure.y.whole and len(lone) == sum(not each.guide for each in figure.series) <= 2:
        heights = [y + 0.06 * (high - low) * index for index, (_, y) in enumerate(lone.values())]
    else:
        return figure
    places = {each: (x, y) for (each, (x, _)), y in zip(lone.items(), heights, strict=False)}
    series = [
        replace(each, x=[0.0, places[each][0]], y=[places[each][1]] * 2, style="bold") if each in places else each
        for each in figure.series
    ]
    labels = [
        Label(units.number(x * figure.x.unit.per_core_unit, 3), x, y + 0.04 * (high - low), each.colour, before=True)
        for each, (x, y) in places.items()
    ]
    return replace(figure, series=series, labels=[*figure.labels, *labels * (len(lone) <= 6)])
