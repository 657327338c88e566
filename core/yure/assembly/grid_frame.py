"""A space frame on a grid. Its floors are rigid, and each joint rises and turns in its two vertical planes.

A joint at a corner of a wall turns with the wall's horizontal section, in the wall's plane. At a joint
with a shear panel, the columns turn with the joint and the beams by the panel's strain less.
"""

import math
from collections import Counter
from itertools import accumulate

import numpy as np

from yure.assembly.walls import EdgeMovement, bending_drift, between
from yure.model.components.footing import Uplift
from yure.model.grid_frame.frame import Footing, SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Bending, Edge, FibreColumn, Members, Node, Panel, below, joint_name, node_name
from yure.solver.elements import boundary_column, fibre_beam, hinged_beam, spring, wall_spring
from yure.solver.elements.contract import JOINT_STRAIN, ROTATION, SUPPORT_LIFT, WALL_EDGE_ELONGATION, BendingPlane
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.description import Terms
from yure.solver.system.element_index import GROUND
from yure.solver.system.nodes import COMPONENTS, RX, RY, RZ, X, Y, Z

END_MOMENT_SUMS, COLUMN_SHEARS, COLUMN_DUCTILITIES = "end moment sums", "column shears", "column ductilities"
"""The keys of the peak resultants that a frame keeps. `_keep_resultants` says what they are."""
HELD_ACROSS = "held across the plane"
"""The name of the springs of a frame that `is_held_across`."""
# Those springs leave the floors no period longer than this, in s.
_HELD_PERIOD = 0.002
type _Hinge = tuple[int, str]
"""An element, and the name of one of its hinges."""


