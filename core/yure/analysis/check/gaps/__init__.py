"""Every reason why a criterion that no case exceeds may still not be shown to be met. Each reason is a `Gap`.

Each function that `gaps` calls asks one question about the check, and yields a gap where the answer is no. `judging`
tests every criterion against all the gaps.
"""

import functools
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from yure.analysis.check import scope
from yure.analysis.check.findings import Findings
from yure.analysis.check.gaps import frames, members, motions, p_delta, rocking
from yure.analysis.check.values import CRITERIA, Gap
from yure.analysis.dynamic.storey_peaks import APART
from yure.base.messages import Message, message
from yure.base.weights import NOT_SHOWN_PREFIXES
from yure.model import SpaceFrame

# When several cases give the same kind of notice, the one with the largest of these values is quoted.
_SEVERITY_KEYS = "moved", "strain", "ratio", "angle"
# Each of these notices makes one quantity unreliable, and leaves the others valid.
_UNRELIABLE_QUANTITY = {"history.slip": "residual_drift_angle"}
# These notices read the same in every case that has them, so no case is named with them.
_MODEL_NOTICES = (
    "history.slip",
    "history.slip-peaks",
    "frame.hoops",
    "members.hoops",
    "history.brace-dashpots",
    "history.wall-dashpots",
    "history.out-of-plane",
    "history.hinge-dashpots",
    "history.coarse",
    "history.constant-damping",
)
_DEVICE_QUANTITIES = (
    "bearing_displacement",
    "isolation_coefficient",
    "shear_strain",
    "damper_force",
    "damper_stroke",
    *APART,
)
# The largest plausible limits, with their units. A larger one was probably given in mm, cm, gal or per cent.
_PLAUSIBLE_LIMITS = {
    "bearing_displacement": (3.0, " m"),
    **dict.fromkeys(("damper_stroke", "oil_stroke", "viscous_stroke", "friction_stroke"), (3.0, " m")),
    "acceleration": (50.0, " m/s²"),
    "isolation_coefficient": (3.0, ""),
}


# The gaps are cached. One table of verdicts asks for them a dozen times, and finding them goes through every case.
@functools.lru_cache(maxsize=2)
def gaps(findings: Findings) -> tuple[Gap, ...]:
    """All the gaps of a design check."""
    return (
        *_whole_result(findings),
        *_within_the_model(findings),
        *frames.with_gravity(findings),
        *frames.with_interaction(findings),
        *members.of_member_model(findings),
        *p_delta.without_p_delta(findings),
        *_with_higher_modes(findings),
        *rocking.damped(findings),
        *rocking.as_a_whole(findings),
        *motions.every_motion(findings),
        *motions.at_every_level(findings),
        *motions.every_direction(findings),
        *_every_property_set(findings),
        *motions.every_period(findings),
        *_any_limit(findings),
        *(gap for level in range(len(findings.settings.levels)) for gap in _every_part(findings, level)),
    )


def _whole_result(findings: Findings) -> Iterator[Gap]:
    """Is the result as a whole valid?

    It must be finished, with its waves' coverage tested. No notice may void it, the model may not have more damping
    than was entered, and the model may not be a condensed frame.
    """
    if findings.remaining:
        done = sum(case.storeys is not None for case in findings.cases)
        counts = {"count": done, "cases": len(findings.cases)}
        yield Gap(message("check.unfinished", "Not finished: {count} of {cases} cases are done.", **counts))
    elif findings.covers is None:
        yield Gap(
            message(
                "unshown.earlier", "An earlier version ran this check without testing what it covered. Run it again."
            )
        )
    of_cases = {notice.code for case in findings.cases for notice in case.notices}
    for notice in findings.notices:
        if notice.weight == "void" and notice.code not in of_cases and not notice.code.startswith(NOT_SHOWN_PREFIXES):
            yield Gap(notice)
        elif notice.code == "damping.differs" and _is_overdamped(notice):
            reason = message(
                "unshown.overdamped",
                "Along {axis} the model has more damping than was entered, so its response is too small. {advice}",
                advice=notice.values["advice"],
                axis=notice.values["axis"],
            )
            yield Gap(reason)
    if getattr(findings.model, "origin", None) == "condensed":
        yield Gap(
            message(
                "unshown.condensed",
                "A condensed model shows neither the shear failure nor the crushing of the frame's members, and its "
                "drifts can be under half the frame's. Use it to find the governing cases, and check the frame.",
            )
        )


