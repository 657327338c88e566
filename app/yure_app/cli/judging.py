"""The subcommand that judges a saved design check against other limits."""

import inspect
from typing import Annotated, Any

import typer

from yure.analysis.check import KIND
from yure.analysis.check.settings import LIMITS, level_flags, with_limits
from yure.base.messages import InputError
from yure.base.values import not_a_choice
from yure.project import Project
from yure.project.file import read_project, save_project
from yure_app.cli.analyses import NOT_MET, Strict
from yure_app.cli.flags import Flags
from yure_app.cli.options import Json, naming, parameter
from yure_app.cli.output import show, warn
from yure_app.cli.projects import ProjectPath

_FLAGS = Flags(lambda: [field for field in level_flags() if field.key in LIMITS], {})


def _chosen_check(project: Project, name: str | None, path: str) -> int:
    """The key of the design check called `name`. The name may be None if only one check has been run."""
    checks = {each.name: key for key, each in project.analyses.items() if each.settings.kind == KIND.name}
    ran = {each: key for each, key in checks.items() if key in project.results}
    if not ran:
        raise InputError("judge.none", "has no design check that has been run").at(file=path)
    if name is None and len(ran) == 1:
        return next(iter(ran.values()))
    if name not in ran:
        raise not_a_choice("--analysis", name, map(repr, ran))
    return ran[name]


def judge(**arguments: Any) -> None:
    """Judge a project's design check against other limits, without running it again. Limits not given stay."""
    project = read_project(path := arguments["project"])
    warn(project.notices, path)
    key = _chosen_check(project, arguments["analysis"], path)
    with naming(_FLAGS.names):
        cleared = [each.replace("-", "_").removeprefix("__") for each in arguments["clear"] or ()]
        for each in set(cleared) - set(LIMITS):
            raise not_a_choice("--clear", each, (limit.replace("_", "-") for limit in LIMITS))
        settings = with_limits(project.analyses[key].settings, dict.fromkeys(cleared) | _FLAGS.given(arguments))
    project = project.put("analyses", key, project.analyses[key].replace(settings=settings))
    if arguments["out"]:
        save_project(project, arguments["out"])
    result = project.result_of(key)
    tables = [] if arguments["json"] else KIND.command.tables(result)
    show(arguments["json"], {"outcome": result.outcome, **KIND.numbers(result)}, tables, result.notices)
    if not arguments["json"]:
        typer.echo(KIND.headline(result))
    if arguments["strict"] and not result.passed:
        raise typer.Exit(NOT_MET)


def _option(key: str, kind: Any, metavar: str, about: str) -> inspect.Parameter:
    return parameter(key, Annotated[kind | None, typer.Option(f"--{key}", metavar=metavar, help=about)], None)


judge.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
    [
        parameter("project", ProjectPath),
        _option("analysis", str, "NAME", "The design check, if the project has several."),
        *_FLAGS.parameters(),
        _option("clear", list[str], "LIMIT", "A limit to take away, such as ductility-limit. It may be repeated."),
        _option("out", str, "PROJECT", "Save the project with these limits here. Without it nothing is saved."),
        parameter("strict", Strict, False),
        parameter("json", Json, False),
    ]
)
