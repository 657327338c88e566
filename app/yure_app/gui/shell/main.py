"""One window, one project, three tabs."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import shiboken6
from PySide6.QtCore import QByteArray, QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QTabWidget

from yure.messages import InputError
from yure.model import Model
from yure.motion.motion import Motion
from yure.project import Project
from yure.show.language import tr
from yure_app.gui.analysis.tab import AnalysisTab
from yure_app.gui.look import theme, translation
from yure_app.gui.models.tab import ModelsTab
from yure_app.gui.motions.importer import Importer
from yure_app.gui.motions.tab import MotionsTab
from yure_app.gui.session import preferences
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.shell import appearance, demos
from yure_app.gui.shell.files import SUFFIX, ProjectFiles, finish_typing
from yure_app.gui.shell.recovery import Recovery
from yure_app.gui.shell.status import JobStatus
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.waiting import is_waiting

# The title bar and borders, whose size is not known before the window is shown.
_FRAME = QMargins(8, 40, 8, 8)
_RETRY_MILLISECONDS = 100


class MainWindow(QMainWindow):
    def __init__(self, fill_menu_bar: Callable[[MainWindow], None]) -> None:
        super().__init__()
        self._fill_menu_bar = fill_menu_bar
        self.workspace = Workspace(self)
        self.document, self.files = self.workspace.document, ProjectFiles(self, self.workspace)
        self.importer = Importer(self, self.workspace.jobs)
        self.setAcceptDrops(True)
        self.is_presenting = False
        self._redrawing = QTimer(self, singleShot=True)
        self._redrawing.timeout.connect(self._redraw)
        self._demonstrated: Callable[[], Project] = demos.first_project
        self.recovery = Recovery(self, self.workspace)
        self._leave_presentation = QShortcut(QKeySequence(Qt.Key.Key_Escape), self, lambda: self.present(False))
        self._build()
        self.resize(QApplication.primaryScreen().availableSize().shrunkBy(_FRAME).boundedTo(QSize(1440, 860)))
        if isinstance(geometry := preferences.store().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.document.changed.connect(self._show_title)
        self.importer.arrived.connect(self._add_motions)
        self.workspace.model_made.connect(self._add_model)
        self.workspace.refused.connect(self._complain)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _build(self, front: int = 0) -> None:
        appearance.apply_preferences(large=self.is_presenting)
        self.models, self.motions, self.analysis = (
            ModelsTab(self.workspace),
            MotionsTab(self.workspace, self.importer),
            AnalysisTab(self.workspace),
        )
        self.tabs = QTabWidget()
        self.tabs.tabBar().setObjectName("main")
        for tab, title in ((self.models, tr("Models")), (self.motions, tr("Motions")), (self.analysis, tr("Analysis"))):
            self.tabs.addTab(tab, title)
        self.tabs.setCurrentIndex(front)
        self.setCentralWidget(self.tabs)
        self.status = JobStatus(self.workspace.jobs)
        self.statusBar().addPermanentWidget(self.status)
        self.models.list.chosen.connect(
            lambda: self.analysis.suggest(self.models.list.key) if self.models.isVisible() else None
        )
        self.analysis.preview.offer_demonstrations(
            {title: partial(self.demonstrate, key) for key, title in demos.titles().items()}
        )
        self.analysis.set_presenting(self.is_presenting)
        self.tabs.tabBar().setVisible(not self.is_presenting)
        self.statusBar().showMessage(
            tr("Esc leaves the presentation. Page Up and Page Down change the analysis.") * self.is_presenting
        )
        self._leave_presentation.setEnabled(self.is_presenting)
        self._fill_menu_bar(self)
        for splitter in self._splitters():
            if isinstance(state := preferences.store().value(f"splitters/{splitter.objectName()}"), QByteArray):
                splitter.restoreState(state)
        self._show_title()

    def _add_motions(self, motions: Sequence[Motion]) -> None:
        self.motions.add_imported(motions)
        self.tabs.setCurrentWidget(self.motions)

    def _add_model(self, model: Model) -> None:
        self.models.add(model)
        self.tabs.setCurrentWidget(self.models)

    def _complain(self, error: InputError) -> None:
        dialogs.complain(self, error)

    def _splitters(self) -> list[QSplitter]:
        return [splitter for splitter in self.tabs.findChildren(QSplitter) if splitter.objectName()]

    def _remember_layout(self) -> None:
        if self.tabs.tabBar().isHidden():
            return
        if not self.isFullScreen():
            preferences.remember("geometry", self.saveGeometry())
        for splitter in self._splitters():
            if any(splitter.sizes()):
                preferences.remember(f"splitters/{splitter.objectName()}", splitter.saveState())

    def prefer(self, key: str, value: str) -> None:
        preferences.remember(key, value)
        self._redrawing.start(0)

    def present(self, presenting: bool) -> None:
        self._remember_layout()
        self.is_presenting = presenting
        self.setWindowState(
            self.windowState() | Qt.WindowState.WindowFullScreen
            if presenting
            else self.windowState() & ~Qt.WindowState.WindowFullScreen
        )
        self.tabs.setCurrentWidget(self.analysis)
        self._redrawing.start(0)

    def demonstrate(self, key: str) -> None:
        if self.files.start(demos.demonstration(key), is_demonstration=True):
            self._demonstrated = partial(demos.demonstration, key)
            self.tabs.setCurrentWidget(self.analysis)
            self.analysis.list.choose(min(self.document.project.analyses))
            self.analysis.run_all()

    def _follow_system_theme(self) -> None:
        if appearance.wants_dark() != (theme.current() is theme.DARK):
            self.prefer("theme", "system")

    @property
    def is_redrawing(self) -> bool:
        return self._redrawing.isActive()

    def _redraw(self) -> None:
        """Labels, colours and units are set as a page is made, so the pages on show are made again.

        Jobs go on meanwhile, since they report to the workspace. The pages that are not on show go first, one in each
        turn of the event loop. Qt would otherwise restyle thousands of widgets at once, only to throw them away.
        """
        if QApplication.activeModalWidget() or QApplication.activePopupWidget() or is_waiting():
            self._redrawing.start(_RETRY_MILLISECONDS)
        elif self.models.drop_a_hidden_page() or self.analysis.drop_a_hidden_page():
            self._redrawing.start(0)
        else:
            self._replace_tabs()

    def _replace_tabs(self) -> None:
        finish_typing()
        self._remember_layout()
        language, front = translation.current_language(), self.tabs.currentIndex()
        places = self.models.place(), self.motions.place(), self.analysis.place()
        self.workspace.jobs.cancel_aside()
        self.statusBar().removeWidget(self.status)
        # At once, so that the old tabs answer no signal and take no new style.
        self.takeCentralWidget()
        for old in (self.status, self.tabs):
            shiboken6.delete(old)
        self._build(front)
        # A tab fills itself only while it is on show.
        self.tabs.show()
        # A demonstration's names and notes are ours, not the user's.
        is_remade = language != translation.current_language() and self.document.is_untouched_demonstration
        had_results = bool(self.document.project.results or self.workspace.runner.jobs)
        if is_remade:
            self.workspace.jobs.cancel_all()
            self.document.load(self._demonstrated(), None, is_demonstration=True)
        self.models.go_to(places[0])
        self.motions.go_to(places[1])
        self.analysis.go_to(places[2])
        if is_remade and had_results:
            self.analysis.run_all()
        if self.is_presenting and self.analysis.view is not None:
            self.analysis.view.restart()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name}[*] – Yure")
        self.setWindowModified(self.document.is_modified)

    def run(self) -> None:
        self.tabs.setCurrentWidget(self.analysis)
        self.analysis.run()

    def take(self, paths: list[Path]) -> None:
        """Projects, models and records, each to its place."""
        if projects := [path for path in paths if path.suffix.lower() == SUFFIX]:
            self.files.open(projects[0])
        if models := [path for path in paths if path.suffix.lower() == ".toml"]:
            self.tabs.setCurrentWidget(self.models)
            self.models.import_files(models)
        self.importer.read([path for path in paths if path not in projects + models])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # The program that the files came from is blocked until this returns.
        QTimer.singleShot(0, self, lambda: self.take(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        self._redrawing.stop()
        self._remember_layout()
        self.workspace.jobs.shut_down()
        self.recovery.close()
        event.accept()
