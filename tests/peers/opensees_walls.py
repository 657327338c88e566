"""Writes tests/data/walls.json from OpenSeesPy. From the tests folder: python -m peers.opensees_walls

The wall is a stack of MVLEM elements on its centre line, eight to a storey, with rigid arms at the floors. Its fibres
cover the true section, with the columns' depth. Only the laws of the beams' hinges and of the wall's shear are Yure's.
"""

import json
import math

import numpy as np

from peers.opensees_members import hinge_material
from peers.program import ops
from support.concrete import walled_frames as cases
from support.records import DATA
from yure.model.grid_frame.members import members

SLICES, STEEL_MODULUS, D19, WEB_FIBRES = 8, 205e6, 286.5e-6, 14


def _joint(node):
    return 100 * (node[0] + 1) + node[1]


def _fibres(model, has_columns):
    """Each fibre's width, thickness, area of bars and their yield stress, from one end to the other."""
    wall, length = model.storeys[0].walls[0], model.grid_x[2] - model.grid_x[1]
    if has_columns:
        end = [(width, 0.5, bars * D19, 379.5e3) for width, bars in ((0.14, 3), (0.22, 2), (0.14, 3))]
    else:
        end = [(0.1, wall.thickness, 2 * D19 + 0.1 * wall.thickness * wall.vertical_ratio, 324.5e3)] * 2
    width = (length - (0.5 if has_columns else 0.4)) / WEB_FIBRES
    return [*end, *[(width, wall.thickness, width * wall.thickness * wall.vertical_ratio, 324.5e3)] * WEB_FIBRES, *end]


def _wall(model, has_columns):
    """The wall's node at level n is 1000 + n·SLICES."""
    parts, strength, height = members(model), model.storeys[0].concrete_strength, model.storeys[0].height
    modulus, fibres = 33.5e6 * (23 / 24) ** 2 * (strength / 60e3) ** (1 / 3), _fibres(model, has_columns)
    ratios = [bars / (width * thickness) for width, thickness, bars, _ in fibres]
    for tag, (ratio, (*_, stress)) in enumerate(zip(ratios, fibres, strict=True)):
        cracking = min(560 * math.sqrt(strength / 1e3), 0.9 * ratio * stress)
        softening = cracking * STEEL_MODULUS / stress
        ops.uniaxialMaterial(
            "Concrete02", 5000 + tag, -strength, -2 * strength / modulus, -strength, -1.0, 0.1, cracking, softening
        )
        ops.uniaxialMaterial("Steel01", 6000 + tag, stress, STEEL_MODULUS, model.post_yield_ratio)
    for node in range(len(model.storeys) * SLICES + 1):
        ops.node(1000 + node, 8.0, node * height / SLICES)
    ops.fix(1000, 1, 1, 1)
    for storey, panel in enumerate(parts.panels):
        law = panel.spring
        points = (
            law.crack_point,
            law.yield_point,
            (law.yield_point[0] + 1, law.yield_force + law.post_yield_ratio * law.stiffness),
        )
        ops.uniaxialMaterial("OriginCentered", 7000 + storey, *(v for d, force in points for v in (force, d / SLICES)))
        for node in range(1000 + storey * SLICES, 1000 + (storey + 1) * SLICES):
            lists = {
                "-thick": [each[1] for each in fibres],
                "-width": [each[0] for each in fibres],
                "-rho": ratios,
                "-matConcrete": range(5000, 5000 + len(fibres)),
                "-matSteel": range(6000, 6000 + len(fibres)),
                "-matShear": [7000 + storey],
            }
            words = [word for key, values in lists.items() for word in (key, *values)]
            # An element yields under the moment at its centre of rotation. At the usual 0.4 of its height, the lowest
            # one would leave a single storey with a lever arm 5 % too short, and so 5 % too strong.
            centre = 0.4 if node > 1000 else 0.0
            ops.element("MVLEM", node, 0.0, node, node + 1, len(fibres), centre, *words)


