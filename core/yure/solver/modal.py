"""Natural modes. LAPACK does this, so a model's periods can be shown before any kernel is compiled."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from yure.base.messages import InputError
from yure.base.values import Floats, Integers
from yure.solver.structure import Structure

_ALL_UP_TO = 90
# Of the largest effective mass along an axis.
_LEAST_SHARE, _MAIN_SHARE = 0.01, 0.25


class Eigenpairs(NamedTuple):
    frequencies: Floats
    """Circular, ascending."""
    shapes: Floats
    """(mode, degree of freedom), scaled to unit modal mass."""
    participation: Floats
    """(mode, X or Y): φᵀ·M·ι, whose square is the effective mass."""


def eigenpairs(
    structure: Structure, count: int | None = None, tangent: Floats | None = None, dofs: Integers | None = None
) -> Eigenpairs:
    """At least the first `count` modes, or all. If `dofs` are given, only those have their mass.

    The flexibility form admits degrees of freedom without mass.
    """
    system = structure.system
    has_mass = system.mass != 0 if dofs is None else np.isin(np.arange(len(system.mass)), dofs)
    band = structure.stiffness_band(system.initial_tangent if tangent is None else tangent)
    try:
        factor = scipy.linalg.cholesky_banded(band.T, lower=True, check_finite=False)
    except scipy.linalg.LinAlgError:
        raise _unstable(structure) from None
    massive = np.flatnonzero(has_mass)
    root = np.sqrt(system.mass[massive])[:, None]

    def deflect(weights: Floats) -> Floats:
        loads = np.zeros((len(band), weights.size // len(massive)))
        loads[massive] = root * weights.reshape(len(massive), -1)
        return np.asarray(scipy.linalg.cho_solve_banded((factor, True), loads, check_finite=False))

    wanted = (
        None if count is None or len(massive) <= max(_ALL_UP_TO, count) else (len(massive) - count, len(massive) - 1)
    )
    flexibility = root * deflect(np.eye(len(massive)))[massive]
    values, vectors = (
        np.linalg.eigh(flexibility) if wanted is None else scipy.linalg.eigh(flexibility, subset_by_index=wanted)
    )
    order = np.argsort(-values)
    values, vectors = values[order], vectors[:, order]
    if not values[-1] > 1e-15 * values[0]:
        raise _unstable(structure)
    shapes = (deflect(vectors) / values).T.copy()
    shapes[:, massive] = (vectors / root).T
    loads = np.column_stack([system.mass_x, system.mass_y]) * has_mass[:, None]
    _align(values, shapes, loads)
    return Eigenpairs(1 / np.sqrt(values), shapes, shapes @ loads)


def main_eigenpairs(structure: Structure) -> Eigenpairs:
    """Elastic and without P-Δ: twelve or more, and enough to hold most of the mass along each axis."""
    count, mass = 12, structure.system.mass_x.sum()
    while True:
        pairs = eigenpairs(structure, count, structure.elastic_tangent)
        if (pairs.participation**2).sum(axis=0)[: structure.axes].min() > 0.7 * mass:
            return pairs
        count *= 2


def modes_along(participation: Floats, axis: int) -> Integers:
    """Those that sway more along `axis` than across it, and move some mass."""
    masses = participation**2
    along = masses[:, axis]
    chosen = np.flatnonzero((along >= masses[:, 1 - axis] * (1 - 1e-9)) & (along > _LEAST_SHARE * along.max()))
    return chosen if chosen.size else np.array([along.argmax()])


def own_mode(participation: Floats, axis: int) -> int:
    """An axis's first mode. A twist that sways a little is passed over."""
    modes = modes_along(participation, axis)
    masses = participation[modes, axis] ** 2
    return int(modes[np.argmax(masses >= _MAIN_SHARE * masses.max())])


def _align(values: Floats, shapes: Floats, loads: Floats) -> None:
    """Of modes with one period, take the X mode first and then the Y mode; make each one's main sway positive."""
    edges = [0, *(np.flatnonzero(values[1:] < values[:-1] * (1 - 1e-8)) + 1), len(values)]
    for first, last in pairwise(edges):
        if last - first > 1:
            shapes[first:last] = np.linalg.qr(shapes[first:last] @ loads, mode="complete")[0].T @ shapes[first:last]
    participation = shapes @ loads
    main = np.take_along_axis(participation, np.abs(participation).argmax(axis=1)[:, None], axis=1)
    shapes *= np.where(main < 0, -1.0, 1.0)


def _unstable(structure: Structure) -> InputError:
    if structure.geometric:
        return InputError("model.buckles", "with P-Δ the model cannot carry its own weight: a storey is too flexible")
    return InputError(
        "model.unstable", "the model is unstable, or its stiffnesses or masses differ too widely to solve"
    )
