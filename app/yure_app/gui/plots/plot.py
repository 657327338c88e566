"""The widget that shows any `Figure`, with its legend, pointer read-out, log axes, and copying and saving."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QKeySequence, QPainter, QWheelEvent

from yure.base.values import Floats
from yure.show import units
from yure.show.figure import Axis, Figure, with_bars
from yure.show.language import tr
from yure_app.gui.appearance import theme
from yure_app.gui.plots import saving
from yure_app.gui.plots.axes import PlainAxis
from yure_app.gui.plots.curves import Curve, appearance, on_axis
from yure_app.gui.plots.header import Header, coloured
from yure_app.gui.widgets.tables import add_action

_EMPTY = Figure("", Axis(""), Axis(""), [])
# A click picks a point only within this distance.
_PICKING_PIXELS = 12


def small_font(font: QFont) -> QFont:
    smaller = QFont(font)
    if font.pointSizeF() > 0:
        smaller.setPointSizeF(font.pointSizeF() * 0.92)
    return smaller


# With more curves than this, those that a new figure shares with the last are not built again.
_MANY_CURVES = 20


class Plot(pg.GraphicsView):
    """One plot. `figure` is the figure as it is drawn, with the user's choice of log axes applied."""

    picked = Signal(int, int)
    """Carries the index of the series and the index of the point nearest to a click."""
    passes_wheel = False
    """Whether the mouse wheel scrolls the surrounding area instead of zooming the plot."""

    def __init__(self, colours: theme.Theme | None = None, font: QFont | None = None) -> None:
        self.theme = colours or theme.current()
        super().__init__(background=self.theme.colour("paper"))
        self.figure, self._original_figure = _EMPTY, _EMPTY
        self.curves: list[Curve] = []
        self._labels: list[pg.TextItem] = []
        self._log_overrides: dict[str, bool] = {}
        self._time: float | None = None
        self._moved_by_hand = False
        self._font = font or small_font(self.font())
        self._axes = {"x": PlainAxis("bottom", self.theme, self._font), "y": PlainAxis("left", self.theme, self._font)}
        self.item = pg.PlotItem(axisItems={"bottom": self._axes["x"], "left": self._axes["y"]}, enableMenu=False)
        self.item.hideButtons()
        self.box = self.item.getViewBox()
        self.box.disableAutoRange()
        self.header = Header(self.theme.colour("ink"))
        self.header.setFont(self._font)
        page = pg.GraphicsLayout()
        page.setContentsMargins(4, 3, 14, 2)
        page.setSpacing(4)
        page.addItem(self.header, 0, 0)
        page.addItem(self.item, 1, 0)
        self.setCentralItem(page)

        self.cursor_line = pg.InfiniteLine(pen=pg.mkPen(self.theme.colour("ink")))
        self.cursor_line.hide()
        self.box.addItem(self.cursor_line, ignoreBounds=True)
        self.readout = pg.TextItem(color=self.theme.colour("ink"), fill=self.theme.colour("paper", 0.85), anchor=(1, 0))
        self.readout.setFont(self._font)
        self.readout.setParentItem(self.box)
        self.readout.hide()

        self.box.sigXRangeChanged.connect(self._decimate_curves)
        self.box.sigTransformChanged.connect(self._hide_overlapping_labels)
        self.box.sigResized.connect(self._resized)
        self.box.sigRangeChangedManually.connect(lambda: setattr(self, "_moved_by_hand", True))
        self.scene().sigMouseMoved.connect(self._show_pointer_values)
        self.scene().sigMouseClicked.connect(self._clicked)
        self._add_actions()

    def _add_actions(self) -> None:
        add_action(self, tr("Show everything"), self.reset_view, Qt.Key.Key_Home)
        self.log_actions = {
            "x": add_action(self, tr("Logarithmic horizontal axis"), lambda: self._switch_log("x")),
            "y": add_action(self, tr("Logarithmic vertical axis"), lambda: self._switch_log("y")),
        }
        for action in self.log_actions.values():
            action.setCheckable(True)
        add_action(
            self, tr("Copy picture"), lambda: saving.copy_picture(self, self.paint_into), QKeySequence.StandardKey.Copy
        )
        add_action(self, tr("Save as PNG, SVG or CSV…"), self.save)

    def sizeHint(self) -> QSize:
        return QSize(200, 150)

    def save(self) -> None:
        saving.save_picture(self, self.figure.title, self.paint_into, self.figure.table())

    def paint_into(self, painter: QPainter, target: QRectF) -> None:
        """Draw the plot into `target`, for an exported picture or a report."""
        self.readout.hide()
        symbols = [item for curve in self.curves for item in curve.items if isinstance(item, pg.ScatterPlotItem)]
        for item in symbols:
            item.setExportMode(True, {"antialias": True, "resolutionScale": 1.0})
        painter.fillRect(target, self.theme.colour("paper"))
        self.scene().prepareForPaint()
        self.scene().render(painter, target, QRectF(self.rect()))
        for item in symbols:
            item.setExportMode(False)

    def show_figure(self, figure: Figure) -> None:
        """Show `figure`. The user's zoom and log axes are kept if it has the same axes as the previous figure."""
        if (figure.x, figure.y) != (self._original_figure.x, self._original_figure.y):
            self._moved_by_hand, self._log_overrides = False, {}
        self._original_figure, figure, before = figure, with_bars(figure), self.figure
        axes = {name: replace(getattr(figure, name), log=log) for name, log in self._log_overrides.items()}
        self.figure = figure = replace(figure, x=axes.get("x", figure.x), y=axes.get("y", figure.y))
        kept = self._replace_curves(figure, has_same_axes=(before.x, before.y) == (figure.x, figure.y))
        self._labels = [
            pg.TextItem(label.text, self.theme.colour(label.colour), anchor=(1.0 if label.before else 0.5, 0.5))
            for label in figure.labels
        ]
        for text, label in zip(self._labels, figure.labels, strict=True):
            text.setFont(self._font)
            text.setPos(float(on_axis(label.x, figure.x)), float(on_axis(label.y, figure.y)))
        # In a figure that shares its legend, draw the bold lines first so that they do not hide the thin ones.
        curves = sorted(self.curves, key=lambda curve: not (figure.shares_legend and curve.series.style == "bold"))
        for item in [*(item for curve in curves if curve not in kept for item in curve.items), *self._labels]:
            self.box.addItem(item, ignoreBounds=True)
        if kept:
            # New items lie on top, so move each beneath the one that follows it.
            items = [item for curve in curves for item in curve.items]
            for lower, upper in reversed(list(pairwise(items))):
                lower.stackBefore(upper)
        for name, axis in self._axes.items():
            axis.describe(getattr(figure, name))
            axis.setVisible(not figure.polar)
            self.log_actions[name].setChecked(axis.definition.log)
            self.log_actions[name].setEnabled(not (figure.equal or figure.cursor or axis.definition.whole))
        self.header.show_text(figure.title, [] if figure.shares_legend else coloured(figure.legend, self.theme))
        self.setAccessibleName(figure.title)
        self.box.setAspectLocked(figure.equal)
        self.box.setMouseEnabled(x=True, y=not figure.cursor)
        if not self._moved_by_hand:
            self.reset_view()
        self._decimate_curves()
        self._hide_overlapping_labels()
        self.set_time(self._time)

    def _replace_curves(self, figure: Figure, has_same_axes: bool) -> set[Curve]:
        """Make the curves of `figure`, and remove the old items. Returns the curves that are still in the scene.

        A running study adds a few lines to hundreds at each redraw, so the lines that are unchanged are kept.
        """
        is_growing = has_same_axes and len(self.curves) > _MANY_CURVES
        unchanged = {appearance(curve.series): curve for curve in self.curves if is_growing}
        unchanged.pop(None, None)
        old, self.curves = self.curves, []
        for series in figure.series:
            curve = unchanged.pop(appearance(series), None) if unchanged else None
            self.curves.append(curve or Curve(series, figure.x, figure.y, self.theme))
            self.curves[-1].series = series
        kept = {*old} & {*self.curves}
        for item in [*(item for curve in old if curve not in kept for item in curve.items), *self._labels]:
            self.box.removeItem(item)
        return kept

    def set_time(self, time: float | None) -> None:
        """Move the cursor to `time`, and draw each animated series up to it. None draws the series whole."""
        self._time = time
        self.cursor_line.setVisible(self.figure.cursor and time is not None)
        self.cursor_line.setPos(time or 0.0)
        for curve in self.curves:
            if curve.series.clock is not None:
                curve.show_until(time)

    def reset_view(self) -> None:
        """Zoom to fit all series except the guide lines."""
        self._moved_by_hand = False
        curves = [curve for curve in self.curves if not curve.series.guide]
        ends = on_axis([1.04 * label.x for label in self.figure.labels if label.is_optional], self.figure.x)
        x = _span(self.figure.x, [*(curve.x for curve in curves), ends], padded=not self.figure.x.log)
        y = _span(
            self.figure.y,
            [*(curve.y for curve in curves), *(curve.lower for curve in curves if curve.series.lower is not None)],
            padded=True,
        )
        if self.figure.equal:
            reach = max(map(abs, (*x, *y)))
            x = y = -reach, reach
        self.box.setRange(xRange=x, yRange=y, padding=0)

    def _switch_log(self, name: str) -> None:
        self._log_overrides[name] = not getattr(self.figure, name).log
        self._moved_by_hand = False
        self.show_figure(self._original_figure)

    def _resized(self) -> None:
        if self.figure.equal and not self._moved_by_hand:
            self.reset_view()
        self._decimate_curves()

    def _decimate_curves(self) -> None:
        """Reduce each long curve to the points that the present zoom and width can show."""
        low, high = self.box.viewRange()[0]
        for curve in self.curves:
            curve.fit_to(low, high, int(self.box.width()))

    def _hide_overlapping_labels(self) -> None:
        """Hide each optional label that would cover an earlier label."""
        taken, metrics = list[QRectF](), QFontMetricsF(self._font)
        for text, label in zip(self._labels, self.figure.labels, strict=False):
            box = metrics.tightBoundingRect(label.text).adjusted(-1, -1, 1, 1)
            box.moveCenter(self.box.mapViewToScene(text.pos()))
            text.setVisible(not (label.is_optional and any(map(box.intersects, taken))))
            if text.isVisible():
                taken.append(box)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.passes_wheel:
            event.ignore()
        else:
            super().wheelEvent(event)

    def _show_pointer_values(self, position: QPointF) -> None:
        self.readout.setVisible(bool(self.curves) and self.box.sceneBoundingRect().contains(position))
        point = self.box.mapSceneToView(position)
        pairs = (point.x(), self.figure.x), (point.y(), self.figure.y)
        self.readout.setText(
            ", ".join(
                f"{units.number(10 ** min(value, 99) if axis.log else value)} {axis.unit.label}".strip()
                for value, axis in pairs
            )
        )
        self.readout.setPos(self.box.width(), 0)

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()
        super().leaveEvent(event)

    def _clicked(self, event: Any) -> None:
        """A double click resets the zoom. A single click picks the nearest point of the series that can be picked."""
        if event.double():
            self.reset_view()
        elif event.button() == Qt.MouseButton.LeftButton:
            point, (pixel_width, pixel_height) = self.box.mapSceneToView(event.scenePos()), self.box.viewPixelSize()
            distances = {
                index: np.nan_to_num(
                    np.hypot((curve.x - point.x()) / pixel_width, (curve.y - point.y()) / pixel_height), nan=np.inf
                )
                for index, curve in enumerate(self.curves)
                if len(curve.x)
                and (curve.series.detail or curve.series.style in ("marked", "points", "rings", "crosses", "triangles"))
            }
            nearest = min(distances, key=lambda index: distances[index].min(), default=None)
            if nearest is not None and distances[nearest].min() < _PICKING_PIXELS:
                self.picked.emit(nearest, int(distances[nearest].argmin()))


def _span(axis: Axis, arrays: list[Floats], padded: bool) -> tuple[float, float]:
    """The range of an axis, in plotted coordinates.

    It is the axis's own span if it has one. Otherwise it covers `arrays`, with a margin of 5 % if `padded`.
    """
    if axis.span is not None and not (axis.log and axis.span[0] <= 0):
        low, high = on_axis(axis.span, axis)
        return float(low), float(high)
    values = np.concatenate([np.empty(0), *arrays, [0.0] if axis.from_zero and not axis.log else []])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    margin = 0.05 * padded * (high - low) if high - low > 1e-9 * abs(high) + 1e-30 else 0.1 * abs(high) or 1.0
    return (low if low == 0 and axis.from_zero else low - margin), high + margin
