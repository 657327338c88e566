"""The Building Research Institute's .ac: one line for the record, then a line and 8F10.3 in gal for each channel."""

import numpy as np

from yure.base.messages import message
from yure.base.number_parsing import NUMBER
from yure.base.units import ACCELERATION_UNITS
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.fields import value_of
from yure.motion.trace import Trace

NAME = "BRI .ac"
_RECORD = r"^\s*(\d{4}/\d\d/\d\d \d\d[:/]\d\d[:/]\d\d)\s+(\d{1,3})\s+(\d{1,4})\s+(\d{1,7})(?:\s+([^\s\d-].*))?"
_CHANNEL = rf"^\s*(\S.{{0,9}}?)\s+({NUMBER})\s+\d+\s+\S"
MARK = rf"\A{_RECORD}\n[^\s:]{{1,10}}( \S+){{4}}$"


def read(cursor: Cursor) -> list[Trace]:
    started, channels, rate, count, station = cursor.expect(_RECORD, "date, channels, frequency, samples").groups("")
    dt, traces = 1 / cursor.positive(rate), list[Trace]()
    for _ in range(int(channels)):
        label, peak = cursor.expect(_CHANNEL, "channel", within=3).groups()
        values = cursor.numbers(int(count), 10, last=len(traces) + 1 == int(channels))
        if not np.isclose(np.abs(values).max(), abs(value_of(peak)), rtol=0.01, atol=0.002):
            cursor.notices.append(
                message(
                    "record.other-peak",
                    "The peak of {name} is not the {peak} that its header states.",
                    name=label,
                    peak=peak,
                )
            )
        title = " ".join(f"{station.partition(':')[0]} {label.partition('-')[2]} {started}".split())
        traces.append(Trace(label, dt, ACCELERATION_UNITS["gal"] * values, title, recording=title))
    return traces
