"""Replacing one force–deformation curve by another with the same area under it."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats, expect
from yure.model.components.springs import (
    Bilinear,
    Elastic,
    RambergOsgood,
    Spring,
    Takeda,
    TakedaSlip,
    ThreeLines,
    Trilinear,
)

CRACK_RATIO = 1 / 3
"""The usual cracking force, as a fraction of the yield force."""
TAKEDA_EXPONENT = 0.4
"""The usual unloading exponent γ of the Takeda rule."""
_CRACK_RATIOS = np.linspace(0.1, 0.9, 25)


def area(spring: Trilinear | RambergOsgood, limit: float) -> float:
    """The area under the spring's envelope up to the deformation `limit`, in kN·m."""
    yield_d, yield_f = spring.yield_point
    beyond = max(limit - yield_d, 0.0)
    tail = beyond * (yield_f + spring.post_yield_ratio * spring.stiffness * beyond / 2)
    if isinstance(spring, Trilinear):
        corners = np.array([(0.0, 0.0), spring.crack_point, spring.yield_point]).T
        ends = np.minimum(corners[0], limit)
        return float(np.trapezoid(np.interp(ends, *corners), ends)) + tail
    reference, r = yield_f / spring.stiffness, spring.exponent
    q = 1.0 if beyond else _root(lambda q: reference * (q + spring.alpha * q**r) - limit, 0.0, 1.0)
    return yield_f * reference * (q**2 / 2 + spring.alpha * r / (r + 1) * q ** (r + 1)) + tail


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of `function` between `low` and `high`, by bisection.

    scipy.optimize is avoided because importing it would delay the window's start more than bisection costs.
    """
    rising = function(high) > function(low)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if (function(middle) > 0) == rising else (middle, high)
    return (low + high) / 2


def _check_limit(spring: Trilinear | RambergOsgood, limit: float) -> None:
    if limit < spring.yield_point[0]:
        error = InputError(
            "area.limit",
            "the areas must be compared beyond the yield deformation, {limit:g} m",
            limit=spring.yield_point[0],
        )
        raise error.at(field="limit")


def to_ramberg_osgood(spring: Trilinear, limit: float, exponent: float = 3.0) -> RambergOsgood:
    """Convert a trilinear spring to the Ramberg–Osgood spring with the same area under its envelope.

    The initial stiffness, yield force and post-yield stiffness are kept, and α is chosen to match the area (Hirata and
    Sugawara, section 2).

    spring: a `Takeda`, `TakedaInitial`, `TakedaSlip` or `Muto` spring whose post-yield ratio is not negative.
    limit: the deformation up to which the areas are equal, in m. It must be at least the yield deformation.
    exponent: the exponent r of the Ramberg–Osgood curve.

    Returns a `RambergOsgood`.

    Example:
        trilinear = yure.Takeda(
            stiffness=6e5,
            crack_force=1500,
            yield_force=4500,
            yield_deformation=0.02,
            post_yield_ratio=0.01,
            unloading_exponent=0.4,
        )
        print(yure.to_ramberg_osgood(trilinear, limit=0.04).alpha)
    """
    expect(spring, Trilinear, "spring", "yure.Takeda or yure.Muto")
    _check_limit(spring, limit)
    curve = RambergOsgood(
        stiffness=spring.stiffness,
        yield_force=spring.yield_force,
        alpha=0.0,
        exponent=exponent,
        post_yield_ratio=spring.post_yield_ratio,
    )
    target_area, largest_alpha = (
        area(spring, limit),
        1000 * spring.yield_deformation * spring.stiffness / spring.yield_force,
    )
    return curve.replace(
        alpha=_root(lambda alpha: area(curve.replace(alpha=alpha), limit) - target_area, 0.0, largest_alpha)
    )


def to_trilinear(spring: RambergOsgood, limit: float, crack_ratio: float = CRACK_RATIO) -> Takeda:
    """Convert a Ramberg–Osgood spring to the Takeda spring with the same area under its envelope.

    The initial stiffness, yield force and post-yield stiffness are kept, and the yield deformation is chosen to match
    the area.

    spring: a `RambergOsgood` spring.
    limit: the deformation up to which the areas are equal, in m. It must be at least the yield deformation.
    crack_ratio: the cracking force over the yield force, 1/3 by default.

    Returns a `Takeda` with an unloading exponent of 0.4.

    Example:
        curve = yure.RambergOsgood(stiffness=6e5, yield_force=4500, alpha=2.0, exponent=3.0, post_yield_ratio=0.01)
        print(yure.to_trilinear(curve, limit=0.04).yield_deformation)
    """
    expect(spring, RambergOsgood, "spring", "yure.RambergOsgood")
    _check_limit(spring, limit)
    elastic, target_area = spring.yield_force / spring.stiffness, area(spring, limit)
    trilinear = Takeda(
        stiffness=spring.stiffness,
        crack_force=crack_ratio * spring.yield_force,
        yield_force=spring.yield_force,
        yield_deformation=elastic,
        post_yield_ratio=spring.post_yield_ratio,
        unloading_exponent=TAKEDA_EXPONENT,
    )
    return trilinear.replace(
        yield_deformation=_root(
            lambda d: area(trilinear.replace(yield_deformation=d), limit) - target_area, elastic, 100 * limit
        )
    )


def final_slope_steps(deformations: Floats) -> tuple[int, int] | None:
    """The indices of the two steps between which a curve's final slope is measured.

    They span the last 3 % of the deformation up to the curve's furthest point. None if the curve reaches that point in
    fewer than two steps.
    """
    end = int(np.argmax(np.abs(deformations)))
    if end < 2:
        return None
    shares = np.maximum.accumulate(deformations[: end + 1] / deformations[end])
    return min(int(np.searchsorted(shares, 0.97)), end - 1), end


def fitted_trilinear(deformations: Floats, forces: Floats, crack_ratio: float = CRACK_RATIO) -> Takeda | None:
    """The trilinear with the same initial slope, last point and area as a curve that starts at the origin.

    The third line has the curve's final slope, and the cracking force is `crack_ratio` of the yield force. A curve may
    be too straight for that. Its last point is then the yield point, and the cracking force is lowered to match the
    area.

    Returns None if the curve has too few steps, or if its first step or last force is not in the direction of the push.
    """
    if (final_steps := final_slope_steps(deformations)) is None:
        return None
    before, end = final_steps
    d, f = np.sign(deformations[end]) * np.array([deformations[: end + 1], forces[: end + 1]])
    if d[1] <= 0 or f[1] <= 0 or f[-1] <= 0:
        return None
    initial_slope = max(f[1] / d[1], f[-1] / d[-1])
    final_slope = float(
        np.clip(
            (f[-1] - f[before]) / (d[-1] - d[before]), -0.99 * initial_slope, min(f[-1] / d[-1], 0.99 * initial_slope)
        )
    )
    target_area = np.trapezoid(f, d)

    def excess_area(crack_f: float, yield_d: float) -> float:
        yield_f = f[-1] - final_slope * (d[-1] - yield_d)
        return float(
            np.trapezoid([0, crack_f, yield_f, f[-1]], [0, crack_f / initial_slope, yield_d, d[-1]]) - target_area
        )

    def force_at(yield_d: float) -> float:
        return float(f[-1] - final_slope * (d[-1] - yield_d))

    least_yield_d = max((f[-1] - final_slope * d[-1]) / (initial_slope - final_slope), 1e-9 * d[-1])
    if excess_area(crack_ratio * f[-1], d[-1]) < 0:
        yield_d = _root(lambda y: excess_area(crack_ratio * force_at(y), y), least_yield_d, d[-1])
        crack_f = crack_ratio * force_at(yield_d)
    else:
        yield_d = d[-1]
        crack_f = max(_root(lambda c: excess_area(c, yield_d), 0.0, crack_ratio * f[-1]), 1e-3 * f[-1])
    return Takeda(
        stiffness=float(initial_slope),
        crack_force=float(crack_f),
        yield_force=force_at(yield_d),
        yield_deformation=float(yield_d),
        post_yield_ratio=float(final_slope / initial_slope),
        unloading_exponent=TAKEDA_EXPONENT,
    )


def closest_trilinear(deformations: Floats, forces: Floats, crack_ratios: Floats = _CRACK_RATIOS) -> Takeda | None:
    """The `fitted_trilinear` with the least squared error from the curve, among those for each of `crack_ratios`."""

    def misfit(trilinear: Takeda) -> float:
        corners = np.array([(0.0, 0.0), trilinear.crack_point, trilinear.yield_point, (deformations[-1], forces[-1])])
        return float(np.trapezoid((np.interp(deformations, *corners.T) - forces) ** 2, deformations))

    fits = [trilinear for ratio in crack_ratios if (trilinear := fitted_trilinear(deformations, forces, float(ratio)))]
    return min(fits, key=misfit, default=None)


def hardest_working(laws: Sequence[object], works: Floats) -> Spring | None:
    """One of the bilinear or Takeda springs among `laws`: of whichever kind does more of the `works`."""
    totals, examples = Counter[str](), dict[str, Spring]()
    for law, work in zip((getattr(each, "positive", each) for each in laws), np.abs(works).tolist(), strict=True):
        if isinstance(law, Bilinear | Takeda | TakedaSlip):
            totals[law.kind] += work
            examples.setdefault(law.kind, law)
    return examples[totals.most_common(1)[0][0]] if totals else None


def with_three_lines(rule: Any, lines: Takeda) -> Spring:
    """A spring of the class `rule`, which has no unloading exponent, with the envelope of `lines`."""
    second = (lines.yield_force - lines.crack_force) / max(lines.yield_deformation - lines.crack_point[0], 1e-300)
    ratio = min(max(lines.post_yield_ratio, 0.0), second / lines.stiffness)
    spring: Spring = rule(**lines.model_dump(exclude={"kind", "unloading_exponent"}) | {"post_yield_ratio": ratio})
    return spring


def with_rule_of(typical: Spring, lines: Takeda, limit: float) -> Spring:
    """A spring with the envelope of `lines` and the hysteresis rule of `typical`.

    `limit` is the deformation up to which `lines` was fitted. A Ramberg–Osgood curve gets the same area up to there. A
    bilinear spring keeps the first and third lines.
    """
    if isinstance(typical, Trilinear):
        fields = {**lines.model_dump(exclude={"kind"}), "unloading_exponent": typical.unloading_exponent}
        return type(typical)(**fields)
    if isinstance(typical, ThreeLines):
        return with_three_lines(type(typical), lines)
    if isinstance(typical, RambergOsgood):
        hardening = lines.replace(post_yield_ratio=max(lines.post_yield_ratio, 0.0))
        return to_ramberg_osgood(hardening, limit * (1 + 1e-9), typical.exponent)
    if isinstance(typical, Bilinear):
        ratio = lines.post_yield_ratio
        corner = (lines.yield_force - ratio * lines.stiffness * lines.yield_deformation) / (1 - ratio)
        return Bilinear(stiffness=lines.stiffness, yield_force=corner, post_yield_ratio=ratio)
    return Elastic(stiffness=lines.stiffness)


def takeda_damping(spring: Trilinear, amplitude: float) -> float:
    """The equivalent viscous damping ratio of Takeda's steady loop at `amplitude`: h = (1 − ks/Kr)/π.

    ks is the secant stiffness at that amplitude, and Kr the unloading stiffness.
    """
    (crack_d, crack_f), (yield_d, yield_f) = spring.crack_point, spring.yield_point
    if amplitude <= crack_d:
        return 0.0
    reached = min(amplitude, yield_d)
    force = float(np.interp(reached, (crack_d, yield_d), (crack_f, yield_f)))
    unloading = (crack_f + force) / (crack_d + reached) * (amplitude / reached) ** -spring.unloading_exponent
    force += spring.post_yield_ratio * spring.stiffness * (amplitude - reached)
    return max(1 - force / amplitude / unloading, 0.0) / math.pi
