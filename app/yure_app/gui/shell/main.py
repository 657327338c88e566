"""The main window. It shows one project in three tabs: Models, Motions and Analysis."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import shiboken6
from PySide6.QtCore import QByteArray, QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QTabWidget, QWidget

from yure.base.messages import InputError
from yure.model import Model
from yure.motion.motion import Motion
from yure.project import Project
from yure.show.language import tr
from yure_app.gui.analysis.tab import AnalysisTab
from yure_app.gui.appearance import theme, translation
from yure_app.gui.models.tab import ModelsTab
from yure_app.gui.motions.importer import Importer
from yure_app.gui.motions.tab import MotionsTab
from yure_app.gui.session import preferences
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.shell import demos, user_preferences
from yure_app.gui.shell.files import SUFFIX, ProjectFiles, finish_typing
from yure_app.gui.shell.recovery import Recovery
from yure_app.gui.shell.status import JobStatus
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.waiting import is_waiting

# An allowance in pixels for the title bar and borders, whose size is not known before the window is shown.
_WINDOW_MARGINS = QMargins(8, 40, 8, 8)
_RETRY_MILLISECONDS = 100
_TABS = 3
type Tab = ModelsTab | MotionsTab | AnalysisTab


def _splitters(parent: QWidget) -> list[QSplitter]:
    """The splitters whose positions are remembered, which are those that have a name."""
    return [splitter for splitter in parent.findChildren(QSplitter) if splitter.objectName()]


class MainWindow(QMainWindow):
    models: ModelsTab
    motions: MotionsTab
    analysis: AnalysisTab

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
        self._has_new_preferences, self._outdated_tabs = False, list[int]()
        self._reveal: Callable[[], None] | None = None
        self._make_demonstration: Callable[[], Project] = demos.first_project
        self.recovery = Recovery(self, self.workspace)
        self._leave_presentation = QShortcut(QKeySequence(Qt.Key.Key_Escape), self, lambda: self.present(False))
        self._build()
        self.resize(QApplication.primaryScreen().availableSize().shrunkBy(_WINDOW_MARGINS).boundedTo(QSize(1440, 860)))
        if isinstance(geometry := preferences.store().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.document.changed.connect(self._show_title)
        self.importer.arrived.connect(self._add_motions)
        self.workspace.model_made.connect(self._add_model)
        self.workspace.refused.connect(self._complain)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _build(self) -> None:
        user_preferences.apply_preferences(large=self.is_presenting)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setObjectName("main")
        self.setCentralWidget(self.tabs)
        for index in range(_TABS):
            self._make_tab(index)
        self._build_menus_and_bars()

    def _make_tab(self, index: int) -> Tab:
        tab: Tab
        if index == 0:
            tab = self.models = ModelsTab(self.workspace)
            tab.list.chosen.connect(
                lambda: self.analysis.suggest(self.models.list.key) if self.models.isVisible() else None
            )
        elif index == 1:
            tab = self.motions = MotionsTab(self.workspace, self.importer)
        else:
            tab = self.analysis = AnalysisTab(self.workspace)
            tab.preview.offer_demonstrations(
                {title: partial(self.demonstrate, key) for key, title in demos.titles().items()}
            )
            tab.set_presenting(self.is_presenting)
        self.tabs.insertTab(index, tab, "")
        for splitter in _splitters(tab):
            if isinstance(state := preferences.store().value(f"splitters/{splitter.objectName()}"), QByteArray):
                splitter.restoreState(state)
        return tab

    def _build_menus_and_bars(self) -> None:
        """Set up everything around the tabs: their titles, the status bar, the menus and the window's title."""
        for index, title in enumerate((tr("Models"), tr("Motions"), tr("Analysis"))):
            self.tabs.setTabText(index, title)
        self.status = JobStatus(self.workspace.jobs)
        self.statusBar().addPermanentWidget(self.status)
        self.tabs.tabBar().setVisible(not self.is_presenting)
        self.statusBar().showMessage(
            tr("Esc leaves the presentation. Page Up and Page Down change the analysis.") if self.is_presenting else ""
        )
        self._leave_presentation.setEnabled(self.is_presenting)
        self._fill_menu_bar(self)
        self._show_title()

    def _add_motions(self, motions: Sequence[Motion]) -> None:
        self.motions.add_imported(motions)
        self.tabs.setCurrentWidget(self.motions)

    def _add_model(self, model: Model) -> None:
        self.models.add(model)
        self.tabs.setCurrentWidget(self.models)

    def _complain(self, error: InputError) -> None:
        dialogs.complain(self, error)

    def _remember_layout(self) -> None:
        if self.tabs.tabBar().isHidden():
            return
        if not self.isFullScreen():
            preferences.remember("geometry", self.saveGeometry())
        for splitter in _splitters(self.tabs):
            if any(splitter.sizes()):
                preferences.remember(f"splitters/{splitter.objectName()}", splitter.saveState())

    def prefer(self, key: str, value: str) -> None:
        """Store a preference, such as a unit or the language, and rebuild the tabs with it."""
        preferences.remember(key, value)
        self._has_new_preferences = True
        self._redrawing.start(0)

    def present(self, presenting: bool) -> None:
        """Enter or leave the full-screen presentation of the Analysis tab."""
        self._remember_layout()
        self.is_presenting = presenting
        self.setWindowState(
            self.windowState() | Qt.WindowState.WindowFullScreen
            if presenting
            else self.windowState() & ~Qt.WindowState.WindowFullScreen
        )
        self.tabs.setCurrentWidget(self.analysis)
        self._has_new_preferences = True
        self._redrawing.start(0)

    def demonstrate(self, key: str) -> None:
        """Open a demonstration project, and run its analyses."""
        if self.files.start(demos.demonstration(key), is_demonstration=True):
            self._make_demonstration = partial(demos.demonstration, key)
            self.tabs.setCurrentWidget(self.analysis)
            self.analysis.list.choose(min(self.document.project.analyses))
            self.analysis.run_all()

    def _follow_system_theme(self) -> None:
        if user_preferences.wants_dark() != (theme.current() is theme.DARK):
            self.prefer("theme", "system")

    @property
    def is_redrawing(self) -> bool:
        return self._redrawing.isActive()

    def _redraw(self) -> None:
        """Take one step of rebuilding the tabs after a preference has changed.

        Labels, colours and units are fixed when a page is built, so the tabs must be built again. One step is taken in
        each turn of the event loop, to keep the window responsive. Hidden pages are deleted first, or Qt would restyle
        thousands of widgets that are about to be discarded. Then the front tab is rebuilt, and then the others. Jobs
        keep running meanwhile, because they report to the workspace.
        """
        if QApplication.activeModalWidget() or QApplication.activePopupWidget() or is_waiting():
            self._redrawing.start(_RETRY_MILLISECONDS)
            return
        if self._reveal is not None:
            self._reveal()
        elif self._outdated_tabs:
            self._replace_tab(self._outdated_tabs.pop(0))
        elif not (self.models.delete_one_hidden_page() or self.analysis.delete_one_hidden_page()):
            self._apply_new_preferences()
        if self._reveal or self._outdated_tabs or self._has_new_preferences:
            self._redrawing.start(0)

    def _apply_new_preferences(self) -> None:
        """Apply the preferences, rebuild the front tab and the menus, and mark the other tabs for rebuilding."""
        finish_typing()
        self._remember_layout()
        language, front = translation.current_language(), self.tabs.currentIndex()
        self._has_new_preferences, self._outdated_tabs = False, [each for each in range(_TABS) if each != front]
        self.statusBar().removeWidget(self.status)
        shiboken6.delete(self.status)
        self._replace_tab(front, lambda: user_preferences.apply_preferences(large=self.is_presenting))
        self._build_menus_and_bars()
        # A demonstration's names and notes are Yure's own text, so make it again in the new language.
        if language != translation.current_language() and self.document.is_untouched_demonstration:
            had_results = bool(self.document.project.results or self.workspace.runner.jobs)
            self.workspace.jobs.cancel_all()
            self.document.load(self._make_demonstration(), None, is_demonstration=True)
            if had_results:
                self.analysis.run_all()

    def _replace_tab(self, index: int, meanwhile: Callable[[], None] = lambda: None) -> None:
        """Build a tab again and restore its selection. `meanwhile` is called between deleting and building it."""
        old, front = (self.models, self.motions, self.analysis)[index], self.tabs.currentIndex()
        place, title = old.view_state(), self.tabs.tabText(index)
        if index == front:
            self.workspace.jobs.cancel_aside()
            # Show a blank page meanwhile. Otherwise another tab would come to the front and start to fill itself.
            self.tabs.setCurrentIndex(self.tabs.addTab(blank := QWidget(), ""))
        # Delete the old tab immediately, so that it answers no more signals and is not restyled.
        shiboken6.delete(old)
        meanwhile()
        tab = self._make_tab(index)
        self.tabs.setTabText(index, title)
        # Restore the selection twice. The first call makes it the first thing that the tab shows. The second is for the
        # tab's pages, which exist only once the tab is shown.
        tab.restore_view_state(place)
        if index == front:
            # A tab fills itself when it is shown, which takes as long as building it. That waits for the next step.
            (pages := blank.parentWidget() or blank).hide()
            self.tabs.setCurrentIndex(index)
            shiboken6.delete(blank)
            self._reveal = partial(self._reveal_tab, pages, tab, place)

    def _reveal_tab(self, pages: QWidget, tab: Tab, place: dict[str, Any]) -> None:
        """Show the tabs' `pages` again, and restore the `place` in the rebuilt `tab` unless the user has moved on."""
        self._reveal = None
        pages.show()
        if tab.isVisible() and tab.view_state().get("key") == place.get("key"):
            tab.restore_view_state(place)
        if tab is self.analysis and self.is_presenting and self.analysis.view is not None:
            self.analysis.view.restart()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name}[*] – Yure")
        self.setWindowModified(self.document.is_modified)

    def run(self) -> None:
        self.tabs.setCurrentWidget(self.analysis)
        self.analysis.run()

    def take(self, paths: list[Path]) -> None:
        """Open files by their extensions: .yure as a project, .toml as models, and all others as records."""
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
        # Open the files later, because the program that they were dragged from is blocked until this returns.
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
