"""The description of a kind of analysis, such as the time history or the pushover.

Each kind is one `Kind`. The window, reports, projects, scripts and the command line all work from that description.
"""

import functools
import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self

from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, run_to_end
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
"""How many models, or how many motions, a kind of analysis takes."""


class Settings(Value):
    """The base class of every analysis's settings. A subclass's `kind` is its name in saved projects."""

    @staticmethod
    def fields() -> list[form.Field]:
        """The form's fields, in the order shown. Each setting has one or more."""
        raise NotImplementedError

    @property
    def uses_motions(self) -> bool:
        """Whether the motions given affect the result under these settings."""
        return True

    @property
    def needs_motions(self) -> bool:
        """Whether the analysis cannot run unless a motion is given."""
        return self.uses_motions

    def without_measurements(self) -> Self:
        """The settings less what was measured, which is only laid over the result and has no part in the run."""
        return self

    def idle(self, keys: Iterable[str]) -> list[str]:
        """The settings among `keys` that have no effect, given the values of the other settings."""
        if not (doubtful := [key for key in keys if key in _conditional_keys(type(self))]):
            return []
        acting = {each.key for each in self.fields() if each.applies(dict(self))}
        return [key for key in doubtful if key not in acting]

    def table(
        self,
        models: Sequence[str] = (),
        motions: Sequence[str] = (),
        used: form.Values | None = None,
        subjects: Sequence[Model] = (),
    ) -> Table:
        """The settings as a table, headed by the names of the `models` and `motions`.

        `used` holds the values that the analysis chose for settings left empty. `subjects` are the models themselves: a
        field that suits none of them is left out.
        """
        names = [*((tr("Model"), name) for name in models), *((tr("Motion"), name) for name in motions)]
        return form.listed(
            tr("Settings"), [each for each in self.fields() if each.suits_any(subjects)], dict(self), names, used
        )


class Source(NamedTuple):
    """The inputs that a result was computed from."""

    models: tuple[Model, ...]
    motions: tuple[Motion, ...]
    settings: Settings
    result: Result | None = None
    """The whole result, when this source is attached to one part of that result."""

    def measured_as(self, settings: Settings, _result: Result) -> Source:
        """The source of a result that has been given the measurements of these settings."""
        return self._replace(settings=settings)

    def table(self, result: Result) -> Table:
        """A table of the models, motions and settings that `result` was computed from."""
        whole = self.result or result
        kind = _KIND_OF[type(whole)]
        motions = [*self.motions * self.settings.uses_motions, *(wave.motion for wave in kind.made(whole))]
        names = [each.name for each in self.models], [with_target_names(each.name) for each in motions]
        return self.settings.table(*names, kind.used(whole), self.models)


@dataclass(frozen=True)
class Command:
    """The command-line form of an analysis.

    By default each field of the settings is one flag. This class holds the exceptions to that rule.
    """

    name: str
    about: str
    """The command's help text."""
    more_flags: Callable[[], list[form.Field]] = list
    """Gives the flags that are not fields of the settings."""
    to_settings: Callable[[form.Values], form.Values] = dict
    """Turns the flags given, keyed by their fields' keys, into the settings' values.

    It may list the flags that it leaves unused under the key `ignored`.
    """
    flags_for: Callable[[form.Values], dict[str, str]] = field(default=lambda _: {})
    """Given the flags, maps each setting that `to_settings` derives to the flag that a message should name for it."""
    tables: Callable[[Any], Sequence[Table]] = Result.tables
    """Gives the tables of a result that the command prints."""
    asked: tuple[str, ...] = ()
    """The fields whose defaults apply only in the window. Their flags have no default."""
    files_apart: bool = False
    """Whether each file is a motion of its own, rather than a component of one."""
    from_motions: Callable[[Sequence[Motion]], form.Values] = field(default=lambda _: {})
    """Gives values, derived from the motions, that are passed to `to_settings` together with the flags."""
    from_file: Callable[[str], tuple[form.Values, list[Message]]] | None = None
    """Reads settings from a file, whose path follows the model's on the command line. Returns them with any notices."""


class Overlay(NamedTuple):
    """How a kind of analysis lays other measurements over a result. Both functions take the result and new settings."""

    run: Callable[[Any, Any], Iterator[Progress[Any]]]
    is_quick: Callable[[Any, Any], bool] = lambda _result, _settings: True
    """Whether `run` ends at once. Otherwise it must first recover histories that a project has left out."""


