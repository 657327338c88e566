"""A structure as it has been described to the builder, before its equations are numbered."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from yure.solver.sparse import LinearForm
from yure.solver.system.element_index import Element
from yure.solver.system.nodes import Node

type Terms = Sequence[tuple[int, str, float]]
"""A sum of responses: for each, the element, the response's name, and a weight."""


class Level(NamedTuple):
    node: int
    height: float | None
    corners: Sequence[Sequence[float]] | None


class Output(NamedTuple):
    element: int
    response: str
    name: str
    member: str
    sign: float


class Resultant(NamedTuple):
    key: str
    first: Terms
    second: Terms
    of_forces: tuple[bool, bool]
    """For the first and for the second term of either sum."""


@dataclass
class Description:
    """A linear form here has the key 6·node + component. The settings come first, and may be changed at any time."""

    axes: int
    """How many of X, Y and twist the floors move in."""
    plane: int | None = None
    """The axis of a plane frame, which is meant to sway along that axis alone."""
    is_braced: bool = False
    """Whether P-Δ acts in that plane alone."""
    foundation: int | None = None
    """A node under the lowest storey, whose sway is no part of that storey's drift."""
    reuse_last_factorisation: bool = False
    """Whether a time step's first trial uses the last step's matrix. It pays where factorising is costly."""
    is_general: bool = False
    """Whether masses and loads may lie on any node, as in a member model.

    Such a structure is damped as one part. It is shaken by `integrators.constant_matrix`, and read through `Readings`.
    """
    level_masses: Sequence[Sequence[float]] = ()
    """(floor, axis): the masses that count as each floor's, if they are not just those of its node."""
    shear_is_inertia: bool = False
    """This and the next three are those of `Levels`."""
    zero_strength_drift: float = math.inf
    clearances: dict[int, float | None] = field(default_factory=dict)
    on_bearings_alone: Sequence[int] = ()
    shear_drifts: Sequence[LinearForm] = ()
    """Where floors can tilt, each storey's drift along X without the part that the tilt causes."""

    nodes: list[Node] = field(default_factory=list, init=False)
    fixed: set[int] = field(default_factory=set, init=False)
    masters: dict[int, int] = field(default_factory=dict, init=False)
    """For each node in a diaphragm, the node that it follows."""
    levels: list[Level] = field(default_factory=list, init=False)
    elements: list[Element] = field(default_factory=list, init=False)
    deformations: list[Sequence[LinearForm]] = field(default_factory=list, init=False)
    """For each element."""
    constant_load: LinearForm = field(default_factory=dict, init=False)
    imposed: dict[int, Sequence[float]] = field(default_factory=dict, init=False)
    """By element."""
    force_pairs: list[tuple[int, str, str]] = field(default_factory=list, init=False)
    outputs: list[Output] = field(default_factory=list, init=False)
    resultants: list[Resultant] = field(default_factory=list, init=False)
