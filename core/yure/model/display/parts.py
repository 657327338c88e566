"""Where a storey model's springs, dampers and bearings stand in the list that results and drawings share."""

from typing import Any, NamedTuple

from yure.show.figure import Colour

DAMPER_COLOUR: Colour = 3
BEARING_COLOUR: Colour = 2


class Part(NamedTuple):
    key: int
    """Its place in the list. A bearing in a plan takes the next one too, for Y."""
    storey: int
    table: str
    row: int
    value: Any


def parts(model: Any) -> list[Part]:
    storeys, found, key = getattr(model, "storeys", [model]), [], 0
    springs = model.springs_along(0)
    for table in ("frames" if model.AXES == 3 else "springs", "dampers", "bearings"):
        for index, storey in enumerate(storeys):
            values = springs[index] if table == "springs" else getattr(storey, table, ())
            for row, value in enumerate(values):
                found.append(Part(key, index, table, row, value))
                key += 2 if table == "bearings" and model.AXES == 3 else 1
    return found


def by_storey(model: Any, table: str) -> list[list[Part]]:
    found: list[list[Part]] = [[] for _ in getattr(model, "storeys", [model])]
    for part in parts(model):
        found[part.storey] += [part] * (part.table == table)
    return found
