"""A block's rows as a model's storeys, members or devices. Every value that the block did not give is named."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple

from yure.base.messages import Message, message
from yure.importers.spreadsheet import directions, overlaps, parts, revision, springs
from yure.importers.spreadsheet.block import Block
from yure.importers.spreadsheet.cells import bays, measures, openings, stand_ins, totals
from yure.importers.spreadsheet.cells import places as place_cells
from yure.importers.spreadsheet.floors import as_storeys, without_total
from yure.importers.spreadsheet.levels import level, names_isolation
from yure.model.components.springs import rule_names
from yure.model.display.drafts import TRILINEAR_RULES, Draft
from yure.model.display.sheet_column import SheetColumn
from yure.motion.formats.unread import quoted

_NAMED_ROWS = 6
# The largest plausible drift angle at yield. Frames yield at 1/200 to 1/75.
_LATEST_YIELD = 1 / 25
_HELD_BY_A_STOREY = "springs", "frames", "dampers", "bearings", "columns", "beams", "walls"


class _Row(NamedTuple):
    """One storey, member or device that was made from a row of the table."""

    draft: Draft
    title: str
    assumed: list[str]
    """The keys of the values that the row has although the table does not give them."""
    idle: list[str]
    """The keys of the values that the table gives although the row's kind has no use for them."""
    doubted: list[str]
    """The keys of the values that contradict other columns, or do not belong to the hysteresis rule."""
    blank: list[str]
    """The keys of the table's columns whose cell is empty in this row, though the row's kind has such a value."""
    old_rule: str | None = None
    """The hysteresis rule that its spring had, if the table changed it without naming one."""


def filled(block: Block, present: Sequence[Draft], template: Draft) -> tuple[list[Draft], list[Message]]:
    """The rows that replace `present`, made from the block, and notices of what was assumed or left out.

    Storeys run from the ground up. A new row starts from `template`. If the table names a row's storey, the row has its
    index under `storey`, counted from 0.
    """
    block.check()
    given, notices = [*map(block.values, range(len(block.rows)))], [*block.leftovers, *block.doubts()]
    notices += stand_ins.notices(block.part, block.rows, block.places)
    if block.holds_storeys:
        if len(given) > 1 and block.meaning(block.meanings).from_top not in (None, block.from_top):
            notices.append(
                message("sheet.against-names", "The order that you gave is the opposite of that of the storeys' names.")
            )
        notices += _against_totals(block, "mass", [1] * len(given))
        given = as_storeys(without_total(given, notices)[:: -1 if block.from_top else 1], notices)
        rows, drafts = _storeys(block, given, present, template, notices)
        notices += [*_isolation_as_a_spring(rows), *_late_yield(rows)]
    else:
        rows, drafts = _parts(block, given, present, template, notices)
    return drafts, [*notices, *_notices(block, rows)]


def with_proposed_rule(block: Block, present: Sequence[Draft]) -> Block:
    """The block without the rule that its columns propose, if that would only overwrite the rules of `present` springs.

    The columns show how many corners a spring has, and not how it unloads. Stiffnesses alone amend a spring.
    """
    rows = [*present, *(row for each in block.storeys.drafts for row in each.get(block.part) or ())]
    kinds = {(row.get("spring") or {}).get("kind") for row in rows} - {None}
    is_trilinear = block.rule == "takeda" and kinds.intersection(TRILINEAR_RULES) - {"takeda"}
    is_amending = block.rule == "elastic" and "height" not in block.places and kinds - {"elastic"}
    return replace(block, rule=None) if is_trilinear or is_amending else block


def _against_totals(block: Block, key: str, repeats: Sequence[int]) -> Iterator[Message]:
    if (place := block.places.get(key)) is not None:
        cells = [row[place] for row in block.rows]
        yield from totals.compared(block.stated_totals, block.headings[place], cells, repeats, block.lines)


def _isolation_as_a_spring(rows: Sequence[_Row]) -> Iterator[Message]:
    for row in rows:
        if names_isolation(row.title) and not row.draft.get("bearings"):
            yield message(
                "sheet.isolation-spring",
                "“{name}” was read as an ordinary storey with a spring. It takes the building's damping, which makes "
                "its displacement too small. Enter its bearings in place of the spring.",
                name=row.title,
            )


