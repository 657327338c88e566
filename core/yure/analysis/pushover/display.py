"""A pushover as tables and figures."""

from dataclasses import replace
from typing import Any

import numpy as np

from yure.analysis.details import display as detail_display
from yure.analysis.member_limits import axial_display as column_display
from yure.analysis.member_limits.axial import axial_range, end_forces, governing_end
from yure.analysis.members import display as member_display
from yure.analysis.members.envelopes import of_steps
from yure.analysis.pushover.result import PushoverResult
from yure.analysis.springs.display import spring_labels, springs_tables
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.display import (
    can_crack,
    curve_axes,
    end_labels,
    equivalent_curves,
    events_of,
    member_pose,
    path_name,
    pier_axes,
    pose_at,
    storey_curves,
)
from yure.analysis.static.path import Path
from yure.model import MemberModel, Model, SpaceFrame
from yure.model.components.equal_area import takeda_damping
from yure.model.components.springs import Takeda
from yure.model.display.kinds import display_of
from yure.model.grid_frame.members import members
from yure.model.members.sections import ConcreteSection
from yure.show import units
from yure.show.drawing import Drawing
from yure.show.figure import Axis, Colour, Figure, Series, storey_axis
from yure.show.language import tr
from yure.show.result import Presenter
from yure.show.table import Cell, Column, Table
from yure.solver.elements.contract import TRANSLATION, WALL_EDGE_ELONGATION


def _is_without_concrete(result: PushoverResult) -> bool:
    """Whether this is a member model in which nothing cracks, so that Takeda's rule and its words do not apply."""
    model = result.model
    if not isinstance(model, MemberModel) or can_crack(result.springs):
        return False
    concrete = {each.name for each in model.sections if isinstance(each, ConcreteSection)}
    return not any(each.hinges and each.section in concrete for each in model.members)


def _pier_figures(result: PushoverResult) -> list[Figure]:
    levels, paths = display_of(result.model).levels(floors=True), list(enumerate(result.paths))
    curves = [Series(path_name(path), *path.curves(result.springs)[0], index) for index, path in paths]
    shapes = [
        Series(path_name(path), path.along(path.displacements[-1]), levels.places, index, "marked")
        for index, path in paths
    ]
    displacement_axis = Axis(tr("Displacement"), units.length(), from_zero=True)
    return [
        Figure(tr("Load and displacement"), *pier_axes(), curves),
        Figure(tr("Displacement at the last step"), displacement_axis, levels.axis, shapes),
        equivalent_curves(result.paths),
    ]


def column_paths(result: PushoverResult, path: Path, end: int) -> list[Figure]:
    """The path of axial force and moment at one end of an interacting column, through one push."""
    forces = end_forces(result.model, path.forces, end)
    return column_display.path_figures(result.model, end, forces, np.arange(path.steps + 1.0))


def figures(result: PushoverResult) -> list[Figure]:
    """The comparison of the patterns, then the force paths of the column that yields most under the first pattern."""
    first = result.paths[0]
    end = governing_end(result.model, result.springs.ductilities_at(first.deformations[-1]))
    return [*comparisons(result), *([] if end is None else column_paths(result, first, end))]


