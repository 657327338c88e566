"""A shear building generated from the Ai distribution of the Building Standard Law."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import FieldError, Floats, Number, Positive, Value
from yure.model.components.damping import Damping
from yure.model.components.equal_area import to_ramberg_osgood
from yure.model.components.springs import Bilinear, Muto, Spring, Takeda
from yure.model.standards.building_law import ai_shears, design_period
from yure.model.storeys.shear import ShearBuilding, ShearStorey


class AiDesign(Value):
    """The design values from which `building()` generates a `ShearBuilding`, after Hirata and Sugawara.

    Each storey's yield force is the base shear coefficient times Ai times the weight that the storey carries. Ai is the
    distribution of Japan's Building Standard Law. The initial stiffnesses are proportional to the yield forces, and are
    scaled to give the first period.

    storeys: the number of storeys, 5 by default.
    weights: the floors' weights in kN, from the ground up. The last one given is repeated. The default is 8026.2.
    heights: the storey heights in m, from the ground up. The last one given is repeated. The default is 3.
    base_shear_coefficient: the first storey's yield force over the whole weight, 0.3 by default.
    period: the elastic first period in s. By default it is 0.02 s for each metre of height.
    rule: the hysteresis rule: "takeda" (the default), "muto", "bilinear" or "ramberg-osgood".
    yield_drift: the drift angle at yield in rad, 1/200 by default. It does not apply to "bilinear".
    crack_ratio: the cracking force over the yield force, 1/3 by default. It does not apply to "bilinear".
    post_yield_ratio: the stiffness after yield over the initial stiffness, 0.01 by default.
    area_drift: for "ramberg-osgood", the drift angle in rad up to which the curve has the same area as the trilinear.
        The default is 1/100.

    Example:
        design = yure.AiDesign(storeys=8, weights=[6000], heights=[4.0, 3.2], base_shear_coefficient=0.35)
        model = design.building("Eight storeys")
    """

    storeys: Annotated[int, Field(strict=True, ge=1, le=limits.STOREYS)] = 5
    weights: Annotated[tuple[Positive, ...], Field(min_length=1)] = (8026.2,)
    heights: Annotated[tuple[Positive, ...], Field(min_length=1)] = (3.0,)
    base_shear_coefficient: Positive = 0.3
    period: Positive | None = None
    rule: Literal["takeda", "muto", "bilinear", "ramberg-osgood"] = "takeda"
    yield_drift: Positive = 1 / 200
    crack_ratio: Annotated[Number, Field(gt=0, lt=1)] = 1 / 3
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)] = 0.01
    area_drift: Positive = 1 / 100

    @model_validator(mode="after")
    def _no_more_than_storeys(self) -> Self:
        for field in ("weights", "heights"):
            if len(getattr(self, field)) > self.storeys:
                raise FieldError(field, InputError("field.long", "takes at most {limit} entries", limit=self.storeys))
        return self

    def building(self, name: str = "") -> ShearBuilding:
        """The shear building of this design, with 3 % damping proportional to the tangent stiffness."""
        weights, heights = (
            np.pad(given, (0, self.storeys - len(given)), mode="edge") for given in (self.weights, self.heights)
        )
        period = self.period or design_period(heights.sum())
        strengths = self.base_shear_coefficient * ai_shears(weights, period)
        masses = weights / GRAVITY
        stiffnesses = strengths * (_first_period(masses, strengths) / period) ** 2
        storeys = [
            ShearStorey(
                height=float(height),
                mass=float(mass),
                spring=self._spring(float(stiffness), float(strength), float(height)),
            )
            for height, mass, stiffness, strength in zip(heights, masses, stiffnesses, strengths, strict=True)
        ]
        return ShearBuilding(name=name, damping=Damping(kind="tangent", ratio=0.03), storeys=storeys)

    def _spring(self, stiffness: float, strength: float, height: float) -> Spring:
        if self.rule == "bilinear":
            return Bilinear(stiffness=stiffness, yield_force=strength, post_yield_ratio=self.post_yield_ratio)
        if self.yield_drift * height < strength / stiffness:
            error = InputError(
                "ai.yield-drift",
                "at this period the storeys reach their strength only at 1/{limit:.0f}",
                limit=height * stiffness / strength,
            )
            raise error.at(field="yield_drift")
        trilinear = (Muto if self.rule == "muto" else Takeda)(
            stiffness=stiffness,
            crack_force=self.crack_ratio * strength,
            yield_force=strength,
            yield_deformation=self.yield_drift * height,
            post_yield_ratio=self.post_yield_ratio,
            unloading_exponent=0.5 if self.rule == "muto" else 0.4,
        )
        return to_ramberg_osgood(trilinear, self.area_drift * height) if self.rule == "ramberg-osgood" else trilinear


def _first_period(masses: Floats, stiffnesses: Floats) -> float:
    """A shear building's first period in s, from the largest eigenvalue of √M·F·√M, where F is its flexibility."""
    floor_flexibilities = np.cumsum(1 / stiffnesses)
    flexibility = np.minimum.outer(floor_flexibilities, floor_flexibilities) * np.sqrt(np.outer(masses, masses))
    return 2 * math.pi * math.sqrt(np.linalg.eigvalsh(flexibility)[-1])
