"""Piers and space frames in OpenSeesPy, on the meshes that Yure uses."""

import math

from peers.program import ops
from yure.base.units import GRAVITY
from yure.model.components.rebar import STEEL_MODULUS
from yure.model.grid_frame.members import members


def pier(model):
    """A circular Kent–Scott–Park pier with its gravity load on. Returns the top node."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    concrete, steel, length = model.concrete, model.steel, model.height / model.elements
    corners = concrete.strength, concrete.peak_strain, concrete.residual_strength, concrete.residual_strain
    ops.uniaxialMaterial("Concrete01", 1, *(-value for value in corners))
    ops.uniaxialMaterial("Steel01", 2, steel.yield_stress, steel.modulus, steel.post_yield_ratio)
    ops.section("Fiber", 1, "-GJ", 1e9)
    ops.patch("circ", 1, 36, 10, 0.0, 0.0, 0.0, model.diameter / 2, 0.0, 360.0)
    for bars in model.bars:
        ops.layer("circ", 2, bars.count, bars.area, 0.0, 0.0, bars.radius, 0.0, 360.0 * (1 - 1 / bars.count))
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.beamIntegration("Legendre", 1, 1, 2)
    ops.node(0, 0.0, 0.0, 0.0)
    ops.fix(0, 1, 1, 1, 1, 1, 1)
    ops.timeSeries("Constant", 9)
    ops.pattern("Plain", 9, 9)
    for node in range(1, model.elements + 1):
        own = model.mass_per_length * length
        mass = own if node < model.elements else own / 2 + model.top_mass
        ops.node(node, 0.0, 0.0, node * length)
        ops.fix(node, 0, 0, 0, 0, 0, 1)
        inertias = (model.top_inertia_about_x, model.top_inertia_about_y) if node == model.elements else (0.0, 0.0)
        ops.mass(node, mass, mass, mass, *inertias, 0.0)
        ops.load(node, 0.0, 0.0, -GRAVITY * mass, 0.0, 0.0, 0.0)
        ops.element("dispBeamColumn", node, node - 1, node, 1, 1)
    ops.constraints("Plain")
    ops.system("BandGeneral")
    _settle()
    ops.constraints("Plain")
    return model.elements


def hinge_material(tag, bending):
    """A positive moment sags."""
    top, bottom = bending.senses
    if top.kind == "bilinear":
        hardening, strains = top.post_yield_ratio * top.stiffness, (bottom.yield_point[0], -top.yield_point[0])
        ops.uniaxialMaterial("ElasticPP", 10**6 + tag, top.stiffness - hardening, *strains)
        ops.uniaxialMaterial("Elastic", 2 * 10**6 + tag, hardening)
        ops.uniaxialMaterial("Parallel", tag, 10**6 + tag, 2 * 10**6 + tag)
        return
    # Takeda's envelope, which is all that a push needs. Its loops are OpenSees' own.
    points = []
    for sign, sense in ((1, bottom), (-1, top)):
        rotation, moment = sense.yield_point
        far = rotation + 1.0, moment + sense.post_yield_ratio * sense.stiffness
        points += [sign * value for point in (sense.crack_point, sense.yield_point, far) for value in point[::-1]]
    ops.uniaxialMaterial("Hysteretic", tag, *points, 1.0, 1.0, 0.0, 0.0, 0.0)


def _joint(node):
    return 10_000 * (node[0] + 1) + 100 * node[1] + node[2]


def _member(tag, about_z, about_y, axial, axis, xz_plane):
    """One force-based element with a hinge at each end. A beam has no `about_y`."""
    # The elastic section stands for two thirds of the length, but for all of the stretch and shear.
    shear = [2 / 3 * min(each.shear_stiffness, 1e15) for each in (about_z, about_y or about_z)]
    sideways = (about_y or about_z).bending_stiffness * (1.0 if about_y else 1e-6)
    area, elastic, hinge = 2 / 3 * axial * about_z.length, 2 * tag, 2 * tag + 1
    ops.section(
        "Elastic", elastic, 1.0, area, about_z.bending_stiffness, sideways, 1.0, 1.0, *(s / area for s in shear)
    )
    materials = []
    for material, bending, code in ((2 * tag, about_z, "Mz"), (2 * tag + 1, about_y, "My")):
        if bending:
            hinge_material(material, bending)
            materials += [material, code]
    ops.section("Aggregator", hinge, *materials)
    # A unit length at each end makes curvature a rotation. A hinge's own elasticity, L/6EI, takes the place of the
    # end weights of Simpson's rule; stiff penalty hinges would keep OpenSees from converging.
    end = 1 / about_z.length
    ops.beamIntegration("UserDefined", tag, 3, hinge, elastic, hinge, 0.0, 0.5, 1.0, end, 2 / 3, end)
    _element(tag, about_z, axis, xz_plane)


def _element(tag, bending, axis, xz_plane):
    offsets = [zone * sign * part for zone, sign in zip(bending.zones, (1, -1), strict=True) for part in axis]
    ops.geomTransf("Linear", tag, *xz_plane, "-jntOffset", *offsets)
    ops.element("forceBeamColumn", tag, _joint(bending.start), _joint(bending.end), tag, tag, "-iter", 50, 1e-10)


def _fibre_column(tag, bending, section, hardening):
    """OpenSees' usual one: five sections of Kent–Park concrete, here without softening, and bilinear bars."""
    (width, depth), strength, first = section.size, section.concrete_strength, 3 * 10**6 + 4 * tag
    ops.uniaxialMaterial("Concrete01", first, -strength, -2 * strength / section.modulus, -strength, -1.0)
    ops.uniaxialMaterial("Steel01", first + 1, section.yield_stress, STEEL_MODULUS, hardening)
    ops.uniaxialMaterial("Elastic", first + 2, min(bending.shear_stiffness, 1e15))
    ops.section("Fiber", 2 * tag, "-GJ", 1.0)
    ops.patch("rect", first, 10, 10, -width / 2, -depth / 2, width / 2, depth / 2)
    for bar in section.bars.T.tolist():
        ops.fiber(*bar, first + 1)
    ops.section("Aggregator", 2 * tag + 1, first + 2, "Vy", first + 2, "Vz", "-section", 2 * tag)
    ops.beamIntegration("Lobatto", tag, 2 * tag + 1, 5)
    _element(tag, bending, (0, 0, 1), (0, 1, 0))


