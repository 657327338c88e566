"""Importing ground motions into the project from files, folders and pasted tables."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.importers.spreadsheet.block import pasted_source
from yure.motion.formats.layout import Layout
from yure.motion.importing import Imported, motions_of, read_tables, run_import
from yure.motion.siblings import sibling_tables
from yure.motion.source import Source
from yure.show.language import say, tr
from yure_app.gui.motions.import_dialog import ImportDialog
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets import dialogs


def clipboard_source(parent: QWidget) -> Source:
    name, text = tr("Pasted"), QApplication.clipboard().text()
    return dialogs.reading(parent, lambda: pasted_source(text, name))


def _pasted(source: Source) -> Imported:
    """Read pasted text if it states its own format. Otherwise return it as a table for the user to describe."""
    is_known = source.describes_itself or not source.text.strip()
    return Imported(motions_of([source.read()])) if is_known else Imported(undescribed=[source])


def _read_with_layout(sources: list[Source], layout: Layout) -> Iterator[Progress[Imported]]:
    """Read all `sources` with one layout. Files that hold the components of one record are read together."""
    imported, used = Imported(), set[str]()
    for done, source in enumerate(sources, 1):
        if source.path not in used:
            group = [source, *(each for each in sibling_tables(source, sources) if each.path not in used)]
            try:
                imported.motions += motions_of(read_tables(group, layout))
                used.update(each.path for each in group)
            except InputError as error:
                imported.errors.append(error)
        yield Progress(done / len(sources), imported)


class Importer(QObject):
    """Reads records. For each table that does not state its own format it opens an `ImportDialog`, one at a time."""

    arrived = Signal(object)
    """Carries a list of motions that have been read."""

    def __init__(self, parent: QWidget, jobs: JobQueue) -> None:
        super().__init__(parent)
        self._parent, self._jobs = parent, jobs
        # The tables whose layout the user has yet to describe.
        self._waiting: list[Source] = []
        self.dialog: ImportDialog | None = None
        self._is_preparing = False

    def choose_files(self) -> None:
        self.read(dialogs.ask_files(self._parent, tr("Import records")))

    def choose_folder(self) -> None:
        if folder := dialogs.ask_folder(self._parent, tr("Import a folder of records")):
            self.read([folder])

    def read(self, paths: Sequence[Path]) -> None:
        if paths:
            self._jobs.submit(tr("Importing"), lambda: run_import(paths)).succeeded.connect(self._receive)

    def paste(self) -> None:
        with dialogs.reporting(self._parent):
            self._receive(dialogs.reading(self._parent, partial(_pasted, clipboard_source(self._parent))))

    def _receive(self, imported: Imported) -> None:
        """Hand on the motions that were read, queue the tables that need describing, and report notices and errors."""
        if imported.motions:
            self.arrived.emit(imported.motions)
        self._waiting += imported.undescribed
        self._ask_next()
        if imported.notices:
            dialogs.tell(self.dialog or self._parent, *map(say, imported.notices))
        if imported.errors or not (imported.motions or imported.undescribed):
            dialogs.complain(
                self.dialog or self._parent,
                *imported.errors or [InputError("import.nothing", "there are no files to import")],
            )

    def _ask_next(self) -> None:
        """Open the dialog for the next waiting table, unless one is open already."""
        # Another import can finish while the user is choosing a worksheet. `_is_preparing` makes its tables wait.
        while self.dialog is None and self._waiting and not self._is_preparing:
            self._is_preparing = True
            try:
                with dialogs.reporting(self._parent):
                    self._open_dialog(dialogs.with_sheet_chosen(self._parent, self._waiting.pop(0)))
            finally:
                self._is_preparing = False

    def _open_dialog(self, source: Source) -> None:
        siblings = dialogs.reading(self._parent, partial(sibling_tables, source, list(self._waiting)))
        self.dialog = ImportDialog(self._parent, self._jobs, source, siblings, self._waiting)
        self.dialog.imported.connect(self._layout_confirmed)
        self.dialog.finished.connect(self._dialog_closed)
        self.dialog.open()

    def _layout_confirmed(self, motions: list[object], paths: list[str], layout: Layout | None) -> None:
        """Hand on a dialog's motions, which came from `paths`.

        If `layout` is given, read all waiting tables with it.
        """
        self.arrived.emit(motions)
        self._waiting = [source for source in self._waiting if source.path not in paths]
        if layout is not None and self._waiting:
            sources, self._waiting = self._waiting, []
            self._jobs.submit(tr("Importing"), lambda: _read_with_layout(sources, layout)).succeeded.connect(
                self._receive
            )

    def _dialog_closed(self, accepted: int) -> None:
        self.dialog = None
        if (
            not accepted
            and self._waiting
            and not dialogs.confirm(
                self._parent, tr("Go on with the {count} remaining files?", count=len(self._waiting))
            )
        ):
            self._waiting = []
        self._ask_next()
