"""Figures of a push, shared by the analyses that push a model."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from yure.analysis.details.result import lifted
from yure.analysis.members import display as member_display
from yure.analysis.members import picking
from yure.analysis.springs.display import quantity_axes
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import pattern_names
from yure.base.values import Floats
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.show import palette, units
from yure.show.drawing import Part, Pose
from yure.show.figure import Axis, Colour, Figure, Label, Series
from yure.show.language import tr
from yure.show.levels import Levels
from yure.show.table import Table

_EQUAL_STEP_LINES = 8
_MOST_NAMED_STOREYS = 8

# The plot of a large model's sequence is redrawn while it is pushed. So it searches only about this many values, and
# beyond this many points it draws one for those that would overlap.
_MOST_SEARCHED, _MOST_POINTS = 700_000, 1500


def path_name(path: Path) -> str:
    return pattern_names().get(path.label, path.label)


def curve_axes() -> tuple[Axis, Axis]:
    return Axis(tr("Storey drift"), units.length(), from_zero=True), Axis(
        tr("Storey shear"), units.FORCE, from_zero=True
    )


def pier_axes() -> tuple[Axis, Axis]:
    top = Axis(tr("Top displacement"), units.length(), from_zero=True)
    return top, Axis(tr("Base shear"), units.FORCE, from_zero=True)


def end_labels(ends: Mapping[int, tuple[float, float, Colour]]) -> list[Label]:
    """Labels that put each storey's number just beyond the end of its curve. `ends` gives (x, y, colour) by storey."""
    gap = 0.03 * max((x for x, _, _ in ends.values()), default=0.0)
    return [Label(str(storey + 1), x + gap, y, colour, is_optional=True) for storey, (x, y, colour) in ends.items()]


def storey_curves(path: Path) -> Figure:
    """Each storey's shear against its drift. Dashed lines join the storeys' points at the same step."""
    if path.springs is not None and path.springs.are_sections:
        curve = Series("", *path.curves(path.springs)[0], clock=np.arange(path.steps + 1.0))
        return Figure(tr("Load and displacement, {pattern}", pattern=path_name(path)), *pier_axes(), [curve])
    drifts, shears, steps = path.storey_drifts, path.storey_shears, np.arange(path.steps + 1.0)
    count = drifts.shape[1]
    marked = np.unique(np.linspace(0, path.steps, _EQUAL_STEP_LINES + 1).round().astype(int))[1:]
    x, y = (np.pad(values[marked], ((0, 0), (0, 1)), constant_values=np.nan).ravel() for values in (drifts, shears))
    series = (
        [Series(tr("equal steps"), x, y, "muted", "dashed", clock=np.repeat(marked, count + 1))] if count > 1 else []
    )
    is_tall, colours = count > _MOST_NAMED_STOREYS, []
    for storey in range(count):
        name, colour = str(storey + 1), palette.graded(storey / (count - 1)) if is_tall else storey
        in_legend = count > 1 and (not is_tall or storey in (0, count - 1))
        series.append(
            Series(name * in_legend, drifts[:, storey], shears[:, storey], colour, clock=steps, detail=name * is_tall)
        )
        colours.append(colour)
    labels = end_labels(dict(enumerate(zip(drifts[-1], shears[-1], colours, strict=True)))) * is_tall
    return Figure(tr("Storey curves, {pattern}", pattern=path_name(path)), *curve_axes(), series, labels=labels)


def load_pattern(path: Path, step: int, levels: Levels) -> Figure:
    """Each floor's share of the base shear, at the first step and at `step`."""
    loads = path.along(path.loads[min(1, path.steps) :])
    totals = loads.sum(axis=1, keepdims=True)
    shares = np.divide(loads, totals, out=np.zeros_like(loads), where=totals > 1e-6 * totals.max())
    series = [
        Series(tr("first"), shares[0], levels.places, "muted", "dashed"),
        Series(tr("now"), shares[max(step - 1, 0)], levels.places, 0, "marked"),
    ]
    axis = Axis(tr("Share of base shear"), span=(min(shares.min(), 0.0), 1.1 * shares.max() or 1.0))
    return Figure(tr("Load pattern"), axis, levels.axis, series)


def equivalent_axes() -> tuple[Axis, Axis]:
    return Axis("D*", units.length(), from_zero=True), Axis("A*", units.acceleration(), from_zero=True)


