"""A text of numbers in no agency's format: one table, or a block for each component."""

import re

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.formats.body import Span
from yure.motion.formats.fields import UNIT_SIZES, value_of
from yure.motion.formats.header import stated
from yure.motion.formats.headings import WORDS, is_direction
from yure.motion.formats.layout import Layout
from yure.motion.formats.lines import Lines
from yure.motion.formats.plain_record import stated_measures, waves
from yure.motion.formats.plain_record.columns import Columns, quantity_named
from yure.motion.formats.table import Table
from yure.motion.trace import Trace, not_acceleration

NAME = "columns"
STATED = "record.stated"
"""The code of the notices that say what was taken from the header."""
_MOST_BLOCKS = 24
_FEWEST_ROWS = 5


def _block_starts(table: Table) -> list[int]:
    """The rows at which a new component begins. Empty if the table is one block."""
    breaks = table.breaks
    worded = [row for row in breaks if table.text_before(row)]
    for starts in (worded, breaks):
        sizes = np.diff([0, *starts, len(table)])
        # A few numbers between two lines of text belong to the next block's header.
        starts = [row for row, size in zip(starts, sizes[1:], strict=True) if size >= _FEWEST_ROWS]
        if not 0 < len(starts) < _MOST_BLOCKS or starts[0] < _FEWEST_ROWS:
            continue
        first = table.numeric[0]
        if table.width > 1 and waves.rises(table.first_values(first, starts[0])):
            restarts = [
                row for row in starts if _first_number(table, row + _FEWEST_ROWS - 1) < _first_number(table, row - 1)
            ]
            if restarts:
                return restarts
        elif all(_names_a_block(table, row) for row in starts) or (
            np.ptp(sizes) <= 2 * (breaks[0] in worded) and len(starts) < 6
        ):
            return starts
    return []


def _first_number(table: Table, row: int) -> float:
    """The value in the first numeric column of a row, which is usually its time."""
    return value_of("".join(table.row(row)[table.numeric[0] :][:1]))


def _names_a_block(table: Table, row: int) -> bool:
    """Whether the text above a row names a component, a channel or a quantity."""
    text = [table.lines[index] for index in table.text_before(row)[:200]]
    numbered = r"(?<![a-z])(?:(?:ch(?:an(?:nel)?)?|comp(?:onent)?)\W{0,3}\d|[xyz]\W{0,3}(?:comp|dir|方向))|成分"
    return (
        stated(text).component is not None
        or re.search("|".join([numbered, *WORDS.values()]), "\n".join(text), re.IGNORECASE) is not None
    )


def _tables(lines: Lines, asked: Layout) -> list[Table]:
    whole = Table(lines, asked.skip_lines, field_width=asked.field_width)
    starts = _block_starts(whole)
    if not starts:
        return [whole]
    breaks, spans, header = [0, *whole.breaks], [], 0
    for start, following in zip([0, *starts], [*starts, len(whole)], strict=True):
        stray = [row for row in breaks if max(start, following - _FEWEST_ROWS) < row < following < len(whole)]
        end = whole.line_of(min([following, *stray]) - 1) if following < len(whole) else len(lines)
        spans.append(Span(header, int(whole.indices[start]) if start else whole.span.rows, end))
        header = end
    return [
        Table(lines, None if index else asked.skip_lines, field_width=asked.field_width, span=span)
        for index, span in enumerate(spans)
    ]


