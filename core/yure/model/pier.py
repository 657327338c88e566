"""A cantilever of fibre beam elements with a mass on top."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure import limits
from yure.messages import InputError, Message, message
from yure.model.base import ModelBase
from yure.model.materials import Concrete, Steel
from yure.units import GRAVITY
from yure.values import DampingRatio, FieldError, Floats, NonNegative, Positive, Value

_SECTORS, _RINGS, _CELLS = 36, 10, 20
_FEWEST_ELEMENTS = 10


class Bars(Value):
    """`count` bars on a circle of `radius`, or spread round a rectangle of `width` (along X) and `depth`."""

    count: Annotated[int, Field(strict=True, ge=1, le=2000)]
    area: Positive
    radius: Positive | None = None
    width: Positive | None = None
    depth: Positive | None = None

    @model_validator(mode="after")
    def _one_layout(self) -> Self:
        if (self.radius is None, self.width is None, self.depth is None) not in (
            (False, True, True),
            (True, False, False),
        ):
            raise FieldError("radius", InputError("bars.layout", "give either a radius, or a width and a depth"))
        if self.radius is None and (self.count < 4 or self.count % 2):
            raise FieldError(
                "count", InputError("bars.count", "a rectangle of bars needs an even number, four or more")
            )
        return self

    @property
    def positions(self) -> Floats:
        if self.radius is not None:
            return self.radius * _circle(np.arange(self.count) / self.count)
        assert self.width is not None and self.depth is not None
        half = self.count // 2
        along = min(max(round(half * self.width / (self.width + self.depth)), 1), half - 1)
        bottom = [(i / along - 0.5, -0.5) for i in range(along)]
        side = [(0.5, i / (half - along) - 0.5) for i in range(half - along)]
        return np.vstack([bottom + side, -np.array(bottom + side)]) * (self.width, self.depth)


def _circle(turns: Floats) -> Floats:
    return np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])


class Pier(ModelBase):
    """The section has a `diameter`, or a `width` (along X) and `depth`, hollow if it has a `wall`."""

    AXES = 2

    kind: Literal["pier"] = "pier"
    height: Positive
    top_mass: Positive
    elements: Annotated[int, Field(strict=True, ge=1, le=limits.STOREYS)]
    diameter: Positive | None = None
    width: Positive | None = None
    depth: Positive | None = None
    wall: Positive | None = None
    unit_weight: NonNegative
    concrete: Concrete
    steel: Steel
    bars: Annotated[tuple[Bars, ...], Field(min_length=1)]
    linear_elements: Annotated[int, Field(strict=True, ge=0)] = 0
    """How many of the elements, counted from the top, stay elastic."""
    linear_modulus: Annotated[Positive, Field(ge=1e6)] | None = None
    linear_damping: DampingRatio | None = None

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        if (self.diameter is None, self.width is None, self.depth is None) not in (
            (False, True, True),
            (True, False, False),
        ):
            raise FieldError("diameter", InputError("pier.shape", "give either a diameter, or a width and a depth"))
        if self.wall is not None and 2 * self.wall >= min(self.size):
            raise FieldError("wall", InputError("pier.wall", "must be less than half the section's size, or left out"))
        if self.linear_elements >= self.elements:
            raise FieldError("linear_elements", InputError("pier.linear", "must leave at least one fibre element"))
        for number, bars in enumerate(self.bars, 1):
            depths = self._depths(bars.positions)
            if depths.min() <= 0 or depths.max() >= (self.wall or math.inf):
                raise FieldError(
                    f"bars[{number}]", InputError("pier.bars", "some of these bars lie outside the concrete")
                )
        if sum(bars.count * bars.area for bars in self.bars) > 0.25 * self.area:
            raise FieldError(
                "bars", InputError("pier.steel", "the bars exceed a quarter of the section; a bar's area is in m²")
            )
        count = 2 * (self.elements - self.linear_elements) * (len(self.cells()) + sum(bars.count for bars in self.bars))
        if count > limits.SPRINGS:
            raise FieldError(
                "elements",
                InputError(
                    "pier.fibres", "gives {count:,} fibres; the limit is {limit:,}", count=count, limit=limits.SPRINGS
                ),
            )
        return self

    @property
    def storey_heights(self) -> Floats:
        return np.full(self.elements, self.height / self.elements)

    @property
    def notices(self) -> tuple[Message, ...]:
        coarse = message(
            "pier.coarse",
            "Too few elements ({count}) make a pier too strong: by half or more with 1, a quarter with 2 and a "
            "tenth with 5. Use {fewest} or more.",
            count=self.elements,
            fewest=_FEWEST_ELEMENTS,
        )
        return (coarse,) * (self.elements < _FEWEST_ELEMENTS)

    @property
    def size(self) -> tuple[float, float]:
        return self.diameter or self.width or 0.0, self.diameter or self.depth or 0.0

    def _depths(self, points: Floats) -> Floats:
        if self.diameter is not None:
            return np.asarray(self.diameter / 2 - np.hypot(*points.T))
        return np.asarray((np.array(self.size) / 2 - np.abs(points)).min(axis=1))

    @property
    def area(self) -> float:
        width, depth = self.size
        hole = 0.0 if self.wall is None else (width - 2 * self.wall) * (depth - 2 * self.wall)
        return (width * depth - hole) * (1.0 if self.diameter is None else math.pi / 4)

    @property
    def mass_per_length(self) -> float:
        return self.unit_weight * self.area / GRAVITY

    @property
    def base_axial_force(self) -> float:
        return GRAVITY * (self.top_mass + self.mass_per_length * self.height)

    @property
    def squash_load(self) -> float:
        """With the concrete at its peak. Beyond it only the bars' hardening could balance a load."""
        steel = min(self.steel.modulus * self.concrete.peak_strain, self.steel.yield_stress)
        return self.area * self.concrete.strength + steel * sum(bars.count * bars.area for bars in self.bars)

    @property
    def crushing_strain(self) -> float:
        """With this shortening at its centre, a section stands on the bars' hardening alone."""
        return 5 * self.concrete.peak_strain

    def outline(self) -> Floats:
        if self.diameter is not None:
            return self.diameter / 2 * _circle(np.arange(72) / 72)
        return np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]) * self.size

    def _rings(self) -> Floats:
        radius = self.size[0] / 2
        return np.linspace(radius - (self.wall or radius), radius, _RINGS + 1)

    def cells(self) -> Floats:
        """(concrete fibre, corner, x or y)"""
        if self.diameter is not None:
            grid = self._rings()[:, None, None] * _circle(np.arange(_SECTORS + 1) / _SECTORS)
        else:
            grid = np.stack(np.meshgrid(*map(self._divisions, self.size), indexing="ij"), axis=-1)
        cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 2)
        return cells if self.wall is None or self.diameter else cells[self._depths(cells.mean(axis=1)) < self.wall]

    def _divisions(self, size: float) -> Floats:
        if self.wall is None:
            return np.linspace(-size / 2, size / 2, _CELLS + 1)
        wall = np.linspace(size / 2 - self.wall, size / 2, 6)
        return np.concatenate([-wall[:0:-1], np.linspace(-wall[0], wall[0], 13), wall[1:]])

    def concrete_fibres(self) -> Floats:
        """(x, y or area, fibre). Bars take no concrete away."""
        if self.diameter is None:
            cells = self.cells()
            return np.vstack([cells.mean(axis=1).T, (cells[:, 2] - cells[:, 0]).prod(axis=1)])
        inner, outer, half = self._rings()[:-1], self._rings()[1:], math.pi / _SECTORS
        centroids = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2) * math.sin(half) / half
        points = (centroids[:, None, None] * _circle((np.arange(_SECTORS) + 0.5) / _SECTORS)).reshape(-1, 2)
        return np.vstack([points.T, np.repeat(half * (outer**2 - inner**2), _SECTORS)])

    def steel_fibres(self) -> Floats:
        return np.hstack([np.vstack([bars.positions.T, np.full(bars.count, bars.area)]) for bars in self.bars])
