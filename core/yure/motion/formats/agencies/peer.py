"""PEER's AT2, in the header styles of NGA-West2, NGA and the database before it."""

import re

from yure.base.messages import Message
from yure.base.number_parsing import NUMBER
from yure.motion.formats import unread
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.marks import multiplier_notices
from yure.motion.trace import Trace

NAME = "PEER AT2"
MARK = r"^\s*(ACCELERATION|VELOCITY|DISPLACEMENT) TIME (SERIES|HISTORY) IN UNITS OF"
# A remark on scaling that another program has added to a line.
_SCALING = re.compile(r"(?i)[,;\s]*\b(?:scal(?:e[d ]|ing)|(?:sf|scale|factor) ?[=:]|multipl)[^,]*")
_KNOWN_ENTRY = re.compile(rf"(?i)\b(?:NPTS|DT|[HL]P|PG[AVD])\s*[=:]\s*{NUMBER}(?:\s*/\s*{NUMBER})?|^[\d\s.,]+NPTS")


def read(cursor: Cursor) -> list[Trace]:
    quantity = cursor.expect(r"^\s*(\w+) TIME (?:SERIES|HISTORY) IN UNITS OF[\s(\[]+([^\s,)\]]+)", "UNITS")
    if quantity[1].upper() != "ACCELERATION":
        raise cursor.not_acceleration(quantity[1])
    unit = cursor.unit(quantity[2])
    description = next((line for line in cursor.lines.above(cursor.line - 1) if line.strip()), "")
    description = _SCALING.sub("", description)
    # Older files end the line with the station's number in brackets. A station's name may have brackets too.
    title, _, component = re.sub(r"\([^()]*\)?[\s,]*$", "", description).strip(" ,\t").rpartition(",")
    component = re.sub(r"\(.*", "", component).strip()

    count, dt = _size(cursor)
    cursor.notices += _scaling_notices([cursor.lines[index] for index in range(cursor.line)])
    values = cursor.numbers(count, last=True)
    name = component.zfill(3) if component.isdigit() else component
    return [Trace(name, dt, unit * values, title.strip(), recording=title.strip())]


def _scaling_notices(header: list[str]) -> list[Message]:
    """Name a factor in the header. The lines of free text hold other numbers, so only words of scaling count there."""
    lines = [line for line in header if _SCALING.search(line) or re.search("(?i)UNITS OF|NPTS", line)]
    return multiplier_notices(header) or unread.line_notices(lines, lambda line: _KNOWN_ENTRY.sub(" ", line))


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
