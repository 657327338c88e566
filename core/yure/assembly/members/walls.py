"""The deformations of a member model's walls, as rows over d, and their springs. `kinematics.py` says what d is."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from yure.assembly.walls import EdgeMovement, bending_drift, between
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.components.springs import Muto
from yure.model.standards import concrete as rc
from yure.model.walls import shear
from yure.model.walls.parts import Line, Web
from yure.model.walls.strips import SIMPSON, Strip
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.nodes import RX, RY, X, Y, Z

# The spring that turns a corner with its wall has this many times the stiffness E·t·l², l being the longer side.
_TIE = 100.0
_UNLOADING_EXPONENT = 0.4


class Row(NamedTuple):
    form: LinearForm
    stiffness: float
    """While the model is elastic."""
    ends: tuple[Any, Any]
    """Two nodes between which it lies."""


class WallRows:
    """The rows of T that belong to walls, counted from the first of them.

    Each edge has two nodes of its own between its three springs, which only rise. They are numbered from `first_node`.
    """

    def __init__(self, model: MemberModel, first_node: int) -> None:
        self.model, self.layout, self.rows = model, model.wall_layout, list[Row]()
        strips, positions = self.layout.strips, model.geometry.positions
        lines: list[Any] = list(strips.edges)
        self.inner_positions = np.repeat(positions[np.reshape(lines, (-1, 2)).astype(int)].mean(axis=1), 2, axis=0)
        self._edges = {
            (foot, head): EdgeMovement([{6 * node + Z: 1.0} for node in (foot, inner, inner + 1, head)])
            for inner, (foot, head) in zip(range(first_node, first_node + 2 * len(lines), 2), lines, strict=True)
        }
        self.shears = {web: self._add_shear(web) for web in self.layout.webs}
        self.edges = {line: self._add_strip(strips.edges[line], self._edges[line], line) for line in lines}
        """This and the next hold the row of each strip's lowest spring. The other two follow it."""
        self.inner = {
            web: [
                self._add_strip(
                    each, between([self._edges[line] for line in web.edges], each.shares[1][1]), web.edges[0]
                )
                for each in strips.inner[web]
            ]
            for web in self.layout.webs
        }
        self.gains = {line: self._add_gain(line) for line, each in self.layout.boundaries.items() if each.own_stiffness}
        """The sixth deformation of each interacting column on an edge."""
        self.drifts = {line: [self._add(_across(line, unit), 0.0, line) for unit in np.eye(2)] for line in lines}
        """Each edge's drifts along X and Y, for P-Δ."""
        self.ties = [self._add(*each) for each in (*self._horizontal_bars(), *self._turning_corners())]
        """The springs that stay elastic."""

    def _add(self, form: LinearForm, stiffness: float, ends: Any) -> int:
        self.rows.append(Row(form, stiffness, ends))
        return len(self.rows) - 1

    def _add_shear(self, web: Web) -> int:
        drift = combined(*((0.5, _across(line, web.direction)) for line in web.edges))
        turning = bending_drift([self._edges[line] for line in web.edges], web.length, web.height)
        stiffness = shear.shear_stiffness(web, self.layout.strips.runs[web])
        return self._add(combined((1.0, drift), (-1.0, turning)), stiffness, (web.edges[0][0], web.edges[1][1]))

    def _add_strip(self, strip: Strip, movement: EdgeMovement, ends: Line) -> int:
        pairs = zip(movement.elongations, strip.rule, strict=True)
        return min(
            [self._add(form, strip.section.stiffness / (share * strip.height), ends) for form, (_, share) in pairs]
        )

    def _add_gain(self, line: Line) -> int:
        """The gain in N counts from the column's start, which may be its head. `Elastic` gives its stiffness."""
        edge, starts_at = self._edges[line], self.model.geometry.members.ends[self.layout.columns[line], 0]
        form = edge.of_a_column[1] if starts_at == line[0] else combined((1.0, edge.mean), (-1.0, edge.lifts[0]))
        return self._add(form, 0.0, line)

    def _horizontal_bars(self) -> Iterator[Row]:
        """The upper and the lower half of each panel, in horizontal tension. A rigid floor leaves them unstrained."""
        for web in self.layout.webs:
            stiffness = (
                rc.elastic_modulus(web.concrete_strength, web.modulus)
                * web.section.thickness
                * web.height
                / 2
                / web.length
            )
            yield from (Row(_across(ends, web.direction), stiffness, ends) for ends in zip(*web.edges, strict=True))

    def _turning_corners(self) -> Iterator[Row]:
        """A corner turns with the wall's horizontal section, unless its support holds it."""
        meeting = dict[Any, dict[frozenset[Any], tuple[Web, Any]]]()
        for web in self.layout.webs:
            for side in zip(*web.edges, strict=True):
                for node in side:
                    meeting.setdefault(node, {})[frozenset(side)] = web, side
        for node, sides in meeting.items():
            for (x, y), in_line in _by_direction(list(sides.values())):
                own = {6 * node + RY: x, 6 * node + RX: -y}
                if all(key % 6 in self.model.nodes[node].held for key, weight in own.items() if abs(weight) > 1e-6):
                    continue
                total = sum(web.length for web, _ in in_line)
                lean = combined(*((sense / total, {6 * a + Z: 1.0, 6 * b + Z: -1.0}) for _, (sense, (a, b)) in in_line))
                web = in_line[0][0]
                stiffness = rc.elastic_modulus(web.concrete_strength, web.modulus) * web.section.thickness
                yield Row(
                    combined((1.0, own), (-1.0, lean)), _TIE * stiffness * max(total, web.height) ** 2, (node, node)
                )

    def shear_drift(self, line: Line) -> list[LinearForm]:
        """The part of an edge's drift along X and along Y that is the shear of its walls."""
        runs = _by_direction([(web, self.rows[self.shears[web]].form) for web in self.layout.strips.webs_at[line]])
        shears = [
            combined(
                *(
                    (sense * web.length / sum(each.length for each, _ in in_line), form)
                    for web, (sense, form) in in_line
                )
            )
            for _, in_line in runs
        ]
        weights = np.linalg.pinv([direction for direction, _ in runs]).round(14).tolist()
        return [combined(*zip(row, shears, strict=True)) for row in weights]

    def under_gravity(self, forces: Floats) -> tuple[dict[Line, float], dict[Line, float]]:
        """Each edge's shortening strain, and the compression that its strips carry, from these rows' elastic forces."""
        strips, strains, loads = self.layout.strips, {}, {}

        def mean(first: int) -> float:
            return -float(np.dot([share for _, share in SIMPSON], forces[first : first + 3]))

        for line, first in self.edges.items():
            strains[line], loads[line] = mean(first) / strips.edges[line].section.stiffness, mean(first)
        for web, firsts in self.inner.items():
            for strip, first in zip(strips.inner[web], firsts, strict=True):
                for line, share in strip.shares:
                    loads[line] += share * mean(first)
        return strains, loads

    def shear_springs(self, strains: dict[Line, float]) -> list[Muto]:
        layout, spans, springs = self.layout, self.layout.shear_spans, []
        for wall, web in zip(self.model.walls, layout.webs, strict=True):
            strength = shear.shear_strength(web, run := layout.strips.runs[web], layout.boundaries, spans[web], strains)
            springs.append(shear.shear_spring(web, run, strength, wall.hardening, _UNLOADING_EXPONENT))
        return springs


def _across(ends: Any, direction: Any) -> LinearForm:
    """The second node's displacement along a unit vector in plan, less the first's."""
    terms = (
        (sign * direction[axis], {6 * node + axis: 1.0})
        for sign, node in zip((-1, 1), ends, strict=True)
        for axis in (X, Y)
    )
    return combined(*terms)


def _by_direction(pairs: Sequence[tuple[Web, Any]]) -> list[tuple[tuple[float, float], list[tuple[Web, Any]]]]:
    """Gather webs that are in line. Each value becomes (sense, value), with −1 for a web that runs the other way."""
    groups = dict[tuple[float, float], list[tuple[Web, Any]]]()
    for web, value in pairs:
        x, y = next((each for each in groups if web.is_along(each)), web.direction)
        sense = float(np.sign(x * web.direction[0] + y * web.direction[1]))
        groups.setdefault((x, y), []).append((web, (sense, value)))
    return list(groups.items())
