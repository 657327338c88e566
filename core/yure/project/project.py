"""Models, motions, analyses and their results. Every change makes a new project."""

import functools
import re
from collections.abc import Iterable, Iterator
from typing import Any, Literal, Self

from pydantic import PrivateAttr

from yure.analysis.kind import with_notices
from yure.analysis.kinds import Inputs, is_resumable
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, run_to_end
from yure.base.values import Value, not_a_choice
from yure.model import Model
from yure.model.base import ModelBase
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion, expect_motion
from yure.motion.targets import Notification, RoadBridge, Target
from yure.project.entries import Analysis, SavedResult, TitleBlock
from yure.show.result import Result

type Shelf = Literal["models", "drafts", "motions", "analyses", "results", "matches"]
"""The name of one of a project's dictionaries of entries."""


class Project(Value):
    """Models, motions, analyses and their results, as the window holds them and a .yure file stores them.

    A project is immutable: a method that changes it returns a new project. Make one with `Project.of` or
    `yure.open_project`, and extend it with `adding`. `run()` brings every result up to date, and `result(name)` gives
    one result. Entries are held in dictionaries under integer keys, and no key is ever given to a second entry.

    Attributes:
        title_block: The `title`, `client`, `author` and `job_number` on the cover of the report.
        models: The models, by key.
        drafts: The fields of each model whose editing in the window has left it invalid, by the model's key.
        motions: The ground motions, by key.
        matches: For each motion that was fitted to a target spectrum, the result of the fit, by the motion's key.
        targets: The design spectra that the window offers.
        motion_sets: Named sets of motions. Each name maps to the keys of its motions.
        analyses: Each analysis's name, settings, and the keys of its models and motions, by key.
        results: Each saved result with the inputs that it was computed from, by its analysis's key.
        next_key: The key that the next new entry will get.

    Example:
        model = yure.load_model("example:shear-5-standard")
        result = yure.time_history(model, yure.example_motion("pulse"))
        project = yure.Project.of(title="Office").adding(result, "Pulse")
        print(project.result("Pulse").peak_displacement)
    """

    title_block: TitleBlock = TitleBlock()
    models: dict[int, Model] = {}
    drafts: dict[int, dict[str, Any]] = {}
    """The fields of each model that editing has left invalid. `models` keeps that model's last valid state."""
    motions: dict[int, Motion] = {}
    matches: dict[int, MatchResult] = {}
    targets: tuple[Target, ...] = (Notification(level="very-rare", ground="2"), RoadBridge(level="2-II", ground="II"))
    motion_sets: dict[str, tuple[int, ...]] = {}
    analyses: dict[int, Analysis] = {}
    results: dict[int, SavedResult] = {}
    next_key: int = 1
    _stamps: dict[str, str] = PrivateAttr(default_factory=dict)
    """A hash of each file's content when it was last read or written, by path. Derived projects share this dict."""
    _losses: tuple[Message, ...] = PrivateAttr(())

    @property
    def notices(self) -> tuple[Message, ...]:
        """A notice for each part of the project's file that was damaged and could not be read."""
        return self._losses

    @classmethod
    def of(cls, *entries: Value, title: str = "", client: str = "", author: str = "", job_number: str = "") -> Self:
        """A project that holds these models, motions and results. The keywords fill in the report's title block."""
        block = TitleBlock(title=title, client=client, author=author, job_number=job_number)
        return functools.reduce(cls.adding, entries, cls(title_block=block))

    def adding(self, entry: Value, name: str = "") -> Self:
        """The project with one more entry: a model, a motion, the result of a spectral fit, or an analysis's result.

        A result also adds its analysis, and the models and motions that it used. `name`, if given, names the entry.
        """
        if isinstance(entry, ModelBase | Motion):
            shelf: Shelf = "motions" if isinstance(entry, Motion) else "models"
            return self._find_or_add(shelf, entry.replace(name=name) if name else entry)[0]
        if isinstance(entry, MatchResult):
            project, key = self._find_or_add("motions", entry.motion.replace(name=name or entry.motion.name))
            return project.put("matches", key, entry)
        saved, project = entry if isinstance(entry, SavedResult) else SavedResult.of(entry), self
        used: dict[Shelf, list[int]] = {"models": [], "motions": []}
        for shelf, keys in used.items():
            for each in getattr(saved.inputs, shelf):
                project, key = project._find_or_add(shelf, each)
                keys.append(key)
        name = self.unused_name(name or saved.result.title)
        project, key = project.added(
            "analyses",
            Analysis(name=name, settings=saved.inputs.settings, models=used["models"], motions=used["motions"]),
        )
        return project.put("results", key, saved)

    def _find_or_add(self, shelf: Shelf, entry: Value) -> tuple[Self, int]:
        """Add a model or motion, unless the project already has an equal one. Returns the project and the key.

        If a different entry has the same name, the new entry gets a number after its name, as in "Kobe (2)".
        """
        entries, name = getattr(self, shelf), vars(entry)["name"]
        taken_names = {each.name for each in entries.values()}
        for candidate in (name, *(f"{name} ({n})".strip() for n in range(2, len(entries) + 2))):
            entry = entry.model_copy(update={"name": candidate})
            if equal_keys := [key for key, each in entries.items() if each == entry]:
                return self, equal_keys[0]
            if candidate not in taken_names:
                break
        return self.added(shelf, entry)

    def with_set(self, name: str, motions: Iterable[Motion]) -> Self:
        """The project with these motions as a set called `name`. Motions that the project lacks are added."""
        project, keys = self, []
        for motion in motions:
            expect_motion(motion, "motions")
            known = (key for key, each in project.motions.items() if each == motion)
            project, key = (project, held) if (held := next(known, None)) else project._find_or_add("motions", motion)
            keys.append(key)
        return project.model_copy(update={"motion_sets": {**self.motion_sets, name: tuple(keys)}})

    def motion_set(self, name: str) -> list[Motion]:
        """The motions of the set called `name`."""
        if name not in self.motion_sets:
            raise not_a_choice("name", name, map(repr, self.motion_sets))
        if not set(self.motion_sets[name]) <= self.motions.keys():
            raise InputError("set.gone", "the project no longer has all the motions of “{name}”", name=name).at(
                field="name"
            )
        return [self.motions[key] for key in self.motion_sets[name]]

    def unused_motion_name(self, name: str) -> str:
        """`name`, with a number in brackets after it if a motion already has that name."""
        taken = {each.name for each in self.motions.values()}
        return next(each for each in (name, *(f"{name} ({n})" for n in range(2, len(taken) + 3))) if each not in taken)

    def unused_name(self, name: str) -> str:
        """`name`, with a number after it if an analysis already has that name."""
        taken = {each.name for each in self.analyses.values()}
        stem = re.sub(r" \d{1,3}$", "", name)
        stem = stem if stem in taken or f"{stem} 2" in taken else name
        return next(each for each in (name, *(f"{stem} {n}" for n in range(2, len(taken) + 3))) if each not in taken)

    def result(self, name: str) -> Any:
        """The result of the analysis called `name`. The result's notices say if it is out of date."""
        keys = {self.analyses[key].name: key for key in reversed(self.results)}
        if name not in keys:
            raise not_a_choice("name", name, map(repr, reversed(keys)))
        return self.result_of(keys[name])

    def result_of(self, key: int) -> Any:
        """The result of the analysis with this key. An out-of-date result gets a notice that voids its verdict."""
        saved = self.results[key]
        stale = message(
            "result.stale", "Out of date: the model, motion or settings have changed since this result was computed."
        )
        result = saved.result.model_copy(
            update={"notices": ((stale,) if self.is_out_of_date(key) else ()) + saved.notices}
        )
        result._source = saved
        return result

    def run(self) -> Self:
        """Run each analysis that has no current result, and return the project with the new results."""
        project = self
        for key in self.to_run():
            try:
                project = project.with_result(key, run_to_end(project.start(key)))
            except InputError as error:
                raise self.blaming(key, error) from None
        return project

    def blaming(self, key: int, error: InputError) -> InputError:
        """Put the analysis's name before the error's field, so that the user sees which analysis was refused."""
        error.field = ", ".join(filter(None, (self.analyses[key].name, error.field)))
        return error

    def gains_by(self, key: int, result: Result) -> bool:
        """Whether `result` is an unfinished study whose runs so far are worth keeping.

        They are not worth keeping if they would replace a finished and current result of the same study.
        """
        return is_resumable(result) and (self.needs_running(key) or self.results[key].is_superseded)

    def with_result(self, key: int, result: Result) -> Self:
        """The project with `result` stored for an analysis. It must have been computed from the present inputs."""
        return self.put("results", key, SavedResult.model_construct(inputs=self.inputs(key), result=result))

    def added(self, shelf: Shelf, entry: Any) -> tuple[Self, int]:
        """Put `entry` under a new key in the dictionary named `shelf`. Returns the new project and that key."""
        return self.put(shelf, self.next_key, entry).model_copy(update={"next_key": self.next_key + 1}), self.next_key

    def put(self, shelf: Shelf, key: int, entry: Any) -> Self:
        """The project with `entry` under `key` in the dictionary named `shelf`, in place of any entry there."""
        project = self.model_copy(update={shelf: {**getattr(self, shelf), key: entry}})
        return project.rejudged(key) if shelf in ("analyses", "results") else project

    def rejudged(self, *keys: int) -> Self:
        """The project with these results judged against their analyses' present limits, where that needs no new run."""
        known = (key for key in keys if key in self.results and key in self.analyses)
        judged = {key: self.results[key].under(self.analyses[key].settings) for key in known}
        return self.model_copy(update={"results": self.results | judged})

    def without(self, *keys: int) -> Self:
        """The project without these entries.

        An analysis that used a removed model or motion keeps its result, which is then out of date.
        """
        shelves = ("models", "drafts", "motions", "matches", "analyses", "results")
        return self.model_copy(
            update={shelf: {k: v for k, v in getattr(self, shelf).items() if k not in keys} for shelf in shelves}
        )

    def inputs(self, key: int) -> Inputs:
        """The present models, motions and settings of an analysis. Removed models and motions are left out."""
        analysis = self.analyses[key]
        return Inputs.model_construct(
            models=tuple(self.models[model] for model in analysis.models if model in self.models),
            motions=tuple(self.motions[motion] for motion in analysis.motions if motion in self.motions),
            settings=analysis.settings,
        )

    def is_out_of_date(self, key: int) -> bool:
        """Whether an analysis has a result whose inputs have changed since. A change of name does not count."""
        if key not in self.results:
            return False
        return bool(self.drafts.keys() & self.analyses[key].models) or not self.results[key].inputs.same_numbers(
            self.inputs(key)
        )

    def needs_running(self, key: int) -> bool:
        """Whether an analysis's result is missing, out of date, or an unfinished study."""
        return key not in self.results or self.is_out_of_date(key) or is_resumable(self.results[key].result)

    def awaits_overlay(self, key: int) -> bool:
        """Whether an analysis's result is current but for its measurements, so that `start` need only lay them over."""
        saved = self.results.get(key)
        return (
            saved is not None
            and not saved.is_superseded
            and not self.drafts.keys() & self.analyses[key].models
            and saved.inputs.differs_in_measurements_alone(self.inputs(key))
        )

    def to_run(self) -> list[int]:
        """The keys of the analyses that need running, or whose result predates a correction to Yure."""
        return [key for key in self.analyses if self.needs_running(key) or self.results[key].is_superseded]

    def start(self, key: int) -> Iterator[Progress[Any]]:
        """Start an analysis, and return its generator of progress. An unfinished study of the same inputs resumes."""
        for model in self.drafts.keys() & self.analyses[key].models:
            raise InputError("analysis.draft", "“{name}” has an error to mend first", name=self.models[model].name).at(
                field="models"
            )
        if self.awaits_overlay(key) and (overlay := self.inputs(key).kind.overlay):
            return overlay.run(self.results[key].result, self.analyses[key].settings)
        resumes = key in self.results and self.results[key].is_resumable and not self.is_out_of_date(key)
        work = self.inputs(key).start(self.results[key].result if resumes else None)
        return with_notices(work, gone) if (gone := self.gone_from(key)) else work

    def users_of(self, *keys: int) -> list[Analysis]:
        """The analyses that use any of these models and motions."""
        return [
            each
            for key, each in self.analyses.items()
            if any(set(keys) & {*getattr(each, shelf)} for shelf in self._shelves_used(key))
        ]

    def _shelves_used(self, key: int) -> list[str]:
        """Which of "models" and "motions" the analysis uses with its present settings."""
        inputs = self.inputs(key)
        return (["models"] if inputs.kind.models != "none" else []) + (
            ["motions"] if inputs.kind.motions != "none" and inputs.settings.uses_motions else []
        )

    def gone_from(self, key: int) -> tuple[Message, ...]:
        """Notices that say how many of an analysis's models and motions have been removed from the project."""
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
