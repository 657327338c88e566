"""The page on which measured loops are chosen, with the size of the tested bearing, and fitted."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QWidget

from yure.analysis.cyclic.reading import LoopTable, loop_source, quantity_of_key
from yure.analysis.rubber.loop_files import UNIT_ARGUMENTS, fit_tables
from yure.analysis.rubber.result import CompoundFit
from yure.base.messages import InputError
from yure.model.components.bearings import HighDampingRubber
from yure.model.display.drafts import Draft, without_blanks
from yure.show import units
from yure.show.form import Choice, Field, Number
from yure.show.language import tr
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import button, column, label, row
from yure_app.gui.widgets.form import Form


def _fields(is_needed: Callable[[int], bool]) -> list[Field | str]:
    """The tested bearing's size, and the units of the columns, 0 or 1, for which `is_needed` holds."""
    tip, names = tr("For files whose heading states no unit"), (tr("Displacement"), tr("Force"))
    return [
        tr("The tested bearing"),
        Number("diameter", "D", tr("Diameter of the rubber"), unit=units.SECTION),
        Number("hole", "d", tr("Diameter of the central hole"), unit=units.SECTION),
        Number("rubber_thickness", "Hr", tr("Thickness of all the rubber layers together"), unit=units.SECTION),
        Number("count", tr("Count"), tr("How many bearings' forces were measured together"), whole=True),
        *(
            Choice(
                key,
                names[place],
                tip,
                options=[(None, tr("Unit?")), *((each, each) for each in UNIT_ARGUMENTS[key])],
                when=lambda _values, place=place: is_needed(place),  # type: ignore[misc]
            )
            for place, key in enumerate(UNIT_ARGUMENTS)
        ),
    ]


class LoopsPage(QWidget):
    changed = Signal()

    def __init__(self, bearing: Draft) -> None:
        """The tested bearing starts with the size of `bearing`."""
        super().__init__()
        self._tables, self.files = list[LoopTable](), QListWidget()
        self.files.setAccessibleName(tr("Measured loops"))
        size = {key: bearing.get(key) for key in ("diameter", "rubber_thickness")}
        self.form = Form(_fields(self._lacks_unit), {**size, "hole": bearing.get("hole") or 0.0, "count": 1})
        self.add = button(tr("Add files…"), tr("Each has a column of displacements and one of forces"), self._add)
        self.remove = button(tr("Remove"), tr("Remove the selected rows"), self._remove)
        about = tr("Tests along one line, each from rest, with whole cycles of at least two amplitudes in all.")
        self.setLayout(
            column(label(about, "muted"), row(self.add, self.remove, None), (self.files, 1), self.form, margin=6)
        )
        self.form.edited.connect(self.changed)

    def _lacks_unit(self, place: int) -> bool:
        return any(
            unit is None and quantity_of_key(key) == place for each in self._tables for key, unit in each.stated.items()
        )

    def _add(self) -> None:
        added = []
        for path in dialogs.ask_files(self, tr("Measured loops"), f"{tr('Tables')} (*.csv *.txt *.tsv *.xlsx *.xlsm)"):
            with dialogs.reporting(self):
                source = dialogs.opened_table(self, partial(loop_source, path))
                added.append(dialogs.reading(self, partial(LoopTable.read, source)))
        self._list([*self._tables, *added])

    def _remove(self) -> None:
        self._list([each for line, each in enumerate(self._tables) if line != self.files.currentRow()])

    def _list(self, tables: list[LoopTable]) -> None:
        self._tables = tables
        self.files.clear()
        self.files.addItems(
            [
                tr("{name} ({count:,} points)", name=each.name, count=len(each.columns["displacements"]))
                for each in tables
            ]
        )
        self.files.setCurrentRow(len(tables) - 1)
        with self.form.checking():
            self.form.set_values(self.form.values())
        self.changed.emit()

    def fitting(self) -> Callable[[], CompoundFit] | None:
        """The work that fits the loops. None while there are none, or while the form has a fault, which is marked."""
        with self.form.checking():
            values = self.form.values()
            given = [values.pop(key, None) for key in UNIT_ARGUMENTS]
            specimen = HighDampingRubber(**without_blanks(values))
            for place, key in enumerate(UNIT_ARGUMENTS):
                if self._lacks_unit(place) and given[place] is None:
                    raise InputError("field.missing", "is missing").at(field=key)
            return partial(fit_tables, specimen, self._tables, given) if self._tables else None
        return None
