"""Springs, one class for each hysteresis rule. The rules are computed in `yure.solver.materials.hysteresis`."""

import math
from typing import Annotated, ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, NonNegative, Number, Positive, Value
from yure.model.components.backbones import Backbones
from yure.show.language import tr

PostYieldRatio = Annotated[Number, Field(gt=-1, lt=1)]


class _Spring(Value):
    """The envelope that every spring has. Forces are in kN and deformations in m, or kN·m and rad for a hinge."""

    YIELDS: ClassVar[bool] = True
    UNLOADS_SOFTLY: ClassVar[bool] = False
    """Whether the spring stays soft in small cycles after a large one, so that a model comes to rest slowly."""
    HAS_SLACK: ClassVar[bool] = False
    """Whether the spring carries no force over some range of deformation."""
    HAS_RESIDUAL_BEFORE_YIELD: ClassVar[bool] = False
    """Whether the spring keeps a residual deformation long before its ductility reaches 1."""

    stiffness: Positive

    @property
    def crack_point(self) -> tuple[float, float]:
        """Deformation and force where the spring stops being elastic."""
        return self.yield_point

    @property
    def yield_point(self) -> tuple[float, float]:
        """The yield deformation and force (δy, Qy). Both are infinite for a spring that never yields."""
        return math.inf, math.inf

    @property
    def first_yield(self) -> tuple[float, float]:
        """Deformation and force at a ductility of 1."""
        return self.yield_point

    @property
    def exhaustion_deformation(self) -> float:
        """The deformation at which a softening envelope reaches zero force. Infinite if the spring does not soften."""
        ratio = getattr(self, "post_yield_ratio", 0.0)
        deformation, force = self.yield_point
        return deformation - force / (ratio * self.stiffness) if ratio < 0 else math.inf

    @property
    def stiffens(self) -> bool:
        """Whether the envelope is steeper after yield than just before it."""
        return False

    def envelope(self, reach: float) -> tuple[Floats, Floats]:
        """The deformations and forces of points on the envelope, from the origin to the deformation `reach`."""
        corners = np.array([0.0, *self._corners(), self.exhaustion_deformation])
        deformations = np.unique(np.append(corners[corners < reach], reach))
        forces = Backbones([self]).forces(deformations[:, None])[:, 0]
        return deformations, np.where(deformations < self.exhaustion_deformation, forces, 0.0)

    def _corners(self) -> list[float]:
        """The deformations between which the envelope can be drawn as straight lines."""
        return [self.crack_point[0], self.yield_point[0]]

    def scaled(self, stiffness: float, strength: float) -> Self:
        """A copy with its stiffnesses multiplied by `stiffness` and its forces by `strength`."""
        factors = {
            "stiffness": stiffness,
            "crack_force": strength,
            "yield_force": strength,
            "yield_deformation": strength / stiffness,
        }
        return self.replace(**{k: getattr(self, k) * f for k, f in factors.items() if k in type(self).model_fields})


class Elastic(_Spring):
    """A linear spring, Q = K·δ.

    stiffness: K, in kN/m.

    Example:
        yure.ShearStorey(height=3.5, mass=500, spring=yure.Elastic(stiffness=6e5))
    """

    YIELDS = False

    kind: Literal["elastic"] = "elastic"


class Bilinear(_Spring):
    """A bilinear spring with kinematic hardening.

    It loads and unloads with the stiffness K between the two lines Q = r·K·δ ± (1 − r)·Qy, and yields along them. If r
    is negative, the strength on either side stays between zero and Qy.

    stiffness: the initial stiffness K, in kN/m.
    yield_force: the yield force Qy, in kN.
    post_yield_ratio: r, the stiffness after yield over K, between −1 and 1.

    Example:
        spring = yure.Bilinear(stiffness=6e5, yield_force=4500, post_yield_ratio=0.02)
        deformations, forces = spring.envelope(0.05)
    """

    kind: Literal["bilinear"] = "bilinear"
    yield_force: Positive
    post_yield_ratio: PostYieldRatio

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.yield_force / self.stiffness, self.yield_force


