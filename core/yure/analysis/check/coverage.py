"""Whether a design wave's real spectrum reaches its target at the periods that the model had under it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from yure.analysis.check.values import Case, WaveCover
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.incidence import along, turn
from yure.analysis.history.result import HistoryResult
from yure.analysis.modal.modes import mass_ratios
from yure.base.values import Floats
from yure.motion.matching.fit import accelerations
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.motion.targets import Target
from yure.solver.system.modes import first_mode_along

LEAST_RATIO = 0.83
"""The usual least ratio of a fit is 0.85, at the periods judged. A spectrum dips a little between them."""
LEAST_MEAN = 0.98
"""The mean ratio that a fit must have. It is asked of the fitted range, and of the model's periods past that."""
USUAL_SHORTEST_PERIOD, USUAL_LONGEST_PERIOD = 0.1, 5.0
"""Where most fits end."""
LEAST_UNTARGETED = 0.7
"""Past that period, a wave with no known target must keep this share of its mean pseudo-velocity over 2 to 5 s."""
_MASS_SHARE, _LARGE_MODE, _SMALL_MODE = 0.9, 0.2, 0.05
# A damped structure also answers to periods a little longer than its own.
_MARGIN = 1.1
# Bearings swing at their post-yield period too. It is taken as this times the secant period, up to 9 s.
_POST_YIELD, _LONGEST_POST_YIELD = 1.5, 9.0
SHORTEST_PERIOD = 0.02
_PERIODS_PER_DECADE = 100


def elastic_periods(damped: DampedModel, axis: int) -> tuple[float, float]:
    """The shortest period that matters along `axis`, and that of its first mode.

    The modes that make up 90 % of the mass matter. Under 0.1 s, where fits usually end, only a large one does.
    """
    shares = mass_ratios(damped.structure, damped.pairs)[:, axis]
    first = first_mode_along(damped.pairs.participation, axis)
    last = min(int(np.searchsorted(np.cumsum(shares), _MASS_SHARE)), len(shares) - 1)
    large = [first, *np.flatnonzero(shares >= _LARGE_MODE)]
    shortest = min(max(float(damped.periods[last]), USUAL_SHORTEST_PERIOD), float(damped.periods[large].min()))
    return shortest, float(damped.periods[first])


def secant_period(history: HistoryResult, masses: Floats, axis: int) -> float:
    """The first period of the floors' masses on springs of each storey's peak shear over its peak drift."""
    drifts, shears = history.storey_drift.peaks[:, axis].copy(), history.storey_shear.peaks[:, axis].copy()
    for storey in {storey for storey, damper in history.model.all_dampers if damper.spring is None}:
        shears[storey] = min(shears[storey], _restoring_force(history, storey, axis) or np.inf)
    # The lowest floor's displacement includes the sway of a foundation.
    drifts[0] = history.displacement.peaks[0, axis]
    flexibilities = np.cumsum(np.divide(drifts, shears, out=np.zeros(len(drifts)), where=shears > 0))
    roots = np.sqrt(masses)
    largest = np.linalg.eigvalsh(roots[:, None] * np.minimum.outer(flexibilities, flexibilities) * roots)[-1]
    return float(2 * np.pi * np.sqrt(max(largest, 0.0)))


def _restoring_force(history: HistoryResult, storey: int, axis: int) -> float:
    """Of a storey at its peak drift, without oil and viscous dampers. They add shear but no stiffness."""
    model, drift = history.model.varied(history.settings.properties), float(history.storey_drift.peaks[storey, axis])
    springs = [spring for each in model.springs_along(axis)[storey : storey + 1] for spring in each]
    springs += [
        damper.spring
        for place, damper in model.all_dampers
        if place == storey and damper.spring and damper.direction in (None, "xy"[axis])
    ]
    # A bearing's stiffness follows its resultant displacement.
    resultant = float(history.storey_drift.resultant_peaks[storey])
    bearings = sum(each.count * each.secant(resultant) for place, each in model.all_bearings if place == storey)
    return float(bearings * drift + sum(np.interp(drift, *spring.envelope(drift)) for spring in springs))


def case_periods(damped: DampedModel, history: HistoryResult) -> tuple[tuple[float, float] | None, ...]:
    """For X and Y, from the shortest elastic period that matters to the secant period. None where nothing acts."""
    structure, motion, found = damped.structure, history.motion, list[tuple[float, float] | None]()
    angle = turn(motion, history.settings.component, history.settings.incidence)
    for axis in (0, 1):
        if structure.only_axis not in (None, axis) or along(motion, angle, axis).pga <= 1e-3 * motion.pga:
            found.append(None)
            continue
        shortest, first = elastic_periods(damped, axis)
        softening = max(secant_period(history, structure.levels.masses[:, 0], axis) / first, 1.0)
        # A twist that sways a little can be slower than the first mode, and is taken to soften alike.
        slowest = damped.periods[mass_ratios(structure, damped.pairs)[:, axis] >= _SMALL_MODE].max(initial=first)
        found.append((shortest, softening * float(slowest)))
    return tuple(found)


