"""The settings of a sequence of motions."""

from typing import Annotated, Literal, Self

from pydantic import Field

from yure.analysis.dynamic.incidence import Component
from yure.analysis.fields import Scale, Step
from yure.analysis.history.settings import HistorySettings
from yure.analysis.kind import Settings
from yure.analysis.measured.measurement import Measurements, SequenceMeasurementsField, measurements_field
from yure.base.values import Number
from yure.model.components.devices import Properties
from yure.show import form, units
from yure.show.language import tr

MOST_MOTIONS = 50
# The settings that the time history of the joined record takes as they are.
_SHARED = "properties", "step", "p_delta", "vertical"


class SequenceSettings(Settings):
    """The options of `yure.sequence`. `fields` explains each."""

    kind: Literal["sequence"] = "sequence"
    scales: Annotated[tuple[Scale, ...], Field(min_length=1, max_length=MOST_MOTIONS)] = (1.0,)
    angles: Annotated[tuple[Number, ...], Field(min_length=1, max_length=MOST_MOTIONS)] = (0.0,)
    component: Component = "x"
    rest: Annotated[Number, Field(ge=0, le=3600)] | None = None
    """Seconds of still ground after each motion. None waits until the model has stopped."""
    properties: Properties = "standard"
    step: Step | None = None
    p_delta: bool = False
    vertical: bool = False
    measurements: Measurements = ()

    def without_measurements(self) -> Self:
        return self.model_copy(update={"measurements": ()})

    @property
    def of_joined_record(self) -> HistorySettings:
        return HistorySettings(**{key: getattr(self, key) for key in _SHARED})

    @staticmethod
    def fields() -> list[form.Field]:
        of_history = {each.key: each for each in HistorySettings.fields()}
        return [
            form.Numbers(
                "scales",
                tr("Scales"),
                tr("A factor for each motion, or one for all. A single motion is run once at each."),
                wide=True,
            ),
            form.Numbers(
                "angles",
                tr("Angles"),
                tr("An anticlockwise turn for each motion, or one for all"),
                unit=units.DEGREE,
                wide=True,
            ),
            of_history["component"],
            form.Number(
                "rest",
                tr("Rest"),
                tr("The time after each motion with the ground still. Empty for as long as the model takes to stop."),
                unit=units.SECOND,
                blank=tr("automatic"),
            ),
            *(of_history[key] for key in _SHARED),
            measurements_field(SequenceMeasurementsField),
        ]
