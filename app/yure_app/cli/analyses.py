"""A subcommand for each kind of analysis. Its flags are generated from the fields of the analysis's settings."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Any

import typer

from yure.analysis.kind import Kind, Settings, Source, no_effect
from yure.base.messages import Message
from yure.base.outputs import check_output, check_written_by_yure
from yure.model.file import load_model
from yure.motion.motion import Motion
from yure.show import form
from yure.show.export import tables_kind
from yure_app.cli.flags import Flags
from yure_app.cli.options import Json, ModelPath, naming, parameter
from yure_app.cli.output import show, with_progress
from yure_app.cli.records import FILES_HELP, RECORD_OPTIONS, RecordFiles, motions_in_sets
from yure_app.cli.saving import written_or_beside

NOT_MET = 1
"""Exit status under --strict when a criterion is not met, or is not shown to be met."""
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 unless every criterion of a design check is met.")]
SOLVER_FAILED = 3
"""Exit status when the analysis ended early because the solver found no equilibrium."""
_MORE_MOTIONS = "A further motion: one file, or two with a comma between them. It may be repeated."
_EACH_A_MOTION = "Record files, each a motion of its own; a pair has a comma between its two."
_DESIGN_LEVELS = "rare", "very-rare"


def settings_flags(
    settings: type[Settings], fields: Callable[[], list[form.Field]], asked: Sequence[str] = ()
) -> Flags:
    """The flags for a class of settings. The help shows each default, except for the keys in `asked`."""
    return Flags(
        fields,
        {
            key: each.default
            for key, each in settings.model_fields.items()
            if not each.is_required() and key not in asked
        },
    )


def settings_from(kind: type[Settings], values: form.Values, flags: dict[str, str]) -> tuple[Any, list[Message]]:
    """Build the settings from the flags' values. Also returns a notice for each flag that has no effect."""
    ignored = values.pop("ignored", [])
    settings = kind(**values)
    idle = dict.fromkeys([*ignored, *settings.idle(key for key in values if key in flags)])
    return settings, [no_effect(flags[key]) for key in idle]


def _input_parameters(kind: Kind[Any]) -> Iterator[inspect.Parameter]:
    """The arguments and options that name the models, motions and other input files of this kind of analysis."""
    if kind.models != "none":
        yield parameter("model", ModelPath)
    if kind.motions != "none":
        about = _EACH_A_MOTION if kind.command.files_apart else FILES_HELP
        files = typer.Argument(metavar="FILE...", help=f"{about} Or example:NAME.")
        yield parameter("files", Annotated[list[str] | None, files], *([None] if kind.motions == "several" else []))
    if kind.command.from_file:
        yield parameter("table", Annotated[str | None, typer.Argument(metavar="[FILE]", help="A table.")], None)
    if kind.models == "several":
        more = typer.Option("--model", metavar="MODEL", help="A further model. It may be repeated.")
        yield parameter("more_models", Annotated[list[str] | None, more], None)
    if kind.motions == "several":
        more = typer.Option("--motion", metavar="FILES", help=_MORE_MOTIONS)
        yield parameter("more_motions", Annotated[list[str] | None, more], None)
        sets = typer.Option("--set", metavar="PROJECT#NAME", help="The motions of a set that a project has named.")
        yield parameter("sets", Annotated[list[str] | None, sets], None)
    for level, use in enumerate(_DESIGN_LEVELS if kind.rejudged else (), 1):
        wave = typer.Option(
            f"--{use}-wave", metavar="FILES", help=f"A design wave, run unscaled at level {level} alone."
        )
        yield parameter(f"waves_{level}", Annotated[list[str] | None, wave], None)
    if kind.rejudged:
        record = typer.Option("--record", metavar="FILES", help="A motion to scale as a record, even if it was fitted.")
        yield parameter("records", Annotated[list[str] | None, record], None)


def _marked_motions(files: RecordFiles, arguments: dict[str, Any]) -> Iterator[Motion]:
    """The motions given with --rare-wave, --very-rare-wave or --record, each marked with its use in a design check."""
    for level, use in enumerate(_DESIGN_LEVELS, 1):
        yield from (files.listed(text).replace(use=use) for text in arguments.get(f"waves_{level}") or ())
    yield from (files.listed(text).replace(use="record") for text in arguments.get("records") or ())


def command_for(kind: Kind[Any]) -> Callable[..., None]:
    """Build the typer command that runs this kind of analysis and prints its result."""
    flags = settings_flags(
        kind.settings, lambda: [*kind.command.more_flags(), *kind.settings.fields()], kind.command.asked
    )

    def command(**arguments: Any) -> None:
        json, export = arguments["json"], arguments["export"]
        paths = [path for path in (arguments.get("model"), *(arguments.get("more_models") or ())) if path is not None]
        files, models = RecordFiles.taken_from(arguments), tuple(map(load_model, paths))
        motions = tuple(files.motions(arguments.get("more_motions") or (), apart=kind.command.files_apart))
        motions += (*motions_in_sets(arguments.get("sets") or ()), *_marked_motions(files, arguments))
        if export:
            check_output(
                export,
                tables_kind(export),
                [
                    *paths,
                    *(record.source for record in files.opened),
                    *filter(None, [arguments.get("target"), arguments.get("table"), arguments.get("measured")]),
                ],
            )
            check_written_by_yure(export, "result")
        reader, table = kind.command.from_file, arguments.get("table")
        in_file, read_notices = reader(table) if reader and table else ({}, [])
        given = flags.given(arguments) | in_file
        names = {**flags.names, "motions": "FILE", "models": "MODEL", **kind.command.flags_for(given)}
        with naming(names, paths[0] if len(paths) == 1 else None):
            settings, notices = settings_from(
                kind.settings, kind.command.to_settings(given | kind.command.from_motions(motions)), names
            )
            if bool(motions) and not settings.uses_motions:
                notices.append(no_effect("FILE"))
            result = with_progress(kind.presenter.title(), kind.start(source := Source(models, motions, settings)))
        result._source = source
        failure = written_or_beside(export, result.export) if export else None
        tables = [] if json else kind.command.tables(result)
        show(
            json,
            {"outcome": result.outcome, **kind.numbers(result)},
            tables,
            [*notices, *read_notices, *files.notices, *result.notices],
        )
        if not json and (headline := kind.headline(result)):
            typer.echo(headline)
        if failure:
            raise failure
        if arguments.get("strict") and not result.passed:
            raise typer.Exit(NOT_MET)
        if result.outcome == "diverged":
            raise typer.Exit(SOLVER_FAILED)

    exported = typer.Option("--export", metavar="FILE", help="Also write all tables, as a workbook or as .csv.")
    command.__doc__ = kind.command.about
    command.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            *_input_parameters(kind),
            *flags.parameters(),
            *(RECORD_OPTIONS if kind.motions != "none" else ()),
            parameter("export", Annotated[str | None, exported], None),
            *([parameter("strict", Strict, False)] if kind.rejudged else ()),
            parameter("json", Json, False),
        ]
    )
    return command
