"""Models, motions, analyses and their results. Every change makes a new project."""

import functools
import re
from collections.abc import Iterable, Iterator
from typing import Any, Literal, Self

from pydantic import PrivateAttr

from yure.analysis.kind import noting
from yure.analysis.kinds import Inputs, is_resumable
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, drain
from yure.base.values import Value, not_a_choice
from yure.model import Model
from yure.model.base import ModelBase
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion, expect_motion
from yure.motion.targets import Notification, RoadBridge, Target
from yure.project.entries import Analysis, SavedResult, TitleBlock
from yure.show.result import Result

type Shelf = Literal["models", "drafts", "motions", "analyses", "results", "matches"]


class Project(Value):
    """Entries are found by keys that are never used twice. A result has its analysis's key, a match its motion's."""

    title_block: TitleBlock = TitleBlock()
    models: dict[int, Model] = {}
    drafts: dict[int, dict[str, Any]] = {}
    """For a model in mid-edit that is not valid: its fields as they stand. `models` has its last valid state."""
    motions: dict[int, Motion] = {}
    matches: dict[int, MatchResult] = {}
    targets: tuple[Target, ...] = (Notification(level="very-rare", ground="2"), RoadBridge(level="2-II", ground="II"))
    motion_sets: dict[str, tuple[int, ...]] = {}
    analyses: dict[int, Analysis] = {}
    results: dict[int, SavedResult] = {}
    next_key: int = 1
    _stamps: dict[str, str] = PrivateAttr(default_factory=dict)
    """How each file stood when it was last read or written. All projects made from this one share it."""
    _losses: tuple[Message, ...] = PrivateAttr(())

    @property
    def notices(self) -> tuple[Message, ...]:
        """What could not be read from its file."""
        return self._losses

    @classmethod
    def of(cls, *entries: Value, title: str = "", client: str = "", author: str = "", job_number: str = "") -> Self:
        """From models, motions and results."""
        block = TitleBlock(title=title, client=client, author=author, job_number=job_number)
        return functools.reduce(cls.adding, entries, cls(title_block=block))

    def adding(self, entry: Value, name: str = "") -> Self:
        """With a model, a motion, a matched motion or a result too. A result brings its analysis and what that used."""
        if isinstance(entry, ModelBase | Motion):
            shelf: Shelf = "motions" if isinstance(entry, Motion) else "models"
            return self._holding(shelf, entry.replace(name=name) if name else entry)[0]
        if isinstance(entry, MatchResult):
            project, key = self._holding("motions", entry.motion.replace(name=name or entry.motion.name))
            return project.put("matches", key, entry)
        saved, project = entry if isinstance(entry, SavedResult) else SavedResult.of(entry), self
        used: dict[Shelf, list[int]] = {"models": [], "motions": []}
        for shelf, keys in used.items():
            for each in getattr(saved.inputs, shelf):
                project, key = project._holding(shelf, each)
                keys.append(key)
        name = self.unused_name(name or saved.result.title)
        project, key = project.added(
            "analyses",
            Analysis(name=name, settings=saved.inputs.settings, models=used["models"], motions=used["motions"]),
        )
        return project.put("results", key, saved)

    def _holding(self, shelf: Shelf, entry: Value) -> tuple[Self, int]:
        """A different entry of the same name gets a number."""
        held, name = getattr(self, shelf), vars(entry)["name"]
        named = {each.name for each in held.values()}
        for candidate in (name, *(f"{name} ({n})".strip() for n in range(2, len(held) + 2))):
            entry = entry.model_copy(update={"name": candidate})
            if known := [key for key, each in held.items() if each == entry]:
                return self, known[0]
            if candidate not in named:
                break
        return self.added(shelf, entry)

    def with_set(self, name: str, motions: Iterable[Motion]) -> Self:
        """With these motions, and a name for them together."""
        project, keys = self, []
        for motion in motions:
            expect_motion(motion, "motions")
            known = (key for key, each in project.motions.items() if each == motion)
            project, key = (project, held) if (held := next(known, None)) else project._holding("motions", motion)
            keys.append(key)
        return project.model_copy(update={"motion_sets": {**self.motion_sets, name: tuple(keys)}})

    def motion_set(self, name: str) -> list[Motion]:
        if name not in self.motion_sets:
            raise not_a_choice("name", name, map(repr, self.motion_sets))
        if not set(self.motion_sets[name]) <= self.motions.keys():
            raise InputError("set.gone", "the project no longer has all the motions of “{name}”", name=name).at(
                field="name"
            )
        return [self.motions[key] for key in self.motion_sets[name]]

    def unused_motion_name(self, name: str) -> str:
        taken = {each.name for each in self.motions.values()}
        return next(each for each in (name, *(f"{name} ({n})" for n in range(2, len(taken) + 3))) if each not in taken)

    def unused_name(self, name: str) -> str:
        """For an analysis."""
        taken = {each.name for each in self.analyses.values()}
        stem = re.sub(r" \d{1,3}$", "", name)
        stem = stem if stem in taken or f"{stem} 2" in taken else name
        return next(each for each in (name, *(f"{stem} {n}" for n in range(2, len(taken) + 3))) if each not in taken)

    def result(self, name: str) -> Any:
        """Of the analysis with this name. Its notices say if it is out of date."""
        keys = {self.analyses[key].name: key for key in reversed(self.results)}
        if name not in keys:
            raise not_a_choice("name", name, map(repr, reversed(keys)))
        return self.result_of(keys[name])

    def result_of(self, key: int) -> Any:
        """With a notice if it is out of date, which voids its verdict."""
        saved = self.results[key]
        stale = message(
            "result.stale", "Out of date: the model, motion or settings have changed since this result was computed."
        )
        result = saved.result.model_copy(update={"notices": (stale,) * self.is_out_of_date(key) + saved.notices})
        result._source = saved
        return result

    def run(self) -> Self:
        """With a current result for every analysis."""
        project = self
        for key in self.to_run():
            try:
                project = project.with_result(key, drain(project.start(key)))
            except InputError as error:
                raise self.blaming(key, error) from None
        return project

    def blaming(self, key: int, error: InputError) -> InputError:
        """The error, with the analysis's name in its place."""
        error.field = ", ".join(filter(None, (self.analyses[key].name, error.field)))
        return error

    def gains_by(self, key: int, result: Result) -> bool:
        """Whether a study's runs so far are worth keeping: not in place of the same study finished."""
        return is_resumable(result) and (self.needs_running(key) or self.results[key].is_superseded)

    def with_result(self, key: int, result: Result) -> Self:
        """`result` is of the analysis as it stands."""
        return self.put("results", key, SavedResult.model_construct(inputs=self.inputs(key), result=result))

    def added(self, shelf: Shelf, entry: Any) -> tuple[Self, int]:
        return self.put(shelf, self.next_key, entry).model_copy(update={"next_key": self.next_key + 1}), self.next_key

    def put(self, shelf: Shelf, key: int, entry: Any) -> Self:
        project = self.model_copy(update={shelf: {**getattr(self, shelf), key: entry}})
        return project.rejudged(key) if shelf in ("analyses", "results") else project

    def rejudged(self, *keys: int) -> Self:
        """With these results judged against their analyses' present limits, where that needs no new run."""
        known = (key for key in keys if key in self.results and key in self.analyses)
        judged = {key: self.results[key].under(self.analyses[key].settings) for key in known}
        return self.model_copy(update={"results": self.results | judged})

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
        work = self.inputs(key).start(self.results[key].result if resumes else None)
        return noting(work, gone) if (gone := self.gone_from(key)) else work

    def users_of(self, *keys: int) -> list[Analysis]:
        """The analyses that use any of these models and motions."""
        return [
            each
            for key, each in self.analyses.items()
            if any(set(keys) & {*getattr(each, shelf)} for shelf in self._shelves_used(key))
        ]

    def _shelves_used(self, key: int) -> list[str]:
        inputs = self.inputs(key)
        return ["models"] * (inputs.kind.models != "none") + ["motions"] * (
            inputs.kind.motions != "none" and inputs.settings.uses_motions
        )

    def gone_from(self, key: int) -> tuple[Message, ...]:
        """Says if an analysis has lost some of its models or motions."""
        notices = []
        for shelf in self._shelves_used(key):
            chosen = getattr(self.analyses[key], shelf)
            counts = {"gone": len(set(chosen) - getattr(self, shelf).keys()), "chosen": len(chosen)}
            if counts["gone"]:
                notices.append(
                    message(
                        "analysis.motions-gone",
                        "The project no longer has {gone} of the {chosen} motions chosen for this analysis.",
                        **counts,
                    )
                    if shelf == "motions"
                    else message(
                        "analysis.models-gone",
                        "The project no longer has {gone} of the {chosen} models chosen for this analysis.",
                        **counts,
                    )
                )
        return tuple(notices)
