"""A member model in OpenSeesPy, under its loads. Supports are fixed or pinned, and nothing is released.

A member is a force-based element. Its hinges are the end sections of three, with Simpson's weights. An interacting
member is built as OpenSees' users build one: five fibre sections, with a mesh and a concrete law that are not Yure's.
"""

import itertools
import math

import numpy as np

from peers.program import ops
from yure.model.members import strengths

STEEL_MODULUS = 2.05e8
FIRST_FLOOR = 10**6


class Peer:
    def __init__(self, model, p_delta, axial_forces):
        """`axial_forces` are the members' under gravity, which set the strengths of hinges that do not interact."""
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.model, self._tags, self.damped = model, itertools.count(1), []
        self.nodes = {node.name: number for number, node in enumerate(model.nodes, 1)}
        self.floors = list(range(FIRST_FLOOR, FIRST_FLOOR + len(model.floors)))
        ops.timeSeries("Linear", 9)
        ops.pattern("Plain", 9, 9)
        self._add_nodes()
        self.members = [
            self._add_member(index, force, "PDelta" if p_delta else "Linear")
            for index, force in enumerate(axial_forces)
        ]
        self.braces = [self._add_brace(*each) for each in zip(model.braces, model.geometry.braces.lengths, strict=True)]
        self.dampers = [self._add_damper(each) for each in model.dampers]
        self.bearings = [self._add_slider(each) for each in model.bearings]

    def _material(self, kind, *values):
        ops.uniaxialMaterial(kind, tag := next(self._tags), *map(float, values))
        return tag

    def _ends(self, part):
        return self.nodes[part.start], self.nodes[part.end]

    def _add_nodes(self):
        for node, masses in zip(self.model.nodes, self.model.node_masses.tolist(), strict=True):
            ops.node(number := self.nodes[node.name], *node.position, "-mass", *masses, 0.0, 0.0, 0.0)
            if node.support:
                ops.fix(number, 1, 1, 1, *[int(node.support == "fixed")] * 3)
            if node.load:
                ops.load(number, *(*node.load, 0.0, 0.0, 0.0)[:6])
        for number, floor in zip(self.floors, self.model.floors, strict=True):
            ops.node(number, *floor.centre, floor.level, "-mass", floor.mass, floor.mass, 0.0, 0.0, 0.0, floor.inertia)
            ops.fix(number, 0, 0, 1, 1, 1, 0)
            tied = [self.nodes[each.name] for each in self.model.nodes if abs(each.position[2] - floor.level) < 1e-3]
            ops.rigidDiaphragm(3, number, *tied)

    def _fibres(self, section, hardening):
        strength = strengths.fibre_section(section).yield_stress
        steel, (y, z) = (
            self._material("Steel01", strength, STEEL_MODULUS, hardening),
            (section.width / 2, section.depth / 2),
        )
        if section.kind == "rc-column":
            fc, modulus = section.concrete_strength, section.elasticity.axial / (4 * y * z)
            concrete = self._material("Concrete01", -fc, -2 * fc / modulus, -fc, -1.0)
        ops.section("Fiber", tag := next(self._tags), "-GJ", section.elasticity.torsional)
        if section.kind == "rc-column":
            ops.patch("rect", concrete, 10, 10, -y, -z, y, z)
            for along_z, along_y, area in strengths.fibre_section(section).bars.T.tolist():
                ops.fiber(along_y, along_z, area, steel)
            return tag
        flange = section.wall if section.kind == "box" else section.flange
        ops.patch("rect", steel, 12, 2, -y, z - flange, y, z)
        ops.patch("rect", steel, 12, 2, -y, -z, y, flange - z)
        webs = ((-y, flange - y), (y - flange, y)) if section.kind == "box" else ((-section.web / 2, section.web / 2),)
        for left, right in webs:
            ops.patch("rect", steel, 2, 12, left, flange - z, right, z - flange)
        return tag

    def _aggregated(self, materials, base=None):
        pairs = [each for key, material in materials.items() for each in (material, key)]
        ops.section("Aggregator", tag := next(self._tags), *pairs, *(("-section", base) if base else ()))
        return tag

    def _integration(self, member, section, axial):
        own, ratio = section.elasticity, member.hardening
        elastic = {"Vz": own.shear[0], "Vy": own.shear[1], "P": own.axial, "T": own.torsional}
        elastic |= {"My": own.bending[0], "Mz": own.bending[1]}
        elastic = {key: self._material("Elastic", min(value, 1e15)) for key, value in elastic.items()}
        tag = next(self._tags)
        if member.hinges == "interacting":
            shears = {key: elastic[key] for key in ("Vy", "Vz")}
            ops.beamIntegration("Lobatto", tag, self._aggregated(shears, self._fibres(section, ratio)), 5)
            return tag
        middle = end = self._aggregated(elastic)
        moments = [strengths.yield_moments(section, plane, axial) for plane in (0, 1)]
        if member.hinges == "circular":
            stiffness = own.bending[0]
            hardening = ratio / (1 - ratio) * stiffness
            ops.section("Bidirectional", base := next(self._tags), stiffness, moments[0][0], 0.0, hardening, "My", "Mz")
            end = self._aggregated({key: elastic[key] for key in ("P", "T", "Vy", "Vz")}, base)
        elif member.hinges:
            planes = zip(("My", "Mz"), moments, own.bending, strict=True)
            end = self._aggregated(
                elastic | {key: self._material("Steel01", m[0], k, ratio) for key, m, k in planes if m}
            )
        ops.beamIntegration("UserDefined", tag, 3, end, middle, end, 0.0, 0.5, 1.0, 1 / 6, 2 / 3, 1 / 6)
        return tag

    def _add_member(self, index, axial, transformation):
        member, axes, tag = self.model.members[index], self.model.geometry.members.axes[index], next(self._tags)
        first, last = member.rigid_ends or (0.0, 0.0)
        offsets = ("-jntOffset", *(first * axes[0]), *(-last * axes[0])) if member.rigid_ends else ()
        ops.geomTransf(transformation, tag, *axes[2], *offsets)
        integration = self._integration(member, self.model.member_sections[index], axial)
        ops.element("forceBeamColumn", tag, *self._ends(member), tag, integration, "-iter", 50, 1e-12)
        if member.load:
            x, y, z = axes @ member.load
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", y, z, x)
            for node, arm in zip(self._ends(member), (first, -last), strict=True):
                force = abs(arm) * np.array(member.load)
                ops.load(node, *force, *np.cross(arm / 2 * axes[0], force))
        self.damped.append(tag)
        return tag

    def _add_brace(self, brace, length):
        """A rod that carries tension only is damped on half of its stiffness, by a second bar beside it."""
        section = self.model.section_named.get(brace.section)
        rigidity = section.elasticity.axial if section else brace.stiffness * length
        if brace.behaviour == "tension-only":
            strength = brace.yield_force or section.squash_load
            ops.uniaxialMaterial("ElasticPPGap", law := next(self._tags), rigidity, strength, 0.0, 0.0, "damage")
            self._rod_dampers = [*getattr(self, "_rod_dampers", ()), (brace, rigidity / 2)]
        else:
            law = self._material("Steel01", brace.yield_force or 1e12, rigidity, brace.post_yield_ratio or 0.0)
        ops.element("Truss", tag := next(self._tags), *self._ends(brace), 1.0, law, "-doRayleigh", 1)
        self.damped += [tag] * (not brace.behaviour)
        return tag

    def _add_damper(self, damper):
        """The law is that of a bar's strain, so the length goes into its constants."""
        start, end = self._ends(damper)
        length = math.dist(ops.nodeCoord(start), ops.nodeCoord(end))
        constants = damper.stiffness * length, damper.coefficient * length**damper.exponent, damper.exponent
        ops.element(
            "Truss",
            tag := next(self._tags),
            start,
            end,
            float(damper.count),
            self._material("ViscousDamper", *constants),
        )
        return tag

    def _add_slider(self, slider):
        """Friction under a constant load is plasticity in two directions. The vertical spring is a bar beside it."""
        start, end = self._ends(slider)
        none, second = self._material("Elastic", 1e-6), slider.sliding_stiffness
        law = slider.stiffness, slider.friction * slider.load, second / slider.stiffness, 0.0, 2.0
        others = [each for key in ("-P", "-T", "-My", "-Mz") for each in (key, none)]
        tag = next(self._tags)
        ops.element("elastomericBearingPlasticity", tag, start, end, *law, *others, "-orient", 0, 0, 1, 1, 0, 0)
        vertical = self._material(
            "Elastic", slider.vertical_stiffness * math.dist(ops.nodeCoord(start), ops.nodeCoord(end))
        )
        ops.element("Truss", next(self._tags), start, end, 1.0, vertical)
        return tag

    def solve_with(self, system, *algorithm, tolerance=1e-8):
        ops.wipeAnalysis()
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system(system)
        ops.test("NormDispIncr", tolerance, 200)
        ops.algorithm(*algorithm or ["Newton"])

    def apply_loads(self, system="UmfPack", steps=4):
        """The time stays at zero, or the viscous dampers would move."""
        self.solve_with(system)
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static")
        assert ops.analyze(steps) == 0
        ops.loadConst("-time", 0.0)

    def shake(self, motion, period, *solver, **options):
        """With damping on the initial stiffness of members and braces, for the model's ratio at `period`."""
        factor = self.model.damping.ratio * period / math.pi
        ops.region(1, "-eleOnly", *self.damped, "-rayleigh", 0.0, 0.0, factor, 0.0)
        for brace, rigidity in getattr(self, "_rod_dampers", ()):
            ops.element(
                "Truss", next(self._tags), *self._ends(brace), 1.0, self._material("Elastic", 0.0, factor * rigidity)
            )
        for direction, values in enumerate(motion.acceleration, 1):
            ops.timeSeries("Path", direction, "-dt", motion.dt, "-values", *values)
            ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
        self.solve_with(*solver or ["UmfPack"], **options)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")

    def floor_displacements(self):
        return [[ops.nodeDisp(floor, dof) for dof in (1, 2, 6)] for floor in self.floors]
