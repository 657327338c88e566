"""The California Geological Survey's V1: uncorrected channels, one after another."""

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies.csmip import leave_channel, station_name
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace

NAME = "CSMIP V1"
MARK = r"^\s*(?:FILE\s+\d+ OF )?UNCORRECTED ACCELEROGRAM DATA"
_CHANNEL = r"^\s*(?:CHAN\w*\s*\d+\s*:|STA CH\w*\s*:\s*\d+\s)\s*(\S+)"


def read(cursor: Cursor) -> list[Trace]:
    traces = []
    while cursor.find(MARK, within=cursor.end):
        station = station_name(cursor)
        name = cursor.entry(_CHANNEL, within=14)
        size = cursor.find(
            rf"(\d+) ACCELEROGRAM POINTS AT\s*({NUMBER}) PTS/SEC IN UNITS OF\s+(\S+)(?:.*F(\d{{1,2}})\.)?", within=60
        )
        if size is None:
            error = InputError(
                "record.uncorrected",
                "holds uncorrected data, unevenly sampled, as pairs of time and value; use the V2 file",
            )
            raise error.at(line=cursor.line)
        name = name or cursor.expect(_CHANNEL, "Chan", within=1)[1]
        dt, unit = 1 / cursor.positive(size[2]), cursor.unit(size[3])
        values = cursor.numbers(int(size[1]), int(size[4] or 9), last=True)
        cursor.line -= 1
        traces.append(Trace(name.upper() if name.isalpha() else name, dt, unit * values, station, recording=station))
        leave_channel(cursor)
    cursor.notices.append(uncorrected())
    return traces


def uncorrected() -> Message:
    return message(
        "record.uncorrected",
        "These are uncorrected data: neither filtered nor freed of a baseline. Prefer the V2 file.",
    )
