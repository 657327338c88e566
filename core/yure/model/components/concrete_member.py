"""What reinforced concrete columns and beams have in common, in a space frame or in a member model."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Positive, Value
from yure.model.components.rebar import (
    Grade,
    HoopGrade,
    YieldStress,
    hoop_stress,
    parse_bars,
    parse_hoops,
    yield_stress,
)
from yure.model.standards.concrete import LEAST_HOOP_RATIO

Size = Annotated[Number, Field(ge=0.05, le=10)]
ConcreteModulus = Annotated[Number, Field(ge=1e6, le=1e8)]
"""A measured Young's modulus of concrete, in kN/m²."""
Share = Annotated[Number, Field(gt=0, le=1)]


class ConcreteMember(Value):
    """A rectangular section with its bars and hoops. `yure.Column` and `yure.Beam` explain the fields."""

    width: Size
    depth: Size
    steel: Grade = "SD345"
    cover: Annotated[Number, Field(gt=0, le=1)] = 0.07
    crack_moment: Positive | None = None
    yield_moment: Positive | None = None
    yield_stiffness_ratio: Share | None = None
    hoops: str | None = None
    hoop_steel: HoopGrade | None = None
    yield_stress: YieldStress | None = None
    hoop_yield_stress: YieldStress | None = None

    @property
    def bar_stress(self) -> float:
        """σy of the main bars, in kN/m²."""
        return self.yield_stress or yield_stress(self.steel)

    def hoop_steel_at(self, width: float, concrete_strength: float, field: str = "hoops") -> tuple[float, float]:
        """The ratio pw of the hoops in `field` across this width, and their σwy in kN/m²."""
        ratio = parse_hoops(text) / width if (text := getattr(self, field)) else LEAST_HOOP_RATIO
        return ratio, hoop_stress(self.hoop_steel or "SD295", concrete_strength, self.hoop_yield_stress)

    def confining_hoops(self, concrete_strength: float) -> tuple[float, float]:
        """`ColumnSection.hoops`."""
        return self.hoop_steel_at(2 / (1 / self.width + 1 / self.depth), concrete_strength)

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        for field in ("bars_x", "bars_y", "top", "bottom", "top_j", "bottom_j"):
            if (text := getattr(self, field, None)) is not None:
                try:
                    inset = self.cover + parse_bars(text)[1]
                except InputError as error:
                    raise FieldError(field, error) from None
                if 2 * inset >= (self.width if field == "bars_x" else self.depth):
                    raise FieldError("cover", InputError("frame.cover", "puts the bars past the middle of the section"))
        for field in ("hoops", "joint_hoops"):
            try:
                if text := getattr(self, field, None):
                    parse_hoops(text)
            except InputError as error:
                raise FieldError(field, error) from None
        if self.crack_moment and self.yield_moment and self.crack_moment >= self.yield_moment:
            raise FieldError("crack_moment", InputError("frame.crack", "must be below the yield moment"))
        return self
