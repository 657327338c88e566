"""What a three-dimensional drawing has beyond flat shapes, as plain data.

The projection is parallel. View coordinates are in m: to the right, upward, and toward the viewer.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.show.figure import Colour

type Part = tuple[str, int]
"""A part of a member model: the name of its list, such as "nodes" or "braces", and its index in that list."""
type Names = Literal["", "nodes", "members", "sections"]
type Diagram = Literal["", "N", "Q", "M", "T"]


@dataclass(frozen=True)
class Look:
    """The user's choice of what a three-dimensional drawing shows."""

    is_solid: bool = True
    """Whether members have their sections. Otherwise they are lines, as they always are under a diagram."""
    names: Names = ""
    diagram: Diagram = ""


class Profile(NamedTuple):
    """A section's figure, as rectangles that may overlap.

    Each array is (rectangle; its centre, one side or the other side; y or z), in m.
    """

    exact: Floats
    simple: Floats
    """Fewer rectangles with the same outline, for a section that is only a few pixels wide."""
    size: float
    """The larger of the depth and the width."""


@dataclass(frozen=True, eq=False)
class Solids:
    """Straight bars with their sections, in view coordinates. A curved member is several bars."""

    name: str
    """The model's list that the bars stand for, or "" if a click on them picks no part."""
    indices: Integers
    """Each bar's index in that list."""
    ends: Floats
    """(bar, start or end, 3)"""
    axes: Floats
    """(bar, y or z, 3): the unit vectors of the section's axes."""
    profiles: Sequence[Profile]
    profile_of: Integers
    colours: Sequence[Colour]
    colour_of: Integers


class Targets(NamedTuple):
    """Lines that a click can pick, in view coordinates. A node is a line of no length."""

    name: str
    indices: Integers
    ends: Floats
    """(line, start or end, 3)"""


@dataclass(frozen=True, eq=False)
class Scene:
    rotation: Floats
    """Its rows are the view's three axes in the model's X, Y and Z."""
    solids: Sequence[Solids] = ()
    targets: Sequence[Targets] = ()
    describe: Callable[[Part], str] | None = None
    """Gives a part's name for its tooltip. It is None for a model whose parts cannot be picked."""


def view_rotation(azimuth: float, elevation: float) -> Floats:
    """`Scene.rotation` for a viewpoint. The azimuth is 0 when facing +Y, and grows anticlockwise."""
    right = np.array([np.cos(azimuth), np.sin(azimuth), 0.0])
    up = np.array([-np.sin(azimuth) * np.sin(elevation), np.cos(azimuth) * np.sin(elevation), np.cos(elevation)])
    return np.array([right, up, np.cross(right, up)]).round(15)
