"""The player that steps through a pushover: the deformed structure, its storey curves and the load pattern."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from yure.analysis.members import picking
from yure.analysis.members.damage import Damage
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static import display as present
from yure.analysis.static.path import Path
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.show import drawing
from yure.show.language import tr
from yure_app.gui.analysis.part_panel import PartPanel
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.widgets.basics import Part, column, combo, holding, row, set_options
from yure_app.gui.widgets.player import Clock, PlayerBar

# The time that a whole pushover takes to play at normal speed, if it has 40 steps or more.
_SECONDS_PER_PUSH = 8.0


class PushPlayer(QWidget):
    """Plays one of several pushover paths. Its clock counts load steps, not seconds."""

    _model: Model

    def __init__(self, *extras: Part) -> None:
        super().__init__()
        self.clock, self.structure = Clock(self), StructureView()
        self.curves, self.pattern, self.order, self.equivalent, self.loop = (Plot() for _ in range(5))
        self.part, self._picked = PartPanel(), list[drawing.Part]()
        self._damage: Damage | None = None
        self.choice, self.bar = combo(tr("The push shown")), PlayerBar(self.clock, steps=True)
        self.stage = holding(
            column(
                (row((self.structure, 1), (self.curves, 1), spacing=3), 3),
                (
                    row(
                        *((each, 1) for each in (self.part, self.loop, self.pattern, self.order, self.equivalent)),
                        spacing=3,
                    ),
                    2,
                ),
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
        self._catching_up = QTimer(self, singleShot=True, interval=10)
        self._catching_up.timeout.connect(self._redraw)
        self.choice.currentIndexChanged.connect(self._show_path)
        self.clock.moved.connect(self._show_step)
        self.structure.part_picked.connect(self._pick_part)

    @property
    def path(self) -> Path:
        return self._paths[self.choice.currentIndex()]

    def show_paths(self, model: Model, springs: SpringSet, paths: Sequence[Path]) -> None:
        if self._paths and model is not self._model:
            self._picked = []
        self._model, self._springs, self._paths = model, springs, paths
        set_options(self.choice, [(path.label, present.path_name(path)) for path in paths])
        self.structure.set_model(model)
        self._show_path()

    def _show_path(self) -> None:
        path, at_end = self.path, self.clock.position >= self.clock.end and not self.clock.is_playing
        self.curves.show_figure(present.storey_curves(path))
        self.order.show_figure(present.damage_order(path, self._springs, display_of(self._model).levels()))
        self.equivalent.show_figure(present.equivalent_curves([path]))
        self._show_part()
        if self._model.HAS_NODES:
            self._damage = Damage(self._springs)
        else:
            # (step, spring): the largest deformation up to each step, which sets the damage colour.
            self._damage, self._peak_deformations = None, np.maximum.accumulate(self._springs.sizes(path.deformations))
        self._step, self.clock.rate = -1, max(path.steps, 40) / _SECONDS_PER_PUSH
        self.clock.set_extent(path.steps, path.steps + (path.outcome == "running"))
        if at_end:
            self.clock.seek(path.steps)

    def _pick_part(self, key: str, index: int) -> None:
        """A click on a member model's part shows its forces and its curve. A click on nothing puts them away."""
        if self._paths and self._model.HAS_NODES:
            self._picked = [(key, index)] if picking.springs_of(self._springs, (key, index)) else []
            self._show_part()
            self._redraw()

    def _show_part(self) -> None:
        for widget in (self.part, self.loop, self.pattern, self.order):
            widget.setVisible(bool(self._picked) == (widget in (self.part, self.loop)))
        for part in self._picked:
            table, figure, ductility = present.of_part(self._model, self._springs, self.path, part)
            self.part.show_table(table, ductility)
            self.loop.show_figure(figure)

    def _redraw(self) -> None:
        self._step = -1
        self._show_step(self.clock.position)

    def _show_step(self, position: float) -> None:
        if not self._paths or int(position) == self._step:
            return
        path, springs = self.path, self._springs
        step = self._step = min(int(position), path.steps)
        for plot in (self.curves, self.order, self.equivalent, self.loop):
            plot.set_time(step)
        self.pattern.show_figure(present.load_pattern(path, step, display_of(self._model).levels(floors=True)))
        if self._damage is not None:
            ductilities, is_current = self._damage.up_to(path.deformations, step)
            pose = present.member_pose(self._model, springs, path, step, ductilities)
            self.structure.show_pose(replace(pose, selected=self._picked))
            if not is_current:
                self._catching_up.start()
            return
        pose = present.pose_at(self._model, springs, path, step, self._peak_deformations[step])
        storey = int(springs.storeys[springs.ductilities(self._peak_deformations[-1]).argmax()])
        self.structure.show_pose(replace(pose, storey=storey))
