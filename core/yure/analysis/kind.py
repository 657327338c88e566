"""What makes a kind of analysis. The window, reports, projects, scripts and commands all work from this."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, drain
from yure.base.units import radian_notices
from yure.base.values import Value, expect
from yure.model import Model
from yure.model.base import expect_model
from yure.motion.display.spectra import with_target_names
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion, expect_motion
from yure.motion.targets import Target, as_target
from yure.show import form
from yure.show.drawing import Drawing
from yure.show.figure import Figure
from yure.show.language import tr
from yure.show.result import Presenter, Result, present
from yure.show.table import Table
from yure.show.units import DEGREE

Count = Literal["none", "one", "several"]


class Settings(Value):
    """A subclass has a `kind`, which is its name in saved projects."""

    @staticmethod
    def fields() -> list[form.Field]:
        """One or more for each value, in the order of the form."""
        raise NotImplementedError

    @property
    def uses_motions(self) -> bool:
        return True

    @property
    def needs_motions(self) -> bool:
        return self.uses_motions

    def idle(self, keys: Iterable[str]) -> list[str]:
        """Those of `keys` that have no effect beside the other settings."""
        values, optional = dict(self), {key for key, each in type(self).model_fields.items() if not each.is_required()}
        acting = {each.key for each in self.fields() if each.applies(values)}
        return [key for key in keys if key in optional and key not in acting]

    def table(
        self,
        models: Sequence[str] = (),
        motions: Sequence[str] = (),
        used: form.Values | None = None,
        subjects: Sequence[Model] = (),
    ) -> Table:
        """`used` has the values that stood in for those left empty."""
        names = [*((tr("Model"), name) for name in models), *((tr("Motion"), name) for name in motions)]
        return form.listed(
            tr("Settings"), [each for each in self.fields() if each.suits_any(subjects)], dict(self), names, used
        )


class Source(NamedTuple):
    models: tuple[Model, ...]
    motions: tuple[Motion, ...]
    settings: Settings
    result: Result | None = None
    """The whole, if this is the source of a part of it."""

    def table(self, result: Result) -> Table:
        """What it was computed from."""
        whole = self.result or result
        kind = _KIND_OF[type(whole)]
        motions = [*self.motions * self.settings.uses_motions, *(wave.motion for wave in kind.made(whole))]
        names = [each.name for each in self.models], [with_target_names(each.name) for each in motions]
        return self.settings.table(*names, kind.used(whole), self.models)


@dataclass(frozen=True)
class Command:
    """On the command line each field is a flag. This holds what differs from that."""

    name: str
    about: str
    more_flags: Callable[[], list[form.Field]] = list
    to_settings: Callable[[form.Values], form.Values] = dict
    """From the flags given, by their fields' keys. It may list under `ignored` those that it leaves unused."""
    flags_for: Callable[[form.Values], dict[str, str]] = field(default=lambda _: {})
    """Given the same, the flag to name for each setting that `to_settings` makes from another."""
    tables: Callable[[Any], Sequence[Table]] = Result.tables
    asked: tuple[str, ...] = ()
    """The fields whose defaults serve the window alone."""
    files_apart: bool = False
    """Whether each file is a motion of its own, rather than a component of one."""
    from_motions: Callable[[Sequence[Motion]], form.Values] = field(default=lambda _: {})
    """What `to_settings` is given besides the flags."""
    from_file: Callable[[str], tuple[form.Values, list[Message]]] | None = None
    """Reads settings from a file that is named after the model."""


