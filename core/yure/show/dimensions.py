"""Dimension lines along the edges of a drawing."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from yure.show.drawing import Drawing, Shape
from yure.show.language import tr

# The length that a dimension's label needs, as a fraction of the drawing's size: along x (0) and along y (1).
_LABEL_ROOM = {0: 0.075, 1: 0.04}


def _dimension_line(marks: Sequence[float], axis: int, at: float, size: float) -> list[Shape]:
    """A dimension line with a tick at each of `marks`, and the distances between them as labels, in m.

    The line runs along `axis` (0 for x, 1 for y), and `at` is its other coordinate. `size` is the drawing's larger
    side. Labels that lack room are moved outward alternately, so that they do not overlap.
    """

    def point(along: float, out: float = 0.0) -> tuple[float, float]:
        return (along, at - out * size) if axis == 0 else (at - out * size, along)

    shapes = [Shape([point(marks[0]), point(marks[-1])], "muted", 0.7)]
    shapes += [Shape([point(mark, -0.012), point(mark, 0.012)], "muted", 0.7) for mark in marks]
    runs: list[list[float]] = []
    for start, end in pairwise(marks):
        is_narrow = end - start < _LABEL_ROOM[axis] * size
        if runs and is_narrow and np.isclose(end - start, runs[-1][1] - runs[-1][0]):
            runs[-1].append(end)
        else:
            runs.append([start, end])
    is_outer = False
    for run in runs:
        text = (f"{len(run) - 1}×" if len(run) > 2 else "") + f"{round(run[1] - run[0], 3):g}"
        is_outer = not is_outer and run[-1] - run[0] < _LABEL_ROOM[axis] * size
        out = (0.035, 0.06)[axis] * (1 + 1.3 * is_outer)
        shapes.append(Shape([point((run[0] + run[-1]) / 2, out)], kind="text", text=text))
    return shapes


def dimensioned(drawing: Drawing, xs: Sequence[float], ys: Sequence[float], title: str = "") -> Drawing:
    """The drawing with a dimension line through `xs` below it, and one through `ys` to its left.

    Neighbouring spans that are equal and too narrow for a label each share one label, such as "4×3.5".
    """
    left, bottom, right, top = drawing.bounds
    size, shapes = max(right - left, top - bottom), list(drawing.shapes)
    marks = [sorted(set(np.round(each, 6).tolist())) for each in (xs, ys)]
    for axis, at in enumerate((bottom, left)):
        shapes += _dimension_line(marks[axis], axis, at, size) if len(marks[axis]) > 1 else []
    bounds = left - 0.19 * size * (len(marks[1]) > 1), bottom - 0.11 * size * (len(marks[0]) > 1), right, top
    return replace(drawing, title=title or drawing.title, bounds=bounds, shapes=shapes, note=tr("Dimensions in m"))
