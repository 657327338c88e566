"""The California Geological Survey's V2: channels one after another, each with acceleration first."""

import re

from yure.motion.formats.cursor import Cursor
from yure.motion.trace import Trace
from yure.typed import NUMBER

NAME = "CSMIP V2"
MARK = r"^\s*CORRECTED ACCELEROGRAM.*CHAN\s*\d+\s*:"


def read(cursor: Cursor) -> list[Trace]:
    traces = []
    while start := cursor.find(r"^\s*CORRECTED ACCELEROGRAM\s*(\S*).*CHAN\s*\d+\s*:\s*(\S+)", within=cursor.end):
        cursor.expect(r"STATION NO", "Station No.")
        station = re.split(r"\s{3,}", cursor.expect(r"\S.*", "station name")[0])[0]
        size = cursor.expect(
            rf"(\d+) POINTS OF ACCEL DATA EQUALLY SPACED AT\s*({NUMBER})\s*SEC"
            r"\W*(?:IN|UNITS:)\s*([^\s)]+)(?:.*F(\d+)\.)?",
            "points of accel data",
        )
        dt, unit = cursor.positive(size[2]), cursor.unit(size[3])
        values = cursor.numbers(int(size[1]), int(size[4] or 10))
        name = "UP" if start[2].upper() == "UP" else start[2]
        traces.append(Trace(name, dt, unit * values, station.strip(), recording=start[1]))
        if not cursor.find(r"^\s*/&", within=cursor.end):
            cursor.line = cursor.end
            cursor.expect(r"^\s*/&", "/& end of channel")
    return traces
