"""Linear oscillators run one at a time, for results that need the response history as well as its peak.

`x` and `y` are the ground accelerations in m/s². `steps` (oscillator, coefficient) holds the exact recurrence for ü +
2hω·u̇ + ω²·u = −a over one substep. `parts` is each oscillator's number of substeps a sample.
"""

import math

from yure.base.values import Complexes, Floats, Integers
from yure.compiled import inlined, kernel, vectorised
from yure.motion.kernels.peaks import AU, AV, U0, U1, UU, UV, V0, V1, VU, VV


@inlined
def _step(c: Floats, u: float, v: float, a0: float, a1: float) -> tuple[float, float]:
    """One step: u' = UU·u + UV·v + U0·a0 + U1·a1, and v' likewise. The ground acceleration goes from a0 to a1."""
    return (c[U0] * a0 + c[U1] * a1) + (c[UU] * u + c[UV] * v), (c[V0] * a0 + c[V1] * a1) + (c[VU] * u + c[VV] * v)


@vectorised
def _project(x: float, y: float, cosines: Floats, sines: Floats, peaks: Floats) -> None:
    """Update the peak along each direction θ: peak = max(peak, |x·cos θ + y·sin θ|)."""
    for angle in range(len(peaks)):
        peaks[angle] = max(peaks[angle], abs(x * cosines[angle] + y * sines[angle]))


@vectorised
def _least(values: Floats) -> float:
    least = values[0]
    for index in range(len(values)):
        least = min(least, values[index])
    return least


@kernel
def directional_peaks(
    x: Floats,
    y: Floats,
    steps: Floats,
    parts: Integers,
    free: Floats,
    free_steps: int,
    cosines: Floats,
    sines: Floats,
    out: Floats,
) -> None:
    """The peak of |ux·cos θ + uy·sin θ| for each direction θ, into `out` (oscillator, direction).

    The record is followed by `free_steps` steps of free vibration, with the coefficients `free`. A point that is nearer
    to the origin than the smallest peak so far can raise no peak, so it is skipped.
    """
    for index in range(len(out)):
        c, count, peaks = steps[index], parts[index], out[index]
        ux = vx = uy = vy = threshold = 0.0
        for sample in range(len(x) - 1 + free_steps):
            x1 = y1 = slope_x = slope_y = 0.0
            if sample < len(x) - 1:
                x1, y1 = x[sample], y[sample]
                slope_x, slope_y = (x[sample + 1] - x1) / count, (y[sample + 1] - y1) / count
            else:
                c, count = free[index], 1
            for _ in range(count):
                ux, vx = _step(c, ux, vx, x1, x1 + slope_x)
                uy, vy = _step(c, uy, vy, y1, y1 + slope_y)
                x1, y1 = x1 + slope_x, y1 + slope_y
                if ux * ux + uy * uy > threshold:
                    _project(ux, uy, cosines, sines, peaks)
                    if sample % 8 == 0:
                        threshold = _least(peaks) ** 2


@kernel
def highest_peaks(x: Floats, y: Floats, steps: Floats, parts: Integers, out: Floats) -> None:
    """The highest local maxima in time of |A|, where A = AU·u + AV·v is a vector with X and Y components.

    `out` is (oscillator, peak, 4), highest peak first. The four values are |A|², the time in samples, Ax and Ay.
    """
    for index in range(len(out)):
        c, count, peaks = steps[index], parts[index], out[index]
        ux = vx = uy = vy = ax = ay = size = 0.0
        rising = False
        for sample in range(len(x) - 1):
            x1, y1 = x[sample], y[sample]
            slope_x, slope_y = (x[sample + 1] - x1) / count, (y[sample + 1] - y1) / count
            for part in range(count):
                ux, vx = _step(c, ux, vx, x1, x1 + slope_x)
                uy, vy = _step(c, uy, vy, y1, y1 + slope_y)
                x1, y1 = x1 + slope_x, y1 + slope_y
                next_ax, next_ay = c[AU] * ux + c[AV] * vx, c[AU] * uy + c[AV] * vy
                next_size = next_ax * next_ax + next_ay * next_ay
                if size > peaks[-1, 0] and rising and next_size <= size:
                    _insert(peaks, size, sample + part / count, ax, ay)
                rising, size, ax, ay = next_size > size, next_size, next_ax, next_ay


