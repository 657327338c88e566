"""Velocity and displacement from acceleration, and what to do when they drift."""

import hashlib
import math

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats

# The period (s) and damping ratio of the oscillator that acts as a velocity meter. For a record that drifts, its
# response replaces the integrated velocity.
METER_PERIOD, METER_DAMPING = 15.0, math.sqrt(0.5)
# The velocity is averaged over `_SMOOTHING` s, and that mean may keep one sign for `_LONGEST_ONE_WAY` s. The longest
# near-fault pulses last about 10 s, so ground that moves one way for longer shows a faulty baseline.
_SMOOTHING, _LONGEST_ONE_WAY = 5.0, 15.0
# A baseline is fitted to about this many means of the velocity, with at most this many steps in the acceleration.
_BASELINE_POINTS, _MOST_STEPS = 400, 3
# The meter is the customary correction. The fitted baseline is used only if its peak is below this share of the
# meter's.
_BASELINE_PREFERRED_BELOW = 0.99
_MOST_KNOWN_PEAKS = 10_000
_known_peaks: dict[tuple[bytes, float], float] = {}


def accumulate(increments: Floats) -> Floats:
    """The running sum along the last axis, starting from zero. It is one sample longer than `increments`."""
    return np.concatenate([np.zeros((*increments.shape[:-1], 1)), np.cumsum(increments, axis=-1)], axis=-1)


