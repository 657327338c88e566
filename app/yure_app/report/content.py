"""What a calculation report holds, and in what order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from yure import InputError, __version__
from yure.analysis.modal.display import shape_drawings
from yure.analysis.modal.isolation import isolation_tables
from yure.analysis.modal.modes import automatic_values, modes
from yure.analysis.springs.display import base_section
from yure.base.files import FilePath
from yure.base.messages import Message, by_weight, message
from yure.base.weights import WEIGHTS
from yure.model import Model
from yure.model.display.kinds import display_of
from yure.motion.display import fit
from yure.motion.display import waveforms as present_motion
from yure.motion.display.purpose import purpose_lines
from yure.motion.display.spectra import SpectrumRequest, spectrum_figures
from yure.motion.matching import MatchResult
from yure.motion.measures import measures
from yure.motion.motion import Motion
from yure.project import Project
from yure.project.entries import SavedResult
from yure.show.language import say, tr, weight_name
from yure.show.result import outcome_name
from yure.show.table import Column, Table
from yure_app.gui.appearance import translation
from yure_app.report.front import front_pages
from yure_app.report.names import Names
from yure_app.report.pages import Pages


def _distinct[T](entries: Sequence[T]) -> list[T]:
    return [entry for index, entry in enumerate(entries) if entry not in entries[:index]]


def _font() -> QFont:
    """The report's font: the application's and a Japanese one, with that of the report's language preferred."""
    font, japanese = QFont(QApplication.font()), translation.japanese_font()
    if japanese is None and translation.current_language() == "ja":
        raise InputError("report.font", "no Japanese font is installed on this computer")
    families = [font.family(), japanese or font.family()]
    font.setFamilies(families[::-1] if translation.current_language() == "ja" else families)
    return font


# Longer result tables are cut. A tall frame has thousands of hinges, which would bury the rest of the report.
_MOST_RESULT_ROWS = 200


class _Analysis(NamedTuple):
    name: str
    saved: SavedResult
    notices: tuple[Message, ...]


def write_report(project: Project, keys: Sequence[int], path: FilePath) -> Iterator[tuple[int, int]]:
    """Write the report of the analyses with these keys.

    Yields (0, 0) during layout, and then (pages written, total pages). Each result is described with the inputs that it
    was computed from, even if the project has been edited since.
    """
    if not keys:
        raise InputError("report.empty", "there is no result to report")
    names, font, saved = Names(), _font(), [project.results[key] for key in keys]
    pages, generated_waves = (
        Pages(font, names.within),
        [match for each in saved for match in each.inputs.kind.made(each.result)],
    )
    models = _distinct([model for each in saved for model in each.inputs.models])
    motions = _distinct(
        [*(motion for each in saved for motion in each.inputs.motions), *(match.motion for match in generated_waves)]
    )
    model_names = [f"M{number} {names.of(model.name)}" for number, model in enumerate(models, 1)]
    motion_names = [f"G{number} {names.of(motion.name)}" for number, motion in enumerate(motions, 1)]
    stale = message(
        "report.edited",
        "The project has been edited since this result was computed. The report gives the inputs that it was computed"
        " from.",
    )
    analyses = [
        _Analysis(
            f"A{number} {names.of(project.analyses[key].name)}",
            project.results[key],
            by_weight(([stale] if project.is_out_of_date(key) else []) + [*project.results[key].notices]),
        )
        for number, key in enumerate(keys, 1)
    ]

    _summary(pages, analyses, [", ".join(model_names[models.index(m)] for m in each.inputs.models) for each in saved])
    if models:
        pages.new_page()
        pages.heading(tr("Models"), 1)
    for model, name in zip(models, model_names, strict=True):
        _model(pages, model, name)
        yield 0, 0
    if motions:
        pages.heading(tr("Motions"), 1)
    fits = [
        *((project.motions.get(key), each) for key, each in project.matches.items()),
        *((each.motion, each) for each in generated_waves),
    ]
    shaken_vertically = [
        motion for each in saved if getattr(each.inputs.settings, "vertical", False) for motion in each.inputs.motions
    ]
    for motion, name in zip(motions, motion_names, strict=True):
        match = next((match for fitted, match in fits if fitted == motion), None)
        _motion(pages, motion, name, match, with_vertical=motion in shaken_vertically)
        yield 0, 0
    for analysis in analyses:
        inputs = analysis.saved.inputs
        input_motions = [*inputs.motions, *(match.motion for match in inputs.kind.made(analysis.saved.result))]
        used = (
            [model_names[models.index(m)] for m in inputs.models],
            [motion_names[motions.index(m)] for m in input_motions],
        )
        _analysis(pages, analysis, *used)
        yield 0, 0
    block = project.title_block.replace(title=names.of(project.title_block.title))
    pages.begin_with(front_pages(font, block, pages))
    yield from pages.write(path, block.title or tr("Calculation report"), f"Yure {__version__}")


