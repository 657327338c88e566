"""Reading a target spectrum from a table.

The table may give period or frequency, against acceleration, pseudo-velocity or displacement.
"""

import re
from pathlib import Path

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.formats import multiples, unread
from yure.motion.formats.fields import UNIT_SIZES, is_value, units_mentioned
from yure.motion.formats.headings import Heading, headings, quantity_of_unit
from yure.motion.formats.lines import Lines
from yure.motion.formats.marks import multiplier_notices
from yure.motion.formats.plain_record.columns import quantity_named
from yure.motion.formats.table import Table
from yure.motion.source import Source
from yure.motion.targets.columns import chosen_columns, headings_of
from yure.motion.targets.notices import damping_notices, kind_notices, number_notices
from yure.motion.targets.table import TableTarget
from yure.motion.targets.words import (
    AXES,
    KINDS,
    is_known,
    kind_of,
    ratio_in,
    without_ratio,
)

ASSUMED_UNIT = "target.assumed-unit"
# The largest plausible spectral acceleration in m/s², about 20 g. A table that exceeds it is surely in gal.
_LARGEST = 200.0
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "kine": 0.01, "カイン": 0.01, "in": 0.0254, "ft": 0.3048}
_PEAK_ROW = re.compile(r'[\s"]*(PGA|ZPA|最大加速度)(?=[\s",;|])', re.IGNORECASE)


def suits_target(damping: float, sheet: str, text: str) -> tuple[bool, bool]:
    """Rank a workbook's sheet as a target: first by a name that gives this damping, then by a heading of periods."""
    has_axis = re.search(f"(?im){KINDS['period']}|{KINDS['frequency']}", text[:2000].replace("\t", "\n"))
    return bool(np.isclose(ratio_in(sheet), damping)), has_axis is not None


def _with_peak_at_zero(source: Source, notices: list[Message]) -> Lines:
    """The source's lines, with a first row labelled PGA turned into a row for a period of 0.

    Hazard studies list the peak ground acceleration in that way.
    """
    table = Table(source.lines)
    index = table.header_lines - 1
    line = source.lines[index] if index >= 0 else ""
    cells, found = table.dialect.cells(line), _PEAK_ROW.match(line)
    is_row = len(cells) == table.width and all(map(is_value, cells[1:]))
    first = headings(table.header[:-1], table.dialect, table.width, is_known)[0]
    if not (found and is_row) or kind_of(first) == "frequency" or table.first_values(0).min() <= 0:
        return source.lines
    notices.append(message("target.peak-row", "The row “{word}” was taken as that at a period of 0.", word=found[1]))
    return source.lines.with_line(index, line.replace(found[1], "0", 1))


def _points(table: Table, axis: int, ordinate: int) -> tuple[Floats, Floats]:
    """The values of two columns. Beside another spectrum they may end before the table does, but only together."""
    if len(table.numeric) > 3:
        abscissae, values = (table.column(index, may_end_early=True) for index in (axis, ordinate))
        if len(abscissae) == len(values):
            return abscissae, values
    return table.column(axis), table.column(ordinate)


def read_table(source: Source, damping: float = 0.05, unit: str | None = None) -> TableTarget:
    """Read a target from a table. `unit` is the unit of acceleration to use if the file names none."""
    with source.reading():
        notices = list(source.notices)
        table = Table(_with_peak_at_zero(source, notices))
        entries, column_headings = headings_of(table)
        notices += table.rows_above(lambda cells: is_known(cells[0]) or bool([*damping_notices(" ".join(cells), -1)]))
        axis, ordinate = chosen_columns(table, column_headings, damping, notices)
        header = multiples.without_applied(entries.header, [column_headings[ordinate]])
        column_headings[ordinate], factor, scaled = multiples.applied(column_headings[ordinate])
        notices += scaled
        if not (column_headings[ordinate].unit or unit) and (
            refusal := entries.unclear_unit() or multiples.refusal(column_headings[ordinate])
        ):
            raise refusal
        around = "\n".join([source.sheet, *header, *table.footer])
        # Empty lines among the rows are harmless here. A line of text might be a damaged row, so it is refused.
        table.has_time_column = not table.remarks
        abscissae, values = _points(table, axis, ordinate)
        values = factor * values
        is_frequency = (kind_of(column_headings[axis]) or _sole_kind(around, AXES)) == "frequency"
        abscissae = abscissae / _per_unit(column_headings[axis])
        quantity = (
            kind_of(column_headings[ordinate])
            or _sole_kind(around, ("acceleration", "velocity", "displacement"))
            or "acceleration"
        )
        if (
            not kind_of(column_headings[axis])
            and _is_monotonic(values)
            and not _is_monotonic(abscissae)
            and values[0] < values[-1]
        ):
            raise InputError("target.swapped", "the columns seem to be in the wrong order: the period comes first").at(
                line=table.line_of(0)
            )
        if not (kind_of(column_headings[axis]) or _sole_kind(around, AXES)) and (
            column_headings[axis].text or abscissae[0] > abscissae[-1]
        ):
            notices.append(
                message(
                    "target.assumed-period",
                    "The first column was taken as period in s. If it is frequency, head it “Hz”.",
                )
            )
        # A frequency of 0 has no period, and at a period of 0 a velocity or displacement gives no acceleration.
        rows = np.flatnonzero((abscissae != 0) | (not is_frequency and quantity == "acceleration"))
        if len(rows) < len(values):
            notices.append(
                message(
                    "target.zero-row",
                    "The row at zero, on line {line}, was left out.",
                    line=table.line_of(int(np.argmin(np.abs(abscissae)))),
                )
            )
        with np.errstate(over="ignore"):
            periods, values = 1 / abscissae[rows] if is_frequency else abscissae[rows], values[rows]
            if quantity == "acceleration":
                values = values * UNIT_SIZES[_acceleration_unit(column_headings[ordinate], around, unit, notices)]
            else:
                values = (
                    values
                    * _length_unit(column_headings[ordinate], around, quantity)
                    * (2 * np.pi / periods) ** (1 if quantity == "velocity" else 2)
                )
                notices.append(
                    message(
                        "target.converted",
                        "The table gives {quantity}; it was taken as a pseudo-value and converted to acceleration.",
                        quantity=quantity_named(quantity),
                    )
                )
        _check(table, rows, periods, values)
        notices += kind_notices(source, table, column_headings[ordinate], quantity, damping)
        notices += multiplier_notices(header)
        used = [column_headings[axis], column_headings[ordinate]]
        notices += unread.notices(header, used, without_ratio, column_headings)
        if not any(each.code in ("table.multiplier", "table.unread-heading") for each in notices):
            notices += number_notices(column_headings[ordinate])
        order, name = np.argsort(periods), Path(source.path).name
        return TableTarget(
            name=name,
            periods=periods[order].tolist(),
            accelerations=values[order].tolist(),
            damping=damping,
            notices=[
                message(each.code, "{name}: {notice}", name=name, notice=each) for each in (*notices, *table.leftovers)
            ],
        )


