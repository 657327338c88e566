"""A depth buffer in numpy. It needs neither a graphics card nor compiled code.

Each pixel is one 64-bit integer: the depth in its upper half, and a value such as a colour in its lower half. Taking
the greatest integer for each pixel therefore keeps the value of what is nearest to the viewer.

Everything is drawn as parallelograms. In a parallel projection every face of a straight bar is one, and so is a line.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers

# Depths are scaled to this range. The rest of the 31 bits is room for rounding at the edges of faces.
_FARTHEST, _DEPTH_STEPS = 1 << 29, 1 << 30
# Faces are filled in batches of about this many pixels, whose arrays fit the processor's cache.
_BATCH = 60_000
# A row of a face costs about as much as this many pixels.
_ROW_COST = 5


class Faces(NamedTuple):
    """Parallelograms: origin + a·first + b·second, with a and b from 0 to 1.

    The first three arrays are (x, y or depth; face). x and y are in pixels, and a greater depth is nearer.
    """

    origins: Floats
    firsts: Floats
    seconds: Floats
    values: Integers
    """What each face writes to its pixels: a number above 0 and below 2³²."""

    def only(self, kept: np.ndarray) -> Faces:
        indices = np.flatnonzero(kept)
        origins, firsts, seconds = (each.take(indices, axis=1) for each in (self.origins, self.firsts, self.seconds))
        return Faces(origins, firsts, seconds, self.values[indices])

    def times(self, ratio: float) -> Faces:
        scale = np.array([[ratio], [ratio], [1.0]])
        return Faces(self.origins * scale, self.firsts * scale, self.seconds * scale, self.values)

    def extents(self) -> tuple[Floats, Floats]:
        """The least and the greatest x, y and depth of each face."""
        low = self.origins + np.minimum(self.firsts, 0) + np.minimum(self.seconds, 0)
        return low, low + np.abs(self.firsts) + np.abs(self.seconds)

    @property
    def areas(self) -> Floats:
        return np.asarray(np.abs(self.firsts[0] * self.seconds[1] - self.firsts[1] * self.seconds[0]))


def joined(parts: list[Faces]) -> Faces:
    empty = Faces(np.zeros((3, 0)), np.zeros((3, 0)), np.zeros((3, 0)), np.zeros(0, dtype=np.int64))
    return Faces(*(np.concatenate(each, axis=-1) for each in zip(empty, *parts, strict=True)))


def ribbons(starts: Floats, ends: Floats, widths: Floats | float, values: Integers | int) -> Faces:
    """Lines between `starts` and `ends` (x, y or depth; line), as faces that are `widths` pixels wide."""
    runs = ends - starts
    # A line that is seen end on is given a direction, and every line square ends, so that neighbours join.
    runs[0] += 1e-3 * (np.abs(runs[0]) + np.abs(runs[1]) < 1e-3)
    along = runs * (widths / np.hypot(runs[0], runs[1]))
    along[2] = 0.0
    across = np.array([-along[1], along[0], along[2]])
    return Faces(starts - (along + across) / 2, runs + along, across, np.broadcast_to(values, runs.shape[1]))


def cost(faces: Faces, width: int, height: int) -> float:
    """About how many pixels it takes to fill `faces` on a picture of this size."""
    low, high = faces.extents()
    size = np.array([[width], [height]])
    seen = np.clip(high[:2], 0, size) - np.clip(low[:2], 0, size)
    return float((np.minimum(faces.areas, seen[0] * seen[1]) + _ROW_COST * seen.min(axis=0)).sum())


class DepthBuffer:
    def __init__(self, width: int, height: int, farthest: float, nearest: float) -> None:
        """The depths of all that will be drawn must lie from `farthest` to `nearest`."""
        self.width, self.height = width, height
        self._keys = np.zeros(width * height, dtype=np.int64)
        self._per_depth = _DEPTH_STEPS / max(nearest - farthest, 1e-6)
        self._farthest = farthest

    @property
    def values(self) -> np.ndarray:
        """(row, column): the value of the nearest face at each pixel, or 0 where there is none."""
        return self._keys.astype(np.uint32).reshape(self.height, self.width)

    def depth_at(self, column: int, row: int) -> float:
        return float(((self._keys[row * self.width + column] >> 32) - _FARTHEST) / self._per_depth + self._farthest)

    def _scaled(self, depths: Floats) -> Floats:
        return (depths - self._farthest) * self._per_depth + _FARTHEST

    def fill(self, faces: Faces) -> None:
        for places, keys in self._pixels(faces):
            np.maximum.at(self._keys, places, keys)

    def tint(self, faces: Faces) -> None:
        """Lay translucent faces over what is behind them. Their values are colours as premultiplied ARGB."""
        glass = np.zeros_like(self._keys)
        for places, keys in self._pixels(faces):
            np.maximum.at(glass, places, keys)
        places = np.flatnonzero(glass > self._keys)
        over, under = glass[places] & 0xFFFFFFFF, self._keys[places]
        # Two channels are weighted at once, each with a spare byte above it.
        rest, mask = 255 - (over >> 24), 0x00FF00FF
        behind = ((under & mask) * rest >> 8 & mask) | ((under >> 8 & mask) * rest & mask << 8)
        self._keys[places] = (under >> 32 << 32) | (over + behind)

    def stamp(self, centres: Floats, diameter: float, value: int) -> None:
        """Draw a disc that faces the viewer at each of `centres` (x, y or depth; disc)."""
        reach = int(diameter / 2) + 1
        down, right = (each - reach for each in np.indices((2 * reach + 1,) * 2).reshape(2, -1))
        is_inside = np.hypot(down, right) <= max(diameter / 2, 0.5)
        x, y = np.floor(centres[:2])
        seen = (x > -reach) & (x < self.width + reach) & (y > -reach) & (y < self.height + reach)
        columns, rows = x[seen, None].astype(int) + right[is_inside], y[seen, None].astype(int) + down[is_inside]
        keys = self._scaled(centres[2, seen, None]).astype(np.int64) << 32 | value
        keys = keys * ((columns >= 0) & (columns < self.width) & (rows >= 0) & (rows < self.height))
        np.maximum.at(self._keys, np.clip(rows * self.width + columns, 0, len(self._keys) - 1).ravel(), keys.ravel())

    def _pixels(self, faces: Faces) -> Iterator[tuple[Integers, Integers]]:
        """The place and the key of every pixel whose centre lies in a face, a batch at a time.

        A face is scanned along its longer side, since a row costs more than a pixel: a beam by rows, and a column by
        columns.
        """
        low, high = faces.extents()
        size = np.array([[self.width], [self.height]])
        first, last = (np.clip(np.ceil(each[:2] - 0.5), 0, size) for each in (low, high))
        counts = last - first
        areas = np.minimum(faces.areas, counts[0] * counts[1])
        for along, across, is_scanned in ((0, 1, counts[0] >= counts[1]), (1, 0, counts[0] < counts[1])):
            kept = is_scanned & (areas > 1e-4)
            table, values = self._coefficients(faces.only(kept), along, across), faces.values[kept]
            starts, rows = first[across, kept], counts[across, kept].astype(np.int64)
            batches = np.cumsum(areas[kept] + _ROW_COST * rows) // _BATCH
            for begin, end in pairwise([*np.flatnonzero(np.diff(batches, prepend=-1)).tolist(), len(rows)]):
                yield self._scan(table[:, begin:end], values[begin:end], starts[begin:end], rows[begin:end], along)

    def _coefficients(self, faces: Faces, along: int, across: int) -> Floats:
        """For each face, what gives its span and its depth in any row, as (coefficient, face).

        With x along the row and y across it, a face is where two bands overlap, each between two opposite sides:
        x lies from left + slope·y to that plus the band's width. Its depth is z₀ + gx·x + gy·y. Here x and y are
        shifted so that the pixels' centres are whole numbers.
        """
        x, y, z = faces.origins[along] - 0.5, faces.origins[across] - 0.5, self._scaled(faces.origins[2])
        (ux, uy, uz), (vx, vy, vz) = (each[[along, across, 2]] for each in (faces.firsts, faces.seconds))
        uy[np.abs(uy) < 1e-7], vy[np.abs(vy) < 1e-7] = 1e-7, 1e-7
        area = ux * vy - uy * vx
        area[area == 0] = 1e-12
        bands = []
        for slope, width in ((vx / vy, area / vy), (ux / uy, -area / uy)):
            bands += [x - slope * y + np.minimum(width, 0), slope, np.abs(width)]
        gx, gy = (uz * vy - vz * uy) * (self._per_depth / area), (vz * ux - uz * vx) * (self._per_depth / area)
        return np.array([*bands, z - gx * x - gy * y, gx, gy])

    def _scan(
        self, table: Floats, values: Integers, starts: Floats, rows: Integers, along: int
    ) -> tuple[Integers, Integers]:
        left, slope, width, other_left, other_slope, other_width, z, gx, gy = np.repeat(table, rows, axis=1)
        y = np.arange(len(z)) + np.repeat(starts - (np.cumsum(rows) - rows), rows)
        left += slope * y
        other_left += other_slope * y
        length = (self.width, self.height)[along]
        begin = np.ceil(np.clip(np.maximum(left, other_left), 0, length))
        end = np.ceil(np.clip(np.minimum(left + width, other_left + other_width), 0, length))
        counts = np.maximum(end - begin, 0).astype(np.int64)
        before = np.cumsum(counts) - counts
        # Pixel k of the batch has the key first + k·step. Integers wrap round, so the two terms may overflow apart.
        steps = np.clip(gx, -_DEPTH_STEPS, _DEPTH_STEPS).astype(np.int64) << 32
        depths = np.clip(z + gx * begin + gy * y, 1, 2**31 - 1).astype(np.int64)
        firsts = (depths << 32 | np.repeat(values, rows)) - before * steps
        stride, row_stride = (1, self.width) if along == 0 else (self.width, 1)
        places = np.repeat((y * row_stride + (begin - before) * stride).astype(np.int64), counts)
        numbers = np.arange(len(places))
        keys = np.repeat(steps, counts)
        keys *= numbers
        keys += np.repeat(firsts, counts)
        places += numbers if along == 0 else numbers * stride
        return places, keys
