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
    """Of one component, at constant ductility or constant strength."""
    return KIND.compute((), motion, options, executor)
