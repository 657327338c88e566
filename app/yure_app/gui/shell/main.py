"""One window, one project, three tabs."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QTabWidget

from yure.project import Project
from yure.show.language import tr
from yure_app.gui.analysis.tab import AnalysisTab
from yure_app.gui.look import theme, translation
from yure_app.gui.models.tab import ModelsTab
from yure_app.gui.motions.tab import MotionsTab
from yure_app.gui.session import preferences
from yure_app.gui.session.document import Document
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.shell import appearance, demos
from yure_app.gui.shell.files import SUFFIX, ProjectFiles
from yure_app.gui.shell.recovery import Recovery
from yure_app.gui.shell.status import JobStatus

# The title bar and borders, whose size is not known before the window is shown.
_FRAME = QMargins(8, 40, 8, 8)


class MainWindow(QMainWindow):
    def __init__(self, fill_menu_bar: Callable[[MainWindow], None]) -> None:
        super().__init__()
        self._fill_menu_bar = fill_menu_bar
        self.document = Document(self)
        self.workspace = Workspace(self.document, JobQueue(self))
        self.files = ProjectFiles(self, self.workspace)
        self.setAcceptDrops(True)
        self._is_stale = self.is_presenting = False
        self._demonstrated: Callable[[], Project] = demos.first_project
        self.recovery = Recovery(self, self.workspace)
        self._leave_presentation = QShortcut(QKeySequence(Qt.Key.Key_Escape), self, lambda: self.present(False))
        self._build()
        self.resize(QApplication.primaryScreen().availableSize().shrunkBy(_FRAME).boundedTo(QSize(1440, 860)))
        if isinstance(geometry := preferences.store().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.document.changed.connect(self._show_title)
        self.workspace.jobs.changed.connect(self._rebuild_if_stale)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _build(self) -> None:
        appearance.apply_preferences(large=self.is_presenting)
        self.models, self.motions, self.analysis = (
            ModelsTab(self.workspace),
            MotionsTab(self.workspace),
            AnalysisTab(self.workspace),
        )
        self.tabs = QTabWidget()
        self.tabs.tabBar().setObjectName("main")
        for tab, title in ((self.models, tr("Models")), (self.motions, tr("Motions")), (self.analysis, tr("Analysis"))):
            self.tabs.addTab(tab, title)
        self.setCentralWidget(self.tabs)
        self.status = JobStatus(self.workspace.jobs)
        self.statusBar().addPermanentWidget(self.status)
        self.motions.importer.arrived.connect(lambda: self.tabs.setCurrentWidget(self.motions))
        self.models.list.chosen.connect(
            lambda: self.analysis.suggest(self.models.list.key) if self.models.isVisible() else None
        )
        self.analysis.model_made.connect(self.models.add)
        self.analysis.model_made.connect(lambda: self.tabs.setCurrentWidget(self.models))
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
        """Labels, colours and units are set when the tabs are built, so they are built again, once no job runs."""
        preferences.remember(key, value)
        self._rebuild_soon()

    def present(self, presenting: bool) -> None:
        self._remember_layout()
        self.is_presenting = presenting
        self.setWindowState(
            self.windowState() | Qt.WindowState.WindowFullScreen
            if presenting
            else self.windowState() & ~Qt.WindowState.WindowFullScreen
        )
        self.tabs.setCurrentWidget(self.analysis)
        self._rebuild_soon()

    def demonstrate(self, key: str) -> None:
        if self.files.start(demos.demonstration(key), is_demonstration=True):
            self._demonstrated = partial(demos.demonstration, key)
            self.tabs.setCurrentWidget(self.analysis)
            self.analysis.list.choose(min(self.document.project.analyses))
            self.analysis.run_all()

    def _rebuild_soon(self) -> None:
        self._is_stale = True
        if self.workspace.jobs.pending:
            self.statusBar().showMessage(tr("The change takes effect when the running jobs have ended."), 8000)
        QTimer.singleShot(0, self, self._rebuild_if_stale)

    def _follow_system_theme(self) -> None:
        if appearance.wants_dark() != (theme.current() is theme.DARK):
            self.prefer("theme", "system")

    def _rebuild_if_stale(self) -> None:
        if not self._is_stale or self.workspace.jobs.pending or QApplication.activeModalWidget():
            return
        self._is_stale = False
        self.workspace.jobs.cancel_all()
        self._remember_layout()
        tab, model, motions, analysis = (
            self.tabs.currentIndex(),
            self.models.list.key,
            self.motions.in_project.keys,
            self.analysis.list.key,
        )
        for old in (self.models, self.motions, self.analysis):
            self.document.changed.disconnect(old.refresh)
        self.statusBar().removeWidget(self.status)
        self.status.deleteLater()
        language = translation.current_language()
        self._build()
        # Its names and notes are ours, not the user's.
        is_remade = language != translation.current_language() and self.document.is_untouched_demonstration
        had_results = bool(self.document.project.results)
        if is_remade:
            self.document.load(self._demonstrated(), None, is_demonstration=True)
        self.motions.in_project.choose(motions)
        for entries, key in ((self.models.list, model), (self.analysis.list, analysis)):
            if key is not None:
                entries.choose(key)
        self.tabs.setCurrentIndex(tab)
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
        self.motions.importer.read([path for path in paths if path not in projects + models])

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
        self._is_stale = False
        self._remember_layout()
        self.workspace.jobs.shut_down()
        self.recovery.close()
        event.accept()
