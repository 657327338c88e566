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
# Strong-motion records hold little but noise beyond this period, in s. It sets the time over which the ends of a
# processed motion are brought to rest.
_LONGEST_PERIOD = 10.0


def _all_rows(motion: Motion) -> Floats:
    """The horizontal components, followed by the vertical one if there is one."""
    return motion.acceleration if motion.vertical is None else np.vstack([motion.acceleration, motion.vertical])


def _from_rows(motion: Motion, rows: Floats) -> dict[str, Any]:
    """Split rows in the order of `_all_rows` into a motion's `acceleration` and `vertical`."""
    return {"acceleration": rows[: motion.components], "vertical": None if motion.vertical is None else rows[-1]}


def major_axis_angle(motion: Motion) -> float:
    """The direction of the largest Arias intensity, in rad anticlockwise from X (Penzien and Watabe 1975)."""
    x, y = motion.xy
    return math.atan2(2 * x @ y, x @ x - y @ y) / 2


def on_principal_axes(motion: Motion) -> Motion:
    """Rotate `motion` onto its principal axes (Penzien and Watabe 1975).

    Returns a new motion whose X is the direction of the largest Arias intensity, and whose Y is that of the smallest.

    Example:
        motion = yure.on_principal_axes(yure.example_motion("pulse"))
    """
    expect_motion(motion)
    angle = major_axis_angle(motion)
    how = message(
        "made.principal", "Turned to principal axes: the major one was at {degrees:.1f}°", degrees=math.degrees(angle)
    )
    return motion.derived(how, rotation(-angle) @ motion.xy, labels=("major", "minor"), vertical=motion.vertical)


def one_component(motion: Motion, index: int) -> Motion:
    """A new motion that holds one component of `motion`, as its X. `index` is 0 for X and 1 for Y.

    Example:
        north_south = yure.one_component(yure.example_motion("pulse"), 1)
    """
    expect_motion(motion)
    if index not in (0, 1):
        raise not_a_choice("index", index, "01")
    if index >= motion.components:
        raise InputError("motion.one-component", "the motion has only one component").at(field="component")
    how = message("made.component", "Component {name} alone", name=motion.component_names[index])
    return motion.derived(how, motion.acceleration[index], labels=motion.labels[index : index + 1])


def paired(x: Motion, y: Motion) -> Motion:
    """A two-component motion, with the first component of motion `x` as X and the first of motion `y` as Y.

    The two must have the same time step. The shorter one is padded with zeros.

    Example:
        motion = yure.paired(yure.example_motion("pulse"), yure.example_motion("long"))
    """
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
    """A new motion with the X and Y of `motion` exchanged. It must have two components.

    Example:
        motion = yure.swapped(yure.example_motion("pulse"))
    """
    expect_motion(motion)
    if motion.components == 1:
        raise InputError("motion.one-component", "the motion has only one component")
    how = message("made.swapped", "X and Y exchanged")
    return motion.derived(how, motion.acceleration[::-1], labels=motion.labels[::-1], vertical=motion.vertical)


def trimmed(motion: Motion, start: float = 0.0, end: float = math.inf) -> Motion:
    """The part of `motion` from the time `start` to the time `end`, in s, as a new motion that begins at time 0.

    Both times are rounded to the nearest sample. By default the part runs to the end of the motion.

    Example:
        motion = yure.trimmed(yure.example_motion("long"), start=5.0, end=40.0)
    """
    expect_motion(motion)
    end = min(end, motion.duration)
    first, last = round(start / motion.dt), round(end / motion.dt)
    if not 0 <= first < last:
        error = InputError("motion.trim", "the start must lie between 0 and the end, {end:g} s", end=end)
        raise error.at(field="start")
    how = message("made.trimmed", "Trimmed to {start:g}–{end:g} s", start=first * motion.dt, end=last * motion.dt)
    return motion.derived(how, **_from_rows(motion, _all_rows(motion)[:, first : last + 1]))


def resampled(motion: Motion, dt: float) -> Motion:
    """A new motion with the samples of `motion` interpolated to the time step `dt`, in s.

    The two time steps must stand in a simple ratio. Frequencies that the coarser step cannot hold are filtered out, and
    the top tenth of the remaining band is tapered.

    Example:
        motion = yure.resampled(yure.example_motion("pulse"), dt=0.005)
    """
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
    # A Fourier transform is used because scipy.signal would add a tenth to the installer's size. The padded length is a
    # whole number of both the old and the new steps.
    spans = scipy.fft.next_fast_len(math.ceil(2 * motion.samples / ratio.denominator), real=True)
    old, new = spans * ratio.denominator, spans * ratio.numerator
    coefficients = scipy.fft.rfft(_all_rows(motion), old, norm="forward")[:, : min(old, new) // 2 + 1]
    # The last tenth of the band fades out, because a sharp edge would ring through the whole record.
    fade = np.sin(np.pi / 2 * np.minimum(np.linspace(10, 0, coefficients.shape[1]), 1)) ** 2
    rows = scipy.fft.irfft(coefficients * fade, new, norm="forward")
    how = message("made.resampled", "Resampled from {old:g} s to {new:g} s", old=motion.dt, new=dt)
    return motion.derived(how, **_from_rows(motion, rows[:, : int(motion.duration / dt + 1e-6) + 1]), dt=dt)


def filtered(motion: Motion, low: float | None = None, high: float | None = None) -> Motion:
    """A new motion that is `motion` passed through a zero-phase filter with a fourth-order Butterworth gain.

    Frequencies below `low` and above `high` are cut. Both are in Hz, and the gain at each is 1/√2. Give either or both.

    Example:
        motion = yure.filtered(yure.example_motion("pulse"), low=0.1, high=20.0)
    """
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
    """A new motion that is `motion` with a polynomial baseline subtracted from its acceleration.

    `order` is the polynomial's degree, from 0 to 6. Order 0 makes the final velocity zero, and order 1 the final
    displacement too. Higher orders also minimise the mean square displacement. A true permanent displacement is thus
    removed as well.

    Example:
        motion = yure.baseline_corrected(yure.example_motion("pulse"), order=2)
    """
    expect_motion(motion)
    if order not in range(7):
        raise InputError("motion.order", "must be a whole number from 0 to 6").at(field="order")
    how = message("made.baseline", "Baseline of order {order} removed", order=order)
    return motion.derived(how, **_from_rows(motion, without_baseline(_all_rows(motion), motion.dt, order)))


def phase_shifted(motion: Motion, angle: float, *, periodic: bool = False) -> Motion:
    """A new motion with every harmonic of `motion` delayed by the phase `angle`, in rad (Fujii, eq. 29).

    An angle of π/2 gives the Hilbert transform. With `periodic`, the record is taken to repeat, as in the paper. That
    keeps the Fourier amplitudes exactly, but lets the displacement drift. By default the record is padded with zeros,
    and the correction at its ends keeps the displacement from drifting.

    Example:
        motion = yure.phase_shifted(yure.example_motion("pulse"), np.pi / 2)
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
