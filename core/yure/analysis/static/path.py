"""The steps of one push."""

import math
from typing import Literal

import numpy as np

from yure.analysis.member_limits.axial import axial_range
from yure.analysis.springs.by_name import MemberResponse, member_of
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.yielding import Yielding
from yure.base.messages import InputError, Message
from yure.base.values import Array, Floats
from yure.model.components.springs import Takeda
from yure.show.result import Result


class Path(Result):
    """One push. Every array has one row a step, the first at rest."""

    label: str
    outcome: Literal["running", "completed", "unreached", "collapsed", "diverged"]
    direction: float
    displacements: Array
    loads: Array
    drifts: Array
    shears: Array
    deformations: Array
    forces: Array
    equivalent_displacements: Array
    """D* and A* of Fujii et al. (2005), eq. 14 and 15."""
    equivalent_accelerations: Array
    springs: SpringSet | None = None
    notices: tuple[Message, ...] = ()

    @property
    def steps(self) -> int:
        return len(self.displacements) - 1

    @property
    def axial_forces(self) -> Floats | None:
        """Of a push that `yure.pushover` returned: (interacting column, least or greatest compression)."""
        return axial_range(self._source.models[0], self.forces) if self._source else None

    def member(self, name: str, storey: int | str | None = None) -> MemberResponse:
        """A member, spring or device by its name. Give its storey, counted from 1, if several have that name."""
        if self.springs is None:
            raise InputError("member.earlier", "this result is from an earlier version; run it again")
        return member_of(self, self.springs, name, storey, self._source.models[0].storey_names if self._source else [])

    def along(self, values: Floats) -> Floats:
        """The component along the push, of an array that ends in the axes."""
        unit = np.array([math.cos(self.direction), math.sin(self.direction), 0.0])
        return np.asarray(values @ unit[: values.shape[-1]])

    @property
    def storey_shears(self) -> Floats:
        return self.along(self.shears)

    @property
    def storey_drifts(self) -> Floats:
        return self.along(self.drifts)

    def curves(self, springs: SpringSet) -> list[tuple[Floats, Floats]]:
        """Each storey's drifts and shears. A pier has one: its top displacement and base shear."""
        if springs.are_sections:
            return [(self.along(self.displacements[:, -1]), self.storey_shears[:, 0])]
        return list(zip(self.storey_drifts.T, self.storey_shears.T, strict=True))

    def trilinears(self, springs: SpringSet | None = None) -> list[Takeda | None]:
        """Each storey's curve as three lines of equal area; None for a storey that the push has not made yield.

        A pier's own curve comes first, and its other elements have None.
        """
        found: list[Takeda | None] = [None] * self.drifts.shape[1]
        if (springs := springs or self.springs) is not None:
            yielding = Yielding(springs, self.deformations, self.forces)
            for storey, curve in enumerate(self.curves(springs)):
                found[storey] = yielding.trilinear(*curve, (springs.storeys == storey) | springs.are_sections)
        return found

    def steps_reaching(self, deformations: Floats) -> Floats:
        """For each spring the step, with its fraction, at which it first deforms this far; NaN if it never does."""
        sizes = np.abs(self.deformations) if self.springs is None else self.springs.sizes(self.deformations)
        beyond = sizes > deformations
        step, spring = beyond.argmax(axis=0), np.arange(sizes.shape[1])
        before, after = sizes[np.maximum(step - 1, 0), spring], sizes[step, spring]
        share = np.divide(
            deformations - before, after - before, out=np.ones(len(step)), where=beyond.any(axis=0) & (step > 0)
        )
        return np.where(beyond.any(axis=0), step - 1 + share, np.nan)
