"""A design check as tables and figures."""

import functools
import math
from dataclasses import replace
from typing import Any

import numpy as np

from yure.analysis.check.coverage_display import coverage_numbers, coverage_table, level_names, motions_table
from yure.analysis.check.result import CheckResult
from yure.analysis.check.settings import CUSTOMARY, level_fields
from yure.analysis.check.values import CRITERIA, STANDING, Case, Verdict
from yure.analysis.details.display import supports_table
from yure.analysis.details.result import SupportPeaks
from yure.analysis.dynamic.storey_display import (
    BEARING_QUANTITIES,
    Quantity,
    curves_figure,
    has_curves,
    has_lone_values,
    listed_for,
    present_in,
    quantities,
)
from yure.analysis.dynamic.storey_peaks import APART
from yure.analysis.fields import property_options
from yure.model.display.kinds import display_of
from yure.motion.display.spectra import with_target_names
from yure.show import form, units
from yure.show.figure import Axis, Figure, Label, Series, Style
from yure.show.language import say, tr
from yure.show.result import outcome_name
from yure.show.table import Cell, Column, Table


def shown_quantities(result: CheckResult, level: int | None = None) -> dict[str, Quantity]:
    """The quantities that have a value in some finished case of this level, or of any level."""
    return present_in(list(result.finished(level).values()), result.model)


def motion_name(result: CheckResult, case: Case) -> str:
    return with_target_names(result.motions[case.motion].name)


def _varies_properties(result: CheckResult) -> bool:
    return any(case.properties != "standard" for case in result.cases)


def case_name(result: CheckResult, index: int) -> str:
    """A case's label: its number and motion, then its direction and device properties where cases differ in those."""
    case = result.cases[index]
    angle = f"{math.degrees(case.angle):.4g}°" if len(result.angles) > 1 else ""
    direction = (
        case.component
        if result.model.AXES == 1 and all(each % (math.pi / 2) < 1e-9 for each in result.angles)
        else angle
    )
    parts = motion_name(result, case), direction, dict(property_options())[case.properties] * _varies_properties(result)
    return f"{index + 1}: {', '.join(filter(None, parts))}"


def conclusion(result: CheckResult, level: int | None = None) -> str:
    """The verdict of one level, or of the whole check, in a word or two."""
    if any(notice.code in ("result.stale", "result.superseded") for notice in result.notices):
        return tr("Out of date")
    verdicts = [each for each in result.verdicts if level in (None, each.level)]
    if any(each.passed is False for each in verdicts):
        return tr("Not met")
    return tr("Met") if result.passes(level) else tr("Not shown")


def _named_storey(number: int, name: str) -> str:
    return tr("{number} (named {name})", number=number, name=name) if name.isdigit() else f"{number} ({name})"


def _verdict_cells(result: CheckResult, verdict: Verdict) -> list[Cell]:
    """A verdict's row of the table: criterion, limit, worst value, storey, governing case and verdict."""
    word = {
        True: tr("Met"),
        False: tr("Not met"),
        None: tr("Not checked") if verdict.limit is None and not result.reasons(verdict) else tr("Not shown"),
    }
    ending = [None if verdict.case is None else case_name(result, verdict.case), word[verdict.passed]]
    if verdict.quantity == STANDING:
        return [tr("Cases collapsed or failed"), 0, verdict.value, None, *ending]
    quantity, key = quantities(result.model)[verdict.quantity], CRITERIA[verdict.quantity]
    customary = CUSTOMARY[result.settings.levels[verdict.level].shaking].get(key, 0.0)
    if key == "brace_limit" and (level := result.settings.levels[verdict.level]).brace_limit is None:
        customary = CUSTOMARY[level.shaking]["member_limit"]
    is_customary = verdict.limit is not None and math.isclose(verdict.limit, customary)
    label = units.titled(quantity.label, units.NONE if quantity.unit == units.RADIAN else quantity.unit)
    names, storey = result.model.storey_names, verdict.storey
    place = (
        None
        if storey is None
        else units.worded(_named_storey(storey + 1, names[storey]), storey + 1)
        if names and names[storey] not in ("", str(storey + 1))
        else display_of(result.model).levels().column.cell(storey)
    )
    limit, value = quantity.cell(verdict.limit), quantity.cell(verdict.value)
    if verdict.passed is False and verdict.value and limit == value:
        # The value and the limit round to the same text, which would look like a pass. Show more digits.
        shown = verdict.value * quantity.unit.per_core_unit
        value = units.worded(f"1/{1 / shown:.6g}" if quantity.unit == units.RADIAN else f"{shown:.6g}", shown)
    return [label + (" *" if is_customary else ""), limit, value, place, *ending]


