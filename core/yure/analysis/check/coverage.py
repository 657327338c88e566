"""Whether a design wave's actual spectrum reaches its target at the periods that the model had under that wave.

A wave is fitted over a limited range of periods. A model that softens beyond that range would be shaken too weakly.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from yure.analysis.check.values import Case, WaveCoverage
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.incidence import along, turn
from yure.analysis.history.result import HistoryResult
from yure.analysis.modal.modes import mass_ratios
from yure.base.values import Floats
from yure.model import MemberModel
from yure.motion.matching.fit import accelerations
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.motion.targets import Target
from yure.solver.system.element_index import DAMPER
from yure.solver.system.modes import first_mode_along

LEAST_RATIO = 0.83
"""The least ratio of spectrum to target that is accepted at any period.

A fit usually requires 0.85, but only at the periods that it checks. The spectrum dips a little between them.
"""
LEAST_MEAN = 0.98
"""The least mean ratio of spectrum to target. It applies to the fitted range, and to the model's periods past it."""
USUAL_SHORTEST_PERIOD, USUAL_LONGEST_PERIOD = 0.1, 5.0
"""The range of periods that most design waves are fitted over, in s."""
LEAST_UNTARGETED = 0.7
"""Past 5 s, a wave with no known target must keep this fraction of its mean pseudo-velocity from 2 to 5 s."""
# These are fractions of the total mass. The modes that together make up the first one matter. A mode counts as large
# from the second, and is ignored as too small below the third.
_MASS_SHARE, _LARGE_MODE, _SMALL_MODE = 0.9, 0.2, 0.05
# The longest period is extended by this factor, since a damped structure also responds to slightly longer periods.
_PERIOD_MARGIN = 1.1
# An isolated building also vibrates at its bearings' post-yield period. That period is taken as 1.5 times the secant
# period, up to 9 s.
_POST_YIELD_FACTOR, _LONGEST_POST_YIELD = 1.5, 9.0
SHORTEST_PERIOD = 0.02
"""No spectrum is checked or fitted below this period, in s."""
_PERIODS_PER_DECADE = 100


def elastic_periods(damped: DampedModel, axis: int) -> tuple[float, float]:
    """The shortest period that matters along `axis`, and the period of the first mode along it, in s.

    The modes that make up 90 % of the mass matter. Below 0.1 s, where fits usually end, only the first mode or a mode
    with at least 20 % of the mass matters.
    """
    shares = mass_ratios(damped.structure, damped.pairs)[:, axis]
    first = first_mode_along(damped.pairs.participation, axis)
    last = min(int(np.searchsorted(np.cumsum(shares), _MASS_SHARE)), len(shares) - 1)
    large = [first, *np.flatnonzero(shares >= _LARGE_MODE)]
    shortest = min(max(float(damped.periods[last]), USUAL_SHORTEST_PERIOD), float(damped.periods[large].min()))
    return shortest, float(damped.periods[first])


def secant_period(history: HistoryResult, masses: Floats, axis: int) -> float:
    """The first period, in s, of a shear building that has each storey's secant stiffness along `axis`.

    The secant stiffness is the peak shear over the peak drift. The period is T = 2π·√λ, where λ is the largest
    eigenvalue of √M·F·√M. M holds the floors' `masses`, and F is the flexibility matrix.
    """
    drifts, shears = history.storey_drift.peaks[:, axis].copy(), history.storey_shear.peaks[:, axis].copy()
    for storey in {storey for storey, damper in history.model.all_dampers if damper.spring is None}:
        if isinstance(history.model, MemberModel):
            shears[storey] = _shear_of_members(history, history.model, storey, axis)
        else:
            shears[storey] = min(shears[storey], _restoring_force(history, storey, axis) or np.inf)
    # The lowest floor's displacement includes the sway of a foundation.
    drifts[0] = history.displacement.peaks[0, axis]
    flexibilities = np.cumsum(np.divide(drifts, shears, out=np.zeros(len(drifts)), where=shears > 0))
    roots = np.sqrt(masses)
    largest = np.linalg.eigvalsh(roots[:, None] * np.minimum.outer(flexibilities, flexibilities) * roots)[-1]
    return float(2 * np.pi * np.sqrt(max(largest, 0.0)))