def integrals(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """Velocity and displacement from rest, exact for an acceleration that is linear between samples."""
    velocity = accumulate(dt * (acceleration[..., :-1] + acceleration[..., 1:]) / 2)
    curvature = dt**2 * (acceleration[..., :-1] / 3 + acceleration[..., 1:] / 6)
    return velocity, accumulate(dt * velocity[..., :-1] + curvature)


def drifting(acceleration: Floats, dt: float) -> NDArray[np.bool_]:
    """For each component, whether the ground fails to come back.

    It fails if the mean velocity of the last fifth exceeds 5 % of the peak velocity, or if the final displacement
    exceeds 70 % of the peak displacement.
    """
    velocity, displacement = integrals(acceleration, dt)
    late = velocity[:, -max(velocity.shape[1] // 5, 1) :].mean(axis=1)
    return np.asarray(
        (np.abs(late) > 0.05 * np.abs(velocity).max(axis=1))
        | (np.abs(displacement[:, -1]) > 0.7 * np.abs(displacement).max(axis=1))
    )


def velocity_drifts(acceleration: Floats, dt: float) -> NDArray[np.bool_]:
    """For each component, whether a faulty baseline spoils the integrated velocity.

    A pulse that leaves the ground displaced but at rest does not count.
    """
    velocity = integrals(acceleration, dt)[0]
    last = velocity[:, -max(velocity.shape[1] // 50, 1) :].mean(axis=1)
    ends_moving = drifting(acceleration, dt) & (np.abs(last) > 0.01 * np.abs(velocity).max(axis=1))
    return np.asarray(ends_moving | [_goes_one_way(each, dt) for each in velocity])


def _goes_one_way(velocity: Floats, dt: float) -> bool:
    """Whether the smoothed velocity keeps one sign for too long.

    This reveals a step in the baseline, even where removing the mean has brought the final velocity back to zero.
    """
    window, travel = max(round(_SMOOTHING / dt), 1), accumulate(velocity)
    means = (travel[window:] - travel[:-window]) / window
    senses = np.sign(means) * (np.abs(means) > 0.02 * np.abs(velocity).max())
    starts = np.flatnonzero(np.diff(senses, prepend=np.nan))
    seconds = dt * np.diff(starts, append=len(senses))
    return bool(np.any(seconds[senses[starts] != 0] > _LONGEST_ONE_WAY))


def velocity_without_drift(acceleration: Floats, dt: float) -> Floats:
    """The ground velocity (component, sample) in m/s, corrected in each component that drifts.

    Two corrections are tried: the velocity meter, and the removal of a fitted baseline. The one with the lower peak is
    taken, so that a record is never scaled too little. The meter alone would respond to a step in the baseline. A
    fitted baseline alone would leave the long-period errors of an old record.
    """
    velocity = integrals(acceleration, dt)[0]
    for component in np.flatnonzero(velocity_drifts(acceleration, dt)):
        integrated = velocity[component]
        metered, corrected = _through_meter(integrated[None], dt)[0], integrated - _baseline(integrated)
        velocity[component] = (
            corrected if np.abs(corrected).max() < _BASELINE_PREFERRED_BELOW * np.abs(metered).max() else metered
        )
    return velocity


def peak_velocity(component: Floats, dt: float) -> float:
    """The PGV of one component in m/s. It is cached, because a design check asks for it at every level and angle."""
    # A component and its negative have the same peak. Adding zero turns -0.0 into 0.0.
    upright = component * (1.0 if component.max() >= -component.min() else -1.0) + 0.0
    key = hashlib.sha1(upright.tobytes(), usedforsecurity=False).digest(), dt
    if (peak := _known_peaks.get(key)) is None:
        if len(_known_peaks) >= _MOST_KNOWN_PEAKS:
            _known_peaks.clear()
        peak = _known_peaks[key] = float(np.abs(velocity_without_drift(upright[None], dt)).max())
    return peak


def _baseline(velocity: Floats) -> Floats:
    """The velocity error caused by an offset and up to three steps in the acceleration.

    The error is a piecewise linear function from the origin, fitted by least squares. Each step is placed where it
    reduces the squared misfit most. It is kept only if it halves that misfit, which real shaking does not do.
    """
    time = np.linspace(0, 1, len(velocity))
    starts = np.arange(0, len(velocity), max(len(velocity) // _BASELINE_POINTS, 1))
    times, means = (np.add.reduceat(each, starts) / np.diff(starts, append=len(each)) for each in (time, velocity))
    kinks = [0.0]

    def on_ramps(values: Floats) -> Floats:
        """Σ values · (t − t₀) over t > t₀, for each t₀ but the last."""
        return _tail_sums(values * times) - times[:-1] * _tail_sums(values)

    squares = on_ramps(times) - times[:-1] * on_ramps(np.ones_like(times))
    for _ in range(_MOST_STEPS):
        basis = np.linalg.qr(np.maximum(times[:, None] - kinks, 0.0))[0]
        misfit = means - basis @ (basis.T @ means)
        # The reduction in squared misfit from each possible new ramp. Only the part of a ramp that is orthogonal to the
        # ramps so far contributes.
        gains = on_ramps(misfit) ** 2 / np.maximum(squares - (on_ramps(basis.T) ** 2).sum(axis=0), 1e-9)
        if gains.max(initial=0.0) <= 0.5 * misfit @ misfit:
            break
        kinks.append(float(times[gains.argmax()]))
    slopes = np.linalg.lstsq(np.maximum(times[:, None] - kinks, 0.0), means)[0]
    return np.asarray(np.maximum(time[:, None] - kinks, 0.0) @ slopes)


def _tail_sums(values: Floats) -> Floats:
    """For each sample but the last, the sum of those after it."""
    return np.asarray(np.cumsum(values[..., :0:-1], axis=-1)[..., ::-1])


def _through_meter(velocity: Floats, dt: float) -> Floats:
    """The velocity as the meter reads it, through the transfer function s²/(s² + 2hω·s + ω²).

    A Fourier transform is used, so that listing a motion does not wait for a kernel to compile. An exponential window
    keeps the response from wrapping round to the start of the record.
    """
    samples, omega = velocity.shape[1], 2 * math.pi / METER_PERIOD
    length = 1 << (2 * samples).bit_length()
    decay = 20 / length
    fade = np.exp(-decay * np.arange(samples))
    s = 2 / dt * np.tanh((decay + 2j * np.pi * np.fft.rfftfreq(length)) / 2)
    gain = s**2 / (s**2 + 2 * METER_DAMPING * omega * s + omega**2)
    return np.asarray(np.fft.irfft(np.fft.rfft(velocity * fade, length) * gain, length)[:, :samples] / fade)
