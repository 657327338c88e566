"""The row of controls above a three-dimensional drawing."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from yure.show.language import tr
from yure.show.scene import Diagram, Look, Names
from yure_app.gui.widgets.basics import row


def _tool(text: str, tip: str, *, checkable: bool = False) -> QToolButton:
    tool = QToolButton()
    tool.setText(text)
    tool.setToolTip(tip)
    tool.setAccessibleName(tip)
    tool.setObjectName("scene")
    tool.setAutoRaise(True)
    tool.setCheckable(checkable)
    tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return tool


class SceneControls(QWidget):
    changed = Signal()
    """The `look` has changed."""

    def __init__(self) -> None:
        super().__init__()
        self.fit = _tool(
            tr("Fit", context="a drawing into its window"),
            tr("Show the whole model (Home). Drag to turn, Shift-drag to move, and roll the wheel to zoom."),
        )
        self.solid = _tool(tr("Solid"), tr("Draw the members with their sections, or as lines"), checkable=True)
        self.solid.setChecked(True)
        self.solid.toggled.connect(self.changed)
        self.names = _tool(tr("Names"), tr("Which names to write in the drawing"))
        self.names.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.names.setMenu(menu := QMenu(self.names))
        self._names = QActionGroup(self)
        names: dict[Names, str] = {
            "": tr("No names"),
            "nodes": tr("Node names"),
            "members": tr("Member names"),
            "sections": tr("Section names"),
        }
        for key, text in names.items():
            action = self._names.addAction(menu.addAction(text))
            action.setData(key)
            action.setCheckable(True)
            action.setChecked(not key)
        self._names.triggered.connect(self.changed)
        tips: dict[Diagram, str] = {
            "N": tr("Diagram of axial force"),
            "Q": tr("Diagram of shear force"),
            "M": tr("Diagram of bending moment"),
            "T": tr("Diagram of torque"),
        }
        self.diagrams = {key: _tool(key, tip, checkable=True) for key, tip in tips.items()}
        for tool in self.diagrams.values():
            tool.clicked.connect(lambda _checked=False, tool=tool: self._choose_diagram(tool))
        self.setLayout(row(self.fit, self.solid, self.names, *self.diagrams.values(), None, spacing=0))
        # The row must not keep a narrow drawing from shrinking.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def _choose_diagram(self, chosen: QToolButton) -> None:
        for tool in self.diagrams.values():
            tool.setChecked(tool is chosen and tool.isChecked())
        self.changed.emit()

    def offer(self, *, has_forces: bool) -> None:
        """Show only the controls that act on the present drawing."""
        self.solid.setEnabled(not (has_forces and self.look.diagram))
        for tool in self.diagrams.values():
            tool.setVisible(has_forces)

    @property
    def look(self) -> Look:
        diagram: Diagram = next((key for key, tool in self.diagrams.items() if tool.isChecked()), "")
        return Look(self.solid.isChecked(), self._names.checkedAction().data(), diagram)
