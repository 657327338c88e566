"""Arguments that several subcommands share, and errors that name them."""

import inspect
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from yure.base.messages import InputError, fields_named, message
from yure.base.number_parsing import parse_numbers
from yure.motion.targets import Target, design_spectrum

ModelPath = Annotated[str, typer.Argument(metavar="MODEL", help="A model file, or example:NAME.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in kN, m, t and s.")]
TARGET_HELP = "kokuji:very-rare:2, jra:2-II:II, ec8:1:C:0.25, asce7:1.0:0.6:8, or a CSV."
TargetName = Annotated[str, typer.Option("--target", help=TARGET_HELP)]


def parameter(name: str, annotation: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
    """A keyword parameter, for a command whose signature is built at run time. Typer makes flags from the signature."""
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)


@contextmanager
def naming(flags: Mapping[str, str], model: str | None = None) -> Iterator[None]:
    """Make an `InputError` raised inside name a flag instead of a field. `flags` maps fields to flags.

    An error about any other field is attributed to the file `model`, unless it already names a file.
    """
    try:
        with fields_named(flags):
            yield
    except InputError as error:
        if error.field and error.field not in flags.values() and not error.field.startswith("--"):
            error.at(file=model)
        raise


def target_from(text: str, damping: float = 0.05) -> Target:
    """The design spectrum that the text of --target names."""
    try:
        return design_spectrum(text, damping)
    except InputError as error:
        if error.field == "damping":
            raise
        if error.code == "file.missing":
            error.cause = message("cli.target", "there is no such file; a target is {forms}", forms=TARGET_HELP)
        error.file = f"--target {text}"
        raise


def numbers(text: str, option: str) -> list[float]:
    """Parse a list of numbers. An error names the flag `option`."""
    try:
        return parse_numbers(text)
    except InputError as error:
        raise error.at(field=option) from None
