"""Isolation bearings. Each resists alike in every direction of the plan."""

import functools
import math
from abc import abstractmethod
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive
from yure.model.components.devices import Device, Factor

Size = Annotated[Number, Field(ge=0.01, le=5)]
Hole = Annotated[Number, Field(ge=0, le=5)]
Modulus = Annotated[Number, Field(ge=50, le=5000)]
Friction = Annotated[Number, Field(gt=0, le=1)]
LEAST_LEAD_STRAIN = 0.05
"""The lead-rubber factors grow without bound towards no strain, so below this they are held."""


class _Bearing(Device):
    position: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] | None = None
    """In an eccentric storey's plan."""

    @abstractmethod
    def secant(self, displacement: float) -> float:
        """One bearing's force over its displacement on a first, slow loading. At 0, its initial stiffness."""


class ElasticBearing(_Bearing):
    kind: Literal["elastic"] = "elastic"
    stiffness: Positive
    rubber_thickness: Size | None = None
    """For its shear strain."""

    def secant(self, displacement: float) -> float:
        return self.stiffness


class BilinearBearing(_Bearing):
    STRENGTHS = ("yield_force",)

    kind: Literal["bilinear"] = "bilinear"
    stiffness: Positive
    yield_force: Positive
    post_yield_ratio: Annotated[NonNegative, Field(lt=1)]
    rubber_thickness: Size | None = None

    def secant(self, displacement: float) -> float:
        ratio = self.post_yield_ratio
        return _secant(self.stiffness, ratio * self.stiffness, (1 - ratio) * self.yield_force, displacement)


class _Laminated(_Bearing):
    diameter: Size
    hole: Hole = 0.0
    """Its diameter."""
    rubber_thickness: Size
    """Of all the layers together."""

    @property
    def area(self) -> float:
        return math.pi / 4 * (self.diameter**2 - self.hole**2)

    @model_validator(mode="after")
    def _has_rubber(self) -> Self:
        if self.hole >= self.diameter:
            raise FieldError("hole", InputError("bearing.hole", "must be less than the diameter"))
        return self


class NaturalRubber(_Laminated):
    STIFFNESSES = ("shear_modulus",)

    kind: Literal["natural-rubber"] = "natural-rubber"
    shear_modulus: Modulus

    def secant(self, displacement: float) -> float:
        return self.shear_modulus * self.area / self.rubber_thickness


class LeadRubber(_Bearing):
    """Bilinear, with a strength and stiffness that follow the largest shear strain so far.

    The default materials are usual values, unconfirmed.
    """

    STIFFNESSES, STRENGTHS = ("shear_modulus", "lead_modulus"), ("lead_yield_stress",)

    kind: Literal["lead-rubber"] = "lead-rubber"
    diameter: Size
    lead_diameter: Size
    rubber_thickness: Size
    shear_modulus: Modulus = 385.0
    lead_yield_stress: Annotated[Number, Field(ge=1000, le=30_000)] = 7967.0
    lead_modulus: Annotated[Number, Field(ge=0, le=20_000)] = 588.0
    stiffness_ratio: Annotated[Number, Field(ge=2, le=100)] = 13.0
    """The stiffness before yield over that after it."""

    @model_validator(mode="after")
    def _has_rubber(self) -> Self:
        if self.lead_diameter >= self.diameter:
            raise FieldError("lead_diameter", InputError("bearing.hole", "must be less than the diameter"))
        return self

    @property
    def at_unit_strain(self) -> tuple[float, float]:
        """The stiffness after yield, and the force at no displacement."""
        lead, whole = math.pi / 4 * self.lead_diameter**2, math.pi / 4 * self.diameter**2
        stiffness = (self.shear_modulus * (whole - lead) + self.lead_modulus * lead) / self.rubber_thickness
        return stiffness, self.lead_yield_stress * lead

    def secant(self, displacement: float) -> float:
        (stiffness, strength), strain = (
            self.at_unit_strain,
            max(displacement / self.rubber_thickness, LEAST_LEAD_STRAIN),
        )
        stiffness *= 0.779 * strain**-0.43 if strain < 0.25 else strain ** (-0.25 if strain < 1 else -0.12)
        strength *= 2.036 * strain**0.41 if strain < 0.1 else min(1.106 * strain**0.145, 1.0)
        return _secant(self.stiffness_ratio * stiffness, stiffness, strength, displacement)


class HighDampingRubber(_Laminated):
    """Yamamoto's model of one compound in two directions. The factors scale its elastic and hysteretic stresses."""

    STIFFNESSES, STRENGTHS = ("stiffness_factor",), ("strength_factor",)

    kind: Literal["high-damping-rubber"] = "high-damping-rubber"
    stiffness_factor: Factor = 1.0
    strength_factor: Factor = 1.0

    def secant(self, displacement: float) -> float:
        strain = max(displacement / self.rubber_thickness, 1e-12)
        elastic = self.stiffness_factor * (0.22 * strain + 0.2 * max(strain - 1.8, 0.0) ** 2)
        hysteretic = self.strength_factor * (0.25 + 0.02 * strain + 0.016 * strain**3) * _hysteretic_share(strain)
        return 1000 * self.area * (elastic + hysteretic) / (strain * self.rubber_thickness)


class Slider(_Bearing):
    """Flat, or spherical if it has a `radius`. Its load stays as given."""

    STRENGTHS = ("friction", "fast_friction")

    kind: Literal["slider"] = "slider"
    stiffness: Positive
    """Before it slides."""
    load: Positive
    friction: Friction
    fast_friction: Friction | None = None
    rate: Annotated[Number, Field(gt=0, le=1000)] | None = None
    """In s/m: μ = fast − (fast − slow)·exp(−rate·speed)."""
    radius: Annotated[Number, Field(ge=0.1, le=100)] | None = None

    @property
    def sliding_stiffness(self) -> float:
        return self.load / self.radius if self.radius else 0.0

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.fast_friction is None) != (self.rate is None):
            missing = "rate" if self.rate is None else "fast_friction"
            raise FieldError(missing, InputError("slider.rate", "is missing: a fast friction and a rate go together"))
        if self.fast_friction is not None and self.fast_friction < self.friction:
            raise FieldError("fast_friction", InputError("slider.fast", "must not be below the slow friction"))
        if self.stiffness <= 2 * self.sliding_stiffness:
            raise FieldError("stiffness", InputError("slider.stiffness", "must be over twice the load over the radius"))
        return self

    def secant(self, displacement: float) -> float:
        return _secant(self.stiffness, self.sliding_stiffness, self.friction * self.load, displacement)


@functools.lru_cache(maxsize=64)
def _hysteretic_share(strain: float, steps: int = 400) -> float:
    """It grows along the way, and has as good as reached 1 at a strain of 4."""
    share, step = 0.0, min(strain, 4.0) / 0.25 / steps
    for _ in range(steps):
        middle = share + step / 2 * (1 - share**0.7)
        share += step * (1 - middle**0.7)
    return share


def _secant(first: float, second: float, strength: float, displacement: float) -> float:
    return min(first, second + strength / displacement) if displacement else first


Bearing = Annotated[
    ElasticBearing | NaturalRubber | BilinearBearing | LeadRubber | HighDampingRubber | Slider,
    Field(discriminator="kind"),
]
