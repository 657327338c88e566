"""Concrete and steel of fibre sections. Stresses are in kN/m², and compression is positive here."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive, Value

Strain = Annotated[Number, Field(gt=0, le=0.2)]
# The lower bound catches a strength typed in N/mm², which would be a thousand times too small.
Strength = Annotated[Number, Field(ge=1000, le=1e9)]
USABLE_BAR_STRAIN = 0.06
"""The strain limit of a bar under cyclic loading: half the strain at its tensile strength.

This follows Priestley, Calvi and Kowalsky.
"""


class _Concrete(Value):
    strength: Strength
    peak_strain: Strain = 0.002

    @property
    def modulus(self) -> float:
        """The initial modulus in kN/m²: the slope at the origin of a parabola through the peak."""
        return 2 * self.strength / self.peak_strain


class KentPark(_Concrete):
    """Concrete of a `Pier` by the Kent–Scott–Park envelope. It carries no tension.

        σ = fc·x·(2 − x),   with x = ε/ε₀

    Past the peak the stress falls in a straight line to the residual strength, and then stays constant. It unloads and
    reloads on a straight line to Karsan and Jirsa's (1969) plastic strain. Compression is positive.

    strength: the compressive strength fc, in kN/m². 30 N/mm² is 30,000.
    peak_strain: the strain ε₀ at fc, 0.002 by default.
    residual_strength: the stress that crushed concrete keeps in kN/m², at most fc.
    residual_strain: the strain at which the stress has fallen to the residual strength. It must be beyond ε₀.

    Example:
        concrete = yure.KentPark(strength=30e3, residual_strength=6e3, residual_strain=0.006)
        pier = yure.load_model("example:pier-10").replace(concrete=concrete)
    """

    kind: Literal["kent-park"] = "kent-park"
    residual_strength: NonNegative
    residual_strain: Strain

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if self.residual_strain <= self.peak_strain:
            raise FieldError("residual_strain", InputError("concrete.strain", "must be beyond the peak strain"))
        if self.residual_strength > self.strength:
            raise FieldError("residual_strength", InputError("concrete.strength", "must not exceed the strength"))
        return self


class Jsce(_Concrete):
    """Concrete of a `Pier` by the elasto-plastic fracture model of the JSCE Standard Specifications.

        σ = E₀·K·(ε − εp),   with E₀ = 2·fc/ε₀
        K = exp(−0.73·x·(1 − exp(−1.25·x)))
        εp = εmax − 2.86·ε₀·(1 − exp(−0.35·x))

    εmax is the largest compressive strain so far, and x = εmax/ε₀. It carries no tension. The law has not been
    confirmed against the printed standard.

    strength: the compressive strength fc, in kN/m². 30 N/mm² is 30,000.
    peak_strain: ε₀, 0.002 by default.

    Example:
        pier = yure.load_model("example:pier-10").replace(concrete=yure.Jsce(strength=30e3))
    """

    kind: Literal["jsce"] = "jsce"


class Mander(_Concrete):
    """Concrete of a `Pier` by Mander, Priestley and Park (1988). It carries no tension.

        σ = fc·x·r/(r − 1 + x^r),   with x = ε/ε₀ and r = E/(E − fc/ε₀)

    The modulus E is 5000·√fc in N/mm². The pier's `Hoops` raise fc and ε₀ in the core. Unconfined concrete falls in a
    straight line from 2·ε₀, and has spalled at 3.2·ε₀.

    strength: the unconfined compressive strength fc, in kN/m². 30 N/mm² is 30,000.
    peak_strain: the unconfined strain ε₀ at fc. By default it is Eurocode 2's 0.0007·fc^0.31 with fc in N/mm², kept
        between 0.002 and 0.0028.

    Example:
        pier = yure.load_model("example:pier-confined").replace(concrete=yure.Mander(strength=40e3))
    """

    kind: Literal["mander"] = "mander"

    @model_validator(mode="before")
    @classmethod
    def _peak_follows_strength(cls, fields: Any) -> Any:
        """Default the peak strain to Eurocode 2's value for the strength, kept between 0.002 and 0.0028."""
        if isinstance(fields, dict) and "peak_strain" not in fields and isinstance(fields.get("strength"), int | float):
            strain = 0.0007 * (min(max(fields["strength"], 0), 1e9) / 1000) ** 0.31
            return {**fields, "peak_strain": round(min(max(0.002, strain), 0.0028), 5)}
        return fields

    @property
    def modulus(self) -> float:
        """The initial modulus in kN/m², from E = 5000·√fc in N/mm².

        It is at least 1.1 times the secant modulus at the peak, because Mander's curve needs E to exceed that secant.
        """
        return max(5000 * math.sqrt(1000 * self.strength), 1.1 * self.strength / self.peak_strain)


