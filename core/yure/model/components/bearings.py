"""Isolation bearings. Each resists equally in every horizontal direction.

Their hysteresis is computed in `yure.solver.materials.bearings`.
"""

import functools
import math
from abc import abstractmethod
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive
from yure.model.components.compound import Compound
from yure.model.components.devices import Device, Factor

Size = Annotated[Number, Field(ge=0.01, le=5)]
Hole = Annotated[Number, Field(ge=0, le=5)]
Modulus = Annotated[Number, Field(ge=50, le=5000)]
Friction = Annotated[Number, Field(gt=0, le=1)]
LEAST_LEAD_STRAIN = 0.05
"""The least shear strain in the lead-rubber formulas, whose stiffness grows without bound as the strain nears 0."""


class _Bearing(Device):
    position: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] | None = None
    """The bearing's (x, y) in m, in the plan of an eccentric storey."""

    @abstractmethod
    def secant(self, displacement: float) -> float:
        """One bearing's secant stiffness in kN/m at `displacement` in m, on a first and slow loading.

        At a displacement of 0 it is the initial stiffness.
        """


class ElasticBearing(_Bearing):
    """A linear isolation bearing, F = K·u in any horizontal direction.

    stiffness: K, in kN/m.
    rubber_thickness: the total thickness of the rubber layers in m. It is optional, and gives the shear strain.
    name: a label for results. By default the bearings of a storey are called B1, B2…
    count: the number of identical bearings, 1 by default. The other values are those of one bearing.
    position: (x, y) in m. It is required in an `EccentricStorey`, and not allowed elsewhere.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies K, and the strength factor has no effect.

    Example:
        bearing = yure.ElasticBearing(count=12, stiffness=1000, rubber_thickness=0.2)
        yure.ShearStorey(height=1.5, mass=1200, bearings=[bearing])
    """

    kind: Literal["elastic"] = "elastic"
    stiffness: Positive
    rubber_thickness: Size | None = None

    def secant(self, displacement: float) -> float:
        return self.stiffness


class BilinearBearing(_Bearing):
    """A bilinear isolation bearing whose two horizontal directions are coupled.

        F = K₂·u + q

    F, the displacement u and the hysteretic force q are vectors in plan. q grows with the stiffness K − K₂, and stays
    within a circle of radius Qy·(1 − K₂/K).

    stiffness: the initial stiffness K, in kN/m.
    yield_force: Qy, in kN.
    post_yield_ratio: K₂/K, at least 0 and below 1.
    rubber_thickness: the total thickness of the rubber layers in m. It is optional, and gives the shear strain.
    name: a label for results. By default the bearings of a storey are called B1, B2…
    count: the number of identical bearings, 1 by default. The other values are those of one bearing.
    position: (x, y) in m. It is required in an `EccentricStorey`, and not allowed elsewhere.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies K and K₂, and the strength factor Qy.

    Example:
        bearing = yure.BilinearBearing(count=12, stiffness=13_000, yield_force=170, post_yield_ratio=0.077)
        yure.ShearStorey(height=1.5, mass=1200, bearings=[bearing], clearance=0.6)
    """

    STRENGTHS = ("yield_force",)

    kind: Literal["bilinear"] = "bilinear"
    stiffness: Positive
    yield_force: Positive
    post_yield_ratio: Annotated[NonNegative, Field(lt=1)]
    rubber_thickness: Size | None = None

    def secant(self, displacement: float) -> float:
        ratio = self.post_yield_ratio
        return _bilinear_secant(self.stiffness, ratio * self.stiffness, (1 - ratio) * self.yield_force, displacement)


class _Laminated(_Bearing):
    """A round laminated rubber bearing, which may have a central hole."""

    diameter: Size
    hole: Hole = 0.0
    """The diameter of the central hole, in m."""
    rubber_thickness: Size
    """The total thickness of the rubber layers, in m."""

    @property
    def area(self) -> float:
        return math.pi / 4 * (self.diameter**2 - self.hole**2)

    @model_validator(mode="after")
    def _has_rubber(self) -> Self:
        if self.hole >= self.diameter:
            raise FieldError("hole", InputError("bearing.hole", "must be less than the diameter"))
        return self


