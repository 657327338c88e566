"""The design check: a set of motions at several levels, against criteria."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

from yure.analysis.check import display
from yure.analysis.check.method import method, model_method
from yure.analysis.check.result import CheckResult
from yure.analysis.check.run import run_check
from yure.analysis.check.settings import CheckLevel, CheckSettings, level_flags, with_levels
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
        "are judged.",
        level_flags,
        with_levels,
        lambda _: {"levels": "--pgv"},
        lambda result: [display.cases_table(result), *display.tables(result)[3::2], display.verdict_table(result)],
        files_apart=True,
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
    starting_motions="all",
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
    """
    of_levels = {key: value for key, value in locals().items() if key in CheckLevel.model_fields}
    return KIND.compute(model, motions, with_levels(of_levels | options), executor)