def headline(result: CheckResult) -> str:
    """The conclusion of the whole check in one line, with that of each level if there are several."""
    whole, names = tr("Verdicts: {conclusion}", conclusion=conclusion(result)), level_names(result)
    each = [f"{name}: {conclusion(result, level)}" for level, name in enumerate(names)]
    return f"{whole}  ({';  '.join(each)})" if len(names) > 1 else whole


def _governing_members(result: CheckResult, verdicts: list[Verdict]) -> list[str]:
    """A line for each verdict on a space frame's member ductility, which names the member."""
    return [
        tr("{level}: the member ductility is that of {name}.", level=level_names(result)[each.level], name=name)
        for each in verdicts
        if each.quantity == "member_ductility"
        and each.case is not None
        and (name := result.cases[each.case].governing_member)
    ]


def verdict_table(result: CheckResult, *, with_reasons: bool = True) -> Table:
    """A table with a row for each of the result's `verdicts`. Its note gives the reasons for any that is not shown."""
    names, verdicts = level_names(result), result.verdicts
    rows = [[names[verdict.level], *_verdict_cells(result, verdict)] for verdict in verdicts]
    storey = display_of(result.model).levels().column.heading
    headings = tr("Level"), tr("Criterion"), tr("Limit"), tr("Worst value"), storey, tr("Governing case"), tr("Verdict")
    note = (
        tr("* A customary limit, unconfirmed against any standard.")
        if any(str(row[1]).endswith("*") for row in rows)
        else ""
    )
    columns = [Column(heading, list(cells)) for heading, cells in zip(headings, zip(*rows, strict=True), strict=True)]
    reasons = [f"{tr('Reason')}: {with_target_names(say(each))}" for each in result.reasons() if with_reasons]
    note = "\n".join(filter(None, [*reasons, *_governing_members(result, verdicts), note]))
    failing = [index for index, verdict in enumerate(verdicts) if verdict.passed is False]
    unshown = [index for index, row in enumerate(rows) if row[-1] == tr("Not shown")]
    title = tr("Verdicts: {conclusion}", conclusion=conclusion(result))
    return Table(title, columns, note=note, alarming=failing, doubtful=unshown)


def cases_table(result: CheckResult) -> Table:
    """A table with a row for each of the result's `cases`."""
    cases, names, shown = result.cases, level_names(result), shown_quantities(result)
    columns = [
        Column(tr("Case"), np.arange(1, len(cases) + 1)),
        Column(tr("Level"), [names[case.level] for case in cases]),
        Column(tr("Motion"), [motion_name(result, case) for case in cases]),
        Column(
            tr("Direction"),
            [case.angle for case in cases],
            units.DEGREE,
            decimals=0 if _angles_are_whole(result) else 2,
        ),
        *(
            [Column(tr("Component"), [case.component or None for case in cases])]
            if any(case.component for case in cases)
            else []
        ),
        *(
            [Column(tr("Device properties"), [dict(property_options())[case.properties] for case in cases])]
            if _varies_properties(result)
            else []
        ),
        Column(tr("Scale"), [case.scale for case in cases]),
        Column("PGA", [case.pga for case in cases], units.acceleration()),
        Column("PGV", [case.pgv for case in cases], units.velocity()),
        Column(tr("Outcome"), [outcome_name(case.outcome) for case in cases]),
    ]
    for key in [key for key in CRITERIA if key in shown and key not in ("residual_drift_angle", "acceleration")]:
        worst = [np.fmax.reduce(case.storeys.shown(key)) if case.storeys else np.nan for case in cases]
        columns.append(shown[key].column(np.array(worst)[::-1]))
    not_completed = [index for index, case in enumerate(cases) if case.outcome in ("collapsed", "diverged")]
    return Table(tr("Cases"), columns, alarming=not_completed)


