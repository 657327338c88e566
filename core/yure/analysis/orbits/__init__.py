"""The orbit study: how the shape of the ground's orbit in plan affects the response to one bidirectional spectrum.

It follows sections 4 and 5 of Inoue, Watanabe and Igarashi.
"""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

from yure.analysis.dynamic.study import steps_used
from yure.analysis.kind import Command, Kind
from yure.analysis.orbits import display
from yure.analysis.orbits.method import method
from yure.analysis.orbits.result import OrbitResult
from yure.analysis.orbits.run import run_orbit_study
from yure.analysis.orbits.settings import OrbitSettings
from yure.model import Model
from yure.motion.motion import Motion
from yure.motion.targets import Target
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=OrbitSettings,
    result=OrbitResult,
    run=run_orbit_study,
    presenter=Presenter(lambda: tr("Orbit study"), display.tables, display.figures, display.orbit_data),
    method=method,
    numbers=display.numbers,
    used=steps_used,
    command=Command("orbits", "Diagonal, circular, elliptical and recorded orbits of one spectrum, on all cores."),
    models="several",
    motions="several",
    starting=lambda targets: {"target": targets[-1]},
)


@KIND.takes_options
def orbit_study(
    models: Model | Sequence[Model],
    motions: Motion | Sequence[Motion],
    target: Target | str,
    *,
    executor: Executor | None = None,
    **options: Any,
) -> OrbitResult:
    """Compare the responses to motions that share one bidirectional spectrum but have different orbits in plan.

    One wave is matched to the target, and made into a diagonal, a circular and an elliptical input. A pair of
    components, matched as a pair, gives a fourth, random orbit. Each model is run under each case, both elastic and
    elastoplastic, and at rising scales. The method is that of Inoue, Watanabe and Igarashi.

    Arguments:
        models: One model or several. Each must be able to move along both X and Y.
        motions: A pair of components, a single wave, or one of each. With a pair alone, its Y is the single wave.
        target: The design spectrum, or a name that `yure.design_spectrum` accepts.
        executor: A `concurrent.futures` executor for the runs. None uses all cores.

    Returns a result whose `response(model, case, elastic)` has the top's `peak_displacement` and `orbit`, in m. Models
    are counted from 0, and so are the cases, in the order above. Its `motions` are the cases' inputs.

    Example:
        model = yure.load_model("example:mss-1.0")
        result = yure.orbit_study(model, yure.example_motion("bridge"), "jra:2-II:II", count=2)
        print([result.response(0, case, elastic=False).peak_displacement for case in range(4)])
    """
    return KIND.compute(models, motions, {"target": target, **options}, executor)
