"""What every result can do: give its tables and figures, and show itself in a notebook."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from pydantic import PrivateAttr

from yure.base.files import FilePath
from yure.base.messages import Message, by_weight
from yure.base.outputs import check_written_by_yure
from yure.base.values import Value, not_a_choice
from yure.show.export import write_tables
from yure.show.figure import Figure
from yure.show.language import say, tr, weight_name
from yure.show.optional import optional
from yure.show.table import Column, Table
from yure.version import __version__


@dataclass(frozen=True)
class Presenter:
    """The functions that give the title, tables and figures of one class of result."""

    title: Callable[[], str]
    tables: Callable[[Any], Sequence[Table]]
    figures: Callable[[Any], Sequence[Figure]]
    data: Callable[[Any], Sequence[Table]] = lambda _: []
    """Gives the long tables, such as one with a row for each step. They are exported, but not shown."""


# Filled by `present`, so that a result's module need not import the one that shows it.
_PRESENTERS: dict[type, Presenter] = {}


def present(result: type[Result], presenter: Presenter) -> None:
    """Register the presenter of a class of result."""
    _PRESENTERS[result] = presenter


def outcome_name(outcome: str) -> str:
    return {
        "running": tr("running"),
        "completed": tr("completed"),
        "unreached": tr("not reached"),
        "collapsed": tr("collapsed"),
        "diverged": tr("solver failed"),
    }[outcome]


def worst(outcomes: Sequence[str]) -> str:
    """The most serious of several outcomes."""
    return next((each for each in ("diverged", "running", "collapsed", "unreached") if each in outcomes), "completed")


class Result(Value):
    """The base class of all results.

    Every result has an `outcome` and `notices`, as fields or as properties. Look at both before using its numbers.
    """

    _source: Any = PrivateAttr(None)
    """The inputs that the result was computed from, if known. A project needs them to store the result."""

    @property
    def title(self) -> str:
        return _PRESENTERS[type(self)].title()

    def tables(self, *, long: bool = False) -> list[Table]:
        """The tables that the window shows, in the display units. `long` adds the tables of every step or run."""
        presenter = _PRESENTERS[type(self)]
        return [*presenter.tables(self), *(presenter.data(self) if long else ())]

    def table(self, title: str) -> Table:
        """The table with this title, which may be one of the long tables."""
        tables = {each.title: each for each in reversed(self.tables(long=True))}
        if title not in tables:
            raise not_a_choice("title", title, map(repr, reversed(tables)))
        return tables[title]

    def figures(self) -> list[Figure]:
        return list(_PRESENTERS[type(self)].figures(self))

    def plot(self, columns: int = 2) -> Any:
        """Draw all the figures in a grid with matplotlib, and return the matplotlib figure."""
        figures = self.figures()
        columns = max(min(columns, len(figures)), 1)
        rows = max(math.ceil(len(figures) / columns), 1)
        sheet = optional("matplotlib.pyplot").figure(figsize=(5.5 * columns, 3.6 * rows), layout="constrained")
        for place, figure in enumerate(figures, 1):
            figure.draw(sheet.add_subplot(rows, columns, place))
        return sheet

    def export(self, path: FilePath) -> None:
        """Write all tables, including the long ones, and the notices. `path` must end in .xlsx or .csv."""
        check_written_by_yure(path, "result")
        write_tables(self.exported(), path)

    def exported(self: Any, more: Sequence[Message] = ()) -> list[Table]:
        """The tables of an export: the results, then the inputs, then the notices together with those in `more`."""
        tables = [table.from_the_top() for table in self.tables(long=True)]
        rows = [(weight_name(notice.weight), say(notice)) for notice in by_weight((*more, *self.notices))]
        rows += [(table.title, table.note) for table in tables if table.note]
        labels, texts = zip(
            (tr("Outcome"), outcome_name(self.outcome)), *rows, (tr("Program"), f"Yure {__version__}"), strict=True
        )
        inputs = [self._source.table(self)] if self._source is not None else []
        return [*tables, *inputs, Table(tr("Notes"), [Column("", labels), Column(self.title, texts)])]

    def __repr__(self: Any) -> str:
        count = len(self.notices)
        notices = {0: "", 1: ", 1 notice"}.get(count, f", {count} notices")
        return f"<{self.title}: {self.outcome}{notices}; see .tables()>"

    __str__ = __repr__

    def _repr_html_(self: Any) -> str:
        notices = "".join(
            f"<li><b>{weight_name(each.weight)}</b>: {escape(say(each))}</li>" for each in by_weight(self.notices)
        )
        heading = f"<p><b>{escape(self.title)}</b>: {escape(outcome_name(self.outcome))}</p>"
        return (
            heading
            + (f"<ul>{notices}</ul>" if notices else "")
            + "".join(table._repr_html_() for table in self.tables())
        )


class Immediate(Result):
    """A result of a calculation that cannot end early, so that its outcome is always "completed"."""

    notices: tuple[Message, ...] = ()

    @property
    def outcome(self) -> str:
        return "completed"
