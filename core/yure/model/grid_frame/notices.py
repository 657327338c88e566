"""Notices about a space frame: a layout that it models poorly, and inputs that have no effect."""

import math
from collections.abc import Iterator

from yure.base.messages import Message, message
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import node_name
from yure.model.joints.panel import idle_notices
from yure.model.walls.shear import strength_notices

# The middle of a square floor's edge is 1.22 radii of gyration from its centre, and its corner 1.73.
_FARTHEST_CENTRE = 1.1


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


def _far_centres(model: SpaceFrame) -> Iterator[Message]:
    for index, storey in enumerate(model.storeys):
        slab = model.slab(index)
        if storey.centre and math.dist(storey.centre, slab.centre) > _FARTHEST_CENTRE * slab.squared_gyration**0.5 > 0:
            yield message(
                "storey.origins",
                "Storey {storey} has its centre of mass at or beyond the edge of its floor, whose middle is at "
                "({x:.4g}, {y:.4g}) m. Measure it from the origin of the grid.",
                storey=index + 1,
                x=slab.centre[0],
                y=slab.centre[1],
            )
            return


def frame_notices(model: SpaceFrame) -> Iterator[Message]:
    """Warn of a column, or an end of a wall, with nothing under it, and name the inputs that do nothing."""
    yield from _idle_inputs(model)
    yield from _far_centres(model)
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