def _summary(pages: Pages, analyses: Sequence[_Analysis], models: Sequence[str]) -> None:
    """Add the opening section: each design check's verdict, a table of the analyses, and their warnings."""
    pages.heading(tr("Summary"), 1)
    checks = 0
    for each in analyses:
        tables, figures = each.saved.inputs.kind.verdicts(each.saved.result)
        if headline := each.saved.inputs.kind.headline(each.saved.result):
            # Start each further check on a new page, so that its verdict does not stand under another check's figures.
            if (checks := checks + 1) > 1:
                pages.new_page()
            colour = "ink" if each.saved.result.passed else "error"
            pages.paragraph(f"{each.name}\u3000{headline}", 11.0, bold=True, colour=colour, keep=80)
        for table in tables:
            pages.table(replace(table, title=tr("{analysis}. {table}", analysis=each.name, table=table.title)))
        pages.pictures(figures)
    results = [each.saved.result for each in analyses]
    columns = [
        Column(tr("Analysis"), [each.name for each in analyses]),
        Column(tr("Method"), [result.title for result in results]),
        Column(tr("Model"), models),
        Column(tr("Outcome"), [outcome_name(result.outcome) for result in results]),
        *(
            Column(weight_name(weight), [sum(notice.weight == weight for notice in each.notices) for each in analyses])
            for weight in WEIGHTS[:2]
        ),
    ]
    pages.table(Table(tr("Analyses"), columns))
    # Notes are only for information, so they appear in their analysis's section and not in the summary.
    warnings = [(each.name, notice) for each in analyses for notice in each.notices if notice.weight != "note"]
    pages.paragraph(tr("Warnings"), 8.5, bold=True, keep=30)
    for name, notice in warnings:
        _notice(pages, notice, f"{name}: ")
    if not warnings:
        pages.paragraph(tr("none"))


def _notice(pages: Pages, notice: Message, source: str = "") -> None:
    colour = {"void": "error", "caution": "ink", "note": "muted"}[notice.weight]
    text = f"{source}{weight_name(notice.weight)}: {say(notice)}"
    pages.paragraph(text, bold=notice.weight == "void", colour=colour)


def _model(pages: Pages, model: Model, name: str) -> None:
    pages.heading(name, 2)
    display = display_of(model)
    pages.paragraph(display.description())
    curves, points = base_section(model) if model.kind == "pier" else ([], [])
    pages.pictures([*display.drawings(), *curves])
    general, *input_tables = display.input_tables(automatic_values(model))
    pages.table(general, headed=False)
    found = modes(model, 6)
    for table in (*input_tables, *found.tables()):
        pages.table(table)
    pages.pictures(shape_drawings(found))
    for table in (*isolation_tables(model), *display.derived_tables(), *points):
        pages.table(table)


def _motion(pages: Pages, motion: Motion, name: str, match: MatchResult | None, *, with_vertical: bool) -> None:
    pages.heading(name, 2, keep=400 if motion.components == 2 else 220 + 100 * (match is not None))
    size = tr("{count:,} samples at {dt:g} s", count=motion.samples, dt=motion.dt)
    history = [size, *map(say, motion.provenance), *purpose_lines(motion)]
    # A design check brings many fitted waves. Their histories run on in one paragraph, so that two share a page.
    lines = history if match is None else [" · ".join(history)]
    pages.paragraph("\n".join([*lines, *map(say, motion.with_drift_notice().doubts)]), 8.0)
    vertical = present_motion.vertical_of(motion) if with_vertical else None
    pages.table(present_motion.measures_table(measures(motion), None if vertical is None else measures(vertical)))
    *_, spectrum = spectrum_figures(SpectrumRequest([motion], targets=[match.settings.target] if match else []))
    if match is not None:
        pages.table(fit.fit_table(match))
    waveform = present_motion.waveforms(motion)[0]
    upward = [] if vertical is None else [present_motion.vertical_waveform(vertical)]
    if motion.components == 2:
        pages.pictures([waveform, *upward, spectrum, present_motion.orbit(motion)])
    else:
        # These are lower than usual, so that two motions share a page.
        pages.pictures([replace(waveform, x=replace(waveform.x, span=None)), spectrum], height_share=0.68)
        pages.pictures(upward)


def _analysis(pages: Pages, analysis: _Analysis, models: list[str], motions: list[str]) -> None:
    result, inputs = analysis.saved.result, analysis.saved.inputs
    pages.new_page()
    pages.heading(analysis.name, 1)
    for notice in analysis.notices:
        _notice(pages, notice)
    pages.heading(f"{tr('Method')}: {result.title}", 2)
    for_models = dict.fromkeys(text for model in inputs.models for text in inputs.kind.model_method(model))
    pages.paragraph("\n".join([*inputs.kind.refinement(result), *inputs.kind.method(), *for_models]))
    pages.table(inputs.settings.table(models, motions, inputs.kind.used(result), inputs.models), headed=False)
    pages.heading(tr("Results"), 2)
    in_summary = [table.title for table in inputs.kind.verdicts(result)[0]]
    for table in (each for each in result.tables() if each.title not in in_summary):
        pages.table(table.head(_MOST_RESULT_ROWS))
        if len(table) > _MOST_RESULT_ROWS:
            counts: dict[str, Any] = {"shown": _MOST_RESULT_ROWS, "count": len(table)}
            pages.paragraph(
                tr("The first {shown} of {count:,} rows. The exported workbook has them all.", **counts)
                if table.importance is None
                else tr(
                    "The {shown} of {count:,} rows that yield first or are loaded most. The exported workbook "
                    "has them all.",
                    **counts,
                ),
                colour="muted",
            )
    pages.pictures([*inputs.kind.drawings(result), *result.figures()])
