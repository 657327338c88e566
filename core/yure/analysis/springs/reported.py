"""The springs that a result reports on, and how their ductilities are found.

"Spring" here means any reported deformation: a storey's spring, a hinge, a section's strain or curvature, or a device.
"""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yure.analysis.springs.member_index import MemberIndex
from yure.analysis.springs.moment_curvature import corner_curvatures
from yure.analysis.springs.wall_edges import Flanges, edge_springs, flange_rows, over_the_hinge
from yure.assembly.members.layout import ABSENT, MY
from yure.assembly.members.structure import MemberStructure
from yure.assembly.pier import section_length
from yure.base.values import Array, Floats, Integers, Value
from yure.model import Model, Pier, SpaceFrame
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
    """The reported springs, in the order of the model file. An array has one entry a spring, unless noted.

    Some groups of springs are components of one deformation in plan: the springs of a multiple shear spring (MSS), a
    pier section's two curvatures, and the two rotations at one end of an interacting column. Such a deformation has one
    ductility, whatever its direction. The group's largest spring is given that ductility, and the others are scaled in
    proportion.
    """

    names: tuple[str, ...]
    members: tuple[str, ...] | None = None
    """The member or device that each spring belongs to.

    None if every spring has its member's name, and in results of release 0.2.0.
    """
    storeys: Array
    """Each spring's storey, counted from 0."""
    crack_deformations: Array
    yield_deformations: Array
    quantities: Array
    """The kind of each deformation: `yure.solver.elements.contract.TRANSLATION` and the like."""
    section_length: float = 1.0
    """The length of pier that one section stands for, in m. Strains and curvatures are stored multiplied by it."""
    system_yield: float | None = None
    """For an MSS, the yield deformation of the spring that was entered, in m."""
    yield_reach: Array | None = None
    """For a pier, the first-yield curvature along each of `yure.solver.elements.section.ANGLES`, in 1/m.

    Each is the largest projection on that direction of the first-yield curvatures of all directions of bending.
    """
    negative_yields: Array | None = None
    """For a frame, the magnitudes of the yield deformations in the negative sense."""
    column_hinges: Array | None = None
    """For a frame, the index of the first of each interacting column's four hinges."""

    device_roles: Array | None = None
    """If the model has devices, each spring's role as in `yure.solver.system.element_index`.

    Only entries with the role `SPRING` have a yield deformation.
    """
    damper_yields: tuple[float | None, ...] = ()
    """Each damper's yield or slip deformation, in m. None for an oil or viscous damper.

    This and the next two serve `by_name`. They are empty in results of release 0.2.0.
    """
    gravity_forces: Array | None = None
    """For a frame, the compression under gravity that each column's N and each wall's end starts from, in kN.

    It is 0 for the other springs.
    """
    storey_names: tuple[str, ...] = ()
    member_index: MemberIndex | None = None
    """For a member model, where its members and nodes lie in the arrays.

    Its forces and deformations include gravity.
    """
    wall_edges: Array | None = None
    """If the model has walls, the two arrays of `wall_edges.edge_springs`."""
    wall_hinge_shares: Array | None = None
    wall_flanges: Array | None = None
    """If any wall has a flange, `wall_edges.flange_rows`."""

    @classmethod
    def of(cls, model: Model, structure: Structure) -> SpringSet:
        outputs, length, reach = structure.outputs, 1.0, None
        if isinstance(model, Pier):
            length, (by_angle, reach) = section_length(model), _section_corners(model)
            each_section = [(np.inf, np.inf), by_angle[0], by_angle[len(by_angle) // 2]]
            corners = length * np.tile(each_section, (len(outputs.names) // 3, 1))
        else:
            corners = np.array([_crack_and_yield(law) for law in outputs.laws]).reshape(-1, 2)
            corners[outputs.roles != SPRING] = np.inf
        index = MemberIndex.of(structure.layout) if isinstance(structure, MemberStructure) else None
        negatives = (
            np.where(outputs.roles == SPRING, [yield_deformations(law)[1] for law in outputs.laws], np.inf)
            if model.HAS_HINGES
            else None
        )
        edges, shares = edge_springs(outputs)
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
            negative_yields=negatives,
            column_hinges=_coupled_hinges(model, index),
            device_roles=outputs.roles if outputs.roles.any() else None,
            damper_yields=tuple(each.spring.yield_point[0] if each.spring else None for _, each in model.all_dampers),
            gravity_forces=_gravity_forces(model, outputs.laws) if isinstance(model, SpaceFrame) else None,
            storey_names=tuple(model.storey_names),
            member_index=index,
            wall_edges=edges if len(edges) else None,
            wall_hinge_shares=shares if len(edges) else None,
            wall_flanges=flanges if len(edges) and len(flanges := flange_rows(structure)) else None,
        )

    @property
    def roles(self) -> Integers:
        return np.full(len(self.names), SPRING) if self.device_roles is None else self.device_roles

    @property
    def are_symmetric(self) -> bool:
        """Whether reversing the motion simply reverses the response.

        It does not if a hinge is stronger in one sense. Nor does it with interacting columns, since a cracked column
        lengthens whichever way it bends. Nor does it in a member model, whose gravity moments keep their sign.
        """
        if self.negative_yields is None or self.member_index is not None:
            return self.member_index is None
        return bool(np.allclose(self.negative_yields, self.yield_deformations, atol=0) and not len(self.column_ends))

    @property
    def are_sections(self) -> bool:
        """Whether the springs are a pier's fibre sections."""
        return CURVATURE in self.quantities

    @property
    def walls(self) -> NDArray[np.bool_]:
        """Marks the shear springs of walls. Such a spring's yield point is the wall's shear failure."""
        return np.asarray(
            (self.quantities == TRANSLATION) & (self.roles == SPRING) & (self.negative_yields is not None)
        )

    def ductilities(self, deformations: Floats) -> Floats:
        """Each deformation over its yield deformation, without combining the components of a deformation in plan."""
        if self.negative_yields is not None:
            return np.maximum(deformations / self.yield_deformations, -deformations / self.negative_yields)
        return np.abs(deformations) / (self.system_yield or self.yield_deformations)

    @property
    def column_ends(self) -> Integers:
        """(end of an interacting column, X or Y): the indices of its two hinges."""
        first = np.zeros(0, dtype=np.int64) if self.column_hinges is None else self.column_hinges.astype(np.int64)
        return np.asarray(first[:, None, None] + np.array([[0, 2], [1, 3]])).reshape(-1, 2)

    def peak_ductilities(
        self,
        deformations: Floats,
        displacement: Any,
        curvatures: Floats | None,
        frame_ductilities: Floats | None = None,
    ) -> Floats:
        """Each spring's ductility, from peaks that need not occur at the same time.

        `deformations` are the springs' peaks. The other arguments each serve one kind of model:

        - `displacement` is the peak resultant displacement of an MSS.
        - `curvatures` are a pier's peaks along `ANGLES`, as (section, angle).
        - `frame_ductilities` are a frame's ductilities. They depend on the sense of the deformation, so they cannot be
        found from the peak magnitudes.
        """
        alone = self.ductilities(deformations)
        if frame_ductilities is not None:
            combined, ends = frame_ductilities.copy(), self.column_ends
            combined[..., ends] = _scaled_to_largest(alone[..., ends], frame_ductilities[..., ends[:, 0]])
            return self._with_wall_hinges(combined)
        if self.system_yield is not None:
            return _scaled_to_largest(alone, np.asarray(displacement) / self.system_yield)
        if self.yield_reach is None or curvatures is None:
            return alone
        sections = alone.reshape(*alone.shape[:-1], -1, 3)
        return _scaled_to_largest(sections, (curvatures / self.yield_reach).max(axis=-1)).reshape(alone.shape)

    def _with_wall_hinges(self, ductilities: Floats) -> Floats:
        """Changes `ductilities` in place."""
        if self.wall_edges is not None and self.wall_hinge_shares is not None:
            edges = self.wall_edges.astype(np.int64)
            ductilities[..., edges] = over_the_hinge(ductilities[..., edges], self.wall_hinge_shares)
        return ductilities

    def ductilities_at(self, deformations: Floats) -> Floats:
        """Each spring's ductility, from signed deformations (…, spring) that occur at the same time."""
        if self.negative_yields is not None:
            combined, ends = self.ductilities(deformations), self.column_ends
            combined[..., ends] = _scaled_to_largest(combined[..., ends], np.linalg.norm(combined[..., ends], axis=-1))
            if self.wall_flanges is not None:
                Flanges.at(self.wall_flanges, deformations).relieve(combined, self.yield_deformations)
            return self._with_wall_hinges(combined)
        if self.yield_reach is not None:
            return self.peak_ductilities(deformations, None, np.abs(self.curvatures(deformations) @ DIRECTION_COSINES))
        # The springs of an MSS deform by δᵢ = u·cos θᵢ, so its resultant displacement is u = √(2·mean δᵢ²).
        return self.peak_ductilities(deformations, np.sqrt(2 * np.mean(deformations**2, axis=-1)), None)

    def curvatures(self, deformations: Floats) -> Floats:
        """A pier's curvatures as (…, section, X or Y), in 1/m, from its `deformations` (…, spring)."""
        return deformations.reshape(*deformations.shape[:-1], -1, 3)[..., 1:] / self.section_length

    def sizes(self, deformations: Floats, ductilities: Floats | None = None) -> Floats:
        """Magnitudes of the deformations, adjusted so that they can be compared with the crack and yield deformations.

        The adjustment allows for components that combine, and for a yield deformation that depends on the sense. If
        `deformations` are peaks that need not occur together, give their `ductilities` too.
        """
        sizes = np.abs(deformations)
        if self.yield_reach is None and self.negative_yields is None:
            return sizes
        ductilities = self.ductilities_at(deformations) if ductilities is None else ductilities
        if self.negative_yields is not None:
            # A hinge cracks at much the same rotation in both senses, but yields at different ones. So the ductility
            # decides whether it has yielded, and the plain magnitude whether it has cracked.
            sizes = np.minimum(sizes, self.yield_deformations * (1 - 1e-12))
            return np.asarray(np.multiply(ductilities, self.yield_deformations, out=sizes, where=ductilities >= 1))
        return np.asarray(np.multiply(ductilities, self.yield_deformations, out=sizes, where=ductilities > 0))

    def largest_sizes(self, history: Floats) -> Floats:
        """Each spring's largest `sizes` over a `history` of deformations, which is (step, spring)."""
        if self.yield_reach is None and not len(self.column_ends) and self.wall_flanges is None:
            # No springs combine here, so each spring's largest and smallest deformations are enough.
            history = np.array([history.max(axis=0), history.min(axis=0)])
        return np.asarray(self.sizes(history).max(axis=0))

    def largest_ductilities(self, history: Floats) -> Floats:
        """Each spring's largest ductility over a `history` of deformations, which is (step, spring)."""
        return np.asarray(self.ductilities_at(history).max(axis=0, initial=0.0))

    def states(self, largest_deformations: Floats) -> Integers:
        """`ELASTIC`, `CRACKED` or `YIELDED`, for springs that have reached these `sizes`."""
        size = np.abs(largest_deformations)
        return np.where(
            size > self.yield_deformations, YIELDED, np.where(size > self.crack_deformations, CRACKED, ELASTIC)
        )


def _coupled_hinges(model: Any, index: MemberIndex | None) -> Integers | None:
    """The first of the four hinges of each member whose two planes yield together."""
    if index is None:
        return members(model).column_end_places[::2, 0] if model.HAS_HINGES else None
    is_coupled = np.array([each.hinges in ("circular", "interacting") for each in model.members], dtype=bool)
    return np.asarray(index.places[is_coupled & (index.places[:, MY:] != ABSENT).all(axis=1), MY])


def _gravity_forces(model: Model, laws: Sequence[Law | None]) -> Floats:
    forces, parts = np.array([law.weight if isinstance(law, WallEdge) else 0.0 for law in laws]), members(model)
    forces[parts.axial_places] = [column.weight for column in parts.columns]
    return forces


def _crack_and_yield(law: Any) -> tuple[float, float]:
    """The deformations at which a spring cracks and at which its ductility is 1. A linear one never does either."""
    if isinstance(law, float):
        return np.inf, np.inf
    return law.crack_point[0], getattr(law, "first_yield", law.yield_point)[0]


def yield_deformations(law: Law) -> tuple[float, float]:
    """The magnitudes of a spring's yield deformations in the positive and negative senses.

    A wall's edge yields only in tension. A brace that buckles counts as yielded in compression once it has buckled.
    """
    if isinstance(law, float):
        return np.inf, np.inf
    if isinstance(law, TwoSided):
        return law.positive.yield_point[0], law.negative.yield_point[0]
    return law.yield_point[0], np.inf if isinstance(law, WallEdge) else getattr(
        law, "compression_limit", law.yield_point[0]
    )


def _scaled_to_largest(parts: Floats, whole: Floats) -> Floats:
    """Scale each group of `parts`, along the last axis, so that its largest equals that group's value in `whole`."""
    largest = parts.max(axis=-1, keepdims=True)
    return np.asarray(parts * np.divide(whole[..., None], largest, out=np.zeros_like(largest), where=largest > 0))


@functools.lru_cache(maxsize=8)
def _section_corners(pier: Pier) -> tuple[Floats, Floats]:
    """A pier section's corner curvatures, and its `SpringSet.yield_reach`.

    The corner curvatures are (angle, decompression or first yield), for bending along each of `ANGLES`.
    """
    corners = np.array([corner_curvatures(pier, angle) for angle in ANGLES])
    return corners, (np.abs(DIRECTION_COSINES.T @ DIRECTION_COSINES + 1e-300) * corners[:, 1]).max(axis=1)
