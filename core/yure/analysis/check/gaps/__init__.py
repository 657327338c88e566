"""Every reason for which a criterion that no case exceeds is still not shown to be met.

Each function of `gaps` answers one question. `judging` holds every criterion to all of them.
"""

import functools
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from yure.analysis.check import scope
from yure.analysis.check.findings import Findings
from yure.analysis.check.gaps import frames, motions
from yure.analysis.check.values import CRITERIA, Gap
from yure.base.messages import Message, message
from yure.base.weights import UNSHOWN
from yure.model import SpaceFrame

# Where several cases give one kind of notice, the one that is largest in this value is quoted.
_SEVERITIES = "moved", "strain", "ratio", "angle"
# These cautions spoil one quantity and leave the others.
_SPOILS = {"history.jolts": "acceleration", "history.slip": "residual_drift_angle"}
# These are alike in every case that has them, so no case is named.
_OF_THE_MODEL = (
    "history.jolts",
    "history.slip",
    "history.slip-peaks",
    "frame.hoops",
    "history.wall-dashpots",
    "history.out-of-plane",
    "history.hinge-dashpots",
    "history.coarse",
    "history.constant-damping",
)
_OF_DEVICES = "bearing_displacement", "isolation_coefficient", "shear_strain", "damper_force", "damper_stroke"
# A limit above these is a number of mm, cm, gal or per cent that was given where core units are taken.
_PLAUSIBLE_LIMITS = {
    "bearing_displacement": (3.0, " m"),
    "damper_stroke": (3.0, " m"),
    "acceleration": (50.0, " m/s²"),
    "isolation_coefficient": (3.0, ""),
}


# One table of verdicts asks for these a dozen times, and each time every case would be gone through.
@functools.lru_cache(maxsize=2)
def gaps(found: Findings) -> tuple[Gap, ...]:
    return (
        *_whole_result(found),
        *_within_the_model(found),
        *frames.with_gravity(found),
        *frames.with_interaction(found),
        *_with_higher_modes(found),
        *motions.every_motion(found),
        *motions.at_every_level(found),
        *motions.every_direction(found),
        *_every_property_set(found),
        *motions.every_period(found),
        *_any_limit(found),
        *(gap for level in range(len(found.settings.levels)) for gap in _every_part(found, level)),
    )


def _whole_result(found: Findings) -> Iterator[Gap]:
    """Has it been run to its end, by this version, on a model that no notice voids?"""
    if found.remaining:
        done = sum(case.storeys is not None for case in found.cases)
        counts = {"count": done, "cases": len(found.cases)}
        yield Gap(message("check.unfinished", "Not finished: {count} of {cases} cases are done.", **counts))
    elif found.covers is None:
        yield Gap(
            message(
                "unshown.earlier", "An earlier version ran this check without testing what it covered. Run it again."
            )
        )
    of_cases = {notice.code for case in found.cases for notice in case.notices}
    for notice in found.notices:
        if notice.weight == "void" and notice.code not in of_cases and not notice.code.startswith(UNSHOWN):
            yield Gap(notice)
        elif notice.code == "damping.differs" and _is_overdamped(notice):
            reason = message(
                "unshown.overdamped",
                "Along {axis} the model has more damping than was entered, so its response is too small. {advice}",
                advice=notice.values["advice"],
                axis=notice.values["axis"],
            )
            yield Gap(reason)
    if getattr(found.model, "origin", None) == "condensed":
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


def case_notices(found: Findings) -> Iterator[tuple[int, Message]]:
    """With their levels. The cases of one level that give one kind of notice share it, and the worst is quoted."""
    alike: dict[tuple[int, str, str], list[tuple[int, Message]]] = {}
    for index, case in enumerate(found.cases):
        for notice in case.notices:
            alike.setdefault((case.level, notice.code, notice.template), []).append((index, notice))
    for (level, code, _), group in alike.items():
        index, notice = max(group, key=lambda each: [each[1].values.get(key, 0) for key in _SEVERITIES])
        values = {"number": index + 1, "name": found.motions[found.cases[index].motion].name, "notice": notice}
        if code in _OF_THE_MODEL:
            yield level, notice
        elif len(group) == 1:
            yield level, message(code, "Case {number}, {name}: {notice}", **values)
        else:
            yield (
                level,
                message(code, "Case {number}, {name}, and {more} more: {notice}", more=len(group) - 1, **values),
            )


def _within_the_model(found: Findings) -> Iterator[Gap]:
    """Did every case end, and stay within what the model can represent?"""
    for level, notice in case_notices(found):
        if notice.weight == "void":
            yield Gap(notice, level)
        elif (quantity := _SPOILS.get(notice.code)) and getattr(found.settings.levels[level], CRITERIA[quantity]):
            yield Gap(_spoilt(quantity), level, (quantity,))


def _spoilt(quantity: str) -> Message:
    if quantity == "acceleration":
        return message(
            "unshown.jolts",
            "The floors' accelerations can be too small, since a wall has cracked. Run with a step of 0.0005 s, or "
            "clear the limit on acceleration.",
        )
    return message("unshown.slack", "The residual drift of a slip spring is uncertain. Clear the limit on it.")


def _with_higher_modes(found: Findings) -> Iterator[Gap]:
    """Could the higher modes, which decide the floors' accelerations, answer with the damping that was entered?"""
    is_stifled = any(notice.code == "check.higher-modes" for notice in found.notices)
    for number, level in enumerate(found.settings.levels):
        if is_stifled and level.acceleration_limit:
            reason = message(
                "unshown.higher-modes",
                "The higher modes have far more damping than was entered, so the floors' accelerations are too small. "
                "Use Rayleigh or modal damping, or clear the limit on acceleration.",
            )
            yield Gap(reason, number, ("acceleration",))


