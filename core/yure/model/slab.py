"""The floor slab that a frame's members outline: where its weight lies, and so its centre and inertia."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from yure.values import Floats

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
    # Lines at 45° from its corners divide a bay among its four beams. With beams one way only, those carry it all.
    width, depth = np.meshgrid(width, depth, indexing="ij")
    triangles = np.minimum(width, depth) / (2 * np.maximum(np.maximum(width, depth), 1e-12))
    along_x = np.where(width < depth, triangles, 1 - triangles)
    edges = (corners[0], corners[1]), (corners[0], corners[2])
    has_x, has_y = (beams[axis][one] | beams[axis][other] for axis, (one, other) in enumerate(edges))
    along_x = np.where(has_x & has_y, along_x, has_x)
    beam_shares, beam_moments = np.zeros((2, *covered.shape)), np.zeros((2, 2, *covered.shape))
    for axis, (part, span) in enumerate(((along_x, width), (1 - along_x, depth))):
        # The load is a trapezoid that rises over this share of the span: 0 if it is uniform, 0.5 for a triangle.
        ramp = np.minimum(width, depth) / (2 * np.maximum(span, 1e-12)) * (has_x & has_y)
        fixed, simple = (1 - 2 * ramp**2 + ramp**3) / 12, (1 - 4 * ramp**2 / 3) / 8
        for edge in edges[axis]:
            beam_shares[axis][edge] += areas * part / 4
            for kind, factor in enumerate((fixed, simple)):
                beam_moments[kind, axis][edge] += areas * part / 2 * factor / (1 - ramp)
    return Slab(centre, float((areas * spread).sum()), shares, beam_shares, beam_moments)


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
