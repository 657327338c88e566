"""Stores OpenSeesPy's loops and histories of Kikuchi and Aiken's rubber, and its history of a pier with rotary inertia.

Run it as a module, in `tests`.
"""

import json

import numpy as np

import yure
from peers import opensees_members, opensees_runs
from peers.program import ops
from support.records import DATA
from support.specimens.rubber import AREA, SHAKEN_MASS, shaking
from support.specimens.turning_pier import STEP, turning_pier


def rubber():
    amplitudes, wave = [0.2, 0.5, 1.0, 2.0, 3.0], np.sin(2 * np.pi * np.arange(180) / 60)
    strains, stresses = np.append(np.outer(amplitudes, wave), 0.0), []
    ops.wipe()
    ops.uniaxialMaterial("KikuchiAikenHDR", 1, "X0.6", 1.0, 1.0)
    ops.testUniaxialMaterial(1)
    for strain in strains:
        ops.setStrain(strain)
        stresses.append(ops.getStress() / 1000)
    x, y = ([each[end - 60 : end + 1] for end in range(180, len(strains), 180)] for each in (strains, stresses))
    moduli = np.ptp(y, axis=1) / np.ptp(x, axis=1)
    dampings = np.trapezoid(y, x, axis=1) / (2 * np.pi * moduli * np.square(amplitudes))
    peaks = np.transpose([_rubber_peaks(each) for each in shaking()])
    return {
        "peak_displacements": peaks[0],
        "peak_forces": peaks[1],
        "amplitudes": amplitudes,
        "moduli": moduli,
        "damping_ratios": dampings,
        "strains": strains,
        "stresses": stresses,
    }


def _rubber_peaks(motion):
    """The displacement in m and force in kN of `SHAKEN_MASS` on one bearing. The material needs N and kg."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.node(1, 0.0, "-mass", 1000 * SHAKEN_MASS)
    ops.fix(0, 1)
    ops.uniaxialMaterial("KikuchiAikenHDR", 1, "X0.6", AREA, 0.2)
    ops.element("zeroLength", 1, 0, 1, "-mat", 1, "-dir", 1)
    ops.constraints("Plain")
    opensees_runs.prepare_history(motion, 1.0, 1, 0.0, 1.0)
    rows = []
    for _ in range(round(motion.duration / 0.005)):
        assert ops.analyze(1, 0.005) == 0
        rows.append([ops.nodeDisp(1, 1), ops.eleForce(1, 1) / 1000])
    return np.abs(rows).max(axis=0)


def pier():
    """Peaks along X and Y. The moments are those that the elements' resisting forces put on the base and the top."""
    model, motion = turning_pier()
    top = opensees_members.pier(model)
    periods = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", 4))
    opensees_runs.prepare_history(motion, 1.0, 2, model.damping.ratio, yure.modes(model).periods[0])
    rows = []
    for _ in range(round(motion.duration / STEP)):
        assert ops.analyze(1, STEP) == 0
        foot, head = ops.eleForce(1), ops.eleForce(top)
        rows.append([ops.nodeDisp(top, 1), ops.nodeDisp(top, 2), foot[4], foot[3], head[4], head[3]])
    peaks = np.abs(rows).max(axis=0)
    resultants = np.linalg.norm(np.reshape(rows, (-1, 3, 2)), axis=2).max(axis=0)
    return {"periods": periods, "displacements": peaks[:2], "foot_moments": resultants[1:]}


if __name__ == "__main__":
    for name, values in (("kikuchi-aiken", rubber()), ("turning-pier", pier())):
        lines = [f' "{key}": {json.dumps([float(f"{each:.6g}") for each in row])}' for key, row in values.items()]
        text = ",\n".join([f' "program": "OpenSeesPy {ops.version()}"', *lines])
        (DATA / f"{name}.json").write_text(f"{{\n{text}\n}}\n", encoding="utf-8")
