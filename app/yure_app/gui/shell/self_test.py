"""`yure --self-test [FOLDER]` runs analyses through the real window, and compares their results with known values."""

import io
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QTimer

from yure import design_spectrum, response_spectrum
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.history.settings import HistorySettings
from yure.analysis.ida.settings import IdaSettings
from yure.analysis.inelastic.settings import InelasticSettings
from yure.analysis.kinds import KINDS
from yure.analysis.orbits.settings import OrbitSettings
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.sweep.settings import SweepSettings
from yure.base.units import GRAVITY
from yure.motion.examples import example_motion
from yure.project import open_project
from yure_app.gui.appearance.application import application
from yure_app.gui.appearance.translation import use_language
from yure_app.gui.shell import demos
from yure_app.gui.shell.launch import collect_garbage_here, open_window
from yure_app.gui.shell.main import MainWindow
from yure_app.gui.shell.manual import Manual
from yure_app.report.content import write_report

Check = tuple[demos.Planned, Callable[[Any], float], float, float]
"""An analysis, a function that takes a number from its result, the known value, and the relative tolerance."""


def _checks() -> list[Check]:
    """The checks.

    Known values come from the papers, another program, or the exact elastic response to a weak motion.
    """
    elastic, weak_scale = response_spectrum(example_motion("pulse"), [1.0]), 0.01
    peak, notification = weak_scale * float(elastic.bidirectional_sd[0]), design_spectrum("kokuji:very-rare:2")
    # The pier is compared with a single-mass oscillator. Its concrete is a little softer under its own weight.
    pier = float(response_spectrum(example_motion("pulse"), [0.388], 0.02).bidirectional_sd[0])
    mss = ["mss-1.0"], ["pulse"], ""
    return [
        ((HistorySettings(scale=weak_scale), *mss), lambda r: r.peak_displacement, peak, 0.005),
        (
            (IdaSettings(first=weak_scale, last=1.0, count=8), *mss),
            lambda r: r.runs.demand("displacement")[0],
            peak,
            0.005,
        ),
        ((SweepSettings(scale=weak_scale, count=6), *mss), lambda r: r.runs.demand("displacement")[2], peak, 0.005),
        (
            (OrbitSettings(target=design_spectrum("jra:2-II:II"), count=2), *mss),
            lambda r: r.response(0, 0, True).peak_displacement,
            0.44,
            0.1,
        ),
        (
            (InelasticSettings(shortest=1.0, count=2), [], ["pulse"], ""),
            lambda r: r.spectra()[0, 0, 0],
            float(elastic.psa[0, 0]) / GRAVITY,
            0.01,
        ),
        (
            (
                PushoverSettings(patterns=("map2",), until="base_shear", base_shear=12039.0),
                ["shear-5-standard"],
                [],
                "",
            ),
            lambda r: r.paths[0].storey_drifts[-1, 3],
            0.07494,
            0.02,
        ),
        (
            (CapacitySettings(target=notification), ["eccentric-a-w1"], [], ""),
            lambda r: r.capacity.displacement,
            0.149,
            0.05,
        ),
        (
            (EstimateSettings(target=notification), ["eccentric-c-w1"], [], ""),
            lambda r: r.modal_displacements[0],
            0.177,
            0.05,
        ),
        ((EnergySettings(), ["oscillator-h09"], ["pulse"], ""), lambda r: r.effective_period, 0.996, 0.001),
        (
            (HistorySettings(scale=weak_scale / 10), ["pier-10"], ["pulse"], ""),
            lambda r: r.peak_displacement,
            weak_scale / 10 * pier,
            0.1,
        ),
        (
            (PushoverSettings(steps=100), ["frame-15"], [], ""),
            lambda r: r.paths[0].storey_shears[-1, 0],
            43_667.0,
            0.05,
        ),
        ((HistorySettings(), ["isolated-frame"], ["pulse"], ""), lambda r: r.peak_displacement, 0.354, 0.02),
    ]


