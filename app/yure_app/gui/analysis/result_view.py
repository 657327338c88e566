"""What the views of all kinds of result have in common."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QTabWidget, QWidget

from yure.model import Model, Pier, SpaceFrame
from yure.model.display.looks import views
from yure.show.drawing import Pose, View
from yure.show.figure import Figure
from yure.show.language import tr
from yure.show.result import presenters
from yure.show.table import Table
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.plots.sketch import Sketch
from yure_app.gui.widgets.basics import column, combo, holding, row, set_options
from yure_app.gui.widgets.player import Clock
from yure_app.gui.widgets.tables import TableTabs


class ResultView(QTabWidget):
    """Pages of one result. A page is filled only while it is on show."""

    open_history = Signal(object)
    """With the `Inputs` of a single run that the user has picked."""
    make_model = Signal(object)
    """With the work that makes it."""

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

    def add_tables(self, tables: Callable[[Any], Sequence[Table]] | None = None) -> None:
        self.tables = TableTabs()
        self.add_page(
            self.tables,
            tr("Tables"),
            lambda result: self.tables.show_tables((tables or presenters()[result.kind].tables)(result)),
        )

    def add_figures(
        self, title: str, figures: Callable[[Any], Sequence[Figure]], columns: int = 0, above: QLayout | None = None
    ) -> PlotGrid:
        grid = PlotGrid(columns)
        page = holding(column(above, (grid, 1), spacing=0)) if above else grid
        self.add_page(page, title, lambda result: grid.show_figures(figures(result)))
        return grid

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

    def set_looping(self, loops: bool) -> None:
        if self.clock is not None:
            self.clock.loops = loops

    def restart(self) -> None:
        if self.clock is not None:
            self.clock.seek(0.0)
            self.clock.play()


class StructureView(QWidget):
    """A model's drawing, with a choice between its views if it has several."""

    def __init__(self) -> None:
        super().__init__()
        self.sketch, self.choice = Sketch(), combo(tr("Which drawing to show"))
        self._model: Model | None = None
        self._views: dict[str, View] = {}
        self._pose = Pose()
        self.choice.currentIndexChanged.connect(lambda: self.show_pose(self._pose))
        self.setLayout(column((self.sketch, 1)))

    def with_choice(self) -> QWidget:
        return holding(column(row(self.choice, None), (self, 1), spacing=3))

    def face(self, axis: int) -> None:
        """Of a pier or a frame, show a side on which sway along `axis` can be seen."""
        if isinstance(self._model, Pier | SpaceFrame):
            along_x = 1 if isinstance(self._model, Pier) else len(self._model.grid_y) * (len(self._model.grid_x) > 1)
            self.choice.setCurrentIndex(min(axis * along_x, self.choice.count() - 1))

    def set_model(self, model: Model) -> None:
        if model is not self._model:
            before, self._model, self._views = self._views, model, views(model)
            if list(before) != list(self._views):
                set_options(self.choice, [])
            set_options(self.choice, [(name, name) for name in self._views])
            self.choice.setEnabled(len(self._views) > 1)
            self._pose = Pose()

    def show_pose(self, pose: Pose) -> None:
        self._pose = pose
        if self._views:
            self.sketch.show_drawing(self._views[self.choice.currentData()](pose))
