"""PEER's AT2, in the header styles of NGA-West2, NGA and the database before it."""

import re

from yure.base.number_parsing import NUMBER
from yure.motion.formats.cursor import Cursor
from yure.motion.trace import Trace

NAME = "PEER AT2"
MARK = r"^\s*(ACCELERATION|VELOCITY|DISPLACEMENT) TIME (SERIES|HISTORY) IN UNITS OF"


def read(cursor: Cursor) -> list[Trace]:
    quantity = cursor.expect(r"^\s*(\w+) TIME (?:SERIES|HISTORY) IN UNITS OF[\s(\[]+([^\s,)\]]+)", "UNITS")
    if quantity[1].upper() != "ACCELERATION":
        raise cursor.not_acceleration(quantity[1])
    unit = cursor.unit(quantity[2])
    description = next((line for line in cursor.lines.above(cursor.line - 1) if line.strip()), "")
    # Older files end the line with the station's number in brackets. A station's name may have brackets too.
    title, _, component = re.sub(r"\([^()]*\)?[\s,]*$", "", description).strip(" ,\t").rpartition(",")
    component = re.sub(r"\(.*", "", component).strip()

    count, dt = _size(cursor)
    values = cursor.numbers(count, last=True)
    name = component.zfill(3) if component.isdigit() else component
    return [Trace(name, dt, unit * values, title.strip(), recording=title.strip())]


def _size(cursor: Cursor) -> tuple[int, float]:
    """The number of samples and the time step in s. Other programs write them in either order, or on two lines."""
    start = cursor.line
    bare = cursor.find(rf"^\s*(\d+)[\s,]+({NUMBER})[\s,]*$", within=1)
    if older := bare or cursor.find(rf"^\s*(\d+)[\s,]+({NUMBER})[\s,]+NPTS"):
        return int(older[1]), cursor.positive(older[2])
    count = int(cursor.expect(r"NPTS\s*[=:]\s*(\d+)", "NPTS", start)[1])
    after = cursor.line
    step = cursor.expect(rf"DT\s*[=:]\s*({NUMBER})(?:\s*/\s*({NUMBER}))?\s*(MS)?", "DT", start)
    dt = cursor.positive(step[1]) / cursor.positive(step[2] or "1") / (1000 if step[3] else 1)
    cursor.line = max(cursor.line, after)
    return count, dt
