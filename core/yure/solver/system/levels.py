"""A building's floors, and the one definition of storey drift and storey shear.

    δ = D·u,   Dᵀ·V = f

A storey's drift δ is its floor's displacement, less that of the floor below at the same point of the plan. That point
is the upper floor's centre of mass. The shear and torque V are the forces that do work on the drift, under the floors'
forces f. The axes are X, then Y and twist if the model has them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined, kernel
from yure.solver.sparse import Indices, Sparse

COLLAPSE_DRIFT_ANGLE = 1 / 5


class LevelTables(Bundle):
    """What compiled code needs of `Levels`. D has so few terms that `levers` and `foundation` hold it."""

    equations: Indices
    masses: Floats
    heights: Floats
    edge_arms: Floats
    collapse_drifts: Floats
    levers: Floats
    """(storey, X or Y): the drift that a unit twist of the floor below causes."""
    foundation: int
    """The equation of the foundation's sway along X, or −1."""
    top_turns: Indices
    top_inertias: Floats


@dataclass(frozen=True, eq=False)
class Levels:
    """Floor i lies at the top of storey i, counted from 0."""

    equations: Indices
    """(floor, axis)"""
    masses: Floats
    """(floor, axis), in t and t·m²."""
    heights: Floats
    """Of the storeys; 0 where the model gives none."""
    centres: Floats
    """(floor, x or y) of the centres of mass."""
    corners: Floats
    """(storey, least or greatest, x or y) of its outermost frames. Empty for a model that does not twist."""
    drift: Sparse
    """D"""
    equation_count: int
    clearances: Mapping[int, float | None]
    """Its keys are the storeys that have bearings."""
    on_bearings_alone: Sequence[int]
    """The storeys that have nothing beside their bearings, and so no drift angle."""
    can_collapse: bool
    zero_strength_drift: float
    """The drift at which all strength is gone, whatever its direction."""
    shear_is_inertia: bool
    """Whether a storey's shear is taken from the inertia above it, and not from its elements' forces."""
    top_turns: Indices
    """(X or Y): the equations of the top's rotation as it sways along that axis. Any equation if it has no inertia."""
    top_inertias: Floats
    """(X or Y): the top's rotary inertias in t·m², negative where a positive rotation leans it against the axis."""

    @property
    def count(self) -> int:
        return len(self.equations)

    @property
    def axes(self) -> int:
        return int(self.equations.shape[1])

    @property
    def heights_or_one(self) -> Floats:
        """With 1 m where the model gives no height, so that a drift angle is then a drift."""
        return np.where(self.heights > 0, self.heights, 1.0)

    @cached_property
    def edge_arms(self) -> Floats:
        """(storey, X or Y, side): what a unit of twist adds to the drift of the outermost frames."""
        arms = np.zeros((self.count, 2, 2))
        if len(self.corners):
            x, y = np.moveaxis(self.corners - self.centres[:, None], 2, 0)
            arms[:, 0], arms[:, 1] = -y, x
        return arms

    @cached_property
    def collapse_drifts(self) -> Floats:
        """The drifts at which a run ends as a collapse."""
        limits = np.where((self.heights > 0) & self.can_collapse, COLLAPSE_DRIFT_ANGLE * self.heights, np.inf)
        limits[list(self.on_bearings_alone)] = np.inf
        return np.minimum(limits, self.zero_strength_drift)

    @cached_property
    def tables(self) -> LevelTables:
        rows = [
            [self.drift.row(storey * self.axes + axis) for axis in range(self.axes)] for storey in range(self.count)
        ]
        levers = np.zeros((self.count, 2))
        for storey in range(1, self.count if self.axes == 3 else 0):
            levers[storey] = [row.get(int(self.equations[storey - 1, 2]), 0.0) for row in rows[storey][:2]]
        foundation = next(iter(rows[0][0].keys() - set(self.equations[0].tolist())), -1)
        arrays = self.equations, self.masses, self.heights, self.edge_arms, self.collapse_drifts
        return LevelTables(*arrays, levers, foundation, self.top_turns, self.top_inertias)

    def drifts(self, displacements: Floats) -> Floats:
        """(…, storey, axis) from the displacements (…, equation)."""
        return self.drift.times(displacements).reshape(*displacements.shape[:-1], *self.equations.shape)

    def drift_matrix(self) -> Floats:
        """D as (storey, axis, equation)."""
        return self.drift.dense(self.equation_count).reshape(*self.equations.shape, -1)

    def shears(self, forces: Floats) -> Floats:
        """(step, storey, axis) under the forces (step, floor, axis)."""
        shears = np.array(forces, dtype=float, order="C")
        _carry_all_down(self.tables, shears)
        return shears

    def floor_forces(self, shears: Floats) -> Floats:
        """The inverse of `shears`."""
        return np.asarray(np.tensordot(shears, self.drift_matrix()[:, :, self.equations], 2))


@inlined
def storey_drifts(levels: LevelTables, displacements: Floats, drifts: Floats) -> None:
    """δ = D·u, into `drifts` (storey, axis)."""
    equations, (count, axes) = levels.equations, levels.equations.shape
    for axis in range(axes):
        below = displacements[levels.foundation] if levels.foundation >= 0 and axis == 0 else 0.0
        for floor in range(count):
            here = displacements[equations[floor, axis]]
            drifts[floor, axis], below = here - below, here
    for floor in range(1, count if axes == 3 else 0):
        twist = displacements[equations[floor - 1, 2]]
        drifts[floor, 0] += levels.levers[floor, 0] * twist
        drifts[floor, 1] += levels.levers[floor, 1] * twist


@inlined
def carry_down(levels: LevelTables, forces: Floats) -> None:
    """Replace `forces` (floor, axis) by the storey shears. It solves Dᵀ·V = f from the top down."""
    count, axes = forces.shape
    for axis in range(axes):
        total = 0.0
        for done in range(count):
            floor = np.uint64(count - 1 - done)
            total += forces[floor, axis]
            forces[floor, axis] = total
            if axis == 2:
                total -= levels.levers[floor, 0] * forces[floor, 0] + levels.levers[floor, 1] * forces[floor, 1]


@kernel
def _carry_all_down(levels: LevelTables, forces: Floats) -> None:
    for step in range(len(forces)):
        carry_down(levels, forces[step])
