"""A model assembled: masses, rows of `B`, and what resists each row's deformation."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from yure.compiled import Bundle
from yure.model.springs import Spring
from yure.solver.springs import SpringTable, spring_table
from yure.values import Floats

Row = dict[int, float]
"""One deformation as weights on degrees of freedom."""

# Unsigned, so that compiled code need not allow for negative indices.
Indices = NDArray[np.uint32]


class Sparse(Bundle):
    starts: Indices
    indices: Indices
    weights: Floats


class System(Bundle):
    """What the kernels need of a structure. The stiffness matrix is the sum over `pairs` of k·bᵢᵀ·bⱼ."""

    mass: Floats
    mass_x: Floats
    """`mass` where the degree of freedom is a sway along X, else 0."""
    mass_y: Floats
    constant_load: Floats
    rows: Sparse
    columns: Sparse
    pairs: Indices
    """Rows that a tangent couples. Row i with itself is pair i."""
    initial_tangent: Floats
    diagonal: Floats
    """Of the initial stiffness: puts forces and moments on one scale when residuals are judged."""
    springs: SpringTable


class Floors(Bundle):
    dofs: Indices
    """(floor, axis). The axes are X, then Y and twist as far as the model has them."""
    offsets: Floats
    """Of each centre of mass from the one below."""
    collapse_drifts: Floats


class SpringPlace(NamedTuple):
    name: str
    storey: int


@dataclass
class Structure:
    """Filled by `yure.solver.assembly`, and only read afterwards."""

    masses: list[float] = field(default_factory=list)
    floor_dofs: list[list[int]] = field(default_factory=list)
    centres: list[tuple[float, float]] = field(default_factory=list)
    heights: list[float | None] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    """The springs that results report on. Their rows come first."""
    places: list[SpringPlace] = field(default_factory=list)
    geometric: list[float] = field(default_factory=list)
    """Negative stiffness of the P-Δ rows, which follow the springs'."""

    def add_floor(self, masses: list[float], height: float | None, centre: tuple[float, float] = (0.0, 0.0)) -> None:
        first = len(self.masses)
        self.masses += masses
        self.floor_dofs.append(list(range(first, len(self.masses))))
        self.heights.append(height)
        self.centres.append(centre)

    def add_spring(self, row: Row, spring: Spring, name: str, storey: int) -> None:
        self.rows.append(row)
        self.springs.append(spring)
        self.places.append(SpringPlace(name, storey))

    def add_geometric(self, row: Row, stiffness: float) -> None:
        self.rows.append(row)
        self.geometric.append(stiffness)

    def drift_row(self, storey: int, direction: tuple[float, float], point: tuple[float, float] = (0.0, 0.0)) -> Row:
        """Drift of `storey` along the unit vector `direction`, measured at `point` of the plan."""
        row: Row = {}
        for floor, sign in ((storey, 1.0), (storey - 1, -1.0)):
            if floor >= 0:
                x, y = self.centres[floor]
                weights = (*direction, direction[1] * (point[0] - x) - direction[0] * (point[1] - y))
                row |= {dof: sign * w for dof, w in zip(self.floor_dofs[floor], weights, strict=False) if abs(w) > 1e-14}
        return row

    @property
    def axes(self) -> int:
        return len(self.floor_dofs[0])

    @cached_property
    def floors(self) -> Floors:
        offsets = np.diff([(0.0, 0.0), *self.centres], axis=0)
        return Floors(np.array(self.floor_dofs, dtype=np.uint32), offsets, self._collapse_drifts())

    def _collapse_drifts(self) -> Floats:
        """Only a structure that can lose strength can collapse: at a drift angle of 1/5, or with no strength left."""
        drifts = np.full(len(self.heights), np.inf)
        exhaustion = np.zeros(len(self.heights))
        for spring, place in zip(self.springs, self.places, strict=True):
            exhaustion[place.storey] = max(exhaustion[place.storey], spring.exhaustion_deformation)
        if self.geometric or any(spring.exhaustion_deformation < np.inf for spring in self.springs):
            drifts = np.array([np.inf if height is None else height / 5 for height in self.heights])
        return np.minimum(drifts, exhaustion)

    @cached_property
    def system(self) -> System:
        size = len(self.masses)
        counts = [len(row) for row in self.rows]
        dofs = np.array([dof for row in self.rows for dof in row], dtype=np.uint32)
        weights = np.array([weight for row in self.rows for weight in row.values()])
        owners = np.repeat(np.arange(len(self.rows), dtype=np.uint32), counts)
        by_dof = np.argsort(dofs, kind="stable")
        mass, sway = np.array(self.masses, dtype=float), np.zeros((2, size))
        for axis in range(min(self.axes, 2)):
            sway[axis, self.floors.dofs[:, axis]] = 1.0
        tangent = np.array([spring.stiffness for spring in self.springs] + self.geometric)
        return System(
            mass=mass,
            mass_x=mass * sway[0],
            mass_y=mass * sway[1],
            constant_load=np.zeros(size),
            rows=Sparse(_starts(counts), dofs, weights),
            columns=Sparse(_starts(np.bincount(dofs, minlength=size)), owners[by_dof], weights[by_dof]),
            pairs=np.repeat(np.arange(len(self.rows), dtype=np.uint32), 2).reshape(-1, 2),
            initial_tangent=tangent,
            diagonal=np.bincount(dofs, np.abs(tangent[owners]) * weights**2, minlength=size),
            springs=spring_table([*self.springs, *self.geometric]),
        )

    @cached_property
    def band_width(self) -> int:
        return 1 + max(max(row) - min(row) for row in self.rows if row)

    @property
    def work_per_step(self) -> int:
        """A rough count of multiplications."""
        return 100 + 40 * len(self.rows) + len(self.masses) * self.band_width * (8 + self.band_width // 4)

    @cached_property
    def damped(self) -> Floats:
        """For each pair, the share of its stiffness that stiffness-proportional damping sees."""
        return np.array([1.0] * len(self.springs) + [0.0] * len(self.geometric))

    def stiffness_band(self, tangent: Floats) -> Floats:
        """The stiffness matrix in the layout of `yure.solver.banded`, without compiled code."""
        rows = self.system.rows
        starts, dofs, weights = rows.starts, rows.indices, rows.weights
        left, right = self.system.pairs.T
        counts = np.diff(starts).astype(np.int64)
        terms = counts[left] * counts[right]
        pair = np.repeat(np.arange(len(left)), terms)
        within = np.arange(terms.sum()) - np.repeat(np.cumsum(terms) - terms, terms)
        i = starts[left][pair] + within // counts[right][pair]
        j = starts[right][pair] + within % counts[right][pair]
        row, offset = dofs[i].astype(np.int64), dofs[j].astype(np.int64) - dofs[i]
        upper = offset >= 0
        shape = len(self.masses), self.band_width
        values = (tangent[pair] * weights[i] * weights[j])[upper]
        return np.bincount((row * shape[1] + offset)[upper], values, minlength=shape[0] * shape[1]).reshape(shape)


def _starts(counts: Any) -> Indices:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.uint32)