class ThreeLines(_Spring):
    """A spring with a trilinear envelope, whose corners are the cracking point and the yield point."""

    crack_force: Positive
    yield_force: Positive
    yield_deformation: Positive
    post_yield_ratio: PostYieldRatio

    @property
    def crack_point(self) -> tuple[float, float]:
        return self.crack_force / self.stiffness, self.crack_force

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.yield_deformation, self.yield_force

    @property
    def stiffens(self) -> bool:
        gained = self.post_yield_ratio * self.stiffness * (self.yield_deformation - self.crack_point[0])
        return gained > (self.yield_force - self.crack_force) * (1 + 1e-9)

    @model_validator(mode="after")
    def _corners_in_order(self) -> Self:
        if self.crack_force >= self.yield_force:
            raise FieldError(
                "crack_force",
                InputError(
                    "spring.crack-above-yield",
                    "the cracking force {crack:g} must be below the yield force {force:g}",
                    crack=self.crack_force,
                    force=self.yield_force,
                ),
            )
        elastic = self.yield_force / self.stiffness
        if self.yield_deformation < elastic * (1 - 1e-9):
            raise FieldError(
                "yield_deformation",
                InputError(
                    "spring.stiffens",
                    "must be at least yield force / stiffness = {limit:g}, or cracking would stiffen the spring",
                    limit=elastic,
                ),
            )
        return self


class Trilinear(ThreeLines):
    """A trilinear spring whose unloading stiffness falls as its ductility grows."""

    unloading_exponent: Annotated[Number, Field(ge=0, le=1)]


class Takeda(Trilinear):
    """A trilinear spring with degrading unloading stiffness, by Takeda, Sozen and Nielsen (1970).

    It suits reinforced concrete that yields in bending. Once cracked, it unloads towards the opposite cracking point.
    After yield it unloads with the stiffness

        Kr = (Qc + Qy)/(δc + δy)·(δm/δy)^−γ

    where δm is the largest deformation so far on that side. Kr is never less than the secant stiffness at δm. From zero
    force the spring reloads towards the last reversal on the other side, and then on to that side's peak.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.
    unloading_exponent: γ, from 0 to 1. A usual value is 0.4.

    Example:
        spring = yure.Takeda(
            stiffness=6e5,
            crack_force=1500,
            yield_force=4500,
            yield_deformation=0.02,
            post_yield_ratio=0.01,
            unloading_exponent=0.4,
        )
        deformations, forces = spring.envelope(0.05)
    """

    kind: Literal["takeda"] = "takeda"


class TakedaInitial(Trilinear):
    """A variant of the `Takeda` spring whose unloading stiffness degrades from the initial stiffness.

    After yield it unloads with the stiffness

        Kr = K·(δm/δy)^−γ

    where δm is the largest deformation so far on that side. Its other rules are those of `Takeda`.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.
    unloading_exponent: γ, from 0 to 1. A usual value is 0.4.

    Example:
        spring = yure.TakedaInitial(
            stiffness=6e5,
            crack_force=1500,
            yield_force=4500,
            yield_deformation=0.02,
            post_yield_ratio=0.01,
            unloading_exponent=0.4,
        )
        deformations, forces = spring.envelope(0.05)
    """

    kind: Literal["takeda-initial"] = "takeda-initial"


class TakedaSlip(Trilinear):
    """The `Takeda` spring with the pinched loops of bars that slip, by Eto and Takeda (武田スリップ).

    Towards a side that has yielded, it reloads from zero force at δ₀ with the stiffness

        Ks = Qm/(δm − δ₀)·(δm/δy)^−0.5

    where (δm, Qm) is the furthest point so far on that side. Once it meets the line from the origin to that point, it
    follows that line. Inner loops slip too. Its envelope and its unloading are those of `Takeda`.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.
    unloading_exponent: γ, from 0 to 1. A usual value is 0.4.

    Example:
        spring = yure.TakedaSlip(
            stiffness=6e5,
            crack_force=1500,
            yield_force=4500,
            yield_deformation=0.02,
            post_yield_ratio=0.01,
            unloading_exponent=0.4,
        )
        deformations, forces = spring.envelope(0.05)
    """

    SLIP_EXPONENT: ClassVar[float] = 0.5
    UNLOADS_SOFTLY = True

    kind: Literal["takeda-slip"] = "takeda-slip"


