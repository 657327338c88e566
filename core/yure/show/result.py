"""Any result's title, tables, figures and notices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from yure.analysis.capacity import display as capacity
from yure.analysis.energy import display as energy
from yure.analysis.estimate import display as estimate
from yure.analysis.history import display as history
from yure.analysis.ida import display as ida
from yure.analysis.pushover import display as pushover
from yure.analysis.sweep import display as studies
from yure.project import SavedResult
from yure.show.figure import Figure
from yure.show.language import say, tr
from yure.show.table import Table


@dataclass(frozen=True)
class Presenter:
    title: str
    tables: Callable[[Any], Sequence[Table]]
    figures: Callable[[Any], Sequence[Figure]]
    data: Callable[[Any], Sequence[Table]] = lambda _: []
    """Long tables, for export only."""


def presenters() -> dict[str, Presenter]:
    return {
        "history": Presenter(
            tr("Time history"), history.tables, history.figures, lambda result: [history.histories_table(result)]
        ),
        "pushover": Presenter(tr("Pushover"), pushover.tables, pushover.figures, pushover.step_tables),
        "capacity": Presenter(
            tr("Equivalent linearisation"),
            capacity.tables,
            capacity.figures,
            lambda result: [capacity.curve_table(result.capacity)],
        ),
        "estimate": Presenter(tr("Eccentric-building estimate"), estimate.tables, estimate.figures),
        "energy": Presenter(
            tr("Energy estimate"), energy.tables, energy.figures, lambda result: [energy.figures(result)[0].table()]
        ),
        "ida": Presenter(
            tr("Incremental dynamic analysis"), ida.summary_tables, ida.figures, lambda result: [ida.runs_table(result)]
        ),
        "orbits": Presenter(tr("Orbit study"), studies.orbit_tables, studies.orbit_figures, studies.orbit_data),
        "sweep": Presenter(tr("Direction sweep"), studies.sweep_tables, studies.sweep_figures),
        "inelastic": Presenter(tr("Inelastic spectra"), studies.inelastic_tables, studies.inelastic_figures),
    }


def notices(saved: SavedResult) -> list[str]:
    return list(map(say, saved.notices))


def export_tables(saved: SavedResult) -> list[Table]:
    presenter = presenters()[saved.result.kind]
    return [*presenter.tables(saved.result), *presenter.data(saved.result)]
