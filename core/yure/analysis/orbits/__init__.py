"""Four orbits of one bidirectional spectrum, on several models (Inoue, Watanabe and Igarashi, sections 4 and 5)."""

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
    """The four orbit cases on each model. `motions` is a pair, a single wave, or one of each."""
    return KIND.compute(models, motions, {"target": target, **options}, executor)
