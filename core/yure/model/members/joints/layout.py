"""Where a member model has joint panels, and what each is made of.

A joint is a node at which beams are rigidly joined to an upright column. It has a panel in each of the column's two
planes in which a beam lies. The column and the beams in that plane must be all of concrete, or all steel shapes.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model.joints.panel import BeamEnd, JointPanel, concrete_panel, idle_notices, lever_arm, steel_panel
from yure.model.members.sections import ConcreteBeam, ConcreteColumn, SteelSection
from yure.model.members.unbraced import overhangs

# A wall keeps a panel rigid if the cosine of the angle between them in plan is over this.
_ALONG_A_WALL = 0.1

type End = tuple[int, int]
"""A member, and 0 for its start or 1 for its end."""


class Joint(NamedTuple):
    """One panel."""

    node: int
    plane: int
    """0 along the column's y axis, and 1 along its z axis."""
    direction: Floats
    """That axis."""
    columns: list[End]
    """The one below comes first, and gives the panel its section."""
    beams: list[End]
    """Those in the panel's plane."""
    other_beams: list[End]

    @property
    def axis(self) -> Floats:
        """The level unit vector about which the panel's edges turn."""
        return np.array([-self.direction[1], self.direction[0], 0.0])


class JointLayout:
    """It is empty unless it `is_wanted`."""

    def __init__(self, model: Any, *, is_wanted: bool) -> None:
        self._model, self.joints, self.mixed = model, list[Joint](), list[int]()
        """`mixed` lists the nodes that lack a panel because of what their members are made of."""
        lines, meeting = model.geometry.members, dict[int, list[End]]()
        for index, member in enumerate(model.members if is_wanted else ()):
            for side, released in enumerate((member.release_start, member.release_end)):
                if "my" not in (released or ()):
                    meeting.setdefault(int(lines.ends[index, side]), []).append((index, side))
        self._walls = dict[int, list[tuple[float, float]]]()
        for web in model.wall_layout.webs if meeting else ():
            for node in (each for line in web.edges for each in line):
                self._walls.setdefault(node, []).append(web.direction)
        self._is_steep = lines.is_steep
        for node, ends in sorted(meeting.items()):
            self._add(node, ends)

    @cached_property
    def _is_overhang(self) -> np.ndarray:
        return overhangs(self._model.geometry)

    def _add(self, node: int, ends: list[End]) -> None:
        axes, sections = self._model.geometry.members.axes, self._model.member_sections
        columns = sorted(
            (each for each in ends if self._is_steep[each[0]]), key=lambda end: axes[end[0], 0, 2] * (1 - 2 * end[1])
        )
        beams = [each for each in ends if not self._is_steep[each[0]]]
        if not columns or not beams:
            return
        column = sections[columns[0][0]]
        wanted = ConcreteBeam if isinstance(column, ConcreteColumn) else SteelSection
        directions = axes[columns[0][0], 1:] * (1, 1, 0)
        directions /= np.linalg.norm(directions, axis=1, keepdims=True)
        planes = np.abs(axes[[each for each, _ in beams], 0] @ directions.T).argmax(axis=1).tolist()
        for plane, direction in enumerate(directions):
            own, other = (
                [end for end, each in zip(beams, planes, strict=True) if each == at] for at in (plane, 1 - plane)
            )
            if not own or any(abs(direction[:2] @ each) > _ALONG_A_WALL for each in self._walls.get(node, ())):
                continue
            is_alike = all(isinstance(sections[each], wanted) for each, _ in own)
            if is_alike and isinstance(column, ConcreteColumn | SteelSection):
                self.joints.append(Joint(node, plane, direction, columns, own, other))
            elif node not in self.mixed[-1:] and (self._model.joint_panels or isinstance(column, ConcreteColumn)):
                self.mixed.append(node)

    def name(self, joint: Joint) -> str:
        """With the global axis that its plane lies nearer to."""
        along = "X" if abs(joint.direction[0]) > abs(joint.direction[1]) + 1e-9 * (2 * joint.plane - 1) else "Y"
        return f"J {self._model.nodes[joint.node].name} {along}"

    def panel(self, joint: Joint, axial: float = 0.0) -> JointPanel:
        """`axial` is its column's force under gravity, which lowers a steel panel's strength."""
        sections = self._model.member_sections
        column = sections[joint.columns[0][0]]
        size = (column.depth, column.width) if joint.plane else (column.width, column.depth)
        if isinstance(column, ConcreteColumn):
            # A cantilever brings no moment from sway, so it does not make an outer joint an inner one.
            framing = [end for end in joint.beams if not self._is_overhang[end[0]]] or joint.beams
            strength, beams = column.concrete_strength, [_beam_end(sections[each], side) for each, side in framing]
            hoops = column.hoop_steel_at(size[1], strength, "joint_hoops")
            is_confined = sum(isinstance(sections[each], ConcreteBeam) for each, _ in joint.other_beams) > 1
            return concrete_panel(strength, size, hoops, tuple(beams), len(joint.columns), is_confined=is_confined)
        shapes = [sections[each] for each, _ in joint.beams]
        height = lever_arm([each.depth - _flange(each) for each in shapes], [each.squash_load for each in shapes])
        width = size[0] - _flange(column) * (column.kind != "h" or joint.plane)
        if column.kind == "h":
            thickness = column.web if joint.plane else 2 * column.flange
        else:
            thickness = column.wall * (2 if column.kind == "box" else math.pi / 2)
        return steel_panel(width, height, width * thickness, column.strength, axial / column.squash_load)


def _flange(section: Any) -> float:
    return float(section.flange if section.kind == "h" else section.wall)


def _beam_end(section: ConcreteBeam, side: int) -> BeamEnd:
    end = section.unlike_ends[side] if section.unlike_ends else section
    return BeamEnd.of(end, end.top, end.bottom)


def joint_notices(model: Any) -> Iterator[Message]:
    layout, kinds = model.joint_layout, {type(each) for each in model.sections}
    # With panels off, concrete joints are still checked. So one that cannot be checked is named.
    if not model.joint_panels and ConcreteColumn in kinds and kinds - {ConcreteColumn, ConcreteBeam}:
        layout = model.rigid_joint_layout
    if layout.mixed:
        yield message(
            "joint.mixed",
            "Joints that stay rigid, because their members are neither all of concrete nor all steel shapes: {count}, "
            "such as {name}. Check them by hand.",
            count=len(layout.mixed),
            name=model.nodes[layout.mixed[0]].name,
        )
    else:
        has_hoops = any(getattr(each, "joint_hoops", None) for each in model.sections)
        yield from idle_notices(is_on=model.joint_panels, count=len(layout.joints), has_hoops=has_hoops)
