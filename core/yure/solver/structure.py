"""A model assembled: masses, rows of `B`, and what resists each row's deformation."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats, Integers
from yure.compiled import Bundle
from yure.solver.devices import Devices
from yure.solver.members import Members
from yure.solver.sections import Sections
from yure.solver.springs import Resister, SpringTable, spring_table

Row = dict[int, float]
"""One deformation as weights on degrees of freedom."""

# Unsigned, so that compiled code need not allow for negative indices.
Indices = NDArray[np.uint32]

STRETCH, ROTATION, CURVATURE, STRAIN, LIFT, AXIAL = range(6)
SPRING, DAMPER, BEARING, GROUND = range(4)
COLLAPSE_DRIFT_ANGLE = 1 / 5
DIRECTIONS = {"x": (1.0, 0.0), "y": (0.0, 1.0)}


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
    first_row: int
    """Those before it are a frame's hinges, which no degree of freedom moves directly."""
    first_spring: int
    """From here on each row is resisted by its own spring; the rows before belong to members, sections or devices."""
    members: Members | None
    sections: Sections | None
    devices: Devices | None


class Floors(Bundle):
    dofs: Indices
    """(floor, axis). The axes are X, then Y and twist as far as the model has them."""
    offsets: Floats
    """Of each centre of mass from the one below."""
    masses: Floats
    collapse_drifts: Floats
    heights: Floats
    edge_arms: Floats
    """(storey, X or Y, side): what a unit of twist adds to the drift of the outermost frames."""
    base: int
    """The degree of freedom of a foundation that sways, or −1."""


class Reported(NamedTuple):
    """A row that results report on."""

    row: int
    name: str
    storey: int
    quantity: int = STRETCH
    role: int = SPRING