def _grid(shortest: float, longest: float) -> Floats:
    return np.geomspace(shortest, longest, 2 + int(_PERIODS_PER_DECADE * np.log10(longest / shortest)))


def _against_target(acting: Motion, target: Target, shortest: float, longest: float) -> tuple[float, float]:
    """The least ratio of the spectrum to the target, and its period. It is 0 beyond either end of a table."""
    first, last = target.period_range
    if longest > last:
        return 0.0, longest
    if max(shortest, SHORTEST_PERIOD) < first:
        return 0.0, shortest
    end = min(_MARGIN * longest, last)
    periods = _grid(min(max(shortest, SHORTEST_PERIOD), end), end)
    ratios = accelerations(acting, target, periods) / target.acceleration(periods)
    return float(ratios.min()), float(periods[ratios.argmin()])


def _mean_ratio(acting: Motion, target: Target, shortest: float, longest: float) -> float:
    periods = _grid(shortest, longest)
    return float((accelerations(acting, target, periods) / target.acceleration(periods)).mean())


def fitted_range(wave: Motion) -> tuple[float, float]:
    fitted = wave.fitted
    return fitted.periods if fitted and fitted.periods else (USUAL_SHORTEST_PERIOD, USUAL_LONGEST_PERIOD)


def _past_the_fit(acting: Motion, target: Target | None, shortest: float, longest: float) -> float | None:
    """The mean ratio of the spectrum to the target there. None if the model's periods stay within the fit."""
    last = fitted_range(acting)[1]
    if target is None or not last < min(longest, target.period_range[1]):
        return None
    return _mean_ratio(acting, target, max(last, shortest), min(_MARGIN * longest, target.period_range[1]))


def _against_itself(acting: Motion, longest: float) -> tuple[float, float]:
    """The least pseudo-velocity past 5 s, over its mean from 2 to 5 s, and its period."""
    if longest <= USUAL_LONGEST_PERIOD:
        return 1.0, longest
    usual, beyond = _grid(2.0, USUAL_LONGEST_PERIOD), _grid(USUAL_LONGEST_PERIOD, _MARGIN * longest)
    level, velocities = (response_spectrum(acting, each).sd[0] / each for each in (usual, beyond))
    return float(velocities.min() / level.mean()), float(beyond[velocities.argmin()])


def wave_covers(
    motions: Sequence[Motion],
    cases: Sequence[Case],
    components: Sequence[float],
    targets: Sequence[Target | None],
    *,
    is_isolated: bool,
) -> Iterator[WaveCover]:
    """For each design wave, level and axis of the model. `components` are the cases' whole turns, and `targets` theirs.

    The verdict goes by the worst case, so a wave covers an axis if it does so in one of its directions.
    """
    waves = [index for index, case in enumerate(cases) if motions[case.motion].is_design_wave and case.periods]
    for (level, motion), group in groupby(waves, lambda index: (cases[index].level, cases[index].motion)):
        alike = [index for index in group if cases[index].outcome == "completed"]
        for axis in (0, 1):
            ranges = {index: periods for index in alike if (periods := cases[index].periods[axis])}
            if not ranges:
                continue
            shortest, longest = min(each[0] for each in ranges.values()), max(each[1] for each in ranges.values())
            reach = max(longest, min(_POST_YIELD * longest, _LONGEST_POST_YIELD)) if is_isolated else longest
            target, found, unfitted, means = targets[alike[0]], [], [], list[float]()
            for angle in dict.fromkeys(components[index] for index in ranges):
                acting = along(motions[motion], angle, axis)
                unfitted.append(_past_the_fit(acting, target, shortest, reach))
                means += [_mean_ratio(acting, target, *fitted_range(acting))] if target else []
                found.append(
                    _against_itself(acting, longest)
                    if target is None
                    else _against_target(acting, target, shortest, longest)
                )
            ratio, period = max(found)
            yield WaveCover(
                level=level,
                motion=motion,
                axis=axis,
                periods=(shortest, longest),
                has_target=target is not None,
                ratio=ratio,
                period=period,
                weakest=min(found)[0],
                mean=max(means, default=None),
                unfitted=max(filter(None, unfitted), default=None),
            )
