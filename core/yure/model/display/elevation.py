"""An oscillator or a shear building seen from the side."""

from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.model.display.parts import BEARING_COLOUR, DAMPER_COLOUR, Part, by_storey
from yure.show.drawing import Drawing, Pose, Shape, zigzag
from yure.show.language import tr

# The most springs, dampers or bearings that are drawn in one storey.
_MOST_DRAWN = 5


def _side_by_side(parts: list[Part], half: float) -> list[tuple[Part, float]]:
    """Each part with its x, spread evenly from −`half` to `half`. A single part is drawn twice, once on each side."""
    shown = parts * 2 if len(parts) == 1 else parts[:_MOST_DRAWN]
    return list(zip(shown, np.linspace(-half, half, len(shown)).tolist(), strict=True))


def _ground(base: Any, half: float, size: float) -> list[Shape]:
    """The ground line, or the foundation on its sway and rocking springs if the model has a `base`."""
    if base is None:
        return [Shape([(-1.5 * half, 0), (1.5 * half, 0)], "muted", 3.0)]
    shapes = [Shape([(-1.1 * half, 0), (1.1 * half, 0)], "ink", 5.0)]
    shapes.append(
        Shape([(-1.1 * half - 2 * size, size / 2), (-1.1 * half - 2 * size, -size), (1.5 * half, -size)], "muted", 3.0)
    )
    coils = [((-1.1 * half - 2 * size, 0.0), (-1.1 * half, 0.0))] if base.sway_stiffness else []
    coils += [((side * half, 0), (side * half, -size)) for side in (-1, 1) if base.rocking_stiffness]
    return shapes + [Shape(zigzag(*ends, 0.15 * size, 4), "ink", 1.3) for ends in coils]


def elevation(model: Any, heights: Floats, pose: Pose) -> Drawing:
    levels, sway = np.append(0.0, np.cumsum(heights)), pose.moved(len(heights))[:, 0]
    half, base = levels[-1] * (0.35 if len(heights) < 3 else 0.22), getattr(model, "base", None)
    shapes = [Shape([(-half, 0), (-half, levels[-1]), (half, levels[-1]), (half, 0)], "muted", kind="dashed")]
    # Columns fixed at both ends bend in an S.
    share = np.linspace(0, 1, 9 if len(heights) < 30 else 2)
    tables = (by_storey(model, table) for table in ("springs", "dampers", "bearings"))
    for storey, (springs, dampers, bearings) in enumerate(zip(*tables, strict=True)):
        (below, above), (bottom, top) = sway[storey : storey + 2], levels[storey : storey + 2]
        x = below + (above - below) * share**2 * (3 - 2 * share)
        for part, side in _side_by_side(springs, half):
            shapes += pose.spring(part.key, np.column_stack([x + side, bottom + (top - bottom) * share]))
        bays = np.linspace(-half, half, len(dampers[:_MOST_DRAWN]) + 1) * (0.4 if bearings else 1)
        for part, left, right in zip(dampers, bays, bays[1:], strict=False):
            ends = np.array([(below + left, bottom), (above + right, top)])
            shapes.append(Shape(ends, DAMPER_COLOUR, 1.3, key=part.key))
            shapes += pose.spring(part.key, np.array([[0.6, 0.4], [0.4, 0.6]]) @ ends, 5.0, DAMPER_COLOUR)
        for part, side in _side_by_side(bearings, 0.8 * half):
            corners = [
                (at + side + way * 0.11 * half, z)
                for at, z, way in ((below, bottom, -1), (below, bottom, 1), (above, top, 1), (above, top, -1))
            ]
            shapes.append(
                Shape(corners, "ink" if part.key == pose.chosen else BEARING_COLOUR, 1.3, "polygon", 0.6, key=part.key)
            )
        if springs and springs[0].key in pose.labels:
            shapes.append(Shape([(x.mean(), (bottom + top) / 2)], kind="text", text=pose.labels[springs[0].key]))
    weight, under = 4.0 if len(heights) < 20 else 1.0, 0.07 * levels[-1] * (base is not None)
    shapes += [Shape([(x - half, z), (x + half, z)], "ink", weight) for x, z in zip(sway[1:], levels[1:], strict=True)]
    reach = half + 0.27 * levels[-1]
    bounds = -reach, -0.04 * levels[-1] - under, reach, 1.04 * levels[-1]
    return Drawing(tr("Elevation"), bounds, shapes + _ground(base, half, under), pose.legend, pose.note)
