"""Large member models: `python -m benchmarks.members`. It needs the real records, and OpenSeesPy."""

import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import scipy

import yure
from benchmarks.timing import seconds, shown
from peers.opensees_member_model import Peer
from peers.program import ops
from support.records import takatori

STEP, LOAD, SPANS, HEIGHT = 0.005, 8.0, (6.4, 7.2), 4.0
HEADINGS = "", "Members", "Yielded", "A step", "In banded solves", "Times faster"
# OpenSees is brought to this time in long steps, and then timed over this many short ones.
_STRONG_SHAKING, _TIMED_STEPS = 5.6, 30


def tower(storeys=30, bays=6, damping="initial"):
    """Box columns with circular hinges and H beams with bilinear ones. Both are lighter every five storeys."""
    sections, nodes, members, floors = [], [], [], []
    for first in range(0, storeys, 5):
        above, steel = storeys - first, {"steel": "SN490B"}
        side, flange = 0.45 + 0.01 * above, min(0.016 + 0.0003 * above, 0.04)
        sizes = {"depth": min(0.5 + 0.01 * above, 1.0), "width": 0.25, "web": 0.012, "flange": flange}
        sections += [
            yure.BoxSection(name=f"C{first // 5}", depth=side, width=side, wall=0.016 + 0.0006 * above, **steel),
            yure.HSection(name=f"G{first // 5}", stiffness_factor=1.3, **sizes, **steel),
        ]
    width, depth = bays * np.array(SPANS)
    mass = LOAD * width * depth / 9.80665
    for level, i, j in itertools.product(range(storeys + 1), range(bays + 1), range(bays + 1)):
        here, tier = f"{i} {j} {level}", (level - 1) // 5
        position = i * SPANS[0], j * SPANS[1], level * HEIGHT
        nodes.append({"name": here, "position": position, "support": None if level else "fixed"})
        if level:
            members.append({"start": f"{i} {j} {level - 1}", "end": here, "section": f"C{tier}", "hinges": "circular"})
        for end, along, across, span in ((f"{i + 1} {j}", i, j, SPANS[1]), (f"{i} {j + 1}", j, i, SPANS[0])):
            if level and along < bays:
                load = LOAD * span / (4 if across in (0, bays) else 2)
                beam = {"section": f"G{tier}", "hinges": "bilinear", "rigid_ends": (0.2, 0.2), "load": (0, 0, -load)}
                members.append({"start": here, "end": f"{end} {level}", **beam})
    for level in range(1, storeys + 1):
        inertia, centre = mass * (width**2 + depth**2) / 12, (0.53 * width, 0.48 * depth)
        floors.append({"level": level * HEIGHT, "mass": mass, "inertia": inertia, "centre": centre})
    parts = {"sections": sections, "nodes": nodes, "members": members, "floors": floors}
    return yure.MemberModel(name="Tower", damping=yure.Damping(kind=damping, ratio=0.02), **parts)


def _processor_time(work):
    start = time.process_time()
    return work(), time.process_time() - start


def _banded_solve():
    """LAPACK's solution of a factorised band the size of the tower's: 4,500 equations, and 227 beside the diagonal."""
    band = np.vstack([np.full(4500, 10.0), 0.01 * np.random.default_rng(0).random((227, 4500))])
    factor, ones = scipy.linalg.lapack.dpbtrf(band, lower=1)[0], np.ones(4500)
    return np.median(
        [_processor_time(lambda: scipy.linalg.lapack.dpbtrs(factor, ones, lower=1))[1] for _ in range(300)]
    )


def _opensees_step(model):
    """With its quickest settings: Mumps, and one factorisation for all steps."""
    peer = Peer(model, True, yure.static(model).member_forces[:, 6])
    peer.apply_loads("Mumps", steps=1)
    solver = "Mumps", "ModifiedNewton", "-factoronce"
    peer.shake(takatori(), yure.modes(model, 1).periods[0], *solver, tolerance=1e-4)
    assert ops.analyze(round(_STRONG_SHAKING / 0.04), 0.04) == 0
    peer.solve_with(*solver, tolerance=1e-6)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    assert ops.analyze(1, STEP) == 0
    status, taken = _processor_time(lambda: ops.analyze(_TIMED_STEPS, STEP))
    yielded = sum(np.abs(ops.eleResponse(tag, "plasticDeformation")[1:5]).max() > 1e-6 for tag in peer.members)
    ops.wipe()
    assert status == 0
    return taken / _TIMED_STEPS, yielded


