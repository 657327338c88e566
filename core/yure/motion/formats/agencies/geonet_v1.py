"""GeoNet's V1A: three uncorrected components in sequence."""

import math

from yure.base.messages import InputError
from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies import geonet
from yure.motion.formats.agencies.csmip_v1 import uncorrected
from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.trace import Trace

NAME = "GeoNet V1A"
MARK = r"^\s*Uncorrected accelerogram.*\s+Site\s"


def read(cursor: Cursor) -> list[Trace]:
    traces = []
    while start := cursor.find(r"^\s*Uncorrected accelerogram\s+(\S+)", within=cursor.end):
        trace, peak = geonet.component(cursor, start[1], rf"at intervals of\s*({NUMBER})\s*s")
        # The header also names the unit of the raw readings, so only its peak shows which unit the values have.
        if not math.isclose(trace.pga, peak, rel_tol=0.05, abs_tol=1e-3):
            error = InputError("record.uncorrected", "holds uncorrected readings of no clear unit; use the V2A file")
            raise error.at(line=cursor.line)
        traces.append(trace)
    cursor.notices.append(uncorrected())
    return traces