def _late_yield(rows: Sequence[_Row]) -> Iterator[Message]:
    """Name a storey that would yield at an incredible drift, as when a slope or its unit is misread."""
    for row in rows:
        spring, height = row.draft.get("spring") or {}, row.draft.get("height")
        with suppress(KeyError, TypeError, ZeroDivisionError):
            angle = (spring.get("yield_deformation") or spring["yield_force"] / spring["stiffness"]) / height
            if angle > _LATEST_YIELD and not names_isolation(row.title):
                yield message(
                    "sheet.late-yield",
                    "Storey {name} would yield only at a drift angle of 1/{inverse:.3g}, so its ductility would be too "
                    "small. Check which column is each slope, and their units.",
                    name=row.title,
                    inverse=1 / angle,
                )
                return


def _parts(
    block: Block, given: list[dict[str, Any]], present: Sequence[Draft], template: Draft, notices: list[Message]
) -> tuple[list[_Row], list[Draft]]:
    """Make members or devices, storey by storey. A table without a column of storeys revises the rows `present`."""
    storeys: Sequence[Sequence[int | None]] = [[None]] * len(given)
    if block.part in revision.MEMBER_PARTS:
        titles = {key: block.title(place) for key, place in block.places.items()}
        labels_of = {each.key: each.label for each in block.offered}
        notices += place_cells.check_empty(block.part, block.rows, block.places, titles, labels_of)
    new_walls, moved, evened = list[Draft](), list[str](), list[str]()
    if "storey" in block.places:
        labels = [each.get("storey") for each in given]
        # A storey whose rows all count no device has no row left, but is still in the table.
        emptied = [each for each in block.storey_labels if "count" in block.places and each not in labels]
        storeys = parts.storeys_named(block, labels + emptied, notices)
        overlaps.check_none_reached(block, given, storeys)
    notices += overlaps.added(block, given, storeys)
    notices += _against_totals(block, "count", [len(own) for own in storeys[: len(given)]])
    rows, drafts, in_place, gone, covered = list[_Row](), list[Draft](), list[str](), list[str](), list[str]()
    for storey in dict.fromkeys(each for own in storeys for each in own):
        held = present if storey is None else block.storeys.rows_of(storey, block.part)
        listed = {index: values for index, values in enumerate(given) if storey in storeys[index]}
        starts, with_far_bars = revision.at_both_ends(block, revision.starts(block, listed, held, template))
        evened += with_far_bars
        amended = [each.amended for _, each in starts]
        own = [_row(block, each.values, each.draft, index) for index, each in starts]
        kept = [own[place].draft for place in revision.row_order(block, amended)]
        in_place += [row.title for row, (_, each) in zip(own, starts, strict=True) if revision.has_place(each)]
        gone += revision.removed(held, kept, amended)
        if block.part in revision.MEMBER_PARTS and revision.gives_places(block):
            kept, exceptions = overlaps.exceptions_last(kept)
            moved += exceptions
        covered += overlaps.hidden(block, kept)
        if block.part == "walls":
            is_new = (each.amended is None or revision.gives_places(block) for _, each in starts)
            new_walls += compress((row.draft for row in own), is_new)
        rows += own
        drafts += [each | ({} if storey is None else {"storey": storey}) for each in kept]
        if held and not kept:
            drafts.append({"storey": storey})
    notices += revision.notices(in_place * (not revision.gives_places(block)), gone)
    notices += overlaps.member_notices(moved, covered)
    if evened:
        notices.append(
            message(
                "sheet.both-ends",
                "These beams had other bars at their end j, and now have the table's at both ends: {names}",
                names=", ".join(dict.fromkeys(evened)),
            )
        )
    notices[:0] = *parts.faults(block, drafts), *parts.flat_sliders(block, drafts), *parts.storey_totals(block, drafts)
    notices[:0] = parts.alternatives(block, drafts)
    notices[:0] = place_cells.unplaced_walls(new_walls, block.places)
    headings = {key: block.headings[place] for key, place in block.places.items()}
    notices += directions.of_parts(block.part, headings, [row.get("direction") for row in drafts])
    notices += bays.notices(block.part, drafts) if revision.gives_places(block) else []
    notices += place_cells.crossings(drafts) if block.part == "columns" and revision.gives_places(block) else []
    notices += parts.counts_in_ranges(block, given, storeys)
    notices += [*parts.crowded_bars(block, drafts), *parts.without_relief(block, drafts), *parts.origin(block, drafts)]
    notices += parts.added_rows(block, drafts) or parts.worded_marks(block, drafts)
    return rows, drafts


