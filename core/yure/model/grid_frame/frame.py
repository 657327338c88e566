"""A reinforced concrete space frame on a rectangular grid, with rigid floors."""

import functools
import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.values import FieldError, NonNegative, Number, Positive, Value
from yure.model.base import Building
from yure.model.components.concrete_member import ConcreteMember, ConcreteModulus
from yure.model.components.wall_section import WallSection
from yure.model.grid_frame.slab import Slab, slab

Grid = Annotated[tuple[Number, ...], Field(min_length=1, max_length=60)]


def selected(text: str, count: int) -> list[int]:
    """The indices from 0 that text such as `1, 3-5` selects among `count` places. Empty text selects them all."""
    chosen: set[int] = set()
    for part in (
        re.split(r"[,、\s]+", re.sub(r"\s*[-–~〜]\s*", "-", text.strip()))
        if text.strip()
        else ([f"1-{count}"] if count > 0 else [])
    ):
        found = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part)
        if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]) <= count:
            raise InputError(
                "frame.place",
                "must be numbers from 1 to {count}, with commas or as a range 1-{count}, or empty for all",
                count=count,
            )
        chosen.update(range(int(found[1]) - 1, int(found[2] or found[1])))
    return sorted(chosen)


class _Placed(Value):
    """A row of a schedule. A later row replaces an earlier one at the same place.

    `x` and `y` select grid lines, or bays along the member's own direction.
    """

    name: str = ""
    x: str = ""
    y: str = ""


class Column(ConcreteMember, _Placed):
    """A row of a `FrameStorey`'s column schedule: one rectangular section, and the grid points where it stands.

    A later row replaces an earlier one at the same place. A column that overrides Mc, My or αy always has independent
    hinges, whatever the frame's `column_hinges`.

    name: the column's mark, such as "C1".
    x, y: the grid lines, numbered from 1, as text such as "1, 3-5". Empty text, the default, means all.
    width, depth: the section's sides along X and along Y, in m.
    bars_x: the bars on one of the two faces that resist sway along X, including its corner bars. Write "5-D25", or
        "5/2-D25" or "4-D25/2-D22" for two layers. "5-A510" gives each bar's area in mm², and "5-φ20" its diameter.
    bars_y: the bars on one of the two faces that resist sway along Y.
    steel: the grade of the main bars: "SD295", "SD345" (the default), "SD390" or "SD490". They yield at 1.1 times the
        nominal strength, except SD490.
    cover: the distance from the face to the centre of the outer bars in m, 0.07 by default.
    hoops: the shear reinforcement as legs, size and spacing in mm, such as "2-D13@100". It sets the shear strength and
        the strain at which the core crushes. By default the hoop ratio is 0.2 %, the least that the law allows.
    joint_hoops: the hoops in the joint at the column's head, written likewise, for its shear panel. 0.2 % by default.
    hoop_steel: the grade of the hoops, SD295 by default. It may also be "KSS785", which counts for at most 25·Fc.
    yield_stress, hoop_yield_stress: measured yield stresses in kN/m², in place of the grades. They are used as given.
    crack_moment, yield_moment: Mc and My in kN·m, to override the values computed from the section.
    yield_stiffness_ratio: αy, the secant stiffness at yield over the initial stiffness, to override Sugano's formula.

    Example:
        yure.Column(name="C1", x="1, 3", width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25", hoops="2-D13@100")
    """

    bars_x: str
    bars_y: str
    joint_hoops: str | None = None


