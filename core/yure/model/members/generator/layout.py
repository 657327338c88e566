"""Laying out the nodes, members, braces and devices of a steel frame."""

from collections import defaultdict
from itertools import accumulate
from typing import Any

from yure.base import limits
from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.model.members.checks import too_many
from yure.model.members.devices import between
from yure.model.members.generator import weights
from yure.model.members.generator.design import SCHEDULES, Design
from yure.model.members.generator.places import Place, placed, point_name
from yure.model.members.model import MemberModel

type Point = tuple[int, float, float]
"""A node's level and grid indices. Level n is the floor above storey n, and −1 the foundation under bearings."""
type Fields = dict[str, Any]

# Each bar of a layout runs from the first share of the bay at the storey's foot to the second at its head.
_BARS = {"diagonal": ((0, 1),), "reverse": ((1, 0),), "x": ((0, 1), (1, 0)), "chevron": ((0, 0.5), (1, 0.5))}
_LETTERS = {"columns": "C", "beams": "G", "braces": "V", "dampers": "D", "bearings": "B"}
_BEARING_HEIGHT = 1.0
BRACE_HARDENING = 0.02
"""The post-yield ratio of a buckling-restrained brace for which none is entered."""


def built(design: Design) -> MemberModel:
    """The model of a design. An error names the field of the design that causes it."""
    bays_x, bays_y = len(design.spans_x), len(design.spans_y)
    if (count := design.count * ((bays_x + 1) * (2 * bays_y + 1) + bays_x * (bays_y + 1))) > limits.MEMBERS:
        raise too_many(count)
    return _Layout(design).model()


