"""The saved document: models, motions, analyses and their results. Every change makes a new project."""

from collections.abc import Iterator
from typing import Any, Literal, Self, TypeAlias

from pydantic import ValidationInfo, model_validator

from yure.analysis.kinds import Inputs, Result, Settings, is_resumable, start
from yure.analysis.notices import motion_notices
from yure.files import FilePath
from yure.messages import InputError, Message, message
from yure.model import Model
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion
from yure.motion.targets import Notification, RoadBridge, Target
from yure.progress import Progress
from yure.project import archive
from yure.values import Value

Shelf: TypeAlias = Literal["models", "drafts", "motions", "analyses", "results", "matches"]

REVISION = 1
"""Raised whenever a correction changes results, so that those saved before it say so."""


class Analysis(Value):
    name: str
    settings: Settings
    models: tuple[int, ...] = ()
    motions: tuple[int, ...] = ()
    note: str = ""


class SavedResult(Value):
    inputs: Inputs
    result: Result
    revision: int = REVISION

    @model_validator(mode="before")
    @classmethod
    def _first_release_has_none(cls, fields: Any, info: ValidationInfo) -> Any:
        return {"revision": 0, **fields} if info.context and isinstance(fields, dict) else fields

    @property
    def is_superseded(self) -> bool:
        return self.revision < REVISION

    @property
    def notices(self) -> tuple[Message, ...]:
        if not self.is_superseded:
            return self.result.notices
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


class Project(Value):
    """Entries are found by keys that are never used twice. A result has its analysis's key, a match its motion's."""

    title_block: TitleBlock = TitleBlock()
    models: dict[int, Model] = {}
    drafts: dict[int, dict[str, Any]] = {}
    """For a model in mid-edit that is not valid: its fields as they stand. `models` has its last valid state."""
    motions: dict[int, Motion] = {}
    matches: dict[int, MatchResult] = {}
    targets: tuple[Target, ...] = (Notification(level="very-rare", ground="2"), RoadBridge(level="2-II", ground="II"))
    analyses: dict[int, Analysis] = {}
    results: dict[int, SavedResult] = {}
    next_key: int = 1

    def added(self, shelf: Shelf, entry: Any) -> tuple[Self, int]:
        return self.put(shelf, self.next_key, entry).model_copy(update={"next_key": self.next_key + 1}), self.next_key

    def put(self, shelf: Shelf, key: int, entry: Any) -> Self:
        return self.model_copy(update={shelf: {**getattr(self, shelf), key: entry}})

    def without(self, *keys: int) -> Self:
        """Analyses that used a removed model or motion keep their results, which are then out of date."""
        shelves = ("models", "drafts", "motions", "matches", "analyses", "results")
        return self.model_copy(
            update={shelf: {k: v for k, v in getattr(self, shelf).items() if k not in keys} for shelf in shelves}
        )

    def inputs(self, key: int) -> Inputs:
        analysis = self.analyses[key]
        return Inputs.model_construct(
            models=tuple(self.models[model] for model in analysis.models if model in self.models),
            motions=tuple(self.motions[motion] for motion in analysis.motions if motion in self.motions),
            settings=analysis.settings,
        )

    def is_out_of_date(self, key: int) -> bool:
        if key not in self.results:
            return False
        return bool(self.drafts.keys() & self.analyses[key].models) or not self.results[key].inputs.same_numbers(
            self.inputs(key)
        )

    def needs_running(self, key: int) -> bool:
        return key not in self.results or self.is_out_of_date(key) or is_resumable(self.results[key].result)

    def to_run(self) -> list[int]:
        """The analyses that need running, and those whose result is from before a correction."""
        return [key for key in self.analyses if self.needs_running(key) or self.results[key].is_superseded]

    def start(self, key: int) -> Iterator[Progress[Any]]:
        """An unfinished study of the same inputs is resumed."""
        for model in self.drafts.keys() & self.analyses[key].models:
            raise InputError("analysis.draft", "“{name}” has an error to mend first", name=self.models[model].name).at(
                field="models"
            )
        resumes = key in self.results and self.results[key].is_resumable and not self.is_out_of_date(key)
        return start(self.inputs(key), self.results[key].result if resumes else None)


def save_project(project: Project, path: FilePath) -> None:
    archive.save(project, "project", path)


def open_project(path: FilePath) -> Project:
    return archive.load(Project, "project", path)
