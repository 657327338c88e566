"""The settings of cyclic loading, and the displacement history that they describe."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.cyclic.loop import Displacement, Loop, LoopField
from yure.analysis.cyclic.shapes import Shape, shape_options, unit_path
from yure.analysis.fields import p_delta_field
from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, Number
from yure.model import Model
from yure.motion.motion import rotation
from yure.show import form, units
from yure.show.language import tr


def _has_two_way_table(values: form.Values) -> bool:
    return values["loop"] is not None and dict(values["loop"]).get("displacements_y") is not None


def _is_two_way(values: form.Values) -> bool:
    return _has_two_way_table(values) or (values["loop"] is None and values["shape"] != "line")


class CyclicSettings(Settings):
    kind: Literal["cyclic"] = "cyclic"
    loop: Loop | None = None
    shape: Shape = "line"
    amplitudes: Annotated[tuple[Annotated[Displacement, Field(gt=0)], ...], Field(min_length=1, max_length=100)] = (
        0.02,
        0.05,
        0.1,
        0.2,
    )
    cycles: Annotated[int, Field(strict=True, ge=1, le=20)] = 2
    direction: Number = 0.0
    twist: Literal["free", "held"] = "free"
    p_delta: bool = False
    measured_loop: Loop | None = None
    """A loop that is only drawn over the result. Its displacements need not be those of the path."""

    @model_validator(mode="after")
    def _has_forces(self) -> Self:
        if self.measured_loop is not None and self.measured_loop.forces is None:
            error = InputError("loop.no-forces", "needs a column of measured forces beside the displacements")
            raise FieldError("measured_loop", error)
        return self

    @property
    def is_two_way(self) -> bool:
        """Whether the top is driven along both X and Y."""
        return _is_two_way(dict(self))

    def without_measurements(self) -> Self:
        loop = self.loop and self.loop.model_copy(update={"forces": None, "forces_y": None, "name": "", "notices": ()})
        return self.model_copy(update={"loop": loop, "measured_loop": None})

    def path_on(self, model: Model) -> Floats:
        """`path`, with any drift angles turned into this model's displacements."""
        try:
            return self.path if self.loop is None else self.loop.path_on(model)
        except InputError as error:
            raise error.at(field="loop") from None

    @property
    def path(self) -> Floats:
        """The points of `loop`, or else `cycles` of the `shape` at each amplitude, in m.

        There is one value for each point of a line, and otherwise they are (point, X or Y).
        """
        if self.loop is not None:
            return self.loop.points
        unit = unit_path(self.shape, self.cycles)
        points = np.vstack([np.zeros(2), *(amplitude * unit for amplitude in self.amplitudes)])
        return points[:, 0] if self.shape == "line" else points @ rotation(self.direction).T

    @staticmethod
    def fields() -> list[form.Field]:
        def has_no_file(values: form.Values) -> bool:
            return values["loop"] is None

        return [
            LoopField(
                "loop",
                tr("Displacements from a file"),
                tr("Displacements or drift angles, in one direction or along X and Y, with any measured forces"),
                blank=tr("none"),
                wide=True,
                flags=(),
            ),
            form.Choice(
                "shape",
                tr("Path"),
                tr("The path of the top in plan, where no file is given"),
                options=shape_options(),
                when=has_no_file,
            ),
            form.Numbers(
                "amplitudes",
                tr("Amplitudes"),
                tr("Of the top, where no file is given"),
                unit=units.length(),
                wide=True,
                when=has_no_file,
            ),
            form.Number("cycles", tr("Cycles"), tr("At each amplitude"), whole=True, when=has_no_file),
            form.Number(
                "direction",
                tr("Direction"),
                tr("Of the line, or of the path's first leg, anticlockwise from X"),
                unit=units.DEGREE,
                flags=("--direction", "--angle"),
                when=lambda values: not _has_two_way_table(values),
            ),
            form.Choice(
                "twist",
                tr("Twist of the top"),
                tr("Whether the top floor may twist, or a torque holds it"),
                options=[("free", tr("Free", context="twist")), ("held", tr("Held", context="twist"))],
                when=_is_two_way,
                suits=lambda model: model.AXES == 3,
            ),
            p_delta_field(),
            LoopField(
                "measured_loop",
                tr("Measured loop"),
                tr("Forces against displacements, drawn over the result. Changing it needs no new run."),
                blank=tr("none"),
                wide=True,
                flags=(),
            ),
        ]
