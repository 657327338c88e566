"""Nonlinear time history."""

from typing import Any

from yure.analysis.dynamic.method import model_texts
from yure.analysis.history import display, figures
from yure.analysis.history.method import method
from yure.analysis.history.outline import kept, run_whole
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.kind import Command, Kind
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=HistorySettings,
    result=HistoryResult,
    run=run_history,
    presenter=Presenter(
        lambda: tr("Time history"),
        display.tables,
        figures.figures,
        lambda result: [display.histories_table(result), display.floor_spectra_table(result)],
    ),
    method=method,
    model_method=model_texts,
    numbers=display.numbers,
    command=Command("history", "Nonlinear time history."),
    stage="history",
    used=lambda result: {"step": result.step},
    kept=kept,
    run_whole=run_whole,
)


@KIND.takes_options
def time_history(model: Model, motion: Motion, **options: Any) -> HistoryResult:
    """Shake `model` with `motion`. Look at the result's `outcome` and `notices` before using its numbers."""
    return KIND.compute(model, motion, options)
