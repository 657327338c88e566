"""The settings of a time history."""

from typing import Annotated, Literal, Self

from pydantic import Field

from yure.analysis.dynamic.incidence import Component
from yure.analysis.fields import (
    Scale,
    Step,
    along_x_field,
    has_devices,
    incidence_field,
    p_delta_field,
    property_options,
    scale_field,
    step_field,
    vertical_field,
)
from yure.analysis.kind import Settings
from yure.analysis.measured.measurement import Measurements, measurements_field
from yure.base.values import Number
from yure.model.components.devices import Properties
from yure.show import form, units
from yure.show.language import tr


class HistorySettings(Settings):
    """The options of `yure.time_history`. `fields` explains each."""

    kind: Literal["history"] = "history"
    scale: Scale = 1.0
    step: Step | None = None
    component: Component = "x"
    incidence: Number = 0.0
    """The angle from the model's X axis to the chosen `component`, anticlockwise, in rad."""
    free_vibration: Annotated[Number, Field(ge=0, le=3600)] = 0.0
    """Seconds of still ground added after the record."""
    p_delta: bool = False
    properties: Properties = "standard"
    vertical: bool = False
    measurements: Measurements = ()

    def without_measurements(self) -> Self:
        return self.model_copy(update={"measurements": ()})

    @staticmethod
    def fields() -> list[form.Field]:
        free = form.Number(
            "free_vibration",
            tr("Free vibration"),
            tr("Time added after the record, with the ground still"),
            unit=units.SECOND,
        )
        properties = form.Choice(
            "properties",
            tr("Device properties"),
            tr("By the factors given with each bearing and damper"),
            options=property_options(),
            wide=True,
            suits=has_devices,
        )
        return [
            along_x_field(),
            incidence_field(),
            scale_field(),
            properties,
            step_field(),
            free,
            p_delta_field(),
            vertical_field(),
            measurements_field(),
        ]
