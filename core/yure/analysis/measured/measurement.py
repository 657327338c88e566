"""A response that was measured against time, and the place in the model that it belongs to."""

import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError, Message, message
from yure.base.values import Array, FieldError, Number, Value
from yure.show import form, units
from yure.show.language import tr
from yure.show.units import Unit

type Quantity = Literal["displacement", "velocity", "acceleration", "drift", "drift_angle", "shear", "total_shear"]

OF_FLOORS = "displacement", "velocity", "acceleration"
SHEARS = "shear", "total_shear"
MOST_POINTS = 500_000


class Measurement(Value):
    """A measured response against time, to lay over a time history or a sequence of motions.

    name: The name shown in tables and figures.
    time: The instants in s, in rising order. They need not be evenly spaced.
    values: The value at each instant, in kN, m, s and rad.
    quantity: "displacement" or "velocity" from the ground, absolute "acceleration", a storey's "drift" or
        "drift_angle", the "shear" in its structure, or "total_shear", the sum of mass times acceleration above it.
    storey: The storey by its number from 1, by its name, or "top". A floor goes by the storey under it.
    direction: "x" or "y", the model's axis along which it was measured.
    position: The place (x, y) in plan, in m. None is the centre of mass.
    shift: The time added to `time` to give the analysis's time, in s.
    reverse: Whether the sign of `values` is to be reversed.
    turning_points: Whether `values` are only the turning points of the response.
    motion: In a sequence, the number of the motion from whose start the time counts. None counts from the first.
    notices: Warnings from reading the table, which are passed on to results.

    Example:
        roof = yure.Measurement(time=[2, 3, 4], values=[0.02, -0.05, 0.04], quantity="displacement", storey="top")
        print(roof.replace(shift=0.5, reverse=True).values)
    """

    name: str = ""
    time: Array
    values: Array
    quantity: Quantity
    storey: Annotated[int, Field(strict=True)] | str
    direction: Literal["x", "y"] = "x"
    position: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] | None = None
    shift: Annotated[Number, Field(ge=-1e10, le=1e10)] = 0.0
    reverse: bool = False
    turning_points: bool = False
    motion: Annotated[int, Field(strict=True, ge=1)] | None = None
    notices: tuple[Message, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _own_copies(cls, fields: Any) -> Any:
        """Copy the arrays, so that the caller's later edits do not reach them."""
        if not isinstance(fields, dict):
            return fields
        return fields | {key: each.copy() for key, each in fields.items() if isinstance(each, np.ndarray)}

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.time.ndim != 1 or not 2 <= len(self.time) <= MOST_POINTS:
            raise FieldError("time", InputError("measured.count", "needs 2 to {limit:,} points", limit=MOST_POINTS))
        if self.values.shape != self.time.shape:
            raise FieldError("values", InputError("measured.pairs", "needs one value for each instant"))
        for key in ("time", "values"):
            if not np.all(np.abs(getattr(self, key)) < 1e15):
                error = InputError("motion.values", "holds a value that is not a number or is far too large")
                raise FieldError(key, error)
        if len(back := np.flatnonzero(self.time[1:] <= self.time[:-1])):
            raise FieldError(f"time[{back[0] + 2}]", time_runs_back())
        if self.position is not None and self.quantity in SHEARS:
            raise FieldError("position", InputError("measured.shear", "a shear belongs to the whole storey"))
        return self

    @property
    def place(self) -> tuple[object, ...]:
        """All that decides which computed history the measurement is laid over."""
        return self.quantity, self.storey, self.direction, self.position


Measurements = Annotated[tuple[Measurement, ...], Field(max_length=50)]


def time_runs_back() -> InputError:
    return InputError("measured.order", "the time must be later than the one before")


def quantities() -> dict[str, tuple[str, Unit]]:
    """The label and the display unit of each quantity."""
    return {
        "displacement": (tr("Displacement"), units.length()),
        "velocity": (tr("Velocity"), units.velocity()),
        "acceleration": (tr("Absolute acceleration"), units.acceleration()),
        "drift": (tr("Storey drift"), units.length()),
        "drift_angle": (tr("Drift angle"), units.PER_CENT),
        "shear": (tr("Storey shear"), units.FORCE),
        "total_shear": (tr("Shear with damping"), units.FORCE),
    }


class StoreyField(form.Field):
    """A storey by its number or by its name."""

    def parse(self, text: str) -> Any:
        return int(text) if text.strip().isdecimal() else text.strip()


def measurement_fields(*, in_sequence: bool) -> list[form.Field]:
    """The fields that say what a measurement is, and how it lines up with the analysis."""
    motion = form.Number(
        "motion",
        tr("Motion"),
        tr("The number of the motion from whose start the measured time counts. Empty for the first."),
        whole=True,
        blank="1",
    )
    return [
        form.Choice(
            "quantity",
            tr("Quantity"),
            tr("What was measured. A shear that was found from accelerations is the one with damping."),
            options=[(key, label) for key, (label, _) in quantities().items()],
        ),
        StoreyField(
            "storey", tr("Storey"), tr("Its number from 1, its name, or top. A floor goes by the storey under it.")
        ),
        form.Choice(
            "direction",
            tr("Direction"),
            tr("The model's axis along which it was measured"),
            options=[("x", "X"), ("y", "Y")],
        ),
        form.Numbers(
            "position",
            tr("Place in plan"),
            tr("Its x and y. Empty for the centre of mass."),
            unit=units.METRE,
            blank=tr("centre of mass"),
            suits=lambda model: model.AXES == 3,
        ),
        *([motion] if in_sequence else []),
        form.Number("shift", tr("Time shift"), tr("Added to the measured time"), unit=units.SECOND),
        form.Tick("reverse", tr("Reverse the sign"), tr("The instrument points against the model's axis")),
        form.Tick("turning_points", tr("Turning points only"), tr("The table has only the peaks of the swings")),
    ]


class MeasurementsField(form.Field):
    """The form field of an analysis's measurements, which are shown by their names."""

    IN_SEQUENCE = False

    def reason(self, error: InputError) -> Message:
        """The cause, after the number of the measurement and the label of its field."""
        labels = {each.key: each.label for each in measurement_fields(in_sequence=True)}
        if not (found := re.search(r"\[(\d+)\]\.(\w+)", error.field or "")):
            return error.cause
        name = f"{tr('Measurement {name}', name=found[1])}, {labels.get(found[2], found[2])}"
        return message(error.code, "{name}: {notice}", name=name, notice=error.cause)

    def text(self, value: Sequence[Measurement] | None) -> str:
        return ", ".join(each.name or str(number) for number, each in enumerate(value or (), 1))


class SequenceMeasurementsField(MeasurementsField):
    IN_SEQUENCE = True


def measurements_field(kind: type[MeasurementsField] = MeasurementsField) -> form.Field:
    tip = tr("Measured responses, drawn over the computed ones. Changing them needs no new run.")
    return kind("measurements", tr("Measurements"), tip, blank=tr("none"), wide=True, flags=())
