"""A cantilever of fibre beam elements with a mass on top."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.units import GRAVITY
from yure.base.values import DampingRatio, FieldError, Floats, NonNegative, Positive, Value
from yure.model.base import ModelBase
from yure.model.components.confinement import UNCONFINED_STRAIN, Core, Hoops, confined
from yure.model.components.materials import BarSteel, Concrete, Mander
from yure.model.components.rebar import BarArea
from yure.model.standards import concrete as rc

_SECTORS, _RINGS, _CELLS = 36, 10, 20
GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
_FEWEST_ELEMENTS = 10


class Bars(Value):
    """`count` bars on a circle of `radius`, or spread round a rectangle of `width` (along X) and `depth`."""

    count: Annotated[int, Field(strict=True, ge=1, le=2000)]
    area: BarArea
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
    HAS_FLOORS = False
    HAS_FIBRE_SECTIONS = True

    kind: Literal["pier"] = "pier"
    height: Positive
    top_mass: Positive
    elements: Annotated[int, Field(strict=True, ge=1, le=limits.STOREYS)] = _FEWEST_ELEMENTS
    diameter: Positive | None = None
    width: Positive | None = None
    depth: Positive | None = None
    wall: Positive | None = None
    unit_weight: NonNegative
    concrete: Concrete
    steel: BarSteel
    bars: Annotated[tuple[Bars, ...], Field(min_length=1)]
    linear_elements: Annotated[int, Field(strict=True, ge=0)] = 0
    """How many of the elements, counted from the top, stay elastic."""
    linear_modulus: Annotated[Positive, Field(ge=1e6)] | None = None
    linear_damping: DampingRatio | None = None
    hoops: Hoops | None = None
    plastic_hinge: bool = False
    """One fibre element of a hinge's length under elastic ones. Left out, it holds with hoops or without `elements`."""
    hinge_length: Positive | None = None

    @model_validator(mode="before")
    @classmethod
    def _hinge_by_default(cls, fields: Any) -> Any:
        if isinstance(fields, dict) and fields.get("plastic_hinge") is None:
            return {**fields, "plastic_hinge": fields.get("hoops") is not None or "elements" not in fields}
        return fields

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
        self._check_hoops()
        self._check_hinge()
        count = self.section_count * (len(self.cells()) + sum(bars.count for bars in self.bars))
        if count > limits.SPRINGS:
            raise FieldError(
                "elements",
                InputError(
                    "pier.fibres", "gives {count:,} fibres; the limit is {limit:,}", count=count, limit=limits.SPRINGS
                ),
            )
        return self

    def _check_hoops(self) -> None:
        if self.hoops is None:
            return
        if self.concrete.kind != "mander":
            raise FieldError("hoops.area", InputError("pier.hoops", "hoops need Mander's concrete"))
        if self.hoops.spacing < self.hoops.diameter:
            raise FieldError("hoops.spacing", InputError("hoops.spacing", "is less than the hoop's diameter"))
        if self.hoops.inset >= min(self._depths(self.steel_fibres()[:2].T).max(), min(self.size) / 4):
            raise FieldError("hoops.cover", InputError("hoops.cover", "puts the hoops inside the bars"))

    def _check_hinge(self) -> None:
        if not self.plastic_hinge:
            if self.hinge_length:
                raise FieldError("hinge_length", InputError("pier.no-hinge", "applies to a plastic hinge only"))
        elif self.elements < 2:
            raise FieldError("elements", InputError("pier.hinge-elements", "a plastic hinge needs an element above it"))
        elif self.linear_elements:
            raise FieldError(
                "linear_elements", InputError("pier.hinge-linear", "must be 0: above a plastic hinge all are elastic")
            )
        elif (self.hinge_length or 0) > self.height / 2:
            raise FieldError("hinge_length", InputError("pier.hinge-length", "must be at most half the height"))

    @property
    def section_count(self) -> int:
        return 1 if self.plastic_hinge else 2 * (self.elements - self.linear_elements)

    @property
    def section_heights(self) -> Floats:
        if self.plastic_hinge:
            return np.array([self.pivot_height])
        elements = np.arange(self.elements - self.linear_elements)[:, None]
        return np.asarray((elements + np.array(GAUSS_POINTS)).ravel() * self.height / self.elements)

    @property
    def bar_diameter(self) -> float:
        return math.sqrt(4 / math.pi * max(bars.area for bars in self.bars))

    @property
    def penetration(self) -> float:
        """How far the bars' strain reaches into the footing: 0.022·fy·db, with fy in N/mm²."""
        return 0.022 * self.steel.yield_stress / 1000 * self.bar_diameter

    @property
    def plastic_length(self) -> float:
        """As given, or by Priestley, Seible and Calvi (1996)."""
        return self.hinge_length or min(max(0.08 * self.height, self.penetration) + self.penetration, self.height / 2)

    @property
    def hinge_top(self) -> float:
        """The rest of the hinge lies in the footing."""
        return max(self.plastic_length - self.penetration, self.plastic_length / 2)

    @property
    def pivot_height(self) -> float:
        """The height about which the hinge turns, where its section's moment acts.

        It is the middle of a hinge of the usual length, which lies close to the foot. The middle of a longer hinge
        would leave the foot carrying more than its section can, so a longer hinge turns no higher.
        """
        usual = self.model_copy(update={"hinge_length": None})
        return min(each.hinge_top - each.plastic_length / 2 for each in (self, usual))

    @property
    def turning_length(self) -> float:
        """The hinge's rotation over its curvature. It gives the top the displacement φ·Lp·(L − z), z being the height
        of the hinge's middle.
        """
        middle = self.hinge_top - self.plastic_length / 2
        return self.plastic_length * (self.height - middle) / (self.height - self.pivot_height)

    @property
    def confining(self) -> Hoops | None:
        return self.hoops if self.wall is None else None

    @property
    def core(self) -> Core | None:
        if self.confining is None or not isinstance(self.concrete, Mander):
            return None
        bars = sum(each.count * each.area for each in self.bars)
        return confined(self.concrete, self.confining, self.size, self.diameter is not None, bars, self.bar_diameter)

    @property
    def ultimate_strain(self) -> float:
        """Of the concrete: at the core's edge, or without hoops at the face."""
        return self.core.ultimate_strain if self.core else UNCONFINED_STRAIN

    def core_outline(self) -> Floats:
        """Where `ultimate_strain` applies."""
        return self.outline(self.confining.inset if self.confining else 0.0)

    def shear_strength(self, axis: int) -> float:
        """Along X (0) or Y (1), by the formula of a frame's columns.

        A circle counts as the square of equal area, a hollow section by its two webs, and a quarter of the bars as in
        tension. Hoops that were not entered count for nothing.
        """
        side = 1.0 if self.diameter is None else math.sqrt(math.pi) / 2
        depth, width = side * self.size[axis], 2 * self.wall if self.wall else side * self.size[1 - axis]
        bars, hoops = self.steel_fibres(), self.hoops
        effective_depth = depth / 2 + side * float(bars[axis].max())
        ratio, stress = 0.0, 0.0
        if hoops is not None:
            legs = hoops.legs if self.diameter is None else 2
            ratio, stress = legs * hoops.area / (width * hoops.spacing), hoops.yield_stress
        axial = self.base_axial_force * width * depth / self.area
        steel = float(bars[2].sum()) / 4
        formula = rc.shear_strength(
            self.concrete.strength, width, depth, effective_depth, steel, axial, (ratio, stress)
        )
        return formula.at(self.height)

    def is_in_core(self, points: Floats) -> NDArray[np.bool_]:
        return np.asarray(self._depths(points) > (self.confining.inset if self.confining else math.inf))

    @property
    def storey_heights(self) -> Floats:
        if self.plastic_hinge:
            hinge, upper = self.hinge_top, self.elements - 1
            return np.append(hinge, np.full(upper, (self.height - hinge) / upper))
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
        lumped = message(
            "pier.coarse",
            "The shaft is heavy, and {count} elements are too few to spread its mass. Use {fewest} or more.",
            count=self.elements,
            fewest=_FEWEST_ELEMENTS,
        )
        hollow = message("pier.hollow", "The hoops of a hollow section are not counted, so all its concrete spalls.")
        is_coarse = self.elements < _FEWEST_ELEMENTS
        is_coarse &= not self.plastic_hinge or self.mass_per_length * self.height > self.top_mass / 2
        loose = message("pier.outside", "Some bars lie outside the hoops. Check the bars' layout and the hoops' cover.")
        is_loose = self.confining is not None and not self.is_in_core(self.steel_fibres()[:2].T).all()
        return (
            (lumped if self.plastic_hinge else coarse,) * is_coarse
            + (hollow,) * bool(self.hoops and self.wall)
            + (loose,) * is_loose
        )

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
        return (
            5 * self.concrete.peak_strain
            if self.core is None
            else max(5 * self.core.peak_strain, self.core.ultimate_strain)
        )

    def outline(self, inset: float = 0.0) -> Floats:
        if self.diameter is not None:
            return (self.diameter / 2 - inset) * _circle(np.arange(72) / 72)
        return np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]) * np.subtract(self.size, 2 * inset)

    def _rings(self) -> Floats:
        radius = self.size[0] / 2
        if self.confining:
            # Thinner towards the edge, where the compression is.
            core = (radius - self.confining.inset) * np.sqrt(np.linspace(0, 1, _RINGS + 1))
            return np.append(core, [radius - self.confining.inset / 2, radius])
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
        if self.confining:
            cover = np.array([size - self.confining.inset, size]) / 2
            return np.concatenate(
                [-cover[::-1], np.linspace(-1, 1, _CELLS + 1) * (size / 2 - self.confining.inset), cover]
            )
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
