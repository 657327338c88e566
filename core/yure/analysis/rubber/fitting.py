"""Fitting a compound's table to measured loops, by least squares on the stresses that the bearing's law gives.

Each swing, from one reversal to the next, adds three errors: the root mean square along its path, the error at its end,
and the error in the work of the cycle that it closes, over that cycle's path. All are relative to the largest stress of
their test, so each test's large swings count most. A light penalty keeps the table smooth where few swings reach.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from yure.analysis.rubber.cycles import Cycle, turning_points
from yure.base.values import Floats
from yure.model.components.bearings import HighDampingRubber
from yure.model.components.compound import LEAST_STRAIN, MOST_DAMPING, Compound, intercept_range
from yure.solver.testing_machine import drive_device

# The strains of the table's rows, as shares of the largest strain, unless the test has a few steady amplitudes.
_ROW_SHARES = 0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9
# Amplitudes within this ratio of each other are one amplitude. A steady test has at most this many.
SAME_AMPLITUDE, _MOST_AMPLITUDES = 1.1, 12
_POINTS_PER_SWING = 30
# The weights of the work, and of the table's smoothness, against a weight of 1 for a swing's shape and for its end.
_WORK, _SMOOTHNESS = 5.0, 0.05
_LEAST_DAMPING, _MOST_ITERATIONS = 0.006, 60
# A bearing whose force in kN is the stress in kN/m², and whose displacement in m is the strain.
_UNIT_BEARING = HighDampingRubber(diameter=2 / math.sqrt(math.pi), rubber_thickness=1.0)


def stresses_along(compound: Compound, strains: Floats) -> Floats:
    """The compound's stresses in kN/m², as it is taken from rest through `strains` along one line."""
    bearing = _UNIT_BEARING.model_copy(update={"compound": compound})
    return drive_device(bearing, np.column_stack([strains, 0 * strains]))[:, 0]


def steady_rows(cycles: Sequence[Cycle], largest: float) -> list[float]:
    """A row's strain for each amplitude of a test in steady `cycles`. Empty unless it has a few distinct ones."""
    amplitudes = np.sort([each.strain for each in cycles])
    groups = np.split(amplitudes, np.flatnonzero(amplitudes[1:] > SAME_AMPLITUDE * amplitudes[:-1]) + 1)
    if not 2 <= len(groups) <= _MOST_AMPLITUDES or any(each[-1] > SAME_AMPLITUDE * each[0] for each in groups):
        return []
    return _rounded([float(np.median(each)) for each in groups], largest)


def spread_rows(least: float, largest: float) -> list[float]:
    """The rows' strains for swings of all sizes, from the `least` amplitude of a swing up."""
    first = max(least, _ROW_SHARES[0] * largest)
    others = [share * largest for share in _ROW_SHARES if share * largest > SAME_AMPLITUDE * first]
    return _rounded([first, *others], largest)


def _rounded(strains: Sequence[float], largest: float) -> list[float]:
    """The `strains` to three digits, ending in one that covers the `largest` strain measured."""
    kept = {max(float(f"{each:.3g}"), LEAST_STRAIN) for each in strains if SAME_AMPLITUDE * each < largest}
    return [*sorted(kept), math.ceil(largest * 1000 - 1e-6) / 1000]


class _Swings:
    """One measured loop, resampled to equal steps of strain within each swing."""

    def __init__(self, strains: Floats, stresses: Floats) -> None:
        rows, shares = [], np.linspace(0, 1, _POINTS_PER_SWING + 1)[1:]
        for start, end in pairwise(turning_points(strains)):
            x, y = strains[start : end + 1], stresses[start : end + 1]
            sign = math.copysign(1.0, x[-1] - x[0])
            along = x[0] + (x[-1] - x[0]) * shares
            measured = np.interp(sign * along, np.maximum.accumulate(sign * x), y)
            rows.append([along, np.append(measured[:-1], y[-1])])
        self.strains, self.stresses = np.array(rows).transpose(1, 0, 2)
        self.strokes, self.scale = np.diff(strains[turning_points(strains)]), np.abs(stresses).max()

    def errors(self, compound: Compound) -> Floats:
        computed = stresses_along(compound, self.strains.ravel()).reshape(self.strains.shape)
        errors = (computed - self.stresses) / self.scale
        works = errors.mean(axis=1) * self.strokes
        cycles = (works[1:] + works[:-1]) / (np.abs(self.strokes[1:]) + np.abs(self.strokes[:-1]))
        return np.concatenate([errors.ravel() / math.sqrt(_POINTS_PER_SWING), errors[:, -1], _WORK * cycles])


