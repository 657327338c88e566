"""Every reason for which a criterion that no case exceeds is still not shown to be met.

Each function of `gaps` answers one question. `judging` holds every criterion to all of them.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from yure.analysis.check import scope
from yure.analysis.check.coverage import (
    LEAST_MEAN,
    LEAST_RATIO,
    LEAST_UNTARGETED,
    SHORTEST_PERIOD,
    USUAL_LONGEST_PERIOD,
    USUAL_SHORTEST_PERIOD,
)
from yure.analysis.check.findings import Findings
from yure.analysis.check.gravity import yielding_at_rest
from yure.analysis.check.values import CRITERIA, Gap, WaveCover
from yure.messages import Message, message
from yure.model import SpaceFrame
from yure.motion.motion import Motion
from yure.weights import UNSHOWN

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
# In m/s: under half of what a notification wave has on bedrock in the quietest zone.
_LEAST_PGV = {"rare": 0.03, "very-rare": 0.15}
_SAME_DIRECTION = math.radians(1)


def gaps(found: Findings) -> list[Gap]:
    return [
        *_whole_result(found),
        *_within_the_model(found),
        *_with_gravity(found),
        *_with_interaction(found),
        *_with_higher_modes(found),
        *_every_motion(found),
        *_at_every_level(found),
        *_every_direction(found),
        *_every_property_set(found),
        *_every_period(found),
        *_any_limit(found),
        *(gap for level in range(len(found.settings.levels)) for gap in _every_part(found, level)),
    ]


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


def _with_gravity(found: Findings) -> Iterator[Gap]:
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
    for number, level in enumerate(found.settings.levels):
        cases = (case.with_gravity for case in found.cases if case.level == number and case.with_gravity)
        ductility, member = max(cases, default=(0.0, ""))
        limit = level.member_limit or math.inf
        if found.envelope("member_ductility", number).max() <= limit < ductility:
            reason = message(
                "unshown.gravity",
                "Gravity moments take no part in the runs. With them, the member ductility is about {ductility:.2f} in "
                "storey {member}, which is over the limit of {limit:g}. Give that member more bars.",
                ductility=ductility,
                member=member,
                limit=limit,
            )
            yield Gap(reason, number, ("member_ductility",))


def _with_interaction(found: Findings) -> Iterator[Gap]:
    """Would columns with independent hinges keep to their limit under both moments and the varying axial force?"""
    for number, level in enumerate(found.settings.levels):
        cases = (case.with_interaction for case in found.cases if case.level == number and case.with_interaction)
        ductility, member = max(cases, default=(0.0, ""))
        limit = level.member_limit or math.inf
        if limit < ductility and found.envelope("member_ductility", number).max() <= limit:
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


def _at_every_level(found: Findings) -> Iterator[Gap]:
    """Is each level shaken as strongly as it says?"""
    levels = found.settings.levels
    for number, level in enumerate(levels):
        motions = [found.motions[each] for each in dict.fromkeys(c.motion for c in found.cases if c.level == number)]
        for wave in motions:
            is_unknown = wave.is_design_wave and not (wave.fitted and wave.fitted.target)
            if is_unknown and 0 < wave.pgv < _LEAST_PGV[level.shaking]:
                reason = message(
                    "unshown.faint",
                    "{name} has a PGV of {pgv:.2g} cm/s, far too little for a design wave of this level. Check the "
                    "unit that it was read in.",
                    name=wave.name,
                    pgv=100 * wave.pgv,
                )
                yield Gap(reason, number)
        alike = [each.pgv for each in levels if (each.shaking, each.scale) == (level.shaking, level.scale) and each.pgv]
        if level.pgv and level.pgv > min(alike) and motions and all(each.is_design_wave for each in motions):
            reason = message(
                "unshown.no-record",
                "No record is there to be scaled to {pgv:g} cm/s, and design waves run as they are. Add a record, or "
                "give that level a factor in place of a PGV.",
                pgv=100 * level.pgv,
            )
            yield Gap(reason, number)


def _every_motion(found: Findings) -> Iterator[Gap]:
    """Has every level a motion, and was every motion run that was given?"""
    shakings = {level.shaking for level in found.settings.levels}
    for level in set(range(len(found.settings.levels))) - {case.level for case in found.cases} if found.cases else ():
        reason = message(
            "unshown.no-motion",
            "No motion acts at the level in column {number}: a design wave runs at its own level only. Add a record or "
            "a wave for that level, or take the level away.",
            number=level + 1,
        )
        yield Gap(reason, level)
    for motion in found.motions if found.axes else ():
        if motion.design_level not in (None, *shakings):
            yield Gap(
                message(
                    "unshown.level",
                    "{name} is a design wave for level {number}, which this check does not have, so it was not run. "
                    "Add that level, or leave the wave out.",
                    name=motion.name,
                    number=1 if motion.design_level == "rare" else 2,
                )
            )
        elif motion.is_design_wave and motion.fitted and motion.fitted.components == "mixed":
            reason = message(
                "unshown.mixed-pair",
                "{name} pairs a design wave with a record, or with a wave of another level. It runs as it is, so the "
                "other component is not at this level. Give the two as motions of their own.",
                name=motion.name,
            )
            yield Gap(reason)
        elif not motion.acceleration.any():
            yield Gap(message("unshown.still", "{name} is zero throughout. Leave it out.", name=motion.name))


def _every_direction(found: Findings) -> Iterator[Gap]:
    """Did each component of each motion act along each axis of the model?"""
    model = found.model
    if model.kind == "frame" and model.plane is not None and len(model.column_lines(1 - model.plane)) > 1:
        yield Gap(
            message(
                "unshown.one-way-frame",
                "The frame has columns on several lines but no beam or wall along {axis}, so it was not judged that "
                "way. Enter those members, or check one plane frame with its own share of the mass.",
                axis="YX"[model.plane],
            )
        )
    components = max((motion.components for motion in found.motions), default=1)
    wanted = {(axis + component) % 2 * 90 for axis, component in product(found.axes, range(components))}
    for degrees in sorted(wanted):
        if any(abs(math.sin(angle - math.radians(degrees))) < _SAME_DIRECTION for angle in found.angles):
            continue
        yield Gap(
            message(
                "check.one-way",
                "No case is turned by {degrees}°, so not every component acts along each axis of the model. Add that "
                "angle, or leave the angles empty.",
                degrees=degrees,
            )
        )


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


def _every_period(found: Findings) -> Iterator[Gap]:
    """Did each design wave's real spectrum reach its target at the model's periods?"""
    short: dict[tuple[int, int], WaveCover] = {}
    for cover in sorted(found.covers or (), key=lambda each: -each.ratio):
        if cover.ratio < (LEAST_RATIO if cover.has_target else LEAST_UNTARGETED):
            short[cover.level, cover.motion] = cover
    for (level, motion), cover in sorted(short.items()):
        yield Gap(_shortfall(found.motions[motion], cover), level)
    weak = {(each.level, each.motion): each.mean for each in found.covers or () if (each.mean or 1) < LEAST_MEAN}
    for level, motion in sorted(weak.keys() - short.keys()):
        reason = message(
            "unshown.weak-wave",
            "{name}: over its fitted range its spectrum averages {ratio:.0%} of its target. Fit it again, at 5 % "
            "damping. If it was scaled down on purpose, mark it as a record.",
            name=found.motions[motion].name,
            ratio=weak[level, motion],
        )
        yield Gap(reason, level)
    thin = {
        (cover.level, cover.motion): cover
        for cover in sorted(found.covers or (), key=lambda each: -(each.unfitted or 0))
        if cover.unfitted is not None and cover.unfitted < LEAST_MEAN
    }
    for level, motion in sorted(thin.keys() - short.keys() - weak.keys()):
        reason = message(
            "unshown.unfitted",
            "{name}: the model's period reaches {longest:.2f} s, so it feels periods past this wave's fitted range. "
            "There the wave has {ratio:.0%} of its target on average. Use a wave that is fitted up to {wanted:g} s.",
            name=found.motions[motion].name,
            longest=(longest := thin[level, motion].periods[1]),
            ratio=thin[level, motion].unfitted,
            wanted=max(10, math.ceil(1.5 * longest)),
        )
        yield Gap(reason, level)


def _shortfall(wave: Motion, cover: WaveCover) -> Message:
    values = {"name": wave.name, "ratio": cover.ratio, "period": cover.period, "longest": cover.periods[1]}
    if not cover.has_target:
        return message(
            "unshown.falls-away",
            "{name}: the model's period reaches {longest:.2f} s, and at {period:.2f} s this wave has {ratio:.0%} of "
            "its pseudo-velocity over 2 to 5 s. Its fit may end at 5 s. Match it to its target up to 10 s.",
            **values,
        )
    if not cover.ratio:
        return message(
            "unshown.target-ends",
            "{name}: the model has a period of {period:.2f} s, which lies outside the table of this wave's target. "
            "Extend the target, and fit the wave again.",
            **values,
        )
    fitted = wave.fitted
    first, last = fitted.periods if fitted and fitted.periods else (USUAL_SHORTEST_PERIOD, USUAL_LONGEST_PERIOD)
    if fitted and fitted.target != fitted.standard_target:
        remedy = message("remedy.damping", "The standard's waves are defined at 5 % damping: fit it at that.")
    elif not first <= cover.period <= last:
        remedy = message(
            "remedy.range",
            "Use a wave that is fitted from {shortest:g} to {longest:g} s.",
            shortest=min(
                first, USUAL_SHORTEST_PERIOD if cover.periods[0] >= USUAL_SHORTEST_PERIOD else SHORTEST_PERIOD
            ),
            # Under a wave that does reach its periods, the model softens further.
            longest=max(10, math.ceil(1.5 * cover.periods[1])),
        )
    elif fitted and fitted.components == "together":
        remedy = message("remedy.pair", "The pair was fitted as a whole: fit each component to the target separately.")
    else:
        remedy = message("remedy.fit", "Fit it again. If it was scaled down on purpose, mark it as a record.")
    return message(
        "unshown.spectrum",
        "{name}: along {axis} its spectrum is {ratio:.0%} of its target at {period:.2f} s, so the response is too "
        "small. The model's period reaches {longest:.2f} s. {remedy}",
        axis="XY"[cover.axis],
        remedy=remedy,
        **values,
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
