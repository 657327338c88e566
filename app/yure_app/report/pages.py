"""Laying out text, tables and pictures on A4 pages. Text is never interpreted as markup. Lengths are in points."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import batched, count, groupby
from typing import Any, NamedTuple

import shiboken6
from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter, QPen
from PySide6.QtWidgets import QApplication

from yure.base.files import FilePath
from yure.base.outputs import replacing
from yure.show.drawing import Drawing
from yure.show.figure import Figure
from yure.show.language import tr
from yure.show.table import Table
from yure_app.gui.appearance import theme, translation
from yure_app.gui.plots.header import Entry, coloured, paint_header, shared_legend
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.sketch import Sketch
from yure_app.gui.widgets.tables import folded
from yure_app.report.searchable import searchable
from yure_app.report.table_layout import GAP, PADDING, lay_out, page_blocks

_LEFT, _TOP, _WIDTH, _BOTTOM = 56.0, 56.0, 496.0, 786.0
_WIDEST_COLUMN = 250.0
_PICTURE_HEIGHT, _PIXELS_PER_POINT = 175.0, 1.6
# Fonts come only in whole pixel sizes, so text is laid out this many times larger and then scaled down.
_TEXT_SCALE = 10
_WRAP = Qt.TextFlag.TextWordWrap.value
_LEFT_TOP, _RIGHT, _CENTRE = (
    Qt.AlignmentFlag.AlignLeft.value,
    Qt.AlignmentFlag.AlignRight.value,
    Qt.AlignmentFlag.AlignHCenter.value,
)
DrawCommand = Callable[[QPainter], object]


class _RowStyle(NamedTuple):
    font: QFont
    padding: float
    columns: Sequence[tuple[float, int]]
    """Each column's width and alignment."""

    @property
    def width(self) -> float:
        return sum(width for width, _ in self.columns)


def _room_for(picture: Figure | Drawing) -> tuple[int, float]:
    """How many pictures of this sort go in a row, and their height."""
    if isinstance(picture, Drawing):
        if picture.scene is not None and not picture.wide:
            if picture.turns:
                return 3, 1.05 * _PICTURE_HEIGHT
            # The elevation of a tall building gets half of the page's height, and any other a third.
            left, bottom, right, top = picture.bounds
            is_crowded = sum(len(each.indices) for each in picture.scene.targets if each.name == "members") > 50
            return 2, (1.9 if is_crowded and top - bottom > right - left else 1.27) * _PICTURE_HEIGHT
        return (1, 1.6 * _PICTURE_HEIGHT) if picture.wide else (2, 1.25 * _PICTURE_HEIGHT)
    if picture.x.unit.label == "s" and picture.x.span is not None:
        return 1, 0.62 * _PICTURE_HEIGHT
    return (3, 1.1 * _PICTURE_HEIGHT) if picture.slim else (2, _PICTURE_HEIGHT)


def _row_kind(picture: Figure | Drawing) -> tuple[int, float | None]:
    """Pictures of one kind may share a row. A member model's plans and elevations may, whatever their heights."""
    across, height = _room_for(picture)
    return across, None if isinstance(picture, Drawing) and picture.scene is not None else height


