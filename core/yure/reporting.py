"""The calculation report, for scripts."""

from collections.abc import Sequence
from importlib import metadata
from typing import cast

from yure.base.files import FilePath
from yure.base.messages import InputError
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
    # Drawing takes Qt, which the core does without. So the application declares its report writer as an entry point.
    writer = next(iter(metadata.entry_points(group="yure.reports", name="pdf")), None)
    if writer is None:
        raise InputError("report.no-writer", "the report writer is not installed; install Yure again")
    return int(drain(writer.load()(project, path, language, length, acceleration, mass)))
