"""Elements that fail: a softening spring that has lost all its strength, or a section that is crushed.

The kernel only stops when a deformation passes its limit. What that means for the storey is judged here, in Python.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.solver.snapshot import Snapshot
from yure.solver.sparse import Indices
from yure.solver.system.structure import Structure


class DeformationLimits(Bundle):
    deformations: Indices
    lowest: Floats
    highest: Floats
    """Both become infinite once the element has failed, so that it stops the run only once."""


def deformation_limits(structure: Structure) -> DeformationLimits:
    lowest, highest = np.array(list(structure.limits.values()), dtype=float).reshape(-1, 2).T.copy()
    return DeformationLimits(np.array(list(structure.limits), dtype=np.uint32), lowest, highest)


def failure_is_collapse(structure: Structure) -> bool:
    """Whether some element's failure ends the structure by itself, as a pier's crushing does."""
    index = structure.elements
    return any(index.elements[index.owners[each]].spec.FAILURE_IS_COLLAPSE for each in structure.limits)


@inlined
def is_exceeded(limits: DeformationLimits, committed: Snapshot) -> bool:
    for index in range(len(limits.deformations)):
        if not limits.lowest[index] < committed.deformation[limits.deformations[index]] < limits.highest[index]:
            return True
    return False


def fallen_storey(structure: Structure, limits: DeformationLimits, committed: Snapshot) -> int | None:
    """The storey that the elements which have just failed bring down, if any.

    That is one with a crushed section, or one whose remaining springs leave it free to sway or twist.
    """
    reached, index = committed.deformation[limits.deformations], structure.elements
    has_passed = (reached <= limits.lowest) | (reached >= limits.highest)
    limits.lowest[has_passed], limits.highest[has_passed] = -np.inf, np.inf
    failed = set(limits.deformations[np.isinf(limits.lowest) & np.isinf(limits.highest)].tolist())
    fresh = [index.elements[index.owners[each]] for each in limits.deformations[has_passed]]
    for element in sorted(fresh, key=lambda each: each.storey):
        if element.spec.FAILURE_IS_COLLAPSE or _is_mechanism(structure, element.storey, failed):
            return element.storey
    return None


def _is_mechanism(structure: Structure, storey: int, failed: set[int]) -> bool:
    outputs, system = structure.outputs, structure.system
    standing = [
        [system.compatibility.row(each).get(equation, 0.0) for equation in structure.levels.equations[storey].tolist()]
        for each in outputs.deformations[outputs.storeys == storey].tolist()
        if each not in failed and system.initial_tangent[each] > 0
    ]
    return not standing or bool(structure.axes > 1 and np.linalg.matrix_rank(standing, tol=1e-7) < structure.axes)
