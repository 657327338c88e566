"""New, open and save, without ever dropping unsaved work unasked."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from yure.messages import InputError
from yure.project import Project, open_project
from yure.show.language import tr
from yure_app.gui.session import preferences
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets import dialogs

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
        _finish_typing()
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
        self._jobs.cancel_all()
        self._document.load(project, path, unsaved=unsaved)

    def start(self, project: Project) -> bool:
        if leaves := self.may_leave():
            self.replace(project)
        return leaves

    def open(self, path: Path | None = None) -> None:
        path = path or dialogs.ask_file(self._window, tr("Open project"), f"{tr('Yure project')} (*{SUFFIX})")
        if path is not None and self.may_leave():
            with dialogs.reporting(self._window):
                self.replace(open_project(path), path)
                preferences.note_recent(path)

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.ask_save(self._window, tr("Save project"), self.name, {SUFFIX: tr("Yure project")})
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        _finish_typing()
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            self._document.save(path)
        except InputError as error:
            dialogs.complain(self._window, error)
            return False
        finally:
            QApplication.restoreOverrideCursor()
        preferences.note_recent(path)
        return True


def _finish_typing() -> None:
    """A shortcut does not move the focus, so a field being typed in has not yet reported its value."""
    if (focused := QApplication.focusWidget()) is not None:
        focused.clearFocus()
        focused.setFocus()
