"""GeoNet's V2A: three components in sequence, each with acceleration first."""

from yure.motion.formats.cursor import Cursor
from yure.motion.trace import Trace
from yure.typed import NUMBER

NAME = "GeoNet V2A"
MARK = r"^\s*Corrected accelerogram.*\s+Site\s"
_NUMERIC_HEADER = 100
_FIELD_WIDTH = 8


def read(cursor: Cursor) -> list[Trace]:
    traces = []
    while start := cursor.find(r"^\s*Corrected accelerogram\s+(\S+)", within=cursor.end):
        count = int(cursor.expect(r"Number of points\s*(\d+)", "Number of points")[1])
        dt = cursor.positive(cursor.expect(rf"data at\s*({NUMBER})\s*sec intervals", "sec intervals")[1])
        name = cursor.expect(r"^\s*Component\s+(\S+)", "Component")[1]
        unit = cursor.unit(cursor.expect(rf"Acceleration:\s*peak\s*{NUMBER}\s*(\S+)", "Acceleration: peak")[1])
        cursor.expect(r"^[-\d\s.]*\d[-\d\s.]*$", "numeric header")
        cursor.line -= 1
        cursor.numbers(_NUMERIC_HEADER, _FIELD_WIDTH)
        traces.append(Trace(name, dt, unit * cursor.numbers(count, _FIELD_WIDTH), start[1]))
    return traces