@dataclass(frozen=True, kw_only=True)
class Kind[R: Result]:
    """One kind of analysis: its settings, its result, how it is run, and how it is shown."""

    settings: type[Settings]
    result: type[R]
    run: Callable[..., Iterator[Progress[R]]]
    """Runs the analysis, yielding its progress.

    It takes the model or models, the motion or motions, and the settings. An analysis that can be resumed also takes an
    earlier result and an executor.
    """
    accepts: Callable[[Model], Message | None] = field(default=lambda _: None)
    """Gives None if this analysis suits the model, and otherwise the reason why it does not."""
    presenter: Presenter
    method: Callable[[], list[str]]
    """Describes the method, its source and its assumptions, for a checker who does not have the program."""
    numbers: Callable[[R], dict[str, Any]]
    """Gives a result's values for JSON output, in kN, m, t and s."""
    command: Command
    model_method: Callable[[Model], list[str]] = field(default=lambda _: [])
    """Gives the paragraphs to add to `method` for this particular model."""
    refinement: Callable[[R], list[str]] = field(default=lambda _: [])
    """Gives paragraphs on where this particular result departed from `method`."""
    models: Count = "one"
    motions: Count = "one"
    repeats_motions: bool = False
    """Whether the motions are taken in the order given, and one may come several times."""
    stage: str = "studies"
    """The last stage of `yure.analysis.warmup` that must be compiled before it can run a model of storey springs."""
    starting: Callable[[Sequence[Target]], form.Values] = field(default=lambda _: {})
    """Gives the settings that a new analysis in the window starts with, from the project's target spectra."""
    initial_settings_for: Callable[[Model], form.Values] = field(default=lambda _: {})
    """Gives the settings that a new analysis in the window starts with, from its model."""
    used: Callable[[R], form.Values] = field(default=lambda _: {})
    """Gives the values that the analysis chose for settings left empty."""
    made: Callable[[R], Sequence[MatchResult]] = field(default=lambda _: ())
    """Gives the design waves that the analysis generated, so that a report can describe them."""
    verdicts: Callable[[R], tuple[Sequence[Table], Sequence[Figure]]] = field(default=lambda _: ((), ()))
    """Gives the tables and figures that a report opens with."""
    headline: Callable[[R], str] = field(default=lambda _: "")
    """Gives the verdict in one line, for a kind that has a verdict."""
    drawings: Callable[[R], Sequence[Drawing]] = field(default=lambda _: ())
    """Gives the drawings of the model, in the state that the analysis left it, for a report."""
    starting_motions: Literal["none", "one", "all"] = "one"
    """Which of the project's motions a new analysis in the window starts with."""
    kept: Callable[[R, bool], R] = field(default=lambda result, _reproducible: result)
    """Reduces a result to the part that a project stores.

    Its second argument says whether this version of Yure could compute the same result again.
    """
    recompute_histories: Callable[[R], Iterator[Progress[R]]] = field(
        default=lambda result: iter([Progress(1.0, result)])
    )
    """Recomputes the parts of a result that `kept` left out."""
    rejudged: Callable[[R, Any], R | None] | None = None
    """Judges a result again under other settings, for a kind that has a verdict.

    It gives None if those settings need the analysis to be run again.
    """
    overlay: Overlay | None = None

    def __post_init__(self) -> None:
        present(self.result, self.presenter)
        _KIND_OF[self.result] = self

    @property
    def name(self) -> str:
        return str(self.settings.model_fields["kind"].default)

    def start(self, source: Source, earlier: Any = None, executor: Executor | None = None) -> Iterator[Progress[R]]:
        """Check the inputs, and return an iterator that runs the analysis and yields its progress.

        `earlier` is an unfinished result of the same source, for the kinds that can resume.
        """
        if self.models != "none" and not source.models:
            raise InputError("analysis.no-model", "choose a model").at(field="models")
        if self.motions != "none" and source.settings.needs_motions and not source.motions:
            raise InputError("analysis.no-motion", "choose a motion").at(field="motions")
        if refusal := next(filter(None, map(self.accepts, source.models)), None):
            raise InputError.of(refusal).at(field="models")
        chosen = (self.models, source.models), (self.motions, source.motions)
        arguments = [
            entries[0] if count == "one" else entries if self.repeats_motions else with_distinct_names(entries)
            for count, entries in chosen
            if count != "none"
        ]
        resume_arguments = (earlier, executor) if "remaining" in self.result.model_fields else ()
        work, settings = self.run(*arguments, source.settings, *resume_arguments), source.settings
        uses_target = "target" in type(settings).model_fields and any(
            each.key == "target" and each.applies(dict(settings)) for each in settings.fields()
        )
        return (
            with_notices(work, target_notices)
            if uses_target and (target_notices := dict(settings)["target"].doubts)
            else work
        )

    def compute(self, models: Any, motions: Any, options: form.Values, executor: Executor | None = None) -> R:
        """Run the analysis to its end for one of the library's functions.

        The arguments come straight from a user's script, so their types are checked here. The result gains a notice for
        each option that had no effect, and for an angle that seems to be in degrees.
        """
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
        if bool(source.motions) and not settings.uses_motions:
            idle.append("motions")
        finished: Any = run_to_end(self.start(source, executor=executor))
        given = [getattr(settings, key) for key in _angle_keys(self.settings) if key in options]
        angles = [angle for each in given for angle in (each if isinstance(each, tuple) else [each])]
        option_notices = *map(no_effect, idle), *radian_notices(*angles)
        result: R = finished.model_copy(update={"notices": (*finished.notices, *option_notices)})
        result._source = source
        return result

    def checked_motions(self, motions: Any) -> tuple[Motion, ...]:
        return _checked(motions, self.motions, expect_motion, "motion")

    def takes_options[F: Callable[..., Any]](self, function: F) -> F:
        """A decorator that lists a function's `**options` in its signature and docstring, so that `help` shows them."""
        signature = inspect.signature(function)
        *named, _ = signature.parameters.values()
        form_fields = {each.key: each for each in self.settings.fields()}
        options = {
            key: each
            for key, each in self.settings.model_fields.items()
            if key in form_fields and key not in signature.parameters
        }
        added = [
            inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=each.default)
            for key, each in options.items()
        ]
        # The union of all the models would fill the first lines of the help.
        named = [each.replace(annotation="Model") if each.name == "model" else each for each in named]
        function.__signature__ = signature.replace(parameters=[*named, *added])  # type: ignore[attr-defined]
        lines = [f"    {key}: {form.explained(form_fields[key])}" for key in options]
        function.__doc__ = "\n".join(
            [inspect.cleandoc(function.__doc__ or ""), "", "Options, in kN, m, t, s and radians:", *lines]
        )
        return function


