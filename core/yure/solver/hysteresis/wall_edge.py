"""Bilinear bars beside concrete that is elastic in compression. Its tension fades from cracking to their yield."""

from yure.compiled import inlined
from yure.model.wall_edge import WallEdge
from yure.solver.hysteresis import branch
from yure.values import Floats

STIFFNESS, WEIGHT, BARS, STRENGTH, CRACK_D, HARDENING = range(6)
PLASTIC, REACHED, STATE_SIZE = range(branch.SIZE, branch.SIZE + 3)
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
def _concrete(p: Floats, state: Floats, stretch: float) -> tuple[float, float]:
    """It unloads towards the origin."""
    stiffness, end = p[STIFFNESS] - p[BARS], p[STRENGTH] / p[BARS]
    reached = state[REACHED] = max(state[REACHED], stretch)
    if stretch <= 0 or reached <= p[CRACK_D]:
        return stiffness * stretch, stiffness
    if reached >= end:
        return 0.0, 0.0
    slope = -stiffness * p[CRACK_D] / (end - p[CRACK_D])
    secant = slope * (reached - end) / reached
    return secant * stretch, slope if stretch == reached else secant


@inlined
def respond(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    stretch = d - p[WEIGHT] / p[STIFFNESS]
    elastic, intercept = p[BARS] * (stretch - state[PLASTIC]), p[STRENGTH] * (1 - p[HARDENING] / p[BARS])
    bars = min(max(elastic, p[HARDENING] * stretch - intercept), p[HARDENING] * stretch + intercept)
    if bars != elastic:
        state[PLASTIC] = stretch - bars / p[BARS]
    force, tangent = _concrete(p, state, stretch)
    if bars == elastic and tangent == p[STIFFNESS] - p[BARS]:
        # Adding the weight back would drown a faint motion in rounding error.
        return p[STIFFNESS] * d - p[BARS] * state[PLASTIC], p[STIFFNESS]
    return force + bars + p[WEIGHT], tangent + (p[BARS] if bars == elastic else p[HARDENING])