class MasingTrilinear(ThreeLines):
    """A trilinear spring with Masing's loops: after a reversal it follows its envelope enlarged twice."""

    @model_validator(mode="after")
    def _slopes_fall(self) -> Self:
        if self.post_yield_ratio < 0 or self.stiffens:
            error = InputError(
                "spring.masing", "must lie between 0 and the second slope over the first, under this rule"
            )
            raise FieldError("post_yield_ratio", error)
        return self


class NormalTrilinear(MasingTrilinear):
    """A trilinear spring with Masing's loops and no degradation (標準型).

    After a reversal it follows its envelope enlarged twice about the reversal point, so it unloads with the initial
    stiffness. The first corner counts as cracking, and ductility is measured from the second corner, δy.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the third slope over K, from 0 up to the second slope over K.

    Example:
        spring = yure.NormalTrilinear(
            stiffness=6e5, crack_force=1500, yield_force=4500, yield_deformation=0.02, post_yield_ratio=0.01
        )
        deformations, forces = spring.envelope(0.05)
    """

    HAS_RESIDUAL_BEFORE_YIELD = True

    kind: Literal["normal-trilinear"] = "normal-trilinear"


class SteelTrilinear(MasingTrilinear):
    """A trilinear spring with Masing's loops, for a storey of a steel building.

    Its loops are those of `NormalTrilinear`. Its first corner is the elastic limit, and ductility is measured from
    there. So a storey past the first corner counts as yielded.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the force Qc at the elastic limit in kN, below `yield_force`.
    yield_force: the force Qy at the second corner, in kN.
    yield_deformation: the deformation at the second corner in m, at least Qy/K.
    post_yield_ratio: the third slope over K, from 0 up to the second slope over K.

    Example:
        spring = yure.SteelTrilinear(
            stiffness=2e5, crack_force=3500, yield_force=4500, yield_deformation=0.03, post_yield_ratio=0.02
        )
        deformation, force = spring.first_yield
    """

    kind: Literal["steel-trilinear"] = "steel-trilinear"

    @property
    def first_yield(self) -> tuple[float, float]:
        return self.crack_point


class OriginOriented(ThreeLines):
    """A trilinear spring that unloads towards the origin (原点指向型).

    It unloads and reloads on the line Q = Qm·δ/δm, where (δm, Qm) is the furthest point so far on that side. Cycles
    inside the peaks dissipate no energy.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.

    Example:
        spring = yure.OriginOriented(
            stiffness=6e5, crack_force=1500, yield_force=4500, yield_deformation=0.02, post_yield_ratio=0.01
        )
        deformations, forces = spring.envelope(0.05)
    """

    UNLOADS_SOFTLY = True

    kind: Literal["origin-oriented"] = "origin-oriented"


class PeakOriented(ThreeLines):
    """A trilinear spring that unloads towards the peak on the other side (最大点指向型).

    It unloads and reloads on the line between the furthest points so far on its two sides. For a side that has not
    cracked, that point is the cracking point. Cycles inside the peaks dissipate no energy.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.

    Example:
        spring = yure.PeakOriented(
            stiffness=6e5, crack_force=1500, yield_force=4500, yield_deformation=0.02, post_yield_ratio=0.01
        )
        deformations, forces = spring.envelope(0.05)
    """

    UNLOADS_SOFTLY = True

    kind: Literal["peak-oriented"] = "peak-oriented"


class Slip(ThreeLines):
    """A trilinear spring that goes slack after unloading, as a pair of tension-only braces does (スリップ型).

    On either side it unloads and reloads on the line

        Q = max(Qm − K·(δm − δ), 0)

    where (δm, Qm) is the furthest point so far on that side. Between the two sides' lines it carries no force. Use it
    with initial-stiffness damping, since tangent damping vanishes while the spring is slack.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.

    Example:
        spring = yure.Slip(
            stiffness=6e5, crack_force=1500, yield_force=4500, yield_deformation=0.02, post_yield_ratio=0.01
        )
        deformations, forces = spring.envelope(0.05)
    """

    UNLOADS_SOFTLY = HAS_SLACK = True

    kind: Literal["slip"] = "slip"


