"""A model's drawing on screen."""

import math
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from yure.model import Model
from yure.model.display.drafts import Draft
from yure.model.display.kinds import display_of
from yure.model.display.scenes.member_model import member_views
from yure.model.display.scenes.skeleton import Skeleton
from yure.show.drawing import Drawing, Pose, View
from yure.show.language import tr
from yure_app.gui.plots.sketch import Sketch
from yure_app.gui.scene.controls import SceneControls
from yure_app.gui.widgets.basics import column, combo, holding, row, set_options
from yure_app.gui.widgets.tables import add_action

# A model whose bounds differ by more than this share of their size is taken for another, and is fitted anew.
_LIKE_BOUNDS = 0.25


class StructureView(QWidget):
    """A model's drawing, with a choice between its views if it has several."""

    part_picked = Signal(str, int, bool)
    """Carries the clicked part's list and index, and whether Ctrl or Shift was held. It is "" and −1 for no part."""

    def __init__(self) -> None:
        super().__init__()
        self.sketch, self.choice, self.controls = Sketch(), combo(tr("Which drawing to show")), SceneControls()
        self._model: Model | None = None
        self._views: dict[str, View] = {}
        self._pose, self._viewpoint = Pose(), Pose().viewpoint
        self._shown_view, self._is_new_model = "", False
        self.sketch.turned.connect(self._turn)
        self.sketch.part_picked.connect(self.part_picked)
        self.choice.currentIndexChanged.connect(self._redraw)
        self.controls.changed.connect(self._redraw)
        self.controls.fit.clicked.connect(self.sketch.fit)
        self.setLayout(column(self.controls, (self.sketch, 1), spacing=0))
        self.controls.hide()
        self._fit = add_action(self.sketch, self.controls.fit.text(), self.sketch.fit)

    def _turn(self, around: float, above: float) -> None:
        """Move the viewpoint by these angles, in rad. It stays between straight below and straight overhead."""
        elevation = min(max(self._viewpoint[1] + above, -math.pi / 2), math.pi / 2)
        self._viewpoint = self._viewpoint[0] + around, elevation
        self._redraw()

    def _redraw(self) -> None:
        self.show_pose(self._pose)

    def with_choice(self) -> QWidget:
        """A widget that holds this view, under a row with the list of the model's drawings and the controls."""
        return holding(column(row(self.choice, (self.controls, 1000), None), (self, 1), spacing=3))

    def face(self, axis: int) -> None:
        """Switch to a drawing in which sway along `axis` (0 for X, 1 for Y) can be seen."""
        if self._model is not None and (view := display_of(self._model).view_along(axis)) is not None:
            self.choice.setCurrentIndex(min(view, self.choice.count() - 1))

    def set_model(self, model: Model) -> None:
        if model is not self._model:
            self._model, display = model, display_of(model)
            self._offer(display.views(), display.first_view(), keeps_choice=model.HAS_NODES)

    def show_draft(self, draft: Draft, pose: Pose) -> None:
        """Draw as much as can be drawn of a member model's draft, which need not be valid."""
        self._model = None
        self._offer(member_views(Skeleton(draft)), 0, keeps_choice=True)
        self.show_pose(pose)

    def _offer(self, views: dict[str, View], first: int, *, keeps_choice: bool) -> None:
        """With `keeps_choice`, the chosen view stays chosen if it is still offered, even though others are not."""
        if list(views) != list(self._views) and not keeps_choice:
            set_options(self.choice, [])
        self._views, self._pose, self._is_new_model = views, Pose(), True
        set_options(self.choice, [(name, name) for name in views], first)
        self.choice.setEnabled(len(views) > 1)
        self.sketch.can_move = "3D" in views
        self._fit.setVisible(self.sketch.can_move)

    def show_pose(self, pose: Pose) -> None:
        self._pose = pose
        if not self._views:
            return
        name = self.choice.currentData()
        drawing = self._views[name](replace(pose, viewpoint=self._viewpoint, look=self.controls.look))
        # An edit keeps the zoom, so that its effect can be seen. Another view or another building is shown whole.
        if name != self._shown_view or (self._is_new_model and not _are_alike(drawing, self.sketch.drawing)):
            self.sketch.camera.fit()
        self._shown_view, self._is_new_model = name, False
        has_forces = pose.members is not None and pose.members.end_forces is not None
        self.controls.offer(has_forces=has_forces)
        self.controls.setVisible(drawing.scene is not None and not self.sketch.is_filmed)
        self.sketch.show_drawing(drawing)


def _are_alike(one: Drawing, other: Drawing) -> bool:
    left, bottom, right, top = other.bounds
    change = max(abs(new - old) for new, old in zip(one.bounds, other.bounds, strict=True))
    return change <= _LIKE_BOUNDS * max(right - left, top - bottom)
