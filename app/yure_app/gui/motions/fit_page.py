"""The Fit page: how closely a motion's spectrum matches its target.

The page follows the iterations while a fit runs. Afterwards the criteria can be edited, and the fit is judged again.
"""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget

from yure.motion.display import fit
from yure.motion.display import waveforms as present_motion
from yure.motion.matching import MatchResult, rejudged
from yure.motion.matching.fit import Criteria
from yure.show.language import tr
from yure_app.gui.motions.design_tools import criteria_fields
from yure_app.gui.motions.pages import Page
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.session.jobs import in_one_go
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets.basics import Banner, column, holding, label, row
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.tables import TableView


class FitPage(Page):
    def __init__(self, workspace: Workspace, selected: Callable[[], int | None]) -> None:
        super().__init__(workspace)
        self._selected = selected
        self.verdict, self.table, self.form = Banner(), TableView(fitted=True), Form(criteria_fields())
        self.title, self.spectra, self.waves = label(role="heading"), PlotGrid(3), PlotGrid(2)
        self.sheets = QTabWidget()
        lower = row((column(self.title, self.table, None), 1), self.form, margin=4, spacing=12)
        self.form.setMaximumWidth(250)
        self.sheets.addTab(holding(column((self.spectra, 1), lower, spacing=3)), tr("Spectrum"))
        self.sheets.addTab(self.waves, tr("Before and after"))
        self.setLayout(column(self.verdict, (self.sheets, 1000), None, spacing=3))
        self.form.edited.connect(self._rejudge)

    def _stored(self) -> MatchResult | None:
        """The project's record of the selected motion's fit, or None if the motion was not fitted."""
        return self.workspace.document.project.matches.get(self._selected() or 0)

    def refresh(self) -> None:
        result = self._stored()
        if result is None:
            self.sheets.hide()
            self.verdict.say(
                tr("This motion was not fitted to a target. Use “Match to a target” or “Random-phase waves”."),
                role="caution",
            )
            return
        self.show_live(result)
        self.form.setEnabled(True)
        self.verdict.say(fit.verdict(result), role="good" if result.passed else "caution")
        sides = [
            present_motion.before_and_after(result.original, result.motion, index)
            for index in range(result.motion.components)
        ]
        self.waves.show_figures([figure for level in zip(*sides, strict=True) for figure in level], columns=len(sides))

    def show_live(self, result: MatchResult) -> None:
        """Show a fit that is in progress, with its criteria locked."""
        self.sheets.show()
        self.verdict.say(tr("Fitting…"), role="caution")
        self.form.set_values({"criteria": result.settings.criteria.model_dump()})
        self.form.setEnabled(False)
        self.spectra.show_figures(
            [fit.fit_spectrum(result), fit.fit_ratios(result), present_motion.orbit(result.motion)]
        )
        table = fit.fit_table(result)
        self.title.setText(table.title)
        self.table.show_table(table)

    def _rejudge(self) -> None:
        """Judge the stored fit by the form's criteria, and store the verdict. The accelerations do not change."""
        key, result, document = self._selected(), self._stored(), self.workspace.document

        def keep(judged: MatchResult) -> None:
            if key in document.project.motions:
                motion = document.project.motions[key].replace(notices=judged.motion.notices)
                document.edit(
                    tr("Change fit criteria"), document.project.put("matches", key, judged).put("motions", key, motion)
                )

        with self.form.checking():
            criteria = Criteria(**self.form.values()["criteria"])
            if result is not None:
                self._request.run(in_one_go(lambda: rejudged(result, criteria)), "spectra", keep, self.form.mark)