def _shear_of_members(history: HistoryResult, model: MemberModel, storey: int, axis: int) -> float:
    """A member model's peak storey shear V without its oil and viscous dampers, in kN.

    Their force F peaks a quarter of a cycle before the drift does, so this is taken as √(V² − F²), and at least V/2.
    """
    is_viscous = [place == storey and damper.spring is None for place, damper in model.all_dampers]
    forces = history.peak_forces[history.springs.roles == DAMPER] * np.abs(model.geometry.dampers.axes[:, 0, axis])
    shear = float(history.storey_shear.peaks[storey, axis])
    return math.sqrt(max(shear**2 - forces[is_viscous].sum() ** 2, shear**2 / 4))


def _restoring_force(history: HistoryResult, storey: int, axis: int) -> float:
    """A storey's shear at its peak drift, in kN, without oil and viscous dampers. Those add shear but no stiffness."""
    model, drift = history.model.varied(history.settings.properties), float(history.storey_drift.peaks[storey, axis])
    springs = [spring for each in model.springs_along(axis)[storey : storey + 1] for spring in each]
    springs += [
        damper.spring
        for place, damper in model.all_dampers
        if place == storey and damper.spring and damper.direction in (None, "xy"[axis])
    ]
    # A bearing's secant stiffness depends on its resultant displacement.
    resultant = float(history.storey_drift.resultant_peaks[storey])
    bearings = sum(each.count * each.secant(resultant) for place, each in model.all_bearings if place == storey)
    return float(bearings * drift + sum(np.interp(drift, *spring.envelope(drift)) for spring in springs))


def case_periods(damped: DampedModel, history: HistoryResult) -> tuple[tuple[float, float] | None, ...]:
    """For X and for Y: the shortest elastic period that matters, and the longest secant period, in s.

    An axis along which no motion acts has None.
    """
    structure, motion, ranges = damped.structure, history.motion, list[tuple[float, float] | None]()
    angle = turn(motion, history.settings.component, history.settings.incidence)
    for axis in (0, 1):
        if structure.only_axis not in (None, axis) or along(motion, angle, axis).pga <= 1e-3 * motion.pga:
            ranges.append(None)
            continue
        shortest, first = elastic_periods(damped, axis)
        softening = max(secant_period(history, structure.levels.masses[:, 0], axis) / first, 1.0)
        # A twisting mode with a little sway can have a longer period than the first mode. Its period is assumed to
        # lengthen by the same factor.
        slowest = damped.periods[mass_ratios(structure, damped.pairs)[:, axis] >= _SMALL_MODE].max(initial=first)
        ranges.append((shortest, softening * float(slowest)))
    return tuple(ranges)


def _period_grid(shortest: float, longest: float) -> Floats:
    return np.geomspace(shortest, longest, 2 + int(_PERIODS_PER_DECADE * np.log10(longest / shortest)))


def _least_ratio(acting: Motion, target: Target, shortest: float, longest: float) -> tuple[float, float]:
    """The least ratio of the spectrum to the target between the two periods, and the period at which it occurs.

    The ratio is 0 if those periods reach beyond either end of a tabulated target.
    """
    first, last = target.period_range
    if longest > last:
        return 0.0, longest
    if max(shortest, SHORTEST_PERIOD) < first:
        return 0.0, shortest
    end = min(_PERIOD_MARGIN * longest, last)
    periods = _period_grid(min(max(shortest, SHORTEST_PERIOD), end), end)
    ratios = accelerations(acting, target, periods) / target.acceleration(periods)
    return float(ratios.min()), float(periods[ratios.argmin()])


