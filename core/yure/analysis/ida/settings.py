"""The settings of an incremental dynamic analysis."""

from collections.abc import Callable
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.dynamic.incidence import Component
from yure.analysis.dynamic.study import Demand, Intensity, demand_axes, demand_field, measure_axes
from yure.analysis.fields import Step, along_x_field, incidence_field, p_delta_field, step_field
from yure.analysis.kind import Settings
from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, Number, Positive
from yure.show import form
from yure.show.language import tr

type Measure = Literal["scale", "pga", "pgv", "sa"]


class IdaSettings(Settings):
    kind: Literal["ida"] = "ida"
    measure: Measure = "scale"
    adaptive: bool = False
    first: Intensity = 0.1
    last: Intensity = 2.0
    count: Annotated[int, Field(strict=True, ge=1, le=100_000)] = 20
    levels: Annotated[tuple[Intensity, ...], Field(min_length=1)] | None = None
    """The intensities to run. If given, they replace the `count` equal steps from `first` to `last`."""
    demand: Demand = "displacement"
    collapse_limit: Positive | None = None
    """The demand that counts as collapse. Adaptive steps stop at it."""
    fragility_limit: Positive | None = None
    """The demand for which the fragility curve is fitted. None takes `collapse_limit`."""
    step: Step | None = None
    component: Component = "x"
    incidence: Number = 0.0
    p_delta: bool = False

    @model_validator(mode="after")
    def _has_an_end(self) -> Self:
        if not self.adaptive and self.levels is None and self.last < self.first:
            raise FieldError("last", InputError("ida.order", "must not be below the first level"))
        return self

    @property
    def ladder(self) -> Floats:
        """The intensities to run when the steps are not adaptive."""
        return np.array(self.levels) if self.levels else np.linspace(self.first, self.last, self.count)

    @staticmethod
    def fields() -> list[form.Field]:
        measure = form.Choice(
            "measure",
            tr("Intensity"),
            tr("Of the stronger component; for a model that moves along X only, of what acts along X"),
            options=[(key, axis.label) for key, axis in measure_axes().items()],
        )
        fields = [
            along_x_field(),
            incidence_field(),
            measure,
            form.Tick(
                "adaptive",
                tr("Adaptive steps"),
                tr("Grow the steps until the collapse limit is passed, then close in on it"),
            ),
        ]
        for key, axis in measure_axes().items():
            fields.append(
                form.Number(
                    "first",
                    tr("First level"),
                    tr("The lowest intensity"),
                    unit=axis.unit,
                    when=_stepped(form.equals("measure", key)),
                    variant=key,
                )
            )
            fields.append(
                form.Number(
                    "last",
                    tr("Last level"),
                    tr("The highest intensity"),
                    unit=axis.unit,
                    when=_stepped(form.equals("measure", key, "adaptive", False)),
                    variant=key,
                )
            )
        fields += [
            form.Number(
                "count",
                tr("Level count"),
                tr("How many, in equal steps"),
                whole=True,
                when=_stepped(form.equals("adaptive", False)),
            ),
            *(
                form.Numbers(
                    "levels",
                    tr("Or these levels"),
                    tr("Instead of equal steps, such as 0.25, 0.5"),
                    unit=axis.unit,
                    blank=tr("none"),
                    when=form.equals("measure", key, "adaptive", False),
                    variant=key,
                )
                for key, axis in measure_axes().items()
            ),
            demand_field(),
        ]
        for key, axis in demand_axes().items():
            for name, label, tip in (
                ("collapse_limit", tr("Collapse at"), tr("A demand that counts as collapse")),
                (
                    "fragility_limit",
                    tr("Fragility for"),
                    tr("The demand whose probability is fitted. Empty for the collapse limit."),
                ),
            ):
                fields.append(
                    form.Number(
                        name,
                        label,
                        tip,
                        unit=axis.unit,
                        blank=tr("none"),
                        reciprocal=key == "drift",
                        when=form.equals("demand", key),
                        variant=key,
                    )
                )
        return [*fields, step_field(), p_delta_field()]


def _stepped(when: Callable[[form.Values], bool]) -> Callable[[form.Values], bool]:
    """Narrow a field's condition `when`, so that the fields of equal steps drop out where `levels` replaces them."""
    return lambda values: when(values) and (values["adaptive"] or not values.get("levels"))


def scales_flag() -> form.Field:
    return form.Numbers(
        "scales", tr("Scale"), tr("Factors on the ground acceleration, instead of a measure and levels")
    )


def with_scales(values: form.Values) -> form.Values:
    """Check that the command line gives the intensities in one way only, and pass `scales` on as `levels`.

    Scales are the levels of the default measure, which is the factor on the motion itself.
    """
    ladder, stepped = (
        values.keys() & {"scales", "measure", "levels"},
        values.keys() & {"first", "last", "count", "adaptive"},
    )
    if ladder not in ({"scales"}, {"measure", "levels"}) and not (stepped and ladder <= {"measure"}):
        raise InputError("cli.levels", "give either --scales, or --measure and --levels")
    return {("levels" if key == "scales" else key): value for key, value in values.items()}