def _angles_are_whole(result: CheckResult) -> bool:
    return all(round(math.degrees(angle), 6).is_integer() for angle in result.angles)


def levels_table(result: CheckResult) -> Table:
    """A table of each level's scaling and limits."""
    shown = shown_quantities(result)
    unjudged = set(CRITERIA.values()) - {CRITERIA.get(key) for key in shown} if shown else set()
    unjudged -= {CRITERIA[key] for key in APART for level in result.settings.levels if getattr(level, CRITERIA[key])}
    fields = [field for field in level_fields()[1:] if field.suits_any([result.model]) and field.key not in unjudged]
    columns = [Column(tr("Quantity"), [units.titled(field.label, field.unit) for field in fields])]
    for name, level in zip(level_names(result), result.settings.levels, strict=True):
        columns.append(Column(name, [field.text(getattr(level, field.key)) or field.blank for field in fields]))
    return Table(tr("Levels"), columns)


def envelope_table(result: CheckResult, level: int) -> Table:
    """A table of each storey's largest values over the cases of one level."""
    columns = display_of(result.model).level_columns()
    for key, quantity in shown_quantities(result, level).items():
        is_above = quantity.of_floor and result.model.IS_BUILDING
        label = (
            tr("{quantity}", context="of the floor above a storey", quantity=quantity.label)
            if is_above
            else quantity.label
        )
        columns.append(quantity.column(result.envelope(key, level), label))
        if (design := _design_values(result, key)) is not None:
            columns.append(
                quantity.column(
                    design,
                    tr("Ai design", context="shear")
                    if key == "shear"
                    else tr("Ai design", context="shear coefficient"),
                )
            )
    note = tr("Displacement and acceleration are those of each storey's top.")
    return Table(tr("Envelope, {level}", level=level_names(result)[level]), columns, note=note)


def _design_values(result: CheckResult, key: str) -> Any:
    """The Ai design values to compare with the quantity `key`, or None if it has none."""
    return {"shear": result.design_shears, "shear_coefficient": result.design_coefficients}.get(key)


def quantity_table(result: CheckResult, key: str, level: int) -> Table:
    """A table of one quantity by storey, with a column for each case of the level, the envelope and the mean."""
    quantity = quantities(result.model)[key]
    columns = display_of(result.model).level_columns(floors=quantity.of_floor)
    for index, peaks in result.finished(level).items():
        columns.append(quantity.column(peaks.shown(key), tr("Case {number}", number=index + 1)))
    columns += [
        quantity.column(result.envelope(key, level), tr("Envelope")),
        quantity.column(result.mean(key, level), tr("Mean")),
    ]
    note = (
        tr("The mean is that of the angle at which it is largest.") if len(result.axes) > 1 < len(result.angles) else ""
    )
    return Table(f"{quantity.label}, {level_names(result)[level]}", columns, note=note)


def level_tables(result: CheckResult) -> list[Table]:
    return [
        table
        for level in range(len(result.settings.levels))
        for table in (envelope_table(result, level), quantity_table(result, "drift_angle", level))
    ]


def _supports_tables(result: CheckResult) -> list[Table]:
    """For each level, the supports' largest values over its cases."""
    found = []
    for level, name in enumerate(level_names(result)):
        if peaks := [case.supports for case in result.cases if case.level == level and case.supports]:
            table = supports_table(functools.reduce(SupportPeaks.widened, peaks))
            found.append(replace(table, title=f"{table.title}, {name}"))
    return found


def tables(result: CheckResult) -> list[Table]:
    """The result's tables. Scripts may take the first ones by position, so coverage and supports come last."""
    judged = verdict_table(result), levels_table(result), cases_table(result)
    return [*judged, *level_tables(result), coverage_table(result), motions_table(result), *_supports_tables(result)]


