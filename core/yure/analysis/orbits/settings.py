"""The settings of the orbit study."""

from typing import Annotated, Literal

from pydantic import Field

from yure.analysis.dynamic.study import Demand, Intensity, demand_field
from yure.analysis.fields import Step, step_field, target_field
from yure.analysis.kind import Settings
from yure.base.values import Number
from yure.motion.orbits import PAPER_ELLIPSE
from yure.motion.targets import Target
from yure.show import form
from yure.show.language import tr


class OrbitSettings(Settings):
    kind: Literal["orbits"] = "orbits"
    target: Target
    refine: bool = False
    ratio: Annotated[Number, Field(ge=-1, le=1)] = PAPER_ELLIPSE
    """The minor axis over the major axis of the elliptical case."""
    scale: Intensity = 1.0
    """The factor on the motions for the table of peaks and the plotted orbits."""
    last: Intensity = 2.0
    count: Annotated[int, Field(strict=True, ge=1, le=1000)] = 20
    demand: Demand = "displacement"
    step: Step | None = None

    @property
    def ladder(self) -> list[float]:
        """The scales of the incremental dynamic analysis: `count` equal steps up to `last`."""
        return [self.last * index / self.count for index in range(1, self.count + 1)]

    @staticmethod
    def fields() -> list[form.Field]:
        return [
            target_field(),
            form.Tick("refine", tr("Refine in the time domain"), tr("A tighter fit, which changes phases a little")),
            form.Number("ratio", tr("Axis ratio"), tr("Minor over major axis of the elliptical case")),
            form.Number("scale", tr("Scale"), tr("Of the table and the orbits")),
            form.Number("last", tr("Last level"), tr("The highest scale of the IDA curves")),
            form.Number("count", tr("Level count"), tr("How many, in equal steps"), whole=True),
            demand_field(),
            step_field(),
        ]