def _is_overdamped(notice: Message) -> bool:
    values: dict[str, Any] = notice.values
    return bool(values["actual"] > values["ratio"])


def case_notices(findings: Findings) -> Iterator[tuple[int, Message]]:
    """The cases' notices, each with the index of its level.

    Where several cases of one level give the same kind of notice, only the worst is quoted, with a count of the others.
    """
    alike: dict[tuple[int, str, str], list[tuple[int, Message]]] = {}
    for index, case in enumerate(findings.cases):
        for notice in case.notices:
            alike.setdefault((case.level, notice.code, notice.template), []).append((index, notice))
    for (level, code, _), group in alike.items():
        index, notice = max(group, key=lambda each: [each[1].values.get(key, 0) for key in _SEVERITY_KEYS])
        motion = findings.cases[index].motion
        values = {"number": index + 1, "name": findings.motions[motion].name or f"({motion + 1})", "notice": notice}
        if code in _MODEL_NOTICES:
            yield level, notice
        elif len(group) == 1:
            yield level, message(code, "Case {number}, {name}: {notice}", **values)
        else:
            yield (
                level,
                message(code, "Case {number}, {name}, and {more} more: {notice}", more=len(group) - 1, **values),
            )


def _within_the_model(findings: Findings) -> Iterator[Gap]:
    """Did every case end, and stay within what the model can represent?"""
    for level, notice in case_notices(findings):
        if notice.weight == "void":
            yield Gap(notice, level)
        elif (quantity := _UNRELIABLE_QUANTITY.get(notice.code)) and getattr(
            findings.settings.levels[level], CRITERIA[quantity]
        ):
            reason = message(
                "unshown.slack",
                "The residual drift is uncertain where springs or braces have slack. Clear the limit on it.",
            )
            yield Gap(reason, level, (quantity,))


def _with_higher_modes(findings: Findings) -> Iterator[Gap]:
    """Is the damping of the higher modes low enough to judge the floor accelerations, which those modes govern?"""
    is_overdamped = any(notice.code == "check.higher-modes" for notice in findings.notices)
    for number, level in enumerate(findings.settings.levels):
        if is_overdamped and level.acceleration_limit:
            reason = message(
                "unshown.higher-modes",
                "The higher modes have far more damping than was entered, so the floors' accelerations are too small. "
                "Use Rayleigh or modal damping, or clear the limit on acceleration.",
            )
            yield Gap(reason, number, ("acceleration",))


def _every_property_set(findings: Findings) -> Iterator[Gap]:
    """Were the devices run with every set of properties that they have?"""
    if findings.cases and set(findings.model.varies) - {case.properties for case in findings.cases}:
        yield Gap(
            message(
                "unshown.properties",
                "The devices have lower or upper factors, but not all their sets of properties were run. Run the "
                "standard, lower and upper properties.",
            )
        )


def _any_limit(findings: Findings) -> Iterator[Gap]:
    """Does at least one limit apply to this model?"""
    for level, quantity in product(findings.settings.levels, CRITERIA):
        limits = scope.storey_limits(findings.model, level, quantity)
        if scope.applies(findings.model, level, quantity) and np.isfinite(limits).any():
            return
    yield Gap(
        message("unshown.no-limit", "No limit applies to this model, so nothing was judged. Enter one."), None, ()
    )


def _every_part(findings: Findings, number: int) -> Iterator[Gap]:
    """Can every storey, member and device be judged at level `number`? Each needs a value and a plausible limit."""
    model, level = findings.model, findings.settings.levels[number]
    limits = scope.storey_limits(model, level, "bearing_displacement")
    if unlimited := [storey for storey in model.isolation_storeys if np.isinf(limits[storey])]:
        reason = message(
            "check.no-clearance",
            "The isolation storey ({storeys}) has no clearance, so nothing limits its displacement. Enter the "
            "clearance, or a limit on the bearing displacement.",
            storeys=scope.listed(unlimited),
        )
        yield Gap(reason, number, ("bearing_displacement",))
    if any(getattr(level, CRITERIA[each]) and scope.has_no_device(model, level, each) for each in _DEVICE_QUANTITIES):
        reason = message(
            "unshown.no-device",
            "A limit was set for bearings, dampers or braces, and the model has none that it applies to. Enter the "
            "devices as such, or clear that limit. A spring that stands for them is held by the limit on drift.",
        )
        yield Gap(reason, number, ())
    for quantity, (most, unit) in _PLAUSIBLE_LIMITS.items():
        if (limit := getattr(level, CRITERIA[quantity]) or 0) > most:
            reason = message(
                "unshown.unit",
                "A limit of {limit:g}{unit} is beyond any structure, so it was surely meant in another unit. Enter it "
                "again.",
                limit=limit,
                unit=unit,
            )
            yield Gap(reason, number, (quantity,))
    for quantity in CRITERIA:
        if scope.limit_of(level, quantity) and scope.applies(model, level, quantity):
            reasons = [*scope.without_value(model, quantity)] or [*_storeys_without_value(findings, number, quantity)]
            reasons += _uncertain_yield(findings, number, quantity)
            yield from (Gap(reason, number, (quantity,)) for reason in reasons)
    yield from _past_the_curves(findings, number)


