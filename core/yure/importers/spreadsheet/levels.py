"""The names of storeys and floors, such as 3F, B1F and RF, and which storey a schedule's row belongs to."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import normalise
from yure.importers.spreadsheet.quantities import plain
from yure.model.display.drafts import Draft

# The levels given to the roof and the penthouse, so that they sort above every numbered floor.
_ROOF, _PENTHOUSE, _PENTHOUSE_ROOF = 1000.0, 1001.0, 2000.0
_LEVEL = re.compile(
    r"(B|地下|R(?:OOF)?|屋上|屋根|PH?R?|塔屋|[LZ]|LEVEL|STORE?Y|FLOOR|第)?(\d{0,3})(?:\.0+)?(?:FL?|SL|階|層)?"
)
_OF_A_STOREY = re.compile(r"(?i)層|stor")
_ISOLATION = re.compile(r"(?i)免震[層階]?|iso(?:lation)?(?:store?y)?")
EVERY_STOREY = re.compile(r"(?i)[各全][階層](?:共通?)?|all(?: (?:floors|levels|stor(?:eys|ies)))?")


def level(label: str) -> float:
    """The number by which a floor's name sorts: 3 for 3, 3F or 3階, −1 for B1F, and 1000 or more for RF and PH.

    It is NaN for a name that is not recognised.
    """
    found = _LEVEL.fullmatch(normalise(label).upper().replace(" ", ""))
    if plain(label) in ("base", "g", "gl", "gf", "g/f", "gfl", "ground", "groundfloor", "groundlevel"):
        return 0.0
    if mezzanine := re.fullmatch(r"(?:m|中)(\d)(?:fl?|階)?", plain(label)):
        return int(mezzanine[1]) - 0.5
    if found is None or not any(found.groups()):
        return math.nan
    prefix, number = found[1] or "", int(found[2] or 0)
    if prefix.startswith(("P", "塔")):
        return _PENTHOUSE_ROOF if prefix.endswith("R") else _PENTHOUSE + number
    return _ROOF if prefix.startswith(("R", "屋")) else -number if prefix in ("B", "地下") else number


def names_a_level(label: str) -> bool:
    """Whether a label such as 2FL names a floor's level, where 2F could also name a storey."""
    return re.search(r"(?i)[fgs]l$", label) is not None and not math.isnan(level(label))


def names_the_roof(label: str) -> bool:
    return level(label) in (_ROOF, _PENTHOUSE_ROOF)


def is_next_floor(lower: str, upper: str) -> bool:
    """Whether `upper` can name the floor over the storey that stands on `lower`. PH and PH1 stand on the roof."""
    below, above = level(lower), level(upper)
    return math.isnan(below) or (above > max(below, _PENTHOUSE + 1) if below >= _ROOF else above <= _ROOF)


def range_ends(label: str) -> tuple[str, str] | None:
    """The two ends of a range such as 1FL~2FL or 2-3階間, the lower first. None for any other label."""
    ends = [each.strip() for each in re.split(r"[-~〜–]", label.removesuffix("間"))]
    if len(ends) != 2 or any(math.isnan(level(each)) for each in ends):
        return None
    return min(ends, key=level), max(ends, key=level)


def _floor_under(label: str) -> str:
    """The lower floor of a storey that is named by its two floors, such as 1FL~2FL. Other labels are unchanged."""
    ends = range_ends(label)
    return ends[0] if ends and (all(map(names_a_level, ends)) or label.endswith("間")) else label


def spans_storeys(label: str, others: Sequence[str] = ()) -> bool:
    """Whether a label stands for several storeys, as 2F~4F, 2FL~4FL, L2 to L9, 2・3F, 5F×4 and 各階 do.

    L2-L3 is the one storey between those floors, unless most of the `others` name a single floor.
    """
    if _floor_under(label) != label and (ends := range_ends(label)):
        lower, upper = map(level, ends)
        return upper < _ROOF and upper - lower - (lower < 0 < upper) > 1
    words = re.sub(r"(?i)(?<=\d)(?:st|nd|rd|th)\b|(?<=level)s|(?<=floor)s|(?<=storey)s|まで", "", normalise(label))
    if re.search(r"(?i)(?:[\dF階層]\s*[×*]|[\s(]x)\s*\d+\)?$", words):
        return True
    items = re.split(r"[,、・&]", words)
    if len(items) > 1 and not any(math.isnan(level(each)) for each in items):
        return True
    if ends := range_ends(re.sub(r"(?i)\sto\s|から|ー", "-", words)):
        lower, upper = map(level, ends)
        is_among_singles = 2 * sum(not math.isnan(level(each)) for each in others) > len(others)
        if is_among_singles or (upper < _ROOF and upper - lower - (lower < 0 < upper) > 1):
            return True
    return re.search(r"[\dF階層]\s*[-~〜–]\s*[\dR]|^(?:各|全|基準|一般)[階層]$|(?i:^typ)", label) is not None


