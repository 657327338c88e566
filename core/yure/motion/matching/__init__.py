"""Changing a motion until its spectrum fits a target."""

from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, run_to_end
from yure.base.values import Floats, Value
from yure.motion.matching.amplitudes import AmplitudeMatcher
from yure.motion.matching.fit import USUAL_CRITERIA, Criteria, Fit, fit
from yure.motion.matching.wavelets import WaveletMatcher
from yure.motion.motion import Motion, expect_motion, failed_fit
from yure.motion.purpose import Purpose
from yure.motion.rest import without_baseline
from yure.motion.targets import Target, as_target
from yure.show.result import Result

_AMPLITUDE_ROUNDS = 20
_WAVELET_ROUNDS = 50
# The search stops once the scatter and the largest deviation of the ratio from 1 are below these limits. More rounds
# would only change the record further.
_CLOSE_ENOUGH = (0.015, 0.04)
# A wave is scaled to this factor above the lower limits. Rounding in a written file, or another program's grid of
# periods, could otherwise turn a bare pass into a failure.
_MARGIN = 1.004
# The largest uniform scale factor that may be applied to meet the lower limits.
_LARGEST_LIFT = 1.08


class MatchSettings(Value):
    target: Target
    separately: bool = False
    """Fit each component to the target, rather than the pair's bidirectional spectrum."""
    refine: bool = False
    """Whether to follow the matching of Fourier amplitudes by a refinement with wavelets."""
    criteria: Criteria = Criteria()


class MatchResult(Result):
    """A wave, the `original` that it was made from, and how well each fits the target."""

    original: Motion
    motion: Motion
    settings: MatchSettings
    fits: tuple[Fit, ...]
    """One fit, or one for each component if the components were matched separately."""
    original_fits: tuple[Fit, ...]
    rounds: int
    refinement_change: float | None
    """The root mean square of what the refinement added, divided by that of the motion before refinement."""

    @property
    def outcome(self) -> str:
        return "completed" if self.passed else "unreached"

    @property
    def notices(self) -> tuple[Message, ...]:
        return self.motion.notices

    @property
    def min_ratio(self) -> float:
        return min(fit.min_ratio for fit in self.fits)

    @property
    def si_ratio(self) -> float:
        return min(fit.si_ratio for fit in self.fits)

    @property
    def passed(self) -> bool:
        return self.is_long_enough and all(fit.passes(self.settings.criteria) for fit in self.fits)

    @property
    def is_long_enough(self) -> bool:
        """Whether the wave lasts as long as its target's standard asks. Each sample counts for one time step."""
        return self.motion.samples * self.motion.dt >= self.settings.target.LEAST_DURATION - 1e-6


def match_spectrum(
    motion: Motion,
    target: Target | str,
    *,
    separately: bool = False,
    refine: bool = False,
    criteria: Criteria = USUAL_CRITERIA,
) -> MatchResult:
    """Change a motion until its response spectrum fits a target. Fourier amplitudes are scaled, and phases are kept.

    - `motion`: the motion to start from.
    - `target`: a spectrum from `design_spectrum`, or a label or path that it accepts.
    - `separately`: fit each component of a pair to the target. By default the pair's bidirectional spectrum is fitted.
    - `refine`: then add wavelets in the time domain, which fits more closely but changes the phases.
    - `criteria`: the range of periods and the limits that the fit must meet. The default range is 0.1–5 s.

    Returns a result with the fitted `motion`, its `fits`, and whether it `passed`. A wave that fails carries a notice.

    Example:
        result = yure.match_spectrum(yure.example_motion("pulse"), "jra:2-II:II")
        result.passed, result.min_ratio, result.motion.pga
    """
    expect_motion(motion)
    return run_to_end(
        run_match(
            motion, MatchSettings(target=as_target(target), separately=separately, refine=refine, criteria=criteria)
        )
    )