def comparisons(result: PushoverResult) -> list[Figure]:
    """Figures that overlay the load patterns: storey curves, final drifts, equivalent oscillators and damping."""
    if result.springs.are_sections:
        return _pier_figures(result)
    count = result.paths[0].drifts.shape[1]
    storeys, curves, profiles, dampings = np.arange(1, count + 1), [], [], []
    damping_ends: dict[int, tuple[float, float, Colour]] = {}
    for index, path in enumerate(result.paths):
        x, y = (
            np.pad(values.T, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
            for values in (path.storey_drifts, path.storey_shears)
        )
        curves += [
            Series(path_name(path), x, y, index),
            Series("", path.storey_drifts[-1], path.storey_shears[-1], index, "points"),
        ]
        angles = result.drift_angles(path)
        profiles.append(
            Series(path_name(path), (path.storey_drifts if angles is None else angles)[-1], storeys, index, "marked")
        )
        for storey, (spring, drifts, _) in enumerate(_fits(result, path)):
            if spring is not None:
                amplitudes = np.linspace(0, np.abs(drifts).max(), 80)
                dampings.append(
                    Series(
                        path_name(path),
                        amplitudes,
                        [takeda_damping(spring, each) for each in amplitudes],
                        index,
                        "thin",
                    )
                )
                damping_ends.setdefault(storey, (amplitudes[-1], dampings[-1].y[-1], index))
    drift = curve_axes()[0] if angles is None else Axis(tr("Drift angle"), units.RADIAN, from_zero=True)
    ends = zip(result.paths[0].storey_drifts[-1], result.paths[0].storey_shears[-1], strict=True)
    numbers = end_labels({storey: (x, y, 0) for storey, (x, y) in enumerate(ends)}) * (count > 1)
    damping_axes, damping_numbers = (
        (curve_axes()[0], Axis("h_eq", from_zero=True)),
        end_labels(damping_ends) * (count > 1),
    )
    return [
        Figure(tr("Storey curves"), *curve_axes(), curves, labels=numbers),
        Figure(tr("Drift at the last step"), drift, storey_axis(count), profiles),
        equivalent_curves(result.paths),
        Figure(tr("Takeda equivalent damping of each storey"), *damping_axes, dampings, labels=damping_numbers),
    ][: 3 + (bool(dampings) and not _is_without_concrete(result))]


def last_step_table(result: PushoverResult) -> Table:
    """Each pattern's shears and drifts at its last step, with their ratios to those of the first pattern."""
    first = result.paths[0]
    is_pier = result.springs.are_sections
    columns = display_of(result.model).level_columns(floors=is_pier)
    for path in result.paths:
        name, angles = path_name(path), result.drift_angles(path)
        columns.append(
            Column(
                tr("{pattern} shear", pattern=name),
                path.storey_shears[-1, ::-1],
                units.FORCE,
                decimals=0 if path.storey_shears[-1, 0] > 100 else None,
            )
        )
        if is_pier:
            displacements = path.along(path.displacements[-1, ::-1])
            columns.append(Column(tr("{pattern} displacement", pattern=name), displacements, units.length()))
            continue
        columns.append(Column(tr("{pattern} drift", pattern=name), path.storey_drifts[-1, ::-1], units.length()))
        if angles is not None:
            columns.append(
                Column(
                    tr("{pattern} drift angle", pattern=name), [units.reciprocal(angle) for angle in angles[-1, ::-1]]
                )
            )
        for label, quantity in (
            ((tr("Shear ratio"), "storey_shears"), (tr("Drift ratio"), "storey_drifts")) if path is not first else ()
        ):
            values, reference = (getattr(each, quantity)[-1, ::-1] for each in (path, first))
            columns.append(
                Column(
                    f"{label} {name}/{path_name(first)}",
                    values / np.where(reference == 0, np.nan, reference),
                    decimals=3,
                )
            )
    return Table(tr("Last step"), columns)


def _trilinear_cells(spring: Takeda | None, drifts: np.ndarray, shears: np.ndarray) -> list[Cell]:
    """One storey's cells in the table of trilinears. A storey without a fit shows only its initial stiffness."""
    if spring is None:
        first = float(shears[1] / drifts[1]) if len(drifts) > 1 and drifts[1] else None
        return [first, None, tr("not reached"), None, None, None]
    corners = spring.crack_force, spring.yield_force, spring.yield_deformation
    return [spring.stiffness, *corners, spring.post_yield_ratio, takeda_damping(spring, np.abs(drifts).max())]


def _fits(result: PushoverResult, path: Path) -> list[tuple[Takeda | None, np.ndarray, np.ndarray]]:
    """The (trilinear, drifts, shears) of each storey."""
    return [
        (spring, *curve)
        for spring, curve in zip(path.trilinears(result.springs), path.curves(result.springs), strict=False)
    ]


def _trilinears_table(result: PushoverResult) -> Table:
    rows = [
        (path_name(path), tr("whole pier") if result.springs.are_sections else storey, *_trilinear_cells(*fit))
        for path in result.paths
        for storey, fit in reversed(list(enumerate(_fits(result, path), 1)))
        if storey - 1 not in result.model.storeys_on_bearings_alone
    ]
    is_steel = _is_without_concrete(result)
    headings = (
        (tr("Pattern"), units.NONE),
        (tr("Part") if result.springs.are_sections else tr("Storey"), units.NONE),
        (tr("Stiffness"), units.stiffness()),
        (tr("First corner force") if is_steel else tr("Cracking force"), units.FORCE),
        (tr("Yield force"), units.FORCE),
        (tr("Yield deformation"), units.length()),
        (tr("Post-yield ratio"), units.NONE),
        *([] if is_steel else [("h_eq", units.NONE)]),
    )
    return Table(
        tr("Equal-area trilinears"),
        [Column(label, [row[index] for row in rows], unit) for index, (label, unit) in enumerate(headings)],
        note=tr("The first corner is fitted at a third of the yield force. It is not where a member first yields.")
        if is_steel
        else tr("The cracking force is the fitted first corner, a third of the yield force."),
    )


def _member_kinds(model: Model, springs: SpringSet) -> list[tuple[int, int, bool]]:
    """For each spring: its storey, its quantity, and whether it is a column's hinge."""
    is_column = np.zeros(len(springs.names), dtype=bool)
    if isinstance(model, SpaceFrame):
        is_column[members(model).hinge_places] = np.reshape(
            [each.is_column for each in members(model).bending], (-1, 1)
        )
    return list(zip(springs.storeys.tolist(), springs.quantities.tolist(), is_column.tolist(), strict=True))


def _order_table(result: PushoverResult) -> Table:
    """Where the report must shorten this table, it keeps the first event of each kind of member in each storey."""
    labels, rows, is_first = spring_labels(result.springs), [], []
    kinds = _member_kinds(result.model, result.springs)
    for path in result.paths:
        events = sorted(
            (steps[spring], labels[spring], name, kinds[spring])
            for name, _, steps in events_of(path, result.springs)
            for spring in np.flatnonzero(np.isfinite(steps))
        )
        firsts = {(name, kind): place for place, (_, _, name, kind) in reversed(list(enumerate(events)))}
        is_first += [firsts[name, kind] == place for place, (_, _, name, kind) in enumerate(events)]
        rows += [
            (path_name(path), step, np.interp(step, np.arange(path.steps + 1), path.storey_shears[:, 0]), label, name)
            for step, label, name, _ in events
        ]
    patterns, steps, shears, springs, names = zip(*rows, strict=True) if rows else [()] * 5
    columns: tuple[Column, ...] = (
        Column(tr("Pattern"), patterns),
        Column(tr("Step"), steps, decimals=1),
        Column(tr("Base shear"), shears, units.FORCE),
    )
    columns = (*columns, Column(tr("Name"), springs), Column(tr("Event"), names))
    # Being the first of its kind adds 2, so that it counts for more than any later yielding, but not than a failure.
    ranks = {tr("yields"): 1, tr("shear failure"): 4}
    importance = np.array([ranks.get(name, 0) + 1 / (2 + step) for name, step in zip(names, steps, strict=True)])
    title = tr("Order of yielding") if _is_without_concrete(result) else tr("Order of cracking and yielding")
    return Table(title, columns, importance + 2 * np.array(is_first))


def _wall_tables(result: PushoverResult) -> list[Table]:
    """The peak deformations and forces of a space frame's walls over all the patterns. Empty without wall edges."""
    springs = result.springs
    if WALL_EDGE_ELONGATION not in springs.quantities or springs.member_index is not None:
        return []
    deformations, forces = (
        np.vstack([getattr(path, key) for path in result.paths]) for key in ("deformations", "forces")
    )
    peaks = np.abs(deformations).max(axis=0), springs.largest_ductilities(deformations), np.abs(forces).max(axis=0)
    return springs_tables(springs, *peaks, quantities=(TRANSLATION, WALL_EDGE_ELONGATION))


def _member_tables(result: PushoverResult) -> list[Table]:
    """The peaks of a member model's members and braces over all the patterns."""
    model, springs, index = result.model, result.springs, result.springs.member_index
    if index is None or not isinstance(model, MemberModel):
        return []
    ductilities = np.array([springs.largest_ductilities(path.deformations) for path in result.paths]).max(axis=0)
    forces = np.vstack([path.forces for path in result.paths])
    return member_display.peak_tables(model, index, of_steps(index, forces, ductilities))


def drawings(result: PushoverResult) -> list[Drawing]:
    """A frame's hinges at the end of each push."""
    if not result.model.HAS_HINGES:
        return []
    model_display, springs, hinge_drawings = display_of(result.model), result.springs, []
    for path in result.paths:
        if result.model.HAS_NODES:
            pose = member_pose(result.model, springs, path, path.steps, springs.largest_ductilities(path.deformations))
        else:
            pose = pose_at(result.model, springs, path, path.steps, springs.sizes(path.deformations).max(axis=0))
        title = tr("Hinges at the last step, {pattern}", pattern=path_name(path))
        hinge_drawings.append(
            replace(list(model_display.views().values())[model_display.first_view()](pose), title=title, wide=True)
        )
    return hinge_drawings


def tables(result: PushoverResult) -> list[Table]:
    peaks = [
        *column_display.peak_tables(result.model, result.axial_forces),
        *detail_display.tables(result.details),
        *_wall_tables(result),
        *_member_tables(result),
    ]
    over_all = tr("Peaks over all the load patterns.") if len(result.paths) > 1 else ""
    return [
        last_step_table(result),
        _trilinears_table(result),
        _order_table(result),
        *(replace(table, note=f"{over_all} {table.note}".strip()) for table in peaks),
    ]


def step_tables(result: PushoverResult) -> list[Table]:
    """The storey curves and the equivalent oscillator's curve of each push, step by step."""
    return [figure.table() for path in result.paths for figure in (storey_curves(path), equivalent_curves([path]))]


def _path_numbers(result: PushoverResult, path: Path) -> dict[str, Any]:
    angles = result.drift_angles(path)
    columns = (
        path.storey_shears[-1],
        path.storey_drifts[-1],
        [None] * path.drifts.shape[1] if angles is None else angles[-1],
        [spring and spring.yield_force for spring in path.trilinears(result.springs)],
    )
    storeys = [
        dict(zip(("shear", "drift", "drift_angle", "yield_force"), values, strict=True))
        for values in zip(*columns, strict=True)
    ]
    return {"pattern": path.label, "outcome": path.outcome, "storeys": storeys} | column_display.numbers(
        result.model, axial_range(result.model, path.forces)
    )


def numbers(result: PushoverResult) -> dict[str, Any]:
    """The result for JSON. The first pattern's storeys are repeated at the top level."""
    paths = [_path_numbers(result, path) for path in result.paths]
    return {"storeys": paths[0]["storeys"], "paths": paths} | detail_display.numbers(result.details)


def path_presenter(whole: Presenter) -> Presenter:
    """The presenter of a single `Path`.

    A path that `yure.pushover` returned shows the tables and figures of its whole result. Any other shows its curves.
    """

    def curves(path: Path) -> list[Figure]:
        return [storey_curves(path), equivalent_curves([path])]

    return Presenter(
        whole.title,
        lambda path: whole.tables(path._source.result) if path._source else [each.table() for each in curves(path)],
        lambda path: whole.figures(path._source.result) if path._source else curves(path),
        lambda path: whole.data(path._source.result) if path._source else [],
    )
