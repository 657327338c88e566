"""A space frame's walls, in the terms of `yure.model.walls`."""

from collections.abc import Collection, Mapping
from itertools import accumulate
from typing import Any

from yure.model.components.column_section import ColumnSection
from yure.model.grid_frame.frame import SpaceFrame, Wall
from yure.model.grid_frame.parts import Edge, Node, Panel, below, next_node, node_name
from yure.model.walls import shear
from yure.model.walls.parts import Boundary, Line, Web
from yure.model.walls.spans import Uprights, shear_spans
from yure.model.walls.strips import Section, Strips, spring, strain_of


def line_under(head: Node) -> Line:
    return below(head), head


class FrameWalls:
    """`walls` holds the schedules' rows by direction and by the joint at the top of their first edge.

    `columns` holds each column's section, and whether it is interacting, by the joint at its head. `loads` holds the
    gravity force under each joint. `beams` holds the beams' places, as `walls` does.
    """

    def __init__(
        self,
        model: SpaceFrame,
        walls: Mapping[tuple[str, Node], Wall],
        columns: Mapping[Node, tuple[ColumnSection, bool]],
        loads: Mapping[Node, float],
        beams: Collection[tuple[str, Node]],
    ) -> None:
        self.model, self._columns, self._loads = model, columns, loads
        self._levels = [0.0, *accumulate(storey.height for storey in model.storeys)]
        self._beam_ends = {
            (along, end)
            for along, node in beams
            if (along, node) not in walls
            for end in (node, next_node(node, along))
        }
        self.webs = {(direction, node): self._web(node, wall) for (direction, node), wall in walls.items()}
        self.heads = list(
            dict.fromkeys(each for direction, node in walls for each in (node, next_node(node, direction)))
        )
        """The joint at the head of each edge."""
        self._boundaries = {line_under(node): self._boundary(node) for node in self.heads if node in columns}
        self._strips = Strips(list(self.webs.values()), self._boundaries)
        self._strains = self._strips.strains({line_under(node): loads[node] for node in self.heads})
        self._under = {(level, i, j) for top, i, j in self.heads for level in range(1, top)}

    def _web(self, node: Node, wall: Wall) -> Web:
        model, end, storey = self.model, next_node(node, wall.direction), self.model.storeys[node[0] - 1]
        return Web(
            section=wall,
            concrete_strength=storey.concrete_strength,
            edges=(line_under(node), line_under(end)),
            span=(model.grid_x[end[1]] - model.grid_x[node[1]], model.grid_y[end[2]] - model.grid_y[node[2]]),
            level=self._levels[node[0] - 1],
            height=storey.height,
            field=f"storeys[{node[0]}].walls[{storey.walls.index(wall) + 1}]",
            is_loaded_at_head=any((wall.direction, each) in self._beam_ends for each in (node, end)),
            modulus=storey.concrete_modulus,
        )

    def _boundary(self, node: Node) -> Boundary:
        section, interacts = self._columns[node]
        return Boundary(
            sides=((section.size[0], 0.0), (0.0, section.size[1])),
            concrete_strength=section.concrete_strength,
            bar_area=float(section.bars[2].sum()),
            bar_force=section.bar_force,
            own_stiffness=float(section.stiffnesses[0]) * interacts,
            modulus=section.modulus,
        )

    def has_edge(self, head: Node) -> bool:
        return line_under(head) in self._strains

    def column_weight(self, head: Node) -> float:
        """The gravity force in the column under a joint, from which its strength is found.

        An interacting column shares the load with its walls by their stiffness. As it cracks it lengthens, and so takes
        the load over. A column with independent hinges cannot do that, and is given the whole load from the start.
        """
        section, interacts = self._columns[head]
        if not (interacts and self.has_edge(head)):
            return self._loads[head]
        return float(section.stiffnesses[0] * max(self._strains[line_under(head)], 0.0))

    def edge_section(self, head: Node) -> Section:
        return self._strips.edges[line_under(head)].section

    def panels(self) -> list[Panel]:
        model, lines, panels = self.model, [line_under(head) for head in self._loads if self.webs], []
        places: dict[Any, Any] = {
            (level, i, j): (model.grid_x[i], model.grid_y[j], self._levels[level])
            for level, i, j in (*self._loads, *map(below, self._loads))
        }
        spans = shear_spans(self._strips.runs, Uprights(lines, places))
        for (direction, node), web in self.webs.items():
            run, end = self._strips.runs[web], next_node(node, direction)
            strength = shear.shear_strength(web, run, self._boundaries, spans[web], self._strains)
            inner = [
                (strip.shares[1][1], strip.springs(strain_of(strip, self._strains), model.post_yield_ratio))
                for strip in self._strips.inner[web]
            ]
            panels.append(
                Panel(
                    name=f"{getattr(web.section, 'name', '')} {node_name(node)}–{node_name(end)}".strip(),
                    storey=node[0] - 1,
                    direction=direction,
                    start=node,
                    end=end,
                    length=web.length,
                    spring=shear.shear_spring(web, run, strength, model.post_yield_ratio, model.unloading_exponent),
                    strips=inner,
                    yield_moment=self._strips.yield_moment(web, self._strains),
                    web=web,
                    run=run,
                )
            )
        return panels

    def edges(self, head: Node, name: str) -> list[Edge]:
        """The springs under a joint that lies on a wall's edge, or that carries one. `name` is that of its column."""
        hardening, is_merged = self.model.post_yield_ratio, head in self._columns and not self._columns[head][1]
        name = f"{name} {'N' if is_merged else 'W'}"
        if self.has_edge(head):
            springs = self._strips.edges[line_under(head)].springs(self._strains[line_under(head)], hardening)
            return [
                Edge(name + suffix, head[0] - 1, head, each)
                for suffix, each in zip(("", "-2", "-3"), springs, strict=False)
            ]
        if is_merged and head in self._under:
            column, height = self._boundary(head), self.model.storeys[head[0] - 1].height
            section = Section.of(
                column.area, column.concrete_strength, column.bar_area, column.bar_force, column.modulus
            )
            law = spring(section, height, self._loads[head] / section.stiffness, hardening, height, None)
            return [Edge(name, head[0] - 1, head, law)]
        return []
