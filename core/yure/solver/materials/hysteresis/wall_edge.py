"""A vertical strip of a wall, in tension and compression: bars and concrete side by side.

    N = bars(e) + concrete(e) + W,   with e = δ − W/K

N and δ count from where the weight W has left the strip, so e is its true elongation. The bars are bilinear. The
concrete is elastoplastic in compression. Its tension falls in a straight line from cracking to zero at the bars' yield.
"""

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.model.components.wall_edge import WallEdge
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

STIFFNESS, WEIGHT, BARS, STRENGTH, CRACK_D, HARDENING, CRUSHING_D = range(7)
# PLASTIC and CRUSHED are the plastic elongations of the bars and of the concrete. REACHED is the concrete's largest
# stretch. LONGEST and SHORTEST are the extremes of e beyond the elastic range. SECANT_LOST is K less the least secant
# to any of those extremes.
PLASTIC, CRUSHED, REACHED, LONGEST, SHORTEST, SECANT_LOST, STATE_SIZE = range(branch.SIZE, branch.SIZE + 7)


def parameters(edge: WallEdge) -> tuple[float, ...]:
    return (
        edge.stiffness,
        edge.weight,
        edge.bar_stiffness,
        edge.bar_strength,
        edge.crack_force / edge.stiffness,
        edge.post_yield_ratio * edge.bar_stiffness,
        edge.crushing_deformation,
    )


@inlined
def _concrete(p: Floats, state: Floats, elongation: float) -> tuple[float, float, float, float]:
    """Force, tangent, and the elongations between which it is linear. From tension it unloads towards no stress."""
    stiffness, end = p[STIFFNESS] - p[BARS], p[STRENGTH] / p[BARS]
    if elongation + p[CRUSHING_D] < state[CRUSHED]:
        state[CRUSHED] = elongation + p[CRUSHING_D]
        return -stiffness * p[CRUSHING_D], 0.0, elongation, elongation
    origin, stretch = state[CRUSHED], elongation - state[CRUSHED]
    reached = state[REACHED] = max(state[REACHED], stretch)
    if reached <= p[CRACK_D]:
        return stiffness * stretch, stiffness, origin - p[CRUSHING_D], origin + p[CRACK_D]
    if stretch <= 0:
        return stiffness * stretch, stiffness, origin - p[CRUSHING_D], origin
    slope = -stiffness * p[CRACK_D] / (end - p[CRACK_D]) if reached < end else 0.0
    secant = slope * (reached - end) / reached
    if stretch == reached:
        return secant * stretch, slope, elongation, elongation
    return secant * stretch, secant, origin, origin + reached


@inlined
def _note_secant(p: Floats, state: Floats, elongation: float, force: float) -> None:
    if elongation > max(state[LONGEST], p[CRACK_D]) or elongation < min(state[SHORTEST], -p[CRUSHING_D]):
        state[LONGEST], state[SHORTEST] = max(state[LONGEST], elongation), min(state[SHORTEST], elongation)
        state[SECANT_LOST] = min(max(state[SECANT_LOST], p[STIFFNESS] - force / elongation), p[STIFFNESS])


@called
def _update_trial(
    p: Floats, state: Floats, _reversals: Floats, _d0: float, _f0: float, d: float
) -> tuple[float, float]:
    rest = p[WEIGHT] / p[STIFFNESS]
    elongation = d - rest
    elastic, intercept = p[BARS] * (elongation - state[PLASTIC]), p[STRENGTH] * (1 - p[HARDENING] / p[BARS])
    bars = min(max(elastic, p[HARDENING] * elongation - intercept), p[HARDENING] * elongation + intercept)
    force, tangent, low, high = _concrete(p, state, elongation)
    _note_secant(p, state, elongation, force + bars)
    if bars != elastic:
        state[PLASTIC] = elongation - bars / p[BARS]
        return force + bars + p[WEIGHT], tangent + p[HARDENING]
    middle, reach = state[PLASTIC] * p[BARS] / (p[BARS] - p[HARDENING]), p[STRENGTH] / p[BARS]
    branch.both_ways(state, tangent + p[BARS], rest + max(low, middle - reach), rest + min(high, middle + reach))
    if tangent == p[STIFFNESS] - p[BARS]:
        # Adding the weight back would drown a faint motion in rounding error.
        return p[STIFFNESS] * d - p[BARS] * state[PLASTIC] - tangent * state[CRUSHED], state[branch.SLOPE]
    return force + bars + p[WEIGHT], state[branch.SLOPE]


RULE = Rule(parameters, _update_trial, STATE_SIZE)
