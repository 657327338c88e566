"""A reinforced concrete space frame on a rectangular grid, with rigid floors."""

import functools
import re
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.values import FieldError, NonNegative, Number, Positive, Value
from yure.model.base import Building
from yure.model.components.rebar import Grade, parse_bars, parse_hoops
from yure.model.grid_frame.slab import Slab, slab

Size = Annotated[Number, Field(ge=0.05, le=10)]
Share = Annotated[Number, Field(gt=0, le=1)]
Grid = Annotated[tuple[Number, ...], Field(min_length=1, max_length=60)]


def selected(text: str, count: int) -> list[int]:
    """`1, 3-5` as indices from 0; all of them if the text is empty."""
    chosen: set[int] = set()
    for part in (
        re.split(r"[,、\s]+", re.sub(r"\s*[-–~〜]\s*", "-", text.strip()))
        if text.strip()
        else [f"1-{count}"] * (count > 0)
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
    """`x` and `y` choose grid lines, or bays along a member's own direction. A later entry replaces an earlier one."""

    name: str = ""
    x: str = ""
    y: str = ""


class _Member(_Placed):
    width: Size
    depth: Size
    steel: Grade = "SD345"
    cover: Annotated[Number, Field(gt=0, le=1)] = 0.07
    """From the face to the centre of the outer bars."""
    crack_moment: Positive | None = None
    yield_moment: Positive | None = None
    yield_stiffness_ratio: Share | None = None
    hoops: str | None = None
    """For the shear strength. Without them, it has the least that the law allows."""
    hoop_steel: Grade | None = None

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        for field in ("bars_x", "bars_y", "top", "bottom"):
            if (text := getattr(self, field, None)) is not None:
                try:
                    inset = self.cover + parse_bars(text)[1]
                except InputError as error:
                    raise FieldError(field, error) from None
                if 2 * inset >= (self.width if field == "bars_x" else self.depth):
                    raise FieldError("cover", InputError("frame.cover", "puts the bars past the middle of the section"))
        try:
            if self.hoops:
                parse_hoops(self.hoops)
        except InputError as error:
            raise FieldError("hoops", error) from None
        if self.crack_moment and self.yield_moment and self.crack_moment >= self.yield_moment:
            raise FieldError("crack_moment", InputError("frame.crack", "must be below the yield moment"))
        return self


class Column(_Member):
    """`width` is along X and `depth` along Y. `bars_x` are the bars on one face that resist sway along X."""

    bars_x: str
    bars_y: str


class Beam(_Member):
    direction: Literal["x", "y"]
    top: str
    bottom: str
    stiffness_factor: Annotated[Number, Field(ge=0.01, le=1e6)] = 1.0
    """On the bare section's bending stiffness, for the slab."""


class Wall(_Placed):
    """A panel that fills a bay between two columns."""

    direction: Literal["x", "y"]
    thickness: Size
    steel_ratio: Annotated[Number, Field(gt=0, le=0.05)] = 0.004
    steel: Grade = "SD295"
    strength: Positive | None = None


class FrameStorey(Value):
    """With the beams of the floor above it."""

    name: str | None = None
    height: Positive
    mass: Positive
    inertia: Positive | None = None
    centre: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] | None = None
    concrete_strength: Annotated[Number, Field(ge=5000, le=200_000)]
    columns: Annotated[tuple[Column, ...], Field(min_length=1)]
    beams: tuple[Beam, ...] = ()
    walls: tuple[Wall, ...] = ()


