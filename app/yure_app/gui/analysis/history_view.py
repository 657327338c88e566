"""The player and the peaks of a time history."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from yure.analysis.details.result import lifted
from yure.analysis.history import device_display, display, outline
from yure.analysis.history import figures as present
from yure.analysis.history.result import HistoryResult
from yure.analysis.kind import stage_for
from yure.analysis.members import picking
from yure.analysis.members.damage import Damage
from yure.analysis.members.display import state_of
from yure.analysis.springs.display import spring_labels
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model.display.kinds import display_of
from yure.show.drawing import Pose
from yure.show.figure import Axis, Figure
from yure.show.language import say, tr
from yure.solver.system.element_index import BEARING
from yure_app.gui.analysis.column_page import ColumnPage
from yure_app.gui.analysis.measured_page import MeasuredPage
from yure_app.gui.analysis.part_panel import PartPanel
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import column, combo, holding, label, row, set_options
from yure_app.gui.widgets.player import Clock, PlayerBar


class HistoryView(ResultView):
    """The pages of a time history.

    A saved project keeps only the peaks of a long run, so `result` may lack its histories. `played` is the result with
    its histories, which the player shows. It is None while they are missing.
    """

    result: HistoryResult
    clock: Clock

    def __init__(self) -> None:
        super().__init__()
        self.clock, self.structure = Clock(self), StructureView()
        self.plots = [Plot() for _ in range(6)]
        self.ground, self.orbit, self.loop, self.history, self.energy, self.bearing = self.plots
        self.spring = combo(tr("The spring whose loop is drawn. It can also be clicked in the drawing."))
        self.quantity, self.floor = combo(tr("The time history shown")), combo(tr("Its floor or storey"))
        self.energy_kind = combo(
            tr("Cumulative or momentary energy"), [(0, tr("Energy")), (1, tr("Momentary input energy"))]
        )
        self.player = PlayerBar(self.clock)
        self.part = PartPanel()
        self.part.hide()
        self._catching_up = QTimer(self, singleShot=True, interval=10)
        self._catching_up.timeout.connect(lambda: self._show_instant(self.clock.position))
        self._upper = upper = row(
            (self.structure, 4), (self.part, 5), (self.ground, 3), (self.orbit, 3), (self.bearing, 3), spacing=3
        )
        lower = row((self.loop, 4), (column(self.history, self.energy, spacing=3), 6), spacing=3)
        self._whole = row((column((upper, 10), (lower, 11), spacing=3), 8), spacing=3)
        self.stage = holding(self._whole)
        choices = row(self.structure.choice, self.spring, None, self.quantity, self.floor, self.energy_kind, margin=3)
        self.playing, self.waiting = (
            holding(column(choices, (self.stage, 1), self.player, spacing=0)),
            label(role="muted"),
        )
        self.waiting.setMargin(6)
        self.played: HistoryResult | None = None
        self._histories_requested, self._spring_names = False, tuple[str, ...]()
        self.add_page(
            holding(column(self.waiting, (self.playing, 1000), None, spacing=0)), tr("Player"), self._fill_player
        )
        self._add_first_pages()
        self.measured = MeasuredPage()
        self.add_page(
            self.measured,
            tr("Measured", context="the page of measurements"),
            lambda result: self.measured.show_result(self._shown_with(result)),
        )
        self.profiles = self.add_figures(tr("Profiles"), present.profiles)
        self.design = self.add_figures(tr("Design quantities"), present.design_profiles)
        self.curves = self.add_figures(tr("Storey curves"), present.storey_curves)
        self.spectrum_floor = combo(tr("The place whose response spectrum is drawn"))
        ratios = [(ratio, f"h = {100 * ratio:g} %") for ratio in (0.05, 0.01, 0.02, 0.03, 0.1)]
        self.spectrum_damping, self.spectrum = combo(tr("The damping of what stands there"), ratios), Plot()
        self._spectrum_page = holding(
            column(row(self.spectrum_floor, self.spectrum_damping, None, margin=3), (self.spectrum, 1), spacing=0)
        )
        self.add_page(self._spectrum_page, tr("Floor spectra"), self._fill_spectrum)
        self.columns = ColumnPage()
        self.add_page(self.columns, tr("Columns"), self._fill_columns)
        self.add_tables(lambda result: self._shown_with(result).tables())

        self._magnification, self._spring_is_chosen = 1.0, False
        # The step last shown, and each spring's largest deformation up to that step.
        self._peaks_so_far: tuple[int, Floats] = 0, np.zeros(0)
        for choice in (
            self.spring,
            self.quantity,
            self.floor,
            self.energy_kind,
            self.spectrum_floor,
            self.spectrum_damping,
            self.columns.end,
        ):
            choice.currentIndexChanged.connect(self.refresh)
        self.spring.currentIndexChanged.connect(lambda: setattr(self, "_spring_is_chosen", True))
        self.structure.sketch.picked.connect(self.spring.setCurrentIndex)
        self.structure.part_picked.connect(self._pick_part)
        self._damage: Damage | None = None
        self._peak_forces: tuple[Floats | None, Floats | None] = None, None
        """A member model's largest end forces and brace forces, which fix the scale of its diagrams."""
        self._is_live = False
        self.clock.moved.connect(self._show_instant)

    def _add_first_pages(self) -> None:
        """A subclass adds its own pages here, right after the player."""

    def _shown_with(self, history: HistoryResult) -> Any:
        """The result that has the tables and the comparisons. In a subclass the history is only a part of it."""
        return history

    def show_result(self, result: HistoryResult, *, live: bool = False) -> None:
        self.background_job.cancel()
        self.result, self._histories_requested = None, False  # type: ignore[assignment]
        self._load_player(outline.cached_full_result(result), live)
        set_options(self.spectrum_floor, reversed(list(enumerate(display_of(result.model).levels(floors=True).names))))
        self.setTabText(self.indexOf(self._spectrum_page), display.spectrum_name(result))
        self.columns.offer(result.model, None if result.columns is None else result.columns.governing)
        self.setTabVisible(self.indexOf(self.columns), result.columns is not None)
        self.setTabVisible(self.indexOf(self.curves), bool(result.model.springs_along(0)))
        self.setTabVisible(self.indexOf(self.measured), bool(self._shown_with(result).comparisons))
        super().show_result(result)

    def forget_choice(self) -> None:
        self._spring_is_chosen = False

    def _recompute_histories(self) -> None:
        """Run the analysis again in the background, if the player is visible and has no histories."""
        if self.played is None and not self._histories_requested and self.currentIndex() == 0 and self.isVisible():
            self._histories_requested, result = True, self.result
            stage = stage_for([result.model], "history")
            # The new job cancels any job for another page, so only the player (page 0) stays up to date.
            self._up_to_date_pages &= {0}
            job = self.background_job.run(
                lambda: outline.for_the_player(result),
                "" if result.members else stage,
                self._histories_arrived,
                lambda error: self.waiting.setText(say(error)),
            )
            job.progressed.connect(self._histories_arrived)

    def _from_histories(self, make: Callable[[HistoryResult], Any], show: Callable[[Any], None]) -> None:
        """Call `make` in the background on the result with its full histories, then pass what it returns to `show`.

        The job cancels any job for another page. The other pages are therefore marked as out of date.
        """
        result = self.result

        def work() -> Iterator[Progress[Any]]:
            for progress in outline.for_the_player(result):
                yield Progress(progress.fraction, None)
            yield Progress(1.0, make(progress.result))

        if result.outcome != "running":
            self._histories_requested = False
            self._up_to_date_pages &= {self.currentIndex()}
            stage = "spectra" if result.members else stage_for([result.model], "spectra")
            self.background_job.run(work, stage, show, lambda error: dialogs.complain(self, error))

    def _fill_spectrum(self, _result: HistoryResult) -> None:
        floor, damping = self.spectrum_floor.currentData(), self.spectrum_damping.currentData()
        self.spectrum.show_figure(Figure(tr("Working…"), Axis(""), Axis(""), []))
        self._from_histories(
            lambda full_result: present.floor_spectra(full_result, floor, damping), self.spectrum.show_figure
        )

    def _fill_columns(self, result: HistoryResult) -> None:
        if result.columns is None:
            return
        end = self.columns.end.currentData()
        self.columns.show_peaks(result.model, result.columns.peaks)
        if (full_result := outline.cached_full_result(result)) is not None:
            self.columns.paths.show_figures(present.column_paths(full_result, end))
            return
        self.columns.paths.show_figures([Figure(tr("Working…"), Axis(""), Axis(""), [])] * 3)
        self._from_histories(
            lambda full_result: present.column_paths(full_result, end), self.columns.paths.show_figures
        )

    def _histories_arrived(self, played: HistoryResult) -> None:
        self._load_player(played, live=False)
        self._fill_player(self.result)
        if self.clock.loops and played.outcome != "running":
            self.restart()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.result is not None:
            self._recompute_histories()

    def _load_player(self, result: HistoryResult | None, live: bool) -> None:
        """Set the player's choices and clock for `result`. With None, show a waiting message in its place."""
        is_pending = result is None or (result.outcome == "running" and self._histories_requested)
        self.waiting.setText(tr("Working the histories out again. The profiles and tables are as saved."))
        self.waiting.setVisible(is_pending)
        self.playing.setVisible(result is not None)
        self.played = None
        if result is None:
            self.clock.pause()
            return
        if self._spring_names != result.springs.names:
            self._spring_names, self._spring_is_chosen = result.springs.names, False
            self.floor.blockSignals(True)
            self.floor.clear()
            self.floor.blockSignals(False)
        floors, axes = result.displacement.peaks.shape
        quantities = [(key, label) for key, (label, _, _) in display.quantities(result).items()]
        set_options(
            self.quantity,
            [*quantities, *([("twist", tr("Twist"))] if axes == 3 else []), ("ground", tr("Ground acceleration"))],
        )
        set_options(
            self.floor,
            enumerate(display_of(result.model).levels(floors=True).names),
            default=floors - 1,
        )
        self.floor.setVisible(floors > 1)
        self._offer_springs(result, self.spring.currentData() if self._spring_is_chosen else None)
        self._arrange(result)
        self.structure.set_model(result.model)
        self.bearing.setVisible(bool(result.model.all_bearings))
        self.orbit.setVisible(not result.model.all_bearings)
        self._magnification = present.magnification(result)
        if self._damage is None or not (live and self._is_live):
            self._damage = Damage(result.springs)
        if result.members and (ranges := result.member_force_ranges) is not None:
            self._peak_forces = np.abs(ranges).max(axis=1), np.abs(result.members.envelopes.brace_forces).max(axis=1)
        self._is_live = live
        self._peaks_so_far = 0, np.zeros(len(result.springs.names))
        self.played = result
        last_time = float(result.time[-1])
        self.follow(last_time, result.duration if live and result.outcome == "running" else last_time, live)

    def _offer_springs(self, result: HistoryResult, chosen: int | None) -> None:
        """List the springs, and select `chosen` or else the governing one. A member model has too many to list all."""
        if not result.springs.names:
            set_options(self.spring, [])
            return
        chosen, labels = result.governing_spring if chosen is None else chosen, spring_labels(result.springs)
        listed = (
            picking.listed_springs(result.springs, result.ductilities, chosen) if result.members else range(len(labels))
        )
        set_options(self.spring, [(each, labels[each]) for each in listed])
        self.spring.blockSignals(True)
        self.spring.setCurrentIndex(self.spring.findData(chosen))
        self.spring.blockSignals(False)

    def _arrange(self, result: HistoryResult) -> None:
        """A member model's drawing takes the whole height, and the picked part's forces take its usual place."""
        is_large = result.members is not None
        if is_large != (self._whole.indexOf(self.structure) >= 0):
            for layout in (self._whole, self._upper):
                layout.removeWidget(self.structure)
            (self._whole if is_large else self._upper).insertWidget(0, self.structure, 5 if is_large else 4)
        self.part.setVisible(is_large)
        self.ground.setVisible(not is_large)

    def _pick_part(self, key: str, index: int) -> None:
        """Show the loop of the clicked part's most ductile spring."""
        result = self.played
        if result is not None and result.members and (own := picking.springs_of(result.springs, (key, index))):
            self._spring_is_chosen = True
            self._offer_springs(result, max(own, key=lambda each: result.ductilities[each]))
            self.refresh()

    def _fill_player(self, _saved: HistoryResult) -> None:
        if (result := self.played) is None:
            self._recompute_histories()
            return
        self.ground.show_figure(present.ground_orbit(result))
        self.orbit.show_figure(present.response_orbit(result))
        if result.model.all_bearings:
            self.bearing.show_figure(device_display.bearing_orbit(result, self._chosen_bearing(result)))
        if (spring := self.spring.currentData()) is not None:
            self.loop.show_figure(present.loop(result, spring))
            if result.members:
                self.part.show_table(*display.part_forces(result, picking.part_of(result.springs, spring)))
        self.history.show_figure(present.history(result, self.quantity.currentData(), self.floor.currentIndex()))
        self.energy.show_figure(
            (present.momentary_energy if self.energy_kind.currentIndex() else present.energies)(result)
        )
        self._show_instant(self.clock.position)

    def _chosen_bearing(self, result: HistoryResult) -> int | None:
        """The index of the bearing to which the selected spring belongs, or None if that spring is not a bearing's."""
        bearing_springs = np.flatnonzero(result.springs.roles == BEARING).tolist()
        chosen, springs_per_bearing = self.spring.currentData(), len(bearing_springs) // len(result.model.all_bearings)
        return bearing_springs.index(chosen) // springs_per_bearing if chosen in bearing_springs else None

    def _show_members(self, result: HistoryResult, time: float) -> None:
        """At the end the colours are those of the peaks, which come from every step."""
        assert result.members is not None and self._damage is not None
        row = min(int(time / result.members.interval + 1e-6), len(result.forces) - 1)
        ductilities, is_current = result.ductilities, True
        if result.outcome == "running" or time < result.time[-1] - 1e-9:
            ductilities, is_current = self._damage.up_to(result.deformations, row)
        if not is_current:
            self._catching_up.start()
        moved, spring = self._magnification * result.members.displacements[row], self.spring.currentData()
        self.structure.show_pose(
            Pose(
                members=state_of(result.springs, moved, ductilities, result.forces[row], self._peak_forces),
                selected=[] if spring is None else [picking.part_of(result.springs, spring)],
                note=tr("displacement × {factor:g}", factor=self._magnification),
                lifted=lifted(result.details if time >= result.time[-1] - 1e-9 else None),
            )
        )

    def _show_instant(self, time: float) -> None:
        """Show the plots and the deformed structure at `time`, in s."""
        result = self.played
        if result is None:
            return
        step = int(np.clip(np.searchsorted(result.time, time, side="right") - 1, 0, len(result.time) - 1))
        for plot in self.plots:
            plot.set_time(time)
        if result.members:
            self._show_members(result, time)
            return
        # A spring's damage colour follows its largest deformation so far. When playing forward, only the steps since
        # the last frame need searching. After a move backward, the search starts again from step 0.
        since, largest = (
            self._peaks_so_far if self._peaks_so_far[0] <= step else (0, np.zeros_like(self._peaks_so_far[1]))
        )
        largest = np.maximum(largest, result.springs.largest_sizes(result.deformations[since : step + 1]))
        self._peaks_so_far = step, largest
        spring = self.spring.currentIndex()
        self.structure.show_pose(
            Pose(
                self._magnification * result.displacement.history[step],
                result.springs.states(largest),
                ductilities=result.springs.ductilities(largest),
                chosen=spring if len(largest) > 1 else None,
                storey=int(result.springs.storeys[spring]),
                deformations=result.deformations[step] / result.springs.section_length,
                note=tr("displacement × {factor:g}", factor=self._magnification),
                lifted=lifted(result.details if time >= result.time[-1] - 1e-9 else None),
            )
        )
