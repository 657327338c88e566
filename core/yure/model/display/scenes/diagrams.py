"""Diagrams of axial force N, shear Q, bending moment M and torque T along the members."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats
from yure.model.display.scenes.cuts import Cut
from yure.model.display.scenes.projection import flat, labels, project, segments
from yure.show import units
from yure.show.drawing import Shape
from yure.show.figure import Colour, Style
from yure.show.language import tr
from yure.show.scene import Diagram

# The largest ordinate, as a share of the usual length of a member.
HEIGHT = 0.33
# A value below this share of the largest is not written, and a member with no larger value has no diagram.
_NEGLIGIBLE = 2e-3
# A force below this, in kN or kN·m, is rounding error.
_NOISE = 1e-6
# Where an end's value is written, as a share of the length. It keeps the value clear of the others at that joint.
_INSET = 0.13
# With more members than these, the diagrams are not filled, and then not hatched either.
_MOST_FILLED, _MOST_HATCHED = 300, 600
# Frames stand behind each other in the 3D view, so only the largest values in sight are written there.
_MOST_VALUES_IN_3D = 24
_POSITIVE, _NEGATIVE, _MOMENT = 0, 4, 2


class Spans(NamedTuple):
    """The lengths that carry a diagram."""

    axes: Floats
    """(span; x, y or z; X, Y or Z)"""
    ends: Floats
    """(span, start or end, 3): the ends of each flexible length, in the model's X, Y and Z."""
    lengths: Floats
    forces: Floats
    """(span, 12): the end forces."""
    peaks: Floats
    """(span, 12): the sizes that set the scale, if they exceed the present forces."""
    is_selected: np.ndarray


class Ordinates(NamedTuple):
    """One quantity along each span: start·(1 − ξ) + end·ξ + 4·rise·ξ(1 − ξ)."""

    start: Floats
    end: Floats
    rise: Floats
    sides: Floats
    """(span, 3): the unit vector along which a positive value is drawn."""

    def at(self, shares: Floats) -> Floats:
        """The values as (span, point). `shares` is (point) or (span, point)."""
        start, end, rise = self.start[:, None], self.end[:, None], self.rise[:, None]
        return np.asarray(start + (end - start + 4 * rise * (1 - shares)) * shares)

    @property
    def crests(self) -> Floats:
        """The share of the length at which each parabola turns, limited to the span."""
        return np.asarray(np.clip(0.5 + (self.end - self.start) / (8 * np.where(self.rise, self.rise, 1e-30)), 0, 1))

    @property
    def sizes(self) -> Floats:
        at_crests = self.at(self.crests[:, None])[:, 0]
        return np.asarray(np.abs([self.start, self.end, at_crests]).max(axis=0))


def _in_planes(diagram: Diagram, forces: Floats, lengths: Floats) -> Floats:
    """The shear or the moment as (start, end or rise; span; along y or z).

    A moment points to the side that is in tension. The load w on a span is what its two end shears leave unbalanced,
    and it adds w·L²/8 at the middle.
    """
    first, second = forces[:, :6], forces[:, 6:]
    if diagram == "Q":
        return np.array([first[:, 1:3], -second[:, 1:3], np.zeros((len(forces), 2))])
    rise = -(first[:, 1:3] + second[:, 1:3]) * lengths[:, None] / 8
    return np.array([first[:, [5, 4]] * (1, -1), second[:, [5, 4]] * (-1, 1), rise])


def ordinates(diagram: Diagram, spans: Spans, cut: Cut | None, rotation: Floats) -> list[Ordinates]:
    """What is drawn: for Q and M both of a member's planes in the 3D view, and one plane in a cut.

    An elevation shows what acts in its plane, and a shear is positive there if it turns the member clockwise. A plan
    shows what acts in each beam's upright plane, laid flat as if the beam were seen from the foot or the right of the
    page.
    """
    axes, forces = spans.axes, spans.forces
    sides, facing, senses = axes[:, 2], axes[:, 2], np.ones(len(axes))
    if cut is not None:
        sides = np.cross(rotation[2], axes[:, 0])
        sides /= np.maximum(np.linalg.norm(sides, axis=1, keepdims=True), 1e-12)
        senses = np.where(sides @ (rotation[1] - 1e-3 * rotation[0]) < 0, -1.0, 1.0)
        sides *= senses[:, None]
        facing = sides if cut.kind == "elevation" else np.cross(axes[:, 0], sides) * senses[:, None]
    if diagram in ("N", "T"):
        place = 0 if diagram == "N" else 3
        return [Ordinates(-forces[:, place], forces[:, place + 6], np.zeros(len(forces)), sides)]
    values = _in_planes(diagram, forces, spans.lengths)
    if cut is None:
        return [Ordinates(*values[..., plane], sides=axes[:, 1 + plane]) for plane in (0, 1)]  # type: ignore[misc]
    start, end, rise = (values * np.einsum("sij,sj->si", axes[:, 1:], facing)).sum(axis=2) * (
        senses if diagram == "Q" else 1.0
    )
    return [Ordinates(start, end, rise, sides)]


def _unit(diagram: Diagram) -> units.Unit:
    return units.FORCE if diagram in ("N", "Q") else units.MOMENT


