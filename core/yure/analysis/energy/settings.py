"""The settings of the energy estimate."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.analysis.fields import Scale, scale_field
from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Positive
from yure.show import form, units
from yure.show.language import tr


class EnergySettings(Settings):
    kind: Literal["energy"] = "energy"
    ductility: Annotated[Number, Field(ge=1, le=50)] = 2.0
    component: Literal["major", "x", "y"] = "major"
    scale: Scale = 1.0
    """The factor on the motion. With `check`, the mean scale that reaches `ductility` is used instead."""
    lower_period: Positive | None = None
    """The shortest period of the plotted band, in s. None takes the secant period at yield, Ty."""
    upper_period: Positive | None = None
    """The longest period of the plotted band, in s. None takes the secant period at the ductility μ, Ty·√μ."""
    check: bool = False

    @model_validator(mode="after")
    def _band_in_order(self) -> Self:
        if self.lower_period and self.upper_period and self.upper_period < self.lower_period:
            raise FieldError("upper_period", InputError("fit.range", "must be longer than the shortest period"))
        return self

    @staticmethod
    def fields() -> list[form.Field]:
        components = [("major", tr("Major axis")), ("x", "X"), ("y", "Y")]
        return [
            form.Choice(
                "component", tr("Component"), tr("The paper uses the major principal axis"), options=components
            ),
            form.Number("ductility", tr("Ductility"), tr("Sets the effective period and the damping")),
            replace(scale_field(), when=form.equals("check", False)),
            form.Number(
                "lower_period",
                tr("Lower period"),
                tr("Of the band. Empty for the secant period at yield."),
                unit=units.SECOND,
                blank=tr("automatic"),
            ),
            form.Number(
                "upper_period",
                tr("Upper period"),
                tr("Of the band. Empty for the secant period at the ductility."),
                unit=units.SECOND,
                blank=tr("automatic"),
            ),
            form.Tick(
                "check", tr("Check by time history"), tr("Twelve phase-shifted motions, scaled to reach the ductility")
            ),
        ]
