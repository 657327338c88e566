"""Random-phase waves fitted to a target."""

from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
import scipy
from pydantic import Field, model_validator

from yure.base.messages import InputError, message
from yure.base.progress import Progress, run_to_end
from yure.base.values import FieldError, Floats, Number, Positive, Value
from yure.motion.matching import MatchResult, MatchSettings, run_match
from yure.motion.matching.fit import USUAL_CRITERIA, Criteria
from yure.motion.motion import Motion
from yure.motion.rest import Spectrum
from yure.motion.targets import Target, as_target

# The envelope's `rise`, `hold` and `duration` for each level, in s.
CUSTOMARY_ENVELOPES = {"rare": (5.0, 25.0, 60.0), "very-rare": (5.0, 35.0, 120.0)}


class WaveSettings(Value):
    """The envelope rises as t² until `rise`, holds until `hold`, and decays to 0.1 at `duration`."""

    seed: Annotated[int, Field(strict=True, ge=0)] = 1
    components: Annotated[int, Field(strict=True, ge=1, le=2)] = 1
    dt: Annotated[Number, Field(ge=0.001, le=0.05)] = 0.01
    rise: Positive = 5.0
    hold: Positive = 35.0
    duration: Annotated[Number, Field(ge=2, le=1200)] = 120.0

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.rise <= self.hold < self.duration:
            raise FieldError(
                "hold", InputError("wave.envelope", "must lie between the end of the rise and the duration")
            )
        return self

    def envelope(self, time: Floats) -> Floats:
        decay = 0.1 ** (np.maximum(time - self.hold, 0) / (self.duration - self.hold))
        return np.asarray(np.minimum(time / self.rise, 1) ** 2 * decay)


def seed_wave(wave: WaveSettings, match: MatchSettings) -> Motion:
    """The wave that matching starts from: random-phase noise with roughly the target's spectrum, times the envelope."""
    time = wave.dt * np.arange(round(wave.duration / wave.dt) + 1, dtype=np.float64)
    frequencies = scipy.fft.rfftfreq(len(time), wave.dt)[1:]
    shortest, longest = match.criteria.range_within(match.target)
    periods = np.clip(1 / frequencies, shortest, longest)
    # An oscillator's peak acceleration is proportional to the Fourier amplitude times √frequency. So the amplitude is
    # taken as Sa·√T.
    amplitudes = (
        match.target.acceleration(periods) * np.sqrt(periods) * np.minimum(1 / (frequencies * shortest), 1) ** 2
    )
    # Raw bits are used so that a seed always gives the same wave. NumPy keeps that stream fixed, but may change its
    # distributions between releases.
    phases = np.random.PCG64(wave.seed).random_raw((wave.components, len(frequencies))) * (2 * np.pi / 2.0**64)
    noise = scipy.fft.irfft(np.pad(amplitudes * np.exp(1j * phases), ((0, 0), (1, 0))), len(time))
    spectrum = Spectrum(noise / noise.std() * wave.envelope(time), wave.dt, longest)
    acceleration = spectrum.motion(1 / np.sqrt(1 + np.maximum(spectrum.frequencies * 1.5 * longest, 1e-9) ** -8))
    how = message(
        "made.random",
        "Synthetic: random phases from seed {seed}, envelope {rise:g}, {hold:g}, {duration:g} s",
        **wave.model_dump(include={"seed", "rise", "hold", "duration"}),
    )
    return Motion(name=f"{match.target.label} #{wave.seed}", dt=wave.dt, acceleration=acceleration, provenance=(how,))


def check_wave_count(count: int) -> None:
    if not 1 <= count <= 1000:
        raise InputError("wave.count", "must be between 1 and 1,000").at(field="count")


def run_waves(wave: WaveSettings, match: MatchSettings, count: int = 1) -> Iterator[Progress[tuple[MatchResult, ...]]]:
    """`count` waves from consecutive seeds."""
    check_wave_count(count)
    done: tuple[MatchResult, ...] = ()
    for index in range(count):
        for progress in run_match(seed_wave(wave.replace(seed=wave.seed + index), match), match):
            yield Progress((index + progress.fraction) / count, (*done, progress.result))
        done += (progress.result,)


def generate_motion(
    target: Target | str,
    *,
    seed: int = 1,
    components: int = 1,
    dt: float = 0.01,
    rise: float = 5.0,
    hold: float = 35.0,
    duration: float = 120.0,
    separately: bool = False,
    refine: bool = False,
    criteria: Criteria = USUAL_CRITERIA,
) -> Motion:
    """Generate a random-phase wave, or a pair of them, that fits a target spectrum.

    - `target`: a spectrum from `design_spectrum`, or a label or path that it accepts.
    - `seed`: the seed of the random phases. The same seed gives the same wave.
    - `components`: 1 or 2.
    - `dt`: the time step, in s.
    - `rise`, `hold`, `duration`: times in s. The envelope rises as t² until `rise`, stays at 1 until `hold`, and decays
      exponentially to 0.1 at `duration`.
    - `separately`: fit each component of a pair to the target. By default the pair's bidirectional spectrum is fitted.
    - `refine`, `criteria`: as for `match_spectrum`.

    Returns the `Motion`. If it fails the criteria, its `notices` say so.

    Example:
        motion = yure.generate_motion("kokuji:rare:2", seed=3, hold=25.0, duration=60.0)
    """
    wave = WaveSettings(seed=seed, components=components, dt=dt, rise=rise, hold=hold, duration=duration)
    match = MatchSettings(target=as_target(target), separately=separately, refine=refine, criteria=criteria)
    return run_to_end(run_waves(wave, match))[0].motion
