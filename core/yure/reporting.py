"""The calculation report, for scripts."""

import importlib
from collections.abc import Sequence
from typing import cast

from yure.base.files import FilePath
from yure.base.outputs import check_output
from yure.base.progress import drain
from yure.base.values import expect
from yure.project import Project
from yure.show.result import Result


def write_report(
    contents: Project | Result | Sequence[Result],
    path: FilePath,
    *,
    language: str = "en",
    length: str | None = None,
    acceleration: str | None = None,
    mass: str | None = None,
) -> int:
    """A PDF of a project's results, or of some results, in `en` or `ja`. Returns the number of pages.

    It needs no display. Call it from the main thread. The units are the display units unless given.
    """

    def project() -> Project:
        if isinstance(contents, Result | list | tuple):
            return Project.of(*([contents] if isinstance(contents, Result) else contents))
        expect(contents, Project, "contents", "yure.Project.of")
        return cast(Project, contents)

    check_output(path, ".pdf")
    # Drawing takes Qt. It is loaded only here, and by name, so that the core works and imports without it.
    report = importlib.import_module("yure_app.report")
    return int(drain(report.run_report(project, path, language, length, acceleration, mass)))
