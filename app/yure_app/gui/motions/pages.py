"""The pages of plots of the selected motions. Each page is brought up to date only while it is on show."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from PySide6.QtWidgets import QWidget

from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.motion import oscillators
from yure.motion.display import waveforms as present
from yure.motion.display.spectra import (
    EnergyRequest,
    SpectrumRequest,
    energy_figures,
    quantity_names,
    spectrum_figures,
    target_options,
)
from yure.motion.measures import Measures, measures
from yure.motion.motion import Motion
from yure.show import units
from yure.show.figure import Figure
from yure.show.form import Choice, Field, Number, Numbers, Tick, Ticks, Values
from yure.show.language import say, tr
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session.jobs import NewestOnly, in_one_go
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets.basics import Banner, column, combo, row
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.player import Clock, PlayerBar
from yure_app.gui.widgets.tables import TableView

_MOST_OVERLAID, _MOST_ORBITS = 40, 8


class Page(QWidget):
    """The base of these pages. A subclass draws `self.motions` in `refresh`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.motions = workspace, list[Motion]()
        self.notice, self._request = Banner(), NewestOnly(workspace.jobs, self)

    def show_motions(self, motions: Sequence[Motion]) -> None:
        self.motions = list(motions[:_MOST_OVERLAID])
        self.notice.say(
            tr("Only the first {count} motions are shown.", count=_MOST_OVERLAID)
            if len(motions) > _MOST_OVERLAID
            else ""
        )
        self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def compute(self, stages: Callable[[], Iterator[Any]], show: Callable[[Any], None]) -> None:
        """Run `stages` in the background.

        Each result that it yields replaces the last, and the newest goes to `show`.
        """
        waiting = tr("Preparing the calculation for this computer. This happens only once.")
        if self.workspace.jobs.warmer.is_pending("spectra"):
            self.notice.say(waiting)

        def arrived(result: Any) -> None:
            if self.notice.text() == waiting:
                self.notice.say()
            show(result)

        job = self._request.run(lambda: (Progress(0.0, stage) for stage in stages()), "spectra", arrived, self.refused)
        job.progressed.connect(arrived)

    def refused(self, error: InputError) -> None:
        self.notice.say(say(error))


def _with_vertical_measures(motion: Motion) -> tuple[Measures, Measures | None]:
    vertical = present.vertical_of(motion)
    return measures(motion), None if vertical is None else measures(vertical)


