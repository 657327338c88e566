"""A pushover as tables and figures."""

from collections.abc import Sequence

import numpy as np

from yure.analysis.history.display import level_names
from yure.analysis.pushover.result import Path, PushoverResult
from yure.analysis.springs.display import spring_labels
from yure.analysis.springs.reported import SpringSet
from yure.model.equal_area import takeda_damping
from yure.model.springs import Takeda
from yure.show import units
from yure.show.figure import Axis, Figure, Series, storey_axis
from yure.show.language import tr
from yure.show.table import Cell, Column, Table

_EQUAL_STEP_LINES = 8
_MOST_NAMED_STOREYS = 8


def pattern_names() -> dict[str, str]:
    return {
        "ai": "Ai",
        "uniform": tr("Uniform"),
        "triangular": tr("Triangular"),
        "mode": tr("Elastic mode"),
        "own": tr("My own"),
        "map1": "MAP 1",
        "map2": "MAP 2",
    }


def path_name(path: Path) -> str:
    return pattern_names().get(path.label, path.label)


def _curve_axes() -> tuple[Axis, Axis]:
    return Axis(tr("Storey drift"), units.length(), from_zero=True), Axis(
        tr("Storey shear"), units.FORCE, from_zero=True
    )


def storey_curves(path: Path) -> Figure:
    drifts, shears, steps = path.storey_drifts, path.storey_shears, np.arange(path.steps + 1.0)
    count = drifts.shape[1]
    marked = np.unique(np.linspace(0, path.steps, _EQUAL_STEP_LINES + 1).round().astype(int))[1:]
    x, y = (np.pad(values[marked], ((0, 0), (0, 1)), constant_values=np.nan).ravel() for values in (drifts, shears))
    series = [Series(tr("equal steps"), x, y, "muted", "dashed", clock=np.repeat(marked, count + 1))] * (count > 1)
    for storey in range(count):
        named = 1 < count <= _MOST_NAMED_STOREYS or (count > 1 and storey in (0, count - 1))
        series.append(Series(str(storey + 1) * named, drifts[:, storey], shears[:, storey], storey, clock=steps))
    return Figure(tr("Storey curves, {pattern}", pattern=path_name(path)), *_curve_axes(), series)


def load_pattern(path: Path, step: int) -> Figure:
    loads = path.along(path.loads[min(1, path.steps) :])
    totals = loads.sum(axis=1, keepdims=True)
    shares = np.divide(loads, totals, out=np.zeros_like(loads), where=totals > 1e-6 * totals.max())
    floors = np.arange(1, shares.shape[1] + 1)
    series = [
        Series(tr("first"), shares[0], floors, "muted", "dashed"),
        Series(tr("now"), shares[max(step - 1, 0)], floors, 0, "marked"),
    ]
    axis = Axis(tr("Share of base shear"), span=(min(shares.min(), 0.0), 1.1 * shares.max() or 1.0))
    return Figure(tr("Load pattern"), axis, storey_axis(len(floors), tr("Floor")), series)


def equivalent_axes() -> tuple[Axis, Axis]:
    return Axis("D*", units.length(), from_zero=True), Axis("A*", units.acceleration(), from_zero=True)


def equivalent_curves(paths: Sequence[Path]) -> Figure:
    series = [
        Series(
            path_name(path) * (len(paths) > 1),
            path.equivalent_displacements,
            path.equivalent_accelerations,
            index,
            clock=np.arange(path.steps + 1.0),
        )
        for index, path in enumerate(paths)
    ]
    return Figure(tr("Equivalent oscillator"), *equivalent_axes(), series)


def _events(path: Path, springs: SpringSet) -> list[tuple[str, str, np.ndarray]]:
    cracks = np.where(springs.crack_deformations < springs.yield_deformations, springs.crack_deformations, np.inf)
    return [
        (tr("cracks"), "cracked", path.steps_reaching(cracks)),
        (tr("yields"), "yielded", path.steps_reaching(springs.yield_deformations)),
    ]


def damage_order(path: Path, springs: SpringSet) -> Figure:
    series = []
    for name, colour, steps in _events(path, springs):
        order = np.argsort(steps)[: np.isfinite(steps).sum()]
        series.append(Series(name, steps[order], springs.storeys[order] + 1, colour, "points", clock=steps[order]))
    return Figure(
        tr("Sequence"),
        Axis(tr("Step"), span=(0, max(path.steps, 1))),
        storey_axis(path.drifts.shape[1]),
        series,
        cursor=True,
    )


