"""The view of a design check: its verdicts, and each case's response over the height.

Clicking a case opens it as a time history.
"""

from dataclasses import replace

from yure.analysis.check import display
from yure.analysis.check.coverage_display import coverage_lines, motions_table
from yure.analysis.check.result import CheckResult
from yure.analysis.dynamic.storey_display import quantities
from yure.analysis.kinds import Inputs
from yure.show.figure import Figure
from yure.show.language import tr
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.widgets.basics import Banner, column, combo, holding, label, row, set_options, split
from yure_app.gui.widgets.tables import TableView


class CheckView(ResultView):
    result: CheckResult

    def __init__(self) -> None:
        super().__init__()
        self.level, self.quantity = combo(tr("The level shown")), combo(tr("The quantity shown"))
        self.setCornerWidget(holding(row(self.quantity, self.level)))
        self.conclusion, self.verdicts, self.overview = Banner(), TableView(), PlotGrid()
        self.hint, self.covered = label(role="muted"), Banner("note")
        parts = split("", (self.verdicts, 290), (self.overview, 310), vertical=True)
        self.add_page(
            holding(column(self.conclusion, self.covered, (parts, 1), row(self.hint, margin=3), spacing=0)),
            tr("Verdicts"),
            self._fill_verdicts,
        )
        self.profiles = self.add_figures(tr("Over the height"), self._profiles)
        self.curves = self.add_figures(tr("Storey curves"), lambda result: display.storey_curves(result, self._level))
        self.cases = TableView()
        self.add_page(self.cases, tr("Cases"), lambda result: self.cases.show_table(display.cases_table(result)))
        self.motions = TableView()
        self.add_page(
            self.motions, tr("Motions covered"), lambda result: self.motions.show_table(motions_table(result))
        )
        self.add_tables(lambda result: [*display.level_tables(result), *display.case_tables(result)])

        for choice in (self.level, self.quantity):
            choice.currentIndexChanged.connect(self.refresh)
        self.currentChanged.connect(self._show_choices)
        for signal in (self.verdicts.clicked, self.verdicts.activated):
            signal.connect(lambda index: self._open(self.result.verdicts[index.row()].case))
        for signal in (self.cases.clicked, self.cases.activated):
            signal.connect(lambda index: self._open(index.row()))
        for table in (self.verdicts, self.cases):
            table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.overview.picked.connect(lambda plot, series, _point: self._open_series(plot, series))
        self.profiles.picked.connect(lambda _plot, series, _point: self._open_series(self._level, series))
        self.curves.picked.connect(self._open_peak)

    @property
    def _level(self) -> int:
        return max(self.level.currentIndex(), 0)

    def show_result(self, result: CheckResult, *, live: bool = False) -> None:
        names, available = display.level_names(result), display.shown_quantities(result)
        had_bearings = self.quantity.findData("bearing_displacement") >= 0
        set_options(self.level, enumerate(names), default=len(names) - 1)
        set_options(
            self.quantity,
            [(key, each.label) for key, each in available.items()] or [("drift_angle", tr("Drift angle"))],
        )
        if "bearing_displacement" in available and not had_bearings:
            self.quantity.blockSignals(True)
            self.quantity.setCurrentIndex(self.quantity.findData("bearing_displacement"))
            self.quantity.blockSignals(False)
        self._show_choices()
        super().show_result(result)

    def _show_choices(self) -> None:
        """Show each drop-down list only on the pages that it affects."""
        self.quantity.setVisible(self.currentIndex() == 0)
        self.level.setVisible(self.currentIndex() in (1, 2))

    def _fill_verdicts(self, result: CheckResult) -> None:
        table, names = display.verdict_table(result, with_reasons=False), display.level_names(result)
        role = "good" if result.passed else "void" if table.alarming else "caution"
        self.conclusion.say(display.headline(result), role=role)
        self.covered.say(*coverage_lines(result))
        self.verdicts.show_table(table)
        self.verdicts.keep_in_view(min(table.alarming or table.doubtful, default=None))
        self.hint.setText(f"{table.note}  {tr('Click a row or a line to open that case in the player.')}".strip())
        self.overview.show_figures(
            [display.profile(result, self.quantity.currentData(), level) for level in range(len(names))]
        )

    def _profiles(self, result: CheckResult) -> list[Figure]:
        """The profiles at the selected level, each titled with its quantity alone.

        The page's corner names the level.
        """
        figures = zip(display.profiles(result, self._level), display.shown_quantities(result, self._level), strict=True)
        return [replace(figure, title=quantities(result.model)[key].label) for figure, key in figures]

    def _open_series(self, level: int, series: int) -> None:
        """Open the case drawn as this series. A level's finished cases are the first series of its plot, in order."""
        cases = list(self.result.finished(level))
        self._open(cases[series] if 0 <= series < len(cases) else None)

    def _open_peak(self, plot: int, series: int, _point: int) -> None:
        """Open the case whose peak was clicked. In these plots the cases' series come after the storeys' curves."""
        storey_curve_count = len(self.curves.plots[plot].figure.series) - len(self.result.finished(self._level))
        self._open_series(self._level, series - storey_curve_count)

    def _open(self, index: int | None) -> None:
        """Ask for the case with this index to be opened as a time history."""
        if index is not None and self.isVisible():
            result, case = self.result, self.result.cases[index]
            self.open_history.emit(
                Inputs(
                    models=(result.model,),
                    motions=(result.motions[case.motion],),
                    settings=result.history_settings(case),
                )
            )