class WaveformPage(Page):
    """The time histories, orbit and intensity measures of the first selected motion."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.histories, self.orbit, self.table = PlotGrid(1), Plot(), TableView(fitted=True)
        self.quantity = combo(tr("What the orbit shows"), enumerate(label for label, _ in present.quantities()))
        self.clock = Clock(self)
        self.player = PlayerBar(self.clock)
        pictures = row((self.histories, 3), (column(self.quantity, (self.orbit, 1), spacing=3), 2), spacing=3)
        self.setLayout(column(self.notice, (pictures, 1), self.player, self.table, spacing=3))
        self.quantity.currentIndexChanged.connect(self._show_orbit)
        self.clock.moved.connect(self._show_instant)

    def refresh(self) -> None:
        motion = self.motions[0]
        self.histories.show_figures(present.waveforms(motion, with_vertical=True))
        for plot in self.histories.plots[1:]:
            plot.box.setXLink(self.histories.plots[0].box)
        self._show_orbit()
        self.clock.pause()
        self.clock.set_extent(motion.duration, motion.duration)
        self.clock.seek(motion.duration)
        self.table.setEnabled(False)
        self._request.run(
            in_one_go(lambda: _with_vertical_measures(motion)), "spectra", self._show_measures, self.refused
        )

    def _show_orbit(self) -> None:
        if self.motions:
            self.orbit.show_figure(present.orbit(self.motions[0], self.quantity.currentIndex(), animated=True))

    def _show_measures(self, found: tuple[Measures, Measures | None]) -> None:
        motion, (motion_measures, vertical) = self.motions[0], found
        self.table.show_table(present.measures_table(motion_measures, vertical))
        self.table.setEnabled(True)
        self.notice.say(
            *map(say, motion.with_drift_notice().doubts),
            tr("The ground does not come back, so PGD is doubtful. Correct the baseline or filter.")
            if motion_measures.drifts
            else "",
        )
        self.table.setToolTip(
            tr("Without a vertical component the JMA intensity is from the horizontal ones alone.")
            if motion.vertical is None
            else ""
        )

    def _show_instant(self, time: float) -> None:
        """Draw the plots up to `time`, in s. At the end of the motion they are drawn whole, without a cursor."""
        for view in (self.histories, self.orbit):
            view.set_time(time if time < self.clock.end else None)


class _PageWithForm(Page):
    """A page of spectra, beside a form of plot options. The options are not stored in the project."""

    def __init__(self, workspace: Workspace, fields: Sequence[Field | str], defaults: Values) -> None:
        super().__init__(workspace)
        targets = Ticks("targets", tr("Design spectra"), tr("Laid over the plot"), wide=True)
        self.form = Form([*fields, targets], defaults)
        self.form.setFixedWidth(max(self.form.minimumSizeHint().width(), 190))
        self.form.edited.connect(self.refresh)

    def arrange(self, pictures: Any) -> None:
        self.setLayout(
            column(self.notice, (row((pictures, 1), column(self.form, None, margin=4), spacing=3), 1), spacing=3)
        )

    def refresh(self) -> None:
        self.form.offer("targets", target_options(self.workspace.document.project.targets))
        with self.form.checking():
            values = self.form.values()
            values["dampings"] = [oscillators.checked_damping(ratio, "dampings") for ratio in values["dampings"]]
            self.request(values)

    def request(self, values: Values) -> None:
        """Start computing the page's plots for the form's values."""
        raise NotImplementedError

    def refused(self, error: InputError) -> None:
        self.form.mark(error)


def _dampings(**options: Any) -> Field:
    return Numbers("dampings", tr("Damping"), tr("One or more, such as 2, 5, 10"), unit=units.PER_CENT, **options)


class SpectrumPage(_PageWithForm):
    """Response spectra or Fourier spectra of the selected motions."""

    def __init__(self, workspace: Workspace) -> None:
        def response(values: Values) -> bool:
            return bool(values["quantity"] != "fourier")

        def has_free_axes(values: Values) -> bool:
            return bool(values["quantity"] != "tripartite")

        fields: list[Field] = [
            Choice(
                "quantity", tr("Spectrum"), tr("What is plotted"), options=list(quantity_names().items()), wide=True
            ),
            _dampings(when=response),
            Number(
                "bandwidth",
                tr("Smoothing"),
                tr("Parzen window; 0 for none"),
                unit=units.HERTZ,
                when=lambda v: not response(v),
            ),
            Number("shortest", tr("From period"), tr("Shortest period shown"), unit=units.SECOND),
            Number("longest", tr("To period"), tr("Longest period shown"), unit=units.SECOND),
            Tick("components", tr("Components"), tr("X and Y, each by itself"), when=response),
            Tick("bidirectional", tr("Bidirectional"), tr("The peak vector response, equal to RotD100"), when=response),
            Tick("rotd50", "RotD50", tr("The median over all directions"), when=response),
            Tick("log_x", tr("Log horizontal axis"), tr("Logarithmic horizontal axis"), when=has_free_axes),
            Tick("log_y", tr("Log vertical axis"), tr("Logarithmic vertical axis"), when=has_free_axes),
        ]
        super().__init__(workspace, fields, {k: v for k, v in vars(SpectrumRequest([])).items() if k != "motions"})
        self.plot = Plot()
        self.arrange(self.plot)

    def request(self, values: Values) -> None:
        for field in ("shortest", "longest"):
            if not 1e-4 <= values[field] <= 1e4:
                raise InputError("spectrum.range", "must lie between 0.0001 and 10,000 s").at(field=field)
        if values["shortest"] >= values["longest"]:
            raise InputError("fit.range", "must be longer than the shortest period").at(field="longest")
        request = SpectrumRequest(self.motions, **values)
        self.compute(lambda: spectrum_figures(request), self.plot.show_figure)


class EnergyPage(_PageWithForm):
    """Energy spectra of the selected motions, above the first motion's time-varying function of energy input."""

    def __init__(self, workspace: Workspace) -> None:
        methods = [(False, tr("Time-varying function")), (True, tr("Time history"))]
        fields: list[Field] = [
            Choice(
                "by_history",
                tr("Spectra by"),
                tr("Fujii's Fourier series, or oscillators started from rest"),
                options=methods,
                wide=True,
            ),
            _dampings(),
            Number(
                "complex_damping",
                tr("Complex"),
                tr("Complex (hysteretic) damping; the time-varying function only"),
                unit=units.PER_CENT,
            ),
            Number("period", tr("Period"), tr("Of the oscillator in the lower plot"), unit=units.SECOND),
            Tick("components", tr("Components"), tr("X and Y, each by itself")),
            Tick("log_x", tr("Log horizontal axis"), tr("Logarithmic horizontal axis")),
        ]
        super().__init__(workspace, fields, {k: v for k, v in vars(EnergyRequest([])).items() if k != "motions"})
        self.spectra, self.function = PlotGrid(2), Plot()
        self.arrange(column((self.spectra, 3), (self.function, 2), spacing=3))

    def request(self, values: Values) -> None:
        request = EnergyRequest(self.motions, **values)
        self.compute(lambda: energy_figures(request), self._show)

    def _show(self, figures: list[Figure]) -> None:
        self.spectra.show_figures(figures[:2])
        self.function.show_figure(figures[2])


class ComparePage(Page):
    """The orbits of up to eight motions side by side, above their bidirectional response and energy spectra."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.orbits, self.spectra = PlotGrid(4), PlotGrid(2)
        self.setLayout(column(self.notice, (self.orbits, 2), (self.spectra, 3), spacing=3))

    def refresh(self) -> None:
        motions = self.motions
        if len(motions) == 1:
            self.notice.say(tr("Select several motions in the list to compare them."))
        elif len(motions) > _MOST_ORBITS:
            self.notice.say(self.notice.text(), tr("Only the first {count} orbits are drawn.", count=_MOST_ORBITS))
        reach = 1.05 * max(np.abs(motion.acceleration).max() for motion in motions)
        self.orbits.show_figures(
            [
                present.orbit(motion, title=motion.name, colour=i, reach=reach)
                for i, motion in enumerate(motions[:_MOST_ORBITS])
            ]
        )

        def stages() -> Iterator[list[Figure]]:
            *_, response = spectrum_figures(SpectrumRequest(motions, components=False, log_y=True))
            return ([response, energies[0]] for energies in energy_figures(EnergyRequest(motions)))

        self.compute(stages, self.spectra.show_figures)
