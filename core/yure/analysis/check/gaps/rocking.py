"""Why a building whose supports lift may not be shown to meet its limits."""

from collections.abc import Iterator, Mapping
from typing import Any

from yure.analysis.check.findings import Findings
from yure.analysis.check.values import Gap
from yure.base.messages import message
from yure.model import MemberModel, Model, SpaceFrame
from yure.model.grid_frame.members import members

# A building rocks as a whole if this share of its supports lift, and one of them by more than this many mm.
_ROCKING_SHARE, _ROCKING_UPLIFT = 0.5, 5.0


def _support_count(model: Model) -> int:
    if isinstance(model, MemberModel):
        return int(model.geometry.is_supported.sum())
    assert isinstance(model, SpaceFrame)
    return sum(level == 1 for level, _, _ in members(model).axial_force)


def _rocks(model: Model, lifts: Mapping[str, Any]) -> bool:
    return bool(lifts["uplift"] > _ROCKING_UPLIFT and lifts["count"] >= _ROCKING_SHARE * _support_count(model))


def as_a_whole(findings: Findings) -> Iterator[Gap]:
    """Does the building stay on most of its supports? Free rocking is almost undamped here, and so is chaotic."""
    levels = {
        case.level
        for case in findings.cases
        for each in case.notices
        if each.code == "support.lifts" and _rocks(findings.model, each.values)
    }
    reason = message(
        "unshown.rocks",
        "The building rocks as a whole, as half or more of its supports lift. A slight change of the motion or the "
        "time step can then change the peaks several times over. Hold the supports down with piles or anchors.",
    )
    yield from (Gap(reason, level) for level in sorted(levels))


def damped(findings: Findings) -> Iterator[Gap]:
    """Is the rocking on lifted supports free of damping on the masses, whose ratio grows as the period lengthens?"""
    if any(notice.code == "damping.on-springs" for notice in findings.notices):
        reason = message(
            "unshown.rocking",
            "Supports lift, and Rayleigh damping resists that rocking, so the response is too small. Use damping "
            "proportional to the stiffness.",
        )
        levels = {case.level for case in findings.cases if any(each.code == "support.lifts" for each in case.notices)}
        yield from (Gap(reason, level) for level in sorted(levels))
