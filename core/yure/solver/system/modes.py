"""Natural modes and static displacements of the elastic structure. Neither needs a compiled kernel."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats, Integers
from yure.solver.linear.eigenvalues import lowest_modes
from yure.solver.linear.elastic import Factorisation, NotPositiveDefinite
from yure.solver.sparse import Indices
from yure.solver.system.element_index import GROUND
from yure.solver.system.nodes import RX
from yure.solver.system.structure import Structure

# As shares of the largest effective mass along an axis.
_LEAST_SHARE, _MAIN_SHARE = 0.01, 0.25
_MASS_FOUND = 0.99
_BUCKLING_ITERATIONS = 50
# A general structure has masses that only very short modes move, so the search for its main modes ends here.
_MOST_MAIN_MODES = 96


class Eigenpairs(NamedTuple):
    frequencies: Floats
    """ω in rad/s, in rising order."""
    shapes: Floats
    """(mode, equation), scaled to unit modal mass."""
    participation: Floats
    """(mode, X or Y): φᵀ·M·ι, whose square is the effective mass."""


def eigenpairs(
    structure: Structure, count: int | None = None, tangent: Floats | None = None, equations: Integers | None = None
) -> Eigenpairs:
    """At least the first `count` modes, or all. The tangent is the initial one, with any P-Δ, unless it is given.

    If `equations` are given, only those have their mass.
    """
    system = structure.system
    has_mass = system.mass != 0 if equations is None else np.isin(np.arange(len(system.mass)), equations)
    if not has_mass.any():
        raise InputError("model.no-mass", "the model has no mass that can move, so it has no modes")
    try:
        stiffness = Factorisation(structure.stiffness(system.initial_tangent if tangent is None else tangent))
        values, shapes = lowest_modes(stiffness, system.mass * has_mass, count)
    except NotPositiveDefinite as failure:
        raise _instability(structure, failure.equation) from None
    loads = np.column_stack([system.mass_x, system.mass_y]) * has_mass[:, None]
    _align(values, shapes, loads, structure.levels.equations.ravel())
    return Eigenpairs(1 / np.sqrt(values), shapes, shapes @ loads)


def check_stability(structure: Structure) -> None:
    """Raise `InputError` unless the elastic structure can stand, with any P-Δ."""
    try:
        Factorisation(structure.stiffness(structure.system.initial_tangent))
    except NotPositiveDefinite as failure:
        raise _instability(structure, failure.equation) from None


def elastic_displacements(structure: Structure, loads: Floats, held: Integers | None = None) -> Floats:
    """Under `loads` (…, equation), without P-Δ. The equations in `held` are kept from moving."""
    matrix = structure.stiffness(structure.elastic_tangent)
    if held is not None:
        matrix.values[(matrix.rows == matrix.columns) & np.isin(matrix.rows, held)] *= 1e9
    try:
        return Factorisation(matrix).solve(loads.T).T
    except NotPositiveDefinite as failure:
        raise _instability(structure, failure.equation) from None


def main_eigenpairs(structure: Structure) -> Eigenpairs:
    """The elastic modes without P-Δ: twelve or more, and enough to hold nearly all the mass along each axis.

    A stiff podium under a tower has its own mode far up the list. That mode can decide the damping and the time step.
    """
    count, masses = 12, np.array([structure.system.mass_x.sum(), structure.system.mass_y.sum()])
    while True:
        pairs = eigenpairs(structure, count, structure.elastic_tangent)
        has_the_mass = ((pairs.participation**2).sum(axis=0) >= _MASS_FOUND * masses)[: structure.axes].all()
        if has_the_mass or len(pairs.frequencies) < count or (structure.is_general and count >= _MOST_MAIN_MODES):
            return pairs
        count *= 2


def modes_along(participation: Floats, axis: int) -> Integers:
    """The modes that sway more along `axis` than across it, and move some mass."""
    masses = participation**2
    along = masses[:, axis]
    chosen = np.flatnonzero((along >= masses[:, 1 - axis] * (1 - 1e-9)) & (along > _LEAST_SHARE * along.max()))
    return chosen if chosen.size else np.array([along.argmax()])


def first_mode_along(participation: Floats, axis: int) -> int:
    """The first mode along an axis. A torsional mode that sways only a little is passed over."""
    modes = modes_along(participation, axis)
    masses = participation[modes, axis] ** 2
    return int(modes[np.argmax(masses >= _MAIN_SHARE * masses.max())])


def _align(values: Floats, shapes: Floats, loads: Floats, floors: Indices) -> None:
    """Turn modes that share a period so that the X mode comes first. Make each mode's main sway positive."""
    edges = [0, *(np.flatnonzero(values[1:] < values[:-1] * (1 - 1e-8)) + 1), len(values)]
    for first, last in pairwise(edges):
        if last - first > 1:
            shapes[first:last] = np.linalg.qr(shapes[first:last] @ loads, mode="complete")[0].T @ shapes[first:last]
    participation = shapes @ loads
    main = np.take_along_axis(participation, np.abs(participation).argmax(axis=1)[:, None], axis=1)
    # A mode that does not sway goes by its first large component, so that rounding error does not choose its sign.
    large = np.abs(shapes[:, floors]) > 0.5 * np.abs(shapes[:, floors]).max(axis=1, keepdims=True)
    first = np.take_along_axis(shapes[:, floors], large.argmax(axis=1)[:, None], axis=1)
    main = np.where(main**2 > 1e-12 * loads.sum(), main, first)
    shapes *= np.where(main < 0, -1.0, 1.0)


