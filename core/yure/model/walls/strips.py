"""The vertical strips that carry a wall's axial force and bending. Units are kN and m."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from yure.model.components.rebar import STEEL_MODULUS, parse_bars
from yure.model.components.wall_edge import Flange, WallEdge
from yure.model.standards import concrete as rc
from yure.model.walls.parts import Boundary, Line, Web
from yure.model.walls.runs import Run, clear_length, runs_of, webs_at_edges

SIMPSON, RADAU = ((0.0, 1 / 6), (1 / 2, 2 / 3), (1.0, 1 / 6)), ((0.0, 1 / 4), (2 / 3, 3 / 4))
"""A strip's springs from the foot up: where each lies, and the length that it stands for, over the storey's height."""
# Strips lie at Lobatto's points across a panel, which give its area and second moment exactly. Three are enough where a
# column or another wall takes the compression at each edge. A free end needs seven, to find the neutral axis.
_HELD_STRIPS, _FREE_STRIPS = 3, 7
# A flange counts as such a wall if it has this share of the area of the straight wall that it ends.
_LEAST_FLANGE = 0.5
# The strips inside a panel keep at least this share of their area beside an opening.
_LEAST_BESIDE_OPENING = 0.05

_LEAST_COLUMN = 0.15
"""A column with less than this share of its wall's area leaves much of the compression to the web."""


class Section(NamedTuple):
    """A part of a wall's horizontal section. Each field is a sum over its area."""

    stiffness: float = 0.0
    """Ec·A"""
    concrete_force: float = 0.0
    """Fc·A"""
    crack_force: float = 0.0
    bar_area: float = 0.0
    bar_force: float = 0.0

    @classmethod
    def of(
        cls, area: float, concrete_strength: float, bar_area: float, bar_force: float, modulus: float | None = None
    ) -> Section:
        stresses = (
            rc.elastic_modulus(concrete_strength, modulus),
            concrete_strength,
            rc.cracking_stress(concrete_strength),
        )
        return cls(area * stresses[0], area * stresses[1], area * stresses[2], bar_area, bar_force)

    def times(self, factor: float) -> Section:
        return Section(*(factor * each for each in self))

    def plus(self, other: Section) -> Section:
        return Section(*(own + more for own, more in zip(self, other, strict=True)))


class Strip(NamedTuple):
    shares: tuple[tuple[Line, float], ...]
    """Its strain is the sum of these edges' strains, each times its share. A strip on an edge has that edge alone."""
    section: Section
    height: float
    hinge_length: float
    """The height over which plastic strain is taken to spread: half the wall's length, but at most the storey's."""
    rule: tuple[tuple[float, float], ...] = SIMPSON
    label: int | None = None
    """This and the next are those of `WallEdge`."""
    flange: Flange | None = None

    def springs(self, strain: float, post_yield_ratio: float) -> list[WallEdge]:
        """From the foot up. `strain` is the shortening that gravity has already caused."""
        springs = [
            spring(self.section, share * self.height, strain, post_yield_ratio, self.hinge_length, number)
            for number, (_, share) in enumerate(self.rule)
        ]
        if self.label is None and self.flange is None:
            return springs
        return [each.model_copy(update={"label": self.label, "flange": self.flange}) for each in springs]


@functools.lru_cache(maxsize=4096)
def spring(
    section: Section, length: float, strain: float, post_yield_ratio: float, hinge_length: float, number: int | None
) -> WallEdge:
    """A `length` of a strip or of a column. `number` counts a strip's springs from the foot."""
    stiffness = section.stiffness / length
    return WallEdge(
        stiffness=stiffness,
        weight=strain * section.stiffness,
        bar_stiffness=min(STEEL_MODULUS * section.bar_area / length, rc.HIGHEST_CRACKING * stiffness),
        bar_strength=section.bar_force,
        crack_force=min(section.crack_force, rc.HIGHEST_CRACKING * section.bar_force),
        post_yield_ratio=post_yield_ratio,
        crushing_deformation=section.concrete_force / stiffness,
        length=length,
        hinge_length=hinge_length,
        number=number,
    )


@functools.cache
def _lobatto(count: int) -> list[tuple[float, float]]:
    """The points from 0 to 1, each with its weight."""
    legendre = np.polynomial.Legendre.basis(count - 1)
    points = np.array([-1.0, *np.sort(legendre.deriv().roots().real), 1.0])
    weights = 1 / (count * (count - 1) * legendre(points) ** 2)
    return list(zip(((points + 1) / 2).round(14).tolist(), weights.tolist(), strict=True))


