"""Concrete that follows an envelope, and unloads and reloads on one straight line.

    σ = envelope(ε)             beyond the largest compression so far
    σ = Eu·max(ε − εp, 0)       otherwise

The plastic strain εp and the slope Eu depend on that largest compression. As in their sources, a law's `envelope` and
`unloading` take compression as positive. This file turns the signs round for the solver.
"""

from collections.abc import Callable

from yure.base.values import Floats
from yure.compiled import inlined
from yure.compiled.dispatch import named
from yure.solver.materials.fibre_law import FibreLaw

LARGEST_COMPRESSION, PLASTIC, SLOPE, STATE_SIZE = range(4)
type Curve = Callable[[Floats, float], tuple[float, float]]


@inlined
def _on_unloading_line(_p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float, bool]:
    slope = state[SLOPE, fibre] * (-strain > state[PLASTIC, fibre])
    return slope * (strain + state[PLASTIC, fibre]), slope, -strain >= state[LARGEST_COMPRESSION, fibre]


def degrading(envelope: Curve, unloading: Curve) -> FibreLaw:
    """`envelope` gives the stress and the tangent, and `unloading` gives εp and Eu."""

    def on_envelope(p: Floats, _state: Floats, _fibre: int, strain: float) -> tuple[float, float]:
        stress, tangent = envelope(p, -strain)
        return -stress, tangent

    def commit(p: Floats, state: Floats, fibre: int, strain: float) -> None:
        if -strain > state[LARGEST_COMPRESSION, fibre]:
            state[LARGEST_COMPRESSION, fibre] = -strain
            state[PLASTIC, fibre], state[SLOPE, fibre] = unloading(p, -strain)

    return FibreLaw(
        STATE_SIZE, _on_unloading_line, inlined(named(commit, unloading)), inlined(named(on_envelope, envelope))
    )
