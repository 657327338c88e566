"""Static pushover with fixed or mode-adaptive load patterns, and the storey models that are made from it."""

from collections.abc import Sequence
from typing import Any, Literal

from yure.analysis.kind import Command, Kind
from yure.analysis.members.suitability import can_be_pushed
from yure.analysis.pushover import display
from yure.analysis.pushover.condensing import run_condensing
from yure.analysis.pushover.method import method, model_method
from yure.analysis.pushover.result import PushoverResult
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings, limit_names, with_one_limit
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import Pattern, first_mode_flag, period_used, with_first_mode
from yure.base.messages import fields_named
from yure.base.progress import run_to_end
from yure.model import MemberModel, Model
from yure.model.grid_frame.frame import SpaceFrame
from yure.show.language import tr
from yure.show.result import Presenter, present

KIND = Kind(
    settings=PushoverSettings,
    result=PushoverResult,
    run=run_pushover,
    accepts=can_be_pushed,
    presenter=Presenter(lambda: tr("Pushover"), display.tables, display.figures, display.step_tables),
    method=method,
    model_method=model_method,
    drawings=display.drawings,
    numbers=display.numbers,
    used=period_used,
    command=Command(
        "pushover",
        "Static pushover with fixed or mode-adaptive load patterns.",
        lambda: [first_mode_flag()],
        lambda values: with_one_limit(with_first_mode(values)),
        lambda values: limit_names(values, "--until-"),
        lambda result: display.tables(result)[:2],
        asked=("drift",),
    ),
    motions="none",
    stage="static",
    starting=lambda _: {"patterns": ("ai", "map2")},
    # The Ai distribution is for buildings. A pier has the same seismic coefficient over its whole height.
    initial_settings_for=lambda model: {} if model.HAS_FLOORS else {"patterns": ("uniform", "map2")},
)

present(Path, display.path_presenter(KIND.presenter))


def pushover(
    model: Model,
    pattern: Pattern | Sequence[Pattern] = "ai",
    *,
    until_drift: float | None = None,
    until_base_shear: float | None = None,
    until_displacement: float | None = None,
    direction: float | None = 0.0,
    own_loads: Sequence[float] | None = None,
    design_period: float | None = None,
    p_delta: bool = False,
    steps: int = 400,
) -> Any:
    """Push a model statically under a lateral load pattern, until one limit is reached.

    Give exactly one of the three `until_` limits.

    Arguments:
        model: The building, pier or oscillator.
        pattern: The load pattern, or a list of patterns to compare. "ai" is the Building Standard Law's Ai
            distribution. "uniform" is proportional to mass, "triangular" to mass times height, and "mode" to mass times
            the elastic first mode. "own" takes `own_loads`. The mode-adaptive patterns change at each step: "map1" is
            mass times the previous step's displacements, and "map2" mass times the first mode of the secant stiffness.
        until_drift: Stop when any storey's drift angle at its centre of mass reaches this, in rad (at most 0.2). The
            push also stops when an isolation storey reaches its clearance, or 0.6 m if it has none.
        until_base_shear: Stop at this base shear along the push, in kN.
        until_displacement: Stop at this displacement of the top along the push, in m.
        direction: The direction of the push in rad, anticlockwise from X. None follows the first mode, twist included.
        own_loads: The relative lateral forces of the "own" pattern, from the lowest floor up.
        design_period: The period of the Ai distribution, in s. None takes 0.02 s for each metre of height, or 0.03 s
            for each metre of a member model's steel storeys.
        p_delta: Whether the weight above each storey acts on its drift (the P-Δ effect).
        steps: The approximate number of steps up to the limit.

    For one pattern it returns the push, whose `storey_shears` (kN) and `storey_drifts` (m) are (step, storey). For a
    list it returns a comparison, with one such push in `paths` for each pattern. Either gives one member's response
    through `member(name, storey)`. Check that `outcome` is "completed" before using the last step.

    Example:
        model = yure.load_model("example:shear-5-standard")
        push = yure.pushover(model, "ai", until_drift=1 / 100)
        print(push.outcome, push.storey_shears[-1, 0])
    """
    limits = {"drift": until_drift, "base_shear": until_base_shear, "displacement": until_displacement}
    loading = {"direction": direction, "own_loads": own_loads, "design_period": design_period, "p_delta": p_delta}
    patterns = (pattern,) if isinstance(pattern, str) else pattern
    with fields_named({"patterns": "pattern", **limit_names(limits, "until_")}):
        result = KIND.compute(model, (), with_one_limit({"patterns": patterns, "steps": steps, **limits, **loading}))
    if not isinstance(pattern, str):
        return result
    path = result.paths[0].replace(notices=result.notices)
    path._source = result._source._replace(result=result)
    return path


def condense(
    frame: SpaceFrame | MemberModel,
    to: Literal["shear", "bending-shear", "eccentric"] = "shear",
    *,
    pattern: Pattern = "ai",
    **options: Any,
) -> Model:
    """Reduce a space frame or a member model to a storey model, whose time histories are far quicker.

    The frame is pushed until every storey has yielded, and a spring is fitted to each load–drift curve.

    Arguments:
        frame: The `SpaceFrame` or `MemberModel`. A member model's dampers and bearings are carried over.
        to: The kind of storey model. "shear" has one shear spring for each storey. "bending-shear" adds an elastic
            bending stiffness for the columns' axial deformation. "eccentric" has springs for each frame line of each
            storey, from pushes along X and along Y.
        pattern: The load pattern of the push, as in `yure.pushover`.

    The options are `direction` (rad, anticlockwise from X; not used for "eccentric"), `own_loads` and `design_period`
    (s), as in `yure.pushover`.

    Returns a `ShearBuilding`, or an `EccentricBuilding` for "eccentric".

    Example:
        frame = yure.load_model("example:frame-15")
        stick = yure.condense(frame, "bending-shear")
        print(yure.modes(stick, 1).periods)
    """
    condensed = run_to_end(run_condensing(frame, to, PushoverSettings(patterns=(pattern,), **options)))
    assert condensed is not None
    return condensed
