"""Columns whose axial force and two moments interact: force-based, with fibre sections at both ends and the middle.

Simpson's rule over the three is exact while they are elastic, and makes each end a hinge a sixth of the length long.
A column's five forces are its moments at foot and head along X, the same along Y, and its axial force. As no fibre
softens, its strains minimise a convex energy, so Newton's method with a line search finds them from any start.
"""

import math

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined
from yure.solver import column_fibres as fibres
from yure.solver.column_fibres import DEPTH, K00, K01, K02, K11, K12, K22, STRENGTH, WIDTH, Damage, Materials
from yure.solver.snapshot import Snapshot

LENGTH, OWN_X, ACROSS_X, OWN_Y, ACROSS_Y, STRETCH = range(6)
# For each section: its share of the length, and of the moments at the foot and at the head.
_SHARES, _OF_FOOT, _OF_HEAD = (1 / 6, 2 / 3, 1 / 6), (1.0, 0.5, 0.0), (0.0, -0.5, -1.0)
_ROUNDS, _HALVINGS, _TOLERANCE = 60, 40, 1e-12


class Columns(Bundle):
    hinges: Integers
    """The first of each column's four."""
    rows: Integers
    """(column, force)"""
    pairs: Integers
    """(column, force, force)"""
    elastic: Floats
    """(column, one of `LENGTH` and the rest): the flexibility that lies outside the sections."""
    materials: Materials


class Solution(Bundle):
    """The last trial's, from which the next one starts. Only `damage` is history."""

    damage: Damage
    forces: Floats
    stiffness: Floats
    strains: Floats
    """(column, section, axial strain or curvature)"""
    sums: Floats
    inverted: Floats
    """The sections' tangents from which `flexibility` and `stiffness` were made."""
    flexibility: Floats
    residual: Floats
    """This and the next two are scratch for one column."""
    strain_step: Floats
    steps: Floats


def unstrained(columns: Columns) -> Solution:
    count, bars = len(columns.hinges), columns.materials.bars.shape[2]
    shapes = (columns.materials.concrete.shape[1],), (fibres.BAR_STATE_SIZE, bars), (), ()
    damage = Damage(*(np.zeros((count, 3, *shape)) for shape in shapes))
    each = (np.zeros((count, *shape)) for shape in ((5,), (5, 5), (3, 3), (3, 9), (3, 9), (3, 3, 3)))
    return Solution(damage, *each, np.zeros((3, 3)), np.zeros((3, 3)), np.zeros((2, 5)))  # type: ignore[call-arg]


@inlined
def _at(section: int, forces: Floats) -> tuple[float, float, float]:
    foot, head = _OF_FOOT[section], _OF_HEAD[section]
    return forces[4], foot * forces[0] + head * forces[1], foot * forces[2] + head * forces[3]


@inlined
def _times(matrix: Floats, row: int, a: float, b: float, c: float) -> float:
    return matrix[row, 0] * a + matrix[row, 1] * b + matrix[row, 2] * c


@inlined
def _invert_section(k: Floats, f: Floats) -> None:
    a, b, c = k[K11] * k[K22] - k[K12] ** 2, k[K02] * k[K12] - k[K01] * k[K22], k[K01] * k[K12] - k[K02] * k[K11]
    inverse = 1 / (k[K00] * a + k[K01] * b + k[K02] * c)
    f[0, 0], f[1, 1] = a * inverse, (k[K00] * k[K22] - k[K02] ** 2) * inverse
    f[2, 2] = (k[K00] * k[K11] - k[K01] ** 2) * inverse
    f[0, 1] = f[1, 0] = b * inverse
    f[0, 2] = f[2, 0] = c * inverse
    f[1, 2] = f[2, 1] = (k[K01] * k[K02] - k[K00] * k[K12]) * inverse


@called
def _linearise(elastic: Floats, flexibility: Floats, k: Floats) -> None:
    """The column's flexibility, and then its inverse in its place."""
    for i in range(5):
        for j in range(5):
            k[i, j] = 0.0
    k[0, 0] = k[1, 1] = elastic[OWN_X]
    k[2, 2] = k[3, 3] = elastic[OWN_Y]
    k[0, 1], k[2, 3], k[4, 4] = elastic[ACROSS_X], elastic[ACROSS_Y], elastic[STRETCH]
    for section in range(3):
        length, f = _SHARES[section] * elastic[LENGTH], flexibility[section]
        foot, head = _OF_FOOT[section], _OF_HEAD[section]
        each, parts = (foot, head, foot, head, 1.0), (1, 1, 2, 2, 0)
        for i in range(5):
            for j in range(i, 5):
                k[i, j] += length * each[i] * each[j] * f[parts[i], parts[j]]
    for i in range(5):
        for j in range(i):
            k[i, j] = k[j, i]
    for pivot in range(5):
        inverse, k[pivot, pivot] = 1 / k[pivot, pivot], 1.0
        for j in range(5):
            k[pivot, j] *= inverse
        for i in range(5):
            if i != pivot:
                factor, k[i, pivot] = k[i, pivot], 0.0
                for j in range(5):
                    k[i, j] -= factor * k[pivot, j]


@inlined
def _refresh(columns: Columns, state: Solution, column: int) -> None:
    changed = False
    for section in range(3):
        sums, known, differs = state.sums[column, section], state.inverted[column, section], False
        for part in range(K00, K22 + 1):
            differs |= sums[part] != known[part]
            known[part] = sums[part]
        if differs:
            _invert_section(sums, state.flexibility[column, section])
        changed |= differs
    if changed:
        _linearise(columns.elastic[column], state.flexibility[column], state.stiffness[column])