def printed_tables(result: CheckResult) -> list[Table]:
    """The tables that the command line prints, ending with the verdicts."""
    covered = coverage_table(result), motions_table(result), cases_table(result)
    return [*covered, *level_tables(result)[::2], *_supports_tables(result), verdict_table(result)]


def case_tables(result: CheckResult) -> list[Table]:
    """A `quantity_table` for each level and each quantity. The drift angle is left out, since `tables` has it."""
    return [
        quantity_table(result, key, level)
        for level in range(len(result.settings.levels))
        for key in shown_quantities(result, level)
        if key != "drift_angle"
    ]


def _colours(result: CheckResult, level: int) -> dict[int, int]:
    """The colour of each case of a level, keyed by the case's index. A motion keeps its colour in every direction."""
    places: dict[int, int] = {}
    cases = ((index, case) for index, case in enumerate(result.cases) if case.level == level)
    return {index: places.setdefault(case.motion, len(places)) for index, case in cases}


def _styles(result: CheckResult, first: Style, second: Style) -> tuple[list[Style], list[tuple[str, Style]]]:
    """Each case's line style, and the legend's keys for the styles.

    If the check has exactly two directions, they get the styles `first` and `second`. Otherwise all cases get `first`.
    """
    if len({case.angle for case in result.cases}) != 2:
        return [first] * len(result.cases), []
    styles = dict(zip(sorted({case.angle for case in result.cases}), (first, second), strict=True))
    keys = [(tr("Direction {degrees:.4g}°", degrees=math.degrees(angle)), style) for angle, style in styles.items()]
    return [styles[case.angle] for case in result.cases], keys


def _bars_by_case(result: CheckResult, key: str, level: int) -> Figure:
    """A figure with a bar for each case, for a quantity that only an isolation storey has."""
    quantity, finished, limit = quantities(result.model)[key], result.finished(level), result.limit(key, level)
    colours = _colours(result, level)
    series = [
        Series(
            motion_name(result, result.cases[index]),
            [0, np.nanmax(peaks.shown(key))],
            [index + 1] * 2,
            colours[index],
            "bold",
            detail=case_name(result, index),
        )
        for index, peaks in finished.items()
    ]
    numbers = [index + 1 for index, case in enumerate(result.cases) if case.level == level]
    span = min(numbers, default=1) - 0.5, max(numbers, default=1) + 0.5
    if limit is not None:
        series.append(Series(tr("Limit"), [limit, limit], span, "error", "bold"))
    title = f"{quantity.label}, {level_names(result)[level]}"
    return Figure(title, quantity.axis, Axis(tr("Case"), whole=True, span=span), series, shares_legend=True, slim=True)


def profile(result: CheckResult, key: str, level: int) -> Figure:
    """One quantity against height at one level, with the envelope, the mean and the limit.

    The level's finished cases come first among the figure's series, in their order.
    """
    if key in BEARING_QUANTITIES:
        return _bars_by_case(result, key, level)
    quantity, envelope, model_display = (
        quantities(result.model)[key],
        result.envelope(key, level),
        display_of(result.model),
    )
    levels = model_display.levels(floors=quantity.of_floor)
    heights, (low, high) = levels.places, levels.edges
    is_single = len(heights) == 1 or has_lone_values(envelope)
    styles, keys = _styles(result, "points", "rings") if is_single else _styles(result, "thin", "dotted")
    colours = _colours(result, level)
    series = [
        Series(
            motion_name(result, result.cases[index]),
            peaks.shown(key),
            heights,
            colours[index],
            styles[index],
            detail=case_name(result, index),
        )
        for index, peaks in result.finished(level).items()
    ]
    series.append(Series(tr("Envelope"), envelope, heights, "ink", "triangles" if is_single else "bold"))
    if result.is_complete(level):
        series.append(Series(tr("Mean"), result.mean(key, level), heights, "ink", "crosses" if is_single else "dashed"))
    if (design := _design_values(result, key)) is not None:
        series.append(Series(tr("Ai design"), np.repeat(design, 2), (heights[:, None] + [-0.5, 0.5]).ravel(), "muted"))
    labels = []
    if (limit := result.limit(key, level)) is not None:
        series.append(Series(tr("Limit"), [limit, limit], levels.edges, "error", "bold"))
        labels.append(Label(f"{quantity.cell(limit)} ", limit, low + 0.96 * (high - low), "error", before=True))
    title = f"{quantity.label}, {level_names(result)[level]}"
    return Figure(title, quantity.axis, levels.axis, series, labels=labels, shares_legend=True, slim=True, keys=keys)


