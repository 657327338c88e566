"""How the oscillator, the multiple shear spring (MSS) model and the shear building are presented."""

from functools import partial

import numpy as np

from yure.base.values import Floats
from yure.model import MultipleShearSpring
from yure.model.display.columns import further_spring_columns, shear_storey_columns, spring_columns
from yure.model.display.drafts import Draft
from yure.model.display.elevation import elevation
from yure.model.display.fields import base_fields, single_mass_fields
from yure.model.display.inputs import device_tables, rows_table, schedule_table, storey_rows
from yure.model.display.model_display import ModelDisplay, symbols
from yure.show.dimensions import dimensioned
from yure.show.drawing import Drawing, Pose, Shape, View, zigzag
from yure.show.form import Field
from yure.show.language import tr
from yure.show.table import Table

_MSS_RADIUS = 5.0


def _mss_plan(model: MultipleShearSpring, pose: Pose) -> Drawing:
    """The plan of an MSS model: the mass, with its springs radiating to a fixed ring."""
    mass = pose.moved(1)[1, :2]
    turn = np.linspace(0, 2 * np.pi, 73)
    shapes = [Shape(_MSS_RADIUS * np.column_stack([np.cos(turn), np.sin(turn)]), "muted", 2.0)]
    for index, angle in list(enumerate(model.angles))[:: max(model.springs // 36, 1)]:
        anchor = _MSS_RADIUS * np.array([np.cos(angle), np.sin(angle)])
        # Each spring acts both ways, so it is drawn right across.
        for end in (anchor, -anchor):
            coil = zigzag(mass + 0.35 * (end - mass), end, 0.04 * _MSS_RADIUS)
            shapes += pose.spring(index, [mass, *coil], 1.8)
    shapes.append(Shape([mass], "ink", 22, kind="dot"))
    reach = 1.05 * _MSS_RADIUS
    return Drawing(tr("Plan"), (-reach, -reach, reach, reach), shapes, pose.legend, pose.note)


class OscillatorDisplay(ModelDisplay):
    @staticmethod
    def title() -> str:
        return tr("Oscillator")

    def description(self) -> str:
        return tr("One mass on one spring, moving along X.") + " " + symbols(self.model)

    def views(self) -> dict[str, View]:
        return {tr("Elevation"): partial(elevation, self.model, self.heights)}

    def _fields(self, draft: Draft) -> list[Field]:
        return single_mass_fields(is_mss="springs" in draft)

    def _entered_rows(self, draft: Draft) -> list[Table]:
        return [rows_table(tr("Spring"), spring_columns(), [draft]), *device_tables(self.model)]


class MssDisplay(OscillatorDisplay):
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
            + symbols(self.model)
        )

    def views(self) -> dict[str, View]:
        return {tr("Plan"): partial(_mss_plan, self.model)}

    def _room_and_sway(self, peaks: Floats) -> tuple[float, float]:
        return 0.5 * _MSS_RADIUS, np.abs(peaks[:, :2]).max()


class ShearDisplay(ModelDisplay):
    HAS_SEVERAL_MAIN_MODES = True

    @staticmethod
    def title() -> str:
        return tr("Shear building")

    def description(self) -> str:
        sentences = [tr("Shear springs between floors, moving along X.")]
        if any(storey.bending_stiffness for storey in self.model.storeys):
            sentences.append(
                tr("EI is that of an elastic beam in series with the springs. Storey drifts include its bending.")
            )
        if self.model.base:
            sentences.append(
                tr(
                    "The base is rigid. Displacements are from the free ground, and storey drifts include the base's "
                    "rocking."
                )
            )
        return " ".join([*sentences, symbols(self.model)])

    def views(self) -> dict[str, View]:
        return {tr("Elevation"): partial(elevation, self.model, self.heights)}

    def drawings(self) -> list[Drawing]:
        return [dimensioned(elevation(self.model, self.heights, Pose()), [], np.cumsum([0.0, *self.heights]).tolist())]

    def _entered_rows(self, draft: Draft) -> list[Table]:
        further = schedule_table(tr("More springs"), further_spring_columns(), draft, "springs")
        return [storey_rows(shear_storey_columns(), draft), further, *device_tables(self.model)]

    def _fields(self, draft: Draft) -> list[Field]:
        return base_fields() if "base" in draft else []
