"""What each column of a block holds, and in which unit, as its heading and its neighbours show."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.cells import drawings, lookalikes, measures
from yure.importers.spreadsheet.quantities import Quantity, named, plain, unread_word
from yure.motion.formats.mixed import MixedTable
from yure.motion.formats.unread import quoted

_SECOND_FROM_ZERO = re.compile(r"k1/k[0e]")
_SLOPES_FROM_ZERO = {"k0": "stiffness", "k1": "second_stiffness", "k2": "third_stiffness"}
_RATIOS_FROM_ZERO = {"k1/k0": "second_ratio", "k2/k0": "post_yield_ratio", "k2/k1": "third_to_second"}


def claims(headings: Sequence[str], offered: Sequence[Quantity]) -> list[Quantity | None]:
    """The quantity that each heading names, or None.

    Some headings depend on their neighbours. Beside Qx, Qy means the Y direction and not yield. Beside both K0 and K1,
    K2 and K3 need not be the second and third slopes, so they are left unassigned. Ke is treated as K0 is. Beside
    K1/K0, the slopes are counted from 0. Beside b, h is a section's depth.
    """
    names, found = [plain(units.split(each)[0]) for each in headings], [named(each, offered) for each in headings]
    by_key = {each.key: each for each in offered}
    has_first = any(each.startswith("k1") and "/" not in each for each in names)
    for place, name in enumerate(names):
        if "y" in name and (twin := name.replace("y", "x")) in names and len(name) in (2, 3):
            other = names.index(twin)
            if not (found[place] and found[other]):
                found[place] = found[other] = found[place] or found[other]
        if has_first and name == "ke" and "crack_force" in by_key:
            found[place] = by_key["stiffness"]
        if (
            has_first
            and name.startswith(("k2", "k3"))
            and ("k0" in names or ("ke" in names and "crack_force" in by_key))
        ):
            found[place] = None
        if any(map(_SECOND_FROM_ZERO.search, names)) and (ratio := re.search(r"k\d/k[\de]", name)):
            found[place] = by_key.get(_RATIOS_FROM_ZERO.get(ratio[0].replace("ke", "k0"), ""))
    # Two corners part three slopes, so K0, K1 and K2 can only be those.
    corners = {each.key for each in found if each} >= {"crack_force", "yield_force"}
    if corners and sorted(each for each in names if re.fullmatch(r"k[\de]", each)) == [*_SLOPES_FROM_ZERO]:
        for name, key in _SLOPES_FROM_ZERO.items():
            found[names.index(name)] = by_key.get(key)
    if "b" in names and "h" in names and not any(each and each.key == "depth" for each in found):
        place = names.index("h")
        if units.split(headings[place])[0] == "h":
            found[place] = found[place] or next((each for each in offered if each.key == "depth"), None)
    return [None if _gives_way(place, headings, found) else each for place, each in enumerate(found)]


def _gives_way(place: int, headings: Sequence[str], found: Sequence[Quantity | None]) -> bool:
    """Whether a column's unit shows that it is not what another column plainly is, as h (%) is no height."""
    quantity, (name, unit) = found[place], units.split(headings[place])
    # Beside a storey's height, a plain 高さ is that above ground. Beside all the rubber's, ゴム厚 is one layer's.
    # A beam's hinges are at its ends, so the bars of its midspan give way to theirs.
    if (name == "高さ" or name.startswith("ゴム厚") or drawings.MIDSPAN.search(name)) and found.count(quantity) > 1:
        return True
    if quantity is None or not quantity.sizes or units.stated(unit or "–", quantity.sizes):
        return False
    rivals = (units.split(each)[1] for each, other in zip(headings, found, strict=True) if other == quantity)
    return (units.is_unit(unit) or (name, unit) == ("h", "")) and any(
        units.stated(each, quantity.sizes) for each in rivals
    )


def take_out_serials(table: MixedTable, claimed: list[Quantity | None]) -> list[Message]:
    """Withdraw the claim of each column that was taken for counts but numbers the rows."""
    counts = [place for place, each in enumerate(claimed) if each and each.key == "count"]
    notices = []
    for place in counts:
        if lookalikes.is_serial(table.headings[place], [row[place] for row in table.rows], len(counts) > 1):
            claimed[place] = None
            notices.append(lookalikes.serial_notice(table.headings[place]))
    return notices


