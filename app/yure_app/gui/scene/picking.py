"""Finding what lies under the pointer."""

import numpy as np

from yure.base.values import Floats
from yure.show.drawing import Drawing
from yure.show.scene import Part, Scene
from yure_app.gui.scene.camera import Mapping
from yure_app.gui.scene.raster import DepthBuffer, joined
from yure_app.gui.scene.solids import depth_range, visible_faces

# A click picks a line only within the first distance, and a node within the second, in pixels.
_LINE_PIXELS, _POINT_PIXELS = 9.0, 6.0
# Lines within this distance of the pointer, in pixels, all count as under it, and the one in front is taken.
_UNDER_PIXELS = 2.0
_POINTS = "nodes", "floors"


def _nearest_on(starts: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """The distance of each segment from the origin, and the share of its length at which it comes nearest."""
    along = np.clip(-(starts * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-9), 0, 1)
    return np.hypot(*(starts + along[:, None] * steps).T), along


def key_at(drawing: Drawing, mapping: Mapping, pointer: Floats) -> int | None:
    """The key of the shape nearest to `pointer`, or None if none is close enough to pick.

    Of shapes that are equally near, the one drawn last is taken, because it is on top.
    """
    nearest, key = _LINE_PIXELS, None
    for shape in drawing.shapes:
        if shape.keys:
            distances = np.hypot(*(mapping.to_pixels(shape.points) - pointer).T)
            # A dot is measured from its rim, so that a click on it does not go to a line that runs beneath it.
            if (distance := float(distances.min()) - shape.width / 2) <= nearest + 0.01:
                nearest, key = distance, shape.keys[int(distances.argmin())]
        elif shape.key is not None:
            points = mapping.to_pixels(shape.points) - pointer
            ends = np.roll(points, -1, axis=0) if shape.kind == "polygon" else np.vstack([points[1:], points[-1:]])
            if (distance := float(_nearest_on(points, ends - points)[0].min())) <= nearest + 0.01:
                nearest, key = distance, shape.key
    return key


def _solid_at(scene: Scene, mapping: Mapping) -> tuple[Part | None, float]:
    """The solid that is seen at the origin of `mapping`, and its depth there. It is found by drawing that one pixel."""
    mapping, parts, found = mapping._replace(offset=mapping.offset + 0.5), [], list[Part]()
    for solids in scene.solids:
        faces = visible_faces(solids, mapping, 1, 1).faces
        parts.append(faces._replace(values=len(found) + 1 + np.arange(len(faces.values))))
        found += [(solids.name, index) for index in solids.indices[faces.values - 1].tolist()]
    buffer = DepthBuffer(1, 1, *depth_range(parts))
    buffer.fill(joined(parts))
    return (found[value - 1], buffer.depth_at(0, 0)) if (value := int(buffer.values[0, 0])) else (None, -np.inf)


def part_at(scene: Scene, mapping: Mapping, pointer: Floats) -> Part | None:
    """The part that is seen at `pointer`, or else the nearest one that is close enough to pick."""
    mapping = mapping._replace(offset=mapping.offset - pointer)
    solid, solid_depth = _solid_at(scene, mapping)
    lines = np.concatenate([each.ends for each in scene.targets if each.name not in _POINTS])
    # Where members are only a few pixels long, the nodes' reach shrinks, so that the members can still be picked.
    usual = np.median(np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)) if len(lines) else np.inf
    point_reach = min(_POINT_PIXELS, 0.2 * usual * mapping.scale[0])
    candidates: list[tuple[tuple[bool, float, float], Part]] = []
    for name, indices, ends in scene.targets:
        starts = mapping.to_pixels(ends[:, 0, :2])
        distances, along = _nearest_on(starts, mapping.to_pixels(ends[:, 1, :2]) - starts)
        depths, is_line = ends[:, 0, 2] + along * (ends[:, 1, 2] - ends[:, 0, 2]), name not in _POINTS
        reach = point_reach if not is_line else _LINE_PIXELS if solid is None else 2 * _UNDER_PIXELS
        # Of the lines, only a damper has no solid of its own, and so may stand in front of the solid that was hit.
        if solid is None or not is_line or name == "dampers":
            for place in np.flatnonzero((distances <= reach) & (depths >= solid_depth)).tolist():
                rank = is_line, max(float(distances[place]), _UNDER_PIXELS), -float(depths[place])
                candidates.append((rank, (name, int(indices[place]))))
    return min(candidates)[1] if candidates else solid
