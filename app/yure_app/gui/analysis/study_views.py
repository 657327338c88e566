"""The views of studies: incremental dynamic analysis (IDA), orbit studies and sweeps over the input direction.

A study consists of many runs, and keeps only their peaks.
"""

from yure.analysis.history.settings import HistorySettings
from yure.analysis.ida import display as ida
from yure.analysis.ida.result import IdaResult
from yure.analysis.kinds import Inputs
from yure.analysis.orbits import display as orbits
from yure.analysis.orbits.result import OrbitResult
from yure.analysis.sweep import display as sweep
from yure.analysis.sweep.result import SweepResult
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.motion.display.spectra import case_names
from yure.motion.motion import Motion
from yure.show.language import tr
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.plots.plot import Plot
from yure_app.gui.widgets.basics import column, combo, holding, label, row, set_options
from yure_app.gui.widgets.player import Clock, PlayerBar
from yure_app.gui.widgets.tables import TableView


def _one_run(model: Model, motion: Motion, **settings: object) -> Inputs:
    """The inputs that repeat one run of a study as a time history."""
    return Inputs(models=(model,), motions=(motion,), settings=HistorySettings(**settings))


class IdaView(ResultView):
    result: IdaResult

    def __init__(self) -> None:
        super().__init__()
        self.curves, self.fragility = Plot(), Plot()
        hint = label(
            tr("Click a point, or press Enter on a row of the table of runs, to open that run in the player."), "muted"
        )
        self.add_page(
            holding(column((row((self.curves, 3), (self.fragility, 2), spacing=3), 1), row(hint, margin=3), spacing=0)),
            tr("Curves"),
            self._fill_curves,
        )
        self.runs = TableView()
        self.add_page(self.runs, tr("Runs"), lambda result: self.runs.show_table(ida.runs_table(result)))
        self.add_tables()
        # For each series of points in the IDA plot: the motion's index and the scale factor of each point.
        self._runs_by_series: dict[int, list[tuple[int, float]]] = {}
        self.curves.picked.connect(lambda series, point: self._open(*self._runs_by_series[series][point]))
        self.runs.activated.connect(lambda index: self._open(*self.result.runs.cases[index.row(), 1:3]))

    def _fill_curves(self, result: IdaResult) -> None:
        figure, self._runs_by_series = ida.curves_figure(result)
        self.curves.show_figure(figure)
        fragility = ida.fragility_figure(result)
        self.fragility.setVisible(fragility is not None)
        if fragility is not None:
            self.fragility.show_figure(fragility)

    def _open(self, motion: float, scale: float) -> None:
        """Open one run as a time history. `motion` is the motion's index, which the table of runs stores as a float."""
        shared = self.result.settings.model_dump(include={"step", "component", "incidence", "p_delta"})
        self.open_history.emit(
            _one_run(self.result.model, self.result.motions[int(motion)], scale=float(scale), **shared)
        )


class OrbitView(ResultView):
    result: OrbitResult
    clock: Clock

    def __init__(self) -> None:
        super().__init__()
        self.model, self.clock = combo(tr("The model shown")), Clock(self)
        self.setCornerWidget(self.model)
        self.orbits, self.curves, self.peaks = PlotGrid(4), Plot(), TableView()
        self.stage = self.orbits
        page = column(
            (self.orbits, 2), PlayerBar(self.clock), (row((self.curves, 1), (self.peaks, 1), spacing=3), 3), spacing=0
        )
        self.add_page(holding(page), tr("Orbits"), self._fill_orbits)
        self.profiles = self.add_figures(
            tr("Profiles"), lambda result: orbits.profiles(result, self.model.currentIndex())
        )
        self.add_tables(lambda result: result.tables(long=True))
        self.model.currentIndexChanged.connect(self.refresh)
        self.clock.moved.connect(self.orbits.set_time)
        self.curves.picked.connect(self._open)

    def show_result(self, result: OrbitResult, *, live: bool = False) -> None:
        set_options(self.model, enumerate(model.name for model in result.models))
        self.setTabVisible(
            self.indexOf(self.profiles), any(len(display_of(each).heights) > 1 for each in result.models)
        )
        super().show_result(result)
        duration = max((motion.duration for motion in result.motions), default=0.0)
        self.follow(duration, duration or float(live), live)

    def _fill_orbits(self, result: OrbitResult) -> None:
        self.orbits.show_figures(orbits.response_orbits(result, self.model.currentIndex()))
        self.orbits.set_time(self.clock.position)
        self.curves.show_figure(orbits.orbit_curves(result, self.model.currentIndex()))
        self.peaks.show_table(orbits.tables(result)[0])

    def _open(self, series: int, point: int) -> None:
        """Open the clicked point of an IDA curve as a time history. The origin is not a run, and is ignored."""
        picked = self.curves.figure.series[series]
        # A series' colour number is the index of its orbit case.
        case, scale = int(picked.colour), float(picked.y[point])
        if scale:
            motion = self.result.motions[case]
            motion = motion.replace(name=f"{case_names()[case]}, {motion.name}")
            self.open_history.emit(
                _one_run(
                    self.result.models[self.model.currentIndex()], motion, scale=scale, step=self.result.settings.step
                )
            )


class SweepView(ResultView):
    def __init__(self) -> None:
        super().__init__()
        self.storey = combo(tr("The storey shown"))
        self.setCornerWidget(self.storey)
        self.polar = self.add_figures(
            tr("Polar plot"), lambda result: sweep.figures(result, self.storey.currentData()), columns=2
        )
        self.add_tables()
        self.storey.currentIndexChanged.connect(self.refresh)

    def show_result(self, result: SweepResult, *, live: bool = False) -> None:
        storeys = sorted(set(result.springs.storeys.tolist()))
        set_options(
            self.storey,
            [(None, tr("Worst storey")), *((index, tr("storey {number}", number=index + 1)) for index in storeys)],
        )
        super().show_result(result)
