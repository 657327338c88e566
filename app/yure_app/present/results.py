"""Any result's title, tables, figures and notices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from yure.project import SavedResult
from yure_app.language import say, tr
from yure_app.present import history
from yure_app.present.figure import Figure
from yure_app.present.table import Table


@dataclass(frozen=True)
class Presenter:
    title: str
    tables: Callable[[Any], Sequence[Table]]
    figures: Callable[[Any], Sequence[Figure]]
    data: Callable[[Any], Sequence[Table]] = lambda _: []
    """Long tables, for export only."""


def presenters() -> dict[str, Presenter]:
    return {
        "history": Presenter(tr("Time history"), history.tables, history.figures, lambda result: [history.histories_table(result)]),
    }


def notices(saved: SavedResult) -> list[str]:
    of_motions = [f"{motion.name}: {say(notice)}" for motion in saved.inputs.motions for notice in motion.notices]
    return [*map(say, saved.result.notices), *of_motions]


def export_tables(saved: SavedResult) -> list[Table]:
    presenter = presenters()[saved.result.kind]
    return [*presenter.tables(saved.result), *presenter.data(saved.result)]
