"""The design check: a set of motions at several levels, against criteria."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

from yure.analysis.check import display
from yure.analysis.check.method import method, model_method
from yure.analysis.check.result import CheckResult
from yure.analysis.check.run import run_check
from yure.analysis.check.settings import CheckLevel, CheckSettings, level_flags, shakings_of, with_levels
from yure.analysis.kind import Command, Kind
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

PerLevel = float | Sequence[float | None] | None

KIND = Kind(
    settings=CheckSettings,
    result=CheckResult,
    run=run_check,
    presenter=Presenter(lambda: tr("Design check"), display.tables, display.figures, display.case_tables),
    method=method,
    model_method=model_method,
    numbers=display.numbers,
    command=Command(
        "check",
        "A set of motions at one or more levels against criteria, on all cores. Give any limit, and only those given "
        "are judged, with the clearance. A wave that Yure fitted is run unscaled at its own level. A criterion that "
        "could not be judged in full is “not shown”, and the check then does not pass.",
        level_flags,
        with_levels,
        lambda _: {"levels": "--pgv"},
        display.printed_tables,
        files_apart=True,
        from_motions=shakings_of,
    ),
    motions="several",
    starting=lambda _: {
        "levels": [CheckLevel.customary("rare"), CheckLevel.customary("very-rare")],
        "waves": 3,
        "angles": None,
    },
    used=display.used,
    made=lambda result: result.waves,
    verdicts=display.summary,
    headline=display.headline,
    starting_motions="all",
    rejudged=lambda result, settings: result.judged(settings) if result.settings.runs_alike(settings) else None,
)


@KIND.takes_options
def design_check(
    model: Model,
    motions: Sequence[Motion] = (),
    *,
    pgv: PerLevel = None,
    scale: PerLevel = None,
    drift_limit: PerLevel = None,
    ductility_limit: PerLevel = None,
    member_limit: PerLevel = None,
    residual_limit: PerLevel = None,
    acceleration_limit: PerLevel = None,
    bearing_limit: PerLevel = None,
    strain_limit: PerLevel = None,
    isolation_limit: PerLevel = None,
    damper_force_limit: PerLevel = None,
    stroke_limit: PerLevel = None,
    executor: Executor | None = None,
    **options: Any,
) -> CheckResult:
    """Run `motions` at each level and direction, and judge the peaks. See the result's `passed` and `verdicts`.

    `pgv=[0.25, 0.5]` makes two levels with the customary, unconfirmed limits. Give any limit, as one value or one for
    each level, and only those given are judged. Or give `levels`, a list of `CheckLevel`.

    Records are scaled to `pgv`. A wave that was fitted to a target runs as it is, at its own level. A criterion that
    could not be judged in full is not shown to be met, and the result's `reasons()` say why. Its `with_limits` judges
    the same runs against other limits.
    """
    of_levels = {key: value for key, value in locals().items() if key in CheckLevel.model_fields}
    motions = KIND.checked_motions(motions)
    return KIND.compute(model, motions, with_levels(of_levels | options | shakings_of(motions)), executor)
