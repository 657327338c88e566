"""Wrapping long names in lists.

File names and Japanese names have no spaces to break at. They often differ only at the end, so they are not cut short.
"""

import re

from PySide6.QtCore import QLocale, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtWidgets import QListView, QStyledItemDelegate, QStyleOptionViewItem, QTreeView


def breakable(text: str) -> str:
    """Insert zero-width spaces into long words, so that Qt can wrap them."""
    return re.sub(r"[!-~]{13,}", lambda word: re.sub(r"[^_.-]{0,11}.", "\\g<0>\u200b", word[0]), text)


class _Delegate(QStyledItemDelegate):
    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        return breakable(super().displayText(value, locale))

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        """Add height for non-ASCII text.

        A fallback font is taller than Qt allows for, which would cut the last line.
        """
        size = super().sizeHint(option, index)
        return size + QSize(0, 0 if str(index.data()).isascii() else size.height() // 5)


def wrap_names(view: QListView | QTreeView) -> None:
    view.setItemDelegate(_Delegate(view))
    view.setWordWrap(True)
    view.setTextElideMode(Qt.TextElideMode.ElideNone)
    if isinstance(view, QListView):
        view.setResizeMode(QListView.ResizeMode.Adjust)