def _storeys(
    block: Block, given: list[dict[str, Any]], present: Sequence[Draft], template: Draft, notices: list[Message]
) -> tuple[list[_Row], list[Draft]]:
    """Make storeys from the `given` rows. Returns the rows made, and all the building's storeys afterwards."""
    names = [row.get("name") for row in present]
    matched = [each | {"name": _as_in_the_model(each.get("name"), names)} for each in given]
    # A table that has no heights, and names only existing storeys, amends those storeys and leaves the others.
    amends = "height" not in block.places and all(each.get("name") in filter(None, names) for each in matched)
    if amends:
        places = [names.index(each["name"]) for each in matched]
        rows = [_row(block, values, present[index], index) for index, values in zip(places, given, strict=True)]
        drafts = {index: row.draft for index, row in zip(places, rows, strict=True)}
        return rows, [drafts.get(index, row) for index, row in enumerate(present)]
    apart = _isolation_left_out(matched, present)
    sources = _sources(matched, present, apart)
    rows = []
    for index, (values, source) in enumerate(zip(given, sources, strict=True)):
        if source is not None:
            start = present[source]
        else:
            below = rows[-1].draft if rows else template
            start = {key: value for key, value in below.items() if key not in ("name", "bearings", "clearance")}
            # An empty cell must not take the value of another storey, nor pass on what stood in for it.
            near = given[max(index - 1, 0) : index + 1]
            has_gaps = any(value is None for row in near for key, value in row.items() if key in springs.KEYS)
            if "spring" in template and (has_gaps or not start.get("spring")):
                start["spring"] = template["spring"]
        rows.append(_row(block, values, start, index))
    notices += _parts_kept(rows, sources)
    whole = [row.draft for row in rows]
    for index in apart:
        whole.insert(sources.index(index + 1) if index and index + 1 in sources else index, present[index])
        notices.append(message("sheet.isolation", "The isolation storey is not in the table, and stays as it was."))
    if gone := [at for at in range(len(present)) if at not in (*sources, *apart)]:
        titles = ", ".join(names[at] or str(at + 1) for at in gone)
        notices.append(
            message("sheet.removed", "These storeys are removed, with their members and devices: {names}", names=titles)
        )
    return rows, whole


def _as_in_the_model(label: str | None, names: Sequence[str | None]) -> str | None:
    """The model's own spelling of a storey's name. 1F, 1FL and 1階 are one name."""

    def floor_of(name: str | None) -> float:
        return level(name) if name and re.search(r"(?i)(?:fl?|階)$", name) else math.nan

    return label if label in names else next((each for each in names if floor_of(each) == floor_of(label)), label)


def _isolation_left_out(given: Sequence[dict[str, Any]], present: Sequence[Draft]) -> list[int]:
    """The indices of the isolation storeys that the table does not list.

    A storey table usually lists only the storeys above the bearings. Its names or its length show when it has them all.
    """
    labels = [each.get("name") or "" for each in given]
    is_by_names = any(row.get("name") in filter(None, labels) for row in present)
    if any(map(names_isolation, labels)) or (len(given) == len(present) and not is_by_names):
        return []
    # A table with a row more than the named storeys begins with the isolation storey, under a name of its own.
    if len(given) == len(present) and labels[1:] == [row.get("name") for row in present[1:]]:
        return []
    return [at for at, row in enumerate(present) if row.get("bearings") and row.get("name") not in filter(None, labels)]


