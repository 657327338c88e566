"""What the views of all kinds of result have in common."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QTabWidget, QWidget

from yure.show.figure import Figure
from yure.show.language import tr
from yure.show.result import Result
from yure.show.table import Table
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.session.jobs import NewestOnly
from yure_app.gui.widgets.basics import column, holding
from yure_app.gui.widgets.player import Clock
from yure_app.gui.widgets.tables import TableTabs


class ResultView(QTabWidget):
    """Pages of one result. A page is filled only while it is on show."""

    open_history = Signal(object)
    """With the `Inputs` of a single run that the user has picked."""
    make_model = Signal(object)
    """With the work that makes it."""

    aside: NewestOnly
    """For what a view has to work out."""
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

    def add_tables(self, tables: Callable[[Any], Sequence[Table]] = Result.tables) -> None:
        self.tables = TableTabs()
        self.add_page(
            self.tables,
            tr("Tables"),
            lambda result: self.tables.show_tables(tables(result)),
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
