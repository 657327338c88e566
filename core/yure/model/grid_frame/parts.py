"""What a space frame is made of, once its schedules have been laid on the grid."""

from dataclasses import dataclass

import numpy as np

from yure.base.values import Integers
from yure.model.components.column_section import ColumnSection
from yure.model.components.springs import Bilinear, Muto, Takeda
from yure.model.components.two_sided import TwoSided
from yure.model.components.wall_edge import WallEdge
from yure.model.standards.concrete import ShearStrength

Node = tuple[int, int, int]
"""Level (0 is the ground), and the grid indices along X and Y."""


@dataclass(frozen=True)
class Bending:
    """A beam, or a column's bending in one plane.

    `senses` relate end moment and rotation under double curvature: a beam's with its top bars in tension, and with its
    bottom bars. An interacting column's only say where it counts as cracked and yielded.
    """

    name: str
    storey: int
    direction: str
    start: Node
    end: Node
    zones: tuple[float, float]
    length: float
    """Between its hinges."""
    clear_length: float
    """Between the faces of its joints."""
    bending_stiffness: float
    shear_stiffness: float
    senses: tuple[Bilinear | Takeda, Bilinear | Takeda]
    shear_formula: ShearStrength
    has_hoops: bool
    gravity_shear: float = 0.0
    """Of a beam, as if simply supported. It is the least that `yure.model.grid_frame.gravity_moments` takes for QL."""

    @property
    def is_column(self) -> bool:
        return self.start[0] != self.end[0]

    @property
    def hinges(self) -> tuple[TwoSided, TwoSided]:
        """At its start and its end. A positive moment stretches a beam's top at its start, its bottom at its end."""
        return TwoSided(*self.senses), TwoSided(*self.senses[::-1])

    @property
    def shear_strength(self) -> float:
        """Qsu under double curvature, where M/Q is half the clear length."""
        return self.shear_formula.at(self.clear_length / 2)

    @property
    def flexural_shear(self) -> float:
        """Qmu = ΣMy/h₀, with both ends yielded by sway."""
        return sum(sense.yield_force for sense in self.senses) / self.clear_length


@dataclass(frozen=True)
class FibreColumn:
    """A column whose axial force and two moments interact."""

    name: str
    storey: int
    end: Node
    section: ColumnSection
    weight: float
    height: float
    length: float
    """What its three sections stand for: the shorter of its two flexible lengths. The rest is elastic."""
    first_hinge: int = 0
    """Of four: foot and head along X, then along Y."""


@dataclass(frozen=True)
class Panel:
    name: str
    storey: int
    direction: str
    start: Node
    end: Node
    """The two upper corners."""
    length: float
    spring: Muto


@dataclass(frozen=True)
class Edge:
    """A column at the end of a wall, or under one. Beside an interacting column it is the web's share alone."""

    name: str
    storey: int
    end: Node
    spring: WallEdge


@dataclass(frozen=True)
class Members:
    """Results list two hinges for each of `bending`, the `panels`, the `edges`, and the axial force of `columns`."""

    bending: list[Bending]
    panels: list[Panel]
    edges: list[Edge]
    columns: list[FibreColumn]
    axial_stiffness: dict[Node, float]
    """Of each other column, below that node, with its share of any wall."""
    axial_force: dict[Node, float]
    axial_strengths: dict[Node, tuple[float, float]]
    """Of each column of `axial_stiffness`: b·D·Fc with its share of any wall, and ag·σy.

    The second is infinite at a wall's end, where yielding in tension is the wall's bending and is modelled.
    """

    def wall_moment(self, panel: Panel) -> float:
        """My, the lesser of the two senses', of a wall standing alone."""
        edges = [(each.end, each.spring.yield_point[1]) for each in self.edges]
        edges += [(each.end, each.weight + each.section.bar_force) for each in self.columns]
        return panel.length * min(
            sum(force for node, force in edges if node == end) for end in (panel.start, panel.end)
        )

    @property
    def other_planes(self) -> list[int]:
        """For each of `bending`, the same column's other plane; −1 for a beam."""
        places = {(each.end, each.direction): index for index, each in enumerate(self.bending) if each.is_column}
        return [
            places[each.end, "y" if each.direction == "x" else "x"] if each.is_column else -1 for each in self.bending
        ]

    @property
    def hinge_places(self) -> Integers:
        """(member, start or end): where the hinges of `bending` stand among the reported springs."""
        return np.arange(2 * len(self.bending)).reshape(-1, 2)

    @property
    def column_end_places(self) -> Integers:
        """(end, along X or Y): the same for the foot and the head of each of `columns`."""
        firsts = np.array([column.first_hinge + end for column in self.columns for end in (0, 1)], dtype=np.int64)
        return np.asarray(firsts[:, None] + np.array([0, 2]))

    @property
    def panel_places(self) -> Integers:
        return 2 * len(self.bending) + np.arange(len(self.panels))

    @property
    def first_axial(self) -> int:
        return 2 * len(self.bending) + len(self.panels) + len(self.edges)

    @property
    def axial_places(self) -> Integers:
        """Where the axial forces of `columns` stand among the reported springs."""
        return self.first_axial + np.arange(len(self.columns))


def line_name(axis: str, index: int) -> str:
    return f"{axis.upper()}{index + 1}"


def node_name(node: Node) -> str:
    return f"{line_name('x', node[1])}/{line_name('y', node[2])}"