def check_fit(
    motion: Motion, target: Target | str, *, separately: bool = False, criteria: Criteria = USUAL_CRITERIA
) -> MatchResult:
    """Measure how well a motion fits a target spectrum, without changing the motion.

    - `motion`: the motion to check.
    - `target`: a spectrum from `design_spectrum`, or a label or path that it accepts.
    - `separately`: check each component of a pair. By default the pair's bidirectional spectrum is checked.
    - `criteria`: the range of periods and the limits that the fit must meet.

    Returns the same kind of result as `match_spectrum`, with `fits`, `min_ratio`, `si_ratio` and `passed`.

    Example:
        result = yure.check_fit(yure.example_motion("design"), "kokuji:very-rare:2", separately=True)
        result.passed, result.min_ratio
    """
    expect_motion(motion)
    settings = MatchSettings(target=as_target(target), separately=separately)
    unchanged = MatchResult(
        original=motion, motion=motion, settings=settings, fits=(), original_fits=(), rounds=0, refinement_change=None
    )
    return rejudged(unchanged, criteria)


def rejudged(result: MatchResult, criteria: Criteria) -> MatchResult:
    """Judge the same wave again, against other limits or over another range of periods."""
    settings = result.settings.replace(criteria=criteria)
    after, before = (
        tuple(fit(part, settings.target, criteria) for part in _parts(motion, settings))
        for motion in (result.motion, result.original)
    )
    return _with_verdict(result.replace(settings=settings, fits=after, original_fits=before))


def _with_verdict(result: MatchResult) -> MatchResult:
    """Give the wave a notice if it fails its criteria, so that every analysis that uses it shows the failure."""
    failure = failed_fit()
    # Drop the original's notices of a failed fit and of a drifting PGV. They do not apply to the matched wave.
    # The same goes for the range of a table that it was fitted to before.
    outdated = failure.code, "motion.drifts", "target.short-range"
    kept = [notice for notice in result.original.notices if notice.code not in outdated]
    kept = list(dict.fromkeys((*kept, *result.settings.target.doubts, *_range_notices(result.settings))))
    return result.replace(motion=result.motion.replace(notices=kept if result.passed else (*kept, failure)))


def _range_notices(settings: MatchSettings) -> list[Message]:
    """A notice if the target is a table that stops short of the usual range of periods, or of the range asked for."""
    first, last = settings.target.period_range
    shortest = min(settings.criteria.shortest_period, USUAL_CRITERIA.shortest_period)
    longest = max(settings.criteria.longest_period, USUAL_CRITERIA.longest_period)
    if first <= shortest and last >= longest:
        return []
    return [
        message(
            "target.short-range",
            "The target's table covers {first:g}–{last:g} s, not all of {shortest:g}–{longest:g} s. Outside the table "
            "its end values are held, and the wave is neither fitted nor judged. Extend it if the structure has "
            "periods there.",
            first=first,
            last=last,
            shortest=shortest,
            longest=longest,
        )
    ]


def run_match(motion: Motion, settings: MatchSettings) -> Iterator[Progress[MatchResult]]:
    """Match `motion` to the target, and yield the wave after each round. The last result is the best wave found."""
    shortest, longest = settings.criteria.range_within(settings.target)
    if shortest < 2 * motion.dt:
        error = InputError(
            "match.too-short", "must be at least twice the record's step: {limit:g} s", limit=2 * motion.dt
        )
        raise error.at(field="shortest_period")
    if motion.duration < longest or motion.samples < 32:
        raise InputError(
            "match.too-long", "must not exceed the record's length, {limit:g} s", limit=motion.duration
        ).at(field="longest_period")
    searches = [_Search(part, settings) for part in _parts(motion, settings)]
    total = _AMPLITUDE_ROUNDS + _WAVELET_ROUNDS * settings.refine
    originals = tuple(search.original_fit for search in searches)
    together = motion.components == 2 and not settings.separately
    purpose = Purpose.of(settings.target, (shortest, longest), together=together)
    # A design level that the user set is kept only if the new target names no level.
    use = None if motion.use == "record" or purpose.level else motion.use

    def result(states: list[tuple[Floats, Fit]], rounds: int, change: float | None = None) -> MatchResult:
        how = _provenance(settings, motion, change)
        matched = motion.derived(how, np.vstack([acceleration for acceleration, _ in states]), purpose=purpose, use=use)
        fits = tuple(fit for _, fit in states)
        return MatchResult(
            original=motion,
            motion=matched,
            settings=settings,
            fits=fits,
            original_fits=originals,
            rounds=rounds,
            refinement_change=change,
        )

    rounds = 0
    for stage in (_Search.by_amplitudes, _Search.by_wavelets)[: 1 + settings.refine]:
        before = np.vstack([search.best[0] for search in searches])
        for _ in zip_longest(*map(stage, searches)):
            rounds += 1
            yield Progress(rounds / total, result([search.latest for search in searches], rounds))
    best = [search.best for search in searches]
    change = np.linalg.norm(np.vstack([values for values, _ in best]) - before) / np.linalg.norm(before)
    yield Progress(1.0, _with_verdict(result(best, rounds, float(change) if settings.refine else None)))


