"""What a project holds besides models and motions."""

from contextlib import suppress
from typing import Any

from yure.analysis.kind import Source
from yure.analysis.kinds import KINDS, AnyResult, AnySettings, Inputs, is_resumable
from yure.analysis.notices import motion_notices
from yure.base.messages import InputError, Message, message
from yure.base.progress import run_to_end
from yure.base.values import Value
from yure.show.result import Result
from yure.show.table import Table

REVISION = 6
"""Increase this whenever a correction changes results. A result saved at a lower revision is marked as superseded."""


class Analysis(Value):
    """An analysis as the user has set it up. `models` and `motions` hold the keys of those entries in the project."""

    name: str
    settings: AnySettings
    models: tuple[int, ...] = ()
    motions: tuple[int, ...] = ()
    note: str = ""


class SavedResult(Value):
    """A result, with the inputs that it was computed from and the `REVISION` that computed it."""

    inputs: Inputs
    result: AnyResult
    revision: int = REVISION

    def model_post_init(self, _context: Any) -> None:
        """Let the kind of analysis drop what can be recomputed, such as a time history's long arrays."""
        vars(self)["result"] = KINDS[self.result.kind].kept(self.result, not self.is_superseded)

    @classmethod
    def of(cls, result: object) -> SavedResult:
        """Wrap a result that one of the library's analysis functions has returned."""
        source = result._source if isinstance(result, Result) else None
        if isinstance(source, SavedResult):
            return source
        if not isinstance(source, Source):
            raise InputError(
                "project.entry",
                "a project takes models, motions and the results of the Analysis tab's kinds, not {found}",
                found=type(result).__name__,
            )
        inputs = Inputs.model_construct(models=source.models, motions=source.motions, settings=source.settings)
        return cls.model_construct(inputs=inputs, result=source.result or result)

    def under(self, settings: Any) -> SavedResult:
        """This result under `settings`, provided that they differ from its own only in limits or in measurements.

        In every other case the result is returned unchanged. So it is if the measurements would take time to lay over.
        """
        rejudge = self.inputs.kind.rejudged or self._overlaid
        if rejudge is None or self.is_superseded or settings == self.inputs.settings:
            return self
        if (result := rejudge(self.result, settings)) is None:
            return self
        return self.measured_as(settings, result)

    def measured_as(self, settings: Any, result: Result) -> SavedResult:
        """With other settings, and the result under them."""
        return self.model_copy(
            update={"inputs": self.inputs.model_copy(update={"settings": settings}), "result": result}
        )

    def _overlaid(self, result: Result, settings: Any) -> Any:
        overlay, wanted = self.inputs.kind.overlay, self.inputs.model_copy(update={"settings": settings})
        if overlay and self.inputs.differs_in_measurements_alone(wanted) and overlay.is_quick(result, settings):
            # A measurement that does not suit the model leaves the result out of date. Starting the analysis says why.
            with suppress(InputError):
                return run_to_end(overlay.run(result, settings))
        return None

    def table(self, result: Result) -> Table:
        """The table of the models, motions and settings that `result` was computed from."""
        return Source(self.inputs.models, self.inputs.motions, self.inputs.settings).table(result)

    def exported(self) -> list[Table]:
        """All the tables for an export, including the inputs and the notices."""
        result = self.result.model_copy()
        result._source = self
        return list(result.exported(self.notices))

    @property
    def is_superseded(self) -> bool:
        """Whether the result was computed before a correction to Yure that changes results."""
        return self.revision < REVISION

    @property
    def notices(self) -> tuple[Message, ...]:
        if not self.is_superseded:
            return tuple(self.result.notices)
        superseded = message(
            "result.superseded",
            "This result is from an earlier version of Yure, whose errors have since been corrected. Run it again "
            "before relying on it.",
        )
        return superseded, *self.result.notices, *motion_notices(self.inputs.motions)

    @property
    def is_resumable(self) -> bool:
        """Whether the result is an unfinished study that this release can continue."""
        return is_resumable(self.result) and not self.is_superseded


class TitleBlock(Value):
    """The text on the cover of the calculation report."""

    title: str = ""
    client: str = ""
    author: str = ""
    job_number: str = ""
