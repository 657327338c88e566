"""A space frame's schedules as single members, each with its flexible length and its hinges."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from yure.messages import InputError
from yure.model import concrete_formulas as rc
from yure.model.frame import Beam, Column, SpaceFrame, Wall
from yure.model.rebar import STEEL_MODULUS, parse_bars, parse_hoops, perimeter_area, yield_stress
from yure.model.springs import Bilinear, Muto, Spring, Takeda
from yure.model.wall_edge import WallEdge
from yure.units import GRAVITY

Node = tuple[int, int, int]
"""Level (0 is the ground), and the grid indices along X and Y."""

# A lightly reinforced section would otherwise crack above its yield moment.
_HIGHEST_CRACKING = 0.9


@dataclass(frozen=True)
class Bending:
    """A beam, or a column's bending in one plane. `hinge` relates end moment and rotation under double curvature."""

    name: str
    storey: int
    direction: str
    start: Node
    end: Node
    zones: tuple[float, float]
    length: float
    bending_stiffness: float
    shear_stiffness: float
    hinge: Spring
    shear_strength: float
    has_hoops: bool

    @property
    def is_column(self) -> bool:
        return self.start[0] != self.end[0]


@dataclass(frozen=True)
class Panel:
    name: str
    storey: int
    direction: str
    start: Node
    end: Node
    """The two upper corners."""
    length: float
    spring: Spring


@dataclass(frozen=True)
class Edge:
    """A column at the end of a wall, or under one."""

    name: str
    storey: int
    end: Node
    spring: WallEdge


@dataclass(frozen=True)
class Members:
    """Results list two hinges for each of `bending`, then the `panels`, then the `edges`."""

    bending: list[Bending]
    panels: list[Panel]
    edges: list[Edge]
    axial_stiffness: dict[Node, float]
    """Of the column below each node, with its share of any wall."""
    axial_force: dict[Node, float]


def _beyond(node: Node, direction: str) -> Node:
    return node[0], node[1] + (direction == "x"), node[2] + (direction == "y")


def line_name(axis: str, index: int) -> str:
    return f"{axis.upper()}{index + 1}"


def _place(node: Node) -> str:
    return f"{line_name('x', node[1])}/{line_name('y', node[2])}"


@functools.lru_cache(maxsize=8)
def members(model: SpaceFrame) -> Members:
    return _Builder(model).members()


