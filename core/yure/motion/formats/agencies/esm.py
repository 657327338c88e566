"""The Engineering Strong-Motion database's ASC files, which ITACA shares."""

from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace

NAME = "ESM"
MARK = r"^\s*SAMPLING_INTERVAL_S\s*:"


def read(cursor: Cursor) -> list[Trace]:
    def entry(key: str) -> str:
        found = cursor.find(rf"^\s*{key}\s*:(.*)", start=0)
        return found[1].strip() if found else ""

    quantity = entry("DATA_TYPE")
    if quantity and quantity.upper() != "ACCELERATION":
        raise cursor.not_acceleration(quantity)
    title = " ".join(filter(None, map(entry, ("EVENT_NAME", "EVENT_DATE_YYYYMMDD", "STATION_CODE"))))
    stream = entry("STREAM")
    sensor = " ".join(
        map(entry, ("EVENT_ID", "EVENT_TIME_HHMMSS", "NETWORK", "LOCATION", "SENSOR_DEPTH_M", "PROCESSING"))
    )
    unit = cursor.unit(cursor.expect(r"^\s*UNITS\s*:\s*(\S+)", "UNITS", start=0)[1])
    dt = cursor.positive(cursor.expect(rf"^\s*SAMPLING_INTERVAL_S\s*:\s*({NUMBER})", "SAMPLING_INTERVAL_S", start=0)[1])
    count = int(cursor.expect(r"^\s*NDATA\s*:\s*(\d+)", "NDATA", start=0)[1])
    while cursor.find(r"^\s*[A-Z][^:]*:", within=5):
        pass
    values = cursor.numbers(count, last=True)
    return [Trace(stream, dt, unit * values, title, recording=f"{title} {sensor} {stream[:2]}")]
