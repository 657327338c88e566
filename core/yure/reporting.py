"""The calculation report, for scripts."""

from collections.abc import Sequence
from importlib import metadata
from typing import cast

from yure.base.files import FilePath
from yure.base.messages import InputError
from yure.base.outputs import check_output
from yure.base.progress import run_to_end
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
    """Write the calculation report as an A4 PDF, and return its number of pages.

    The report describes the models, motions, methods and results. Analyses without a result are left out. It needs no
    screen, but must be called from the main thread. A unit that is not given is the one chosen with
    `yure.set_display_units`.

    Args:
        contents: A `Project`, one analysis's result, or a list of results.
        path: The PDF file to write.
        language: "en" for English or "ja" for Japanese.
        length: The unit of displacements: "mm", "cm" or "m".
        acceleration: The unit of accelerations: "m/s2" or "gal".
        mass: "t" to show masses, or "kN" to show weights.

    Example:
        result = yure.time_history(yure.load_model("example:shear-5-standard"), yure.example_motion("pulse"))
        pages = yure.write_report(result, "report.pdf", length="cm")
    """

    def project() -> Project:
        if isinstance(contents, Result | list | tuple):
            return Project.of(*([contents] if isinstance(contents, Result) else contents))
        expect(contents, Project, "contents", "yure.Project.of")
        return cast(Project, contents)

    check_output(path, ".pdf")
    # Drawing needs Qt, which the core does not import. So the application declares its report writer as an entry point.
    writer = next(iter(metadata.entry_points(group="yure.reports", name="pdf")), None)
    if writer is None:
        raise InputError("report.no-writer", "the report writer is not installed; install Yure again")
    return int(run_to_end(writer.load()(project, path, language, length, acceleration, mass)))
