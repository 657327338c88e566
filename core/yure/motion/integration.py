"""Velocity and displacement from acceleration, and what to do when they drift."""

import hashlib
import math

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats

# The velocity meter that stands in for integration in a record that drifts.
METER_PERIOD, METER_DAMPING = 15.0, math.sqrt(0.5)
# The velocity's running mean over the first time may keep one sign for the second, in s. The longest near-fault pulses
# last about 10 s, so ground that goes one way for longer is a fault of the baseline.
_SMOOTHING, _LONGEST_ONE_WAY = 5.0, 15.0
_BASELINE_POINTS, _MOST_STEPS = 400, 3
# Where the two corrections agree this well the meter stands, as it is the customary one.
_ALIKE = 0.99
_MOST_KNOWN_PEAKS = 10_000
_known_peaks: dict[tuple[bytes, float], float] = {}


def accumulate(increments: Floats) -> Floats:
    return np.concatenate([np.zeros((*increments.shape[:-1], 1)), np.cumsum(increments, axis=-1)], axis=-1)


def integrals(acceleration: Floats, dt: float) -> tuple[Floats, Floats]:
    """Velocity and displacement from rest, exact for an acceleration that is linear between samples."""
    velocity = accumulate(dt * (acceleration[..., :-1] + acceleration[..., 1:]) / 2)
    curvature = dt**2 * (acceleration[..., :-1] / 3 + acceleration[..., 1:] / 6)
    return velocity, accumulate(dt * velocity[..., :-1] + curvature)


def drifting(acceleration: Floats, dt: float) -> NDArray[np.bool_]:
    """For each component, whether the ground fails to come back."""
    velocity, displacement = integrals(acceleration, dt)
    late = velocity[:, -max(velocity.shape[1] // 5, 1) :].mean(axis=1)
    return np.asarray(
        (np.abs(late) > 0.05 * np.abs(velocity).max(axis=1))
        | (np.abs(displacement[:, -1]) > 0.7 * np.abs(displacement).max(axis=1))
    )


def velocity_drifts(acceleration: Floats, dt: float) -> NDArray[np.bool_]:
    """For each component, whether its velocity is spoilt. That of a pulse that leaves the ground displaced is not."""
    velocity = integrals(acceleration, dt)[0]
    last = velocity[:, -max(velocity.shape[1] // 50, 1) :].mean(axis=1)
    ends_moving = drifting(acceleration, dt) & (np.abs(last) > 0.01 * np.abs(velocity).max(axis=1))
    return np.asarray(ends_moving | [_goes_one_way(each, dt) for each in velocity])


def _goes_one_way(velocity: Floats, dt: float) -> bool:
    """A step in the baseline shows so, even where taking off the mean has brought the last velocity back to zero."""
    window, travel = max(round(_SMOOTHING / dt), 1), accumulate(velocity)
    means = (travel[window:] - travel[:-window]) / window
    senses = np.sign(means) * (np.abs(means) > 0.02 * np.abs(velocity).max())
    starts = np.flatnonzero(np.diff(senses, prepend=np.nan))
    seconds = dt * np.diff(starts, append=len(senses))
    return bool(np.any(seconds[senses[starts] != 0] > _LONGEST_ONE_WAY))


def velocity_without_drift(acceleration: Floats, dt: float) -> Floats:
    """Integrated. For a component that drifts, that of the meter or that with the baseline taken off.

    The one with the lower peak is taken, so that a record is never scaled too little. The meter alone would answer to a
    step in the baseline, and a fitted baseline alone would leave the slow errors of an old record.
    """
    velocity = integrals(acceleration, dt)[0]
    for component in np.flatnonzero(velocity_drifts(acceleration, dt)):
        own = velocity[component]
        metered, corrected = _through_meter(own[None], dt)[0], own - _baseline(own)
        velocity[component] = corrected if np.abs(corrected).max() < _ALIKE * np.abs(metered).max() else metered
    return velocity


def peak_velocity(component: Floats, dt: float) -> float:
    """The PGV of one component. It is remembered, since a design check asks for it again at every level and angle."""
    # A component and its negative have the same peak. Adding zero turns -0.0 into 0.0.
    upright = component * (1.0 if component.max() >= -component.min() else -1.0) + 0.0
    key = hashlib.sha1(upright.tobytes(), usedforsecurity=False).digest(), dt
    if (peak := _known_peaks.get(key)) is None:
        if len(_known_peaks) >= _MOST_KNOWN_PEAKS:
            _known_peaks.clear()
        peak = _known_peaks[key] = float(np.abs(velocity_without_drift(upright[None], dt)).max())
    return peak


def _baseline(velocity: Floats) -> Floats:
    """What an offset and up to three steps in the acceleration add to the velocity: a broken line from the origin.

    Each step is put where it explains most, and kept only if it halves the misfit, which real shaking does not.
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
        # Only the part of a ramp that the kinks so far cannot make explains anything more.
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
    """By Fourier transform, so that listing a motion waits for no kernel. Fading the record keeps it from wrapping."""
    samples, omega = velocity.shape[1], 2 * math.pi / METER_PERIOD
    length = 1 << (2 * samples).bit_length()
    decay = 20 / length
    fade = np.exp(-decay * np.arange(samples))
    s = 2 / dt * np.tanh((decay + 2j * np.pi * np.fft.rfftfreq(length)) / 2)
    gain = s**2 / (s**2 + 2 * METER_DAMPING * omega * s + omega**2)
    return np.asarray(np.fft.irfft(np.fft.rfft(velocity * fade, length) * gain, length)[:, :samples] / fade)
