"""The menu bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import qVersion
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from yure import __version__
from yure.project import Project
from yure.show import units
from yure.show.language import tr
from yure_app.gui.analysis.animation import ask_animation
from yure_app.gui.motions.targets import TargetsDialog
from yure_app.gui.session import preferences
from yure_app.gui.shell import demos
from yure_app.gui.shell.main import MainWindow
from yure_app.gui.shell.manual import Manual
from yure_app.gui.shell.report_dialog import ReportDialog
from yure_app.gui.widgets.basics import add_entries
from yure_app.gui.widgets.dialogs import message_box

Keys = QKeySequence.StandardKey


def _add(menu: QMenu, text: str, action: Callable[[], object], *shortcuts: Any) -> QAction:
    """Add a menu item with its shortcuts, each a standard key or text such as "Ctrl+R"."""
    item = menu.addAction(text)
    item.triggered.connect(lambda: action())
    bindings = [
        QKeySequence.keyBindings(each) if isinstance(each, Keys) else [QKeySequence(each)] for each in shortcuts
    ]
    item.setShortcuts(list({key.toString(): key for keys in bindings for key in keys}.values()))
    return item


def _choices(window: MainWindow, menu: QMenu, key: str, options: dict[str, str]) -> None:
    """Add a group of exclusive items that set the preference `key`. The first option is the default."""
    group = QActionGroup(menu)
    for value, text in options.items():
        action = _add(menu, text, partial(window.prefer, key, value))
        action.setCheckable(True)
        action.setChecked(preferences.text(key, next(iter(options))) == value)
        group.addAction(action)


def _file_menu(window: MainWindow, menu: QMenu) -> None:
    files = window.files
    _add(menu, tr("&New"), lambda: files.start(Project()), Keys.New)
    _add(menu, tr("&Open…"), files.open, Keys.Open)
    recent = menu.addMenu(tr("Open &recent"))

    def list_recent() -> None:
        recent.clear()
        add_entries(recent, [(path, partial(files.open, Path(path))) for path in preferences.recent_files()])
        recent.setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    _add(menu, tr("&Save"), files.save, Keys.Save)
    _add(menu, tr("Save &as…"), files.save_as, Keys.SaveAs, "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, tr("&Import records…"), window.importer.choose_files, "Ctrl+I")
    _add(menu, tr("Import a &model…"), lambda: window.models.import_model())
    menu.addSeparator()
    _add(menu, tr("Calculation re&port…"), lambda: ReportDialog(window, window.document).open(), Keys.Print)
    _add(
        menu,
        tr("Export the player as &GIF…"),
        lambda: ask_animation(window, window.analysis.view, window.workspace.jobs),
    )
    menu.addSeparator()
    _add(menu, tr("&Quit"), window.close, Keys.Quit, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _edit_menu(window: MainWindow, menu: QMenu) -> None:
    stack = window.document.undo_stack
    for action, keys in (
        (stack.createUndoAction(menu, tr("&Undo")), Keys.Undo),
        (stack.createRedoAction(menu, tr("&Redo")), Keys.Redo),
    ):
        action.setShortcuts(keys)
        menu.addAction(action)
    menu.addSeparator()
    _add(menu, tr("&Design spectra…"), lambda: TargetsDialog(window, window.document).open())


def _view_menu(window: MainWindow, menu: QMenu) -> None:
    for index in range(window.tabs.count()):
        _add(menu, window.tabs.tabText(index), partial(window.tabs.setCurrentIndex, index), f"Ctrl+{index + 1}")
    menu.addSeparator()
    presenting = _add(
        menu, tr("&Presentation"), lambda: window.present(not window.is_presenting), "F11", Keys.FullScreen
    )
    presenting.setCheckable(True)
    presenting.setChecked(window.is_presenting)
    menu.addSeparator()
    languages = {"system": tr("As the system"), "en": "English", "ja": "日本語"}
    _choices(window, menu.addMenu("Language / 言語"), "language", languages)
    _choices(
        window, menu.addMenu(tr("&Length unit")), "length", {key: units.LENGTHS[key].label for key in ("mm", "cm", "m")}
    )
    _choices(
        window,
        menu.addMenu(tr("&Acceleration unit")),
        "acceleration",
        {key: unit.label for key, unit in units.ACCELERATIONS.items()},
    )
    _choices(window, menu.addMenu(tr("&Mass or weight")), "mass", {"t": tr("Mass in t"), "kN": tr("Weight in kN")})
    _choices(
        window,
        menu.addMenu(tr("Storey &order")),
        "order",
        {"top": tr("From the top"), "ground": tr("From the ground up")},
    )
    _choices(
        window,
        menu.addMenu(tr("&Theme")),
        "theme",
        {"system": tr("As the system"), "light": tr("Light"), "dark": tr("Dark")},
    )


def _run_menu(window: MainWindow, menu: QMenu) -> None:
    _add(menu, tr("&Run this analysis"), window.run, "F5", "Ctrl+R")
    _add(menu, tr("Run &all that need it"), lambda: window.analysis.run_all(), "Shift+F5")
    _add(menu, tr("&Cancel all jobs"), window.workspace.jobs.cancel_queue, "Ctrl+.")


def _help_menu(window: MainWindow, menu: QMenu) -> None:
    _add(menu, tr("&Manual"), lambda: Manual(window).show(), "F1", Keys.HelpContents)
    add_entries(
        menu.addMenu(tr("&Demonstrations")),
        [(title, partial(window.demonstrate, key)) for key, title in demos.titles().items()],
    )
    about = tr(
        "Yure {version}\n\nPeak response to bidirectional ground motion. It claims compliance with no standard; the "
        "manual states its methods and limits.",
        version=__version__,
    )
    about += "\n\n" + tr(
        "It uses Qt {qt} and Qt for Python, © The Qt Company, under the GNU LGPL version 3. Their source code is at "
        "code.qt.io. The program's licences folder has the terms.",
        qt=qVersion(),
    )
    _add(menu, tr("&About Yure"), lambda: message_box(window, QMessageBox.Icon.Information, about).open()).setMenuRole(
        QAction.MenuRole.AboutRole
    )


def fill_menu_bar(window: MainWindow) -> None:
    bar = window.menuBar()
    for menu in bar.findChildren(QMenu):
        # Remove the old actions immediately, because a shortcut that two actions share triggers neither.
        menu.clear()
        menu.deleteLater()
    bar.clear()
    for title, fill in (
        (tr("&File"), _file_menu),
        (tr("&Edit"), _edit_menu),
        (tr("&View"), _view_menu),
        (tr("&Run"), _run_menu),
        (tr("&Help"), _help_menu),
    ):
        fill(window, bar.addMenu(title))