def steps():
    yure.time_history(tower(5, 1), yure.trimmed(takatori(), 0, 1), p_delta=True)
    theirs, yielded = _opensees_step(tower())
    yield "OpenSeesPy: the tower", "3,990", f"{yielded:,}", shown(theirs), f"{theirs / _banded_solve():.0f}", ""
    cases = {
        "The tower": (tower(), 40),
        "With damping on the tangent": (tower(damping="tangent"), 40),
        "3 storeys of 20 × 20 bays": (tower(3, 20), 10),
        "60 storeys of 10 × 10 bays": (tower(60, 10), 10),
    }
    for number, (name, (model, duration)) in enumerate(cases.items()):
        motion = yure.trimmed(takatori(), 0, duration)
        yure.time_history(model, yure.trimmed(motion, 0, 0.1), p_delta=True, step=STEP)
        result, taken = _processor_time(lambda: yure.time_history(model, motion, p_delta=True, step=STEP))  # noqa: B023
        assert result.outcome == "completed"
        ours, yielded = (
            taken * STEP / result.duration,
            (result.members.envelopes.hinge_ductilities.max(axis=1) > 1).sum(),
        )
        ratios = (f"{ours / _banded_solve():.1f}", f"{theirs / ours:.0f}") if number < 2 else ("", "")
        yield name, f"{len(model.members):,}", f"{yielded:,}", shown(ours), *ratios


def _a_minute(folder):
    motion = takatori()
    minute = yure.Motion.of([np.tile(each, 2)[:6001] for each in motion.acceleration], motion.dt)
    result, path = yure.time_history(tower(), minute, p_delta=True), Path(folder, "tower.yure")
    yure.save_project(yure.Project.of(result), path)
    # Linux's own high-water mark, since `getrusage` would include the parent's.
    memory = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1e3
    name = result.model.labels("members")[0]
    return [
        ("A history of 60 s: the process's memory", f"{memory:,.0f} MB"),
        ("Its project file", f"{path.stat().st_size / 1e6:.0f} MB"),
        (
            "Opening that, up to a member's loop",
            shown(seconds(lambda: yure.open_project(path).result("Time history").member(name))),
        ),
    ]


def _pauses(folder):
    from benchmarks.window import _longest_pause
    from support.gui.user import User
    from yure_app.gui.appearance.application import application
    from yure_app.gui.shell.launch import collect_garbage_here, open_window

    collect_garbage_here(application())
    user = User(open_window())
    window, tab = user.window, user.window.analysis
    window.resize(1366, 768)
    opened = yure.open_project(Path(folder, "tower.yure"))

    def paused(name, work):
        return f"Longest pause: {name}", shown(_longest_pause(user, lambda: (work(), user.wait(), user.wait())))

    def played():
        user.click(_play_button(tab))
        end = time.time() + 4
        user.wait(lambda: time.time() > end)

    rows = [
        paused("showing the saved history", lambda: (window.files.replace(opened), user.show(tab))),
        paused("playing it", played),
    ]
    user.fill(tab.form, scale="0.5")
    rows.append(paused("running it again", user.run))
    for kind in ("Static loads", "Pushover"):
        rows.append(paused(kind.lower(), lambda kind=kind: (user.add_analysis(kind), user.wait(), user.run())))
    return rows


def _play_button(tab):
    return next(each for each in tab.findChildren(type(tab.run_button)) if each.text() == "Play" and each.isVisible())


def long_history():
    """Each part has a process of its own."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"YURE_DATA": folder, "QT_QPA_PLATFORM": "offscreen"}
        for part in ("_a_minute", "_pauses"):
            command = [sys.executable, "-m", "benchmarks.members", part, folder]
            done = subprocess.run(
                command, cwd=Path(__file__).parents[1], env=environment, stdout=subprocess.PIPE, check=True
            )
            yield from json.loads(done.stdout)


if __name__ == "__main__":
    if sys.argv[1:]:
        print(json.dumps(globals()[sys.argv[1]](sys.argv[2])), flush=True)
        os._exit(0)
    for row in itertools.chain(steps(), long_history()):
        print(*row, sep="  |  ", flush=True)