class Strips:
    """All the strips of a model's walls."""

    def __init__(self, webs: Sequence[Web], columns: Mapping[Line, Boundary]) -> None:
        self.columns, self.runs = columns, runs_of(webs, columns)
        self.edges = dict[Line, Strip]()
        """The strip on each edge. It includes the column there, unless that carries its own axial force."""
        self.inner = dict[Web, list[Strip]]()
        self.webs_at, self._standing_on = (
            webs_at_edges(webs),
            {tuple(foot for foot, _ in web.edges): web for web in webs},
        )
        for web in webs:
            self._add(web)
        for line, strip in self.edges.items():
            if (column := columns.get(line)) and not column.own_stiffness:
                own = Section.of(
                    column.area, column.concrete_strength, column.bar_area, column.bar_force, column.modulus
                )
                self.edges[line] = strip._replace(section=strip.section.plus(own))
        for group in self._joined(webs):
            if all(map(self._yields_above_first, group)):
                for web in group:
                    self.inner[web] = [each._replace(rule=RADAU) for each in self.inner[web]]
                    self.edges |= {line: self.edges[line]._replace(rule=RADAU) for line in web.edges}
        self._mark_flanges()

    def _mark_flanges(self) -> None:
        """Each edge belongs to the shortest straight wall through it. That is a flange if it joins only longer walls.

        The walls that it joins on this edge count. If there are none, those on its other edges do.
        """
        labels = {line: label for label, line in enumerate(self.edges)}
        for line, webs in self.webs_at.items():
            own = min(webs, key=self._hinge_length)
            run = self.runs[own]
            if joining := self._joining(run, [line]) or self._joining(run, run.lines):
                longer = min(map(self._hinge_length, joining))
                if longer > self._hinge_length(own) and len(run.ends) == 2:
                    flange = Flange((labels[run.ends[0]], labels[run.ends[1]]), longer)
                    self.edges[line] = self.edges[line]._replace(flange=flange)
                    self.edges |= {end: self.edges[end]._replace(label=labels[end]) for end in run.ends}

    def _joining(self, run: Run, lines: Sequence[Line]) -> list[Web]:
        """The panels that meet the run at an angle on these of its edges."""
        return [web for line in lines for web in self.webs_at[line] if self.runs[web] is not run]

    def _hinge_length(self, web: Web) -> float:
        return min(web.height, self.runs[web].overall_length / 2)

    def _joined(self, webs: Sequence[Web]) -> list[list[Web]]:
        """The groups of panels that share edges."""
        groups, taken = list[list[Web]](), set[Web]()
        for first in (each for each in webs if each not in taken):
            groups.append(group := [first])
            taken.add(first)
            for web in group:
                group += (more := [each for line in web.edges for each in self.webs_at[line] if each not in taken])
                taken.update(more)
        return groups

    def _yields_above_first(self, web: Web) -> bool:
        """Whether a panel stands on this one that takes all the moment at its head, and is nowhere stronger."""
        upper = self._standing_on.get(tuple(head for _, head in web.edges))
        if upper is None or web.is_loaded_at_head or len(self.inner[upper]) != len(self.inner[web]):
            return False
        pairs = [(one.section, other.section) for one, other in zip(self.inner[web], self.inner[upper], strict=True)]
        for own, above in zip(web.edges, upper.edges, strict=True):
            if len(self.webs_at[own]) != len(self.webs_at[above]):
                return False
            pairs.append((self._with_column(own), self._with_column(above)))
        return all(
            one.bar_force >= other.bar_force and one.concrete_force >= other.concrete_force for one, other in pairs
        )

    def _with_column(self, line: Line) -> Section:
        """The section on an edge, with a column that carries its own axial force too."""
        section, column = self.edges[line].section, self.columns.get(line)
        if column is None or not column.own_stiffness:
            return section
        own = Section.of(column.area, column.concrete_strength, column.bar_area, column.bar_force, column.modulus)
        return section.plus(own._replace(stiffness=column.own_stiffness))

    def _is_held(self, web: Web, line: Line) -> bool:
        """Whether a column or other walls on this edge take the compression there."""
        others = [each for each in self.webs_at[line] if each != web]
        whole = sum(map(_area, self.runs[web].webs))
        if line in self.columns and self.columns[line].area >= _LEAST_COLUMN * whole:
            return True
        return any(each in self.runs[web].webs for each in others) or sum(map(_area, others)) >= _LEAST_FLANGE * whole

    def _add(self, web: Web) -> None:
        wall, run, stress = web.section, self.runs[web], web.section.bar_stress
        bars = wall.vertical_steel_ratio * wall.thickness * max(clear_length(web, self.columns), web.length / 10)
        whole = Section.of(wall.thickness * web.length, web.concrete_strength, bars, bars * stress, web.modulus)
        is_held = all(self._is_held(web, line) for line in web.edges)
        (_, at_edge), *inside, _ = _lobatto(_HELD_STRIPS if is_held else _FREE_STRIPS)
        hinge = self._hinge_length(web)
        left = max(1 - (wall.opening_width or 0.0) / (web.length * (1 - 2 * at_edge)), _LEAST_BESIDE_OPENING)
        self.inner[web] = [
            Strip(((web.edges[0], 1 - place), (web.edges[1], place)), whole.times(left * weight), web.height, hinge)
            for place, weight in inside
        ]
        for line in web.edges:
            known = self.edges.get(line) or Strip(((line, 1.0),), Section(), web.height, hinge)
            section = known.section.plus(whole.times(at_edge))
            if wall.end_bars and line in run.ends and line not in self.columns:
                area = parse_bars(wall.end_bars)[0]
                section = section.plus(Section(bar_area=area, bar_force=area * stress))
            self.edges[line] = known._replace(section=section, hinge_length=min(known.hinge_length, hinge))

    @property
    def all(self) -> list[Strip]:
        return [*self.edges.values(), *(strip for strips in self.inner.values() for strip in strips)]

    def strains(self, loads: Mapping[Line, float]) -> dict[Line, float]:
        """The elastic shortening strain of each edge under these downward `loads` on the edges."""
        numbers = {line: number for number, line in enumerate(self.edges)}
        if not numbers:
            return {}
        terms = [
            (numbers[one], numbers[other], first * second * strip.section.stiffness)
            for strip in self.all
            for one, first in strip.shares
            for other, second in strip.shares
        ]
        terms += [(numbers[at], numbers[at], self.columns[at].own_stiffness) for at in numbers if at in self.columns]
        rows, columns, values = zip(*terms, strict=True)
        matrix = scipy.sparse.csr_array((values, (rows, columns)))
        strains = np.zeros(len(numbers))
        # Only the edges of walls that join are coupled, so each such group is solved by itself.
        count, groups = scipy.sparse.csgraph.connected_components(matrix)
        forces = np.array([loads[line] for line in numbers])
        for own in (np.flatnonzero(groups == group) for group in range(count)):
            strains[own] = np.linalg.solve(matrix[own][:, own].toarray(), forces[own])
        return dict(zip(numbers, strains.round(14).tolist(), strict=True))

    def yield_moment(self, web: Web, strains: Mapping[Line, float]) -> float:
        """My of the run that `web` belongs to, in the weaker sense, under the gravity load that `strains` stand for.

        All bars have yielded, and the compression acts at the run's end. That is the usual

            My = at·σy·l + 0.5·aw·σwy·l + 0.5·N·l

        Where the end is too weak for that compression, the strips next to it take the rest. Walls that join at an angle
        add only the strip on the shared edge.
        """
        run, (x, y) = self.runs[web], web.direction
        places = {run.webs[0].edges[0]: 0.0}
        for each in run.webs:
            along = x * each.span[0] + y * each.span[1]
            start, end = each.edges
            places |= {end: places[start] + along} if start in places else {start: places[end] - along}
        rows, edges = [], [self.edges[line]._replace(section=self._with_column(line)) for line in run.lines]
        for strip in (*edges, *(one for each in run.webs for one in self.inner[each])):
            section, weight = strip.section, strain_of(strip, strains) * strip.section.stiffness
            place = sum(share * places[line] for line, share in strip.shares)
            rows.append((place, weight + section.bar_force, section.concrete_force + 2 * section.bar_force))
        moments = []
        for positions, pulls, capacities in (np.array(sorted(rows, reverse=each)).T for each in (False, True)):
            pushes = np.diff(np.minimum(np.cumsum(capacities), pulls.sum()), prepend=0.0)
            moments.append(abs(float((pulls - pushes) @ positions)))
        return min(moments)


def _area(web: Web) -> float:
    return web.section.thickness * web.length


def strain_of(strip: Strip, strains: Mapping[Line, float]) -> float:
    return sum(share * strains[line] for line, share in strip.shares)
