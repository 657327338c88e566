"""The measurements of an analysis: bringing one in, saying what it is, and lining it up."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from yure.analysis.measured.measurement import (
    Measurement,
    MeasurementsField,
    SequenceMeasurementsField,
    measurement_fields,
)
from yure.analysis.measured.places import check_place
from yure.analysis.measured.reading import MeasuredTable, measured_source
from yure.analysis.measured.units import SIZES, TIMES
from yure.base.messages import InputError
from yure.model import Model
from yure.show.form import Choice, Field, Values
from yure.show.language import say, tr
from yure_app.gui.analysis.inputs.table_buttons import table_buttons
from yure_app.gui.widgets import controls, dialogs
from yure_app.gui.widgets.basics import button, column, combo, holding, row, set_options
from yure_app.gui.widgets.form_dialog import FormDialog


def _unit_fields(table: MeasuredTable) -> list[Field]:
    """A field for the unit of the time, and one for each quantity. Each shows only where the heading names no unit."""
    tip = tr("This column's unit")

    def is_asked(quantity: str, chosen: Values) -> bool:
        number = chosen["column"]
        return chosen["quantity"] == quantity and number is not None and not table.stated(number, SIZES[quantity])

    of_values = [
        Choice(
            "unit", tr("Unit"), tip, options=[(each, each) for each in sizes], variant=key, when=partial(is_asked, key)
        )
        for key, sizes in SIZES.items()
    ]
    of_time = Choice("time_unit", tr("Unit of time"), tip, options=[(each, each) for each in TIMES])
    return [*of_values, *([] if table.stated(table.time_column, TIMES) else [of_time])]


class MeasurementList:
    """The form control for a `MeasurementsField`."""

    def __init__(self, field: MeasurementsField, edited: Callable[[], None]) -> None:
        self._field, self._edited, self.widget = field, edited, QWidget()
        self._measurements: tuple[Measurement, ...] = ()
        self._models: Sequence[Model] = ()
        self.load, self.paste = table_buttons(self.widget, field.tip, measured_source, MeasuredTable.read, self._add)
        self.chosen = combo(tr("The measurement to edit or remove"))
        self.chosen.setSizeAdjustPolicy(self.chosen.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.edit = button(tr("Edit…"), tr("Change its place, its time shift or its sign"), self._edit)
        self.remove = button(tr("Remove"), tr("Do without this table"), lambda: self._put(self.chosen.currentIndex()))
        self._listed = holding(column(self.chosen, row(self.edit, self.remove, spacing=3), spacing=2))
        self.widget.setLayout(column(row(self.load, self.paste, spacing=3), self._listed, spacing=2))

    def suit(self, models: Sequence[Model]) -> None:
        self._models = models

    def read(self) -> Any:
        return self._measurements

    def write(self, value: Any) -> None:
        self._measurements = tuple(value or ())
        set_options(self.chosen, [(at, each.name or str(at + 1)) for at, each in enumerate(self._measurements)])
        self._listed.setVisible(bool(self._measurements))

    def _put(self, place: int, *replacement: Measurement) -> None:
        self.write((*self._measurements[:place], *replacement, *self._measurements[place + 1 :]))
        self.chosen.setCurrentIndex(min(place, len(self._measurements) - 1))
        self._edited()

    def _ask(
        self, about: str, fields: list[Field], values: Values, make: Callable[[Values], Measurement], place: int
    ) -> None:
        """Open the dialog. `make` turns its values into the measurement, in another thread."""
        models, name = self._models, Field("name", tr("Name"), tr("Shown in tables and figures"))

        def checked(chosen: Values) -> Measurement:
            measurement = make(chosen)
            for model in models:
                check_place(model, measurement)
            return measurement

        def use(chosen: Values) -> None:
            for key in ("column", "quantity", "storey"):
                if chosen.get(key, True) in (None, ""):
                    raise InputError("field.missing", "is missing").at(field=key)
            self._put(place, dialogs.reading(self.widget, partial(checked, chosen)))

        shown = [
            replace(each, suits=None) for each in (*fields, name) if each.suits_any(models) or values.get(each.key)
        ]
        FormDialog(self.widget, tr("Measurements"), about, shown, values, use).open()

    def _add(self, table: MeasuredTable) -> None:
        def heading(number: int) -> str:
            return table.headings[number - 1] or tr("column {number}", number=number)

        numbers = table.value_columns
        options = [(number, heading(number)) for number in numbers]
        quantity, *others = measurement_fields(in_sequence=self._field.IN_SEQUENCE)
        choice = Choice("column", tr("Measured column"), tr("The column of measured values"), options=options)
        values = {"column": numbers[0] if len(numbers) == 1 else None, "direction": "x", "shift": 0.0}
        size = tr("{name} ({count:,} points)", name=Path(table.source.path).name, count=len(table.rows))
        time = tr("The time is read from “{heading}”.", heading=heading(table.time_column))
        self._ask(
            "\n".join([size, time, *map(say, table.notices)]),
            [choice, quantity, *_unit_fields(table), *others],
            values,
            lambda chosen: table.measurement(**{"unit": None, "time_unit": None, **chosen}),
            len(self._measurements),
        )

    def _edit(self) -> None:
        place = self.chosen.currentIndex()
        old, (quantity, *others) = self._measurements[place], measurement_fields(in_sequence=self._field.IN_SEQUENCE)
        assert isinstance(quantity, Choice)
        # The values keep their unit, so the quantity can only become another of the same dimension.
        quantity.options = [each for each in quantity.options if SIZES[each[0]] == SIZES[old.quantity]]
        values = {each.key: getattr(old, each.key) for each in (quantity, *others)} | {"name": old.name}
        about = tr("{name} ({count:,} points)", name=old.name, count=len(old.time))
        self._ask(about, [quantity, *others], values, lambda chosen: old.replace(**chosen), place)


controls.CONTROLS |= dict.fromkeys((MeasurementsField, SequenceMeasurementsField), MeasurementList)
