"""The axial spring of a vertical strip of a wall, which lengthens and shortens as the wall bends."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from yure.base.values import NonNegative, Number, Positive, Value


class Flange(NamedTuple):
    """A straight wall that joins a longer one at an angle, and so may be stretched as a whole when that one bends."""

    ends: tuple[int, int]
    """The `WallEdge.label` of its two outer edges."""
    hinge_length: float
    """That of the longer wall."""


class WallEdge(Value):
    """Bars and concrete in parallel. Force and elongation are measured from the state under gravity load.

    Forces are in kN and stiffnesses in kN/m. `stiffness` is that of bars and concrete together, before cracking.
    """

    kind: Literal["wall-edge"] = "wall-edge"
    stiffness: Positive
    weight: Number
    """The compression under gravity load."""
    bar_stiffness: Positive
    bar_strength: Positive
    crack_force: NonNegative
    """The tension at cracking, in the bars and concrete together."""
    post_yield_ratio: NonNegative
    """The bars' stiffness after yield over that before."""
    crushing_deformation: float = math.inf
    """The shortening at which the concrete reaches its strength, in m."""
    length: Positive = 1.0
    """The height that the spring stands for, in m. This and the rest serve results alone."""
    hinge_length: Positive = 1.0
    """The height over which the strip's plastic elongation is spread, to give its ductility and its strain."""
    number: int | None = None
    """Its place among the springs of a strip, from 0 at the foot. None for a spring that stands alone."""
    label: int | None = None
    """A number for its edge, if that is an end of a flange."""
    flange: Flange | None = None
    """The flange that its edge lies on, if any. `hinge_length` is then the flange's own."""

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.weight / self.stiffness + self.bar_strength / self.bar_stiffness, self.weight + self.bar_strength

    @property
    def crack_point(self) -> tuple[float, float]:
        """The yield point, so that results never show the strip as cracked.

        Results keep only the magnitude of a deformation, and could not tell cracking from an equal shortening.
        """
        return self.yield_point


def flange_springs(laws: Sequence[object]) -> list[tuple[int, int, int, float]]:
    """A row for each of `laws` that lies on a flange.

    A row holds its index, those of the springs at the same height on the flange's two ends, and the flange's hinge
    length over the longer wall's.
    """
    edges = {index: law for index, law in enumerate(laws) if isinstance(law, WallEdge)}
    places = {(law.label, law.number): index for index, law in edges.items()}
    rows = []
    for index, law in edges.items():
        if law.flange:
            first, second = (places[end, law.number] for end in law.flange.ends)
            rows.append((index, first, second, law.hinge_length / law.flange.hinge_length))
    return rows
