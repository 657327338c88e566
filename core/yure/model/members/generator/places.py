"""The places of a frame at which each row of a schedule applies."""

import re
from itertools import product
from typing import Any, NamedTuple

from yure.base.messages import InputError
from yure.base.number_parsing import normalise
from yure.model.grid_frame.frame import selected
from yure.model.members.generator.design import Design


class Place(NamedTuple):
    """A grid point of a storey, or with a `direction` the bay that starts there. Storey 0 is the isolation storey."""

    storey: int
    direction: str
    i: int
    j: int

    def along(self, share: float) -> tuple[float, float]:
        """The grid indices at this share of the bay."""
        return self.i + share * (self.direction == "x"), self.j + share * (self.direction == "y")


def point_name(i: float, j: float) -> str:
    """The name of a point in plan, such as X1Y2. The middle of the first bay along X is X1.5Y2."""
    return f"X{i + 1:g}Y{j + 1:g}"


def _storeys(text: str, design: Design, key: str) -> list[int]:
    """Only beams and dampers can lie in the isolation storey, and dampers do so only if the row names it."""
    if key == "bearings":
        return [0]
    lowest = 0 if design.bearings and key in ("beams", "dampers") else 1
    if not text.strip():
        return list(range(lowest if key == "beams" else 1, design.count + 1))
    try:
        shifted = re.sub(r"(\d{1,9})[Ff階]?", lambda found: str(int(found[1]) + 1 - lowest), normalise(text))
        return [index + lowest for index in selected(shifted, design.count + 1 - lowest)]
    except InputError:
        raise InputError(
            "generator.storeys",
            "must be storeys from {lowest} to {highest}, with commas or as a range, or empty for all",
            lowest=lowest,
            highest=design.count,
        ) from None


def _places(row: Any, design: Design, key: str) -> list[Place]:
    places = []
    for direction in ("",) if key in ("columns", "bearings") else row.direction or "xy":
        field = "storeys"
        try:
            indices = [_storeys(getattr(row, field, ""), design, key)]
            for field, spans in (("x", design.spans_x), ("y", design.spans_y)):
                indices.append(selected(normalise(getattr(row, field)), len(spans) + (direction != field)))
        except InputError as error:
            raise error.at(field=field) from None
        places += [Place(storey, direction, i, j) for storey, i, j in product(*indices)]
    return places


def placed(design: Design, key: str) -> dict[Place, int]:
    """The index of the row of the schedule `key` that applies at each place. A later row replaces an earlier one."""
    rows = dict[Place, int]()
    for index, row in enumerate(getattr(design, key)):
        try:
            if key == "beams" and row.direction is None and (row.x.strip() or row.y.strip()):
                error = InputError("generator.direction", "is missing: it says whether x or y counts the bays")
                raise error.at(field="direction")
            rows |= dict.fromkeys(_places(row, design, key), index)
        except InputError as error:
            error.field = f"{key}[{index + 1}].{error.field}"
            raise
    if key in ("columns", "beams") or (key == "bearings" and rows):
        _check_complete(design, key, rows)
    return dict(sorted(rows.items()))


def _check_complete(design: Design, key: str, rows: dict[Place, int]) -> None:
    """The floors cover the whole grid, so no column, beam or bearing may be left out."""
    for place in _places(_Everywhere(), design, key):
        if place not in rows:
            ends = dict.fromkeys(point_name(*place.along(share)) for share in (0, 1))
            error = InputError(
                "generator.gap",
                "no row applies at {place} in storey {storey}",
                place="–".join(ends),
                storey=place.storey,
            )
            raise error.at(field=key)


class _Everywhere:
    storeys = direction = x = y = ""