class NaturalRubber(_Laminated):
    """A laminated natural rubber bearing. It is linear, with the stiffness G·A/Hr for the rubber's area A.

    diameter: the outer diameter of the rubber, in m.
    hole: the diameter of the central hole in m, 0 by default.
    rubber_thickness: Hr, the total thickness of the rubber layers, in m.
    shear_modulus: the rubber's shear modulus G, in kN/m². 0.39 N/mm² is 390.
    name: a label for results. By default the bearings of a storey are called B1, B2…
    count: the number of identical bearings, 1 by default. The other values are those of one bearing.
    position: (x, y) in m. It is required in an `EccentricStorey`, and not allowed elsewhere.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies G, and the strength factor has no effect.

    Example:
        bearing = yure.NaturalRubber(count=12, diameter=0.8, rubber_thickness=0.2, shear_modulus=390)
        yure.ShearStorey(height=1.5, mass=1200, bearings=[bearing])
    """

    STIFFNESSES = ("shear_modulus",)

    kind: Literal["natural-rubber"] = "natural-rubber"
    shear_modulus: Modulus

    def secant(self, displacement: float) -> float:
        return self.shear_modulus * self.area / self.rubber_thickness


class LeadRubber(_Bearing):
    """A laminated rubber bearing with a lead plug.

    It acts as a `BilinearBearing` whose post-yield stiffness K₂ and characteristic strength Qd depend on γ, the largest
    shear strain so far:

        K₂ = CK·(G·A + Gp·Ap)/Hr,   Qd = CQ·σp·Ap
        CK = 0.779·γ^−0.43 below γ = 0.25, γ^−0.25 up to γ = 1, then γ^−0.12
        CQ = 2.036·γ^0.41 below γ = 0.1, 1.106·γ^0.145 up to γ = 0.5, then 1

    A is the rubber's area and Ap the plug's. γ is taken as at least 0.05. The default materials are usual values, which
    have not been confirmed against a source.

    diameter: the outer diameter of the rubber, in m.
    lead_diameter: the diameter of the plug, in m.
    rubber_thickness: Hr, the total thickness of the rubber layers, in m.
    shear_modulus: the rubber's shear modulus G in kN/m², 385 by default.
    lead_yield_stress: the lead's shear yield stress σp in kN/m², 7967 by default.
    lead_modulus: the lead's apparent shear modulus Gp in kN/m², 588 by default.
    stiffness_ratio: the stiffness before yield over K₂, 13 by default.
    name: a label for results. By default the bearings of a storey are called B1, B2…
    count: the number of identical bearings, 1 by default. The other values are those of one bearing.
    position: (x, y) in m. It is required in an `EccentricStorey`, and not allowed elsewhere.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies G and Gp, and the strength factor σp.

    Example:
        bearing = yure.LeadRubber(count=12, diameter=0.8, lead_diameter=0.16, rubber_thickness=0.2)
        print(bearing.secant(0.2))  # One bearing's secant stiffness at 200 mm, in kN/m.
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

    @model_validator(mode="after")
    def _has_rubber(self) -> Self:
        if self.lead_diameter >= self.diameter:
            raise FieldError("lead_diameter", InputError("bearing.hole", "must be less than the diameter"))
        return self

    @property
    def at_unit_strain(self) -> tuple[float, float]:
        """One bearing's post-yield stiffness in kN/m and characteristic strength Qd in kN, at a shear strain of 1."""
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
        return _bilinear_secant(self.stiffness_ratio * stiffness, stiffness, strength, displacement)


