"""The geometry of steel shapes: an H, a box and a pipe. Lengths are in m. The width lies along y, the depth along z."""

import math
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats

# A spandrel is what lies between a square corner and a quarter circle of radius r. These are its area over r², the
# distance of its centroid from either straight edge over r, and its second moment about that edge over r⁴.
_SPANDREL_AREA = 1 - math.pi / 4
_SPANDREL_CENTROID = (10 - 3 * math.pi) / (12 - 3 * math.pi)
_SPANDREL_INERTIA = 1 - 5 * math.pi / 16


class Shape(NamedTuple):
    """The properties of a figure that is symmetric about y and about z."""

    area: float
    inertia_y: float
    inertia_z: float
    plastic_y: float
    """The plastic section modulus about y."""
    plastic_z: float


def _rectangle(width: float, depth: float) -> Floats:
    """The fields of `Shape` as an array, so that figures can be added and taken away."""
    return width * depth * np.array([1.0, depth**2 / 12, width**2 / 12, depth / 4, width / 4])


def _spandrels(radius: float, y: float, z: float, towards_y: int, towards_z: int) -> Floats:
    """Four spandrels whose square corners lie at (±y, ±z). A sense of +1 means that they reach away from the axis."""
    area, offset = _SPANDREL_AREA * radius**2, _SPANDREL_CENTROID * radius
    own = _SPANDREL_INERTIA * radius**4 - area * offset**2
    y, z = y + towards_y * offset, z + towards_z * offset
    return 4 * np.array([area, own + area * z**2, own + area * y**2, area * z, area * y])


def h_shape(depth: float, width: float, web: float, flange: float, radius: float) -> Shape:
    clear = depth - 2 * flange
    plates = _rectangle(width, depth) - _rectangle(width, clear) + _rectangle(web, clear)
    return Shape(*(plates + _spandrels(radius, web / 2, clear / 2, 1, -1)).tolist())


def box_shape(depth: float, width: float, wall: float, radius: float) -> Shape:
    def solid(inset: float) -> Floats:
        across, up = width - 2 * inset, depth - 2 * inset
        return _rectangle(across, up) - _spandrels(max(radius - inset, 0.0), across / 2, up / 2, -1, -1)

    return Shape(*(solid(0.0) - solid(wall)).tolist())


def pipe_shape(diameter: float, wall: float) -> Shape:
    inner = diameter - 2 * wall
    inertia, plastic = math.pi * (diameter**4 - inner**4) / 64, (diameter**3 - inner**3) / 6
    return Shape(math.pi * (diameter**2 - inner**2) / 4, inertia, inertia, plastic, plastic)


def _strip(start: tuple[float, float], end: tuple[float, float], thickness: float, count: int) -> Floats:
    """A plate's fibres as (y, z or area; fibre), at the Gauss points of its centre line."""
    points, weights = np.polynomial.legendre.leggauss(count)
    middle, half = np.add(start, end) / 2, np.subtract(end, start) / 2
    return np.vstack([middle[:, None] + half[:, None] * points, thickness * math.hypot(*half) * weights])


def _arc(centre: tuple[float, float], radius: float, thickness: float, count: int) -> Floats:
    """The fibres of a quarter of a ring."""
    angles = (np.arange(count) + 0.5) * math.pi / 2 / count
    area = np.full(count, thickness * radius * math.pi / 2 / count)
    return np.array([centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles), area])


def _whole(quarter: list[Floats], shape: Shape) -> Floats:
    """The fibres of all four quarters, stretched slightly so that they have exactly the shape's A, Iy and Iz."""
    signs = (1, 1, 1), (-1, 1, 1), (1, -1, 1), (-1, -1, 1)
    y, z, area = np.hstack([np.hstack(quarter) * np.array(each)[:, None] for each in signs])
    area *= shape.area / area.sum()
    return np.array(
        [y * math.sqrt(shape.inertia_z / (area @ y**2)), z * math.sqrt(shape.inertia_y / (area @ z**2)), area]
    )


def h_fibres(depth: float, width: float, web: float, flange: float, radius: float) -> Floats:
    top, inside, offset = (depth - flange) / 2, depth / 2 - flange, _SPANDREL_CENTROID * radius
    fillet = np.array([[web / 2 + offset], [inside - offset], [_SPANDREL_AREA * radius**2]])
    plates = _strip((0, top), (width / 2, top), flange, 4), _strip((web / 4, 0), (web / 4, inside), web / 2, 3)
    return _whole([*plates, fillet], h_shape(depth, width, web, flange, radius))


def box_fibres(depth: float, width: float, wall: float, radius: float) -> Floats:
    y, z, bend = (width - wall) / 2, (depth - wall) / 2, max(radius - wall / 2, 0.0)
    walls = _strip((0, z), (y - bend, z), wall, 3), _strip((y, 0), (y, z - bend), wall, 3)
    return _whole([*walls, _arc((y - bend, z - bend), bend, wall, 2)], box_shape(depth, width, wall, radius))


def pipe_fibres(diameter: float, wall: float) -> Floats:
    return _whole([_arc((0, 0), (diameter - wall) / 2, wall, 8)], pipe_shape(diameter, wall))
