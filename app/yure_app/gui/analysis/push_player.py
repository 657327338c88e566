"""The player that steps through a pushover: the deformed structure, its storey curves and the load pattern."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QWidget

from yure.analysis.springs.reported import SpringSet
from yure.analysis.static import display as present
from yure.analysis.static.path import Path
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.show.drawing import Pose
from yure.show.language import tr
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.widgets.basics import Part, column, combo, holding, row, set_options
from yure_app.gui.widgets.player import Clock, PlayerBar

# The time that a whole pushover takes to play at normal speed, if it has 40 steps or more.
_SECONDS_PER_PUSH = 8.0


class PushPlayer(QWidget):
    """Plays one of several pushover paths. Its clock counts load steps, not seconds."""

    def __init__(self, *extras: Part) -> None:
        super().__init__()
        self.clock, self.structure = Clock(self), StructureView()
        self.curves, self.pattern, self.order, self.equivalent = (Plot() for _ in range(4))
        self.choice, self.bar = combo(tr("The push shown")), PlayerBar(self.clock, steps=True)
        self.stage = holding(
            column(
                (row((self.structure, 1), (self.curves, 1), spacing=3), 3),
                (row(self.pattern, self.order, self.equivalent, spacing=3), 2),
                spacing=3,
            )
        )
        self.setLayout(
            column(
                row(self.choice, self.structure.choice, None, *extras, margin=3), (self.stage, 1), self.bar, spacing=0
            )
        )
        self._paths: Sequence[Path] = ()
        self._step = -1
        self.choice.currentIndexChanged.connect(self._show_path)
        self.clock.moved.connect(self._show_step)

    @property
    def path(self) -> Path:
        return self._paths[self.choice.currentIndex()]

    def show_paths(self, model: Model, springs: SpringSet, paths: Sequence[Path]) -> None:
        self._model, self._springs, self._paths = model, springs, paths
        set_options(self.choice, [(path.label, present.path_name(path)) for path in paths])
        self.structure.set_model(model)
        self._show_path()

    def _show_path(self) -> None:
        path, at_end = self.path, self.clock.position >= self.clock.end and not self.clock.is_playing
        self.curves.show_figure(present.storey_curves(path))
        self.order.show_figure(present.damage_order(path, self._springs, display_of(self._model).levels()))
        self.equivalent.show_figure(present.equivalent_curves([path]))
        self._magnification = display_of(self._model).magnification(np.abs(path.displacements).max(axis=0))
        # (step, spring): the largest deformation up to each step, which sets the damage colour.
        self._peak_deformations = np.maximum.accumulate(self._springs.sizes(path.deformations))
        self._step, self.clock.rate = -1, max(path.steps, 40) / _SECONDS_PER_PUSH
        self.clock.set_extent(path.steps, path.steps + (path.outcome == "running"))
        if at_end:
            self.clock.seek(path.steps)

    def _show_step(self, position: float) -> None:
        if not self._paths or int(position) == self._step:
            return
        path, springs = self.path, self._springs
        step = self._step = min(int(position), path.steps)
        for plot in (self.curves, self.order, self.equivalent):
            plot.set_time(step)
        self.pattern.show_figure(present.load_pattern(path, step, display_of(self._model).levels(floors=True)))
        self.structure.show_pose(
            Pose(
                self._magnification * path.displacements[step],
                springs.states(self._peak_deformations[step]),
                path.deformations[step] / springs.section_length,
                storey=int(springs.storeys[springs.ductilities(self._peak_deformations[-1]).argmax()]),
                note=tr("displacement × {factor:g}", factor=self._magnification),
            )
        )
