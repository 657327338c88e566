"""The open project, with undo."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from yure.project import Project, Shelf
from yure.project.entries import SavedResult


class _Edit(QUndoCommand):
    """One step of undo. It holds the project before and after an edit, without the results."""

    def __init__(self, document: Document, text: str, after: Project) -> None:
        super().__init__(text)
        self.document = document
        self.before, self.after = (each.model_copy(update={"results": {}}) for each in (document.project, after))

    def undo(self) -> None:
        self.document.restore(self.before)

    def redo(self) -> None:
        self.document.restore(self.after)


class Document(QObject):
    """The open project, its file and its undo stack.

    Results are not edits, so undo does not remove them. Undoing the removal of an analysis brings its result back.
    """

    changed = Signal()
    replaced = Signal()
    """Emitted when another project is loaded, just before `changed`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.project = Project()
        self.path: Path | None = None
        self._results: dict[int, SavedResult] = {}
        self._saved: Project | None = self.project
        self._is_demonstration = False

    def load(
        self, project: Project, path: Path | None, *, unsaved: bool = False, is_demonstration: bool = False
    ) -> None:
        self._is_demonstration = is_demonstration
        self.undo_stack.clear()
        self.project, self.path, self._results = project, path, dict(project.results)
        self._saved = None if unsaved else project
        self.replaced.emit()
        self.changed.emit()

    def note_saved(self, project: Project, path: Path) -> None:
        """Record that `project` was saved at `path`. It is the project as it stood when saving began."""
        self.path, self._saved = path, project
        self.changed.emit()

    @property
    def is_modified(self) -> bool:
        return self._saved is None or self._saved.model_copy(update={"next_key": self.project.next_key}) != self.project

    @property
    def is_untouched_demonstration(self) -> bool:
        """Whether this is an unsaved demonstration without edits. It can be discarded, results too, without asking."""
        return self._is_demonstration and self.path is None and not self.undo_stack.index()

    def edit(self, text: str, project: Project) -> None:
        """Make `project` the open project, as one step of undo. `text` names the step in the Edit menu."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, text, project))

    def add(self, text: str, shelf: Shelf, entry: Any) -> int:
        project, key = self.project.added(shelf, entry)
        self.edit(text, project)
        return key

    def put(self, text: str, shelf: Shelf, key: int, entry: Any) -> None:
        self.edit(text, self.project.put(shelf, key, entry))

    def keep_result(self, key: int, result: SavedResult) -> None:
        """Store an analysis's result, without a step of undo."""
        self._results[key] = result
        self.restore(self.project)

    def restore(self, project: Project) -> None:
        """Make `project` the open project, together with the newest results of its analyses."""
        results = {key: result for key, result in self._results.items() if key in project.analyses}
        # Keys only grow, so that a new entry never inherits the result of one that was undone.
        self.project = project.model_copy(
            update={"results": results, "next_key": max(project.next_key, self.project.next_key)}
        ).rejudged(*results)
        self._results |= self.project.results
        self.changed.emit()