def figures(result: PushoverResult) -> list[Figure]:
    count = result.paths[0].drifts.shape[1]
    storeys, curves, profiles, dampings = np.arange(1, count + 1), [], [], []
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
        for spring, drifts, _ in _fits(result, path):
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
    drift = _curve_axes()[0] if angles is None else Axis(tr("Drift angle"), units.RADIAN, from_zero=True)
    return [
        Figure(tr("Storey curves"), *_curve_axes(), curves),
        Figure(tr("Drift at the last step"), drift, storey_axis(count), profiles),
        equivalent_curves(result.paths),
        Figure(
            tr("Takeda equivalent damping of each storey"), _curve_axes()[0], Axis("h_eq", from_zero=True), dampings
        ),
    ][: 3 + bool(dampings)]


def last_step_table(result: PushoverResult) -> Table:
    first = result.paths[0]
    columns = [Column(level_names(result.model)[1], np.arange(first.drifts.shape[1], 0, -1))]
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
            own, base = (getattr(each, quantity)[-1, ::-1] for each in (path, first))
            columns.append(
                Column(f"{label} {name}/{path_name(first)}", own / np.where(base == 0, np.nan, base), decimals=3)
            )
    return Table(tr("Last step"), columns)


def _trilinear_cells(spring: Takeda | None, drifts: np.ndarray, shears: np.ndarray) -> list[Cell]:
    if spring is None:
        first = float(shears[1] / drifts[1]) if len(drifts) > 1 and drifts[1] else None
        return [first, None, tr("not reached"), None, None, None]
    corners = spring.crack_force, spring.yield_force, spring.yield_deformation
    return [spring.stiffness, *corners, spring.post_yield_ratio, takeda_damping(spring, np.abs(drifts).max())]


def _fits(result: PushoverResult, path: Path) -> list[tuple[Takeda | None, np.ndarray, np.ndarray]]:
    return [
        (spring, *curve)
        for spring, curve in zip(path.trilinears(result.springs), path.curves(result.springs), strict=False)
    ]


def _trilinears_table(result: PushoverResult) -> Table:
    rows = [
        (path_name(path), tr("whole pier") if result.springs.are_sections else storey, *_trilinear_cells(*fit))
        for path in result.paths
        for storey, fit in reversed(list(enumerate(_fits(result, path), 1)))
    ]
    headings = (
        (tr("Pattern"), units.NONE),
        (tr("Storey"), units.NONE),
        (tr("Stiffness"), units.STIFFNESS),
        (tr("Cracking force"), units.FORCE),
        (tr("Yield force"), units.FORCE),
        (tr("Yield deformation"), units.length()),
        (tr("Post-yield ratio"), units.NONE),
        ("h_eq", units.NONE),
    )
    return Table(
        tr("Equal-area trilinears"),
        [Column(label, [row[index] for row in rows], unit) for index, (label, unit) in enumerate(headings)],
    )


def _order_table(result: PushoverResult) -> Table:
    labels, rows = spring_labels(result.springs), []
    for path in result.paths:
        events = [
            (steps[spring], labels[spring], name)
            for name, _, steps in _events(path, result.springs)
            for spring in np.flatnonzero(np.isfinite(steps))
        ]
        rows += [
            (path_name(path), step, np.interp(step, np.arange(path.steps + 1), path.storey_shears[:, 0]), label, name)
            for step, label, name in sorted(events)
        ]
    patterns, steps, shears, springs, names = zip(*rows, strict=True) if rows else [()] * 5
    columns = (
        Column(tr("Pattern"), patterns),
        Column(tr("Step"), steps, decimals=1),
        Column(tr("Base shear"), shears, units.FORCE),
    )
    return Table(
        tr("Order of cracking and yielding"), [*columns, Column(tr("Name"), springs), Column(tr("Event"), names)]
    )


def tables(result: PushoverResult) -> list[Table]:
    return [last_step_table(result), _trilinears_table(result), _order_table(result)]


def step_tables(result: PushoverResult) -> list[Table]:
    return [figure.table() for path in result.paths for figure in (storey_curves(path), equivalent_curves([path]))]
