"""The image of everything in a drawing that has depth, with the nearer hiding the farther."""

import math
from collections.abc import Sequence
from enum import Enum

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QImage

from yure.base.values import Floats, Integers
from yure.show.drawing import Shape
from yure.show.scene import Solids
from yure_app.gui.appearance.theme import Theme
from yure_app.gui.scene import raster
from yure_app.gui.scene.camera import Mapping
from yure_app.gui.scene.raster import DepthBuffer, Faces
from yure_app.gui.scene.solids import depth_range, visible_faces

# The farthest members fade this far toward the background, which tells the front of a frame from its back.
_FADING = 0.38


class Effort(Enum):
    """How much work a picture may take, in pixels filled: to smooth its edges, and before it is drawn coarsely."""

    MOVING = 1e6, 6e6
    STILL = 1.2e7, 1.6e7
    EXPORT = 2.4e7, 2.4e7


def ring_width(diameter: float) -> float:
    """The width of a ring's line, in pixels."""
    return min(2.5, diameter / 4.4)


def _packed(colour: QColor) -> int:
    """The colour as premultiplied ARGB."""
    alpha = colour.alpha()
    red, green, blue = (each * alpha // 255 for each in (colour.red(), colour.green(), colour.blue()))
    return alpha << 24 | red << 16 | green << 8 | blue


def _shaded(solids: Solids, faces: Faces, light: Floats, theme: Theme, span: tuple[float, float]) -> Integers:
    colours = np.array([theme.colour(each).getRgb() for each in (*solids.colours, "paper")], dtype=float).T[:3]
    depths = faces.origins[2] + (faces.firsts[2] + faces.seconds[2]) / 2
    # A plan or an elevation is shallow, and so hardly fades.
    fading = _FADING * np.clip((span[1] - depths) / max(span[1] - span[0], 25.0), 0, 1)
    lit = np.minimum(colours.take(solids.colour_of[faces.values - 1], axis=1) * light, 255)
    red, green, blue = (lit + fading * (colours[:, -1:] - lit)).astype(np.int64)
    return np.asarray(0xFF << 24 | red << 16 | green << 8 | blue)


def _solid_faces(solids: Sequence[Solids], mapping: Mapping, size: QSize, theme: Theme) -> list[Faces]:
    depths = np.concatenate([np.zeros(0), *(each.ends[..., 2].ravel() for each in solids)])
    parts, span = [], depth_range([], [depths])
    for each in solids:
        if len(each.ends):
            faces, light = visible_faces(each, mapping, size.width(), size.height())
            parts.append(faces._replace(values=_shaded(each, faces, light, theme, span)))
    return parts


def _points(shape: Shape, mapping: Mapping) -> Floats:
    """(x, y or depth; point)"""
    depths = np.zeros(len(shape.points)) if shape.depths is None else shape.depths
    (x, y), (x_scale, y_scale), (x_offset, y_offset) = np.asarray(shape.points).T, mapping.scale, mapping.offset
    return np.array([x * x_scale + x_offset, y * y_scale + y_offset, depths])


def _panes(shapes: Sequence[Shape], mapping: Mapping, theme: Theme) -> Faces:
    """Polygons of four corners, each as the parallelogram that is nearest to it."""
    corners = np.array([_points(each, mapping) for each in shapes]).transpose(2, 1, 0)
    first, second, third, fourth = corners
    one, other = (second - first + third - fourth) / 2, (fourth - first + third - second) / 2
    colours = np.array([_packed(theme.colour(each.colour, each.fill)) for each in shapes], dtype=np.int64)
    return Faces(corners.mean(axis=0) - (one + other) / 2, one, other, colours)


def render(
    solids: Sequence[Solids],
    shapes: Sequence[Shape],
    mapping: Mapping,
    size: QSize,
    theme: Theme,
    density: float,
    effort: Effort,
) -> QImage:
    """The image, which is transparent where nothing is drawn. `density` is the device's pixels for one of `size`.

    `shapes` are strokes, dots, rings, and polygons of four corners. Edges are smoothed by drawing at twice the
    density, if `effort` allows. A picture that is too heavy even at `density` is drawn more coarsely.
    """
    strokes = [(_points(each, mapping), each) for each in shapes if each.kind == "strokes"]
    dots = [(_points(each, mapping), each) for each in shapes if each.kind in ("dot", "ring")]
    polygons = [each for each in shapes if each.kind == "polygon"]
    parts = _solid_faces(solids, mapping, size, theme)
    for points, shape in strokes:
        colour = _packed(theme.colour(shape.colour))
        parts.append(raster.ribbons(points[:, ::2], points[:, 1::2], shape.width, colour))
    faces, panes = raster.joined(parts), raster.joined([_panes(polygons, mapping, theme)] if polygons else [])
    width, height = size.width(), size.height()
    work = sum(raster.cost(each, width, height) for each in (faces, panes)) + 0.6 * width * height
    work += sum(2 * points.shape[1] * shape.width**2 for points, shape in dots)
    fine, coarse = (math.sqrt(each / work) for each in effort.value)
    ratio = next((each for each in (2 * density, density) if each <= fine), min(1.0, coarse))
    buffer = DepthBuffer(
        max(round(width * ratio), 1),
        max(round(height * ratio), 1),
        *depth_range([faces, panes], [points[2] for points, _ in dots]),
    )
    buffer.fill(faces.times(ratio))
    if polygons:
        buffer.tint(panes.times(ratio))
    for points, shape in dots:
        centres, edge = points * [[ratio], [ratio], [1]], ring_width(shape.width) * (shape.kind == "ring")
        buffer.stamp(centres, ratio * (shape.width + edge), _packed(theme.colour(shape.colour)))
        if edge:
            centres[2] += 1e-3
            buffer.stamp(centres, ratio * (shape.width - edge), _packed(theme.colour("paper")))
    values = buffer.values
    image = QImage(values.data, buffer.width, buffer.height, QImage.Format.Format_ARGB32_Premultiplied)
    if ratio > density:
        return image.scaled(size * density, mode=Qt.TransformationMode.SmoothTransformation)
    # The image borrows the array's memory, so it must be copied to outlive it.
    return image.copy()
