"""K-NET and KiK-net ASCII: integer counts with an offset, one component a file."""

from yure.base import limits
from yure.base.number_parsing import NUMBER
from yure.base.values import Floats
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace, check_length, too_long

NAME = "K-NET / KiK-net"
MARK = r"^\s*Scale Factor\s+\S+\s*\(gal\)\s*/|^\s*Origin Time\s+\d.*\s+Lat\."
# KiK-net numbers its channels: 1 to 3 are in the borehole, 4 to 6 at the surface.
_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def read(cursor: Cursor) -> list[Trace]:
    station, started = cursor.entry(r"Station Code\s+(\S+)"), cursor.entry(r"Record Time\s+(.*\S)")
    rate = cursor.positive(cursor.expect(rf"Sampling Freq\S*\s+({NUMBER})", "Sampling Freq")[1])
    duration = cursor.positive(cursor.expect(rf"Duration Time\S*\s+({NUMBER})", "Duration Time")[1])
    direction = cursor.expect(r"Dir\.?\s+(\S+)", "Dir.")[1]
    scale = cursor.expect(rf"Scale Factor\s+({NUMBER})\s*\((.+)\)\s*/\s*({NUMBER})", "Scale Factor")
    per_count = cursor.positive(scale[1]) * cursor.unit(scale[2]) / cursor.positive(scale[3])
    while cursor.find(r"^\s*[A-Za-z]", within=3):
        pass
    if rate * duration > limits.SAMPLES:
        raise too_long()
    counts = cursor.numbers(None)
    # The duration is given in whole seconds or better, and old records may run a little past it.
    if len(counts) < round(rate * duration):
        raise cursor.truncated(len(counts), round(rate * duration))
    check_length(len(counts))

    return [channel(direction, 1 / rate, (counts - counts.mean()) * per_count, station, started)]


def channel(direction: str, dt: float, acceleration: Floats, station: str, started: str) -> Trace:
    name = _CHANNELS.get(direction, direction.replace("-", ""))
    sensor = {"1": " borehole", "2": " surface"}.get(name[-1:], "")
    title = f"{station}{sensor} {started}".strip()
    return Trace(name, dt, acceleration, title, recording=title)
