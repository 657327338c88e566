"""Cyclic loading: the top of a model is driven slowly through given displacements, as in a laboratory test."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yure.analysis.cyclic import display
from yure.analysis.cyclic.reading import from_file
from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.run import run_cyclic
from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.kind import Command, Kind
from yure.analysis.members.suitability import with_floors
from yure.model import Model
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=CyclicSettings,
    result=CyclicResult,
    run=run_cyclic,
    accepts=with_floors,
    presenter=Presenter(lambda: tr("Cyclic loading"), display.tables, display.figures, display.points),
    method=lambda: [
        tr(
            "One horizontal force at the top's centre of mass takes it slowly through the displacements, in steps of "
            "at most a hundredth of the largest. The top is free to move across that direction. There is no inertia "
            "and no damping."
        )
    ],
    numbers=display.numbers,
    command=Command(
        "cyclic",
        "The top taken through given displacements. FILE has them, with any measured forces beside them.",
        from_file=from_file,
    ),
    motions="none",
    stage="static",
)


@KIND.takes_options
def cyclic(
    model: Model, displacements: ArrayLike | None = None, *, measured: ArrayLike | None = None, **options: Any
) -> CyclicResult:
    """Drive the top of a model slowly through given displacements, and find the force that this takes.

    One horizontal force acts at the top's centre of mass. There is no inertia and no damping.

    Arguments:
        model: The building, pier or oscillator.
        displacements: The top's displacements in the order to follow, in m. None makes cycles from the options
            `amplitudes` and `cycles`.
        measured: The force measured at each of `displacements`, in kN. It is only shown beside the computed force.

    Returns a result with `displacements` (m) and `forces` (kN). Both end early if `outcome` is not "completed".

    Example:
        model = yure.load_model("example:oscillator-bilinear")
        result = yure.cyclic(model, [0.05, -0.05, 0.1, -0.1, 0.0])
        print(result.forces)
    """
    if displacements is not None or measured is not None:
        imposed, forces = (
            None if each is None else np.asarray(each, dtype=object).tolist() for each in (displacements, measured)
        )
        options["loop"] = {"displacements": imposed, "forces": forces}
    return KIND.compute(model, (), options)
