"""Velocity and displacement from acceleration, and what to do when they drift."""

import math

import numpy as np
from numpy.typing import NDArray

from yure.values import Floats

# The velocity meter that stands in for integration in a record that drifts.
METER_PERIOD, METER_DAMPING = 15.0, math.sqrt(0.5)
# The velocity's running mean over the first time may keep one sign for the second, in s. The longest near-fault pulses
# last about 10 s, so ground that goes one way for longer is a fault of the baseline.
_SMOOTHING, _LONGEST_ONE_WAY = 5.0, 15.0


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
    """Integrated, or for a component that drifts, the relative velocity of the meter."""
    velocity, chosen = integrals(acceleration, dt)[0], velocity_drifts(acceleration, dt)
    if chosen.any():
        velocity[chosen] = _through_meter(velocity[chosen], dt)
    return velocity


def _through_meter(velocity: Floats, dt: float) -> Floats:
    """By Fourier transform, so that listing a motion waits for no kernel. Fading the record keeps it from wrapping."""
    samples, omega = velocity.shape[1], 2 * math.pi / METER_PERIOD
    length = 1 << (2 * samples).bit_length()
    decay = 20 / length
    fade = np.exp(-decay * np.arange(samples))
    s = 2 / dt * np.tanh((decay + 2j * np.pi * np.fft.rfftfreq(length)) / 2)
    gain = s**2 / (s**2 + 2 * METER_DAMPING * omega * s + omega**2)
    return np.asarray(np.fft.irfft(np.fft.rfft(velocity * fade, length) * gain, length)[:, :samples] / fade)
