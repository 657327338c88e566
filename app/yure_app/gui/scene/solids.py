"""The faces of solid members that the viewer can see, and how much light falls on each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.show.scene import Solids
from yure_app.gui.scene.camera import Mapping
from yure_app.gui.scene.raster import Faces, joined, ribbons

# A section is a plain line below the first size in pixels, and has its exact figure from the second.
_LEAST_SOLID, _LEAST_EXACT = 2.6, 14.0
# A face that is narrower than this, in pixels, is left out. It would only speckle its neighbours.
_LEAST_FACE = 0.35
# The light comes from above the viewer's left shoulder, in view coordinates.
_LIGHT = np.array([-0.45, 0.72, 0.53])
_AMBIENT, _DIRECT = 0.66, 0.5
# An H's web lies in the shade of its flanges. This tells them apart when they are seen square on.
_WEB_SHADE = 0.86
# A member that is drawn as a line has no lit and unlit faces, and is darkened to stand out as well as they do.
_THIN_SHADE = 0.76


class LitFaces(NamedTuple):
    faces: Faces
    """Their values are the bars' places in `Solids`, counted from 1."""
    light: Floats
    """The factor on each face's colour."""


def _to_pixels(vectors: Floats, mapping: Mapping) -> Floats:
    return np.asarray(vectors * np.append(mapping.scale, 1.0)[:, None])


def _cross(a: Floats, b: Floats) -> Floats:
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def _blocks(solids: Solids, bars: Integers, is_exact: np.ndarray) -> tuple[Integers, Floats, Floats, Floats]:
    """One block for each rectangle of each bar's section: its bar, corner, three edges and shade."""
    figures = [figure for profile in solids.profiles for figure in (profile.simple, profile.exact)]
    sizes = np.array([len(each) for each in figures])
    kinds = 2 * solids.profile_of[bars] + is_exact
    counts = sizes[kinds]
    rows = np.repeat((np.cumsum(sizes) - sizes)[kinds] - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
    owners, plates = np.repeat(bars, counts), np.concatenate(figures).transpose(1, 2, 0).take(rows, axis=2)
    y, z = solids.axes.transpose(1, 2, 0).take(owners, axis=2)
    starts, ends = solids.ends.transpose(1, 2, 0).take(owners, axis=2)
    centres, one, other = (plate[0] * y + plate[1] * z for plate in plates)
    is_web = (np.abs(plates[0]).sum(axis=0) == 0) & (plates[1, 0] < 0.15 * plates[2, 1]) & (plates[1, 1] == 0)
    corners = starts + centres - (one + other) / 2
    return owners, corners, np.array([ends - starts, one, other]), np.where(is_web, _WEB_SHADE, 1.0)


def visible_faces(solids: Solids, mapping: Mapping, width: int, height: int) -> LitFaces:
    """The faces in pixels, for a picture of this size. A section has only as much detail as can be seen."""
    sizes = mapping.scale[0] * np.array([each.size for each in solids.profiles])[solids.profile_of]
    offset = np.append(mapping.offset, 0.0)[:, None]
    starts, ends = (_to_pixels(each, mapping) + offset for each in solids.ends.transpose(1, 2, 0))
    low, high = np.minimum(starts, ends)[:2] - sizes, np.maximum(starts, ends)[:2] + sizes
    is_seen = (high[0] > 0) & (high[1] > 0) & (low[0] < width) & (low[1] < height)
    thin, bars = (np.flatnonzero(is_seen & each) for each in (sizes < _LEAST_SOLID, sizes >= _LEAST_SOLID))
    parts = [ribbons(starts[:, thin], ends[:, thin], np.maximum(0.8 * sizes[thin], 1.0), thin + 1)]
    lights = [np.full(len(thin), _THIN_SHADE)]
    owners, corners, edges, shades = _blocks(solids, bars, sizes[bars] >= _LEAST_EXACT)
    lengths = np.hypot(edges[:, 0], edges[:, 1])
    for third in range(3):
        # Of two opposite faces the viewer sees one: the far end of the third edge, if that points out of the screen.
        one, other = (third + 1) % 3, (third + 2) % 3
        areas = np.abs(edges[one, 0] * edges[other, 1] - edges[one, 1] * edges[other, 0])
        kept = np.flatnonzero(areas * mapping.scale[0] > _LEAST_FACE * np.maximum(lengths[one], lengths[other]))
        first, second, through = (edges[each].take(kept, axis=1) for each in (one, other, third))
        normals = _cross(first, second)
        normals *= np.sign(normals[2]) / np.sqrt((normals**2).sum(axis=0))
        origins = corners.take(kept, axis=1) + through * ((normals * through).sum(axis=0) > 0)
        origins, first, second = (_to_pixels(each, mapping) for each in (origins, first, second))
        parts.append(Faces(origins + offset, first, second, owners[kept] + 1))
        lights.append((_AMBIENT + _DIRECT * (_LIGHT @ normals)) * shades[kept])
    return LitFaces(joined(parts), np.concatenate(lights))


def depth_range(parts: Sequence[Faces], more: Sequence[Floats] = ()) -> tuple[float, float]:
    """The farthest and the nearest depth among these faces and these further depths."""
    depths = np.concatenate([*(edge[2] for faces in parts for edge in faces.extents()), *more, np.zeros(0)])
    return (float(depths.min()), float(depths.max())) if len(depths) else (0.0, 1.0)
