"""The forces of the part of a member model that the user has clicked in a result."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from yure.show.language import tr
from yure.show.table import Table
from yure_app.gui.widgets.basics import column, label
from yure_app.gui.widgets.tables import TableView


class PartPanel(QWidget):
    """The part's name, over a table of its forces."""

    def __init__(self) -> None:
        super().__init__()
        self.title, self.table = label(tr("Click a member to see its forces."), "muted"), TableView()
        self.title.setTextFormat(Qt.TextFormat.PlainText)
        self.title.setWordWrap(True)
        self.table.setToolTip(tr("In the member's own axes, at its start i and its end j. N is positive in tension."))
        self.setLayout(column(self.title, (self.table, 1), margin=3, spacing=2))

    def show_table(self, table: Table, ductility: float = 0.0) -> None:
        reached = tr("{name}: ductility {ductility:.2f}", name=table.title, ductility=ductility)
        self.title.setText(reached if ductility else table.title)
        self.table.show_table(table)
