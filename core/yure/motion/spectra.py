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
    """Exact for ground acceleration that is linear between samples. A period of 0 gives the peak acceleration."""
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
    order = np.argsort(periods)
    banked = np.append(periods[order], np.full(-len(periods) % peaks.LANES, periods.max()))
    parts = oscillators.parts_of_step(banked[:: peaks.LANES], dt)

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
    """The median over directions, in 1° steps, of the peak pseudo-acceleration (Boore 2010)."""
    expect_motion(motion)
    periods = oscillators.checked_periods(periods, zero=True)
    damping = oscillators.checked_damping(damping)
    rigid = periods == 0
    working = np.where(rigid, 1.0, periods)
    x, y = oscillators.ground(motion)
    cosines, sines = np.cos(_DIRECTIONS), np.sin(_DIRECTIONS)
    reach = np.zeros((len(periods), len(_DIRECTIONS)))
    steps, parts = oscillators.subdivided(working, damping, motion.dt)
    free = oscillators.free_vibration(working, damping)
    response.directional_peaks(x, y, steps, parts, free, oscillators.FREE_STEPS, cosines, sines, reach)
    values = (2 * np.pi / working) ** 2 * np.median(reach, axis=1)
    if rigid.any():
        values[rigid] = np.median([np.abs(c * x + s * y).max() for c, s in zip(cosines, sines, strict=True)])
    return np.asarray(values)


def fourier_amplitude(motion: Motion, bandwidth: float = 0.0) -> tuple[Floats, Floats]:
    """Frequencies above zero and (component, frequency) amplitudes in m/s, Parzen-smoothed over `bandwidth` Hz."""
    expect_motion(motion)
    frequencies = scipy.fft.rfftfreq(motion.samples, motion.dt)
    amplitudes = motion.dt * np.abs(scipy.fft.rfft(motion.acceleration))
    if bandwidth > 0:
        # Parzen's lag window; its length follows from the bandwidth as 280/(151·b).
        lags = np.minimum(np.arange(motion.samples), motion.samples - np.arange(motion.samples)) * motion.dt
        share = np.minimum(lags * 151 * bandwidth / 280, 1)
        window = np.where(share < 0.5, 1 - 6 * share**2 + 6 * share**3, 2 * (1 - share) ** 3)
        amplitudes = np.sqrt(
            np.maximum(scipy.fft.rfft(scipy.fft.irfft(amplitudes**2, motion.samples) * window).real, 0)
        )
    return frequencies[1:], amplitudes[:, 1:]
