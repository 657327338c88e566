"""COSMOS 1.20: blocks that each announce their length and Fortran format."""

from yure.base.values import Floats
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace

NAME = "COSMOS"
MARK = r"\(Format v0?1\.\d+ with\s+\d+ text lines\)"
_WIDTH = r"Format\s*=\s*\(\d*[A-Z]+(\d+)"
# Positions in the headers, counted from 1 as the format's description does.
_AZIMUTH, _STEP_IN_MILLISECONDS = 54, 62
_VERTICALS = {400: "UP", 401: "DOWN", 402: "VERTICAL"}


def read(cursor: Cursor) -> list[Trace]:
    traces: list[Trace] = []
    while start := cursor.find(rf"^(.*){MARK}"):
        if "acceleration" not in start[1].lower():
            if not traces:
                raise cursor.not_acceleration(start[1])
            cursor.find(r"^End-of-data", within=cursor.end)
            continue
        traces.append(_channel(cursor))
    return traces


def _block(cursor: Cursor, kind: str) -> Floats:
    size = cursor.expect(rf"(\d+)\s+{kind}-header values.*{_WIDTH}", f"{kind}-header values")
    values = cursor.numbers(int(size[1]), int(size[2]))
    if len(values) < _STEP_IN_MILLISECONDS:
        raise cursor.truncated(len(values), _STEP_IN_MILLISECONDS)
    return values


def _channel(cursor: Cursor) -> Trace:
    event = cursor.entry(r"(\S.*)", within=1).removeprefix("Record of").strip()
    station = " ".join(cursor.entry(r"Sta\w* ?(?:No|Id)\W(.*)", within=14).split())
    location = cursor.entry(r"^Sta Cha.*?Location:(.*)", within=14)
    orientation = cursor.entry(r"^Sta Cha\w*\s*\d*\s*:\s*(\w+)", within=14)
    direction = int(_block(cursor, "Integer")[_AZIMUTH - 1])
    dt = cursor.positive(repr(float(_block(cursor, "Real")[_STEP_IN_MILLISECONDS - 1]))) / 1000
    comments = cursor.line
    stream = cursor.find(r"<SCNL>\s*[^.]*\.(\w+)\.", within=100)
    size = cursor.expect(
        rf"(\d+)\s+(?:\w+\s+)*?(?:acceleration|accel\.?)\s+pts.*units\s*=\s*([^\s(]+).*{_WIDTH}",
        "acceleration pts",
        comments,
    )
    unit = cursor.unit(size[2])
    values = cursor.numbers(int(size[1]), int(size[3]))
    name = _VERTICALS.get(direction) or (f"{direction:03}" if 1 <= direction <= 360 else "")
    name = name or (stream[1] if stream else orientation)
    title = f"{station.partition('Code:')[2] or station}, {event}"
    return Trace(name, dt, unit * values, title, recording=f"{title} {location.strip()}")
