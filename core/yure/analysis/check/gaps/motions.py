"""Gaps from the motions: a level, a direction or a period that they do not cover."""

import math
from collections.abc import Iterator
from itertools import product

from yure.analysis.check.coverage import (
    LEAST_MEAN,
    LEAST_RATIO,
    LEAST_UNTARGETED,
    SHORTEST_PERIOD,
    USUAL_SHORTEST_PERIOD,
    fitted_range,
)
from yure.analysis.check.findings import Findings
from yure.analysis.check.values import Gap, WaveCoverage
from yure.analysis.members.own_axes import turn_in_plan
from yure.base.messages import Message, message
from yure.motion.motion import Motion

# The least plausible PGV of a design wave at each level, in m/s. It is under half the PGV of a notification wave on
# bedrock in the zone with the least seismicity.
_LEAST_PGV = {"rare": 0.03, "very-rare": 0.15}
# Two directions within this angle of each other count as the same.
_SAME_DIRECTION = math.radians(1)


def at_every_level(findings: Findings) -> Iterator[Gap]:
    """Is each level shaken as strongly as its settings say?"""
    levels = findings.settings.levels
    for number, level in enumerate(levels):
        motions = [
            findings.motions[each] for each in dict.fromkeys(c.motion for c in findings.cases if c.level == number)
        ]
        for wave in motions:
            has_no_target = wave.is_design_wave and not (wave.fitted and wave.fitted.target)
            if has_no_target and 0 < wave.pgv < _LEAST_PGV[level.shaking]:
                reason = message(
                    "unshown.faint",
                    "{name} has a PGV of {pgv:.2g} cm/s, far too little for a design wave of this level. Check the "
                    "unit that it was read in.",
                    name=wave.name,
                    pgv=100 * wave.pgv,
                )
                yield Gap(reason, number)
        similar_pgvs = [
            each.pgv for each in levels if (each.shaking, each.scale) == (level.shaking, level.scale) and each.pgv
        ]
        if level.pgv and level.pgv > min(similar_pgvs) and motions and all(each.is_design_wave for each in motions):
            reason = message(
                "unshown.no-record",
                "No record is there to be scaled to {pgv:g} cm/s, and design waves run as they are. Add a record, or "
                "give that level a factor in place of a PGV.",
                pgv=100 * level.pgv,
            )
            yield Gap(reason, number)


def every_motion(findings: Findings) -> Iterator[Gap]:
    """Does every level have a motion, and was every motion that was given run at its proper level?"""
    shakings = {level.shaking for level in findings.settings.levels}
    for level in (
        set(range(len(findings.settings.levels))) - {case.level for case in findings.cases} if findings.cases else ()
    ):
        reason = message(
            "unshown.no-motion",
            "No motion acts at the level in column {number}: a design wave runs at its own level only. Add a record or "
            "a wave for that level, or take the level away.",
            number=level + 1,
        )
        yield Gap(reason, level)
    for motion in findings.motions if findings.axes else ():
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


def every_direction(findings: Findings) -> Iterator[Gap]:
    """Did each component of each motion act along each axis of the model?"""
    model = findings.model
    if model.kind == "frame" and model.plane is not None and len(model.column_lines(1 - model.plane)) > 1:
        yield Gap(
            message(
                "unshown.one-way-frame",
                "The frame has columns on several lines but no beam or wall along {axis}, so it was not judged that "
                "way. Enter those members, or check one plane frame with its own share of the mass.",
                axis="YX"[model.plane],
            )
        )
    components = max((motion.components for motion in findings.motions), default=1)
    wanted: set[float] = {(axis + each) % 2 * 90 for axis, each in product(findings.axes, range(components))}
    if own := math.degrees(turn_in_plan(model)):
        wanted = {round(own + each, 1) for each in (0, 90)}
    for degrees in sorted(wanted):
        if any(abs(math.sin(angle - math.radians(degrees))) < _SAME_DIRECTION for angle in findings.angles):
            continue
        yield Gap(
            message(
                "check.one-way",
                "No case is turned by {degrees}°, so not every component acts along each axis of the model. Add that "
                "angle, or leave the angles empty.",
                degrees=degrees,
            )
        )


def every_period(findings: Findings) -> Iterator[Gap]:
    """Did each design wave's actual spectrum reach its target at the model's periods?"""
    low_at_a_period: dict[tuple[int, int], WaveCoverage] = {}
    for cover in sorted(findings.covers or (), key=lambda each: -each.ratio):
        if cover.ratio < (LEAST_RATIO if cover.has_target else LEAST_UNTARGETED):
            low_at_a_period[cover.level, cover.motion] = cover
    for (level, motion), cover in sorted(low_at_a_period.items()):
        yield Gap(_shortfall(findings.motions[motion], cover), level)
    low_on_average = {
        (each.level, each.motion): each.mean for each in findings.covers or () if (each.mean or 1) < LEAST_MEAN
    }
    for level, motion in sorted(low_on_average.keys() - low_at_a_period.keys()):
        reason = message(
            "unshown.weak-wave",
            "{name}: over its fitted range its spectrum averages {ratio:.0%} of its target. Fit it again, at 5 % "
            "damping. If it was scaled down on purpose, mark it as a record.",
            name=findings.motions[motion].name,
            ratio=low_on_average[level, motion],
        )
        yield Gap(reason, level)
    low_past_fit = {
        (cover.level, cover.motion): cover
        for cover in sorted(findings.covers or (), key=lambda each: -(each.unfitted or 0))
        if cover.unfitted is not None and cover.unfitted < LEAST_MEAN
    }
    for level, motion in sorted(low_past_fit.keys() - low_at_a_period.keys() - low_on_average.keys()):
        reason = message(
            "unshown.unfitted",
            "{name}: the model's period reaches {longest:.2f} s, so it feels periods past this wave's fitted range. "
            "There the wave has {ratio:.0%} of its target on average. Use a wave that is fitted up to {wanted:g} s.",
            name=findings.motions[motion].name,
            longest=(longest := low_past_fit[level, motion].periods[1]),
            ratio=low_past_fit[level, motion].unfitted,
            wanted=max(10, math.ceil(1.5 * longest)),
        )
        yield Gap(reason, level)


def _shortfall(wave: Motion, cover: WaveCoverage) -> Message:
    """The reason, with its remedy, for a wave whose spectrum falls short at one of the model's periods."""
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
    first, last = fitted_range(wave)
    if fitted and fitted.target != fitted.standard_target:
        remedy = message("remedy.damping", "The standard's waves are defined at 5 % damping: fit it at that.")
    elif not first <= cover.period <= last:
        remedy = message(
            "remedy.range",
            "Use a wave that is fitted from {shortest:g} to {longest:g} s.",
            shortest=min(
                first, USUAL_SHORTEST_PERIOD if cover.periods[0] >= USUAL_SHORTEST_PERIOD else SHORTEST_PERIOD
            ),
            # Advise a range with a margin. The model will soften further under a wave that does reach its periods.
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
