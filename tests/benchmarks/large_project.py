"""The longest that each kind of action stops the window, in a project of 15 models and 20 analyses."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yure
from benchmarks.timing import within
from support.made import example, noise

MODELS = [
    *("office-10", "frame-15", "frame-15-weak-1", "isolated-6", "isolated-3", "isolated-3-sliders", "pier-10"),
    *("pier-confined", "eccentric-c-w1", "eccentric-4-bilinear", "shear-5-oil", "shear-5-standard"),
    *("stick-10-ground", "mss-1.0", "oscillator-h09"),
]


def project():
    models = {name: example(name) for name in MODELS}
    design, pulse = yure.example_motion("design"), yure.example_motion("pulse")
    records = [noise(seed).replace(name=f"Record {seed}") for seed in range(100)]
    studies = [
        yure.design_check(models["office-10"], records, pgv=[0.25, 0.5]),
        yure.design_check(models["isolated-6"], [pulse], waves=3),
        yure.pushover(models["frame-15"], "map2", until_drift=0.01),
        yure.estimate(models["eccentric-c-w1"], "kokuji:very-rare:2"),
        yure.ida(models["shear-5-standard"], records[:10], [0.5, 1, 2, 4]),
        yure.direction_sweep(models["eccentric-4-bilinear"], pulse),
    ]
    histories = [yure.time_history(models[name], pulse if "frame" in name else design) for name in MODELS[1:]]
    made = yure.Project.of(title="Large")
    for number, result in enumerate(studies + histories):
        made = made.adding(result, f"Analysis {number + 1}")
    assert (len(made.models), len(made.analyses)) == (15, 20)
    return made


def _pauses(path):
    from PySide6.QtCore import QTimer

    from support.gui.user import User
    from yure_app.gui.appearance.application import application
    from yure_app.gui.plots.grid import PlotGrid
    from yure_app.gui.session.warming import warmer
    from yure_app.gui.shell.launch import collect_garbage_here, open_window

    collect_garbage_here(application())
    warmer.start()
    user = User(open_window())
    window, longest = user.window, {}
    user.wait(lambda: not warmer.is_pending("frame"))
    turns, timer = [], QTimer(interval=5)
    timer.timeout.connect(lambda: turns.append(time.perf_counter()))
    timer.start()

    def timed(name, action, *arguments):
        turns[:] = [time.perf_counter()]
        action(*arguments)
        user.wait()
        grids = window.findChildren(PlotGrid)
        user.wait(lambda: not any(grid.is_drawing for grid in grids))
        turns.append(time.perf_counter())
        pause = max(later - earlier for earlier, later in zip(turns, turns[1:], strict=False))  # noqa: RUF007
        longest[name] = max(longest.get(name, 0), pause)

    def look_at_everything():
        for tab, name in ((window.models, "Choosing a model"), (window.analysis, "Choosing an analysis")):
            timed("Changing the tab", window.tabs.setCurrentWidget, tab)
            for key in getattr(user.project, "models" if tab is window.models else "analyses"):
                timed(name, tab.list.choose, key)
                view = window.analysis.view if tab is window.analysis else None
                for page in reversed(range(view.count() if view else 0)):
                    timed("Turning to a page of a result", view.setCurrentIndex, page)
        timed("Changing the tab", window.tabs.setCurrentWidget, window.motions)

    timed("Opening", window.files.open, Path(path))
    for key, value in (("length", "cm"), ("language", "ja"), ("theme", "dark")):
        look_at_everything()
        window.tabs.setCurrentWidget(window.analysis)
        window.analysis.list.choose(min(user.project.analyses))
        user.wait()
        timed("Changing the unit, language or theme", window.prefer, key, value)
    key, model = next(iter(user.project.models.items()))
    heavier = model.replace(storeys=[each.replace(mass=1.1 * each.mass) for each in model.storeys])
    timed("Editing, undoing and removing", window.document.put, "", "models", key, heavier)
    timed("Editing, undoing and removing", window.document.undo_stack.undo)
    timed("Editing, undoing and removing", window.analysis.remove.click)
    timed("Editing, undoing and removing", window.document.undo_stack.undo)
    window.analysis.list.choose(min(user.project.analyses))
    timed("Running the check of 100 motions", window.run)
    timed("Saving", window.files.save)
    return longest


def pauses():
    with tempfile.TemporaryDirectory() as folder:
        yure.save_project(project(), path := Path(folder, "large.yure"))
        environment = os.environ | {"YURE_DATA": folder, "QT_QPA_PLATFORM": "offscreen"}
        command = [sys.executable, "-m", "benchmarks.large_project", str(path)]
        done = subprocess.run(command, cwd=Path(__file__).parents[1], env=environment, capture_output=True, check=True)
    return [within(name, pause) for name, pause in json.loads(done.stdout).items()]


if __name__ == "__main__":
    print(json.dumps(_pauses(sys.argv[1])), flush=True)
    os._exit(0)
