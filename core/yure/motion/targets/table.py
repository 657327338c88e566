"""A target that the user gives as periods (s) and accelerations (m/s²), joined by straight lines on log axes."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError, Message
from yure.base.values import FieldError, Floats, NonNegative, Positive
from yure.motion.targets.base import TargetBase


class TableTarget(TargetBase):
    kind: Literal["table"] = "table"
    name: str = ""
    periods: Annotated[tuple[NonNegative, ...], Field(min_length=2)]
    accelerations: tuple[Positive, ...]
    notices: tuple[Message, ...] = ()
    """What was assumed or left out when the table's file was read."""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.periods) != len(self.accelerations) or np.any(np.diff(self.periods) <= 0):
            raise FieldError("periods", InputError("target.order", "periods must rise, with one acceleration each"))
        return self

    def _acceleration(self, periods: Floats) -> Floats:
        known, values = np.array(self.periods), np.array(self.accelerations)
        first = int(known[0] == 0)
        logarithmic = np.exp(np.interp(np.log(periods), np.log(known[first:]), np.log(values[first:])))
        return np.where(periods < known[first], np.interp(periods, known, values), logarithmic)

    @property
    def period_range(self) -> tuple[float, float]:
        return self.periods[0], self.periods[-1]

    @property
    def label(self) -> str:
        return self.name or self.kind
