"""A capacity curve as a hysteretic oscillator of unit mass."""

from collections import Counter

import numpy as np

from yure.analysis.equivalent.linearisation import Capacity
from yure.analysis.static.yielding import Yielding
from yure.base.messages import InputError
from yure.model import Oscillator
from yure.model.components.braces import Buckling, TensionOnly
from yure.model.components.damping import Damping
from yure.model.components.equal_area import fitted_trilinear, hardest_working, with_rule_of
from yure.model.components.footing import Uplift
from yure.model.components.springs import Elastic
from yure.model.components.two_sided import TwoSided
from yure.model.components.wall_edge import WallEdge
from yure.solver.system.structure import Structure

# A curve is fitted only after some spring has reached this ductility.
_FITTED_DUCTILITY = 3.0


def is_well_yielded(structure: Structure, capacity: Capacity) -> bool:
    """Whether the push has gone far enough to show the curve's yield point. An elastic model needs only three steps."""
    path, springs = capacity.path, capacity.path.springs
    assert springs is not None
    if path.steps <= 2 or np.isinf(springs.yield_deformations).all():
        return path.steps > 2
    if springs.ductilities_at(path.deformations[-1]).max() < _FITTED_DUCTILITY:
        return False
    # `Yielding` needs a force that does the springs' work over D*. That force is A* times the effective mass.
    mass = (structure.levels.masses * path.displacements[-1] ** 2).sum() / path.equivalent_displacements[-1] ** 2
    shears, everything = mass * path.equivalent_accelerations, np.ones(len(springs.names), dtype=bool)
    return Yielding(springs, path.deformations, path.forces).is_complete(
        path.equivalent_displacements, shears, everything
    )


def equivalent_oscillator(structure: Structure, capacity: Capacity, damping: Damping) -> Oscillator:
    """An oscillator of unit mass whose spring is the equal-area trilinear of the capacity curve.

    The spring takes the commonest hysteresis rule among the model's yielding springs. A pier's takes Takeda's rule, and
    a member model's the rule that does most of its work.
    """
    displacements = capacity.path.equivalent_displacements
    lines = fitted_trilinear(displacements, capacity.path.equivalent_accelerations)
    if lines is None:
        raise InputError(
            "equivalent.curve", "the capacity curve cannot be reduced to an oscillator: the building loses its strength"
        )
    springs = [
        each.positive if isinstance(each, TwoSided) else each
        for each in structure.outputs.laws
        if not isinstance(each, float | WallEdge | TensionOnly | Buckling | Uplift)
    ]
    inelastic = [spring for spring in springs if not isinstance(spring, Elastic)] or springs or [lines]
    commonest = Counter(map(type, inelastic)).most_common(1)[0][0]
    typical = next(spring for spring in inelastic if isinstance(spring, commonest))
    if structure.is_general:
        forces, deformations = capacity.path.forces, capacity.path.deformations
        works = (forces[-1] - forces[0]) * (deformations[-1] - deformations[0])
        typical = hardest_working(structure.outputs.laws, works) or typical
    return Oscillator(damping=damping, mass=1.0, spring=with_rule_of(typical, lines, float(displacements.max())))
