"""Converting a space frame on a grid into a member model."""

import warnings
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats, expect
from yure.model.grid_frame.column_loads import balanced, carried
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Bending, Node, Panel
from yure.model.members.generator.places import point_name
from yure.model.members.generator.weights import rounded
from yure.model.members.geometry import TOLERANCE
from yure.model.members.loads import is_off_centre
from yure.model.members.model import MemberModel
from yure.model.members.parts import TAKEDA_HINGES

type Fields = dict[str, Any]

# What the beams leave of a column's load is rounding if it is below this share of the floor's weight.
_NEGLIGIBLE = 1e-9


def to_members(frame: SpaceFrame) -> MemberModel:
    """The `MemberModel` of a space frame, to which braces, devices or members off the grid can then be added.

    frame: a `SpaceFrame`.

    It keeps the marks, storey names, sections, walls, hinges, joints, footings, and the floors' masses, inertias and
    centres. Each floor's weight becomes loads on its beams, and vertical masses at its nodes. Each way in which the
    member model differs from the frame is told in a `UserWarning`.

    Example:
        column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
        beams = [yure.Beam(direction=axis, width=0.4, depth=0.75, top="4-D25", bottom="4-D25") for axis in "xy"]
        storey = yure.FrameStorey(height=3.5, mass=100, concrete_strength=30e3, columns=[column], beams=beams)
        damping = yure.Damping(kind="tangent", ratio=0.03)
        frame = yure.SpaceFrame(grid_x=[0, 6, 12], grid_y=[0, 7], storeys=[storey] * 3, damping=damping)
        print(len(yure.to_members(frame).members))
    """
    model, notices = converted(frame)
    for notice in notices:
        warnings.warn(str(notice), stacklevel=2)
    return model


def converted(frame: SpaceFrame) -> tuple[MemberModel, list[Message]]:
    """The member model, and a notice for each way in which it differs from the frame."""
    expect(frame, SpaceFrame, "frame", "yure.SpaceFrame")
    conversion = _Conversion(frame)
    return conversion.model(), list(conversion.notices())


def _name(joint: Node) -> str:
    return f"{point_name(*joint[1:])}-{joint[0]}"


