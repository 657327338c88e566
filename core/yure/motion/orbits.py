"""Two-component inputs made from one wave (Inoue, Watanabe and Igarashi, section 2 and Table 1)."""

import math
from collections.abc import Iterator

import numpy as np

from yure.base.messages import InputError, message
from yure.base.progress import Progress, run_to_end
from yure.base.values import Value
from yure.motion.matching import MatchResult, MatchSettings, run_match
from yure.motion.matching.fit import USUAL_CRITERIA, Criteria
from yure.motion.motion import Motion, expect_motion, rotation
from yure.motion.processing import one_component, phase_shifted
from yure.motion.targets import Target, as_target

# The ratio of minor to major axis in the paper's elliptical orbit.
PAPER_ELLIPSE = 0.3


def elliptical(wave: Motion, ratio: float, azimuth: float = 0.0) -> Motion:
    """A two-component motion with an elliptical orbit, made from one wave.

    - `wave`: its X component acts along the major axis. Its Hilbert transform, times `ratio`, acts along the minor
      axis.
    - `ratio`: from −1 to 1. 0 gives a straight line and 1 a circle. A negative ratio reverses the sense of rotation.
    - `azimuth`: the direction of the major axis, in rad anticlockwise from X.

    Returns the new `Motion`.

    Example:
        motion = yure.elliptical(yure.example_motion("pulse"), ratio=0.3, azimuth=np.pi / 4)
    """
    expect_motion(wave, "wave")
    if not -1 <= ratio <= 1:
        raise InputError("orbit.ratio", "must lie between −1 and 1").at(field="ratio")
    along = wave if wave.components == 1 else one_component(wave, 0)
    across = phase_shifted(along, math.pi / 2)
    how = message(
        "made.orbit", "Orbit of axis ratio {ratio:g} at {degrees:.4g}°", ratio=ratio, degrees=math.degrees(azimuth)
    )
    # The orbit's bidirectional spectrum stands for the wave's spectrum. Each component alone may be weaker.
    purpose = along.fitted and along.fitted.replace(components="together")
    orbit = rotation(azimuth) @ np.vstack([along.acceleration, ratio * across.acceleration])
    return along.derived(how, orbit, labels=(), purpose=purpose)


def diagonal(wave: Motion, azimuth: float = math.pi / 4) -> Motion:
    return elliptical(wave, 0.0, azimuth)


def circular(wave: Motion) -> Motion:
    return elliptical(wave, 1.0)


class OrbitCases(Value):
    matches: tuple[MatchResult, ...]
    """The match of the single wave, then the match of the pair if the motion has two components."""
    motions: tuple[Motion, ...] = ()
    """The diagonal, circular and elliptical inputs. A pair adds a fourth, with its own random orbit."""


def run_orbit_cases(
    motion: Motion, settings: MatchSettings, wave: Motion | None = None, ratio: float = PAPER_ELLIPSE
) -> Iterator[Progress[OrbitCases]]:
    """Make inputs that differ in orbit but share one bidirectional spectrum.

    The first three are made from the last component of `wave`, or else of `motion`. In a pair that is Y, the paper's
    NS.
    """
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
    """Inputs that differ in orbit but share one bidirectional spectrum (Inoue, Watanabe and Igarashi).

    - `motion`: the record to start from.
    - `target`: a spectrum from `design_spectrum`, or a label or path that it accepts.
    - `wave`: the source of the first three inputs, by default `motion`. If it is a pair, its Y component is used.
    - `ratio`: the ratio of minor to major axis of the elliptical orbit.
    - `refine`, `criteria`: as for `match_spectrum`.

    Returns the diagonal (45°), circular and elliptical motions. If `motion` is a pair, a fourth is that pair fitted to
    the target, with its own orbit.

    Example:
        diagonal, circular, ellipse, random = yure.orbit_cases(yure.example_motion("pulse"), "jra:2-II:II")
    """
    expect_motion(motion)
    expect_motion(wave or motion, "wave")
    settings = MatchSettings(target=as_target(target), refine=refine, criteria=criteria)
    return run_to_end(run_orbit_cases(motion, settings, wave, ratio)).motions
