"""Record files on the command line, and the options that say how to read them."""

import functools
import inspect
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any

import typer

from yure.analysis.kind import no_effect
from yure.base.messages import InputError, Message
from yure.model.file import EXAMPLE_PREFIX
from yure.motion.examples import example_motion
from yure.motion.formats import blocks
from yure.motion.formats.fields import unit_named
from yure.motion.formats.layout import Layout
from yure.motion.motion import Motion
from yure.motion.reading import motion_in_order, read_record
from yure.motion.trace import Record, Trace
from yure.project.file import read_project
from yure_app.cli.options import naming, numbers, parameter

FILES_HELP = "One record file, or two: the first is X, the second Y."
_OPTIONS: dict[str, tuple[type, str]] = {
    "unit": (str, "g, gal, m/s2 or mm/s2, if the file does not say."),
    "dt": (float, "Time step in s, if the file does not say."),
    "skip_lines": (int, "Header lines of a text file, if misjudged."),
    "columns": (str, "Columns of a text file, or channels of a file with many, counted from 1."),
    "time_column": (int, "The time column of a text file, or 0 for none."),
    "arrangement": (str, "columns (a component each) or rows (samples run along each line)."),
    "field_width": (int, "Characters a number, in a text file of fixed widths."),
}
_FLAGS = {key: f"--{key.replace('_', '-')}" for key in _OPTIONS}
RECORD_OPTIONS = [
    parameter(key, Annotated[kind | None, typer.Option(_FLAGS[key], help=about)], None)
    for key, (kind, about) in _OPTIONS.items()
]


def _example(paths: Sequence[str]) -> Motion | None:
    """The bundled motion that `paths` names as example:NAME, or None if `paths` are ordinary files."""
    if len(paths) > 1 or not paths[0].startswith(EXAMPLE_PREFIX):
        return None
    try:
        return example_motion(paths[0].removeprefix(EXAMPLE_PREFIX))
    except InputError as error:
        error.field = None
        raise error.at(file=paths[0]) from None


@dataclass
class RecordFiles:
    """The record files named on the command line.

    `given` has the reading options that the user gave, such as --unit. `opened` collects the records read so far.
    """

    paths: list[str]
    given: dict[str, Any]
    opened: list[Record] = field(default_factory=list)

    @classmethod
    def taken_from(cls, arguments: dict[str, Any]) -> RecordFiles:
        """Remove the files and the reading options from a command's `arguments`, and return them as `RecordFiles`."""
        options = {key: arguments.pop(key, None) for key in _OPTIONS}
        return cls(arguments.pop("files", None) or [], {key: each for key, each in options.items() if each is not None})

    def _layout(self) -> Layout:
        given = dict(self.given)
        if text := given.pop("columns", ""):
            given["columns"] = [int(n) if n.is_integer() else n for n in numbers(text, "--columns")]
        if unit := given.pop("unit", ""):
            given["unit"] = unit_named(unit) or unit
        return Layout(**given)

    def records(self) -> list[Record]:
        if example := _example(self.paths):
            traces = (
                Trace(axis, example.dt, values, example.name)
                for axis, values in zip("XY", example.acceleration, strict=True)
            )
            return [Record(self.paths[0], "", tuple(traces))]
        return self._read(self.paths)

    def _read(self, paths: Sequence[str]) -> list[Record]:
        with naming(_FLAGS):
            records = [read_record(path, self._layout()) for path in paths]
        self.opened += records
        return records

    def motion(self, paths: Sequence[str] = ()) -> Motion:
        """One motion from `paths`, or by default from the command's FILE arguments."""
        return _example(paths or self.paths) or motion_in_order(self._read(paths or self.paths))

    def listed(self, text: str) -> Motion:
        """One motion from text that names a file, or two files with a comma between them."""
        return self.motion([text] if os.path.lexists(text) else text.split(","))

    def motions(self, more: Sequence[str], *, apart: bool = False) -> list[Motion]:
        """The motions of the FILE arguments, followed by one motion for each text in `more`.

        The FILE arguments are the components of one motion. If `apart`, each is a motion of its own instead.
        """
        from_files = [*map(self.listed, self.paths)] if apart else [self.motion()] if self.paths else []
        return [*from_files, *map(self.listed, more)]

    @property
    def notices(self) -> list[Message]:
        """A notice for each reading option, if the options had no effect on any file.

        The options act on plain text, and --columns also chooses channels. Other formats describe themselves.
        """
        used = any(record.format == blocks.NAME or record.is_chosen for record in self.opened)
        return [] if used else [no_effect(_FLAGS[key]) for key in self.given]


def motions_in_sets(names: Sequence[str]) -> Iterator[Motion]:
    """The motions of the sets that `names` give, each as PROJECT#NAME."""
    for text in names:
        path, _, name = text.rpartition("#")
        if not path:
            raise InputError("cli.set", "give a project and a set's name, as in office.yure#Standard").at(field="--set")
        with naming({"name": "--set"}):
            yield from read_project(path).motion_set(name)


def reading_records(command: Callable[..., None]) -> Callable[..., None]:
    """Decorate a command whose first parameter is a `RecordFiles`, so that it takes FILE... and the reading options."""

    @functools.wraps(command, assigned=("__name__", "__doc__"))
    def with_options(**arguments: Any) -> None:
        command(RecordFiles.taken_from(arguments), **arguments)

    files = parameter("files", Annotated[list[str], typer.Argument(metavar="FILE...", help=FILES_HELP)])
    _, *other_parameters = (
        each.replace(kind=each.KEYWORD_ONLY) for each in inspect.signature(command).parameters.values()
    )
    with_options.__signature__ = inspect.Signature([files, *other_parameters, *RECORD_OPTIONS])  # type: ignore[attr-defined]
    return with_options
