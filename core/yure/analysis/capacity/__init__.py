"""The capacity spectrum method for any building, in one direction."""

from typing import Any

from yure.analysis.capacity import display
from yure.analysis.capacity.method import method
from yure.analysis.capacity.result import CapacityResult
from yure.analysis.capacity.run import run_capacity
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.equivalent.display import refined_text
from yure.analysis.kind import Command, Kind
from yure.analysis.notices import without_devices
from yure.analysis.static.patterns import first_mode_flag, period_used, with_first_mode
from yure.model import Model
from yure.motion.targets import Target
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=CapacitySettings,
    result=CapacityResult,
    run=run_capacity,
    accepts=without_devices,
    presenter=Presenter(
        lambda: tr("Equivalent linearisation"),
        display.tables,
        display.figures,
        lambda result: [display.curve_table(result.capacity)],
    ),
    method=method,
    refinement=lambda result: [refined_text()] * (result.capacity.effective_periods is not None),
    numbers=display.numbers,
    used=period_used,
    command=Command(
        "capacity",
        "The performance point of a pushover on a design spectrum.",
        lambda: [first_mode_flag()],
        with_first_mode,
    ),
    motions="none",
    stage="static",
    starting=lambda targets: {"target": targets[0], "method": "refined"},
)


@KIND.takes_options
def capacity_spectrum(model: Model, target: Target | str, **options: Any) -> CapacityResult:
    """Where the model's pushover meets `target`, by equivalent linearisation: the paper's, or `method="refined"`."""
    return KIND.compute(model, (), {"target": target, **options})
