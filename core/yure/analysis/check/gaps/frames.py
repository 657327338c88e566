"""Gaps from what a frame's runs leave out: cracking, gravity moments, and the interaction of forces in columns."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from yure.analysis.check.findings import Findings
from yure.analysis.check.gravity import yielding_at_rest
from yure.analysis.check.values import Case, Gap
from yure.base.messages import message
from yure.model import SpaceFrame


def _over_the_limit(
    findings: Findings, estimate: Callable[[Case], tuple[float, str] | None]
) -> Iterator[tuple[int, float, float, str]]:
    """Yield each level at which the runs keep to the member limit, but a corrected ductility does not.

    `estimate` gives a case's corrected ductility and its member. Each item is (level, limit, ductility, member).
    """
    for number, level in enumerate(findings.settings.levels):
        estimates = (estimate(case) for case in findings.cases if case.level == number)
        ductility, member = max(filter(None, estimates), default=(0.0, ""))
        limit = level.member_limit or math.inf
        if limit < ductility and np.fmax.reduce(findings.envelope("member_ductility", number)) <= limit:
            yield number, limit, ductility, member


def with_gravity(findings: Findings) -> Iterator[Gap]:
    """Would a frame's members keep to their limit with the gravity moments, which the runs leave out?"""
    if not isinstance(findings.model, SpaceFrame):
        return
    if weak := yielding_at_rest(findings.model):
        reason = message(
            "unshown.gravity-yield",
            "Members that yield under the floors' weight alone: {count}, worst in storey {member}. The runs leave "
            "gravity moments out, so the frame is too strong in them. Give those members more bars.",
            count=len(weak),
            member=weak[0],
        )
        yield Gap(reason)
    for number, limit, ductility, member in _over_the_limit(findings, lambda case: case.with_gravity):
        reason = message(
            "unshown.gravity",
            "Gravity moments take no part in the runs. With them, the member ductility is about {ductility:.2f} in "
            "storey {member}, which is over the limit of {limit:g}. Give that member more bars.",
            ductility=ductility,
            member=member,
            limit=limit,
        )
        yield Gap(reason, number, ("member_ductility",))


def with_interaction(findings: Findings) -> Iterator[Gap]:
    """Would columns with independent hinges keep to their limit under both moments and the varying axial force?"""
    for number, limit, ductility, member in _over_the_limit(findings, lambda case: case.with_interaction):
        if findings.model.HAS_NODES:
            reason = message(
                "unshown.interaction",
                "A hinge's ductility is measured from its strength under gravity. Allowing for both moments, the "
                "axial force that the shaking adds, and any moment that a bearing, a slab's triangular load or a "
                "beam's inertia adds, it is about {ductility:.2f} in {member}. That is over the limit of {limit:g}. "
                "Make that member stronger.",
                ductility=ductility,
                member=member,
                limit=limit,
            )
            yield Gap(reason, number, ("member_ductility",))
            continue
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
