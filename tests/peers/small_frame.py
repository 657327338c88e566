"""Writes tests/data/small-frame.json from OpenSeesPy. From the tests folder: python -m peers.small_frame"""

import json
from pathlib import Path

import numpy as np

import yure
from peers import opensees_members, opensees_runs
from peers.program import ops
from yure.motion.examples import example_motion
from yure.motion.processing import trimmed

DATA = Path(__file__).parents[1] / "data"
ROOF, PUSH_STEPS = 0.12, 600
SCALE, STEP, SECONDS = 1.3, 0.005, 12.0


def main():
    model = yure.load_model(DATA / "small-frame.toml")
    opensees_members.frame(model)
    periods = opensees_members.periods(6)

    top = opensees_members.frame(model)
    opensees_runs.prepare_push({1: 0.4, 2: 0.6}, top, ROOF / PUSH_STEPS)
    push = []
    for _ in range(12):
        assert ops.analyze(PUSH_STEPS // 12) == 0
        push.append([ops.nodeDisp(top, 1), ops.getLoadFactor(1), ops.nodeDisp(1, 1), ops.nodeDisp(top, 6)])

    opensees_members.frame(model)
    motion = trimmed(example_motion("pulse"), 0, SECONDS)
    opensees_runs.prepare_history(motion, SCALE, 2, model.damping.ratio, periods[0])
    moves = []
    for _ in range(round(SECONDS / STEP)):
        assert ops.analyze(1, STEP) == 0
        moves.append([[ops.nodeDisp(floor, dof) for dof in (1, 2, 6)] for floor in (1, 2)])

    numbers = {
        "program": f"OpenSeesPy {ops.version()}",
        "periods": periods,
        "roof_shear_floor_twist": push,
        "history": {"scale": SCALE, "step": STEP, "seconds": SECONDS, "peaks": np.abs(moves).max(axis=0).tolist()},
    }
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in numbers.items())
    (DATA / "small-frame.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
