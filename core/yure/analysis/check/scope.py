"""Which storeys, members and devices of a model each criterion applies to, and which of them have no value to judge."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from yure.analysis.check.settings import CUSTOMARY, CheckLevel
from yure.analysis.check.values import CRITERIA
from yure.analysis.dynamic.storey_peaks import APART, storeys_with
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import MemberModel, Model

_DUCTILITIES = "ductility", "member_ductility"


def storey_count(model: Model) -> int:
    return 1 if model.storey_heights is None else len(model.storey_heights)


def _spring_storeys(model: Model) -> list[int]:
    return [storey for storey in range(storey_count(model)) if storey not in model.storeys_on_bearings_alone]


def storeys_judged(model: Model, quantity: str) -> list[int]:
    """The storeys in which `quantity` exists, whether or not the model can give its value."""
    if quantity in ("bearing_displacement", "isolation_coefficient"):
        return model.isolation_storeys
    if quantity == "shear_strain":
        return sorted({storey for storey, bearing in model.all_bearings if bearing.kind != "slider"})
    if quantity in ("damper_force", "damper_stroke"):
        return sorted({storey for storey, _ in model.all_dampers})
    if quantity in APART:
        return storeys_with(model, APART[quantity])
    if quantity == "member_ductility" and isinstance(model, MemberModel):
        return sorted(set(model.geometry.members.storeys.tolist()))
    if quantity == "frame_drift_angle" and isinstance(model, MemberModel):
        return sorted({*_spring_storeys(model), *(each.storey for each in model.columns)})
    if quantity == "acceleration":
        return list(range(storey_count(model)))
    if quantity == "frame_drift_angle" and model.AXES < 3:
        return []
    if quantity == "ductility" and not model.HAS_FLOORS:
        return [storey_count(model) - 1]
    if quantity == "member_ductility" and model.kind == "pier":
        return list(range(1 if model.plastic_hinge else model.elements - model.linear_elements))
    return _spring_storeys(model)


def _lacks(model: Model, quantity: str) -> bool:
    """Whether the real structure has `quantity`, but this kind of model cannot give it."""
    return quantity == "member_ductility" and not model.reports_members


def is_waived(model: Model, level: CheckLevel, quantity: str) -> bool:
    """Whether the limit on member ductility is set aside, because the model has no members.

    The customary limits serve all models, so a model without members is judged by its storey ductility alone. That
    holds only while the member limit is the customary one and the storey limit is at least as strict. No spring can
    then pass the member limit unnoticed.
    """
    customary = CUSTOMARY[level.shaking]["member_limit"]
    return _lacks(model, quantity) and level.member_limit == customary >= (level.ductility_limit or math.inf)


def is_customary(levels: Sequence[CheckLevel], key: str) -> bool:
    """Whether the limit named `key` is empty or has its customary value, at every one of `levels`."""
    return all(getattr(level, key) in (None, CUSTOMARY[level.shaking].get(key)) for level in levels)


def has_no_device(model: Model, level: CheckLevel, quantity: str) -> bool:
    """Whether the user has set a limit on a kind of device that the model does not have.

    A customary limit does not count, since it is there whatever the model.
    """
    return not storeys_judged(model, quantity) and not is_customary([level], CRITERIA[quantity])


def applies(model: Model, level: CheckLevel, quantity: str) -> bool:
    """Whether this criterion is to be judged for this model."""
    return bool(storeys_judged(model, quantity)) and not is_waived(model, level, quantity)


def limit_of(level: CheckLevel, quantity: str) -> float | None:
    """Braces without a limit of their own keep to the members'."""
    return getattr(level, CRITERIA[quantity]) or (level.member_limit if quantity == "brace_ductility" else None)


def storey_limits(model: Model, level: CheckLevel, quantity: str) -> Floats:
    """Each storey's limit on `quantity`, or infinity. A bearing is also held to its storey's clearance."""
    limits = np.full(storey_count(model), limit_of(level, quantity) or np.inf)
    for storey, clearance in model.clearances.items() if quantity == "bearing_displacement" else ():
        limits[storey] = min(limits[storey], clearance or np.inf)
    return limits


def without_value(model: Model, quantity: str) -> Iterator[Message]:
    """The reasons why some storey, member or device has no value of `quantity` to compare with its limit."""
    if _lacks(model, quantity):
        yield message(
            "unshown.no-members",
            "A storey of one spring has no members, so the limit on member ductility was not judged. Clear it, "
            "and limit the storey ductility.",
        )
    elif quantity in _DUCTILITIES and (storeys := _elastic_storeys(model)):
        yield message(
            "check.elastic",
            "Springs that have no strength cannot be judged for ductility, in these storeys: {storeys}. Give them a "
            "rule that yields, or clear the limits on ductility.",
            storeys=listed(storeys),
        )
    elif quantity == "shear_strain":
        bearings = zip(model.device_names[1], model.all_bearings, strict=True)
        if names := [name for name, (_, each) in bearings if not getattr(each, "rubber_thickness", True)]:
            yield message(
                "unshown.thickness",
                "These bearings have no rubber thickness, so their shear strain was not judged: {names}. Enter it, or "
                "clear the limit on shear strain.",
                names=", ".join(names[:8]) + (", …" if len(names) > 8 else ""),
            )


def _elastic_storeys(model: Model) -> list[int]:
    """The storeys that have an elastic spring. One is enough, since it may carry most of the storey's shear."""
    return sorted(
        {
            storey
            for axis in (0, 1)
            for storey, springs in enumerate(model.springs_along(axis))
            if any(spring.kind == "elastic" for spring in springs)
        }
    )


def listed(storeys: Iterable[int]) -> str:
    """Storey numbers as text, such as "1, 3–5". `storeys` are counted from 0, and the text counts from 1."""
    numbers = np.array(sorted(storeys)) + 1
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
