"""What the views of all kinds of result have in common."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from yure.model import Model
from yure_app.language import tr
from yure_app.plots.sketch import Sketch
from yure_app.present.drawing import Pose, View
from yure_app.present.structures import views
from yure_app.widgets.basics import column, combo, set_options
from yure_app.widgets.player import Clock


class ResultView(QTabWidget):
    """Pages of one result. A page is filled only while it is on show."""

    open_history = Signal(object)
    """With the `Inputs` of a single run that the user has picked."""

    clock: Clock | None = None
    stage: QWidget | None = None
    """What the clock animates."""

    def __init__(self) -> None:
        super().__init__()
        self.result: Any = None
        self._fillers: list[Callable[[Any], None]] = []
        self._fresh: set[int] = set()
        self.currentChanged.connect(self._fill)

    def add_page(self, page: QWidget, title: str, fill: Callable[[Any], None]) -> None:
        self._fillers.append(fill)
        self.addTab(page, title)

    def show_result(self, result: Any, *, live: bool = False) -> None:
        """`live` is for a run that the user has started and is watching."""
        self.result = result
        self.refresh()

    def refresh(self) -> None:
        self._fresh.clear()
        self._fill()

    def _fill(self) -> None:
        if self.result is not None and self.currentIndex() not in self._fresh:
            self._fresh.add(self.currentIndex())
            self._fillers[self.currentIndex()](self.result)

    def follow(self, available: float, end: float, live: bool) -> None:
        """Play a new run from its start; show a stored result at its end."""
        assert self.clock is not None
        self.clock.set_extent(available, end)
        if not live:
            self.clock.pause()
            self.clock.seek(available)

    def restart(self) -> None:
        if self.clock is not None:
            self.clock.seek(0.0)
            self.clock.play()


class StructureView(QWidget):
    """A model's drawing, with a choice between its views if it has several."""

    def __init__(self, sketch: Sketch | None = None) -> None:
        super().__init__()
        self.sketch, self.choice = sketch or Sketch(), combo(tr("Which drawing to show"))
        self._model: Model | None = None
        self._views: dict[str, View] = {}
        self._pose = Pose()
        self.choice.currentIndexChanged.connect(lambda: self.show_pose(self._pose))
        self.setLayout(column((self.sketch, 1)))

    def set_model(self, model: Model) -> None:
        if model is not self._model:
            self._model, self._views = model, views(model)
            set_options(self.choice, [(name, name) for name in self._views])
            self.choice.setEnabled(len(self._views) > 1)

    def show_pose(self, pose: Pose) -> None:
        self._pose = pose
        if self._views:
            self.sketch.show_drawing(self._views[self.choice.currentData()](pose))
