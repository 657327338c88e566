"""Importing a displacement history for a cyclic analysis from a file, and confirming its units."""

from collections.abc import Callable
from functools import partial
from typing import Any

from yure.analysis.cyclic.reading import SIZES, LoopTable, loop_source
from yure.analysis.cyclic.settings import LoopField
from yure.base.messages import InputError
from yure.show.form import Choice, Values
from yure.show.language import say, tr
from yure_app.gui.widgets import controls, dialogs
from yure_app.gui.widgets.basics import button, column, holding, label, row
from yure_app.gui.widgets.form_dialog import FormDialog


class LoopFile:
    """The form control for a `LoopField`: the name of the imported table, with Import and Remove buttons."""

    def __init__(self, field: LoopField, edited: Callable[[], None]) -> None:
        self._field, self._edited, self._loop = field, edited, None
        self.name, self.load = label(role="muted"), button(tr("Import…"), field.tip, self._import)
        self.remove = button(tr("Remove"), tr("Use the amplitudes instead"), lambda: self._set_loop(None))
        self.widget = holding(column(self.name, row(self.load, self.remove, None), spacing=2))

    def read(self) -> Any:
        return self._loop

    def write(self, value: Any) -> None:
        self._loop = value
        self.name.setText(self._field.text(value))
        for part in (self.name, self.remove):
            part.setVisible(value is not None)

    def _set_loop(self, loop: Any) -> None:
        self.write(loop)
        self._edited()

    def _import(self) -> None:
        if path := dialogs.ask_table(self.widget):
            with dialogs.reporting(self.widget):
                source = dialogs.opened_table(self.widget, partial(loop_source, path))
                self._ask_units(dialogs.reading(self.widget, partial(LoopTable.read, source)))

    def _ask_units(self, table: LoopTable) -> None:
        """Ask for the unit of the displacements, and of the forces if the table has them. Then use the table."""

        def use(values: Values) -> None:
            for key, size in values.items():
                if size is None:
                    raise InputError("field.missing", "is missing").at(field=key)
            self._set_loop(table.loop(list(values.values())).model_dump())

        fields, values = [], {}
        for key, name, sizes, stated in zip(
            ("length", "force"), (tr("Displacement"), tr("Force")), SIZES, table.stated, strict=False
        ):
            options = [(size, unit) for unit, size in (sizes | dict([stated] if stated else [])).items()]
            fields.append(Choice(key, name, tr("This column's unit"), options=options))
            values[key] = stated.size if stated else None
        about = " ".join(
            [tr("{name} ({count:,} points)", name=table.name, count=len(table.columns[0])), *map(say, table.notices)]
        )
        FormDialog(self.widget, tr("Units"), about, fields, values, use).open()


controls.CONTROLS[LoopField] = LoopFile
