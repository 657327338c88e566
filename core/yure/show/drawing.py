"""A picture of a structure, as shapes in metres with y upward."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from yure.base.values import Floats, Integers
from yure.show.figure import Colour, Style
from yure.show.language import tr
from yure.show.scene import Look, Scene
from yure.show.scene import Part as Part

STATE_COLOURS = ("elastic", "cracked", "yielded")


@dataclass(frozen=True, eq=False)
class Shape:
    """One line, polygon, marker or text of a drawing. `points` is (point, x or y), in m."""

    points: Any
    colour: Colour = "ink"
    width: float = 1.0
    """The width of a line or the diameter of a dot, in pixels."""
    kind: Literal["line", "dashed", "strokes", "polygon", "dot", "ring", "text", "labels"] = "line"
    """`strokes` join the first point to the second, the third to the fourth, and so on."""
    fill: float = 0.0
    """The opacity of a polygon's fill, from 0 to 1."""
    text: str = ""
    key: int | None = None
    """The item that a click on the shape selects, such as a spring's index."""
    keys: Sequence[int] = ()
    """For a shape of several dots, the item that a click on each dot selects."""
    is_optional: bool = False
    """Whether this text is left out where it would cover other text."""
    text_of: Callable[[int], str] | None = None
    """For `labels`, the text beside each point. Labels are taken in their order, as long as they find room."""
    leanings: Floats | None = None
    """For `labels`, the direction (label, x or y) in which each stands off its point. By default it is up and right."""
    most_labels: int | None = None
    """How many `labels` are written at most. Those out of sight do not count, so zooming in shows others."""
    depths: Floats | None = None
    """In a three-dimensional drawing, how near each point is to the viewer. Without them, nothing hides the shape."""
    is_behind: bool = False
    """Whether the shape lies behind everything that has depth."""


@dataclass(frozen=True)
class Drawing:
    title: str
    bounds: tuple[float, float, float, float]
    """Left, bottom, right and top, in m."""
    shapes: Sequence[Shape]
    legend: Sequence[tuple[str, Colour, Style]] = ()
    note: str = ""
    wide: bool = False
    """Whether the drawing needs the full width of a page."""
    turns: bool = False
    """Whether the drawing is a 3D view, which turns with `Pose.viewpoint`."""
    scene: Scene | None = None


@dataclass(frozen=True, eq=False)
class MemberState:
    """The state of a member model at one instant, in the order of the model's lists. What is None is not drawn."""

    displacements: Floats | None = None
    """(node, 6): along and about X, Y and Z, already magnified for drawing."""
    hinge_ductilities: Floats | None = None
    """(member, start or end): the largest ductility so far. It is 0 at an end that has no hinge."""
    brace_ductilities: Floats | None = None
    """Each brace's largest ductility so far. It is 0 for an elastic brace."""
    end_forces: Floats | None = None
    """(member, 12): N, Vy, Vz, T, My and Mz on the member's flexible length, at its start and then at its end."""
    brace_forces: Floats | None = None
    """In kN, positive in tension."""
    sag_factor: float = 0.0
    """The magnification of each member's own sag under its load. It is 0 if `displacements` leave gravity out."""
    peak_end_forces: Floats | None = None
    """(member, 12): the largest sizes over a whole run. They keep a diagram's scale fixed while the run is played."""
    peak_brace_forces: Floats | None = None
    picks_nodes: bool = False
    """Whether a click can pick a node. Otherwise a click at a joint, as on a hinge, is meant for a member."""
    wall_ductilities: Floats | None = None
    """Each wall's largest ductility so far, in shear or in bending."""


@dataclass(frozen=True, eq=False)
class Pose:
    """The state in which to draw a structure at one instant. The default is at rest."""

    displacements: Floats | None = None
    """The floors' displacements (floor, axis), already magnified for drawing."""
    states: Integers | None = None
    """Each spring's state, as an index into `STATE_COLOURS`."""
    deformations: Floats | None = None
    """The springs' deformations. For a pier, the strains and curvatures of its sections."""
    chosen: int | None = None
    """The index of the selected spring, which is highlighted."""
    storey: int = 0
    note: str = ""
    plain: bool = False
    """Whether to leave out the marks that need a legend."""
    labels: dict[int, str] = field(default_factory=dict)
    """Text to write beside springs, by the spring's index."""
    viewpoint: tuple[float, float] = (0.5, 0.35)
    """The viewer's azimuth and elevation, in rad. The azimuth is 0 when facing +Y, and grows anticlockwise."""
    centres: Floats | None = None
    """Each storey's centre of the weight that it carries, and its centre of rigidity: (storey, 2, x or y), in m."""
    members: MemberState | None = None
    """For a member model this takes the place of `displacements`, `states` and `deformations`."""
    selected: Sequence[Part] = ()
    faulty: Sequence[Part] = ()
    """The parts that an error names."""
    ductilities: Floats | None = None
    """Each spring's largest ductility so far, by which a grid frame's 3D view grades the hinges that have yielded."""
    look: Look = field(default_factory=Look)
    lifted: Sequence[str] = ()
    """The names of the supports that have lifted. They are known only at the end of a run."""

    def moved(self, floors: int) -> Floats:
        """The displacements as (floor, X or Y or twist), with the ground as row 0 and zeros for any missing axis."""
        padded = np.zeros((floors + 1, 3))
        if self.displacements is not None:
            padded[1:, : self.displacements.shape[1]] = self.displacements
        return padded

    def colour(self, spring: int) -> str:
        return STATE_COLOURS[0 if self.states is None else self.states[spring]]

    def lift_marks(self, points: Any) -> tuple[list[Shape], list[tuple[str, Colour, Style]]]:
        """A ring on each support that has lifted, given as `points` in the drawing, and the entry in the legend."""
        if not len(points):
            return [], []
        return [Shape(points, "yielded", 14, kind="ring")], [(tr("support that has lifted"), "yielded", "rings")]

    def spring(self, index: int, points: Any, width: float = 3.0, colour: Colour | None = None) -> list[Shape]:
        """The shapes of one spring: a line in the colour of its state, with an outline if it is selected."""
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
    """The points of a spring symbol from `start` to `end`, whose teeth reach `height` to each side."""
    start, end = np.asarray(start, dtype=float), np.asarray(end, dtype=float)
    along = np.concatenate([[0], np.linspace(0.2, 0.8, teeth + 2), [1]])
    across = np.concatenate([[0, 0], (-1.0) ** np.arange(teeth), [0, 0]]) * height
    normal = (end - start)[::-1] * (-1, 1) / (np.linalg.norm(end - start) or 1)
    return np.asarray(start + np.outer(along, end - start) + np.outer(across, normal))


def around(points: Any, margin: float) -> tuple[float, float, float, float]:
    """The left, bottom, right and top of a box that encloses `points` with a margin."""
    (left, bottom), (right, top) = np.min(points, axis=0) - margin, np.max(points, axis=0) + margin
    return left, bottom, right, top


def round_down(value: float, digits: Sequence[float] = (1, 2, 5)) -> float:
    """Round `value` down to one of `digits` times a power of ten."""
    power = 10 ** np.floor(np.log10(value))
    return float(max(digit * power for digit in digits if digit * power <= value * (1 + 1e-9)))


def state_names(*, of_fibres: bool = False) -> list[str]:
    """The names of the three states in `STATE_COLOURS`.

    For a pier's fibres the second is "decompressed". The concrete carries no tension, so a section opens as soon as one
    face is no longer compressed.
    """
    return [tr("elastic"), tr("decompressed") if of_fibres else tr("cracked"), tr("yielded")]
