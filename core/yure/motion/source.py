"""A text to be read, from a file, a workbook, an archive or the clipboard."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from yure import limits
from yure.files import FilePath, decode, read_bytes, reading
from yure.messages import InputError, Message, message
from yure.motion import formats
from yure.motion.formats import archives, binary, blocks, spreadsheet
from yure.motion.formats.blocks import Blocks
from yure.motion.formats.columns import quantity_named
from yure.motion.formats.cursor import Cursor
from yure.motion.formats.layout import Layout
from yure.motion.formats.lines import Lines
from yure.motion.trace import Record, Trace, component_in_name, not_acceleration
from yure.typed import normalise

# The strongest shaking ever recorded is about 4 g; below 2 gal a record is hardly felt.
_PLAUSIBLE_PEAKS = (0.02, 50.0)
_ENDINGS = dict.fromkeys((".vel", ".vt2"), "velocity") | dict.fromkeys(
    (".dis", ".disp", ".dsp", ".dt2"), "displacement"
)


@dataclass(frozen=True)
class Source:
    path: str
    text: str
    notices: tuple[Message, ...] = ()

    @classmethod
    def open(cls, path: FilePath) -> "Source":
        with reading(path):
            return cls.of(str(path), read_bytes(path, limits.RECORD_BYTES))

    @classmethod
    def of(cls, path: str, data: bytes) -> "Source":
        with reading(path):
            binary.check_not_binary(data)
            if archives.is_archive(data):
                raise InputError("file.is-archive", "is an archive; unpack the file that you need")
            if not spreadsheet.is_workbook(data):
                text = decode(data)
                del data
                return cls(path, normalise(text))
            sheets = spreadsheet.sheets(data)
        name = max(sheets, key=lambda name: sheets[name].count("\n"), default="")
        chosen = message("record.sheet", "The workbook's longest sheet, “{sheet}”, was read.", sheet=name)
        return cls(path, normalise(sheets.get(name, "")), (chosen,) if len(sheets) > 1 else ())

    @property
    def describes_itself(self) -> bool:
        return formats.detect(self.text) is not None

    @functools.cached_property
    def lines(self) -> Lines:
        with reading(self.path):
            return Lines(self.text)

    def read(self, layout: Layout | None = None) -> Record:
        """`layout` applies only to text that does not describe itself."""
        with reading(self.path):
            if not self.text or self.text.isspace():
                raise InputError("record.empty", "is empty")
            reader: Cursor | Blocks
            if known := formats.detect(self.text):
                name, traces = known.NAME, known.read(reader := Cursor(self.lines))
            else:
                self._check_ending(layout)
                name, traces = blocks.NAME, (reader := Blocks(self.lines, layout or Layout())).traces()
            if not traces:
                raise InputError("record.no-values", "has no column of acceleration")
        notices = (*self.notices, *reader.notices, *_peak_notices(traces))
        return _named_by_file(Record(self.path, name, tuple(traces), notices))

    def _check_ending(self, layout: Layout | None) -> None:
        """Programs write velocity and displacement beside the acceleration, and only the ending tells them apart."""
        quantity = _ENDINGS.get(Path(self.path).suffix.lower())
        if quantity and not (layout and layout.skip_lines is not None):
            raise not_acceleration(quantity_named(quantity))


def _named_by_file(record: Record) -> Record:
    """A lone column that names no direction takes that of the file's name."""
    trace, component = record.traces[0], component_in_name(record.source)[1]
    if len(record.traces) > 1 or not component or trace.azimuth is not None or trace.is_vertical:
        return record
    # A lone V as often means something else.
    if component == "V":
        doubt = message(
            "record.name-vertical", "The file's name suggests a vertical component, but it was read as horizontal."
        )
        return replace(record, notices=(*record.notices, doubt))
    return replace(record, traces=(replace(trace, name=component),))


def _peak_notices(traces: Sequence[Trace]) -> Iterator[Message]:
    peak = max(trace.pga for trace in traces)
    if not _PLAUSIBLE_PEAKS[0] <= peak <= _PLAUSIBLE_PEAKS[1]:
        yield message(
            "record.implausible",
            "The peak is {peak:.5g} m/s², which is unlikely for strong motion. Check the unit.",
            peak=peak,
        )


@dataclass(frozen=True)
class Contents:
    """Of a file: itself, or what an archive holds."""

    sources: tuple[Source, ...]
    left_out: tuple[str, ...] = ()
    """The names of an archive's other files."""
    is_archive: bool = False

    @classmethod
    def open(cls, path: FilePath) -> "Contents":
        with reading(path):
            with Path(path).open("rb") as stream:
                may_be_archive = archives.is_archive(stream.read(512))
            if not may_be_archive or not archives.is_archive(data := read_bytes(path, limits.RECORD_BYTES)):
                return cls((Source.open(path),))
            members, sources, refusals = archives.members(Path(path).name, data), {}, []
            for index, (name, content) in enumerate(members):
                try:
                    sources[index] = Source.of(f"{path}/{name}", content)
                except InputError as error:
                    refusals.append(error)
            # Agencies add lists and notes, which would pass for tables.
            sources = {index: each for index, each in sources.items() if each.describes_itself} or sources
            if not sources:
                raise next(iter(refusals), InputError("record.empty", "is empty"))
        left_out = (Path(name).name for index, (name, _) in enumerate(members) if index not in sources)
        return cls(tuple(sources.values()), tuple(left_out), is_archive=True)


NO_RECORD = "record.quantity", "record.no-numbers", "record.no-values", "record.empty"
"""The refusals for which a file in an archive is only left out."""


def left_out_of_archive(names: Sequence[str]) -> Message:
    shown = ", ".join(names[:6]) + ", …" * (len(names) > 6)
    return message(
        "record.left-out", "Files in the archive that hold no acceleration were left out: {names}", names=shown
    )
