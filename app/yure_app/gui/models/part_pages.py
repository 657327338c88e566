"""The tabs under a model's storeys: a table of springs, dampers or bearings, above the editor of its current row."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from yure.model.display import devices
from yure.model.display.drafts import Place
from yure.show.language import tr
from yure_app.gui.models.compound.dialog import ask_compound, compound_button
from yure_app.gui.models.device_editor import DeviceEditor
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.models.spring_editor import SpringEditor
from yure_app.gui.widgets.basics import column, holding

# The window height, in pixels, from which the current row's form and loop are shown by default.
_MIN_HEIGHT_FOR_DETAILS = 820


class PartPages(QTabWidget):
    def __init__(self, editor: Editor, storey_place: Callable[[], Place]) -> None:
        """`storey_place` returns the path of the current storey in the draft. It is empty for a single-mass model."""
        super().__init__()
        self._editor, self._storey_place = editor, storey_place
        self.sheets: dict[str, Sheet] = {}
        self.editors: dict[str, SpringEditor | DeviceEditor] = {}
        self._pages: dict[str, tuple[QWidget, str]] = {}
        self.details, self._is_chosen = QCheckBox(tr("Form and loop")), False
        self.details.setToolTip(tr("Of the current row, under the table"))
        self.details.clicked.connect(lambda: setattr(self, "_is_chosen", True))
        self.setCornerWidget(self.details)
        self.currentChanged.connect(lambda: self.details.setEnabled(self.key is not None))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Hide the form and loop in a short window, where the tables need the room, unless the user has chosen."""
        super().resizeEvent(event)
        if not self._is_chosen:
            self.details.setChecked(self.window().height() >= _MIN_HEIGHT_FOR_DETAILS)

    def add_sheet(self, key: str, sheet: Sheet) -> Sheet:
        """Add a page for the storey's table `key`, with the editor of its current row below it."""

        def row() -> Place:
            return *self._storey_place(), key, sheet.current, *(["spring"] if key == "frames" else [])

        self.sheets[key] = self._editor.bind_sheet(sheet, lambda: (*self._storey_place(), key))
        are_devices = key in ("dampers", "bearings")
        self.editors[key] = (
            self._editor.device_editor(key == "bearings", row) if are_devices else self._editor.spring_editor(row)
        )
        # An editor hides itself when its table is empty.
        details = self._editor.holder_for(self.editors[key])
        self._pages[key] = holding(column((sheet, 8), (details, 11), margin=3, spacing=4)), sheet.title.text()
        details.setVisible(self.details.isChecked())
        self.details.toggled.connect(details.setVisible)
        self.addTab(*self._pages[key])
        return sheet

    def add_dampers(self, has_plan: bool = False) -> None:
        place = {"direction": "x", "position": 0.0} if has_plan else {}
        self.add_sheet(
            "dampers", Sheet(tr("Dampers"), devices.damper_columns(has_plan), devices.with_kind(place, "oil"))
        )

    def add_bearings(self, has_plan: bool = False) -> None:
        template = devices.with_kind({"position": [0.0, 0.0]} if has_plan else {}, "lead-rubber")
        self.compound = compound_button(self._ask_compound)
        sheet = Sheet(tr("Bearings"), devices.bearing_columns(has_plan), template, self.compound)
        self.add_sheet("bearings", sheet)

    def _ask_compound(self) -> None:
        sheet = self.sheets["bearings"]
        ask_compound(self, self._editor.jobs, sheet.rows, [sheet.current], sheet.edited.emit)

    @property
    def key(self) -> str | None:
        """The key of the table on show, such as "dampers". It is None if the current page has no table."""
        return next((key for key, (page, _) in self._pages.items() if page is self.currentWidget()), None)

    def show_table(self, key: str, row: int | None = None) -> None:
        """Show the table `key`, and select `row` if it is given."""
        self.setCurrentWidget(self._pages[key][0])
        if row is not None:
            self.sheets[key].choose(row)

    def show_titles(self, storey: int | None) -> None:
        """Put each table's row count on its tab, and the storey's number in its title. `storey` counts from 0."""
        for key, (page, title) in self._pages.items():
            count = len(self.sheets[key].rows)
            self.setTabText(self.indexOf(page), f"{title} ({count})" if count else title)
            self.sheets[key].title.setText(
                title if storey is None else tr("{table} of storey {number}", table=title, number=storey + 1)
            )
