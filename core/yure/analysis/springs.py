"""The springs that a result reports on."""

from typing import Any

import numpy as np

from yure.analysis.moment_curvature import corner_curvatures
from yure.model import Model, Pier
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
    quantities: Array
    """What each deformation is: `yure.solver.structure.STRETCH` and the like."""
    section_length: float = 1.0
    """A pier's strains and curvatures are held times this length."""

    @classmethod
    def of(cls, model: Model, structure: Structure) -> "SpringSet":
        length = 1.0 if structure.sections is None else structure.sections.length
        if isinstance(model, Pier):
            each_section = [(np.inf, np.inf), corner_curvatures(model, 0.0), corner_curvatures(model, np.pi / 2)]
            corners = length * np.tile(each_section, (len(structure.reported) // 3, 1))
        else:
            springs: list[Any] = [structure.resisters[each.row] for each in structure.reported]
            corners = np.array([(spring.crack_point[0], spring.yield_point[0]) for spring in springs])
        _, names, storeys, quantities = zip(*structure.reported, strict=True)
        return cls(
            names=names,
            storeys=np.array(storeys),
            crack_deformations=corners[:, 0],
            yield_deformations=corners[:, 1],
            quantities=np.array(quantities),
            section_length=length,
        )

    def ductilities(self, deformations: Floats) -> Floats:
        return np.abs(deformations) / self.yield_deformations

    def states(self, largest_deformations: Floats) -> Integers:
        """`ELASTIC`, `CRACKED` or `YIELDED`, for springs that have been this far."""
        size = np.abs(largest_deformations)
        return np.where(
            size > self.yield_deformations, YIELDED, np.where(size > self.crack_deformations, CRACKED, ELASTIC)
        )
