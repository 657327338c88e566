"""A reinforced concrete bridge pier: a cantilever of fibre beam elements with a mass on top."""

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

# The concrete's fibre mesh: sectors and rings of a circular section, and cells along each side of a rectangular one.
_SECTORS, _RINGS, _CELLS = 36, 10, 20
GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
"""The positions of an element's two sections, as fractions of its length."""
_FEWEST_ELEMENTS = 10
# A top whose radius of gyration is over this, in m, was probably given its inertia in another unit.
_LARGEST_GYRATION = 30.0


class Bars(Value):
    """One ring or rectangle of main bars in the section of a `Pier`, centred on the section.

    Give either `radius`, or `width` and `depth`. They are measured to the bars' centres.

    count: the number of bars. A rectangle needs an even number, at least 4, and has a bar at each corner.
    area: the area of one bar in m², or its size, such as "D35".
    radius: the radius of a ring of evenly spaced bars, in m.
    width: the side of a rectangle of bars along X, in m.
    depth: its side along Y, in m.

    Example:
        bars = [yure.Bars(count=56, area="D35", radius=0.97), yure.Bars(count=28, area="D35", radius=0.87)]
        pier = yure.load_model("example:pier-confined").replace(bars=bars)
    """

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
        """The bars' centres in m, as (bar, x or y)."""
        if self.radius is not None:
            return self.radius * _circle(np.arange(self.count) / self.count)
        assert self.width is not None and self.depth is not None
        half = self.count // 2
        along = min(max(round(half * self.width / (self.width + self.depth)), 1), half - 1)
        bottom = [(i / along - 0.5, -0.5) for i in range(along)]
        side = [(0.5, i / (half - along) - 0.5) for i in range(half - along)]
        return np.vstack([bottom + side, -np.array(bottom + side)]) * (self.width, self.depth)


def _circle(turns: Floats) -> Floats:
    """Points on the unit circle at these fractions of a full turn, as (point, x or y)."""
    return np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])


