"""Drawings of a pier: its elevation, and its lowest section coloured by strain."""

from functools import partial

import numpy as np

from yure.base.values import Floats
from yure.model import Pier
from yure.model.display.columns import bar_columns
from yure.model.display.drafts import Draft
from yure.model.display.fields import pier_fields
from yure.model.display.inputs import rows_table
from yure.model.display.model_display import ModelDisplay
from yure.show import units
from yure.show.dimensions import dimensioned
from yure.show.drawing import Drawing, Pose, Shape, View, around, state_names
from yure.show.figure import Colour, Style
from yure.show.form import Field
from yure.show.language import tr
from yure.show.levels import Levels, by_height
from yure.show.table import Table, listing


def _section_shapes(
    pier: Pier, pose: Pose, scale: float = 1.0, centre: tuple[float, float] = (0.0, 0.0)
) -> list[Shape]:
    """The base section's fibres and bars, coloured by the pose's strains, and drawn at `scale` about `centre`."""

    def strains(points: Floats) -> Floats:
        return (
            np.zeros(len(points))
            if pose.deformations is None
            else pose.deformations[0] + points @ pose.deformations[1:3]
        )

    cells, bars = pier.cells(), pier.steel_fibres()[:2].T
    shapes = []
    for cell, share in zip(
        cells * scale + centre, strains(cells.mean(axis=1)) / pier.concrete.peak_strain, strict=True
    ):
        colour, fill = ("muted", 0.12) if share <= 0 else (3, 1.0) if share > 1 else (2, 0.2 + 0.8 * float(share))
        shapes.append(Shape(cell, colour, 0.15 * (pose.deformations is None), kind="polygon", fill=fill))
    shapes.append(Shape(pier.outline() * scale + centre, "ink", 1.2, kind="polygon"))
    if pier.confining:
        shapes.append(Shape(pier.outline(pier.confining.inset) * scale + centre, "ink", 0.8, kind="polygon"))
    yielding = np.abs(strains(bars)) > pier.steel.yield_strain
    return shapes + [
        Shape(bars[chosen] * scale + centre, colour, 4.5, kind="dot")
        for chosen, colour in ((~yielding, "ink"), (yielding, "yielded"))
    ]


def _legend(pose: Pose) -> list[tuple[str, Colour, Style]]:
    entries: list[tuple[str, Colour, Style]] = [
        (tr("compressed"), 2, "area"),
        (tr("past peak strain"), 3, "area"),
        (tr("bar past yield strain"), "yielded", "points"),
    ]
    return [] if pose.deformations is None else entries


def _section(pier: Pier, pose: Pose) -> Drawing:
    return Drawing(
        tr("Base section"), around(pier.outline(), 0.04 * max(pier.size)), _section_shapes(pier, pose), _legend(pose)
    )


def _elevation(pier: Pier, axis: int, pose: Pose) -> Drawing:
    height, half = pier.height, pier.size[axis] / 2
    sway, levels = pose.moved(pier.elements)[:, axis], np.cumsum([0.0, *pier.storey_heights])
    shapes = [Shape([(-0.25 * height, 0), (0.25 * height, 0)], "muted", 3.0)]
    for element in range(pier.elements):
        sides = [
            (sway[node] + side, levels[node])
            for node, side in ((element, -half), (element, half), (element + 1, half), (element + 1, -half))
        ]
        spring = 6 * element + 1 + axis if 2 * element < pier.section_count else None
        shapes.append(
            Shape(sides, "muted" if spring is None else pose.colour(spring), kind="polygon", fill=0.45, key=spring)
        )
    cap = np.array([(-1, 0), (1, 0), (1, 1), (-1, 1)]) * (half + 0.06 * height, 0.07 * height) + (sway[-1], height)
    shapes.append(Shape(cap, "ink", kind="polygon", fill=0.5))
    reach = half + 0.32 * height
    if pose.plain:
        return Drawing("XY"[axis], (-reach, -0.03 * height, reach, 1.09 * height), shapes, note=pose.note)
    shapes += _section_shapes(pier, pose, 0.8 * height / max(pier.size), (reach + 0.42 * height, height / 2))
    states = [(name, *own[1:]) for name, own in zip(state_names(of_fibres=True), pose.legend, strict=False)]
    return Drawing(
        "XY"[axis],
        (-reach, -0.03 * height, reach + 0.84 * height, 1.09 * height),
        shapes,
        [*states[1:], *_legend(pose)[:2]],
        pose.note,
    )


def core_rows(pier: Pier) -> list[tuple[str, float, units.Unit]]:
    """(label, value, unit) for the confined concrete's strength and strains. Empty if no concrete is confined."""
    labels = (tr("Strength"), units.STRESS), (tr("Peak strain"), units.NONE), (tr("Ultimate strain"), units.NONE)
    return [(label, value, unit) for (label, unit), value in zip(labels, pier.core or (), strict=False)]


class PierDisplay(ModelDisplay):
    HAS_SEVERAL_MAIN_MODES = True

    @staticmethod
    def title() -> str:
        return tr("RC pier")

    def description(self) -> str:
        if self.model.plastic_hinge:
            return tr(
                "A plastic hinge of one fibre section under elastic elements, gravity first. Its length is 0.08·L + "
                "0.022·fy·db unless given. The elements above have the secant stiffness at first yield, softened for "
                "the bars' pull-out, unless their modulus is given; an automatic one is listed for X, then Y. "
                "Concrete has no tension; hoops confine the core "
                "by Mander's model. Shear deformation and failure, twist, bar buckling and the foundation are not "
                "modelled. Ductility is the resultant curvature over that at first yield."
            )
        return tr(
            "Displacement-based fibre beam elements with two Gauss points, gravity first. Concrete has no tension."
            " Shear deformation and failure, twist, bar buckling, pull-out and the foundation are "
            "not modelled. Strains depend on the element length. Ductility is the resultant curvature over that at "
            "first yield. The JSCE law is unconfirmed against the printed standard."
        )

    def views(self) -> dict[str, View]:
        return {
            tr("Elevation {axis} and base section", axis="X"): partial(_elevation, self.model, 0),
            tr("Elevation {axis} and base section", axis="Y"): partial(_elevation, self.model, 1),
            tr("Base section"): partial(_section, self.model),
        }

    def drawings(self) -> list[Drawing]:
        pier, corners = self.model, self.model.outline()
        sides = [[corners[:, axis].min(), corners[:, axis].max()] for axis in (0, 1)]
        elevation = dimensioned(_elevation(pier, 0, Pose(plain=True)), [], [0.0, pier.height], tr("Elevation"))
        return [elevation, dimensioned(_section(pier, Pose()), sides[0], sides[1])]

    def view_along(self, axis: int) -> int:
        return axis

    def levels(self, *, floors: bool = False) -> Levels:
        return by_height(self.heights, floors=floors)

    def _fields(self, draft: Draft) -> list[Field]:
        draft["round"] = self.model.diameter is not None
        return [field for group in pier_fields() for field in group]

    def derived_tables(self) -> list[Table]:
        return [listing(tr("Confined concrete"), rows)] if (rows := core_rows(self.model)) else []

    def _entered_rows(self, draft: Draft) -> list[Table]:
        return [rows_table(tr("Bars"), bar_columns(), draft["bars"])]