def _storeys_without_value(findings: Findings, level: int, quantity: str) -> Iterator[Message]:
    """A reason for storeys whose value is missing. It is the fallback for any cause that `scope` does not know."""
    if findings.is_complete(level):
        is_missing = np.asarray(~np.isfinite(findings.values(quantity, level)).all(axis=0))
        if storeys := [each for each in scope.storeys_judged(findings.model, quantity) if is_missing[each]]:
            yield message(
                "unshown.no-value",
                "A limit was not judged in these storeys, which have no such value: {storeys}. Clear that limit.",
                storeys=scope.listed(storeys),
            )


def _uncertain_yield(findings: Findings, level: int, quantity: str) -> Iterator[Message]:
    """The reasons why the yield point that a ductility is measured from cannot be trusted."""
    if quantity not in ("ductility", "member_ductility"):
        return
    model = findings.model
    if doubtful := [
        index for index, each in enumerate(getattr(model, "storeys", ())) if getattr(each, "doubtful_fit", None)
    ]:
        yield message(
            "unshown.yield-point",
            "The Q–δ curve of storey {storeys} does not show the corners that its ductility rests on. Fit a longer "
            "or finer curve, or check Qc, Qy and δy and clear “Curve ends at”.",
            storeys=scope.listed(doubtful),
        )
    if (
        quantity == "ductility"
        and model.kind == "frame"
        and model.hinges != "bilinear"
        and (cut := _cut_girders(model))
    ):
        yield message(
            "unshown.cut-girders",
            "Girders are cut at grid points without a column, in these storeys: {storeys}. Each piece cracks as a "
            "short beam, so the yield drift is too large. Take out those grid lines, or clear the limit on storey "
            "ductility.",
            storeys=scope.listed(cut),
        )
    if getattr(findings.settings.levels[level], CRITERIA[quantity]) <= 1:
        cases = (case for case in findings.cases if case.level == level)
        if past := {storey for case in cases for storey in case.past_first_corner}:
            yield message(
                "unshown.first-corner",
                "In these storeys a normal trilinear or Ramberg–Osgood spring leaves its first line, and its loops "
                "then leave a set: {storeys}. They are not shown to be elastic. Choose the steel trilinear for steel, "
                "or Takeda for concrete.",
                storeys=scope.listed(past),
            )


def _cut_girders(model: SpaceFrame) -> list[int]:
    """The storeys in which a girder between two columns is divided at grid points that have no column.

    A beam that joins the tips of cantilevers does not count as a girder.
    """
    cut_storeys = []
    for storey in range(len(model.storeys)):
        beams, columns = model.placed(storey, "beams"), {("", *point) for point in model.supports(storey)}
        for direction, i, j in (key for key in beams if ("", *key[1:]) in columns):
            pieces = 0
            while (direction, i, j) in beams and (not pieces or ("", i, j) not in columns):
                pieces, i, j = pieces + 1, i + (direction == "x"), j + (direction == "y")
            if pieces > 1 and ("", i, j) in columns:
                cut_storeys.append(storey)
    return sorted(set(cut_storeys))


def _past_the_curves(findings: Findings, level: int) -> Iterator[Gap]:
    """Did every storey stay within the Q–δ curve that its spring was fitted to?"""
    ends = [getattr(storey, "curve_end", None) or np.inf for storey in getattr(findings.model, "storeys", ())]
    if np.isfinite(ends).any():
        past = {
            int(each)
            for peaks in findings.finished(level).values()
            for each in np.flatnonzero(peaks.drifts[:, 0] > ends)
        }
        if past:
            reason = message(
                "unshown.past-curve",
                "These storeys go past the end of the Q–δ curves that they were fitted to: {storeys}. Their strength "
                "there is not known. Fit longer curves.",
                storeys=scope.listed(past),
            )
            yield Gap(reason, level)