Concrete = Annotated[KentPark | Jsce | Mander, Field(discriminator="kind")]


class _Steel(Value):
    modulus: Annotated[Positive, Field(ge=1e6)]
    yield_stress: Strength

    @property
    def yield_strain(self) -> float:
        return self.yield_stress / self.modulus


class Steel(_Steel):
    """Bilinear reinforcing steel of a `Pier`, with kinematic hardening.

    It is elastic between the two lines σ = r·E·ε ± (1 − r)·σy, and yields along them.

    modulus: Young's modulus E, in kN/m².
    yield_stress: σy, in kN/m². 345 N/mm² is 345,000.
    post_yield_ratio: r, the modulus after yield over E, at least 0 and below 1.

    Example:
        steel = yure.Steel(modulus=2e8, yield_stress=345e3, post_yield_ratio=0.01)
        pier = yure.load_model("example:pier-10").replace(steel=steel)
    """

    kind: Literal["bilinear"] = "bilinear"
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)]


class MenegottoPinto(_Steel):
    """Reinforcing steel of a `Pier` with rounded loops (the Bauschinger effect), by Menegotto and Pinto.

    From a reversal at (ε₀, σ₀) the stress follows

        σ = σ₀ + (ε − ε₀)·[Eh + (E − Eh)/(1 + x^R)^(1/R)]

    Eh is the hardening modulus. x runs from 0 at the reversal to 1 where the elastic line meets the hardening line. R
    falls from 20 as the bar yields further, by the constants of Filippou, Popov and Bertero (1983).

    modulus: Young's modulus E, in kN/m².
    yield_stress: σy, in kN/m². 345 N/mm² is 345,000.
    ultimate_stress: the tensile strength in kN/m², from 1 to 2.5 times σy. It sets Eh, and the stress never exceeds it.
        If it is left out, Eh is 1 % of E.

    Example:
        steel = yure.MenegottoPinto(modulus=2e8, yield_stress=345e3, ultimate_stress=490e3)
        pier = yure.load_model("example:pier-10").replace(steel=steel)
    """

    kind: Literal["menegotto-pinto"] = "menegotto-pinto"
    ultimate_stress: Strength | None = None

    @model_validator(mode="after")
    def _hardens(self) -> Self:
        if self.yield_strain > 0.02:
            raise FieldError("yield_stress", InputError("steel.strain", "is over 2 % of the modulus"))
        if self.ultimate_stress is not None and not 1 <= self.ultimate_stress / self.yield_stress <= 2.5:
            raise FieldError("ultimate_stress", InputError("steel.ultimate", "must be 1 to 2.5 times the yield stress"))
        return self

    @property
    def post_yield_ratio(self) -> float:
        """The hardening modulus over the elastic modulus. It is 0.01 if no tensile strength is given.

        Otherwise the bar is taken to harden on a parabola, from a strain of 0.008 to its tensile strength at 0.12. The
        hardening modulus is the secant from the yield point to that parabola at `USABLE_BAR_STRAIN`.
        """
        if self.ultimate_stress is None:
            return 0.01
        gained = (self.ultimate_stress - self.yield_stress) * (1 - ((0.12 - USABLE_BAR_STRAIN) / 0.112) ** 2)
        return gained / (self.modulus * USABLE_BAR_STRAIN - self.yield_stress)


def _steel_kind(steel: Any) -> Any:
    """The `kind` of a steel or of its fields. Steel that names no kind is bilinear."""
    return steel.get("kind", "bilinear") if isinstance(steel, dict) else getattr(steel, "kind", "bilinear")


BarSteel = Annotated[
    Annotated[Steel, Tag("bilinear")] | Annotated[MenegottoPinto, Tag("menegotto-pinto")], Discriminator(_steel_kind)
]
