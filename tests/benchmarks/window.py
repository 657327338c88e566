"""The window's waiting times, each in a process of its own and drawn off screen."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import seconds, within


def _longest_pause(user, work):
    """Between two turns of the event loop."""
    from PySide6.QtCore import QTimer

    turns, timer = [time.perf_counter()], QTimer(interval=5)
    timer.timeout.connect(lambda: turns.append(time.perf_counter()))
    timer.start()
    work()
    return max(later - earlier for earlier, later in zip(turns, turns[1:], strict=False))  # noqa: RUF007


def _measure(launched, whole):
    import resource

    from yure_app.gui.session.warming import warmer

    warmer.start()
    from support.gui.user import User
    from yure_app.gui.appearance.application import application
    from yure_app.gui.shell.launch import collect_garbage_here, open_window

    collect_garbage_here(application())
    user = User(open_window())
    window, jobs = user.window, user.window.workspace.jobs
    user.wait()
    found = {"up": time.time() - launched, "result": seconds(user.run)}
    if not whole:
        found["pause"] = _longest_pause(user, lambda: user.wait(lambda: not jobs.warmer.is_pending("frame")))
        return found

    user.add_analysis("Incremental dynamic analysis", models="MSS", count="10000")
    found["pause"] = _longest_pause(user, user.run)
    found["memory"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

    user.fill(window.analysis.form, models="RC pier", count="50")
    user.click(window.analysis.run_button)
    began, (job,) = time.time(), jobs.pending
    user.wait(lambda: time.time() > began + 2)
    found["cancel"] = seconds(lambda: (user.click(window.status.cancel), job.worker.wait()))

    from support.made import noise

    window.motions.importer.arrived.emit([noise(samples=30_000)])
    user.wait()
    plots = window.motions.waveforms.histories

    def pan(step):
        plots.plots[0].box.setXRange(3 * step, 300 - 4 * step)
        plots.grab()

    found["frame"] = sum(seconds(lambda step=step: pan(step)) for step in range(30)) / 30
    return found


def waiting_times():
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"YURE_CACHE": folder, "YURE_DATA": folder, "QT_QPA_PLATFORM": "offscreen"}
        # An installed program has its bytecode.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)

        def launch(which):
            command = [sys.executable, "-m", "benchmarks.window", str(time.time()), which]
            done = subprocess.run(
                command, cwd=Path(__file__).parents[1], env=environment, capture_output=True, check=True
            )
            return json.loads(done.stdout)

        first, later = launch("first"), launch("later")
    rows = [
        within("Launch until the window is drawn", later["up"]),
        within("Run until the demo's result, very first launch", first["result"]),
        within("Run until the demo's result, later launches", later["result"]),
        within("Longest pause of the window while kernels compile", first["pause"]),
        within("Longest pause of the window in a 10,000-run study", later["pause"]),
        within("Cancel until a pier study's threads have stopped", later["cancel"]),
        within("One frame of panning three plots of a 300 s record", later["frame"]),
    ]
    return rows, later["memory"]


if __name__ == "__main__":
    print(json.dumps(_measure(float(sys.argv[1]), sys.argv[2] == "later")), flush=True)
    os._exit(0)