def _every_property_set(found: Findings) -> Iterator[Gap]:
    """Were the devices run with every set of properties that they have?"""
    if found.cases and set(found.model.varies) - {case.properties for case in found.cases}:
        yield Gap(
            message(
                "unshown.properties",
                "The devices have lower or upper factors, but not all their sets of properties were run. Run the "
                "standard, lower and upper properties.",
            )
        )


def _any_limit(found: Findings) -> Iterator[Gap]:
    """Is anything judged at all?"""
    for level, quantity in product(found.settings.levels, CRITERIA):
        limits = scope.storey_limits(found.model, level, quantity)
        if scope.applies(found.model, level, quantity) and np.isfinite(limits).any():
            return
    yield Gap(
        message("unshown.no-limit", "No limit applies to this model, so nothing was judged. Enter one."), None, ()
    )


def _every_part(found: Findings, number: int) -> Iterator[Gap]:
    """Has every storey, member and device a value for each criterion that applies to it, and a limit?"""
    model, level = found.model, found.settings.levels[number]
    limits = scope.storey_limits(model, level, "bearing_displacement")
    if free := [storey for storey in model.isolation_storeys if np.isinf(limits[storey])]:
        reason = message(
            "check.no-clearance",
            "The isolation storey ({storeys}) has no clearance, so nothing limits its displacement. Enter the "
            "clearance, or a limit on the bearing displacement.",
            storeys=scope.listed(free),
        )
        yield Gap(reason, number, ("bearing_displacement",))
    if any(getattr(level, CRITERIA[each]) and scope.has_no_device(model, level, each) for each in _OF_DEVICES):
        reason = message(
            "unshown.no-device",
            "A limit was set for bearings or dampers, and the model has none that it applies to. Enter the devices as "
            "such, or clear that limit. A spring that stands for them is held by the limit on drift.",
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
    for quantity, key in CRITERIA.items():
        if getattr(level, key) and scope.applies(model, level, quantity):
            reasons = [*scope.without_value(model, quantity)] or [*_storeys_without_value(found, number, quantity)]
            reasons += _uncertain_yield(found, number, quantity)
            yield from (Gap(reason, number, (quantity,)) for reason in reasons)
    yield from _past_the_curves(found, number)


def _storeys_without_value(found: Findings, level: int, quantity: str) -> Iterator[Message]:
    """The last guard, for a value that is missing for any reason that `scope` does not know."""
    if found.is_complete(level):
        is_missing = np.asarray(~np.isfinite(found.values(quantity, level)).all(axis=0))
        if storeys := [each for each in scope.storeys_judged(found.model, quantity) if is_missing[each]]:
            yield message(
                "unshown.no-value",
                "A limit was not judged in these storeys, which have no such value: {storeys}. Clear that limit.",
                storeys=scope.listed(storeys),
            )


def _uncertain_yield(found: Findings, level: int, quantity: str) -> Iterator[Message]:
    if quantity not in ("ductility", "member_ductility"):
        return
    model = found.model
    if ended := [
        index for index, each in enumerate(getattr(model, "storeys", ())) if getattr(each, "doubtful_fit", None)
    ]:
        yield message(
            "unshown.yield-point",
            "The Q–δ curve of storey {storeys} does not show the corners that its ductility rests on. Fit a longer "
            "or finer curve, or check Qc, Qy and δy and clear “Curve ends at”.",
            storeys=scope.listed(ended),
        )
    if quantity == "ductility" and model.kind == "frame" and model.hinges == "takeda" and (cut := _cut_girders(model)):
        yield message(
            "unshown.cut-girders",
            "Girders are cut at grid points without a column, in these storeys: {storeys}. Each piece cracks as a "
            "short beam, so the yield drift is too large. Take out those grid lines, or clear the limit on storey "
            "ductility.",
            storeys=scope.listed(cut),
        )
    if getattr(found.settings.levels[level], CRITERIA[quantity]) <= 1:
        cases = (case for case in found.cases if case.level == level)
        if past := {storey for case in cases for storey in case.past_first_corner}:
            yield message(
                "unshown.first-corner",
                "In these storeys a normal trilinear or Ramberg–Osgood spring leaves its first line, and its loops "
                "then leave a set: {storeys}. They are not shown to be elastic. Choose the steel trilinear for steel, "
                "or Takeda for concrete.",
                storeys=scope.listed(past),
            )


def _cut_girders(model: SpaceFrame) -> list[int]:
    """The storeys in which a girder between two columns is in pieces. A beam at cantilevers' tips is no girder."""
    found = []
    for storey in range(len(model.storeys)):
        beams, columns = model.placed(storey, "beams"), model.placed(storey, "columns")
        for way, i, j in (key for key in beams if ("", *key[1:]) in columns):
            pieces = 0
            while (way, i, j) in beams and (not pieces or ("", i, j) not in columns):
                pieces, i, j = pieces + 1, i + (way == "x"), j + (way == "y")
            if pieces > 1 and ("", i, j) in columns:
                found.append(storey)
    return sorted(set(found))


def _past_the_curves(found: Findings, level: int) -> Iterator[Gap]:
    ends = [getattr(storey, "curve_end", None) or np.inf for storey in getattr(found.model, "storeys", ())]
    if np.isfinite(ends).any():
        past = {
            int(each) for peaks in found.finished(level).values() for each in np.flatnonzero(peaks.drifts[:, 0] > ends)
        }
        if past:
            reason = message(
                "unshown.past-curve",
                "These storeys go past the end of the Q–δ curves that they were fitted to: {storeys}. Their strength "
                "there is not known. Fit longer curves.",
                storeys=scope.listed(past),
            )
            yield Gap(reason, level)
