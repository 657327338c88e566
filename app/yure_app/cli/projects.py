"""Subcommands on saved projects."""

import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from yure import InputError
from yure.analysis.kinds import is_resumable
from yure.progress import Progress
from yure.project import Project, SavedResult, open_project, save_project
from yure_app.cli import results
from yure_app.cli.options import Json
from yure_app.cli.output import complain, show, warn, with_progress

ProjectPath = Annotated[str, typer.Argument(metavar="PROJECT", help="A .yure file.")]
_INTERRUPTED = 130


class _OpenProject:
    """Holds the project as results arrive, so that an interruption loses none."""

    def __init__(self, path: str) -> None:
        self.path, self.project = path, open_project(path)

    def run(self, keys: Iterable[int]) -> list[InputError]:
        """One analysis that is refused does not stop the rest."""
        errors = []
        for key in list(keys):
            name = self.project.analyses[key].name
            try:
                self._keep(key, with_progress(name, self._keeping_studies(key)))
            except InputError as error:
                error.field = ", ".join(filter(None, (name, error.field)))
                errors.append(error.at(file=self.path))
        return errors

    def _keeping_studies(self, key: int) -> Iterator[Progress[Any]]:
        for progress in self.project.start(key):
            if is_resumable(progress.result):
                self._keep(key, progress.result)
            yield progress

    def _keep(self, key: int, result: Any) -> None:
        self.project = self.project.put(
            "results", key, SavedResult.model_construct(inputs=self.project.inputs(key), result=result)
        )


def run(
    project: ProjectPath,
    out: Annotated[str | None, typer.Option("--out", help="Save here instead of in the project's own file.")] = None,
    json: Json = False,
) -> None:
    """Run every analysis of a project and save the results in it. An unfinished study is resumed."""
    opened = _OpenProject(project)
    try:
        errors = opened.run(opened.project.analyses)
    except KeyboardInterrupt:
        save_project(opened.project, out or project)
        complain("interrupted; the finished runs are saved")
        raise typer.Exit(_INTERRUPTED) from None
    save_project(opened.project, out or project)
    if errors:
        raise errors[0]
    _show_all(opened.project, json)


def _show_all(project: Project, as_json: bool) -> None:
    done = [(analysis.name, project.results[key].result) for key, analysis in project.analyses.items()]
    for name, result in done:
        warn(result.notices, name)
    fields = [
        {"name": name, "kind": result.kind, **results.fields(result), "notices": list(map(str, result.notices))}
        for name, result in done
    ]
    show(
        as_json,
        {"analyses": fields},
        (
            replace(table, title=f"{name}: {table.title}")
            for name, result in done
            for table in results.tables(result)[:1]
        ),
    )
    if any(results.has_failed(result) for _, result in done):
        raise typer.Exit(results.SOLVER_FAILED)


def report(
    project: ProjectPath,
    out: Annotated[str, typer.Option("--out", help="The PDF to write.")],
    language: Annotated[str, typer.Option(help="en or ja.")] = "en",
    length: Annotated[str, typer.Option(help="mm, cm or m.")] = "mm",
    acceleration: Annotated[str, typer.Option(help="m/s2 or gal.")] = "m/s2",
    json: Json = False,
) -> None:
    """Write a project's calculation report.

    Analyses without a current result are run first; the project is not changed.
    """
    for option, value, choices in (
        ("--language", language, ("en", "ja")),
        ("--length", length, ("mm", "cm", "m")),
        ("--acceleration", acceleration, ("m/s2", "gal")),
    ):
        if value not in choices:
            raise InputError(
                "field.choice", "must be one of {choices}, not {found}", choices=", ".join(choices), found=repr(value)
            ).at(field=option)
    opened = _OpenProject(project)
    if Path(out).exists() and Path(out).samefile(project):
        raise InputError("cli.overwrite", "is one of the input files; write to another").at(file=out)
    for error in opened.run(opened.project.to_run()):
        raise error
    if sys.platform == "linux":
        # Elsewhere there is always a display, and only the native platform finds the system's fonts.
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from yure.show import units
    from yure_app.gui.look.translation import use_language
    from yure_app.gui.shell.launch import application
    from yure_app.report.content import write_report

    application()
    units.choose(length, acceleration)
    use_language(language)
    try:
        *_, pages = write_report(opened.project, list(opened.project.results), out)
    finally:
        use_language("en")
    show(json, {"file": out, "pages": pages[1]}, [])
