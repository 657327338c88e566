"""Subcommands on saved projects."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any

import typer

from yure import InputError
from yure.analysis.kinds import KINDS, is_resumable
from yure.progress import Progress
from yure.project import Project, open_project, save_project
from yure.values import not_a_choice
from yure_app.cli.analyses import SOLVER_FAILED
from yure_app.cli.options import Json, keep_inputs
from yure_app.cli.output import complain, show, warn, with_progress

ProjectPath = Annotated[str, typer.Argument(metavar="PROJECT", help="A .yure file.")]
_INTERRUPTED = 130


class _OpenProject:
    """Holds the project as results arrive, so that an interruption loses none."""

    def __init__(self, path: str) -> None:
        self.path, self.project = path, open_project(path)

    def run(self, keys: Iterable[int]) -> dict[int, InputError]:
        """One analysis that is refused does not stop the rest."""
        errors = {}
        for key in list(keys):
            name = self.project.analyses[key].name
            try:
                self._keep(key, with_progress(name, self._keeping_studies(key)))
            except InputError as error:
                errors[key] = self.project.blaming(key, error).at(file=self.path)
        return errors

    def _keeping_studies(self, key: int) -> Iterator[Progress[Any]]:
        for progress in self.project.start(key):
            if is_resumable(progress.result):
                self._keep(key, progress.result)
            yield progress

    def _keep(self, key: int, result: Any) -> None:
        self.project = self.project.with_result(key, result)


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
    _show_all(opened.project, errors, json)


def _refuse(errors: Collection[InputError]) -> None:
    for error in errors:
        complain(str(error))
    if errors:
        raise typer.Exit(2)


def _entry(project: Project, key: int, error: InputError | None) -> dict[str, Any]:
    """A refused analysis has no numbers, whatever result it had before."""
    inputs = project.inputs(key)
    entry = {
        "name": project.analyses[key].name,
        "kind": inputs.kind.name,
        "models": [model.name for model in inputs.models],
        "motions": [motion.name for motion in inputs.motions if inputs.settings.uses_motions],
    }
    if error is not None:
        return {**entry, "outcome": "refused", "error": str(error), "notices": []}
    result = project.results[key].result
    return {
        **entry,
        "outcome": result.outcome,
        **inputs.kind.numbers(result),
        "notices": list(map(str, result.notices)),
    }


def _show_all(project: Project, errors: dict[int, InputError], as_json: bool) -> None:
    done = [(each.name, project.results[key].result) for key, each in project.analyses.items() if key not in errors]
    for name, result in done:
        warn(result.notices, name)
    tables = (
        replace(table, title=f"{name}: {table.title}")
        for name, result in done
        for table in KINDS[result.kind].command.tables(result)[:1]
    )
    entries = [_entry(project, key, errors.get(key)) for key in project.analyses] if as_json else []
    show(as_json, {"analyses": entries}, tables)
    _refuse(errors.values())
    if any(result.outcome == "diverged" for _, result in done):
        raise typer.Exit(SOLVER_FAILED)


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
            raise not_a_choice(option, value, choices)
    opened = _OpenProject(project)
    keep_inputs(out, [project])
    _refuse(opened.run(opened.project.to_run()).values())
    # Only this subcommand loads Qt.
    from yure_app.report import run_report

    pages = with_progress("Report", run_report(opened.project, out, language, length, acceleration))
    show(json, {"file": out, "pages": pages}, [])
