"""Autosave, and recovery after the program was killed."""

import secrets
import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QMainWindow

from yure.base.outputs import write_text
from yure.project import Project, save_project
from yure.project.file import has_changed, note_stamp, stamp_of
from yure.show.language import say, tr
from yure_app.gui.session.jobs import Job, in_one_go
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.shell.files import ProjectFiles
from yure_app.gui.widgets import dialogs
from yure_app.home import data_folder

# The shortest and the longest delay between a change and its autosave.
QUIET_MILLISECONDS, _LONGEST_MILLISECONDS = 2000, 30_000
# A stamp that matches no file's content, so that saving the recovered work asks before it overwrites.
_UNKNOWN_STAMP = "unknown"


def _folder() -> Path:
    return data_folder() / "recovery"


def _lock(copy: Path) -> QLockFile:
    """The lock that a window holds on its autosave. It becomes stale when that process has ended, and never by age."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def _origin(copy: Path) -> tuple[Path | None, str]:
    """The project file that an autosave belongs to, and the stamp (a hash of the content) that the file had then."""
    with suppress(OSError, ValueError):
        path, _, stamp = copy.with_suffix(".origin").read_text(encoding="utf-8").partition("\n")
        return Path(path) if path else None, stamp or _UNKNOWN_STAMP
    return None, _UNKNOWN_STAMP


def _discard(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin")):
        with suppress(OSError):
            path.unlink()


class Recovery(QObject):
    """Autosaves one window's unsaved project to a file of its own. Saving or closing the project removes that file."""

    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, workspace.document, workspace.jobs
        self.copy = _folder() / f"{secrets.token_hex(6)}.yure"
        self._lock = _lock(self.copy)
        self._job: Job | None = None
        self._recovered_copies: list[Path] = []
        self._timer = QTimer(self, singleShot=True, interval=QUIET_MILLISECONDS)
        self._timer.timeout.connect(self._save)
        self._document.changed.connect(self._changed)

    def _changed(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _save(self) -> None:
        if self._job is not None and self._job.worker.isRunning():
            self._timer.start()
            return
        if not self._document.is_modified:
            self._discard_all()
            return
        with suppress(OSError):
            _folder().mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        project, origin = self._document.project, self._document.path
        self._job = self._jobs.run_in_background(in_one_go(lambda: self._write(project, origin)))
        self._job.succeeded.connect(self._saved)
        # Rebuilding the tabs cancels all background jobs, including this one. Schedule the autosave again then.
        self._job.cancelled.connect(self._changed)
        self._job.refused.connect(
            lambda error: self._window.statusBar().showMessage(tr("Autosave failed: {reason}", reason=say(error)))
        )

    def _write(self, project: Project, origin: Path | None) -> float:
        """Write the autosave and the note of its origin. Returns the processor time taken, in s."""
        began = time.thread_time()
        stamp = origin and stamp_of(project, origin)
        write_text(self.copy.with_suffix(".origin"), ".origin", f"{origin or ''}\n{stamp or ''}")
        save_project(project, self.copy, overwrite=True)
        return time.thread_time() - began

    def _saved(self, seconds: float) -> None:
        # Wait ten times as long as the save took, so that a project with large results is not rewritten at every
        # keystroke. Processor time is used, because even a small save takes long beside a running study.
        self._timer.setInterval(min(max(QUIET_MILLISECONDS, round(10_000 * seconds)), _LONGEST_MILLISECONDS))
        while self._recovered_copies:
            _discard(self._recovered_copies.pop())

    def _discard_all(self) -> None:
        for copy in (self.copy, *self._recovered_copies):
            _discard(copy)

    def close(self) -> None:
        self._timer.stop()
        self._discard_all()
        self._lock.unlock()

    def offer(self, files: ProjectFiles) -> None:
        """Offer to recover each autosave whose window has gone, the newest first, until the user recovers one.

        An autosave that the user puts off is offered again at the next launch.
        """
        for copy in sorted(_folder().glob("*.yure"), key=lambda path: -path.stat().st_mtime):
            lock = _lock(copy)
            if copy != self.copy and lock.tryLock(0):
                lock.unlock()
                if self._ask(copy, files):
                    return

    def _ask(self, copy: Path, files: ProjectFiles) -> bool:
        """Ask whether to recover, discard or put off one autosave. Returns whether the user chose to recover it."""
        origin, stamp = _origin(copy)
        text = tr(
            "Yure did not close properly. Recover the unsaved work on “{name}” from {time}?",
            name=origin.stem if origin else tr("Untitled"),
            time=f"{datetime.fromtimestamp(copy.stat().st_mtime):%Y-%m-%d %H:%M}",
        )
        if origin and stamp != _UNKNOWN_STAMP and has_changed(origin, stamp):
            text += "\n\n" + tr("That file has been changed since. When you save, you can keep both.")
        answer = dialogs.choose(self._window, text, tr("Recover"), tr("Discard"), tr("Later"))
        if answer == tr("Discard"):
            _discard(copy)
        elif answer == tr("Recover"):
            with dialogs.reporting(self._window):
                project = files.read(copy)
                if origin:
                    note_stamp(project, origin, stamp)
                files.take_up(project, origin, unsaved=True)
                # Keep the recovered autosave until this window has written one of its own.
                self._recovered_copies.append(copy)
        return answer == tr("Recover")
