"""The editor of one bearing or damper: a form of its values, beside a plot of its hysteresis loop."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from yure.analysis.springs.device_loop import loop_figure
from yure.base.values import Positive, Value, explained
from yure.model.display import devices
from yure.model.display.drafts import Draft, unless_blank, without_blanks
from yure.show import units
from yure.show.form import Choice, Field, Number
from yure.show.language import tr
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import column, label, row, scrolling
from yure_app.gui.widgets.form import Form


class _Cycle(Value):
    """The cycle for which the loop is drawn: its amplitude in m and its period in s."""

    amplitude: Positive
    period: Positive


def _fields(are_bearings: bool) -> list[Field]:
    """The fields of all kinds of bearing, or of damper. Each field is shown only for the kinds that have it."""
    kinds = devices.bearing_names() if are_bearings else devices.damper_names()
    columns = [*(devices.bearing_values() if are_bearings else devices.damper_values()), *devices.variation_columns()]
    return [
        Choice("kind", tr("Kind"), tr("Decides which values it has"), options=list(kinds.items())),
        *(
            Number(
                ".".join(map(str, each.place)),
                each.label,
                each.tip,
                unit=each.unit,
                blank="",
                when=each.applies,
                variant=each.label * each.twin,
            )
            for each in columns
        ),
    ]


class DeviceEditor(QWidget):
    edited = Signal(object)
    """Carries the device's new draft."""

    def __init__(self, jobs: JobQueue, are_bearings: bool) -> None:
        super().__init__()
        self.form, self.plot, self._plot_job = Form(_fields(are_bearings)), Plot(), NewestOnly(jobs, self)
        tip = tr("Of the cycle that is drawn. It is no part of the model.")
        fields = (
            Number("amplitude", tr("Amplitude"), tip, unit=units.length()),
            Number("period", tr("Period"), tip, unit=units.SECOND),
        )
        self.cycle = Form(
            fields, {"amplitude": 0.2, "period": 4.0} if are_bearings else {"amplitude": 0.02, "period": 1.0}
        )
        self._side = side = scrolling(
            column(self.form, label(tr("cyclic test").capitalize(), "heading"), self.cycle, None, spacing=3)
        )
        self.setLayout(row(side, (self.plot, 1)))
        self.setMinimumHeight(11 * self.fontMetrics().height())
        self._draft: Draft = {}
        self.form.edited.connect(self._apply)
        self.cycle.edited.connect(self._draw)

    def show_draft(self, draft: Draft | None) -> None:
        """Show a device's draft, which may be invalid. None hides the editor."""
        self.setVisible(draft is not None)
        if draft is not None and draft != self._draft:
            self._draft = draft
            self.form.set_values(draft)
            widest = max(form.minimumSizeHint().width() for form in (self.form, self.cycle))
            self._side.setFixedWidth(max(widest, 13 * self.fontMetrics().height()) + 2 * self.fontMetrics().height())
            self._draw()

    def _draw(self) -> None:
        """Plot the loop of a single device, whatever its count and position. Invalid values grey the plot out."""
        self.plot.setEnabled(False)
        fields = without_blanks({**self._draft, "name": None, "count": None, "position": None, "direction": None})
        with self.cycle.checking():
            cycle = _Cycle(**self.cycle.values())
            with self.form.checking():
                if fields.get("kind") in devices.CLASSES:
                    with explained(fields):
                        device = devices.CLASSES[fields["kind"]].model_validate(fields)
                    work = in_one_go(lambda: loop_figure(device, cycle.amplitude, cycle.period))
                    self._plot_job.run(work, "devices", self.plot.show_figure, self.form.mark)
                    self.plot.setEnabled(True)

    def _apply(self) -> None:
        if (kind := self.form.inputs["kind"].currentData()) != self._draft.get("kind"):
            self.edited.emit(devices.with_kind(self._draft, kind))
            return
        with self.form.checking():
            values = self.form.values()
            self.edited.emit(values | {key: unless_blank(values.get(key)) for key in ("lower", "upper")})