@dataclass
class Structure:
    """Filled by `yure.assembly`, and only read afterwards."""

    masses: list[float] = field(default_factory=list)
    floor_dofs: list[list[int]] = field(default_factory=list)
    centres: list[tuple[float, float]] = field(default_factory=list)
    heights: list[float | None] = field(default_factory=list)
    edges: list[Floats] = field(default_factory=list)
    """For each storey that twists, the least and the greatest (x, y) of its frames."""
    rows: list[Row] = field(default_factory=list)
    resisters: list[Resister] = field(default_factory=list)
    """For each row its spring, or its initial stiffness."""
    couplings: list[tuple[int, int, float]] = field(default_factory=list)
    reported: list[Reported] = field(default_factory=list)
    geometric: list[int] = field(default_factory=list)
    """The P-Δ rows."""
    jacks: list[list[int]] = field(default_factory=list)
    own_damping: dict[int, float] = field(default_factory=dict)
    """Rows with a damping ratio of their own."""
    directions: dict[int, int] = field(default_factory=dict)
    """The rows that resist sway along X (0) or along Y (1) alone."""
    plane: int | None = None
    """The axis of a plane frame."""
    braced: bool = False
    """Whether P-Δ acts in that plane alone."""
    exhaustion_drift: float = np.inf
    """At which all strength is gone, whatever the direction."""
    crushing: dict[int, float] = field(default_factory=dict)
    """The shortening at which a row no longer carries the weight."""
    constant_load: Row = field(default_factory=dict)
    first_spring: int = 0
    members: Members | None = None
    sections: Sections | None = None
    devices: Devices | None = None
    placed_devices: list[tuple[Any, int, int]] = field(default_factory=list)
    """Those of `devices`, each with its first row and its first place in `couplings`."""
    isolation: dict[int, float | None] = field(default_factory=dict)
    """The storeys with bearings, and their clearances."""
    bearings_alone: list[int] = field(default_factory=list)
    """Of those, the storeys that have no spring or frame beside the bearings, and so no drift angle."""
    base: int | None = None
    """The sway of a foundation."""
    held: list[int] = field(default_factory=list)
    """The rows of isolation storeys and of the ground, which are held fixed in the modes that set the damping."""
    dashpots: dict[int, float] = field(default_factory=dict)
    """Elastic rows that have a dashpot of this coefficient."""
    axial: dict[int, int] = field(default_factory=dict)
    """A frame's rows that are its columns' shortening, with their storeys."""
    column_rows: dict[tuple[int, int, int], int] = field(default_factory=dict)
    """Of those, the row of each column with independent hinges, by the node at its head."""
    row_storeys: dict[int, int] = field(default_factory=dict)
    """A storey model's own rows, which are not those of devices or the ground, with their storeys."""

    def add_dof(self, mass: float = 0.0) -> int:
        self.masses.append(mass)
        return len(self.masses) - 1

    def add_floor(self, masses: list[float], height: float | None, centre: tuple[float, float] = (0.0, 0.0)) -> None:
        self.floor_dofs.append([self.add_dof(mass) for mass in masses])
        self.heights.append(height)
        self.centres.append(centre)

    def add_row(self, row: Row, resister: Resister, direction: str = "") -> int:
        if direction:
            self.directions[len(self.rows)] = "xy".index(direction)
        self.rows.append(row)
        self.resisters.append(resister)
        return len(self.rows) - 1

    def add_spring(
        self,
        row: Row,
        spring: Resister,
        name: str,
        storey: int,
        quantity: int = STRETCH,
        direction: str = "",
    ) -> None:
        self.reported.append(Reported(self.add_row(row, spring, direction), name, storey, quantity))

    def drift_row(self, storey: int, direction: tuple[float, float], point: tuple[float, float] = (0.0, 0.0)) -> Row:
        """Drift of `storey` along the unit vector `direction`, measured at `point` of the plan."""
        row: Row = {} if storey or self.base is None or not direction[0] else {self.base: -direction[0]}
        for floor, sign in ((storey, 1.0), (storey - 1, -1.0)):
            if floor >= 0:
                x, y = self.centres[floor]
                weights = (*direction, direction[1] * (point[0] - x) - direction[0] * (point[1] - y))
                row |= {
                    dof: sign * w for dof, w in zip(self.floor_dofs[floor], weights, strict=False) if abs(w) > 1e-14
                }
        return row

    def twist_row(self, storey: int) -> Row:
        return {self.floor_dofs[storey][2]: 1.0} | ({self.floor_dofs[storey - 1][2]: -1.0} if storey else {})

    def centre_drift_rows(self, storey: int) -> list[Row]:
        """Along X and Y, at the centre of mass of the floor above."""
        return [self.drift_row(storey, unit, self.centres[storey]) for unit in DIRECTIONS.values()]

    @property
    def axes(self) -> int:
        return len(self.floor_dofs[0])

    @property
    def only_axis(self) -> int | None:
        """Of a model that is meant to move along one axis."""
        return 0 if self.axes == 1 else self.plane

    @cached_property
    def reported_rows(self) -> Indices:
        return np.array([each.row for each in self.reported], dtype=np.uint32)

    @cached_property
    def floors(self) -> Floors:
        offsets = np.diff([(0.0, 0.0), *self.centres], axis=0)
        dofs = np.array(self.floor_dofs, dtype=np.uint32)
        limits = [COLLAPSE_DRIFT_ANGLE * height if self.can_collapse and height else np.inf for height in self.heights]
        arms = np.zeros((len(dofs), 2, 2))
        for storey, corners in enumerate(self.edges):
            x, y = (corners - self.centres[storey]).T
            arms[storey] = -y, x
        heights = np.array([height or 0.0 for height in self.heights])
        limits = [np.inf if storey in self.bearings_alone else limit for storey, limit in enumerate(limits)]
        masses = np.array(self.masses, dtype=float)[dofs]
        return Floors(
            dofs,
            offsets,
            masses,
            np.minimum(limits, self.exhaustion_drift),
            heights,
            arms,
            -1 if self.base is None else self.base,
        )

    @cached_property
    def exhaustion(self) -> dict[int, float]:
        """For each softening spring's row, the deformation at which its strength is gone."""
        reach = {
            each.row: getattr(self.resisters[each.row], "exhaustion_deformation", np.inf) for each in self.reported
        }
        return {row: deformation for row, deformation in reach.items() if deformation < np.inf}

    @property
    def can_collapse(self) -> bool:
        """Only a structure that can lose strength can."""
        return bool(self.geometric or self.crushing or self.exhaustion)

    @cached_property
    def system(self) -> System:
        size, counts = len(self.masses), [len(row) for row in self.rows]
        dofs = np.array([dof for row in self.rows for dof in row], dtype=np.uint32)
        weights = np.array([weight for row in self.rows for weight in row.values()])
        owners = np.repeat(np.arange(len(self.rows), dtype=np.uint32), counts)
        by_dof = np.argsort(dofs, kind="stable")
        mass, sway, load = np.array(self.masses, dtype=float), np.zeros((2, size)), np.zeros(size)
        for axis in range(min(self.axes, 2)):
            sway[axis, self.floors.dofs[:, axis]] = 1.0
        sway[0, [self.base] if self.base is not None else []] = 1.0
        load[list(self.constant_load)] = list(self.constant_load.values())
        tangent = np.array(
            [getattr(each, "stiffness", each) for each in self.resisters] + [k for _, _, k in self.couplings]
        )
        return System(
            mass=mass,
            mass_x=mass * sway[0],
            mass_y=mass * sway[1],
            constant_load=load,
            rows=Sparse(_starts(counts), dofs, weights),
            columns=Sparse(_starts(np.bincount(dofs, minlength=size)), owners[by_dof], weights[by_dof]),
            pairs=np.array(
                [(row, row) for row in range(len(self.rows))] + [each[:2] for each in self.couplings], dtype=np.uint32
            ),
            initial_tangent=tangent,
            diagonal=np.bincount(dofs, np.abs(tangent[owners]) * weights**2, minlength=size).astype(np.float64),
            springs=spring_table(self.resisters),
            first_row=0 if self.members is None else self.members.first_row,
            first_spring=self.first_spring,
            members=self.members,
            sections=self.sections,
            devices=self.devices,
        )

    @cached_property
    def tops(self) -> Integers:
        """For each degree of freedom, the first that it is coupled to."""
        rows, (left, right), size = self.system.rows, self.system.pairs.T, len(self.masses)
        owners = np.repeat(np.arange(len(self.rows)), np.diff(rows.starts))
        own, coupled, tops = np.full(len(self.rows), size), np.full(len(self.rows), size), np.arange(size)
        np.minimum.at(own, owners, rows.indices.astype(np.int64))
        np.minimum.at(coupled, left, own[right])
        np.minimum.at(tops, rows.indices, coupled[owners])
        return tops.astype(np.int64)

    @cached_property
    def band_width(self) -> int:
        return int((np.arange(len(self.masses)) - self.tops).max()) + 1

    @property
    def work_per_step(self) -> int:
        """A rough count of multiplications."""
        fibres = 0 if self.sections is None else self.sections.count * self.sections.concrete.shape[1]
        fibres += 0 if self.members is None else 30 * len(self.members.columns.hinges)
        band = len(self.masses) * self.band_width * (8 + self.band_width // 4 if self.members is None else 2)
        return 100 + 40 * len(self.rows) + 10 * fibres + band

    @cached_property
    def elastic_tangent(self) -> Floats:
        """The initial tangent without P-Δ."""
        tangent = self.system.initial_tangent.copy()
        tangent[self.geometric] = 0.0
        return tangent

    @cached_property
    def bearing_rows(self) -> list[int]:
        """The first of each."""
        return [each.row for each in self.reported if each.role == BEARING][:: min(self.axes, 2)]

    @property
    def damper_rows(self) -> list[int]:
        return [each.row for each in self.reported if each.role == DAMPER]

    def forces_on_dofs(self, forces: Floats) -> Floats:
        """(case, degree of freedom) from (case, row), without compiled code."""
        rows = self.system.rows
        owners = np.repeat(np.arange(len(self.rows)), np.diff(rows.starts))
        return np.array([np.bincount(rows.indices, each[owners] * rows.weights, len(self.masses)) for each in forces])

    def deformations(self, displacements: Floats) -> Floats:
        """(case, row) from (case, degree of freedom), without compiled code."""
        rows, count = self.system.rows, len(self.rows)
        owners = np.repeat(np.arange(count), np.diff(rows.starts))
        return np.array([np.bincount(owners, each[rows.indices] * rows.weights, count) for each in displacements])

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
        band = np.bincount((row * shape[1] + offset)[upper], values, minlength=shape[0] * shape[1])
        return band.astype(np.float64).reshape(shape)


def combined(*terms: tuple[float, Row]) -> Row:
    total: Row = {}
    for factor, row in terms:
        for dof, weight in row.items():
            total[dof] = total.get(dof, 0.0) + factor * weight
    return {dof: weight for dof, weight in total.items() if weight}


def _starts(counts: Any) -> Indices:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.uint32)