def _member(tag, bending, axial):
    """As in `opensees_members`, in a plane."""
    area, axis = 2 / 3 * axial * bending.length, (0, 1) if bending.is_column else (1, 0)
    ops.section("Elastic", 2 * tag, 1.0, area, bending.bending_stiffness, 1.0, 2 / 3 * bending.shear_stiffness / area)
    hinge_material(tag, bending)
    ops.section("Aggregator", 2 * tag + 1, tag, "Mz")
    end = 1 / bending.length
    ops.beamIntegration("UserDefined", tag, 3, 2 * tag + 1, 2 * tag, 2 * tag + 1, 0.0, 0.5, 1.0, end, 2 / 3, end)
    offsets = [zone * sign * part for zone, sign in zip(bending.zones, (1, -1), strict=True) for part in axis]
    ops.geomTransf("Linear", tag, "-jntOffset", *offsets)
    ops.element("forceBeamColumn", tag, _joint(bending.start), _joint(bending.end), tag, tag, "-iter", 50, 1e-10)


def build(name, hinges):
    """The frame with the wall's weight on it. Returns the wall's node on each floor."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    model = cases.frame(name, hinges)
    parts, floors = members(model), [1000 + SLICES * level for level in range(1, len(model.storeys) + 1)]
    _wall(model, cases.CASES[name][1])
    ops.geomTransf("Linear", 999)
    ops.timeSeries("Constant", 9)
    ops.pattern("Plain", 9, 9)
    for line in (0, 3):
        ops.node(_joint((0, line)), model.grid_x[line], 0.0)
        ops.fix(_joint((0, line)), 1, 1, 1)
    for level, (storey, floor) in enumerate(zip(model.storeys, floors, strict=True), 1):
        for line, x in enumerate(model.grid_x):
            ops.node(joint := _joint((level, line)), x, level * storey.height)
            if line in (1, 2):
                ops.element("elasticBeamColumn", 2000 + joint, floor, joint, 1.0, 1e11, 1.0, 999)
                weight = parts.axial_force[level, line, 0] - parts.axial_force.get((level + 1, line, 0), 0.0)
                ops.load(joint, 0.0, -weight, 0.0)
        ops.mass(floor, storey.mass, 0.0, 0.0)
    for tag, each in enumerate(parts.bending, 1):
        if each.direction == "x" and not each.is_in_wall:
            _member(tag, each, parts.axial_stiffness[each.end] if each.is_column else 1e9)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-9, 60)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    return floors


def _step(*arguments):
    for algorithm in (("Newton",), ("KrylovNewton",), ("NewtonLineSearch", 0.6), ("ModifiedNewton", "-initial")):
        ops.algorithm(*algorithm)
        ops.test("NormDispIncr", 1e-8, 5000 if "-initial" in algorithm else 100)
        if ops.analyze(1, *arguments) == 0:
            return
    raise AssertionError("OpenSees did not converge")


def pushed(name):
    floors, steps = build(name, "takeda"), 400
    period = 2 * math.pi / math.sqrt(ops.eigen("-fullGenLapack", 1)[0])
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for level, floor in enumerate(floors, 1):
        ops.load(floor, level / sum(range(len(floors) + 1)), 0.0, 0.0)
    ops.integrator("DisplacementControl", floors[-1], 1, cases.DRIFT * 3.5 * len(floors) / steps)
    for _ in range(steps):
        _step()
    shear = ops.getLoadFactor(1)
    return {
        "period": period,
        "shear": shear,
        "share": -ops.eleForce(1000)[0] / shear,
        "drift": ops.nodeDisp(floors[0], 1),
    }


def shaken(name):
    floors, motion, rows = build(name, "bilinear"), cases.motion(name), []
    ops.wipeAnalysis()
    ops.eigen("-fullGenLapack", len(floors))
    ops.modalDamping(0.03)
    ops.timeSeries("Path", 1, "-dt", motion.dt, "-values", *motion.acceleration[0])
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("FullGeneral")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    for _ in range(round(motion.duration / cases.STEP)):
        _step(cases.STEP)
        ops.reactions()
        shear = sum(ops.nodeReaction(node, 1) for node in (1000, _joint((0, 0)), _joint((0, 3))))
        rows.append((ops.nodeDisp(floors[-1], 1), ops.nodeDisp(floors[0], 1), shear))
    return dict(zip(("roof", "drift", "shear"), np.abs(rows).max(axis=0).tolist(), strict=True))


if __name__ == "__main__":
    numbers = {"program": f"OpenSeesPy {ops.version()}"}
    numbers |= {name: {"pushed": pushed(name), "shaken": shaken(name)} for name in cases.CASES}
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in numbers.items())
    (DATA / "walls.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