class Muto(Trilinear):
    """Muto's degrading trilinear spring.

    Before yield it unloads and reloads towards the origin. After yield it unloads with the stiffness

        Kr = (Qy/δy)·(δm/δy)^−γ

    where δm is the largest deformation so far on that side. From zero force it reloads towards the other side's peak,
    or towards its yield point if that side has not yielded.

    stiffness: the initial stiffness K, in kN/m.
    crack_force: the cracking force Qc in kN, below `yield_force`. The spring cracks at δc = Qc/K.
    yield_force: the yield force Qy, in kN.
    yield_deformation: the yield deformation δy in m, at least Qy/K.
    post_yield_ratio: the stiffness after yield over K, between −1 and 1. A negative ratio softens the spring.
    unloading_exponent: γ, from 0 to 1. A usual value is 0.5.

    Example:
        spring = yure.Muto(
            stiffness=6e5,
            crack_force=1500,
            yield_force=4500,
            yield_deformation=0.02,
            post_yield_ratio=0.01,
            unloading_exponent=0.5,
        )
        deformations, forces = spring.envelope(0.05)
    """

    kind: Literal["muto"] = "muto"


class RambergOsgood(_Spring):
    """A spring with a smooth Ramberg–Osgood envelope and Masing's loops.

    Up to the yield force Qy its envelope is

        δ/δa = Q/Qy + α·(Q/Qy)^r,   with δa = Qy/K

    and beyond that it is straight. Ductility is measured from δy = (1 + α)·δa. After a reversal the spring follows its
    envelope enlarged twice about the reversal point.

    stiffness: the initial stiffness K, in kN/m.
    yield_force: Qy, in kN.
    alpha: α, at least 0. It is the plastic deformation at Qy over the elastic deformation.
    exponent: r, from 1 to 50. A larger exponent gives a sharper knee.
    post_yield_ratio: the stiffness beyond Qy over K, at least 0 and below 1.

    Example:
        spring = yure.RambergOsgood(stiffness=6e5, yield_force=4500, alpha=2.0, exponent=3.0, post_yield_ratio=0.01)
        deformations, forces = spring.envelope(0.05)
    """

    HAS_RESIDUAL_BEFORE_YIELD = True

    kind: Literal["ramberg-osgood"] = "ramberg-osgood"
    yield_force: Positive
    alpha: NonNegative
    exponent: Annotated[Number, Field(ge=1, le=50)]
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)]

    @property
    def crack_point(self) -> tuple[float, float]:
        """The curve has no corner, so this is its point at Qy/3, the force at which `to_trilinear` puts cracking."""
        share = 1 / 3
        return self.yield_force / self.stiffness * (share + self.alpha * share**self.exponent), share * self.yield_force

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.yield_force / self.stiffness * (1 + self.alpha), self.yield_force

    @property
    def stiffens(self) -> bool:
        return self.post_yield_ratio * (1 + self.alpha * self.exponent) > 1 + 1e-9

    def _corners(self) -> list[float]:
        shares = np.linspace(0, 1, 41)[1:]
        return list(self.yield_force / self.stiffness * (shares + self.alpha * shares**self.exponent))


Spring = Annotated[
    Elastic
    | Bilinear
    | Takeda
    | TakedaInitial
    | TakedaSlip
    | Muto
    | NormalTrilinear
    | SteelTrilinear
    | OriginOriented
    | PeakOriented
    | Slip
    | RambergOsgood,
    Field(discriminator="kind"),
]
SPRING_CLASSES: dict[str, type[_Spring]] = {
    each.model_fields["kind"].default: each for each in get_args(get_args(Spring)[0])
}
"""The spring classes by their `kind`. The editor takes each rule's input cells from the fields of its class."""


def rule_names() -> dict[str, str]:
    """Each hysteresis rule's name as the user sees it, by its `kind`."""
    return {
        "elastic": tr("Elastic"),
        "bilinear": tr("Bilinear"),
        "takeda": tr("Takeda"),
        "takeda-initial": tr("Takeda, unloading from K"),
        "takeda-slip": tr("Takeda with slip"),
        "muto": tr("Muto"),
        "normal-trilinear": tr("Normal trilinear"),
        "steel-trilinear": tr("Steel trilinear"),
        "origin-oriented": tr("Origin-oriented"),
        "peak-oriented": tr("Peak-oriented"),
        "slip": tr("Slip"),
        "ramberg-osgood": "Ramberg–Osgood",
    }
