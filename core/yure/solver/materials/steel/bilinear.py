"""A bilinear bar with kinematic hardening.

σ = E·(ε − εp),  within Eh·ε ± σy·(1 − Eh/E)
"""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.materials.fibre_law import FibreLaw

MODULUS, HARDENING, INTERCEPT = range(3)
PLASTIC = 0


def parameters(modulus: float, hardening: float, yield_stress: float) -> tuple[float, ...]:
    return modulus, hardening, yield_stress * (1 - hardening / modulus)


@inlined
def _stress(p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float, bool]:
    elastic, middle = p[MODULUS] * (strain - state[PLASTIC, fibre]), p[HARDENING] * strain
    stress = min(max(elastic, middle - p[INTERCEPT]), middle + p[INTERCEPT])
    # For a bar that stands exactly on its bound, rounding error must not choose the tangent.
    return stress, p[HARDENING] if abs(elastic - stress) > 1e-12 * p[INTERCEPT] else p[MODULUS], False


@inlined
def _commit(p: Floats, state: Floats, fibre: int, strain: float) -> None:
    stress, tangent, _ = _stress(p, state, fibre, strain)
    state[PLASTIC, fibre] = state[PLASTIC, fibre] if tangent == p[MODULUS] else strain - stress / p[MODULUS]


LAW = FibreLaw(1, _stress, _commit)
