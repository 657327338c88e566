"""Formulas of Japan's Building Standard Law, and the generators built on them."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure import limits
from yure.messages import InputError
from yure.model.base import Damping
from yure.model.equal_area import to_ramberg_osgood
from yure.model.shear import ShearBuilding, ShearStorey
from yure.model.springs import Bilinear, Muto, Spring, Takeda
from yure.units import GRAVITY
from yure.values import FieldError, Floats, Number, Positive, Value


def design_period(height: float, steel_share: float = 0.0) -> float:
    return height * (0.02 + 0.01 * steel_share)


def ai_shears(weights: Sequence[float] | Floats, period: float) -> Floats:
    """Storey shears from the ground up for a base shear coefficient of 1: Ai times the weight above."""
    above = np.cumsum(np.asarray(weights)[::-1])[::-1]
    share = above / above[0]
    return np.asarray(above * (1 + (1 / np.sqrt(share) - share) * 2 * period / (1 + 3 * period)))


def vibration_factor(period: float, ground: str) -> float:
    """Rt. Bedrock counts as ground of type 1."""
    corner = {"2": 0.6, "3": 0.8}.get(ground, 0.4)
    return (
        1.0
        if period < corner
        else 1 - 0.2 * (period / corner - 1) ** 2
        if period < 2 * corner
        else 1.6 * corner / period
    )


def slab_inertia(mass: float, length: float, width: float) -> float:
    """Of mass spread evenly over a rectangle."""
    return mass * (length**2 + width**2) / 12


class AiDesign(Value):
    """A shear building whose strengths and stiffnesses both follow the Ai distribution (Hirata and Sugawara)."""

    storeys: Annotated[int, Field(strict=True, ge=1, le=limits.STOREYS)] = 5
    weights: Annotated[tuple[Positive, ...], Field(min_length=1)] = (8026.2,)
    """From the ground up; the last one given is repeated."""
    heights: Annotated[tuple[Positive, ...], Field(min_length=1)] = (3.0,)
    base_shear_coefficient: Positive = 0.3
    period: Positive | None = None
    """None for 0.02 s a metre."""
    rule: Literal["takeda", "muto", "bilinear", "ramberg-osgood"] = "takeda"
    yield_drift: Positive = 1 / 200
    crack_ratio: Annotated[Number, Field(gt=0, lt=1)] = 1 / 3
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)] = 0.01
    area_drift: Positive = 1 / 100
    """Up to which a Ramberg–Osgood curve has the trilinear's area."""

    @model_validator(mode="after")
    def _no_more_than_storeys(self) -> Self:
        for field in ("weights", "heights"):
            if len(getattr(self, field)) > self.storeys:
                raise FieldError(field, InputError("field.long", "takes at most {limit} entries", limit=self.storeys))
        return self

    def building(self, name: str = "") -> ShearBuilding:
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
    reach = np.cumsum(1 / stiffnesses)
    flexibility = np.minimum.outer(reach, reach) * np.sqrt(np.outer(masses, masses))
    return 2 * math.pi * math.sqrt(np.linalg.eigvalsh(flexibility)[-1])
