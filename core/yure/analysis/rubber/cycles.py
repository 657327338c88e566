"""The swings of a measured loop of shear stress against shear strain, and the Geq, Heq and U of its closed cycles."""

import math
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers

# A reversal by less than this share of the largest strain is noise.
_LEAST_SWING = 0.04
NEARLY_CLOSED, STEADY = 0.15, 0.02
"""The largest gap between a cycle's two ends, or between its middle and the origin, as a share of its stroke."""


class Cycle(NamedTuple):
    """One closed cycle: its amplitude γ, Geq in kN/m², Heq and U."""

    strain: float
    modulus: float
    damping_ratio: float
    intercept_ratio: float


def turning_points(strains: Floats) -> Integers:
    """The indices at which the strain reverses, between those of the first and the last point."""
    values, least = strains.tolist(), _LEAST_SWING * float(np.abs(strains).max())
    points, furthest, sign = [0], 0, 0.0
    for index, value in enumerate(values):
        moved = value - values[furthest]
        if moved * sign > 0:
            furthest = index
        elif abs(moved) > (least if sign else least / 2):
            points += [furthest] if sign else []
            furthest, sign = index, math.copysign(1.0, moved)
    return np.unique([*points, furthest, len(values) - 1])


def closed_cycles(strains: Floats, stresses: Floats, gap: float) -> list[Cycle]:
    """A cycle for each three successive turning points that close about the origin, to within `gap`.

    Geq is the slope between the two ends of the stroke, and Heq = ΔW/(2π·Geq·γ²) for the loop's area ΔW.
    """
    cycles, points = [], turning_points(strains)
    for start, middle, end in zip(points[1:], points[2:], points[3:], strict=False):
        x, y = strains[start : end + 1], stresses[start : end + 1]
        tip, turn = (x[0] + x[-1]) / 2, middle - start
        stroke = tip - x[turn]
        if max(abs(x[0] - x[-1]), abs(tip + x[turn]) / 2) >= gap * abs(stroke):
            continue
        modulus, amplitude = ((y[0] + y[-1]) / 2 - y[turn]) / stroke, abs(stroke) / 2
        if modulus > 0:
            energy = np.trapezoid(np.append(y, y[0]), np.append(x, x[0]))
            width = abs(_at_zero(x[: turn + 1], y[: turn + 1]) - _at_zero(x[turn:], y[turn:]))
            damping = energy / (2 * math.pi * modulus * amplitude**2)
            cycles.append(Cycle(*map(float, (amplitude, modulus, damping, width / (2 * modulus * amplitude)))))
    return cycles


def _at_zero(strains: Floats, stresses: Floats) -> float:
    """The stress where one branch of a loop passes zero strain."""
    order = np.argsort(strains)
    return float(np.interp(0.0, strains[order], stresses[order]))
