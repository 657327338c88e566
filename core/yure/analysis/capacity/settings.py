"""The settings of the capacity spectrum method (equivalent linearisation in one direction)."""

from typing import Literal

from yure.analysis.fields import Level, Method, method_field, target_field
from yure.analysis.static.patterns import Loading, Pattern, loading_fields, pattern_names
from yure.base.values import Positive
from yure.motion.targets import Target
from yure.show import form, units
from yure.show.language import tr


class CapacitySettings(Loading):
    kind: Literal["capacity"] = "capacity"
    target: Target
    level: Level = 1.0
    pattern: Pattern = "map2"
    drift_limits: tuple[Positive, ...] = (1 / 200, 1 / 75)
    method: Method = "paper"

    @staticmethod
    def fields() -> list[form.Field]:
        return [
            target_field(),
            method_field(),
            form.Number("level", tr("Level", context="a factor on the input"), tr("Factor on the target")),
            form.Choice(
                "pattern",
                tr("Pattern"),
                tr("MAP 1 follows the last step's displacements, MAP 2 the secant first mode"),
                options=list(pattern_names().items()),
            ),
            *loading_fields(lambda pattern: form.equals("pattern", pattern)),
            form.Numbers(
                "drift_limits",
                tr("Drift limits"),
                tr("Drift angles to compare with, such as 1/200, 1/75"),
                unit=units.RADIAN,
                reciprocal=True,
                wide=True,
            ),
        ]
