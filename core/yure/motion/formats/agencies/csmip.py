"""The California Geological Survey's V2: channels one after another, each with acceleration first."""

import re

from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace

NAME = "CSMIP V2"
MARK = r"^\s*CORRECTED ACCELEROGRAM.*CHAN\s*\d+\s*:"


def read(cursor: Cursor) -> list[Trace]:
    traces = []
    while start := cursor.find(r"^\s*CORRECTED ACCELEROGRAM\s*(\S*).*CHAN\s*\d+\s*:\s*(\S+)", within=cursor.end):
        station = station_name(cursor)
        size = cursor.expect(
            rf"(\d+) POINTS OF ACCEL DATA EQUALLY SPACED AT\s*({NUMBER})\s*SEC"
            r"\W*(?:IN|UNITS:)\s*([^\s)]+)(?:.*F(\d+)\.)?",
            "points of accel data",
        )
        dt, unit = cursor.positive(size[2]), cursor.unit(size[3])
        values = cursor.numbers(int(size[1]), int(size[4] or 10))
        name = "UP" if start[2].upper() == "UP" else start[2]
        traces.append(Trace(name, dt, unit * values, station.strip(), recording=start[1]))
        leave_channel(cursor)
    return traces


def station_name(cursor: Cursor) -> str:
    """It stands under the station's number, whose label varies."""
    line = cursor.line
    name = cursor.entry(r"(\S.*)", within=1) if cursor.find(r"^\s*STA(?:TION|TN)?\.? ?(?:NO|ID)", within=12) else ""
    cursor.line = line
    return re.split(r"\s{3,}", name)[0]


def leave_channel(cursor: Cursor) -> None:
    if not cursor.find(r"^\s*/&", within=cursor.end):
        cursor.line = cursor.end
        cursor.expect(r"^\s*/&", "/& end of channel")
