"""The single members of a space frame, as `yure.model.grid_frame.members` generates them from its schedules."""

from dataclasses import dataclass

import numpy as np

from yure.base.values import Integers
from yure.model.components.column_section import ColumnSection
from yure.model.components.springs import Muto
from yure.model.components.two_sided import Hinge, TwoSided
from yure.model.components.wall_edge import WallEdge
from yure.model.joints.panel import JointPanel
from yure.model.standards.concrete import ShearStrength
from yure.model.walls.parts import Web
from yure.model.walls.runs import Run

Node = tuple[int, int, int]
"""A joint of the grid: its level (0 is the ground), and its grid indices along X and Y."""


@dataclass(frozen=True)
class Bending:
    """A beam, or a column's bending in one plane. A column starts at its foot. Units are kN and m."""

    name: str
    storey: int
    direction: str
    start: Node
    end: Node
    zones: tuple[float, float]
    """The lengths of the rigid zones at the start and the end."""
    length: float
    """The flexible length, between the two hinges."""
    clear_length: float
    """The length h₀ between the faces of the joints."""
    bending_stiffness: float
    """EI."""
    shear_stiffness: float
    """G·A/κ with the shape factor κ. It is infinite if shear deformation is left out."""
    senses: tuple[Hinge, Hinge]
    """The end moment against the end rotation under double curvature, for each sign of the moment.

    A beam has the first with its top bars in tension, and the second with its bottom bars in tension. An interacting
    column uses these only to say when it counts as cracked and yielded.
    """
    shear_formula: ShearStrength
    has_hoops: bool
    gravity_shear: float = 0.0
    """A beam's end shear under gravity if it were simply supported. It is the lower limit of the beam's QL."""
    is_in_wall: bool = False
    """Whether it lies along an edge of a wall, in that wall's plane. The wall's shear then includes its own."""
    other_senses: tuple[Hinge, Hinge] | None = None
    """The `senses` at a beam's end, where its bars differ from those at its start."""

    @property
    def end_senses(self) -> tuple[Hinge, Hinge]:
        return self.other_senses or self.senses

    @property
    def is_column(self) -> bool:
        return self.start[0] != self.end[0]

    @property
    def hinges(self) -> tuple[TwoSided, TwoSided]:
        """The hinges at the start and the end.

        A positive moment puts a beam's top bars in tension at its start, and its bottom bars at its end.
        """
        return TwoSided(*self.senses), TwoSided(*self.end_senses[::-1])

    @property
    def shear_strength(self) -> float:
        """The shear strength Qsu under double curvature, where the shear span M/Q is half the clear length."""
        return self.shear_formula.at(self.clear_length / 2)

    @property
    def flexural_shear(self) -> float:
        """The shear Qmu = ΣMy/h₀ when sway has made both ends yield, in the stronger sense."""
        pairs = zip(self.senses, self.end_senses[::-1], strict=True)
        return max(start.yield_force + end.yield_force for start, end in pairs) / self.clear_length


@dataclass(frozen=True)
class FibreColumn:
    """A column whose axial force and two moments interact."""

    name: str
    storey: int
    end: Node
    """The joint at the column's head."""
    section: ColumnSection
    weight: float
    """The axial force under gravity in kN, less the share of any wall beside the column."""
    height: float
    length: float
    """The length that the three fibre sections stand for: the shorter flexible length of the two planes.

    The rest of the column is elastic.
    """
    first_hinge: int = 0
    """The index among the reported springs of the first of four hinges: foot and head along X, then along Y."""


@dataclass(frozen=True)
class Panel:
    """A wall in one bay of one storey, without its edges."""

    name: str
    storey: int
    direction: str
    start: Node
    end: Node
    """`start` and `end` are the panel's two upper corners."""
    length: float
    spring: Muto
    """Its shear."""
    strips: list[tuple[float, list[WallEdge]]]
    """The strips between its edges. Each has its place from 0 at the start to 1 at the end, and its springs."""
    yield_moment: float
    """My in kN·m of the whole straight wall that it is a part of."""
    web: Web
    run: Run
    """That whole straight wall."""

    @property
    def corners(self) -> tuple[Node, Node, Node, Node]:
        """In order round the panel, from the foot of its start."""
        return below(self.start), below(self.end), self.end, self.start


@dataclass(frozen=True)
class Edge:
    """An axial spring on a wall's edge, or of a column under one. `end` is the joint at the top of its storey.

    An edge has two or three in a row, from the foot up. Beside an interacting column they stand only for the wall's
    web.
    """

    name: str
    storey: int
    end: Node
    spring: WallEdge


