"""Each frame's peak deformation under bidirectional shaking, without a time history of the building."""

from collections.abc import Sequence
from typing import Any

from yure.analysis.equivalent.display import refined_text
from yure.analysis.estimate import display, trust
from yure.analysis.estimate.method import method
from yure.analysis.estimate.result import EstimateResult
from yure.analysis.estimate.run import run_estimate
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.kind import Command, Kind
from yure.analysis.notices import for_linearisation
from yure.model import Model
from yure.motion.motion import Motion
from yure.motion.targets import Target
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=EstimateSettings,
    result=EstimateResult,
    run=run_estimate,
    accepts=for_linearisation,
    presenter=Presenter(lambda: tr("Eccentric-building estimate"), display.tables, display.figures),
    method=method,
    refinement=lambda result: [refined_text()] if result.method == "refined" else [],
    starting_motions="none",
    numbers=display.numbers,
    command=Command(
        "estimate",
        "Peak deformations from a design spectrum, by equivalent linearisation.",
        tables=display.printed_tables,
    ),
    motions="several",
    starting=lambda targets: {"target": targets[0], "method": "refined", "waves": 6},
    made=lambda result: result.waves,
    verdicts=lambda result: ([trust.table(result)], ()),
)


@KIND.takes_options
def estimate(model: Model, target: Target | str, *, motions: Sequence[Motion] = (), **options: Any) -> EstimateResult:
    """Estimate each frame's peak deformation under shaking in both horizontal directions, from pushovers.

    The default method is that of Fujii, Nakano and Sanada (2005), for a torsionally stiff eccentric building. The peaks
    of the first and second modes are found by equivalent linearisation. Four pushovers then combine each mode with ±γ
    times the other, and each frame takes its largest deformation. `method="refined"` is Yure's own variant, which adds
    the other modes and lies closer to time histories.

    Arguments:
        model: A model without bearings or dampers.
        target: The design spectrum, or a name that `yure.design_spectrum` accepts. It acts in full in each direction.
        motions: The ground motions for `check=True` or for `modal_peaks="history"`.

    Returns a result with each spring's `peak_deformations` (m, or rad for a hinge) and `ductilities`, in the order of
    `springs.names`. These are for the last level; `levels` has every level. The method is approximate, so read the
    result's `notices`.

    Example:
        model = yure.load_model("example:eccentric-a-w1")
        result = yure.estimate(model, "kokuji:very-rare:2", method="refined")
        print(result.springs.names, result.peak_deformations)
    """
    return KIND.compute(model, motions, {"target": target, **options})
