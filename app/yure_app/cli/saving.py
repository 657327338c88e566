"""Saving a project while its analyses run, so that an interruption loses as little as it can."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.base.outputs import check_output, unused_beside
from yure.project import Project, save_project
from yure.project.file import check_unchanged
from yure_app.cli.output import complain

# The shortest time between two saves during an analysis, in s.
_SHORTEST_INTERVAL = 1.0
# Saves are spaced so that they take at most this fraction of the running time.
_SAVING_TIME_FRACTION = 0.1


class Stopped(BaseException):
    """A signal, such as Ctrl+C, has asked the program to stop. `status` is the shell's exit status for that signal."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


@contextmanager
def stopping_gently() -> Iterator[None]:
    """Raise `Stopped` at the first signal to stop. Later signals are ignored, so that they cannot interrupt saving."""
    numbers = [each for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if (each := getattr(signal, name, None))]
    # A signal that is already ignored, as under nohup, stays ignored.
    numbers = [each for each in numbers if signal.getsignal(each) != signal.SIG_IGN]
    numbers *= threading.current_thread() is threading.main_thread()

    def stop(number: int, _frame: object) -> None:
        for each in numbers:
            signal.signal(each, signal.SIG_IGN)
        raise Stopped(number)

    before = {each: signal.signal(each, stop) for each in numbers}
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)


def written_or_beside(path: FilePath, write: Callable[[FilePath], object]) -> InputError | None:
    """Call `write(path)`. If that fails, write under an unused name in the same folder instead.

    This saves the result of long work when its file has been opened in Excel in the meantime. Returns the error for
    `path`, or None. The caller raises the error once it has printed the result.
    """
    try:
        write(path)
    except InputError as error:
        with suppress(InputError):
            write(beside := unused_beside(path))
            complain(message("cli.beside", "the result is written to {path} instead", path=str(beside)))
        return error
    return None


class Saver:
    """Saves a project repeatedly while its analyses run.

    If the file is damaged or someone else changes it, it is left alone, and the project is saved under an unused name
    beside it.
    """

    def __init__(self, project: Project, path: str) -> None:
        self.path = path
        self._saved: Project | None = None
        self._seconds, self._last = 0.0, time.monotonic()
        try:
            check_unchanged(project, path)
        except InputError as error:
            self._switch_to_unused_path(error)
        check_output(self.path, ".yure")

    def _switch_to_unused_path(self, error: InputError) -> None:
        self.path = str(unused_beside(self.path))
        complain(_saved_beside(error, self.path))

    def save(self, project: Project) -> None:
        if project is self._saved:
            return
        began = time.monotonic()
        try:
            save_project(project, self.path)
        except InputError as error:
            if error.code not in ("project.changed", "file.unwritable"):
                raise
            self._switch_to_unused_path(error)
            save_project(project, self.path)
        self._saved, self._last = project, time.monotonic()
        self._seconds = self._last - began

    def save_if_due(self, project: Project, *, has_ended: bool = False) -> None:
        """Save if enough time has passed since the last save.

        `has_ended` says that an analysis has just ended. The project is then saved at once, unless saving is slow.
        """
        if (has_ended and self._seconds < _SHORTEST_INTERVAL) or time.monotonic() - self._last > max(
            _SHORTEST_INTERVAL, self._seconds / _SAVING_TIME_FRACTION
        ):
            self.save(project)


def _saved_beside(error: InputError, path: str) -> Message:
    """Why the project's own file is left as it is, and where the results went."""
    names = {"file": str(error.file), "path": path}
    if error.code == "project.kept":
        return message(
            "cli.beside", "note: {file} is damaged, and is left as it is. The results are saved in {path}", **names
        )
    if error.code == "file.unwritable":
        return message(
            "cli.beside",
            "note: {file} cannot be written, and is left as it is. The results are saved in {path}",
            **names,
        )
    return message(
        "cli.beside",
        "note: {file} has been changed by another window or program, and is left as it is. The results are saved in "
        "{path}",
        **names,
    )
