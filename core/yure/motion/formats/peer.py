"""PEER's AT2, in the header styles of NGA-West2, NGA and the database before it."""

import re

from yure.motion.formats.cursor import Cursor
from yure.motion.trace import Trace
from yure.typed import NUMBER

NAME = "PEER AT2"
MARK = r"^\s*(ACCELERATION|VELOCITY|DISPLACEMENT) TIME (SERIES|HISTORY) IN UNITS OF"


def read(cursor: Cursor) -> list[Trace]:
    quantity = cursor.expect(r"^\s*(\w+) TIME (?:SERIES|HISTORY) IN UNITS OF\s+([^\s,]+)", "UNITS")
    if quantity[1].upper() != "ACCELERATION":
        raise cursor.not_acceleration(quantity[1])
    unit = cursor.unit(quantity[2])
    description = next((line for line in cursor.lines.above(cursor.line - 1) if line.strip()), "")
    title, _, component = description.strip(" ,\t").rpartition(",")
    component = re.sub(r"\(.*", "", component).strip()

    size = cursor.expect(rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})|^\s*(\d+)[\s,]+({NUMBER})[\s,]+NPTS", "NPTS, DT")
    dt = cursor.positive(size[2] or size[4])
    values = cursor.numbers(int(size[1] or size[3]), last=True)
    name = component.zfill(3) if component.isdigit() else component
    return [Trace(name, dt, unit * values, title.strip(), recording=title.strip())]