class SpaceFrame(Building):
    AXES = 3
    HAS_HINGES = True

    kind: Literal["frame"] = "frame"
    grid_x: Grid
    grid_y: Grid
    hinges: Literal["takeda", "bilinear"] = "takeda"
    column_hinges: Literal["independent", "interacting"] = "independent"
    post_yield_ratio: Annotated[NonNegative, Field(lt=1)] = 0.001
    unloading_exponent: Annotated[NonNegative, Field(le=1)] = 0.4
    rigid_zones: bool = True
    shear_deformation: bool = True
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
            for (direction, i, j), wall in walls.items():
                if ("", i, j) not in columns or ("", i + (direction == "x"), j + (direction == "y")) not in columns:
                    place = f"storeys[{index + 1}].walls[{self.storeys[index].walls.index(wall) + 1}]"
                    raise FieldError(place, InputError("frame.wall", "a wall needs a column at each end"))
        if hinges > limits.SPRINGS:
            raise FieldError(
                "storeys",
                InputError(
                    "model.springs", "has {count:,} springs; the limit is {limit:,}", count=hinges, limit=limits.SPRINGS
                ),
            )
        return self

    def placed(self, storey: int, schedule: str) -> dict[tuple[str, int, int], Any]:
        """A schedule's entries by direction (empty for columns) and the grid indices where they start."""
        found: dict[tuple[str, int, int], Any] = {}
        for number, entry in enumerate(getattr(self.storeys[storey], schedule), 1):
            direction, indices = getattr(entry, "direction", ""), []
            for axis, grid in (("x", self.grid_x), ("y", self.grid_y)):
                try:
                    indices.append(selected(getattr(entry, axis), len(grid) - (direction == axis)))
                except InputError as error:
                    raise FieldError(f"storeys[{storey + 1}].{schedule}[{number}].{axis}", error) from None
            found |= {(direction, i, j): entry for i in indices[0] for j in indices[1]}
        return dict(sorted(found.items()))

    @property
    def plane(self) -> int | None:
        """0 or 1 if all beams and walls run along X, or along Y: a plane frame, or several side by side."""
        along: set[str] = {beam.direction for storey in self.storeys for beam in storey.beams}
        along |= {wall.direction for storey in self.storeys for wall in storey.walls}
        along &= {axis for axis, grid in (("x", self.grid_x), ("y", self.grid_y)) if len(grid) > 1}
        return "xy".index(along.pop()) if len(along) == 1 else None

    def column_lines(self, axis: int) -> set[int]:
        """The indices in `grid_x` or `grid_y` at which some column stands."""
        return {(i, j)[axis] for storey in range(len(self.storeys)) for _, i, j in self.placed(storey, "columns")}

    def interacts(self, column: Column) -> bool:
        """Fibres cannot be held to a given moment or stiffness ratio, so a column with one keeps independent hinges."""
        given = column.crack_moment or column.yield_moment or column.yield_stiffness_ratio
        return self.column_hinges == "interacting" and not given

    @property
    def notices(self) -> tuple[Message, ...]:
        apart = [
            number for number, storey in enumerate(self.storeys, 1) if not all(map(self.interacts, storey.columns))
        ]
        if self.column_hinges == "independent" or not apart:
            return super().notices
        notice = message(
            "frame.given-hinges",
            "Columns with a given Mc, My or αy, as in storey {storey}, keep independent hinges under a constant axial "
            "force.",
            storey=apart[0],
        )
        return (*super().notices, notice)

    def slab(self, storey: int) -> Slab:
        return _slabs(self)[storey]

    def centre(self, storey: int) -> tuple[float, float]:
        x, y = self.storeys[storey].centre or self.slab(storey).centre
        return x, y

    def inertia(self, storey: int) -> float:
        floor = self.storeys[storey]
        return floor.inertia or floor.mass * self.slab(storey).squared_gyration


@functools.lru_cache(maxsize=8)
def _slabs(model: SpaceFrame) -> list[Slab]:
    grids, found = (np.array(model.grid_x), np.array(model.grid_y)), []
    for storey in range(len(model.storeys)):
        covered = np.zeros((len(grids[0]), len(grids[1])), dtype=bool)
        beams = np.zeros_like(covered), np.zeros_like(covered)
        for direction, i, j in [key for part in ("columns", "beams", "walls") for key in model.placed(storey, part)]:
            covered[i, j] = covered[i + (direction == "x"), j + (direction == "y")] = True
            if direction:
                beams["xy".index(direction)][i, j] = True
        found.append(slab(grids, covered, beams))
    return found