def names_isolation(label: str) -> bool:
    return _ISOLATION.fullmatch(plain(label)) is not None


def _as_a_name(label: str) -> str:
    """A label in the form in which names are compared. Dashes and dots are kept, or 1-3F would equal 13F."""
    return normalise(label).casefold().replace(" ", "")


def single_names(labels: Sequence[str]) -> list[str]:
    """The names in `labels`, with each list split into its items and each range into its two ends."""
    return [end.strip() for label in labels for end in re.split(r"[-~〜–,、・]", label)]


def runs_down(labels: Sequence[str]) -> bool | None:
    """Whether storeys so named are listed from the top; None if the names do not show."""
    # An isolation storey may lie between any two others. Beside only one, it is the lower.
    if len(labels) == 2 and sum(map(names_isolation, labels)) == 1:
        return names_isolation(labels[1])
    labels = [each for each in labels if not names_isolation(each)]
    steps = [lower - upper for upper, lower in pairwise(level(_floor_under(each)) for each in labels)]
    return False if all(step > 0 for step in steps) else True if all(step < 0 for step in steps) else None


def sorted_by_name(labels: Sequence[str]) -> list[int] | None:
    """The indices of these storeys from the ground up, if they are listed out of order and their names give one.

    A mezzanine's name does not show which floor it is over, and a roof may be that of a penthouse or lie under it.
    """
    levels = [*map(level, labels)]
    is_clear = len({*levels}) == len(levels) and all(each.is_integer() and each for each in map(float, levels))
    if not is_clear or runs_down(labels) is not None or (_ROOF in levels and max(levels) > _ROOF):
        return None
    return sorted(range(len(levels)), key=levels.__getitem__)


def sorted_notice(labels: Sequence[str]) -> Message:
    return message(
        "sheet.sorted",
        "The storeys were listed out of order, and were sorted by their names. From the ground up: {names}",
        names=", ".join(labels),
    )


