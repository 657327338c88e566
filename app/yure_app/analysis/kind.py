"""How one kind of analysis appears in the window, and the fields that several kinds share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from yure.project import Project
from yure_app.analysis.views import ResultView
from yure_app.language import tr
from yure_app.present import units
from yure_app.widgets.fields import Field, Number, Tick

Count = Literal["none", "one", "several"]


@dataclass(frozen=True)
class Kind:
    defaults: Callable[[Project], Any]
    fields: Sequence[Field | str]
    view: Callable[[], ResultView]
    models: Count = "one"
    motions: Count = "one"


def step_field() -> Field:
    return Number("step", tr("Time step"), tr("Empty for 0.005 s, or finer if the record or the model needs it"), unit=units.SECOND, blank=tr("automatic"))


def incidence_field() -> Field:
    return Number("incidence", tr("Direction"), tr("From the model's X axis to the motion's, anticlockwise"), unit=units.DEGREE)


def scale_field() -> Field:
    return Number("scale", tr("Scale"), tr("Factor on the ground acceleration"))


def p_delta_field() -> Field:
    return Tick("p_delta", tr("P-Δ effect"), tr("The weight above each storey acts on its drift"))
