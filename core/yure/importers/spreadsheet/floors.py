"""Turning a storey table's rows into storeys: rows for the roof, the ground and totals, and plausibility checks."""

import math
from itertools import pairwise
from typing import Any

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet import springs
from yure.importers.spreadsheet.levels import is_next_floor, level

# The range of plausible storey heights, in m.
_LOWEST_STOREY, _TALLEST_STOREY = 2.0, 20.0
# The smallest plausible mass of a floor, as a share of the heaviest floor's.
_LIGHTEST_FLOOR = 0.25
# The smallest plausible mass of the heaviest floor below the roof, as a share of the roof's.
_LIGHTEST_UNDER_ROOF = 0.4
# The shortest plausible first period, in s for each m of height. An ordinary building has 0.02 to 0.03.
_SHORTEST_PERIOD = 0.0025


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
    """Convert heights above ground into storey heights, if they all grow, and mostly by a storey."""
    heights = [row["height"] for row in rows if isinstance(row.get("height"), float)]
    steps = [round(upper - lower, 9) for lower, upper in pairwise([0.0, *heights])]
    if len(heights) != len(rows) or len(rows) < 2:
        return rows
    if min(steps[1:]) <= 0:
        # A basement or a penthouse may give its own height among heights above ground.
        if any(min(pair) >= _LOWEST_STOREY for pair in pairwise(steps[1:])):
            notices.append(
                message(
                    "sheet.rising",
                    "Several heights in a row grow by a storey each, but were taken as the storeys' own. If they are "
                    "above ground, give their differences.",
                )
            )
        return rows
    # A mezzanine or a penthouse may be lower than a storey.
    full_steps = sum(step >= _LOWEST_STOREY for step in steps[1:])
    if len(rows) == 2 or 2 * full_steps <= len(steps[1:]):
        if heights[-1] - heights[0] >= _LOWEST_STOREY:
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
    if len(masses) != len(rows) or len(differences) < 2:
        return []
    # Under n equal floors the sum grows by 1/n. Half of that, in most storeys, shows a sum even over a heavy podium.
    grows = [lower > upper * (1 + 0.5 / n) for n, (upper, lower) in enumerate(pairwise(masses[::-1]), 1)]
    mostly_grows = min(differences) > 0 and len(grows) > 1 and 3 * sum(grows) > 2 * len(grows)
    # Floors' own weights often grow a little towards the ground, by steps that are too small to be floors.
    are_small = max(differences[:-1]) < _LIGHTEST_UNDER_ROOF * masses[-1]
    if not mostly_grows and (are_small or min(floors) <= _LIGHTEST_FLOOR * max(floors)):
        return []
    return [
        message(
            "sheet.cumulative",
            "The weight grows by about a floor from each storey to the next below. It was taken as each floor's own. "
            "If it is the weight carried, ΣW, give the differences.",
        )
    ]


def _too_stiff(rows: list[dict[str, Any]]) -> list[Message]:
    """A notice if the period is far too short for the height, as when a weight or a stiffness is out by 1,000."""
    columns = [[row.get(key) for row in rows] for key in ("height", "mass", "stiffness")]
    if not all(type(each) is float and each > 0 for column in columns for each in column):
        return []
    # Dunkerley's estimate of the first period.
    masses = [row["mass"] for row in rows]
    period = 2 * math.pi * math.sqrt(sum(sum(masses[at:]) / row["stiffness"] for at, row in enumerate(rows)))
    if period >= _SHORTEST_PERIOD * sum(min(row["height"], _TALLEST_STOREY) for row in rows):
        return []
    return [
        message(
            "sheet.stiff",
            "The first period would be only about {period:.2g} s. Check the units of weight and stiffness, and the "
            "marks between thousands.",
            period=period,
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
        top, below = (row.get("name") or "" for row in (rows[-1], rows[-2]))
        if top and not is_next_floor(below, top):
            raise InputError(
                "sheet.top-mass",
                "“{name}” has a mass but no storey. If it stands on the roof, add its mass to the roof's and take the "
                "row out. If it is the roof, and each row has the mass of the floor under its storey, name it “RF”",
                name=top,
            )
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
    notices += [*_cumulative_weights(rows), *_too_stiff(rows)]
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
