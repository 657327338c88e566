"""Two-component inputs made from one wave (Inoue, Watanabe and Igarashi, section 2 and Table 1)."""

import math
from collections.abc import Iterator

import numpy as np

from yure.base.messages import InputError, message
from yure.base.progress import Progress, drain
from yure.base.values import Value
from yure.motion.matching import MatchResult, MatchSettings, run_match
from yure.motion.matching.fit import USUAL_CRITERIA, Criteria
from yure.motion.motion import Motion, expect_motion, rotation
from yure.motion.processing import one_component, phase_shifted
from yure.motion.targets import Target, as_target

PAPER_ELLIPSE = 0.3


def elliptical(wave: Motion, ratio: float, azimuth: float = 0.0) -> Motion:
    """The wave's X along `azimuth`, and `ratio` times its Hilbert companion across it."""
    expect_motion(wave, "wave")
    if not -1 <= ratio <= 1:
        raise InputError("orbit.ratio", "must lie between −1 and 1").at(field="ratio")
    along = wave if wave.components == 1 else one_component(wave, 0)
    across = phase_shifted(along, math.pi / 2)
    how = message(
        "made.orbit", "Orbit of axis ratio {ratio:g} at {degrees:.4g}°", ratio=ratio, degrees=math.degrees(azimuth)
    )
    # The orbit has the wave's spectrum as its bidirectional one, and less in each component.
    purpose = along.fitted and along.fitted.replace(components="together")
    orbit = rotation(azimuth) @ np.vstack([along.acceleration, ratio * across.acceleration])
    return along.derived(how, orbit, labels=(), purpose=purpose)


def diagonal(wave: Motion, azimuth: float = math.pi / 4) -> Motion:
    return elliptical(wave, 0.0, azimuth)


def circular(wave: Motion) -> Motion:
    return elliptical(wave, 1.0)


class OrbitCases(Value):
    matches: tuple[MatchResult, ...]
    """The single wave, then the pair if there is one."""
    motions: tuple[Motion, ...] = ()
    """Diagonal, circular, elliptical, and with a pair its own random orbit."""


def run_orbit_cases(
    motion: Motion, settings: MatchSettings, wave: Motion | None = None, ratio: float = PAPER_ELLIPSE
) -> Iterator[Progress[OrbitCases]]:
    """Inputs with one bidirectional spectrum. Unless `wave` is given, the first three come from Y, the paper's NS."""
    settings = settings.replace(separately=False)
    wave = wave or motion
    sources = [one_component(wave, wave.components - 1), *([motion] if motion.components == 2 else [])]
    matches: tuple[MatchResult, ...] = ()
    for source in sources:
        for progress in run_match(source, settings):
            yield Progress(
                (len(matches) + progress.fraction) / len(sources), OrbitCases(matches=(*matches, progress.result))
            )
        matches += (progress.result,)
    single = matches[0].motion
    cases = diagonal(single), circular(single), elliptical(single, ratio)
    yield Progress(1.0, OrbitCases(matches=matches, motions=(*cases, *(match.motion for match in matches[1:]))))


def orbit_cases(
    motion: Motion,
    target: Target | str,
    *,
    wave: Motion | None = None,
    ratio: float = PAPER_ELLIPSE,
    refine: bool = False,
    criteria: Criteria = USUAL_CRITERIA,
) -> tuple[Motion, ...]:
    """Diagonal, circular and elliptical inputs from `wave` or else from Y, and a pair's own orbit, all fitted to
    `target`.
    """
    expect_motion(motion)
    expect_motion(wave or motion, "wave")
    settings = MatchSettings(target=as_target(target), refine=refine, criteria=criteria)
    return drain(run_orbit_cases(motion, settings, wave, ratio)).motions
