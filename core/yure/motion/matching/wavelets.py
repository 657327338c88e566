"""Refinement in the time domain: the smallest change that moves each oscillator's peaks to the target.

A peak answers the ground through the oscillator's impulse response run backwards from the peak's time, so the smallest
change is a sum of those shapes. Their overlaps have a closed form, which makes a round's cost independent of length.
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
# Lowering only the highest peak would hand its place to the next.
_PEAKS_PER_PERIOD = 4
# The price of a wavelet's size against misfit. Neighbours are nearly alike, and would otherwise cancel at great size.
_REGULARISATION = 0.1


class WaveletMatcher:
    def __init__(self, motion: Motion, target: Target, shortest: float, longest: float) -> None:
        # A little past the short end, or the last few periods would be held up by their neighbours outside.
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
        # k samples before a peak, its impulse response is Im(amplitude·exp(exponent·k)).
        self.exponents = (1j * root - damping) * per_sample
        self.amplitudes = -per_sample / root * (1 + 0j if target.PSEUDO else 1 - 2 * damping**2 + 2j * damping * root)

    def improve(self, motion: Motion) -> Floats:
        found = np.zeros((len(self.periods), _PEAKS_PER_PERIOD, 4))
        response.highest_peaks(*oscillators.ground(motion), self.steps, self.parts, found)
        sizes = np.sqrt(found[..., 0])
        chosen = (sizes > self.wanted[:, None]) | ((sizes > 0) & (np.arange(_PEAKS_PER_PERIOD) == 0))
        period, sizes, positions = np.nonzero(chosen)[0], sizes[chosen], found[chosen, 1]
        directions = found[chosen, 2 : 2 + motion.components] / sizes[:, None]
        exponents, amplitudes = self.exponents[period], self.amplitudes[period]

        effects = _overlaps(amplitudes, exponents, positions) * (directions @ directions.T)
        effects[np.diag_indices_from(effects)] *= 1 + _REGULARISATION
        weights = scipy.linalg.solve(effects, self.wanted[period] - sizes, assume_a="pos", check_finite=False)
        samples = positions.astype(np.int64)
        change = np.zeros(motion.acceleration.shape)
        starts = amplitudes * np.exp(exponents * (positions - samples))
        response.add_ringing_backwards(samples, starts, np.exp(exponents), weights[:, None] * directions, change)

        # The shapes have a little of every frequency; what lies far below the band would only make the ground drift.
        spectrum = Spectrum(change, motion.dt, self.periods[-1])
        slowness = np.maximum(spectrum.frequencies * 1.5 * self.periods[-1], 1e-9)
        return np.asarray(motion.acceleration + spectrum.motion(1 / np.sqrt(1 + slowness**-8)))


def _overlaps(amplitudes: Complexes, exponents: Complexes, positions: Floats) -> Floats:
    """The integral of each product of two shapes, over the time before the earlier of their peaks."""
    at_earlier = amplitudes[:, None] * np.exp(exponents[:, None] * np.maximum(positions[:, None] - positions, 0))
    alike = at_earlier * at_earlier.T / (exponents[:, None] + exponents)
    opposed = at_earlier * at_earlier.T.conj() / (exponents[:, None] + exponents.conj())
    return np.asarray((alike - opposed).real / 2)
