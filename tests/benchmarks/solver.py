"""The solver against OpenSeesPy. Each pair of runs is first checked to give the same answer."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import yure
from benchmarks.timing import against, best, seconds, shown, within
from peers import opensees_members, opensees_runs, opensees_springs
from peers.program import ops
from support.made import example, stacked
from support.published import NOTIFICATION
from support.records import DATA, record, reference, takatori

CASES = {case["model"].removesuffix(".toml"): case for case in reference("opensees") + reference("devices")}
STEP = 0.005


def _opensees_history(case, model, motion):
    """Its seconds, and the top's last X displacement."""
    top, directions = (opensees_members.pier(model), 2) if model.kind == "pier" else opensees_springs.build(model)
    period = case.get("period") or case["damping_period"]
    opensees_runs.prepare_history(motion, case["scale"], directions, model.damping.ratio, period, "ProfileSPD")
    return opensees_runs.timed_analysis(round(motion.duration / STEP), STEP), ops.nodeDisp(top, 1)


def _ida(model, motions, scales, threads):
    with ThreadPoolExecutor(threads) as executor:
        return yure.ida(model, motions, scales, step=STEP, executor=executor)


def _histories(name, rounds):
    case, model = CASES[name], example(name)
    motion, scales, times = record(*case["records"]), case["scale"] * np.linspace(0.5, 1.5, 64), []
    single = partial(yure.time_history, model, motion, scale=float(case["scale"]), step=STEP)
    result, in_batches = single(), model.kind != "pier" and not model.has_devices
    # In turns, because a shared machine's speed drifts.
    for _ in range(rounds):
        theirs, last = _opensees_history(case, model, motion)
        assert abs(last - result.displacement.history[-1, -1, 0]) < 2e-3 * result.peak_displacement
        study = best(lambda: _ida(model, [motion], scales, 1), 1) / len(scales) if in_batches else 0.0
        times.append((best(single, 3), study, theirs))
    ours, study, theirs = np.min(times, axis=0)
    yield against(f"{name}, one run with all histories", ours, theirs)
    if in_batches:
        yield against(f"{name}, a run within an IDA", study, theirs)


def _without_walls():
    model = example("frame-15")
    return model.replace(storeys=[storey.replace(walls=[]) for storey in model.storeys])


def _frame_push():
    """Much further, OpenSees does not converge."""
    model = _without_walls()
    path = yure.pushover(model, "ai", until_drift=1 / 100)
    shear, top = path.storey_shears[-1, 0], opensees_members.frame(model)
    opensees_runs.prepare_push(
        dict(enumerate(path.loads[-1, :, 0] / shear, 1)), top, path.displacements[-1, -1, 0] / path.steps
    )
    theirs = opensees_runs.timed_analysis(path.steps)
    assert abs(ops.getLoadFactor(1) / shear - 1) < 0.005
    ours = best(lambda: yure.pushover(model, "ai", until_drift=1 / 100))
    return against(f"frame-15, {path.steps} steps to 1/100", ours, theirs)


def _fibre_frame():
    model, motion = _without_walls(), yure.trimmed(takatori(), 0, 4).scaled(0.5)
    damping = {"kind": "initial", "ratio": 0.03}
    model = model.replace(column_hinges="interacting", hinges="bilinear", damping=damping)
    result, top = yure.time_history(model, motion, step=STEP), opensees_members.frame(model)
    opensees_runs.prepare_history(motion, 1.0, 2, 0.03, yure.modes(model).periods[0], "UmfPack")
    theirs = opensees_runs.timed_analysis(round(motion.duration / STEP), STEP)
    assert abs(ops.nodeDisp(top, 1) - result.displacement.history[-1, -1, 0]) < 0.1 * result.peak_displacement
    return against(
        "frame-15 with fibre columns, 4 s", best(lambda: yure.time_history(model, motion, step=STEP), 3), theirs
    )


def against_opensees():
    for name, rounds in (("mss-1.0", 20), ("shear-5-bilinear", 20), ("eccentric-4-bilinear", 5)):
        yield from _histories(name, rounds)
    for name, rounds in (("pier-10", 1), ("isolated-3", 3), ("shear-5-oil", 40)):
        yield from _histories(name, rounds)
    yield from (_frame_push(), _fibre_frame())


def threads():
    scales = np.linspace(0.1, 2, 1024)
    for name in ("mss-1.0", "shear-5-standard", "eccentric-4-bilinear", "eccentric-c-w1"):
        times = [[seconds(partial(_ida, example(name), [takatori()], scales, n)) for n in (1, 2)] for _ in range(25)]
        one, two = np.min(times, axis=0)
        yield name, shown(one), shown(two), f"{one / two:.2f}"


def _waves():
    return [
        yure.generate_motion(NOTIFICATION, seed=seed, hold=25.0, duration=60.0).replace(use="record")
        for seed in range(6)
    ]


def _check(waves):
    design = yure.AiDesign(storeys=30, base_shear_coefficient=0.15, yield_drift=1 / 150)
    result = yure.design_check(design.building(), waves, pgv=[0.25, 0.5])
    assert len(result.cases) == 12 and result.envelope("ductility").max() > 1


def absolute():
    tall, frame, mss, building = (
        stacked(example("eccentric-c-w1"), 50),
        example("frame-15"),
        example("mss-1.0"),
        example("eccentric-c-w1"),
    )
    eight = yure.load_model(DATA / "estimates" / "wall8.toml")
    for name, work in (
        (
            "1,000 runs of mss-1.0 under Takatori, two threads",
            lambda: _ida(mss, [takatori()], np.linspace(0.1, 2, 1000), 2),
        ),
        (
            "MAP 2 of 50 eccentric storeys, 500 steps",
            lambda: yure.pushover(tall, "map2", until_drift=0.02, direction=None, steps=500),
        ),
        ("Design check: twelve cases of 30 Takeda storeys, 60 s each, all cores", partial(_check, _waves())),
        ("MAP 2 of frame-15 to 1/50", lambda: yure.pushover(frame, "map2", until_drift=0.02)),
        ("Estimate for eccentric-c-w1", lambda: yure.estimate(building, NOTIFICATION)),
        ("Refined estimate, eight storeys", lambda: yure.estimate(eight, NOTIFICATION, method="refined")),
    ):
        yield within(name, best(work))
