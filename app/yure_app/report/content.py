"""What a calculation report holds, and in what order."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import TypeVar

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from yure import InputError, __version__
from yure.analysis.modal.modes import modes
from yure.files import FilePath
from yure.model import Model
from yure.model.display.looks import look
from yure.motion.display import fit
from yure.motion.display import waveforms as present_motion
from yure.motion.display.spectra import SpectrumRequest, spectrum_figures
from yure.motion.measures import measures
from yure.motion.motion import Motion
from yure.project import Project
from yure.show.language import say, tr
from yure.show.table import Column, Table
from yure_app.gui.look import translation
from yure_app.report.pages import Pages

T = TypeVar("T")


def _distinct(entries: Sequence[T]) -> list[T]:
    return [entry for index, entry in enumerate(entries) if entry not in entries[:index]]


def _font() -> QFont:
    font, japanese = QFont(QApplication.font()), translation.japanese_font()
    if japanese is None and translation.current_language() == "ja":
        raise InputError("report.font", "no Japanese font is installed on this computer")
    families = [font.family(), japanese or font.family()]
    font.setFamilies(families[::-1] if translation.current_language() == "ja" else families)
    return font


# A tall frame has thousands of hinges, which would bury the rest of the report.
_MOST_RESULT_ROWS = 200


def write_report(project: Project, keys: Sequence[int], path: FilePath) -> Iterator[tuple[int, int]]:
    """Yields the page done and their number; (0, 0) while laying out. It describes the inputs each result had."""
    if not keys:
        raise InputError("report.empty", "there is no result to report")
    saved, pages = [project.results[key] for key in keys], Pages(_font())
    models, motions = (
        _distinct([m for each in saved for m in each.inputs.models]),
        _distinct([m for each in saved for m in each.inputs.motions]),
    )
    model_names = [f"M{number} {model.name}" for number, model in enumerate(models, 1)]
    motion_names = [f"G{number} {motion.name}" for number, motion in enumerate(motions, 1)]
    names = [f"A{number} {project.analyses[key].name}" for number, key in enumerate(keys, 1)]
    stale = tr(
        "The project has been edited since this result was computed. The report gives the inputs that it was computed"
        " from."
    )
    warnings = [[stale] * project.is_out_of_date(key) + [*map(say, project.results[key].notices)] for key in keys]

    _title_page(
        pages,
        project,
        [*model_names, *motion_names, *names],
        [f"{name}: {text}" for name, texts in zip(names, warnings, strict=True) for text in texts],
    )
    for model, name in zip(models, model_names, strict=True):
        _model(pages, model, name)
        yield 0, 0
    for motion, name in zip(motions, motion_names, strict=True):
        _motion(pages, project, motion, name)
        yield 0, 0
    for each, name, texts in zip(saved, names, warnings, strict=True):
        result, inputs = each.result, each.inputs
        pages.new_page()
        pages.heading(name, 1)
        for text in texts:
            pages.paragraph(f"{tr('Warning')}: {text}", bold=True, colour="error")
        pages.heading(f"{tr('Method')}: {result.title}", 2)
        pages.paragraph("\n".join(inputs.kind.method()))
        used = (
            [model_names[models.index(m)] for m in inputs.models],
            [motion_names[motions.index(m)] for m in inputs.motions],
        )
        pages.table(inputs.settings.table(*used), headed=False)
        pages.heading(tr("Results"), 2)
        for table in result.tables():
            pages.table(table.head(_MOST_RESULT_ROWS))
            if len(table) > _MOST_RESULT_ROWS:
                pages.paragraph(
                    tr(
                        "The first {shown} of {count:,} rows. The exported workbook has them all.",
                        shown=_MOST_RESULT_ROWS,
                        count=len(table),
                    ),
                    colour="muted",
                )
        pages.pictures(result.figures())
        yield 0, 0
    yield from pages.write(path, project.title_block.title or tr("Calculation report"), f"Yure {__version__}")


def _title_page(pages: Pages, project: Project, contents: list[str], warnings: list[str]) -> None:
    block = project.title_block
    pages.heading(tr("Calculation report"), 0)
    pages.paragraph(block.title, 13.0, bold=True)
    rows = [
        (tr("Client"), block.client),
        (tr("Job number"), block.job_number),
        (tr("Prepared by"), block.author),
        (tr("Date"), date.today().isoformat()),
        (tr("Program"), f"Yure {__version__}"),
    ]
    pages.table(Table("", [Column("", [row[0] for row in rows]), Column("", [row[1] for row in rows])]), headed=False)
    pages.paragraph(
        tr(
            "Code spectra and formulas were checked against other programs, not against the printed standards. This "
            "report claims compliance with no standard."
        ),
        colour="muted",
    )
    pages.heading(tr("Contents"), 2)
    pages.paragraph("\n".join(contents))
    pages.heading(tr("Warnings"), 2)
    pages.paragraph("\n".join(warnings) or tr("none"), colour="error" if warnings else "ink")


def _model(pages: Pages, model: Model, name: str) -> None:
    pages.heading(name, 1)
    seen = look(model)
    pages.paragraph(seen.description())
    pages.pictures(seen.drawings())
    general, *given = seen.input_tables()
    pages.table(general, headed=False)
    for table in (*given, *modes(model, 6).tables(), *seen.derived_tables()):
        pages.table(table)


def _motion(pages: Pages, project: Project, motion: Motion, name: str) -> None:
    pages.heading(name, 1)
    pages.paragraph(
        "\n".join(
            [
                tr("{count:,} samples at {dt:g} s", count=motion.samples, dt=motion.dt),
                *map(say, (*motion.provenance, *motion.with_drift_notice().doubts)),
            ]
        )
    )
    pages.table(present_motion.measures_table(measures(motion)))
    match = next((each for key, each in project.matches.items() if project.motions.get(key) == motion), None)
    *_, spectrum = spectrum_figures(SpectrumRequest([motion], targets=[match.settings.target] if match else []))
    if match is not None:
        pages.table(fit.fit_table(match))
    pages.pictures(
        [
            present_motion.waveforms(motion)[0],
            spectrum,
            *([present_motion.orbit(motion)] if motion.components == 2 else []),
        ]
    )
