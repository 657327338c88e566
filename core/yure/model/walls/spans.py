"""The shear span M/Q of each wall panel, which its shear strength depends on. Lengths are in m."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from yure.model.walls.parts import Line, Web
from yure.model.walls.runs import Run

# A column is in a wall's frame if it stands within this distance of the wall's plane.
_IN_PLANE = 0.5
# A mass within this distance of a panel's head is at its level.
_LEVEL = 0.05


class _Load(NamedTuple):
    """The floors whose forces bend a wall, by their heights above the ground."""

    walled: list[float]
    """Those up to the top of the wall."""
    framed: list[float]
    """Those above it."""
    share: float
    """How much of the overturning moment of the latter comes down on the wall."""


class Uprights:
    """A model's columns and edges of walls. `places` gives each joint's x, y and height above the ground."""

    def __init__(self, lines: Iterable[Line], places: Mapping[Hashable, Sequence[float]]) -> None:
        self._heads, self._places = dict(lines), places

    def _over(self, joint: Hashable) -> list[Hashable]:
        """The joint, and those that it carries, from the lowest up."""
        joints = [joint]
        while joints[-1] in self._heads:
            joints.append(self._heads[joints[-1]])
        return joints

    def frame_on(self, run: Run, webs: Iterable[Web]) -> tuple[list[float], float]:
        """The heights of the floors above a wall's top, and the share of their overturning moment that it carries.

        A frame brings it down as a couple in its two outer columns. A wall higher up brings down all of it.
        """
        stacks = [self._over(head) for _, head in run.lines]
        floors, carried = [self._places[each][2] for each in max(stacks, key=len)[1:]], set().union(*stacks)
        if not floors:
            return [], 0.0
        if any(all(foot in carried for foot, _ in web.edges) for web in webs):
            return floors, 1.0
        (cosine, sine), (one, other) = run.webs[0].direction, (self._places[head] for _, head in run.ends)
        along = dict[Hashable, float]()
        for foot in self._heads:
            x, y, z = (own - (a + b) / 2 for own, a, b in zip(self._places[foot], one, other, strict=True))
            if abs(z) < _IN_PLANE and (foot in carried or abs(y * cosine - x * sine) < _IN_PLANE):
                along[foot] = x * cosine + y * sine
        first, last = min(along, key=along.__getitem__), max(along, key=along.__getitem__)
        arm = along[last] * (last in carried) - along[first] * (first in carried)
        return floors, abs(arm) / max(along[last] - along[first], _IN_PLANE)


def shear_spans(
    runs: Mapping[Web, Run], uprights: Uprights, with_mass: Sequence[float] | None = None
) -> dict[Web, float]:
    """M/Q at the foot of each panel, if the walls on its run were a cantilever under a triangular load.

    The bays of a run bend as one, so the highest wall on any of them counts for all. Under a frame, M/Q moves towards
    that of the whole height by the share of the frame's overturning moment that the wall carries.

    `with_mass` are the heights that have mass, unless all have. A panel's head at another height takes no load.
    """
    standing_on = {frozenset(foot for foot, _ in web.edges): web for web in runs}
    loads, spans = dict[Web, _Load](), dict[Web, float]()
    for web in sorted(runs, key=lambda each: -each.level):
        above = (standing_on.get(frozenset(head for _, head in each.edges)) for each in runs[web].webs)
        load = max((loads[each] for each in above if each), key=lambda each: max(each.walled), default=None)
        load = load or _Load([], *uprights.frame_on(runs[web], runs))
        walled, framed, share = loads[web] = load._replace(walled=[web.level + web.height, *load.walled])
        own, whole = (_span(_loaded(each, with_mass), web.level) for each in (walled, walled + framed))
        spans[web] = (1 - share) * own + share * whole
    return spans


def _loaded(heads: list[float], with_mass: Sequence[float] | None) -> list[float]:
    """The highest of these heights, and the others that have mass."""
    if with_mass is None:
        return heads
    return [each for each in heads if each == max(heads) or any(abs(each - at) < _LEVEL for at in with_mass)]


def _span(floors: Sequence[float], foot: float) -> float:
    return sum(level * (level - foot) for level in floors) / sum(floors)
