"""What a design check covered, and what it left unjudged, in words."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any

from yure.analysis.check import scope
from yure.analysis.check.result import CheckResult
from yure.analysis.check.values import CRITERIA, Case
from yure.analysis.dynamic.storey_display import quantities
from yure.analysis.dynamic.storey_peaks import APART
from yure.analysis.fields import property_options
from yure.model import MemberModel, Model
from yure.motion.display.purpose import purpose_numbers, purpose_text
from yure.motion.display.spectra import with_target_names
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table


def level_names(result: CheckResult) -> list[str]:
    """A distinct name for each level. Its PGV, and then its position, are added where names would be the same."""
    levels = result.settings.levels
    names = [
        tr("Level {number}", number=1 if level.shaking == "rare" else 2)
        + (f" × {level.scale:g}" if level.scale != 1 else "")
        for level in levels
    ]
    names = [
        f"{name}, {100 * level.pgv:g} cm/s" if names.count(name) > 1 and level.pgv else name
        for name, level in zip(names, levels, strict=True)
    ]
    return [f"{name} ({index + 1})" if names.count(name) > 1 else name for index, name in enumerate(names)]


def _span(values: Sequence[float], pattern: str = ".3g") -> str:
    """The range of `values` as text, such as "0.5–1.2". It is one number if both ends read the same."""
    return "–".join(dict.fromkeys(format(each, pattern) for each in (min(values), max(values))))


def _by_motion(result: CheckResult) -> dict[tuple[int, int], list[Case]]:
    """The cases, grouped by the indices of their level and motion."""
    groups: dict[tuple[int, int], list[Case]] = {}
    for case in result.cases:
        groups.setdefault((case.level, case.motion), []).append(case)
    return groups


def _motions_text(result: CheckResult, level: int) -> str:
    cases, parts = [case for case in result.cases if case.level == level], []
    if records := [case for case in cases if not result.motions[case.motion].is_design_wave]:
        parts.append(
            tr(
                "records: {count}, at {pgv} cm/s (× {scale})",
                count=len({case.motion for case in records}),
                pgv=_span([100 * case.pgv for case in records]),
                scale=_span([case.scale for case in records]),
            )
        )
    if waves := [case for case in cases if result.motions[case.motion].is_design_wave]:
        count = len({case.motion for case in waves})
        parts.append(tr("design waves: {count} (× {scale})", count=count, scale=f"{waves[0].scale:g}"))
    return "; ".join(parts)


def periods(result: CheckResult, axis: int) -> tuple[float, float] | None:
    """The shortest elastic period that matters along `axis`, and the longest secant period of any case, in s."""
    ranges = [each for case in result.cases if case.periods and (each := case.periods[axis])]
    return (min(each[0] for each in ranges), max(each[1] for each in ranges)) if ranges else None


def _has_independent_columns(model: Model) -> bool:
    if not isinstance(model, MemberModel):
        return True
    is_column = model.geometry.members.is_steep
    return any(each.hinges not in (None, "interacting") for each in compress(model.members, is_column))


def unjudged(result: CheckResult) -> Iterator[str]:
    """Phrases for what was not judged: quantities with no limit or no value, and effects that the runs leave out."""
    model, named, levels = result.model, quantities(result.model), result.settings.levels
    absent, without_limit = [], dict[tuple[int, ...], list[str]]()
    for quantity, key in CRITERIA.items():
        label, exists = named[quantity].label, bool(scope.storeys_judged(model, quantity))
        is_idle = not exists and quantity != "frame_drift_angle" and not scope.is_customary(levels, key)
        if quantity in APART and quantity.endswith(("force", "stroke")) and not is_idle:
            continue
        if is_idle or any(scope.is_waived(model, level, quantity) for level in levels):
            absent.append(label)
        elif exists and (numbers := tuple(each for each in range(len(levels)) if result.limit(quantity, each) is None)):
            without_limit.setdefault(numbers, []).append(label)
    for numbers, labels in without_limit.items():
        if len(numbers) == len(levels):
            yield tr("{quantity} (no limit)", quantity=", ".join(labels))
        else:
            names = ", ".join(level_names(result)[number] for number in numbers)
            yield tr("{quantity} (no limit at {levels})", quantity=", ".join(labels), levels=names)
    if absent:
        yield tr("{quantity} (the model has none)", quantity=", ".join(absent))
    yield tr("shaking across the model's axis") if len(result.axes) == 1 else tr("other angles")
    if not result.settings.vertical:
        yield tr("vertical shaking")
    if model.HAS_NODES:
        yield tr("local and lateral-torsional buckling, warping of H shapes, hoops for torsion, joints and connections")
        if any(each.kind == "general" for each in model.member_sections):  # type: ignore[union-attr]
            yield tr("the axial and shear strengths of general sections")
        yield tr("the axial forces of beams in rigid floors, the strength and uplift of supports")
        if model.all_bearings:
            yield tr("the bearings' strength in compression")
            yield tr("the effect on drifts of the bearings' loads times their displacements")
    elif model.HAS_HINGES:
        yield tr("the effect of gravity moments on drifts")
        yield tr("the strength and uplift of supports")
    if any(case.with_interaction for case in result.cases) and _has_independent_columns(model):
        yield tr("the effect on drifts of the interaction in columns with independent hinges")
    if not result.settings.p_delta:
        yield "P-Δ"


def coverage_rows(result: CheckResult) -> list[tuple[str, str]]:
    """What the check covered, as (label, text). The levels come first, and what was not judged comes last."""
    rows = [(name, _motions_text(result, level)) for level, name in enumerate(level_names(result))]
    counts = [result.motions[index].components for index in {case.motion for case in result.cases}]
    ranges = [(axis, period_range) for axis in result.axes if (period_range := periods(result, axis))]
    sets = [dict(property_options())[each] for each in dict.fromkeys(case.properties for case in result.cases)]
    rows += [
        (tr("Components"), tr("pairs: {pairs}; single: {singles}", pairs=counts.count(2), singles=counts.count(1))),
        (tr("Angles"), ", ".join(f"{math.degrees(angle):.4g}°" for angle in result.angles)),
        (tr("Device properties"), ", ".join(sets) if result.model.has_devices else ""),
        (
            tr("Periods that matter, as it softens"),
            "; ".join(f"{'XY'[axis]} {_span(period_range)} s" for axis, period_range in ranges),
        ),
        (tr("Not judged"), "; ".join(unjudged(result))),
    ]
    return [(label, text) for label, text in rows if text]


def coverage_lines(result: CheckResult) -> list[str]:
    """The `coverage_rows` in three lines: the motions, how they were run, and what was not judged."""
    *rows, last = (f"{name}: {text}" for name, text in coverage_rows(result))
    count = len({case.level for case in result.cases})
    return ["  ·  ".join(rows[:count]), "  ·  ".join(rows[count:]), last]


def coverage_table(result: CheckResult) -> Table:
    labels, texts = zip(*coverage_rows(result), strict=True)
    return Table(tr("What the check covered"), [Column(tr("Item"), labels), Column(tr("Covered"), texts)])


def motions_table(result: CheckResult) -> Table:
    """A table of each motion at each level: how it was scaled, and how near a design wave comes to its target."""
    groups, names = _by_motion(result), level_names(result)
    ratios: dict[tuple[int, int], float] = {}
    for cover in result.covers or ():
        if cover.has_target:
            ratios[cover.level, cover.motion] = min(cover.ratio, ratios.get((cover.level, cover.motion), math.inf))
    motions = [result.motions[motion] for _, motion in groups]
    columns = [
        Column(tr("Level"), [names[level] for level, _ in groups]),
        Column(tr("Motion"), [with_target_names(motion.name) for motion in motions]),
        Column(tr("Taken as"), [tr("design wave") if each.is_design_wave else tr("record") for each in motions]),
        Column(tr("Components"), [", ".join(motion.component_names) for motion in motions]),
        Column(tr("Scale"), [_span([case.scale for case in cases]) for cases in groups.values()]),
        Column(tr("Fitted to"), [purpose_text(motion.fitted) or None for motion in motions]),
        Column(tr("Least share of the target"), [ratios.get(key) for key in groups], units.PER_CENT, decimals=0),
    ]
    note = tr("The share is that of the wave's own spectrum, at the periods that the model had under it.")
    return Table(tr("Motions covered"), columns, note=note if ratios else "")


def coverage_numbers(result: CheckResult) -> dict[str, Any]:
    return {
        "motions": [
            {
                "level": level,
                "name": (motion := result.motions[index]).name,
                "design_wave": motion.is_design_wave,
                "components": motion.components,
                "scales": sorted({case.scale for case in cases}),
                "purpose": purpose_numbers(motion),
            }
            for (level, index), cases in _by_motion(result).items()
        ],
        "angles_deg": [math.degrees(angle) for angle in result.angles],
        "properties": list(dict.fromkeys(case.properties for case in result.cases)),
        "periods": {"XY"[axis]: periods(result, axis) for axis in result.axes},
        "spectra": [cover.model_dump() for cover in result.covers or ()],
        "unjudged": list(unjudged(result)),
    }
