"""The Japan Meteorological Agency's CSV: three columns in gal, with no time column."""

import re

from yure.base.messages import InputError
from yure.base.number_parsing import NUMBER
from yure.motion.formats.cursor import Cursor
from yure.motion.formats.fields import UNIT_SIZES, units_mentioned
from yure.motion.formats.table import Table
from yure.motion.trace import Trace

NAME = "JMA CSV"
MARK = r"^[\s\"]*SITE CODE\s*="


def read(cursor: Cursor) -> list[Trace]:
    site = cursor.entry(r"SITE CODE\s*=\s*([^,;\t\"]*)")
    rate = cursor.positive(cursor.expect(rf"SAMPLING RATE\s*=\s*({NUMBER})", "SAMPLING RATE")[1])
    unit = cursor.unit(cursor.expect(r"UNIT\s*=\s*([^\s,;(\"]+)", "UNIT")[1])
    started = cursor.entry(r"INITIAL TIME\s*=\s*([\d ./:-]*)")
    heading = cursor.expect(r"\b(NS|EW|UD)\b.*\b(NS|EW|UD)\b", "NS,EW,UD").string
    names = re.findall(r"NS|EW|UD", heading.upper())
    # A file that has been through a spreadsheet may have gained a column of time, or been converted.
    if other := next((each for each in units_mentioned(heading) if UNIT_SIZES[each] != unit), None):
        error = InputError(
            "record.two-units", "its headings say {unit}, and its UNIT line another unit. Correct one", unit=other
        )
        raise error.at(line=cursor.line)
    first = int(re.match(r"(?i)\W*(?:time|t\b|時間|時刻)", heading) is not None)
    table = Table(cursor.lines, cursor.line, width=first + len(names))
    title = f"{site} {started}".strip()
    traces = [Trace(name, 1 / rate, unit * table.column(index), title) for index, name in enumerate(names, first)]
    cursor.notices += table.leftovers
    return traces