def _carry_weight(parts):
    ops.timeSeries("Constant", 9)
    ops.pattern("Plain", 9, 9)
    for node, force in parts.axial_force.items():
        above = parts.axial_force.get((node[0] + 1, *node[1:]), 0.0)
        ops.load(_joint(node), 0.0, 0.0, above - force, 0.0, 0.0, 0.0)
    ops.constraints("Transformation")
    ops.system("UmfPack")
    _settle()


def _settle():
    ops.numberer("RCM")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.wipeAnalysis()


def frame(model):
    """Floor n's centre of mass is node n. Walls are left out, and a column has its X plane's rigid zones in both."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    parts, height = members(model), 0.0
    places = [(i, j) for i in range(len(model.grid_x)) for j in range(len(model.grid_y))]
    for level in range(len(model.storeys) + 1):
        height += model.storeys[level - 1].height if level else 0.0
        joints = [_joint((level, *place)) for place in places]
        for joint, (i, j) in zip(joints, places, strict=True):
            ops.node(joint, model.grid_x[i], model.grid_y[j], height)
            if not level:
                ops.fix(joint, 1, 1, 1, 1, 1, 1)
        if level:
            mass = model.storeys[level - 1].mass
            ops.node(level, *model.centre(level - 1), height)
            ops.fix(level, 0, 0, 1, 1, 1, 0)
            ops.mass(level, mass, mass, 0.0, 0.0, 0.0, model.inertia(level - 1))
            ops.rigidDiaphragm(3, level, *joints)
    along_y = {each.end: each for each in parts.bending if each.is_column and each.direction == "y"}
    fibres = {column.end: column.section for column in parts.columns}
    for tag, each in enumerate(parts.bending, 1):
        if not each.is_column:
            axis, plane = ((1, 0, 0), (0, -1, 0)) if each.direction == "x" else ((0, 1, 0), (1, 0, 0))
            _member(tag, each, None, 1e6, axis, plane)
        elif each.direction == "x" and each.end in fibres:
            _fibre_column(tag, each, fibres[each.end], model.post_yield_ratio)
        elif each.direction == "x":
            _member(tag, each, along_y[each.end], parts.axial_stiffness[each.end], (0, 0, 1), (0, 1, 0))
    if fibres:
        _carry_weight(parts)
    ops.constraints("Transformation")
    return len(model.storeys)


def periods(count):
    return [2 * math.pi / math.sqrt(value) for value in ops.eigen("-fullGenLapack", count)]
