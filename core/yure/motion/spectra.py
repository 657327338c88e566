"""Elastic response spectra and Fourier amplitudes."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from yure.base.values import Array, Floats
from yure.motion import oscillators
from yure.motion.kernels import peaks, response
from yure.motion.motion import Motion, expect_motion
from yure.show.result import Immediate

_DIRECTIONS = np.radians(np.arange(180.0))


class ResponseSpectrum(Immediate):
    """`sd`, `sv` (relative) and `sa` (absolute) are (component, period), in m, m/s and m/s²."""

    periods: Array
    damping: float
    sd: Array
    sv: Array
    sa: Array
    psa: Array
    bidirectional_sd: Array
    """The peak vector response of an isotropic oscillator (Inoue et al., eq. 1), which is RotD100."""
    bidirectional_sa: Array
    bidirectional_psa: Array

    @property
    def psv(self) -> Floats:
        return np.asarray(self.psa * self.periods / (2 * np.pi))


def response_spectrum(motion: Motion, periods: ArrayLike, damping: float = 0.05) -> ResponseSpectrum:
    """The elastic response spectra of a motion. Each step is exact for acceleration that is linear between samples.

    - `motion`: the ground motion. The free vibration after its end is included.
    - `periods`: the natural periods, in s. A period of 0 gives the peak ground acceleration.
    - `damping`: the damping ratio, so 0.05 for 5 %.

    Returns a result with these arrays of (component, period): relative displacement `sd` (m), relative velocity `sv`
    (m/s), absolute acceleration `sa` (m/s²), and the pseudo-values `psv` = ω·Sd and `psa` = ω²·Sd. The peaks of the
    vector response, one a period, are `bidirectional_sd`, `bidirectional_sa` and `bidirectional_psa`.

    Example:
        spectrum = yure.response_spectrum(yure.example_motion("pulse"), np.geomspace(0.1, 5.0, 50))
        spectrum.sa[0], spectrum.bidirectional_sd
    """
    expect_motion(motion)
    periods = oscillators.checked_periods(periods, zero=True)
    rigid = periods == 0
    working = np.where(rigid, 1.0, periods)
    x, y = oscillators.ground(motion)
    values = _peaks(x, y, motion.dt, working, oscillators.checked_damping(damping))
    values[:, rigid] = 0.0
    sd, sv, sa = values[:6].reshape(2, 3, -1)[: motion.components].transpose(1, 0, 2)
    psa, vector_psa = ((2 * np.pi / working) ** 2 * displacement for displacement in (sd, values[6]))
    if rigid.any():
        sa[:, rigid] = psa[:, rigid] = np.abs(motion.acceleration).max(axis=1, keepdims=True)
        values[7, rigid] = vector_psa[rigid] = np.hypot(x, y).max()
    return ResponseSpectrum(
        notices=motion.doubts,
        periods=periods,
        damping=damping,
        sd=sd,
        sv=sv,
        sa=sa,
        psa=psa,
        bidirectional_sd=values[6],
        bidirectional_sa=values[7],
        bidirectional_psa=vector_psa,
    )


def _peaks(x: Floats, y: Floats, dt: float, periods: Floats, damping: float) -> Floats:
    """The peak responses as (peak, period): Sd, Sv and Sa of X, the same of Y, then Sd and Sa of the vector."""
    order = np.argsort(periods)
    banked = np.append(periods[order], np.full(-len(periods) % peaks.LANES, periods.max()))
    parts = oscillators.substep_counts(banked[:: peaks.LANES], dt)

    def banks(coefficients: Floats) -> Floats:
        rows = np.zeros((len(parts), peaks.ROWS, peaks.LANES))
        rows[:, : peaks.COEFFICIENTS] = coefficients.reshape(len(parts), peaks.LANES, -1).transpose(0, 2, 1)
        return rows.reshape(len(parts), -1)

    out = np.zeros((len(parts), peaks.PEAKS * peaks.LANES))
    peaks.squared_peaks(
        x,
        y,
        banks(oscillators.recurrence(banked, damping, dt)),
        banks(oscillators.recurrence(banked, damping, dt / np.repeat(parts, peaks.LANES))),
        parts,
        banks(oscillators.free_vibration(banked, damping)),
        np.zeros(oscillators.FREE_STEPS + 1),
        np.empty((-(-(len(x) - 1) // peaks.BLOCK), (peaks.ROWS - peaks.COEFFICIENTS) * peaks.LANES)),
        out,
    )
    values = np.empty((peaks.PEAKS, len(periods)))
    values[:, order] = (
        out.reshape(-1, peaks.PEAKS, peaks.LANES).transpose(1, 0, 2).reshape(peaks.PEAKS, -1)[:, : len(periods)]
    )
    return np.sqrt(values)


def rotd50(motion: Motion, periods: ArrayLike, damping: float = 0.05) -> Floats:
    """The RotD50 spectrum: the median over all directions, in 1° steps, of the peak pseudo-acceleration (Boore 2010).

    `motion` should have two components, since a missing Y is taken as zero. `periods` are in s, and `damping` is the
    damping ratio. Returns one value a period, in m/s².

    Example:
        yure.rotd50(yure.example_motion("pulse"), [0.2, 1.0, 3.0])
    """
    expect_motion(motion)
    periods = oscillators.checked_periods(periods, zero=True)
    damping = oscillators.checked_damping(damping)
    rigid = periods == 0
    working = np.where(rigid, 1.0, periods)
    x, y = oscillators.ground(motion)
    cosines, sines = np.cos(_DIRECTIONS), np.sin(_DIRECTIONS)
    peak_displacements = np.zeros((len(periods), len(_DIRECTIONS)))
    steps, parts = oscillators.subdivided(working, damping, motion.dt)
    free = oscillators.free_vibration(working, damping)
    response.directional_peaks(x, y, steps, parts, free, oscillators.FREE_STEPS, cosines, sines, peak_displacements)
    values = (2 * np.pi / working) ** 2 * np.median(peak_displacements, axis=1)
    if rigid.any():
        values[rigid] = np.median([np.abs(c * x + s * y).max() for c, s in zip(cosines, sines, strict=True)])
    return np.asarray(values)


def fourier_amplitude(motion: Motion, bandwidth: float = 0.0) -> tuple[Floats, Floats]:
    """The Fourier amplitude spectrum of the acceleration of `motion`.

    `bandwidth` is the width in Hz of the Parzen window that smooths the squared amplitudes. 0 leaves them unsmoothed.
    Returns the frequencies above zero in Hz, and the amplitudes (component, frequency) in m/s.

    Example:
        frequencies, amplitudes = yure.fourier_amplitude(yure.example_motion("pulse"), bandwidth=0.4)
    """
    expect_motion(motion)
    frequencies = scipy.fft.rfftfreq(motion.samples, motion.dt)
    amplitudes = motion.dt * np.abs(scipy.fft.rfft(motion.acceleration))
    if bandwidth > 0:
        # Parzen's lag window. For a bandwidth of b Hz it is 280/(151·b) s long.
        lags = np.minimum(np.arange(motion.samples), motion.samples - np.arange(motion.samples)) * motion.dt
        share = np.minimum(lags * 151 * bandwidth / 280, 1)
        window = np.where(share < 0.5, 1 - 6 * share**2 + 6 * share**3, 2 * (1 - share) ** 3)
        amplitudes = np.sqrt(
            np.maximum(scipy.fft.rfft(scipy.fft.irfft(amplitudes**2, motion.samples) * window).real, 0)
        )
    return frequencies[1:], amplitudes[:, 1:]
