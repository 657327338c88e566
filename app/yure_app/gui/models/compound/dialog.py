"""The dialog that gives bearings a compound, and shows it before it is taken."""

from collections.abc import Callable, Sequence
from pathlib import PurePath

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLineEdit, QPushButton, QTabWidget, QWidget

from yure.analysis.rubber import display
from yure.analysis.rubber.result import CompoundFit
from yure.base.messages import InputError, Message
from yure.model.components.compound import Compound
from yure.model.display.compounds import compound_table, high_damping_rows, with_compound
from yure.model.display.drafts import Draft
from yure.show.figure import Figure
from yure.show.language import say, tr
from yure.show.table import Table
from yure_app.gui.models.compound.loops_page import LoopsPage
from yure_app.gui.models.compound.table_page import TablePage
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import Banner, button, column, holding, label, row
from yure_app.gui.widgets.form_dialog import ok_and_cancel
from yure_app.gui.widgets.tables import TableTabs


class CompoundDialog(QDialog):
    """`rows` are a table's bearings, and `chosen` the indices of the high-damping ones to change.

    `use` receives all the rows, with the compound.
    """

    def __init__(
        self,
        parent: QWidget,
        jobs: JobQueue,
        rows: Sequence[Draft],
        chosen: Sequence[int],
        use: Callable[[list[Draft]], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Compound of high-damping rubber"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1120, 640)
        self._rows, self._chosen, self._use, self._job = rows, chosen, use, NewestOnly(jobs, self)
        self._compound: Compound | None = None
        self._default_name = ""
        present = Compound(**fields) if (fields := rows[chosen[0]].get("compound") or {}).get("strains") else None
        self.table, self.loops, self.pages = TablePage(present), LoopsPage(rows[chosen[0]]), QTabWidget()
        self.pages.addTab(self.table, tr("Maker's table"))
        self.pages.addTab(self.loops, tr("Measured loops"))
        self.name = QLineEdit(fields.get("name") or "")
        self.name.setAccessibleName(tr("Name"))
        self.plots, self.numbers, self.outcome, self.notice = PlotGrid(2), TableTabs(), QTabWidget(), Banner()
        self.outcome.addTab(self.plots, tr("Figures"))
        self.outcome.addTab(self.numbers, tr("Tables"))
        count = len(high_damping_rows(rows))
        self.to_all = QCheckBox(tr("For all {count} rows of high-damping rubber in this table", count=count))
        self.to_all.setHidden(count == 1)
        self.to_all.setChecked(count == len(chosen))
        self.to_all.setEnabled(count > len(chosen))
        self.buttons, self.reach = ok_and_cancel(self), label(role="muted")
        self.built_in = button(
            tr("Use the built-in compound"), tr("Yamamoto's model, scaled by fK and fQ"), self._clear
        )
        self.built_in.setAutoDefault(False)
        side = holding(column((self.pages, 1), row(label(tr("Name"), wrap=False), self.name)))
        side.setFixedWidth(26 * self.fontMetrics().height())
        bottom = row(self.built_in, self.to_all, None, self.buttons)
        self.setLayout(column((row(side, (self.outcome, 1)), 1), self.notice, self.reach, bottom, margin=10))
        for signal in (self.table.changed, self.loops.changed, self.pages.currentChanged):
            signal.connect(self._update)
        # The name of the compound that the bearing had must not pass to another one.
        for signal in (self.table.replaced, self.loops.add.clicked):
            signal.connect(self._forget_name)
        self.accepted.connect(self._apply)
        self._update()

    def _forget_name(self) -> None:
        if not self.name.isModified():
            self.name.clear()

    def _update(self) -> None:
        """Work out the compound of the page in front. OK waits until it is shown."""
        self._job.cancel()
        self._show(None)
        if self.pages.currentWidget() is self.loops:
            if fitting := self.loops.fitting():
                self.reach.setText(tr("Fitting…"))
                self._job.run(in_one_go(fitting), "devices", self._show_fit, self._refuse)
            return
        try:
            compound, notices = self.table.compound()
        except InputError as error:
            self._refuse(error)
            return
        if compound is not None:
            # The name is saved with the model, so it must read alike in every language.
            self._default_name = "Geq-Heq"
            self._job.run(
                in_one_go(lambda: [*display.property_figures(compound), display.steady_loops_figure(compound)]),
                "devices",
                lambda figures: self._show(compound, figures, [compound_table(compound)], notices),
                self._refuse,
            )

    def _refuse(self, error: InputError) -> None:
        self.reach.clear()
        self.notice.say(say(error), role="error")

    def _show_fit(self, fit: CompoundFit) -> None:
        self._default_name = PurePath(fit.loops[0].name).stem
        self._show(fit.compound, fit.figures(), fit.tables(), fit.notices)

    def _show(
        self,
        compound: Compound | None,
        figures: Sequence[Figure] = (),
        tables: Sequence[Table] = (),
        notices: Sequence[Message] = (),
    ) -> None:
        self._compound = compound
        self.outcome.setEnabled(compound is not None)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(compound is not None)
        self.notice.say(*map(say, notices), role="caution")
        self.plots.show_figures(figures)
        self.numbers.show_tables(tables)
        self.name.setPlaceholderText(self._default_name)
        self.reach.setText(display.reach_text(compound) if compound else "")

    def _clear(self) -> None:
        self._job.cancel()
        self._compound = None
        self.accept()

    def _apply(self) -> None:
        compound = self._compound and self._compound.replace(name=self.name.text().strip() or self._default_name)
        self._use(
            with_compound(
                self._rows, high_damping_rows(self._rows) if self.to_all.isChecked() else self._chosen, compound
            )
        )


def compound_button(action: Callable[[], object]) -> QPushButton:
    return button(
        tr("Compound…"), tr("Give high-damping rubber its maker's table, or fit it to measured loops"), action
    )


def ask_compound(
    parent: QWidget,
    jobs: JobQueue,
    rows: Sequence[Draft],
    selected: Sequence[int],
    use: Callable[[list[Draft]], object],
) -> None:
    """Open the dialog for the `selected` rows of high-damping rubber, or for all of them if none is selected."""
    if not (candidates := high_damping_rows(rows)):
        dialogs.tell(parent, tr("Only high-damping rubber has a compound. Choose that kind for a bearing first."))
        return
    with dialogs.reporting(parent):
        CompoundDialog(parent, jobs, rows, sorted(set(candidates) & set(selected)) or candidates, use).open()