def _wait_for(condition: Callable[[], bool]) -> None:
    loop, timer = QEventLoop(), QTimer(interval=20)
    timer.timeout.connect(lambda: loop.quit() if condition() else None)
    timer.start()
    loop.exec()


def _writes_animation() -> bool:
    from PIL import Image

    stream, frames = io.BytesIO(), [Image.new("RGB", (8, 8), colour).quantize() for colour in ("black", "white")]
    frames[0].save(stream, "GIF", save_all=True, append_images=frames[1:])
    return bool(getattr(Image.open(stream), "n_frames", 1) == len(frames))


def _exercise(window: MainWindow, folder: Path, log: Callable[[str, bool], None]) -> None:
    """Run the checks, then try saving, exporting, the report, the manual and Japanese. Each outcome goes to `log`."""
    jobs, began = window.workspace.jobs, time.monotonic()
    window.run()
    _wait_for(lambda: not jobs.pending)
    log(f"the demo's result came {time.monotonic() - began:.2f} s after Run", bool(window.document.project.results))
    _wait_for(lambda: not jobs.warmer.is_pending("members"))
    planned = _checks()
    window.files.replace(demos.project_of("Self-test", [check[0] for check in planned]))
    window.analysis.run_all()
    _wait_for(lambda: not jobs.pending)
    project = window.document.project
    for (key, analysis), (_, measure, known, tolerance) in zip(project.analyses.items(), planned, strict=True):
        result: Any = project.results[key].result
        value = measure(result)
        window.analysis.list.choose(key)
        view = window.analysis.view
        assert view is not None
        for page in range(view.count()):
            view.setCurrentIndex(page)
            window.repaint()
        log(f"{analysis.name}: {value:.5g} against {known:.5g}", abs(value / known - 1) <= tolerance)
    for tab in (window.models, window.motions):
        window.tabs.setCurrentWidget(tab)
        _wait_for(lambda: jobs.is_idle)
    window.files.write(folder / "self-test.yure")
    log("the project reopens as it was saved", open_project(folder / "self-test.yure") == project)
    estimate = next(saved for saved in project.results.values() if saved.result.kind == "estimate")
    estimate.result.export(folder / "self-test.xlsx")
    *_, (_, pages) = write_report(project, list(project.results)[:-1], folder / "self-test.pdf")
    log(f"the report has {pages} pages", pages > len(planned))
    log("an animation can be written", _writes_animation())
    log("the manual opens", len(Manual(window).page.toPlainText()) > 500)
    use_language("ja")
    log("Japanese is available", not KINDS["history"].presenter.title().isascii())


def run_self_test(keep_in: str | None = None) -> int:
    """Run the self-test, and return the exit status.

    The log and the files made are left in the folder `keep_in`, if given. A program built without a console has no
    other way to show them.
    """
    outcomes: list[tuple[str, bool]] = []
    sys.excepthook = lambda *fault: outcomes.append(("".join(traceback.format_exception(*fault)), False))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        # The user's own settings, library and recovery files stay out of it.
        os.environ["YURE_DATA"] = scratch
        folder = Path(keep_in or scratch)
        folder.mkdir(parents=True, exist_ok=True)
        collect_garbage_here(application())
        window = open_window()
        try:
            _exercise(window, folder, lambda text, passed: outcomes.append((text, passed)))
        except Exception:
            outcomes.append((traceback.format_exc(), False))
        window.workspace.jobs.shut_down()
        window.recovery.close()
        failed = sum(not passed for _, passed in outcomes)
        text = (
            "".join(f"{'ok  ' if passed else 'FAIL'} {line}\n" for line, passed in outcomes)
            + f"self-test: {len(outcomes) - failed} ok, {failed} wrong\n"
        )
        (folder / "self-test.txt").write_text(text, encoding="utf-8")
    if sys.stdout is not None:
        sys.stdout.write(text.encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding))
    return int(failed > 0)
