"""The dialog in which the user confirms the quantity and the unit of each column of a pasted or imported table."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QTableWidget, QTableWidgetItem, QWidget

from yure.base.messages import InputError, Message
from yure.base.number_parsing import normalise
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import Block, Meaning
from yure.importers.spreadsheet.filling import filled, with_proposed_rule
from yure.model.components.springs import rule_names
from yure.model.display.drafts import Draft
from yure.model.display.inputs import rows_table
from yure.show.language import say, tr
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import Banner, column, combo, label, row
from yure_app.gui.widgets.form_dialog import ok_and_cancel
from yure_app.gui.widgets.tables import TableView, compact

_ROWS_SHOWN = 200


def order_box(from_top: bool | None) -> QComboBox:
    """A drop-down list for the order of the storeys. With `from_top` None, the user has to choose."""
    options = [(None, tr("Choose…")), (True, tr("From the top")), (False, tr("From the ground up"))]
    box = combo(tr("The order of the storeys"), options)
    box.setCurrentIndex([None, True, False].index(from_top))
    return box


def offer_units(box: QComboBox, sizes: units.Sizes, stated: units.Stated | None) -> None:
    """Fill `box` with the units in `sizes`, and select `stated`, the unit that the table gives.

    If the table gives none, the box asks for one.
    """
    box.blockSignals(True)
    box.clear()
    if stated is None and sizes:
        box.addItem(tr("Unit?"), None)
    for text, value in (sizes | dict([stated] if stated else [])).items():
        box.addItem(text, value)
    box.setCurrentIndex(box.findText(stated.label) if stated else 0)
    box.setEnabled(len(sizes) > 0)
    box.blockSignals(False)


def chosen_unit(box: QComboBox) -> units.Stated | None:
    return None if box.currentData() is None else units.Stated(box.currentText(), box.currentData())


class RowsDialog(QDialog):
    """A dialog whose choices produce rows for a model's table.

    OK is enabled only while the choices give valid rows. It passes them to `use`.
    """

    def __init__(self, parent: QWidget, title: str, use: Callable[[list[Draft]], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(980, 600)
        self.notice, self.buttons, self._rows = Banner(), ok_and_cancel(self), list[Draft]()
        self.accepted.connect(lambda: use(self._rows))

    def propose(self, make: Callable[[], tuple[list[Draft], list[Message]]]) -> list[Draft]:
        """Make the rows that OK would accept, and show their notices. On an error, show it and return no rows."""
        try:
            self._rows, notices = dialogs.reading(self.parentWidget() or self, make)
            self.notice.say(*map(say, notices), role="caution")
        except InputError as error:
            self._rows = []
            self.notice.say(say(error), role="error")
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self._rows))
        return self._rows


class MappingDialog(RowsDialog):
    """Shows a block of cells, with a choice of quantity and unit over each column and the resulting rows below.

    `present` holds the rows that the model's table has now. `template` is what a new row starts from.
    """

    def __init__(
        self,
        parent: QWidget,
        block: Block,
        present: Sequence[Draft],
        template: Draft,
        use: Callable[[list[Draft]], object],
    ) -> None:
        super().__init__(parent, tr("What the columns hold"), use)
        self._block, self._present, self._template = with_proposed_rule(block, present), present, template
        offered = [(None, tr("Not used")), *((each.key, each.label) for each in block.offered)]
        self.quantities = [combo(tr("What this column holds"), offered) for _ in block.headings]
        self.units = [combo(tr("This column's unit")) for _ in block.headings]
        self.order, self.outcome = order_box(block.from_top), TableView()
        self.rule = combo(tr("The hysteresis rule"), [(None, tr("As they are")), *rule_names().items()])
        self.cells = self._cells()
        choices: list[QWidget] = [label(tr("Rows run"), wrap=False), self.order] if block.holds_storeys else []
        if block.holds_springs:
            choices += [label(tr("Rule"), wrap=False), self.rule]
        self.setLayout(
            column(
                (self.cells, 3),
                row(*choices, None),
                self.notice,
                label(tr("It becomes"), "heading"),
                (self.outcome, 2),
                self.buttons,
                margin=10,
            )
        )
        for place, box in enumerate(self.quantities):
            box.currentIndexChanged.connect(lambda _index, place=place: self._choose_quantity(place))
        for box in (*self.units, self.order, self.rule):
            box.currentIndexChanged.connect(self._show)
        self.rule.setCurrentIndex(max(self.rule.findData(self._block.rule), 0))
        self._show()

    def _cells(self) -> QTableWidget:
        """Build the table of cells. Its first two rows hold the drop-down lists of quantities and of units."""
        block, shown = self._block, self._block.rows[:_ROWS_SHOWN]
        cells = QTableWidget(2 + len(shown), len(block.headings))
        cells.setHorizontalHeaderLabels([block.title(place) for place in range(len(block.headings))])
        compact(cells)
        cells.verticalHeader().hide()
        for place, (quantity, unit) in enumerate(block.meanings):
            self.quantities[place].setCurrentIndex(block.offered.index(quantity) + 1 if quantity else 0)
            offer_units(self.units[place], quantity.sizes if quantity else {}, unit)
            for line, box in enumerate((self.quantities[place], self.units[place])):
                cells.setCellWidget(line, place, box)
                cells.setRowHeight(line, box.sizeHint().height() + 2)
            for line, values in enumerate(shown, 2):
                cells.setItem(line, place, QTableWidgetItem(values[place]))
        cells.resizeColumnsToContents()
        cells.itemChanged.connect(self._cell_edited)
        return cells

    def _cell_edited(self, item: QTableWidgetItem) -> None:
        rows = [list(each) for each in self._block.rows]
        rows[item.row() - 2][item.column()] = normalise(item.text()).strip()
        self._block = replace(self._block, rows=rows)
        self._show()

    def _meanings(self) -> list[Meaning]:
        offered = [None, *self._block.offered]
        return [
            Meaning(offered[box.currentIndex()], chosen_unit(unit))
            for box, unit in zip(self.quantities, self.units, strict=True)
        ]

    def _choose_quantity(self, place: int) -> None:
        """Follow a new choice of quantity for the column `place`.

        Any other column with that quantity becomes unused.
        """
        for other in self.quantities:
            if other is not self.quantities[place] and other.currentIndex() == self.quantities[place].currentIndex():
                other.setCurrentIndex(0)
        quantity, unit = Meaning.of(self._meanings()[place].quantity, units.split(self._block.headings[place])[1])
        offer_units(self.units[place], quantity.sizes if quantity else {}, unit)
        before, self._block = self._block, with_proposed_rule(self._block.meaning(self._meanings()), self._present)
        for box, old, new in (
            (self.rule, before.rule, self._block.rule),
            (self.order, before.from_top, self._block.from_top),
        ):
            if new != old and (new is not None or box is self.rule):
                box.setCurrentIndex(max(box.findData(new), 0))
        self._show()

    def _show(self) -> None:
        block = replace(
            self._block, meanings=self._meanings(), from_top=self.order.currentData(), rule=self.rule.currentData()
        )
        rows = self.propose(lambda: filled(block, self._present, self._template))
        # A row that holds only its storey says that the storey is left with none.
        rows = [each for each in rows if each.keys() != {"storey"}]
        storeys = (
            range(1, len(rows) + 1)
            if block.holds_storeys
            else [each["storey"] + 1 for each in rows if "storey" in each]
        )
        self.outcome.show_table(
            rows_table("", [each.column for each in block.offered if each.column], rows, storeys).from_the_top()
        )