def _per_unit(axis: Heading) -> float:
    """The divisor that converts the column of periods to s, or the column of frequencies to Hz."""
    if re.search(r"omega|ω|rad/s|[円角](?:振動|周波)数|circular|angular", axis.text, re.IGNORECASE):
        return 2 * np.pi
    return 1000.0 if {"ms", "msec"} & set(axis.unit_words) else 1.0


def _is_monotonic(values: Floats) -> bool:
    return len({*np.sign(np.diff(values))}) == 1


def _sole_kind(text: str, kinds: tuple[str, ...]) -> str | None:
    """The one of `kinds` that `text` names, or None. This serves where the columns have no headings of their own."""
    words = re.findall(r"[(\[]([^)\]]{1,12})[)\]]", text)
    named = {kind for kind in kinds if re.search(KINDS[kind], text, re.IGNORECASE)}
    named |= {*map(quantity_of_unit, words), *(["acceleration"] if units_mentioned(text) else [])} & set(kinds)  # type: ignore[arg-type]
    return named.pop() if len(named) == 1 else None


def _acceleration_unit(heading: Heading, around: str, given: str | None, notices: list[Message]) -> str:
    """The unit in the column's heading, or else that `given`, or else the only one in the text `around` the table."""
    # A peak's unit, or that of any other number in a title, need not be the table's.
    around = re.sub(r"(?im)^.*(?:pga|peak|最大).*$|\d ?[a-zガ][\w/^*']*", "", around)
    # A lone g in running text is as often part of a formula or a name.
    mentioned = units_mentioned(
        re.sub(
            r"(?i)(?<![(\[])(?<![:=,] )(?<![:=,])(?<!in )(?<!of )(?<!units )(?<!unit )(?<![\w/%])g(?![\w/])", "", around
        )
    )
    if heading.unit:
        if given not in (None, heading.unit):
            notices.append(message("record.own-unit", "The file's own unit, {unit}, was used.", unit=heading.unit))
        return heading.unit
    if given:
        if mentioned and given not in mentioned:
            notices.append(
                message(
                    "record.other-unit",
                    "The header states {stated}, but {unit} was used, as you gave it.",
                    stated=", ".join(mentioned),
                    unit=given,
                )
            )
        return given
    # A seismic coefficient is an acceleration over g.
    mentioned = ["g"] if re.search("(?:水平|設計)震度", heading.text) else mentioned
    if len(mentioned) == 1:
        notices.append(
            message("target.header-unit", "The unit, {unit}, is the one that the header names.", unit=mentioned[0])
        )
        return mentioned[0]
    if mentioned:
        raise InputError(
            "target.units",
            "names several units ({units}); name the table's own in its heading, as in “Sa (g)”",
            units=", ".join(mentioned),
        )
    notices.append(
        message(ASSUMED_UNIT, "No unit is named, so m/s² was assumed. Name it in the heading, as in “Sa (g)”.")
    )
    return "m/s2"


def _length_unit(heading: Heading, around: str, quantity: str) -> float:
    """The unit of length in a column of velocities or displacements, in m."""
    words = heading.unit_words or re.findall(r"[^\s()\[\],;:=]+", around)
    sizes = {_LENGTHS[word.lower().partition("/")[0]] for word in words if quantity_of_unit(word) == quantity}
    if len(sizes) != 1:
        raise InputError(
            "target.quantity",
            "gives {quantity}, not acceleration, and its unit is not clear; name that in the heading",
            quantity=quantity_named(quantity),
        )
    return sizes.pop()


def _check(table: Table, rows: np.ndarray, periods: Floats, values: Floats) -> None:
    order = np.argsort(periods, kind="stable")
    repeated = np.zeros(len(periods), dtype=bool)
    repeated[order[1:]] = periods[order[1:]] == periods[order[:-1]]
    for wrong, error in (
        (repeated | (periods < 0), InputError("target.period", "the period is negative or given twice")),
        (values <= 0, InputError("target.value", "the acceleration must be greater than zero")),
        (
            values > _LARGEST,
            InputError("target.unit", "is too large for m/s²; name the unit in the heading, as in “Sa (gal)”"),
        ),
    ):
        if wrong.any():
            raise error.at(line=table.line_of(int(rows[wrong.argmax()])))
