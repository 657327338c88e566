"""What subcommands print."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import rich.box
import rich.progress
import rich.table
import typer
from rich.console import Console
from rich.text import Text

from yure.analysis.notices import named
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, run_to_end
from yure.motion.display.spectra import with_target_names
from yure.show.table import Table
from yure_app.cli.terminal import translator


def complain(what: str | Message | InputError) -> None:
    """Print a message on stderr, in the user's language."""
    typer.echo(f"yure: {what if isinstance(what, str) else what.text(translator())}", err=True)


def warn(notices: Iterable[Message], source: str = "") -> None:
    """Print each notice on stderr with its weight. `source` names the file or analysis that the notices are about."""
    for notice in notices:
        with_source = named(source, notice)
        text = {
            "void": message("cli.void", "VOIDS A VERDICT: {notice}", notice=with_source),
            "caution": message("cli.caution", "caution: {notice}", notice=with_source),
            "note": message("cli.note", "note: {notice}", notice=with_source),
        }[notice.weight].text(translator())
        complain(with_target_names(text))


def _json_safe(value: Any) -> Any:
    """Convert arrays to lists. NaN and infinity become None, because JSON has neither."""
    if isinstance(value, dict):
        return {key: _json_safe(each) for key, each in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _json_safe(value.tolist())
    if isinstance(value, list | tuple):
        return [_json_safe(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def notice_numbers(notices: Sequence[Message]) -> dict[str, list[str]]:
    """The notices and their weights, as entries of the JSON output."""
    return {"notices": [str(each) for each in notices], "notice_weights": [each.weight for each in notices]}


def show(as_json: bool, fields: dict[str, Any], tables: Iterable[Table], notices: Iterable[Message] = ()) -> None:
    """Print the notices on stderr. Then print `fields` as one JSON object if `as_json`, and otherwise the tables."""
    notices = list(notices)
    warn(notices)
    if as_json:
        typer.echo(json.dumps(_json_safe({**fields, **notice_numbers(notices)})))
        return
    # Make the console so wide that no number is ever cut short. A narrow terminal wraps the lines instead.
    console = Console(width=1000, highlight=False)
    for table in tables:
        printed = rich.table.Table(box=rich.box.SIMPLE_HEAD, pad_edge=False)
        for column in table.columns:
            heading = f"{column.label}\n({column.unit.label})" if column.unit.label else column.label
            printed.add_column(Text(heading), justify="left" if column.is_text else "right", no_wrap=True)
        for row in range(len(table)):
            printed.add_row(*(Text(column.text(row)) for column in table.columns))
        console.print(Text(table.title, style="bold"), printed, *([Text(table.note + "\n")] if table.note else []))


def with_progress[T](title: str, work: Iterator[Progress[T]]) -> T:
    """Run the work and return its result, with a progress bar if stderr is a terminal."""
    if not sys.stderr.isatty():
        return run_to_end(work)
    columns = (
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.TaskProgressColumn(),
    )
    with rich.progress.Progress(
        *columns, rich.progress.TimeRemainingColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task(title, total=1.0)
        for progress in work:
            bar.update(task, completed=progress.fraction)
    return progress.result
