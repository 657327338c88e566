"""The settings of the direction sweep."""

from typing import Annotated, Literal

from pydantic import Field

from yure.analysis.fields import Scale, Step, p_delta_field, scale_field, step_field
from yure.analysis.kind import Settings
from yure.show import form
from yure.show.language import tr


class SweepSettings(Settings):
    kind: Literal["sweep"] = "sweep"
    scale: Scale = 1.0
    count: Annotated[int, Field(strict=True, ge=2, le=720)] = 36
    """The number of directions in half a turn.

    The other half is run too only if the model responds differently in opposite senses.
    """
    step: Step | None = None
    p_delta: bool = False

    @staticmethod
    def fields() -> list[form.Field]:
        directions = form.Number("count", tr("Directions"), tr("In half a turn"), whole=True)
        return [scale_field(), directions, step_field(), p_delta_field()]
