"""A block of cells with headings, and what each of its columns is taken to be."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple, Self

from yure.files import FilePath, reading
from yure.messages import InputError, Message, message
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.sheets import springs, units
from yure.sheets.quantities import Quantity, named, plain, quantities
from yure.show.language import tr
from yure.typed import normalise, parse_number

_EMPTY = "", "-", "–", "—", "―", "ー"
_TALLEST_STOREY = 20.0
_COUNTER = r"(?i)no\.?|#"


def source_of(path: FilePath) -> Source:
    return Source.open(path, lambda _sheet: True)


def pasted_source(text: str) -> Source:
    return Source("", normalise(text.replace("\r\n", "\n").replace("\r", "\n")))


def level(label: str) -> float:
    """Of 3, 3F, 3階, B1F, RF or PH; NaN for any other."""
    pattern = r"(B|地下|R(?:OOF)?|屋上|屋根|PH?R?|塔屋|[LZ]|LEVEL|STORE?Y|FLOOR|第)?(\d{0,3})(?:FL?|階|層)?"
    found = re.fullmatch(pattern, normalise(label).upper().replace(" ", ""))
    if found is None or not any(found.groups()):
        return math.nan
    prefix, number = found[1] or "", int(found[2] or 0)
    if prefix.startswith(("P", "塔")):
        return 2000.0 if prefix.endswith("R") else 1001.0 + number
    return 1000.0 if prefix.startswith(("R", "屋")) else -number if prefix in ("B", "地下") else number


def runs_down(labels: Sequence[str]) -> bool | None:
    """Whether storeys so named are listed from the top; None if the names do not show."""
    steps = [lower - upper for upper, lower in pairwise(map(level, labels))]
    return False if all(step > 0 for step in steps) else True if all(step < 0 for step in steps) else None


def _claims(headings: Sequence[str], offered: Sequence[Quantity]) -> list[Quantity | None]:
    """Beside Qx, Qy is of the other direction. Beside K0, K2 need not be the second slope."""
    names, found = [plain(units.split(each)[0]) for each in headings], [named(each, offered) for each in headings]
    for place, name in enumerate(names):
        if "y" in name and (twin := name.replace("y", "x")) in names and len(name) in (2, 3):
            other = names.index(twin)
            if not (found[place] and found[other]):
                found[place] = found[other] = found[place] or found[other]
        if "k0" in names and name.startswith(("k2", "k3")) and any(each.startswith("k1") for each in names):
            found[place] = None
    return found


class Meaning(NamedTuple):
    quantity: Quantity | None = None
    unit: units.Stated | None = None

    @classmethod
    def of(cls, quantity: Quantity | None, unit: str) -> Meaning:
        if quantity is None or not quantity.sizes:
            return cls(quantity)
        return cls(quantity, units.stated(unit or "–", quantity.sizes))


@dataclass(frozen=True)
class Block:
    offered: Sequence[Quantity]
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    leftovers: Sequence[Message]
    holds_storeys: bool
    storeys: Sequence[str] = ()
    """The names of a building's storeys, if the rows are parts of them."""
    contested: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """For a quantity that several headings claim, their columns. One must be chosen."""
    meanings: Sequence[Meaning] = ()
    from_top: bool | None = None
    rule: str | None = None
    """None keeps each row's, unless a column gives it."""

    @classmethod
    def read(
        cls, source: Source, columns: Sequence[SheetColumn], holds_storeys: bool, storeys: Sequence[str] = ()
    ) -> Block:
        """With the meanings that its headings show. No unit is guessed."""
        offered = quantities(columns, by_storey=bool(storeys))
        with reading(source.path):
            table = MixedTable(source.text, lambda cell: named(cell, offered) is not None)
        found = _claims(table.headings, offered)
        if holds_storeys and not table.headings[0] and not any(math.isnan(level(row[0])) for row in table.rows):
            found[0] = next(each for each in offered if each.key == "name")
        places = {each.key: [place for place, other in enumerate(found) if other == each] for each in found if each}
        contested = {key: claiming for key, claiming in places.items() if len(claiming) > 1 and key != "name"}
        # Of several labels, one that shows the storeys' order serves best.
        naming = max(places.get("name", [-1]), key=lambda at: not re.fullmatch(_COUNTER, table.headings[at]))
        meanings = [
            Meaning.of(
                each if each and each.key not in contested and (each.key != "name" or place == naming) else None,
                units.split(heading)[1],
            )
            for place, (each, heading) in enumerate(zip(found, table.headings, strict=True))
        ]
        leftovers = *source.notices, *table.leftovers
        return cls(offered, table.headings, table.rows, leftovers, holds_storeys, storeys, contested).meaning(meanings)

    def meaning(self, meanings: Sequence[Meaning]) -> Self:
        """With the order and the rule that these show."""
        block = replace(self, meanings=meanings)
        places = block._places
        names = [row[places["name"]] for row in self.rows] if "name" in places else [""] * len(self.rows)
        # Numbers under “No.” count rows, and say nothing of which is the lowest storey.
        counts = "name" in places and re.fullmatch(_COUNTER, self.headings[places["name"]])
        order = None if counts and runs_down(names) is False else runs_down(names)
        return replace(block, from_top=order, rule=springs.rule_for(set(places)))

    @property
    def _places(self) -> dict[str, int]:
        return {each.quantity.key: place for place, each in enumerate(self.meanings) if each.quantity}

    def title(self, place: int) -> str:
        return self.headings[place] or tr("column {number}", number=place + 1)

    def _check(self) -> None:
        if not self._places.keys() - {"name"}:
            raise InputError("sheet.no-column", "say what at least one column holds")
        for place, (quantity, unit) in enumerate(self.meanings):
            if quantity and self._places[quantity.key] != place:
                raise InputError("sheet.twice", "two columns are taken as {name}", name=quantity.label)
            if quantity and quantity.sizes and unit is None:
                raise InputError("sheet.unit", "“{heading}” needs its unit", heading=self.title(place))
        for key in self.contested.keys() - self._places.keys():
            label = next(each.label for each in self.offered if each.key == key)
            claiming = ", ".join(map(self.title, self.contested[key]))
            raise InputError(
                "sheet.contested", "say which of these is {name}: {headings}", name=label, headings=claiming
            )
        if self.holds_storeys and "name" in self._places:
            _check_names([row[self._places["name"]] for row in self.rows])
        if self.holds_storeys and self.from_top is None:
            raise InputError("sheet.order", "nothing shows whether the first row is the top or the lowest storey")

    def _values(self, line: int) -> dict[str, Any]:
        """In core units. What is no number stays text, to be marked in its cell, unless others depend on it."""
        values: dict[str, Any] = {}
        for place, (cell, (quantity, unit)) in enumerate(zip(self.rows[line], self.meanings, strict=True)):
            if quantity is None:
                continue
            column = quantity.column
            values[quantity.key] = None if cell in _EMPTY else column.parsed(cell) if column else cell
            if unit is None or cell in _EMPTY or (column and column.whole):
                continue
            try:
                size = 0.01 if cell.endswith("%") and "%" in quantity.sizes else unit.size
                values[quantity.key] = float(f"{parse_number(cell.removesuffix('%')) * size:.14g}")
            except InputError as error:
                if quantity.key in springs.KEYS and self._places.keys() & set(springs.DERIVING):
                    raise error.at(
                        field=tr("{table}, row {number}", table=self.title(place), number=line + 1)
                    ) from None
        return values

    def _storey_of(self, label: str) -> int:
        """By its name, or by its number where the storeys have no names."""
        names, number = [plain(each) for each in self.storeys], level(label)
        if label and plain(label) in names:
            return names.index(plain(label))
        levels = [level(name) if name else index + 1 for index, name in enumerate(self.storeys)]
        if number not in levels:
            raise InputError("sheet.storey", "the building has no storey “{name}”", name=label)
        return levels.index(number)

    def filled(self, present: Sequence[Draft], template: Draft) -> tuple[list[Draft], list[Message]]:
        """Its rows in place of `present`, from the ground up, and what was assumed or left out.

        A row that says which storey it belongs to has that, counted from 0, under `storey`.
        """
        self._check()
        given, notices = [*map(self._values, range(len(self.rows)))], list(self.leftovers)
        if self.holds_storeys:
            given = _as_storeys(given[:: -1 if self.from_top else 1], notices)
        own = {each.key: each.column for each in self.offered if each.column and each.column.place[0] != "spring"}
        rows, doubted, label = list[Draft](), list[str](), ""
        kept = [key for key in own if key not in self._places and key != "name"]
        names = [row.get("name") for row in present]
        # Some storeys' values, given by name, amend those storeys and leave the others.
        amends = (
            self.holds_storeys
            and "height" not in self._places
            and all(each.get("name") in filter(None, names) for each in given)
        )
        places = [names.index(each["name"]) for each in given] if amends else range(len(given))
        for index, values in zip(places, given, strict=True):
            is_new = index >= len(present) or "storey" in values
            row = {**(rows[-1] if rows else template), "name": None} if is_new else present[index]
            # The kind comes first, as it decides which other cells the row has.
            for key in sorted(own.keys() & values.keys(), key=lambda key: (key != "kind", list(own).index(key))):
                row = own[key].holding(row, values[key])
            parts = {key: value for key, value in values.items() if key in springs.KEYS and key not in own}
            if "spring" in template and (row.get("spring") or any(parts.values())):
                made = springs.spring_from(parts, row.get("spring") or {}, self.rule)
                row, kept, doubted = {**row, "spring": made.spring}, kept + made.kept, doubted + made.doubted
            if "storey" in values:
                label = values["storey"] or label
                row = {**row, "storey": self._storey_of(label)}
            rows.append(row)
        notices += self._notices(kept, rows[0])
        if labels := ", ".join(each.label for each in self.offered if each.key in doubted):
            notices.append(
                message(
                    "sheet.doubted",
                    "These disagree with other columns, or do not belong to the rule: {names}",
                    names=labels,
                )
            )
        if self.rule == "elastic":
            notices.append(message("sheet.elastic", "No column is taken as a strength, so the springs never yield."))
        amended = dict(zip(places, rows, strict=True))
        return [amended.get(index, row) for index, row in enumerate(present)] if amends else rows, notices

    def _notices(self, kept: list[str], first: Draft) -> list[Message]:
        unused = [
            self.title(place)
            for place, each in enumerate(self.meanings)
            if each.quantity is None and any(row[place] for row in self.rows)
        ]
        same = [
            f"{each.column.heading} = {each.column.shown(first, 4)}"
            for each in self.offered
            if each.key in kept and each.column and each.column.shown(first)
        ]
        return [
            *[message("sheet.unused", "Columns not used: {names}", names=", ".join(unused))] * bool(unused),
            *[message("sheet.kept", "Not in the table, and so left as they were: {values}", values=", ".join(same))]
            * bool(same),
        ]


