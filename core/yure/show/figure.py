"""A plot described by its data, in core units. The window, the report and matplotlib each draw it."""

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
"""An index into the palette of series, or a role such as `ink`, `muted` or `yielded`."""
type Style = Literal[
    "line", "bold", "thin", "dashed", "dotted", "marked", "points", "rings", "crosses", "triangles", "area", "band"
]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: Unit = units.NONE
    log: bool = False
    whole: bool = False
    """Whether ticks stand at whole numbers only, as for storeys."""
    span: tuple[float, float] | None = None
    """The two ends of the axis in core units, or None to fit the data."""
    from_zero: bool = False
    named: tuple[tuple[float, str], ...] = ()
    """Ticks that show a name instead of their number, as pairs of position and name."""


@dataclass(frozen=True, eq=False)
class Series:
    """One curve or set of points. A NaN breaks the line. A series without a name stays out of the legend."""

    name: str
    x: Any
    y: Any
    colour: Colour = 0
    style: Style = "line"
    clock: Floats | None = None
    """The time or step at which each point is reached. The player draws the series only up to its own position."""
    trail: float = 0.0
    """The length of the highlighted trail behind the player's position, in the units of `clock`."""
    lower: Any = None
    """The lower edge of a `band`, whose upper edge is `y`."""
    stacked: bool = False
    """Whether the band is one layer of a stack, so that the quantity shown is its thickness, `y` − `lower`."""
    guide: bool = False
    """Whether this is a construction line, which does not widen the axes and is not exported."""
    detail: str = ""
    """A fuller name for exports, where several series share one entry of the legend. A click can pick such a series."""


@dataclass(frozen=True)
class Label:
    """Text at a point of a figure."""

    text: str
    x: float
    y: float
    colour: Colour = "muted"
    before: bool = False
    """Whether the text ends at the point, rather than being centred on it."""
    is_optional: bool = False
    """Whether the label is left out where it would cover an earlier label."""


@dataclass(frozen=True, repr=False)
class Figure:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    equal: bool = False
    """Whether both axes have the same scale and are centred on the origin."""
    cursor: bool = False
    """Whether the x axis is the player's clock, so that a cursor marks the player's position."""
    labels: Sequence[Label] = ()
    polar: bool = False
    """Whether this is a polar plot. Its axes are hidden, and its guide lines and labels serve as the grid."""
    shares_legend: bool = False
    """Whether one legend serves this figure and its neighbours."""
    slim: bool = False
    """Whether this is a profile over the height, which needs little width."""
    keys: Sequence[tuple[str, Style]] = ()
    """Further entries of the legend, which explain what a line style means."""

    @property
    def legend(self) -> list[tuple[str, Colour, Style]]:
        """The legend's entries. Series with the same name share one entry, in the colour and style of the first."""
        firsts = {each.name: each for each in reversed(self.series)}
        names = dict.fromkeys(each.name for each in self.series if each.name)
        entries = [(name, firsts[name].colour, firsts[name].style) for name in names]
        return [*entries, *((name, "muted", style) for name, style in self.keys)]

    def __repr__(self) -> str:
        return f"<Figure “{self.title}”: {len(self.series)} series>"

    def draw(self, axes: Any = None) -> Any:
        """Draw the figure with matplotlib, on `axes` or on new axes. Returns the axes."""
        axes = optional("matplotlib.pyplot").subplots(layout="constrained")[1] if axes is None else axes
        pyplot.draw(with_bars(self), axes)
        return axes

    def table(self) -> Table:
        """The plotted data as a table. Consecutive series with the same x values share one x column."""
        columns: list[Column] = []
        shared_x, plotted = None, [series for series in self.series if not series.guide]
        names = [series.detail or series.name for series in plotted]
        for index, series in enumerate(plotted):
            x, y, values = self.x, self.y, (series.x, series.y)
            if self.polar:
                x, y = Axis(tr("Direction"), units.DEGREE), self.x
                values = np.arctan2(series.y, series.x).round(12) % (2 * np.pi), np.hypot(series.x, series.y)
            if shared_x is None or not np.array_equal(shared_x, values[0]):
                columns.append(Column(x.label, values[0], x.unit))
                shared_x = values[0]
            series_name = names[index]
            number = (
                f" {names[: index + 1].count(series_name)}"
                if bool(series_name) and names.count(series_name) > 1
                else ""
            )
            name = ": ".join(filter(None, (y.label, series_name + number)))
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
    """Join separate segments, each from (x0, y0) to (x1, y1), into the x and y of one line with NaN between them."""
    x0, y0, x1, y1 = np.broadcast_arrays(x0, y0, x1, y1)
    gap = np.full(x0.shape, np.nan)
    return np.stack([x0, x1, gap], axis=-1).ravel(), np.stack([y0, y1, gap], axis=-1).ravel()


def half_cycle_steps(ends: Floats, energies: Floats) -> tuple[Floats, Floats]:
    """The x and y of a step plot that holds each half cycle's energy over its duration. `ends` are the end times."""
    return np.repeat(np.append(0.0, ends), 2)[1:-1], np.repeat(energies, 2)


def _lone_point(series: Series) -> tuple[float, float] | None:
    """The only point of a series, or None if it has several points or is animated."""
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    known = np.flatnonzero(np.isfinite(x))
    return (float(x[known[0]]), float(y[known[0]])) if series.clock is None and len(known) == 1 else None


def with_bars(figure: Figure) -> Figure:
    """Redraw a profile whose series have a single point as horizontal bars, labelled with their values.

    Such profiles come from a building of one storey or from a pier's hinge, and single dots would be hard to read. Any
    other figure is returned unchanged.
    """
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
