"""Cyclic loading: the top of a model is driven slowly through given displacements, as in a laboratory test."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yure.analysis.cyclic import display, overlay
from yure.analysis.cyclic.flags import loop_flags, with_measured_loop
from yure.analysis.cyclic.loop import Loop
from yure.analysis.cyclic.reading import from_file
from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.run import run_cyclic
from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.kind import Command, Kind, Overlay
from yure.analysis.members.suitability import with_floors
from yure.base.messages import InputError
from yure.model import Model
from yure.show.language import tr
from yure.show.result import Presenter


def _loading(result: CyclicResult) -> list[str]:
    if not result.settings.is_two_way:
        return [tr("One horizontal force acts at the top's centre of mass. The top is free to move across it.")]
    held = [] if result.torques is None else [tr("A torque keeps the top floor from twisting. The others are free.")]
    return [
        tr("Forces along X and Y act at the top's centre of mass, which moves straight from point to point."),
        *held,
    ]


KIND = Kind(
    settings=CyclicSettings,
    result=CyclicResult,
    run=run_cyclic,
    accepts=with_floors,
    presenter=Presenter(lambda: tr("Cyclic loading"), display.tables, display.figures, display.points),
    method=lambda: [
        tr(
            "The top is taken slowly through the displacements, in steps of at most a hundredth of the largest. There "
            "is no inertia and no damping."
        )
    ],
    refinement=_loading,
    numbers=display.numbers,
    command=Command(
        "cyclic",
        "The top taken along a line or a path in plan. FILE has the displacements, and any measured forces.",
        from_file=from_file,
        more_flags=loop_flags,
        to_settings=with_measured_loop,
        flags_for=lambda _: {"loop": "FILE", "measured_loop": "--measured"},
    ),
    motions="none",
    stage="static",
    overlay=Overlay(overlay.run_overlay),
)


def _by_direction(key: str, values: ArrayLike | None) -> dict[str, Any]:
    """The fields of `Loop` for a list of values, or for a list of (X, Y) pairs."""
    array = np.asarray(values, dtype=object)
    if array.ndim < 2:
        return {key: array.tolist()}
    if array.shape[1:] != (2,):
        raise InputError("loop.pairs", "needs a number for each point, or a pair of X and Y").at(field=f"loop.{key}")
    return {key: array[:, 0].tolist(), f"{key}_y": array[:, 1].tolist()}


@KIND.takes_options
def cyclic(
    model: Model, displacements: ArrayLike | Loop | None = None, *, measured: ArrayLike | None = None, **options: Any
) -> CyclicResult:
    """Drive the top of a model slowly through given displacements, and find the forces that this takes.

    The forces act at the top's centre of mass. There is no inertia and no damping.

    Arguments:
        model: The building, pier or oscillator.
        displacements: The top's displacements in the order to follow, in m. Give a number for each point of a line, an
            (X, Y) pair for each point of a path in plan, or a `Loop`. None makes cycles from the options `shape`,
            `amplitudes` and `cycles`.
        measured: The force measured at each of `displacements`, in kN. It is only shown beside the computed force.

    Returns a result with `displacements` (m) and `forces` (kN), which are (point, X or Y) for a path in plan. For such
    a path a building that twists also has `twists` (rad), or `torques` (kN·m) if the twist is held. All end early if
    `outcome` is not "completed". Its `steps` have the response between the points too, and `energy` (kJ) is their work.

    Example:
        model = yure.load_model("example:eccentric-c-w1")
        print(yure.cyclic(model, [0.05, -0.05, 0.1, -0.1, 0.0]).forces)
        print(yure.cyclic(model, shape="square", amplitudes=[0.05], twist="held").torques.max())
    """
    if isinstance(displacements, Loop):
        options["loop"] = displacements.replace(**({} if measured is None else _by_direction("forces", measured)))
    elif displacements is not None or measured is not None:
        options["loop"] = _by_direction("displacements", displacements) | _by_direction("forces", measured)
    return KIND.compute(model, (), options)
