"""Generating a space frame's single members from its schedules, with their lengths, stiffnesses and hinges."""

import functools
import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.model.components.column_section import ColumnSection
from yure.model.components.rebar import (
    parse_bars,
    perimeter_bars,
)
from yure.model.components.springs import Bilinear, Takeda, TakedaSlip
from yure.model.components.two_sided import Hinge
from yure.model.grid_frame.column_loads import balanced, carried
from yure.model.grid_frame.frame import Beam, Column, SpaceFrame
from yure.model.grid_frame.joints import joint_panels
from yure.model.grid_frame.parts import Bending, Edge, FibreColumn, HingedColumn, Members, Node, next_node, node_name
from yure.model.grid_frame.walls import FrameWalls
from yure.model.standards import concrete as rc


class _Layer(NamedTuple):
    """The tension bars on one side of a section, and the yield moment that they give."""

    area: float
    effective_depth: float
    yield_moment: float


class _Plane(NamedTuple):
    """A section as it bends in one plane."""

    width: float
    depth: float
    layers: tuple[_Layer, _Layer]
    axial: float
    bending_stiffness: float


class _Overrides(NamedTuple):
    """The values that a schedule's row gives in place of the formulas. None where the formula applies."""

    yield_moment: float | None
    crack_moment: float | None
    yield_stiffness_ratio: float | None


@functools.lru_cache(maxsize=256)
def column_section(column: Column, concrete: float, modulus: float | None = None) -> ColumnSection:
    """The fibre section of a column whose concrete has the strength `concrete`, in kN/m²."""
    bars = perimeter_bars(
        column.bars_x, column.bars_y, (column.width / 2 - column.cover, column.depth / 2 - column.cover)
    )
    size = column.width, column.depth
    return ColumnSection(
        size, concrete, rc.elastic_modulus(concrete, modulus), bars, column.bar_stress, column.confining_hoops(concrete)
    )


@functools.lru_cache(maxsize=8)
def members(model: SpaceFrame) -> Members:
    """All the frame's members. It raises `InputError` if a column is crushed or a member has no clear length."""
    return _Builder(model).members()


