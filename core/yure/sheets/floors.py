"""A storey table's rows for the roof and the ground, and what is doubtful about its storeys."""

from itertools import pairwise
from typing import Any

from yure.messages import Message, message
from yure.sheets import springs
from yure.sheets.levels import level

_TALLEST_STOREY = 20.0


def as_storeys(rows: list[dict[str, Any]], notices: list[Message]) -> list[dict[str, Any]]:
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
    levels = [(level(row["name"]), row["name"]) for row in rows if row.get("name")]
    for (below, lower), (above, upper) in pairwise(levels):
        if 0 < below < above - 1 < 900:
            notices.append(
                message("sheet.gap", "There is no storey between {lower} and {upper}.", lower=lower, upper=upper)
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
