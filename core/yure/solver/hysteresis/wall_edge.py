"""Bilinear bars beside concrete that is elastic in compression. Its tension fades from cracking to their yield."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.wall_edge import WallEdge
from yure.solver.hysteresis import branch

STIFFNESS, WEIGHT, BARS, STRENGTH, CRACK_D, HARDENING = range(6)
# CONTACT is the stiffness that the closing of its cracks has given back.
PLASTIC, REACHED, CONTACT, STATE_SIZE = range(branch.SIZE, branch.SIZE + 4)
REMEMBERS = False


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
def _concrete(p: Floats, state: Floats, stretch: float) -> tuple[float, float, float, float]:
    """Force, tangent, and the stretches between which it is linear. It unloads towards the origin."""
    stiffness, end = p[STIFFNESS] - p[BARS], p[STRENGTH] / p[BARS]
    reached = state[REACHED] = max(state[REACHED], stretch)
    state[CONTACT] = 0.0
    if reached <= p[CRACK_D]:
        return stiffness * stretch, stiffness, -math.inf, p[CRACK_D]
    slope = -stiffness * p[CRACK_D] / (end - p[CRACK_D]) if reached < end else 0.0
    secant = slope * (reached - end) / reached
    if stretch <= 0:
        state[CONTACT] = stiffness - secant
        return stiffness * stretch, stiffness, -math.inf, 0.0
    if stretch == reached:
        return secant * stretch, slope, stretch, stretch
    return secant * stretch, secant, 0.0, reached


@inlined
def respond(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    rest = p[WEIGHT] / p[STIFFNESS]
    stretch = d - rest
    elastic, intercept = p[BARS] * (stretch - state[PLASTIC]), p[STRENGTH] * (1 - p[HARDENING] / p[BARS])
    bars = min(max(elastic, p[HARDENING] * stretch - intercept), p[HARDENING] * stretch + intercept)
    force, tangent, low, high = _concrete(p, state, stretch)
    if bars != elastic:
        state[PLASTIC] = stretch - bars / p[BARS]
        return force + bars + p[WEIGHT], tangent + p[HARDENING]
    middle, reach = state[PLASTIC] * p[BARS] / (p[BARS] - p[HARDENING]), p[STRENGTH] / p[BARS]
    branch.both_ways(state, tangent + p[BARS], rest + max(low, middle - reach), rest + min(high, middle + reach))
    if tangent == p[STIFFNESS] - p[BARS]:
        # Adding the weight back would drown a faint motion in rounding error.
        return p[STIFFNESS] * d - p[BARS] * state[PLASTIC], state[branch.SLOPE]
    return force + bars + p[WEIGHT], state[branch.SLOPE]
