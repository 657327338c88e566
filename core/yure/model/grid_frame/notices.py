"""A warning about a layout that the space frame models poorly: a transfer beam."""

from collections.abc import Iterator

from yure.base.messages import Message, message
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import node_name


def frame_notices(model: SpaceFrame) -> Iterator[Message]:
    """Warn of a column, or an end of a wall, with nothing under it."""
    heads = members(model).axial_force
    if unsupported := [node for node in heads if node[0] > 1 and (node[0] - 1, *node[1:]) not in heads]:
        yield message(
            "frame.transfer",
            "Storey {storey}: the column or wall at {place} has none under it. Its weight goes straight to the nearest "
            "columns, so a beam that carries it is overstated.",
            storey=unsupported[0][0],
            place=node_name(unsupported[0]),
        )
