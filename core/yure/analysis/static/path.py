"""The recorded steps of one push: its displacements, loads and spring forces."""

import math
from typing import Literal

import numpy as np

from yure.analysis.details.result import Details
from yure.analysis.springs.by_name import MemberResponse, member_of
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.yielding import Yielding
from yure.base.messages import InputError, Message
from yure.base.values import Array, Floats
from yure.model.components.springs import Takeda
from yure.show.result import Result
from yure.solver.elements.contract import AXIAL, BRACE


class Path(Result):
    """One push. Every array has one row for each step, and row 0 is the state before any lateral load.

    The axes are X, then Y and twist if the model has them. Units are kN, m and rad.
    """

    label: str
    """The key of the load pattern, such as "ai", or the name of one of the estimate's pushes, such as "U+"."""
    outcome: Literal["running", "completed", "unreached", "collapsed", "diverged"]
    direction: float
    """The direction of the push in rad, anticlockwise from X."""
    displacements: Array
    """(step, floor, axis), at the centres of mass. `loads` has the same shape."""
    loads: Array
    drifts: Array
    """Storey drifts, as (step, storey, axis). `shears` has the same shape."""
    shears: Array
    deformations: Array
    """(step, spring), in the order of `springs`. `forces` has the same shape."""
    forces: Array
    equivalent_displacements: Array
    """The equivalent oscillator's displacement D* = φᵀ·M·u / φᵀ·M·α, in m. See `recorder.equivalent_response`."""
    equivalent_accelerations: Array
    """The equivalent oscillator's acceleration A* = φᵀ·R / φᵀ·M·α, in m/s²."""
    springs: SpringSet | None = None
    notices: tuple[Message, ...] = ()
    equation_displacements: Array | None = None
    """For a member model, (step, equation) from the gravity state.

    `springs.member_index` turns them into the nodes'.
    """
    details: Details | None = None
    """For a frame or a member model: the strains of its columns' concrete, and the peaks of its joints and supports."""

    @property
    def steps(self) -> int:
        return len(self.displacements) - 1

    @property
    def axial_forces(self) -> Floats | None:
        """The range of each interacting column's axial force, as (column, least or greatest compression), in kN.

        None if the model has no such columns.
        """
        if self.springs is None or self.springs.gravity_forces is None:
            return None
        is_axial = self.springs.quantities == AXIAL
        forces = self.springs.gravity_forces[is_axial] - self.forces[:, is_axial]
        return np.column_stack([forces.min(axis=0), forces.max(axis=0)]) if is_axial.any() else None

    def member(self, name: str, storey: int | str | None = None) -> MemberResponse:
        """A member, spring or device by its name. Give its storey, counted from 1, if several have that name."""
        if self.springs is None:
            raise InputError("member.earlier", "this result is from an earlier version; run it again")
        return member_of(self, name, storey, self.springs.storey_names)

    def along(self, values: Floats) -> Floats:
        """The component of `values` along the push. The last index of `values` is the axis."""
        unit = np.array([math.cos(self.direction), math.sin(self.direction), 0.0])
        return np.asarray(values @ unit[: values.shape[-1]])

    @property
    def storey_shears(self) -> Floats:
        """Storey shears along the push, as (step, storey), in kN."""
        return self.along(self.shears)

    @property
    def storey_drifts(self) -> Floats:
        """Storey drifts along the push, as (step, storey), in m."""
        return self.along(self.drifts)

    def curves(self, springs: SpringSet) -> list[tuple[Floats, Floats]]:
        """The (drifts, shears) curve of each storey. A pier has one curve: top displacement and base shear."""
        if springs.are_sections:
            return [(self.along(self.displacements[:, -1]), self.storey_shears[:, 0])]
        return list(zip(self.storey_drifts.T, self.storey_shears.T, strict=True))

    def trilinears(self, springs: SpringSet | None = None) -> list[Takeda | None]:
        """The equal-area trilinear of each storey's curve, or None for a storey that the push has not made yield.

        For a pier, the first entry is the trilinear of the whole pier and the other entries are None.
        """
        fits: list[Takeda | None] = [None] * self.drifts.shape[1]
        if (springs := springs or self.springs) is not None:
            yielding = Yielding(springs, self.deformations, self.forces)
            # Three lines cannot follow braces that buckle or go slack. Only those differ in their two senses.
            is_unsteady = (springs.quantities == BRACE) & (springs.negative_yields != springs.yield_deformations)
            for storey, curve in enumerate(self.curves(springs)):
                if storey not in springs.storeys[is_unsteady]:
                    fits[storey] = yielding.trilinear(*curve, (springs.storeys == storey) | springs.are_sections)
        return fits

    def steps_reaching(self, deformations: Floats, stride: int = 1) -> Floats:
        """The fractional step at which each spring first exceeds its entry of `deformations`; NaN if it never does.

        It is interpolated between steps that are `stride` apart.
        """
        if not np.isfinite(deformations).any():
            return np.full(len(deformations), np.nan)
        steps = np.append(np.arange(0, self.steps, stride), self.steps)
        sampled = self.deformations[steps]
        sizes = np.abs(sampled) if self.springs is None else self.springs.sizes(sampled)
        beyond = sizes > deformations
        row, spring = beyond.argmax(axis=0), np.arange(sizes.shape[1])
        earlier = np.maximum(row - 1, 0)
        before, after = sizes[earlier, spring], sizes[row, spring]
        share = np.divide(
            deformations - before, after - before, out=np.ones(len(row)), where=beyond.any(axis=0) & (row > 0)
        )
        return np.where(beyond.any(axis=0), steps[earlier] + share * (steps[row] - steps[earlier]), np.nan)
