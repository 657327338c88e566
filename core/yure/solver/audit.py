"""What a step must pass to be accepted: energy closes, and each floor's forces balance its inertia.

Newton's tolerance grows with the displacements, so it can pass a state that is no solution. This cannot.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot
from yure.solver.structure import Floors, System

LARGEST_ERROR = 1e-3
"""As a share of the largest input energy, or inertia force, so far."""
ENERGY, FORCE = range(2)


class Audit(Bundle):
    scales: Floats


def opening(system: System, at_rest: Snapshot) -> Audit:
    """Under gravity, rounding error has a size of its own however faint the shaking."""
    weight = system.constant_load
    return Audit(np.array([1e-6 * weight @ at_rest.displacement, 1e-3 * weight.sum()]) + 1e-90)


@inlined
def is_sound(floors: Floors, now: Snapshot, mass_damping: float, audit: Audit) -> bool:
    error, largest = 0.0, audit.scales[FORCE]
    for floor in range(len(floors.dofs)):
        for axis in range(min(floors.dofs.shape[1], 2)):
            dof, mass = floors.dofs[floor, axis], floors.masses[floor, axis]
            inertia = mass * (now.acceleration[dof] + now.ground[axis])
            forces = now.resisting[dof] + now.damping_force[dof] + mass_damping * mass * now.velocity[dof]
            error, largest = max(error, abs(inertia + forces)), max(largest, abs(inertia), abs(now.load[dof]))
    energy = now.energy
    supplied = max(audit.scales[ENERGY], abs(energy[INPUT]))
    missing = energy[INPUT] - energy[KINETIC] - energy[DAMPING] - energy[STRAIN]
    sound = error <= LARGEST_ERROR * largest and abs(missing) <= LARGEST_ERROR * supplied
    if sound:
        audit.scales[ENERGY], audit.scales[FORCE] = supplied, largest
    return sound
