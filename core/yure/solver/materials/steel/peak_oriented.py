"""A bar that reloads towards its furthest strain so far, as in the multi-spring model of Lai, Will and Otani (1984).

It unloads with its modulus E. From zero stress at the strain ε₀ it then follows

    σ = σm·(ε − ε₀)/(εm − ε₀)

up to the point (εm, σm) on its bilinear envelope. That is the yield point, or the furthest point so far on that side.
"""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.materials.fibre_law import FibreLaw

MODULUS, HARDENING, YIELD_STRESS = range(3)
# The bar is loading on SIDE, which is ±1, from ε₀. The last two say how far it has gone beyond its yield strain.
PLASTIC, ZERO_STRESS_STRAIN, SIDE, TENSILE_EXCESS, COMPRESSIVE_EXCESS, STATE_SIZE = range(6)


def parameters(modulus: float, hardening: float, yield_stress: float) -> tuple[float, ...]:
    return modulus, hardening, yield_stress


@inlined
def _response(p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float, float]:
    """The stress, the tangent, and ε₀."""
    modulus, hardening, strength = p[MODULUS], p[HARDENING], p[YIELD_STRESS]
    plastic, yielding = state[PLASTIC, fibre], strength / modulus
    side = 1.0 if strain > plastic else -1.0
    last_zero = state[ZERO_STRESS_STRAIN, fibre]
    tensile, compressive = state[TENSILE_EXCESS, fibre], state[COMPRESSIVE_EXCESS, fibre]
    zero, excess = last_zero if side == state[SIDE, fibre] else plastic, tensile if side > 0 else compressive
    reloading = (strength + hardening * excess) / (yielding + excess - side * zero)
    is_inside = side * strain < yielding + excess
    slope = reloading if is_inside else hardening
    bound = reloading * side * (strain - zero) if is_inside else strength + hardening * (side * strain - yielding)
    elastic = modulus * side * (strain - plastic)
    # For a bar that stands exactly on its bound, rounding error must not choose the tangent.
    is_on_bound = elastic > bound + 1e-12 * strength
    return side * (bound if is_on_bound else elastic), slope if is_on_bound else modulus, zero


@inlined
def _stress(p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float, bool]:
    stress, tangent, _ = _response(p, state, fibre, strain)
    return stress, tangent, False


@inlined
def _commit(p: Floats, state: Floats, fibre: int, strain: float) -> None:
    stress, tangent, state[ZERO_STRESS_STRAIN, fibre] = _response(p, state, fibre, strain)
    state[SIDE, fibre] = 1.0 if strain > state[PLASTIC, fibre] else -1.0
    if tangent != p[MODULUS]:
        yielding = p[YIELD_STRESS] / p[MODULUS]
        state[PLASTIC, fibre] = strain - stress / p[MODULUS]
        state[TENSILE_EXCESS, fibre] = max(state[TENSILE_EXCESS, fibre], strain - yielding)
        state[COMPRESSIVE_EXCESS, fibre] = max(state[COMPRESSIVE_EXCESS, fibre], -strain - yielding)


LAW = FibreLaw(STATE_SIZE, _stress, _commit)
