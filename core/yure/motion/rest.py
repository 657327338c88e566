"""Keeping a processed motion at rest at both ends, so that its displacement does not drift."""

import numpy as np
import scipy

from yure.base.values import Floats
from yure.motion.integration import integrals


def _end_state(acceleration: Floats, dt: float) -> Floats:
    """The final velocity and displacement, as (2, component)."""
    return np.array([values[..., -1] for values in integrals(acceleration, dt)])


def _end_correction(change: Floats, length: int, dt: float) -> Floats:
    """A smooth acceleration of `length` samples whose final (velocity, displacement) is `change`."""
    share = np.linspace(0, 1, length)
    shapes = np.sin(np.pi * share) ** 2 * np.array([np.ones(length), share - 0.5])
    return np.asarray(np.linalg.solve(_end_state(shapes, dt), change).T @ shapes)


class Spectrum:
    """The Fourier transform of a motion that is padded with zeros at both ends.

    A filter spreads the motion out in time, and the padding keeps that from wrapping round.
    """

    def __init__(self, acceleration: Floats, dt: float, longest_period: float) -> None:
        self.dt, self.samples = dt, acceleration.shape[-1]
        self.lead = min(max(round(4 * longest_period / dt), self.samples // 4), 8 * self.samples)
        self.length = scipy.fft.next_fast_len(self.samples + 2 * self.lead, real=True)
        self.coefficients = scipy.fft.rfft(np.pad(acceleration, ((0, 0), (self.lead, 0))), self.length)
        self.frequencies = scipy.fft.rfftfreq(self.length, dt)
        self.edge = max(min(round(longest_period / dt), self.samples // 4), 4)

    def motion(self, gain: np.ndarray) -> Floats:
        """The acceleration after its Fourier coefficients are multiplied by `gain`, cut back to the original length.

        The parts that are cut off carried some velocity and displacement. A small smooth acceleration near each end
        makes up for them. Between the ends, the displacement is then that of the uncut motion.
        """
        coefficients = self.coefficients * gain
        coefficients[:, 0] = 0
        acceleration = scipy.fft.irfft(coefficients, self.length)[:, self.lead : self.lead + self.samples].copy()
        if self.samples < 4 * self.edge:
            return np.asarray(acceleration)
        # These are the transfer functions of `integrals`, which treats acceleration as linear between samples.
        half = np.pi * self.frequencies[1:] * self.dt
        to_velocity = np.append(0, self.dt / (2j * np.tan(half)))
        to_displacement = np.append(0, -(self.dt**2) * (2 + np.cos(2 * half)) / (12 * np.sin(half) ** 2))
        wanted = np.array(
            [scipy.fft.irfft(coefficients * transfer, self.length) for transfer in (to_velocity, to_displacement)]
        )
        wanted -= wanted[..., :1] * np.array([0, 1])[:, None, None]
        head = acceleration[:, : self.edge]
        head += _end_correction(wanted[..., self.lead + self.edge - 1] - _end_state(head, self.dt), self.edge, self.dt)
        acceleration[:, -self.edge :] -= _end_correction(_end_state(acceleration, self.dt), self.edge, self.dt)
        return np.asarray(acceleration)


def without_baseline(acceleration: Floats, dt: float, order: int) -> Floats:
    """Subtract the polynomial of this order that brings the motion to rest at its end.

    From order 2 up, the remaining coefficients minimise the mean square displacement.
    """
    share = np.linspace(-1, 1, acceleration.shape[-1])
    shapes = np.asarray(np.polynomial.legendre.legvander(share, order).T, dtype=np.float64)
    if order == 0:
        return np.asarray(acceleration - _end_state(acceleration, dt)[0, :, None] / (dt * (len(share) - 1)))
    ends = _end_state(shapes, dt)
    weights = np.linalg.lstsq(ends, _end_state(acceleration, dt))[0]
    free = np.linalg.svd(ends)[2][2:]
    corrected = acceleration - weights.T @ shapes
    if len(free):
        weights = np.linalg.lstsq(integrals(free @ shapes, dt)[1].T, integrals(corrected, dt)[1].T)[0]
        corrected -= weights.T @ free @ shapes
    return np.asarray(corrected)
