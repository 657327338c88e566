"""The registry of all kinds of analysis, and a class that holds the inputs of any of them."""

import functools
import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from yure.analysis import (
    capacity,
    check,
    cyclic,
    energy,
    estimate,
    gravity,
    history,
    ida,
    inelastic,
    orbits,
    pushover,
    sequence,
    sweep,
)
from yure.analysis.kind import Kind, Source, stage_for
from yure.base.progress import Progress
from yure.base.values import Value
from yure.model import Model
from yure.motion.motion import Motion

# The kinds are listed in the order of the window's menu.
_PACKAGES = (
    check,
    history,
    sequence,
    gravity,
    pushover,
    cyclic,
    capacity,
    estimate,
    energy,
    ida,
    orbits,
    sweep,
    inelastic,
)
KINDS: dict[str, Kind[Any]] = {package.KIND.name: package.KIND for package in _PACKAGES}

if TYPE_CHECKING:
    type AnySettings = Any
    type AnyResult = Any
else:
    AnySettings, AnyResult = (
        Annotated[
            functools.reduce(operator.or_, (getattr(kind, part) for kind in KINDS.values())),
            Field(discriminator="kind"),
        ]
        for part in ("settings", "result")
    )


class Inputs(Value):
    """Everything that a result depends on: the models, the motions and the settings."""

    models: tuple[Model, ...]
    motions: tuple[Motion, ...]
    settings: AnySettings

    @property
    def kind(self) -> Kind[Any]:
        return KINDS[self.settings.kind]

    @property
    def stage(self) -> str:
        """The last stage of `yure.analysis.warmup` that the analysis needs."""
        return stage_for(self.models, self.kind.stage)

    def same_numbers(self, other: Inputs) -> bool:
        """Whether the two sets of inputs are equal, apart from the names of their models and motions."""
        return bool(self.settings == other.settings) and self._without_names() == other._without_names()

    def differs_in_measurements_alone(self, other: Inputs) -> bool:
        """Whether a result of these inputs becomes one of the `other` when other measurements are laid over it."""
        return (
            self.kind.overlay is not None
            and self.settings != other.settings
            and self.settings.without_measurements() == other.settings.without_measurements()
            and self._without_names() == other._without_names()
        )

    def _without_names(self) -> list[Value]:
        return [each.model_copy(update={"name": ""}) for each in (*self.models, *self.motions)]

    def start(self, earlier: Any = None) -> Iterator[Progress[Any]]:
        work = self.kind.start(Source(self.models, self.motions, self.settings), earlier)
        return self._reduced(work) if any(model.HAS_NODES for model in self.models) else work

    def _reduced(self, work: Iterator[Progress[Any]]) -> Iterator[Progress[Any]]:
        """Reduce the last result to what a project stores.

        For a member model that is too slow for the window's thread.
        """
        for progress in work:
            is_last = progress.result is not None and progress.result.outcome != "running"
            yield Progress(progress.fraction, self.kind.kept(progress.result, True)) if is_last else progress

    @property
    def model(self) -> Model:
        return self.models[0]

    @property
    def motion(self) -> Motion:
        return self.motions[0]


def is_resumable(result: object) -> bool:
    """Whether `result` is a study that still has runs to do."""
    return bool(getattr(result, "remaining", 0))
