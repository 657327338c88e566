"""Text, tables and pictures flowed onto A4 pages. All text is drawn as plain text. Lengths are in points."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter, QPen
from PySide6.QtWidgets import QApplication

from yure.files import FilePath
from yure.outputs import replacing
from yure.show.drawing import Drawing
from yure.show.figure import Figure
from yure.show.table import Table
from yure_app.gui.look import theme
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.sketch import Sketch
from yure_app.gui.widgets.tables import folded

_LEFT, _TOP, _WIDTH, _BOTTOM = 56.0, 56.0, 496.0, 786.0
_PADDING, _WIDEST_COLUMN = 3.5, 250.0
_PICTURE_HEIGHT, _PIXELS_PER_POINT = 175.0, 1.6
# Fonts take whole pixel sizes, so text is laid out this many times larger and scaled down.
_FINE = 10
_WRAP = Qt.TextFlag.TextWordWrap.value
_LEFT_TOP, _RIGHT, _CENTRE = (
    Qt.AlignmentFlag.AlignLeft.value,
    Qt.AlignmentFlag.AlignRight.value,
    Qt.AlignmentFlag.AlignHCenter.value,
)
Stroke = Callable[[QPainter], None]


class Pages:
    def __init__(self, font: QFont) -> None:
        self._font = QFont(font)
        # Alternative glyphs have no character behind them in the PDF, so numbers could not be searched or copied.
        for feature in ("locl", "liga"):
            self._font.setFeature(QFont.Tag(feature), 0)
        self._pages: list[list[Stroke]] = [[]]
        self._y = _TOP

    def _sized(self, points: float, bold: bool = False, scale: float = _FINE) -> QFont:
        font = QFont(self._font)
        font.setPixelSize(round(points * scale))
        font.setBold(bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        return font

    def _fit(self, font: QFont, text: str, width: float) -> tuple[float, float, int]:
        """Width, height, and the flags that keep `text` within `width`."""
        for flags in (_WRAP, Qt.TextFlag.TextWrapAnywhere.value):
            box = QFontMetricsF(font).boundingRect(QRectF(0, 0, width * _FINE, 1e6), flags, text or " ")
            if box.width() <= width * _FINE + 1:
                break
        return box.width() / _FINE, box.height() / _FINE, flags

    def _text(self, font: QFont, text: str, box: QRectF, align: int = _LEFT_TOP, colour: str = "ink") -> Stroke:
        def stroke(painter: QPainter) -> None:
            painter.save()
            painter.scale(1 / _FINE, 1 / _FINE)
            painter.setFont(font)
            painter.setPen(theme.LIGHT.colour(colour))
            flags = align | self._fit(font, text, box.width())[2] | Qt.TextFlag.TextDontClip.value
            painter.drawText(QRectF(box.topLeft() * _FINE, box.size() * _FINE), flags, text)
            painter.restore()

        return stroke

    def _rule(self, y: float, width: float = _WIDTH, colour: str = "muted", weight: float = 0.5) -> Stroke:
        def stroke(painter: QPainter) -> None:
            painter.setPen(QPen(theme.LIGHT.colour(colour), weight))
            painter.drawLine(QLineF(_LEFT, y, _LEFT + width, y))

        return stroke

    def new_page(self) -> None:
        if self._pages[-1]:
            self._pages.append([])
        self._y = _TOP

    def _make_room(self, height: float) -> bool:
        """True if that took a new page."""
        turns = self._y + height > _BOTTOM
        if turns:
            self.new_page()
        return turns

    def paragraph(
        self, text: str, points: float = 9.0, *, bold: bool = False, colour: str = "ink", keep: float = 0.0
    ) -> None:
        font = self._sized(points, bold)
        for part in text[:20_000].split("\n"):
            height = self._fit(font, part, _WIDTH)[1]
            self._make_room(height + keep)
            self._pages[-1].append(self._text(font, part, QRectF(_LEFT, self._y, _WIDTH, height), colour=colour))
            self._y += height + 3

    def heading(self, text: str, level: int) -> None:
        self._y += 8 * (self._y > _TOP)
        self.paragraph(text, (20.0, 13.0, 10.5)[level], bold=True, keep=70 if level == 2 else 220)
        if level < 2:
            self._pages[-1].append(self._rule(self._y, colour="accent", weight=1.0))
            self._y += 6

    def table(self, table: Table, *, headed: bool = True) -> None:
        """A table too wide for the page goes on below, with its first column repeated."""
        font = self._sized(7.5)
        headings = [folded(column.label, column.unit.label) * headed for column in table.columns]
        cells = [[column.text(row)[:500] for row in range(len(table))] for column in table.columns]
        widths = [
            max(
                self._fit(font, text, _WIDEST_COLUMN)[0]
                for text in (heading, *sorted(texts, key=lambda text: -len(text.encode()))[:12])
            )
            + 2 * _PADDING
            + 2
            for heading, texts in zip(headings, cells, strict=True)
        ]
        groups: list[list[int]] = [[0]]
        for index in range(1, len(widths)):
            if sum(widths[each] for each in groups[-1]) + widths[index] > _WIDTH and len(groups[-1]) > 1:
                groups.append([0])
            groups[-1].append(index)
        for group in groups if len(table) else ():
            self._y += 3
            if table.title:
                self.paragraph(table.title, 8.5, bold=True, keep=min(50 + 11 * len(table), 130))
            shrink = min(_WIDTH / sum(widths[each] for each in group), 1.0)
            shown = [
                (widths[each] * shrink, _LEFT_TOP if table.columns[each].is_text or not headed else _RIGHT)
                for each in group
            ]
            for row in range(len(table)):
                texts = [cells[each][row] for each in group]
                if (self._make_room(self._row_height(font, texts, shown)) or row == 0) and headed:
                    self._row(font, [headings[each] for each in group], shown, "muted")
                self._row(font, texts, shown, "line")
            self._y += 5

    def _row_height(self, font: QFont, texts: Sequence[str], columns: Sequence[tuple[float, int]]) -> float:
        return 1.5 + max(
            self._fit(font, text, width - 2 * _PADDING)[1] for text, (width, _) in zip(texts, columns, strict=True)
        )

    def _row(self, font: QFont, texts: Sequence[str], columns: Sequence[tuple[float, int]], rule: str) -> None:
        x, height = _LEFT, self._row_height(font, texts, columns)
        for text, (width, align) in zip(texts, columns, strict=True):
            self._pages[-1].append(
                self._text(font, text, QRectF(x + _PADDING, self._y + 0.5, width - 2 * _PADDING, height), align)
            )
            x += width
        self._y += height
        self._pages[-1].append(self._rule(self._y, x - _LEFT, rule))

    def pictures(self, pictures: Sequence[Figure | Drawing]) -> None:
        """Two to a row, but a time history has a row to itself."""
        place = 0
        for picture in pictures:
            wide = isinstance(picture, Figure) and picture.x.unit.label == "s" and picture.x.span is not None
            height = 0.72 * _PICTURE_HEIGHT if wide else _PICTURE_HEIGHT
            if wide or place == 0:
                self._make_room(height)
                self._y, place = self._y + height + 4, 0
            box = QRectF(_LEFT + place * _WIDTH / 2, self._y - height - 2, _WIDTH if wide else _WIDTH / 2 - 2, height)
            self._pages[-1].append(lambda painter, picture=picture, box=box: self._paint_picture(painter, picture, box))  # type: ignore[misc]
            place = 0 if wide else 1 - place

    def _paint_picture(self, painter: QPainter, picture: Figure | Drawing, box: QRectF) -> None:
        font = self._sized(7.0, scale=_PIXELS_PER_POINT)
        widget: Any = Plot(theme.LIGHT, font) if isinstance(picture, Figure) else Sketch(theme.LIGHT, font)
        widget.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        widget.resize((box.size() * _PIXELS_PER_POINT).toSize())
        widget.show()
        if isinstance(picture, Figure):
            widget.show_figure(picture)
        else:
            widget.show_drawing(picture)
        for _ in range(2):
            QApplication.sendPostedEvents()
            widget.grab()
        widget.paint_into(painter, box)
        widget.hide()
        widget.deleteLater()

    def write(self, path: FilePath, title: str, creator: str) -> Iterator[tuple[int, int]]:
        """Yields the page done and their number. Nothing is written unless all are."""
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        # The pixel of a line that has no width of its own is then that of the widgets drawn.
        writer.setResolution(round(72 * _PIXELS_PER_POINT))
        writer.setTitle(title)
        writer.setCreator(creator)
        font, foot, total = self._sized(7.5), QRectF(_LEFT, _BOTTOM + 16, _WIDTH, 12), len(self._pages)
        short_title = QFontMetricsF(font).elidedText(
            " ".join(title.split()), Qt.TextElideMode.ElideRight, _WIDTH * _FINE * 0.42
        )
        with QPainter(writer) as painter:
            painter.scale(writer.resolution() / 72, writer.resolution() / 72)
            for number, strokes in enumerate(self._pages, 1):
                if number > 1:
                    writer.newPage()
                footer = [
                    self._text(font, text, foot, align, "muted")
                    for text, align in ((short_title, _LEFT_TOP), (f"{number} / {total}", _CENTRE), (creator, _RIGHT))
                ]
                for stroke in (*strokes, self._rule(foot.top() - 2), *footer):
                    stroke(painter)
                yield number, total
        with replacing(path, ".pdf") as stream:
            stream.write(buffer.data().data())