class Beam(ConcreteMember, _Placed):
    """A row of a `FrameStorey`'s beam schedule: one rectangular section, and the bays that it spans.

    The beams lie in the floor above the storey, and have a hinge at each end. A later row replaces an earlier one at
    the same place.

    name: the beam's mark, such as "G1".
    direction: "x" or "y", the axis that the beam runs along.
    x, y: the places, as text such as "1, 3-5". The numbers count bays from 1 along `direction`, and grid lines from 1
        across it. Empty text, the default, means all.
    width, depth: the section's width and overall depth, in m.
    top, bottom: the top and bottom bars at the ends. Write "4-D25", or "4/2-D25" or "4-D25/2-D22" for two layers.
    top_j, bottom_j: the bars at the end j, on the later grid line, where they differ from those at the end i.
    stiffness_factor: the factor on the bare section's bending stiffness that allows for the slab, 1 by default.
    steel: the grade of the main bars: "SD295", "SD345" (the default), "SD390" or "SD490". They yield at 1.1 times the
        nominal strength, except SD490.
    cover: the distance from the face to the centre of the outer bars in m, 0.07 by default.
    hoops: the shear reinforcement as legs, size and spacing in mm, such as "2-D13@100". It affects only the shear
        strength. By default the hoop ratio is 0.2 %, the least that the law allows.
    hoop_steel: the grade of the hoops, SD295 by default. It may also be "KSS785", which counts for at most 25·Fc.
    yield_stress, hoop_yield_stress: measured yield stresses in kN/m², in place of the grades. They are used as given.
    crack_moment, yield_moment: Mc and My in kN·m, to override the values computed from the section.
    yield_stiffness_ratio: αy, the secant stiffness at yield over the initial stiffness, to override Sugano's formula.

    Example:
        yure.Beam(name="G1", direction="x", width=0.4, depth=0.75, top="4/2-D25", bottom="4-D25", stiffness_factor=1.5)
    """

    direction: Literal["x", "y"]
    top: str
    bottom: str
    top_j: str | None = None
    bottom_j: str | None = None
    stiffness_factor: Annotated[Number, Field(ge=0.01, le=1e6)] = 1.0


class Wall(WallSection, _Placed):
    """A row of a `FrameStorey`'s wall schedule: a shear wall that fills a bay, with or without columns at its ends.

    It yields in bending at its foot or its head. In shear it is a `Muto` spring, which cracks at the short-term
    allowable shear stress and fails at a shear strain of 0.004. Walls that meet act as one. A later row replaces an
    earlier one at the same place.

    name: the wall's mark, such as "W18".
    direction: "x" or "y", the axis that the wall runs along.
    x, y: the places, as text such as "1, 3-5". The numbers count bays from 1 along `direction`, and grid lines from 1
        across it. Empty text, the default, means all.
    thickness: the wall's thickness, in m.
    steel_ratio: the reinforcement ratio ps, 0.004 by default. It is both horizontal and vertical.
    vertical_ratio: the ratio of the vertical bars, where that differs from `steel_ratio`.
    steel: the grade of the bars: "SD295" (the default), "SD345", "SD390" or "SD490".
    yield_stress: the bars' measured yield stress in kN/m², in place of the grade.
    end_bars: further vertical bars at each end of the wall that has no column, such as "4-D16".
    opening_width, opening_height: l₀ and h₀ of an opening, in m. For several, give the sums of their projections.
    strength: the shear strength in kN, with any opening allowed for. By default it is that of Hirosawa's mean formula.

    Example:
        yure.Wall(name="W18", direction="y", x="1", y="1", thickness=0.18, opening_width=0.9, opening_height=1.0)
    """

    direction: Literal["x", "y"]


class Footing(_Placed):
    """A row of a `SpaceFrame`'s footing schedule: the ground's springs under columns and under the ends of walls.

    A footing lifts once its gravity load and its pull-out resistance are used up. A support without a footing is fixed.
    A later row replaces an earlier one at the same place.

    name: the footing's mark, such as "F1".
    x, y: the grid lines, numbered from 1, as text such as "1, 3-5". Empty text, the default, means all.
    vertical_stiffness: the vertical spring, in kN/m.
    pull_out: the tension that it resists in kN, such as its own weight and that of its piles. 0 by default.
    rocking_stiffness: the spring against turning in each vertical plane, in kN·m/rad. By default it turns only
        with stiff foundation beams to its neighbours.
    sway_stiffness: the spring along X and along Y, in kN/m. By default it does not sway. The footings are tied together
        in plan, so every support needs one or none does.

    Example:
        footing = yure.Footing(name="F1", vertical_stiffness=2e6, pull_out=800)
        frame = yure.load_model("example:frame-15").replace(footings=[footing])
    """

    vertical_stiffness: Annotated[Number, Field(ge=1, le=1e12)]
    pull_out: NonNegative = 0.0
    rocking_stiffness: Annotated[Number, Field(ge=1, le=1e12)] | None = None
    sway_stiffness: Annotated[Number, Field(ge=1, le=1e12)] | None = None


