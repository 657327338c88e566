"""The subcommand that lays a measurement over a result in a project."""

import inspect
from typing import Annotated, Any

import typer

from yure.analysis.cyclic.flags import loop_flags
from yure.analysis.kind import no_effect
from yure.analysis.measured.flags import measurement_flags
from yure.base.messages import InputError
from yure.base.values import not_a_choice
from yure.project import Project
from yure.project.file import read_project, save_project
from yure_app.cli.flags import Flags
from yure_app.cli.options import Json, naming, parameter
from yure_app.cli.output import show, warn, with_progress
from yure_app.cli.projects import ProjectPath

_FLAGS = Flags(lambda: [*loop_flags(), *measurement_flags(in_sequence=True)], {})


def _chosen(project: Project, name: str | None, path: str) -> int:
    """The key of the analysis called `name`. The name may be None if only one result can take a measurement."""
    ran = {project.analyses[key].name: key for key, saved in project.results.items() if saved.inputs.kind.overlay}
    if not ran:
        error = InputError("compare.none", "has no result of a time history, a sequence of motions or cyclic loading")
        raise error.at(file=path)
    if name not in ran and (name is not None or len(ran) > 1):
        raise not_a_choice("--analysis", name, map(repr, ran))
    key = next(iter(ran.values())) if name is None else ran[name]
    if key in project.to_run() and not project.awaits_overlay(key):
        error = InputError(
            "compare.stale", "the result of “{name}” is out of date; run it first", name=project.analyses[key].name
        )
        raise error.at(file=path)
    return key


def compare(**arguments: Any) -> None:
    """Lay a measurement over a project's time history, sequence or cyclic loading, without a new analysis."""
    project = read_project(path := arguments["project"])
    warn(project.notices, path)
    key = _chosen(project, arguments["analysis"], path)
    analysis, kind, given = project.analyses[key], project.inputs(key).kind, _FLAGS.given(arguments)
    known = {each.key for each in kind.command.more_flags()}
    settings = analysis.settings
    if arguments["clear"]:
        settings = settings.replace(**({"measured_loop": None} if kind.name == "cyclic" else {"measurements": ()}))
    earlier = getattr(settings, "measurements", ())
    of_fields = {
        field.replace("[1]", f"[{len(earlier) + 1}]"): flag for field, flag in kind.command.flags_for(given).items()
    }
    with naming(_FLAGS.names | of_fields):
        changes = kind.command.to_settings({each: value for each, value in given.items() if each in known})
        idle = [*changes.pop("ignored", ()), *sorted(given.keys() - known)]
        if "measurements" in changes:
            changes["measurements"] = (*earlier, *changes["measurements"])
        project = project.put("analyses", key, analysis.replace(settings=settings.replace(**changes)))
        if project.awaits_overlay(key):
            project = project.with_result(key, with_progress(analysis.name, project.start(key)))
    if arguments["out"]:
        save_project(project, arguments["out"])
    result = project.result_of(key)
    tables = [] if arguments["json"] else kind.command.tables(result)
    notices = [*(no_effect(_FLAGS.names[each]) for each in idle), *result.notices]
    show(arguments["json"], {"outcome": result.outcome, **kind.numbers(result)}, tables, notices)


_ANALYSIS = typer.Option("--analysis", metavar="NAME", help="The analysis, if the project has several.")
_CLEAR = typer.Option("--clear", help="Take the earlier measurements away first.")
_OUT = typer.Option("--out", metavar="PROJECT", help="Save the project here. Without it nothing is saved.")
compare.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
    [
        parameter("project", ProjectPath),
        parameter("analysis", Annotated[str | None, _ANALYSIS], None),
        *_FLAGS.parameters(),
        parameter("clear", Annotated[bool, _CLEAR], False),
        parameter("out", Annotated[str | None, _OUT], None),
        parameter("json", Json, False),
    ]
)
