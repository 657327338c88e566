"""The 3D view's frame rates and pauses, drawn off screen: `python -m benchmarks.view`, in `tests`."""

import json
import os
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.timing import seconds, shown

HEADINGS = ("Members", "Drawn as", "Turning", "Playing", "Longest pause")
# The storeys and the bays along X and Y.
_TOWERS = (16, 4, 4), (38, 6, 6), (59, 10, 10)
# About what the view has in a maximised window of 1366 × 768, with a table beside it.
_SIZE = 900, 620
_FRAMES = 20


def _tower(storeys, bays_x, bays_y):
    import yure

    plan, nodes, members = list(product(range(bays_x + 1), range(bays_y + 1))), [], []
    for level, (i, j) in product(range(storeys + 1), plan):
        name, support = f"{i}-{j}-{level}", None if level else "fixed"
        nodes.append({"name": name, "position": (6.4 * i, 7.2 * j, 4.0 * level), "support": support})
        others = [(i, j, level - 1, "C"), (i - 1, j, level, "G"), (i, j - 1, level, "G")] * bool(level)
        members += [{"start": f"{a}-{b}-{c}", "end": name, "section": s} for a, b, c, s in others if min(a, b) >= 0]
    centre = 3.2 * bays_x, 3.6 * bays_y
    return yure.MemberModel(
        damping=yure.Damping(kind="initial", ratio=0.02),
        sections=[
            yure.BoxSection(name="C", depth=0.6, width=0.6, wall=0.025, steel="SN490B"),
            yure.HSection(name="G", depth=0.7, width=0.25, web=0.012, flange=0.022, steel="SN490B"),
        ],
        nodes=nodes,
        members=members,
        floors=[yure.Floor(level=4.0 * (each + 1), mass=500, inertia=1e5, centre=centre) for each in range(storeys)],
    )


def _poses(model):
    """A tower that sways, with a third of its hinges yielded and forces in every member."""
    from yure.show.drawing import MemberState, Pose

    random, heights = np.random.default_rng(0), model.geometry.positions[:, 2]
    ductilities = random.uniform(-9, 6, (len(model.members), 2)).clip(0)
    forces = random.normal(0, 100, (len(model.members), 12))
    shape = np.outer(0.1 * heights**2 / heights.max(), (1, 0.5, 0, 0, 0, 0))
    states = (MemberState(np.sin(0.3 * step) * shape, ductilities, None, forces) for step in range(_FRAMES))
    return [Pose(members=state, note="displacement × 10") for state in states]


def _row(application, model, mode):
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    from yure.show.drawing import Pose
    from yure_app.gui.plots.structure_view import StructureView

    view, poses, pauses = StructureView(), _poses(model), []
    view.resize(*_SIZE)
    view.show()
    view.controls.solid.setChecked(mode != "lines")
    view.controls.diagrams["M"].setChecked(mode == "M diagram")
    sketch, left, middle = view.sketch, Qt.MouseButton.LeftButton, QPoint(_SIZE[0] // 2, _SIZE[1] // 2)

    def timed(work):
        """The time until the picture is on the screen."""
        pauses.append(seconds(lambda: (work(), application.processEvents())))
        return pauses[-1]

    def settle():
        time.sleep(0.25)
        timed(application.processEvents)

    # A fresh copy has nothing worked out for it yet.
    fresh = model.model_copy()
    timed(lambda: (view.set_model(fresh), view.show_pose(poses[1] if mode == "M diagram" else Pose())))
    if mode == "solids, zoomed in":
        for _ in range(7):
            timed(lambda: QTest.keyClick(sketch, Qt.Key.Key_Plus))
    settle()
    QTest.mousePress(sketch, left, pos=middle)
    steps = [middle + QPoint(5 * step, step) for step in range(1, _FRAMES + 1)]
    turning = sum(timed(lambda step=step: QTest.mouseMove(sketch, step)) for step in steps)
    QTest.mouseRelease(sketch, left, pos=steps[-1])
    playing = sum(timed(lambda pose=pose: view.show_pose(pose)) for pose in poses)
    settle()
    timed(lambda: QTest.mouseClick(sketch, left, pos=middle))
    timed(view.controls.names.menu().actions()[2].trigger)
    settle()
    timed(lambda: view.choice.setCurrentIndex(view.choice.count() - 1))
    view.close()
    rates = (f"{_FRAMES / each:.0f} /s" for each in (turning, playing))
    return f"{len(model.members):,}", mode, *rates, shown(max(pauses))


def _measure():
    from yure_app.gui.appearance.application import application

    modes, running = ("solids", "solids, zoomed in", "lines", "M diagram"), application()
    return [_row(running, model, mode) for model in (_tower(*each) for each in _TOWERS) for mode in modes]


def frame_rates():
    command = [sys.executable, "-m", "benchmarks.view", "json"]
    return json.loads(subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, check=True).stdout)


if __name__ == "__main__":
    from support.files.markdown import table

    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    print(json.dumps(_measure()) if sys.argv[1:] == ["json"] else table(HEADINGS, _measure()), flush=True)
    os._exit(0)
