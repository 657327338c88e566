"""The check that a time step must pass to be accepted, apart from Newton's own tolerance.

    input energy = kinetic + damping + strain energy
    m·(ü + üg) + damping force + resisting force = constant load,   at every equation that has mass

Newton's tolerance grows with the displacements, so it can pass a state that is no solution. This check cannot.
"""

import functools

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot
from yure.solver.sparse import Indices
from yure.solver.system.nodes import RX
from yure.solver.system.structure import Structure

LARGEST_ERROR = 1e-3
"""As a share of the largest input energy, or of the largest inertia force, so far."""
ENERGY, FORCE = range(2)
# The columns of `Inertias.values`. TO_FORCE is 1, or for a rotation one over its radius of gyration.
MASS, MASS_X, MASS_Y, CONSTANT_LOAD, TO_FORCE, MASS_Z = range(6)


class Inertias(Bundle):
    """The equations that have mass."""

    equations: Indices
    values: Floats


class BalanceCheck(Bundle):
    inertias: Inertias
    scales: Floats
    """The largest input energy, and the largest inertia force, so far."""


@functools.lru_cache(maxsize=4)
def inertias_of(structure: Structure) -> Inertias:
    system, (nodes, components) = structure.system, np.divmod(structure.equation_keys, 6)
    node_mass = np.bincount(nodes, system.mass_x)[nodes]
    # A foundation that only rocks has no mass of its own to go with its inertia.
    node_mass[node_mass == 0] = system.mass_x.sum()
    to_force = np.where(components >= RX, np.sqrt(node_mass / np.where(system.mass > 0, system.mass, 1.0)), 1.0)
    equations = np.flatnonzero(system.mass)
    values = np.column_stack([system.mass, system.mass_x, system.mass_y, system.constant_load, to_force, system.mass_z])
    return Inertias(equations.astype(np.uint32), values[equations])


def new_balance_check(structure: Structure, at_rest: Snapshot) -> BalanceCheck:
    """The errors are measured against the largest energy and force so far, which are zero at the start.

    A structure under gravity has rounding errors even then. So the scales start at a millionth of the weight's work and
    a thousandth of the weight. The tiny constant keeps them above zero where there is no weight.
    """
    weight = structure.system.constant_load
    scales = (
        np.array(
            [1e-6 * max(float(weight @ at_rest.displacement), structure.system.load_size), 1e-3 * np.abs(weight).sum()]
        )
        + 1e-90
    )
    return BalanceCheck(inertias_of(structure), scales)


@inlined
def is_in_balance(check: BalanceCheck, trial: Snapshot, mass_damping: float) -> bool:
    error, largest, values = 0.0, check.scales[FORCE], check.inertias.values
    for index in range(np.uint64(len(values))):
        equation, mass, to_force = check.inertias.equations[index], values[index, MASS], values[index, TO_FORCE]
        of_ground = values[index, MASS_X] * trial.ground[0] + values[index, MASS_Y] * trial.ground[1]
        of_ground += values[index, MASS_Z] * trial.ground[2]
        inertia = mass * trial.acceleration[equation] + of_ground
        damping = trial.damping_force[equation] + mass_damping * mass * trial.velocity[equation]
        error = max(error, to_force * abs(inertia + damping + trial.resisting[equation] - values[index, CONSTANT_LOAD]))
        largest = max(largest, to_force * abs(inertia), abs(of_ground))
    energy = trial.energy
    supplied = max(check.scales[ENERGY], abs(energy[INPUT]))
    missing = energy[INPUT] - energy[KINETIC] - energy[DAMPING] - energy[STRAIN]
    passes = error <= LARGEST_ERROR * largest and abs(missing) <= LARGEST_ERROR * supplied
    if passes:
        check.scales[ENERGY], check.scales[FORCE] = supplied, largest
    return passes
