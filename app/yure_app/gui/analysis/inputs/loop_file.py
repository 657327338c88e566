"""Bringing in a path or a measured loop for a cyclic analysis, and confirming its units."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from yure.analysis.cyclic.loop import Loop, LoopField
from yure.analysis.cyclic.reading import SIZES, LoopTable, loop_source, quantity_of_key
from yure.base.messages import InputError
from yure.importers.spreadsheet.units import Stated
from yure.show.form import Choice, Field, Values
from yure.show.language import say, tr
from yure_app.gui.analysis.inputs.table_buttons import table_buttons
from yure_app.gui.widgets import controls, dialogs
from yure_app.gui.widgets.basics import button, column, label, row
from yure_app.gui.widgets.form_dialog import FormDialog

# The keys of the fields for the unit of the displacements, and of the forces.
_UNIT_KEYS = "length", "force"


class LoopFile:
    """The form control for a `LoopField`: the name of its table, with buttons to bring one in and to remove it."""

    def __init__(self, field: LoopField, edited: Callable[[], None]) -> None:
        self._field, self._edited, self._loop, self.widget = field, edited, None, QWidget()
        self.name = label(role="muted")
        self.load, self.paste = table_buttons(self.widget, field.tip, loop_source, LoopTable.read, self._ask_units)
        self.remove = button(tr("Remove"), tr("Do without this table"), lambda: self._set_loop(None))
        buttons = row(self.load, self.paste, spacing=3)
        self.widget.setLayout(column(self.name, buttons, self.remove, spacing=2))

    def read(self) -> Any:
        return self._loop

    def write(self, value: Any) -> None:
        self._loop = value
        self.name.setText(self._field.text(value))
        for part in (self.name, self.remove):
            part.setVisible(value is not None)

    def _set_loop(self, loop: Loop | None) -> None:
        self.write(loop)
        self._edited()

    def _ask_units(self, table: LoopTable) -> None:
        """Ask for the units, and what the second of two columns without headings is. Then use the table."""
        is_path, fields, values = self._field.key == "loop", list[Field](), Values()
        if not is_path and "forces" not in table.columns:
            raise InputError("loop.no-forces", "needs a column of measured forces beside the displacements")
        if is_path and not table.is_headed and len(table.columns) == 2:
            options = [("forces", tr("Measured forces")), ("y", tr("Displacements along Y"))]
            fields.append(Choice("second", tr("Second column"), tr("The table has no headings"), options=options))
            values["second"] = "forces"
        offered = [dict(sizes) for sizes in SIZES]
        # The columns whose unit each field sets. X and Y keep their own units if their headings name different ones.
        asked: dict[str, list[str]] = {}
        for quantity, (key, name) in enumerate(zip(_UNIT_KEYS, (tr("Displacement"), tr("Force")), strict=True)):
            stated = {each: unit for each, unit in table.stated.items() if quantity_of_key(each) == quantity}
            known = set(stated.values())
            asked[key] = [each for each, unit in stated.items() if unit is None or len(known) == 1]
            if asked[key]:
                unit = stated[asked[key][0]]
                offered[quantity] |= dict([unit] if unit else [])
                when = (lambda chosen: chosen.get("second") != "y") if key == "force" else None
                names = [(each, each) for each in offered[quantity]]
                fields.append(Choice(key, name, tr("This column's unit"), options=names, when=when))
                values[key] = unit and unit.label

        def use(chosen: Values) -> None:
            whole, columns = (table.as_two_way(), None) if chosen.get("second") == "y" else (table, asked)
            units = {key: unit for key, unit in whole.stated.items() if unit}
            for each in whole.columns:
                key = _UNIT_KEYS[quantity := quantity_of_key(each)]
                if columns is None or each in columns[key]:
                    if chosen[key] is None:
                        raise InputError("field.missing", "is missing").at(field=key)
                    units[each] = Stated(chosen[key], offered[quantity][chosen[key]])
            self._set_loop(dialogs.reading(self.widget, lambda: whole.loop(units)))

        size = tr("{name} ({count:,} points)", name=table.name, count=len(table.columns["displacements"]))
        angles = tr("A drift angle, in rad or %, is the top's displacement over the model's height.")
        about = "\n".join([size, angles, *map(say, table.notices)])
        FormDialog(self.widget, tr("Units"), about, fields, values, use).open()


controls.CONTROLS[LoopField] = LoopFile
