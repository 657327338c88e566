"""A steel brace that buckles, by the rule of Shibata and Wakabayashi (1982). Not confirmed against that paper.

n is the force over the yield force, and δ the elongation over that at yield. Four points A, B, P and Q divide the path:

    n = 1                                  δ ≥ δA       yielding in tension
    n = (p₃·(δA − δ) + 1)^−1.5             δP < δ < δA  the bent brace straightens
    n on the line from Q to P              δQ ≤ δ ≤ δP  elastic
    n = −(p₁·(δB + nc − δ) + p₂)^−0.5      δ < δQ       buckled

    p₁ = (10/nE − 1)/3,   p₂ = 4/nE + 0.6,   p₃ = 1/(3.1·nE + 1.4),   p₁·nc³ + p₂·nc² = 1
    q₁ = (3 − 1/nE)/10,   q₂ = 0.115/nE + 0.36,   q₃ = 0.3·√nE + 0.24

nE is the Euler load over the yield force. At the start δA = δP = 1 and δB = δQ = −nc. The points move at each reversal,
always so that δA − δP = q₃·(δB − δQ):

- On turning back while buckled, δA grows by ln(q₁·(δQ − δ) + 1) − q₂·(δB − δQ) if that is positive. Q is then that
  point.
- On turning back in tension, δB moves towards δA − 1 − nc by the share of the way from P to A that was covered. P is
  then that point.
"""

import math

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.model.components.braces import Buckling
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

STIFFNESS, YIELD_FORCE, NC, P1, P2, P3, Q1, Q2, Q3 = range(9)
# The state holds how far each point's δ lies from where it starts, so that zeros are the unloaded brace.
A, B, P, Q = range(branch.SIZE, branch.SIZE + 4)


def _parameters(brace: Buckling) -> tuple[float, ...]:
    ratio = brace.euler_ratio
    moves = max(3 - 1 / ratio, 0.0) / 10, 0.115 / ratio + 0.36, 0.3 * math.sqrt(ratio) + 0.24
    curves = *brace.compression_curve, 1 / (3.1 * ratio + 1.4)
    return brace.stiffness, brace.yield_force, brace.buckling_ratio, *curves, *moves


@inlined
def _straightening(p: Floats, lacking: float) -> tuple[float, float]:
    """n and dn/dδ, where δ is `lacking` short of δA."""
    base = p[P3] * lacking + 1
    force = 1 / (base * math.sqrt(base))
    return force, 1.5 * p[P3] * force / base


@inlined
def _buckled(p: Floats, beyond: float) -> tuple[float, float]:
    """n and dn/dδ, where the brace is shorter than at δB by `beyond`."""
    base = p[P1] * (beyond + p[NC]) + p[P2]
    force = -1 / math.sqrt(base)
    return force, 0.5 * p[P1] * force / base


@called
def _update_trial(p: Floats, state: Floats, _reversals: Floats, d0: float, _f0: float, d: float) -> tuple[float, float]:
    before, now, nc = d0 * p[STIFFNESS] / p[YIELD_FORCE], d * p[STIFFNESS] / p[YIELD_FORCE], p[NC]
    a, b, top, bottom = 1 + state[A], state[B] - nc, 1 + state[P], state[Q] - nc
    if now > before < bottom:
        a += max(math.log(p[Q1] * (bottom - before) + 1) - p[Q2] * (b - bottom), 0.0)
        top, bottom = a - p[Q3] * (b - before), before
    elif now < before > top:
        share = 1.0 if before >= a else (before - top) / (a - top)
        a = max(a, before)
        b += share * (a - 1 - nc - b)
        top, bottom = before, b - (a - before) / p[Q3]
    state[A], state[B], state[P], state[Q] = a - 1, b + nc, top - 1, bottom + nc
    if now >= a:
        force, slope = 1.0, 0.0
    elif now > top:
        force, slope = _straightening(p, a - now)
    elif now < bottom:
        force, slope = _buckled(p, b - now)
    else:
        low = _buckled(p, b - bottom)[0]
        slope = (_straightening(p, a - top)[0] - low) / (top - bottom)
        force = low + slope * (now - bottom)
    return force * p[YIELD_FORCE], slope * p[STIFFNESS]


RULE = Rule(_parameters, _update_trial, Q + 1)
