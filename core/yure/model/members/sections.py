"""The sections of a member model, and their elastic properties. The width lies along y, and the depth along z."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, Number, Positive, Value
from yure.model.components.concrete_member import ConcreteMember, ConcreteModulus
from yure.model.members import shapes
from yure.model.standards import concrete, steel

Name = Annotated[str, Field(min_length=1)]
# The bounds catch a size in mm, and a stress or modulus in N/mm².
Size = Annotated[Number, Field(gt=0, le=10)]
Radius = Annotated[Number, Field(ge=0, le=5)]
Modulus = Annotated[Number, Field(ge=1e3, le=1e15)]
Strength = Annotated[Number, Field(ge=5000, le=200_000)]


class Elasticity(NamedTuple):
    """A section's stiffnesses, in kN and m. Each pair is for bending about y and then about z."""

    axial: float
    """EA"""
    torsional: float
    """GJ"""
    bending: tuple[float, float]
    """EIy, with the stiffness factor, and EIz."""
    shear: tuple[float, float]
    """G·Az and G·Ay. They are infinite for a section that is rigid in shear."""


class _Section(Value):
    name: Name
    stiffness_factor: Annotated[Number, Field(ge=0.01, le=1e6)] = 1.0
    yield_moment_y: Positive | None = None
    yield_moment_z: Positive | None = None

    @property
    @abstractmethod
    def elasticity(self) -> Elasticity: ...

    @property
    def least_bending_stiffness(self) -> float:
        """The smaller EI of the bare section, which governs buckling."""
        about_y, about_z = self.elasticity.bending
        return min(about_y / self.stiffness_factor, about_z)


class GeneralSection(_Section):
    """A section of a `MemberModel` that is given by its properties alone.

    name: what members call it by.
    modulus, shear_modulus: E and G, in kN/m².
    area: A, in m².
    inertia_y, inertia_z: the second moments about the member's y and z axes, in m⁴. A beam's strong axis is y.
    torsion: the torsion constant J, in m⁴.
    shear_area_y, shear_area_z: the shear areas along y and z, in m². Without one, the section is rigid in that shear.
    stiffness_factor: a factor on Iy alone, 1 by default.
    yield_moment_y, yield_moment_z: the plastic moments in kN·m, for a member with hinges. They hold under gravity.
    axial_strength: the squash load in kN, by which a check allows for axial force. By default it is the least that a
        section of one material could have: Mp/√(I/A).

    Example:
        yure.GeneralSection(
            name="P1", modulus=2.05e8, shear_modulus=7.9e7, area=0.009, inertia_y=1.6e-4, inertia_z=6e-5, torsion=4e-5
        )
    """

    kind: Literal["general"] = "general"
    modulus: Modulus
    shear_modulus: Modulus
    area: Positive
    inertia_y: Positive
    inertia_z: Positive
    torsion: Positive
    shear_area_y: Positive | None = None
    shear_area_z: Positive | None = None
    axial_strength: Positive | None = None

    @property
    def squash_load(self) -> float:
        """In kN, or infinite if no strength is given. Zp ≤ √(A·I) for any shape, so A·σy ≥ Mp/√(I/A)."""
        pairs = (self.yield_moment_y, self.inertia_y), (self.yield_moment_z, self.inertia_z)
        bounds = (moment * math.sqrt(self.area / inertia) for moment, inertia in pairs if moment)
        return self.axial_strength or max(bounds, default=math.inf)

    @cached_property
    def elasticity(self) -> Elasticity:
        e, g = self.modulus, self.shear_modulus
        bending = e * self.stiffness_factor * self.inertia_y, e * self.inertia_z
        shear = g * (self.shear_area_z or math.inf), g * (self.shear_area_y or math.inf)
        return Elasticity(e * self.area, g * self.torsion, bending, shear)


class SteelSection(_Section):
    """What an H, a box and a pipe have in common."""

    steel: str | None = None
    yield_stress: Annotated[Number, Field(ge=50_000, le=2e6)] | None = None

    @model_validator(mode="after")
    def _is_real(self) -> Self:
        if (self.steel is None) == (self.yield_stress is None):
            raise FieldError("steel", InputError("steel.one", "give either the grade of steel or its yield stress"))
        try:
            _ = self.strength
        except InputError as error:
            raise FieldError("steel", error) from None
        if field := self._too_large():
            raise FieldError(field, InputError("steel.plates", "is too large for the section's outer size"))
        return self

    @abstractmethod
    def _too_large(self) -> str:
        """The name of a thickness or radius that does not fit inside the section, if any."""

    @property
    @abstractmethod
    def thickest_plate(self) -> float: ...

    @property
    @abstractmethod
    def shape(self) -> shapes.Shape: ...

    @property
    @abstractmethod
    def fibres(self) -> Floats:
        """(y, z or area; fibre)"""

    @property
    @abstractmethod
    def torsion(self) -> float:
        """J"""

    @property
    @abstractmethod
    def shear_areas(self) -> tuple[float, float]:
        """Along z and then along y, as they go with bending about y and about z."""

    @cached_property
    def strength(self) -> float:
        """σy, in kN/m²."""
        return self.yield_stress or steel.yield_stress(self.steel or "", self.thickest_plate)

    @property
    def squash_load(self) -> float:
        """A·σy"""
        return self.shape.area * self.strength

    @cached_property
    def elasticity(self) -> Elasticity:
        e, g, shape, (along_z, along_y) = steel.MODULUS, steel.SHEAR_MODULUS, self.shape, self.shear_areas
        bending = e * self.stiffness_factor * shape.inertia_y, e * shape.inertia_z
        return Elasticity(e * shape.area, g * self.torsion, bending, (g * along_z, g * along_y))


