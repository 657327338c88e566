"""The walls of a member model: what is entered, where it lies, and which members are part of it."""

from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from yure.base.messages import InputError
from yure.base.values import FieldError, Integers, Number
from yure.model.components.concrete_member import ConcreteModulus
from yure.model.components.wall_section import WallSection
from yure.model.members import strengths
from yure.model.members.geometry import TOLERANCE
from yure.model.members.nearness import on_lines
from yure.model.members.parts import Ratio
from yure.model.members.sections import ConcreteColumn, Name
from yure.model.walls.parts import Boundary, Line, Web
from yure.model.walls.shear import check_opening
from yure.model.walls.spans import Uprights, shear_spans
from yure.model.walls.strips import Strips


class WallPanel(WallSection):
    """A concrete shear wall of a `MemberModel`, in one bay of one storey. It may lie at any angle in plan.

    It is the element of a space frame's `Wall`, and has no stiffness out of its plane. Walls that share two nodes, one
    above the other, act as one. So does a concrete column between those nodes. Like a member, a wall has no weight.

    name: a label for results. By default it is the nodes at the ends of a diagonal.
    nodes: the names of its four corners, in any order. They must form an upright rectangle.
    concrete_strength: Fc, in kN/m². 30 N/mm² is 30,000.
    thickness, steel_ratio, vertical_ratio, steel, end_bars, opening_width, opening_height, strength: as in `Wall`.
    yield_stress, concrete_modulus: measured values in kN/m², in place of those of the grade and of Fc.
    post_yield_ratio: the stiffness after yield over the initial one, of its bars and in shear. 0.001 by default.

    Example:
        yure.WallPanel(nodes=("A1-0", "B1-0", "B1-1", "A1-1"), thickness=0.2, concrete_strength=27e3)
    """

    name: str | None = None
    nodes: Annotated[tuple[Name, ...], Field(min_length=4, max_length=4)]
    concrete_strength: Annotated[Number, Field(ge=5000, le=200_000)]
    post_yield_ratio: Ratio | None = None
    concrete_modulus: ConcreteModulus | None = None

    @property
    def hardening(self) -> float:
        return 0.001 if self.post_yield_ratio is None else self.post_yield_ratio


def check_walls(model: Any) -> None:
    """Each must be an upright rectangle of its own, with no other node on its sides, and with an opening that fits."""
    geometry, taken = model.geometry, dict[frozenset[int], int]()
    for index, (wall, corners) in enumerate(zip(model.walls, geometry.walls.corners, strict=True)):
        (start, end, above_end, above_start), field = geometry.positions[corners], f"walls[{index + 1}].nodes"
        rise = above_start - start
        misfits = *rise[:2], *(above_end - end - rise), end[2] - start[2]
        if np.abs(misfits).max() > 2 * TOLERANCE or min(rise[2], np.hypot(*(end - start)[:2])) < wall.thickness:
            raise FieldError(field, InputError("wall.rectangle", "must be the corners of an upright rectangle"))
        if (first := taken.setdefault(frozenset(corners.tolist()), index)) != index:
            raise FieldError(field, InputError("wall.twice", "are already those of row {row}", row=first + 1))
    if not model.walls:
        return
    sides = geometry.walls.sides
    owners, nodes = on_lines(geometry.positions, *geometry.positions[sides.T]).T
    for passed in np.flatnonzero((sides[owners] != nodes[:, None]).all(axis=1)).tolist():
        error = InputError(
            "wall.passes",
            "leave out “{name}”, which lies on a side of the wall. Divide the wall there, or remove that node",
            name=model.nodes[nodes[passed]].name,
        )
        raise FieldError(f"walls[{owners[passed] // 4 + 1}].nodes", error)
    for web in model.wall_layout.webs:
        try:
            check_opening(web)
        except InputError as error:
            raise FieldError(str(error.field), InputError.of(error.cause)) from None


class WallLayout:
    """A member model's walls in the terms of `yure.model.walls`. A joint is a node's index."""

    def __init__(self, model: Any) -> None:
        self._model, geometry = model, model.geometry
        positions, ground = geometry.positions, geometry.positions[geometry.is_supported, 2].min()
        self.webs = [
            Web(
                section=wall,
                concrete_strength=wall.concrete_strength,
                edges=((start, above_start), (end, above_end)),
                span=tuple((positions[end] - positions[start])[:2].tolist()),
                level=max(float(positions[start, 2] - ground), 0.0),
                height=float(positions[above_start, 2] - positions[start, 2]),
                field=f"walls[{number}]",
                modulus=wall.concrete_modulus,
            )
            for number, (wall, (start, end, above_end, above_start)) in enumerate(
                zip(model.walls, geometry.walls.corners.tolist(), strict=True), 1
            )
        ]
        lines = {frozenset(line): line for web in self.webs for line in web.edges}
        self.columns = dict[Line, int]()
        """The concrete column on each edge that has one, as an index into the model's members."""
        for index, ends in enumerate(map(frozenset, geometry.members.ends.tolist()) if self.webs else ()):
            if ends in lines and isinstance(model.member_sections[index], ConcreteColumn):
                self.columns.setdefault(lines[ends], index)

    @cached_property
    def boundaries(self) -> dict[Line, Boundary]:
        model, found = self._model, {}
        for line, index in self.columns.items():
            section, (_, y, z) = model.member_sections[index], model.geometry.members.axes[index, :, :2]
            fibres = strengths.fibre_section(section)
            found[line] = Boundary(
                sides=(tuple(section.width * y), tuple(section.depth * z)),
                concrete_strength=section.concrete_strength,
                bar_area=float(fibres.bars[2].sum()),
                bar_force=fibres.bar_force,
                own_stiffness=float(fibres.stiffnesses[0]) * (model.members[index].hinges == "interacting"),
                modulus=fibres.modulus,
            )
        return found

    @cached_property
    def strips(self) -> Strips:
        return Strips(self.webs, self.boundaries)

    @cached_property
    def shear_spans(self) -> dict[Web, float]:
        if not self.webs:
            return {}
        geometry = self._model.geometry
        ground = geometry.positions[geometry.is_supported, 2].min()
        places = (geometry.positions - (0, 0, ground)).tolist()
        with_mass = np.union1d(geometry.levels, geometry.positions[self._model.node_masses[:, :2].any(axis=1), 2])
        columns = (
            sorted(ends, key=lambda node: places[node][2])
            for ends in geometry.members.ends[geometry.members.is_steep].tolist()
        )
        lines = [*((foot, head) for foot, head in columns), *self.strips.edges]
        return shear_spans(self.strips.runs, Uprights(lines, dict(enumerate(places))), (with_mass - ground).tolist())

    @cached_property
    def beams(self) -> Integers:
        """The members that lie along the head or the foot of a wall, which carries their loads."""
        geometry = self._model.geometry
        sides = set(map(frozenset, geometry.walls.sides[::2].tolist()))
        is_on_side = [frozenset(ends) in sides for ends in geometry.members.ends.tolist()] if sides else []
        return np.flatnonzero(is_on_side)

    def edge_name(self, line: Any) -> str:
        """That of its column, or else its two nodes with a colon, since a steel column between them has a slash."""
        model = self._model
        if line in self.columns:
            return str(model.labels("members")[self.columns[line]])
        return f"{model.nodes[line[0]].name}:{model.nodes[line[1]].name}"
