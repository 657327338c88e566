"""What a concrete wall is made of, in a space frame or in a member model."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Positive, Value
from yure.model.components.concrete_member import Size
from yure.model.components.rebar import Grade, YieldStress, parse_bars, yield_stress

SteelRatio = Annotated[Number, Field(gt=0, le=0.05)]
OpeningSize = Annotated[Number, Field(gt=0, le=50)]


class WallSection(Value):
    """A wall's thickness, bars and opening. `yure.Wall` explains the fields."""

    thickness: Size
    steel_ratio: SteelRatio = 0.004
    steel: Grade = "SD295"
    strength: Positive | None = None
    vertical_ratio: SteelRatio | None = None
    end_bars: str | None = None
    opening_width: OpeningSize | None = None
    opening_height: OpeningSize | None = None
    yield_stress: YieldStress | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        try:
            if self.end_bars:
                parse_bars(self.end_bars)
        except InputError as error:
            raise FieldError("end_bars", error) from None
        if (self.opening_width is None) != (self.opening_height is None):
            raise FieldError(
                "opening_width" if self.opening_width is None else "opening_height",
                InputError("wall.opening-size", "is missing: an opening needs a width and a height"),
            )
        return self

    @property
    def bar_stress(self) -> float:
        """σy of the vertical bars, in kN/m²."""
        return self.yield_stress or yield_stress(self.steel)

    @property
    def vertical_steel_ratio(self) -> float:
        return self.vertical_ratio or self.steel_ratio
