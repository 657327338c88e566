"""Why a frame's members are not shown to keep to their limit: what its time histories leave out."""

import math
from collections.abc import Callable, Iterator

from yure.analysis.check.findings import Findings
from yure.analysis.check.gravity import yielding_at_rest
from yure.analysis.check.values import Case, Gap
from yure.base.messages import message
from yure.model import SpaceFrame


def _over_the_limit(
    found: Findings, estimate: Callable[[Case], tuple[float, str] | None]
) -> Iterator[tuple[int, float, float, str]]:
    """(level, member limit, estimate, member) wherever the runs keep to the limit and the estimate does not."""
    for number, level in enumerate(found.settings.levels):
        estimates = (estimate(case) for case in found.cases if case.level == number)
        ductility, member = max(filter(None, estimates), default=(0.0, ""))
        limit = level.member_limit or math.inf
        if limit < ductility and found.envelope("member_ductility", number).max() <= limit:
            yield number, limit, ductility, member


def with_gravity(found: Findings) -> Iterator[Gap]:
    """Would a frame's members keep to their limit with the gravity moments, which the runs leave out?"""
    if not isinstance(found.model, SpaceFrame):
        return
    if weak := yielding_at_rest(found.model):
        reason = message(
            "unshown.gravity-yield",
            "Members that yield under the floors' weight alone: {count}, worst in storey {member}. The runs leave "
            "gravity moments out, so the frame is too strong in them. Give those members more bars.",
            count=len(weak),
            member=weak[0],
        )
        yield Gap(reason)
    for number, limit, ductility, member in _over_the_limit(found, lambda case: case.with_gravity):
        reason = message(
            "unshown.gravity",
            "Gravity moments take no part in the runs. With them, the member ductility is about {ductility:.2f} in "
            "storey {member}, which is over the limit of {limit:g}. Give that member more bars.",
            ductility=ductility,
            member=member,
            limit=limit,
        )
        yield Gap(reason, number, ("member_ductility",))


def with_interaction(found: Findings) -> Iterator[Gap]:
    """Would columns with independent hinges keep to their limit under both moments and the varying axial force?"""
    for number, limit, ductility, member in _over_the_limit(found, lambda case: case.with_interaction):
        reason = message(
            "unshown.interaction",
            "Independent hinges keep their full strength under both moments and any axial force. Allowing for "
            "that, the ductility is about {ductility:.2f} in storey {member}, which is over the limit of "
            "{limit:g}. Choose interacting columns, or give that column more bars.",
            ductility=ductility,
            member=member,
            limit=limit,
        )
        yield Gap(reason, number, ("member_ductility",))
