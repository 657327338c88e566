"""The same motion from every direction."""

from concurrent.futures import Executor
from typing import Any

from yure.analysis.dynamic.study import steps_used
from yure.analysis.kind import Command, Kind
from yure.analysis.sweep import display
from yure.analysis.sweep.method import method
from yure.analysis.sweep.result import SweepResult
from yure.analysis.sweep.run import run_sweep
from yure.analysis.sweep.settings import SweepSettings
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=SweepSettings,
    result=SweepResult,
    run=run_sweep,
    presenter=Presenter(lambda: tr("Direction sweep"), display.tables, display.figures),
    method=method,
    numbers=display.numbers,
    used=steps_used,
    command=Command("sweep", "The same motion from every direction, on all cores."),
)


@KIND.takes_options
def direction_sweep(model: Model, motion: Motion, *, executor: Executor | None = None, **options: Any) -> SweepResult:
    """Peaks with the motion turned through half a turn."""
    return KIND.compute(model, motion, options, executor)