class Joints:
    """The frame's nodes in a builder, and the deformations between them. A joint is (level, i, j) on the grid."""

    def __init__(self, builder: SystemBuilder, model: SpaceFrame) -> None:
        self.builder, self.numbers = builder, dict[Node, int]()
        heights = [0.0, *accumulate(storey.height for storey in model.storeys)]
        parts, self._heights = members(model), [storey.height for storey in model.storeys]
        self._walls_at = dict[tuple[Node, str], list[Panel]]()
        for panel in parts.panels:
            for corner in panel.corners:
                self._walls_at.setdefault((corner, panel.direction), []).append(panel)
        ends = {joint for member in parts.bending for joint in (member.start, member.end)}
        used, footings = sorted(ends | {corner for corner, _ in self._walls_at}), model.placed_footings()
        for level, i, j in used:
            position, name = (model.grid_x[i], model.grid_y[j], heights[level]), node_name((level, i, j))
            self.numbers[level, i, j] = builder.node(name, position, storey=level - 1)
            if level == 0:
                builder.fix(self.numbers[level, i, j], _held_by(footings.get((i, j))))
        self._footing_leans = _footing_leans(model, [joint for joint in used if joint[0] == 0])
        self._base = None
        if any(each.sway_stiffness for each in footings.values()):
            self._base = builder.node("", (*model.centre(0), 0.0), moves=[X, Y, RZ], storey=-1)
            builder.diaphragm(self._base, [self.numbers[0, i, j] for i, j in footings])
        self.panels = parts.joints
        self.strains = {key: self._strain(*key) for key in parts.joints}
        """The shear strain of each joint's panel."""
        for index, storey in enumerate(model.storeys):
            masses = {X: storey.mass, Y: storey.mass, RZ: model.inertia(index)}
            floor = builder.node("", (*model.centre(index), heights[index + 1]), masses, storey=index)
            builder.diaphragm(floor, [self.numbers[joint] for joint in used if joint[0] == index + 1])
            places = np.array([(model.grid_x[i], model.grid_y[j]) for i, j in model.supports(index)])
            builder.level(floor, storey.height, [places.min(axis=0).tolist(), places.max(axis=0).tolist()])
        counts = Counter(edge.end for edge in (*parts.edges, *parts.other_edges) if edge.spring.number is not None)
        self.edges = {head: self._edge(head, count) for head, count in sorted(counts.items())}
        """The movement of each edge of a wall, by the joint at its head."""

    def _strain(self, joint: Node, direction: str) -> LinearForm:
        """A new unknown, on a node of its own at the joint."""
        own, component = self.builder.nodes[self.numbers[joint]], RY if direction == "x" else RX
        return self.builder.displacement(
            self.builder.node(own.name, own.position, moves=[component], storey=own.storey), component
        )

    def _edge(self, head: Node, springs: int) -> EdgeMovement:
        x, y, z = self.builder.nodes[self.numbers[head]].position
        inside = [
            self.builder.node(
                node_name(head), (x, y, z - self._heights[head[0] - 1] / 2), moves=[Z], storey=head[0] - 1
            )
            for _ in range(springs - 1)
        ]
        lifts = [self.builder.displacement(node, Z) for node in inside]
        return EdgeMovement([self._moves(below(head), Z), *lifts, self._moves(head, Z)])

    def _moves(self, joint: Node, component: int) -> LinearForm:
        """A point of the ground where no member ends does not move."""
        return self.builder.displacement(self.numbers[joint], component) if joint in self.numbers else {}

    def at_footing(self, joint: Node) -> tuple[LinearForm, list[LinearForm], list[LinearForm]]:
        """A support's rise, and its turns and its sways along X and Y."""
        return (
            self._moves(joint, Z),
            [self._lean(joint, each) for each in "xy"],
            [self._moves(joint, each) for each in (X, Y)],
        )

    def drift(self, joint: Node, direction: str) -> LinearForm:
        """That of the storey below the joint, on the joint's own line."""
        unit = (1.0, 0.0) if direction == "x" else (0.0, 1.0)
        drift = self.builder.drift(joint[0] - 1, unit, self.builder.nodes[self.numbers[joint]].position)
        if joint[0] > 1 or self._base is None:
            return drift
        return combined((1.0, drift), (-1.0, self._moves(below(joint), X if direction == "x" else Y)))

    def rise(self, joint: Node, over: Node) -> LinearForm:
        """How far one joint moves up, less the other."""
        return combined((1.0, self._moves(joint, Z)), (-1.0, self._moves(over, Z)))

    def elongation_below(self, joint: Node) -> LinearForm:
        """That of the column under the joint."""
        return self.rise(joint, below(joint))

    def bending_drift(self, panel: Panel) -> LinearForm:
        edges = self.edges[panel.start], self.edges[panel.end]
        return bending_drift(edges, panel.length, self._heights[panel.storey])

    def _lean(self, joint: Node, direction: str) -> LinearForm:
        """The joint's rotation, in the sense that leans a column along `direction`."""
        bays = {
            ((joint[0], *each.start[1:]), (joint[0], *each.end[1:])): each.length
            for each in self._walls_at.get((joint, direction), ())
        }
        if bays:
            return combined(*((1 / sum(bays.values()), self.rise(*ends)) for ends in bays))
        if weights := self._footing_leans.get((joint, direction)):
            return combined(*((weight, self._moves(foot, Z)) for foot, weight in weights.items()))
        return self._moves(joint, RY) if direction == "x" else combined((-1.0, self._moves(joint, RX)))

    def end_rotations(self, member: Bending) -> list[LinearForm]:
        """The chord's rotation less each end's. The chord runs between the ends of the rigid zones.

        A rotation is positive in the sense that leans a column along the member's direction.
        """
        if member.is_in_wall and not member.is_column:
            return [{}, {}]
        start, end = self._lean(member.start, member.direction), self._lean(member.end, member.direction)
        if member.is_in_wall:
            # The column bends with its wall. The shear of both passes through the wall's shear spring.
            beside = [each for each in self._walls_at[member.end, member.direction] if each.storey == member.storey]
            total = sum(each.length for each in beside)
            across = combined(*((each.length / total, self.bending_drift(each)) for each in beside))
        elif member.is_column:
            across = self.drift(member.end, member.direction)
        else:
            across = self.rise(member.start, member.end)
        turns = [start, end]
        for side, joint in enumerate((member.start, member.end)):
            if panel := self.panels.get((joint, member.direction)):
                # The panel's face is carried by its other pair of edges, which turn by γ against the member.
                strain, arm = self.strains[joint, member.direction], panel.height if member.is_column else -panel.width
                across = combined((1.0, across), (arm / 2, strain))
                turns[side] = turns[side] if member.is_column else combined((1.0, turns[side]), (-1.0, strain))
        start, end = turns
        near, far = (zone / member.length for zone in member.zones)
        return [combined((1 / member.length, across), (-near - own, start), (own - far - 1, end)) for own in (1, 0)]


def _footing_leans(model: SpaceFrame, feet: list[Node]) -> dict[tuple[Node, str], dict[Node, float]]:
    """How each footing without a rocking spring leans along X and along Y, as weights on the supports' rises.

    It turns with the chord to its neighbours, as on stiff foundation beams. Its moment then reaches the ground as
    vertical forces. A foot that was clamped instead would go on resisting overturning after it had lifted. One with no
    neighbour on its line turns with the plane that fits all the supports.
    """
    plan = np.array([(model.grid_x[i], model.grid_y[j]) for _, i, j in feet])
    slopes, found = np.linalg.pinv(plan - plan.mean(axis=0), rtol=1e-9), {}
    for (i, j), footing in model.placed_footings().items():
        for axis in () if footing.rocking_stiffness else (0, 1):
            line = [at for at, each in enumerate(feet) if each[2 - axis] == (j, i)[axis]]
            place = line.index(feet.index((0, i, j)))
            first, last = line[max(place - 1, 0)], line[min(place + 1, len(line) - 1)]
            if span := float(plan[last, axis] - plan[first, axis]):
                weights = {feet[first]: 1 / span, feet[last]: -1 / span}
            else:
                weights = {foot: -slope for foot, slope in zip(feet, slopes[axis].tolist(), strict=True)}
            found[(0, i, j), "xy"[axis]] = {foot: each for foot, each in weights.items() if abs(each) > 1e-12}
    return found


