"""The figures of sections, for drawing members as solids."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.show.scene import Profile

_PIPE_SIDES = 16
# The side in m of a bar whose section is unknown.
_NOMINAL_SIDE = 0.12
# A size over this, in m, is taken for a slip of the unit, and would fill the whole picture.
_LARGEST_SIZE = 10.0


def _plate(y: float, z: float, width: float, depth: float) -> list[tuple[float, float]]:
    return [(y, z), (width, 0.0), (0.0, depth)]


def rectangle(width: float, depth: float) -> Profile:
    plates = np.array([_plate(0, 0, width, depth)])
    return Profile(plates, plates, max(width, depth))


def h_shape(width: float, depth: float, web: float, flange: float) -> Profile:
    flanges = [_plate(0, side * (depth - flange) / 2, width, flange) for side in (-1, 1)]
    plates = np.array([*flanges, _plate(0, 0, web, depth - 2 * flange)])
    return Profile(plates, plates, max(width, depth))


def box(width: float, depth: float, wall: float) -> Profile:
    plates = [_plate(0, side * (depth - wall) / 2, width, wall) for side in (-1, 1)]
    plates += [_plate(side * (width - wall) / 2, 0, wall, depth) for side in (-1, 1)]
    return rectangle(width, depth)._replace(exact=np.array(plates))


def _staves(diameter: float, wall: float, sides: int) -> Floats:
    """The wall of a regular polygon as one rectangle a side. If it is solid, opposite sides share a rectangle."""
    is_solid = 2 * wall >= diameter
    angles = 2 * np.pi * np.arange(sides // 2 if is_solid else sides) / sides
    outward = np.column_stack([np.cos(angles), np.sin(angles)])
    along = outward[:, ::-1] * (-1, 1) * diameter * math.tan(math.pi / sides)
    if is_solid:
        return np.stack([0 * outward, along, diameter * outward], axis=1)
    return np.stack([(diameter - wall) / 2 * outward, along, wall * outward], axis=1)


def pipe(diameter: float, wall: float) -> Profile:
    return Profile(_staves(diameter, wall, _PIPE_SIDES), _staves(diameter, diameter, 6), diameter)


NOMINAL = rectangle(_NOMINAL_SIDE, _NOMINAL_SIDE)


def profile_of(section: Mapping[str, Any]) -> Profile:
    """The figure of a section that is given as its fields. It is `NOMINAL` if they are missing or not valid."""

    def sizes(*keys: str) -> list[float]:
        values = [float(section[key]) for key in keys]
        if not all(0 < each <= _LARGEST_SIZE for each in values):
            raise ValueError(keys)
        return values

    try:
        match section["kind"]:
            case "h":
                return h_shape(*sizes("width", "depth", "web", "flange"))
            case "box":
                return box(*sizes("width", "depth", "wall"))
            case "pipe":
                return pipe(*sizes("diameter", "wall"))
            case "general":
                # The rectangle has the section's area and its ratio of Iy to Iz.
                side, ratio = math.sqrt(section["area"]), math.pow(section["inertia_y"] / section["inertia_z"], 0.25)
                return profile_of({"kind": "rectangle", "width": side / ratio, "depth": side * ratio})
            case _:
                return rectangle(*sizes("width", "depth"))
    except LookupError, TypeError, ValueError, ArithmeticError:
        return NOMINAL
