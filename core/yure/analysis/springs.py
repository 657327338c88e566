"""The springs that a result reports on."""

import numpy as np

from yure.solver.structure import Structure
from yure.values import Array, Floats, Integers, Value

ELASTIC, CRACKED, YIELDED = range(3)


class SpringSet(Value):
    """In the model file's order."""

    names: tuple[str, ...]
    storeys: Array
    """Counted from 0."""
    crack_deformations: Array
    yield_deformations: Array

    @classmethod
    def of(cls, structure: Structure) -> "SpringSet":
        return cls(
            names=tuple(place.name for place in structure.places),
            storeys=np.array([place.storey for place in structure.places]),
            crack_deformations=np.array([spring.crack_point[0] for spring in structure.springs]),
            yield_deformations=np.array([spring.yield_point[0] for spring in structure.springs]),
        )

    def ductilities(self, deformations: Floats) -> Floats:
        return np.abs(deformations) / self.yield_deformations

    def states(self, largest_deformations: Floats) -> Integers:
        """`ELASTIC`, `CRACKED` or `YIELDED`, for springs that have been this far."""
        size = np.abs(largest_deformations)
        return np.where(size > self.yield_deformations, YIELDED, np.where(size > self.crack_deformations, CRACKED, ELASTIC))
