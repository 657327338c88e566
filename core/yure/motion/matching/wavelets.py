"""Refinement in the time domain: the smallest change that moves each oscillator's peaks to the target.

A peak response is the integral of the ground acceleration times the oscillator's impulse response, run backwards from
the time of the peak. The smallest change is therefore a sum of these reversed impulse responses, called wavelets here.
The integral of the product of two wavelets has a closed form, so the cost of setting up the equations does not depend
on the record's length.
"""

import numpy as np
import scipy

from yure.base.values import Complexes, Floats
from yure.motion import oscillators
from yure.motion.kernels import peaks, response
from yure.motion.motion import Motion
from yure.motion.rest import Spectrum
from yure.motion.targets import Target

_PERIODS_PER_DECADE = 80
# Several peaks of each oscillator are adjusted. If only the highest were lowered, the next would take its place.
_PEAKS_PER_PERIOD = 4
# The penalty on a wavelet's amplitude, relative to the misfit. Wavelets of neighbouring periods are nearly alike.
# Without a penalty they would take large amplitudes that cancel each other.
_REGULARISATION = 0.1


class WaveletMatcher:
    def __init__(self, motion: Motion, target: Target, shortest: float, longest: float) -> None:
        # Extend the range a little below its shortest period. Content just outside the range would otherwise keep the
        # response at the shortest periods too high.
        shortest = max(shortest / 1.15, target.period_range[0])
        self.periods = np.geomspace(
            shortest, longest, max(round(_PERIODS_PER_DECADE * np.log10(longest / shortest)), 2)
        )
        self.wanted = target.acceleration(self.periods)
        self.steps, self.parts = oscillators.subdivided(self.periods, target.damping, motion.dt)
        if target.PSEUDO:
            self.steps[:, peaks.AV] = 0.0
        damping = max(target.damping, 1e-4)
        root, per_sample = np.sqrt(1 - damping**2), 2 * np.pi * motion.dt / self.periods
        # A wavelet's value k samples before its peak is Im(amplitude·exp(exponent·k)).
        self.exponents = (1j * root - damping) * per_sample
        self.amplitudes = -per_sample / root * (1 + 0j if target.PSEUDO else 1 - 2 * damping**2 + 2j * damping * root)

    def improve(self, motion: Motion) -> Floats:
        """Add one round of wavelets to `motion`, and return the new acceleration (component, sample)."""
        highest = np.zeros((len(self.periods), _PEAKS_PER_PERIOD, 4))
        response.highest_peaks(*oscillators.ground(motion), self.steps, self.parts, highest)
        sizes = np.sqrt(highest[..., 0])
        chosen = (sizes > self.wanted[:, None]) | ((sizes > 0) & (np.arange(_PEAKS_PER_PERIOD) == 0))
        period, sizes, positions = np.nonzero(chosen)[0], sizes[chosen], highest[chosen, 1]
        directions = highest[chosen, 2 : 2 + motion.components] / sizes[:, None]
        exponents, amplitudes = self.exponents[period], self.amplitudes[period]

        effects = _overlaps(amplitudes, exponents, positions) * (directions @ directions.T)
        effects[np.diag_indices_from(effects)] *= 1 + _REGULARISATION
        weights = scipy.linalg.solve(effects, self.wanted[period] - sizes, assume_a="pos", check_finite=False)
        samples = positions.astype(np.int64)
        change = np.zeros(motion.acceleration.shape)
        starts = amplitudes * np.exp(exponents * (positions - samples))
        response.add_reversed_impulse_responses(
            samples, starts, np.exp(exponents), weights[:, None] * directions, change
        )

        # The wavelets contain a little of every frequency. Filter out what lies far below the fitted range, because it
        # would only make the ground drift.
        spectrum = Spectrum(change, motion.dt, self.periods[-1])
        frequency_ratio = np.maximum(spectrum.frequencies * 1.5 * self.periods[-1], 1e-9)
        return np.asarray(motion.acceleration + spectrum.motion(1 / np.sqrt(1 + frequency_ratio**-8)))


def _overlaps(amplitudes: Complexes, exponents: Complexes, positions: Floats) -> Floats:
    """The integral of the product of each two wavelets, over the time before the earlier of their peaks."""
    at_earlier = amplitudes[:, None] * np.exp(exponents[:, None] * np.maximum(positions[:, None] - positions, 0))
    alike = at_earlier * at_earlier.T / (exponents[:, None] + exponents)
    opposed = at_earlier * at_earlier.T.conj() / (exponents[:, None] + exponents.conj())
    return np.asarray((alike - opposed).real / 2)
