"""A space frame's members, gathered by frame line."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Bending, Panel, line_name


class Line(NamedTuple):
    """The columns, or the walls, of one grid line in one storey."""

    storey: int
    position: float
    name: str
    walls: bool


def _line(model: SpaceFrame, member: Bending | Panel, walls: bool = False) -> Line:
    axis, grid, index = (
        ("y", model.grid_y, member.end[2]) if member.direction == "x" else ("x", model.grid_x, member.end[1])
    )
    return Line(member.storey, grid[index], line_name(axis, index), walls)


def line_shears(model: SpaceFrame, forces: Floats, direction: str) -> dict[Line, Floats]:
    """The shear in kN that each frame line carries along `direction`, in each storey.

    A wall's shear includes that of its columns. `forces` has the shape (…, spring), with the springs in the order of
    `Members`.
    """
    parts, shears = members(model), dict[Line, Floats]()
    for index, member in enumerate(parts.bending):
        if member.is_column and member.direction == direction and not member.is_in_wall:
            line, moments = _line(model, member), forces[..., 2 * index] + forces[..., 2 * index + 1]
            shears[line] = shears.get(line, 0.0) + moments / member.length
    for index, panel in enumerate(parts.panels, 2 * len(parts.bending)):
        if panel.direction == direction:
            line = _line(model, panel, walls=True)
            shears[line] = shears.get(line, 0.0) + forces[..., index]
    return dict(sorted(shears.items()))


def line_springs(model: SpaceFrame, direction: str) -> dict[Line, NDArray[np.bool_]]:
    """For each frame line along `direction`, a mask of its springs. Beams are grouped with the line's columns."""
    parts, masks = members(model), dict[Line, NDArray[np.bool_]]()
    owners: list[Bending | Panel] = [*(member for member in parts.bending for _ in "ij"), *parts.panels]
    for index, member in enumerate(owners):
        if member.direction == direction:
            masks.setdefault(
                _line(model, member, isinstance(member, Panel)),
                np.zeros(parts.spring_count, dtype=bool),
            )[index] = True
    for index, ((level, i, j), plane) in enumerate(parts.joints, parts.spring_count - len(parts.joints)):
        position = model.grid_y[j] if plane == "x" else model.grid_x[i]
        for line, mask in masks.items() if plane == direction else ():
            mask[index] = (line.storey, line.position, line.walls) == (level - 1, position, False)
    return masks
