"""Fitting a trilinear backbone to a storey's curve of shear against drift."""

import bisect
from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model.components.equal_area import closest_trilinear
from yure.model.components.springs import Takeda

# A curve has levelled off where its slope is at most this share of the initial stiffness.
_LEVELLED_OFF = 0.1
_POINTS = 400
# The largest difference between curve and fit that is trusted, as a share of the largest shear.
_LARGEST_MISFIT = 0.12
# A relative change in secant stiffness between two points that is too large for rounding in a finely printed table.
_SECANT_TOLERANCE = 0.005
# Fewer points on one line may be the corners of a table, and are left as they are.
_LEAST_ON_A_LINE = 6
_MASING_RULES = "normal-trilinear", "steel-trilinear"
# A curve has left its first line where its slope falls under this share of the first.
_STRAIGHT = 0.95


class Curve(NamedTuple):
    name: str
    drifts: Floats
    shears: Floats


def fitted(curve: Curve, rule: str, storey: int) -> tuple[Takeda, Curve, bool]:
    """The trilinear spring, the part of the curve that it was fitted to, and whether its yield point can be trusted."""
    whole = _from_the_origin(_with_straight_start(curve) or _without_rounded_start(curve))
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
    """If the curve yields well before the fitted yield point, the curve up to that point and a new fit to it.

    The fit's second corner then lies on a later bend, and would make the ductility too small. Otherwise returns None.
    """
    count = int(np.searchsorted(curve.drifts, lines.yield_deformation, side="right"))
    if not 2 < count < len(curve.drifts):
        return None
    part = Curve(curve.name, curve.drifts[:count], curve.shears[:count])
    if count == 3:
        # A table of corners has no point between its yield point and a later bend, so the fitted one stands in.
        if (end := lines.yield_deformation) < 1.1 * part.drifts[-1]:
            return None
        shear = np.interp(end, curve.drifts, curve.shears)
        part = Curve(curve.name, np.append(part.drifts, end), np.append(part.shears, shear))
    refitted = fit_trilinear(part.drifts, part.shears, storey)
    if _second_ratio(lines) <= _LEVELLED_OFF and lines.crack_force > lines.yield_force / 2:
        return part, refitted
    if rule == "steel-trilinear":
        # The steel rule measures ductility from the first corner, so a late second corner does no harm.
        return None
    has_yielded = refitted.post_yield_ratio <= _LEVELLED_OFF and refitted.yield_force > lines.yield_force / 2
    # Every shorter part of a smooth curve has an earlier corner. Only one beyond which the curve is level counts.
    middle = (refitted.yield_deformation + part.drifts[-1]) / 2
    first, second = np.interp([refitted.yield_deformation, middle], part.drifts, part.shears)
    has_corner = second - first <= _LEVELLED_OFF * refitted.stiffness * (middle - refitted.yield_deformation)
    return (
        (part, refitted)
        if has_yielded and has_corner and refitted.yield_deformation < 0.9 * lines.yield_deformation
        else None
    )


def _shows_first_line(curve: Curve) -> bool:
    """Whether the points are close enough to show the initial stiffness.

    A table of corners needs only one point on the first line. A curve in equal steps needs two, because it may
    otherwise have bent within its first step.
    """
    (first, second), (rise, next_rise) = np.diff(curve.drifts[:3]), np.diff(curve.shears[:3])
    return bool(abs(second / first - 1) > 0.25 or next_rise / second >= _STRAIGHT * rise / first)


