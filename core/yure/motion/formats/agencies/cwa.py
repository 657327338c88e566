"""Taiwan's Central Weather Administration: `#` header lines, then time and three columns."""

import re

from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.table import Table
from yure.motion.trace import Trace

NAME = "CWA"
MARK = r"^\s*#\s*DataSequence\s*:"


def read(cursor: Cursor) -> list[Trace]:
    station = cursor.entry(r"#\s*StationCode\s*:\s*(\S*)")
    started = cursor.entry(r"#\s*StartTime.*?:\s*(\S*)")
    length = cursor.positive(cursor.entry(rf"#\s*RecordLength.*?:\s*({NUMBER})") or "1")
    rate = cursor.positive(cursor.expect(rf"#\s*SampleRate.*?:\s*({NUMBER})", "SampleRate", start=0)[1])
    unit = cursor.unit(cursor.expect(r"#\s*AmplitudeUnit\s*:\s*(\S+)", "AmplitudeUnit", start=0)[1])
    names = re.findall(r"(\w+)\s*\([-+]\)", cursor.expect(r"#\s*DataSequence\s*:(.*\(.*)", "DataSequence", start=0)[1])
    table = Table(cursor.lines, cursor.line, width=1 + len(names), field_width=10)
    table.has_time_column = True
    table.step(0)
    # The length may be rounded to whole seconds.
    if len(table) <= (length - 1) * rate:
        cursor.line = table.line_of(-1)
        raise cursor.truncated(len(table), round(length * rate))
    traces = [
        Trace(name, 1 / rate, unit * table.column(index), f"{station} {started}") for index, name in enumerate(names, 1)
    ]
    cursor.notices += table.leftovers
    return traces
