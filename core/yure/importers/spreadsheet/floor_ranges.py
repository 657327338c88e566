"""A range in a schedule's column of storeys that names two floors, and so means what lies between them."""

import re
from collections.abc import Sequence

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.levels import Storeys, level, names_a_level, names_the_roof, range_ends


def _ranges(label: str) -> list[tuple[str, str]]:
    return [ends for part in re.split(r"[,、・]", label) if (ends := range_ends(part))]


def _is_in_a_chain(ends: tuple[str, str], labels: Sequence[str]) -> bool:
    """Whether the table's ranges are all like 1F~2F and 2F~3F, and another begins where this one ends."""
    pairs = [[*map(level, each)] for label in labels for each in _ranges(label)]
    are_neighbours = all(upper - lower == 1 or upper >= level("RF") for lower, upper in pairs)
    return are_neighbours and any(lower == level(ends[1]) for lower, _ in pairs)


def _is_between(label: str, ends: tuple[str, str], storeys: Storeys, labels: Sequence[str]) -> bool:
    """Whether a range names floors and not storeys. Raises if it could do either."""
    if label.endswith("間") or (names_the_roof(ends[1]) and not storeys.are_named_after_floors):
        return True
    # Some offices call a storey after the floor that it stands on.
    calls_storeys_so = set(ends) <= set(storeys.names) or any(map(names_a_level, labels))
    if all(map(names_a_level, ends)) and not calls_storeys_so:
        return True
    has_level = any(map(names_a_level, ends))
    if not has_level and (re.search(r"(?i)層|stor", label) or not _is_in_a_chain(ends, labels)):
        return False
    lower, upper = (re.sub(r"(?i)(?:[fs]l|f|階)$", "", each) for each in ends)
    raise InputError(
        "sheet.floors-or-storeys",
        "“{name}” could be only what lies between two floors, or include the storeys of both names. Write “{between}” "
        "for the first, or “{both}” for the second",
        name=label,
        between=f"{lower}F~{upper}F間" if calls_storeys_so and has_level else f"{lower}FL~{upper}FL",
        both=f"{lower}F~{upper}F" if has_level else f"{ends[0]}, {ends[1]}",
    )


def between_floors(labels: Sequence[str], storeys: Storeys, notices: list[Message]) -> dict[str, list[int]]:
    """The storeys of each label that names two floors, such as 1FL~2FL. Other labels are not in the result."""
    found = dict[str, list[int]]()
    for label in dict.fromkeys(labels):
        ranges = _ranges(label) if storeys.storey(label) is None else []
        readings = [_is_between(label, ends, storeys, labels) for ends in ranges]
        if not any(readings):
            continue
        floors = [storeys.under_floor(end) for ends in ranges for end in ends]
        known = [each for each in floors if each is not None]
        if len(known) != 2 * len(re.split(r"[,、・]", label)):
            raise storeys.unknown(label)
        pairs = zip(known[::2], known[1::2], strict=True)
        found[label] = [index for pair in pairs for index in range(min(pair) + 1, max(pair) + 1)]
        if not found[label]:
            raise storeys.unknown(label)
    if found:
        listed = "; ".join(f"{label} → {', '.join(map(storeys.title, own))}" for label, own in found.items())
        notices.append(
            message("sheet.between", "These name floors, and were taken as the storeys between: {names}", names=listed)
        )
    return found
