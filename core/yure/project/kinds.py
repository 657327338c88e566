"""The kinds of analysis that a project can hold, and how each is started."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from yure.analysis.history import run_history
from yure.analysis.history_result import HistoryResult, HistorySettings
from yure.messages import InputError
from yure.model import Model
from yure.motion.motion import Motion
from yure.progress import Progress
from yure.values import Value

Settings = Annotated[HistorySettings, Field(discriminator="kind")]
Result = Annotated[HistoryResult, Field(discriminator="kind")]


class Inputs(Value):
    """All that a result depends on."""

    models: tuple[Model, ...]
    motions: tuple[Motion, ...]
    settings: Settings

    def same_numbers(self, other: "Inputs") -> bool:
        """Equal but for names."""
        return self.settings == other.settings and self._numbers() == other._numbers()

    def _numbers(self) -> list[Value]:
        return [each.model_copy(update={"name": ""}) for each in (*self.models, *self.motions)]

    @property
    def model(self) -> Model:
        if not self.models:
            raise InputError("analysis.no-model", "choose a model").at(field="models")
        return self.models[0]

    @property
    def motion(self) -> Motion:
        if not self.motions:
            raise InputError("analysis.no-motion", "choose a motion").at(field="motions")
        return self.motions[0]


def start(inputs: Inputs, earlier: Result | None = None) -> Iterator[Progress[Any]]:
    """`earlier` is an unfinished result of the same inputs, for the kinds that can resume."""
    match settings := inputs.settings:
        case HistorySettings():
            return run_history(inputs.model, inputs.motion, settings)


def is_resumable(result: object) -> bool:
    """Whether this is a study with runs still to do."""
    return bool(getattr(result, "remaining", 0))


def stage_of(inputs: Inputs) -> str:
    """The last stage of `yure.analysis.warmup` that the analysis needs."""
    return "history"
