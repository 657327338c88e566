"""The place in a model that a measurement belongs to, and the computed history there."""

from collections.abc import Mapping, Sequence

import numpy as np

from yure.analysis.measured.measurement import Measurement
from yure.analysis.springs.by_name import storey_index
from yure.assembly import assemble
from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model import MemberModel, Model
from yure.model.display.kinds import display_of

RESPONSES = {"drift": "storey_drift", "drift_angle": "storey_drift", "shear": "storey_shear"}
"""The field of a time history that holds each quantity, where it has another name."""


def level_of(model: Model, measurement: Measurement) -> int:
    """The index of the measurement's storey, or of the floor at that storey's top."""
    count, names = len(display_of(model).levels().names), model.storey_names
    is_top = str(measurement.storey).lower() == "top" and measurement.storey not in names
    return count - 1 if is_top else storey_index(measurement.storey, names, count)


def _weights(model: Model, measurement: Measurement) -> Floats:
    """The measured quantity per unit of its level's response along X, along Y and in twist.

    A point at (x, y) from the centre of a rigid floor moves by u − θ·y along X, and by v + θ·x along Y.
    """
    level, axis, weights = level_of(model, measurement), "xy".index(measurement.direction), np.zeros(3)
    if axis >= model.AXES:
        raise InputError("cyclic.direction", "the model moves along X only").at(field="direction")
    weights[axis] = 1.0
    if measurement.position is not None:
        if model.AXES < 3 or (isinstance(model, MemberModel) and not model.floors):
            error = InputError("measured.no-plan", "must be left empty, as the model has no floor that twists")
            raise error.at(field="position")
        centre = model.floors[level].centre if isinstance(model, MemberModel) else assemble(model).levels.centres[level]
        x, y = np.subtract(measurement.position, centre)
        weights[2] = (-y, x)[axis]
    if measurement.quantity == "drift_angle":
        if (heights := model.drift_heights) is None or not heights[level] > 0:
            raise InputError("measured.no-angle", "this storey has no drift angle; use its drift").at(field="quantity")
        weights /= heights[level]
    return weights


def check_place(model: Model, measurement: Measurement) -> None:
    """Raise `InputError` if the model lacks the measurement's place."""
    _weights(model, measurement)


def check_places(model: Model, measurements: Sequence[Measurement], motion_count: int = 1) -> None:
    """Raise `InputError` for a measurement whose place the model lacks, or whose motion the analysis lacks."""
    for number, measurement in enumerate(measurements, 1):
        try:
            check_place(model, measurement)
            if (measurement.motion or 1) > motion_count:
                error = InputError(
                    "field.le",
                    "must be at most {limit:g}, not {found}",
                    limit=motion_count,
                    found=str(measurement.motion),
                )
                raise error.at(field="motion")
        except InputError as error:
            error.field = f"measurements[{number}].{error.field}"
            raise


def computed_at(model: Model, measurement: Measurement, responses: Mapping[str, Floats]) -> Floats:
    """The computed history of what was measured. `responses` are a time history's, each (time, level, axis)."""
    values = responses[RESPONSES.get(measurement.quantity, measurement.quantity)][:, level_of(model, measurement)]
    return np.asarray(values @ _weights(model, measurement)[: values.shape[1]])