class _Conversion:
    def __init__(self, frame: SpaceFrame) -> None:
        self.frame, self.grids = frame, (np.array(frame.grid_x), np.array(frame.grid_y))
        self.levels = [round(each, 9) for each in (0.0, *accumulate(storey.height for storey in frame.storeys))]
        self.planes = dict[tuple[Node, Node], list[Bending]]()
        """A beam's one plane of bending, or a column's planes along X and Y, by the member's joints."""
        for plane in members(frame).bending:
            self.planes.setdefault((plane.start, plane.end), []).append(plane)
        self.rows = [
            frame.placed(storey, "columns") | frame.placed(storey, "beams") for storey in range(len(frame.storeys))
        ]
        self.section_names = dict[tuple[tuple[str, Any], ...], str]()
        self.footings = frame.placed_footings()
        self.recentred = list[int]()
        """The storeys whose loads have been moved to a centre of mass that was entered."""

    def model(self) -> MemberModel:
        frame, parts = self.frame, [self._member(planes) for planes in self.planes.values()]
        floors = [
            {
                "name": storey.name,
                "level": self.levels[index + 1],
                "mass": storey.mass,
                "inertia": frame.inertia(index),
                "centre": [round(each, 9) for each in frame.centre(index)],
            }
            for index, storey in enumerate(frame.storeys)
        ]
        return MemberModel(
            name=frame.name,
            damping=frame.damping.replace(anchor=None),
            sections=[{**dict(fields), "name": name} for fields, name in self.section_names.items()],
            nodes=list(self._nodes()),
            floors=floors,
            members=parts,
            walls=list(map(self._wall, members(frame).panels)),
            joint_panels=frame.joint_panels,
        )

    def _wall(self, panel: Panel) -> Fields:
        frame = self.frame
        row = frame.placed(panel.storey, "walls")[panel.direction, *panel.start[1:]]
        return row.model_dump(exclude={"x", "y", "direction"}) | {
            "name": row.name or None,
            "nodes": list(map(_name, panel.corners)),
            "concrete_strength": frame.storeys[panel.storey].concrete_strength,
            "concrete_modulus": frame.storeys[panel.storey].concrete_modulus,
            "post_yield_ratio": frame.post_yield_ratio,
        }

    def _section(self, row: Any, storey: int, is_column: bool) -> str:
        """The name of a row's section: its mark, with the storey in which it first appears if the mark is taken."""
        fields = row.model_dump(exclude={"x", "y", "direction"}) | {
            "kind": "rc-column" if is_column else "rc-beam",
            "concrete_strength": self.frame.storeys[storey].concrete_strength,
            "concrete_modulus": self.frame.storeys[storey].concrete_modulus,
        }
        if (key := tuple(fields.items())) not in self.section_names:
            mark, taken = row.name or ("C" if is_column else "G"), set(self.section_names.values())
            longer = f"{mark} {self.frame.storeys[storey].name or storey + 1}"
            choices = (mark, longer, *(f"{longer} ({number})" for number in range(2, len(taken) + 2)))
            self.section_names[key] = next(each for each in choices if each not in taken)
        return self.section_names[key]

    def _weight(self, storey: int) -> float:
        return GRAVITY * self.frame.storeys[storey].mass

    def _end_load(self, beam: Bending) -> float:
        """Half of the beam's own share of the floor's weight, in kN."""
        shares = self.frame.slab(beam.storey).beam_shares["xy".index(beam.direction)]
        return self._weight(beam.storey) * float(shares[beam.start[1:]])

    def _member(self, planes: list[Bending]) -> Fields:
        frame, first = self.frame, planes[0]
        row = self.rows[first.storey]["" if first.is_column else first.direction, *first.start[1:]]
        hinges = "interacting" if first.is_column and frame.interacts(row) else frame.hinges
        # A plane frame is analysed along its plane, so that plane's zones are the ones to keep.
        kept = planes[frame.plane :][:1] if first.is_column and frame.plane is not None else planes
        zones = np.mean([each.zones for each in kept], axis=0).round(9)
        load = 0.0 if first.is_column else 2 * self._end_load(first) / (first.length + sum(first.zones))
        return {
            "name": row.name or None,
            "start": _name(first.start),
            "end": _name(first.end),
            "section": self._section(row, first.storey, first.is_column),
            "rigid_ends": zones if zones.any() else None,
            "hinges": hinges,
            "post_yield_ratio": frame.post_yield_ratio,
            "unloading_exponent": frame.unloading_exponent if hinges in TAKEDA_HINGES else None,
            "load": (0.0, 0.0, -rounded(load)) if load else None,
        }

    def _nodes(self) -> Iterator[Fields]:
        shape = len(self.levels), *map(len, self.grids)
        is_used, is_head, from_beams = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool), np.zeros(shape)
        for (start, end), (plane, *_) in self.planes.items():
            is_used[start] = is_used[end] = True
            is_head[end] |= plane.is_column
            for joint in () if plane.is_column else (start, end):
                from_beams[joint] += self._end_load(plane)
        for panel in members(self.frame).panels:
            is_used[*np.transpose(panel.corners)] = is_head[panel.start] = is_head[panel.end] = True
        for level, height in enumerate(self.levels):
            if level:
                weights: Floats = self._weight(level - 1) * self.frame.slab(level - 1).shares
                masses = carried(weights, self.grids, is_used[level]) / GRAVITY
                # The column heads make up whatever the beams leave of the frame's own column loads.
                rest = carried(weights - from_beams[level], self.grids, is_head[level])
                shift = self._recentring(level - 1, from_beams[level] + rest, is_used[level], is_head[level])
                rest, masses = rest + shift, np.maximum(masses + shift / GRAVITY, 0.0)
                rest[np.abs(rest) < _NEGLIGIBLE * weights.sum()] = 0.0
            for i, j in np.argwhere(is_used[level]).tolist():
                node = {"name": _name((level, i, j)), "position": (self.grids[0][i], self.grids[1][j], height)}
                if level:
                    load = (0.0, 0.0, -rounded(rest[i, j])) if rest[i, j] else None
                    yield {**node, "vertical_mass": rounded(masses[i, j]) or None, "load": load}
                else:
                    yield {**node, "support": "fixed", **self._footing(i, j)}

    def _footing(self, i: int, j: int) -> Fields:
        """In a wall's plane a footing turns with the wall, so its support must not hold that rotation."""
        if (footing := self.footings.get((i, j))) is None:
            return {}
        in_walls = {each.direction for each in members(self.frame).panels if (0, i, j) in each.corners}
        springs = {"z": footing.vertical_stiffness}
        for direction, about in (("x", "ry"), ("y", "rx")):
            if footing.rocking_stiffness or direction in in_walls:
                springs[about] = footing.rocking_stiffness or 0.0
            if footing.sway_stiffness:
                springs[direction] = footing.sway_stiffness
        return {"springs": springs, "pull_out": footing.pull_out}

    def _recentring(self, storey: int, loads: Floats, is_used: np.ndarray, is_head: np.ndarray) -> Floats:
        """Loads on the column heads that move the centroid of `loads` to the centre of mass, if that is far from it.

        They add up to nothing, and leave no column with an upward load.
        """
        plan = np.stack(np.meshgrid(*self.grids, indexing="ij"), axis=-1)
        offset, shift = self.frame.centre(storey) - loads[is_used] @ plan[is_used] / loads.sum(), np.zeros_like(loads)
        # Supports that lift feel any offset, since the weight's lever is all that holds the building down.
        is_off = np.abs(offset).max() > TOLERANCE if self.footings else is_off_centre(offset, plan[is_used])
        if is_head.any() and is_off:
            own = carried(loads, self.grids, is_head)[is_head]
            arms = (plan[is_head] - self.frame.centre(storey)) / np.ptp(plan[is_used], axis=0).max()
            shift[is_head] = balanced(own, arms) - own
            self.recentred.append(storey)
        return shift

    def notices(self) -> Iterator[Message]:
        frame = self.frame
        yield message(
            "convert.gravity",
            "The floors' weights now load the beams, so hinges start from their gravity moments and can yield earlier. "
            "Column forces follow from the frame's stiffness, not from tributary areas alone. Members now resist "
            "torsion, which shortens the twisting period, and the nodes have vertical masses.",
        )
        if frame.damping.kind in ("initial", "tangent") and (frame.damping.anchor or frame.plane is not None):
            yield message(
                "convert.anchor",
                "The damping ratio is now set in the first mode alone. A stiffer direction gets more damping than in "
                "the frame, and so too small a response. If that direction matters, set the damping at its period.",
            )
        if frame.is_held_across:
            yield message(
                "convert.held-across",
                "The floors are no longer held across the wall's plane. Add what carries them that way, or the model "
                "is a mechanism.",
            )
        if self.recentred:
            yield message(
                "convert.centre",
                "Floors whose centre of mass was entered away from that of the slab: {count}. Loads on the column "
                "heads now move their weight there, which changes the columns' axial forces.",
                count=len(self.recentred),
            )
        gaps = [np.abs(np.subtract(each[0].zones, each[-1].zones)).max() for each in self.planes.values()]
        if count := sum(gap > 1e-9 for gap in gaps):
            values = {"count": count, "gap": 1000 * max(gaps)}
            yield (
                message(
                    "convert.zones",
                    "Columns whose rigid zones differ along X and Y, by up to {gap:.0f} mm: {count}. Each now has the "
                    "mean of the two, so it is stiffer one way and softer the other.",
                    **values,
                )
                if frame.plane is None
                else message(
                    "convert.zones",
                    "Columns whose rigid zones differ along X and Y, by up to {gap:.0f} mm: {count}. Each now has "
                    "those of the frame's plane both ways, so it is stiffer across that plane.",
                    **values,
                )
            )
        if any(each.sway_stiffness for each in self.footings.values()):
            yield message(
                "convert.sway", "Each footing now sways alone. Join them by ground beams to tie them together."
            )
        if not frame.shear_deformation:
            yield message(
                "convert.shear", "Members now deform in shear, which the frame left out. The periods are longer for it."
            )
        if frame.hinges in TAKEDA_HINGES and any(
            each[0].length - each[0].clear_length > 1e-9 for each in self.planes.values()
        ):
            yield message(
                "convert.shear-span",
                "The shear span in Sugano's αy is now half the length between the rigid zones, not half the clear "
                "length. Takeda hinges therefore yield at a slightly smaller rotation.",
            )
        if frame.hinges == "bilinear" and frame.column_hinges == "interacting":
            yield message(
                "convert.bars",
                "The bars of interacting columns now reload towards their earlier peak, where the frame's were "
                "bilinear. Those columns absorb less energy.",
            )
