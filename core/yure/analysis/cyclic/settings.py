"""The settings of cyclic loading, and the displacement history that they describe."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.fields import p_delta_field
from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, Number, Value
from yure.show import form, units
from yure.show.language import tr

Displacement = Annotated[Number, Field(ge=-1e9, le=1e9)]
# The number of points in each quarter of a generated cycle.
_POINTS_PER_QUARTER = 25


class Loop(Value):
    """The displacements to follow (m), and optionally the force measured at each (kN)."""

    name: str = ""
    displacements: Annotated[tuple[Displacement, ...], Field(min_length=1, max_length=200_000)]
    forces: tuple[Number, ...] | None = None

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if self.forces is not None and len(self.forces) != len(self.displacements):
            raise FieldError("forces", InputError("loop.count", "needs one value for each displacement"))
        return self


class LoopField(form.Field):
    """The form field of a `Loop`, which is shown as its name and its number of points."""

    def text(self, value: object) -> str:
        loop = dict(value) if isinstance(value, dict | Loop) else None
        return (
            tr("{name} ({count:,} points)", name=loop["name"], count=len(loop["displacements"])).strip() if loop else ""
        )


class CyclicSettings(Settings):
    kind: Literal["cyclic"] = "cyclic"
    loop: Loop | None = None
    amplitudes: Annotated[tuple[Annotated[Displacement, Field(gt=0)], ...], Field(min_length=1, max_length=100)] = (
        0.02,
        0.05,
        0.1,
        0.2,
    )
    cycles: Annotated[int, Field(strict=True, ge=1, le=20)] = 2
    direction: Number = 0.0
    p_delta: bool = False

    @property
    def path(self) -> Floats:
        """The top's displacements in m: those of `loop`, or else `cycles` triangular cycles at each amplitude."""
        if self.loop is not None:
            return np.array(self.loop.displacements)
        phase = np.arange(1, 4 * _POINTS_PER_QUARTER + 1) / _POINTS_PER_QUARTER
        cycle = np.interp(phase, range(5), [0, 1, 0, -1, 0])
        return np.append(0.0, np.outer(np.repeat(self.amplitudes, self.cycles), cycle))

    @staticmethod
    def fields() -> list[form.Field]:
        def has_no_file(values: form.Values) -> bool:
            return values["loop"] is None

        return [
            LoopField(
                "loop",
                tr("Displacements from a file"),
                tr("With the measured forces beside them, if there are any"),
                blank=tr("none"),
                wide=True,
                flags=(),
            ),
            form.Numbers(
                "amplitudes",
                tr("Amplitudes"),
                tr("Of the top, where no file is given"),
                unit=units.length(),
                wide=True,
                when=has_no_file,
            ),
            form.Number("cycles", tr("Cycles"), tr("At each amplitude"), whole=True, when=has_no_file),
            form.Number(
                "direction",
                tr("Direction"),
                tr("Of the force at the top, anticlockwise from X"),
                unit=units.DEGREE,
                flags=("--direction", "--angle"),
            ),
            p_delta_field(),
        ]
