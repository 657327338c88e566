"""The New, Open and Save commands. Unsaved work is never discarded without asking."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from yure.base.messages import InputError
from yure.base.outputs import unused_beside
from yure.project import Project
from yure.project.file import run_opening, run_saving
from yure.show.language import say, tr
from yure_app.gui.session import preferences
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.waiting import wait_through

SUFFIX = ".yure"


class ProjectFiles:
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        self._window, self._document, self._jobs = window, workspace.document, workspace.jobs

    @property
    def name(self) -> str:
        return (
            self._document.path.stem
            if self._document.path
            else self._document.project.title_block.title or tr("Untitled")
        )

    def may_leave(self) -> bool:
        """Whether the open project may be closed. Asks the user about running jobs and unsaved changes."""
        finish_typing()
        if self._document.is_untouched_demonstration:
            return True
        if (
            self._jobs.pending
            and not self._document.is_modified
            and not dialogs.confirm(self._window, tr("Stop the running jobs?"))
        ):
            return False
        if self._jobs.pending and not self._document.is_modified:
            # A stopped study keeps its finished runs, which are then worth saving.
            self._jobs.cancel_queue()
        if not self._document.is_modified:
            return True
        choices = QMessageBox.StandardButton
        box = dialogs.message_box(
            self._window, QMessageBox.Icon.Question, tr("Save the changes to “{name}”?", name=self.name)
        )
        box.setStandardButtons(choices.Save | choices.Discard | choices.Cancel)
        box.setDefaultButton(choices.Save)
        answer = box.exec()
        if answer == choices.Save:
            self._jobs.cancel_queue()
        return answer == choices.Discard or (answer == choices.Save and self.save())

    def replace(self, project: Project, path: Path | None = None, *, unsaved: bool = False) -> None:
        """Cancel all jobs and load `project`, without asking."""
        self._jobs.cancel_all()
        self._document.load(project, path, unsaved=unsaved)

    def start(self, project: Project, *, is_demonstration: bool = False) -> bool:
        """Load a new project, if the open one may be closed. Returns whether it was loaded."""
        if leaves := self.may_leave():
            self._jobs.cancel_all()
            self._document.load(project, None, is_demonstration=is_demonstration)
        return leaves

    def open(self, path: Path | None = None) -> None:
        path = path or dialogs.ask_file(self._window, tr("Open project"), f"{tr('Yure project')} (*{SUFFIX})")
        if path is not None and self.may_leave():
            with dialogs.reporting(self._window):
                self.take_up(self.read(path), path)
                preferences.note_recent(path)

    def read(self, path: Path) -> Project:
        return wait_through(self._window, tr("Opening “{name}”…", name=path.stem), lambda: run_opening(path))

    def take_up(self, project: Project, path: Path | None, *, unsaved: bool = False) -> None:
        """Load a project that has been read from a file, and tell the user of any damaged entries."""
        self.replace(project, path, unsaved=unsaved or bool(project.notices))
        if project.notices:
            lost = [say(notice) for notice in project.notices]
            box = dialogs.message_box(
                self._window, QMessageBox.Icon.Warning, "\n".join(lost[:8]) + ("\n…" if len(lost) > 8 else "")
            )
            box.setInformativeText(tr("The rest has been opened. The damaged file is left as it is."))
            box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            box.open()

    def save(self) -> bool:
        return self.write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.ask_save(self._window, tr("Save project"), self.name, {SUFFIX: tr("Yure project")})
        return path is not None and self.write(path)

    def write(self, path: Path, *, overwrite: bool = False) -> bool:
        """Save the project at `path`. Returns whether it was saved."""
        finish_typing()
        project = self._document.project
        try:
            wait_through(
                self._window,
                tr("Saving “{name}”…", name=path.stem),
                lambda: run_saving(project, path, overwrite=overwrite),
            )
        except InputError as error:
            if error.code in ("project.changed", "project.kept"):
                return self._resolve_save_conflict(error, path)
            dialogs.complain(self._window, error)
            return False
        self._document.note_saved(project, path)
        preferences.note_recent(path)
        return True

    def _resolve_save_conflict(self, conflict: InputError, path: Path) -> bool:
        """Ask whether to keep both versions or to overwrite a file that is damaged or was changed by someone else."""
        beside = unused_beside(path)
        cause = (
            tr("“{name}” is damaged.", name=path.name)
            if conflict.code == "project.kept"
            else tr("“{name}” has been changed by another window or program since you opened it.", name=path.name)
        )
        offer = tr("To keep both, your work is saved as “{name}”.", name=beside.name)
        both, overwrite = tr("Keep both"), tr("Overwrite")
        answer = dialogs.choose(self._window, f"{cause}\n\n{offer}", both, overwrite, tr("Cancel"))
        return self.write(beside) if answer == both else answer == overwrite and self.write(path, overwrite=True)


def finish_typing() -> None:
    """Make the field that is being typed in report its value.

    A field reports when it loses the focus, and a keyboard shortcut such as Ctrl+S does not move the focus.
    """
    if (focused := QApplication.focusWidget()) is not None:
        focused.clearFocus()
        focused.setFocus()
