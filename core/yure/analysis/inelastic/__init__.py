"""Constant-ductility and constant-strength spectra."""

from concurrent.futures import Executor
from typing import Any

from yure.analysis.inelastic import display
from yure.analysis.inelastic.method import method
from yure.analysis.inelastic.result import InelasticResult
from yure.analysis.inelastic.run import run_inelastic
from yure.analysis.inelastic.settings import InelasticSettings
from yure.analysis.kind import Command, Kind
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=InelasticSettings,
    result=InelasticResult,
    run=run_inelastic,
    presenter=Presenter(lambda: tr("Inelastic spectra"), display.tables, display.figures),
    method=method,
    numbers=display.numbers,
    command=Command("inelastic", "Constant-ductility or constant-strength spectra, on all cores."),
    models="none",
)


@KIND.takes_options
def inelastic_spectrum(motion: Motion, *, executor: Executor | None = None, **options: Any) -> InelasticResult:
    """Constant-ductility or constant-strength spectra of one component of a motion.

    Yielding oscillators of each elastic period are run by time history. Strength is Cy, the yield force over the
    weight. Where several strengths give the same ductility, the highest is taken.

    Arguments:
        motion: The ground motion. The option `component` chooses its X or its Y.
        executor: A `concurrent.futures` executor for the runs. None uses all cores.

    Returns a result whose `spectra()` gives the strengths Cy, the ductilities and the peak displacements (m), each as
    (curve, period). The periods are in `settings.periods` (s).

    Example:
        result = yure.inelastic_spectrum(yure.example_motion("pulse"), ductilities=[2, 4], count=5)
        strengths, ductilities, displacements = result.spectra()
    """
    return KIND.compute((), motion, options, executor)
