"""A structure that has been assembled. It does not change, so all runs of a model can share it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from yure.base.messages import Message
from yure.base.values import Floats, Integers
from yure.compiled import Bundle
from yure.solver.elements import Mix, asked_of, mix_for, type_of
from yure.solver.linear.elastic import Triplets
from yure.solver.linear.ordering import band_width, skyline_size, skyline_work
from yure.solver.sparse import Indices, Sparse
from yure.solver.system.element_index import BEARING, DAMPER, GROUND, P_DELTA, ElementIndex, Outputs
from yure.solver.system.levels import Levels
from yure.solver.system.nodes import Node, described
from yure.solver.system.readings import Readings


class Resultants(Bundle):
    """Resultant r is √((w₀·z₀ + w₁·z₁)² + (w₂·z₂ + w₃·z₃)²), with z taken from `Snapshot.responses`."""

    places: Indices
    weights: Floats


class System(Bundle):
    """What compiled code needs of a structure, besides its elements and levels."""

    mass: Floats
    """The diagonal of M. This and the next four have a value for each equation."""
    mass_x: Floats
    """M·ι for shaking along X: the mass where the equation is a sway along X, and otherwise 0."""
    mass_y: Floats
    mass_z: Floats
    constant_load: Floats
    compatibility: Sparse
    """B"""
    equilibrium: Sparse
    """Bᵀ"""
    hinge_count: int
    """So many of the first deformations are hinges inside elements. Their rows of B are empty."""
    pairs: Indices
    """For each entry of the tangent, the two deformations that it couples. Entry i is deformation i's own."""
    initial_tangent: Floats
    diagonal: Floats
    """Roughly that of the initial K. It puts forces and moments on one scale when a residual is judged."""
    resultants: Resultants
    imposed: Floats | None
    """v₀: the deformations that loads along the members cause with no end force.

    None unless the structure is general.
    """
    load_size: float
    """For a general structure, twice the elastic energy of its loads, roughly. Residuals are measured against it."""
    force_pairs: Indices | None
    """(pair, 2): the deformations whose forces' sum and difference are kept in the envelopes."""


@dataclass(frozen=True, eq=False)
class Structure:
    system: System
    groups: tuple[Any, ...]
    """One for each type of element in its `mix`."""
    elements: ElementIndex
    levels: Levels
    outputs: Outputs
    resultant_keys: tuple[str, ...]
    limits: Mapping[int, tuple[float, float]]
    """For each deformation whose element can fail, the range within which that element carries load."""
    nodes: Sequence[Node]
    equation_keys: Integers
    """For each equation, 6·node + component."""
    tops: Integers
    """For each equation, the first one that it is coupled to."""
    plane: int | None
    """This and the next three are those of `Description`."""
    is_braced: bool
    reuse_last_factorisation: bool
    is_general: bool
    readings: Readings | None = None
    """How the floors of a general structure are read."""

    @property
    def mix(self) -> Mix:
        return mix_for(map(type_of, self.groups))

    @property
    def equation_count(self) -> int:
        return len(self.tops)

    @property
    def deformation_count(self) -> int:
        return len(self.elements.owners)

    @property
    def axes(self) -> int:
        """How many of X, Y and twist its floors move in."""
        return self.levels.axes

    @property
    def only_axis(self) -> int | None:
        """0 for X or 1 for Y, if the model is meant to move along one axis alone."""
        return 0 if self.axes == 1 else self.plane

    @property
    def can_collapse(self) -> bool:
        """Only a structure that can lose its strength can collapse."""
        return self.levels.can_collapse

    def group(self, element_type: ModuleType) -> Any:
        """The elements of one type. None if there are none."""
        return next((each for each in self.groups if type_of(each) is element_type and each.at.count), None)

    def place_of(self, equation: int) -> dict[str, Message]:
        """An equation's node and direction, in words."""
        node, component = divmod(int(self.equation_keys[equation]), 6)
        return described(self.nodes[node], component)

    @cached_property
    def p_delta_deformations(self) -> list[int]:
        return self.elements.with_role(P_DELTA)

    @cached_property
    def damper_deformations(self) -> list[int]:
        return self.elements.with_role(DAMPER)

    @cached_property
    def fixed_for_damping(self) -> list[int]:
        """The deformations of bearings and of the ground. They are held fixed in the modes that set the damping."""
        return self.elements.with_role(BEARING, GROUND)

    @cached_property
    def has_directions(self) -> bool:
        """Whether some elements resist sway along X alone or along Y alone."""
        return any(axis in each.directions for each in self.elements.elements for axis in "xy")

    @cached_property
    def variable_count(self) -> int:
        return max(asked_of("variable_count", self.groups))

    @cached_property
    def work_per_step(self) -> int:
        """A rough count of multiplications, from which a run is cut into pieces of like duration."""
        if self.is_general:
            return skyline_size(self.tops) // 2 + 10 * self.deformation_count + sum(asked_of("work", self.groups))
        width = band_width(self.tops)
        # A skyline is factorised only in part, and in vectors.
        solving = (
            skyline_work(self.tops) / 50 if self.mix.uses_skyline else self.equation_count * width * (8 + width // 4)
        )
        return 100 + 40 * self.deformation_count + sum(asked_of("work", self.groups)) + int(solving)

    @cached_property
    def elastic_tangent(self) -> Floats:
        """The initial tangent without P-Δ."""
        tangent = self.system.initial_tangent.copy()
        tangent[self.p_delta_deformations] = 0.0
        return tangent

    def deformations(self, displacements: Floats) -> Floats:
        """v = B·u, for one vector or for each row of a matrix."""
        return self.system.compatibility.times(displacements)

    def element_forces(self, tangent: Floats, deformations: Floats) -> Floats:
        """q = k·v, for one vector of deformations."""
        left, right = self.system.pairs.T
        return np.bincount(left, tangent * deformations[right], self.deformation_count).astype(float)

    def resisting_forces(self, forces: Floats) -> Floats:
        """f = Bᵀ·q, for one vector or for each row of a matrix."""
        return self.system.equilibrium.times(forces)

    def stiffness(self, tangent: Floats) -> Triplets:
        """K = Bᵀ·k·B"""
        entries, rows, columns, products = self._stiffness_terms
        return Triplets(self.equation_count, rows, columns, tangent[entries] * products)

    @cached_property
    def _stiffness_terms(self) -> tuple[Integers, Integers, Integers, Floats]:
        """For each term of K's upper triangle: its entry of k, its row and column, and its two weights multiplied."""
        b, (left, right) = self.system.compatibility, self.system.pairs.T
        counts = np.diff(b.starts).astype(np.int64)
        terms = counts[left] * counts[right]
        entries = np.repeat(np.arange(len(left)), terms)
        within = np.arange(terms.sum()) - np.repeat(np.cumsum(terms) - terms, terms)
        i, j = np.divmod(within, counts[right][entries])
        i, j = i + b.starts[left][entries], j + b.starts[right][entries]
        is_upper = b.indices[j] >= b.indices[i]
        i, j = i[is_upper], j[is_upper]
        return (
            entries[is_upper],
            b.indices[i].astype(np.int64),
            b.indices[j].astype(np.int64),
            b.weights[i] * b.weights[j],
        )