def profiles(result: CheckResult, level: int) -> list[Figure]:
    return [profile(result, key, level) for key in shown_quantities(result, level)]


def storey_curves(result: CheckResult, level: int) -> list[Figure]:
    """The storeys' skeleton curves with the peaks of the level's cases marked, one figure for each axis."""
    styles, keys = _styles(result, "points", "rings")
    colours = _colours(result, level)
    cases = [
        (motion_name(result, result.cases[i]), colours[i], styles[i], peaks)
        for i, peaks in result.finished(level).items()
    ]
    drawn = [
        curves_figure(
            tr("Peaks on the storeys' curves, {axis}", axis=f"{name}, {level_names(result)[level]}"),
            springs,
            axis,
            cases,
            display_of(result.model).storey_marks(),
        )
        for axis, (name, springs) in enumerate(zip("XY", result.storey_springs, strict=False))
        if springs and cases and has_curves(result.model)
    ]
    return [replace(figure, keys=keys) for figure in drawn]


def figures(result: CheckResult) -> list[Figure]:
    levels = range(len(result.settings.levels))
    return [figure for level in levels for figure in (*profiles(result, level), *storey_curves(result, level))]


def summary(result: CheckResult) -> tuple[list[Table], list[Figure]]:
    """The tables and figures that a report opens with: the coverage, the verdicts, and each level's deformation."""
    worst = next(
        (key for key in ("bearing_displacement", "frame_drift_angle") if key in shown_quantities(result)), "drift_angle"
    )
    drifts = [replace(profile(result, worst, level), slim=False) for level in range(len(result.settings.levels))]
    return [coverage_table(result), verdict_table(result)], drifts * (worst in shown_quantities(result))


def used(result: CheckResult) -> form.Values:
    """The values that the check chose for settings left empty."""
    coefficients = result.design_coefficients
    return {
        "angles": result.angles,
        "properties": tuple(dict.fromkeys(case.properties for case in result.cases)),
        "design_period": result.design_period,
        "design_coefficient": None if coefficients is None else float(coefficients[np.isfinite(coefficients)][0]),
        "step": tuple(sorted({case.step for case in result.cases if case.step})) or None,
    }


def numbers(result: CheckResult) -> dict[str, Any]:
    names = level_names(result)
    return {
        "passed": result.passed,
        "reasons": [str(reason) for reason in result.reasons()],
        "coverage": coverage_numbers(result),
        "envelope": {key: result.envelope(key) for key in listed_for(result.model)},
        "design_shear": result.design_shears,
        "levels": [
            {
                "name": name,
                "passed": result.passes(level),
                "envelope": {key: result.envelope(key, level) for key in listed_for(result.model)},
                "mean": {key: result.mean(key, level) for key in listed_for(result.model)},
            }
            for level, name in enumerate(names)
        ],
        "verdicts": [
            verdict._asdict() | {"reasons": [*map(str, result.reasons(verdict))]} for verdict in result.verdicts
        ],
        "cases": [
            {
                "level": case.level,
                "motion": result.motions[case.motion].name,
                "angle_deg": math.degrees(case.angle),
                **({"properties": case.properties} if result.model.has_devices else {}),
                "scale": case.scale,
                "outcome": case.outcome,
                **{key: case.storeys and getattr(case.storeys, key) for key in listed_for(result.model)},
            }
            for case in result.cases
        ],
    }
