"""The direction sweep: time histories under the same motion, turned to every direction in plan."""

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
    """Run the model under one motion turned to each direction in plan, to find each spring's worst direction.

    The motion is turned anticlockwise through half a turn, since the other half gives the mirrored response. A frame
    that responds differently in opposite senses gets the whole turn.

    Arguments:
        model: The building, pier or oscillator.
        motion: The ground motion. Its components are turned together.
        executor: A `concurrent.futures` executor for the runs. None uses all cores.

    Returns a result with the `angles` (rad), and the springs' peak `deformations` (m, or rad for a hinge) and
    `ductilities`, each as (angle, spring). The springs are named in `springs.names`.

    Example:
        model = yure.load_model("example:eccentric-a-w1")
        result = yure.direction_sweep(model, yure.example_motion("pulse"), count=12)
        print(np.degrees(result.angles[result.ductilities.argmax(axis=0)]))
    """
    return KIND.compute(model, motion, options, executor)
