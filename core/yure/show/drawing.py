"""A picture of a structure, as shapes in metres with y upward."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from yure.base.values import Floats, Integers
from yure.show.figure import Colour, Style
from yure.show.language import tr

STATE_COLOURS = ("elastic", "cracked", "yielded")


@dataclass(frozen=True, eq=False)
class Shape:
    points: Any
    colour: Colour = "ink"
    width: float = 1.0
    """Pixels; the diameter of a dot."""
    kind: Literal["line", "dashed", "strokes", "polygon", "dot", "ring", "text"] = "line"
    """`strokes` join the first point to the second, the third to the fourth, and so on."""
    fill: float = 0.0
    """A polygon's opacity."""
    text: str = ""
    key: int | None = None
    """What a click on it chooses."""
    keys: Sequence[int] = ()
    """The same for each of several dots."""
    is_optional: bool = False
    """Text that is left out where it would cover other text."""


@dataclass(frozen=True)
class Drawing:
    title: str
    bounds: tuple[float, float, float, float]
    """Left, bottom, right, top."""
    shapes: Sequence[Shape]
    legend: Sequence[tuple[str, Colour, Style]] = ()
    note: str = ""
    wide: bool = False
    """It needs the width of a page."""
    turns: bool = False
    """It follows its pose's `viewpoint`."""


@dataclass(frozen=True, eq=False)
class Pose:
    """How a structure stands at one instant. The default is at rest."""

    displacements: Floats | None = None
    """(floor, axis), already magnified."""
    states: Integers | None = None
    deformations: Floats | None = None
    """Of the springs; for a pier, its sections' strains and curvatures."""
    chosen: int | None = None
    storey: int = 0
    note: str = ""
    plain: bool = False
    """Without the marks that need a legend."""
    labels: dict[int, str] = field(default_factory=dict)
    """Text beside springs."""
    viewpoint: tuple[float, float] = (0.5, 0.35)
    """How far the viewer has gone round from facing +Y, anticlockwise, and has risen; in radians."""
    centres: Floats | None = None
    """(storey, centre of the weight carried or of rigidity, x or y)"""

    def moved(self, floors: int) -> Floats:
        """(floor, X or Y or twist), with the ground as row 0."""
        padded = np.zeros((floors + 1, 3))
        if self.displacements is not None:
            padded[1:, : self.displacements.shape[1]] = self.displacements
        return padded

    def colour(self, spring: int) -> str:
        return STATE_COLOURS[0 if self.states is None else self.states[spring]]

    def spring(self, index: int, points: Any, width: float = 3.0, colour: Colour | None = None) -> list[Shape]:
        halo = [Shape(points, "ink", width + 3.5)] if index == self.chosen else []
        return [*halo, Shape(points, self.colour(index) if colour is None else colour, width, key=index)]

    @property
    def legend(self) -> list[tuple[str, Colour, Style]]:
        return (
            []
            if self.states is None
            else [(name, colour, "bold") for name, colour in zip(state_names(), STATE_COLOURS, strict=True)]
        )


View = Callable[[Pose], Drawing]


def zigzag(start: Any, end: Any, height: float, teeth: int = 7) -> Floats:
    start, end = np.asarray(start, dtype=float), np.asarray(end, dtype=float)
    along = np.concatenate([[0], np.linspace(0.2, 0.8, teeth + 2), [1]])
    across = np.concatenate([[0, 0], (-1.0) ** np.arange(teeth), [0, 0]]) * height
    normal = (end - start)[::-1] * (-1, 1) / (np.linalg.norm(end - start) or 1)
    return np.asarray(start + np.outer(along, end - start) + np.outer(across, normal))


def around(points: Any, margin: float) -> tuple[float, float, float, float]:
    (left, bottom), (right, top) = np.min(points, axis=0) - margin, np.max(points, axis=0) + margin
    return left, bottom, right, top


def round_down(value: float, digits: Sequence[float] = (1, 2, 5)) -> float:
    """To one of `digits` times a power of ten."""
    power = 10 ** np.floor(np.log10(value))
    return float(max(digit * power for digit in digits if digit * power <= value * (1 + 1e-9)))


def state_names(*, of_fibres: bool = False) -> list[str]:
    """A pier's concrete has no tension, so it opens as soon as a face is no longer compressed."""
    return [tr("elastic"), tr("decompressed") if of_fibres else tr("cracked"), tr("yielded")]
