"""Bilinear models built in OpenSeesPy from the model's own description, independently of Yure's assembly."""

import math

from peers.program import ops
from yure.model import EccentricBuilding, MultipleShearSpring, ShearBuilding

_GROUND = 999


def _material(tag, spring):
    if spring.kind == "elastic":
        ops.uniaxialMaterial("Elastic", tag, spring.stiffness)
    else:
        ops.uniaxialMaterial("Steel01", tag, spring.yield_force, spring.stiffness, spring.post_yield_ratio)


def _oil_damper(tag, damper, below, above):
    ops.uniaxialMaterial(
        "BilinearOilDamper",
        tag,
        damper.count * damper.stiffness,
        damper.count * damper.coefficient,
        damper.count * damper.relief_force,
        damper.post_relief_ratio,
    )
    ops.element("zeroLength", tag, below, above, "-mat", tag, "-dir", 1)


def _bearing(tag, bearing, floor):
    """A circular yield surface that hardens kinematically."""
    for node in (tag, tag + 1):
        ops.node(node, *bearing.position)
    ops.fix(tag, 1, 1, 1)
    ops.rigidLink("beam", floor, tag + 1)
    hardening = bearing.stiffness * bearing.post_yield_ratio / (1 - bearing.post_yield_ratio)
    ops.section("Bidirectional", tag, bearing.stiffness, bearing.yield_force, 0.0, hardening)
    ops.element("zeroLengthSection", tag, tag, tag + 1, tag, "-doRayleigh", 0)


def _mss(model):
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1)
    ops.mass(2, model.mass, model.mass)
    _material(1, model.single_spring)
    for tag, angle in enumerate(model.angles, 1):
        c, s = math.cos(angle), math.sin(angle)
        ops.element("zeroLength", tag, 1, 2, "-mat", 1, "-dir", 1, "-doRayleigh", 1, "-orient", c, s, 0, -s, c, 0)
    return 2, 2


def _shear(model):
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.fix(1, 1)
    for tag, storey in enumerate(model.storeys, 1):
        ops.node(tag + 1, 0.0)
        ops.mass(tag + 1, storey.mass)
        _material(tag, storey.spring)
        ops.element("zeroLength", tag, tag, tag + 1, "-mat", tag, "-dir", 1, "-doRayleigh", 1)
        for number, damper in enumerate(storey.dampers, 1):
            _oil_damper(1000 * number + tag, damper, tag, tag + 1)
    return len(model.storeys) + 1, 1


def _frame(tag, frame, floor, centres):
    """A bar of unit length on rigid offsets from the floors' centres, which needs no constraint."""
    along = (0.0, 1.0) if frame.direction == "y" else (1.0, 0.0)
    start = (frame.position, 0.0) if frame.direction == "y" else (0.0, frame.position)
    offsets = [start[axis] + end * along[axis] - centres[floor - 1 + end][axis] for end in (0, 1) for axis in (0, 1)]
    _material(tag, frame.spring)
    ops.section("Aggregator", tag, tag, "P")
    ops.geomTransf("Linear", tag, "-jntOffset", *offsets)
    ops.beamIntegration("Legendre", tag, tag, 1)
    ops.element("dispBeamColumn", tag, floor - 1 or _GROUND, floor, tag, tag)


def _eccentric(model):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(_GROUND, 0.0, 0.0)
    ops.fix(_GROUND, 1, 1, 1)
    tag, centres = 1000, [(0.0, 0.0), *(storey.centre for storey in model.storeys)]
    for floor, storey in enumerate(model.storeys, 1):
        ops.node(floor, *storey.centre)
        ops.mass(floor, storey.mass, storey.mass, storey.inertia)
        for bearing in storey.bearings:
            _bearing(tag := tag + 2, bearing, floor)
        for frame in storey.frames:
            _frame(tag := tag + 2, frame, floor, centres)
    return len(model.storeys), 2


_BUILDERS = {MultipleShearSpring: _mss, ShearBuilding: _shear, EccentricBuilding: _eccentric}


def build(model):
    """The top node, and how many directions the model moves in."""
    ops.wipe()
    found = _BUILDERS[type(model)](model)
    ops.constraints("Transformation" if model.all_bearings else "Plain")
    return found