def equivalent_curves(paths: Sequence[Path]) -> Figure:
    """The equivalent oscillator's acceleration A* against its displacement D*, for each push."""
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


def can_crack(springs: SpringSet) -> bool:
    """Whether any spring has a corner before it yields."""
    return bool((springs.crack_deformations < springs.yield_deformations).any())


def events_of(path: Path, springs: SpringSet, stride: int = 1) -> list[tuple[str, str, np.ndarray]]:
    """For cracking, yielding and wall shear failure: the event's name, its colour, and its step in each spring.

    The step is not finite for a spring in which the event does not occur. An event that no spring can have is left
    out, except yielding.
    """
    cracks = np.where(springs.crack_deformations < springs.yield_deformations, springs.crack_deformations, np.inf)
    yields = path.steps_reaching(springs.yield_deformations, stride)
    failures = (tr("shear failure"), "ink", np.where(springs.walls, yields, np.inf))
    opening = tr("decompression") if springs.are_sections else tr("cracks")
    return [
        *([(opening, "cracked", path.steps_reaching(cracks, stride))] if can_crack(springs) else []),
        (tr("yields"), "yielded", np.where(springs.walls, np.inf, yields)),
        *([failures] if springs.walls.any() else []),
    ]


def damage_order(path: Path, springs: SpringSet, levels: Levels) -> Figure:
    """The steps at which springs crack, yield or fail, plotted against their storeys."""
    series, stride = [], 1 + path.deformations.size // _MOST_SEARCHED
    for name, colour, steps in events_of(path, springs, stride):
        order = np.argsort(steps)[: np.isfinite(steps).sum()]
        if len(order) > _MOST_POINTS:
            places = np.column_stack([steps[order] * 100 // max(path.steps, 1), springs.storeys[order]])
            order = order[np.sort(np.unique(places, axis=0, return_index=True)[1])]
        series.append(
            Series(name, steps[order], levels.places[springs.storeys[order]], colour, "points", clock=steps[order])
        )
    return Figure(
        tr("Sequence"),
        Axis(tr("Step"), span=(0, max(path.steps, 1))),
        levels.axis,
        series,
        cursor=True,
    )


def pose_at(model: Model, springs: SpringSet, path: Path, step: int, sizes: Floats) -> Pose:
    """The model at one step of a push. `sizes` are the springs' largest `SpringSet.sizes` up to that step."""
    factor = display_of(model).magnification(np.abs(path.displacements).max(axis=0))
    deformations, note = (
        path.deformations[step] / springs.section_length,
        tr("displacement × {factor:g}", factor=factor),
    )
    return Pose(
        factor * path.displacements[step],
        springs.states(sizes),
        deformations,
        note=note,
        ductilities=springs.ductilities(sizes),
        lifted=lifted(path.details if step == path.steps else None),
    )


def member_pose(model: Any, springs: SpringSet, path: Path, step: int, ductilities: Floats) -> Pose:
    """A member model at one step of a push. `ductilities` are the springs' largest up to that step."""
    assert path.equation_displacements is not None
    factor = member_display.magnification(model, float(np.abs(path.displacements[..., :2]).max()))
    last, moved = member_display.state_of(springs, None, None, path.forces[-1]), path.equation_displacements[step]
    peaks = last.end_forces, last.brace_forces
    state = member_display.state_of(springs, factor * moved, ductilities, path.forces[step], peaks)
    note, details = tr("displacement × {factor:g}", factor=factor), path.details if step == path.steps else None
    return Pose(members=state, note=note, lifted=lifted(details))


def of_part(model: Any, springs: SpringSet, path: Path, part: Part) -> tuple[Table, Figure, float]:
    """One part of a member model in a push: its forces, the curve of its most ductile spring, and that ductility."""
    own, ductilities = picking.springs_of(springs, part), springs.ductilities_at(path.deformations[-1])
    spring = max(own, key=lambda each: ductilities[each])
    curve = Series(
        "", path.deformations[:, spring], path.forces[:, spring], "yielded", clock=np.arange(path.steps + 1.0)
    )
    figure = Figure(springs.names[spring], *quantity_axes(springs, springs.quantities[spring]), [curve])
    table = picking.part_table(model, springs, part, picking.ranges_in_steps(springs, part, path.forces))
    return table, figure, float(ductilities[spring])
