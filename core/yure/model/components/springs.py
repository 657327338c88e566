"""Force–deformation rules, as the engineer describes them."""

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
    YIELDS: ClassVar[bool] = True
    UNLOADS_SOFTLY: ClassVar[bool] = False
    """Whether it stays soft in small cycles after a large one. A model with it comes to rest slowly."""
    HAS_SLACK: ClassVar[bool] = False
    """Whether it carries nothing over a range of deformation."""
    SETS_BEFORE_YIELD: ClassVar[bool] = False
    """Whether its loops leave a permanent set long before the point from which its ductility is measured."""

    stiffness: Positive

    @property
    def crack_point(self) -> tuple[float, float]:
        """Deformation and force where the spring stops being elastic."""
        return self.yield_point

    @property
    def yield_point(self) -> tuple[float, float]:
        return math.inf, math.inf

    @property
    def first_yield(self) -> tuple[float, float]:
        """Deformation and force at a ductility of 1."""
        return self.yield_point

    @property
    def exhaustion_deformation(self) -> float:
        """Where a softening envelope comes down to zero force."""
        ratio = getattr(self, "post_yield_ratio", 0.0)
        deformation, force = self.yield_point
        return deformation - force / (ratio * self.stiffness) if ratio < 0 else math.inf

    @property
    def stiffens(self) -> bool:
        """Whether the envelope is steeper after yield than just before it."""
        return False

    def envelope(self, reach: float) -> tuple[Floats, Floats]:
        """Deformations and forces along the first loading, up to `reach`."""
        corners = np.array([0.0, *self._corners(), self.exhaustion_deformation])
        deformations = np.unique(np.append(corners[corners < reach], reach))
        forces = Backbones([self]).forces(deformations[:, None])[:, 0]
        return deformations, np.where(deformations < self.exhaustion_deformation, forces, 0.0)

    def _corners(self) -> list[float]:
        """The deformations between which the envelope can be drawn as straight lines."""
        return [self.crack_point[0], self.yield_point[0]]

    def scaled(self, stiffness: float, strength: float) -> Self:
        """The same shape of envelope with its stiffness and its forces multiplied."""
        factors = {
            "stiffness": stiffness,
            "crack_force": strength,
            "yield_force": strength,
            "yield_deformation": strength / stiffness,
        }
        return self.replace(**{k: getattr(self, k) * f for k, f in factors.items() if k in type(self).model_fields})


class Elastic(_Spring):
    YIELDS = False

    kind: Literal["elastic"] = "elastic"


class Bilinear(_Spring):
    """Kinematic hardening."""

    kind: Literal["bilinear"] = "bilinear"
    yield_force: Positive
    post_yield_ratio: PostYieldRatio

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.yield_force / self.stiffness, self.yield_force


class ThreeLines(_Spring):
    """An envelope with a cracking point and a yield point."""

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
    """With an unloading stiffness that falls as the ductility grows."""

    unloading_exponent: Annotated[Number, Field(ge=0, le=1)]


class Takeda(Trilinear):
    """Takeda, Sozen and Nielsen (1970)."""

    kind: Literal["takeda"] = "takeda"


class TakedaInitial(Trilinear):
    """As Takeda, but once yielded it unloads at K·(δm/δy)^−γ."""

    kind: Literal["takeda-initial"] = "takeda-initial"


class MasingTrilinear(ThreeLines):
    """Three lines with Masing's loops."""

    @model_validator(mode="after")
    def _slopes_fall(self) -> Self:
        if self.post_yield_ratio < 0 or self.stiffens:
            error = InputError(
                "spring.masing", "must lie between 0 and the second slope over the first, under this rule"
            )
            raise FieldError("post_yield_ratio", error)
        return self


class NormalTrilinear(MasingTrilinear):
    """Masing's loops. The first corner counts as cracking, and ductility is measured from the second."""

    SETS_BEFORE_YIELD = True

    kind: Literal["normal-trilinear"] = "normal-trilinear"


class SteelTrilinear(MasingTrilinear):
    """Masing's loops, for a steel storey. The first corner, at `crack_force`, is the elastic limit.

    Ductility is measured from there, so a storey past it has yielded.
    """

    kind: Literal["steel-trilinear"] = "steel-trilinear"

    @property
    def first_yield(self) -> tuple[float, float]:
        return self.crack_point


class OriginOriented(ThreeLines):
    """Unloads and reloads on the line between the origin and that side's peak."""

    UNLOADS_SOFTLY = True

    kind: Literal["origin-oriented"] = "origin-oriented"


class PeakOriented(ThreeLines):
    """Unloads and reloads on the line between the two sides' peaks."""

    UNLOADS_SOFTLY = True

    kind: Literal["peak-oriented"] = "peak-oriented"


class Slip(ThreeLines):
    """Unloads at the initial stiffness, and carries nothing until the other side takes up where it left off."""

    UNLOADS_SOFTLY = HAS_SLACK = True

    kind: Literal["slip"] = "slip"


class Muto(Trilinear):
    """Degrading trilinear: origin-oriented before yield, peak-oriented after."""

    kind: Literal["muto"] = "muto"


class RambergOsgood(_Spring):
    """δ/δa = Q/Qa + α(Q/Qa)^r up to Qa = `yield_force`, then straight; Masing loops."""

    SETS_BEFORE_YIELD = True

    kind: Literal["ramberg-osgood"] = "ramberg-osgood"
    yield_force: Positive
    alpha: NonNegative
    exponent: Annotated[Number, Field(ge=1, le=50)]
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)]

    @property
    def crack_point(self) -> tuple[float, float]:
        """The curve has no corner; a third of the yield force is where its trilinear counterpart cracks."""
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
"""By their `kind`. The editor's cells for each rule follow from its class's fields."""


def rule_names() -> dict[str, str]:
    return {
        "elastic": tr("Elastic"),
        "bilinear": tr("Bilinear"),
        "takeda": tr("Takeda"),
        "takeda-initial": tr("Takeda, unloading from K"),
        "muto": tr("Muto"),
        "normal-trilinear": tr("Normal trilinear"),
        "steel-trilinear": tr("Steel trilinear"),
        "origin-oriented": tr("Origin-oriented"),
        "peak-oriented": tr("Peak-oriented"),
        "slip": tr("Slip"),
        "ramberg-osgood": "Ramberg–Osgood",
    }
