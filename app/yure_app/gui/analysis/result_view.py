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
    """The tabbed pages of one result. A page is filled only when it is shown, so hidden pages cost nothing."""

    open_history = Signal(object)
    """Asks for one run to be opened as a time history. It carries the `Inputs` of the run that the user picked."""
    make_model = Signal(object)
    """Asks for a new model to be added to the project. It carries the `Work` that computes the model."""

    background_job: NewestOnly
    """Runs whatever the view has to compute, in a background thread. A new request cancels the one before."""
    clock: Clock | None = None
    stage: QWidget | None = None
    """The widget that the clock animates. An animated GIF is a recording of it."""

    def __init__(self) -> None:
        super().__init__()
        self.result: Any = None
        self._fillers: list[Callable[[Any], None]] = []
        self._up_to_date_pages: set[int] = set()
        self.currentChanged.connect(self._fill)

    def add_page(self, page: QWidget, title: str, fill: Callable[[Any], None]) -> None:
        """Add a page. `fill` is called with the result whenever the page is shown and is out of date."""
        self._fillers.append(fill)
        self.addTab(page, title)

    def add_tables(self, tables: Callable[[Any], Sequence[Table]] = Result.tables) -> None:
        """Add the Tables page. `tables` makes its tables from the result."""
        self.tables = TableTabs()
        self.add_page(
            self.tables,
            tr("Tables"),
            lambda result: self.tables.show_tables(tables(result)),
        )

    def add_figures(
        self, title: str, figures: Callable[[Any], Sequence[Figure]], columns: int = 0, above: QLayout | None = None
    ) -> PlotGrid:
        """Add a page of plots, which `figures` makes from the result. `above` is an optional layout over the plots."""
        grid = PlotGrid(columns)
        page = holding(column(above, (grid, 1), spacing=0)) if above else grid
        self.add_page(page, title, lambda result: grid.show_figures(figures(result)))
        return grid

    def show_result(self, result: Any, *, live: bool = False) -> None:
        """Show `result`. `live` is true while the user is watching a run in progress."""
        self.result = result
        self.refresh()

    def refresh(self) -> None:
        """Mark every page as out of date, and fill the current one."""
        self._up_to_date_pages.clear()
        self._fill()

    def _fill(self) -> None:
        if self.result is not None and self.currentIndex() not in self._up_to_date_pages:
            self._up_to_date_pages.add(self.currentIndex())
            self._fillers[self.currentIndex()](self.result)

    def follow(self, available: float, end: float, live: bool) -> None:
        """Set the range of the player's clock.

        The result can be played up to `available`, and will reach `end` when the run is complete. A live run keeps its
        position. A stored result is paused at its last instant.
        """
        assert self.clock is not None
        self.clock.set_extent(available, end)
        if not live:
            self.clock.pause()
            self.clock.seek(available)

    def set_looping(self, loops: bool) -> None:
        if self.clock is not None:
            self.clock.loops = loops

    def forget_choice(self) -> None:
        """Have the next result show its governing part, and not the one that was last picked."""

    def restart(self) -> None:
        if self.clock is not None:
            self.clock.seek(0.0)
            self.clock.play()
