"""A shear building from a storey table, for scripts and the command line."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import cast

from yure.files import FilePath, reading
from yure.messages import InputError, Message, message
from yure.model.display.columns import rule_names, shear_storey_columns
from yure.model.display.drafts import TRILINEAR_RULES, Draft, validated
from yure.model.display.places import labelled
from yure.model.shear import ShearBuilding
from yure.sheets import units
from yure.sheets.block import Block, Meaning, source_of
from yure.sheets.curves import Curves
from yure.sheets.quantities import plain
from yure.values import not_a_choice

# A storey has nothing but what the table gives, and the two ratios that a notice then names.
_BLANK: Draft = {"spring": {"kind": "takeda", "post_yield_ratio": 0.001, "unloading_exponent": 0.4}}
_ADVICE = {
    "sheet.unit": "columns",
    "sheet.no-column": "columns",
    "sheet.contested": "columns",
    "sheet.order": "from_top",
    "curves.order": "from_top",
}


def _told(block: Block, columns: Mapping[str, str]) -> Block:
    meanings, offered = list(block.meanings), {each.key: each for each in block.offered}
    for heading, told in columns.items():
        key, _, unit = told.partition(":")
        places = [
            place
            for place, each in enumerate(block.headings)
            if plain(heading) in (plain(each), plain(units.split(each)[0]), str(place + 1))
        ]
        if not places:
            raise not_a_choice("columns", heading, map(repr, block.headings))
        if key and key not in offered:
            raise not_a_choice("columns", key, offered)
        meanings = [Meaning() if key and each.quantity == offered[key] else each for each in meanings]
        meanings[places[0]] = Meaning.of(offered.get(key), unit or units.split(block.headings[places[0]])[1])
    return block.meaning(meanings)


def storeys_from(
    path: FilePath,
    columns: Mapping[str, str],
    rule: str | None,
    from_top: bool | None,
    damping: float | None,
    curves: FilePath | None,
) -> tuple[ShearBuilding, list[Message]]:
    if rule not in (None, *rule_names()):
        raise not_a_choice("rule", rule, rule_names())
    if curves is not None and rule not in (None, *TRILINEAR_RULES):
        raise not_a_choice("rule", rule, TRILINEAR_RULES)
    try:
        block = _told(Block.read(source_of(path), shear_storey_columns(), holds_storeys=True), columns)
        block = replace(block, rule=rule or block.rule, from_top=block.from_top if from_top is None else from_top)
        rows, notices = block.filled([], _BLANK)
        if curves is not None:
            found = Curves.read(source_of(curves))
            with reading(curves):
                rows, more = replace(found, from_top=from_top if found.from_top is None else found.from_top).filled(
                    rows, rule
                )
            notices = [each for each in notices if each.code not in ("sheet.kept", "sheet.elastic")] + more
    except InputError as error:
        error.field = error.field or _ADVICE.get(error.code)
        raise error.at(file=path) from None
    if damping is None:
        notices.append(message("sheet.damping", "Damping was taken as 3 % on the tangent stiffness."))
    ratio = 0.03 if damping is None else damping
    draft = {"kind": "shear", "name": Path(path).stem, "damping": {"kind": "tangent", "ratio": ratio}, "storeys": rows}
    try:
        return cast(ShearBuilding, validated(draft)), notices
    except InputError as error:
        raise labelled(error, draft).at(file=path) from None


def read_storeys(
    path: FilePath,
    *,
    columns: Mapping[str, str] | None = None,
    rule: str | None = None,
    from_top: bool | None = None,
    damping: float | None = None,
    curves: FilePath | None = None,
) -> ShearBuilding:
    """A shear building from a CSV or xlsx table with Japanese or English headings. It warns of what it assumes.

    `columns` says what a heading or column number is where that is not clear: `{"H": "height:cm", "3": ""}`. `curves`
    is a table of storey shears against drifts, to which the springs are fitted.
    """
    model, notices = storeys_from(path, columns or {}, rule, from_top, damping, curves)
    for notice in notices:
        warnings.warn(f"{path}: {notice}", stacklevel=2)
    return model
