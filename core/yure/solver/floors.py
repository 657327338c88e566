"""What results report for each floor, taken from the degrees of freedom."""

from yure.compiled import inlined
from yure.solver.snapshot import Snapshot
from yure.solver.structure import Floors
from yure.values import Floats


@inlined
def drifts_and_shears(floors: Floors, now: Snapshot, drifts: Floats, shears: Floats) -> None:
    """A storey's drift and torque are taken at the centre of mass of the floor above it."""
    dofs, offsets = floors.dofs, floors.offsets
    count, axes = dofs.shape
    for axis in range(axes):
        below = above = 0.0
        for floor in range(count):
            drifts[floor, axis], below = (
                now.displacement[dofs[floor, axis]] - below,
                now.displacement[dofs[floor, axis]],
            )
            above += now.resisting[dofs[count - 1 - floor, axis]]
            shears[count - 1 - floor, axis] = above
    if axes == 3:
        torque = 0.0
        for floor in range(count - 1, 0, -1):
            drifts[floor, 0] += now.displacement[dofs[floor - 1, 2]] * offsets[floor, 1]
            drifts[floor, 1] -= now.displacement[dofs[floor - 1, 2]] * offsets[floor, 0]
            torque += shears[floor, 1] * offsets[floor, 0] - shears[floor, 0] * offsets[floor, 1]
            shears[floor - 1, 2] += torque
