"""A capacity curve as a hysteretic oscillator of unit mass."""

from collections import Counter

from yure.analysis.linearisation import Capacity
from yure.analysis.springs import SpringSet
from yure.messages import InputError
from yure.model import Oscillator
from yure.model.base import Damping
from yure.model.equal_area import fitted_trilinear, to_ramberg_osgood
from yure.model.springs import Bilinear, Elastic, Muto, RambergOsgood, Spring, Trilinear
from yure.solver.structure import Structure

_FITTED_DUCTILITY = 3.0


def is_well_yielded(capacity: Capacity, springs: SpringSet) -> bool:
    """Far enough along for the curve's yield point to be found."""
    return capacity.path.steps > 2 and bool(
        springs.ductilities(capacity.path.deformations[-1]).max() >= _FITTED_DUCTILITY
        or springs.yield_deformations.min() == float("inf")
    )


def equivalent_oscillator(structure: Structure, capacity: Capacity, damping: Damping) -> Oscillator:
    """Three lines of the curve's area, with the rule that most of the model's springs have. Piers take Takeda's."""
    lines = fitted_trilinear(capacity.path.equivalent_displacements, capacity.path.equivalent_accelerations)
    if lines is None:
        raise InputError(
            "equivalent.curve", "the capacity curve cannot be reduced to an oscillator: the building loses its strength"
        )
    springs = [own for each in structure.reported if not isinstance(own := structure.resisters[each.row], float)]
    inelastic = [spring for spring in springs if not isinstance(spring, Elastic)] or springs or [lines]
    commonest = Counter(map(type, inelastic)).most_common(1)[0][0]
    typical = next(spring for spring in inelastic if isinstance(spring, commonest))
    spring: Spring = lines
    if isinstance(typical, Trilinear):
        fields = {**lines.model_dump(exclude={"kind"}), "unloading_exponent": typical.unloading_exponent}
        spring = Muto(**fields) if isinstance(typical, Muto) else lines.replace(**fields)
    elif isinstance(typical, RambergOsgood):
        hardening = lines.replace(post_yield_ratio=max(lines.post_yield_ratio, 0.0))
        spring = to_ramberg_osgood(
            hardening, float(capacity.path.equivalent_displacements.max()) * (1 + 1e-9), typical.exponent
        )
    elif isinstance(typical, Bilinear):
        corner = (lines.yield_force - lines.post_yield_ratio * lines.stiffness * lines.yield_deformation) / (
            1 - lines.post_yield_ratio
        )
        spring = Bilinear(stiffness=lines.stiffness, yield_force=corner, post_yield_ratio=lines.post_yield_ratio)
    else:
        spring = Elastic(stiffness=lines.stiffness)
    return Oscillator(damping=damping, mass=1.0, spring=spring)
