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

# The template of a new storey. It holds only the rule and two ratios, which a notice lists if they are used.
BLANK: Draft = {"spring": {"kind": "takeda", "post_yield_ratio": 0.001, "unloading_exponent": 0.4}}
# For each error code, the argument of `read_storeys` that would settle the error.
_ADVICE = {
    "sheet.unit": "columns",
    "sheet.no-column": "columns",
    "sheet.contested": "columns",
    "sheet.mixed-ways": "columns",
    "sheet.order": "from_top",
    "curves.order": "from_top",
}


@contextmanager
def advised() -> Iterator[None]:
    """Make an input error name the option that would settle it, if there is one."""
    try:
        yield
    except InputError as error:
        raise error.at(field=_ADVICE.get(error.code)) from None


def told(block: Block, columns: Mapping[str, str]) -> Block:
    """The block with the meanings that the user gives in `columns`, which has the form described in `read_storeys`."""
    meanings, offered = list(block.meanings), {each.key: each for each in block.offered}
    spoken_for = set[int]()
    for heading, meaning in columns.items():
        key, _, unit = meaning.partition(":")
        places = [
            place
            for place, each in enumerate(block.headings)
            if plain(heading) in (plain(each), plain(units.split(each)[0]), str(place + 1))
        ]
        places = [place for place in places if plain(heading) == plain(block.headings[place])] or places
        if not places:
            raise not_a_choice("columns", heading, map(repr, block.headings))
        if key and key not in offered:
            raise not_a_choice("columns", key, offered)
        meanings = [Meaning() if key and each.quantity == offered[key] else each for each in meanings]
        meanings[places[0]] = Meaning.of(offered.get(key), unit or units.split(block.headings[places[0]])[1])
        spoken_for.add(places[0])
    # Of the columns that claim one quantity, the only one that the user has not set aside holds it.
    for key, claiming in block.contested.items():
        left = [place for place in claiming if place not in spoken_for]
        if len(left) == 1 and all(each.quantity != offered[key] for each in meanings):
            meanings[left[0]] = Meaning.of(offered[key], units.stated_in(block.headings[left[0]], block.headings))
    return block.meaning(meanings)


def storeys_from(
    path: FilePath,
    columns: Mapping[str, str],
    rule: str | None,
    from_top: bool | None,
    damping: float | None,
    curves: FilePath | None,
) -> tuple[ShearBuilding, list[Message]]:
    """Import a storey table as `read_storeys` does, and return the notices with the model instead of warning."""
    if rule not in (None, *rule_names()):
        raise not_a_choice("rule", rule, rule_names())
    if curves is not None and rule not in (None, *TRILINEAR_RULES):
        raise not_a_choice("rule", rule, TRILINEAR_RULES)
    source = source_for(path, shear_storey_columns())
    with source.reading(), advised():
        block = told(Block.read(source, shear_storey_columns(), "storeys"), columns)
        storey_curves = None if curves is None else Curves.read(curves_source(curves))
        # If only the curves lack an order, `from_top` applies to them and not to the storey table.
        is_settled = from_top is None or (
            storey_curves is not None and storey_curves.from_top is None and block.from_top is not None
        )
        is_proposed = rule is None and "kind" not in block.places
        block = replace(block, rule=rule or block.rule, from_top=block.from_top if is_settled else from_top)
        rows, notices = filled(block, [], BLANK)
        if curves is not None and storey_curves is not None:
            named = {row["spring"]["kind"] for row in rows if "kind" in block.places and not rule}
            with reading(curves):
                rows, more = replace(
                    storey_curves, from_top=from_top if storey_curves.from_top is None else storey_curves.from_top
                ).filled(rows, rule)
            notices = [each for each in notices if each.code not in ("sheet.kept", "sheet.elastic")] + more
            if "unloading_exponent" not in block.places and (exponent := rows[0]["spring"].get("unloading_exponent")):
                values = f"γ = {exponent:g}"
                notices.append(message("sheet.kept", "Not in the table, and so taken as: {values}", values=values))
            if lost := named - {*TRILINEAR_RULES}:
                notices.append(
                    message(
                        "curves.rule",
                        "A fitted spring has three lines, so Takeda's rule was taken in place of {names}. For steel, "
                        "give the rule “steel-trilinear”, whose ductility is measured from the first corner.",
                        names=", ".join(rule_names()[each] for each in sorted(lost)),
                    )
                )
            if block.places.keys() & springs.KEYS - {"kind", "unloading_exponent"}:
                notices.append(message("curves.instead", "The fitted springs take the place of those in the table."))
        if is_proposed and any(row["spring"]["kind"] == "takeda" for row in rows):
            notices.append(
                message(
                    "sheet.rule",
                    "The table names no hysteresis rule, so that of concrete, Takeda's, was taken. For steel, give the "
                    "rule “steel-trilinear”, whose ductility is measured from the first corner.",
                )
            )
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
    """Validate a draft as a model. An error names its place in the words of the editor's tables.

    If a value is missing, the error also lists the unused columns, since one of them may hold it.
    """
    try:
        return validated(draft)
    except InputError as error:
        shown = labelled(error, draft)
        if error.code == "field.missing" and (error.field or "").endswith("direction") and not block.holds_storeys:
            shown.cause = message(error.code, "is missing. Give each row X or Y, in a column “Direction”")
        elif error.code == "field.missing" and block.unused:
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
    """Read a shear building from a CSV or xlsx table with one row a storey, and Japanese or English headings.

    - `path`: the table's file. Its headings give the units.
    - `columns`: the meanings of headings that are not clear. A key is a heading, or a column's number from 1. A value
      is a quantity with an optional unit, or empty to ignore the column: `{"H": "height:cm", "3": ""}`.
    - `rule`: the hysteresis rule, such as `bilinear` or `takeda`. By default it follows from the columns.
    - `from_top`: whether the first row is the top storey. By default the storeys' names show that.
    - `damping`: the damping ratio, proportional to the tangent stiffness. The default is 0.03.
    - `curves`: the path of a table of storey shears against drifts, to which trilinear springs are fitted.

    Returns a `ShearBuilding`. Every value that is assumed gives a warning.

    Example:
        model = yure.read_storeys("storeys.csv", damping=0.02)
    """
    model, notices = storeys_from(path, columns or {}, rule, from_top, damping, curves)
    for notice in notices:
        warnings.warn(f"{path}: {notice}", stacklevel=2)
    return model