class _Builder:
    def __init__(self, model: SpaceFrame) -> None:
        self.model = model
        self.columns, self.beams, self.walls = (
            {
                (direction, (storey + 1, i, j)): entry
                for storey in range(len(model.storeys))
                for (direction, i, j), entry in model.placed(storey, schedule).items()
            }
            for schedule in ("columns", "beams", "walls")
        )
        self.axial_force = self._gravity()

    def _gravity(self) -> dict[Node, float]:
        """Each floor's weight goes to the grid points by tributary area, and from each to the nearest column below."""
        grids = np.array(self.model.grid_x), np.array(self.model.grid_y)
        points = np.stack(np.meshgrid(*grids, indexing="ij"), axis=-1)
        carried, forces = np.zeros(points.shape[:2]), dict[Node, float]()
        for level in range(len(self.model.storeys), 0, -1):
            standing = tuple(np.array([node[1:] for _, node in self.columns if node[0] == level]).T)
            loads = carried + GRAVITY * self.model.storeys[level - 1].mass * self.model.slab(level - 1).shares
            distances = np.linalg.norm(points[:, :, None] - points[standing], axis=-1)
            nearest = distances <= distances.min(axis=-1, keepdims=True) + 1e-9
            carried = np.zeros(carried.shape)
            carried[standing] = (loads[..., None] * nearest / nearest.sum(axis=-1, keepdims=True)).sum(axis=(0, 1))
            forces |= {(level, int(i), int(j)): float(carried[i, j]) for i, j in zip(*standing, strict=True)}
        return forces

    def members(self) -> Members:
        bending = [
            self._column(node, column, direction) for (_, node), column in self.columns.items() for direction in "xy"
        ]
        bending += [self._beam(node, beam) for (_, node), beam in self.beams.items()]
        panels = [self._panel(node, wall) for (_, node), wall in self.walls.items()]
        areas = {node: column.width * column.depth for (_, node), column in self.columns.items()}
        for panel, wall in zip(panels, self.walls.values(), strict=True):
            # A sixth of the web at each end has the web's second moment of area.
            for node in (panel.start, panel.end):
                areas[node] += wall.thickness * panel.length / 6
        storeys = self.model.storeys
        axial = {
            node: rc.elastic_modulus(storeys[node[0] - 1].concrete_strength) * area / storeys[node[0] - 1].height
            for node, area in areas.items()
        }
        edges = [self._edge(node, web, axial[node]) for node, web in self._webs(panels).items()]
        return Members(sorted(bending, key=lambda member: member.storey), panels, edges, axial, self.axial_force)

    def _webs(self, panels: list[Panel]) -> dict[Node, tuple[float, float]]:
        """For each edge, the area and strength of the walls' vertical bars that go with it: half of each wall's."""
        webs = dict[Node, tuple[float, float]]()
        for panel, wall in zip(panels, self.walls.values(), strict=True):
            ends = panel.start, panel.end
            clear = max(panel.length - sum(self._column_size(node, panel.direction) for node in ends) / 2, 0.0)
            bars = wall.steel_ratio * wall.thickness * clear / 2
            for node in ends:
                area, strength = webs.get(node, (0.0, 0.0))
                webs[node] = area + bars, strength + bars * yield_stress(wall.steel)
        under = {
            (level, i, j): (0.0, 0.0)
            for top, i, j in webs
            for level in range(1, top)
            if ("", (level, i, j)) in self.columns
        }
        return dict(sorted((under | webs).items()))

    def _edge(self, node: Node, web: tuple[float, float], stiffness: float) -> Edge:
        column, storey = self.columns["", node], self.model.storeys[node[0] - 1]
        bars, concrete = perimeter_area(column.bars_x, column.bars_y), storey.concrete_strength
        strength = bars * yield_stress(column.steel) + web[1]
        cracking = rc.cracking_stress(concrete) * stiffness * storey.height / rc.elastic_modulus(concrete)
        spring = WallEdge(
            stiffness=stiffness,
            weight=self.axial_force[node],
            bar_stiffness=min(STEEL_MODULUS * (bars + web[0]) / storey.height, stiffness),
            bar_strength=strength,
            crack_force=min(cracking, _HIGHEST_CRACKING * strength)
            if self.model.hinges == "takeda"
            else _HIGHEST_CRACKING * strength,
            post_yield_ratio=self.model.post_yield_ratio,
        )
        return Edge(f"{column.name} {_place(node)} N".strip(), node[0] - 1, node, spring)

    def _span(self, node: Node, direction: str) -> float:
        grid, index = (self.model.grid_x, node[1]) if direction == "x" else (self.model.grid_y, node[2])
        return grid[index + 1] - grid[index]

    def _beam_depth(self, node: Node, direction: str) -> float:
        behind = node[0], node[1] - (direction == "x"), node[2] - (direction == "y")
        return float(
            max(
                (self.beams[direction, each].depth for each in (node, behind) if (direction, each) in self.beams),
                default=0.0,
            )
        )

    def _column_size(self, node: Node, direction: str) -> float:
        meeting = (self.columns.get(("", (level, *node[1:]))) for level in (node[0], node[0] + 1))
        return float(max((each.width if direction == "x" else each.depth for each in meeting if each), default=0.0))

    def _column(self, node: Node, column: Column, direction: str) -> Bending:
        storey, foot = self.model.storeys[node[0] - 1], (node[0] - 1, node[1], node[2])
        width, depth = (column.depth, column.width) if direction == "x" else (column.width, column.depth)
        area, inset = parse_bars(column.bars_x if direction == "x" else column.bars_y)
        axial = self.axial_force[node]
        strength = rc.column_yield_moment(
            storey.concrete_strength, width, depth, area * yield_stress(column.steel), axial
        )
        if strength <= 0:
            error = InputError(
                "frame.crushed",
                "the column at {place} cannot carry its {force:,.0f} kN of gravity load",
                place=_place(node),
                force=axial,
            )
            raise error.at(field=self._field(node, "columns", column))
        faces = self._beam_depth(foot, direction) / 2, self._beam_depth(node, direction) / 2
        section = _Section(width, depth, depth - column.cover - inset, area, strength, axial, 1.0)
        return self._bending(
            f"{column.name} {_place(node)} {direction.upper()}",
            column,
            direction,
            foot,
            node,
            storey.height,
            faces,
            section,
        )

    def _beam(self, node: Node, beam: Beam) -> Bending:
        """The rules are the same both ways, so the two strengths are averaged; a sway mechanism needs their sum."""
        layers = [(area, beam.depth - beam.cover - inset) for area, inset in map(parse_bars, (beam.top, beam.bottom))]
        strength = sum(rc.beam_yield_moment(area * yield_stress(beam.steel), lever) for area, lever in layers) / 2
        area, lever = np.mean(layers, axis=0)
        end = _beyond(node, beam.direction)
        faces = self._column_size(node, beam.direction) / 2, self._column_size(end, beam.direction) / 2
        section = _Section(beam.width, beam.depth, float(lever), float(area), strength, 0.0, beam.stiffness_factor)
        return self._bending(
            f"{beam.name} {_place(node)}–{_place(end)}",
            beam,
            beam.direction,
            node,
            end,
            self._span(node, beam.direction),
            faces,
            section,
        )

    def _bending(
        self,
        name: str,
        entry: Column | Beam,
        direction: str,
        start: Node,
        end: Node,
        span: float,
        faces: tuple[float, float],
        section: "_Section",
    ) -> Bending:
        model, concrete = self.model, self.model.storeys[end[0] - 1].concrete_strength
        if sum(faces) >= span:
            raise InputError("frame.no-length", "the joints at its ends leave it no clear length").at(
                field=self._field(end, "columns" if isinstance(entry, Column) else "beams", entry)
            )
        # A joint is rigid up to a quarter of the member's depth inside its face (AIJ RC standard, article 9).
        near, far = (max(face - section.depth / 4, 0.0) * model.rigid_zones for face in faces)
        length = span - near - far
        bending = section.stiffness_factor * rc.elastic_modulus(concrete) * section.width * section.depth**3 / 12
        shear = (
            rc.shear_modulus(concrete) * section.width * section.depth / rc.SHEAR_SHAPE_FACTOR
            if model.shear_deformation
            else np.inf
        )
        stiffness, strength = 6 * bending / length, entry.yield_moment or section.yield_moment
        hinge: Spring = Bilinear(stiffness=stiffness, yield_force=strength, post_yield_ratio=model.post_yield_ratio)
        if model.hinges == "takeda":
            cracking = entry.crack_moment or rc.cracking_moment(concrete, section.width, section.depth, section.axial)
            sugano = rc.yield_stiffness_ratio(
                concrete,
                section.width,
                section.depth,
                section.effective_depth,
                section.steel_area,
                (span - sum(faces)) / 2,
                section.axial,
            )
            hinge = Takeda(
                stiffness=stiffness,
                crack_force=cracking
                if entry.crack_moment and cracking < strength
                else min(cracking, _HIGHEST_CRACKING * strength),
                yield_force=strength,
                yield_deformation=strength / ((entry.yield_stiffness_ratio or sugano) * stiffness),
                post_yield_ratio=model.post_yield_ratio,
                unloading_exponent=model.unloading_exponent,
            )
        ratio = parse_hoops(entry.hoops) / section.width if entry.hoops else rc.LEAST_HOOP_RATIO
        # The law gives shear bars no more than their nominal strength.
        hoops = ratio, 1000.0 * int((entry.hoop_steel or "SD295")[2:])
        sizes = section.width, section.depth, section.effective_depth, section.steel_area, (span - sum(faces)) / 2
        carried = rc.shear_strength(concrete, *sizes, section.axial, hoops)
        return Bending(
            name.strip(),
            end[0] - 1,
            direction,
            start,
            end,
            (near, far),
            length,
            bending,
            shear,
            hinge,
            carried,
            bool(entry.hoops),
        )

    def _panel(self, node: Node, wall: Wall) -> Panel:
        storey, length, end = (
            self.model.storeys[node[0] - 1],
            self._span(node, wall.direction),
            _beyond(node, wall.direction),
        )
        area = wall.thickness * length
        cracking = area * rc.wall_cracking_stress(storey.concrete_strength)
        strength = wall.strength or cracking + area * wall.steel_ratio * yield_stress(wall.steel)
        stiffness = rc.shear_modulus(storey.concrete_strength) * area / (rc.SHEAR_SHAPE_FACTOR * storey.height)
        spring = Muto(
            stiffness=stiffness,
            crack_force=min(cracking, _HIGHEST_CRACKING * strength),
            yield_force=strength,
            yield_deformation=max(rc.WALL_YIELD_STRAIN * storey.height, strength / stiffness),
            post_yield_ratio=self.model.post_yield_ratio,
            unloading_exponent=self.model.unloading_exponent,
        )
        return Panel(
            f"{wall.name} {_place(node)}–{_place(end)}".strip(), node[0] - 1, wall.direction, node, end, length, spring
        )

    def _field(self, node: Node, schedule: str, entry: Any) -> str:
        return f"storeys[{node[0]}].{schedule}[{getattr(self.model.storeys[node[0] - 1], schedule).index(entry) + 1}]"


@dataclass(frozen=True)
class _Section:
    width: float
    depth: float
    effective_depth: float
    steel_area: float
    yield_moment: float
    axial: float
    stiffness_factor: float