def _logistic(values: Floats) -> Floats:
    return np.asarray((1 + np.tanh(values / 2)) / 2)


def _table(strains: Floats, unknowns: Floats) -> Compound:
    """The compound of any `unknowns`. They are mapped so that its stress rises, and its loops are possible."""
    rises, dampings, shapes = unknowns.reshape(3, -1)
    damping_ratios = _LEAST_DAMPING + (0.99 * MOST_DAMPING - _LEAST_DAMPING) * _logistic(dampings)
    least, most = np.array([intercept_range(each) for each in damping_ratios]).T
    least = np.maximum(least, damping_ratios)
    return Compound.model_construct(
        strains=tuple(strains),
        moduli=tuple(np.cumsum(np.exp(rises.clip(-30, 30))) / strains),
        damping_ratios=tuple(damping_ratios),
        intercept_ratios=tuple(least + (most - least) * (0.02 + 0.96 * _logistic(shapes))),
    )


def _roughness(table: Compound, unknowns: Floats) -> Floats:
    """The changes, from row to row, in the slope of log Geq against log γ, in Heq and in the loop's shape."""
    slopes = np.diff(np.log(table.moduli)) / np.diff(np.log(table.strains))
    return _SMOOTHNESS * np.concatenate([np.diff(slopes), *np.diff(unknowns.reshape(3, -1)[1:])])


def _least_squares(errors_of: Callable[[Floats], Floats], unknowns: Floats) -> Floats:
    """The Levenberg–Marquardt method, with derivatives by finite differences."""
    errors, restraint, identity = errors_of(unknowns), 1e-2, np.eye(len(unknowns))
    for _ in range(_MOST_ITERATIONS):
        slopes = np.array([errors_of(unknowns + 1e-5 * each) - errors for each in identity]) / 1e-5
        normal, before = slopes @ slopes.T, errors @ errors
        while restraint < 1e6:
            tried = unknowns - np.linalg.solve(normal + restraint * identity, slopes @ errors).clip(-2, 2)
            if (found := errors_of(tried)) @ found < before:
                unknowns, errors, restraint = tried, found, restraint / 5
                break
            restraint *= 5
        if errors @ errors > before * (1 - 1e-6):
            break
    return unknowns


def fitted_table(loops: Sequence[tuple[Floats, Floats]], strains: Floats, modulus: float) -> dict[str, list[float]]:
    """The fields of the `Compound` with rows at `strains` that best fits the `loops` of (strains, stresses).

    The search starts from the constant `modulus`, in kN/m².
    """
    swings = [_Swings(*each) for each in loops]

    def errors_of(unknowns: Floats) -> Floats:
        table = _table(strains, unknowns)
        return np.concatenate([*(each.errors(table) for each in swings), _roughness(table, unknowns)])

    start = np.concatenate([np.log(modulus * np.diff(strains, prepend=0.0)), np.zeros(2 * len(strains))])
    table = vars(_table(strains, _least_squares(errors_of, start)))
    columns = {
        key: [float(f"{each:.4g}") for each in table[key]] for key in ("moduli", "damping_ratios", "intercept_ratios")
    }
    # Rounding must not undo the rise of the stress.
    for row in range(1, len(strains)):
        least = columns["moduli"][row - 1] * strains[row - 1] / strains[row]
        columns["moduli"][row] = max(columns["moduli"][row], float(f"{1.002 * least:.4g}"))
    return {"strains": strains.tolist(), **columns}