def _sources(given: Sequence[dict[str, Any]], present: Sequence[Draft], apart: Sequence[int]) -> list[int | None]:
    """For each row, the index of the storey that it amends: the one with its name, or else the one at its position.

    The index is None for a new storey. The storeys in `apart` are never amended.
    """
    others = [at for at in range(len(present)) if at not in apart]
    by_name = {present[at]["name"]: at for at in others if present[at].get("name")}
    claimed = {by_name.get(each.get("name")) for each in given}
    by_place = {index: at for index, at in enumerate(others) if at not in claimed}
    return [by_name.get(each.get("name"), by_place.get(index)) for index, each in enumerate(given)]


def _parts_kept(rows: Sequence[_Row], sources: Sequence[int | None]) -> Iterator[Message]:
    """Notices of the bearings that storeys keep, and of the members that new storeys copy from below."""
    for row in rows:
        if row.draft.get("bearings"):
            yield message("sheet.bearings", "Storey {name} keeps the bearings that it had.", name=row.title)
    new = [row for row, source in zip(rows, sources, strict=True) if source is None]
    if copies := [row.title for row in new if any(map(row.draft.get, _HELD_BY_A_STOREY))]:
        yield message(
            "sheet.copied",
            "These storeys are new, and take the members and dampers of the storey below: {names}",
            names=", ".join(copies),
        )


def _row(block: Block, values: dict[str, Any], start: Draft, index: int) -> _Row:
    """Apply one row's `values` to the draft `start`."""
    columns: dict[str, SheetColumn] = {
        each.key: each.column for each in block.offered if each.column and each.column.place[0] != "spring"
    }
    row, idle, doubted = start, list[str](), list[str]()
    values = parts.with_derived(block.part, values, row, idle, doubted)
    # The kind comes first, as it decides which other cells the row has.
    for key in sorted(columns.keys() & values.keys(), key=lambda key: (key != "kind", list(columns).index(key))):
        if block.holds_storeys or columns[key].applies(row) or key == "kind":
            row = columns[key].holding(row, values[key] or row.get("kind") if key == "kind" else values[key])
        elif values[key] is not None:
            idle.append(key)
    row = parts.with_defaults(block.part, row)
    assumed = [key for key in columns if values.get(key) is None and key != "name"]
    of_spring = {
        key: measures.per_drift(value, row.get("height"))
        for key, value in values.items()
        if key in springs.KEYS and key not in columns
    }
    if block.rule:
        # The user has chosen a rule in place of the table's.
        of_spring.pop("kind", None)
    if isinstance(last := of_spring.get("last_deformation"), float) and "curve_end" in columns:
        row = {**row, "curve_end": values.get("curve_end") or last}
        assumed = [key for key in assumed if key != "curve_end"]
    if block.holds_springs and (row.get("spring") or any(of_spring.values())):
        new_spring = springs.spring_from(
            of_spring, row.get("spring") or {}, block.rule, is_flat="is_flat" in values and not block.rule
        )
        row, assumed, doubted = (
            {**row, "spring": new_spring.spring},
            assumed + new_spring.kept,
            doubted + new_spring.doubted,
        )
        if not block.rule and not of_spring.get("kind"):
            assumed.append("kind")
    blank = [
        key
        for key, value in values.items()
        if value is None and (key in of_spring or (key in columns and columns[key].applies(row)))
    ]
    old = start.get("spring") or {}
    is_changed = old.get("stiffness") and not of_spring.get("kind") and old["kind"] != row["spring"]["kind"]
    title = values.get("name") or row.get("name") or str(index + 1)
    return _Row(row, title, assumed, idle, doubted, blank, old["kind"] if is_changed else None)


