"""From files to motions."""

import functools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from yure import limits
from yure.files import FilePath, decode, read_bytes, reading
from yure.messages import InputError, Message, message
from yure.motion import formats
from yure.motion.formats import columns, spreadsheet
from yure.motion.formats.columns import Columns, Layout
from yure.motion.formats.cursor import Cursor
from yure.motion.formats.lines import Lines
from yure.motion.motion import Motion, check_same_step
from yure.motion.trace import Record, Trace
from yure.typed import normalise
from yure.units import AccelerationUnit


@dataclass(frozen=True)
class Source:
    """The text of a file, of one of its sheets, or of the clipboard."""

    path: str
    text: str
    notices: tuple[Message, ...] = ()

    @classmethod
    def open(cls, path: FilePath) -> "Source":
        with reading(path):
            data = read_bytes(path, limits.RECORD_BYTES)
            if not spreadsheet.is_workbook(data):
                text = decode(data)
                del data
                return cls(str(path), normalise(text))
            sheets = spreadsheet.sheets(data)
        name = max(sheets, key=lambda name: sheets[name].count("\n"), default="")
        chosen = message("record.sheet", "The workbook's longest sheet, “{sheet}”, was read.", sheet=name)
        return cls(str(path), normalise(sheets.get(name, "")), (chosen,) if len(sheets) > 1 else ())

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
            if known := formats.detect(self.text):
                if traces := tuple(known.read(Cursor(self.lines))):
                    return Record(self.path, known.NAME, traces, self.notices)
                raise InputError("record.no-values", "has no column of acceleration")
            table = Columns(self.lines, layout or Layout())
            traces = tuple(table.traces())
            return Record(self.path, columns.NAME, traces, (*self.notices, *table.notices))


def read_record(path: FilePath, layout: Layout | None = None) -> Record:
    return Source.open(path).read(layout)


def read_motion(
    first: FilePath,
    second: FilePath | None = None,
    *,
    unit: AccelerationUnit | None = None,
    dt: float | None = None,
    **layout: Any,
) -> Motion:
    """One file with any components (EW → X, NS → Y), or two with one each (first → X, second → Y).

    `unit` and `dt` supply what a file does not state. If a text file's look is misjudged, give `skip_lines`,
    `columns`, `time_column`, `arrangement` or `field_width`.
    """
    asked = Layout(unit=unit, dt=dt, **layout)
    return motion_in_order([read_record(path, asked) for path in (first, second) if path is not None])


def motion_in_order(records: Sequence[Record]) -> Motion:
    """As the files were given: the first is X."""
    if len(records) == 1:
        return motion_by_direction(records)
    if len(records) != 2:
        raise InputError("record.file-count", "give one or two record files, not {count}", count=len(records))
    for record in records:
        if len(record.traces) > 1:
            raise InputError("record.several", "holds several components, so give it alone").at(file=record.source)
        if record.traces[0].is_vertical:
            raise _only_vertical(record)
    traces = [record.traces[0] for record in records]
    names = {trace.name[-1] for trace in traces if re.fullmatch(r"(NS|EW)[12]", trace.name)}
    if len(names) > 1:
        error = InputError("record.sensors", "a borehole component cannot be paired with one from the surface")
        raise error.at(file=records[1].source)
    return motion_of(records, traces, None, [])


def motion_by_direction(records: Sequence[Record]) -> Motion:
    """The component nearer east–west is X. Unlabelled ones keep their order, and a third is the vertical."""
    traces = [trace for record in records for trace in record.traces]
    horizontal = [trace for trace in traces if not trace.is_vertical]
    vertical = next((trace for trace in traces if trace.is_vertical), None)
    notices = []
    if not horizontal:
        raise _only_vertical(records[0])
    if len(traces) > 3:
        error = InputError("record.channels", "holds {count} channels; a motion takes three at most", count=len(traces))
        raise error.at(file=records[0].source)
    if len(horizontal) == 3:
        vertical = horizontal.pop()
        notices.append(
            message("record.third-vertical", "No component is marked as vertical; the third was taken to be.")
        )
    azimuths = [trace.azimuth for trace in horizontal]
    eastward = [abs(math.sin(math.radians(azimuth))) for azimuth in azimuths if azimuth is not None]
    if len(eastward) == 2 and eastward[1] > eastward[0] + 1e-9:
        horizontal.reverse()
    return motion_of(records, horizontal, vertical, notices)


def _only_vertical(record: Record) -> InputError:
    return InputError("record.vertical", "holds a vertical component; a horizontal one is needed").at(
        file=record.source
    )


def motion_of(
    records: Sequence[Record], horizontal: list[Trace], vertical: Trace | None, notices: list[Message]
) -> Motion:
    first, last = horizontal[0], horizontal[-1]
    with reading(records[-1].source):
        check_same_step(first.dt, last.dt)
    if (
        last is not first
        and first.azimuth is not None
        and last.azimuth is not None
        and abs((first.azimuth - last.azimuth) % 180 - 90) > 2
    ):
        notices.append(
            message(
                "record.not-square",
                "The components {first} and {second} are not at right angles.",
                first=first.name,
                second=last.name,
            )
        )
    with reading(records[0].source):
        return Motion.of(
            [trace.acceleration for trace in horizontal],
            first.dt,
            vertical.acceleration if vertical and math.isclose(vertical.dt, first.dt, rel_tol=1e-6) else None,
            name=first.title or " + ".join(_stem(record.source) for record in records[:2]),
            labels=tuple(trace.name for trace in horizontal),
            provenance=tuple(
                message("made.read", "Read from {file} ({format})", file=Path(record.source).name, format=record.format)
                for record in records
            ),
            notices=tuple(dict.fromkeys([*(notice for record in records for notice in record.notices), *notices])),
        )


def _stem(source: str) -> str:
    return re.sub(r"\.(csv|txt|dat|xlsx|tsv|prn|acc|out)$", "", Path(source).name, flags=re.IGNORECASE)
