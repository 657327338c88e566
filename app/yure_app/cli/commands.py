"""The table of subcommands, and what bad input turns into."""

from typing import Annotated

import typer

from yure import InputError, __version__
from yure.analysis.kinds import KINDS
from yure_app.cli import models, motions, projects
from yure_app.cli.analyses import command_for
from yure_app.cli.output import complain

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    motions.info,
    motions.spectrum,
    motions.energy,
    motions.match,
    motions.generate,
    models.modes,
):
    app.command()(command)
for kind in KINDS.values():
    app.command(kind.command.name)(command_for(kind))
for command in (models.condense, projects.run, projects.report):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"Yure {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    """Peak response to bidirectional ground motion. With no command, or with a .yure file, the window opens."""


def run(arguments: list[str]) -> int:
    try:
        app(arguments, prog_name="yure")
    except InputError as error:
        complain(str(error))
        return 2
    except SystemExit as stop:
        return int(stop.code or 0)
    return 0
