"""Layouts that a space frame's members do not do justice to."""

from collections.abc import Iterator

import numpy as np

from yure.messages import Message, message
from yure.model.frame import SpaceFrame
from yure.model.frame_members import members
from yure.model.frame_parts import node_name

_OVERSTATED = 1.25


def frame_doubts(model: SpaceFrame) -> Iterator[Message]:
    heads = members(model).axial_force
    if unsupported := [node for node in heads if node[0] > 1 and (node[0] - 1, *node[1:]) not in heads]:
        yield message(
            "frame.transfer",
            "Storey {storey}: the column at {place} has none under it. Its weight goes straight to the nearest "
            "columns, so a beam that carries it is overstated.",
            storey=unsupported[0][0],
            place=node_name(unsupported[0]),
        )
    factor, name = max(_overstated_walls(model), default=(1.0, ""))
    if factor > _OVERSTATED:
        yield message(
            "frame.low-wall",
            "The wall {name} would yield in bending first. It does so at mid-storey here, which makes it about "
            "{factor:.1f} times too strong. Enter its strength as My over the height of its load.",
            name=name,
            factor=factor,
        )


def _overstated_walls(model: SpaceFrame) -> Iterator[tuple[float, str]]:
    """Under a triangular load on each wall that stands on the ground."""
    parts, levels = members(model), np.cumsum([storey.height for storey in model.storeys])
    for foot in (panel for panel in parts.panels if panel.storey == 0):
        top = max(
            each.storey for each in parts.panels if (each.start[1:], each.end[1:]) == (foot.start[1:], foot.end[1:])
        )
        arm, moment = float(np.average(levels[: top + 1], weights=levels[: top + 1])), parts.wall_moment(foot)
        yield min(foot.spring.yield_force, moment / (arm - levels[0] / 2)) / (moment / arm), foot.name
