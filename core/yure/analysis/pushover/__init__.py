"""Static pushover with fixed or mode-adaptive load patterns, and the storey models that are made from it."""

from collections.abc import Sequence
from typing import Any, Literal

from yure.analysis.kind import Command, Kind
from yure.analysis.pushover import display
from yure.analysis.pushover.condensing import run_condensing
from yure.analysis.pushover.method import method, model_method
from yure.analysis.pushover.result import PushoverResult
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings, limit_names, with_one_limit
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import Pattern, first_mode_flag, period_used, with_first_mode
from yure.base.messages import fields_named
from yure.base.progress import drain
from yure.model import Model
from yure.model.grid_frame.frame import SpaceFrame
from yure.show.language import tr
from yure.show.result import Presenter, present

KIND = Kind(
    settings=PushoverSettings,
    result=PushoverResult,
    run=run_pushover,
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
    # Ai is for buildings; a pier takes one seismic coefficient over its height.
    starting_for=lambda model: {} if model.HAS_FLOORS else {"patterns": ("uniform", "map2")},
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
    """Push `model` to one of the three limits. Look at the result's `outcome` before using its last step.

    With a list of patterns the result compares them, and has one of its `paths` for each.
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
    frame: SpaceFrame,
    to: Literal["shear", "bending-shear", "eccentric"] = "shear",
    *,
    pattern: Pattern = "ai",
    **options: Any,
) -> Model:
    """A storey model that stands for a space frame. The options are `direction`, `own_loads` and `design_period`."""
    made = drain(run_condensing(frame, to, PushoverSettings(patterns=(pattern,), **options)))
    assert made is not None
    return made
