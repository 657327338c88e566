"""The motions of a design check, and its cases: motions × levels × directions × device properties."""

import functools
import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from yure.analysis.check.result import Case
from yure.analysis.check.settings import CheckSettings
from yure.analysis.dynamic.incidence import felt, turn
from yure.messages import InputError, Message, message
from yure.model import Model
from yure.model.devices import Properties
from yure.motion.matching import MatchResult, MatchSettings
from yure.motion.matching.fit import Criteria
from yure.motion.motion import Motion, rotation
from yure.motion.synthetic import CUSTOMARY_ENVELOPES, WaveSettings, run_waves
from yure.motion.targets import Notification
from yure.progress import drain
from yure.solver.structure import Structure

_CUSTOMARY_FIT = Criteria(scatter=0.05, mean_error=0.02)


def wave_orders(settings: CheckSettings) -> list[tuple[Notification, int]]:
    """Each wave's target and seed."""
    levels = dict.fromkeys(level.shaking for level in settings.levels)
    targets = [Notification(level=level, ground=settings.ground, zone=settings.zone) for level in levels]
    return list(product(targets, range(1, settings.waves + 1)))


@functools.lru_cache(maxsize=24)
def notification_wave(target: Notification, seed: int) -> MatchResult:
    rise, hold, duration = CUSTOMARY_ENVELOPES[target.level]
    wave = WaveSettings(seed=seed, rise=rise, hold=hold, duration=duration)
    for refine in (False, True):
        (made,) = drain(run_waves(wave, MatchSettings(target=target, refine=refine, criteria=_CUSTOMARY_FIT)))
        if made.passed:
            break
    return made


def angles_for(settings: CheckSettings, structure: Structure, motions: Sequence[Motion]) -> tuple[float, ...]:
    """Left automatic, a model with one axis meets each component of a pair in turn."""
    if settings.angles is not None:
        return tuple(dict.fromkeys(settings.angles))
    if structure.only_axis is None or any(motion.components == 2 for motion in motions):
        return 0.0, math.pi / 2
    return (structure.only_axis * math.pi / 2,)


def _properties(settings: CheckSettings, model: Model, notices: list[Message]) -> list[Properties]:
    if model.has_devices and len(model.varies) == 1:
        notices.append(
            message(
                "check.standard",
                "No bearing or damper has lower or upper factors, so only the standard properties were run.",
            )
        )
    return [each for each in model.varies if each in settings.properties] or ["standard"]


def plan(
    settings: CheckSettings, model: Model, structure: Structure, motions: Sequence[Motion], notices: list[Message]
) -> list[Case]:
    cases, shakings, angles = [], {level.shaking for level in settings.levels}, angles_for(settings, structure, motions)
    for (number, level), (index, motion) in product(enumerate(settings.levels), _distinct(motions, notices)):
        is_wave = motion.design_level in shakings
        for angle in angles if not is_wave or motion.design_level == level.shaking else ():
            turned = turn(motion, settings.component if motion.components == 2 else "x", angle)
            acting = felt(structure, motion, turned)
            if acting.pga <= 1e-6 * motion.pga:
                notices += [_nothing_acts(motion, angle)] * (settings.angles is not None or not motion.pga)
                continue
            scale = level.scale
            if level.pgv and not is_wave:
                scale *= level.pgv / acting.pgv
                notices += _scaling_notices(motion, acting)
            if scale > 1e4:
                raise InputError("check.faint", "“{name}” is too faint to be scaled so far", name=motion.name).at(
                    field="motions"
                )
            along = int(np.abs(rotation(turned)[structure.only_axis or 0]).argmax())
            component = motion.component_names[along] if motion.components == 2 else ""
            peaks = {"pga": scale * acting.pga, "pgv": scale * acting.pgv}
            cases.append(Case(level=number, motion=index, angle=angle, component=component, scale=scale, **peaks))
    for number in sorted(set(range(len(settings.levels))) - {case.level for case in cases}):
        raise InputError(
            "check.no-case", "no motion acts on the model at the level in column {number}", number=number + 1
        ).at(field="motions")
    is_one_way = all(abs(math.sin(angle - angles[0])) < 0.5 for angle in angles)
    if structure.only_axis is None and is_one_way and all(motion.components == 1 for motion in motions):
        notices.append(
            message("check.one-way", "The model moves along both axes, but is shaken in one direction only.")
        )
    varied = _properties(settings, model, notices)
    return [case.replace(properties=properties) for case in cases for properties in varied]


def _distinct(motions: Sequence[Motion], notices: list[Message]) -> Iterator[tuple[int, Motion]]:
    """A motion that came twice would count twice in the mean."""
    for index, motion in enumerate(motions):
        alike = (each for each in motions[:index] if (each.dt, each.design_level) == (motion.dt, motion.design_level))
        if twin := next((each for each in alike if np.array_equal(each.acceleration, motion.acceleration)), None):
            notices.append(
                message(
                    "check.twice",
                    "{name} is the same motion as {other}, so it was not run again.",
                    name=motion.name,
                    other=twin.name,
                )
            )
        else:
            yield index, motion


def _nothing_acts(motion: Motion, angle: float) -> Message:
    return message(
        "check.nothing-acts",
        "{name}: turned by {degrees:.4g}°, nothing of it acts along the model's axis. It was not run so.",
        name=motion.name,
        degrees=math.degrees(angle),
    )


def _scaling_notices(motion: Motion, acting: Motion) -> Iterator[Message]:
    for notice in acting.with_drift_notice().notices[len(acting.notices) :]:
        yield message(notice.code, "{name}: {notice}", name=motion.name, notice=notice)
    if motion.fitted_to and motion.use is None:
        yield message(
            "check.scaled-wave",
            "{name}: it was fitted to a target, yet is scaled to a PGV like a record. Its use can be set with the "
            "motion.",
            name=motion.name,
        )
