"""One series of a plot, drawn either whole or up to the player's present time."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from yure.base.values import Floats
from yure.show.figure import Axis, Series
from yure_app.gui.appearance.theme import Theme

_WIDTHS = {"bold": 2.6, "thin": 1.0, "dotted": 1.3, "area": 1.0}
_DASHES = {"dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_SYMBOLS = {"marked": "o", "points": "o", "rings": "o", "crosses": "x", "triangles": "t1"}
# The fading trail behind a moving point is drawn as this many pieces of increasing opacity.
_TRAIL_PARTS = 4
# Qt draws a wide antialiased line slowly. A line with more points than this is drawn one pixel wide, and is decimated
# if it runs along x.
_MANY_POINTS = 700
# An animated orbit or hysteresis loop with more points than this is decimated.
_MOST_ORBIT_POINTS = 4000


def on_axis(values: object, axis: Axis) -> Floats:
    """Convert values from the core's units to plotted coordinates: the axis's unit, or its log₁₀ on a log axis.

    On a log axis, a value that is not positive becomes NaN.
    """
    shown = np.asarray(values, dtype=float) * axis.unit.per_core_unit
    return np.log10(np.where(shown > 0, shown, np.nan)) if axis.log else shown


def _extremes(y: Floats, first: int, last: int, bins: int) -> np.ndarray | slice:
    """The indices to draw from `y[first:last]`: the least and the greatest value in each of about `bins` bins.

    A history that is decimated in this way loses no peak.
    """
    size = (last - first) // bins
    if size < 3:
        return slice(first, last)
    count = (last - first) // size
    blocks = y[first : first + count * size].reshape(count, size)
    chosen = np.sort([blocks.argmin(axis=1), blocks.argmax(axis=1)], axis=0) + first + size * np.arange(count)
    return np.concatenate([[first], chosen.T.ravel(), np.arange(first + count * size, last), [last - 1]])


def appearance(series: Series) -> tuple[object, ...] | None:
    """All that decides how a short, still line looks, so that equal lines can be told. None for any other series."""
    if series.clock is not None or series.lower is not None or series.style in _SYMBOLS or len(series.x) > _MANY_POINTS:
        return None
    points = (np.asarray(values, dtype=float).tobytes() for values in (series.x, series.y))
    return series.colour, series.style, series.guide, *points


class Curve:
    """The graphics items that draw one `Series`. `x` and `y` hold all its points, in plotted coordinates."""

    def __init__(self, series: Series, x: Axis, y: Axis, theme: Theme) -> None:
        self.series, self._theme = series, theme
        self.x, self.y = on_axis(series.x, x), on_axis(series.y, y)
        self.lower = on_axis(series.lower, y) if series.lower is not None else np.zeros_like(self.y)
        self._runs_along_x = len(self.x) > 1 and bool(np.all(np.diff(self.x) >= 0))
        # The indices of the points that remain after decimation.
        self._kept: np.ndarray = np.arange(len(self.x))
        # The indices of the points whose symbols are drawn at present.
        self._marked = self._kept[:0]
        self._time: float | None = None
        self._is_drawn = False
        self.items: list[QGraphicsItem] = []
        self._fill: QGraphicsPathItem | None = None
        self._line: pg.PlotCurveItem | None = None
        self._faint_whole_line: pg.PlotCurveItem | None = None
        self._symbols: pg.ScatterPlotItem | None = None
        self._head: pg.ScatterPlotItem | None = None
        self._trail: list[pg.PlotCurveItem] = []
        self._build()

    def _pen(self, width: float, opacity: float = 1.0) -> QPen:
        dashes = _DASHES.get(self.series.style, Qt.PenStyle.SolidLine)
        pen: QPen = pg.mkPen(self._theme.colour(self.series.colour, opacity), width=width, style=dashes)
        return pen

    def _stroke(self, width: float, opacity: float = 1.0) -> pg.PlotCurveItem:
        self.items.append(pg.PlotCurveItem(pen=self._pen(width, opacity), antialias=True, connect="finite"))
        return self.items[-1]

    def _build(self) -> None:
        series, style = self.series, self.series.style
        animated = series.clock is not None
        width = 1.0 if len(self.x) > _MANY_POINTS else _WIDTHS.get(style, 1.7)
        if style in ("area", "band"):
            self._fill = QGraphicsPathItem()
            self._fill.setPen(Qt.PenStyle.NoPen)
            self._fill.setBrush(self._theme.colour(series.colour, 0.6 if animated or style == "area" else 0.3))
            self.items.append(self._fill)
        if style not in ("band", "points", "rings", "crosses", "triangles"):
            if animated and not series.trail:
                self._faint_whole_line = self._stroke(1.0, 0.18)
            self._line = self._stroke(width, 0.35 if series.guide else 1.0)
        if style in _SYMBOLS:
            size = 4 if len(self.x) > 300 else 6 if _SYMBOLS[style] == "o" else 10
            pen, brush = (self._pen(1.2), None) if style == "rings" else (None, self._theme.colour(series.colour))
            self._symbols = pg.ScatterPlotItem(symbol=_SYMBOLS[style], size=size, pen=pen, brush=brush)
            self.items.append(self._symbols)
        if animated and series.trail:
            self._trail = [self._stroke(1.2 + 0.3 * part, (part + 1) / _TRAIL_PARTS) for part in range(_TRAIL_PARTS)]
            self._head = pg.ScatterPlotItem(size=8, pen=None, brush=self._theme.colour("ink"))
            self.items.append(self._head)

    def fit_to(self, low: float, high: float, pixels: int) -> None:
        """Keep only as many points as a view from x = `low` to `high`, `pixels` wide, can show."""
        count = len(self.x)
        if self._is_drawn and count <= _MANY_POINTS:
            return
        self._is_drawn = True
        if self._runs_along_x and count > _MANY_POINTS:
            first, last = np.searchsorted(self.x, (low, high)) + np.array([-1, 1])
            bins = pixels // 3 if self.series.style == "band" else pixels
            self._kept = np.arange(count)[_extremes(self.y, max(first, 0), min(last, count), max(bins, 50))]
        elif self.series.trail and count > _MOST_ORBIT_POINTS:
            self._kept = self._decimated_orbit()
        if self._faint_whole_line is not None:
            self._faint_whole_line.setData(self.x[self._kept], self.y[self._kept])
        self.show_until(self._time)

    def _decimated_orbit(self) -> np.ndarray:
        """The indices to draw of an orbit or a hysteresis loop.

        The curve's extent is divided into 400 × 400 cells, each about a pixel. A point is kept if it lies in another
        cell than the point before it.
        """
        cells = [
            np.floor(np.nan_to_num(values) / (np.ptp(np.nan_to_num(values)) or 1) * 400) for values in (self.x, self.y)
        ]
        return np.flatnonzero(np.concatenate([[True], (np.diff(cells[0]) != 0) | (np.diff(cells[1]) != 0)]))

    def show_until(self, time: float | None) -> None:
        """Draw the series up to `time`, with a trail and a dot at its tip if it has a trail. None draws it whole."""
        self._time, clock = time, self.series.clock
        end = len(self.x) if time is None or clock is None else int(np.searchsorted(clock, time, side="right"))
        shown = self._kept[: np.searchsorted(self._kept, end)]
        if self._trail and end:
            shown = np.append(shown, end - 1)
        x, y = self.x[shown], self.y[shown]
        playing = time is not None and clock is not None and end < len(self.x)
        if self._line is not None:
            if self._trail and self._line.opacity() != (opacity := 0.35 if playing else 1.0):
                self._line.setOpacity(opacity)
            self._line.setData(x, y)
        if self._fill is not None:
            self._fill.setPath(pg.arrayToQPath(np.append(x, x[::-1]), np.append(y, self.lower[shown][::-1])))
        # Setting thousands of symbols is slow and each zoom can call this method, so set them only if they change.
        if self._symbols is not None and not np.array_equal(shown, self._marked):
            self._marked = shown
            self._symbols.setData(x[np.isfinite(x + y)], y[np.isfinite(x + y)])
        if self._head is not None and clock is not None:
            ends = np.searchsorted(
                clock, np.linspace(-self.series.trail, 0, _TRAIL_PARTS + 1) + (time or 0.0), side="right"
            )
            for part, first, last in zip(self._trail, ends, ends[1:], strict=False):
                piece = slice(max(first - 1, 0), last if playing else 0)
                part.setData(self.x[piece], self.y[piece])
            tip = slice(max(end - 1, 0), end if playing else 0)
            self._head.setData(self.x[tip], self.y[tip])