class Pier(ModelBase):
    """A reinforced concrete bridge pier: a fixed-base cantilever with fibre sections and a mass on top.

    It sways along X and Y, and gravity acts first. Shear deformation, twist and bar buckling are not modelled. Give
    either `diameter`, or `width` and `depth`.

    name: a title for results and reports.
    damping: the model's `Damping`.
    height: the height L from the base to the top mass, in m.
    top_mass: the mass of the superstructure, in t.
    top_inertia_about_x, top_inertia_about_y: the superstructure's rotary inertias about the horizontal axes through its
        centre of mass, in t·m². They are 0 by default. The inertia about Y acts as the pier sways along X.
    diameter: the outer diameter of a circular section, in m.
    width, depth: the sides of a rectangular section along X and along Y, in m.
    wall: the wall thickness of a hollow section, in m. Leave it out for a solid one.
    unit_weight: the unit weight of the pier itself, in kN/m³.
    concrete: a `Mander`, `KentPark` or `Jsce` concrete.
    steel: a `MenegottoPinto` or `Steel` for the main bars.
    bars: one `Bars` for each ring or rectangle of main bars.
    hoops: optional `Hoops`, which need `Mander` concrete.
    elements: the number of elements up the height, 10 by default.
    plastic_hinge: if True, the lowest element is a plastic hinge of one fibre section, and the others are elastic. If
        False, the elements are of equal length, with two fibre sections each. By default it is True if `hoops` is given
        or `elements` is left out.
    hinge_length: the plastic hinge length in m, at most L/2. By default it is 0.08·L + 0.022·fy·db, and at least twice
        the second term. fy is the bars' yield stress in N/mm², and db their diameter.
    linear_elements: without a plastic hinge, how many elements stay elastic, counted from the top. The default is 0.
    linear_modulus: Young's modulus of the elastic elements, in kN/m². By default they have the concrete's initial
        modulus, or above a plastic hinge a cracked stiffness.
    linear_damping: the damping ratio of the elastic elements. By default it is the model's.

    Example:
        pier = yure.Pier(
            height=10.0,
            top_mass=500,
            diameter=2.2,
            unit_weight=24.5,
            concrete=yure.Mander(strength=30e3),
            steel=yure.MenegottoPinto(modulus=2e8, yield_stress=345e3),
            bars=[yure.Bars(count=56, area="D35", radius=0.97)],
            hoops=yure.Hoops(area="D22", spacing=0.125, yield_stress=345e3, cover=0.09),
            damping=yure.Damping(kind="tangent", ratio=0.02),
        )
        print(pier.plastic_length, pier.base_axial_force)
    """

    AXES = 2
    HAS_FLOORS = False
    HAS_FIBRE_SECTIONS = True

    kind: Literal["pier"] = "pier"
    height: Positive
    top_mass: Positive
    top_inertia_about_x: NonNegative = 0.0
    top_inertia_about_y: NonNegative = 0.0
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
    linear_modulus: Annotated[Positive, Field(ge=1e6)] | None = None
    linear_damping: DampingRatio | None = None
    hoops: Hoops | None = None
    plastic_hinge: bool = False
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
        """The number of fibre sections: one for a plastic hinge, or two for each fibre element."""
        return 1 if self.plastic_hinge else 2 * (self.elements - self.linear_elements)

    @property
    def section_heights(self) -> Floats:
        """The height of each fibre section above the base, in m."""
        if self.plastic_hinge:
            return np.array([self.pivot_height])
        elements = np.arange(self.elements - self.linear_elements)[:, None]
        return np.asarray((elements + np.array(GAUSS_POINTS)).ravel() * self.height / self.elements)

    @property
    def bar_diameter(self) -> float:
        """The diameter db of the largest main bar, in m."""
        return math.sqrt(4 / math.pi * max(bars.area for bars in self.bars))

    @property
    def penetration(self) -> float:
        """The length in m of the bars' strain penetration into the footing: 0.022·fy·db, with fy in N/mm²."""
        return 0.022 * self.steel.yield_stress / 1000 * self.bar_diameter

    @property
    def plastic_length(self) -> float:
        """The plastic hinge length Lp in m: `hinge_length`, or else that of Priestley, Seible and Calvi (1996).

        Their Lp is 0.08·L plus the strain penetration, and at least twice the penetration. It is limited to L/2.
        """
        return self.hinge_length or min(max(0.08 * self.height, self.penetration) + self.penetration, self.height / 2)

    @property
    def hinge_top(self) -> float:
        """The height of the plastic hinge's top above the base, in m. The rest of its length lies in the footing."""
        return max(self.plastic_length - self.penetration, self.plastic_length / 2)

    @property
    def pivot_height(self) -> float:
        """The height in m about which the plastic hinge rotates, and at which its section's moment acts.

        It is the middle of a hinge of the default length, which lies close to the base. A longer hinge rotates no
        higher than that. Otherwise the moment at the base would exceed the section's strength.
        """
        usual = self.model_copy(update={"hinge_length": None})
        return min(each.hinge_top - each.plastic_length / 2 for each in (self, usual))

    @property
    def rotation_per_curvature(self) -> float:
        """The plastic hinge's rotation over its curvature φ, in m.

        It is chosen so that a rotation about `pivot_height` moves the top by φ·Lp·(L − z), where z is the height of the
        hinge's middle.
        """
        middle = self.hinge_top - self.plastic_length / 2
        return self.plastic_length * (self.height - middle) / (self.height - self.pivot_height)

    @property
    def confining(self) -> Hoops | None:
        """The hoops, if they confine the core. Those of a hollow section do not."""
        return self.hoops if self.wall is None else None

    @property
    def core(self) -> Core | None:
        """The strength and strains of the confined concrete. None if no concrete is confined."""
        if self.confining is None or not isinstance(self.concrete, Mander):
            return None
        bars = sum(each.count * each.area for each in self.bars)
        return confined(self.concrete, self.confining, self.size, self.diameter is not None, bars, self.bar_diameter)

    @property
    def ultimate_strain(self) -> float:
        """The concrete's ultimate compressive strain. It applies at the core's edge, or at the face if unconfined."""
        return self.core.ultimate_strain if self.core else UNCONFINED_STRAIN

    def core_outline(self) -> Floats:
        """The points at which `ultimate_strain` is checked, as (point, x or y)."""
        return self.outline(self.confining.inset if self.confining else 0.0)

    def shear_strength(self, axis: int) -> float:
        """The shear strength in kN along X (0) or Y (1), by Arakawa's formula as used for a frame's columns.

        A circle is taken as the square of equal area, and a hollow section as its two webs. A quarter of the bars are
        taken as tension bars. Hoops add strength only if they were entered.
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
        """Whether each of `points` (point, x or y) lies in the confined core."""
        return np.asarray(self._depths(points) > (self.confining.inset if self.confining else math.inf))

    @property
    def storey_heights(self) -> Floats:
        """The elements' lengths in m, from the base up. Analyses treat each element as a storey."""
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
        bars_outside = message(
            "pier.outside", "Some bars lie outside the hoops. Check the bars' layout and the hoops' cover."
        )
        gyration = math.sqrt(max(self.top_inertia_about_x, self.top_inertia_about_y) / self.top_mass)
        too_wide = message(
            "pier.gyration",
            "The top's rotary inertia gives a radius of gyration of {radius:,.0f} m. Check that it is in t·m².",
            radius=gyration,
        )
        has_bars_outside = self.confining is not None and not self.is_in_core(self.steel_fibres()[:2].T).all()
        return (
            ((lumped if self.plastic_hinge else coarse,) if is_coarse else ())
            + ((hollow,) if self.hoops and self.wall else ())
            + ((bars_outside,) if has_bars_outside else ())
            + ((too_wide,) if gyration > _LARGEST_GYRATION else ())
        )

    @property
    def size(self) -> tuple[float, float]:
        """The section's outer size along X and along Y, in m."""
        return self.diameter or self.width or 0.0, self.diameter or self.depth or 0.0

    def _depths(self, points: Floats) -> Floats:
        """The distance of each of `points` (point, x or y) inward from the section's outer face."""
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
        """The axial strength in kN, with the concrete at its peak strain.

        A greater load could be balanced only by the bars' strain hardening.
        """
        steel = min(self.steel.modulus * self.concrete.peak_strain, self.steel.yield_stress)
        return self.area * self.concrete.strength + steel * sum(bars.count * bars.area for bars in self.bars)

    @property
    def crushing_strain(self) -> float:
        """The compressive strain at a section's centre at which the section counts as crushed.

        Beyond it, only the bars' strain hardening carries the load.
        """
        return (
            5 * self.concrete.peak_strain
            if self.core is None
            else max(5 * self.core.peak_strain, self.core.ultimate_strain)
        )

    def outline(self, inset: float = 0.0) -> Floats:
        """Points round the section at the distance `inset` inside its face, as (point, x or y)."""
        if self.diameter is not None:
            return (self.diameter / 2 - inset) * _circle(np.arange(72) / 72)
        return np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]) * np.subtract(self.size, 2 * inset)

    def _rings(self) -> Floats:
        """The radii that divide a circular section into rings of fibres."""
        radius = self.size[0] / 2
        if self.confining:
            # Rings of equal area are thinner towards the core's edge, where the compression is greatest.
            core = (radius - self.confining.inset) * np.sqrt(np.linspace(0, 1, _RINGS + 1))
            return np.append(core, [radius - self.confining.inset / 2, radius])
        return np.linspace(radius - (self.wall or radius), radius, _RINGS + 1)

    def cells(self) -> Floats:
        """The four corners of each concrete fibre, as (fibre, corner, x or y)."""
        if self.diameter is not None:
            grid = self._rings()[:, None, None] * _circle(np.arange(_SECTORS + 1) / _SECTORS)
        else:
            grid = np.stack(np.meshgrid(*map(self._divisions, self.size), indexing="ij"), axis=-1)
        cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 2)
        return cells if self.wall is None or self.diameter else cells[self._depths(cells.mean(axis=1)) < self.wall]

    def _divisions(self, size: float) -> Floats:
        """The coordinates that divide one side of a rectangular section into fibres."""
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
        """The concrete fibres' centroids and areas, as (x, y or area; fibre). The bars' area is not deducted."""
        if self.diameter is None:
            cells = self.cells()
            return np.vstack([cells.mean(axis=1).T, (cells[:, 2] - cells[:, 0]).prod(axis=1)])
        inner, outer, half = self._rings()[:-1], self._rings()[1:], math.pi / _SECTORS
        centroids = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2) * math.sin(half) / half
        points = (centroids[:, None, None] * _circle((np.arange(_SECTORS) + 0.5) / _SECTORS)).reshape(-1, 2)
        return np.vstack([points.T, np.repeat(half * (outer**2 - inner**2), _SECTORS)])

    def steel_fibres(self) -> Floats:
        """The bars' positions and areas, as (x, y or area; bar)."""
        return np.hstack([np.vstack([bars.positions.T, np.full(bars.count, bars.area)]) for bars in self.bars])