class Pages:
    """A document being laid out from the top down. Each page is a list of drawing commands, which `write` paints."""

    def __init__(self, font: QFont, worded: Callable[[str], str] = str) -> None:
        """`worded` is applied to the text that is added, to translate the names in it."""
        self._font, self._worded = QFont(font), worded
        self.headings: list[tuple[str, int, int]] = []
        """Each heading's text, level and page. Pages are counted from 0."""
        self._sections, self._tables, self._figures = [0, 0], count(1), count(1)
        # Turn off localised glyphs and ligatures. The PDF maps them to no character, so numbers set in them could not
        # be searched or copied.
        for feature in ("locl", "liga"):
            self._font.setFeature(QFont.Tag(feature), 0)
        self._pages: list[list[DrawCommand]] = [[]]
        self._y, self._legend = _TOP, list[Entry]()
        self._below_heading = 0.0

    def _font_of_size(self, points: float, bold: bool = False, scale: float = _TEXT_SCALE) -> QFont:
        font = QFont(self._font)
        font.setPixelSize(round(points * scale))
        font.setBold(bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        return font

    def _measure_text(self, font: QFont, text: str, width: float) -> tuple[float, float, int]:
        """The width and height of `text` when wrapped to `width`, and the Qt flags that wrap it so."""
        for flags in (_WRAP, Qt.TextFlag.TextWrapAnywhere.value):
            box = QFontMetricsF(font).boundingRect(QRectF(0, 0, width * _TEXT_SCALE, 1e6), flags, text or " ")
            if box.width() <= width * _TEXT_SCALE + 1:
                break
        return box.width() / _TEXT_SCALE, box.height() / _TEXT_SCALE, flags

    def _text(self, font: QFont, text: str, box: QRectF, align: int = _LEFT_TOP, colour: str = "ink") -> DrawCommand:
        def stroke(painter: QPainter) -> None:
            painter.save()
            painter.scale(1 / _TEXT_SCALE, 1 / _TEXT_SCALE)
            painter.setFont(font)
            painter.setPen(theme.LIGHT.colour(colour))
            flags = align | self._measure_text(font, text, box.width())[2] | Qt.TextFlag.TextDontClip.value
            painter.drawText(QRectF(box.topLeft() * _TEXT_SCALE, box.size() * _TEXT_SCALE), flags, text)
            painter.restore()

        return stroke

    def _rule(
        self, y: float, width: float = _WIDTH, colour: str = "muted", weight: float = 0.5, left: float = _LEFT
    ) -> DrawCommand:
        def stroke(painter: QPainter) -> None:
            painter.setPen(QPen(theme.LIGHT.colour(colour), weight))
            painter.drawLine(QLineF(left, y, left + width, y))

        return stroke

    def __len__(self) -> int:
        return len(self._pages)

    def skip(self, height: float) -> None:
        self._y += height

    def rule(self) -> None:
        """Add a horizontal line across the page."""
        self._pages[-1].append(self._rule(self._y, colour="accent", weight=1.0))
        self._y += 6

    def begin_with(self, front: Pages) -> None:
        """Insert the pages of `front` before these pages."""
        self._pages[:0] = front._pages

    def new_page(self) -> None:
        if self._pages[-1]:
            self._pages.append([])
        self._y = _TOP

    def _make_room(self, height: float) -> bool:
        """Start a new page if `height` does not fit on this one. Returns whether it did not fit."""
        is_full = self._y + height > _BOTTOM
        if is_full:
            self.new_page()
        return is_full

    def paragraph(
        self, text: str, points: float = 9.0, *, bold: bool = False, colour: str = "ink", keep: float = 0.0
    ) -> None:
        """Add text of size `points`. It moves to a new page unless there is a height of `keep` left below it."""
        font = self._font_of_size(points, bold)
        for part in self._worded(text[:20_000]).split("\n"):
            height = self._measure_text(font, part, _WIDTH)[1]
            self._make_room(height + keep)
            self._pages[-1].append(self._text(font, part, QRectF(_LEFT, self._y, _WIDTH, height), colour=colour))
            self._y += height + 3

    def heading(self, text: str, level: int, keep: float = 110.0) -> None:
        """Add a numbered heading of `level` 1 or 2, and list it in `headings`."""
        self._sections = [self._sections[0] + 1, 0] if level == 1 else [self._sections[0], self._sections[1] + 1]
        text = f"{'.'.join(map(str, self._sections[:level]))}  {text}"
        self._y += 8 * (self._y > _TOP)
        self.paragraph(text, 13.0 if level == 1 else 10.5, bold=True, keep=470 if level == 1 else keep)
        self.headings.append((self._worded(text), level, len(self._pages) - 1))
        if level == 1:
            self.rule()
        self._below_heading = self._y + 3

    def entry(self, text: str, level: int, page: int) -> None:
        """Add a line to the table of contents."""
        font, indent = self._font_of_size(9.0, level == 1), 14.0 * (level - 1)
        height = self._measure_text(font, text, _WIDTH - indent - 40)[1]
        self._make_room(height)
        self._y += 3 * (level == 1)
        self._pages[-1] += [
            self._text(font, text, QRectF(_LEFT + indent, self._y, _WIDTH - indent - 40, height)),
            self._text(font, str(page), QRectF(_LEFT, self._y, _WIDTH, height), _RIGHT),
            self._rule(self._y + height + 1, colour="line", weight=0.3),
        ]
        self._y += height + 2

    def table(self, table: Table, *, headed: bool = True, points: float = 7.5) -> None:
        """Add a table, with the top storey first. `lay_out` fits it to the page."""
        table = table.from_the_top()
        if len(table):
            self._table_body(table, headed, points)
        if table.note:
            self.paragraph(table.note, 7.5, colour="muted")

    def _table_body(self, table: Table, headed: bool, points: float) -> None:
        font = self._font_of_size(points)
        title = table.title and tr("Table {number}. {title}", number=next(self._tables), title=table.title)
        headings = [folded(self._worded(column.label), column.unit.label) * headed for column in table.columns]
        cells = [[self._worded(column.text(row)[:500]) for row in range(len(table))] for column in table.columns]
        widths = [
            max(
                self._measure_text(font, text, _WIDEST_COLUMN)[0]
                for text in (heading, *sorted(texts, key=lambda text: -len(text.encode()))[:12])
            )
            + 2 * PADDING
            + 2
            for heading, texts in zip(headings, cells, strict=True)
        ]
        layout = lay_out(table, widths, _WIDTH)
        # The size is rounded down, so that text which fitted a column before it was scaled still does.
        font = self._font_of_size(int(points * layout.scale * _TEXT_SCALE) / _TEXT_SCALE)
        for part in layout.parts:
            self._y += 3
            if title:
                caption = title if part is layout.parts[0] else tr("{title} (continued)", title=title)
                # A short table is kept on one page. A long one may start wherever a few rows fit.
                may_break = self._y == self._below_heading or len(table) > 20
                self.paragraph(caption, 8.5, bold=True, keep=min(50 + 12.5 * len(table), 80 if may_break else 300))
            aligns = [_LEFT_TOP if table.columns[each].is_text or not headed else _RIGHT for each in part.columns]
            style = _RowStyle(font, PADDING * layout.scale, list(zip(part.widths, aligns, strict=True)))
            rows = list(zip(*(cells[each] for each in part.columns), strict=True))
            self._rows(table, style, [headings[each] for each in part.columns] if headed else [], rows, part.blocks)
            self._y += 5
        if layout.left_out:
            names = ", ".join(table.columns[each].label for each in layout.left_out)
            self.paragraph(tr("Left out, as zero or blank in every row: {names}", names=names), 7.5, colour="muted")

    def _rows(
        self, table: Table, style: _RowStyle, headings: Sequence[str], rows: Sequence[Sequence[str]], blocks: int
    ) -> None:
        """Add rows in `blocks` side by side, which are read down and then across. Each block has the headings."""
        heights = [self._row_height(style, texts) for texts in rows]
        head, first = self._row_height(style, headings) if headings else 0.0, 0

        def fits(block: range) -> bool:
            return self._y + head + sum(heights[block.start : block.stop]) <= _BOTTOM

        while first < len(rows):
            if first:
                self.new_page()
            self._make_room(head + heights[first])
            top, bottom = self._y, self._y
            for place, block in enumerate(page_blocks(first, len(rows), blocks, fits)):
                self._y, left = top, _LEFT + place * (style.width + GAP)
                if headings:
                    self._row(style, headings, left, head, "muted")
                for row in block:
                    if row in table.doubtful:
                        self._shade(QRectF(left, self._y, style.width, heights[row]))
                    self._row(style, rows[row], left, heights[row], "line", "error" if row in table.alarming else "ink")
                first, bottom = block.stop, max(bottom, self._y)
            self._y = bottom

    def _shade(self, area: QRectF) -> None:
        """Give a row the background that the window gives to what was not shown."""
        self._pages[-1].append(lambda painter: painter.fillRect(area, theme.LIGHT.colour("caution")))

    def _row_height(self, style: _RowStyle, texts: Sequence[str]) -> float:
        return 1.5 + max(
            self._measure_text(style.font, text, width - 2 * style.padding)[1]
            for text, (width, _) in zip(texts, style.columns, strict=True)
        )

    def _row(
        self, style: _RowStyle, texts: Sequence[str], left: float, height: float, rule: str, colour: str = "ink"
    ) -> None:
        x = left
        for text, (width, align) in zip(texts, style.columns, strict=True):
            box = QRectF(x + style.padding, self._y + 0.5, width - 2 * style.padding, height)
            self._pages[-1].append(self._text(style.font, text, box, align, colour))
            x += width
        self._y += height
        self._pages[-1].append(self._rule(self._y, style.width, rule, left=left))

    def pictures(self, pictures: Sequence[Figure | Drawing], height_share: float = 1.0) -> None:
        """Add figures and drawings, usually two in a row.

        Profiles over the height go three in a row. A time history or a wide drawing has a row to itself. A shared
        legend stands above the first row that uses it, and again on each new page.
        """
        shown = [self._reworded(each) if isinstance(each, Figure) else each for each in pictures]
        for (across, _), alike in groupby(shown, _row_kind):
            for row in batched(alike, across, strict=False):
                self._add_picture_row(row, _WIDTH / across, height_share * max(_room_for(each)[1] for each in row))

    def _reworded(self, figure: Figure) -> Figure:
        return replace(figure, series=[replace(each, name=self._worded(each.name)) for each in figure.series])

    def _add_picture_row(self, pictures: Sequence[Figure | Drawing], width: float, height: float) -> None:
        font = self._font_of_size(7.5, bold=True)
        captions = [
            self._worded(tr("Figure {number}. {title}", number=next(self._figures), title=each.title))
            for each in pictures
        ]
        below = max(self._measure_text(font, caption, width - 8)[1] for caption in captions)
        legend = coloured(shared_legend([each for each in pictures if isinstance(each, Figure)]), theme.LIGHT)
        above = self._paint_legend(None, legend, 0.0) if legend else 0.0
        is_new = self._make_room(above + height + below) or legend != self._legend
        if legend and is_new:
            self._pages[-1].append(partial(self._paint_legend, entries=legend, y=self._y))
            self._y += above
        for place, (picture, caption) in enumerate(zip(pictures, captions, strict=True)):
            box = QRectF(_LEFT + place * width, self._y, width - 2, height)
            self._pages[-1] += [
                partial(self._paint_picture, picture=replace(picture, title=""), box=box),
                self._text(font, caption, QRectF(box.left() + 4, box.bottom(), width - 8, below), _CENTRE),
            ]
        self._y, self._legend = self._y + height + below + 7, legend

    def _paint_legend(self, painter: QPainter | None, entries: Sequence[Entry], y: float) -> float:
        """Paint a legend at `y`, and return its height. With no painter, only measure it."""
        if painter:
            painter.save()
            painter.translate(_LEFT, y)
            painter.scale(1 / _PIXELS_PER_POINT, 1 / _PIXELS_PER_POINT)
        font, ink = self._font_of_size(7.0, scale=_PIXELS_PER_POINT), theme.LIGHT.colour("ink")
        height = paint_header(painter, font, _WIDTH * _PIXELS_PER_POINT, "", entries, ink) / _PIXELS_PER_POINT
        if painter:
            painter.restore()
        return height

    def _paint_picture(self, painter: QPainter, picture: Figure | Drawing, box: QRectF) -> None:
        font = self._font_of_size(7.0, scale=_PIXELS_PER_POINT)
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
        # Delete the widget immediately. No event loop runs until the report is done, and each picture holds megabytes.
        shiboken6.delete(widget)

    def write(self, path: FilePath, title: str, creator: str) -> Iterator[tuple[int, int]]:
        """Paint the pages and write the PDF.

        Yields (pages painted, total pages). If closed early, it writes no file.
        """
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        # Qt draws a line that has no width one pixel wide. This resolution makes that pixel the same as the plots'.
        writer.setResolution(round(72 * _PIXELS_PER_POINT))
        writer.setTitle(title)
        writer.setCreator(creator)
        font, foot, total = self._font_of_size(7.5), QRectF(_LEFT, _BOTTOM + 16, _WIDTH, 12), len(self._pages)
        short_title = QFontMetricsF(font).elidedText(
            " ".join(title.split()), Qt.TextElideMode.ElideRight, _WIDTH * _TEXT_SCALE * 0.42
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
                for stroke in (*strokes, self._rule(foot.top() - 2), *footer) if number > 1 else strokes:
                    stroke(painter)
                yield number, total
        with replacing(path, ".pdf") as stream:
            stream.write(searchable(bytes(buffer.data().data()), translation.japanese_font()))