def _instability(structure: Structure, equation: int) -> InputError:
    """The error for a structure that cannot stand. `equation` takes part in the movement that nothing resists."""
    if structure.p_delta_deformations:
        try:
            place = structure.place_of(_buckling_equation(structure))
        except NotPositiveDefinite as failure:
            equation = failure.equation
        else:
            return InputError(
                "model.buckles",
                "with P-Δ the model cannot carry its own weight: {place} gives way {direction}. A storey's "
                "stiffness must exceed the weight above it over its height",
                **place,
            )
    return InputError(
        "model.unstable",
        "the model is unstable: nothing holds {place} {direction}, or its stiffnesses or masses differ too widely to "
        "solve",
        **structure.place_of(equation),
    )


def _buckling_equation(structure: Structure) -> int:
    """Where the first buckling mode stores most strain energy: a spring of the ground, or a storey's main drift.

    The largest drift would mislead, since all the storeys above one that bends drift with it. The mode is found by
    inverse iteration.
    """
    stiffness, levels = Factorisation(structure.stiffness(structure.elastic_tangent)), structure.levels
    overturning = structure.elastic_tangent - structure.system.initial_tangent
    shape = np.random.default_rng(0).standard_normal(structure.equation_count)
    for _ in range(_BUCKLING_ITERATIONS):
        forces = structure.element_forces(overturning, structure.deformations(shape))
        shape = stiffness.solve(structure.resisting_forces(forces))
        shape /= np.abs(shape).max()
    if structure.is_general:
        return int(np.argmax(np.abs(shape) * (structure.equation_keys % 6 < RX)))
    deformations, index = structure.deformations(shape), structure.elements
    energies = deformations * structure.element_forces(structure.elastic_tangent, deformations)
    in_ground = np.where(index.roles == GROUND, energies, 0.0)
    in_storeys = np.bincount(index.storeys, energies - in_ground, levels.count)
    if in_ground.max() > in_storeys.max():
        return next(iter(structure.system.compatibility.row(int(in_ground.argmax()))))
    # The radius of gyration makes a twist comparable with a sway.
    drifts = np.abs(levels.drifts(shape)) * np.sqrt(levels.masses / levels.masses[:, :1])
    storey = in_storeys.argmax()
    return int(levels.equations[storey, drifts[storey].argmax()])