class HSection(SteelSection):
    """A steel H of a `MemberModel`. Its web lies along the member's z axis, which points up in a beam.

    name: what members call it by.
    depth, width: the outer sizes, in m.
    web, flange: the plates' thicknesses, in m.
    radius: that of the four fillets in m, 0 by default.
    steel: the grade, such as "SN490B". It yields at 1.1 times its standard strength F.
    yield_stress: σy in kN/m², in place of `steel`.
    stiffness_factor: a factor on the strong axis's bending stiffness, as for a slab. It is 1 by default.
    yield_moment_y, yield_moment_z: plastic moments in kN·m, in place of those of the shape.

    Example:
        yure.HSection(name="G1", depth=0.5, width=0.2, web=0.01, flange=0.016, radius=0.013, steel="SN490B")
    """

    kind: Literal["h"] = "h"
    depth: Size
    width: Size
    web: Size
    flange: Size
    radius: Radius = 0.0

    def _too_large(self) -> str:
        room = min(self.depth - 2 * self.flange, self.width - self.web)
        if room <= 0:
            return "web" if self.web >= self.width else "flange"
        return "radius" * (2 * self.radius > room)

    @property
    def thickest_plate(self) -> float:
        return max(self.web, self.flange)

    @cached_property
    def shape(self) -> shapes.Shape:
        return shapes.h_shape(self.depth, self.width, self.web, self.flange, self.radius)

    @property
    def fibres(self) -> Floats:
        return shapes.h_fibres(self.depth, self.width, self.web, self.flange, self.radius)

    @property
    def torsion(self) -> float:
        return (2 * self.width * self.flange**3 + (self.depth - 2 * self.flange) * self.web**3) / 3

    @property
    def shear_areas(self) -> tuple[float, float]:
        return (self.depth - 2 * self.flange) * self.web, 2 * self.width * self.flange / 1.2


class BoxSection(SteelSection):
    """A rectangular steel tube of a `MemberModel`.

    name: what members call it by.
    depth, width: the outer sizes along the member's z and y axes, in m.
    wall: the thickness, in m.
    radius: that of the corners' outside in m, 0 by default. Inside it is less by `wall`, or 0.
    steel: the grade, such as "BCR295". It yields at 1.1 times its standard strength F.
    yield_stress: σy in kN/m², in place of `steel`.
    stiffness_factor: a factor on the bending stiffness about y, 1 by default.
    yield_moment_y, yield_moment_z: plastic moments in kN·m, in place of those of the shape.

    Example:
        yure.BoxSection(name="C1", depth=0.45, width=0.45, wall=0.019, radius=0.0475, steel="BCR295")
    """

    kind: Literal["box"] = "box"
    depth: Size
    width: Size
    wall: Size
    radius: Radius = 0.0

    def _too_large(self) -> str:
        half = min(self.depth, self.width) / 2
        return "wall" if self.wall >= half else "radius" * (self.radius > half)

    @property
    def thickest_plate(self) -> float:
        return self.wall

    @cached_property
    def shape(self) -> shapes.Shape:
        return shapes.box_shape(self.depth, self.width, self.wall, self.radius)

    @property
    def fibres(self) -> Floats:
        return shapes.box_fibres(self.depth, self.width, self.wall, self.radius)

    @property
    def torsion(self) -> float:
        across, up = self.width - self.wall, self.depth - self.wall
        return 2 * self.wall * across**2 * up**2 / (across + up)

    @property
    def shear_areas(self) -> tuple[float, float]:
        return 2 * self.wall * (self.depth - self.wall), 2 * self.wall * (self.width - self.wall)