def _check_names(names: Sequence[str]) -> None:
    for name in filter(None, names):
        if names.count(name) > 1 and not math.isnan(level(name)):
            raise InputError("sheet.repeated", "“{name}” has several rows; give one direction at a time", name=name)
        if re.search(r"[\dF階層]\s*[-~〜–]\s*[\dR]", name):
            raise InputError("sheet.range", "“{name}” stands for several storeys; give each its own row", name=name)


def _as_storeys(rows: list[dict[str, Any]], notices: list[Message]) -> list[dict[str, Any]]:
    """A table by floors has the roof's weight, or the ground floor's, on a row without a storey."""

    def is_floor_alone(row: dict[str, Any]) -> bool:
        of_storey = [value for key, value in row.items() if key == "height" or key in springs.KEYS]
        return len(rows) > 1 and "height" in row and all(value in (None, 0.0) for value in of_storey)

    if is_floor_alone(rows[-1]) and rows[-1].get("mass"):
        of_floor = "mass", "inertia", "centre0", "centre1"
        rows = [below | {key: above[key] for key in of_floor if key in above} for below, above in pairwise(rows)]
        notices.append(
            message(
                "sheet.by-floors",
                "The top row has no storey, so each storey takes the mass of the row above it. That of the lowest row "
                "rests on the ground, and was left out.",
            )
        )
    elif is_floor_alone(rows[0]):
        rows = rows[1:]
        notices.append(
            message("sheet.ground", "The lowest row has no storey, so it was taken as the ground and left out.")
        )
    levels = [(level(row["name"]), row["name"]) for row in rows if row.get("name")]
    for (below, lower), (above, upper) in pairwise(levels):
        if 0 < below < above - 1 < 900:
            notices.append(
                message("sheet.gap", "There is no storey between {lower} and {upper}.", lower=lower, upper=upper)
            )
    heights = [row["height"] for row in rows if isinstance(row.get("height"), float)]
    if heights and not 1.0 <= max(heights) <= _TALLEST_STOREY:
        notices.append(
            message(
                "sheet.heights",
                "The tallest storey would be {height:.4g} m. Check the unit, and that these are not heights above "
                "ground.",
                height=max(heights),
            )
        )
    return rows
