"""Saying when a pier with hoops or a plastic hinge is taken past its ultimate curvature."""

import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.springs.moment_curvature import corner_curvatures, moment_curvature
from yure.messages import Message, message
from yure.model import Model, Pier
from yure.values import Floats


def _ultimate(pier: Pier, angle: float) -> float:
    return moment_curvature(pier, angle, steps=100, reach=80.0).ultimate


def _passed() -> Message:
    return message(
        "pier.ultimate",
        "The foot passes its ultimate curvature. The breaking of hoops and the buckling of bars are not modelled, "
        "so its strength beyond that is overstated.",
    )


def by_curvatures(model: Model, curvatures: Floats) -> Iterator[Message]:
    """They are (step, X or Y), of its lowest section."""
    if isinstance(model, Pier) and (model.plastic_hinge or model.hoops) and len(curvatures):
        x, y = curvatures[np.hypot(*curvatures.T).argmax()]
        yield from [_passed()] * (math.hypot(x, y) > _ultimate(model, math.atan2(y, x)))


def by_ductilities(model: Model, ductilities: Floats | None) -> Iterator[Message]:
    """Where the direction is not kept, the less ductile of X and Y counts."""
    if isinstance(model, Pier) and (model.plastic_hinge or model.hoops) and ductilities is not None:
        least = min(_ultimate(model, angle) / corner_curvatures(model, angle)[1] for angle in (0, math.pi / 2))
        yield from [_passed()] * bool(np.any(ductilities > least))
