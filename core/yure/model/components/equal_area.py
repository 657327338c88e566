"""Replacing one force–deformation curve by another with the same area under it."""

import math
from collections.abc import Callable

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats, expect
from yure.model.components.springs import Bilinear, Elastic, RambergOsgood, Spring, Takeda, ThreeLines, Trilinear

CRACK_RATIO = 1 / 3
TAKEDA_EXPONENT = 0.4
_CRACK_RATIOS = np.linspace(0.1, 0.9, 25)


def area(spring: Trilinear | RambergOsgood, limit: float) -> float:
    """Under the envelope up to `limit`."""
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
    """By bisection: importing scipy.optimize would delay the window more than this costs."""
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
    """With the same initial stiffness, yield force and final slope (Hirata and Sugawara, section 2)."""
    expect(spring, Trilinear, "spring", "yure.Takeda or yure.Muto")
    _check_limit(spring, limit)
    curve = RambergOsgood(
        stiffness=spring.stiffness,
        yield_force=spring.yield_force,
        alpha=0.0,
        exponent=exponent,
        post_yield_ratio=spring.post_yield_ratio,
    )
    wanted, most = area(spring, limit), 1000 * spring.yield_deformation * spring.stiffness / spring.yield_force
    return curve.replace(alpha=_root(lambda alpha: area(curve.replace(alpha=alpha), limit) - wanted, 0.0, most))


def to_trilinear(spring: RambergOsgood, limit: float, crack_ratio: float = CRACK_RATIO) -> Takeda:
    """With the same initial stiffness, yield force, final slope, and area up to `limit`."""
    expect(spring, RambergOsgood, "spring", "yure.RambergOsgood")
    _check_limit(spring, limit)
    elastic, wanted = spring.yield_force / spring.stiffness, area(spring, limit)
    lines = Takeda(
        stiffness=spring.stiffness,
        crack_force=crack_ratio * spring.yield_force,
        yield_force=spring.yield_force,
        yield_deformation=elastic,
        post_yield_ratio=spring.post_yield_ratio,
        unloading_exponent=TAKEDA_EXPONENT,
    )
    return lines.replace(
        yield_deformation=_root(
            lambda d: area(lines.replace(yield_deformation=d), limit) - wanted, elastic, 100 * limit
        )
    )


def last_stretch(deformations: Floats) -> tuple[int, int] | None:
    """The steps that span the last 3 % of the way to the furthest point. None if that is within two steps."""
    end = int(np.argmax(np.abs(deformations)))
    if end < 2:
        return None
    shares = np.maximum.accumulate(deformations[: end + 1] / deformations[end])
    return min(int(np.searchsorted(shares, 0.97)), end - 1), end


def fitted_trilinear(deformations: Floats, forces: Floats, crack_ratio: float = CRACK_RATIO) -> Takeda | None:
    """For a curve from the origin: the same first slope, last point and area. None if the curve goes nowhere.

    The last line follows the curve's last slope, and cracking is at `crack_ratio` of the yield force. If the curve is
    too straight for that, its end is then the yield point, and the cracking point gives the area.
    """
    if (stretch := last_stretch(deformations)) is None:
        return None
    before, end = stretch
    d, f = np.sign(deformations[end]) * np.array([deformations[: end + 1], forces[: end + 1]])
    if d[1] <= 0 or f[1] <= 0 or f[-1] <= 0:
        return None
    first = max(f[1] / d[1], f[-1] / d[-1])
    last = float(np.clip((f[-1] - f[before]) / (d[-1] - d[before]), -0.99 * first, min(f[-1] / d[-1], 0.99 * first)))
    wanted = np.trapezoid(f, d)

    def surplus(crack_f: float, yield_d: float) -> float:
        yield_f = f[-1] - last * (d[-1] - yield_d)
        return float(np.trapezoid([0, crack_f, yield_f, f[-1]], [0, crack_f / first, yield_d, d[-1]]) - wanted)

    def force_at(yield_d: float) -> float:
        return float(f[-1] - last * (d[-1] - yield_d))

    earliest = max((f[-1] - last * d[-1]) / (first - last), 1e-9 * d[-1])
    if surplus(crack_ratio * f[-1], d[-1]) < 0:
        yield_d = _root(lambda y: surplus(crack_ratio * force_at(y), y), earliest, d[-1])
        crack_f = crack_ratio * force_at(yield_d)
    else:
        yield_d = d[-1]
        crack_f = max(_root(lambda c: surplus(c, yield_d), 0.0, crack_ratio * f[-1]), 1e-3 * f[-1])
    return Takeda(
        stiffness=float(first),
        crack_force=float(crack_f),
        yield_force=force_at(yield_d),
        yield_deformation=float(yield_d),
        post_yield_ratio=float(last / first),
        unloading_exponent=TAKEDA_EXPONENT,
    )


def closest_trilinear(deformations: Floats, forces: Floats, crack_ratios: Floats = _CRACK_RATIOS) -> Takeda | None:
    """Of the `fitted_trilinear`s for these ratios, the one that strays least from the curve."""

    def misfit(lines: Takeda) -> float:
        corners = np.array([(0.0, 0.0), lines.crack_point, lines.yield_point, (deformations[-1], forces[-1])])
        return float(np.trapezoid((np.interp(deformations, *corners.T) - forces) ** 2, deformations))

    fits = [lines for ratio in crack_ratios if (lines := fitted_trilinear(deformations, forces, float(ratio)))]
    return min(fits, key=misfit, default=None)


def with_rule_of(typical: Spring, lines: Takeda, limit: float) -> Spring:
    """Three lines that were fitted up to `limit`, under the hysteresis rule of `typical`."""
    if isinstance(typical, Trilinear):
        fields = {**lines.model_dump(exclude={"kind"}), "unloading_exponent": typical.unloading_exponent}
        return type(typical)(**fields)
    if isinstance(typical, ThreeLines):
        second = (lines.yield_force - lines.crack_force) / max(lines.yield_deformation - lines.crack_point[0], 1e-300)
        ratio = min(max(lines.post_yield_ratio, 0.0), second / lines.stiffness)
        return type(typical)(**lines.model_dump(exclude={"kind", "unloading_exponent"}) | {"post_yield_ratio": ratio})
    if isinstance(typical, RambergOsgood):
        hardening = lines.replace(post_yield_ratio=max(lines.post_yield_ratio, 0.0))
        return to_ramberg_osgood(hardening, limit * (1 + 1e-9), typical.exponent)
    if isinstance(typical, Bilinear):
        ratio = lines.post_yield_ratio
        corner = (lines.yield_force - ratio * lines.stiffness * lines.yield_deformation) / (1 - ratio)
        return Bilinear(stiffness=lines.stiffness, yield_force=corner, post_yield_ratio=ratio)
    return Elastic(stiffness=lines.stiffness)


def takeda_damping(spring: Trilinear, amplitude: float) -> float:
    """Equivalent viscous damping of Takeda's steady loop: (1 − secant / unloading stiffness) / π."""
    (crack_d, crack_f), (yield_d, yield_f) = spring.crack_point, spring.yield_point
    if amplitude <= crack_d:
        return 0.0
    reached = min(amplitude, yield_d)
    force = float(np.interp(reached, (crack_d, yield_d), (crack_f, yield_f)))
    unloading = (crack_f + force) / (crack_d + reached) * (amplitude / reached) ** -spring.unloading_exponent
    force += spring.post_yield_ratio * spring.stiffness * (amplitude - reached)
    return max(1 - force / amplitude / unloading, 0.0) / math.pi