def _blank_cells(block: Block, rows: Sequence[_Row]) -> Iterator[Message]:
    """Name the empty cells of numbers that leave a row without that value. Merged cells are empty so in a CSV file."""
    named, keys = list[str](), set[str]()
    for place, (quantity, unit) in enumerate(block.meanings):
        if quantity is None or unit is None or not any(cells[place] for cells in block.rows):
            continue
        # A value that a row was given instead is named by another notice.
        key, column = quantity.key, quantity.column
        titles = [
            row.title
            for row in rows
            if key in row.blank and not (key in row.assumed and column and column.shown(row.draft, 4))
        ]
        if titles:
            named.append(_listed(block.title(place), titles, 0))
            keys.add(key)
    if keys & {"crack_force", "yield_force"}:
        yield message(
            "sheet.blank",
            "These cells are empty, so their rows have no such value: {cells}. A spring without a strength never "
            "yields. If the cells were merged, fill them in.",
            cells="; ".join(named),
        )
    elif keys & {*openings.KEYS}:
        yield message(
            "sheet.blank",
            "These cells are empty, so their rows have no such value: {cells}. A wall without an opening's size is "
            "solid. If the cells were merged, fill them in.",
            cells="; ".join(named),
        )
    elif keys:
        yield message(
            "sheet.blank",
            "These cells are empty, so their rows have no such value: {cells}. If the cells were merged, fill them in.",
            cells="; ".join(named),
        )


def _listed(text: str, titles: Sequence[str], count: int) -> str:
    """`text`, followed by the titles of the rows that it applies to, unless it applies to all `count` rows."""
    distinct = list(dict.fromkeys(titles))
    shown = ", ".join(distinct[:_NAMED_ROWS]) + (", …" if len(distinct) > _NAMED_ROWS else "")
    return text if len(titles) == count else f"{text} [{shown}]"


def _notices(block: Block, rows: Sequence[_Row]) -> Iterator[Message]:
    if block.unused:
        yield message("sheet.unused", "Columns not used: {names}", names=", ".join(block.unused))
    if words := quoted(block.remarks):
        yield message("sheet.remarks", "Text beside the values was not applied: “{words}”", words=words)
    assumed, idle = dict[str, list[str]](), dict[str, list[str]]()
    for quantity in block.offered:
        for row in rows:
            if quantity.key in row.assumed and quantity.column and (shown := quantity.column.shown(row.draft, 4)):
                assumed.setdefault(f"{quantity.column.heading} = {shown}", []).append(row.title)
            if quantity.key in row.idle:
                idle.setdefault(block.title(block.places[quantity.key]), []).append(row.title)
    if assumed:
        values = "; ".join(_listed(text, titles, len(rows)) for text, titles in assumed.items())
        yield message("sheet.kept", "Not in the table, and so taken as: {values}", values=values)
    yield from _blank_cells(block, rows)
    if idle:
        values = "; ".join(_listed(text, titles, len(rows)) for text, titles in idle.items())
        yield message("sheet.idle", "Left out, as the row's kind has no such value: {values}", values=values)
    doubted = {key for row in rows for key in row.doubted}
    if labels := ", ".join(each.label for each in block.offered if each.key in doubted):
        yield message(
            "sheet.doubted", "These disagree with other columns, or do not belong to the rule: {names}", names=labels
        )
    if block.rule and "kind" in block.places:
        yield message(
            "sheet.rule-chosen",
            "The rule that you chose was used in place of those under “{heading}”.",
            heading=block.title(block.places["kind"]),
        )
    if "last_deformation" in block.places:
        heading = block.title(block.places["last_deformation"])
        yield (
            message(
                "sheet.last-point",
                "“{heading}” was taken as the end of each curve. No design check passes a response beyond it.",
                heading=heading,
            )
            if any(each.key == "curve_end" for each in block.offered)
            else message(
                "sheet.last-point",
                "“{heading}” only sets the last slope, which goes on without end. Compare the response with it.",
                heading=heading,
            )
        )
    changes, names = dict[str, list[str]](), rule_names()
    for row in (each for each in rows if each.old_rule in names):
        changes.setdefault(f"{names[str(row.old_rule)]} → {names[row.draft['spring']['kind']]}", []).append(row.title)
    if changes:
        listed = "; ".join(_listed(text, titles, len(rows)) for text, titles in changes.items())
        yield message("sheet.rule-changed", "The hysteresis rule changes: {changes}", changes=listed)
    if further := [row.title for row in rows if block.holds_storeys and row.draft.get("springs")]:
        yield message(
            "sheet.further-springs",
            "These storeys keep their further springs, which add to the table's: {names}",
            names=", ".join(further),
        )
    if block.rule == "elastic":
        yield message("sheet.elastic", "No column is taken as a strength, so the springs never yield.")