class FrameStorey(Value):
    """One storey of a `SpaceFrame`: its columns and walls, and the floor and beams above them.

    name: an optional label, such as "3F".
    height: the storey height, in m.
    mass: the mass of the floor above the storey, in t.
    inertia: the floor's rotational inertia in t·m². By default the mass is spread evenly over the bays that the members
        enclose.
    centre: the floor's centre of mass (x, y) in m, by default the centre of those bays. It moves the columns' gravity
        loads only in a frame on footings.
    concrete_strength: Fc, in kN/m². 30 N/mm² is 30,000.
    concrete_modulus: the concrete's measured Young's modulus, in kN/m². By default it is computed from Fc.
    columns: the column schedule, of `Column` rows. It may be empty if the storey has walls.
    beams: the beam schedule, of `Beam` rows.
    walls: the wall schedule, of `Wall` rows.

    Example:
        column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
        beams = [yure.Beam(direction=axis, width=0.4, depth=0.75, top="4-D25", bottom="4-D25") for axis in "xy"]
        yure.FrameStorey(height=3.5, mass=100, concrete_strength=30e3, columns=[column], beams=beams)
    """

    name: str | None = None
    height: Positive
    mass: Positive
    inertia: Positive | None = None
    centre: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] | None = None
    concrete_strength: Annotated[Number, Field(ge=5000, le=200_000)]
    concrete_modulus: ConcreteModulus | None = None
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    walls: tuple[Wall, ...] = ()


