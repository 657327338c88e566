"""The settings of inelastic spectra, and the oscillators that they describe."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import DampingRatio, FieldError, Floats, Number
from yure.model import Oscillator
from yure.model.components.damping import Damping
from yure.model.components.springs import Bilinear, Muto, Spring, Takeda, rule_names
from yure.show import form, units
from yure.show.language import tr

Period = Annotated[Number, Field(ge=0.02, le=30)]


class InelasticSettings(Settings):
    kind: Literal["inelastic"] = "inelastic"
    constant: Literal["ductility", "strength"] = "ductility"
    ductilities: Annotated[tuple[Annotated[Number, Field(ge=1, le=50)], ...], Field(min_length=1, max_length=12)] = (
        1.0,
        2.0,
        4.0,
    )
    strengths: Annotated[tuple[Annotated[Number, Field(ge=0.001, le=10)], ...], Field(min_length=1, max_length=12)] = (
        0.2,
        0.3,
        0.5,
    )
    """The strength Cy of each curve: the yield force over the weight."""
    component: Literal["x", "y"] = "x"
    rule: Literal["bilinear", "takeda", "muto"] = "bilinear"
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)] = 0.05
    yield_stiffness_ratio: Annotated[Number, Field(ge=0.02, le=1)] = 0.25
    """The secant stiffness at yield over the initial stiffness, for the trilinear rules.

    Those rules crack at a third of the yield force.
    """
    damping: DampingRatio = 0.05
    damping_kind: Literal["initial", "tangent"] = "initial"
    shortest: Period = 0.1
    longest: Period = 5.0
    count: Annotated[int, Field(strict=True, ge=2, le=500)] = 40

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.longest <= self.shortest:
            raise FieldError("longest", InputError("fit.range", "must be longer than the shortest period"))
        return self

    @property
    def periods(self) -> Floats:
        """The oscillators' elastic periods in s, evenly spaced on a log scale."""
        return np.geomspace(self.shortest, self.longest, self.count)

    def oscillator(self, period: float) -> Oscillator:
        """An oscillator of this elastic period whose yield force equals its weight (Cy = 1).

        Scaling the motion by s gives the same ductility as a strength of Cy = 1/s, so one oscillator serves for every
        strength.
        """
        common = {
            "stiffness": float(2 * np.pi / period) ** 2,
            "yield_force": GRAVITY,
            "post_yield_ratio": self.post_yield_ratio,
        }
        spring: Spring = Bilinear(**common)
        if self.rule != "bilinear":
            rule, exponent = (Takeda, 0.4) if self.rule == "takeda" else (Muto, 0.5)
            yield_deformation = spring.yield_point[0] / self.yield_stiffness_ratio
            spring = rule(
                **common, crack_force=GRAVITY / 3, yield_deformation=yield_deformation, unloading_exponent=exponent
            )
        return Oscillator(damping=Damping(kind=self.damping_kind, ratio=self.damping), mass=1.0, spring=spring)

    @staticmethod
    def fields() -> list[form.Field]:
        constants = [("ductility", tr("Ductility")), ("strength", tr("Strength"))]
        dampings = [("initial", tr("Initial stiffness K0")), ("tangent", tr("Tangent stiffness"))]
        return [
            form.Choice(
                "component",
                tr("Component"),
                tr("Rotate the motion first for any other direction"),
                options=[("x", "X"), ("y", "Y")],
            ),
            form.Choice("constant", tr("Constant"), tr("What is the same along each curve"), options=constants),
            form.Numbers(
                "ductilities", "μ", tr("One curve for each ductility"), when=form.equals("constant", "ductility")
            ),
            form.Numbers(
                "strengths",
                "Cy",
                tr("One curve for each ratio of yield force to weight"),
                when=form.equals("constant", "strength"),
            ),
            form.Choice(
                "rule",
                tr("Rule"),
                tr("The hysteresis rule"),
                options=[(key, rule_names()[key]) for key in ("bilinear", "takeda", "muto")],
            ),
            form.Number(
                "post_yield_ratio", tr("Post-yield ratio"), tr("Stiffness after yield over the initial stiffness")
            ),
            form.Number(
                "yield_stiffness_ratio",
                "αy",
                tr("Secant stiffness at yield over the initial stiffness"),
                when=lambda values: values["rule"] != "bilinear",
            ),
            form.Number("damping", tr("Damping"), tr("In the elastic first mode"), unit=units.PER_CENT),
            form.Choice(
                "damping_kind", tr("Follows"), tr("The stiffness that damping is proportional to"), options=dampings
            ),
            form.Number("shortest", tr("From period"), tr("Shortest period shown"), unit=units.SECOND),
            form.Number("longest", tr("To period"), tr("Longest period shown"), unit=units.SECOND),
            form.Number("count", tr("Periods"), tr("How many, evenly on a log scale"), whole=True),
        ]