@inlined
def _insert(peaks: Floats, size: float, position: float, x: float, y: float) -> None:
    """Insert a peak into `peaks`, which is sorted from the highest down. The lowest one drops out."""
    place = len(peaks) - 1
    while place > 0 and peaks[place - 1, 0] < size:
        for column in range(4):
            peaks[place, column] = peaks[place - 1, column]
        place -= 1
    peaks[place, 0], peaks[place, 1], peaks[place, 2], peaks[place, 3] = size, position, x, y


@kernel
def add_reversed_impulse_responses(
    samples: Integers, starts: Complexes, turns: Complexes, weights: Floats, out: Floats
) -> None:
    """Add impulse responses that run backwards in time to `out` (component, sample).

        out[n − k] += weight·Im(start·turnᵏ),   k = 0, 1, …

    Here n is one of `samples`, and `turn` is the complex factor for one sample. Each response is cut off once its
    amplitude has fallen to a thousandth.
    """
    for index in range(len(samples)):
        value, turn = starts[index], turns[index]
        negligible = 1e-6 * (value.real**2 + value.imag**2)
        for sample in range(samples[index], -1, -1):
            for component in range(len(out)):
                out[component, sample] += weights[index, component] * value.imag
            value *= turn
            if value.real**2 + value.imag**2 < negligible:
                break


@inlined
def _work(a0: float, a1: float, u0: float, u1: float, v0: float, v1: float, step: float) -> float:
    """The input energy −∫a·v dt of one step, per unit mass. It is integrated by parts, with u as a cubic in time."""
    return a0 * u0 - a1 * u1 + (a1 - a0) * ((u0 + u1) / 2 + step * (v0 - v1) / 12)


@kernel
def input_energies(
    x: Floats, y: Floats, dt: float, steps: Floats, parts: Integers, out: Floats, half_cycles: Floats
) -> int:
    """Input energy per unit mass, E = −∫(ax·vx + ay·vy) dt, in m²/s².

    `out` (oscillator, 2) receives the total and the largest energy of a half cycle. A half cycle ends where the
    displacement stops moving away from the end of the previous one.

    `half_cycles` (half cycle, 2) receives the last oscillator's end times and energies, as far as it has room. Returns
    the number of rows written there.
    """
    kept = 0
    for index in range(len(out)):
        c, count, kept = steps[index], parts[index], 0
        ux = vx = uy = vy = start_x = start_y = energy = gained = 0.0
        step, largest = dt / count, -math.inf
        for sample in range(len(x) - 1):
            x1, y1 = x[sample], y[sample]
            slope_x, slope_y = (x[sample + 1] - x1) / count, (y[sample + 1] - y1) / count
            for part in range(count):
                next_ux, next_vx = _step(c, ux, vx, x1, x1 + slope_x)
                next_uy, next_vy = _step(c, uy, vy, y1, y1 + slope_y)
                gained += _work(x1, x1 + slope_x, ux, next_ux, vx, next_vx, step)
                gained += _work(y1, y1 + slope_y, uy, next_uy, vy, next_vy, step)
                ux, vx, uy, vy, x1, y1 = next_ux, next_vx, next_uy, next_vy, x1 + slope_x, y1 + slope_y
                if (ux - start_x) * vx + (uy - start_y) * vy < 0:
                    if kept < len(half_cycles):
                        half_cycles[kept, 0], half_cycles[kept, 1] = sample * dt + (part + 1) * step, gained
                        kept += 1
                    start_x, start_y, largest, energy, gained = ux, uy, max(largest, gained), energy + gained, 0.0
        out[index, 0], out[index, 1] = energy + gained, max(largest, gained)
    return kept
