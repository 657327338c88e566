"""Keeping an eccentric storey's inertia with its mass while the table is edited."""

import math
from contextlib import suppress

import numpy as np

from yure.model.display.drafts import Draft
from yure.model.storeys.eccentric import slab_inertia

_UNFINISHED = KeyError, TypeError, ValueError


def _comes_from(storey: Draft, plan: list[float]) -> bool:
    return math.isclose(storey["inertia"], slab_inertia(storey["mass"], *plan), rel_tol=1e-4)


def plan_of(storey: Draft) -> list[float] | None:
    """The rectangle that the inertia is worked out from: as recorded, or that of the outermost frames if it fits."""
    if storey.get("plan"):
        return list(storey["plan"])
    with suppress(*_UNFINISHED):
        plan = [float(np.ptp([each["position"] for each in storey["frames"] if each["direction"] == d])) for d in "yx"]
        if min(plan) > 0 and _comes_from(storey, plan):
            return plan
    return None


def from_plan(storey: Draft, plan: list[float] | None) -> Draft:
    if plan is None:
        return storey
    with suppress(*_UNFINISHED):
        if storey["mass"] > 0:
            return {**storey, "plan": plan, "inertia": slab_inertia(storey["mass"], *plan)}
    return {**storey, "plan": plan}


def after_mass(before: Draft, storey: Draft) -> Draft:
    return from_plan(storey, plan_of(before))


def after_inertia(before: Draft, storey: Draft) -> Draft:
    """A value of the user's own stays as it is. Clearing the cell goes back to the plan."""
    plan = plan_of(before)
    with suppress(*_UNFINISHED):
        if plan and (storey["inertia"] is None or _comes_from(storey, plan)):
            return from_plan(storey, plan)
    return {**storey, "plan": None}