def _mean_ratio(acting: Motion, target: Target, shortest: float, longest: float) -> float:
    """The mean ratio of the spectrum to the target between the two periods."""
    periods = _period_grid(shortest, longest)
    return float((accelerations(acting, target, periods) / target.acceleration(periods)).mean())


def fitted_range(wave: Motion) -> tuple[float, float]:
    """The shortest and longest periods that the wave was fitted over, in s. If unknown, the usual range is assumed."""
    fitted = wave.fitted
    return fitted.periods if fitted and fitted.periods else (USUAL_SHORTEST_PERIOD, USUAL_LONGEST_PERIOD)


def _mean_ratio_past_fit(acting: Motion, target: Target | None, shortest: float, longest: float) -> float | None:
    """The mean ratio of the spectrum to the target, over the model's periods that lie past the fitted range.

    None if there are no such periods, or if the wave has no target.
    """
    last = fitted_range(acting)[1]
    if target is None or not last < min(longest, target.period_range[1]):
        return None
    return _mean_ratio(acting, target, max(last, shortest), min(_PERIOD_MARGIN * longest, target.period_range[1]))


def _least_ratio_without_target(acting: Motion, longest: float) -> tuple[float, float]:
    """The least pseudo-velocity past 5 s, over the mean from 2 to 5 s, and the period at which it occurs."""
    if longest <= USUAL_LONGEST_PERIOD:
        return 1.0, longest
    usual, beyond = (
        _period_grid(2.0, USUAL_LONGEST_PERIOD),
        _period_grid(USUAL_LONGEST_PERIOD, _PERIOD_MARGIN * longest),
    )
    level, velocities = (response_spectrum(acting, each).sd[0] / each for each in (usual, beyond))
    return float(velocities.min() / level.mean()), float(beyond[velocities.argmin()])


def wave_covers(
    motions: Sequence[Motion],
    cases: Sequence[Case],
    turns: Sequence[float],
    targets: Sequence[Target | None],
    *,
    is_isolated: bool,
) -> Iterator[WaveCoverage]:
    """Yield a `WaveCoverage` for each design wave, level and axis of the model.

    `turns` holds the total angle by which each case's motion is turned, and `targets` each case's target spectrum.

    The worst case governs a verdict. So a wave covers an axis if it does so in at least one of its directions.
    """
    waves = [index for index, case in enumerate(cases) if motions[case.motion].is_design_wave and case.periods]
    for (level, motion), group in groupby(waves, lambda index: (cases[index].level, cases[index].motion)):
        completed = [index for index in group if cases[index].outcome == "completed"]
        for axis in (0, 1):
            ranges = {index: periods for index in completed if (periods := cases[index].periods[axis])}
            if not ranges:
                continue
            shortest, longest = min(each[0] for each in ranges.values()), max(each[1] for each in ranges.values())
            longest_felt = (
                max(longest, min(_POST_YIELD_FACTOR * longest, _LONGEST_POST_YIELD)) if is_isolated else longest
            )
            target, least_ratios, unfitted, means = targets[completed[0]], [], [], list[float]()
            for angle in dict.fromkeys(turns[index] for index in ranges):
                acting = along(motions[motion], angle, axis)
                unfitted.append(_mean_ratio_past_fit(acting, target, shortest, longest_felt))
                means += [_mean_ratio(acting, target, *fitted_range(acting))] if target else []
                least_ratios.append(
                    _least_ratio_without_target(acting, longest)
                    if target is None
                    else _least_ratio(acting, target, shortest, longest)
                )
            ratio, period = max(least_ratios)
            yield WaveCoverage(
                level=level,
                motion=motion,
                axis=axis,
                periods=(shortest, longest),
                has_target=target is not None,
                ratio=ratio,
                period=period,
                weakest=min(least_ratios)[0],
                mean=max(means, default=None),
                unfitted=max(filter(None, unfitted), default=None),
            )
