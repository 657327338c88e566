"""The bays that a floor's beams enclose, and the share of an even floor load that each beam carries."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats, Integers
from yure.model.members.geometry import Geometry

# Two beams that meet within this angle of a straight line, in rad, are one side of a bay.
_STRAIGHT = 0.01


class Slab(NamedTuple):
    """An even load on all the bays of a floor."""

    widths: dict[int, float]
    """The area that each beam around a bay carries, over its length, in m. The keys are the members' indices."""
    inertia_ratio: float
    """The slab's polar inertia over that of the same weight on the beams."""


def level_beams(geometry: Geometry, floor: int) -> Integers:
    """The indices of the members that have both ends on a floor's level."""
    return np.flatnonzero(geometry.is_at(geometry.levels[floor])[geometry.members.ends].all(axis=1))


class Side(NamedTuple):
    """A straight side of a bay."""

    nodes: list[int]
    """From one corner to the next."""
    beams: list[int]
    """The members between those nodes."""
    width: float
    """The area of the bay that the side carries, over its length, in m."""


def _plan(geometry: Geometry, floor: int) -> tuple[np.ndarray, dict[frozenset[int], int]]:
    """Every node's point in plan, and the floor's beam between each pair of nodes.

    Points are complex numbers x + iy, from a node of the floor so that large coordinates lose no digits.
    """
    points = geometry.positions[:, :2] @ (1, 1j)
    points -= points[geometry.is_at(geometry.levels[floor]).argmax()]
    beams = level_beams(geometry, floor).tolist()
    return points, {frozenset(geometry.members.ends[index].tolist()): index for index in beams}


def _turns(corners: np.ndarray) -> Floats:
    edges = np.roll(corners, -1) - corners
    return np.asarray(np.angle(edges / np.roll(edges, 1)))


def _is_convex(turns: Floats) -> bool:
    return bool(turns.min() >= -_STRAIGHT and turns.sum() <= 3 * math.pi and (turns > _STRAIGHT).sum() >= 3)


def convex_bays(geometry: Geometry, floor: int) -> Iterator[list[Side]]:
    """The sides of each convex bay of a floor."""
    points, beam_between = _plan(geometry, floor)
    for ring in _rings(list(beam_between), points):
        if _is_convex(turns := _turns(points[ring])):
            corners = np.flatnonzero(turns > _STRAIGHT).tolist()
            runs = [(ring * 2)[start : end + 1] for start, end in pairwise([*corners, corners[0] + len(ring)])]
            yield [
                Side(nodes, [beam_between[frozenset(pair)] for pair in pairwise(nodes)], width)
                for nodes, width in zip(runs, _side_widths(points[ring][corners].tolist()), strict=True)
            ]


def slab(model: Any, floor: int) -> Slab:
    """Each point of a bay goes to the nearest side, which in a rectangle gives lines at 45° from the corners."""
    geometry = model.geometry
    points, beam_between = _plan(geometry, floor)
    widths, moments = defaultdict[int, float](float), np.zeros(3, dtype=complex)
    for ring in _rings(list(beam_between), points):
        if (own := _moments(points[ring].tolist()))[0].real <= 0:
            continue  # This is the floor's outline.
        moments += own
        if not _is_convex(turns := _turns(points[ring])):
            raise InputError(
                "members.bay",
                "the bay of floor {floor} at the node “{name}” is not convex. Divide it with a beam, or type its "
                "beams' loads",
                floor=floor + 1,
                name=model.nodes[ring[int(turns.argmin())]].name,
            )
        side_widths = _side_widths(points[ring][turns > _STRAIGHT].tolist())
        for at, side in enumerate(np.cumsum(turns > _STRAIGHT) - 1):
            widths[beam_between[frozenset((ring[at], ring[(at + 1) % len(ring)]))]] += side_widths[side]
    if not widths:
        raise InputError("members.no-bays", "the beams of floor {floor} enclose no bay", floor=floor + 1)
    area, first, second = moments
    starts, ends = points[geometry.members.ends[list(widths)].T]
    areas: Floats = np.abs(ends - starts) * list(widths.values())
    middles = (starts + ends) / 2
    on_beams = areas @ (np.abs(middles - areas @ middles / areas.sum()) ** 2 + np.abs(ends - starts) ** 2 / 12)
    return Slab(dict(widths), float((second.real - abs(first) ** 2 / area.real) / on_beams))


def _rings(beams: list[frozenset[int]], points: np.ndarray) -> Iterator[list[int]]:
    """The nodes anticlockwise around each bay, and clockwise around the whole floor. Cantilevers are left out."""
    joined = defaultdict[int, list[int]](list)
    for start, end in beams:
        joined[start].append(end)
        joined[end].append(start)
    tips = [node for node, others in joined.items() if len(others) == 1]
    while tips:
        for other in joined.pop(tip := tips.pop()):
            joined[other].remove(tip)
            if len(joined[other]) == 1:
                tips.append(other)
    following = dict[tuple[int, int], tuple[int, int]]()
    for node, others in joined.items():
        around = [others[at] for at in np.angle(points[others] - points[node]).argsort()]
        following |= {(other, node): (node, around[at - 1]) for at, other in enumerate(around)}
    for edge in list(following):
        ring = []
        while edge in following:
            ring.append(edge[0])
            edge = following.pop(edge)
        if ring:
            yield ring


def _edges(polygon: list[complex]) -> list[tuple[complex, complex]]:
    return list(zip(polygon, polygon[1:] + polygon[:1], strict=True))


def _moments(polygon: list[complex]) -> tuple[complex, complex, complex]:
    """A polygon's area, and its first and polar second moments about the origin. Anticlockwise is positive."""
    area = first = second = 0j
    for a, b in _edges(polygon):
        triangle = (product := a.conjugate() * b).imag / 2
        area += triangle
        first += triangle * (a + b) / 3
        second += triangle * (abs(a) ** 2 + product.real + abs(b) ** 2) / 6
    return area, first, second


def _side_widths(corners: list[complex]) -> list[float]:
    """For each side of a convex polygon, the area that is nearer to it than to any other, over its length."""

    def distance(point: complex, side: tuple[complex, complex]) -> float:
        start, end = side
        return ((point - start) / (end - start)).imag * abs(end - start)

    sides, widths = _edges(corners), []
    for side in sides:
        region = corners
        for other in (each for each in sides if each != side):
            kept = []
            for a, b in _edges(region):
                at_a, at_b = (distance(each, other) - distance(each, side) for each in (a, b))
                if at_a >= 0:
                    kept.append(a)
                if at_a * at_b < 0:
                    kept.append(a + (b - a) * at_a / (at_a - at_b))
            region = kept
        widths.append(_moments(region)[0].real / abs(side[1] - side[0]))
    return widths
