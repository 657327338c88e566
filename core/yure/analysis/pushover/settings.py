"""The settings of a pushover."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.analysis.static.patterns import Loading, Pattern, loading_fields, pattern_names
from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Positive
from yure.show import form, units
from yure.show.language import tr

_LIMITS = "drift", "base_shear", "displacement"


class PushoverSettings(Loading):
    kind: Literal["pushover"] = "pushover"
    patterns: Annotated[tuple[Pattern, ...], Field(min_length=1)] = ("ai",)
    until: Literal["drift", "base_shear", "displacement"] = "drift"
    """Which of the next three fields is the limit: a drift angle in rad, a base shear in kN or a displacement in m."""
    drift: Annotated[Number, Field(gt=0, le=0.2)] = 1 / 50
    base_shear: Positive | None = None
    displacement: Positive | None = None
    steps: Annotated[int, Field(strict=True, ge=5, le=20_000)] = 400

    @model_validator(mode="after")
    def _has_an_end(self) -> Self:
        if getattr(self, self.until) is None:
            raise FieldError(self.until, InputError("field.missing", "is missing"))
        return self

    @staticmethod
    def fields() -> list[form.Field]:
        ends = [
            ("drift", tr("Drift angle")),
            ("base_shear", tr("Base shear")),
            ("displacement", tr("Top displacement")),
        ]
        return [
            form.Ticks(
                "patterns",
                tr("Load patterns"),
                tr("MAP 1 follows the last step's displacements, MAP 2 the secant first mode"),
                options=list(pattern_names().items()),
                wide=True,
                flags=("--pattern",),
            ),
            form.Choice("until", tr("Stop at"), tr("What ends the push"), options=ends, flags=()),
            form.Number(
                "drift",
                tr("Limit"),
                tr("Of the storey that gets there first, at its centre of mass; of a pier, its steepest element"),
                unit=units.RADIAN,
                reciprocal=True,
                when=form.equals("until", "drift"),
                flags=("--until-drift",),
            ),
            form.Number(
                "base_shear",
                tr("Limit"),
                tr("Along the push"),
                unit=units.FORCE,
                when=form.equals("until", "base_shear"),
                flags=("--until-base-shear",),
            ),
            form.Number(
                "displacement",
                tr("Limit"),
                tr("Along the push"),
                unit=units.length(),
                when=form.equals("until", "displacement"),
                flags=("--until-displacement",),
            ),
            form.Number("steps", tr("Steps"), tr("About this many"), whole=True),
            *loading_fields(lambda pattern: lambda values: pattern in values["patterns"]),
        ]


def with_one_limit(values: form.Values) -> form.Values:
    """Check that exactly one limit is given, and set `until` to its name."""
    given = [name for name in _LIMITS if values.get(name) is not None]
    if len(given) != 1:
        raise InputError("push.until", "give exactly one limit: a drift angle, a base shear or a displacement").at(
            field="until"
        )
    return {
        **{key: value for key, value in values.items() if key not in _LIMITS},
        "until": given[0],
        given[0]: values[given[0]],
    }


def limit_names(values: form.Values, prefix: str) -> dict[str, str]:
    """The name that an error message should give each limit, as the user typed it.

    `prefix` is "until_" for a function's arguments, or "--until-" for command-line flags.
    """
    names = {name: prefix + name.replace("_", prefix[-1]) for name in _LIMITS}
    given = [names[name] for name in _LIMITS if values.get(name) is not None]
    return {**names, "until": " / ".join(given or names.values())}
