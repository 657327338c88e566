"""The indices of a storey model's springs, dampers and bearings in the list that results and drawings share."""

from typing import Any, NamedTuple

from yure.show.figure import Colour

DAMPER_COLOUR: Colour = 3
BEARING_COLOUR: Colour = 2


class Part(NamedTuple):
    """A spring, frame, damper or bearing. It is the row `row` of its storey's `table`, such as "dampers"."""

    key: int
    """The part's index in the shared list. A bearing of an eccentric building also takes the next index, for Y."""
    storey: int
    table: str
    row: int
    value: Any


def parts(model: Any) -> list[Part]:
    """All the model's parts in the order of its results: springs or frames, then dampers, then bearings."""
    storeys, listed, key = getattr(model, "storeys", [model]), [], 0
    springs = model.springs_along(0)
    for table in ("frames" if model.AXES == 3 else "springs", "dampers", "bearings"):
        for index, storey in enumerate(storeys):
            values = springs[index] if table == "springs" else getattr(storey, table, ())
            for row, value in enumerate(values):
                listed.append(Part(key, index, table, row, value))
                key += 2 if table == "bearings" and model.AXES == 3 else 1
    return listed


def by_storey(model: Any, table: str) -> list[list[Part]]:
    """For each storey, its parts that belong to `table`."""
    grouped: list[list[Part]] = [[] for _ in getattr(model, "storeys", [model])]
    for part in parts(model):
        if part.table == table:
            grouped[part.storey].append(part)
    return grouped
