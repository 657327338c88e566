"""The kinds of table column that a member model needs beyond plain numbers, text and choices."""

import re
from dataclasses import dataclass
from typing import Any

from yure.base.messages import InputError
from yure.base.number_parsing import normalise
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure.model.members.sizes import DIMENSIONS, parse_size, size_text

SECTION_KEYS = "name", "stiffness_factor", "yield_moment_y", "yield_moment_z"
"""The fields that every kind of section has."""
# The spellings of each choice that design offices use. They are accepted whatever the window's language.
_SPELLINGS = {
    "fixed": "固定|剛|fix",
    "pinned": "ピン|pin",
    "tension-only": "引張(?:専用|のみ)?",
    "buckling": "座屈",
    "buckling-restrained": "座屈拘束(?:ブレース)?|brb",
    None: "[-–―]|none|なし|free|自由|elastic|弾性",
}


class Reference(SheetColumn):
    """The name of a node or a section. It is kept as typed, since it must match that name letter for letter."""

    def parsed(self, typed: str) -> Any:
        return typed.strip() or None


@dataclass(frozen=True)
class Option(SheetColumn):
    """A choice that may be left out. `blank` is what an empty cell then shows."""

    blank: str = ""

    def shown(self, row: Draft, digits: int = 7) -> str:
        return super().shown(row, digits) or self.blank

    def parsed(self, typed: str) -> Any:
        plain, offered = normalise(typed).strip(), dict(self.options)
        if plain.casefold() == normalise(self.blank).casefold():
            return None
        for key, pattern in _SPELLINGS.items():
            if re.fullmatch(pattern, plain, re.IGNORECASE) and (key in offered if key else "elastic" not in offered):
                return key
        return super().parsed(typed)


@dataclass(frozen=True)
class Component(SheetColumn):
    """One entry of a list of numbers, such as a load. The list has the shortest of `lengths` that holds its entries.

    Entries that are left empty are 0, unless the list is `required`. A list of zeros is left out.
    """

    lengths: tuple[int, ...] = (3,)
    required: bool = False

    def value(self, row: Draft) -> Any:
        value = super().value(row)
        return value if self.required else value or None

    def holding(self, row: Draft, value: Any) -> Draft:
        key, index = self.place
        entries = [*(row.get(str(key)) or ()), *[None] * self.lengths[-1]][: self.lengths[-1]]
        entries[int(index)] = value
        if self.required:
            return {**row, str(key): entries}
        length = next(each for each in self.lengths if not any(entries[each:]))
        return {**row, str(key): [each or 0.0 for each in entries[:length]] if any(entries) else None}


class Names(SheetColumn):
    """A list of names, written with commas between them."""

    def value(self, row: Draft) -> Any:
        return ", ".join(super().value(row) or ()) or None

    def parsed(self, typed: str) -> Any:
        return [name for each in re.split("[,、，]", typed) if (name := each.strip())] or None


class Keywords(Names):
    """A list of keywords such as "my, mz", in any case and with commas or spaces between them."""

    def parsed(self, typed: str) -> Any:
        return re.findall(r"[^\s,、]+", normalise(typed).lower()) or None


class Size(SheetColumn):
    """A steel section's shape and dimensions as one text. Text that cannot be read is kept under the key "size"."""

    def value(self, row: Draft) -> Any:
        return row.get("size") or size_text(row) or None

    def holding(self, row: Draft, value: Any) -> Draft:
        if value is None and row.get("kind") not in DIMENSIONS:
            return {**row, "size": None}
        try:
            shape = parse_size(value or "")
        except InputError:
            return {**row, "size": value or "?"}
        kept = SECTION_KEYS + ("steel", "yield_stress") * (row.get("kind") in (None, *DIMENSIONS))
        return {key: each for key, each in row.items() if key in kept} | shape
