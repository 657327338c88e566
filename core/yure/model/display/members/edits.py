"""Edits of a member model's draft that reach beyond one cell: adding, renaming and removing parts."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from yure.model.display import devices
from yure.model.display.drafts import Draft, read
from yure.model.display.members import section_columns
from yure.model.display.unfinished import number_or
from yure.model.members.checks import LINKS
from yure.model.members.generator.layout import BRACE_HARDENING
from yure.model.members.geometry import TOLERANCE
from yure.model.members.sizes import DIMENSIONS

NEW_MEMBER: Draft = {"awaits_hinges": None}
"""A member whose hinges are chosen once its nodes and section are known. Validation ignores a key that is None."""
# The lists whose rows are called by name, and the fields that do so.
_REFERENCES = {"nodes": ("start", "end"), "sections": ("section",)}
_USUAL_VERTICAL_STIFFNESS = 3e6
_USUAL_WALL = {"thickness": 0.2, "concrete_strength": 24e3, "steel_ratio": 0.004, "steel": "SD295"}


def empty_row(parts: str) -> Draft:
    """What a pasted row starts from."""
    return dict(NEW_MEMBER) if parts == "members" else {}


def _free_names(names: Sequence[str], rows: Sequence[Draft]) -> list[str]:
    """For each of `names`, one that no row has, made by counting up the number at its end."""
    taken, reached, found = {row.get("name") for row in rows}, dict[str, int](), []
    for name in names:
        stem, digits = re.fullmatch(r"(.*?)(\d{0,9})", name, re.DOTALL).groups()  # type: ignore[union-attr]
        number = max(int(digits or 1), reached.get(stem, 0))
        while name in taken:
            number += 1
            name = f"{stem}{number}"
        taken.add(name)
        reached[stem] = number
        found.append(name)
    return found


def new_row(draft: Draft, parts: str, current: Draft, nodes: Sequence[str] = ()) -> Draft:
    """A row to add. It takes its section or device from the `current` row, and joins `nodes` if they suit it."""
    ends = dict(zip(("start", "end"), nodes, strict=True)) if len(nodes) == 2 else {"start": None, "end": None}
    if parts in _REFERENCES:
        (name,) = _free_names(["N1" if parts == "nodes" else "S1"], draft[parts])
        return {"name": name} if parts == "nodes" else section_columns.with_kind({"name": name}, "h")
    if parts == "floors":
        return {key: current.get(key) for key in ("mass", "inertia", "centre")}
    if parts == "walls":
        section = {key: current.get(key) or value for key, value in _USUAL_WALL.items()}
        return {**section, "nodes": list(nodes) if len(nodes) == 4 else None}
    if parts == "members":
        return {**NEW_MEMBER, **ends, "section": current.get("section")}
    if parts == "bearings" and not current:
        current = devices.with_kind({}, "lead-rubber") | {"vertical_stiffness": _USUAL_VERTICAL_STIFFNESS}
    return {**(current or (devices.with_kind({}, "oil") if parts == "dampers" else {})), **ends}


def copies(rows: Sequence[Draft], parts: str, chosen: Sequence[int]) -> list[Draft]:
    """Copies of the `chosen` rows. Those of nodes and sections get names of their own."""
    if parts not in _REFERENCES:
        return [dict(rows[index]) for index in chosen]
    names = _free_names([rows[index].get("name") or "" for index in chosen], rows)
    return [{**rows[index], "name": name, "former_name": None} for index, name in zip(chosen, names, strict=True)]


def with_cells(draft: Draft, parts: str, rows: list[Draft]) -> Draft:
    """The draft after cells of the list `parts` were edited, or rows were added at its end, to give `rows`."""
    if parts not in _REFERENCES:
        return with_rows(draft, parts, rows)
    rows, renamed = _renamed(draft[parts], rows)
    return with_rows(_following(draft, parts, renamed) if renamed else draft, parts, rows)


def with_rows(draft: Draft, parts: str, rows: list[Draft]) -> Draft:
    """The draft with `rows` as its list `parts`. New members whose nodes and section are now known get their hinges.

    A buckling-restrained brace without a post-yield ratio gets the one that a generated brace has.
    """
    if parts == "braces":
        rows = [{**row, "post_yield_ratio": BRACE_HARDENING} if _lacks_hardening(row) else row for row in rows]
    draft = {**draft, parts: rows}
    if not any("awaits_hinges" in row for row in draft["members"]):
        return draft
    positions = {row.get("name"): row.get("position") for row in draft["nodes"]}
    sections = {row.get("name"): row for row in draft["sections"]}
    members = [_preset(row, positions, sections) if "awaits_hinges" in row else row for row in draft["members"]]
    return {**draft, "members": members}


def _lacks_hardening(brace: Draft) -> bool:
    return bool(brace.get("yield_force")) and not brace.get("behaviour") and brace.get("post_yield_ratio") is None


def _preset(member: Draft, positions: dict[Any, Any], sections: dict[Any, Draft]) -> Draft:
    settled = {key: value for key, value in member.items() if key not in NEW_MEMBER}
    if "hinges" in member:
        return settled
    try:
        section = sections[member["section"]]
        x, y, z = (b - a for a, b in zip(positions[member["start"]], positions[member["end"]], strict=True))
    except KeyError, TypeError:
        return member
    if not (x or y or z):
        return member
    return {**settled, "hinges": usual_hinges(section, is_column=z**2 > x**2 + y**2)}


def usual_hinges(section: Draft, is_column: bool) -> str | None:
    """Interacting hinges for a column whose section allows them, and otherwise the usual rule of its material."""
    kind = section.get("kind")
    given = "yield_moment_y", "yield_moment_z", "crack_moment", "yield_moment", "yield_stiffness_ratio"
    is_bare = not any(map(section.get, given)) and section.get("stiffness_factor") in (None, 1)
    if is_column and is_bare and kind in (*DIMENSIONS, "rc-column"):
        return "interacting"
    if kind in ("rc-column", "rc-beam"):
        return "takeda"
    return "bilinear" if kind in DIMENSIONS or any(map(section.get, given)) else None


def _renamed(before: Sequence[Draft], after: list[Draft]) -> tuple[list[Draft], dict[str, str]]:
    """The rows, and the new name for each name that references must give up.

    While a row's new name is empty or taken, its references keep the old one, which waits under "former_name". They
    would otherwise be mixed with those of the other row.
    """
    holders, rows, renamed = dict[Any, int](), list(after), dict[str, str]()
    for row in after:
        holders[row.get("name")] = holders.get(row.get("name"), 0) + 1
    old_names = {row.get("name") for row in before}
    for index, (old, new) in enumerate(zip(before, after, strict=False)):
        former, name = old.get("former_name") or old.get("name"), new.get("name")
        if not former or (former == name and not old.get("former_name")):
            continue
        # A block pasted over the table may list the same parts in another order, which renames nothing.
        is_in_place = {**old, "name": name} == new
        if not (is_in_place or old.get("former_name") or (former not in holders and name not in old_names)):
            continue
        is_free = former == name or (bool(name) and holders[name] == 1)
        rows[index] = {**new, "former_name": None if is_free else former}
        renamed |= {former: name} if is_free and former != name else {}
    return rows, renamed


def _following(draft: Draft, parts: str, renamed: dict[str, str]) -> Draft:
    def followed(row: Draft) -> Draft:
        changes = {field: renamed[row[field]] for field in _REFERENCES[parts] if row.get(field) in renamed}
        if parts == "nodes" and any(name in renamed for name in row.get("nodes") or ()):
            changes["nodes"] = [renamed.get(name, name) for name in row["nodes"]]  # type: ignore[assignment]
        return {**row, **changes} if changes else row

    return draft | {key: [followed(row) for row in draft[key]] for key in (*LINKS, "walls", "floors")}


def _names_lost(rows: Sequence[Draft], removed: Collection[int]) -> set[str]:
    """The names that only the removed rows answer to."""
    names = [row.get("former_name") or row.get("name") or "" for row in rows]
    return {names[index] for index in removed} - {name for index, name in enumerate(names) if index not in removed}


def users(draft: Draft, parts: str, removed: Collection[int]) -> dict[str, list[int]]:
    """The members, braces, walls and devices that name one of the `removed` nodes or sections, as indices by list."""
    if parts not in _REFERENCES:
        return {}
    lost, fields = _names_lost(draft[parts], removed), _REFERENCES[parts]
    found = {
        key: [at for at, row in enumerate(draft[key]) if not lost.isdisjoint(map(row.get, fields))] for key in LINKS
    }
    if parts == "nodes":
        found["walls"] = [at for at, row in enumerate(draft["walls"]) if not lost.isdisjoint(row.get("nodes") or ())]
    return {key: indices for key, indices in found.items() if indices}


def without(draft: Draft, parts: str, removed: Collection[int]) -> Draft:
    """The draft without these rows. A node takes along what is joined to it, and leaves any floor that names it."""
    gone = {parts: removed} | (users(draft, parts, removed) if parts == "nodes" else {})
    changes = {}
    for key, indices in zip(gone, map(set, gone.values()), strict=True):
        changes[key] = [row for index, row in enumerate(draft[key]) if index not in indices]
    if parts == "nodes":
        lost = _names_lost(draft[parts], removed)
        changes["floors"] = [
            {**row, "nodes": [name for name in row["nodes"] if name not in lost]} if row.get("nodes") else row
            for row in draft["floors"]
        ]
    return with_cells(draft | changes, parts, changes[parts])


def tied_nodes(draft: Draft, floors: Collection[int]) -> list[int]:
    """The indices of the nodes that these floors name, or that lie on the level of one that names none."""
    rows = [draft["floors"][index] for index in floors]
    names = {name for row in rows for name in row.get("nodes") or ()}
    levels = [number_or(row.get("level"), math.nan, positive=False) for row in rows if not row.get("nodes")]
    heights = [number_or(read(row, ("position", 2)), math.nan, positive=False) for row in draft["nodes"]]
    is_level = (np.abs(np.subtract.outer(heights, levels)) <= TOLERANCE).any(axis=1)
    return [index for index, row in enumerate(draft["nodes"]) if is_level[index] or row.get("name") in names]
