"""Three lines for a storey's curve of shear against drift."""

from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model.components.equal_area import closest_trilinear
from yure.model.components.springs import Takeda

_LEVELLED_OFF = 0.1
_POINTS = 400
# Of the largest shear.
_LARGEST_MISFIT = 0.12
# A change of the secant from one point to the next that is more than rounding in a fine table.
_JITTER = 0.005
_MASING_RULES = "normal-trilinear", "steel-trilinear"
# A curve has left its first line where its slope falls under this share of the first.
_STRAIGHT = 0.95


class Curve(NamedTuple):
    name: str
    drifts: Floats
    shears: Floats


def fitted(curve: Curve, rule: str, storey: int) -> tuple[Takeda, Curve, bool]:
    """The three lines, the part of the curve that they were fitted to, and whether their yield point can be trusted."""
    whole = _from_the_origin(_without_rounded_start(curve))
    part = _before_its_fall(whole, can_soften=rule not in _MASING_RULES)
    lines = fit_trilinear(part.drifts, part.shears, storey)
    while earlier := _yielding_earlier(part, lines, rule, storey):
        part, lines = earlier
    end = float(part.drifts.max())
    misfit = np.abs(np.interp(part.drifts, *lines.envelope(end)) - part.shears).max() / part.shears.max()
    has_levelled_off = lines.post_yield_ratio <= _LEVELLED_OFF and lines.yield_deformation <= 0.97 * end
    is_sure = has_levelled_off and len(part.drifts) == len(whole.drifts) and misfit <= _LARGEST_MISFIT
    is_sure = is_sure and _shows_first_line(whole)
    return _with_elastic_limit(lines, part) if rule == "steel-trilinear" else lines, part, bool(is_sure)


def _yielding_earlier(curve: Curve, lines: Takeda, rule: str, storey: int) -> tuple[Curve, Takeda] | None:
    """The curve up to the fitted yield point, and its own lines, if it has yielded well before that point.

    The last corner was then spent on a later bend, and would make the ductility too small.
    """
    count = int(np.searchsorted(curve.drifts, lines.yield_deformation, side="right"))
    if not 3 < count < len(curve.drifts):
        return None
    part = Curve(curve.name, curve.drifts[:count], curve.shears[:count])
    own = fit_trilinear(part.drifts, part.shears, storey)
    if _second_ratio(lines) <= _LEVELLED_OFF and lines.crack_force > lines.yield_force / 2:
        return part, own
    if rule == "steel-trilinear":
        # Its ductility rests on the first corner.
        return None
    has_yielded = own.post_yield_ratio <= _LEVELLED_OFF and own.yield_force > lines.yield_force / 2
    # Every shorter part of a smooth curve has an earlier corner. Only one beyond which the curve is level counts.
    middle = (own.yield_deformation + part.drifts[-1]) / 2
    first, second = np.interp([own.yield_deformation, middle], part.drifts, part.shears)
    has_corner = second - first <= _LEVELLED_OFF * own.stiffness * (middle - own.yield_deformation)
    return (part, own) if has_yielded and has_corner and own.yield_deformation < 0.9 * lines.yield_deformation else None


def _shows_first_line(curve: Curve) -> bool:
    """A table of corners has one point on the first line. A curve in equal steps needs two, or it may bend sooner."""
    (first, second), (rise, next_rise) = np.diff(curve.drifts[:3]), np.diff(curve.shears[:3])
    return bool(abs(second / first - 1) > 0.25 or next_rise / second >= _STRAIGHT * rise / first)


def _without_rounded_start(curve: Curve) -> Curve:
    """Drifts that are printed with few digits make the first secants jump about, and the first of them sets K.

    A true secant never falls and then rises, so the points before the last such rise are left out.
    """
    early = np.flatnonzero((curve.shears > 0) & (curve.drifts > 0))
    early = early[early < np.argmax(curve.shears >= 0.7 * curve.shears.max())]
    changes = np.diff(np.log(curve.shears[early] / curve.drifts[early]))
    rises = np.flatnonzero(changes > _JITTER)
    if not len(rises) or changes[: rises[-1]].min(initial=0.0) > -_JITTER:
        return curve
    first = early[rises[-1] + 1]
    return Curve(curve.name, np.append(0.0, curve.drifts[first:]), np.append(0.0, curve.shears[first:]))


