"""Matching by Fourier amplitudes alone (Inoue, Watanabe and Igarashi, eq. 12–21)."""

import numpy as np

from yure.base.values import Floats
from yure.motion.matching.fit import Fit
from yure.motion.motion import Motion
from yure.motion.rest import Spectrum

# Outside the fitted range of periods, the gain fades to 1 over this factor in period.
_FADE = 1.5
# The gain is limited. Where the record has almost no content, its noise would otherwise be amplified without bound.
_LARGEST_GAIN = 300.0


class AmplitudeMatcher:
    """Scales Fourier amplitudes.

    All components share one real gain at each frequency, which keeps phases and orbits.
    """

    def __init__(self, motion: Motion, longest_period: float) -> None:
        self.original = motion.acceleration
        self.spectrum = Spectrum(motion.acceleration, motion.dt, longest_period)
        self.log_periods = -np.log(np.maximum(self.spectrum.frequencies, 1e-9))
        self.log_gain = np.zeros_like(self.log_periods)

    def improve(self, present: Fit) -> Floats:
        """Divide the gain at each period by the ratio of achieved to target spectrum. Returns the new acceleration."""
        ends = np.log(present.periods)
        knots = np.concatenate([[ends[0] - np.log(_FADE)], ends, [ends[-1] + np.log(_FADE)]])
        self.log_gain -= np.interp(self.log_periods, knots, np.pad(np.log(present.ratios), 1))
        self.log_gain = np.minimum(self.log_gain, np.log(_LARGEST_GAIN))
        return np.asarray(self.original + self.spectrum.motion(np.expm1(self.log_gain)))
