"""The Japan Meteorological Agency's CSV: three columns in gal, with no time column."""

import re

import numpy as np

from yure.base.messages import InputError
from yure.base.number_parsing import NUMBER
from yure.motion.formats.agencies.cursor import Cursor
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
    if first and abs((step := float(np.diff(table.column(0)).mean())) * rate - 1) > 0.01:
        raise InputError(
            "record.two-steps",
            "its column of time has a step of {step:.4g} s, and its SAMPLING RATE line {stated:.4g} s. Correct one",
            step=step,
            stated=1 / rate,
        )
    title = f"{site} {started}".strip()
    traces = [Trace(name, 1 / rate, unit * table.column(index), title) for index, name in enumerate(names, first)]
    cursor.notices += table.leftovers
    return traces