@dataclass(frozen=True, kw_only=True)
class Kind[R: Result]:
    settings: type[Settings]
    result: type[R]
    run: Callable[..., Iterator[Progress[R]]]
    """Takes the model or models, the motion or motions, and the settings; a study also an earlier result and an
    executor.
    """
    accepts: Callable[[Model], Message | None] = field(default=lambda _: None)
    """None if this analysis suits the model, and otherwise the reason why it does not."""
    presenter: Presenter
    method: Callable[[], list[str]]
    """In a few sentences, with its source and assumptions, for a checker who does not have the program."""
    numbers: Callable[[R], dict[str, Any]]
    """For JSON, in core units."""
    command: Command
    model_method: Callable[[Model], list[str]] = field(default=lambda _: [])
    """What `method` needs besides for such a model."""
    refinement: Callable[[R], list[str]] = field(default=lambda _: [])
    """What a result did otherwise than `method` says."""
    models: Count = "one"
    motions: Count = "one"
    stage: str = "studies"
    """The last stage of `yure.analysis.warmup` that it needs for a model of springs."""
    starting: Callable[[Sequence[Target]], form.Values] = field(default=lambda _: {})
    """What a new one in the window has besides the defaults, given the project's targets."""
    starting_for: Callable[[Model], form.Values] = field(default=lambda _: {})
    """The same, given its model."""
    used: Callable[[R], form.Values] = field(default=lambda _: {})
    """The values that stood in for settings left empty."""
    made: Callable[[R], Sequence[MatchResult]] = field(default=lambda _: ())
    """The waves that it made for itself, which a report describes."""
    verdicts: Callable[[R], tuple[Sequence[Table], Sequence[Figure]]] = field(default=lambda _: ((), ()))
    """What a report opens with."""
    headline: Callable[[R], str] = field(default=lambda _: "")
    """Of a kind with a verdict: that verdict in one line."""
    drawings: Callable[[R], Sequence[Drawing]] = field(default=lambda _: ())
    """What a report shows of the model under it."""
    starting_motions: Literal["none", "one", "all"] = "one"
    """Which of the project's motions a new one in the window starts with."""
    kept: Callable[[R, bool], R] = field(default=lambda result, _reproducible: result)
    """What a project keeps of a result, given whether this version could make it again."""
    run_whole: Callable[[R], Iterator[Progress[R]]] = field(default=lambda result: iter([Progress(1.0, result)]))
    """Works out again what `kept` left out."""
    rejudged: Callable[[R, Any], R | None] | None = None
    """Of a kind with a verdict: the result under other settings, or None if those need it to be run again."""

    def __post_init__(self) -> None:
        present(self.result, self.presenter)
        _KIND_OF[self.result] = self

    @property
    def name(self) -> str:
        return str(self.settings.model_fields["kind"].default)

    def start(self, source: Source, earlier: Any = None, executor: Executor | None = None) -> Iterator[Progress[R]]:
        """`earlier` is an unfinished result of the same source, for the kinds that can resume."""
        if self.models != "none" and not source.models:
            raise InputError("analysis.no-model", "choose a model").at(field="models")
        if self.motions != "none" and source.settings.needs_motions and not source.motions:
            raise InputError("analysis.no-motion", "choose a motion").at(field="motions")
        if refusal := next(filter(None, map(self.accepts, source.models)), None):
            raise InputError.of(refusal).at(field="models")
        chosen = (self.models, source.models), (self.motions, source.motions)
        given = [entries[0] if count == "one" else told_apart(entries) for count, entries in chosen if count != "none"]
        resuming = (earlier, executor) if "remaining" in self.result.model_fields else ()
        work, settings = self.run(*given, source.settings, *resuming), source.settings
        uses_target = any(each.key == "target" and each.applies(dict(settings)) for each in settings.fields())
        return noting(work, doubts) if uses_target and (doubts := dict(settings)["target"].doubts) else work

    def compute(self, models: Any, motions: Any, options: form.Values, executor: Executor | None = None) -> R:
        """For the library's functions, whose arguments may be anything."""
        if executor is not None and not hasattr(executor, "submit"):
            expect(executor, Executor, "executor", "concurrent.futures.ThreadPoolExecutor")
        if "target" in options:
            options = {**options, "target": as_target(options["target"])}
        settings = self.settings(**options)
        source = Source(
            _checked(models, self.models, expect_model, "model"),
            self.checked_motions(motions),
            settings,
        )
        defaults = self.settings.model_fields
        idle = settings.idle(key for key in options if getattr(settings, key) != defaults[key].default)
        idle += ["motions"] * (bool(source.motions) and not settings.uses_motions)
        done: Any = drain(self.start(source, executor=executor))
        angles = [options.get(each.key) for each in settings.fields() if each.unit == DEGREE]
        doubts = *map(no_effect, idle), *radian_notices(*angles)
        result: R = done.model_copy(update={"notices": (*done.notices, *doubts)})
        result._source = source
        return result

    def checked_motions(self, motions: Any) -> tuple[Motion, ...]:
        return _checked(motions, self.motions, expect_motion, "motion")

    def takes_options[F: Callable[..., Any]](self, function: F) -> F:
        """Spells out a function's `**options` in its signature and its docstring, for a notebook's help."""
        signature = inspect.signature(function)
        *named, _ = signature.parameters.values()
        tips = {each.key: each for each in self.settings.fields()}
        options = {
            key: each
            for key, each in self.settings.model_fields.items()
            if key in tips and key not in signature.parameters
        }
        added = [
            inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=each.default)
            for key, each in options.items()
        ]
        function.__signature__ = signature.replace(parameters=[*named, *added])  # type: ignore[attr-defined]
        lines = [f"    {key}: {form.explained(tips[key])}" for key in options]
        function.__doc__ = "\n".join(
            [inspect.cleandoc(function.__doc__ or ""), "", "Options, in kN, m, t, s and radians:", *lines]
        )
        return function


_KIND_OF: dict[type, Kind[Any]] = {}


def told_apart(entries: Sequence[Any]) -> tuple[Any, ...]:
    """Models or motions, with a number after a name that an earlier one has too."""
    names = [entry.name for entry in entries]
    return tuple(
        entry.replace(name=f"{entry.name} ({index + 1})".strip()) if entry.name in names[:index] else entry
        for index, entry in enumerate(entries)
    )


def no_effect(name: str) -> Message:
    return message("option.idle", "{name} has no effect with the other options given.", name=name)


def _checked(given: Any, count: Count, check: Callable[[object, str], None], name: str) -> tuple[Any, ...]:
    several = count != "one" and isinstance(given, Iterable) and not isinstance(given, str | Value)
    entries = tuple(given) if several else (given,)
    for entry in entries:
        check(entry, name + "s" * (count == "several"))
    return entries


def noting(work: Iterator[Progress[Any]], notices: tuple[Message, ...]) -> Iterator[Progress[Any]]:
    for progress in work:
        result = progress.result
        yield Progress(
            progress.fraction, result.model_copy(update={"notices": tuple(dict.fromkeys((*notices, *result.notices)))})
        )


def stage_for(models: Iterable[Model], least: str) -> str:
    """The last stage of `yure.analysis.warmup` that these need, given that which a model of springs would."""
    used = {"devices" if model.has_devices else model.kind for model in models}
    return next((stage for stage in ("frame", "pier", "devices") if stage in used), least)
