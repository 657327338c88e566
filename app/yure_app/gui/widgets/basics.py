"""Small builders for labels, buttons and layouts. Labels show plain text only, whatever a name contains."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""An item of a layout: a widget or layout, either of them paired with a stretch factor, or None for empty space."""


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    """A plain-text label. `role` selects its style in the theme, such as "heading" or "muted"."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    widget.setObjectName(role)
    return widget


def plain_tip(text: str) -> str:
    """Escape text for a tooltip. Qt would otherwise render anything that looks like HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>"


def menu_text(text: str) -> str:
    """Escape ampersands, which Qt takes as marks of keyboard shortcuts in menus and tabs."""
    return text.replace("&", "&&")


class Banner(QLabel):
    """A label for notices that takes no room while it is empty."""

    def __init__(self, role: str = "caution") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.setObjectName(role)
        self.hide()

    def say(self, *lines: str, role: str = "") -> None:
        self.setText("\n".join(filter(None, lines)))
        self.setVisible(bool(self.text()))
        if role and role != self.objectName():
            self.setObjectName(role)
            self.style().polish(self)


def button(text: str, tip: str, action: Callable[[], object] | None = None, *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.setAutoDefault(False)
    widget.setObjectName("primary" if primary else "")
    if action is not None:
        widget.clicked.connect(lambda: action())
    return widget


def menu_button(text: str, tip: str, entries: Iterable[tuple[str, Callable[[], object]]]) -> QPushButton:
    widget = button(text, tip)
    widget.setMenu(QMenu(widget))
    add_entries(widget.menu(), entries)
    return widget


def add_entries(menu: QMenu, entries: Iterable[tuple[str, Callable[[], object]]]) -> None:
    for text, action in entries:
        menu.addAction(menu_text(text)).triggered.connect(lambda _checked=False, action=action: action())


class _Combo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Leave the wheel to scroll the form. It must not change a setting that happens to pass under the pointer."""
        event.ignore()


def combo(tip: str, options: Iterable[tuple[object, str]] = ()) -> QComboBox:
    box = _Combo()
    box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    box.setToolTip(tip)
    box.setAccessibleName(tip)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setMaxVisibleItems(24)
    set_options(box, options)
    return box


def set_options(box: QComboBox, options: Iterable[tuple[object, str]], default: int = 0) -> None:
    """Replace a drop-down list's options without emitting signals. The selection is kept if it is still offered."""
    wanted = list(options)
    if wanted == [(box.itemData(index), box.itemText(index)) for index in range(box.count())]:
        return
    chosen, values = box.currentData(), [value for value, _ in wanted]
    box.blockSignals(True)
    box.clear()
    for value, text in wanted:
        box.addItem(text, value)
    box.setCurrentIndex(values.index(chosen) if chosen in values else min(default, len(values) - 1))
    box.blockSignals(False)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)


def _filled(layout: QBoxLayout, parts: Iterable[Part], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, stretch)
        else:
            layout.addLayout(item, stretch)
    return layout


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def holding(layout: QLayout) -> QWidget:
    """A plain widget that holds the layout."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    """A scroll area that holds the layout."""
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(holding(layout))
    return area


def split(name: str, *parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """A splitter of widgets, each paired with its initial size. Its position is remembered if it has a `name`.

    In a horizontal splitter, the last widget takes up any change in size.
    """
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setObjectName(name)
    splitter.setChildrenCollapsible(False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    for index in range(0 if vertical else len(parts) - 1, len(parts)):
        splitter.setStretchFactor(index, 1)
    splitter.setSizes([size for _, size in parts])
    return splitter
