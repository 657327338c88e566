"""A model's drawing on screen."""

import math
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from yure.model import Model
from yure.model.display.drafts import Draft
from yure.model.display.kinds import display_of
from yure.model.display.scenes.member_model import MemberView
from yure.show.drawing import Pose, View
from yure.show.language import tr
from yure_app.gui.plots.sketch import Sketch
from yure_app.gui.widgets.basics import column, combo, holding, row, set_options


class StructureView(QWidget):
    """A model's drawing, with a choice between its views if it has several."""

    part_picked = Signal(str, int, bool)
    """Carries the clicked part's list and index, and whether Ctrl or Shift was held. It is "" and −1 for no part."""

    def __init__(self) -> None:
        super().__init__()
        self.sketch, self.choice = Sketch(), combo(tr("Which drawing to show"))
        self._model: Model | None = None
        self._views: dict[str, View] = {}
        self._pose, self._viewpoint = Pose(), Pose().viewpoint
        self.sketch.turned.connect(self._turn)
        self.sketch.picked.connect(self._pick)
        self.choice.currentIndexChanged.connect(lambda: self.show_pose(self._pose))
        self.setLayout(column((self.sketch, 1)))

    def _turn(self, around: float, above: float) -> None:
        """Move the viewpoint by these angles, in rad. Its elevation stays between horizontal and straight overhead."""
        self._viewpoint = self._viewpoint[0] + around, min(max(self._viewpoint[1] + above, 0.0), math.pi / 2)
        self.show_pose(self._pose)

    def with_choice(self) -> QWidget:
        """A widget that holds this view, under the drop-down list of the model's drawings."""
        return holding(column(row(self.choice, None), (self, 1), spacing=3))

    def face(self, axis: int) -> None:
        """Switch to a drawing in which sway along `axis` (0 for X, 1 for Y) can be seen."""
        if self._model is not None and (view := display_of(self._model).view_along(axis)) is not None:
            self.choice.setCurrentIndex(min(view, self.choice.count() - 1))

    def set_model(self, model: Model) -> None:
        if model is not self._model:
            before, self._model, self._views = self._views, model, display_of(model).views()
            if list(before) != list(self._views):
                set_options(self.choice, [])
            set_options(self.choice, [(name, name) for name in self._views], display_of(model).first_view())
            self.choice.setEnabled(len(self._views) > 1)
            self._pose = Pose()

    def show_pose(self, pose: Pose) -> None:
        self._pose = pose
        if self._views:
            self.sketch.show_drawing(self._views[self.choice.currentData()](replace(pose, viewpoint=self._viewpoint)))

    def show_draft(self, draft: Draft, pose: Pose) -> None:
        """Draw as much as can be drawn of a member model's draft, which need not be valid."""
        self._model, self._views = None, {"3D": MemberView(draft)}
        set_options(self.choice, [("3D", "3D")])
        self.show_pose(pose)

    def _pick(self, key: int) -> None:
        if isinstance(view := self._views[self.choice.currentData()], MemberView):
            self.part_picked.emit(*view.parts[key], bool(QApplication.keyboardModifiers()))
