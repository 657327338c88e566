"""The design check: time histories under a set of motions at several levels of shaking, judged against limits.

`cases` plans the time histories and `run` runs them. `findings` holds their peaks. `judging` compares the peaks with
the limits, and `gaps` lists the reasons why a criterion that no case exceeds may still not be shown to be met.
"""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

from yure.analysis.check import display
from yure.analysis.check.method import method, model_method
from yure.analysis.check.result import CheckResult
from yure.analysis.check.run import run_check
from yure.analysis.check.settings import CheckLevel, CheckSettings, level_flags, shakings_of, with_levels
from yure.analysis.kind import Command, Kind
from yure.analysis.members.suitability import with_floors
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

PerLevel = float | Sequence[float | None] | None
"""One value for all levels, or a sequence with one value for each level."""

KIND = Kind(
    settings=CheckSettings,
    result=CheckResult,
    run=run_check,
    accepts=with_floors,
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
    brace_limit: PerLevel = None,
    oil_force_limit: PerLevel = None,
    oil_stroke_limit: PerLevel = None,
    viscous_force_limit: PerLevel = None,
    viscous_stroke_limit: PerLevel = None,
    steel_damper_limit: PerLevel = None,
    friction_stroke_limit: PerLevel = None,
    executor: Executor | None = None,
    **options: Any,
) -> CheckResult:
    """Run time histories at one or more levels of shaking, and judge their peaks against limits.

    model: The building, oscillator or pier.
    motions: The ground motions. Each is run at every level, in each direction, and with each set of device properties.
        A design wave, which is a motion fitted to a target spectrum, runs only at its own level.
    pgv: The peak ground velocity that records are scaled to, in m/s. Design waves are not scaled to it.
    scale: A further factor on records and design waves alike.
    drift_limit: The limit on the storey drift angle, in rad.
    ductility_limit: The limit on the storey ductility.
    member_limit: The limit on the member ductility.
    residual_limit: The limit on the residual drift angle, in rad.
    acceleration_limit: The limit on any floor's absolute acceleration, in m/s².
    bearing_limit: The limit on a bearing's displacement, in m. The isolation storey's clearance always applies too.
    strain_limit: The limit on the shear strain of a bearing's rubber, as a ratio: 2.5 is 250 %.
    isolation_limit: The limit on the isolation storey's shear over the weight above.
    damper_force_limit: The limit on one damper's force, in kN.
    stroke_limit: The limit on a damper's stroke, with its brace's deformation, in m.
    brace_limit: The limit on the ductility of a member model's braces. Without it they keep to `member_limit`.
    oil_force_limit, viscous_force_limit: The limits on the force of one damper of that kind alone, in kN.
    oil_stroke_limit, viscous_stroke_limit, friction_stroke_limit: The limits on the stroke of that kind alone, in m.
    steel_damper_limit: The limit on the ductility of a steel damper.
    executor: A `concurrent.futures.Executor` for the runs. By default they run in threads on all cores.

    `pgv`, `scale` and each limit take one value for all levels, or a list with one for each. So `pgv=[0.25, 0.5]` makes
    two levels. A level whose `pgv` is at most 0.25 m/s is level 1, and any other is level 2.

    If no limit is given, the customary limits listed under `CheckLevel` apply. They are not confirmed against any
    standard. If any limit is given, only those given are judged. You can also give `levels`, a list of `CheckLevel`, in
    place of `pgv`, `scale` and the limits.

    Returns a `CheckResult`. Its `passed` says whether every criterion is met, and its `verdicts` has one entry for each
    criterion at each level. A criterion that could not be judged in full is "not shown" to be met, and `reasons()` says
    why. `with_limits(...)` judges the same runs against other limits.

    Example:
        model = yure.load_model("example:shear-5-standard")
        result = yure.design_check(model, [yure.example_motion("pulse")], pgv=[0.25, 0.5])
        print(result.passed, result.reasons())
    """
    of_levels = {key: value for key, value in locals().items() if key in CheckLevel.model_fields}
    motions = KIND.checked_motions(motions)
    return KIND.compute(model, motions, with_levels(of_levels | options | shakings_of(motions)), executor)
