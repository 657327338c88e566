"""Turning a storey table's rows into storeys: rows for the roof, the ground and totals, and plausibility checks."""

import math
from itertools import pairwise
from typing import Any

from yure.base.messages import Message, message
from yure.importers.spreadsheet import springs
from yure.importers.spreadsheet.levels import level

# The range of plausible storey heights, in m.
_LOWEST_STOREY, _TALLEST_STOREY = 2.0, 20.0
# The smallest plausible mass of a floor, as a share of the heaviest floor's.
_LIGHTEST_FLOOR = 0.25


def without_total(rows: list[dict[str, Any]], notices: list[Message]) -> list[dict[str, Any]]:
    """Drop the last row if it is a total: it has no name or spring, and its mass is the sum of the others."""
    *others, total = (row.get("mass") for row in rows)
    has_more = any(value for key, value in rows[-1].items() if key == "name" or key in springs.KEYS)
    if has_more or len(others) < 2 or not all(isinstance(each, float) for each in (*others, total)):
        return rows
    if not math.isclose(sum(filter(None, others)), total or 0.0, rel_tol=1e-3):
        return rows
    notices.append(message("sheet.total", "The last row is the total of the others, and was left out."))
    return rows[:-1]


def _with_own_heights(rows: list[dict[str, Any]], notices: list[Message]) -> list[dict[str, Any]]:
    """Convert heights above ground into storey heights, if they grow by a storey from each row to the next."""
    heights = [row["height"] for row in rows if isinstance(row.get("height"), float)]
    steps = [round(upper - lower, 9) for lower, upper in pairwise([0.0, *heights])]
    if len(heights) != len(rows) or len(rows) < 2 or min(steps[1:]) < _LOWEST_STOREY:
        return rows
    if len(rows) == 2:
        notices.append(
            message("sheet.rising", "The upper storey is much the taller. Check that its height is its own.")
        )
        return rows
    notices.append(
        message("sheet.above-ground", "The heights were taken as above ground, and each storey's as their difference.")
    )
    return [row | {"height": step} for row, step in zip(rows, steps, strict=True)]


def _cumulative_weights(rows: list[dict[str, Any]]) -> list[Message]:
    """A notice if the weights look cumulative.

    A table of design shears lists the weight that each storey carries, often under the same heading Wi.
    """
    masses = [row["mass"] for row in rows if isinstance(row.get("mass"), float)]
    differences = [lower - upper for lower, upper in pairwise([*masses, 0.0])]
    # The roof and the penthouses may be far lighter than the floors.
    floors = differences[:-1] if len(differences) > 3 else differences
    while len(floors) > 3 and 0 < floors[-1] <= _LIGHTEST_FLOOR * max(floors):
        floors = floors[:-1]
    if len(masses) != len(rows) or len(differences) < 2 or min(floors) <= _LIGHTEST_FLOOR * max(floors):
        return []
    return [
        message(
            "sheet.cumulative",
            "The weight grows by about a floor from each storey to the next below. It was taken as each floor's own. "
            "If it is the weight carried, ΣW, give the differences.",
        )
    ]


def as_storeys(rows: list[dict[str, Any]], notices: list[Message]) -> list[dict[str, Any]]:
    """One row for each storey, from `rows` that run from the ground up. What is assumed is added to `notices`.

    A table by floors has one row more, which gives only the weight of the roof or of the ground floor.
    """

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
    rows = _with_own_heights(rows, notices)
    notices += _cumulative_weights(rows)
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
