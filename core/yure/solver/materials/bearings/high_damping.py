"""High-damping rubber, after Yamamoto, Minewaki, Yoneda and Higashino (2012).

    F = A·(τr(γ)·n + τs(γ)·q)
    dq = (4/Tr)·(du − |q|^−0.3·q·|du|)

u is the displacement in plan, n its direction, and γ = |u|/Tr the shear strain of rubber of the total thickness Tr. τr
is the elastic stress and τs the hysteretic one.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.bearings import HighDampingRubber
from yure.solver.materials.bearings.sliding import Response

KINDS = ("high-damping-rubber",)
# q is integrated in strides of this share of its own length scale, a quarter of the rubber's thickness.
_STRIDE, _MOST_STRIDES = 0.05, 400


def parameters(bearing: HighDampingRubber) -> tuple[float, ...]:
    """The forces of one N/mm² of each stress, and the rubber's thickness."""
    force = 1000 * bearing.count * bearing.area
    return force * bearing.stiffness_factor, force * bearing.strength_factor, bearing.rubber_thickness


@inlined
def _decay(qx: float, qy: float) -> float:
    """|q|^−0.3"""
    return (qx * qx + qy * qy + 1e-300) ** -0.15


@inlined
def update_trial(
    p: Floats, state: Floats, x: float, y: float, dx: float, dy: float, _speed: float, _two_over_dt: float
) -> Response:
    thickness, moved = p[2], math.sqrt(dx * dx + dy * dy)
    ex, ey = (dx / moved, dy / moved) if moved > 0 else (0.0, 0.0)
    qx, qy, left, decay = state[0], state[1], min(4 * moved / thickness, _STRIDE * _MOST_STRIDES), 0.0
    while left > 0:
        stride, decay = min(left, _STRIDE), _decay(qx, qy)
        mx, my = qx + stride / 2 * (ex - decay * qx), qy + stride / 2 * (ey - decay * qy)
        decay = _decay(mx, my)
        qx, qy, left = qx + stride * (ex - decay * mx), qy + stride * (ey - decay * my), left - stride
    state[0], state[1] = qx, qy

    size = math.sqrt(x * x + y * y)
    strain, (nx, ny) = size / thickness, (x / size, y / size) if size > 0 else (0.0, 0.0)
    hardened = max(strain - 1.8, 0.0)
    secant = p[0] * (0.22 + 0.2 * hardened**2 / max(strain, 1.8)) / thickness
    outward = p[0] * (0.22 + 0.4 * hardened) / thickness - secant
    strength = p[1] * (0.25 + 0.02 * strain + 0.016 * strain**3)
    growth, stiffness = p[1] * (0.02 + 0.048 * strain**2) / thickness, 4 * strength / thickness
    # The tangent is not symmetric. Its symmetric part steers the iteration, and is exact along a line.
    gx, gy = growth * nx - stiffness * decay * ex, growth * ny - stiffness * decay * ey
    return (
        secant * x + strength * qx,
        secant * y + strength * qy,
        secant + outward * nx * nx + stiffness + qx * gx,
        secant + outward * ny * ny + stiffness + qy * gy,
        outward * nx * ny + (qx * gy + qy * gx) / 2,
    )
