"""The views of pushovers and of the estimates built on them."""

from collections.abc import Iterator

from yure.analysis.capacity import display as capacity
from yure.analysis.energy import display as energy
from yure.analysis.energy.result import EnergyResult
from yure.analysis.estimate import display as estimate
from yure.analysis.estimate import mode_display, trust
from yure.analysis.estimate.result import EstimateResult, LevelEstimate
from yure.analysis.member_limits.axial import axial_range, governing_end
from yure.analysis.pushover import condensing
from yure.analysis.pushover import display as pushover
from yure.analysis.pushover.result import PushoverResult
from yure.analysis.static.display import path_name
from yure.base.progress import Progress
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.show.language import tr
from yure_app.gui.analysis.column_page import ColumnPage
from yure_app.gui.analysis.push_player import PushPlayer
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.widgets.basics import column, combo, holding, label, menu_button, row, set_options
from yure_app.gui.widgets.tables import TableView


class PushoverView(ResultView):
    result: PushoverResult

    def __init__(self) -> None:
        super().__init__()
        entries = [
            (tr("To a shear model"), lambda: self._condense("shear")),
            (tr("To a bending-shear model"), lambda: self._condense("bending-shear")),
            (tr("To an eccentric model"), lambda: self._condense("eccentric")),
        ]
        self.condense = menu_button(
            tr("Condense"),
            tr("Make a storey model, pushing on until every storey yields. The eccentric one pushes along X and Y."),
            entries,
        )
        self.player = PushPlayer(self.condense)
        self.clock, self.stage = self.player.clock, self.player.stage
        self.add_page(
            self.player, tr("Player"), lambda result: self.player.show_paths(result.model, result.springs, result.paths)
        )
        self.compared = self.add_figures(tr("Compare"), pushover.comparisons)
        self.pushed = combo(tr("The push shown"))
        self.columns = ColumnPage(self.pushed)
        self.add_page(self.columns, tr("Columns"), self._fill_columns)
        self.add_tables()
        for choice in (self.pushed, self.columns.end):
            choice.currentIndexChanged.connect(self.refresh)

    def show_result(self, result: PushoverResult, *, live: bool = False) -> None:
        if not live:
            self.player.clock.pause()
            self.player.clock.seek(self.player.clock.end)
        self.condense.setVisible(result.model.HAS_HINGES)
        end = governing_end(result.model, result.springs.ductilities_at(result.paths[0].deformations[-1]))
        set_options(self.pushed, [(path.label, path_name(path)) for path in result.paths])
        self.columns.offer(result.model, end)
        self.setTabVisible(self.indexOf(self.columns), end is not None)
        super().show_result(result)

    def _fill_columns(self, result: PushoverResult) -> None:
        path = result.paths[self.pushed.currentIndex()]
        if (peaks := axial_range(result.model, path.forces)) is not None:
            self.columns.paths.show_figures(pushover.column_paths(result, path, self.columns.end.currentData()))
            self.columns.show_peaks(result.model, peaks)

    def _condense(self, to: str) -> None:
        """Ask for the frame to be condensed to a storey model of the kind `to`, under the load pattern on show."""
        model, path = self.result.model, self.player.path
        settings, name = self.result.settings.replace(patterns=(path.label,)), tr("{name}, condensed", name=model.name)

        def work() -> Iterator[Progress[Model | None]]:
            for progress in condensing.run_condensing(model, to, settings):
                yield Progress(progress.fraction, progress.result and progress.result.replace(name=name))

        self.make_model.emit(work)


class CapacityView(ResultView):
    """The capacity spectrum method: the performance point, and the pushover from which it comes."""

    def __init__(self) -> None:
        super().__init__()
        self.grid, self.point, self.player = PlotGrid(2), TableView(fitted=True), PushPlayer()
        self.add_page(holding(column((self.grid, 1), self.point, spacing=3)), tr("Performance point"), self._fill_point)
        self.add_page(
            self.player,
            tr("Pushover"),
            lambda result: self.player.show_paths(result.model, result.springs, [result.capacity.path]),
        )
        self.add_tables()

    def _fill_point(self, result: capacity.CapacityResult) -> None:
        self.grid.show_figures(capacity.figures(result))
        self.point.show_table(capacity.tables(result)[0])


