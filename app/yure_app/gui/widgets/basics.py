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
"""A widget or layout, one with a stretch factor, or None for empty space."""


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setObjectName(role)
    return made


def plain_tip(text: str) -> str:
    """Tool tips take anything that looks like HTML for HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>"


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


class Banner(QLabel):
    """A line of notice that takes no room while empty."""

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
    made = QPushButton(text)
    made.setToolTip(tip)
    made.setAutoDefault(False)
    made.setObjectName("primary" if primary else "")
    if action is not None:
        made.clicked.connect(lambda: action())
    return made


def menu_button(text: str, tip: str, entries: Iterable[tuple[str, Callable[[], object]]]) -> QPushButton:
    made = button(text, tip)
    made.setMenu(QMenu(made))
    add_entries(made.menu(), entries)
    return made


def add_entries(menu: QMenu, entries: Iterable[tuple[str, Callable[[], object]]]) -> None:
    for text, action in entries:
        menu.addAction(menu_text(text)).triggered.connect(lambda _checked=False, action=action: action())


class _Combo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the form. It must not change a setting that happens to pass under the pointer."""
        event.ignore()


def combo(tip: str, options: Iterable[tuple[object, str]] = ()) -> QComboBox:
    made = _Combo()
    made.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    made.setToolTip(tip)
    made.setAccessibleName(tip)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    made.setMaxVisibleItems(24)
    set_options(made, options)
    return made


def set_options(box: QComboBox, options: Iterable[tuple[object, str]], default: int = 0) -> None:
    """Without signals, keeping the choice if it is still on offer."""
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
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(holding(layout))
    return area


def split(name: str, *parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Side by side, the last part takes up any change in size. A named splitter's position is remembered."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setObjectName(name)
    splitter.setChildrenCollapsible(False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    for index in range(0 if vertical else len(parts) - 1, len(parts)):
        splitter.setStretchFactor(index, 1)
    splitter.setSizes([size for _, size in parts])
    return splitter
