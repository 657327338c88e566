"""High-damping rubber whose steady loops are those of a table of Geq, Heq and U.

    τ = k(a)·g + h(γ)·n + (s₀(a) + s₂(a)·γ²/a²)·q
    dq = (dg − q·|dg|) / (λ·a)

g is the shear strain as a vector in plan, γ its size and n its direction. k is the elastic modulus, h the hardening
stress, and s₀ and s₂ give the loop's width. `Compound.terms` derives them from the table. q is Dahl's friction
variable, which tends to a unit length along the direction of movement.

a is the amplitude of the recent swings. It is at least γ, and at least the table's first strain. It never exceeds the
reach r, which is renewed to (1 + 2β)·γ and falls by β for each unit of strain travelled. So a outlasts the half cycle
from one tip of a steady loop to the other, and fades when the swings become smaller.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.bearings import HighDampingRubber
from yure.model.components.compound import FADING, TURNING
from yure.solver.materials.bearings.sliding import Response

KINDS = ()
"""It is chosen by the bearing's compound, and not by its kind."""
_THICKNESS, _TURNING, _FADING, _LAST_INTERVAL, _FIRST_ROW = range(5)
_STRAIN, _LINEAR, _HARDENING, _MIDDLE, _WIDENING, _ROW = range(6)
_QX, _QY, _AMPLITUDE, _REACH = range(4)


def parameters(bearing: HighDampingRubber) -> tuple[float, ...]:
    """Four constants, then the rows of `Compound.terms` with forces in place of stresses."""
    assert bearing.compound is not None
    area = bearing.count * bearing.area
    elastic, hysteretic = area * bearing.stiffness_factor, area * bearing.strength_factor
    rows = bearing.compound.terms() * (1.0, elastic, elastic, hysteretic, hysteretic)
    return bearing.rubber_thickness, TURNING, FADING, _FIRST_ROW + _ROW * (len(rows) - 2), *rows.ravel().tolist()


@inlined
def _row_below(p: Floats, strain: float) -> int:
    """Where the row starts that begins the interval of `strain`."""
    row = _FIRST_ROW
    while row < p[_LAST_INTERVAL] and strain > p[row + _ROW]:
        row += _ROW
    return row


@inlined
def _interpolated(p: Floats, row: int, term: int, strain: float) -> tuple[float, float]:
    """One term at `strain`, and its slope."""
    slope = (p[row + _ROW + term] - p[row + term]) / (p[row + _ROW] - p[row])
    return p[row + term] + slope * (strain - p[row]), slope


@inlined
def update_trial(
    p: Floats, state: Floats, x: float, y: float, dx: float, dy: float, _speed: float, _two_over_dt: float
) -> Response:
    thickness, least, fading = p[_THICKNESS], p[_FIRST_ROW], p[_FADING]
    size, step = math.sqrt(x * x + y * y), math.sqrt(dx * dx + dy * dy)
    nx, ny = (x / size, y / size) if size > 0 else (0.0, 0.0)
    ex, ey = (dx / step, dy / step) if step > 0 else (0.0, 0.0)
    strain, moved = size / thickness, step / thickness

    # The amplitude, and its gradient (ax, ay) with respect to the strain vector.
    faded, renewal = state[_REACH] - fading * moved, 1 + 2 * fading
    reach, ax, ay = faded, -fading * ex, -fading * ey
    if renewal * strain > faded:
        reach, ax, ay = renewal * strain, renewal * nx, renewal * ny
    amplitude = reach
    if state[_AMPLITUDE] <= reach:
        amplitude, ax, ay = state[_AMPLITUDE], 0.0, 0.0
    if strain > amplitude:
        amplitude, ax, ay = strain, nx, ny
    if amplitude <= least:
        amplitude, ax, ay = least, 0.0, 0.0

    # q is integrated exactly along a straight step.
    length = p[_TURNING] * amplitude
    turned = -math.expm1(-moved / length)
    qx, qy = state[_QX] + turned * (ex - state[_QX]), state[_QY] + turned * (ey - state[_QY])
    state[_QX], state[_QY], state[_AMPLITUDE], state[_REACH] = qx, qy, amplitude, reach

    row, share = _row_below(p, amplitude), strain / amplitude
    linear, linear_slope = _interpolated(p, row, _LINEAR, amplitude)
    middle, middle_slope = _interpolated(p, row, _MIDDLE, amplitude)
    widening, widening_slope = _interpolated(p, row, _WIDENING, amplitude)
    secant, outward, strength = linear / amplitude, 0.0, middle + widening * share**2
    softening = (linear_slope - secant) * share
    if strain > least:
        hardening, hardening_slope = _interpolated(p, _row_below(p, strain), _HARDENING, strain)
        secant, outward = secant + hardening / strain, hardening_slope - hardening / strain

    # The tangent is (secant + across)·I + n·vᵀ + q·wᵀ + (e − q)·zᵀ − across·e·eᵀ. It is not symmetric. Its symmetric
    # part steers the iteration, and is exact along a line.
    across = strength * (turned / moved if moved > 0 else 1 / length)
    growth, flare = middle_slope + (widening_slope - 2 * widening / amplitude) * share**2, 2 * widening * share
    vx, vy = outward * nx + softening * ax, outward * ny + softening * ay
    wx, wy = growth * ax + flare * nx / amplitude, growth * ay + flare * ny / amplitude
    zx, zy = strength * (ex - moved * ax / amplitude) / length, strength * (ey - moved * ay / amplitude) / length
    xx = secant + across * (1 - ex * ex) + nx * vx + qx * wx + (ex - qx) * zx
    yy = secant + across * (1 - ey * ey) + ny * vy + qy * wy + (ey - qy) * zy
    xy = (nx * vy + ny * vx + qx * wy + qy * wx + (ex - qx) * zy + (ey - qy) * zx) / 2 - across * ex * ey
    return (
        secant * strain * nx + strength * qx,
        secant * strain * ny + strength * qy,
        xx / thickness,
        yy / thickness,
        xy / thickness,
    )