def _held_by(footing: Footing | None) -> set[int]:
    """The components of a support that do not move, unless the base as a whole sways."""
    return set(COMPONENTS) - ({Z, RX, RY} if footing and footing.rocking_stiffness else {Z} if footing else set())


def _plane(member: Bending) -> BendingPlane:
    return BendingPlane(member.length, member.bending_stiffness, member.shear_stiffness)


def _column_name(part: str) -> str:
    """The name of a column's plane or of its axial spring is the column's own, with one more letter."""
    return part.rpartition(" ")[0]


def space_frame(model: SpaceFrame) -> SystemBuilder:
    """Its results are in the order that `Members` gives."""
    builder, parts = SystemBuilder(axes=3, plane=model.plane, reuse_last_factorisation=True), members(model)
    joints = Joints(builder, model)
    columns = [_add_fibre_column(joints, model, parts, column) for column in parts.columns]
    hinges = _add_hinges(joints, parts, columns)
    _add_walls(joints, parts)
    for element, column in zip(columns, parts.columns, strict=True):
        builder.report(element, "N", f"{column.name} N")
    for (joint, direction), panel in parts.joints.items():
        name, spec = joint_name(joint, direction), spring.Spec(panel.law, JOINT_STRAIN)
        builder.report(
            builder.add(name, spec, [joints.strains[joint, direction]], storey=joint[0] - 1, directions=direction)
        )
    _add_edges(joints, parts.other_edges)
    _add_footings(joints, model, parts)
    at_walls = {edge.end for edge in parts.edges}
    for joint, name in axial_springs(parts).items():
        if joint not in at_walls:
            spec = spring.Spec(float(parts.axial_stiffness[joint]))
            builder.add(name, spec, [joints.elongation_below(joint)], storey=joint[0] - 1, directions="z")
    if model.is_held_across:
        _hold_across(builder, model)
    _keep_resultants(builder, parts, hinges)
    return builder


def _hold_across(builder: SystemBuilder, model: SpaceFrame) -> None:
    """Stiff springs on each storey's drift across the frame's plane, and on its twist."""
    storeys, across = range(len(model.storeys)), 1 - (model.plane or 0)
    per_mass = len(storeys) * (2 * math.pi / _HELD_PERIOD) ** 2
    masses = {across: sum(each.mass for each in model.storeys), 2: sum(map(model.inertia, storeys))}
    for storey in storeys:
        for axis, mass in masses.items():
            spec, drift = spring.Spec(float(per_mass * mass)), builder.drifts(storey)[axis]
            builder.add(HELD_ACROSS, spec, [drift], storey=storey, directions="xy"[across])


def _add_footings(joints: Joints, model: SpaceFrame, parts: Members) -> None:
    names = model.footing_names()
    for (i, j), footing in model.placed_footings().items():
        name, (rise, turns, sways) = names[i, j], joints.at_footing((0, i, j))
        law = Uplift(
            stiffness=footing.vertical_stiffness, resistance=footing.pull_out, weight=parts.axial_force[1, i, j]
        )
        joints.builder.add(name, spring.Spec(law, SUPPORT_LIFT), [rise], storey=0, role=GROUND, directions="z")
        for direction, turn, sway in zip("xy", turns, sways, strict=True):
            if footing.rocking_stiffness:
                spec = spring.Spec(float(footing.rocking_stiffness), ROTATION)
                joints.builder.add(name, spec, [turn], storey=0, role=GROUND, directions=direction)
            if footing.sway_stiffness:
                spec = spring.Spec(float(footing.sway_stiffness))
                joints.builder.add(name, spec, [sway], storey=0, role=GROUND, directions=direction)


def axial_springs(parts: Members) -> dict[Node, str]:
    """For each column with independent hinges, by the joint at its head, the element that carries its axial force."""
    at_walls = {edge.end: edge.name for edge in parts.edges}
    return {joint: at_walls.get(joint) or f"{node_name(joint)} N" for joint in parts.axial_stiffness}