class _Builder:
    """Generates the members of one frame.

    `columns`, `beams` and `walls` hold the schedules' rows by (direction, joint). The joint is at the top of the
    storey: a column's head, or the start of a beam or wall.
    """

    def __init__(self, model: SpaceFrame) -> None:
        self.model = model
        self.columns, self.beams, self.walls = (
            {
                (direction, (storey + 1, i, j)): entry
                for storey in range(len(model.storeys))
                for (direction, i, j), entry in model.placed(storey, schedule).items()
            }
            for schedule in ("columns", "beams", "walls")
        )
        self.axial_force = self._gravity_axial_forces()
        # Many members have the same section and length, so their springs are cached.
        self._hinge = functools.cache(self._new_hinge)

    def _gravity_axial_forces(self) -> dict[Node, float]:
        """The axial force under gravity in kN of each column or edge of a wall, by the joint at its head.

        A floor's weight goes to the grid points by tributary area, and from there to the columns and walls below.
        On footings the forces are then shifted to lie under the centre of the weight, whose lever resists uplift.
        """
        grids = np.array(self.model.grid_x), np.array(self.model.grid_y)
        loads, forces = np.zeros((len(grids[0]), len(grids[1]))), dict[Node, float]()
        plan, moment = np.stack(np.meshgrid(*grids, indexing="ij"), axis=-1), np.zeros(2)
        for level in range(len(self.model.storeys), 0, -1):
            standing = [(level, i, j) for i, j in self.model.supports(level - 1)]
            has_column = np.zeros(loads.shape, dtype=bool)
            has_column[*np.array(standing)[:, 1:].T] = True
            floor = GRAVITY * self.model.storeys[level - 1].mass * self.model.slab(level - 1).shares
            loads = carried(loads + floor, grids, has_column)
            moment += floor.sum() * np.array(self.model.centre(level - 1))
            arms = plan[has_column] - moment / loads.sum()
            if self.model.footings and np.abs(loads[has_column] @ arms).max() > 1e-6 * loads.sum():
                loads[has_column] = balanced(loads[has_column], arms / np.abs(arms).max())
            forces |= {node: float(loads[node[1:]]) for node in standing}
        return forces

    def members(self) -> Members:
        sections = {
            node: (
                column_section(column, *self._concrete(node)),
                self.model.interacts(column),
            )
            for (_, node), column in self.columns.items()
        }
        walls = FrameWalls(self.model, self.walls, sections, self.axial_force, self.beams)
        weights = {node: walls.column_weight(node) for node in sections}
        bending, fibres, edges = list[Bending](), list[FibreColumn](), list[Edge]()
        others = list[Edge]()
        axial, strengths = dict[Node, float](), dict[Node, tuple[float, float]]()
        for (_, node), column in self.columns.items():
            (section, interacts), height = sections[node], self.model.storeys[node[0] - 1].height
            name = f"{column.name} {node_name(node)}".strip()
            planes = [self._column(node, column, section, direction, weights[node]) for direction in "xy"]
            springs = walls.edges(node, name)
            edges += springs[:1]
            others += springs[1:]
            if interacts:
                length = min(plane.length for plane in planes)
                fibres.append(FibreColumn(name, node[0] - 1, node, section, weights[node], height, length))
                planes = [self._with_nominal_hinges(plane, section, length, weights[node]) for plane in planes]
            elif walls.has_edge(node):
                with_wall = walls.edge_section(node)
                axial[node], strengths[node] = with_wall.stiffness / height, (with_wall.concrete_force, math.inf)
            else:
                axial[node] = section.modulus * column.width * column.depth / height
                strengths[node] = section.concrete_force, section.bar_force
            bending += planes
        others += [edge for node in walls.heads if node not in sections for edge in walls.edges(node, node_name(node))]
        bending += [self._beam(node, beam) for (_, node), beam in self.beams.items()]
        bending.sort(key=lambda member: member.storey)
        places = {member.end: index for index, member in reversed(list(enumerate(bending))) if member.is_column}
        fibres = [replace(column, first_hinge=2 * places[column.end]) for column in fibres]
        hinged = [
            HingedColumn(
                f"{self.columns['', node].name} {node_name(node)}".strip(),
                node,
                sections[node][0],
                (places[node], places[node] + 1),
            )
            for node in axial
        ]
        panels = walls.panels()
        corners = {(corner, each.direction) for each in panels for corner in each.corners}
        joints = joint_panels(self.model, self.columns, self.beams, corners)
        soft, rigid = (joints, {}) if self.model.joint_panels else ({}, joints)
        return Members(bending, panels, edges, fibres, axial, self.axial_force, strengths, hinged, soft, rigid, others)

    def _concrete(self, node: Node) -> tuple[float, float | None]:
        """Fc of the storey under a joint, and its modulus if that was measured."""
        storey = self.model.storeys[node[0] - 1]
        return storey.concrete_strength, storey.concrete_modulus

    def _is_in_wall(self, direction: str, start: Node, end: Node) -> bool:
        """A column is on the edge of a wall in its storey. A beam is on the head or the foot of one."""
        if start[0] == end[0]:
            return any((direction, (start[0] + up, *start[1:])) in self.walls for up in (0, 1))
        behind = end[0], end[1] - (direction == "x"), end[2] - (direction == "y")
        return (direction, end) in self.walls or (direction, behind) in self.walls

    def _span(self, node: Node, direction: str) -> float:
        """The length of the bay that starts at `node`, along `direction`."""
        grid, index = (self.model.grid_x, node[1]) if direction == "x" else (self.model.grid_y, node[2])
        return grid[index + 1] - grid[index]

    def _beam_depth(self, node: Node, direction: str) -> float:
        """The depth of the deepest beam along `direction` that meets the joint, or 0."""
        behind = node[0], node[1] - (direction == "x"), node[2] - (direction == "y")
        return float(
            max(
                (self.beams[direction, each].depth for each in (node, behind) if (direction, each) in self.beams),
                default=0.0,
            )
        )

    def _column_size(self, node: Node, direction: str) -> float:
        """The size along `direction` of the larger column above or below the joint, or 0."""
        meeting = (self.columns.get(("", (level, *node[1:]))) for level in (node[0], node[0] + 1))
        return float(max((each.width if direction == "x" else each.depth for each in meeting if each), default=0.0))

    def _column(self, node: Node, column: Column, section: ColumnSection, direction: str, axial: float) -> Bending:
        """The bending along `direction` of the column below `node`, under the axial force `axial`."""
        concrete, foot = self.model.storeys[node[0] - 1].concrete_strength, (node[0] - 1, node[1], node[2])
        axis = "xy".index(direction)
        width, depth = section.size[1 - axis], section.size[axis]
        area, inset = parse_bars(column.bars_y if axis else column.bars_x)
        if self.model.interacts(column):
            strength = section.plastic_moments(axial, axis * math.pi / 2)[axis] * (axial < section.elastic_force)
            bending = float(section.stiffnesses[1 + axis])
        else:
            strength = rc.column_yield_moment(concrete, width, depth, area * section.yield_stress, axial)
            bending = section.modulus * width * depth**3 / 12
        if strength <= 0:
            error = InputError(
                "frame.crushed",
                "the column at {place} cannot carry its {force:,.0f} kN of gravity load",
                place=node_name(node),
                force=axial,
            )
            raise error.at(field=self._field_path(node, "columns", column))
        faces = self._beam_depth(foot, direction) / 2, self._beam_depth(node, direction) / 2
        layer = _Layer(area, depth - column.cover - inset, strength)
        name, plane = (
            f"{column.name} {node_name(node)} {direction.upper()}",
            _Plane(width, depth, (layer, layer), axial, bending),
        )
        return self._bending(name, column, direction, foot, node, faces, plane)

    def _with_nominal_hinges(self, plane: Bending, section: ColumnSection, length: float, axial: float) -> Bending:
        """One plane of an interacting column, with hinges that only say when it counts as cracked and yielded.

        An end section stands for a sixth of `length`, so the yield rotation is φy·`length`/6. `axial` is the
        gravity load that the column itself carries, without the share of a wall beside it.
        """
        axis, strength = "xy".index(plane.direction), plane.senses[0].yield_force
        stiffness, (width, depth) = 6 * plane.bending_stiffness / length, np.roll(section.size, 1 - axis)
        cracking = rc.cracking_moment(section.concrete_strength, width, depth, axial)
        hinge = self._takeda(
            stiffness, cracking, strength, max(section.yield_curvature(axis) * length / 6, strength / stiffness)
        )
        return replace(plane, senses=(hinge, hinge))

    def _beam(self, node: Node, beam: Beam) -> Bending:
        def layer(bars: str) -> _Layer:
            area, inset = parse_bars(bars)
            lever = beam.depth - beam.cover - inset
            return _Layer(area, lever, rc.beam_yield_moment(area * beam.bar_stress, lever))

        end, modulus = (
            next_node(node, beam.direction),
            rc.elastic_modulus(*self._concrete(node)),
        )
        faces = self._column_size(node, beam.direction) / 2, self._column_size(end, beam.direction) / 2
        bending = beam.stiffness_factor * modulus * beam.width * beam.depth**3 / 12
        plane = _Plane(beam.width, beam.depth, (layer(beam.top), layer(beam.bottom)), 0.0, bending)
        name = f"{beam.name} {node_name(node)}–{node_name(end)}"
        member = self._bending(name, beam, beam.direction, node, end, faces, plane)
        if beam.top_j or beam.bottom_j:
            layers = layer(beam.top_j or beam.top), layer(beam.bottom_j or beam.bottom)
            other = self._bending(name, beam, beam.direction, node, end, faces, plane._replace(layers=layers))
            weaker = min(member, other, key=lambda each: each.shear_strength)
            member = replace(member, other_senses=other.senses, shear_formula=weaker.shear_formula)
        return replace(member, gravity_shear=self._gravity_shear(node, beam.direction))

    def _gravity_shear(self, start: Node, direction: str) -> float:
        """The gravity shear in kN of the beam from `start`, as if it were simply supported.

        It comes from the beam's own load, and from the loads that it carries from joints without a column. A beam that
        is part of a wall has none.
        """
        if self._is_in_wall(direction, start, start):
            return 0.0
        near, far = (self._string_deflections.get(node, 0.0) for node in (start, next_node(start, direction)))
        own_load = self.model.slab(start[0] - 1).beam_shares["xy".index(direction)][start[1:]]
        share = own_load + abs(near - far) / self._span(start, direction)
        return float(GRAVITY * self.model.storeys[start[0] - 1].mass * share)

    @functools.cached_property
    def _string_deflections(self) -> dict[Node, float]:
        """The deflection of each joint without a column, if the beams were strings under unit tension.

        The floor's weight is taken as 1. A string's slope equals the shear of a simply supported beam under the same
        loads.
        """
        ends = {key: (key[1], next_node(key[1], key[0])) for key in self.beams}
        free = sorted({node for pair in ends.values() for node in pair if node not in self.axial_force})
        places, stiffness = {node: place for place, node in enumerate(free)}, np.zeros((len(free), len(free)))
        for (direction, start), pair in ends.items():
            rows = [places[node] for node in pair if node in places]
            stiffness[np.ix_(rows, rows)] += (2 * np.eye(len(rows)) - 1) / self._span(start, direction)
        loads = [self.model.slab(node[0] - 1).shares[node[1:]] for node in free]
        # Beams that reach no column leave the matrix singular. Such a frame is refused when it is assembled.
        return dict(zip(free, np.linalg.lstsq(stiffness, loads)[0], strict=True)) if free else {}

    def _bending(
        self,
        name: str,
        entry: Column | Beam,
        direction: str,
        start: Node,
        end: Node,
        faces: tuple[float, float],
        plane: _Plane,
    ) -> Bending:
        """A beam or one plane of a column. `faces` are the distances from its joints' centres to their faces."""
        model, storey = self.model, self.model.storeys[end[0] - 1]
        span, concrete = (
            storey.height if isinstance(entry, Column) else self._span(start, direction),
            storey.concrete_strength,
        )
        if sum(faces) >= span:
            raise InputError("frame.no-length", "the joints at its ends leave it no clear length").at(
                field=self._field_path(end, "columns" if isinstance(entry, Column) else "beams", entry)
            )
        # A joint is rigid up to a quarter of the member's depth inside its face (AIJ RC standard, article 9).
        near, far = (max(face - plane.depth / 4, 0.0) * model.rigid_zones for face in faces)
        length, shear_span = span - near - far, (span - sum(faces)) / 2
        shear = rc.shear_modulus(*self._concrete(end)) * plane.width * plane.depth / rc.SHEAR_SHAPE_FACTOR
        given = _Overrides(entry.yield_moment, entry.crack_moment, entry.yield_stiffness_ratio)
        first, second = (
            self._hinge(given, self._concrete(end), plane, layer, length, shear_span) for layer in plane.layers
        )
        hoops = entry.hoop_steel_at(plane.width, concrete)
        area, lever, _ = ((one + other) / 2 for one, other in zip(*plane.layers, strict=True))
        return Bending(
            name=name.strip(),
            storey=end[0] - 1,
            direction=direction,
            start=start,
            end=end,
            zones=(near, far),
            length=length,
            clear_length=span - sum(faces),
            bending_stiffness=plane.bending_stiffness,
            shear_stiffness=shear if model.shear_deformation else np.inf,
            senses=(first, second),
            shear_formula=rc.shear_strength(concrete, plane.width, plane.depth, lever, area, plane.axial, hoops),
            has_hoops=bool(entry.hoops),
            is_in_wall=self._is_in_wall(direction, start, end),
        )

    def _new_hinge(
        self,
        entry: _Overrides,
        material: tuple[float, float | None],
        plane: _Plane,
        layer: _Layer,
        length: float,
        shear_span: float,
    ) -> Hinge:
        """A member end's moment against rotation under double curvature. Its initial stiffness is 6EI/L."""
        stiffness, strength = 6 * plane.bending_stiffness / length, entry.yield_moment or layer.yield_moment
        if self.model.hinges == "bilinear":
            return Bilinear(stiffness=stiffness, yield_force=strength, post_yield_ratio=self.model.post_yield_ratio)
        concrete, modulus = material
        cracking = entry.crack_moment or rc.cracking_moment(concrete, plane.width, plane.depth, plane.axial)
        ratio = entry.yield_stiffness_ratio or rc.yield_stiffness_ratio(
            concrete, plane.width, plane.depth, layer.effective_depth, layer.area, shear_span, plane.axial, modulus
        )
        return self._takeda(
            stiffness, cracking, strength, strength / (ratio * stiffness), given=bool(entry.crack_moment)
        )

    def _takeda(
        self, stiffness: float, cracking: float, strength: float, rotation: float, *, given: bool = False
    ) -> Takeda | TakedaSlip:
        """A Takeda hinge that yields at the moment `strength` and at `rotation`.

        The cracking moment is limited to 0.9·My, unless the user has `given` it and it is below My.
        """
        return (TakedaSlip if self.model.hinges == "takeda-slip" else Takeda)(
            stiffness=stiffness,
            crack_force=cracking if given and cracking < strength else min(cracking, rc.HIGHEST_CRACKING * strength),
            yield_force=strength,
            yield_deformation=rotation,
            post_yield_ratio=self.model.post_yield_ratio,
            unloading_exponent=self.model.unloading_exponent,
        )

    def _field_path(self, node: Node, schedule: str, entry: Any) -> str:
        """The path of a schedule's row for an error message, such as `storeys[1].columns[2]`."""
        return f"storeys[{node[0]}].{schedule}[{getattr(self.model.storeys[node[0] - 1], schedule).index(entry) + 1}]"
