"""A form in a dialog that stays open until its values are valid."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from yure.show.form import Field, Values
from yure_app.gui.widgets.basics import column, label
from yure_app.gui.widgets.form import Form


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


class FormDialog(QDialog):
    """OK passes the form's values to `use`. If that raises `InputError`, the field is marked and the dialog stays."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        about: str,
        fields: Sequence[Field | str],
        values: Values,
        use: Callable[[Values], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self.form, self._use = Form(fields, values), use
        self.buttons = ok_and_cancel(self)
        self.setLayout(column(label(about, "muted"), self.form, None, self.buttons, margin=12, spacing=10))

    def accept(self) -> None:
        with self.form.checking():
            self._use(self.form.values())
            super().accept()
