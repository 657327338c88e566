"""The capacity spectrum method for any building, in one direction."""

from typing import Any

from yure.analysis.capacity import display
from yure.analysis.capacity.method import method
from yure.analysis.capacity.result import CapacityResult
from yure.analysis.capacity.run import run_capacity
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.equivalent.display import refined_text
from yure.analysis.kind import Command, Kind
from yure.analysis.notices import for_linearisation
from yure.analysis.static.patterns import first_mode_flag, period_used, with_first_mode
from yure.model import Model
from yure.motion.targets import Target
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=CapacitySettings,
    result=CapacityResult,
    run=run_capacity,
    accepts=for_linearisation,
    presenter=Presenter(
        lambda: tr("Equivalent linearisation"),
        display.tables,
        display.figures,
        lambda result: [display.curve_table(result.capacity)],
    ),
    method=method,
    refinement=lambda result: [refined_text()] if result.capacity.effective_periods is not None else [],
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
    """Find the performance point, where a model's pushover curve meets a design spectrum, in one direction.

    The pushover is reduced to an equivalent oscillator with the displacement D* and the acceleration A*. By default
    each step has the period T = 2π·√(D*/A*) and a damping ratio h that grows with the springs' ductility. The
    performance point is where A* first reaches the 5 % spectrum times Fh = 1.5/(1 + 10h), as in Fujii, Nakano and
    Sanada (2005). `method="refined"` uses Yure's own damping and effective period, and adds the other modes.

    Arguments:
        model: A model without bearings or dampers.
        target: The design spectrum, or a name that `yure.design_spectrum` accepts.

    Returns a result with `storey_drifts` (m), and each spring's `peak_deformations` and `ductilities`. These are None
    if the curves do not meet, so check `outcome` first. Its `capacity` has the point's `displacement` (m),
    `acceleration` (m/s²), `period` (s) and `damping`.

    Example:
        model = yure.load_model("example:shear-5-bilinear")
        result = yure.capacity_spectrum(model, "kokuji:very-rare:2", method="refined")
        print(result.outcome, result.storey_drifts)
    """
    return KIND.compute(model, (), {"target": target, **options})