def legend(diagram: Diagram) -> list[tuple[str, Colour, Style]]:
    if diagram == "M":
        return [(tr("on the tension side"), _MOMENT, "area")]
    names = (tr("tension"), tr("compression")) if diagram == "N" else (tr("positive"), tr("negative"))
    return [(names[0], _POSITIVE, "area"), (names[1], _NEGATIVE, "area")]


def _outline(diagram: Diagram, bases: Floats, tips: Floats, values: Floats) -> list[Shape]:
    """The hatching and the outline between `bases` and `tips` (span, point, 3), coloured by the sign of `values`."""
    hatched = slice(None) if len(bases) <= _MOST_HATCHED else [0, -1]
    hatches, edges = np.stack([bases[:, hatched], tips[:, hatched]], axis=2).reshape(-1, 2, 3), segments(tips)
    strokes = np.concatenate([hatches, edges])
    if diagram == "M":
        shapes = [flat(strokes, _MOMENT, 1.0)]
    else:
        is_positive = np.concatenate([values[:, hatched].ravel(), (values[:, 1:] + values[:, :-1]).ravel()]) >= 0
        shapes = [flat(strokes[is_positive], _POSITIVE, 1.0), flat(strokes[~is_positive], _NEGATIVE, 1.0)]
    if len(bases) <= _MOST_FILLED:
        for base, tip, row in zip(bases, tips, values, strict=True):
            if diagram == "M" or row[0] * row[-1] >= 0:
                areas = [(np.vstack([base[:1], tip, base[-1:]]), row.sum())]
            else:
                zero = base[0] + (base[-1] - base[0]) * row[0] / (row[0] - row[-1])
                areas = [(np.array([base[end], tip[end], zero]), row[end]) for end in (0, -1)]
            for corners, value in areas:
                colour = _MOMENT if diagram == "M" else _POSITIVE if value >= 0 else _NEGATIVE
                shapes.append(flat(corners, colour, 0, "polygon", fill=0.14, is_behind=True))
    return shapes


def _written(each: Ordinates, least: float) -> tuple[Floats, Floats, np.ndarray]:
    """Where along each span its values are written, those values, and which of them are written: all (span, 3).

    They are the two ends' values and the crest's. A value that is constant is written once, at the middle.
    """
    crests = each.crests
    is_constant = np.abs(each.end - each.start) + np.abs(each.rise) <= 1e-3 * np.abs(each.start)
    has_crest = (np.abs(each.rise) > least) & (np.abs(crests - 0.5) < 0.45)
    middles = np.where(has_crest, crests, 0.5)
    values = each.at(np.column_stack([0 * middles, middles, 0 * middles + 1]))
    places = np.column_stack([0 * middles + _INSET, middles, 0 * middles + 1 - _INSET])
    is_written = np.column_stack([~is_constant, is_constant | has_crest, ~is_constant])
    return places, values, is_written & (np.abs(values) > least)


def drawn(
    diagram: Diagram, spans: Spans, cut: Cut | None, rotation: Floats, usual_length: float
) -> tuple[list[Shape], str]:
    """The diagram's shapes with its values, and a note that gives the unit and the largest value."""
    planes, unit = ordinates(diagram, spans, cut, rotation), _unit(diagram)
    largest = max(float(each.sizes.max(initial=0.0)) for each in planes)
    if not largest > _NOISE:
        return [], tr("{quantity} is zero", quantity=diagram)
    places = {"N": [0, 6], "Q": [1, 2, 7, 8], "M": [4, 5, 10, 11], "T": [3, 9]}[diagram]
    scale = HEIGHT * usual_length / max(largest, np.abs(spans.peaks[:, places]).max())
    count, least = len(spans.lengths), _NEGLIGIBLE * largest
    shares = np.linspace(0, 1, 13 if count <= 150 else 7 if count <= 600 else 5 if count <= 3000 else 3)
    ends, shapes, marks = project(spans.ends, rotation), list[Shape](), []
    for each in planes:
        starts, runs = ends[:, :1], ends[:, 1:] - ends[:, :1]
        sides, kept = scale * project(each.sides, rotation)[:, None], each.sizes > least
        bases, values = (starts + shares[:, None] * runs)[kept], each.at(shares)[kept]
        shapes += _outline(diagram, bases, bases + values[..., None] * sides[kept], values)
        along, values, is_written = _written(each, least)
        points = starts + along[..., None] * runs + values[..., None] * sides
        ranks = np.abs(values) + largest * spans.is_selected[:, None]
        outward = sides[..., :2] / np.maximum(np.abs(sides[..., :2]).max(axis=2, keepdims=True), 1e-30)
        leanings = np.sign(values)[..., None] * outward
        marks.append(np.column_stack([each[is_written] for each in (points, values, ranks, leanings)]))
    table = np.concatenate(marks)
    shown = unit.per_core_unit * (np.abs(table[:, 3]) if diagram == "M" else table[:, 3])
    written = labels(table[:, :3], lambda index: units.number(shown[index], 3), "ink", table[:, 4], table[:, 5:])
    shapes.append(replace(written, most_labels=_MOST_VALUES_IN_3D if cut is None else None))
    note = tr(
        "{quantity} in {unit}, largest {value}",
        quantity=diagram,
        unit=unit.label,
        value=units.number(unit.per_core_unit * largest, 3),
    )
    return shapes, note
