"""A record's columns of times (clocks) and of row numbers (counters), and which clock belongs to which wave."""

import re
from collections.abc import Sequence

import numpy as np

from yure.base.messages import InputError
from yure.motion.formats.headings import Heading
from yure.motion.formats.layout import Layout
from yure.motion.formats.plain_record import waves
from yure.motion.formats.plain_record.arrangement import LONGEST_LINE
from yure.motion.formats.side_by_side import axes_of
from yure.motion.formats.table import Table

_TICK = re.compile(r"(?i)[(\[][×x]? ?(?:1/(?P<parts>[1-9]\d+)|(?P<size>0\.0*1)) ?(?:秒|s|sec)[)\]]")


def rising_columns(table: Table) -> list[int]:
    if min(table.width, len(table)) < 2:
        return []
    rising = [index for index in table.numeric if waves.rises(table.first_values(index))]
    # Among very many short columns some rise by chance.
    return [index for index in rising if table.width <= LONGEST_LINE or (index < 2 and len(table) > 4)]


def tick(table: Table, index: int, heading: Heading) -> re.Match[str] | None:
    """The part of a clock's heading that gives a fraction of a second as its unit, as in `時間(1/100秒)`.

    Over times with decimals such words give the step or the precision, and not the unit.
    """
    found = _TICK.search(heading.text)
    return found if found and not (table.first_values(index) % 1).any() else None


def time_unit(table: Table, index: int, heading: Heading) -> float:
    """The size in s of the unit in a clock's heading."""
    if found := tick(table, index, heading):
        return 1 / float(found["parts"]) if found["parts"] else float(found["size"])
    return 1e-3 if re.search(r"(?<![a-z])m(s|sec)\b|ミリ秒", heading.text, re.IGNORECASE) else 1.0


class Clocks:
    """The clocks among a table's `rising` columns."""

    def __init__(self, table: Table, headings: Sequence[Heading], rising: Sequence[int]) -> None:
        self._table, self._units = table, {index: time_unit(table, index, headings[index]) for index in table.numeric}
        self._values = [index for index in table.numeric if index not in (*rising, table.stamp_column)]
        self._all = [each for each in rising if np.median(np.diff(table.first_values(each))) * self._unit(each) < 1]
        # Time stamps are often printed with too few digits, so any other time column is preferred.
        self._all.sort(key=lambda index: index == table.stamp_column)

    def _unit(self, index: int) -> float:
        return self._units.get(index, 1.0)

    def _differ(self, one: int, other: int, *, but_last: bool = False) -> bool:
        table = self._table
        first = self._unit(one) * np.array([table.step(one), table.first_values(one)[0]])
        second = self._unit(other) * np.array([table.step(other, but_last=but_last), table.first_values(other)[0]])
        return not np.allclose(first, second)

    def choose(self, asked: Layout) -> tuple[int | None, tuple[int, ...] | None]:
        """The index of the time column, and the numbers of the chosen columns without any time column among them."""
        named = [number - 1 for number in asked.columns or () if number - 1 in self._all]
        chosen = tuple(number for number in asked.columns or () if number - 1 not in named) or asked.columns
        if asked.time_column is not None:
            return (asked.time_column - 1, chosen) if asked.time_column else (None, asked.columns)
        own = named if chosen != asked.columns else self._belonging_to(chosen or ())
        if others := [index for index in own[1:] if self._differ(own[0], index)]:
            raise InputError(
                "record.other-clocks",
                "the times in columns {first} and {second} differ. Choose one wave, with its own column of times "
                "(--columns)",
                first=own[0] + 1,
                second=others[0] + 1,
            ).at(line=self._table.line_of(0))
        return next(iter(own or self._all), None), chosen

    def _belonging_to(self, numbers: Sequence[int]) -> list[int]:
        plain = [index for index in self._all if index != self._table.stamp_column]
        return sorted({axis for each in numbers for axis in axes_of(each - 1, plain, self._values or [each - 1])})

    def check_counter(self, index: int, time: int | None, *, but_last: bool) -> None:
        """Check that a rising column has even steps, which reveals missing rows.

        A second time column must equal the first. Otherwise the rows may hold several pairs of time and value.
        """
        step = self._table.step(index, but_last=but_last) * self._unit(index)
        if time is not None and step < 1 and self._differ(time, index, but_last=but_last):
            raise InputError(
                "record.two-clocks",
                "the times in columns {first} and {second} differ. Choose one wave, with its own column of times "
                "(--columns)",
                first=time + 1,
                second=index + 1,
            ).at(line=self._table.line_of(0))
