"""A text to be read, from a file, a workbook, an archive or the clipboard."""

import functools
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from yure.base import limits
from yure.base.files import FilePath, decode, read_bytes, reading
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import normalise
from yure.base.units import GRAVITY
from yure.base.values import not_a_choice
from yure.motion import formats, verticals
from yure.motion.formats import blocks, unread
from yure.motion.formats.agencies import peer, spectra
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.blocks import Blocks
from yure.motion.formats.containers import archives, binary, spreadsheet
from yure.motion.formats.headings import is_direction
from yure.motion.formats.layout import Layout
from yure.motion.formats.lines import Lines
from yure.motion.formats.notation import plain_lines
from yure.motion.formats.plain_record.columns import quantity_named
from yure.motion.trace import (
    Record,
    Trace,
    component_in_name,
    is_vertical,
    may_be_vertical,
    not_acceleration,
    quantity_in_name,
)

# The range of plausible peak accelerations, in m/s². A record below 2 gal is hardly felt, and the strongest shaking
# ever recorded is about 4 g.
_PLAUSIBLE_PEAKS = (0.02, 50.0)
# The names that spreadsheet programs give a new sheet.
_DEFAULT_SHEET = re.compile(
    r"(?i)(?:(?:work)?sheet|シート|工作表|시트|tabelle|feuil(?:le)?|hoja|foglio|planilha|sayfa|лист) ?\d*"
)
_PURPOSE = re.compile(r'[,;\t ]?"?(\[Yure \w+=[^\]\n"]*\]?)"?')
# Yure's note of a wave's purpose is looked for in this many characters at the start of the text.
_PURPOSE_WITHIN = 50_000


type Ranking = Callable[[str, str], Any]
"""Ranks a sheet, from its name and text, by how well it suits what is being read. Among equals the longest is taken."""


def _is_horizontal_acceleration(sheet: str, _text: str) -> bool:
    return not is_vertical(sheet) and not quantity_in_name(sheet)


def _names_a_direction(sheet: str) -> bool:
    """Whether a sheet's name gives a direction. Digits are ignored, because there they are seldom an azimuth."""
    bare = re.sub(r"\d", "", sheet)
    return is_direction(bare) and is_vertical(bare) == is_vertical(sheet)


def _file_and_sheet(path: FilePath) -> tuple[str, str]:
    """Split `book.xlsx#Sheet` into the file and the sheet. The sheet is empty if the path names none."""
    found = re.fullmatch(r"(?is)(.*\.xls[xm])#(.+)", str(path))
    return (found[1], found[2]) if found and not os.path.lexists(path) else (str(path), "")


