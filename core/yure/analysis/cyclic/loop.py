"""A table of displacements in one direction or two, with any forces that were measured at them."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError, Message
from yure.base.values import FieldError, Floats, Number, Value
from yure.model import Model
from yure.show import form
from yure.show.language import tr

Displacement = Annotated[Number, Field(ge=-1e9, le=1e9)]
MOST_POINTS = 200_000


class Loop(Value):
    """The top's displacements in a loading test, and optionally the force measured at each.

    name: The name shown in tables.
    displacements: In m. They lie along the loading direction, or along X if `displacements_y` is given.
    forces: The force at each of `displacements`, in kN.
    displacements_y: The displacements along Y, for a path in two directions.
    forces_y: The forces along Y, in kN.
    are_drifts: Whether the displacements are drift angles in rad: the top's displacement over the model's height.
    notices: Warnings from reading the table, which are passed on to results.

    Example:
        square = yure.Loop(displacements=[0.1, 0.1, 0.0, 0.0], displacements_y=[0.0, 0.1, 0.1, 0.0])
        print(yure.cyclic(yure.load_model("example:mss-1.0"), square).forces)
    """

    name: str = ""
    displacements: Annotated[tuple[Displacement, ...], Field(min_length=1, max_length=MOST_POINTS)]
    forces: tuple[Number, ...] | None = None
    displacements_y: tuple[Displacement, ...] | None = None
    forces_y: tuple[Number, ...] | None = None
    are_drifts: bool = False
    notices: tuple[Message, ...] = ()

    @model_validator(mode="after")
    def _paired(self) -> Self:
        for key in ("forces", "displacements_y", "forces_y"):
            if (values := getattr(self, key)) is not None and len(values) != len(self.displacements):
                raise FieldError(key, InputError("loop.count", "needs one value for each displacement"))
        if (self.forces_y is not None) != (self.is_two_way and self.forces is not None):
            error = InputError("loop.both", "a path in two directions has forces along both, or none")
            raise FieldError("forces_y", error)
        return self

    @property
    def is_two_way(self) -> bool:
        return self.displacements_y is not None

    @property
    def points(self) -> Floats:
        """The displacements or drift angles: a value for each point, or (point, X or Y)."""
        return self._columns(self.displacements, self.displacements_y)

    def path_on(self, model: Model) -> Floats:
        """The top's displacements in m, laid out as `points` are."""
        if not self.are_drifts:
            return self.points
        if (heights := model.storey_heights) is None:
            raise InputError("loop.height", "has drift angles, and the model has no height")
        return self.points * float(heights.sum())

    @property
    def all_forces(self) -> Floats | None:
        """The measured forces in kN, laid out as the path is."""
        return None if self.forces is None else self._columns(self.forces, self.forces_y)

    @staticmethod
    def _columns(x: tuple[float, ...], y: tuple[float, ...] | None) -> Floats:
        return np.array(x) if y is None else np.column_stack([x, y])


class LoopField(form.Field):
    """The form field of a `Loop`, which is shown as its name and its number of points."""

    def text(self, value: object) -> str:
        loop = dict(value) if isinstance(value, dict | Loop) else None
        return (
            tr("{name} ({count:,} points)", name=loop["name"], count=len(loop["displacements"])).strip() if loop else ""
        )
