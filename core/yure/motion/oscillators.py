"""The exact step of a linear oscillator under a ground acceleration that is linear between samples."""

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from yure.base.messages import InputError
from yure.base.values import Floats, Integers
from yure.motion.kernels.peaks import SAMPLES_PER_PERIOD
from yure.motion.motion import Motion

# The most substeps in one time step. A record hardly excites an oscillator whose period is far below its time step.
_MOST_PARTS = 16
FREE_STEPS = 50
"""The number of steps of free vibration after the record. They span half a period, which holds any later peak."""


def checked_periods(periods: ArrayLike, *, zero: bool = False) -> Floats:
    """The periods as an array, or an error if any is out of range. `zero` allows a period of 0."""
    values = np.array(periods, dtype=float, ndmin=1)
    usable = ((values >= 1e-4) & (values <= 1e4)) | (zero & (values == 0))
    if values.ndim != 1 or not values.size or not usable.all():
        raise InputError("spectrum.periods", "must be a list of periods between 0.0001 and 10,000 s").at(
            field="periods"
        )
    return values


def checked_damping(ratio: float, field: str = "damping") -> float:
    if np.ndim(ratio) or not isinstance(ratio, Real | np.ndarray):
        raise InputError("field.number", "must be a finite number, not {found}", found=repr(ratio)[:60]).at(field=field)
    if not 0 <= ratio < 1:
        raise InputError(
            "spectrum.damping", "must be at least 0 and below 1 (5 % is 0.05), not {found:g}", found=ratio
        ).at(field=field)
    return float(ratio)


def ground(motion: Motion) -> tuple[Floats, Floats]:
    """The ground accelerations along X and Y, as the kernels take them."""
    x, y = motion.xy
    return x, y


def substep_counts(periods: Floats, dt: float) -> Integers:
    """The number of substeps into which `dt` is divided for each period, so that no peak falls between samples."""
    return np.clip(np.ceil(SAMPLES_PER_PERIOD * dt / periods), 1, _MOST_PARTS).astype(np.int64)


def recurrence(periods: Floats, damping: float, step: Floats | float) -> Floats:
    """The coefficients of one exact step, as (oscillator, coefficient) in the order of `yure.motion.kernels.peaks`.

    With the eigenvalue λ = −hω + iω·√(1 − h²), the variable z = v − conj(λ)·u obeys dz/dt = λ·z − a. The exact step
    needs (eˣ − 1 − x)/x², where x = λ·step. For small x that loses digits, so its Taylor series is used.
    """
    omega = 2 * np.pi / periods
    decay, damped_omega = damping * omega, omega * np.sqrt(1 - damping**2)
    x = (-decay + 1j * damped_omega) * step
    growth = np.exp(x)
    second = np.where(
        np.abs(x) < 0.01, 1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720))), (growth - 1 - x) / x**2
    )
    responses = np.array(
        [growth * (decay + 1j * damped_omega), growth, -step * (1 + x * second - second), -step * second]
    )
    displacements = responses.imag / damped_omega
    return np.vstack([displacements, responses.real - decay * displacements, omega**2, 2 * decay]).T.copy()


def subdivided(periods: Floats, damping: float, dt: float) -> tuple[Floats, Integers]:
    """The coefficients of one substep for each period, and the number of substeps in `dt`."""
    parts = substep_counts(periods, dt)
    return recurrence(periods, damping, dt / parts), parts


def free_vibration(periods: Floats, damping: float) -> Floats:
    """The coefficients for a step of which `FREE_STEPS` make half a damped period."""
    return recurrence(periods, damping, periods / (2 * FREE_STEPS * np.sqrt(1 - min(damping, 0.9) ** 2)))