_KIND_OF: dict[type, Kind[Any]] = {}


def with_distinct_names(entries: Sequence[Any]) -> tuple[Any, ...]:
    """The models or motions with distinct names: a repeated name gets the entry's position added, as in "Kobe (3)"."""
    names = [entry.name for entry in entries]
    return tuple(
        entry.replace(name=f"{entry.name} ({index + 1})".strip()) if entry.name in names[:index] else entry
        for index, entry in enumerate(entries)
    )


def no_effect(name: str) -> Message:
    return message("option.idle", "{name} has no effect with the other options given.", name=name)


@functools.cache
def _conditional_keys(settings: type[Settings]) -> set[str]:
    """The optional settings that act only under some values of the others."""
    optional = {key for key, each in settings.model_fields.items() if not each.is_required()}
    return optional - {each.key for each in settings.fields() if each.when is None}


@functools.cache
def _angle_keys(settings: type[Settings]) -> list[str]:
    """The settings that are angles. They are remembered, since making the fields is a good part of a short run."""
    return [each.key for each in settings.fields() if each.unit == DEGREE]


def _checked(given: Any, count: Count, check: Callable[[object, str], None], name: str) -> tuple[Any, ...]:
    """The models or motions `given`, as a tuple. `check` raises an error for an entry of the wrong type."""
    several = count != "one" and isinstance(given, Iterable) and not isinstance(given, str | Value)
    entries = tuple(given) if several else (given,)
    for entry in entries:
        check(entry, name + ("s" if count == "several" else ""))
    return entries


def with_notices(work: Iterator[Progress[Any]], notices: tuple[Message, ...]) -> Iterator[Progress[Any]]:
    """Pass on the progress of `work`, with `notices` put before each result's own notices."""
    for progress in work:
        result = progress.result
        yield Progress(
            progress.fraction, result.model_copy(update={"notices": tuple(dict.fromkeys((*notices, *result.notices)))})
        )


def stage_for(models: Iterable[Model], least: str) -> str:
    """The last stage of `yure.analysis.warmup` that these models need.

    `least` is the stage that the analysis needs for a model of storey springs.
    """
    used = {"devices" if model.has_devices and not model.HAS_NODES else model.kind for model in models}
    return next((stage for stage in ("members", "frame", "pier", "devices") if stage in used), least)
