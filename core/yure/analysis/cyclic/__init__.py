"""A model driven through given displacements, as in a test."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yure.analysis.cyclic import display
from yure.analysis.cyclic.reading import from_file
from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.run import run_cyclic
from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.kind import Command, Kind
from yure.model import Model
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=CyclicSettings,
    result=CyclicResult,
    run=run_cyclic,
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
    """The `forces` at the top that take it through `displacements`. `measured` forces are drawn beside them."""
    if displacements is not None or measured is not None:
        moved, forces = (
            None if each is None else np.asarray(each, dtype=object).tolist() for each in (displacements, measured)
        )
        options["loop"] = {"displacements": moved, "forces": forces}
    return KIND.compute(model, (), options)
