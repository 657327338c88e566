"""Single numbers that describe a motion."""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

import numpy as np
import scipy

from yure.base.units import ACCELERATION_UNITS, GRAVITY
from yure.base.values import Array, Floats
from yure.motion.integration import accumulate, integrals, velocity_without_drift
from yure.motion.motion import Motion, expect_motion
from yure.motion.spectra import response_spectrum
from yure.show.result import Immediate

SI_PERIODS = np.linspace(0.1, 2.5, 97)
# The classes of the Japan Meteorological Agency (JMA), each after the intensity at which the next class begins.
_JMA_CLASSES = (
    (0.5, "0"),
    (1.5, "1"),
    (2.5, "2"),
    (3.5, "3"),
    (4.5, "4"),
    (5.0, "5−"),
    (5.5, "5+"),
    (6.0, "6−"),
    (6.5, "6+"),
)


class Measures(Immediate):
    """Each array has one value a component and, for a pair, a last one for the vector."""

    motion: Motion
    pga: Array
    pgv: Array
    pgd: Array
    arias_intensity: Array
    significant_duration: Array
    """The time from 5 % to 95 % of the Arias intensity, in s."""
    spectrum_intensity: Array
    """The mean of Sv at 20 % damping over 0.1–2.5 s, in m/s. The vector's value is the largest of eight directions."""
    jma_intensity: float
    drifts: bool
    """Whether the integrated ground motion fails to come back, which makes PGD doubtful."""


def measures(motion: Motion) -> Measures:
    """The peak values, intensities and duration of `motion`.

    Returns a result whose figures are the waveforms and the orbit. Each of these arrays has one value a component and,
    for a pair, a last value for the vector:

    - `pga`, `pgv`, `pgd`: peak ground acceleration (m/s²), velocity (m/s) and displacement (m). PGV is corrected for
      drift.
    - `arias_intensity`: π/(2g)·∫a² dt, in m/s.
    - `significant_duration`: the time from 5 % to 95 % of the Arias intensity, in s.
    - `spectrum_intensity`: the mean of Sv at 20 % damping over 0.1–2.5 s, in m/s. The vector's value is the
      largest of eight directions.

    `jma_intensity` is the Japan Meteorological Agency's instrumental intensity before rounding. `drifts` is true if the
    integrated ground motion fails to come back, which makes PGD doubtful.

    Example:
        result = yure.measures(yure.example_motion("pulse"))
        result.pgv, result.jma_intensity
    """
    expect_motion(motion)
    velocity = velocity_without_drift(motion.acceleration, motion.dt)
    displacement = integrals(motion.acceleration, motion.dt)[1]

    def squares(values: Floats) -> Floats:
        return values**2 if motion.components == 1 else np.vstack([values**2, (values**2).sum(axis=0)])

    power = squares(motion.acceleration)
    arias = np.pi / (2 * GRAVITY) * accumulate(motion.dt * (power[:, 1:] + power[:, :-1]) / 2)
    spans = np.array([np.interp(np.array([0.05, 0.95]) * growth[-1], growth, motion.time) for growth in arias])
    turned = [motion] if motion.components == 1 else [motion.rotated(step * math.pi / 8) for step in range(4)]
    intensities = np.concatenate(
        [np.trapezoid(response_spectrum(each, SI_PERIODS, 0.2).sv, SI_PERIODS) / 2.4 for each in turned]
    )
    rows = [*motion.acceleration, *([] if motion.vertical is None else [motion.vertical])]
    return Measures(
        motion=motion,
        notices=motion.with_drift_notice().doubts,
        pga=np.sqrt(power.max(axis=1)),
        pgv=np.sqrt(squares(velocity).max(axis=1)),
        pgd=np.sqrt(squares(displacement).max(axis=1)),
        arias_intensity=arias[:, -1],
        significant_duration=spans[:, 1] - spans[:, 0],
        spectrum_intensity=intensities if motion.components == 1 else np.append(intensities[:2], intensities.max()),
        jma_intensity=jma_intensity(rows, motion.dt),
        drifts=motion.drifts,
    )


def jma_intensity(components: list[Floats], dt: float) -> float:
    """The instrumental seismic intensity before rounding; −∞ if the ground is still or the record under 0.3 s."""
    samples = max(map(len, components))
    frequencies = scipy.fft.rfftfreq(samples, dt)[1:]
    high_cut = np.polynomial.polynomial.polyval(
        (frequencies / 10) ** 2, (1, 0.694, 0.241, 0.0557, 0.009664, 0.00134, 0.000155)
    )
    gain = np.append(0.0, np.sqrt(-np.expm1(-((frequencies / 0.5) ** 3)) / (frequencies * high_cut)))
    level = np.sqrt(
        sum(
            scipy.fft.irfft(scipy.fft.rfft(values - values.mean(), samples) * gain, samples) ** 2
            for values in components
        )
    )
    # The intensity comes from the filtered acceleration that is reached or exceeded for 0.3 s in total.
    count = math.ceil(round(0.3 / dt, 6))
    exceeded = np.sort(level)[-count] / ACCELERATION_UNITS["gal"] if count <= samples else 0.0
    return 2 * math.log10(exceeded) + 0.94 if exceeded > 0 else -math.inf


def reported_intensity(intensity: float) -> float:
    """The intensity as JMA reports it: rounded to two decimals, then cut off after the first."""
    if not math.isfinite(intensity):
        return intensity
    return float(Decimal(intensity).quantize(Decimal("0.01"), ROUND_HALF_UP).quantize(Decimal("0.1"), ROUND_DOWN))


def intensity_class(intensity: float) -> str:
    return next((name for limit, name in _JMA_CLASSES if reported_intensity(intensity) < limit), "7")
