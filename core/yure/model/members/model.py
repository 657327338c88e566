"""The member model as a whole."""

from collections import Counter
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError, Message
from yure.base.values import FieldError, Floats
from yure.model.base import ModelBase
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.model.components.devices import Properties
from yure.model.members import checks, storeys
from yure.model.members.devices import LinkedBearing, LinkedDamper, LinkedElastic
from yure.model.members.geometry import UNTIED, Geometry
from yure.model.members.joints.layout import JointLayout
from yure.model.members.notices import model_notices
from yure.model.members.parts import Brace, Floor, Member, Node
from yure.model.members.sections import ConcreteColumn, Section, SteelSection
from yure.model.members.slab_moments import slab_moments
from yure.model.members.unbraced import Unbraced, clear_lengths, lone_nodes, unbraced
from yure.model.members.walls import WallLayout, WallPanel, check_walls

_NAMED = *checks.LINKS, "walls"


class MemberModel(ModelBase):
    """Any three-dimensional frame of steel or concrete, with braces, walls and devices, under its own loads.

    Displacements are small. Every analysis starts from the state in which the loads have been applied.

    name: a title for results and reports.
    damping: the model's `Damping`, without `anchor`. It acts on the members, braces and walls alone.
    sections: each is an `HSection`, `BoxSection`, `PipeSection`, `ConcreteColumn`, `ConcreteBeam` or `GeneralSection`.
    nodes: the `Node` values, with their supports, masses and loads.
    floors: the rigid `Floor` values, from the lowest up. Each has a storey under it.
    members: the beams and columns, as `Member` values.
    braces: the `Brace` values.
    walls: the `WallPanel` values.
    dampers, bearings: devices that `yure.between` has placed between two nodes.
    joint_panels: whether the joints of beams and columns deform and yield in shear. False by default.

    Example:
        model = yure.MemberModel(
            damping=yure.Damping(kind="initial", ratio=0.02),
            sections=[yure.BoxSection(name="C", depth=0.4, width=0.4, wall=0.016, steel="BCR295")],
            nodes=[
                yure.Node(name="foot", position=(0, 0, 0), support="fixed"),
                yure.Node(name="head", position=(0, 0, 4), mass=20, load=(0, 0, -196)),
            ],
            members=[yure.Member(start="foot", end="head", section="C", hinges="interacting")],
        )
        print(yure.modes(model).periods)
    """

    AXES = 3
    IS_BUILDING = HAS_HINGES = HAS_NODES = True

    kind: Literal["members"] = "members"
    sections: tuple[Section, ...] = ()
    nodes: Annotated[tuple[Node, ...], Field(min_length=2)]
    floors: Annotated[tuple[Floor, ...], Field(max_length=limits.STOREYS)] = ()
    members: tuple[Member, ...] = ()
    braces: tuple[Brace, ...] = ()
    walls: tuple[WallPanel, ...] = ()
    dampers: tuple[LinkedDamper, ...] = ()
    bearings: tuple[LinkedBearing, ...] = ()
    joint_panels: bool = False

    @model_validator(mode="before")
    @classmethod
    def _is_not_too_large(cls, fields: Any) -> Any:
        if isinstance(fields, dict):
            counts = {key: len(each) for key, each in fields.items() if isinstance(each, list | tuple)}
            if (count := max(counts.get("nodes", 0), sum(counts.get(key, 0) for key in _NAMED))) > limits.MEMBERS:
                raise FieldError("members", checks.too_many(count))
        return fields

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.damping.anchor is not None:
            raise FieldError("damping.anchor", InputError("members.anchor", "does not apply to a member model"))
        checks.check_names(self)
        checks.check_places(self, self.geometry)
        checks.check_floors(self, self.geometry)
        checks.check_laws(self)
        check_walls(self)
        return self

    def model_copy(self, *, update: Any = None, deep: bool = False) -> Self:
        """A copy, without what has been worked out from the fields and kept."""
        copied = super().model_copy(update=update, deep=deep)
        for key in vars(copied).keys() - type(self).model_fields.keys():
            del vars(copied)[key]
        return copied

    @cached_property
    def geometry(self) -> Geometry:
        return Geometry(self)

    @cached_property
    def clear_lengths(self) -> Floats:
        """Each member's length between the faces of the members that it meets, but at most its flexible length."""
        return clear_lengths(self.geometry, self.member_sections)

    @cached_property
    def wall_layout(self) -> WallLayout:
        return WallLayout(self)

    @cached_property
    def joint_layout(self) -> JointLayout:
        return JointLayout(self, is_wanted=self.joint_panels)

    @cached_property
    def rigid_joint_layout(self) -> JointLayout:
        """With panels off, concrete joints are still checked. This is empty if they are on."""
        has_concrete = any(isinstance(each, ConcreteColumn) for each in self.sections)
        return JointLayout(self, is_wanted=has_concrete and not self.joint_panels)

    @cached_property
    def member_sections(self) -> list[Any]:
        """Each member's section."""
        return [self.section_named[each.section] for each in self.members]

    @cached_property
    def section_named(self) -> dict[str, Any]:
        return {each.name: each for each in self.sections}

    def names(self, key: str) -> list[str]:
        """The names of the "members", "braces", "walls", "dampers" or "bearings". One without a name is "start/end"."""
        return [each.name or ends for each, ends in zip(getattr(self, key), self._ends(key), strict=True)]

    def _ends(self, key: str) -> list[str]:
        """Each part's two nodes as "start/end". A wall has those of a diagonal."""
        if key == "walls":
            return [f"{self.nodes[a].name}/{self.nodes[b].name}" for a, b in self.geometry.walls.corners[:, ::2]]
        return [f"{each.start}/{each.end}" for each in getattr(self, key)]

    def labels(self, key: str) -> list[str]:
        """As `names`, but distinct in the whole model. A mark that several parts share is followed by the nodes."""
        return self._labels[key]

    @cached_property
    def _labels(self) -> dict[str, list[str]]:
        counts, used = Counter(name for key in _NAMED for name in self.names(key)), Counter[str]()

        def label(part: Any, ends: str) -> str:
            text = f"{part.name} {ends}" if counts[part.name] > 1 and part.name != ends else part.name or ends
            used[text] += 1
            return text if used[text] == 1 else f"{text} ({used[text]})"

        return {key: list(map(label, getattr(self, key), self._ends(key), strict=True)) for key in _NAMED}

    @cached_property
    def node_masses(self) -> Floats:
        """(node; X, Y or Z): the nodes' own masses, in t. They are 0 along a direction that a support holds."""
        masses = np.array([(each.mass or 0.0, each.vertical_mass or 0.0) for each in self.nodes]) @ [
            [1, 1, 1],
            [0, 0, 1],
        ]
        for index in np.flatnonzero(self.geometry.is_supported):
            masses[index, [each for each in self.nodes[index].held if each < 3]] = 0.0
        return np.asarray(masses)

    @property
    def total_mass(self) -> float:
        """All the mass that can move horizontally, in t."""
        return float(sum(each.mass for each in self.floors) + self.node_masses[:, :2].max(axis=1).sum())

    @property
    def floor_masses(self) -> Floats:
        """Each floor's mass in t, with that of all nodes from its level up to the next floor."""
        own = self.node_masses[:, :2].max(axis=1)
        of_nodes = np.bincount(self.geometry.floor_below + 1, own, len(self.floors) + 1)[1:]
        return np.asarray(of_nodes + [each.mass for each in self.floors])

    @property
    def untied_share(self) -> float:
        """The share of the horizontal mass that no rigid floor ties."""
        untied = self.node_masses[self.geometry.floor_of == UNTIED, :2].max(axis=1).sum()
        return float(untied / self.total_mass) if untied else 0.0

    @cached_property
    def columns(self) -> list[storeys.Column]:
        return storeys.columns(self.geometry)

    @cached_property
    def _unbraced(self) -> Unbraced:
        is_pinned = [
            bool({"my", "mz"} & {*(each.release_start or ()), *(each.release_end or ())}) for each in self.members
        ]
        return unbraced(self.geometry, np.array(is_pinned, dtype=bool), lone_nodes(self.geometry, self.floors))

    @property
    def unbraced_lengths(self) -> Floats:
        return self._unbraced.lengths

    @property
    def dividing_ends(self) -> np.ndarray:
        return self._unbraced.dividing_ends

    @cached_property
    def slab_moments(self) -> Floats:
        return slab_moments(self)

    @property
    def storey_heights(self) -> Floats | None:
        return storeys.heights(self.geometry, self.columns) if self.floors else None

    @cached_property
    def steel_share(self) -> float:
        heights, members = self.storey_heights, self.geometry.members
        if heights is None:
            return 0.0
        signs = np.array([1 if isinstance(each, SteelSection) else -1 for each in self.member_sections])
        is_column = members.is_steep
        balance = np.bincount(members.storeys[is_column], signs[is_column], len(heights) + 1)[: len(heights)]
        heights = np.where(np.isin(range(len(heights)), self.storeys_on_bearings_alone), 0.0, heights)
        return float(heights[balance > 0].sum() / (heights.sum() or 1.0))

    @property
    def storey_names(self) -> list[str]:
        names = [floor.name or "" for floor in self.floors]
        return names * any(names)

    @property
    def all_dampers(self) -> list[tuple[int, Damper]]:
        return list(zip(self.geometry.dampers.storeys.tolist(), self.dampers, strict=True))

    @property
    def all_bearings(self) -> list[tuple[int, Bearing]]:
        return list(zip(self.geometry.bearings.storeys.tolist(), self.bearings, strict=True))

    @property
    def device_names(self) -> tuple[list[str], list[str]]:
        return self.labels("dampers"), self.labels("bearings")

    @property
    def storeys_on_bearings_alone(self) -> list[int]:
        """The isolation storeys that no column crosses. A floor that lies on its supports has no drift angle either."""
        if (heights := self.storey_heights) is None:
            return []
        crossed = {each.storey for each in self.columns if each.is_whole}
        return sorted({*set(self.isolation_storeys) - crossed, *np.flatnonzero(heights == 0).tolist()})

    @property
    def clearances(self) -> dict[int, float | None]:
        return {storey: self.floors[storey].clearance if self.floors else None for storey in self.isolation_storeys}

    def varied(self, properties: Properties) -> Self:
        changed = {
            key: tuple(each.varied(properties) for each in getattr(self, key)) for key in ("dampers", "bearings")
        }
        return self.model_copy(update=changed)

    def at_bearing_displacement(self, displacement: float) -> Self:
        """A copy whose bearings are linear, with their secant stiffness at `displacement` in m.

        Steel and friction dampers in an isolation storey are made linear too, at that displacement along their line.
        """
        kept = "name", "count", "start", "end", "vertical_stiffness"
        bearings = [
            LinkedElastic(stiffness=each.secant(displacement), **{key: getattr(each, key) for key in kept})
            for each in self.bearings
        ]
        dampers, in_plan = list(self.dampers), np.hypot(*self.geometry.dampers.axes[:, 0, :2].T)
        for index, (storey, damper) in enumerate(self.all_dampers):
            if storey in self.isolation_storeys and damper.spring and (stroke := displacement * in_plan[index]):
                secant = float(damper.spring.envelope(stroke)[1][-1] / stroke / damper.count)
                dampers[index] = dampers[index].model_copy(update={"stiffness": secant})
        return self.model_copy(update={"bearings": tuple(bearings), "dampers": tuple(dampers)})

    @cached_property
    def notices(self) -> tuple[Message, ...]:
        return tuple(model_notices(self))
