"""Changing a motion until its spectrum fits a target."""

from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, drain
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
# Scatter and largest deviation at which more rounds would only change the record further.
_CLOSE_ENOUGH = (0.015, 0.04)
# Rounding in a written file, or another program's period grid, must not turn a bare pass into a failure.
_MARGIN = 1.004
_LARGEST_LIFT = 1.08


class MatchSettings(Value):
    target: Target
    separately: bool = False
    """Fit each component to the target, rather than the pair's bidirectional spectrum."""
    refine: bool = False
    criteria: Criteria = Criteria()


class MatchResult(Result):
    original: Motion
    motion: Motion
    settings: MatchSettings
    fits: tuple[Fit, ...]
    """One, or one a component if they were matched separately."""
    original_fits: tuple[Fit, ...]
    rounds: int
    refinement_change: float | None
    """Root mean square of what the refinement added, over that of the motion before it."""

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
    """Fit `motion` to `target`, by default over 0.1–5 s. A pair is fitted by its bidirectional spectrum unless
    `separately`.
    """
    expect_motion(motion)
    return drain(
        run_match(
            motion, MatchSettings(target=as_target(target), separately=separately, refine=refine, criteria=criteria)
        )
    )


def check_fit(
    motion: Motion, target: Target | str, *, separately: bool = False, criteria: Criteria = USUAL_CRITERIA
) -> MatchResult:
    """How well `motion` fits `target` as it is."""
    expect_motion(motion)
    settings = MatchSettings(target=as_target(target), separately=separately)
    unchanged = MatchResult(
        original=motion, motion=motion, settings=settings, fits=(), original_fits=(), rounds=0, refinement_change=None
    )
    return rejudged(unchanged, criteria)


def rejudged(result: MatchResult, criteria: Criteria) -> MatchResult:
    """The same wave against other limits or over another period range."""
    settings = result.settings.replace(criteria=criteria)
    after, before = (
        tuple(fit(part, settings.target, criteria) for part in _parts(motion, settings))
        for motion in (result.motion, result.original)
    )
    return _with_verdict(result.replace(settings=settings, fits=after, original_fits=before))


def _with_verdict(result: MatchResult) -> MatchResult:
    """A failed wave carries the failure with it, into any analysis that uses it."""
    failure = failed_fit()
    # An earlier verdict and an earlier scaling say nothing about the matched wave.
    kept = [notice for notice in result.original.notices if notice.code not in (failure.code, "motion.drifts")]
    kept = list(dict.fromkeys((*kept, *result.settings.target.doubts)))
    return result.replace(motion=result.motion.replace(notices=kept if result.passed else (*kept, failure)))


def run_match(motion: Motion, settings: MatchSettings) -> Iterator[Progress[MatchResult]]:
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
    # A level that was set by hand stays only if the new target names none.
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
    """Iterations on one motion. They wander once near the target, so the best is kept."""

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
        self.motion = self.motion.replace(acceleration=acceleration)
        present = fit(self.motion, self.target, self.criteria)
        self.latest = acceleration, present
        # A small uniform lift meets the lower limits without touching phases or orbits.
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
