"""The calculation report. Drawing it needs Qt, but no window."""

import os
import sys
from collections.abc import Callable, Iterator

from PySide6.QtWidgets import QApplication

from yure.base.files import FilePath
from yure.base.progress import Progress
from yure.project import Project
from yure.show import units
from yure_app.gui.appearance import translation
from yure_app.gui.appearance.application import application
from yure_app.report.content import write_report


def run_report(
    contents: Callable[[], Project],
    path: FilePath,
    language: str,
    length: str | None,
    acceleration: str | None,
    mass: str | None,
) -> Iterator[Progress[int]]:
    """Write a report of all a project's results, for a script or the command line.

    `contents` is a function that returns the project. The final result is the number of pages.
    """
    if QApplication.instance() is None:
        # Draw off screen only on Linux. Windows and macOS always have a display, and there only Qt's native platform
        # finds the system's fonts.
        headless = sys.platform == "linux" and "QT_QPA_PLATFORM" not in os.environ
        application(["-platform", "offscreen"] if headless else [])
    with units.using(length, acceleration, mass), translation.using_language(language):
        # The project is made inside this block, so that unnamed analyses get their names in the report's language.
        project = contents()
        for page, pages in write_report(project, [key for key in project.analyses if key in project.results], path):
            yield Progress(0.2 + 0.8 * page / pages if pages else 0.0, pages)
