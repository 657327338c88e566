"""Keeping an eccentric storey's inertia consistent with its mass while the table is edited."""

import math
from contextlib import suppress

import numpy as np

from yure.model.display.drafts import Draft
from yure.model.storeys.eccentric import slab_inertia

# The errors that arithmetic on a row with empty or mistyped cells can raise.
_UNFINISHED = KeyError, TypeError, ValueError


def _comes_from(storey: Draft, plan: list[float]) -> bool:
    return math.isclose(storey["inertia"], slab_inertia(storey["mass"], *plan), rel_tol=1e-4)


def plan_of(storey: Draft) -> list[float] | None:
    """The sides of the rectangle that the storey's inertia comes from. None if the user typed the inertia.

    It is the storey's `plan`, or else the rectangle of the outermost frames if that gives the same inertia.
    """
    if storey.get("plan"):
        return list(storey["plan"])
    with suppress(*_UNFINISHED):
        plan = [float(np.ptp([each["position"] for each in storey["frames"] if each["direction"] == d])) for d in "yx"]
        if min(plan) > 0 and _comes_from(storey, plan):
            return plan
    return None


def from_plan(storey: Draft, plan: list[float] | None) -> Draft:
    """The storey with this `plan`, and with the inertia that follows from it if the mass is valid."""
    if plan is None:
        return storey
    with suppress(*_UNFINISHED):
        if storey["mass"] > 0:
            return {**storey, "plan": plan, "inertia": slab_inertia(storey["mass"], *plan)}
    return {**storey, "plan": plan}


def after_mass(before: Draft, storey: Draft) -> Draft:
    """Update the inertia after an edit of the mass, if it came from a plan. `before` is the row before the edit."""
    return from_plan(storey, plan_of(before))


def after_inertia(before: Draft, storey: Draft) -> Draft:
    """Update the plan after an edit of the inertia. `before` is the row before the edit.

    An inertia that the user types is kept, and the plan is dropped. Clearing the cell restores the plan's inertia.
    """
    plan = plan_of(before)
    with suppress(*_UNFINISHED):
        if plan and (storey["inertia"] is None or _comes_from(storey, plan)):
            return from_plan(storey, plan)
    return {**storey, "plan": None}