class HighDampingRubber(_Laminated):
    """A high-damping rubber bearing, of a given `Compound` or of a built-in one.

    The built-in compound follows the model of Yamamoto, Minewaki, Yoneda and Higashino (2012).

        F = A·(fK·τr·n + fQ·τs·q)
        τr = 0.22·γ, plus 0.2·(γ − 1.8)² beyond γ = 1.8
        τs = 0.25 + 0.02·γ + 0.016·γ³

    A is the rubber's area, γ = |u|/Hr the shear strain, and n the direction of the displacement u. The elastic stress
    τr and the hysteretic stress τs are in N/mm². The vector q tends to a unit length along the direction of movement.
    fK and fQ scale the elastic and the hysteretic stress, of a given compound too.

    diameter: the outer diameter of the rubber, in m.
    hole: the diameter of the central hole in m, 0 by default.
    rubber_thickness: Hr, the total thickness of the rubber layers, in m.
    compound: a `Compound`, from a maker's table or from `fit_compound`. Leave it out for the built-in one.
    stiffness_factor: fK, 1 by default.
    strength_factor: fQ, 1 by default.
    name: a label for results. By default the bearings of a storey are called B1, B2…
    count: the number of identical bearings, 1 by default. The other values are those of one bearing.
    position: (x, y) in m. It is required in an `EccentricStorey`, and not allowed elsewhere.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies fK, and the strength factor fQ.

    Example:
        bearing = yure.HighDampingRubber(count=12, diameter=0.8, rubber_thickness=0.2)
        print(bearing.secant(0.2))  # One bearing's secant stiffness at 200 mm, in kN/m.
    """

    STIFFNESSES, STRENGTHS = ("stiffness_factor",), ("strength_factor",)

    kind: Literal["high-damping-rubber"] = "high-damping-rubber"
    stiffness_factor: Factor = 1.0
    strength_factor: Factor = 1.0
    compound: Compound | None = None

    def secant(self, displacement: float) -> float:
        strain = max(displacement / self.rubber_thickness, 1e-12)
        if self.compound is not None:
            elastic, hysteretic = self.compound.first_loading(strain)
            modulus = self.stiffness_factor * elastic + self.strength_factor * hysteretic
            return modulus * self.area / self.rubber_thickness
        elastic = self.stiffness_factor * (0.22 * strain + 0.2 * max(strain - 1.8, 0.0) ** 2)
        hysteretic = self.strength_factor * (0.25 + 0.02 * strain + 0.016 * strain**3) * _hysteretic_share(strain)
        return 1000 * self.area * (elastic + hysteretic) / (strain * self.rubber_thickness)


class Slider(_Bearing):
    """A sliding bearing, either flat or spherical (a friction pendulum).

        F = (N/R)·u + q,   with |q| ≤ μ·N
        μ = μfast − (μfast − μslow)·exp(−a·v)

    F, the displacement u and the friction force q are vectors in plan, and v is the speed. A flat slider has no term
    N/R. The vertical load N stays constant during an analysis.

    stiffness: the stiffness before sliding in kN/m, over twice N/R.
    load: N, in kN.
    friction: the friction coefficient μslow. It applies at every speed unless `fast_friction` is given.
    fast_friction: μfast, the coefficient at high speed. It is optional, and needs `rate`.
    rate: a, in s/m.
    radius: the effective radius R of a spherical slider, in m. Leave it out for a flat one.
    name: a label for results. By default the bearings of a storey are called B1, B2…
    count: the number of identical bearings, 1 by default. The other values are those of one bearing.
    position: (x, y) in m. It is required in an `EccentricStorey`, and not allowed elsewhere.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies `stiffness`, and the strength factor both friction coefficients.

    Example:
        slider = yure.Slider(count=12, stiffness=1e5, load=980, friction=0.04, radius=4.0)
        yure.ShearStorey(height=1.5, mass=1200, bearings=[slider])
    """

    STRENGTHS = ("friction", "fast_friction")

    kind: Literal["slider"] = "slider"
    stiffness: Positive
    load: Positive
    friction: Friction
    fast_friction: Friction | None = None
    rate: Annotated[Number, Field(gt=0, le=1000)] | None = None
    radius: Annotated[Number, Field(ge=0.1, le=100)] | None = None

    @property
    def sliding_stiffness(self) -> float:
        """The pendulum stiffness N/R in kN/m, or 0 for a flat slider."""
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
        return _bilinear_secant(self.stiffness, self.sliding_stiffness, self.friction * self.load, displacement)


@functools.lru_cache(maxsize=64)
def _hysteretic_share(strain: float, steps: int = 400) -> float:
    """The fraction q of its hysteretic stress that high-damping rubber has developed at `strain`, on first loading.

    It integrates dq/dγ = 4·(1 − q^0.7) by the midpoint rule. q is practically 1 at a strain of 4, so it stops there.
    """
    share, step = 0.0, min(strain, 4.0) / 0.25 / steps
    for _ in range(steps):
        middle = share + step / 2 * (1 - share**0.7)
        share += step * (1 - middle**0.7)
    return share


def _bilinear_secant(first: float, second: float, strength: float, displacement: float) -> float:
    """The secant stiffness of a bilinear bearing with the slopes `first` and `second`, and Qd = `strength`."""
    return min(first, second + strength / displacement) if displacement else first


Bearing = Annotated[
    ElasticBearing | NaturalRubber | BilinearBearing | LeadRubber | HighDampingRubber | Slider,
    Field(discriminator="kind"),
]
