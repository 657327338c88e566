"""Bringing files, folders and pasted tables into the project."""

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
    is_known = source.describes_itself or not source.text.strip()
    return Imported(motions_of([source.read()])) if is_known else Imported(undescribed=[source])


def _read_alike(sources: list[Source], layout: Layout) -> Iterator[Progress[Imported]]:
    found, used = Imported(), set[str]()
    for done, source in enumerate(sources, 1):
        if source.path not in used:
            group = [source, *(each for each in sibling_tables(source, sources) if each.path not in used)]
            try:
                found.motions += motions_of(read_tables(group, layout))
                used.update(each.path for each in group)
            except InputError as error:
                found.errors.append(error)
        yield Progress(done / len(sources), found)


class Importer(QObject):
    arrived = Signal(object)

    def __init__(self, parent: QWidget, jobs: JobQueue) -> None:
        super().__init__(parent)
        self._parent, self._jobs = parent, jobs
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
            self._jobs.submit(tr("Importing"), lambda: run_import(paths)).succeeded.connect(self._take)

    def paste(self) -> None:
        with dialogs.reporting(self._parent):
            self._take(dialogs.reading(self._parent, partial(_pasted, clipboard_source(self._parent))))

    def _take(self, found: Imported) -> None:
        if found.motions:
            self.arrived.emit(found.motions)
        self._waiting += found.undescribed
        self._ask_next()
        if found.notices:
            dialogs.tell(self.dialog or self._parent, *map(say, found.notices))
        if found.errors or not (found.motions or found.undescribed):
            dialogs.complain(
                self.dialog or self._parent,
                *found.errors or [InputError("import.nothing", "there are no files to import")],
            )

    def _ask_next(self) -> None:
        # Another import can end while a sheet is being chosen, and must then wait its turn.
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
        self.dialog.imported.connect(self._described)
        self.dialog.finished.connect(self._dialog_closed)
        self.dialog.open()

    def _described(self, motions: list[object], paths: list[str], layout: Layout | None) -> None:
        self.arrived.emit(motions)
        self._waiting = [source for source in self._waiting if source.path not in paths]
        if layout is not None and self._waiting:
            sources, self._waiting = self._waiting, []
            self._jobs.submit(tr("Importing"), lambda: _read_alike(sources, layout)).succeeded.connect(self._take)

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
