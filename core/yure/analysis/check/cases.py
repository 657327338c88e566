"""The motions of a design check, and its cases: motions × levels × directions × device properties."""

import functools
import math
import re
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from yure.analysis.check.coverage import SHORTEST_PERIOD, USUAL_SHORTEST_PERIOD
from yure.analysis.check.settings import CheckSettings
from yure.analysis.check.values import Case
from yure.analysis.dynamic.incidence import acting_motion, turn
from yure.analysis.members.own_axes import turn_in_plan
from yure.base.messages import InputError, Message, message
from yure.base.progress import run_to_end
from yure.model import Model
from yure.model.components.devices import Properties
from yure.motion.matching import MatchResult, MatchSettings
from yure.motion.matching.fit import Criteria
from yure.motion.motion import Motion, rotation
from yure.motion.synthetic import CUSTOMARY_ENVELOPES, WaveSettings, run_waves
from yure.motion.targets import Notification
from yure.solver.system.structure import Structure

# These words in a motion's name suggest a design wave: site wave, notification, simulated, artificial, BCJ.
_DESIGN_WAVE_NAME = re.compile(r"(?i)サイト波|告示|模擬|人工|kokuji|site.?wave|artificial|bcj")
# An unscaled record with a PGV below this, in m/s, was probably read in the wrong unit.
_FAINT_PGV = 0.02
_CUSTOMARY_FIT = Criteria(longest_period=10.0, scatter=0.05, mean_error=0.02)


def wave_orders(settings: CheckSettings, shortest_period: float) -> list[tuple[Notification, int, float]]:
    """The arguments of `notification_wave` for each wave to generate: target, seed and shortest fitted period.

    `shortest_period` is the shortest period of the model that matters, in s.
    """
    fitted_from = USUAL_SHORTEST_PERIOD if shortest_period >= USUAL_SHORTEST_PERIOD else SHORTEST_PERIOD
    levels = dict.fromkeys(level.shaking for level in settings.levels)
    targets = [Notification(level=level, ground=settings.ground, zone=settings.zone) for level in levels]
    return list(product(targets, range(1, settings.waves + 1), [fitted_from]))


@functools.lru_cache(maxsize=24)
def notification_wave(target: Notification, seed: int, shortest_period: float) -> MatchResult:
    """A random-phase wave fitted to the building law's notification spectrum, from `shortest_period` to 10 s.

    If the plain fit misses its criteria, the wave is fitted again with refinement.
    """
    criteria = _CUSTOMARY_FIT.replace(shortest_period=shortest_period)
    rise, hold, duration = CUSTOMARY_ENVELOPES[target.level]
    wave = WaveSettings(seed=seed, rise=rise, hold=hold, duration=duration)
    for refine in (False, True):
        (fit,) = run_to_end(run_waves(wave, MatchSettings(target=target, refine=refine, criteria=criteria)))
        if fit.passed:
            break
    return fit


def angles_for(
    settings: CheckSettings, model: Model, structure: Structure, motions: Sequence[Motion]
) -> tuple[float, ...]:
    """The angles by which each motion is turned, in rad.

    Unless the settings give them, they are 0° and 90°, so that each component acts along each axis. A model with one
    axis needs only one angle if no motion has two components. A building that is turned in plan gets its own axes too.
    """
    if settings.angles is not None:
        return tuple(dict.fromkeys(settings.angles))
    if own := turn_in_plan(model):
        return 0.0, math.pi / 2, own, own + math.pi / 2
    if structure.only_axis is None or any(motion.components == 2 for motion in motions):
        return 0.0, math.pi / 2
    return (structure.only_axis * math.pi / 2,)


def _property_sets(settings: CheckSettings, model: Model, notices: list[Message]) -> list[Properties]:
    """The sets of device properties to run: those asked for that the model has. May add a notice to `notices`."""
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
    """List the cases to run, each with its scale. Notices about the motions are added to `notices`.

    A design wave runs only at its own level. A case in which nothing acts along the model's axis is left out.
    """
    cases, angles = [], angles_for(settings, model, structure, motions)
    for (number, level), (index, motion) in product(enumerate(settings.levels), _distinct(motions, notices)):
        is_wave = motion.is_design_wave
        if is_wave and motion.design_level is None and len({each.shaking for each in settings.levels}) > 1:
            notices.append(_every_level_notice(motion))
        notices += _input_notices(settings, motion, is_scaled=bool(level.pgv) or level.scale != 1)
        for angle in angles if motion.design_level in (None, level.shaking) else ():
            turned = turn(motion, settings.component if motion.components == 2 else "x", angle)
            acting = acting_motion(structure, motion, turned)
            if acting.pga <= 1e-6 * motion.pga:
                if settings.angles is not None and motion.pga > 0:
                    notices.append(_nothing_acts_notice(motion, angle))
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
    if not cases:
        raise InputError(
            "check.no-case",
            "no motion acts on the model at these levels and angles. A design wave runs at its own level only",
        ).at(field="motions")
    varied = _property_sets(settings, model, notices)
    return [case.replace(properties=properties) for case in cases for properties in varied]


