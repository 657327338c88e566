"""A block of cells with headings, and what each of its columns is taken to be."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple, Self

from yure.files import FilePath, reading
from yure.messages import InputError, Message, message
from yure.model.display.columns import SheetColumn
from yure.model.display.drafts import Draft
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.sheets import springs, units
from yure.sheets.quantities import Quantity, named, quantities
from yure.show.language import tr
from yure.typed import normalise, parse_number

_EMPTY = "", "-", "–", "—", "―", "ー"
_TALLEST_STOREY = 20.0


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


class Meaning(NamedTuple):
    quantity: Quantity | None = None
    unit: units.Stated | None = None

    @classmethod
    def of(cls, quantity: Quantity | None, unit: str) -> "Meaning":
        if quantity is None or not quantity.sizes:
            return cls(quantity)
        return cls(quantity, units.stated(unit or "–", quantity.sizes))


@dataclass(frozen=True)
class Block:
    offered: Sequence[Quantity]
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    leftovers: Sequence[Message]
    meanings: Sequence[Meaning]
    holds_storeys: bool
    from_top: bool | None = None
    rule: str | None = None
    """None keeps each row's, unless a column gives it."""

    @classmethod
    def read(cls, source: Source, columns: Sequence[SheetColumn], holds_storeys: bool) -> "Block":
        """With the meanings that its headings show. No unit is guessed."""
        offered = quantities(columns)
        with reading(source.path):
            table = MixedTable(source.text, lambda cell: named(cell, offered) is not None)
        meanings: list[Meaning] = []
        for place, heading in enumerate(table.headings):
            quantity = named(heading, offered)
            if place == 0 and not heading and all(math.isnan(level(row[0])) is False for row in table.rows):
                quantity = next((each for each in offered if each.key == "name" and holds_storeys), None)
            taken = quantity in [each.quantity for each in meanings]
            meanings.append(Meaning.of(None if taken else quantity, units.split(heading)[1]))
        leftovers = *source.notices, *table.leftovers
        return cls(offered, table.headings, table.rows, leftovers, (), holds_storeys).meaning(meanings)

    def meaning(self, meanings: Sequence[Meaning]) -> Self:
        """With the order and the rule that these show."""
        block = replace(self, meanings=meanings)
        places = block._places
        names = [row[places["name"]] for row in self.rows] if "name" in places else [""] * len(self.rows)
        # Numbers under “No.” count rows, and say nothing of which is the lowest storey.
        counts = "name" in places and re.fullmatch(r"(?i)no\.?|#", self.headings[places["name"]])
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
        if self.holds_storeys and self.from_top is None:
            raise InputError("sheet.order", "nothing shows whether the first row is the top or the lowest storey")

    def _values(self, row: Sequence[str]) -> dict[str, Any]:
        """In core units. What is no number stays text, to be marked in its cell."""
        values: dict[str, Any] = {}
        for cell, (quantity, unit) in zip(row, self.meanings, strict=True):
            if quantity is not None:
                values[quantity.key] = (
                    None if cell in _EMPTY else quantity.column.parsed(cell) if quantity.column else cell
                )
                with suppress(InputError):
                    if unit and not (quantity.column and quantity.column.whole):
                        values[quantity.key] = float(f"{parse_number(cell) * unit.size:.14g}")
        return values

    def filled(self, present: Sequence[Draft], template: Draft) -> tuple[list[Draft], list[Message]]:
        """Its rows in place of `present`, from the ground up, and what was assumed or left out."""
        self._check()
        given, notices = [self._values(row) for row in self.rows], list(self.leftovers)
        if self.holds_storeys:
            given = _as_storeys(given[:: -1 if self.from_top else 1], notices)
        own = {each.key: each.column for each in self.offered if each.column and each.key not in springs.KEYS}
        rows, kept = list[Draft](), [key for key in own if key not in self._places and key != "name"]
        for index, values in enumerate(given):
            row = present[index] if index < len(present) else {**(rows[-1] if rows else template), "name": None}
            for key, column in own.items():
                row = column.holding(row, values[key]) if key in values else row
            if "spring" in row:
                parts = {key: value for key, value in values.items() if key in springs.KEYS}
                spring, same = springs.spring_from(parts, row["spring"] or {}, self.rule)
                row, kept = {**row, "spring": spring}, kept + same
            rows.append(row)
        return rows, notices + self._notices(kept, rows[0])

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
