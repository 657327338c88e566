"""The two-period design spectrum of ASCE 7-16."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import FieldError, Floats, Positive
from yure.motion.targets.base import TargetBase

InG = Annotated[Positive, Field(le=5)]


class Asce7(TargetBase):
    """`sds` and `sd1` are the design accelerations at short periods and at 1 s, in g.

    `tl` is the long-period transition period in s.
    """

    kind: Literal["asce7"] = "asce7"
    sds: InG
    sd1: InG
    tl: Positive = 8.0
    PSEUDO = True
    WORDS = ("sds", "sd1", "tl")

    @model_validator(mode="after")
    def _five_per_cent(self) -> Self:
        if self.damping != 0.05:
            raise FieldError("damping", InputError("target.damping", "this spectrum is defined for 5 % damping only"))
        return self

    def _acceleration(self, periods: Floats) -> Floats:
        rising = self.sds * np.minimum(0.4 + 0.6 * periods / (0.2 * self.sd1 / self.sds), 1)
        return np.asarray(GRAVITY * np.minimum(rising, self.sd1 / periods * np.minimum(self.tl / periods, 1)))