def _add_fibre_column(joints: Joints, model: SpaceFrame, parts: Members, column: FibreColumn) -> int:
    along_x, along_y = parts.bending[column.first_hinge // 2 : column.first_hinge // 2 + 2]
    edge = joints.edges.get(column.end)
    spec = (boundary_column if edge else fibre_beam).Spec(
        section=column.section,
        weight=column.weight,
        height=column.height,
        length=column.length,
        bending=(_plane(along_x), _plane(along_y)),
        nominal_hinges=(*along_x.hinges, *along_y.hinges),
        bar_law="bilinear" if model.hinges == "bilinear" else "peak-oriented",
        post_yield_ratio=model.post_yield_ratio,
    )
    axial = edge.of_a_column if edge else [joints.elongation_below(column.end)]
    deformations, along = [*joints.end_rotations(along_x), *joints.end_rotations(along_y), *axial], "z" * len(axial)
    return joints.builder.add(column.name, spec, deformations, storey=column.storey, directions=f"xxyy{along}")


def _add_hinges(joints: Joints, parts: Members, columns: list[int]) -> list[tuple[_Hinge, _Hinge]]:
    """Add the members that have independent hinges, and report all hinges. Returns each member's two."""
    builder, hinges = joints.builder, []
    interacting = {
        column.first_hinge // 2 + axis: element
        for element, column in zip(columns, parts.columns, strict=True)
        for axis in (0, 1)
    }
    for index, member in enumerate(parts.bending):
        if index in interacting:
            element, prefix = interacting[index], f"{member.direction.upper()} "
        else:
            spec, rotations = hinged_beam.Spec(_plane(member), member.hinges), joints.end_rotations(member)
            element = builder.add(member.name, spec, rotations, storey=member.storey, directions=2 * member.direction)
            prefix = ""
        whole = _column_name(member.name) if member.is_column else member.name
        for end in "ij":
            builder.report(element, prefix + end, f"{member.name} {end}", member=whole)
        hinges.append(((element, f"{prefix}i"), (element, f"{prefix}j")))
    return hinges


def _add_walls(joints: Joints, parts: Members) -> None:
    builder = joints.builder
    for panel in parts.panels:
        shear = combined((1.0, joints.drift(panel.start, panel.direction)), (-1.0, joints.bending_drift(panel)))
        spec = wall_spring.Spec(panel.spring)
        element = builder.add(panel.name, spec, [shear], storey=panel.storey, directions=panel.direction)
        # The beam above an unnamed wall has the same name.
        builder.report(element, member=f"{panel.name} wall")
    _add_edges(joints, parts.edges)
    for panel in parts.panels:
        for place, springs in panel.strips:
            movement = between((joints.edges[panel.start], joints.edges[panel.end]), place)
            for law, elongation in zip(springs, movement.elongations, strict=True):
                spec = wall_spring.Spec(law, WALL_EDGE_ELONGATION)
                builder.add(f"{panel.name} strip", spec, [elongation], storey=panel.storey, directions="z")


def _add_edges(joints: Joints, edges: list[Edge]) -> None:
    builder = joints.builder
    for edge in edges:
        spec, number = wall_spring.Spec(edge.spring, WALL_EDGE_ELONGATION), edge.spring.number
        elongation = joints.elongation_below(edge.end) if number is None else joints.edges[edge.end].elongations[number]
        element = builder.add(edge.name, spec, [elongation], storey=edge.storey, directions="z")
        builder.report(element, member=edge.name if number else _column_name(edge.name))


def _keep_resultants(builder: SystemBuilder, parts: Members, hinges: list[tuple[_Hinge, _Hinge]]) -> None:
    """Three kinds of peak that the envelopes of single forces do not give.

    `END_MOMENT_SUMS`: each member's Mi + Mj, which is its shear times its length.
    `COLUMN_SHEARS`: each column's resultant of its two shears, each over its strength under double curvature.
    `COLUMN_DUCTILITIES`: at each end of an interacting column, the resultant of its two rotations over those at yield.
    """

    def shear_ratio(index: int) -> Terms:
        member = parts.bending[index]
        return [(*hinge, 1 / (member.clear_length * member.shear_strength)) for hinge in hinges[index]]

    for index, other in enumerate(parts.other_planes):
        builder.keep_resultant(END_MOMENT_SUMS, [(*hinge, 1.0) for hinge in hinges[index]], of_forces=True)
        if other > index:
            builder.keep_resultant(COLUMN_SHEARS, shear_ratio(index), shear_ratio(other), of_forces=True)
    for column in parts.columns:
        planes = column.first_hinge // 2, column.first_hinge // 2 + 1
        for end in (0, 1):
            x, y = ([(*hinges[each][end], 1 / parts.bending[each].senses[0].yield_point[0])] for each in planes)
            builder.keep_resultant(COLUMN_DUCTILITIES, x, y, of_forces=False)