class EstimateView(ResultView):
    """The pushover-based estimate of peak response, shown for one level of ground motion at a time."""

    result: EstimateResult

    def __init__(self) -> None:
        super().__init__()
        self.level, self.storey = combo(tr("The level shown")), combo(tr("The storey shown"))
        self.numbers = combo(tr("The numbers on the plan"), [(False, tr("Peak deformation")), (True, tr("Ductility"))])
        self.setCornerWidget(self.level)
        self.structure, self.along, self.player = StructureView(), PlotGrid(1), PushPlayer()
        self.unchecked = label(tr("Tick “Check by time history” and run again."), "muted")
        upper = row(
            (column(row(self.numbers, self.storey, None, margin=3), (self.structure, 1), spacing=0), 1),
            (self.along, 1),
            spacing=3,
        )
        self.trust, self.places, self.centres = TableView(fitted=True), PlotGrid(2), TableView(fitted=True)
        self.caption = label("", "muted")
        self.caption.setWordWrap(True)
        page = column(row((self.caption, 1), margin=3), self.trust, (upper, 1), spacing=3)
        self.add_page(holding(page), tr("Estimate"), self._fill_estimate)
        self.governing = [label("", "muted") for _ in range(3)]
        above = [row((each, 1), margin=3) for each in self.governing]
        self.modes = self.add_figures(
            tr("Modal peaks"), lambda result: estimate.modal_figures(result, self.shown), 2, above[0]
        )
        self.plan = holding(column((self.places, 1), self.centres, spacing=3))
        self.add_page(self.plan, tr("Modes in plan"), self._fill_modes)
        self.add_page(holding(column(above[1], (self.player, 1), spacing=0)), tr("Stages"), self._fill_stages)
        self.checked = self.add_figures(
            tr("Check"), estimate.check_figures, above=column(row(self.unchecked, margin=3), above[2], spacing=0)
        )
        self.add_tables(estimate.printed_tables)
        for choice in (self.level, self.storey, self.numbers):
            choice.currentIndexChanged.connect(self.refresh)

    @property
    def shown(self) -> LevelEstimate:
        """The estimate at the level that the user has selected."""
        return self.result.levels[min(self.level.currentIndex(), len(self.result.levels) - 1)]

    def show_result(self, result: EstimateResult, *, live: bool = False) -> None:
        levels, storeys = (
            result.settings.levels,
            display_of(result.model).plans,
        )
        set_options(
            self.level, [(level, tr("Level × {level:g}", level=level)) for level in levels], default=len(levels) - 1
        )
        set_options(self.storey, [(index, tr("storey {number}", number=index + 1)) for index in range(storeys or 1)])
        self.storey.setVisible(storeys > 1)
        if storeys > 1 and result.outcome != "running":
            self.storey.setCurrentIndex(estimate.governing_storey(result, result.levels[-1]))
        self.setTabVisible(self.indexOf(self.plan), bool(result.cross_ratios) and result.model.AXES == 3)
        self.unchecked.setVisible(not result.settings.check)
        self.structure.set_model(result.model)
        self.structure.choice.setCurrentIndex(max(self.structure.choice.findData(tr("Plan")), 0) if storeys else 0)
        super().show_result(result)

    def refresh(self) -> None:
        for each in self.governing if self.result is not None else ():
            each.setText(estimate.governing_text(self.shown))
            each.setVisible(bool(each.text()))
        super().refresh()

    def _fill_estimate(self, result: EstimateResult) -> None:
        storey = self.storey.currentIndex()
        self.structure.show_pose(estimate.peak_pose(result, self.shown, storey, self.numbers.currentData()))
        # An eccentric building's two plots along the plan fill the page, so its drift angles are left to the tables.
        drifts = [] if result.model.kind == "eccentric" else estimate.drift_figures(result, self.shown)
        self.along.show_figures([*estimate.frame_peak_figures(result, self.shown, storey), *drifts])
        self.trust.show_table(table := trust.table(result.model_copy(update={"levels": (self.shown,)})))
        self.caption.setText(f"{table.title}  ·  {table.note}")

    def _fill_modes(self, result: EstimateResult) -> None:
        self.places.show_figures(mode_display.mode_figures(result, self.shown))
        for table in mode_display.centres_tables(result, self.shown):
            self.centres.show_table(table)

    def _fill_stages(self, result: EstimateResult) -> None:
        self.player.show_paths(
            result.model, result.springs, [*(mode.path for mode in self.shown.modes), *self.shown.combined]
        )


class EnergyView(ResultView):
    """The energy-based estimate of peak response. The page of repeated runs is hidden if the result has none."""

    def __init__(self) -> None:
        super().__init__()
        self.history, self.shifts, self.cases = Plot(), PlotGrid(2), TableView(fitted=True)
        self.add_page(
            holding(column((self.history, 3), (self.shifts, 2), self.cases, spacing=3)),
            tr("Estimate"),
            self._fill_estimate,
        )
        self.reruns = self.add_figures("Te = 2Δt", lambda result: energy.figures(result)[3:], 1)
        self.add_tables()

    def show_result(self, result: EnergyResult, *, live: bool = False) -> None:
        self.setTabVisible(self.indexOf(self.reruns), bool(result.reruns))
        super().show_result(result)

    def _fill_estimate(self, result: EnergyResult) -> None:
        history, *shifts = energy.figures(result)[:3]
        self.history.show_figure(history)
        self.shifts.show_figures(shifts)
        self.shifts.setVisible(bool(shifts))
        self.cases.show_table(energy.tables(result)[0])
