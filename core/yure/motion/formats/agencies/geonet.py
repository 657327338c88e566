"""GeoNet's V2A: three components in sequence, each with acceleration first."""

from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.fields import value_of
from yure.motion.trace import Trace

NAME = "GeoNet V2A"
MARK = r"^\s*Corrected accelerogram.*\s+Site\s"
_NUMERIC_HEADER = 100
_FIELD_WIDTH = 8


def read(cursor: Cursor) -> list[Trace]:
    traces = []
    while start := cursor.find(r"^\s*Corrected accelerogram\s+(\S+)", within=cursor.end):
        traces.append(component(cursor, start[1], rf"data at\s*({NUMBER})\s*sec intervals")[0])
    return traces


def component(cursor: Cursor, title: str, step: str) -> tuple[Trace, float]:
    """Read the next component. Returns it with the peak that its header states, in m/s².

    `step` is the pattern that finds the time step.
    """
    count = int(cursor.expect(r"Number of points\s*(\d+)", "Number of points")[1])
    dt = cursor.positive(cursor.expect(step, "intervals")[1])
    name = cursor.expect(r"^\s*Component\s+(\S+)", "Component")[1]
    peak = cursor.expect(rf"Acceleration:\s*peak\s*({NUMBER})\s*(\S+)", "Acceleration: peak")
    unit = cursor.unit(peak[2])
    cursor.expect(r"^[-\d\s.]*\d[-\d\s.]*$", "numeric header")
    cursor.line -= 1
    cursor.numbers(_NUMERIC_HEADER, _FIELD_WIDTH)
    return Trace(name, dt, unit * cursor.numbers(count, _FIELD_WIDTH), title), unit * abs(value_of(peak[1]))
