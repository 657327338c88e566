"""The oscillator, the MSS and the shear building."""

from functools import partial

import numpy as np

from yure.model import MultipleShearSpring
from yure.model.display.columns import shear_storey_columns, spring_columns
from yure.model.display.drafts import Draft
from yure.model.display.fields import single_mass_fields
from yure.model.display.inputs import rows_table, storey_rows
from yure.model.display.look import Look, symbols
from yure.show.dimensions import dimensioned
from yure.show.drawing import Drawing, Pose, Shape, View, zigzag
from yure.show.form import Field
from yure.show.language import tr
from yure.show.table import Table
from yure.values import Floats

_STAR_RADIUS = 5.0


def _elevation(heights: Floats, pose: Pose) -> Drawing:
    levels, sway = np.append(0.0, np.cumsum(heights)), pose.moved(len(heights))[:, 0]
    half = levels[-1] * (0.35 if len(heights) < 3 else 0.22)
    shapes = [Shape([(-half, 0), (-half, levels[-1]), (half, levels[-1]), (half, 0)], "muted", kind="dashed")]
    # Columns fixed at both ends bend in an S.
    share = np.linspace(0, 1, 9 if len(heights) < 30 else 2)
    for storey, height in enumerate(heights):
        x = sway[storey] + (sway[storey + 1] - sway[storey]) * share**2 * (3 - 2 * share)
        for side in (-half, half):
            shapes += pose.spring(storey, np.column_stack([x + side, levels[storey] + height * share]))
        if storey in pose.labels:
            shapes.append(Shape([(x.mean(), levels[storey] + height / 2)], kind="text", text=pose.labels[storey]))
    weight = 4.0 if len(heights) < 20 else 1.0
    shapes += [Shape([(x - half, z), (x + half, z)], "ink", weight) for x, z in zip(sway[1:], levels[1:], strict=True)]
    shapes.append(Shape([(-1.5 * half, 0), (1.5 * half, 0)], "muted", 3.0))
    reach = half + 0.27 * levels[-1]
    return Drawing(
        tr("Elevation"), (-reach, -0.04 * levels[-1], reach, 1.04 * levels[-1]), shapes, pose.legend, pose.note
    )


def _star(model: MultipleShearSpring, pose: Pose) -> Drawing:
    mass = pose.moved(1)[1, :2]
    turn = np.linspace(0, 2 * np.pi, 73)
    shapes = [Shape(_STAR_RADIUS * np.column_stack([np.cos(turn), np.sin(turn)]), "muted", 2.0)]
    for index, angle in list(enumerate(model.angles))[:: max(model.springs // 36, 1)]:
        anchor = _STAR_RADIUS * np.array([np.cos(angle), np.sin(angle)])
        # Each spring acts both ways, so it is drawn right across.
        for end in (anchor, -anchor):
            coil = zigzag(mass + 0.35 * (end - mass), end, 0.04 * _STAR_RADIUS)
            shapes += pose.spring(index, [mass, *coil], 1.8)
    shapes.append(Shape([mass], "ink", 22, kind="dot"))
    reach = 1.05 * _STAR_RADIUS
    return Drawing(tr("Plan"), (-reach, -reach, reach, reach), shapes, pose.legend, pose.note)


class OscillatorLook(Look):
    @staticmethod
    def title() -> str:
        return tr("Oscillator")

    def description(self) -> str:
        return tr("One mass on one spring, moving along X.") + " " + symbols()

    def views(self) -> dict[str, View]:
        return {tr("Elevation"): partial(_elevation, self.heights)}

    def _fields(self, draft: Draft) -> list[Field]:
        return single_mass_fields(star="springs" in draft)

    def _entered_rows(self, draft: Draft) -> list[Table]:
        return [rows_table(tr("Spring"), spring_columns(), [draft])]


class StarLook(OscillatorLook):
    @staticmethod
    def title() -> str:
        return tr("Multiple shear springs (MSS)")

    def description(self) -> str:
        return (
            tr(
                "One mass on n equal springs at angles πi/n, each with stiffness 2K/n and strength Qy/Σ|cos θ|. Its "
                "ductility is that of the whole system's spring."
            )
            + " "
            + symbols()
        )

    def views(self) -> dict[str, View]:
        return {tr("Plan"): partial(_star, self.model)}

    def _room_and_sway(self, peaks: Floats) -> tuple[float, float]:
        return 0.5 * _STAR_RADIUS, np.abs(peaks[:, :2]).max()


class ShearLook(Look):
    @staticmethod
    def title() -> str:
        return tr("Shear building")

    def description(self) -> str:
        return tr("One shear spring a storey, moving along X.") + " " + symbols()

    def views(self) -> dict[str, View]:
        return {tr("Elevation"): partial(_elevation, self.heights)}

    def drawings(self) -> list[Drawing]:
        return [dimensioned(_elevation(self.heights, Pose()), [], np.cumsum([0.0, *self.heights]).tolist())]

    def _entered_rows(self, draft: Draft) -> list[Table]:
        return [storey_rows(shear_storey_columns(), draft)]
