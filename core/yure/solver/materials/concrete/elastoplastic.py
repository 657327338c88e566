"""Concrete that is elastic up to its strength, and does not soften.

σ = E·(ε − εp),  within −Fc ≤ σ ≤ 0
"""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.materials.fibre_law import FibreLaw

MODULUS, CRUSHING_STRAIN = range(2)
PLASTIC = 0


def parameters(modulus: float, strength: float) -> tuple[float, ...]:
    return modulus, -strength / modulus


@inlined
def _stress(p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float, bool]:
    elastic = strain - state[PLASTIC, fibre]
    limited = min(max(elastic, p[CRUSHING_STRAIN]), 0.0)
    return p[MODULUS] * limited, p[MODULUS] if limited == elastic else 0.0, False


@inlined
def _commit(p: Floats, state: Floats, fibre: int, strain: float) -> None:
    state[PLASTIC, fibre] = min(state[PLASTIC, fibre], strain - p[CRUSHING_STRAIN])


LAW = FibreLaw(1, _stress, _commit)
