"""The estimate's two modes as Fujii et al. (2005) show them.

That is: each mode's centre of rotation and equivalent mass in plan (their Table 3 and Figure 6), the turning of the
principal direction during the push, and the estimated modal peaks against time histories (their Figure 9).
"""

import math

import numpy as np

from yure.analysis.estimate.result import EstimateResult, LevelEstimate
from yure.analysis.static.display import equivalent_axes
from yure.assembly import assemble
from yure.base.values import Floats
from yure.model import MemberModel
from yure.show import units
from yure.show.figure import Axis, Figure, Label, Series
from yure.show.language import tr
from yure.show.table import Column, Table

# Distances from the centre of mass, in radii of gyration. A point beyond `_FAR` counts as at infinity, as in a mode of
# pure sway or pure twist. A point beyond `_OFF_THE_PLAN` is not drawn.
_FAR, _OFF_THE_PLAN = 1e4, 5.0


class _Plan:
    """All the floors taken as one rigid mass, so that the paper's one-storey geometry holds for several storeys.

    A mode turns about its centre of rotation O, at the distance ρ from the centre of mass. Its equivalent mass lies at
    A, on the opposite side at the distance e = r²/ρ, where r is the radius of gyration (eq. 25–31).
    """

    def __init__(self, result: EstimateResult) -> None:
        structure = assemble(result.model)
        self.masses, centres = structure.levels.masses, structure.levels.centres
        self.centre = np.average(centres, axis=0, weights=self.masses[:, 0])
        self.arms, self.corners = centres - self.centre, structure.levels.corners
        if isinstance(result.model, MemberModel):
            self.corners = result.model.geometry.positions[None, :, :2]
        inertia = self.masses[:, 2].sum() + self.masses[:, 0] @ (self.arms**2).sum(axis=1)
        self.radius = math.sqrt(inertia / self.masses[:, 0].sum())

    def points(self, shape: Floats) -> Floats:
        """Two rows, for O and for A: x, y and the distance from the centre of mass, in m. NaN at infinity."""
        forces = self.masses * shape
        x, y = forces[:, :2].sum(axis=0)
        torque = (forces[:, 2] + self.arms[:, 0] * forces[:, 1] - self.arms[:, 1] * forces[:, 0]).sum()
        with np.errstate(all="ignore"):
            offset = torque / np.hypot(x, y)
            distances = np.array([-(self.radius**2) / offset, offset])
            distances[~(np.abs(distances) < _FAR * self.radius)] = np.nan
            across = np.array([y, -x]) / (np.hypot(x, y) or 1.0)
        return np.column_stack([self.centre + np.outer(distances, across), np.abs(distances)]).round(9)


def _states(result: EstimateResult, level: LevelEstimate) -> list[tuple[str, Floats]]:
    """The named pairs of mode shapes, elastic and at the peak. Empty unless the model twists and has both modes."""
    elastic = [] if result.elastic_shapes is None else [(tr("elastic"), result.elastic_shapes)]
    states = elastic + ([(tr("at the peak"), np.array(level.shapes))] if level.shapes else [])
    return [(name, shapes) for name, shapes in states if shapes.shape[-1] == 3 and len(shapes) == 2]


def centres_tables(result: EstimateResult, level: LevelEstimate) -> list[Table]:
    if not (states := _states(result, level)):
        return []
    plan = _Plan(result)
    rows = [(mode + 1, name, *plan.points(shapes[mode]).ravel()) for mode in (0, 1) for name, shapes in states]
    modes, names, *values = zip(*rows, strict=True)
    columns = [Column(tr("Mode"), modes), Column(tr("State"), names)]
    for heading, cells in zip(("O x", "O y", "ρ", "A x", "A y", "e"), values, strict=True):
        columns.append(Column(heading, [None if np.isnan(each) else each for each in cells], units.METRE, decimals=2))
    note = tr("In the model's coordinates. ρ and e are their distances from G, the centre of all the mass.")
    return [
        Table(tr("Centres of rotation O and equivalent masses A, × {level:g}", level=level.level), columns, note=note)
    ]


def mode_figures(result: EstimateResult, level: LevelEstimate) -> list[Figure]:
    """The points O and A of both modes in plan, and the principal direction ψ through the first mode's push."""
    if not (states := _states(result, level)) or not level.modes:
        return []
    plan = _Plan(result)
    (left, bottom), (right, top) = (
        plan.corners.min(axis=(0, 1)) - plan.centre,
        plan.corners.max(axis=(0, 1)) - plan.centre,
    )
    series = [Series("", [left, right, right, left, left], [bottom, bottom, top, top, bottom], "muted", "thin")]
    series.append(Series("G", [0.0], [0.0], "ink", "crosses"))
    labels = []
    for mode, shape in enumerate(states[-1][1]):
        points = plan.points(shape)
        shown = np.flatnonzero(points[:, 2] < _OFF_THE_PLAN * plan.radius)
        x, y = (points[shown, :2] - plan.centre).T
        series.append(Series(tr("mode {number}", number=mode + 1), x, y, mode, "marked"))
        for index, across, up in zip(shown, x, y, strict=True):
            labels.append(Label(f"{'OA'[index]}{mode + 1}", across, up + (0.3 - 0.6 * mode) * plan.radius, mode))
    title = tr("Centres of rotation O and equivalent masses A, from G")
    path = level.modes[0].path
    x, y = (plan.masses * path.displacements[1:]).sum(axis=1).T[:2]
    turned = (-np.arctan2(y, x) - result.principal_angle + math.pi / 2) % math.pi - math.pi / 2
    angles, room = result.principal_angle + turned.round(9), math.radians(0.5)
    turning = [Series("", path.equivalent_displacements[1:], angles)]
    axis = Axis("ψ", units.DEGREE, span=(angles.min() - room, angles.max() + room) if len(angles) else None)
    if (point := level.modes[0].point) is not None:
        angle = np.interp(point - 1, np.arange(len(angles)), angles)
        turning.append(Series(tr("peak response"), [level.modes[0].displacement], [angle], "yielded", "triangles"))
    return [
        Figure(title, Axis("x", units.METRE), Axis("y", units.METRE), series, equal=True, labels=labels),
        Figure(tr("Principal direction through the push"), equivalent_axes()[0], axis, turning),
    ]


def against_decomposed(result: EstimateResult) -> list[Figure]:
    """The estimated modal peaks against those of the time histories, with a point for each level and motion."""
    peak_figures = []
    for part, (symbol, unit) in enumerate((("D*", units.length()), ("A*", units.acceleration()))):
        series = []
        for mode, name in enumerate(("1U", "2V")):
            pairs = [
                (check.modal_peaks[mode, part], (each.displacement, each.acceleration)[part])
                for level in result.levels
                for each in level.modes[mode : mode + 1]
                for check in level.checks
                if check.outcome == "completed" and check.counts
            ]
            if pairs:
                series.append(Series(name, [x for x, _ in pairs], [y for _, y in pairs], mode, "points"))
        if series:
            span = 0.0, 1.1 * max(np.max([each.x, each.y]) for each in series)
            axes = Axis(tr("Time histories, decomposed"), unit, span=span), Axis(tr("Estimate"), unit, span=span)
            line = Series("", span, span, "ink", "thin", guide=True)
            peak_figures.append(Figure(tr("Modal peaks {symbol}", symbol=symbol), *axes, [line, *series]))
    return peak_figures
