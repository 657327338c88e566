"""Taiwan's Central Weather Administration: `#` header lines, then time and three columns."""

import re

from yure.motion.formats.cursor import Cursor
from yure.motion.formats.table import Table
from yure.motion.trace import Trace
from yure.typed import NUMBER

NAME = "CWA"
MARK = r"^\s*#\s*DataSequence\s*:"


def read(cursor: Cursor) -> list[Trace]:
    station = cursor.expect(r"#\s*StationCode\s*:\s*(\S*)", "StationCode", start=0)[1]
    started = cursor.expect(r"#\s*StartTime.*?:\s*(\S*)", "StartTime", start=0)[1]
    length = cursor.positive(cursor.expect(rf"#\s*RecordLength.*?:\s*({NUMBER})", "RecordLength", start=0)[1])
    rate = cursor.positive(cursor.expect(rf"#\s*SampleRate.*?:\s*({NUMBER})", "SampleRate", start=0)[1])
    unit = cursor.unit(cursor.expect(r"#\s*AmplitudeUnit\s*:\s*(\S+)", "AmplitudeUnit", start=0)[1])
    names = re.findall(r"(\w+)\s*\([-+]\)", cursor.expect(r"#\s*DataSequence\s*:(.*\(.*)", "DataSequence", start=0)[1])
    table = Table(cursor.lines, cursor.line, width=1 + len(names), field_width=10)
    table.step(0)
    # The length may be rounded to whole seconds.
    if len(table) <= (length - 1) * rate:
        cursor.line = table.line_of(-1)
        raise cursor.truncated(len(table), round(length * rate))
    return [
        Trace(name, 1 / rate, unit * table.column(index), f"{station} {started}") for index, name in enumerate(names, 1)
    ]
