"""Bearings whose force is K2·u + q, where q is elastic inside a circle: bilinear ones and sliders."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.bearings import BilinearBearing, ElasticBearing, NaturalRubber, Slider

Response = tuple[float, float, float, float, float]
"""The force along X and Y, and the tangents XX, YY and XY."""


def parameters(bearing: ElasticBearing | NaturalRubber | BilinearBearing | Slider) -> tuple[float, ...]:
    """K1 − K2, K2, the circle's radius when slow and when fast, and the rate between the two."""
    first, second, slow, fast, rate = bearing.secant(0), bearing.secant(0), math.inf, math.inf, 0.0
    if isinstance(bearing, BilinearBearing):
        second = bearing.post_yield_ratio * first
        slow = fast = (1 - bearing.post_yield_ratio) * bearing.yield_force
    if isinstance(bearing, Slider):
        second, rate = bearing.sliding_stiffness, bearing.rate or 0.0
        slow, fast = bearing.friction * bearing.load, (bearing.fast_friction or bearing.friction) * bearing.load
    return *(bearing.count * each for each in (first - second, second, slow, fast)), rate


@inlined
def returned(state: Floats, stiffness: float, radius: float, dx: float, dy: float, growth: float) -> Response:
    """Moves q, the first two of `state`, by the displacement (dx, dy). `growth` is the radius's along the sliding."""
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
def respond(p: Floats, state: Floats, x: float, y: float, dx: float, dy: float, speed: float, rate: float) -> Response:
    radius, growth = p[2], 0.0
    if p[4] > 0:
        lacking = (p[3] - p[2]) * math.exp(-p[4] * speed)
        radius, growth = p[3] - lacking, min(lacking * p[4] * rate, p[0])
    qx, qy, xx, yy, xy = returned(state, p[0], radius, dx, dy, growth)
    return p[1] * x + qx, p[1] * y + qy, p[1] + xx, p[1] + yy, xy
