"""Settings that several kinds of analysis share: their allowed ranges, and their fields in a form."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from yure.base.values import Number
from yure.model import Model
from yure.motion.display.spectra import target_name
from yure.show import form, units
from yure.show.language import tr

Scale = Annotated[Number, Field(ge=-1e4, le=1e4)]
"""A factor on the ground acceleration."""
Step = Annotated[Number, Field(ge=1e-6, le=1)]
"""A time step, in s."""
Method = Literal["paper", "refined"]
"""Whether to follow a method as published, or with Yure's refinements."""
Level = Annotated[Number, Field(ge=1e-3, le=100)]


def step_field() -> form.Field:
    return form.Number(
        "step",
        tr("Time step"),
        tr("Empty for 0.005 s, or finer if the record or the model needs it"),
        unit=units.SECOND,
        blank=tr("automatic"),
    )


def incidence_field() -> form.Field:
    return form.Number(
        "incidence",
        tr("Turned by"),
        tr("A further turn of the motion, anticlockwise"),
        unit=units.DEGREE,
        flags=("--angle",),
    )


def component_options(names: Sequence[str] = "XY") -> list[tuple[object, str]]:
    """The choices of a motion's component, as (value, label). `names` are the two components' names."""
    by_name = [(key, tr("Component {name}", name=name)) for key, name in zip("xy", names, strict=False)]
    return [*by_name, ("stronger", tr("The stronger component"))]


def along_x_field() -> form.Field:
    """The field that chooses which component of the motion acts along the model's X axis."""
    tip = tr("The component of the motion that acts along the model's X axis. The stronger one has the larger PGV.")
    return form.Choice("component", tr("Along the model's X axis"), tip, options=component_options(), wide=True)


def scale_field() -> form.Field:
    return form.Number("scale", tr("Scale"), tr("Factor on the ground acceleration"))


def p_delta_field() -> form.Field:
    return form.Tick("p_delta", tr("P-Δ effect"), tr("The weight above each storey acts on its drift"))


def vertical_field() -> form.Field:
    tip = tr("The motion's vertical component acts too, at the same scale. The nodes need vertical mass.")
    return form.Tick("vertical", tr("Vertical shaking"), tip, suits=lambda model: model.HAS_NODES)


def method_field() -> form.Choice:
    return form.Choice(
        "method",
        tr("Method"),
        tr("The refined method is Yure's own, and lies closer to time histories than the paper's"),
        options=[("refined", tr("Refined")), ("paper", tr("The paper's"))],
    )


def target_field() -> form.Field:
    return form.Choice(
        "target", tr("Target"), tr("More can be added under Design spectra"), wide=True, describe=target_name
    )


def has_devices(model: Model) -> bool:
    return model.has_devices


def property_options() -> list[tuple[object, str]]:
    """The sets of device properties, as (value, label)."""
    return [("standard", tr("Standard")), ("lower", tr("Lower")), ("upper", tr("Upper"))]