@called
def _move(columns: Columns, state: Solution, column: int, share: float) -> tuple[float, float]:
    """Take a share of the step. Returns the energy's slope along it, and the sections' error as a force."""
    forces, p, slope, error = state.forces[column], columns.materials.properties[column], 0.0, 0.0
    for i in range(5):
        forces[i] += share * state.steps[1, i]
    for section in range(3):
        strains, sums, step = state.strains[column, section], state.sums[column, section], state.strain_step[section]
        for part in range(3):
            strains[part] += share * step[part]
        fibres.evaluate(columns.materials, state.damage, column, section, strains, sums)
        axial, x, y = _at(section, forces)
        axial, x, y = axial - sums[0], x - sums[1], y - sums[2]
        slope -= _SHARES[section] * (step[0] * axial + step[1] * x + step[2] * y)
        error += abs(axial) + abs(x) / p[WIDTH] + abs(y) / p[DEPTH]
    return slope, error


@inlined
def _plan_step(columns: Columns, state: Solution, column: int, deformation: Floats) -> float:
    """Newton's, into `steps` and `strain_step`. Returns the energy's slope at its start."""
    elastic, forces, rows = columns.elastic[column], state.forces[column], columns.rows[column]
    missing, step, slope = state.steps[0], state.steps[1], 0.0
    for i in range(4):
        own = OWN_X if i < 2 else OWN_Y
        missing[i] = deformation[rows[i]] - elastic[own] * forces[i] - elastic[own + 1] * forces[i ^ 1]
    missing[4] = deformation[rows[4]] - elastic[STRETCH] * forces[4]
    for section in range(3):
        f, strains, sums = (
            state.flexibility[column, section],
            state.strains[column, section],
            state.sums[column, section],
        )
        axial, x, y = _at(section, forces)
        axial, x, y, length = axial - sums[0], x - sums[1], y - sums[2], _SHARES[section] * elastic[LENGTH]
        state.residual[section, 0], state.residual[section, 1], state.residual[section, 2] = axial, x, y
        missing[4] -= length * (strains[0] + _times(f, 0, axial, x, y))
        for axis in range(2):
            turn = length * (strains[1 + axis] + _times(f, 1 + axis, axial, x, y))
            missing[2 * axis] -= _OF_FOOT[section] * turn
            missing[2 * axis + 1] -= _OF_HEAD[section] * turn
    for i in range(5):
        total = 0.0
        for j in range(5):
            total += state.stiffness[column, i, j] * missing[j]
        step[i] = total
    for section in range(3):
        (axial, x, y), residual = _at(section, step), state.residual[section]
        for part in range(3):
            change = _times(
                state.flexibility[column, section], part, axial + residual[0], x + residual[1], y + residual[2]
            )
            state.strain_step[section, part] = change
            slope -= _SHARES[section] * change * residual[part]
    return slope


@called
def _start_again(columns: Columns, state: Solution, column: int) -> None:
    for i in range(5):
        state.forces[column, i] = state.steps[1, i] = 0.0
    for section in range(3):
        for part in range(3):
            state.strains[column, section, part] = state.strain_step[section, part] = 0.0
    _move(columns, state, column, 0.0)
    _refresh(columns, state, column)


@inlined
def _solve(columns: Columns, state: Solution, column: int, deformation: Floats) -> bool:
    p = columns.materials.properties[column]
    tolerance = _TOLERANCE * p[WIDTH] * p[DEPTH] * p[STRENGTH]
    for attempt in range(_ROUNDS):
        start = _plan_step(columns, state, column, deformation)
        if not abs(start) + abs(state.steps[1, 4]) < 1e30:
            break
        slope, error = _move(columns, state, column, 1.0)
        # The first step makes the strains fit the ends; only from there on must the energy fall.
        if attempt and error > tolerance and slope > -start / 2 > 0:
            for halving in range(_HALVINGS):
                slope, error = _move(columns, state, column, -math.copysign(0.5 ** (halving + 1), slope))
                if abs(slope) <= -start / 2:
                    break
        _refresh(columns, state, column)
        if error <= tolerance:
            return True
    _start_again(columns, state, column)
    return False


@called
def respond(columns: Columns, state: Solution, now: Snapshot, trial: Snapshot) -> bool:
    """True if a tangent has changed."""
    changed = False
    for column in range(len(columns.hinges)):
        if state.stiffness[column, 0, 0] == 0:
            _start_again(columns, state, column)
        # A column that does not settle must fail the step, not pass for converged.
        failure = 0.0 if _solve(columns, state, column, trial.deformation) else math.nan
        for i in range(5):
            trial.force[columns.rows[column, i]] = state.forces[column, i] + failure
            for j in range(5):
                pair, tangent = columns.pairs[column, i, j], state.stiffness[column, i, j]
                changed |= tangent != now.tangent[pair]
                trial.tangent[pair] = tangent
        reach = columns.elastic[column, LENGTH] * _SHARES[0]
        for i in range(4):
            hinge, curvature = columns.hinges[column] + i, state.strains[column, 2 * (i % 2), 1 + i // 2]
            rotation = -reach * curvature if i % 2 else reach * curvature
            trial.deformation[hinge], trial.force[hinge] = rotation, state.forces[column, i]
            trial.largest_deformation[hinge] = max(now.largest_deformation[hinge], abs(rotation))
    return changed


@called
def settle(columns: Columns, state: Solution) -> None:
    for column in range(len(columns.hinges)):
        for section in range(3):
            fibres.settle(columns.materials, state.damage, column, section, state.strains[column, section])
