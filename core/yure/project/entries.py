"""What a project holds besides models and motions."""

from typing import Any

from yure.analysis.kind import Source
from yure.analysis.kinds import KINDS, AnyResult, AnySettings, Inputs, is_resumable
from yure.analysis.notices import motion_notices
from yure.base.messages import InputError, Message, message
from yure.base.values import Value
from yure.show.result import Result
from yure.show.table import Table

REVISION = 4
"""Raised whenever a correction changes results, so that those saved before it say so."""


class Analysis(Value):
    name: str
    settings: AnySettings
    models: tuple[int, ...] = ()
    motions: tuple[int, ...] = ()
    note: str = ""


class SavedResult(Value):
    inputs: Inputs
    result: AnyResult
    revision: int = REVISION

    def model_post_init(self, _context: Any) -> None:
        vars(self)["result"] = KINDS[self.result.kind].kept(self.result, not self.is_superseded)

    @classmethod
    def of(cls, result: object) -> SavedResult:
        """From what one of the library's analyses has returned."""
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
        """Judged against these settings, if they differ from its own in limits alone. Otherwise itself."""
        rejudge = self.inputs.kind.rejudged
        if rejudge is None or self.is_superseded or settings == self.inputs.settings:
            return self
        if (result := rejudge(self.result, settings)) is None:
            return self
        return self.model_copy(
            update={"inputs": self.inputs.model_copy(update={"settings": settings}), "result": result}
        )

    def table(self, result: Result) -> Table:
        """What it was computed from."""
        return Source(self.inputs.models, self.inputs.motions, self.inputs.settings).table(result)

    def exported(self) -> list[Table]:
        result = self.result.model_copy()
        result._source = self
        return list(result.exported(self.notices))

    @property
    def is_superseded(self) -> bool:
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
        return is_resumable(self.result) and not self.is_superseded


class TitleBlock(Value):
    title: str = ""
    client: str = ""
    author: str = ""
    job_number: str = ""
