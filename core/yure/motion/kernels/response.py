"""One oscillator at a time, for results that need its path and not only its peak."""

import math

from yure.base.values import Complexes, Floats, Integers
from yure.compiled import inlined, kernel, vectorised
from yure.motion.kernels.peaks import AU, AV, U0, U1, UU, UV, V0, V1, VU, VV


@inlined
def _step(c: Floats, u: float, v: float, a0: float, a1: float) -> tuple[float, float]:
    return (c[U0] * a0 + c[U1] * a1) + (c[UU] * u + c[UV] * v), (c[V0] * a0 + c[V1] * a1) + (c[VU] * u + c[VV] * v)


@vectorised
def _project(x: float, y: float, cosines: Floats, sines: Floats, reach: Floats) -> None:
    for angle in range(len(reach)):
        reach[angle] = max(reach[angle], abs(x * cosines[angle] + y * sines[angle]))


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
    """Peak displacement along each direction. A point nearer than the least of them can change none."""
    for index in range(len(out)):
        c, count, reach = steps[index], parts[index], out[index]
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
                    _project(ux, uy, cosines, sines, reach)
                    if sample % 8 == 0:
                        threshold = _least(reach) ** 2


@kernel
def highest_peaks(x: Floats, y: Floats, steps: Floats, parts: Integers, out: Floats) -> None:
    """Where the length of AU·u + AV·v peaks, highest first: (oscillator, peak, squared length, position, X or Y)."""
    for index in range(len(out)):
        c, count, found = steps[index], parts[index], out[index]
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
                if size > found[-1, 0] and rising and next_size <= size:
                    _insert(found, size, sample + part / count, ax, ay)
                rising, size, ax, ay = next_size > size, next_size, next_ax, next_ay


@inlined
def _insert(found: Floats, size: float, position: float, x: float, y: float) -> None:
    place = len(found) - 1
    while place > 0 and found[place - 1, 0] < size:
        for column in range(4):
            found[place, column] = found[place - 1, column]
        place -= 1
    found[place, 0], found[place, 1], found[place, 2], found[place, 3] = size, position, x, y


@kernel
def add_ringing_backwards(samples: Integers, starts: Complexes, turns: Complexes, weights: Floats, out: Floats) -> None:
    """Add weight·Im(start·turnᵏ) at k samples before each of `samples`, until it has died away."""
    for index in range(len(samples)):
        value, turn = starts[index], turns[index]
        faint = 1e-6 * (value.real**2 + value.imag**2)
        for sample in range(samples[index], -1, -1):
            for component in range(len(out)):
                out[component, sample] += weights[index, component] * value.imag
            value *= turn
            if value.real**2 + value.imag**2 < faint:
                break


@inlined
def _work(a0: float, a1: float, u0: float, u1: float, v0: float, v1: float, step: float) -> float:
    """−∫a·v dt over one step, by parts, with u as a cubic."""
    return a0 * u0 - a1 * u1 + (a1 - a0) * ((u0 + u1) / 2 + step * (v0 - v1) / 12)


@kernel
def input_energies(
    x: Floats, y: Floats, dt: float, steps: Floats, parts: Integers, out: Floats, half_cycles: Floats
) -> int:
    """Total and largest half-cycle input energy per unit mass.

    `half_cycles` takes the end times and energies of the last oscillator's, as far as it has room; their number is
    returned. A half cycle ends where the displacement stops moving away from the previous end.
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
