"""The list of subcommands, and the handling of errors: bad input gives a message and the exit status 2."""

import os
import sys
from collections import Counter
from contextlib import suppress
from typing import Annotated

import typer

from yure import InputError, __version__
from yure.analysis.kinds import KINDS
from yure.base.messages import message
from yure.show import language
from yure_app.cli import comparing, compounds, judging, member_models, models, motions, projects
from yure_app.cli.analyses import command_for
from yure_app.cli.output import complain
from yure_app.cli.terminal import translator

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
for command in (
    models.condense,
    models.storeys,
    models.schedule,
    compounds.compound,
    member_models.steel_frame,
    member_models.to_members,
    projects.run,
    judging.judge,
    comparing.compare,
    projects.report,
):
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
    """Run a command line, and return its exit status."""
    # JSON is for programs, so nothing in it is translated.
    language.use_translator(str if "--json" in arguments else translator())
    try:
        return _run_catching_system_errors(arguments)
    finally:
        language.use_translator(str)


def _run_catching_system_errors(arguments: list[str]) -> int:
    try:
        return _run(arguments)
    except MemoryError:
        complain(message("cli.memory", "there is not enough memory"))
    except OSError as error:
        with suppress(OSError):
            complain(f"{error.filename or 'the output cannot be written'}: {error.strerror or error}")
        with suppress(OSError):
            # Discard the pending output. Otherwise Python would try to write it again at exit, and print a traceback.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 2


def _repeated_flags(arguments: list[str]) -> list[str]:
    """The flags that take a single value but are given more than once."""
    flags = Counter(each.partition("=")[0] for each in arguments if each.startswith("--"))
    if max(flags.values(), default=0) < 2:
        return []
    chosen = getattr(typer.main.get_command(app), "commands", {}).get(arguments[0])
    options = [each for each in getattr(chosen, "params", ()) if not (each.multiple or getattr(each, "is_flag", True))]
    return [flag for option in options for flag in option.opts if flags[flag] > 1]


def _run(arguments: list[str]) -> int:
    for flag in _repeated_flags(arguments):
        complain(
            message("cli.repeated", "caution: {flag} is given more than once, and only the last counts", flag=flag)
        )
    try:
        app(arguments, prog_name="yure")
    except InputError as error:
        complain(error)
        return 2
    except SystemExit as stop:
        return int(stop.code or 0)
    return 0