@dataclass(frozen=True)
class Source:
    """The text of one file or sheet, with where it came from."""

    path: str
    text: str
    notices: tuple[Message, ...] = ()
    sheet: str = ""
    by_sheets: Contents | None = None
    """The sheets as separate sources, if the workbook has one sheet for each component."""
    workbook: Mapping[str, spreadsheet.Sheet] = field(default_factory=dict)
    """All the sheets of the workbook that the text comes from. Empty for any other file."""
    purpose: str = ""
    """Yure's note of what the wave was fitted to. It is taken out of `text`, where it would pass for a heading."""

    def __post_init__(self) -> None:
        if found := _PURPOSE.search(self.text, 0, _PURPOSE_WITHIN):
            object.__setattr__(self, "purpose", found[1])
            object.__setattr__(self, "text", self.text[: found.start()] + self.text[found.end() :])

    @classmethod
    def open(cls, path: FilePath, suits: Ranking = _is_horizontal_acceleration) -> Source:
        """Open a file. From a workbook, take the sheet named after a # in `path`, or else the one that `suits` best."""
        file, sheet = _file_and_sheet(path)
        with reading(path):
            return cls.of(str(path), read_bytes(file, limits.RECORD_BYTES), suits, sheet)

    @classmethod
    def of(cls, path: str, data: bytes, suits: Ranking = _is_horizontal_acceleration, sheet: str = "") -> Source:
        with reading(path):
            binary.check_not_binary(data)
            if archives.is_archive(data):
                raise InputError("file.is-archive", "is an archive; unpack the file that you need")
            if not spreadsheet.is_workbook(data):
                text = decode(data)
                del data
                return cls(path, normalise(text))
            book = cls(path, "", workbook=spreadsheet.sheets(data))
            if sheet and sheet not in book.workbook:
                raise not_a_choice("#", sheet, book.workbook)
        return book.on_sheet(sheet) if sheet else book._on_best_sheet(suits) if book.workbook else book

    def on_sheet(self, name: str) -> Source:
        """Another sheet of the same workbook."""
        text, _, cell, of_formats, *_ = self.workbook[name]
        notices = [*([_unsaved(cell)] if cell else []), *of_formats, *self._name_notices(name)]
        return Source(self.path, normalise(text), tuple(notices), name, workbook=self.workbook)

    def _name_notices(self, sheet: str) -> list[Message]:
        """Quote a sheet's name that somebody chose, because it may say what the values are.

        One of several sheets is named when it is chosen, so it is quoted here only if it could change the values.
        """
        plain = normalise(sheet).strip()
        is_files_own = sheet == Path(_file_and_sheet(self.path)[0]).stem[:31]
        if is_files_own or _DEFAULT_SHEET.fullmatch(plain) or self.workbook[sheet].is_named_by_yure:
            return []
        code = "table.sheet-name" if unread.has_factor(plain) else "record.sheet"
        if code == "record.sheet" and len(self.workbook) > 1:
            return []
        return [message(code, "The sheet is named “{sheet}”. Its values were read as they stand.", sheet=sheet)]

    def _on_best_sheet(self, suits: Ranking) -> Source:
        sheets = self.workbook
        visible = [name for name, each in sheets.items() if not each.is_hidden] or list(sheets)
        ranks = {name: suits(name, normalise(sheets[name].text[:20_000])) for name in visible}
        rivals = tuple(name for name in visible if ranks[name] == max(ranks.values()))
        best = self.on_sheet(max(rivals, key=lambda name: sheets[name].text.count("\n")))
        if len(sheets) == 1:
            return best
        chosen = message(
            "record.sheet",
            "Of the workbook's sheets, “{sheet}” was read. Another can be named after the file, as in {example}",
            sheet=best.sheet,
            example=f"{Path(self.path).name}#{next(name for name in (*rivals, *sheets) if name != best.sheet)}",
        )
        components = [name for name in visible if _names_a_direction(name) and not quantity_in_name(name)]
        parts = tuple(replace(self.on_sheet(name), path=f"{self.path}#{name}") for name in components)
        whole = Contents(parts, tuple(name for name in sheets if name not in components), is_archive=True)
        return replace(
            best,
            notices=(*best.notices, chosen),
            by_sheets=whole if len(parts) > 1 else None,
        )

    @property
    def place(self) -> str:
        """The path for messages, followed by `#sheet` if the workbook has several sheets."""
        is_named = len(self.workbook) < 2 or self.path.endswith(f"#{self.sheet}")
        return self.path if is_named else f"{self.path}#{self.sheet}"

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Add this source's name to any input error raised inside the block.

        Formulas with no saved value may have caused the error, so the message mentions those too.
        """
        try:
            yield
        except InputError as error:
            if error.file is None and self.sheet and (cell := self.workbook[self.sheet].unsaved_formula):
                error.cause = message(error.code, "{cause}. {notice}", cause=error.cause, notice=_unsaved(cell))
            raise error.at(file=self.place or None) from None

    @property
    def describes_itself(self) -> bool:
        """Whether the text is in an agency's format, whose header gives the unit and the time step."""
        return formats.detect(self.text) is not None

    @functools.cached_property
    def lines(self) -> Lines:
        with self.reading():
            return Lines(self.text) if self.describes_itself else plain_lines(self.text)

    def read(self, layout: Layout | None = None) -> Record:
        """Read the text as a record. `layout` applies only to a plain table, and not to an agency's format."""
        with self.reading():
            if not self.text or self.text.isspace():
                raise InputError("record.empty", "is empty")
            name, traces, notices = self._traces(layout or Layout())
            if not traces:
                raise InputError("record.no-values", "has no column of acceleration")
        traces = [replace(trace, purpose=self.purpose) for trace in traces]
        return self._named(Record(self.path, name, tuple(traces), (*self.notices, *notices, *_peak_notices(traces))))

    def _traces(self, layout: Layout) -> tuple[str, list[Trace], list[Message]]:
        if known := formats.detect(self.text):
            try:
                return known.NAME, known.read(cursor := Cursor(self.lines)), cursor.notices
            except InputError as error:
                # Other programs put PEER's header over a column of times and one of values.
                with suppress(InputError):
                    if known is peer and (table := Blocks(self.lines, layout)).parts[0].time is not None:
                        return blocks.NAME, table.traces(), table.notices
                raise error from None
        table = Blocks(self.lines, layout)
        # Programs write velocity and displacement beside the acceleration, and only the name tells them apart.
        quantity = quantity_in_name(self.sheet) or quantity_in_name(Path(self.path).name)
        if quantity and layout.skip_lines is None and not table.says_acceleration:
            raise not_acceleration(quantity_named(quantity))
        traces, of_directions = verticals.settled(table.traces())
        return blocks.NAME, traces, [*table.notices, *of_directions]

    @property
    def component(self) -> str:
        """The component that the sheet's name gives, or else the file's name. Empty if neither does."""
        if _names_a_direction(self.sheet):
            return self.sheet
        return "" if may_be_vertical(self.path) else component_in_name(self.path)[1]

    def _named(self, record: Record) -> Record:
        """Name a single column after `component`, unless the column names a direction itself."""
        trace = record.traces[0]
        if len(record.traces) > 1 or trace.azimuth is not None or trace.is_vertical:
            return record
        if self.component:
            return replace(record, traces=(replace(trace, name=self.component),))
        notice = message(
            "record.name-vertical", "The file's name suggests a vertical component, but it was read as horizontal."
        )
        return replace(record, notices=(*record.notices, *([notice] if may_be_vertical(self.path) else [])))


