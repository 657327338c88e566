"""The springs that a result reports on."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yure.analysis.springs.moment_curvature import corner_curvatures
from yure.assembly.pier import section_length
from yure.base.values import Array, Floats, Integers, Value
from yure.model import Model, Pier
from yure.model.components.two_sided import TwoSided
from yure.model.components.wall_edge import WallEdge
from yure.model.grid_frame.members import members
from yure.solver.elements.contract import CURVATURE, TRANSLATION
from yure.solver.elements.section import ANGLES, DIRECTION_COSINES
from yure.solver.materials.hysteresis import Law
from yure.solver.system.element_index import SPRING
from yure.solver.system.structure import Structure

ELASTIC, CRACKED, YIELDED = range(3)


class SpringSet(Value):
    """In the model file's order.

    An MSS's springs, a pier section's two curvatures and an interacting column's two rotations at one end are views of
    one deformation in the plane. The largest of them has that deformation's ductility, which does not depend on its
    direction, and the others are in proportion.
    """

    names: tuple[str, ...]
    members: tuple[str, ...] | None = None
    """The member or device that each belongs to. None if that is its own name, and in results of release 0.2.0."""
    storeys: Array
    """Counted from 0."""
    crack_deformations: Array
    yield_deformations: Array
    quantities: Array
    """What each deformation is: `yure.solver.elements.contract.TRANSLATION` and the like."""
    section_length: float = 1.0
    """A pier's strains and curvatures are held times this length."""
    system_yield: float | None = None
    """Of an MSS: the yield deformation of the spring entered."""
    yield_reach: Array | None = None
    """Of a pier: how far the curvatures at first yield reach along each of `yure.solver.elements.section.ANGLES`."""
    negative_yields: Array | None = None
    """Of a frame: the yield deformations in the negative sense, as sizes."""
    column_hinges: Array | None = None
    """Of a frame: the first of each interacting column's four hinges."""

    device_roles: Array | None = None
    """If the model has devices: each one's role, as in `yure.solver.system.element_index`. Only springs yield."""

    @classmethod
    def of(cls, model: Model, structure: Structure) -> SpringSet:
        outputs, length, reach = structure.outputs, 1.0, None
        if isinstance(model, Pier):
            length, (around, reach) = section_length(model), _section_corners(model)
            each_section = [(np.inf, np.inf), around[0], around[len(around) // 2]]
            corners = length * np.tile(each_section, (len(outputs.names) // 3, 1))
        else:
            corners = np.array([_corners(law) for law in outputs.laws])
            corners[outputs.roles != SPRING] = np.inf
        return cls(
            names=outputs.names,
            members=None if outputs.members == outputs.names else outputs.members,
            storeys=outputs.storeys,
            crack_deformations=corners[:, 0],
            yield_deformations=corners[:, 1],
            quantities=outputs.quantities,
            section_length=length,
            system_yield=model.system_yield,
            yield_reach=reach,
            negative_yields=np.array([yield_deformations(law)[1] for law in outputs.laws])
            if model.HAS_HINGES
            else None,
            column_hinges=members(model).column_end_places[::2, 0] if model.HAS_HINGES else None,
            device_roles=outputs.roles if outputs.roles.any() else None,
        )

    @property
    def roles(self) -> Integers:
        return np.full(len(self.names), SPRING) if self.device_roles is None else self.device_roles

    @property
    def are_symmetric(self) -> bool:
        """Whether the opposite motion gives the opposite response. A cracked column lengthens either way."""
        if self.negative_yields is None:
            return True
        return bool(np.allclose(self.negative_yields, self.yield_deformations, atol=0) and not len(self._column_ends))

    @property
    def are_sections(self) -> bool:
        return CURVATURE in self.quantities

    @property
    def walls(self) -> NDArray[np.bool_]:
        """Which are a space frame's walls in shear. Such a spring's yield point is the wall's shear failure."""
        return np.asarray((self.quantities == TRANSLATION) & (self.negative_yields is not None))

    def ductilities(self, deformations: Floats) -> Floats:
        """Of each deformation taken alone."""
        if self.negative_yields is not None:
            return np.maximum(deformations / self.yield_deformations, -deformations / self.negative_yields)
        return np.abs(deformations) / (self.system_yield or self.yield_deformations)

    @property
    def _column_ends(self) -> Integers:
        """(end, its hinge along X or along Y)"""
        first = np.zeros(0, dtype=np.int64) if self.column_hinges is None else self.column_hinges.astype(np.int64)
        return np.asarray(first[:, None, None] + np.array([[0, 2], [1, 3]])).reshape(-1, 2)

    def peak_ductilities(
        self, deformations: Floats, displacement: Any, curvatures: Floats | None, of_frame: Floats | None = None
    ) -> Floats:
        """From the peaks of each spring, of the top's resultant, and of each section's curvature along `ANGLES`.

        A frame's depend on the sense, so its solver keeps them.
        """
        alone = self.ductilities(deformations)
        if of_frame is not None:
            found, ends = of_frame.copy(), self._column_ends
            found[..., ends] = _raised_to(alone[..., ends], of_frame[..., ends[:, 0]])
            return found
        if self.system_yield is not None:
            return _raised_to(alone, np.asarray(displacement) / self.system_yield)
        if self.yield_reach is None or curvatures is None:
            return alone
        sections = alone.reshape(*alone.shape[:-1], -1, 3)
        return _raised_to(sections, (curvatures / self.yield_reach).max(axis=-1)).reshape(alone.shape)

    def ductilities_at(self, deformations: Floats) -> Floats:
        """Of signed deformations that occur together."""
        if self.negative_yields is not None:
            found, ends = self.ductilities(deformations), self._column_ends
            found[..., ends] = _raised_to(found[..., ends], np.linalg.norm(found[..., ends], axis=-1))
            return found
        if self.yield_reach is not None:
            return self.peak_ductilities(deformations, None, np.abs(self.curvatures(deformations) @ DIRECTION_COSINES))
        return self.peak_ductilities(deformations, np.sqrt(2 * np.mean(deformations**2, axis=-1)), None)

    def curvatures(self, deformations: Floats) -> Floats:
        """Of a pier: (section, X or Y), in 1/m."""
        return deformations.reshape(*deformations.shape[:-1], -1, 3)[..., 1:] / self.section_length

    def sizes(self, deformations: Floats, ductilities: Floats | None = None) -> Floats:
        """To set against the crack and yield deformations. Peaks need not occur together: give their ductilities."""
        sizes = np.abs(deformations)
        if self.yield_reach is None and self.negative_yields is None:
            return sizes
        ductilities = self.ductilities_at(deformations) if ductilities is None else ductilities
        if self.negative_yields is not None:
            # Cracking is much the same in both senses, and yielding is not.
            sizes = np.minimum(sizes, self.yield_deformations * (1 - 1e-12))
            return np.asarray(np.multiply(ductilities, self.yield_deformations, out=sizes, where=ductilities >= 1))
        return np.asarray(np.multiply(ductilities, self.yield_deformations, out=sizes, where=ductilities > 0))

    def largest_sizes(self, history: Floats) -> Floats:
        """Over a history of deformations, (step, spring)."""
        if self.yield_reach is None and not len(self._column_ends):
            # Each spring is then judged alone, so its two extremes decide.
            history = np.array([history.max(axis=0), history.min(axis=0)])
        return np.asarray(self.sizes(history).max(axis=0))

    def states(self, largest_deformations: Floats) -> Integers:
        """`ELASTIC`, `CRACKED` or `YIELDED`, for springs that have reached these `sizes`."""
        size = np.abs(largest_deformations)
        return np.where(
            size > self.yield_deformations, YIELDED, np.where(size > self.crack_deformations, CRACKED, ELASTIC)
        )


def _corners(law: Any) -> tuple[float, float]:
    """The deformations at which a spring cracks and at which its ductility is 1. A linear one never does either."""
    if isinstance(law, float):
        return np.inf, np.inf
    return law.crack_point[0], getattr(law, "first_yield", law.yield_point)[0]


def yield_deformations(law: Law) -> tuple[float, float]:
    """In the positive sense and in the negative, as magnitudes. A wall's edge yields only in tension."""
    if isinstance(law, float):
        return np.inf, np.inf
    if isinstance(law, TwoSided):
        return law.positive.yield_point[0], law.negative.yield_point[0]
    return law.yield_point[0], np.inf if isinstance(law, WallEdge) else law.yield_point[0]


def _raised_to(parts: Floats, whole: Floats) -> Floats:
    largest = parts.max(axis=-1, keepdims=True)
    return np.asarray(parts * np.divide(whole[..., None], largest, out=np.zeros_like(largest), where=largest > 0))


@functools.lru_cache(maxsize=8)
def _section_corners(pier: Pier) -> tuple[Floats, Floats]:
    """The curvatures of decompression and first yield when bent along each of `ANGLES`, and the latter's reach."""
    corners = np.array([corner_curvatures(pier, angle) for angle in ANGLES])
    return corners, (np.abs(DIRECTION_COSINES.T @ DIRECTION_COSINES + 1e-300) * corners[:, 1]).max(axis=1)