class PipeSection(SteelSection):
    """A round steel tube of a `MemberModel`.

    name: what members and braces call it by.
    diameter: the outer diameter, in m.
    wall: the thickness in m. Half the diameter gives a solid rod.
    steel: the grade, such as "STK400". It yields at 1.1 times its standard strength F.
    yield_stress: σy in kN/m², in place of `steel`.
    stiffness_factor: a factor on the bending stiffness about y, 1 by default.
    yield_moment_y, yield_moment_z: plastic moments in kN·m, in place of those of the shape.

    Example:
        yure.PipeSection(name="V1", diameter=0.1652, wall=0.006, steel="STK400")
    """

    kind: Literal["pipe"] = "pipe"
    diameter: Size
    wall: Size

    def _too_large(self) -> str:
        return "wall" * (2 * self.wall > self.diameter)

    @property
    def width(self) -> float:
        return self.diameter

    @property
    def depth(self) -> float:
        return self.diameter

    @property
    def thickest_plate(self) -> float:
        return self.wall

    @cached_property
    def shape(self) -> shapes.Shape:
        return shapes.pipe_shape(self.diameter, self.wall)

    @property
    def fibres(self) -> Floats:
        return shapes.pipe_fibres(self.diameter, self.wall)

    @property
    def torsion(self) -> float:
        return 2 * self.shape.inertia_y

    @property
    def shear_areas(self) -> tuple[float, float]:
        return self.shape.area / 2, self.shape.area / 2


class ConcreteSection(ConcreteMember, _Section):
    """What concrete columns and beams have in common. Their stiffnesses are those of the gross section."""

    concrete_strength: Strength
    concrete_modulus: ConcreteModulus | None = None

    @cached_property
    def elasticity(self) -> Elasticity:
        e, g = (
            each(self.concrete_strength, self.concrete_modulus)
            for each in (concrete.elastic_modulus, concrete.shear_modulus)
        )
        area, (short, long) = self.width * self.depth, sorted((self.width, self.depth))
        torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        bending = e * self.stiffness_factor * area * self.depth**2 / 12, e * area * self.width**2 / 12
        shear = g * area / concrete.SHEAR_SHAPE_FACTOR
        return Elasticity(e * area, g * torsion, bending, (shear, shear))


class ConcreteColumn(ConcreteSection):
    """A rectangular reinforced concrete column of a `MemberModel`. In an upright column, y is X and z is Y.

    name: what members call it by.
    concrete_strength: Fc, in kN/m². 30 N/mm² is 30,000.
    width, depth: the sides along the member's y and z axes, in m.
    bars_x, bars_y: the bars on one of the faces that resist sway along y, and along z, such as "5-D25".
    steel, cover, hoops, hoop_steel, crack_moment, yield_moment, yield_stiffness_ratio: as in `yure.Column`.
    yield_stress, hoop_yield_stress, joint_hoops: likewise.
    concrete_modulus: the measured Young's modulus in kN/m². By default it is computed from Fc.
    stiffness_factor: a factor on the bending stiffness about y, 1 by default.
    yield_moment_y, yield_moment_z: yield moments in kN·m about one axis, in place of the formula's.

    Example:
        yure.ConcreteColumn(name="C1", concrete_strength=30e3, width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
    """

    kind: Literal["rc-column"] = "rc-column"
    bars_x: str
    bars_y: str
    joint_hoops: str | None = None


class ConcreteBeam(ConcreteSection):
    """A rectangular reinforced concrete beam of a `MemberModel`. About z it stays elastic, unless given a strength.

    name: what members call it by.
    concrete_strength: Fc, in kN/m². 30 N/mm² is 30,000.
    width, depth: the width and the overall depth, in m.
    top, bottom: the bars on the side of the member's +z and −z, such as "4/2-D25".
    steel, cover, hoops, hoop_steel, crack_moment, yield_moment, yield_stiffness_ratio: as in `yure.Beam`.
    yield_stress, hoop_yield_stress: likewise.
    concrete_modulus: the measured Young's modulus in kN/m². By default it is computed from Fc.
    top_j, bottom_j: the bars at the member's end, where they differ from those at its start.
    stiffness_factor: a factor on the bending stiffness about y, as for a slab. It is 1 by default.
    yield_moment_y, yield_moment_z: yield moments in kN·m about one axis, in place of the formula's.

    Example:
        yure.ConcreteBeam(name="G1", concrete_strength=30e3, width=0.4, depth=0.75, top="5-D25", bottom="4-D25")
    """

    kind: Literal["rc-beam"] = "rc-beam"
    top: str
    bottom: str
    top_j: str | None = None
    bottom_j: str | None = None

    @cached_property
    def unlike_ends(self) -> tuple[ConcreteBeam, ...]:
        """The sections at the start and at the end. Empty if the bars are alike at both."""
        if not (self.top_j or self.bottom_j):
            return ()
        start = self.replace(top_j=None, bottom_j=None)
        return start, start.replace(top=self.top_j or self.top, bottom=self.bottom_j or self.bottom)


Section = Annotated[
    GeneralSection | HSection | BoxSection | PipeSection | ConcreteColumn | ConcreteBeam, Field(discriminator="kind")
]
