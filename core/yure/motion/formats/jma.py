"""The Japan Meteorological Agency's CSV: three columns in gal, with no time column."""

import re

from yure.motion.formats.cursor import Cursor
from yure.motion.formats.table import Table
from yure.motion.trace import Trace
from yure.typed import NUMBER

NAME = "JMA CSV"
MARK = r"^[\s\"]*SITE CODE\s*="


def read(cursor: Cursor) -> list[Trace]:
    site = cursor.entry(r"SITE CODE\s*=\s*([^,;\t\"]*)")
    rate = cursor.positive(cursor.expect(rf"SAMPLING RATE\s*=\s*({NUMBER})", "SAMPLING RATE")[1])
    unit = cursor.unit(cursor.expect(r"UNIT\s*=\s*([^\s,;(\"]+)", "UNIT")[1])
    started = cursor.entry(r"INITIAL TIME\s*=\s*([\d ./:-]*)")
    heading = cursor.expect(r"\b(NS|EW|UD)\b.*\b(NS|EW|UD)\b", "NS,EW,UD").string
    names = re.findall(r"NS|EW|UD", heading.upper())
    table = Table(cursor.lines, cursor.line, width=len(names))
    title = f"{site} {started}".strip()
    traces = [Trace(name, 1 / rate, unit * table.column(index), title) for index, name in enumerate(names)]
    cursor.notices += table.leftovers
    return traces