def _unsaved(cell: str) -> Message:
    return message(
        "record.formulas",
        "Cells from {cell} on hold formulas with no saved value, and were read as empty. Open the workbook in Excel "
        "and save it.",
        cell=cell,
    )


def _peak_notices(traces: Sequence[Trace]) -> Iterator[Message]:
    peak = max(trace.pga for trace in traces)
    if not _PLAUSIBLE_PEAKS[0] <= peak <= _PLAUSIBLE_PEAKS[1]:
        yield message(
            "record.implausible",
            "The peak is {peak:.5g} m/s², which is unlikely for strong motion. Check the unit.",
            peak=peak,
        )
    for trace in traces:
        if not trace.is_vertical and abs(abs(trace.acceleration.mean()) / GRAVITY - 1) < 0.2:
            yield message(
                "record.gravity",
                "The mean of “{name}” is near 1 g. It may be a vertical component that includes gravity.",
                name=trace.name,
            )


@dataclass(frozen=True)
class Contents:
    """The sources in one file: the file itself, the files of an archive, or a workbook's sheets of components."""

    sources: tuple[Source, ...]
    left_out: tuple[str, ...] = ()
    """The names of the files or sheets that are not among `sources`."""
    is_archive: bool = False

    @classmethod
    def open(cls, path: FilePath) -> Contents:
        with reading(path):
            with Path(_file_and_sheet(path)[0]).open("rb") as stream:
                may_be_archive = archives.is_archive(stream.read(512))
            if not may_be_archive or not archives.is_archive(
                data := read_bytes(_file_and_sheet(path)[0], limits.RECORD_BYTES)
            ):
                source = Source.open(path)
                return source.by_sheets or cls((source,))
            members, sources, refusals = archives.members(Path(path).name, data), {}, []
            for index, (name, content) in enumerate(members):
                try:
                    sources[index] = Source.of(f"{path}/{name}", content)
                except InputError as error:
                    refusals.append(error)
            # Agencies add lists and notes, which would pass for tables.
            is_record = {index: formats.detect(each.text) not in (None, spectra) for index, each in sources.items()}
            sources = {index: each for index, each in sources.items() if is_record[index]} or sources
            known = {index: formats.detect(each.text) for index, each in sources.items()}
            superseded = {raw for raw, corrected in formats.UNCORRECTED.items() if corrected in known.values()}
            sources = {index: each for index, each in sources.items() if known[index] not in superseded}
            if not sources:
                raise next(iter(refusals), InputError("record.empty", "is empty"))
        left_out = (Path(name).name for index, (name, _) in enumerate(members) if index not in sources)
        return cls(tuple(sources.values()), tuple(left_out), is_archive=True)


NO_RECORD = "record.quantity", "record.no-numbers", "record.no-values", "record.empty", "record.uncorrected"
"""The codes of errors that mean a file holds no usable record. In an archive such a file is left out with a notice."""


def left_out_of_archive(contents: Contents, names: Sequence[str]) -> Message:
    """A workbook's other sheets may hold other motions, so they get a caution of their own."""
    shown = ", ".join(names[:6]) + (", …" if len(names) > 6 else "")
    if names[0] in contents.sources[0].workbook:
        return message(
            "record.sheets-unread",
            "These sheets were not read: {names}. If one holds another motion, read it too, by adding #{first} to the "
            "file's name.",
            names=shown,
            first=names[0],
        )
    return message(
        "record.left-out", "These parts were left out, as not acceleration or not corrected: {names}", names=shown
    )
