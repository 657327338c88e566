"""Watching for a storey that has become a mechanism, and for a section that is crushed.

The kernel only stops when a row passes its limit. What that means for the storey is judged here, in Python.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.solver.snapshot import Snapshot
from yure.solver.structure import Indices, Structure


class Watch(Bundle):
    rows: Indices
    lowest: Floats
    highest: Floats
    """Both become infinite once the row has passed one of them."""


def watching(structure: Structure) -> Watch:
    lowest = [-reach for reach in structure.exhaustion.values()] + [-np.inf] * len(structure.crushing)
    limits = structure.exhaustion | structure.crushing
    return Watch(np.array(list(limits), dtype=np.uint32), np.array(lowest), np.array(list(limits.values())))


@inlined
def is_tripped(watch: Watch, now: Snapshot) -> bool:
    for index in range(len(watch.rows)):
        if not watch.lowest[index] < now.deformation[watch.rows[index]] < watch.highest[index]:
            return True
    return False


def fallen_storey(structure: Structure, watch: Watch, now: Snapshot) -> int | None:
    """One whose section is crushed, or whose remaining springs leave it free to sway or twist."""
    deformations = now.deformation[watch.rows]
    passed = (deformations <= watch.lowest) | (deformations >= watch.highest)
    watch.lowest[passed], watch.highest[passed] = -np.inf, np.inf
    fresh, spent = set(watch.rows[passed].tolist()), set(watch.rows[np.isinf(watch.highest)].tolist())
    for storey in sorted({each.storey for each in structure.reported if each.row in fresh}):
        standing = [
            [structure.rows[each.row].get(dof, 0.0) for dof in structure.floor_dofs[storey]]
            for each in structure.reported
            if each.storey == storey and each.row not in spent and structure.system.initial_tangent[each.row] > 0
        ]
        is_free = not standing or (structure.axes > 1 and np.linalg.matrix_rank(standing, tol=1e-7) < structure.axes)
        if structure.crushing or is_free:
            return storey
    return None
