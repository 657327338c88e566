"""Linear and bilinear bearings, and sliders.

    F = K₂·u + q

u and F are vectors in plan. q grows with the stiffness K₁ − K₂ inside a circle, and slides along that circle. For a
slider the circle's radius is μ·N, with μ = μfast − (μfast − μslow)·exp(−a·speed).
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.bearings import BilinearBearing, ElasticBearing, NaturalRubber, Slider

KINDS = "elastic", "natural-rubber", "bilinear", "slider"
FIRST_LESS_SECOND, SECOND, SLOW_RADIUS, FAST_RADIUS, RATE = range(5)
Response = tuple[float, float, float, float, float]
"""The force along X and Y, and the tangents XX, YY and XY."""


def parameters(bearing: ElasticBearing | NaturalRubber | BilinearBearing | Slider) -> tuple[float, ...]:
    first, second, slow, fast, rate = bearing.secant(0), bearing.secant(0), math.inf, math.inf, 0.0
    if isinstance(bearing, BilinearBearing):
        second = bearing.post_yield_ratio * first
        slow = fast = (1 - bearing.post_yield_ratio) * bearing.yield_force
    if isinstance(bearing, Slider):
        second, rate = bearing.sliding_stiffness, bearing.rate or 0.0
        slow, fast = bearing.friction * bearing.load, (bearing.fast_friction or bearing.friction) * bearing.load
    return *(bearing.count * each for each in (first - second, second, slow, fast)), rate


@inlined
def radial_return(state: Floats, stiffness: float, radius: float, dx: float, dy: float, growth: float) -> Response:
    """Move q, the first two of `state`, by the displacement (dx, dy), and return it radially to its circle.

    `growth` is how fast the radius grows with the displacement along the sliding, for the tangent.
    """
    x, y = state[0] + stiffness * dx, state[1] + stiffness * dy
    squared = x * x + y * y
    if squared <= radius * radius:
        state[0], state[1] = x, y
        return x, y, stiffness, stiffness, 0.0
    share = radius / math.sqrt(squared)
    state[0], state[1], across = share * x, share * y, share * stiffness
    along = (growth - across) / squared
    return state[0], state[1], across + along * x * x, across + along * y * y, along * x * y


@inlined
def update_trial(
    p: Floats, state: Floats, x: float, y: float, dx: float, dy: float, speed: float, two_over_dt: float
) -> Response:
    radius, growth = p[SLOW_RADIUS], 0.0
    if p[RATE] > 0:
        lacking = (p[FAST_RADIUS] - p[SLOW_RADIUS]) * math.exp(-p[RATE] * speed)
        radius, growth = p[FAST_RADIUS] - lacking, min(lacking * p[RATE] * two_over_dt, p[FIRST_LESS_SECOND])
    qx, qy, xx, yy, xy = radial_return(state, p[FIRST_LESS_SECOND], radius, dx, dy, growth)
    return p[SECOND] * x + qx, p[SECOND] * y + qy, p[SECOND] + xx, p[SECOND] + yy, xy
