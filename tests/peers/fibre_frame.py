"""Writes tests/data/fibre-frame.json from OpenSeesPy. From the tests folder: python -m peers.fibre_frame"""

import json

import numpy as np

import yure
from peers import opensees_members, opensees_runs
from peers.program import ops
from support.published import FIBRE_CASES, FIBRE_STEP, fibre_case
from support.records import DATA


def drifts(case):
    model, motion = fibre_case(case)
    floors = range(1, opensees_members.frame(model) + 1)
    opensees_runs.prepare_history(motion, 1.0, 2, model.damping.ratio, yure.modes(model).periods[0], "UmfPack")
    moves = []
    for _ in range(round(motion.duration / FIBRE_STEP)):
        assert ops.analyze(1, FIBRE_STEP) == 0
        moves.append([[ops.nodeDisp(floor, dof) for dof in (1, 2)] for floor in floors])
    return np.abs(np.diff(moves, axis=1, prepend=0.0)).max(axis=0).tolist()


if __name__ == "__main__":
    numbers = {"program": f"OpenSeesPy {ops.version()}"} | {case: drifts(case) for case in FIBRE_CASES}
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in numbers.items())
    (DATA / "fibre-frame.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