class Blocks:
    """A plain text record, read as one or more blocks. `asked` is what the user has said about its layout."""

    def __init__(self, lines: Lines, asked: Layout) -> None:
        self.asked = asked
        self.notices: list[Message] = []
        first, *others = _tables(lines, asked)
        parts = [Columns(first, asked)]
        parts += [Columns(table, asked.replace(skip_lines=None), parts[0].stated) for table in others]
        self.parts = [part for part in parts if part.quantity == "acceleration"]
        if not self.parts:
            raise not_acceleration(quantity_named(parts[0].quantity))
        if others:
            lines_at = ", ".join(str(part.table.line_of(0)) for part in parts)
            self.notices.append(
                message(
                    STATED, "The blocks that begin on lines {lines} were read as separate components.", lines=lines_at
                )
            )
        self.notices += [
            message(
                "record.other-block",
                "The block from line {line} is not acceleration and was left out.",
                line=part.table.line_of(0),
            )
            for part in parts
            if part not in self.parts
        ]

    def series(self) -> list[Floats]:
        """The values of each component, in the file's own unit."""
        return [values for part in self.parts for values in part.series()]

    @property
    def unit(self) -> str | None:
        """The unit of the first component. None if it is not known."""
        return self._units(self.parts[0], self.parts[0].series())[0]

    @property
    def says_acceleration(self) -> bool:
        part = self.parts[0]
        return part.stated.unit is not None or any(each.quantity == "acceleration" for each in part.headings)

    @property
    def layout(self) -> Layout:
        """The layout as it was read, with every choice filled in except the unit."""
        part = self.parts[0]
        return Layout(
            dt=self._step(part),
            skip_lines=part.table.header_lines,
            arrangement=part.arrangement,
            time_column=0 if part.time is None else part.time + 1,
            columns=tuple(index + 1 for index in part.values) or None,
            field_width=self.asked.field_width,
        )

    def _units(self, part: Columns, series: list[Floats]) -> list[str | None]:
        """The unit of each series: from its column's heading, or else from the user, or else from the header."""
        peak = max(float(np.abs(values).max(initial=0)) for values in series)
        general, units, asked = part.stated.unit or part.stated.unit_of_peak(peak), [], self.asked.unit
        for heading in (part.headings[index] for index in part.values[: len(series)]):
            in_heading = None if heading.is_comment else heading.unit
            in_header = heading.unit or general
            units.append(in_heading or asked or in_header)
            if in_heading and asked and in_heading != asked:
                self.notices.append(
                    message("record.own-unit", "The file's own unit, {unit}, was used.", unit=in_heading)
                )
            elif in_header and not in_heading and not asked:
                self.notices.append(
                    message(STATED, "The unit, {unit}, is the one that the header states.", unit=in_header)
                )
            elif in_header and not in_heading and in_header != asked:
                self.notices.append(
                    message(
                        "record.other-unit",
                        "The header states {stated}, but {unit} was used, as you gave it.",
                        stated=in_header,
                        unit=asked,
                    )
                )
        return units

    def _step(self, part: Columns) -> float | None:
        """The time step in s: from the time column, or else from the user, or else from the header."""
        in_column, asked, in_header = part.time_step(), self.asked.dt, part.stated.dt
        dt = in_column or asked or in_header
        if in_column and asked and abs(asked / in_column - 1) > 1e-4:
            self.notices.append(
                message("record.own-step", "The file's own time step, {dt:g} s, was used.", dt=in_column)
            )
        elif dt and in_header and abs(in_header / dt - 1) > 1e-3:
            self.notices.append(
                message(
                    "record.other-step",
                    "The header states a step of {stated:g} s, but {dt:g} s was used.",
                    stated=in_header,
                    dt=dt,
                )
            )
        elif in_header and not in_column and not asked:
            self.notices.append(message(STATED, "The time step, {dt:g} s, is the one that the header states.", dt=dt))
        return dt

    def traces(self) -> list[Trace]:
        traces: list[Trace] = []
        for part in self.parts:
            series = part.series()
            dt, units = self._step(part), self._units(part, series)
            if refusal := (None in units and part.unit_refusal()) or (dt is None and part.step_refusal()):
                raise refusal
            if None in units and dt is None:
                raise InputError(
                    "record.needs-both", "states neither the unit nor the time step; give both (--unit, --dt)"
                )
            if None in units:
                raise InputError("record.needs-unit", "does not state the unit; give g, gal, m/s2 or mm/s2 (--unit)")
            if dt is None:
                raise InputError("record.needs-dt", "has no time column; give the time step in seconds (--dt)")
            for index, unit, values in zip(part.values, units, series, strict=False):
                traces.append(
                    Trace(
                        self._name(part, index, len(series)) or str(len(traces) + 1), dt, UNIT_SIZES[str(unit)] * values
                    )
                )
            self.notices += [*part.notices, *part.table.leftovers]
        if traces:
            self.notices += stated_measures.notices(self.parts[0].own_header, traces)
        self.notices = list(dict.fromkeys(self.notices))
        return traces

    def _title(self, part: Columns) -> str:
        """The wave's name in the header, for use as the trace's name.

        It is empty if there are several blocks, or if a number or letter in it could be mistaken for a direction.
        """
        return "" if len(self.parts) > 1 or is_direction(part.stated.title) else part.stated.title

    def _name(self, part: Columns, index: int, count: int) -> str:
        in_heading = "" if part.arrangement == "rows" else part.headings[index].name
        if count > 1 or is_direction(in_heading):
            return in_heading
        # The first block's header is the file's too, and may list every direction.
        nearest = stated(part.table.header[-1:]).component if len(self.parts) > 1 else None
        return nearest or part.stated.component or in_heading or self._title(part)
