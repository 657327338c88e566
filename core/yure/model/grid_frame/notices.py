"""Warnings about layouts that the space frame models poorly: transfer beams and low walls."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import node_name

# A wall draws a warning if the model's strength exceeds its true strength by more than this factor.
_OVERSTATED = 1.25


class LowWall(NamedTuple):
    """A wall whose flexural strength the model overstates, because it yields at mid-storey and not at its foot."""

    name: str
    spring: int
    """The index of the wall's shear spring among a result's springs."""
    strength: float
    """The shear at which its foot yields in bending, in kN."""
    factor: float
    """The wall's strength in the model, over `strength`."""


def frame_notices(model: SpaceFrame) -> Iterator[Message]:
    """Warn of a column with no column under it, and of the wall whose strength is most overstated."""
    heads = members(model).axial_force
    if unsupported := [node for node in heads if node[0] > 1 and (node[0] - 1, *node[1:]) not in heads]:
        yield message(
            "frame.transfer",
            "Storey {storey}: the column at {place} has none under it. Its weight goes straight to the nearest "
            "columns, so a beam that carries it is overstated.",
            storey=unsupported[0][0],
            place=node_name(unsupported[0]),
        )
    if walls := overstated_walls(model):
        worst = max(walls, key=lambda wall: wall.factor)
        yield message(
            "frame.low-wall",
            "The wall {name} would yield in bending first, under a shear of about {strength:,.0f} kN. It does so at "
            "mid-storey here, which makes it about {factor:.1f} times too strong beyond that.",
            name=worst.name,
            strength=worst.strength,
            factor=worst.factor,
        )


def overstated_walls(model: SpaceFrame) -> list[LowWall]:
    """The walls on the ground that the model makes over 25 % too strong, under an inverted triangular load."""
    parts, levels, walls = members(model), np.cumsum([storey.height for storey in model.storeys]), []
    for index, foot in enumerate(parts.panels):
        if foot.storey:
            continue
        top = max(
            each.storey for each in parts.panels if (each.start[1:], each.end[1:]) == (foot.start[1:], foot.end[1:])
        )
        arm, moment = float(np.average(levels[: top + 1], weights=levels[: top + 1])), parts.wall_moment(foot)
        factor = min(foot.spring.yield_force, moment / (arm - levels[0] / 2)) / (moment / arm)
        walls.append(LowWall(foot.name, 2 * len(parts.bending) + index, moment / arm, factor))
    return [wall for wall in walls if wall.factor > _OVERSTATED]


def low_wall_notices(model: SpaceFrame, peak_forces: Floats) -> Iterator[Message]:
    """Warn if an overstated wall has carried more than its true strength. `peak_forces` has every spring's peak."""
    ratios = [(peak_forces[wall.spring] / wall.strength, wall.name) for wall in overstated_walls(model)]
    if ratios and max(ratios)[0] > 1:
        yield message(
            "frame.low-wall-yields",
            "The wall {name} carries {ratio:.2f} times the shear at which it yields in bending, so the drifts are too "
            "small. Add bars to the columns at its ends, or add walls.",
            name=max(ratios)[1],
            ratio=max(ratios)[0],
        )
