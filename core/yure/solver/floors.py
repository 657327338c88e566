"""What results report for each floor, taken from the degrees of freedom."""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.snapshot import Snapshot
from yure.solver.structure import Floors


@inlined
def drifts_and_shears(
    floors: Floors, now: Snapshot, accelerations: Floats, drifts: Floats, shears: Floats, totals: Floats
) -> None:
    """A storey's drift and torque are taken at the centre of mass of the floor above it.

    `shears` are what the springs carry. `totals` are the inertia of all above, which the dashpots share.
    """
    dofs, offsets = floors.dofs, floors.offsets
    count, axes = dofs.shape
    for axis in range(axes):
        resisted = inertia = 0.0
        below = now.displacement[floors.base] if floors.base >= 0 else 0.0
        for floor in range(count):
            here, down = now.displacement[dofs[floor, axis]], count - 1 - floor
            drifts[floor, axis], below = here - below, here
            resisted += now.resisting[dofs[down, axis]]
            inertia -= floors.masses[down, axis] * accelerations[down, axis]
            shears[down, axis], totals[down, axis] = resisted, inertia
    if axes == 3:
        for floor in range(1, count):
            drifts[floor, 0] += now.displacement[dofs[floor - 1, 2]] * offsets[floor, 1]
            drifts[floor, 1] -= now.displacement[dofs[floor - 1, 2]] * offsets[floor, 0]
        _add_levers(offsets, shears)
        _add_levers(offsets, totals)


@inlined
def _add_levers(offsets: Floats, shears: Floats) -> None:
    torque = 0.0
    for floor in range(len(offsets) - 1, 0, -1):
        torque += shears[floor, 1] * offsets[floor, 0] - shears[floor, 0] * offsets[floor, 1]
        shears[floor - 1, 2] += torque
