"""NIED's CSV export of K-NET and KiK-net: all channels in one file, each with its offset still in."""

import math
import re

from yure.motion.formats.agencies import nied
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.fields import value_of
from yure.motion.formats.table import Table
from yure.motion.trace import Trace

NAME = "K-NET / KiK-net CSV"
MARK = r"^\"?#(K-NET|KiK-net) CSV"


def _under(cursor: Cursor, label: str, lines: int = 1) -> str:
    """The line that stands `lines` below a label. This header gives each value under its label."""
    if cursor.find(rf"#{label}", start=0, within=40) and cursor.line + lines <= cursor.end:
        cursor.line += lines
        return cursor.lines[cursor.line - 1][:400]
    return ""


def read(cursor: Cursor) -> list[Trace]:
    station = re.sub(r"[,;\t].*|[#\"]", "", _under(cursor, "Code")).strip()
    duration = [*map(float, re.findall(r"\d+(?:\.\d+)?", _under(cursor, "DurationTime"))), 0.0][0]
    offsets = _under(cursor, "Offset", 2)
    heading = cursor.expect(r"#Time\W+RelativeTime.*", "#Time,RelativeTime", start=0)[0]
    channels = [(name, cursor.unit(unit)) for name, unit in re.findall(r"([\w-]+)\(([^)]*)\)", heading)[1:]]
    table = Table(cursor.lines, cursor.line, width=2 + len(channels))
    table.has_time_column = True
    dt = table.step(1)
    if len(table) < (count := round(min(duration / dt, 1e12)) if dt > 0 else 2):
        cursor.line = table.line_of(-1)
        raise cursor.truncated(len(table), count)
    stated = [value_of(cell) for cell in table.dialect.cells(offsets.replace("#", ""))]
    started, traces = re.sub(r"[,;\t].*|\"", "", table.text(0)), []
    for index, (name, unit) in enumerate(channels):
        values = table.column(2 + index)
        offset = stated[index] if len(stated) == len(channels) and math.isfinite(stated[index]) else values.mean()
        traces.append(nied.channel(name, dt, unit * (values - offset), station, started))
    cursor.notices += table.leftovers
    return traces
