"""Reading a block of cells whose headings name the columns of one of a member model's tables."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from yure.base.messages import InputError
from yure.base.number_parsing import is_number, normalise
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.quantities import HEADINGS, plain
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure.show.units import Unit

type Cells = Sequence[Sequence[str]]

_NAME = "名称?|番号|符号|記号|no|id|#|name|label|mark"
# Headings by a column's key, as `plain` gives them. They are accepted whatever the window's language.
_HEADINGS = {
    **{key: HEADINGS[key] for key in HEADINGS if not key.startswith("position")},
    "name": _NAME,
    "start": "[i1]端?(?:節点)?|始[点端](?:節点)?|(?:節点|node|joint)[i1]|[i1](?:node|end)|start(?:node)?|from",
    "end": "[j2]端?(?:節点)?|終[点端](?:節点)?|(?:節点|node|joint)[j2]|[j2](?:node|end)|end(?:node)?|to",
    "section": "断面(?:名称?|符号|番号)?|section(?:name)?",
    "size": "(?:断面|部材)?(?:寸法|サイズ)|形状|size|shape|profile",
    "support": "支点|支持(?:条件)?|境界条件|拘束|support|restraint",
    "hinges": "(?:材端)?ヒンジ|hinges?",
    "roll_deg": "(?:回転|コード|β)角度?|roll",
    "level": "レベル|z(?:座標)?|level|elevation",
    "storeys": "[階層]|store?ys?",
    "vertical_mass": "鉛直(?:質量|重量)|vertical(?:mass|weight)",
    "vertical_stiffness": "鉛直剛性|verticalstiffness",
    **{f"position{index}": f"{axis}(?:座標)?" for index, axis in enumerate("xyz")},
    **{f"rigid_ends{index}": pattern for index, pattern in enumerate(("rigidstart|始端剛域", "rigidend|終端剛域"))},
    "release_start": "始端解放",
    "release_end": "終端解放",
}
_OWN_NAMES = {
    "nodes": "節点|node|joint",
    "sections": "断面|section",
    "members": "部材|member",
    "floors": "[床階層]|floor",
}
# The units that only a member model's tables have, beside those of `units`.
_DIMENSIONS: tuple[units.Sizes, ...] = (
    {"cm⁴": 1e-8, "mm⁴": 1e-12, "m⁴": 1.0},
    {"°": 1.0, "deg": 1.0, "度": 1.0, "rad": 57.29577951308232},
    {"kN·m/rad": 1.0, "kN·cm/rad": 0.01, "N·mm/rad": 1e-6},
)


class Headed(NamedTuple):
    """A block without its headings. Each of `columns` reads its cells in the unit that its heading states."""

    columns: list[SheetColumn | None]
    body: Cells


def _key(column: SheetColumn) -> str:
    return "".join(map(str, column.place))


def _candidates(name: str, columns: Sequence[SheetColumn], parts: str) -> list[SheetColumn]:
    """The columns that a heading may name. Labels are tried first with their case, since a bearing has both d and D."""
    bare, own = plain(name), f"(?:{_OWN_NAMES.get(parts, '(?!)')})(?:{_NAME})?"
    return (
        [each for each in columns if normalise(each.label) == name]
        or [each for each in columns if bare in (plain(each.label), plain(_key(each)))]
        or [each for each in columns if re.fullmatch(_HEADINGS.get(_key(each), "(?!)"), bare)]
        or [each for each in columns if _key(each) == "name" and re.fullmatch(own, bare)]
    )


def _split(heading: str, columns: Sequence[SheetColumn], parts: str) -> tuple[list[SheetColumn], str]:
    """The columns that a heading may name, and the unit that it states."""
    whole = normalise(heading).strip()
    for each in columns:
        if whole == normalise(each.heading):
            return [each], each.unit.label
    name, unit = units.split(heading)
    return (found, "") if (found := _candidates(whole, columns, parts)) else (_candidates(name, columns, parts), unit)


def _in_stated_unit(heading: str, candidates: Sequence[SheetColumn], unit: str) -> SheetColumn:
    for column in candidates:
        label = column.unit.label
        if unit == label or (not label and unit in ("-", "–")):
            return column
        sizes = next((each for each in _DIMENSIONS if label in each), units.like(label))
        if stated := units.stated(unit, units.MASS if _key(column).endswith("mass") else sizes):
            return replace(column, unit=Unit(stated.label, 1 / stated.size))
    raise InputError(
        "paste.unit",
        "The heading “{heading}” has no unit that suits it. Write it as “{example}”, with the unit that its numbers "
        "are in.",
        heading=heading[:40],
        example=candidates[0].heading,
    )


def headed(block: Cells, columns: Sequence[SheetColumn], parts: str) -> Headed | None:
    """The block's columns by their headings, or None if it has none. `parts` is the list, such as "nodes".

    The units may stand in a second row. A heading that is not known, or that lacks its unit, is refused.
    """
    if len(block) < 2 or any(is_number(normalise(cell).strip()) for cell in block[0]):
        return None
    headings, body = [cell.strip() for cell in block[0]], block[1:]
    # Names such as X1, G or N in a first row of data must not pass for headings.
    if 2 * sum(bool(_split(each, columns, parts)[0]) for each in headings if each) <= sum(map(bool, headings)):
        return None
    stated = [cell.strip().strip("()[]") for cell in body[0]]
    known = {plain(unit) for each in _DIMENSIONS for unit in each}
    if any(stated) and all(not each or units.is_unit(each) or plain(each) in known for each in stated):
        pairs = zip(headings, [*stated, *[""] * len(headings)], strict=False)
        headings, body = [f"{name} ({unit})" if unit.strip("-") else name for name, unit in pairs], body[1:]
    found = list[SheetColumn | None]()
    for place, heading in enumerate([*headings, *[""] * (max(map(len, block)) - len(headings))]):
        candidates, unit = _split(heading, columns, parts) if heading else ([], "")
        if not candidates and (heading or any(row[place].strip() for row in body if place < len(row))):
            raise InputError(
                "paste.heading",
                "The heading “{heading}” of column {number} is none of this table's: {headings}",
                heading=heading[:40],
                number=place + 1,
                headings=", ".join(each.label for each in columns),
            )
        unit = "?" if units.has_unclear_ton(heading, headings) else unit
        column = _in_stated_unit(heading, candidates, unit) if candidates else None
        if column and any(each and (each.place, each.label) == (column.place, column.label) for each in found):
            raise InputError("paste.twice", "Two columns have the meaning of “{heading}”.", heading=heading[:40])
        found.append(column)
    return Headed(found, body)


def entered(row: Draft, columns: Sequence[SheetColumn | None], cells: Sequence[str]) -> Draft:
    """The row with these cells typed into it. Its kind and size go first, as they decide which other cells it has."""
    pairs = [(column, cell) for column, cell in zip(columns, cells, strict=False) if column]
    for column, cell in sorted(pairs, key=lambda pair: {"kind": 0, "size": 1}.get(str(pair[0].place[0]), 2)):
        row = column.entered(row, cell)
    return row


def merged(rows: Sequence[Draft], block: Headed, empty: Draft | None, *, replaces: bool = False) -> list[Draft]:
    """`rows` with the block entered. A line changes the row that has its two nodes, or else its name or its level.

    A line without such a row is added, starting from `empty`. If `empty` is None, it is refused. If the block
    `replaces` the table, only its own rows remain, in its order. They still keep the values that it has no column for.
    """
    given = {column.place[0] for column in block.columns if column}
    keys = next((each for each in (("start", "end"), ("level",), ("name",)) if given.issuperset(each)), ())
    naming = [column if column and column.place[0] in keys else None for column in block.columns]
    result, waiting = list(rows), dict[tuple[object, ...], list[int]]()
    reached = list[int]()
    for index, row in enumerate(rows if keys else ()):
        waiting.setdefault(tuple(map(row.get, keys)), []).append(index)
    for number, cells in enumerate(block.body, 1):
        if not any(cell.strip() for cell in cells):
            continue
        identity = tuple(map(entered({}, naming, cells).get, keys))
        if found := waiting.get(identity) if any(each is not None for each in identity) else None:
            # Several members may share a mark, and a line that gives only the mark is for them all.
            for index in found[: None if keys == ("name",) else 1]:
                result[index] = entered(result[index], block.columns, cells)
                found.remove(index)
                reached.append(index)
        elif empty is None:
            raise InputError(
                "paste.no-row",
                "Row {number} of the block, “{cells}”, names no part of the model, or names one a second time.",
                number=number,
                cells=" ".join(cells[:3])[:60],
            )
        else:
            reached.append(len(result))
            result.append(entered(empty, block.columns, cells))
    return [result[index] for index in reached] if replaces else result
