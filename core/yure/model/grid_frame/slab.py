"""The floor slab that a frame's members outline: where its weight lies, and so its centre and inertia."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Slab:
    centre: tuple[float, float]
    squared_gyration: float
    shares: Floats
    """Of the weight, at each grid point, by tributary area."""
    beam_shares: Floats
    """Of the weight, at each end of the beam that starts at a grid point: (direction, x, y)."""
    beam_moments: Floats
    """That beam's fixed-end moment C and simple-beam moment M₀, over weight × span: (C or M₀, direction, x, y)."""


def slab(grids: tuple[Floats, Floats], covered: Mask, beams: tuple[Mask, Mask]) -> Slab:
    """Mass spread evenly over the bays whose corners are `covered` by members, or lie between members both ways.

    `beams` marks the grid points where one starts along X, and along Y.
    """
    lines = np.flatnonzero(covered.any(axis=1)), np.flatnonzero(covered.any(axis=0))
    # A single line is one bay of no width.
    (x0, x1), (y0, y1) = ((each[:-1], each[1:]) if len(each) > 1 else (each, each) for each in lines)
    inside = _between(covered, 0) & _between(covered, 1)
    corners = [np.ix_(i, j) for i in (x0, x1) for j in (y0, y1)]
    # A side without a beam is open, unless its whole line has none, as under a one-way slab.
    gaps = ~beams[0] & beams[0].any(axis=0), ~beams[1] & beams[1].any(axis=1, keepdims=True)
    sides = gaps[1][corners[0]], gaps[1][corners[2]], gaps[0][corners[0]], gaps[0][corners[1]]
    bays = _enclosed(np.all([inside[corner] for corner in corners], axis=0), *sides)
    width, depth = grids[0][x1] - grids[0][x0], grids[1][y1] - grids[1][y0]
    areas = np.outer(np.where(width > 0, width, 1.0), np.where(depth > 0, depth, 1.0)) * (bays | ~bays.any())
    areas /= areas.sum()
    x, y = np.meshgrid(grids[0][x0] + width / 2, grids[1][y0] + depth / 2, indexing="ij")
    centre = float((areas * x).sum()), float((areas * y).sum())
    spread = np.add.outer(width**2, depth**2) / 12 + (x - centre[0]) ** 2 + (y - centre[1]) ** 2
    shares = np.zeros(covered.shape)
    for corner in corners:
        shares[corner] += areas / 4
    loads = _beam_loads(areas, np.meshgrid(width, depth, indexing="ij"), corners, beams)
    return Slab(centre, float((areas * spread).sum()), shares, loads[0], loads[1:])


def _beam_loads(areas: Floats, sizes: Sequence[Floats], corners: Sequence[Any], beams: tuple[Mask, Mask]) -> Floats:
    """(end shear, C or M₀; direction, x, y), as `Slab` has them. `areas` are the bays' shares of the weight.

    Lines at 45° from its corners divide a bay among its four beams. If a beam is missing, the slab spans between the
    pair that is left, and a third beam keeps its own part besides. With no pair, each beam takes the whole bay.
    """
    edges = (corners[0], corners[1]), (corners[0], corners[2])
    present = [[beams[axis][edge] for edge in edges[axis]] for axis in (0, 1)]
    paired = [one & other for one, other in present]
    shortest, loads = np.minimum(*sizes), np.zeros((3, 2, *beams[0].shape))
    for axis, (span, across) in enumerate((sizes, sizes[::-1])):
        # A beam's load is a trapezoid that rises over this share of its span: 0 if it is uniform, 0.5 for a triangle.
        ramp = shortest / (2 * np.maximum(span, 1e-12)) * paired[1 - axis]
        by_diagonals = shortest / (2 * np.maximum(across, 1e-12)) * (1 - ramp)
        part = np.where(paired[1 - axis], by_diagonals, np.where(paired[axis], 0.5, 1.0))
        fixed, simple = (1 - 2 * ramp**2 + ramp**3) / 12, (1 - 4 * ramp**2 / 3) / 8
        for edge, is_there in zip(edges[axis], present[axis], strict=True):
            for kind, factor in enumerate((0.5, fixed / (1 - ramp), simple / (1 - ramp))):
                loads[kind, axis][edge] += areas * part * is_there * factor
    # The weight of a bay with no beam at all reaches the others through the slab.
    carried = areas[np.any(present, axis=(0, 1))].sum()
    return np.asarray(loads / carried) if carried else loads


def _enclosed(bays: Mask, west: Mask, east: Mask, south: Mask, north: Mask) -> Mask:
    """Less those that the outside reaches through open sides: a court, or the gap between two towers."""
    while True:
        out = ~np.pad(bays, 1)
        reached = west & out[:-2, 1:-1] | east & out[2:, 1:-1] | south & out[1:-1, :-2] | north & out[1:-1, 2:]
        if not (bays & reached).any():
            return bays
        bays = bays & ~reached


def _between(covered: Mask, axis: int) -> Mask:
    before, after = (np.logical_or.accumulate(each, axis) for each in (covered, np.flip(covered, axis)))
    return np.asarray(before & np.flip(after, axis))