def _parts(motion: Motion, settings: MatchSettings) -> list[Motion]:
    """The motions that are fitted independently: each component, or the motion as a whole."""
    rows = motion.acceleration if settings.separately else [motion.acceleration]
    return [Motion(dt=motion.dt, acceleration=values) for values in rows]


def _provenance(settings: MatchSettings, motion: Motion, change: float | None) -> Message:
    label = settings.target.label
    if settings.separately or motion.components == 1:
        how = message("made.matched", "Each component matched to {target} by Fourier amplitudes", target=label)
    else:
        how = message(
            "made.matched-pair", "Bidirectional spectrum matched to {target} by Fourier amplitudes", target=label
        )
    if change is None:
        return how
    return message(
        "made.refined", "{first}, then refined by wavelets that changed it by {change:.1%}", first=how, change=change
    )


class _Search:
    """The matching iterations for one motion.

    Near the target the fit no longer improves in every round, so the best wave so far is kept in `best`. Both `best`
    and `latest` are (acceleration, fit).
    """

    def __init__(self, motion: Motion, settings: MatchSettings) -> None:
        self.target, self.criteria = settings.target, settings.criteria
        self.original_fit = fit(motion, self.target, self.criteria)
        if self.original_fit.min_ratio <= 0:
            raise InputError("motion.still", "the motion is zero throughout")
        displacement = np.abs(motion.displacement)
        wanders = motion.drifts or displacement[:, -1].max() > 0.25 * displacement.max()
        level = np.exp(-np.log(self.original_fit.ratios).mean())
        self.motion = motion.replace(
            acceleration=level * without_baseline(motion.acceleration, motion.dt, 5 if wanders else 1)
        )
        self._best_score = (True, np.inf)
        self._try(self.motion.acceleration)

    def _try(self, acceleration: Floats) -> None:
        """Make `acceleration` the latest wave, and keep it as the best if it fits better than all before it."""
        self.motion = self.motion.replace(acceleration=acceleration)
        present = fit(self.motion, self.target, self.criteria)
        self.latest = acceleration, present
        # Scaling the whole wave up slightly meets the lower limits without changing its phases or its orbit.
        needed = max(
            (self.criteria.si_ratio or 0) / present.si_ratio, (self.criteria.min_ratio or 0) / present.min_ratio
        )
        lift = max(_MARGIN * needed, 1.0) if _MARGIN * needed <= _LARGEST_LIFT else 1.0
        lifted = present.scaled(lift)
        score = not lifted.passes(self.criteria), lifted.scatter + 0.3 * np.abs(lifted.ratios - 1).max()
        if score < self._best_score:
            self._best_score, self.best = score, (lift * acceleration, lifted)

    @property
    def _is_close(self) -> bool:
        best = self.best[1]
        close = best.scatter < _CLOSE_ENOUGH[0] and np.abs(best.ratios - 1).max() < _CLOSE_ENOUGH[1]
        return bool(close and best.passes(self.criteria))

    def by_amplitudes(self) -> Iterator[None]:
        matcher = AmplitudeMatcher(self.motion, self.criteria.range_within(self.target)[1])
        for _ in range(_AMPLITUDE_ROUNDS):
            if self._is_close:
                return
            self._try(matcher.improve(self.latest[1]))
            yield

    def by_wavelets(self) -> Iterator[None]:
        self.motion = self.motion.replace(acceleration=self.best[0])
        matcher = WaveletMatcher(self.motion, self.target, *self.criteria.range_within(self.target))
        for _ in range(_WAVELET_ROUNDS):
            if self._is_close:
                return
            self._try(matcher.improve(self.motion))
            yield
