"""Peak responses of many linear oscillators at once.

The inner loop runs over the periods, so that the compiler can vectorise it. A bank is a flat array for `LANES`
oscillators, with one row for each quantity. The rows have a fixed length, which lets the compiler see that they do not
overlap.
"""

import math

from yure.base.values import Floats, Integers
from yure.compiled import kernel, vectorised

LANES = 16
# The number of time steps in a block. Only blocks that may hold a peak are run again with a finer step.
BLOCK = 32
# With this many samples in a period, the largest sample of a sine is within 0.3 % of its peak.
SAMPLES_PER_PERIOD = 40
# Rows of coefficients. A step is u' = UU·u + UV·v + U0·a0 + U1·a1 and v' = VU·u + VV·v + V0·a0 + V1·a1, where a0 and a1
# are the ground accelerations at its ends. The absolute acceleration is −(AU·u + AV·v).
UU, UV, U0, U1, VU, VV, V0, V1, AU, AV = range(10)
COEFFICIENTS = 10
# Rows of the state: relative displacement u and velocity v, along X and along Y.
UX, VX, UY, VY = range(10, 14)
# Rows of squared peaks: Sd, Sv and Sa of X, the same of Y, then Sd and Sa of the vector.
FIRST_PEAK, PEAKS = 14, 8
ROWS = FIRST_PEAK + PEAKS


@vectorised
def _run(bank: Floats, x: Floats, y: Floats, first: int, last: int, parts: int) -> None:
    """Advance a bank from sample `first` to `last`, in `parts` substeps a sample, and update its squared peaks.

    u' = UU·u + UV·v + U0·a0 + U1·a1,   v' = VU·u + VV·v + V0·a0 + V1·a1
    """
    for sample in range(first, last):
        slope_x, slope_y = (x[sample + 1] - x[sample]) / parts, (y[sample + 1] - y[sample]) / parts
        x1, y1 = x[sample], y[sample]
        for _ in range(parts):
            x0, y0, x1, y1 = x1, y1, x1 + slope_x, y1 + slope_y
            for i in range(LANES):
                uu, uv, u0, u1 = bank[UU * LANES + i], bank[UV * LANES + i], bank[U0 * LANES + i], bank[U1 * LANES + i]
                vu, vv, v0, v1 = bank[VU * LANES + i], bank[VV * LANES + i], bank[V0 * LANES + i], bank[V1 * LANES + i]
                ux, vx, uy, vy = bank[UX * LANES + i], bank[VX * LANES + i], bank[UY * LANES + i], bank[VY * LANES + i]
                ux, vx = u0 * x0 + u1 * x1 + uu * ux + uv * vx, v0 * x0 + v1 * x1 + vu * ux + vv * vx
                uy, vy = u0 * y0 + u1 * y1 + uu * uy + uv * vy, v0 * y0 + v1 * y1 + vu * uy + vv * vy
                bank[UX * LANES + i], bank[VX * LANES + i], bank[UY * LANES + i], bank[VY * LANES + i] = ux, vx, uy, vy
                au, av = bank[AU * LANES + i], bank[AV * LANES + i]
                ax, ay = au * ux + av * vx, au * uy + av * vy
                at = FIRST_PEAK * LANES + i
                bank[at] = max(bank[at], ux * ux)
                bank[at + LANES] = max(bank[at + LANES], vx * vx)
                bank[at + 2 * LANES] = max(bank[at + 2 * LANES], ax * ax)
                bank[at + 3 * LANES] = max(bank[at + 3 * LANES], uy * uy)
                bank[at + 4 * LANES] = max(bank[at + 4 * LANES], vy * vy)
                bank[at + 5 * LANES] = max(bank[at + 5 * LANES], ay * ay)
                bank[at + 6 * LANES] = max(bank[at + 6 * LANES], ux * ux + uy * uy)
                bank[at + 7 * LANES] = max(bank[at + 7 * LANES], ax * ax + ay * ay)


@vectorised
def _copy(source: Floats, target: Floats) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@vectorised
def _keep_larger(peaks: Floats, candidates: Floats) -> None:
    """peaks = max(peaks, candidates), element by element."""
    for index in range(len(peaks)):
        peaks[index] = max(peaks[index], candidates[index])


@vectorised
def _comes_near(candidates: Floats, peaks: Floats, share: float) -> bool:
    """Whether candidate > share·peak for any element."""
    near = False
    for index in range(len(peaks)):
        near |= candidates[index] > share * peaks[index]
    return near


@kernel
def squared_peaks(
    x: Floats,
    y: Floats,
    coarse: Floats,
    fine: Floats,
    parts: Integers,
    free: Floats,
    still: Floats,
    blocks: Floats,
    out: Floats,
) -> None:
    """The squared peak responses of ü + 2hω·u̇ + ω²·u = −a, into `out` (bank, peak × lane).

    `x` and `y` are the ground accelerations a. Each bank is run three times:

    1. `coarse` runs through the record at the record's own time step.
    2. `free` continues in free vibration, under the zero accelerations `still`.
    3. `fine` repeats each block that may hold a peak, with `parts` substeps a sample.

    `blocks` is workspace. For each block of samples it holds the state at the start, and the peaks within the block.
    """
    state, peaks, last = UX * LANES, FIRST_PEAK * LANES, len(x) - 1
    for index in range(len(out)):
        bank = coarse[index]
        for block in range(len(blocks)):
            _copy(bank[state:peaks], blocks[block])
            bank[peaks:] = 0.0
            _run(bank, x, y, block * BLOCK, min((block + 1) * BLOCK, last), min(parts[index], 1))
            _copy(bank[peaks:], blocks[block, peaks - state :])
            _keep_larger(out[index], bank[peaks:])
        _copy(bank[state:peaks], free[index, state:])
        _run(free[index], still, still, last - last, len(still) - 1, min(parts[index], 1))
        _keep_larger(out[index], free[index, peaks:])
        # The coarse samples catch at least cos(π·dt/T) of a peak. However short T is, they catch half of it somewhere
        # in a block.
        sampled_share = max(0.9 * math.cos(min(math.pi * parts[index] / SAMPLES_PER_PERIOD, 1.0)), 0.5)
        for block in range(len(blocks) if parts[index] > 1 else 0):
            if _comes_near(blocks[block, peaks - state :], out[index], sampled_share**2):
                _copy(blocks[block, : peaks - state], fine[index, state:])
                _run(fine[index], x, y, block * BLOCK, min((block + 1) * BLOCK, last), parts[index])
        _keep_larger(out[index], fine[index, peaks:])
