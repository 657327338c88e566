"""The column at a wall's end, in tension and compression: bars and concrete side by side.

    N = bars(e) + concrete(e) + W,   with e = δ − W/K

N and δ count from where the weight W has left the column, so e is its true elongation. The bars are bilinear. The
concrete is elastic in compression, and its tension falls in a straight line from cracking to zero at the bars' yield.
"""

import math

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.model.components.wall_edge import WallEdge
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

STIFFNESS, WEIGHT, BARS, STRENGTH, CRACK_D, HARDENING = range(6)
# CONTACT is the stiffness that the closing of its cracks has given back.
PLASTIC, REACHED, CONTACT, STATE_SIZE = range(branch.SIZE, branch.SIZE + 4)


def parameters(edge: WallEdge) -> tuple[float, ...]:
    hardening = min(edge.post_yield_ratio * edge.stiffness, edge.bar_stiffness / 2)
    return (
        edge.stiffness,
        edge.weight,
        edge.bar_stiffness,
        edge.bar_strength,
        edge.crack_force / edge.stiffness,
        hardening,
    )


@inlined
def _concrete(p: Floats, state: Floats, elongation: float) -> tuple[float, float, float, float]:
    """Force, tangent, and the elongations between which it is linear. It unloads towards the origin."""
    stiffness, end = p[STIFFNESS] - p[BARS], p[STRENGTH] / p[BARS]
    reached = state[REACHED] = max(state[REACHED], elongation)
    state[CONTACT] = 0.0
    if reached <= p[CRACK_D]:
        return stiffness * elongation, stiffness, -math.inf, p[CRACK_D]
    slope = -stiffness * p[CRACK_D] / (end - p[CRACK_D]) if reached < end else 0.0
    secant = slope * (reached - end) / reached
    if elongation <= 0:
        state[CONTACT] = stiffness - secant
        return stiffness * elongation, stiffness, -math.inf, 0.0
    if elongation == reached:
        return secant * elongation, slope, elongation, elongation
    return secant * elongation, secant, 0.0, reached


@called
def _update_trial(
    p: Floats, state: Floats, _reversals: Floats, _d0: float, _f0: float, d: float
) -> tuple[float, float]:
    rest = p[WEIGHT] / p[STIFFNESS]
    elongation = d - rest
    elastic, intercept = p[BARS] * (elongation - state[PLASTIC]), p[STRENGTH] * (1 - p[HARDENING] / p[BARS])
    bars = min(max(elastic, p[HARDENING] * elongation - intercept), p[HARDENING] * elongation + intercept)
    force, tangent, low, high = _concrete(p, state, elongation)
    if bars != elastic:
        state[PLASTIC] = elongation - bars / p[BARS]
        return force + bars + p[WEIGHT], tangent + p[HARDENING]
    middle, reach = state[PLASTIC] * p[BARS] / (p[BARS] - p[HARDENING]), p[STRENGTH] / p[BARS]
    branch.both_ways(state, tangent + p[BARS], rest + max(low, middle - reach), rest + min(high, middle + reach))
    if tangent == p[STIFFNESS] - p[BARS]:
        # Adding the weight back would drown a faint motion in rounding error.
        return p[STIFFNESS] * d - p[BARS] * state[PLASTIC], state[branch.SLOPE]
    return force + bars + p[WEIGHT], state[branch.SLOPE]


RULE = Rule(parameters, _update_trial, STATE_SIZE)
