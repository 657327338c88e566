"""Asking for files and reporting errors."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from yure.base.messages import InputError
from yure.base.outputs import check_output
from yure.motion.source import Source
from yure.project.entries import Analysis
from yure.show.language import say, tr
from yure_app.gui.session import preferences
from yure_app.gui.widgets.waiting import Cancelled, wait_for


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Yure", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def complain(parent: QWidget | None, *errors: InputError) -> None:
    """Show the errors in a message box. A cancellation by the user is not shown."""
    if not (lines := [say(error) for error in errors if not isinstance(error, Cancelled)]):
        return
    box = message_box(parent, QMessageBox.Icon.Warning, "\n\n".join(lines[:6]))
    if len(lines) > 6:
        box.setInformativeText(tr("{count} more are listed under the details.", count=len(lines) - 6))
        box.setDetailedText("\n".join(lines))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def tell(parent: QWidget, *lines: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Information, "\n\n".join(lines[:6]) + ("\n…" if len(lines) > 6 else ""))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    """Show any `InputError` raised inside in a message box, and carry on after the block."""
    try:
        yield
    except InputError as error:
        complain(parent, error)


def confirm(parent: QWidget, question: str) -> bool:
    box = message_box(parent, QMessageBox.Icon.Question, question)
    box.setStandardButtons(QMessageBox.StandardButton.Ok | QMessageBox.StandardButton.Cancel)
    return box.exec() == QMessageBox.StandardButton.Ok


def choose(parent: QWidget, question: str, safe: str, destructive: str, cancel: str) -> str:
    """Ask a question with three buttons: the default, a destructive one, and one to cancel.

    Returns the pressed text.
    """
    box, roles = message_box(parent, QMessageBox.Icon.Question, question), QMessageBox.ButtonRole
    buttons = {
        box.addButton(text, role): text
        for text, role in ((safe, roles.AcceptRole), (destructive, roles.DestructiveRole), (cancel, roles.RejectRole))
    }
    box.setDefaultButton(next(iter(buttons)))
    box.exec()
    return next((text for button, text in buttons.items() if button is box.clickedButton()), cancel)


def may_remove(parent: QWidget, users: Sequence[Analysis]) -> bool:
    """Ask before removing models or motions that the analyses `users` need. Returns True at once if there are none."""
    names = "\n".join(f"• {each.name}" for each in users[:12]) + ("\n…" if len(users) > 12 else "")
    return not users or confirm(
        parent, tr("These analyses will lose what you remove:\n{names}\n\nRemove it?", names=names)
    )


def ask_files(parent: QWidget, title: str, kinds: str = "") -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, preferences.folder(), kinds)
    if names:
        preferences.remember("folder", str(Path(names[0]).parent))
    return [Path(name) for name in names]


def ask_file(parent: QWidget, title: str, kinds: str = "") -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, preferences.folder(), kinds)
    if name:
        preferences.remember("folder", str(Path(name).parent))
    return Path(name) if name else None


def ask_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, preferences.folder())
    return Path(name) if name else None


def ask_save(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """Ask for a file to write, proposing `name`. Returns None if the user cancels or the file cannot be written.

    `kinds` maps each suffix to its description. The path returned ends in one of those suffixes.
    """
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]+', "-", name)[:70].strip(" .") or "yure"
    proposal = Path(preferences.folder()) / f"{stem}{next(iter(kinds))}"
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    preferences.remember("folder", str(path.parent))
    if path.suffix.lower() not in map(str.lower, kinds):
        path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
        if not may_replace(parent, [path]):
            return None
    with reporting(parent):
        wait_for(parent, tr("Saving “{name}”…", name=path.stem), lambda: check_output(path, path.suffix.lower()))
        return path
    return None


def may_replace(parent: QWidget, paths: list[Path]) -> bool:
    """Ask before replacing existing files whose names the file dialog did not see, and so did not ask about."""
    existing = [path.name for path in paths if os.path.lexists(path)]
    return not existing or confirm(parent, tr("Replace {names}?", names=", ".join(existing)))


def ask_table(parent: QWidget) -> Path | None:
    return ask_file(parent, tr("Import"), f"{tr('Tables')} (*.csv *.txt *.tsv *.xlsx *.xlsm)")


def reading[T](parent: QWidget, read: Callable[[], T]) -> T:
    """Call `read` in another thread and return its result, so that a long file or paste never freezes the window."""
    return wait_for(parent, tr("Reading…"), read)


def with_sheet_chosen(parent: QWidget, source: Source) -> Source:
    """Ask which sheet to read if `source` is a workbook with several, and return the source for that sheet.

    The likeliest sheet is proposed.
    """
    names = [name for name, sheet in source.workbook.items() if not sheet.is_hidden]
    if len(source.workbook) < 2 or source.place == source.path:
        return source
    if len(names) > 1:
        dialog = QInputDialog(parent)
        dialog.setWindowTitle(Path(source.path).name)
        dialog.setLabelText(tr("The sheet to read"))
        dialog.setComboBoxItems(names)
        dialog.setTextValue(source.sheet)
        is_chosen, names = dialog.exec(), [dialog.textValue()]
        dialog.deleteLater()
        if not is_chosen:
            raise Cancelled
    return reading(parent, lambda: source.on_sheet(next(iter(names), source.sheet)))


def opened_table(parent: QWidget, open_source: Callable[[], Source]) -> Source:
    """Open a table's file without freezing the window, and let the user choose its sheet."""
    return with_sheet_chosen(parent, reading(parent, open_source))
