"""The two buttons that bring a table in: from a file, and from the clipboard."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from yure.importers.spreadsheet.block import pasted_source
from yure.motion.source import Source
from yure.show.language import tr
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import button


def table_buttons[T](
    parent: QWidget,
    tip: str,
    open_file: Callable[[Path], Source],
    read: Callable[[Source], T],
    use: Callable[[T], None],
) -> tuple[QPushButton, QPushButton]:
    """Import and Paste. `open_file` and `read` run in another thread, and `use` gets what has been read."""

    def from_file() -> None:
        if path := dialogs.ask_table(parent):
            with dialogs.reporting(parent):
                source = dialogs.opened_table(parent, partial(open_file, path))
                use(dialogs.reading(parent, partial(read, source)))

    def from_clipboard() -> None:
        text, name = QApplication.clipboard().text(), tr("Pasted")
        with dialogs.reporting(parent):
            use(dialogs.reading(parent, lambda: read(pasted_source(text, name))))

    return button(tr("Import…"), tip, from_file), button(
        tr("Paste"), tr("The same, from the clipboard"), from_clipboard
    )