class SpaceFrame(Building):
    """A three-dimensional reinforced concrete frame on a rectangular grid, with rigid floors.

    Each floor sways along X and Y and twists. Beams and columns yield at their ends, with strengths computed from their
    sections by the usual Japanese formulas. Gravity gives the columns axial forces, but causes no moments.

    name: a title for results and reports.
    damping: the model's `Damping`.
    grid_x, grid_y: the x and y coordinates of the grid lines in m, in rising order.
    storeys: the `FrameStorey` values, from the ground up.
    hinges: the hinges' hysteresis rule, "takeda" (the default), "takeda-slip" or "bilinear".
    column_hinges: "independent" (the default) gives a column separate hinges along X and Y, under its gravity load.
        "interacting" gives it fibre sections, so that both moments and the varying axial force interact.
    post_yield_ratio: the members' stiffness after yield over their initial stiffness, 0.001 by default. In walls and
        interacting columns it is that of the bars.
    unloading_exponent: γ of the `Takeda` hinges and of the walls' `Muto` springs, 0.4 by default.
    rigid_zones: whether a joint is rigid up to a quarter of the member's depth inside its face. True by default.
    shear_deformation: whether beams and columns deform elastically in shear. True by default.
    joint_panels: whether the joints of beams and columns deform in shear, crack and yield. False by default.
    footings: the footing schedule, of `Footing` rows. Without any, the base is fixed.

    Example:
        column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
        beams = [yure.Beam(direction=axis, width=0.4, depth=0.75, top="4-D25", bottom="4-D25") for axis in "xy"]
        storey = yure.FrameStorey(height=3.5, mass=100, concrete_strength=30e3, columns=[column], beams=beams)
        damping = yure.Damping(kind="tangent", ratio=0.03)
        model = yure.SpaceFrame(grid_x=[0, 6, 12], grid_y=[0, 7], storeys=[storey] * 3, damping=damping)
        print(yure.modes(model).periods)
    """

    AXES = 3
    HAS_HINGES = True

    kind: Literal["frame"] = "frame"
    grid_x: Grid
    grid_y: Grid
    hinges: Literal["takeda", "takeda-slip", "bilinear"] = "takeda"
    column_hinges: Literal["independent", "interacting"] = "independent"
    post_yield_ratio: Annotated[NonNegative, Field(lt=1)] = 0.001
    unloading_exponent: Annotated[NonNegative, Field(le=1)] = 0.4
    rigid_zones: bool = True
    shear_deformation: bool = True
    joint_panels: bool = False
    footings: tuple[Footing, ...] = ()
    storeys: Annotated[tuple[FrameStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]

    @model_validator(mode="after")
    def _stands(self) -> Self:
        for field in ("grid_x", "grid_y"):
            if np.any(np.diff(getattr(self, field)) <= 0):
                raise FieldError(field, InputError("frame.grid", "positions must rise"))
        if len(self.grid_x) == len(self.grid_y) == 1:
            raise FieldError(
                "grid_x", InputError("frame.point", "a frame needs two grid lines in at least one direction")
            )
        hinges = 0
        for index in range(len(self.storeys)):
            columns, beams, walls = (self.placed(index, schedule) for schedule in ("columns", "beams", "walls"))
            hinges += 4 * len(columns) + 2 * len(beams) + len(walls)
            if not columns and not walls:
                raise FieldError(
                    f"storeys[{index + 1}].columns", InputError("frame.empty", "a storey needs a column or a wall")
                )
        if hinges > limits.SPRINGS:
            raise FieldError(
                "storeys",
                InputError(
                    "model.springs", "has {count:,} springs; the limit is {limit:,}", count=hinges, limit=limits.SPRINGS
                ),
            )
        self._check_footings()
        return self

    def _check_footings(self) -> None:
        footings = self.placed_footings()
        swaying = [each for each in footings.values() if each.sway_stiffness]
        held = [at for at in self.supports(0) if swaying and not (at in footings and footings[at].sway_stiffness)]
        if held:
            error = InputError(
                "footing.sway",
                "the footings sway together, so the support at {place} needs a sway spring too",
                place=f"X{held[0][0] + 1}/Y{held[0][1] + 1}",
            )
            raise FieldError(f"footings[{self.footings.index(swaying[0]) + 1}].sway_stiffness", error)

    def placed_footings(self) -> dict[tuple[int, int], Footing]:
        """The footing under each support of the lowest storey that has one, by its grid indices."""
        rows = self._by_place(self.footings, "footings")
        return {(i, j): rows["", i, j] for i, j in (self.supports(0) if rows else ()) if ("", i, j) in rows}

    def footing_names(self) -> dict[tuple[int, int], str]:
        """The name that results give each of `placed_footings`."""
        return {(i, j): f"{each.name} X{i + 1}/Y{j + 1}".strip() for (i, j), each in self.placed_footings().items()}

    def placed(self, storey: int, schedule: str) -> dict[tuple[str, int, int], Any]:
        """The row of a storey's schedule that applies at each place. `schedule` is "columns", "beams" or "walls".

        A key is the member's direction, which is empty for a column, and the grid indices at which it starts.
        """
        return self._by_place(getattr(self.storeys[storey], schedule), f"storeys[{storey + 1}].{schedule}")

    def _by_place(self, rows: Sequence[_Placed], field: str) -> dict[tuple[str, int, int], Any]:
        entries: dict[tuple[str, int, int], Any] = {}
        for number, entry in enumerate(rows, 1):
            direction, indices = getattr(entry, "direction", ""), []
            for axis, grid in (("x", self.grid_x), ("y", self.grid_y)):
                try:
                    indices.append(selected(getattr(entry, axis), len(grid) - (direction == axis)))
                except InputError as error:
                    raise FieldError(f"{field}[{number}].{axis}", error) from None
            entries |= {(direction, i, j): entry for i in indices[0] for j in indices[1]}
        return dict(sorted(entries.items()))

    def supports(self, storey: int) -> list[tuple[int, int]]:
        """The grid indices at which a storey has a column or an edge of a wall."""
        points = {(i, j) for _, i, j in self.placed(storey, "columns")}
        for direction, i, j in self.placed(storey, "walls"):
            points |= {(i, j), (i + (direction == "x"), j + (direction == "y"))}
        return sorted(points)

    @property
    def plane(self) -> int | None:
        """0 if all beams and walls run along X, 1 if along Y, and otherwise None.

        Such a model is a plane frame, or several plane frames side by side.
        """
        along: set[str] = {beam.direction for storey in self.storeys for beam in storey.beams}
        along |= {wall.direction for storey in self.storeys for wall in storey.walls}
        along &= {axis for axis, grid in (("x", self.grid_x), ("y", self.grid_y)) if len(grid) > 1}
        return "xy".index(along.pop()) if len(along) == 1 else None

    @property
    def is_held_across(self) -> bool:
        """Whether it is a single plane frame with a storey of walls that lacks the two columns to stand sideways.

        Its floors are then held against moving across the plane and against twisting.
        """
        storeys = range(len(self.storeys))
        is_bare = (self.storeys[each].walls and len(self.placed(each, "columns")) < 2 for each in storeys)
        return self.plane is not None and any(is_bare) and len(self.column_lines(1 - self.plane)) == 1

    def column_lines(self, axis: int) -> set[int]:
        """The indices in `grid_x` or `grid_y` at which some column or wall stands."""
        return {point[axis] for storey in range(len(self.storeys)) for point in self.supports(storey)}

    def interacts(self, column: Column) -> bool:
        """Whether the column is modelled by fibre sections, in which its axial force and moments interact.

        Fibres cannot be made to match a given Mc, My or αy, so a column with any of these keeps independent hinges.
        """
        given = column.crack_moment or column.yield_moment or column.yield_stiffness_ratio
        return self.column_hinges == "interacting" and not given

    @property
    def notices(self) -> tuple[Message, ...]:
        with_overrides = [
            number for number, storey in enumerate(self.storeys, 1) if not all(map(self.interacts, storey.columns))
        ]
        if self.column_hinges == "independent" or not with_overrides:
            return super().notices
        notice = message(
            "frame.given-hinges",
            "Columns with a given Mc, My or αy, as in storey {storey}, keep independent hinges under a constant axial "
            "force.",
            storey=with_overrides[0],
        )
        return (*super().notices, notice)

    def slab(self, storey: int) -> Slab:
        """The slab of the floor above a storey, which is counted from 0."""
        return _slabs(self)[storey]

    def centre(self, storey: int) -> tuple[float, float]:
        """The centre of mass (x, y) in m of the floor above a storey: as given, or else the slab's."""
        x, y = self.storeys[storey].centre or self.slab(storey).centre
        return x, y

    def inertia(self, storey: int) -> float:
        """The rotational inertia in t·m² of the floor above a storey: as given, or else the slab's."""
        floor = self.storeys[storey]
        return floor.inertia or floor.mass * self.slab(storey).squared_gyration


@functools.lru_cache(maxsize=8)
def _slabs(model: SpaceFrame) -> list[Slab]:
    grids, slabs = (np.array(model.grid_x), np.array(model.grid_y)), []
    for storey in range(len(model.storeys)):
        covered = np.zeros((len(grids[0]), len(grids[1])), dtype=bool)
        beams = np.zeros_like(covered), np.zeros_like(covered)
        for direction, i, j in [key for part in ("columns", "beams", "walls") for key in model.placed(storey, part)]:
            covered[i, j] = covered[i + (direction == "x"), j + (direction == "y")] = True
            if direction:
                beams["xy".index(direction)][i, j] = True
        slabs.append(slab(grids, covered, beams))
    return slabs