class _Layout:
    def __init__(self, design: Design) -> None:
        self.design, self.floor_loads = design, weights.floor_loads(design)
        self.places = {key: placed(design, key) for key in SCHEDULES}
        self.levels = dict(enumerate([0.0, *accumulate(weights.repeated(design.heights, design.count))]))
        self.levels[-1] = -(design.bearing_height or _BEARING_HEIGHT)
        self.node_weights = dict[Point, float]()
        """Every node that is in use, with the weight in kN that its beams would pass to it if simply supported."""
        self.sections = dict[tuple[str, int], Any]()

    def model(self) -> MemberModel:
        design = self.design
        # A chevron meets the beam above it at mid-span.
        divided = {
            place
            for key in ("braces", "dampers")
            for place, index in self.places[key].items()
            if getattr(design, key)[index].layout == "chevron"
        }
        by_storey = [(place.storey, self._column(place, index)) for place, index in self.places["columns"].items()]
        for place, index in self.places["beams"].items():
            by_storey += [(place.storey, each) for each in self._beams(place, index, place in divided)]
        braces = [each for place, index in self.places["braces"].items() for each in self._braces(place, index)]
        dampers = [each for place, index in self.places["dampers"].items() for each in self._dampers(place, index)]
        bearings = self._bearings()
        storeys = range(0 if bearings else 1, design.count + 1)
        return MemberModel(
            name=design.name,
            damping=design.chosen_damping,
            sections=[
                self.sections[key] for key in sorted(self.sections, key=lambda key: (SCHEDULES.index(key[0]), key))
            ],
            nodes=[self._node(point) for point in sorted(self.node_weights)],
            floors=[weights.floor(design, n, round(self.levels[n], 9), self.floor_loads[n]) for n in storeys],
            members=[member for _, member in sorted(by_storey, key=lambda pair: pair[0])],
            braces=braces,
            dampers=dampers,
            bearings=bearings,
        )

    def _use(self, point: Point, weight: float = 0.0) -> str:
        """Note that a part ends at this node, and return the node's name."""
        self.node_weights[point] = self.node_weights.get(point, 0.0) + weight
        return f"{point_name(*point[1:])}-{point[0] if point[0] >= 0 else 'F'}"

    def _node(self, point: Point) -> Fields:
        design, (level, i, j) = self.design, point
        x, y = (
            sum(spans[: int(index)]) + (spans[int(index)] / 2 if index % 1 else 0.0)
            for spans, index in ((design.spans_x, i), (design.spans_y, j))
        )
        node = {"name": self._use(point), "position": [round(each, 9) for each in (x, y, self.levels[level])]}
        if level == (-1 if design.bearings else 0):
            return {**node, "support": design.base or "fixed"}
        return {**node, "vertical_mass": weights.rounded(self.node_weights[point] / GRAVITY)}

    def _mark(self, key: str, index: int) -> str:
        row = getattr(self.design, key)[index]
        return row.name or (row.device.name if hasattr(row, "device") else "") or f"{_LETTERS[key]}{index + 1}"

    def _section(self, key: str, index: int) -> Any:
        """A row's section. It is named by the row's mark, and also by its storeys if other rows have that mark."""
        if (key, index) not in self.sections:
            row, name = getattr(self.design, key)[index], self._mark(key, index)
            if sum(each.name == name for each in getattr(self.design, key)) > 1 and row.storeys.strip():
                name += f" {row.storeys.strip().rstrip('Ff階')}F"
            taken = {each.name for each in self.sections.values()}
            choices = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 2)))
            self.sections[key, index] = row.section(next(each for each in choices if each not in taken))
        return self.sections[key, index]

    def _member(self, key: str, index: int) -> Fields:
        hinges = getattr(self.design, key)[index].hinges
        return {
            "name": self._mark(key, index),
            "section": self._section(key, index).name,
            "hinges": None if hinges == "elastic" else hinges,
        }

    def _column(self, place: Place, index: int) -> Fields:
        start, end = (self._use((level, place.i, place.j)) for level in (place.storey - 1, place.storey))
        roll = self.design.columns[index].roll_deg
        return {**self._member("columns", index), "start": start, "end": end, "roll_deg": roll}

    def _beams(self, place: Place, index: int, is_divided: bool) -> list[Fields]:
        design, beams = self.design, []
        span = design.spans_x[place.i] if place.direction == "x" else design.spans_y[place.j]
        load = self.floor_loads[place.storey] * weights.tributary_width(design, place)
        for near, far in ((0, 0.5), (0.5, 1)) if is_divided else ((0, 1),):
            half = load * span * (far - near) / 2
            start, end = (self._use((place.storey, *place.along(share)), half) for share in (near, far))
            beams.append(
                {**self._member("beams", index), "start": start, "end": end, "load": (0.0, 0.0, -weights.rounded(load))}
            )
        if design.beams[index].ends == "pinned":
            beams[0]["release_start"] = beams[-1]["release_end"] = ("my", "mz")
        return beams

    def _bars(self, place: Place, layout: str) -> list[tuple[str, str]]:
        """The names of the nodes at the foot and the head of each bar in a bay."""
        return [
            (self._use((place.storey - 1, *place.along(foot))), self._use((place.storey, *place.along(head))))
            for foot, head in _BARS[layout]
        ]

    def _braces(self, place: Place, index: int) -> list[Fields]:
        row = self.design.braces[index]
        section = self._section("braces", index) if row.size else None
        brace = row.model_dump(include={"stiffness", "yield_force", "post_yield_ratio", "buckling_length"})
        brace |= {"name": self._mark("braces", index), "section": section and section.name}
        if row.kind == "buckling-restrained":
            brace["yield_force"] = row.yield_force or weights.rounded(self._section("braces", index).squash_load)
            brace["post_yield_ratio"] = BRACE_HARDENING if row.post_yield_ratio is None else row.post_yield_ratio
        elif row.kind != "elastic":
            brace["behaviour"] = row.kind
        return [{**brace, "start": start, "end": end} for start, end in self._bars(place, row.layout)]

    def _device(self, key: str, index: int, ends: tuple[str, str], **changes: Any) -> Any:
        row = getattr(self.design, key)[index]
        try:
            device = row.device.replace(name=self._mark(key, index), **changes)
            return between(*ends, device, **row.model_dump(include={"vertical_stiffness", "allowable_tension"}))
        except InputError as error:
            error.field = f"{key}[{index + 1}].{error.field}"
            raise

    def _dampers(self, place: Place, index: int) -> list[Any]:
        return [self._device("dampers", index, ends) for ends in self._bars(place, self.design.dampers[index].layout)]

    def _bearings(self) -> list[Any]:
        carried, bearings = defaultdict[tuple[int, int], float](float), []
        for (_, i, j), weight in self.node_weights.items():
            # A node at mid-span passes half of its weight to each side.
            for side in (0.0, 0.5):
                carried[int(i + side), int(j + side)] += weight / 2
        for (_, _, i, j), index in self.places["bearings"].items():
            row = self.design.bearings[index]
            load = {"load": weights.rounded(carried[i, j] / row.device.count)} if row.takes_its_weight else {}
            bearings.append(self._device("bearings", index, (self._use((-1, i, j)), self._use((0, i, j))), **load))
        return bearings
