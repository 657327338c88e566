"""What reinforced concrete columns and beams have in common, in a space frame or in a member model."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Positive, Value
from yure.model.components.rebar import Grade, HoopGrade, parse_bars, parse_hoops

Size = Annotated[Number, Field(ge=0.05, le=10)]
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

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        for field in ("bars_x", "bars_y", "top", "bottom"):
            if (text := getattr(self, field, None)) is not None:
                try:
                    inset = self.cover + parse_bars(text)[1]
                except InputError as error:
                    raise FieldError(field, error) from None
                if 2 * inset >= (self.width if field == "bars_x" else self.depth):
                    raise FieldError("cover", InputError("frame.cover", "puts the bars past the middle of the section"))
        try:
            if self.hoops:
                parse_hoops(self.hoops)
        except InputError as error:
            raise FieldError("hoops", error) from None
        if self.crack_moment and self.yield_moment and self.crack_moment >= self.yield_moment:
            raise FieldError("crack_moment", InputError("frame.crack", "must be below the yield moment"))
        return self
