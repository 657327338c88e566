"""Writes tests/data/members/cases.json from OpenSeesPy. From the tests folder: python -m peers.member_cases"""

import json
import math

import numpy as np

import yure
from peers.opensees_member_model import STEEL_MODULUS, Peer
from peers.program import ops
from support import member_cases as cases
from support.records import DATA


def loaded(model, p_delta):
    peer = Peer(model, p_delta, yure.static(model).member_forces[:, [6, 0]] @ (0.5, -0.5))
    peer.apply_loads()
    return peer


def history(model):
    peer, rows = loaded(model, False), []
    peer.shake(cases.motion(), yure.modes(model).damping_period)
    start = np.array(peer.floor_displacements())
    for _ in range(round(cases.SECONDS / cases.STEP)):
        if ops.analyze(1, cases.STEP):
            ops.algorithm("KrylovNewton")
            assert ops.analyze(10, cases.STEP / 10) == 0
            ops.algorithm("Newton")
        moves = peer.floor_displacements() - start
        forces = [ops.eleResponse(tag, "axialForce")[0] for tag in (*peer.braces, *peer.dampers)]
        shears = [math.hypot(*ops.eleResponse(tag, "basicForce")[1:3]) for tag in peer.bearings]
        rows.append((moves, np.diff(moves, axis=0, prepend=0.0), forces + shears))
    keys = "displacements", "drifts", "forces"
    return {key: np.abs(each).max(axis=0).tolist() for key, each in zip(keys, zip(*rows, strict=True), strict=True)}


def push(model):
    """Equal forces along X on every floor, with P-Δ. Each row is the roof's displacement and the base shear."""
    peer, rows = loaded(model, True), []
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for floor in peer.floors:
        ops.load(floor, 1 / len(peer.floors), 0.0, 0.0, 0.0, 0.0, 0.0)
    start = ops.nodeDisp(peer.floors[-1], 1)
    peer.solve_with("UmfPack")
    ops.integrator("DisplacementControl", peer.floors[-1], 1, cases.PUSH_ROOF / 600)
    ops.analysis("Static")
    for _ in range(12):
        assert ops.analyze(50) == 0
        rows.append([ops.nodeDisp(peer.floors[-1], 1) - start, ops.getLoadFactor(1)])
    return rows


def bent_brace(length, pieces=8):
    """A pinned pipe of fibres with large displacements, bowed by 1/1000 of its length. Forces are over A·σy."""
    pipe = cases.brace_alone(length).sections[0]
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Steel02", 1, pipe.yield_stress, STEEL_MODULUS, 0.003, 20.0, 0.925, 0.15)
    ops.section("Fiber", 1)
    ops.patch("circ", 1, 24, 2, 0.0, 0.0, pipe.diameter / 2 - pipe.wall, pipe.diameter / 2, 0.0, 360.0)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    for node in range(pieces + 1):
        ops.node(node, length * node / pieces, length / 1000 * math.sin(math.pi * node / pieces))
    for node in range(pieces):
        ops.element("forceBeamColumn", node, node, node + 1, 1, 1)
    ops.fix(0, 1, 1, 0)
    ops.fix(pieces, 0, 1, 0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.sp(pieces, 1, length * pipe.yield_stress / STEEL_MODULUS)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-9, 200)
    ops.algorithm("NewtonLineSearch")
    path = [(0.0, 0.0)]
    for target in cases.BRACE_CYCLES:
        steps = round(200 * abs(target - path[-1][0]))
        ops.integrator("LoadControl", (target - path[-1][0]) / steps)
        ops.analysis("Static")
        for _ in range(steps):
            assert ops.analyze(1) == 0
            ops.reactions()
            path.append((ops.getTime(), -ops.nodeReaction(0, 1) / pipe.squash_load))
    elongation, force = np.transpose(path)
    turns = np.flatnonzero(np.diff(np.sign(np.diff(elongation)))) + 1
    return {"buckling": -force.min(), "at_turns": force[turns].tolist(), "work": np.trapezoid(force, elongation)}


if __name__ == "__main__":
    numbers = {"program": f"OpenSeesPy {ops.version()}"}
    numbers |= {f"brace of {length:g} m": bent_brace(length) for length in cases.BRACE_LENGTHS}
    numbers |= {name: history(model()) for name, model in cases.MODELS.items()}
    numbers |= {f"{name}, pushed": push(cases.MODELS[name]()) for name in cases.PUSHED}
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in numbers.items())
    (DATA / "members" / "cases.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
