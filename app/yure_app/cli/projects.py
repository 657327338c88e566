"""Subcommands on saved projects."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any

import typer

from yure import InputError
from yure.analysis.kind import with_distinct_names
from yure.analysis.kinds import KINDS
from yure.base.messages import message
from yure.base.outputs import check_output, same_file
from yure.base.progress import Progress
from yure.base.values import not_a_choice
from yure.project import Project
from yure.project.file import note_stamp, read_project, stamp_of
from yure.show.language import tr
from yure_app.cli.analyses import NOT_MET, SOLVER_FAILED, Strict
from yure_app.cli.options import Json
from yure_app.cli.output import complain, notice_numbers, show, warn, with_progress
from yure_app.cli.saving import Saver, Stopped, stopping_gently
from yure_app.cli.terminal import chosen_language

ProjectPath = Annotated[str, typer.Argument(metavar="PROJECT", help="A .yure file.")]


class _OpenProject:
    """A project read from a file. `project` is replaced as each result arrives."""

    def __init__(self, path: str) -> None:
        self.path, self.project = path, read_project(path)
        warn(self.project.notices, path)

    def resume_from(self, path: str) -> None:
        """Take over the results that an earlier run saved at `path`.

        A result is taken only if its inputs are the same, and this project has no current result for that analysis.
        """
        with suppress(InputError):
            earlier = read_project(path)
            note_stamp(self.project, path, stamp_of(earlier, path) or "")
            for key in earlier.results.keys() & self.project.to_run():
                saved = earlier.results[key]
                if not saved.is_superseded and saved.inputs.same_numbers(self.project.inputs(key)):
                    self.project = self.project.put("results", key, saved)

    def run(self, keys: Iterable[int], saver: Saver | None = None) -> dict[int, InputError]:
        """Run these analyses. One that is refused does not stop the rest: the errors are returned by key."""
        errors = {}
        for key in list(keys):
            try:
                result = with_progress(self.project.analyses[key].name, self._run_keeping_partial_results(key, saver))
            except InputError as error:
                if error.file:
                    raise
                errors[key] = self.project.blaming(key, error).at(file=self.path)
                continue
            self.project = self.project.with_result(key, result)
            if saver:
                saver.save_if_due(self.project, has_ended=True)
        return errors

    def _run_keeping_partial_results(self, key: int, saver: Saver | None) -> Iterator[Progress[Any]]:
        """Run one analysis. A study's finished runs go into the project as they come, and are saved when due."""
        for progress in self.project.start(key):
            if self.project.gains_by(key, progress.result):
                self.project = self.project.with_result(key, progress.result)
            if saver:
                saver.save_if_due(self.project)
            yield progress


def run(
    project: ProjectPath,
    out: Annotated[str | None, typer.Option("--out", help="Save here instead of in the project's own file.")] = None,
    needed: Annotated[bool, typer.Option("--needed", help="Pass over the analyses whose result is current.")] = False,
    strict: Strict = False,
    json: Json = False,
) -> None:
    """Run every analysis of a project, saving the results in it as they come. An unfinished study is resumed."""
    opened = _OpenProject(project)
    if out and not same_file(out, project):
        opened.resume_from(out)
    saver = Saver(opened.project, out or project)
    with stopping_gently():
        try:
            errors = opened.run(opened.project.to_run() if needed else opened.project.analyses, saver)
            saver.save(opened.project)
        except Stopped as stop:
            saver.save(opened.project)
            with suppress(OSError):
                complain(
                    message(
                        "cli.interrupted",
                        "interrupted; the finished runs are saved in {path}, and --needed goes on from there",
                        path=str(saver.path),
                    )
                )
            raise typer.Exit(stop.status) from None
    _show_all(opened.project, errors, saver.path, json, strict)


def _exit_if_refused(errors: Collection[InputError]) -> None:
    for error in errors:
        complain(error)
    if errors:
        raise typer.Exit(2)


def _json_entry(project: Project, key: int, error: InputError | None) -> dict[str, Any]:
    """One analysis in the JSON output. A refused analysis has no numbers, even if it has an earlier result."""
    inputs = project.inputs(key)
    entry = {
        "name": project.analyses[key].name,
        "kind": inputs.kind.name,
        "models": [model.name for model in with_distinct_names(inputs.models) if inputs.kind.models != "none"],
        "motions": [
            motion.name
            for motion in with_distinct_names(inputs.motions)
            if inputs.kind.motions != "none" and inputs.settings.uses_motions
        ],
    }
    if error is not None:
        return {**entry, "outcome": "refused", "error": str(error), **notice_numbers([])}
    result = project.results[key].result
    return {
        **entry,
        "outcome": result.outcome,
        **inputs.kind.numbers(result),
        **notice_numbers(result.notices),
    }


def _show_all(project: Project, errors: dict[int, InputError], path: str, as_json: bool, strict: bool) -> None:
    """Print every analysis's notices and main tables. Exit with a failing status if the outcomes call for one."""
    done = [(each.name, project.results[key].result) for key, each in project.analyses.items() if key not in errors]
    for name, result in done:
        warn(result.notices, name)
    tables = (
        replace(table, title=f"{name}: {table.title}")
        for name, result in done
        for table in KINDS[result.kind].verdicts(result)[0] or KINDS[result.kind].command.tables(result)[:1]
    )
    entries = [_json_entry(project, key, errors.get(key)) for key in project.analyses] if as_json else []
    show(as_json, {"file": path, "analyses": entries, "lost": [*map(str, project.notices)]}, tables)
    _exit_if_refused(errors.values())
    checks = [result for _, result in done if KINDS[result.kind].rejudged]
    if strict and not checks:
        complain(message("cli.no-check", "the project has no design check, so under --strict nothing is met"))
    if strict and not (checks and all(result.passed for result in checks)):
        raise typer.Exit(NOT_MET)
    if any(result.outcome == "diverged" for _, result in done):
        raise typer.Exit(SOLVER_FAILED)


def report(
    project: ProjectPath,
    out: Annotated[str, typer.Option("--out", help="The PDF to write.")],
    language: Annotated[str | None, typer.Option(help="en or ja; by default the chosen language.")] = None,
    length: Annotated[str, typer.Option(help="mm, cm or m.")] = "mm",
    acceleration: Annotated[str, typer.Option(help="m/s2 or gal.")] = "m/s2",
    mass: Annotated[str, typer.Option(help="t, or kN for weights.")] = "t",
    json: Json = False,
) -> None:
    """Write a project's calculation report.

    Analyses without a current result are run first; the project is not changed.
    """
    language = language or chosen_language()
    for option, value, choices in (
        ("--language", language, ("en", "ja")),
        ("--length", length, ("mm", "cm", "m")),
        ("--acceleration", acceleration, ("m/s2", "gal")),
        ("--mass", mass, ("t", "kN")),
    ):
        if value not in choices:
            raise not_a_choice(option, value, choices)
    opened = _OpenProject(project)
    check_output(out, ".pdf", [project])
    _exit_if_refused(opened.run(opened.project.to_run()).values())
    # Only this subcommand loads Qt.
    from yure_app.report import run_report

    pages = with_progress(
        tr("Calculation report"), run_report(lambda: opened.project, out, language, length, acceleration, mass)
    )
    show(json, {"file": out, "pages": pages}, [])
