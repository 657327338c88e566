"""Turning points of the model into the shapes of a drawing."""

from collections.abc import Callable
from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.show.drawing import Shape
from yure.show.figure import Colour

# These greys and tints show on both a light and a dark background, and leave the warm colours to damage.
COLUMN, BEAM, BRACE, DAMPER, BEARING, SELECTED = "#8b96a3", "#aab9c9", "#6aa3a8", "#12a05c", "#a07c50", "#0096ff"
WALL = "#4f7396"


def project(points: Floats, rotation: Floats) -> Floats:
    """`points` (…, 3) in view coordinates."""
    return np.asarray(points.reshape(-1, 3) @ rotation.T).reshape(points.shape)


def segments(curves: Floats) -> Floats:
    """The pieces of `curves` (curve, point, 3), as (piece, start or end, 3)."""
    return np.stack([curves[:, :-1], curves[:, 1:]], axis=2).reshape(-1, 2, 3)


def deep(points: Floats, colour: Colour, width: float, kind: Any = "strokes", **more: Any) -> Shape:
    """A shape from points in view coordinates, which nearer things hide."""
    points = points.reshape(-1, 3)
    return Shape(points[:, :2], colour, width, kind, depths=points[:, 2], **more)


def flat(points: Floats, colour: Colour, width: float, kind: Any = "strokes", **more: Any) -> Shape:
    """A shape from points in view coordinates, which nothing hides."""
    return Shape(points.reshape(-1, 3)[:, :2], colour, width, kind, **more)


def nearer(points: Floats, distances: Floats | float) -> Floats:
    """`points` (point, 3) moved toward the viewer, so that a mark on a member's axis shows through its section."""
    moved = points.copy()
    moved[:, 2] += distances
    return moved


def labels(
    points: Floats,
    text_of: Callable[[int], str],
    colour: Colour = "ink",
    ranks: Floats | None = None,
    leanings: Floats | None = None,
) -> Shape:
    """Labels at `points` (point, 3). Where room is short the highest ranks are kept, or else the nearest points."""
    order = np.argsort(-(points[:, 2].round(3) if ranks is None else ranks), kind="stable")
    return Shape(
        points[order, :2],
        colour,
        kind="labels",
        text_of=lambda place: text_of(int(order[place])),
        leanings=None if leanings is None else leanings[order],
    )


def bounds(points: Floats, sides: float, ends: float) -> tuple[float, float, float, float]:
    """A box round `points` (point, 3), with these margins at the sides and at the top and bottom."""
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 3))
    return float(low[0] - sides), float(low[1] - ends), float(high[0] + sides), float(high[1] + ends)