def _with_straight_start(curve: Curve) -> Curve | None:
    """Put the first points on one line, as far as they leave it by no more than the rounding of their drifts.

    The slope between two rounded points can be far off, and that of many is not. Returns None if the drifts have enough
    digits, or if too few points lie on a line.
    """
    first = int(np.argmax(curve.shears > 0))
    drifts, shears, at_rest = curve.drifts[first:], curve.shears[first:], curve.drifts[max(first - 1, 0)]
    steps = (10.0**-power for power in range(3, 9))
    digit = next((each for each in steps if np.allclose(drifts / each, np.round(drifts / each), 0, 1e-4)), 0.0)
    # Round drifts are exact if they were chosen. Only equal steps of load show that they are rounded.
    rises = np.diff(shears)
    rising = int(np.argmin(np.append(np.abs(rises - rises[:1]) < 0.1 * rises[:1], False))) + 1
    if rising < _LEAST_ON_A_LINE or digit <= _SECANT_TOLERANCE * (drifts[_LEAST_ON_A_LINE - 1] - drifts[0]):
        return None

    def line(count: int) -> Floats | None:
        own, forces = drifts[:count], shears[:count]
        from_rest = at_rest + forces * ((own - at_rest) @ forces) / (forces @ forces)
        candidates = from_rest, np.polynomial.Polynomial.fit(forces, own, 1)(forces)
        return next((each for each in candidates if np.abs(each - own).max() <= 0.75 * digit), None)

    counts = range(_LEAST_ON_A_LINE, rising + 1)
    fitting = bisect.bisect(counts, False, key=lambda count: line(count) is None)
    if not fitting or (straight := line(counts[fitting - 1])) is None or straight[-1] - straight[0] < 3 * digit:
        return None
    later = np.maximum(drifts[len(straight) :], straight[-1])
    return Curve(curve.name, np.concatenate([curve.drifts[:first], straight, later]), curve.shears)


def _without_rounded_start(curve: Curve) -> Curve:
    """Drop the first points if rounding makes their secant stiffness jump about.

    The first point sets the initial stiffness, and small drifts are often printed with few digits. A true secant
    stiffness never falls and then rises, so the points before the last such rise are left out.
    """
    early = np.flatnonzero((curve.shears > 0) & (curve.drifts > 0))
    early = early[early < np.argmax(curve.shears >= 0.7 * curve.shears.max())]
    changes = np.diff(np.log(curve.shears[early] / curve.drifts[early]))
    rises = np.flatnonzero(changes > _SECANT_TOLERANCE)
    if not len(rises) or changes[: rises[-1]].min(initial=0.0) > -_SECANT_TOLERANCE:
        return curve
    first = early[rises[-1] + 1]
    return Curve(curve.name, np.append(0.0, curve.drifts[first:]), np.append(0.0, curve.shears[first:]))


def _from_the_origin(curve: Curve) -> Curve:
    """Subtract any drift that the storey had before the push, as under gravity. It would spoil the first slope."""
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
    """Cut the curve at its peak if it levels off and then loses strength, or if the rule cannot soften.

    Three lines cannot follow cracking, yielding and a later loss of strength. The fit would use the third line for the
    loss, and take the yield point for cracking.
    """
    peak = int(np.flatnonzero(curve.shears >= 0.999 * curve.shears.max())[-1])
    if curve.shears[-1] >= 0.995 * curve.shears[peak] or peak < 2:
        return curve
    drifts, shears = curve.drifts[: peak + 1], curve.shears[: peak + 1]
    last_slope = (shears[-1] - np.interp(0.7 * drifts[-1], drifts, shears)) / (0.3 * drifts[-1])
    has_levelled_off = last_slope <= _LEVELLED_OFF * shears[1] / drifts[1]
    return Curve(curve.name, drifts, shears) if has_levelled_off or not can_soften else curve


def _with_elastic_limit(lines: Takeda, curve: Curve) -> Takeda:
    """Move the first corner to where the curve leaves its first line.

    This is for steel, whose ductility is measured from the first corner. The fitted corner lies too high on a curve
    that bends gradually. On one that ends just after it bends, it may lie anywhere on the straight part. The first and
    the last line are kept, and so is the area as far as possible.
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
    """The closest trilinear spring that has the curve's first slope, last point, last slope and area.

    Drifts are in m and shears in kN. `storey` is the storey's number, for the error message.
    """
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
        # The curve has only one corner, so that is its yield point. Cracking is put on the first line, at a third of
        # it.
        reach, force = lines.crack_point
        return lines.replace(crack_force=force / 3, yield_force=force, yield_deformation=reach, post_yield_ratio=second)
    return lines


def _second_ratio(lines: Takeda) -> float:
    """The slope between cracking and yield, divided by the initial stiffness."""
    (cracking, crack_force), (yielding, yield_force) = lines.crack_point, lines.yield_point
    return (yield_force - crack_force) / (yielding - cracking) / lines.stiffness
