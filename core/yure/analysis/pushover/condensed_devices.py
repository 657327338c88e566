"""A member model's dampers and bearings, carried over to the storey model that is condensed from it."""

from typing import Any

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.members.devices import LinkedElastic
from yure.model.members.geometry import UNTIED

# While the frame is pushed, each bearing is this many times as stiff in shear as it is vertically.
_HOLDING = 1e3
# A damper counts as lying along an axis if the cosine between them in plan is at least this.
_ALONG = 0.9998


def without_devices(model: MemberModel) -> MemberModel:
    """The frame alone: no dampers, and bearings that do not give."""
    if not model.has_devices:
        return model
    kept = "name", "count", "start", "end", "vertical_stiffness"
    bearings = [
        LinkedElastic(
            stiffness=min(_HOLDING * each.vertical_stiffness, 1e15), **{key: getattr(each, key) for key in kept}
        )
        for each in model.bearings
    ]
    return model.model_copy(update={"dampers": (), "bearings": tuple(bearings)})


def _fields(device: Any) -> dict[str, Any]:
    return dict(
        device.model_dump(exclude={"start", "end", "vertical_stiffness", "allowable_tension"}, exclude_none=True)
    )


def _horizontal(damper: Any, cosine: float) -> dict[str, Any]:
    """A damper's values along a direction that makes this cosine with it: K·cos², F·cos and C·cos^(1 + α)."""
    fields = _fields(damper)
    powers = {"stiffness": 2, "coefficient": 1 + fields.get("exponent", 1)}
    powers |= dict.fromkeys(("relief_force", "yield_force", "slip_force"), 1)
    return fields | {key: fields[key] * cosine**power for key, power in powers.items() if key in fields}


def _check(model: MemberModel, key: str) -> None:
    """A storey model's device feels the drift of one storey, so it must join that storey's two floors."""
    geometry = model.geometry
    lines = getattr(geometry, key)
    floors = np.where(
        geometry.is_supported & (geometry.floor_of == UNTIED),
        -1,
        np.where(geometry.floor_of == UNTIED, -9, geometry.floor_of),
    )
    for index, (low, high) in enumerate(np.sort(floors[lines.ends]).tolist()):
        if (low, high) != (lines.storeys[index] - 1, lines.storeys[index]):
            raise InputError(
                "condense.device",
                "“{name}” does not join the two floors of one storey, so a storey model cannot hold it",
                name=model.labels(key)[index],
            )


def storey_devices(model: MemberModel, unit: Floats | None) -> list[dict[str, Any]]:
    """Each storey's devices, as fields: along `unit` in plan for a shear model, or with None for an eccentric one."""
    for key in ("dampers", "bearings"):
        _check(model, key)
    if beside := set(model.storeys_on_bearings_alone) ^ set(model.isolation_storeys):
        raise InputError(
            "condense.storey",
            "storey {storey} has no height, or has columns beside its bearings, so it cannot be condensed",
            storey=min(beside) + 1,
        )
    storeys: list[dict[str, Any]] = [
        {"dampers": [], "bearings": [], "clearance": each.clearance} for each in model.floors
    ]
    geometry = model.geometry
    for (storey, bearing), ends in zip(model.all_bearings, geometry.bearings.ends, strict=True):
        place = {"position": geometry.positions[ends[0], :2].tolist()} if unit is None else {}
        storeys[storey]["bearings"].append(_fields(bearing) | place)
    for index, (storey, damper) in enumerate(model.all_dampers):
        along, middle = (
            geometry.dampers.axes[index, 0, :2],
            geometry.positions[geometry.dampers.ends[index]].mean(axis=0),
        )
        axis, place = int(np.abs(along).argmax()), {}
        if unit is None:
            if abs(along[axis]) < _ALONG * np.hypot(*along):
                raise InputError(
                    "condense.skew",
                    "“{name}” lies along neither X nor Y; make a shear model",
                    name=model.labels("dampers")[index],
                )
            place = {"direction": "xy"[axis], "position": float(middle[1 - axis])}
        if (cosine := abs(float(along[axis] if unit is None else along @ unit))) > 1e-6:
            storeys[storey]["dampers"].append(_horizontal(damper, cosine) | place)
    return storeys
