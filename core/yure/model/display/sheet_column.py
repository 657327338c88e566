"""One column of an editor's table: how its cells are shown, and how what is typed goes into a row."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any

from yure.base.messages import InputError
from yure.base.number_parsing import normalise, parse_number
from yure.model.components.rebar import bar_area
from yure.model.display.drafts import Draft, Place, changed, read, unless_blank, with_rule
from yure.show import units
from yure.show.units import Unit

ANY_TRILINEAR = "トリリニア型?|tri-?linear"
DEGRADING_TRILINEAR = (
    "(?:剛性(?:低下|逓減)型?|ディグレ[イー]ディング・?|degrading[ -]?|d-?)(?:トリリニア型?|tri(?:-?linear)?)"
    "|修正武田(?:モデル)?|modified takeda"
)
PERFECTLY_PLASTIC = "完全弾塑性(?:型|モデル)?|elast(?:ic|o)[ -]?(?:perfectly[ -])plastic|epp"
TIN_PLUG = "snrb|(?:錫|すず|スズ)(?:プラグ)?(?:入り?|挿入型)?(?:積層ゴム)?(?:支承)?"
# The spellings of each choice that design offices use. They are accepted whatever the window's language.
_SPELLINGS = {
    **{axis: rf"{axis} ?(?:方向|-?dir\.?|direction)" for axis in "xy"},
    "elastic": "弾性|線形|linear",
    "bilinear": f"(?:標準型?|ノーマル)?バイリニア型?|bi-linear|{TIN_PLUG}|{PERFECTLY_PLASTIC}",
    "takeda": f"武田(?:モデル|型)?(?:トリリニア型?)?|takeda tri-?linear|{DEGRADING_TRILINEAR}",
    "muto": "武藤(?:モデル|型)?(?:トリリニア型?)?|muto tri-?linear",
    "takeda-slip": "武田[・ (-]?スリップ(?:モデル|型)?[)]?|takeda.?slip",
    "normal-trilinear": f"(?:標準型?|ノーマル)トリリニア型?|{ANY_TRILINEAR}",
    "steel-trilinear": "(?:鉄骨造?|S造?)トリリニア型?",
    "origin-oriented": "原点指向型?(?:トリリニア型?|モデル)?|トリリニア[(]原点指向型?[)]|origin.oriented tri-?linear",
    "peak-oriented": "最大点指向型?(?:トリリニア型?|モデル)?|peak.oriented tri-?linear",
    "slip": "スリップ型?",
    "ramberg-osgood": "r-?o",
    "natural-rubber": "nrb?|天然ゴム系?(?:積層ゴム)?(?:支承)?",
    "lead-rubber": "lrb|鉛(?:プラグ)?(?:入り?|挿入型)?(?:天然ゴム系)?(?:積層ゴム)?(?:支承)?|lead.rubber(?: bearing)?",
    "high-damping-rubber": "hdrb?|高減衰(?:ゴム系?)?(?:積層ゴム)?(?:支承)?",
    "slider": "(?:弾性|球面|剛)?(?:すべり|滑り)(?:支承)?|sliding(?: bearing)?|(?:friction )?pendulum"
    "|(?:直動)?(?:転がり|ころがり)(?:支承)?|clb",
    "oil": "オイル(?:ダンパー?)?|oil damper",
    "viscous": "粘性体?(?:ダンパー?)?|粘性(?:制[震振])?壁|(?:fluid )?viscous(?: (?:wall )?damper)?|fvd|vwd",
    "steel": "(?:(?:U[型形])?鋼材|鋼製|履歴型?|低降伏点鋼)(?:ダンパー?)?|座屈拘束ブレース|アンボンドブレース"
    "|brb|steel damper|buckling.restrained brace",
    "friction": "摩擦(?:ダンパー?)?|friction damper",
}


def spelt_choice(text: str) -> str:
    """The stored value of the choice that `text` is a usual spelling of. Empty if there is none."""
    return next((key for key, pattern in _SPELLINGS.items() if re.fullmatch(pattern, text, re.IGNORECASE)), "")


@dataclass(frozen=True)
class SheetColumn:
    """The column for the field at `place` in each row. `tip` is its tooltip."""

    place: Place
    label: str
    tip: str
    unit: Unit = units.NONE
    _: KW_ONLY
    text: bool = False
    """Whether the cells hold text and not numbers."""
    whole: bool = False
    """Whether the numbers are integers."""
    options: Sequence[tuple[str, str]] = ()
    """(stored value, label) of each choice, if the cells are choices."""
    applies: Callable[[Draft], bool] = lambda _row: True
    """Whether a row has this field."""
    follow: Callable[[Draft, Draft], Draft] = lambda _before, row: row
    """Given the row before and after an edit of this cell, returns the row with its dependent cells updated."""
    hides: bool = False
    """Whether the column is hidden while it applies to no row."""
    twin: bool = False
    """Whether another column shows the same field in another unit, for the rows that this one does not apply to."""

    def value(self, row: Draft) -> Any:
        return None if self.twin and not self.applies(row) else read(row, self.place)

    def is_open(self, row: Draft) -> bool:
        """Whether the cell can be edited: the column applies to the row, or the cell still holds a value."""
        return self.applies(row) or self.value(row) is not None

    @property
    def heading(self) -> str:
        return units.titled(self.label, self.unit)

    def shown(self, row: Draft, digits: int = 7) -> str:
        """The cell's text, with a number in the display unit."""
        value = self.value(row)
        if isinstance(value, int | float):
            shown = value * self.unit.per_core_unit
            return units.worded(f"{shown:.0f}" if 10**digits <= abs(shown) < 1e20 else f"{shown:.{digits}g}", shown)
        return dict(self.options).get(value, value or "")

    def entered(self, row: Draft, typed: str) -> Draft:
        """The row after the user has typed this text into the cell."""
        return self.holding(row, self.parsed(typed))

    def parsed(self, typed: str) -> Any:
        """The value of typed text, in core units.

        Text that cannot be read is returned as text, so that the editor can mark it as wrong without losing it.
        """
        plain = normalise(typed).strip()
        value: Any = (typed.strip() if self.place[-1] == "name" else plain) or None
        if self.options:
            meant = spelt_choice(plain) or plain
            names = {plain.casefold(), meant.casefold()}
            value = next(
                (key for key, label in self.options if names & {key.casefold(), normalise(label).casefold()}), value
            )
        elif not self.text and plain:
            with suppress(InputError):
                value = (
                    bar_area(plain)
                    if self.place[-1] == "area" and plain[0] in "Dd"
                    else parse_number(re.sub("(?i)^fc" if self.label == "Fc" else "[基台本個]$", "", plain))
                    / self.unit.per_core_unit
                )
                value = int(value) if self.whole and value.is_integer() else value
        return value

    def holding(self, row: Draft, value: Any) -> Draft:
        """A copy of the row with this cell set to `value`, in core units."""
        if tuple(self.place) == ("spring", "kind") and (value or row.get("bearings")):
            return {**row, "spring": value and with_rule(row.get("spring") or {}, value)}
        if self.twin and not self.applies(row):
            # This column has the wrong unit for this row. Storing the number as text makes validation refuse it.
            return row if value is None else changed(row, self.place, f"{self.label} = {value}")
        if len(self.place) == 2 and isinstance(self.place[1], str):
            return {**row, str(self.place[0]): unless_blank(changed(read(row, self.place[:1]), self.place[1:], value))}
        return self.follow(row, changed(row, self.place, value))
