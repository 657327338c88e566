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
from yure.analysis.notices import without_devices
from yure.model import Model
from yure.motion.motion import Motion
from yure.motion.targets import Target
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=EstimateSettings,
    result=EstimateResult,
    run=run_estimate,
    accepts=without_devices,
    presenter=Presenter(lambda: tr("Eccentric-building estimate"), display.tables, display.figures),
    method=method,
    refinement=lambda result: [refined_text()] * (result.method == "refined"),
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
    """As in Fujii, Nakano and Sanada (2005), or with `method="refined"` by Yure's own, closer method.

    `motions` are for the check. Read the result's `notices`.
    """
    return KIND.compute(model, motions, {"target": target, **options})
