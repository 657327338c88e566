"""One picture of a member model, in one pose."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.model.display.scenes import diagrams, ductility, profiles, symbols
from yure.model.display.scenes import projection as draw
from yure.model.display.scenes.cuts import Cut, metres
from yure.model.display.scenes.deflection import bows, chords
from yure.model.display.scenes.projection import deep, flat, nearer, project, segments
from yure.model.display.scenes.skeleton import LINKS, MISSING, Links, RigidFloor, Skeleton, Walls
from yure.show.drawing import Drawing, MemberState, Pose, Shape
from yure.show.figure import Colour, Style
from yure.show.language import tr
from yure.show.scene import Part, Scene, Solids, Targets, view_rotation

# Members and braces take their colours from this list. The bands of ductility follow it.
_COLOURS = draw.COLUMN, draw.BEAM, draw.BRACE, draw.SELECTED, "error", *ductility.COLOURS
_COLUMN, _BEAM, _BRACE, _SELECTED, _FAULTY, _FIRST_BAND = range(6)
# A deflected member is drawn in straight pieces: as many as keep the whole model under this number, and 8 at most.
_MOST_PIECES = 3000
# With more parts than this, selected and faulty ones are only coloured, since their outlines would hide the model.
_MOST_OUTLINED = 60
# The displacements of a run that has diverged are cut off at this, in m.
_FARTHEST = 1e4
_FLOOR = 0
_LINES_ON_A_WALL = 13
# The room that is left for displacements, as a share of the model's size.
_SWAY = 0.09


class Shown(NamedTuple):
    """The parts that a view shows."""

    nodes: Integers
    links: dict[str, Links]
    floors: list[RigidFloor]
    walls: Walls


class MemberPicture:
    """Builds the `Drawing` of one pose. Unless a name says otherwise, points are in view coordinates."""

    def __init__(self, skeleton: Skeleton, shown: Shown, cut: Cut | None, pose: Pose) -> None:
        self.skeleton, self.shown, self.cut, self.pose = skeleton, shown, cut, pose
        self.state, self.is_plan = pose.members or MemberState(), cut is not None and cut.kind == "plan"
        if (moved := self.state.displacements) is not None and not np.abs(moved).max() < _FARTHEST:
            self.state = replace(self.state, displacements=np.nan_to_num(moved).clip(-_FARTHEST, _FARTHEST))
        self.diagram = pose.look.diagram if self.state.end_forces is not None else ""
        self.is_solid = pose.look.is_solid and not self.diagram
        # A diagram stands on the undeformed frame, as it does on paper.
        self.is_moved = self.state.displacements is not None and not self.diagram
        self.rotation = view_rotation(*(pose.viewpoint if cut is None else cut.viewpoint))
        self.at_rest = self.nodes = project(skeleton.positions, self.rotation)
        if self.is_moved and self.state.displacements is not None:
            self.nodes = self.at_rest + project(self.state.displacements[:, :3], self.rotation)
        self.extent = float(np.ptp(skeleton.positions[shown.nodes], axis=0).max()) if len(shown.nodes) else 0.0
        self.symbol_size = float(np.clip(0.014 * self.extent, *(skeleton.usual_length * np.array([0.09, 0.2]))))
        self.selected, self.faulty = self._by_list(pose.selected), self._by_list(pose.faulty)
        count = len(shown.links["members"].indices)
        pieces = min(_MOST_PIECES // max(count, 1), 8) if self.is_moved else 1
        self.curves = {key: self.nodes[links.ends] for key, links in shown.links.items()}
        """(link, point, 3)"""
        # A damper of an isolation storey may lie inside the deep beam above it, so it is drawn just in front of that.
        self.curves["dampers"][..., 2] += 0.5 * skeleton.joint_sizes[shown.links["dampers"].ends].max(axis=1)[:, None]
        # Two pieces cannot show double curvature, and so are no better than one.
        self.is_bowed = pieces > 2
        if self.is_bowed:
            self.curves["members"] = self._on_members(shown.links["members"], np.linspace(0, 1, pieces + 1))

    def _by_list(self, parts: Sequence[Part]) -> dict[str, Integers]:
        """The indices of `parts` in each list. A section stands for the members and braces that have it."""
        listed, rows = defaultdict[str, list[int]](list), self.skeleton.rows
        for key, index in parts:
            listed[key].append(index)
        for key in ("members", "braces") if listed["sections"] else ():
            links = self.skeleton.links[key]
            listed[key] += links.indices[np.isin(links.profile_of, listed["sections"])].tolist()
        arrays = {key: np.array(listed[key], dtype=np.int64) for key in rows}
        return {key: each[(each >= 0) & (each < len(rows[key]))] for key, each in arrays.items()}

    def _on_members(self, members: Links, shares: Floats) -> Floats:
        points = chords(self.nodes, members, shares)
        if self.is_bowed:
            points += project(bows(self.skeleton, members, self.state, shares), self.rotation)
        return points

    def drawing(self) -> Drawing:
        shapes, notes = (
            [
                *self._floors(),
                *self._walls(),
                *self._lines(),
                *self._supports(),
                *self._devices(),
                *self._yielded_braces(),
            ],
            [self.pose.note],
        )
        shapes += [*self._end_marks(), *self._node_dots(), *self._level_names()]
        legend = self._legend()
        if self.diagram:
            more, note = diagrams.drawn(
                self.diagram, self._spans(), self.cut, self.rotation, self.skeleton.usual_length
            )
            # The pose's note gives the magnification of displacements, which a diagram does not show.
            shapes, notes = shapes + more, [note, *(notes if self.state.displacements is None else ())]
            legend = diagrams.legend(self.diagram) + legend
        if self.pose.lifted:
            rows, lifted = self.skeleton.rows["nodes"], set(self.pose.lifted)
            feet = [node for node in self.shown.nodes.tolist() if rows[node].get("name") in lifted]
            rings, entry = self.pose.lift_marks(self.nodes[feet, :2])
            shapes, legend = shapes + rings, legend + entry
        shapes += [*self._marks(self.selected, draw.SELECTED), *self._marks(self.faulty, "error"), *self._names()]
        scene = Scene(self.rotation, self._solids(), self._targets(), self._describe)
        title, note = "3D" if self.cut is None else self.cut.title, "; ".join(filter(None, notes))
        return Drawing(title, self._bounds(), shapes, legend, note, turns=self.cut is None, scene=scene)

    def _bounds(self) -> tuple[float, float, float, float]:
        """The box holds the model at rest with room to move, so that it keeps its size while it is played."""
        nodes = np.concatenate([self.shown.nodes, *(each.ends.ravel() for each in self.shown.links.values())])
        return draw.bounds(self.at_rest[np.flatnonzero(np.bincount(nodes))], *self._margins())

    def _margins(self) -> tuple[float, float]:
        """The room in m at each side of the model, and that above and below it."""
        margin = max(2.2 * self.symbol_size, 1.3 * diagrams.HEIGHT * self.skeleton.usual_length * bool(self.diagram))
        sway = _SWAY * float(np.ptp(self.skeleton.positions, axis=0).max()) if self.is_moved else 0.0
        return margin + sway, margin + 0.7 * sway * abs(self.rotation[2, 2])

    def _legend(self) -> list[tuple[str, Colour, Style]]:
        if self.state.hinge_ductilities is not None or self.state.brace_ductilities is not None:
            return ductility.legend()
        if self.pose.plain or self.pose.members is not None:
            return []
        entries: list[tuple[str, Colour, Style, object]] = [
            (tr("brace"), draw.BRACE, "bold", len(self.shown.links["braces"].indices)),
            (tr("wall"), draw.WALL, "bold", len(self.shown.walls.indices)),
            (tr("damper"), draw.DAMPER, "bold", len(self.shown.links["dampers"].indices)),
            (tr("bearing"), draw.BEARING, "bold", len(self.shown.links["bearings"].indices)),
            (tr("release"), "ink", "rings", self.skeleton.releases[self.shown.links["members"].indices].any()),
            (tr("rigid floor and its centre of mass"), _FLOOR, "crosses", self.shown.floors),
        ]
        return [(name, colour, style) for name, colour, style, is_shown in entries if is_shown]

    def _colours(self, key: str) -> Integers:
        """The index into `_COLOURS` of each member or brace."""
        links = self.shown.links[key]
        colours = np.where(links.is_steep, _COLUMN, _BEAM) if key == "members" else np.full(len(links.ends), _BRACE)
        colours[np.isin(links.indices, self.selected[key])] = _SELECTED
        if key == "braces" and self.state.brace_ductilities is not None:
            bands = ductility.bands(self.state.brace_ductilities[links.indices])
            colours = np.where(bands >= 0, _FIRST_BAND + bands, colours)
        colours[np.isin(links.indices, self.faulty[key])] = _FAULTY
        return colours

    def _lines(self) -> list[Shape]:
        shapes, is_crowded = [], len(self.curves["members"]) > 800
        for key in () if self.is_solid else ("members", "braces"):
            colours = self._colours(key)
            for index in np.unique(colours).tolist():
                colour = ("muted" if is_crowded else "ink") if index < _BRACE else _COLOURS[index]
                width = 2.5 if index > _BRACE else 1.0 if is_crowded else 1.4
                shapes.append(deep(segments(self.curves[key][colours == index]), colour, width))
        if self.is_plan and not self.is_solid:
            columns = self.curves["members"][self.shown.links["members"].is_steep]
            shapes.append(flat(columns.mean(axis=1), "ink", 6, "dot"))
        return shapes

    def _walls(self) -> list[Shape]:
        """A wall is see-through, so that it hides no frame. A plan shows it as a bold line."""
        walls, shapes = self.shown.walls, list[Shape]()
        colours = np.where(np.isin(walls.indices, self.selected["walls"]), _SELECTED, _COLUMN)
        if self.state.wall_ductilities is not None:
            bands = ductility.bands(self.state.wall_ductilities[walls.indices])
            colours = np.where(bands >= 0, _FIRST_BAND + bands, colours)
        colours[np.isin(walls.indices, self.faulty["walls"])] = _FAULTY
        sizes = np.linalg.norm(np.diff(self.skeleton.positions[walls.corners[:, :3]], axis=1), axis=-1)
        openings = self.skeleton.openings[walls.indices] / np.maximum(sizes, 1e-9)
        for corners, index, opening in zip(self.nodes[walls.corners], colours.tolist(), openings, strict=True):
            colour = draw.WALL if index == _COLUMN else _COLOURS[index]
            if self.is_plan:
                shapes.append(flat(corners[2:], colour, 6.0))
                continue
            shapes += [
                deep(corners, colour, 0, "polygon", fill=0.35),
                deep(segments(corners[None, [0, 1, 2, 3, 0]]), colour, 1.2),
            ]
            if opening.all():
                shapes.append(deep(segments(symbols.opening(corners, opening)[None]), "ink", 1.2))
        return shapes

    def _yielded_braces(self) -> list[Shape]:
        """A bold line on each solid brace that has yielded. The brace itself may be too thin to show its colour."""
        if not self.is_solid or self.state.brace_ductilities is None:
            return []
        ends, colours = self.curves["braces"].copy(), self._colours("braces")
        ends[..., 2] += self.skeleton.sizes[self.shown.links["braces"].profile_of, None]
        return [deep(ends[colours == index], _COLOURS[index], 2.2) for index in range(_FIRST_BAND, len(_COLOURS))]

    def _solids(self) -> list[Solids]:
        if not self.is_solid:
            return []
        solids = []
        for key in ("members", "braces"):
            links, curves = self.shown.links[key], self.curves[key].copy()
            if key == "members":
                along = project(links.axes[:, 0], self.rotation)
                overhangs = self.skeleton.overhangs[links.indices]
                curves[:, 0] -= overhangs[:, :1] * along
                curves[:, -1] += overhangs[:, 1:] * along
                if self.is_plan:
                    # A plan shows the columns' sections, which the beams' flanges would cover.
                    curves[links.is_steep, :, 2] += self.skeleton.sizes.max()
            each = partial(np.repeat, repeats=curves.shape[1] - 1, axis=0)
            axes, colours = each(project(links.axes[:, 1:], self.rotation)), each(self._colours(key))
            solids.append(
                Solids(
                    key,
                    each(links.indices),
                    segments(curves),
                    axes,
                    self.skeleton.profiles,
                    each(links.profile_of),
                    _COLOURS,
                    colours,
                )
            )
        return [*solids, self._solid_bearings()]

    def _solid_bearings(self) -> Solids:
        bearings, diameter = self.shown.links["bearings"], 2 * self._bearing_radius
        is_selected, is_faulty = (np.isin(bearings.indices, each["bearings"]) for each in (self.selected, self.faulty))
        return Solids(
            "bearings",
            bearings.indices,
            self.curves["bearings"],
            project(bearings.axes[:, 1:], self.rotation),
            [profiles.pipe(diameter, diameter)],
            np.zeros_like(bearings.indices),
            (draw.BEARING, draw.SELECTED, "error"),
            np.where(is_faulty, 2, is_selected),
        )

    @property
    def _bearing_radius(self) -> float:
        """A bearing's size is nominal: a little wider than the members that stand on it."""
        joints = self.skeleton.joint_sizes[self.shown.links["bearings"].ends]
        return max(0.55 * float(np.median(joints.max(axis=1))) if len(joints) else 0.0, 0.8 * self.symbol_size)

    def _supports(self) -> list[Shape]:
        strokes = []
        for kind, supported in self.skeleton.supports.items():
            nodes = supported[np.isin(supported, self.shown.nodes)]
            joints = self.skeleton.joint_sizes[nodes] * self.is_solid
            sizes = np.maximum(self.symbol_size, 0.9 * joints)
            # The symbol stands clear of the foot of a solid column or bearing, which reaches below its node's image.
            points = self.nodes[nodes] - np.outer(0.6 * joints * abs(self.rotation[2, 2]), (0, 1, 0))
            strokes.append(symbols.supports(kind, nearer(points, 1.5 * sizes), sizes))
        return [deep(np.concatenate(strokes), "ink", 1.2)]

    def _devices(self) -> list[Shape]:
        dampers, strokes = self.shown.links["dampers"], []
        for is_dashpot in (True, False):
            ends = self.curves["dampers"][self.skeleton.is_dashpot[dampers.indices] == is_dashpot]
            strokes.append(symbols.dampers(ends, 1.3 * self.symbol_size, is_dashpot=is_dashpot))
        # A damper's green is too like that of the moment diagram.
        shapes = [
            deep(
                np.concatenate(strokes),
                "muted" if self.diagram else draw.DAMPER,
                1.6 if len(dampers.ends) < 40 else 1.2,
            )
        ]
        if not self.is_solid:
            shapes.append(deep(symbols.bearings(self.curves["bearings"], self.symbol_size), draw.BEARING, 1.4))
        return shapes

    def _floors(self) -> list[Shape]:
        shapes, floors = [], [] if self.diagram else self.shown.floors
        for floor in floors:
            corners = self.nodes[floor.outline]
            marks = [
                colour
                for colour, of in ((draw.SELECTED, self.selected), ("error", self.faulty))
                if floor.number in of["floors"]
            ]
            if marks:
                shapes.append(flat(corners, marks[-1], 2.0, "polygon", fill=0.25))
            else:
                shapes.append(flat(corners, _FLOOR, 0, "polygon", fill=min(0.09, 0.5 / len(floors)), is_behind=True))
        arms = 0.6 * self.symbol_size * np.array([(-1, -1, 0), (1, 1, 0), (-1, 1, 0), (1, -1, 0)])
        centres = self._floor_centres(floors)
        return [*shapes, deep(centres[~np.isnan(centres[:, 0]), None] + arms, _FLOOR, 1.6)]

    def _floor_centres(self, floors: Sequence[RigidFloor]) -> Floats:
        """A centre moves with any node that its floor ties: by that node's sway, and by the twist times its arm."""
        centres = np.array([each.centre for each in floors]).reshape(-1, 3)
        if self.is_moved and self.state.displacements is not None:
            nodes = [each.outline[0] for each in floors]
            moved, arms = self.state.displacements[nodes], centres - self.skeleton.positions[nodes]
            centres[:, :2] += moved[:, :2] + moved[:, 5:] * arms[:, 1::-1] * (-1, 1)
        return project(centres, self.rotation)

    def _end_marks(self) -> list[Shape]:
        """A ring at each released end, and a dot at each hinge that has yielded. Both stand just clear of the joint."""
        members, skeleton = self.shown.links["members"], self.skeleton
        is_released = skeleton.releases[members.indices].any(axis=2)
        bands = np.full(is_released.shape, -1)
        if self.state.hinge_ductilities is not None:
            bands = ductility.bands(self.state.hinge_ductilities[members.indices])
        kept = (is_released | (bands >= 0)).any(axis=1)
        hinges, members, is_released, bands = bands.size, members.only(kept), is_released[kept], bands[kept]
        clear = np.maximum(skeleton.rigid_ends[members.indices], skeleton.joint_sizes[members.ends] / 2)
        shares = np.minimum(clear / np.maximum(members.lengths, 1e-9)[:, None] + 0.06, 0.35)
        points = self._on_members(members, shares * (1, -1) + (0, 1))
        points[..., 2] += 1.2 * skeleton.sizes[members.profile_of, None] + self.is_plan * skeleton.sizes.max()
        shapes = [deep(points[is_released], "ink", ductility.dot_size(0, hinges), "ring")]
        for band, colour in enumerate(ductility.COLOURS):
            dots = nearer(points[bands == band], 1e-3 * band)
            shapes.append(deep(dots, colour, ductility.dot_size(band, hinges), "dot"))
        return shapes

    def _level_names(self) -> list[Shape]:
        """The height of each rigid floor, at the right of an elevation. A report has dimension lines instead."""
        if self.cut is None or self.is_plan or self.pose.plain or self.diagram or not self.skeleton.floors:
            return []
        levels = [each.centre[2] for each in self.skeleton.floors]
        right = self.at_rest[self.shown.nodes, 0].max() + self._margins()[0]
        points = np.array([(right, level, 0.0) for level in levels])
        leanings = np.tile((1.0, 0.0), (len(levels), 1))
        return [draw.labels(points, lambda index: f"z = {metres(levels[index])}", "muted", leanings=leanings)]

    def _node_dots(self) -> list[Shape]:
        """A dot on each node that nothing is joined to, and on every node while their names are shown."""
        nodes = self.shown.nodes
        if self.pose.look.names != "nodes":
            joined = np.concatenate(
                [*(each.ends.ravel() for each in self.skeleton.links.values()), self.skeleton.walls.corners.ravel()]
            )
            nodes = nodes[np.bincount(joined, minlength=len(self.nodes))[nodes] == 0]
        points = nearer(self.nodes[nodes], 1.5 * self.skeleton.joint_sizes[nodes])
        return [deep(points, "ink", 5 if len(nodes) < 500 else 3, "dot")]

    def _marks(self, parts: dict[str, Integers], colour: Colour) -> list[Shape]:
        """Marks on selected or faulty parts, which show through whatever stands in front of them."""
        is_fault, shapes = colour == "error", []
        nodes = parts["nodes"][np.isin(parts["nodes"], self.skeleton.nodes if is_fault else self.shown.nodes)]
        are_few = sum(map(len, parts.values())) <= _MOST_OUTLINED
        for key in LINKS:
            if are_few or key in ("dampers", "bearings"):
                curves = self.curves[key][np.isin(self.shown.links[key].indices, parts[key])]
                is_end_on = np.hypot(*(curves[:, -1] - curves[:, 0]).T[:2]) < self.symbol_size / 2
                shapes += [flat(segments(curves), colour, 2.5), flat(curves[is_end_on, 0], colour, 9, "dot")]
            if is_fault:
                # A link that has only one of its nodes is marked at that node.
                ends = self.skeleton.all_ends[key][parts[key]]
                nodes = np.append(nodes, ends[(ends == MISSING).sum(axis=1) == 1].max(axis=1))
        if is_fault and are_few:
            return [*shapes, flat(self.nodes[nodes], colour, 15, "ring"), flat(self.nodes[nodes], colour, 6, "dot")]
        return [*shapes, flat(self.nodes[nodes], colour, 9 if are_few else 5, "dot")]

    def _names(self) -> list[Shape]:
        """The names of the faulty parts, then of the selected ones if they are few, then those that were asked for."""
        skeleton, names, shapes = self.skeleton, self.pose.look.names, []
        keys = {"": (), "nodes": ("nodes",), "members": (*LINKS, "walls"), "sections": ("members", "braces", "walls")}[
            names
        ]
        places = {"nodes": (self.shown.nodes, self.nodes[self.shown.nodes])}
        places |= {key: (links.indices, self.curves[key].mean(axis=1)) for key, links in self.shown.links.items()}
        places["walls"] = self.shown.walls.indices, self.nodes[self.shown.walls.corners].mean(axis=1)
        wanted = list[tuple[str, str, np.ndarray]]()
        for parts, colour in ((self.faulty, "error"), (self.selected, "accent")):
            if sum(map(len, parts.values())) <= (_MOST_OUTLINED if colour == "error" else 3):
                wanted += [(key, colour, np.isin(places[key][0], parts[key])) for key in places if len(parts[key])]
        for key, colour, kept in wanted:
            indices, points = (each[kept] for each in places[key])
            shapes.append(draw.labels(points, partial(_name, skeleton, key, indices, False), colour))
        for key in keys:
            kept = np.ones(len(places[key][0]), dtype=bool)
            for marked_key, _, marked in wanted:
                kept &= ~marked if marked_key == key and names != "sections" else True
            indices, points = (each[kept] for each in places[key])
            shapes.append(draw.labels(points, partial(_name, skeleton, key, indices, names == "sections")))
        return shapes

    def _spans(self) -> diagrams.Spans:
        """The members' flexible lengths with their end forces, and for N the braces too."""
        state, parts = self.state, []
        assert state.end_forces is not None
        peaks = state.end_forces if state.peak_end_forces is None else state.peak_end_forces
        listed = [("members", self.skeleton.rigid_ends, state.end_forces, peaks)]
        if self.diagram == "N" and state.brace_forces is not None:
            axial = np.eye(12)[6] - np.eye(12)[0]
            largest = state.brace_forces if state.peak_brace_forces is None else state.peak_brace_forces
            no_zones = np.zeros((len(largest), 2))
            listed.append(("braces", no_zones, np.outer(state.brace_forces, axial), np.outer(largest, axial)))
        for key, zones, forces, peaks in listed:
            members = self.shown.links[key]
            if self.is_plan and self.cut is not None:
                members = members.only(self.cut.holds(self.skeleton.positions)[members.ends].all(axis=1))
            own = members.indices
            ends = self.skeleton.positions[members.ends] + (zones[own] * (1, -1))[..., None] * members.axes[:, :1]
            lengths, is_selected = members.lengths - zones[own].sum(axis=1), np.isin(own, self.selected[key])
            parts.append((members.axes, ends, lengths, forces[own], peaks[own], is_selected))
        return diagrams.Spans(*map(np.concatenate, zip(*parts, strict=True)))

    def _targets(self) -> list[Targets]:
        targets = [
            Targets(key, np.repeat(links.indices, self.curves[key].shape[1] - 1), segments(self.curves[key]))
            for key, links in self.shown.links.items()
        ]
        # A wall is picked on lines that run up its face.
        start, end, above_end, above_start = self.nodes[self.shown.walls.corners].transpose(1, 0, 2)[:, :, None]
        shares = np.linspace(0.1, 0.9, _LINES_ON_A_WALL)[:, None]
        feet, heads = start + shares * (end - start), above_start + shares * (above_end - above_start)
        lines = np.stack([0.9 * feet + 0.1 * heads, 0.1 * feet + 0.9 * heads], axis=2).reshape(-1, 2, 3)
        targets.append(Targets("walls", np.repeat(self.shown.walls.indices, _LINES_ON_A_WALL), lines))
        if self.pose.members is None or self.state.picks_nodes:
            nodes, floors = self.shown.nodes, [each for each in self.shown.floors if not np.isnan(each.centre[0])]
            points = nearer(self.nodes[nodes], self.skeleton.joint_sizes[nodes] + self.is_plan * self.extent)
            numbers = np.array([each.number for each in floors], dtype=np.int64)
            for key, indices, places in (("nodes", nodes, points), ("floors", numbers, self._floor_centres(floors))):
                targets.append(Targets(key, indices, np.repeat(places[:, None], 2, axis=1)))
        return targets

    def _describe(self, part: Part) -> str:
        key, index = part
        if key == "floors":
            return self.skeleton.name(key, index) or tr("Floor {number}", number=index + 1)
        name, section = self.skeleton.name(key, index), self.skeleton.section_name(key, index)
        return f"{name} ({section})" if section not in ("", name) else name


def _name(skeleton: Skeleton, key: str, indices: Integers, of_section: bool, place: int) -> str:
    return (skeleton.section_name if of_section else skeleton.name)(key, int(indices[place]))