@dataclass(frozen=True)
class HingedColumn:
    """A column with independent hinges, as the estimate of its concrete's strain needs it."""

    name: str
    end: Node
    section: ColumnSection
    planes: tuple[int, int]
    """Its places in `Members.bending`, along X and along Y."""


@dataclass(frozen=True)
class Members:
    """All the members of a space frame.

    Results list their springs in this order: two hinges for each of `bending`, the `panels`, the `edges`, the axial
    force of each of `columns`, the `joints`, and the `other_edges`. What was added since release 0.2.0
    comes last, so that its saved results still fit.
    """

    bending: list[Bending]
    panels: list[Panel]
    edges: list[Edge]
    """The lowest spring on each edge that has a column, and the spring of each column under one."""
    columns: list[FibreColumn]
    """The interacting columns. Each also has its two planes in `bending`."""
    axial_stiffness: dict[Node, float]
    """EA/h in kN/m of each column with independent hinges, by the joint at its head.

    The area includes the strip of any wall on whose edge the column stands.
    """
    axial_force: dict[Node, float]
    """The compression in kN under gravity of every column or edge of a wall, by the joint at its head."""
    axial_strengths: dict[Node, tuple[float, float]]
    """The strengths in compression and tension of each column of `axial_stiffness`, in kN.

    The first is b·D·Fc, including a share of any wall. The second is ag·σy. It is infinite at a wall's end, because an
    `Edge` models yielding in tension there.
    """
    hinged_columns: list[HingedColumn]
    """In the order of `axial_stiffness`."""
    joints: dict[tuple[Node, str], JointPanel]
    """The shear panels, by joint and by the direction of their beams."""
    rigid_joints: dict[tuple[Node, str], JointPanel]
    """The same, for a frame whose panels are off. They serve only to check the joints' strength."""
    other_edges: list[Edge]

    @property
    def spring_count(self) -> int:
        return self.first_axial + len(self.columns) + len(self.joints) + len(self.other_edges)

    @property
    def edge_places(self) -> dict[Node, int]:
        """The index among the reported springs of the lowest spring on each edge, by the joint at its head."""
        firsts = self.first_axial - len(self.edges), self.spring_count - len(self.other_edges)
        listed = (
            pair for both in zip((self.edges, self.other_edges), firsts, strict=True) for pair in enumerate(*both)
        )
        return {edge.end: place for place, edge in listed if not edge.spring.number}

    @property
    def other_planes(self) -> list[int]:
        """For each of `bending`, the index of the same column's other plane. It is −1 for a beam."""
        places = {(each.end, each.direction): index for index, each in enumerate(self.bending) if each.is_column}
        return [
            places[each.end, "y" if each.direction == "x" else "x"] if each.is_column else -1 for each in self.bending
        ]

    @property
    def hinge_places(self) -> Integers:
        """The indices of the hinges of `bending` among the reported springs, as (member, start or end)."""
        return np.arange(2 * len(self.bending)).reshape(-1, 2)

    @property
    def column_end_places(self) -> Integers:
        """The indices of the hinges of `columns` among the reported springs, as (column end, along X or Y).

        Each column has a row for its foot and then a row for its head.
        """
        firsts = np.array([column.first_hinge + end for column in self.columns for end in (0, 1)], dtype=np.int64)
        return np.asarray(firsts[:, None] + np.array([0, 2]))

    @property
    def panel_places(self) -> Integers:
        """The indices of the `panels` among the reported springs."""
        return 2 * len(self.bending) + np.arange(len(self.panels))

    @property
    def first_axial(self) -> int:
        """The index of the first axial force of `columns` among the reported springs."""
        return 2 * len(self.bending) + len(self.panels) + len(self.edges)

    @property
    def axial_places(self) -> Integers:
        """The indices of the axial forces of `columns` among the reported springs."""
        return self.first_axial + np.arange(len(self.columns))


def line_name(axis: str, index: int) -> str:
    """The name of a grid line, such as X1 for the index 0."""
    return f"{axis.upper()}{index + 1}"


def node_name(node: Node) -> str:
    """The name of a joint's point in plan, such as X1/Y2."""
    return f"{line_name('x', node[1])}/{line_name('y', node[2])}"


def joint_name(node: Node, direction: str) -> str:
    """The name of a joint's shear panel, such as J X1/Y2 X."""
    return f"J {node_name(node)} {direction.upper()}"


def below(node: Node) -> Node:
    """The joint one level lower."""
    return node[0] - 1, node[1], node[2]


def next_node(node: Node, direction: str) -> Node:
    """The joint one bay further along `direction`, on the same level."""
    return node[0], node[1] + (direction == "x"), node[2] + (direction == "y")
