"""The dialog for a table of accelerations that does not state its own format.

It shows the text, proposes a layout, and asks for what is missing, such as the unit and the time step.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLineEdit, QPlainTextEdit, QWidget

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.motion.display.waveforms import waveforms
from yure.motion.formats.blocks import Blocks
from yure.motion.formats.fields import units_mentioned
from yure.motion.formats.layout import Layout
from yure.motion.importing import confirmed, motions_of, read_tables
from yure.motion.motion import Motion
from yure.motion.source import Source
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.form import Choice, Field, Number, Numbers
from yure.show.language import say, tr
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import Banner, column, holding, label, menu_text, row
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.form_dialog import ok_and_cancel

_PREVIEW_LINES = 300


def unit_field() -> Field:
    """The choice of the unit of acceleration. It has no default."""
    names = [(None, tr("Choose…")), ("gal", "gal (cm/s²)"), ("g", "g"), ("m/s2", "m/s²"), ("mm/s2", "mm/s²")]
    return Choice("unit", tr("Unit"), tr("The unit of the accelerations. It is never guessed."), options=names)


def _fields() -> list[Field]:
    arrangements = [
        (None, tr("As proposed")),
        ("columns", tr("One component a column")),
        ("rows", tr("Samples along each line")),
    ]
    return [
        unit_field(),
        Number("dt", tr("Time step"), tr("Needed when the file has no time column"), unit=units.SECOND, blank=""),
        Number("skip_lines", tr("Header lines"), tr("Lines above the first values"), whole=True, blank=""),
        Choice("arrangement", tr("Layout"), tr("How the values on one line are related"), options=arrangements),
        Number("time_column", tr("Time column"), tr("Counted from 1; 0 for none"), whole=True, blank=""),
        Numbers("columns", tr("Value columns"), tr("Counted from 1, such as 2, 3"), whole=True, blank=""),
        Number(
            "field_width",
            tr("Field width"),
            tr("For Fortran fields whose values touch: 10 for 8F10.3"),
            whole=True,
            blank="",
        ),
    ]


class _Preview:
    """The outcome of reading a table with the layout that the user has entered so far.

    `raw` holds the values as written. `motions` stays empty until the unit and the time step are known. A preview is
    built in a worker thread, because a long file takes seconds to read.
    """

    def __init__(self, source: Source, siblings: Sequence[Source], entered_layout: Layout) -> None:
        self.motions: list[Motion] = []
        self.error: InputError | None = None
        self.layout, self.raw, self.unit = entered_layout, list[Floats](), None
        try:
            blocks = Blocks(source.lines, entered_layout)
            self.raw = blocks.series()
            self.layout, self.unit = blocks.layout, blocks.unit
            if self.unit and self.layout.dt:
                self.motions = motions_of(read_tables([source, *siblings], entered_layout))
        except InputError as error:
            self.error = error


class ImportDialog(QDialog):
    """Asks how to read `source`.

    `siblings` are the files that hold the record's other components. `waiting` are the other tables still to be
    imported, for which the same layout can be used.
    """

    imported = Signal(object, object, object)
    """Carries the motions, the paths that they came from, and the layout for the remaining files or None."""

    def __init__(
        self, parent: QWidget, jobs: JobQueue, source: Source, siblings: list[Source], waiting: Sequence[Source]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {name}", name=Path(source.path).name))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(980, 600)
        self.source, self._reader = source, NewestOnly(jobs, self)
        self._siblings = siblings
        remaining = len({each.path for each in waiting} - {each.path for each in self._siblings})
        self._motions: list[Motion] = []
        self._entered_layout, self._siblings_read = Layout(), list[Source]()

        lines = source.text[:300_000].split("\n")[:_PREVIEW_LINES]
        self.text = QPlainTextEdit(
            "\n".join(f"{number:4} │ {line[:300]}" for number, line in enumerate(lines, 1)), readOnly=True
        )
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setTabChangesFocus(True)
        self.plot, self.form = Plot(), Form(_fields())
        self.pair = QCheckBox(
            menu_text(tr("Also read {names}", names=", ".join(Path(each.path).name for each in self._siblings))),
        )
        self.pair.setChecked(True)
        self.pair.setToolTip(tr("Files whose names differ only in the component"))
        self.for_all = QCheckBox(tr("Use for the {count} remaining files", count=remaining))
        self.for_all.setToolTip(tr("Read them with the same unit and choices, without asking"))
        self.peak, self.warning = label(role="heading"), Banner()
        mentioned = units_mentioned("\n".join(lines))
        hint = label(tr("The text mentions: {units}", units=", ".join(mentioned)) if mentioned else "", "muted")
        about = label(tr("Grey values are proposed from the file. Type to override them."), "muted")
        self.buttons = ok_and_cancel(self)
        side = holding(
            column(about, self.form, hint, self.pair, self.for_all, self.peak, self.warning, None, self.buttons)
        )
        side.setFixedWidth(330)
        self.setLayout(row((column((self.text, 1), (self.plot, 1)), 1), side, margin=10, spacing=12))
        self.pair.setVisible(bool(self._siblings))
        self.for_all.setVisible(remaining > 0)

        self.form.edited.connect(self._read)
        self.pair.toggled.connect(self._read)
        for widget in self.form.inputs.values():
            if isinstance(widget, QLineEdit):
                widget.textEdited.connect(self._read)
        self.finished.connect(self._reader.cancel)
        self._read()

    @property
    def ok(self) -> QWidget:
        return self.buttons.button(QDialogButtonBox.StandardButton.Ok)

    def _used_siblings(self) -> list[Source]:
        return self._siblings if self.pair.isChecked() else []

    def _read(self) -> None:
        """Read the table in the background with the form's layout. OK is disabled until that gives a motion."""
        with self.form.checking():
            try:
                entered_layout, siblings = Layout(**self.form.values()), self._used_siblings()
            except InputError:
                self._discard_preview()
                raise
            # Clicking OK takes the focus from a field, which reports its edit again. An unchanged layout must not be
            # read again, or OK would be disabled during the click.
            if not self._motions or (entered_layout, siblings) != (self._entered_layout, self._siblings_read):
                self._discard_preview()
                self._entered_layout, self._siblings_read = entered_layout, siblings
                self._reader.run(
                    in_one_go(lambda: _Preview(self.source, siblings, entered_layout)), "", self._show, self.form.mark
                )

    def _discard_preview(self) -> None:
        self._reader.cancel()
        self._motions = []
        self.ok.setEnabled(False)

    def _show(self, preview: _Preview) -> None:
        """Show the proposed layout in the empty fields. Plot the motion, or the raw values if there is none yet."""
        self._motions, proposed = preview.motions, preview.layout.model_dump()
        for key, widget in self.form.inputs.items():
            if isinstance(widget, QLineEdit):
                widget.setPlaceholderText(self.form.fields[key].text(proposed[key]))
        arrangement, unit = self.form.inputs["arrangement"], self.form.inputs["unit"]
        arrangement.setItemText(
            0, tr("Proposed: {layout}", layout=arrangement.itemText(2 if preview.layout.arrangement == "rows" else 1))
        )
        unit.setItemText(0, preview.unit if preview.unit and not self._entered_layout.unit else tr("Choose…"))
        self.form.mark(preview.error)
        self.ok.setEnabled(bool(self._motions))
        if self._motions:
            motion = self._motions[0]
            self.plot.show_figure(replace(waveforms(motion)[0], cursor=False))
            peak = units.with_unit(motion.pga, units.acceleration())
            self.peak.setText(
                tr(
                    "Peak {peak}; {count:,} samples, {duration:.2f} s",
                    peak=peak,
                    count=motion.samples,
                    duration=motion.duration,
                )
            )
            self.warning.say(*map(say, motion.notices))
            return
        series = [Series("", range(1, len(values) + 1), values, index) for index, values in enumerate(preview.raw)]
        self.plot.show_figure(Figure(tr("Values as written"), Axis(tr("Sample")), Axis(""), series))
        largest = max((abs(values).max(initial=0) for values in preview.raw), default=None)
        self.peak.setText("" if largest is None else tr("Largest value as written: {peak}", peak=units.number(largest)))
        needs = [
            (tr("Choose the unit.") if not preview.unit else ""),
            (tr("Give the time step.") if not preview.layout.dt else ""),
        ]
        self.warning.say(*([] if preview.error else needs))

    def accept(self) -> None:
        if self._motions:
            self.imported.emit(
                list(map(confirmed, self._motions)),
                [each.path for each in (self.source, *self._used_siblings())],
                self._entered_layout if self.for_all.isChecked() else None,
            )
            super().accept()
