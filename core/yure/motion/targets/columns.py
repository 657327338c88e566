"""Which two of a table's columns hold a target spectrum."""

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.motion.formats.headings import Heading, headings
from yure.motion.formats.side_by_side import ColumnEntries, axes_of, entries_of
from yure.motion.formats.table import Table
from yure.motion.targets.words import (
    AXES,
    is_known,
    kind_of,
    names_vertical,
    ratio_in,
)


def headings_of(table: Table) -> tuple[ColumnEntries, list[Heading]]:
    """What the header gives column by column, and the columns' headings with their units."""
    found = headings(table.header, table.dialect, table.width, is_known)
    axes = [index for index in table.numeric if kind_of(found[index]) in AXES] or table.numeric[:1]
    values = [index for index in table.numeric if index not in axes]
    entries = ColumnEntries(table, values)
    found = headings(entries.header, table.dialect, table.width, is_known)
    # The title of each spectrum may stand over its column of periods.
    if len(axes) > 1 and all(np.isnan(ratio_in(found[index].text)) for index in values):
        titles = entries_of(table, values, lambda _, cell: None if np.isnan(ratio_in(cell)) else cell)
        for index, title in titles.by_column.items() if titles and min(axes) < min(values, default=0) else ():
            found[index] = Heading(f"{title} {found[index].text}")
    return entries, entries.with_units(table.with_cell_units(found))


def chosen_columns(
    table: Table, column_headings: list[Heading], damping: float, notices: list[Message]
) -> tuple[int, int]:
    """The index of the period or frequency column, and the index of the spectral values for `damping`."""
    kinds = {index: kind_of(column_headings[index]) for index in table.numeric}
    axes = sorted((index for index, kind in kinds.items() if kind in AXES), key=lambda index: kinds[index] != "period")
    ordinates = [index for index, kind in kinds.items() if kind not in (None, *AXES)]
    ordinates = [index for index in ordinates if kinds[index] == "acceleration"] or ordinates
    if len(kinds) == 2 and len(axes) < 2 > len([kind for kind in kinds.values() if kind not in (None, *AXES)]):
        first, second = kinds
        return (second, first) if second in axes or first in ordinates else (first, second)
    ordinates = [index for index in ordinates if not names_vertical(column_headings[index])] or ordinates
    dampings = {
        index: ratio for index in ordinates or kinds if not np.isnan(ratio := ratio_in(column_headings[index].text))
    }
    ordinates = [index for index, ratio in dampings.items() if np.isclose(ratio, damping)] or ordinates
    if len(dampings) > 1 and len(ordinates) != 1 and not np.isclose([*dampings.values()], damping).any():
        listed = ", ".join(f"{100 * ratio:g}" for ratio in dampings.values())
        raise InputError(
            "target.dampings",
            "has columns for {listed} % damping, and none for {used:g} %",
            listed=listed,
            used=100 * damping,
        )
    if len(kinds) < 2:
        raise InputError("target.columns", "needs two columns of plain numbers, period and acceleration, and has one")
    if axes and len(ordinates) > 1:
        raise InputError(
            "target.columns",
            "has several spectra: {headings}. Remove all but the one that is the target",
            headings=", ".join(f"{column_headings[index].text} [{index + 1}]" for index in ordinates),
        ).at(line=table.line_of(0))
    if not axes or not ordinates:
        raise InputError(
            "target.columns", "its headings do not single out two columns, period and acceleration; remove the others"
        ).at(line=table.line_of(0))
    axis = _own_axis(table, kinds, ordinates[0])
    others = (index for index in kinds if index not in (axis, ordinates[0]))
    unused = ", ".join(f"{column_headings[index].text} [{index + 1}]".strip() for index in others)
    used = column_headings[ordinates[0]].text or str(ordinates[0] + 1)
    notices.append(
        message(
            "target.unused", "The column “{used}” was read. These were not used: {numbers}.", used=used, numbers=unused
        )
    )
    return axis, ordinates[0]


def _own_axis(table: Table, kinds: dict[int, str | None], ordinate: int) -> int:
    """The column of periods or frequencies that belongs to the column `ordinate`."""
    axes = [index for index, kind in kinds.items() if kind in AXES]
    values = [index for index, kind in kinds.items() if kind not in (None, *AXES) or index == ordinate]
    own, *others = axes_of(ordinate, axes, values)
    periods = [index for index in axes if kinds[index] == "period"]

    def agrees(other: int) -> bool:
        first, second = table.first_values(own), table.first_values(other)
        if len(first) != len(second):
            return False
        return np.allclose(first, second) if kinds[own] == kinds[other] else np.allclose(first * second, 1, rtol=0.05)

    if others and not agrees(others[0]):
        raise InputError(
            "target.which-axis",
            "column {column} could go with the periods in column {left} or in column {right}; remove the other",
            column=ordinate + 1,
            left=own + 1,
            right=others[0] + 1,
        ).at(line=table.line_of(0))
    # Frequencies beside their periods are often printed with fewer digits.
    return own if own in periods else next(filter(agrees, periods), own)
