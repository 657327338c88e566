"""A shear building from a storey table, for scripts and the command line."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import cast

from yure.base.files import FilePath, reading
from yure.base.messages import InputError, Message, message
from yure.base.values import not_a_choice
from yure.importers.spreadsheet import springs, units
from yure.importers.spreadsheet.block import Block, Meaning, source_for
from yure.importers.spreadsheet.curves import Curves, curves_source
from yure.importers.spreadsheet.filling import filled
from yure.importers.spreadsheet.quantities import plain
from yure.model import Model
from yure.model.components.springs import rule_names
from yure.model.display.columns import shear_storey_columns
from yure.model.display.drafts import TRILINEAR_RULES, Draft, validated
from yure.model.display.places import labelled
from yure.model.storeys.shear import ShearBuilding

# A storey has nothing but what the table gives, and the two ratios that a notice then names.
BLANK: Draft = {"spring": {"kind": "takeda", "post_yield_ratio": 0.001, "unloading_exponent": 0.4}}
_ADVICE = {
    "sheet.unit": "columns",
    "sheet.no-column": "columns",
    "sheet.contested": "columns",
    "sheet.order": "from_top",
    "curves.order": "from_top",
}


@contextmanager
def advised() -> Iterator[None]:
    """An error that an option would settle names that option."""
    try:
        yield
    except InputError as error:
        raise error.at(field=_ADVICE.get(error.code)) from None


def told(block: Block, columns: Mapping[str, str]) -> Block:
    meanings, offered = list(block.meanings), {each.key: each for each in block.offered}
    for heading, meaning in columns.items():
        key, _, unit = meaning.partition(":")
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
    source = source_for(path, shear_storey_columns())
    with source.reading(), advised():
        block = told(Block.read(source, shear_storey_columns(), "storeys"), columns)
        found = None if curves is None else Curves.read(curves_source(curves))
        # Where only the curves lack an order, the option is theirs.
        is_settled = from_top is None or (found is not None and found.from_top is None and block.from_top is not None)
        block = replace(block, rule=rule or block.rule, from_top=block.from_top if is_settled else from_top)
        rows, notices = filled(block, [], BLANK)
        if curves is not None and found is not None:
            with reading(curves):
                rows, more = replace(found, from_top=from_top if found.from_top is None else found.from_top).filled(
                    rows, rule
                )
            notices = [each for each in notices if each.code not in ("sheet.kept", "sheet.elastic")] + more
            if "unloading_exponent" not in block.places and (exponent := rows[0]["spring"].get("unloading_exponent")):
                values = f"γ = {exponent:g}"
                notices.append(message("sheet.kept", "Not in the table, and so taken as: {values}", values=values))
            if block.places.keys() & springs.KEYS - {"kind", "unloading_exponent"}:
                notices.append(message("curves.instead", "The fitted springs take the place of those in the table."))
    if damping is None:
        notices.append(message("sheet.damping", "Damping was taken as 3 % on the tangent stiffness."))
    ratio = 0.03 if damping is None else damping
    draft = {
        "kind": "shear",
        "name": Path(str(path).removesuffix(f"#{source.sheet}")).stem,
        "damping": {"kind": "tangent", "ratio": ratio},
        "storeys": rows,
    }
    with source.reading():
        return cast(ShearBuilding, checked(draft, block)), notices


def checked(draft: Draft, block: Block) -> Model:
    """An error names its place in the words of the tables. What is missing may be in a column that was not used."""
    try:
        return validated(draft)
    except InputError as error:
        shown = labelled(error, draft)
        if error.code == "field.missing" and block.unused:
            shown.cause = message(
                error.code,
                "is missing. These columns were not used, as their headings are not known or could mean two things: "
                "{names}. If one holds it, say so with “columns”",
                names=", ".join(block.unused),
            )
        raise shown from None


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
