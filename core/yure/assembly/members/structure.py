"""A member model's elements, handed to the solver's builder."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Any

import numpy as np

from yure.assembly.devices import add_bearing, add_damper
from yure.assembly.members.elastic import elastic_model
from yure.assembly.members.kinematics import ABOUT_Y, ACROSS_Y, ACROSS_Z, ELONGATION, OF_A_MEMBER, TWIST, Matrix
from yure.assembly.members.layout import ABSENT, Layout
from yure.assembly.members.readings import readings_of
from yure.base.messages import InputError
from yure.base.values import Integers
from yure.model import MemberModel
from yure.model.components.footing import Uplift
from yure.model.members import strengths
from yure.model.members.geometry import UNTIED
from yure.model.members.sections import ConcreteColumn
from yure.model.members.unbraced import shear_spans
from yure.model.walls.strips import Strip
from yure.solver.elements import boundary_column, circular_beam, fibre_beam, hinged_beam, spring, wall_spring
from yure.solver.elements.contract import (
    AXIAL,
    BRACE,
    ENDS_OF_TWO_PLANES,
    JOINT_STRAIN,
    ROTATION,
    SUPPORT_LIFT,
    TORSION,
    TRANSLATION,
    WALL_EDGE_ELONGATION,
)
from yure.solver.linear.ordering import skyline_size
from yure.solver.sparse import LinearForm
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.element_index import GROUND, IDLE, P_DELTA, SPRING
from yure.solver.system.nodes import RX, RY, RZ, X, Y, Z
from yure.solver.system.structure import Structure

PLASTIC_ROTATIONS, DUCTILITIES, SHEARS = "plastic rotations", "ductilities", "shears"
"""The keys of the peak resultants that a member model keeps. `Layout` says which members have them."""
# The most numbers that the factorised matrix may take. A run keeps up to four arrays of that size.
_LARGEST_SKYLINE = 120_000_000
# A drift, in m, that no bearing can reach.
_FALLEN = 5.0
type _Response = tuple[int, str]
"""An element, and the name of one of its responses."""


@dataclass(frozen=True, eq=False, kw_only=True)
class MemberStructure(Structure):
    layout: Layout


def steel_share(structure: Structure) -> float:
    """That of the model from which any structure was made."""
    return structure.layout.kinematics.model.steel_share if isinstance(structure, MemberStructure) else 0.0


def _forms(matrix: Matrix) -> list[LinearForm]:
    keys, weights = matrix.indices.tolist(), matrix.data.tolist()
    return [
        dict(zip(keys[first:end], weights[first:end], strict=True)) for first, end in pairwise(matrix.indptr.tolist())
    ]


class MemberBuilder(SystemBuilder):
    """A builder that holds a member model. A deformation that is always zero gets no element."""

    def __init__(self, model: MemberModel) -> None:
        super().__init__(axes=3, is_general=True, reuse_last_factorisation=True)
        self.model, self.elastic = model, elastic_model(model)
        self._forms, self._own = (
            _forms(self.elastic.kinematics.compatibility),
            self.elastic.stiffnesses.diagonal().tolist(),
        )
        self._carriers: dict[int, _Response] = {}
        """By row of T, the response that carries its force."""
        count, is_steep = len(model.members), model.geometry.members.is_steep
        self._upright = set(self.elastic.kinematics.member_rows(ELONGATION)[is_steep].tolist())
        """The rows of T that are columns' elongations."""
        self._reported, self._pairs = np.full((count, 6), ABSENT), np.full((count, 2), ABSENT)
        self._resultants: dict[str, list[Any]] = {PLASTIC_ROTATIONS: [], DUCTILITIES: [], SHEARS: []}
        is_held = np.array(
            [
                RX in each.held or RY in each.held or any(map((each.springs or {}).get, ("rx", "ry")))
                for each in model.nodes
            ]
        )
        rigidities = np.reshape([each.elasticity.bending for each in model.member_sections], (-1, 2))
        is_released = self.elastic.kinematics.released[:, :2]
        self._shear_spans = shear_spans(model.geometry, rigidities, is_released, is_held).tolist()
        self._add_nodes()
        self._wall_columns = {index: line for line, index in model.wall_layout.columns.items()}
        self._add_floors()
        for index in range(count):
            try:
                self._add_member(index)
            except InputError as error:
                raise error.at(field=f"members[{index + 1}]") from None
        self._wall_places = self._add_walls()
        self._joint_places = self._add_joints()
        self._first_brace = len(self.outputs)
        self._add_braces_and_devices()
        self._add_supports()

    def _add_nodes(self) -> None:
        model, kinematics = self.model, self.elastic.kinematics
        is_tied = (model.geometry.floor_of != UNTIED).tolist()
        for index, (node, masses) in enumerate(zip(model.nodes, model.node_masses.tolist(), strict=True)):
            self.node(
                node.name, node.position, {axis: masses[axis] for axis in ((Z,) if is_tied[index] else (X, Y, Z))}
            )
            self.fix(index, node.held if node.support else ())
        loads = kinematics.constraints.T @ kinematics.loads
        self.constant_load = {key: float(loads[key]) for key in np.flatnonzero(loads).tolist()}

    def _add_floors(self) -> None:
        """A model without floors gets a notional one, which moves nothing. `readings_of` reads it at the top node."""
        model, kinematics, geometry = self.model, self.elastic.kinematics, self.model.geometry
        if (heights := model.storey_heights) is None:
            self._add_inner_nodes()
            floor = self.node(
                "", geometry.positions[geometry.positions[:, 2].argmax()].tolist(), moves=(X, Y, RZ), storey=0
            )
            self.level(floor, None)
            self.level_masses = [(model.total_mass or 1.0,) * 3]
            for component in (X, Y, RZ):
                self.add("", spring.Spec(1.0), [self.displacement(floor, component)], storey=0, role=IDLE)
            return
        for index, (mass, inertia) in enumerate(kinematics.floor_masses.tolist()):
            position = kinematics.positions[kinematics.node_count + index].tolist()
            floor = self.node("", position, {X: mass, Y: mass, RZ: inertia}, moves=(X, Y, RZ), storey=index)
            self.diaphragm(floor, np.flatnonzero(geometry.floor_of == index).tolist())
            self.level(floor, float(heights[index]))
        self._add_inner_nodes()
        self.level_masses = np.column_stack(
            [model.floor_masses, model.floor_masses, kinematics.floor_masses[:, 1]]
        ).tolist()
        self.on_bearings_alone = model.storeys_on_bearings_alone

    def _add_inner_nodes(self) -> None:
        walls = self.elastic.kinematics.walls
        names = (self.model.wall_layout.edge_name(line) for line in walls.edges for _ in range(2))
        for name, position in zip(names, walls.inner_positions.tolist(), strict=True):
            self.node(name, position, moves=(Z,))
        for joint in self.model.joint_layout.joints:
            self.node(self.model.nodes[joint.node].name, self.model.nodes[joint.node].position, moves=(RX,))

    def _add_joints(self) -> Integers:
        """Returns `Layout.joint_places`."""
        layout, places = self.model.joint_layout, []
        for row, joint in enumerate(layout.joints, self.elastic.kinematics.first_joint):
            column = joint.columns[0][0]
            law = layout.panel(joint, float(self.elastic.member_axial_forces[column])).law
            places.append((len(self.outputs), column))
            self.report(self._add_spring(layout.name(joint), row, law, self._storey_of([joint.node]), JOINT_STRAIN))
        return np.array(places, dtype=np.int64).reshape(-1, 2)

    def _add_walls(self) -> Integers:
        """Returns `Layout.wall_places`."""
        model, walls, first = self.model, self.elastic.kinematics.walls, self.elastic.kinematics.first_wall
        layout, places, edges = model.wall_layout, list[list[int]](), dict[Any, int]()

        def add(name: str, row: int, spec: wall_spring.Spec, storey: int) -> int:
            along = "z" * (spec.deformation_is == WALL_EDGE_ELONGATION)
            element = self.add(name, spec, [self._forms[first + row]], storey=storey, directions=along)
            self._carriers[first + row] = element, "deformation"
            return element

        def add_strip(name: str, row: int, strip: Strip, hardening: float, storey: int) -> list[int]:
            specs = (wall_spring.Spec(law, WALL_EDGE_ELONGATION) for law in strip.springs(0.0, hardening))
            return [add(name, each, spec, storey) for each, spec in enumerate(specs, row)]

        for index, (wall, web, label) in enumerate(zip(model.walls, layout.webs, model.labels("walls"), strict=True)):
            storey, shear = int(model.geometry.walls.storeys[index]), len(self.outputs)
            self.report(add(label, walls.shears[web], wall_spring.Spec(self.elastic.wall_springs[index]), storey))
            for line in (each for each in web.edges if each not in edges):
                name, edges[line] = layout.edge_name(line), len(self.outputs)
                if is_merged := line in layout.columns and line not in walls.gains:
                    self._reported[layout.columns[line], 0] = edges[line]
                elements = add_strip(name, walls.edges[line], layout.strips.edges[line], wall.hardening, storey)
                for element, suffix in zip(elements, ("", "-2", "-3"), strict=True):
                    whole = f"{name} {'N' if is_merged else 'W'}{suffix}"
                    self.report(element, name=whole, member=whole if suffix else name)
            for row, strip in zip(walls.inner[web], layout.strips.inner[web], strict=True):
                add_strip(label, row, strip, wall.hardening, storey)
            places.append([shear, *(edges[line] + each for line in web.edges for each in range(3))])
        for row in (each for each in walls.ties if self._forms[first + each]):
            self._add_spring("wall", first + row, self._own[first + row], self._storey_of(walls.rows[row].ends))
        return np.array(places, dtype=np.int64).reshape(-1, 7)

    def _storey_of(self, nodes: Any) -> int:
        geometry = self.model.geometry
        return int(geometry.storeys_at(geometry.positions[list(nodes), 2].mean()))

    def _add_spring(
        self, name: str, row: int, law: Any, storey: int, quantity: int = TRANSLATION, role: int = SPRING
    ) -> int:
        spec, along = spring.Spec(law, quantity), "z" * (row in self._upright)
        element = self.add(name, spec, [self._forms[row]], storey=storey, role=role, directions=along)
        self._carriers[row] = element, "deformation"
        return element

    def _report(self, index: int, column: int, response: _Response, suffix: str) -> None:
        label, self._reported[index, column] = self.model.labels("members")[index], len(self.outputs)
        self.report(*response, f"{label} {suffix}", member=label)

    def _add_member(self, index: int) -> None:
        member, label, first = self.model.members[index], self.model.labels("members")[index], OF_A_MEMBER * index
        storey, planes = int(self.model.geometry.members.storeys[index]), self.elastic.planes[index]
        rows, imposed = range(first + ABOUT_Y, first + OF_A_MEMBER), self.elastic.load_rotations[index].ravel().tolist()
        section, axial = self.model.member_sections[index], float(self.elastic.member_axial_forces[index])
        forms = [self._forms[row] for row in rows]
        bends = self.elastic.bends[index].tolist()
        laws = [
            0.0 if is_released else law
            for number, plane in enumerate(planes)
            for law, is_released in zip(
                strengths.hinge_laws(member, section, number, plane.length, axial, self._shear_spans[index][number]),
                plane.released,
                strict=True,
            )
        ]
        hinges: dict[int, _Response] = {}
        if member.hinges == "interacting" or (member.hinges == "circular" and all(bends)):
            is_fibre = member.hinges == "interacting"
            spec = self._fibre_spec(index, laws) if is_fibre else circular_beam.Spec(planes[0], laws[0] or laws[1])  # type: ignore[arg-type]
            axials = dict(zip(self._axial_rows(index), ("N", "gain in N"), strict=False)) if is_fibre else {}
            element = self.add(
                label,
                spec,
                [*forms, *(self._forms[row] for row in axials)],
                storey=storey,
                directions="----" + "z" * len(axials) if is_fibre and first + ELONGATION in self._upright else "",
            )
            self.impose(element, imposed)
            hinges = {place: (element, name) for place, name in enumerate(ENDS_OF_TWO_PLANES)}
            self._carriers |= {row: (element, name) for row, name in axials.items()}
        for plane in (each for each in (0, 1) if bends[each] and 2 * each not in hinges):
            both = slice(2 * plane, 2 * plane + 2)
            element = self.add(label, hinged_beam.Spec(planes[plane], tuple(laws[both])), forms[both], storey=storey)  # type: ignore[arg-type]
            self.impose(element, imposed[both])
            hinges |= {2 * plane: (element, "i"), 2 * plane + 1: (element, "j")}
        for place, hinge in hinges.items():
            self._carriers[rows[place]] = hinge
            self._report(index, 2 + place, hinge, f"M{'yz'[place // 2]} {'ij'[place % 2]}")
        for column, (row, quantity, suffix) in enumerate(
            ((first + ELONGATION, AXIAL, "N"), (first + TWIST, TORSION, "T"))
        ):
            # A column that is part of a wall's edge has no axial stiffness of its own.
            if self._forms[row] and self._own[row] and row not in self._carriers:
                self._add_spring(label, row, self._own[row], storey, quantity)
            if row in self._carriers:
                self._report(index, column, self._carriers[row], suffix)
        self._keep_peaks(index, hinges, laws)

    def _axial_rows(self, index: int) -> list[int]:
        """Those of an interacting column."""
        kinematics, line = self.elastic.kinematics, self._wall_columns.get(index)
        return [
            OF_A_MEMBER * index + ELONGATION,
            *([kinematics.first_wall + kinematics.walls.gains[line]] if line else []),
        ]

    def _fibre_spec(self, index: int, laws: Sequence[Any]) -> fibre_beam.Spec:
        member, section, planes = (
            self.model.members[index],
            self.model.member_sections[index],
            self.elastic.planes[index],
        )
        is_concrete = isinstance(section, ConcreteColumn)
        return (boundary_column if index in self._wall_columns else fibre_beam).Spec(
            section=strengths.fibre_section(section),
            weight=0.0,
            height=planes[0].length,
            length=planes[0].length,
            bending=(planes[0], planes[1]),
            nominal_hinges=laws,
            bar_law="peak-oriented" if is_concrete else "bilinear",
            post_yield_ratio=member.hardening,
            has_elastic_middle=not is_concrete or bool(self.elastic.has_elastic_middle[index]),
        )

    def _keep_peaks(self, index: int, hinges: dict[int, _Response], laws: Sequence[Any]) -> None:
        """The peaks that the envelopes of single forces do not give. `Layout` describes them."""
        planes = [plane for plane in (0, 1) if 2 * plane in hinges]
        for plane in planes:
            self._pairs[index, plane] = self.keep_sum_and_difference(*hinges[2 * plane], hinges[2 * plane + 1][1])
        for end in (0, 1):
            yielding = [
                (hinges[2 * each + end], law) for each in planes if not isinstance(law := laws[2 * each + end], float)
            ]
            if yielding:
                plastic = [[(*hinge, 1.0), (*hinge, -1 / law.stiffness)] for hinge, law in yielding]
                self.keep_resultant(PLASTIC_ROTATIONS, *plastic, of_forces=(False, True))
                self._resultants[PLASTIC_ROTATIONS].append((index, end))
            if len(yielding) == 2:
                ductilities = [[(*hinge, 1 / law.yield_point[0])] for hinge, law in yielding]
                self.keep_resultant(DUCTILITIES, *ductilities, of_forces=False)
                self._resultants[DUCTILITIES].append((index, end))
        section, length = self.model.member_sections[index], self.elastic.planes[index][0].length
        if len(planes) == 2 and isinstance(section, ConcreteColumn):
            axial, shears = float(self.elastic.member_axial_forces[index]), []
            for plane in planes:
                formula: Any = strengths.shear_strength(section, plane, axial)
                shears.append([(*hinges[2 * plane + end], 1 / (length * formula.at(length / 2))) for end in (0, 1)])
            self.keep_resultant(SHEARS, *shears, of_forces=True)
            self._resultants[SHEARS].append((index, 0))

    def _add_braces_and_devices(self) -> None:
        model, kinematics, geometry = self.model, self.elastic.kinematics, self.model.geometry
        self.clearances = model.clearances
        for index, (label, law) in enumerate(zip(model.labels("braces"), self.elastic.brace_laws, strict=True)):
            self.report(
                self._add_spring(
                    label, kinematics.first_brace + 3 * index, law, int(geometry.braces.storeys[index]), BRACE
                )
            )
        for row, label, (storey, damper) in zip(
            range(kinematics.first_damper, kinematics.first_bearing, 3),
            model.labels("dampers"),
            model.all_dampers,
            strict=True,
        ):
            self._carriers[row] = len(self.elements), "deformation"
            add_damper(self, label, damper, self._forms[row], storey)
        for index, (label, (storey, bearing)) in enumerate(
            zip(model.labels("bearings"), model.all_bearings, strict=True)
        ):
            row = kinematics.first_bearing + 3 * index
            self._carriers |= {row: (len(self.elements), "x"), row + 1: (len(self.elements), "y")}
            add_bearing(self, label, bearing, self._forms[row : row + 2], storey)
            # The role keeps the vertical spring undamped, and holds it in the mode that sets the damping.
            self._add_spring(label, row + 2, self._own[row + 2], storey, role=GROUND)

    def _add_supports(self) -> None:
        kinematics = self.elastic.kinematics
        for row, (node, component, stiffness) in enumerate(kinematics.springs, kinematics.first_spring):
            if component == Z and (pull_out := self.model.nodes[node].pull_out) is not None:
                law = Uplift(stiffness=stiffness, resistance=pull_out)
                self._add_spring(self.nodes[node].name, row, law, 0, SUPPORT_LIFT, GROUND)
                continue
            self._add_spring(
                self.nodes[node].name, row, stiffness, 0, ROTATION if component >= RX else TRANSLATION, GROUND
            )
        is_touched = np.bincount(kinematics.compatibility.indices, minlength=kinematics.size) > 0
        for form, stiffness in zip(
            _forms(self.elastic.idle_directions), self.elastic.idle_stiffnesses.tolist(), strict=True
        ):
            if any(
                is_touched[key - key % 6 + RX : key - key % 6 + 6].any() or key in self.constant_load for key in form
            ):
                self.add("", spring.Spec(stiffness), [form], storey=0, role=IDLE)

    def add_p_delta(self) -> None:
        """Each member, brace, damper and wall's edge gains the stiffness Ng/ℓ, both ways across it."""
        kinematics, geometry, forces = self.elastic.kinematics, self.model.geometry, self.elastic.forces.copy()
        for line, across in kinematics.walls.drifts.items():
            load, height = self.elastic.edge_loads[line], self.model.wall_layout.strips.edges[line].height
            for row in (each for each in kinematics.first_wall + np.array(across) if load and self._forms[each]):
                self._add_spring("P-Δ", int(row), -load / height, self._storey_of(line), role=P_DELTA)
        for index in (each for each, line in self._wall_columns.items() if line in kinematics.walls.gains):
            forces[OF_A_MEMBER * index + ELONGATION] = self.elastic.member_axial_forces[index]
        rows = [
            *kinematics.member_rows(ELONGATION).tolist(),
            *range(kinematics.first_brace, kinematics.first_bearing, 3),
        ]
        lines = geometry.members, geometry.braces, geometry.dampers
        lengths = np.concatenate([each.lengths for each in lines]).tolist()
        storeys = np.concatenate([each.storeys for each in lines]).tolist()
        least = 1e-9 * np.abs(forces[rows]).max(initial=0.0)
        for first, length, storey in zip(rows, lengths, storeys, strict=True):
            for row in (first + ACROSS_Y, first + ACROSS_Z) if abs(forces[first]) > least else ():
                if self._forms[row]:
                    self._add_spring("P-Δ", row, float(forces[first]) / length, storey, role=P_DELTA)

    def build(self) -> MemberStructure:
        structure = super().build()
        if skyline_size(structure.tops) > _LARGEST_SKYLINE:
            raise InputError(
                "members.too-wide",
                "the model's {count:,} equations are coupled too widely to fit in memory. Tie its floors, or use fewer "
                "nodes",
                count=structure.equation_count,
            )
        places = np.full(len(self._forms), ABSENT)
        places[list(self._carriers)] = [structure.elements.deformation(*each) for each in self._carriers.values()]
        kept = {key: np.array(ends, dtype=np.int64).reshape(-1, 2) for key, ends in self._resultants.items()}
        layout = Layout(
            self.elastic,
            structure.equation_keys,
            places,
            self._reported,
            self._first_brace,
            self._pairs,
            kept,
            self._wall_places,
            self._joint_places,
        )
        own = {field.name: getattr(structure, field.name) for field in fields(structure)}
        own["readings"] = readings_of(layout, structure)
        # A brace that buckles loses strength, so its storey can collapse even without P-Δ.
        softens = any(each.behaviour == "buckling" for each in self.model.braces)
        can_collapse = structure.can_collapse or softens
        # A storey on bearings has no drift angle at which to end, but its columns can still fall.
        fallen = _FALLEN if can_collapse and self.model.bearings else np.inf
        own["levels"] = replace(structure.levels, can_collapse=can_collapse, zero_strength_drift=fallen)
        return MemberStructure(**own, layout=layout)
