"""Nonlinear time history."""

from typing import Any

from yure.analysis.dynamic.method import model_texts
from yure.analysis.history import display, figures, overlay
from yure.analysis.history.method import method
from yure.analysis.history.outline import kept, recompute_histories
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.settings import HistorySettings
from yure.analysis.kind import Command, Kind, Overlay
from yure.analysis.measured.display import value_tables
from yure.analysis.measured.flags import flags_of_measurement, measurement_flags, with_measurement
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=HistorySettings,
    result=HistoryResult,
    run=overlay.run_compared,
    presenter=Presenter(
        lambda: tr("Time history"),
        display.tables,
        figures.figures,
        lambda result: [
            display.histories_table(result),
            display.floor_spectra_table(result),
            *value_tables(result.comparisons),
        ],
    ),
    method=method,
    model_method=model_texts,
    numbers=display.numbers,
    command=Command(
        "history",
        "Nonlinear time history.",
        more_flags=measurement_flags,
        to_settings=with_measurement,
        flags_for=flags_of_measurement,
    ),
    stage="history",
    used=lambda result: {"step": result.step},
    overlay=Overlay(overlay.run_overlay, overlay.is_quick),
    kept=kept,
    recompute_histories=recompute_histories,
)


@KIND.takes_options
def time_history(model: Model, motion: Motion, **options: Any) -> HistoryResult:
    """Run a nonlinear time history analysis of a model under one ground motion.

    model: The building, oscillator or pier.
    motion: The ground motion, with one or two horizontal components.

    The equation of motion is integrated by Newmark's average acceleration method, with Newton iteration.

    Returns a `HistoryResult`, in kN, m, t, s and rad. Look at its `outcome` and `notices` before using its numbers. Its
    `storeys` holds each storey's peaks. Its `storey(...)` and `member(...)` give the histories of one storey or member,
    at the instants in `time`.

    Example:
        model = yure.load_model("example:shear-5-standard")
        motion = yure.example_motion("pulse").scaled_to(pgv=0.5)
        result = yure.time_history(model, motion)
        print(result.outcome, result.storeys.drift_angle.max())
    """
    return KIND.compute(model, motion, options)
