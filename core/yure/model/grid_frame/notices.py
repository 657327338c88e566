"""Notices about a space frame: a layout that it models poorly, and inputs that have no effect."""

from collections.abc import Iterator

from yure.base.messages import Message, message
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import node_name
from yure.model.joints.panel import idle_notices
from yure.model.walls.shear import strength_notices


def _idle_inputs(model: SpaceFrame) -> Iterator[Message]:
    used = list(model.placed_footings().values())
    if idle := [number for number, each in enumerate(model.footings, 1) if each not in used]:
        yield message(
            "footing.idle",
            "Row {row} of the footings has no effect: no support stands there, or later rows replace it.",
            row=idle[0],
        )
    has_hoops = any(each.joint_hoops for storey in model.storeys for each in storey.columns)
    yield from idle_notices(is_on=model.joint_panels, count=len(members(model).joints), has_hoops=has_hoops)


def frame_notices(model: SpaceFrame) -> Iterator[Message]:
    """Warn of a column, or an end of a wall, with nothing under it, and name the inputs that do nothing."""
    yield from _idle_inputs(model)
    rows = [model.placed(storey, "walls") for storey in range(len(model.storeys))]
    yield from strength_notices(
        (rows[each.storey][each.direction, *each.start[1:]], each.length, model.storeys[each.storey].concrete_strength)
        for each in members(model).panels
    )
    if model.is_held_across:
        yield message(
            "frame.held-across",
            "A wall has no stiffness across its plane, so this plane frame is held against moving along {axis} and "
            "against twisting. Check that direction with another model.",
            axis="YX"[model.plane or 0],
        )
    heads = members(model).axial_force
    if unsupported := [node for node in heads if node[0] > 1 and (node[0] - 1, *node[1:]) not in heads]:
        yield message(
            "frame.transfer",
            "Storey {storey}: the column or wall at {place} has none under it. Its weight goes straight to the nearest "
            "columns, so a beam that carries it is overstated.",
            storey=unsupported[0][0],
            place=node_name(unsupported[0]),
        )
