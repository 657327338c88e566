"""Fitting a table to the width of a page: its type size, its columns' widths, and where it is split."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from yure.show.language import tr
from yure.show.table import Table

PADDING, GAP = 3.5, 12.0
"""The space at each side of a cell's text, and between blocks of rows that stand side by side, in points."""
_NARROWEST_TEXT = 85.0
# A table with more rows than this is a list to look things up in. It is set smaller, and in blocks side by side.
_LONG = 16
# Type sizes, as shares of the usual one.
_LONG_SCALE, _SMALLEST_SCALE = 0.87, 0.76
_MOST_BLOCKS, _MOST_KEYS = 4, 4


class Part(NamedTuple):
    """Columns that are printed together."""

    columns: list[int]
    widths: list[float]
    blocks: int = 1
    """How many blocks of rows stand side by side."""


class Layout(NamedTuple):
    scale: float
    """The size of the type and the padding, as a share of the usual."""
    parts: list[Part]
    """One, unless the table is too wide even in the smallest type."""
    left_out: Sequence[int] = ()
    """The columns that hold only zeros or blanks, if leaving them out keeps the table in one part."""


def _key_count(table: Table, widths: Sequence[float], room: float) -> int:
    """How many leading columns name a row: the fewest that tell the rows apart, within half of the `room`."""
    count, rows = 1, range(len(table))
    while count < min(_MOST_KEYS, len(widths) - 1) and sum(widths[: count + 1]) <= room / 2:
        if len({tuple(column.text(row) for column in table.columns[:count]) for row in rows}) == len(table):
            break
        count += 1
    return count


def _in_one_part(table: Table, columns: list[int], widths: list[float], room: float) -> Layout | None:
    """The layout of these columns side by side, or None if they cannot be made to fit."""
    total, is_long = sum(widths), len(table) > _LONG
    if is_long and total * _SMALLEST_SCALE <= room:
        blocks = min(int((room + GAP) / (total * _SMALLEST_SCALE + GAP)), _MOST_BLOCKS)
        # A table with one row for each storey is read as a profile over the height, so it stays in one block.
        first = table.columns[0]
        if first.label in (tr("Storey"), tr("Floor")) and len(set(first.values)) == len(table):
            blocks = 1
        scale = min((room - GAP * (blocks - 1)) / (blocks * total), _LONG_SCALE)
        return Layout(scale, [Part(columns, [scale * each for each in widths], blocks)])
    # Words can be wrapped to keep a table in one piece; numbers cannot.
    spares = [
        max(width - _NARROWEST_TEXT, 0.0) * table.columns[each].is_text
        for each, width in zip(columns, widths, strict=True)
    ]
    scale = min(room / (total - sum(spares)), 1.0)
    if scale < _SMALLEST_SCALE:
        return None
    share = max(total - room / scale, 0.0) / (sum(spares) or 1.0)
    fitted = [scale * (width - share * spare) for width, spare in zip(widths, spares, strict=True)]
    return Layout(scale, [Part(columns, fitted)])


def lay_out(table: Table, widths: Sequence[float], room: float) -> Layout:
    """Fit a table into the width `room`. `widths` are those that its columns need in the usual type.

    A table that is too wide is set in smaller type, and then loses its empty columns. If that is not enough it is
    split, and each part repeats the columns that name the rows.
    """
    every, keys = list(range(len(widths))), _key_count(table, widths, room)
    if layout := _in_one_part(table, every, list(widths), room):
        return layout
    empty = [each for each in every[keys:] if not any(map(table.columns[each].cell, range(len(table))))]
    kept = [each for each in every if each not in empty]
    if layout := _in_one_part(table, kept, [widths[each] for each in kept], room):
        return layout._replace(left_out=empty)
    scale, groups = _LONG_SCALE, [every[:keys]]
    for index in every[keys:]:
        if scale * sum(widths[each] for each in (*groups[-1], index)) > room and len(groups[-1]) > keys:
            groups.append(every[:keys])
        groups[-1].append(index)
    factors = [min(room / sum(widths[each] for each in group), scale) for group in groups]
    parts = zip(groups, factors, strict=True)
    return Layout(scale, [Part(group, [factor * widths[each] for each in group]) for group, factor in parts])


def page_blocks(first: int, count: int, blocks: int, fits: Callable[[range], bool]) -> list[range]:
    """The rows of each block on one page, from the row `first` of `count`. The last page's blocks are equally long."""
    ranges, longest = list[range](), -(-(count - first) // blocks)
    while first < count and len(ranges) < blocks:
        end = first + 1
        while end < min(first + longest, count) and fits(range(first, end + 1)):
            end += 1
        ranges.append(range(first, end))
        first = end
    return ranges
