"""Gaps of a member model: parts whose strength is not known, mass that no storey's drift follows, and missing loads."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.check import scope
from yure.analysis.check.findings import Findings
from yure.analysis.check.values import Gap
from yure.analysis.member_limits.member_model import gravity_notices
from yure.analysis.members.at_rest import at_rest
from yure.analysis.members.own_axes import turn_in_plan
from yure.analysis.members.suitability import NOTICEABLY_UNTIED
from yure.assembly.members.elastic import elastic_model
from yure.base.messages import message
from yure.model import MemberModel
from yure.model.members import strengths
from yure.model.members.geometry import TOLERANCE, UNTIED
from yure.model.members.parts import TAKEDA_HINGES
from yure.model.members.sections import SteelSection
from yure.model.members.unbraced import whole_spans

_OF_FLOORS = "drift_angle", "frame_drift_angle", "residual_drift_angle", "acceleration"
# A member with Takeda hinges may be as short as this share of the beam or column that it is a piece of.
_SHORTEST_PIECE = 0.4


def of_member_model(findings: Findings) -> Iterator[Gap]:
    if not isinstance(model := findings.model, MemberModel):
        return
    if any(notice.code == "members.weight" for notice in model.notices):
        reason = message(
            "unshown.weight",
            "The loads do not match the weight of the masses, so either the gravity forces or the inertia forces are "
            "too small. Make them agree on each floor, in size and in position.",
        )
        yield Gap(reason)
    yield from map(Gap, gravity_notices(model, at_rest(model, findings.settings.p_delta).envelopes))
    for number, level in enumerate(findings.settings.levels):
        if level.member_limit and (names := _members_of_unknown_strength(model)):
            reason = message(
                "unshown.member-strength",
                "Members whose strength is not known: {count}, such as {name}. Give their sections yield moments, "
                "enter a pin-ended one as a brace with its yield force, or clear the limit on member ductility.",
                count=len(names),
                name=names[0],
            )
            yield Gap(reason, number, ("member_ductility",))
        measured = tuple(each for each in ("ductility", "member_ductility") if scope.limit_of(level, each))
        if measured and (names := _finely_divided(model)):
            reason = message(
                "unshown.divided",
                "Members with Takeda hinges that are a short piece of a beam or column: {count}, such as {name}. The "
                "hinges between the pieces crack too, so it yields too late and the ductilities are too small. "
                "Divide them into halves at most, or clear the limits on ductility.",
                count=len(names),
                name=names[0],
            )
            yield Gap(reason, number, measured)
        if scope.limit_of(level, "ductility") and (turn := turn_in_plan(model)):
            reason = message(
                "unshown.turned",
                "The building is turned by {degrees:.0f}° from X, but storey ductility is measured along X and Y, "
                "which makes it too small. Enter the building along its own axes, or clear that limit.",
                degrees=math.degrees(turn),
            )
            yield Gap(reason, number, ("ductility",))
        if scope.limit_of(level, "brace_ductility") and (names := _braces_of_unknown_strength(model)):
            reason = message(
                "unshown.brace-strength",
                "Braces whose strength is not known: {count}, such as {name}. Give them a yield force or a steel "
                "section.",
                count=len(names),
                name=names[0],
            )
            yield Gap(reason, number, ("brace_ductility",))
        if (limited := tuple(each for each in _OF_FLOORS if scope.limit_of(level, each))) and _has_free_mass(model):
            reason = message(
                "unshown.untied",
                "Some mass lies on nodes that no rigid floor ties. Drifts and accelerations are read at the floors, so "
                "that part was not judged. Give it a floor, or clear those limits.",
            )
            yield Gap(reason, number, limited)


def _finely_divided(model: MemberModel) -> list[str]:
    is_short = model.geometry.flexible_lengths < _SHORTEST_PIECE * whole_spans(model.geometry)
    return [
        model.labels("members")[each]
        for each in np.flatnonzero(is_short)
        if model.members[each].hinges in TAKEDA_HINGES
    ]


def _members_of_unknown_strength(model: MemberModel) -> list[str]:
    bends, labels = elastic_model(model).bends, model.labels("members")
    is_loaded = elastic_model(model).kinematics.member_loads[:, [2, 1]] != 0
    is_unknown = {
        each.name: [strengths.yield_moments(each, plane, 0.0) is None for plane in (0, 1)] for each in model.sections
    }
    lacking = np.reshape([is_unknown[each.section] for each in model.members], (-1, 2)).astype(bool)
    # A foundation beam between two supports hardly bends about its weak axis.
    lacking[model.geometry.is_supported[model.geometry.members.ends].all(axis=1), 1] = False
    is_bar = [
        section.kind == "general" and {"my", "mz"} <= set(member.release_start or ()) & set(member.release_end or ())
        for member, section in zip(model.members, model.member_sections, strict=True)
    ]
    return [
        labels[each]
        for each in np.flatnonzero((lacking & (bends | is_loaded)).any(axis=1) | np.array(is_bar, dtype=bool))
    ]


def _braces_of_unknown_strength(model: MemberModel) -> list[str]:
    def is_known(brace: Any) -> bool:
        return bool(brace.yield_force) or isinstance(model.section_named.get(brace.section), SteelSection)

    return [label for label, brace in zip(model.labels("braces"), model.braces, strict=True) if not is_known(brace)]


def _has_free_mass(model: MemberModel) -> bool:
    """Whether much mass is untied, or any stands above the top floor, as that of a penthouse does."""
    geometry = model.geometry
    is_above = (geometry.floor_of == UNTIED) & (geometry.positions[:, 2] > geometry.levels[-1] + TOLERANCE)
    return model.untied_share > NOTICEABLY_UNTIED or bool(model.node_masses[is_above, :2].any())
