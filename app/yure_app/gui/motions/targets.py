"""The dialog that adds design spectra to the project, from a code or from a table, and removes them."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from yure.base.messages import InputError
from yure.motion.display.spectra import target_name, target_series
from yure.motion.source import Source
from yure.motion.targets import KINDS, Target
from yure.motion.targets.reading import ASSUMED_UNIT, read_table, suits_target
from yure.show import units
from yure.show.figure import Axis, Figure, period_axis
from yure.show.form import Choice, Field, Number, Values, equals
from yure.show.language import say, tr
from yure.show.units import Unit
from yure_app.gui.motions.import_dialog import unit_field
from yure_app.gui.motions.importer import clipboard_source
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.document import Document
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import button, column, holding, label, row
from yure_app.gui.widgets.entry_list import EntryList
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.form_dialog import FormDialog

_DEFAULTS = {
    "kind": "kokuji",
    "damping": 0.05,
    "kokuji": {"level": "very-rare", "ground": "2", "zone": 1.0},
    "jra": {"level": "2-II", "ground": "II", "zone": 1.0},
    "ec8": {"type": "1", "ground": "C", "ag": 0.25},
    "asce7": {"sds": 1.0, "sd1": 0.6, "tl": 8.0},
}


def _fields() -> list[Field]:
    def same(*names: str) -> list[tuple[str, str]]:
        return [(name, name) for name in names]

    kinds = [
        ("kokuji", tr("Building notification (Japan)")),
        ("jra", tr("Road bridges (Japan)")),
        ("ec8", "Eurocode 8"),
        ("asce7", "ASCE 7-16"),
    ]
    level, ground, zone, g = tr("Level"), tr("Ground"), tr("Zone factor"), Unit("g")
    specific: list[Field] = [
        Choice(
            "kokuji.level",
            level,
            tr("The rare level is a fifth of the very rare one"),
            options=[("rare", tr("rare")), ("very-rare", tr("very rare"))],
        ),
        Choice(
            "kokuji.ground",
            ground,
            tr("Ground type, for the simplified amplification Gs"),
            options=[("bedrock", tr("bedrock")), *same("1", "2", "3")],
        ),
        Number("kokuji.zone", zone, tr("Multiplies the whole spectrum")),
        Choice("jra.level", level, tr("Level 1, or level 2 of type I or II"), options=same("1", "2-I", "2-II")),
        Choice("jra.ground", ground, tr("Ground type"), options=same("I", "II", "III")),
        Number("jra.zone", zone, tr("Multiplies the whole spectrum")),
        Choice("ec8.type", tr("Type"), tr("Type 2 is for earthquakes of magnitude up to 5.5"), options=same("1", "2")),
        Choice("ec8.ground", ground, tr("Ground type"), options=same(*"ABCDE")),
        Number("ec8.ag", "ag", tr("Design ground acceleration on ground A"), unit=g),
        Number("asce7.sds", "SDS", tr("Design spectral acceleration at short periods"), unit=g),
        Number("asce7.sd1", "SD1", tr("Design spectral acceleration at 1 s"), unit=g),
        Number("asce7.tl", "TL", tr("Long-period transition period"), unit=units.SECOND),
    ]
    for field in specific:
        field.when = equals("kind", field.key.split(".")[0])
    damping = Number(
        "damping",
        tr("Damping"),
        tr("Code spectra are corrected to it; a table is taken to be for it"),
        unit=units.PER_CENT,
    )
    return [Choice("kind", tr("Code"), tr("The standard that defines the spectrum"), options=kinds), *specific, damping]


def _target(values: Values) -> Target:
    """The code spectrum that the form's values describe."""
    target: Target = KINDS[values["kind"]](**values[values["kind"]], damping=values["damping"])
    return target


class TargetsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Design spectra"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(900, 540)
        self.document, self.plot = document, Plot()
        self.list, self.form = EntryList(tr("Design spectra")), Form(_fields(), _DEFAULTS)
        table_tip = tr("Two columns: period in s, and acceleration with its unit in the heading")
        self.add = button(
            tr("Add"), tr("Add the spectrum described above to the project"), self._add_code, primary=True
        )
        self.from_file = button(tr("Table from file…"), table_tip, self._add_file)
        self.paste = button(tr("Paste table"), table_tip, self._paste)
        self.remove = button(tr("Remove"), tr("Remove the selected spectrum"), self._remove)
        side = holding(
            column(
                self.form,
                self.add,
                row(self.from_file, self.paste),
                label(tr("In this project"), "heading"),
                self.list,
                self.remove,
            )
        )
        side.setFixedWidth(310)
        self.setLayout(
            row(
                side,
                (column((self.plot, 1), row(None, button(tr("Close"), tr("Close"), self.accept))), 1),
                margin=10,
                spacing=10,
            )
        )
        self.form.edited.connect(self._show)
        self._show()

    def _show(self) -> None:
        """List and plot the project's spectra. The plot also has the spectrum that the form describes."""
        targets = self.document.project.targets
        self.list.show_entries(dict(enumerate(map(target_name, targets))))
        self.remove.setEnabled(len(targets) > 1)
        with self.form.checking():
            shown = list(dict.fromkeys([_target(self.form.values()), *targets]))
            series = target_series(shown, "sa", np.geomspace(0.02, 10, 400))
            self.plot.show_figure(Figure("", period_axis(), Axis("Sa", units.acceleration(), from_zero=True), series))

    def _store_targets(self, text: str, targets: list[Target]) -> None:
        """Replace the project's spectra by `targets`, without duplicates. `text` names the edit in the undo list."""
        self.document.edit(text, self.document.project.model_copy(update={"targets": tuple(dict.fromkeys(targets))}))
        self._show()

    def _add_code(self) -> None:
        with self.form.checking():
            self._store_targets(
                tr("Add design spectrum"), [*self.document.project.targets, _target(self.form.values())]
            )

    def _add_file(self) -> None:
        if path := dialogs.ask_file(self, tr("Design spectra")):
            with self.form.checking():
                suits = partial(suits_target, self.form.values()["damping"])
                self._add_table(dialogs.opened_table(self, partial(Source.open, path, suits)))

    def _paste(self) -> None:
        with self.form.checking():
            self._add_table(clipboard_source(self))

    def _add_table(self, source: Source, unit: str | None = None) -> None:
        """Add a spectrum from a table. If the table does not state its unit clearly, ask for the unit first."""
        with self.form.checking():
            try:
                target = dialogs.reading(self, partial(read_table, source, self.form.values()["damping"], unit))
            except InputError as error:
                if unit or error.code not in ("target.unit", "target.units"):
                    raise
                target = None
            if target is None or any(notice.code == ASSUMED_UNIT for notice in target.notices):
                self._ask_unit(source)
                return
            self._store_targets(tr("Add design spectrum"), [*self.document.project.targets, target])
            if target.notices:
                dialogs.tell(self, *map(say, target.notices))

    def _ask_unit(self, source: Source) -> None:
        def add(values: Values) -> None:
            if values["unit"] is None:
                raise InputError("field.missing", "is missing").at(field="unit")
            self._add_table(source, values["unit"])

        about = tr("“{name}” does not say clearly which unit its accelerations are in.", name=Path(source.path).name)
        FormDialog(self, tr("Design spectra"), about, [unit_field()], {}, add).open()

    def _remove(self) -> None:
        self._store_targets(
            tr("Remove design spectrum"),
            [each for index, each in enumerate(self.document.project.targets) if index != self.list.key],
        )