def _from_the_origin(curve: Curve) -> Curve:
    """Without a drift that the storey had before it was pushed, as under gravity, which would spoil the first slope."""
    drifts, shears = (each[curve.shears > 0] for each in (curve.drifts, curve.shears))
    if len(drifts) < 3 or drifts[1] <= drifts[0] or shears[1] <= shears[0]:
        return curve
    offset = drifts[0] - shears[0] * (drifts[1] - drifts[0]) / (shears[1] - shears[0])
    loaded = np.arange(len(curve.shears)) >= np.argmax(curve.shears > 0)
    if (unloaded := curve.drifts[~loaded][-1]) < 0:
        offset = unloaded
    elif offset <= 0.02 * drifts[0] and not unloaded:
        # With no row at rest to say otherwise, a first step that is stiffer than the second has passed a corner.
        return curve
    return Curve(curve.name, np.append(0.0, curve.drifts[loaded] - offset), np.append(0.0, curve.shears[loaded]))


def _before_its_fall(curve: Curve, *, can_soften: bool) -> Curve:
    """Three lines cannot follow cracking, yielding and a later loss of strength.

    They would spend the third on the fall, and take the yield point for cracking. So a curve that has levelled off
    before it falls is cut at its peak.
    """
    peak = int(np.flatnonzero(curve.shears >= 0.999 * curve.shears.max())[-1])
    if curve.shears[-1] >= 0.995 * curve.shears[peak] or peak < 2:
        return curve
    drifts, shears = curve.drifts[: peak + 1], curve.shears[: peak + 1]
    last_slope = (shears[-1] - np.interp(0.7 * drifts[-1], drifts, shears)) / (0.3 * drifts[-1])
    has_levelled_off = last_slope <= _LEVELLED_OFF * shears[1] / drifts[1]
    return Curve(curve.name, drifts, shears) if has_levelled_off or not can_soften else curve


def _with_elastic_limit(lines: Takeda, curve: Curve) -> Takeda:
    """For steel, whose ductility is measured from the first corner.

    The fitted first corner lies too high on a curve that bends gradually, and anywhere on the straight part of one that
    ends just after it bends. So it is moved to where the curve leaves its first line. The first and the last line stay,
    and so does the area as far as it can.
    """
    # The curve is furthest above a line a little softer than its first where its own slope falls below that.
    limit = (
        curve.shears[max(int(np.argmax(curve.shears - _STRAIGHT * lines.stiffness * curve.drifts)), 1)]
        / lines.stiffness
    )
    last = lines.post_yield_ratio * lines.stiffness
    meeting = (lines.yield_force - last * lines.yield_deformation) / (lines.stiffness - last)
    first = min(limit, meeting * (1 - 1e-6))
    # The second line cuts a triangle off the corner where the other two meet.
    triangle = (meeting - lines.crack_point[0]) * (lines.yield_deformation - meeting)
    second = max(min(meeting + triangle / (meeting - first), lines.yield_deformation), meeting * (1 + 1e-6))
    strength = lines.yield_force + last * (second - lines.yield_deformation)
    return lines.replace(crack_force=first * lines.stiffness, yield_force=strength, yield_deformation=second)


def fit_trilinear(drifts: Floats, shears: Floats, storey: int) -> Takeda:
    """With the curve's first slope, last point, last slope and area, and as close to it as those allow."""
    end = int(np.argmax(drifts)) + 1
    drifts, shears = drifts[:end], shears[:end]
    lines = None
    if end > 2 and np.all(np.diff(drifts) >= 0):
        fine = np.union1d(drifts, np.linspace(drifts[1], drifts[-1], _POINTS))
        curve, ratio = (fine, np.interp(fine, drifts, shears)), 0.5
        for reach in (0.45, 0.04, 0.004, 0.0004):
            if lines := closest_trilinear(*curve, np.clip(ratio + np.linspace(-reach, reach, 21), 0.02, 0.98)):
                ratio = lines.crack_force / lines.yield_force
    if lines is None:
        raise InputError(
            "curves.shape",
            "storey {storey}'s curve needs at least two points beyond the origin, with drifts that grow",
            storey=storey,
        )
    second = _second_ratio(lines)
    if second <= _LEVELLED_OFF and (
        lines.yield_deformation > 0.97 * drifts[-1] or second < 1.2 * lines.post_yield_ratio + 0.002
    ):
        # With a single corner, that is where it yields.
        reach, force = lines.crack_point
        return lines.replace(crack_force=force / 3, yield_force=force, yield_deformation=reach, post_yield_ratio=second)
    return lines


def _second_ratio(lines: Takeda) -> float:
    (cracking, crack_force), (yielding, yield_force) = lines.crack_point, lines.yield_point
    return (yield_force - crack_force) / (yielding - cracking) / lines.stiffness