def _input_notices(settings: CheckSettings, motion: Motion, *, is_scaled: bool) -> Iterator[Message]:
    """Notices for an unscaled record that is very faint, and for a wave that was fitted for another ground or zone."""
    target, defaults = motion.fitted.target if motion.fitted else None, CheckSettings()
    if not motion.is_design_wave and not is_scaled and 0 < motion.pgv < _FAINT_PGV:
        yield message(
            "check.faint-record",
            "{name} runs as it is, with a PGV of only {pgv:.2g} cm/s. Check the unit that it was read in.",
            name=motion.name,
            pgv=100 * motion.pgv,
        )
    elif motion.is_design_wave and isinstance(target, Notification):
        differing = [key for key in ("ground", "zone") if getattr(settings, key) != getattr(target, key)]
        # A ground or zone left at its default may not have been chosen at all, so a mismatch there gives only a note.
        is_chosen = any(getattr(settings, key) != getattr(defaults, key) for key in differing)
        if differing:
            yield message(
                "check.other-site" if is_chosen else "check.own-site",
                "{name} was fitted for another ground or zone than this check's, and runs as it is.",
                name=motion.name,
            )


def _treatment(motion: Motion) -> tuple[object, ...]:
    """Everything besides its samples that decides how a motion is run and judged."""
    return motion.dt, motion.samples, motion.is_design_wave, motion.design_level, motion.fitted


def _every_level_notice(wave: Motion) -> Message:
    return message(
        "check.every-level",
        "{name}: its target belongs to neither level, so this wave runs as it is at both. Its level can be set with "
        "the motion.",
        name=wave.name,
    )


def _is_same(one: Motion, other: Motion) -> bool:
    """Motions that both have a vertical component must agree in it too."""
    verticals = [each.vertical for each in (one, other) if each.vertical is not None]
    return np.array_equal(one.acceleration, other.acceleration) and (
        len(verticals) < 2 or np.array_equal(verticals[0], verticals[1])
    )


def _distinct(motions: Sequence[Motion], notices: list[Message]) -> Iterator[tuple[int, Motion]]:
    """Yield each motion with its index. A duplicate is skipped with a notice, as it would count twice in the mean."""
    by_peak: dict[float, list[Motion]] = {}
    for index, motion in enumerate(motions):
        earlier = by_peak.setdefault(motion.pga, [])
        alike = (each for each in earlier if _treatment(each) == _treatment(motion))
        if original := next((each for each in alike if _is_same(each, motion)), None):
            notices.append(
                message(
                    "check.twice",
                    "{name} is the same motion as {other}, so it was not run again.",
                    name=motion.name,
                    other=original.name,
                )
            )
        else:
            earlier.append(motion)
            yield index, motion


def _nothing_acts_notice(motion: Motion, angle: float) -> Message:
    return message(
        "check.nothing-acts",
        "{name}: turned by {degrees:.4g}°, nothing of it acts along the model's axis. It was not run so.",
        name=motion.name,
        degrees=math.degrees(angle),
    )


def _scaling_notices(motion: Motion, acting: Motion) -> Iterator[Message]:
    """Notices about scaling a record to a PGV: its velocity drifts, or it seems to be a design wave.

    `acting` is the part of the motion that acts on the model.
    """
    for notice in acting.with_drift_notice().notices[len(acting.notices) :]:
        yield message(notice.code, "{name}: {notice}", name=motion.name, notice=notice)
    if motion.use is None and _DESIGN_WAVE_NAME.search(motion.name):
        yield message(
            "check.named-like-a-wave",
            "{name} is scaled like a record, though its name is that of a design wave. Say on the Motions tab, or with "
            "--very-rare-wave, which it is.",
            name=motion.name,
        )
    if motion.fitted is not None:
        yield message(
            "check.as-record",
            "{name} was fitted to a target, but is marked as a record, so it is scaled.",
            name=motion.name,
        )
