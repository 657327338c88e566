"""What a model says of its walls, in terms that do not depend on the kind of model. Units are kN and m."""

import dataclasses
import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

from yure.model.components.wall_section import WallSection

type Line = tuple[Hashable, Hashable]
"""A wall's vertical edge in one storey, as the joints at its foot and at its head."""
# Two panels are in line if the sine of the angle between them is below this.
_IN_LINE = 0.02


@dataclass(frozen=True)
class Web:
    """A wall in one bay of one storey. It is known by its place, so that it is quick to look up."""

    section: WallSection = dataclasses.field(compare=False)
    concrete_strength: float
    edges: tuple[Line, Line]
    span: tuple[float, float]
    """The vector in plan from the first edge to the second."""
    level: float
    """The height of its foot above the ground."""
    height: float
    field: str
    """Its place in the model, for an error."""
    is_loaded_at_head: bool = True
    """Whether anything but the wall above may put a moment on its head, such as a beam that frames into its edge."""
    modulus: float | None = None
    """The concrete's, if it was measured."""

    @property
    def length(self) -> float:
        return math.hypot(*self.span)

    @property
    def direction(self) -> tuple[float, float]:
        return self.span[0] / self.length, self.span[1] / self.length

    def is_along(self, direction: tuple[float, float]) -> bool:
        """Whether it is parallel to this unit vector in plan, either way."""
        return abs(direction[0] * self.direction[1] - direction[1] * self.direction[0]) < _IN_LINE


class Boundary(NamedTuple):
    """A concrete column that stands on a wall's edge."""

    sides: tuple[tuple[float, float], tuple[float, float]]
    """The two sides of its section, as vectors in plan."""
    concrete_strength: float
    bar_area: float
    bar_force: float
    """The yield force of all its bars."""
    own_stiffness: float = 0.0
    """EA, if the column carries its axial force itself, as one with fibre sections does. Otherwise the edge does."""
    modulus: float | None = None
    """The concrete's, if it was measured."""

    @property
    def area(self) -> float:
        return math.hypot(*self.sides[0]) * math.hypot(*self.sides[1])

    def depth(self, direction: tuple[float, float]) -> float:
        """Its size along a unit vector in plan."""
        return math.hypot(*(x * direction[0] + y * direction[1] for x, y in self.sides))
