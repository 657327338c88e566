"""Operations that make a new motion from an old one."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
import scipy

from yure.base import limits
from yure.base.messages import InputError, message
from yure.base.units import radian_notices
from yure.base.values import Floats, not_a_choice
from yure.motion.motion import Motion, check_same_step, expect_motion, rotation, use_of_pair
from yure.motion.rest import Spectrum, without_baseline

_FILTER_ORDER = 4
# Beyond this period strong-motion records hold little but noise; it sets how gently the ends are brought to rest.
_LONGEST_PERIOD = 10.0


def _all_rows(motion: Motion) -> Floats:
    return motion.acceleration if motion.vertical is None else np.vstack([motion.acceleration, motion.vertical])


def _from_rows(motion: Motion, rows: Floats) -> dict[str, Any]:
    return {"acceleration": rows[: motion.components], "vertical": None if motion.vertical is None else rows[-1]}


def major_axis_angle(motion: Motion) -> float:
    """Anticlockwise from X: the direction of the largest Arias intensity (Penzien and Watabe 1975)."""
    x, y = motion.xy
    return math.atan2(2 * x @ y, x @ x - y @ y) / 2


def on_principal_axes(motion: Motion) -> Motion:
    """X becomes the direction of the largest Arias intensity."""
    expect_motion(motion)
    angle = major_axis_angle(motion)
    how = message(
        "made.principal", "Turned to principal axes: the major one was at {degrees:.1f}°", degrees=math.degrees(angle)
    )
    return motion.derived(how, rotation(-angle) @ motion.xy, labels=("major", "minor"), vertical=motion.vertical)


def one_component(motion: Motion, index: int) -> Motion:
    """X alone for 0, Y alone for 1."""
    expect_motion(motion)
    if index not in (0, 1):
        raise not_a_choice("index", index, "01")
    if index >= motion.components:
        raise InputError("motion.one-component", "the motion has only one component").at(field="component")
    how = message("made.component", "Component {name} alone", name=motion.component_names[index])
    return motion.derived(how, motion.acceleration[index], labels=motion.labels[index : index + 1])


def paired(x: Motion, y: Motion) -> Motion:
    """The first component of each."""
    expect_motion(x, "x")
    expect_motion(y, "y")
    check_same_step(x.dt, y.dt)
    how = message("made.paired", "Paired: X from “{x}”, Y from “{y}”", x=x.name, y=y.name)
    labels = (*x.labels, "")[0], (*y.labels, "")[0]
    components = [x.acceleration[0], y.acceleration[0]]
    provenance, notices = (*x.provenance, *y.provenance, how), tuple(dict.fromkeys((*x.notices, *y.notices)))
    return Motion.of(
        components, x.dt, name=x.name, labels=labels, provenance=provenance, notices=notices, **use_of_pair(x, y)
    )


def swapped(motion: Motion) -> Motion:
    """X and Y exchanged."""
    expect_motion(motion)
    if motion.components == 1:
        raise InputError("motion.one-component", "the motion has only one component")
    how = message("made.swapped", "X and Y exchanged")
    return motion.derived(how, motion.acceleration[::-1], labels=motion.labels[::-1], vertical=motion.vertical)


def trimmed(motion: Motion, start: float = 0.0, end: float = math.inf) -> Motion:
    """The part between two times."""
    expect_motion(motion)
    end = min(end, motion.duration)
    first, last = round(start / motion.dt), round(end / motion.dt)
    if not 0 <= first < last:
        error = InputError("motion.trim", "the start must lie between 0 and the end, {end:g} s", end=end)
        raise error.at(field="start")
    how = message("made.trimmed", "Trimmed to {start:g}–{end:g} s", start=first * motion.dt, end=last * motion.dt)
    return motion.derived(how, **_from_rows(motion, _all_rows(motion)[:, first : last + 1]))


def resampled(motion: Motion, dt: float) -> Motion:
    """Band-limited: what the new step cannot hold is filtered out first."""
    expect_motion(motion)
    if not (dt > 0 and 2 <= motion.samples * motion.dt / dt <= limits.SAMPLES):
        raise InputError("motion.resample", "must give between 2 and {limit:,} samples", limit=limits.SAMPLES).at(
            field="dt"
        )
    ratio = Fraction(motion.dt / dt).limit_denominator(2000)
    if not math.isclose(ratio, motion.dt / dt, rel_tol=1e-6):
        raise InputError("motion.ratio", "must stand in a simple ratio to the present step, {dt:g} s", dt=motion.dt).at(
            field="dt"
        )
    # By Fourier transform rather than scipy.signal, which would add a tenth to the installer. The padding is a whole
    # number of both steps.
    spans = scipy.fft.next_fast_len(math.ceil(2 * motion.samples / ratio.denominator), real=True)
    old, new = spans * ratio.denominator, spans * ratio.numerator
    coefficients = scipy.fft.rfft(_all_rows(motion), old, norm="forward")[:, : min(old, new) // 2 + 1]
    # The last tenth of the band fades out, because a sharp edge would ring through the whole record.
    fade = np.sin(np.pi / 2 * np.minimum(np.linspace(10, 0, coefficients.shape[1]), 1)) ** 2
    rows = scipy.fft.irfft(coefficients * fade, new, norm="forward")
    how = message("made.resampled", "Resampled from {old:g} s to {new:g} s", old=motion.dt, new=dt)
    return motion.derived(how, **_from_rows(motion, rows[:, : int(motion.duration / dt + 1e-6) + 1]), dt=dt)


def filtered(motion: Motion, low: float | None = None, high: float | None = None) -> Motion:
    """Zero-phase, with the gain of a fourth-order Butterworth filter: 1/√2 at each corner frequency, in Hz."""
    expect_motion(motion)
    nyquist = 0.5 / motion.dt
    for field, corner in (("low", low), ("high", high)):
        if corner is not None and not 1e-4 <= corner < nyquist:
            error = InputError(
                "filter.corner", "must be above 0.0001 Hz and below half the sampling rate, {limit:g} Hz", limit=nyquist
            )
            raise error.at(field=field)
    if (low is None and high is None) or (low and high and low >= high):
        raise InputError("filter.band", "give a low corner, a high corner, or a low one below a high one").at(
            field="low"
        )
    rows = _all_rows(motion)
    if low:
        rows = rows - rows.mean(axis=1, keepdims=True)
    spectrum = Spectrum(rows, motion.dt, 1 / low if low else _LONGEST_PERIOD)
    frequencies = np.maximum(spectrum.frequencies, 1e-12)
    gain = np.ones_like(frequencies)
    for ratio in ([low / frequencies] if low else []) + ([frequencies / high] if high else []):
        gain /= np.sqrt(1 + ratio ** (2 * _FILTER_ORDER))
    # Without a low corner the long-period content, and with it any permanent displacement, is to be kept.
    result = spectrum.motion(gain) if low else rows + spectrum.motion(gain - 1)
    how = message("made.filtered", "Zero-phase filter, {low:g}–{high:g} Hz", low=low or 0, high=high or nyquist)
    return motion.derived(how, **_from_rows(motion, result))


def baseline_corrected(motion: Motion, order: int = 2) -> Motion:
    """Less the polynomial that brings the ground to rest at the end."""
    expect_motion(motion)
    if order not in range(7):
        raise InputError("motion.order", "must be a whole number from 0 to 6").at(field="order")
    how = message("made.baseline", "Baseline of order {order} removed", order=order)
    return motion.derived(how, **_from_rows(motion, without_baseline(_all_rows(motion), motion.dt, order)))


def phase_shifted(motion: Motion, angle: float, *, periodic: bool = False) -> Motion:
    """Every harmonic delayed by `angle` (Fujii, eq. 29); a quarter turn is the Hilbert transform.

    The paper takes the record as `periodic`, which keeps Fourier amplitudes exactly but lets the displacement drift.
    """
    expect_motion(motion)
    turn = np.exp(-1j * angle)
    if periodic:
        coefficients = scipy.fft.rfft(motion.acceleration) * turn
        coefficients[:, 0] = 0
        shifted = scipy.fft.irfft(coefficients, motion.samples)
    else:
        spectrum = Spectrum(motion.acceleration, motion.dt, _LONGEST_PERIOD)
        shifted = math.cos(angle) * motion.acceleration + math.sin(angle) * spectrum.motion(np.array(-1j))
    return motion.derived(
        message("made.shifted", "Phase shifted by {degrees:.4g}°", degrees=math.degrees(angle)),
        shifted,
        notices=(*motion.notices, *radian_notices(angle)),
    )