@dataclass(frozen=True)
class Storeys:
    """A building's storeys from the ground up, as a schedule refers to them."""

    names: Sequence[str] = ()
    """Each storey's name, which is empty if it has none."""
    isolated: Sequence[int] = ()
    """The indices of the storeys that have bearings."""
    drafts: Sequence[Draft] = ()

    @classmethod
    def of(cls, rows: Sequence[Draft]) -> Storeys:
        isolated = [at for at, row in enumerate(rows) if row.get("bearings")]
        return cls([row.get("name") or "" for row in rows], isolated, rows)

    def rows_of(self, storey: int, part: str) -> Sequence[Draft]:
        """A storey's columns, dampers or other `part`, as they are before the table is imported."""
        return (self.drafts[storey].get(part) or ()) if self.drafts else ()

    def title(self, index: int) -> str:
        return self.names[index] or str(index + 1)

    def _levels(self, *, skips_isolation: bool) -> list[float]:
        """The `level` of each storey. One without a name is numbered from the ground.

        With `skips_isolation`, an unnamed isolation storey at the base gets no number, so that 1F is the storey above
        it.
        """
        unnumbered = [at for at in self.isolated[:1] if skips_isolation and at == 0 and not self.names[at]]
        return [
            level(name) if name else math.nan if at in unnumbered else at + 1 - len(unnumbered)
            for at, name in enumerate(self.names)
        ]

    @property
    def are_named_after_floors(self) -> bool:
        """Whether each storey is named after the floor above it.

        That is so if the names include RF or begin with 2F.
        """
        levels = self._levels(skips_isolation=True)
        return _ROOF in levels or levels[:1] == [2]

    def on_floor(self, label: str) -> int | None:
        """The storey that stands on the floor so named."""
        under = self.under_floor(label)
        return None if under is None or under + 1 == len(self.names) else under + 1

    def storey(self, label: str) -> int | None:
        """The index of the storey with this name or number, or None."""
        names = [*map(_as_a_name, self.names)]
        if _as_a_name(label) in filter(None, names):
            return names.index(_as_a_name(label))
        if self.are_named_after_floors and _OF_A_STOREY.search(label):
            return next((at for at in range(len(names)) if at + 1 == level(label)), None)
        if self.isolated and names_isolation(label):
            return self.isolated[0]
        is_counted = re.fullmatch(r"[\d.]+", label) or _OF_A_STOREY.search(label)
        levels = self._levels(skips_isolation=any(names) or not is_counted)
        return next((at for at, each in enumerate(levels) if each == level(label)), None)

    def could_be_counted(self, label: str, storey: int) -> bool:
        """Whether a label such as 2層 or 2, which matched this storey's name, would be another from the ground."""
        is_counted = re.fullmatch(r"\d+", label) or _OF_A_STOREY.search(label)
        return bool(is_counted) and label not in self.names and 0 < level(label) != storey + 1

    def check_counted_alike(self, label: str, storey: int) -> None:
        """Refuse a floor's name, such as 1F, where the storeys' numbers count an isolation storey."""
        below = [self.names[at] for at in self.isolated if at <= storey]
        is_floor = re.search(r"(?i)\d ?(?:fl?|階)", label) and label not in self.names
        if is_floor and any(re.fullmatch(r"(?i)(?:第|store?y ?)?\d+層?", each) for each in below):
            raise InputError(
                "sheet.floor-or-number",
                "“{label}” could count the isolation storey, as the building's numbers do, or begin above it. Write "
                "the storey's own number: “{name}”, or the next",
                label=label,
                name=self.names[storey],
            )

    def under_floor(self, label: str) -> int | None:
        """The storey that carries the floor so named; −1 for the floor on the ground."""
        levels, wanted = self._levels(skips_isolation=True), level(label)
        if self.are_named_after_floors:
            return -1 if wanted == (levels[0] - 1 or -1) else self.storey(label)
        main = sum(not each >= _ROOF for each in levels) - 1
        if main >= 0 and wanted in (_ROOF, levels[main] + 1):
            return main
        if wanted == _PENTHOUSE_ROOF and main < len(levels) - 1:
            return len(levels) - 1
        above = self.storey(label)
        return None if above is None else above - 1

    def placed(self, label: str, find: Callable[[str], int | None]) -> list[int]:
        """The storeys that a label names: one name, a range such as 2F–4F, or a list of those.

        `find` gives the storey's index for one name.
        """
        if (whole := find(label)) is not None:
            return [whole]
        found: list[int] = []
        for part in re.split(r"[,、・]", label):
            ends = [find(end.strip()) for end in re.split(r"[-~〜–]", part)]
            if len(ends) > 2 or None in ends:
                raise self.unknown(label)
            first, last = min(each or 0 for each in ends), max(each or 0 for each in ends)
            found += range(first, last + 1)
        return found

    def unknown(self, label: str) -> InputError:
        return InputError(
            "sheet.storey",
            "the building has no storey or floor “{name}”. Its storeys are {storeys}",
            name=label,
            storeys=", ".join(map(self.title, range(len(self.names))[:30])),
        )

    def lists_floors(self, heading: str, labels: Sequence[str]) -> bool:
        """Whether a schedule of beams names floors, as drawings do, rather than the storeys under them.

        It names storeys if its heading or labels say “storey” and it has no row for the roof. A list from 1F to the top
        storey could mean either, and is refused.
        """
        ends = single_names(labels)
        as_storeys = {self.storey(end.strip()) for end in ends}
        if None in as_storeys or all(self.under_floor(end.strip()) == self.storey(end.strip()) for end in ends):
            return True
        # A label such as 2FL names a floor's level whatever its heading, unless the building calls its storeys so.
        are_levels = all(map(names_a_level, ends)) and not set(ends) <= set(self.names)
        if (_OF_A_STOREY.search(heading) and not are_levels) or all(map(_OF_A_STOREY.search, ends)):
            return False
        if 0 in as_storeys:
            raise InputError(
                "sheet.floors",
                "“{name}” could be the beams in the floor on the ground, or those above the lowest storey. For floors, "
                "take that row out; for storeys, name them as in “Storey 1” or “1層”",
                name=next(end for end in ends if self.storey(end.strip()) == 0),
            )
        return True
