"""The U.S. Geological Survey's SMC: one component a file, in cm/s²."""

from yure.base.messages import InputError
from yure.base.units import ACCELERATION_UNITS
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace

NAME = "USGS SMC"
MARK = r"^\s*[1-5] ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA)\s*$"
_UNKNOWN_REAL = 1e38


def read(cursor: Cursor) -> list[Trace]:
    quantity = cursor.expect(MARK, "ACCELEROGRAM")[1]
    if "ACCELEROGRAM" not in quantity.upper():
        raise cursor.not_acceleration(quantity)
    event = cursor.find(r"^\s*(\d{4}\s+\d+\s+\d+.*\S)", within=6)
    station = cursor.entry(r"station\s*=\s*(.*?)\s*(?:component\s*=|$)", within=12)
    component = cursor.expect(r"component\s*=\s*(\S*)", "component")[1]
    cursor.expect(r"^(\s*-?\d+){8}\s*$", "integer header")
    cursor.line -= 1
    integers, reals = cursor.numbers(48, 10), cursor.numbers(50, 15)
    count, rate = int(integers[16]), reals[1]
    if not 0 < rate < _UNKNOWN_REAL:
        raise InputError("record.uneven", "the header gives no sampling rate: the samples are unevenly spaced").at(
            line=cursor.line - 9
        )
    while cursor.find(r"^\s*\||^\s*$", within=1):
        pass
    values = cursor.numbers(count, 10, last=True)
    title = f"{station}, {' '.join(event[1].split()) if event else ''}".strip(", ")
    return [Trace(component, 1 / rate, ACCELERATION_UNITS["gal"] * values, title, recording=f"{title} {quantity}")]
