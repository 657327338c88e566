"""The floor slab that a frame's members enclose: its centre, its inertia, and its loads on the joints and beams."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Slab:
    """One floor's slab, for a total weight of 1. In the arrays, x and y are the indices of a grid point."""

    centre: tuple[float, float]
    squared_gyration: float
    """The square of the radius of gyration about `centre`, in m²."""
    shares: Floats
    """The fraction of the weight at each grid point by tributary area, as (x, y)."""
    beam_shares: Floats
    """The fraction of the weight at either end of the beam that starts at each grid point, as (direction, x, y)."""
    beam_moments: Floats
    """Each beam's fixed-end moment C and simple-beam moment M₀, over weight × span, as (C or M₀, direction, x, y)."""


def slab(grids: tuple[Floats, Floats], covered: Mask, beams: tuple[Mask, Mask]) -> Slab:
    """The slab whose mass is spread evenly over the bays that the members enclose.

    `covered` marks the grid points that a member touches. A bay has a slab if each of its corners is covered, or lies
    between covered points along both X and Y. `beams` marks the grid points at which a beam or wall starts along X, and
    along Y.
    """
    lines = np.flatnonzero(covered.any(axis=1)), np.flatnonzero(covered.any(axis=0))
    # A floor with a single grid line in one direction is treated as one bay of zero width.
    (x0, x1), (y0, y1) = ((each[:-1], each[1:]) if len(each) > 1 else (each, each) for each in lines)
    inside = _between(covered, 0) & _between(covered, 1)
    corners = [np.ix_(i, j) for i in (x0, x1) for j in (y0, y1)]
    # A bay's side without a beam is open. A grid line with no beams at all, as under a one-way slab, counts as closed.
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
    """The beams' end shears and moments in the units of `Slab`, as (end shear, C or M₀; direction, x, y).

    `areas` are the bays' fractions of the weight. Lines at 45° from its corners divide a bay among its four beams. If
    one beam is missing, the slab spans between the opposite pair that is left, and the third beam still takes its own
    part. With no opposite pair, each beam takes the whole bay.
    """
    edges = (corners[0], corners[1]), (corners[0], corners[2])
    present = [[beams[axis][edge] for edge in edges[axis]] for axis in (0, 1)]
    paired = [one & other for one, other in present]
    shortest, loads = np.minimum(*sizes), np.zeros((3, 2, *beams[0].shape))
    for axis, (span, across) in enumerate((sizes, sizes[::-1])):
        # A beam's load is a trapezoid. Each ramp covers this fraction of the span: 0 if uniform, 0.5 for a triangle.
        ramp = shortest / (2 * np.maximum(span, 1e-12)) * paired[1 - axis]
        by_diagonals = shortest / (2 * np.maximum(across, 1e-12)) * (1 - ramp)
        part = np.where(paired[1 - axis], by_diagonals, np.where(paired[axis], 0.5, 1.0))
        fixed, simple = (1 - 2 * ramp**2 + ramp**3) / 12, (1 - 4 * ramp**2 / 3) / 8
        for edge, is_there in zip(edges[axis], present[axis], strict=True):
            for kind, factor in enumerate((0.5, fixed / (1 - ramp), simple / (1 - ramp))):
                loads[kind, axis][edge] += areas * part * is_there * factor
    # A bay with no beam passes its weight through the slab to the other bays, whose loads are scaled up to include it.
    carried = areas[np.any(present, axis=(0, 1))].sum()
    return np.asarray(loads / carried) if carried else loads


def _enclosed(bays: Mask, west: Mask, east: Mask, south: Mask, north: Mask) -> Mask:
    """Remove from `bays` those that connect to the outside through open sides, such as a court or a gap between towers.

    `west`, `east`, `south` and `north` mark the bays whose side in that direction is open.
    """
    while True:
        out = ~np.pad(bays, 1)
        reached = west & out[:-2, 1:-1] | east & out[2:, 1:-1] | south & out[1:-1, :-2] | north & out[1:-1, 2:]
        if not (bays & reached).any():
            return bays
        bays = bays & ~reached


def _between(covered: Mask, axis: int) -> Mask:
    """Mark the grid points from the first covered point to the last, on each line along `axis`."""
    before, after = (np.logical_or.accumulate(each, axis) for each in (covered, np.flip(covered, axis)))
    return np.asarray(before & np.flip(after, axis))
