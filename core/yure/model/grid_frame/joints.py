"""The shear panels of a space frame's joints, from the beams and columns that meet at each."""

from collections.abc import Collection, Iterator, Mapping

from yure.model.grid_frame.frame import Beam, Column, SpaceFrame
from yure.model.grid_frame.parts import Node
from yure.model.joints.panel import BeamEnd, JointPanel, concrete_panel

type _Rows[Row] = Mapping[tuple[str, Node], Row]


def _beam_ends(
    beams: _Rows[Beam], node: Node, direction: str, held: Collection[Node]
) -> Iterator[tuple[BeamEnd, bool]]:
    """Each beam at the joint, and whether it leads to another joint that is `held` by a column or a wall."""
    for step in (1, -1):
        line, here = list[Beam](), node
        while not line or here not in held:
            there = here[0], here[1] + step * (direction == "x"), here[2] + step * (direction == "y")
            if not (beam := beams.get((direction, min(here, there)))):
                break
            line.append(beam)
            here = there
        for beam in line[:1]:
            layers = (beam.top, beam.bottom) if step > 0 else (beam.top_j or beam.top, beam.bottom_j or beam.bottom)
            yield BeamEnd.of(beam, *layers), here in held


def joint_panels(
    model: SpaceFrame, columns: _Rows[Column], beams: _Rows[Beam], in_walls: Collection[tuple[Node, str]]
) -> dict[tuple[Node, str], JointPanel]:
    """A panel in each plane in which a beam meets a column, unless the joint is one of `in_walls` in that plane."""
    panels = dict[tuple[Node, str], JointPanel]()
    joints = {(level - down, i, j) for _, (level, i, j) in columns for down in (0, 1) if level > down}
    held = joints | {node for node, _ in in_walls}
    for node in sorted(joints):
        meeting = [each for up in (0, 1) if (each := columns.get(("", (node[0] + up, node[1], node[2]))))]
        column, concrete = meeting[0], model.storeys[node[0] - 1].concrete_strength
        ends = {direction: tuple(_beam_ends(beams, node, direction, held)) for direction in "xy"}
        for direction, across in (("x", "y"), ("y", "x")):
            if ends[direction] and (node, direction) not in in_walls:
                size = (column.width, column.depth) if direction == "x" else (column.depth, column.width)
                hoops = column.hoop_steel_at(size[1], concrete, "joint_hoops")
                # A cantilever brings no moment from sway, so it does not make an outer joint an inner one.
                framing = [end for end, is_held in ends[direction] if is_held] or [end for end, _ in ends[direction]]
                panels[node, direction] = concrete_panel(
                    concrete, size, hoops, tuple(framing), len(meeting), is_confined=len(ends[across]) == 2
                )
    return panels