class Meaning(NamedTuple):
    """What a column holds, and in which unit. Either is None if it is not known."""

    quantity: Quantity | None = None
    unit: units.Stated | None = None

    @classmethod
    def of(cls, quantity: Quantity | None, unit: str) -> Meaning:
        if quantity is None or not quantity.sizes:
            return cls(quantity)
        return cls(quantity, units.stated(unit or "–", quantity.sizes))


def with_unit_of_cells(meaning: Meaning, heading: str, cells: Sequence[str]) -> Meaning:
    """Give a column whose heading has no unit that of its cells, if each of them carries one."""
    quantity, unit = meaning
    if quantity is None or unit is not None or not re.fullmatch(r"(?i)|ft[-., &]*in\.?", units.split(heading)[1]):
        return meaning
    cells = [cell for cell in cells if cell not in drawings.EMPTY]
    # A drift angle written as 1/150 can only be in radians.
    is_angle = "rad" in quantity.sizes and re.search(r"(?i)角|drift|angle", heading)
    if is_angle and cells and all(re.fullmatch(r"1 ?/ ?[1-9][\d,.]+", cell) for cell in cells):
        return Meaning.of(quantity, "rad")
    own = [measures.own_unit(cell, quantity) for cell in cells]
    return Meaning(quantity, own[0][1]) if own and own[0] and all(own) else meaning


def units_of_cells(
    headings: Sequence[str], rows: Sequence[Sequence[str]], meanings: Sequence[Meaning]
) -> list[Message]:
    """Name the cells whose own unit was used in place of their heading's, such as 400cm under m."""
    cells = [
        f"{heading}: {row[place]}"
        for place, (heading, (quantity, unit)) in enumerate(zip(headings, meanings, strict=True))
        if quantity and unit and units.split(heading)[1]
        for row in rows
        if (own := measures.own_unit(row[place], quantity))
        and own[1].size != unit.size
        and {own[1].label, unit.label} != {"ft", "in"}
    ]
    notice = message(
        "sheet.own-units",
        "These cells were read in their own unit, and not the heading's: {cells}",
        cells=quoted(cells),
    )
    return [notice] if cells else []


def take_units_of_title(table: MixedTable, meanings: list[Meaning]) -> list[Message]:
    """Give each column whose heading has no unit the one that a line above the table states."""
    listed, taken = measures.units_of_title(table.titles), []
    for place, (quantity, unit) in enumerate(meanings if listed else ()):
        heading = table.headings[place]
        is_bare = quantity and quantity.sizes and unit is None and not units.split(heading)[1]
        if quantity and is_bare and (unit := measures.unit_among(listed, heading, quantity)):
            meanings[place] = Meaning(quantity, unit)
            taken.append(f"{heading} ({unit.label})")
    if not taken:
        return []
    table.without_applied = measures.without_units
    return [message("sheet.title-units", "Units taken from the line above the table: {names}", names=", ".join(taken))]


def unread_word_notice(heading: str, name: str, word: str) -> Message:
    return message(
        "sheet.unread-word",
        "“{heading}” was taken as {name}. “{word}” was not applied, so check that the values mean that.",
        heading=heading,
        name=name,
        word=word,
    )


def unread_words(headings: Sequence[str], meanings: Sequence[Meaning]) -> list[Message]:
    return [
        unread_word_notice(heading, quantity.label, word)
        for heading, (quantity, _) in zip(headings, meanings, strict=True)
        if quantity and (word := unread_word(heading, quantity))
    ]


def contest(headings: Sequence[str], places: Sequence[int], label: str, offered: Sequence[Quantity]) -> InputError:
    """The refusal for the columns at `places`, which all claim the quantity `label`."""
    naming = [at for at, each in enumerate(headings) if (own := named(each, offered)) and own.key in ("storey", "name")]
    names = [at for at in naming if headings[at].split()[-1] == headings[naming[0]].split()[-1]]
    if len(names) > 1:
        return InputError(
            "sheet.contested",
            "holds tables side by side, such as those for X and Y, with “{heading}” in columns {numbers}. Give each "
            "table its own file or sheet, or say what the columns of one table hold, by their numbers",
            heading=headings[names[0]].split()[-1],
            numbers=", ".join(str(place + 1) for place in names),
        )
    titles = [headings[place] for place in places]
    listed = (f"{each} [{at + 1}]" if titles.count(each) > 1 else each for at, each in zip(places, titles, strict=True))
    return InputError(
        "sheet.contested", "say which of these is {name}: {headings}", name=label, headings=", ".join(listed)
    )
