"""The Analysis tab: the list of analyses, the form of the selected one, and its result."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import shiboken6
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from yure.analysis.kinds import KINDS, Inputs
from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.model.display.drafts import draft_of
from yure.model.display.places import labelled
from yure.motion.display.spectra import with_target_names
from yure.project.entries import Analysis, SavedResult
from yure.project.project import Shelf
from yure.show.export import write_tables
from yure.show.language import tr
from yure_app.gui.analysis.motion_sets import MotionSets
from yure_app.gui.analysis.preview import Preview
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.analysis.sequence_form import SequenceForm
from yure_app.gui.analysis.settings_form import SettingsForm
from yure_app.gui.analysis.views import view_for
from yure_app.gui.session.jobs import Work
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import Banner, button, column, holding, label, menu_button, row, scrolling, split
from yure_app.gui.widgets.entry_list import EntryList
from yure_app.gui.widgets.notices import Notices
from yure_app.gui.widgets.tables import add_action


class AnalysisTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.document = workspace, workspace.document
        self.runner = workspace.runner
        self.list = EntryList(tr("Analyses"))
        entries = [(kind.presenter.title(), partial(self.add, name)) for name, kind in KINDS.items()]
        self.new = menu_button(tr("New"), tr("Add an analysis"), entries)
        self.duplicate = button(tr("Duplicate"), tr("Add a copy of this analysis"), self._duplicate)
        self.remove = button(tr("Remove"), tr("Remove this analysis and its result"), self._remove)
        add_action(self.list, tr("Remove"), self._remove, QKeySequence.StandardKey.Delete)
        self.run_button = button(tr("Run"), tr("Run this analysis (F5)"), self._run_or_cancel, primary=True)
        self.export = button(tr("Export result…"), tr("All tables and histories, as a workbook or CSV"), self._export)
        self.notice, self.preview, self.pictures = Notices(), Preview(), QStackedWidget()
        self.pictures.addWidget(self.preview)
        self._forms: dict[str, SettingsForm] = {}
        self._views: dict[str, ResultView] = {}
        self.sets: dict[str, MotionSets] = {}
        self._shown: SavedResult | None = None
        # Whether the result on show is a design check whose verdict no longer holds, because it is out of date.
        self._is_void = False
        # The last job whose player was started. A run is played from its beginning once, not at each update.
        self._watched_job: object = None
        self._suggested_model: int | None = None
        # The analysis whose measurements were last sent to be laid over its result.
        self._overlaid: Analysis | None = None
        self._page_shortcuts: list[QShortcut] = []
        self._form_column = column(None, margin=6)
        left = holding(column(self.list, self.new, self.duplicate, self.remove, margin=6))
        self._form_area = scrolling(self._form_column)
        middle = holding(column((self._form_area, 1), column(self.run_button, self.export, margin=6), spacing=0))
        self._side_panels, self._presenting = (left, middle), False
        self.note, self.title = Banner("good"), label(role="heading")
        self.title.setMargin(6)
        self.title.hide()
        for key, step in ((Qt.Key.Key_PageUp, -1), (Qt.Key.Key_PageDown, 1)):
            self._page_shortcuts.append(QShortcut(QKeySequence(key), self, partial(self._step_through_analyses, step)))
        self.setLayout(
            row(
                split(
                    "analysis",
                    (left, 165),
                    (middle, 245),
                    (holding(column(self.title, self.note, self.notice, (self.pictures, 1), spacing=0)), 950),
                )
            )
        )
        self.document.changed.connect(self.refresh)
        self.list.chosen.connect(self.refresh)
        self.list.chosen.connect(lambda: self.suggest(None))
        self.runner.changed.connect(self.refresh)
        self.runner.refused.connect(self._refused)
        self.refresh()

    @property
    def analysis(self) -> Analysis | None:
        return self.document.project.analyses.get(self.list.key or 0)

    @property
    def form(self) -> SettingsForm:
        """The form for the selected analysis. Each kind of analysis has one form, which is built on first use."""
        assert self.analysis is not None
        kind = self.analysis.settings.kind
        if kind not in self._forms:
            self._forms[kind] = (SequenceForm if KINDS[kind].repeats_motions else SettingsForm)(KINDS[kind])
            self._forms[kind].edited.connect(self._apply_form)
            if KINDS[kind].motions == "several" and not KINDS[kind].repeats_motions:
                self.sets[kind] = MotionSets(self.document, self._chosen_motions, self._choose_motions)
                self._forms[kind].put_below("motions", self.sets[kind].button)
            self._form_column.insertWidget(0, self._forms[kind])
        return self._forms[kind]

    @property
    def view(self) -> ResultView | None:
        """The result view on show, or None while the preview is shown."""
        shown = self.pictures.currentWidget()
        return shown if isinstance(shown, ResultView) else None

    def view_state(self) -> dict[str, Any]:
        """The selected analysis, page and player position, for `restore_view_state` in a rebuilt tab."""
        view = self.view
        clock = view and view.clock
        return {
            "key": self.list.key,
            "page": view.currentIndex() if view else 0,
            "clock": (clock.position, clock.is_playing) if clock else None,
        }

    def restore_view_state(self, place: dict[str, Any]) -> None:
        if place["key"] in self.document.project.analyses:
            self.list.choose(place["key"])
        if (view := self.view) is not None:
            view.setCurrentIndex(place["page"])
            if view.clock and place["clock"]:
                position, is_playing = place["clock"]
                view.clock.seek(position)
                view.clock.play() if is_playing else view.clock.pause()

    def delete_one_hidden_page(self) -> bool:
        """Delete one hidden result view, and return whether there was one.

        This saves restyling it when the preferences change. The view is built again when it is next needed.
        """
        for kind, view in self._views.items():
            if not view.isVisible():
                self._shown = self._shown if self.isVisible() else None
                view.background_job.cancel()
                shiboken6.delete(self._views.pop(kind))
                return True
        return False

    def set_presenting(self, presenting: bool) -> None:
        """Switch presentation mode, in which the side panels are hidden and the players loop."""
        self._presenting = presenting
        self.notice.set_brief(presenting)
        self.refresh()
        self.title.setVisible(presenting)
        for panel in self._side_panels:
            panel.setVisible(not presenting)
        for shortcut in self._page_shortcuts:
            shortcut.setEnabled(presenting)
        for view in self._views.values():
            view.set_looping(presenting)

    def _step_through_analyses(self, step: int) -> None:
        """Select the next analysis (`step` = 1) or the previous one (−1), and play it from the start."""
        self.list.setCurrentRow((self.list.currentRow() + step) % max(self.list.count(), 1))
        if self.view is not None:
            self.view.restart()

    def refresh(self) -> None:
        project = self.document.project
        self.list.show_entries(
            {key: analysis.name + self._status_suffix(key) for key, analysis in project.analyses.items()}
        )
        key = self.list.key
        for control in (self.run_button, self.duplicate, self.remove):
            control.setEnabled(key is not None)
        self.export.setEnabled(key in project.results)
        shown = None if key is None else self.form
        for form in self._forms.values():
            form.setVisible(form is shown)
        if key is not None:
            self.form.show_analysis(key, project)
        saved = project.results.get(key or 0)
        resumes = saved is not None and saved.is_resumable and not project.is_out_of_date(key or 0)
        self.run_button.setText(tr("Cancel") if key in self.runner.jobs else tr("Resume") if resumes else tr("Run"))
        self.title.setText("" if key is None else self._heading(key))
        self.note.say(self.analysis.note if self.analysis else "")
        self.preview.demonstrations.setVisible(
            self.document.path is None and not project.results and not self.runner.jobs
        )
        if self.isVisible():
            self._show_result(key)
            self._lay_measurements_over(key)

    def _lay_measurements_over(self, key: int | None) -> None:
        """Start a job for measurements that need histories which are not in memory. A refusal is not tried again."""
        is_new = key is not None and key not in self.runner.jobs and self.analysis is not self._overlaid
        if key is not None and is_new and self.document.project.awaits_overlay(key):
            self._overlaid = self.analysis
            self.runner.run(key)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _heading(self, key: int) -> str:
        """The title in presentation mode.

        It names the project and the analysis. It also names the model and the motion, where there is only one.
        """
        project = self.document.project
        inputs = project.inputs(key)
        motions = () if inputs.settings.kind == "estimate" else inputs.motions
        subjects = [entries[0].name for entries in (inputs.models, motions) if len(entries) == 1]
        scale = getattr(inputs.settings, "scale", 1.0)
        if scale != 1 and len(motions) == 1:
            subjects[-1] += f" × {scale:g}"
        names = project.title_block.title, project.analyses[key].name, *map(with_target_names, subjects)
        return "  ·  ".join(dict.fromkeys(filter(None, names)))

    def _status_suffix(self, key: int) -> str:
        if key in self.runner.jobs:
            return "\n" + tr("(running)")
        project = self.document.project
        stale = key in project.results and (project.is_out_of_date(key) or project.results[key].is_superseded)
        return "\n" + tr("(out of date)") if stale else ""

    def _show_result(self, key: int | None) -> None:
        """Show the analysis's run in progress or its saved result. If it has neither, show a preview of its inputs."""
        project, live = self.document.project, self.runner.live.get(key or 0)
        saved, missing_input_notices = (
            live or project.results.get(key or 0),
            () if key is None else project.gone_from(key),
        )
        if key is None or saved is None:
            hint = (
                tr("Add an analysis with New.")
                if key is None
                else tr("Working…")
                if key in self.runner.jobs
                else tr("The model has an error, and is drawn as it last was without one. Mend it on the Models tab.")
                if project.drafts.keys() & project.analyses[key].models
                else tr("Press Run to start.")
            )
            self.preview.show_inputs(None if key is None else project.inputs(key), hint)
            self.pictures.setCurrentWidget(self.preview)
            self.notice.show_notices(missing_input_notices)
            self._shown = None
            return
        # `result_of` adds a notice if the inputs have changed, so that an old verdict is not read as a current one.
        result = saved.result if live else project.result_of(key)
        # Do not warn that a design check is unfinished while it is still running.
        self.notice.show_notices(
            (*missing_input_notices, *(each for each in result.notices if not live or each.code != "check.unfinished"))
        )
        kind = saved.result.kind
        if kind not in self._views:
            self._views[kind] = view_for(kind, self.workspace.jobs)
            self._views[kind].open_history.connect(self._open_history)
            self._views[kind].make_model.connect(self._make_model)
            self._views[kind].set_looping(self._presenting)
            self.pictures.addWidget(self._views[kind])
        view = self._views[kind]
        self.pictures.setCurrentWidget(view)
        is_void = saved.inputs.kind.rejudged is not None and len(result.notices) > len(saved.result.notices)
        if saved is not self._shown or is_void != self._is_void:
            self._shown, self._is_void = saved, is_void
            view.show_result(result if is_void else saved.result, live=live is not None)
            if live is not None and self._watched_job is not self.runner.jobs[key]:
                self._watched_job = self.runner.jobs[key]
                view.restart()

    def _apply_form(self) -> bool:
        """Store the form's values in the project, and return whether they were valid."""
        key, analysis = self.list.key, self.analysis
        if key is not None and analysis is not None:
            with self.form.checking():
                self.document.put(tr("Edit analysis"), "analyses", key, self.form.analysis(analysis))
                return True
        return False

    def _chosen_motions(self) -> Sequence[int]:
        return self.analysis.motions if self.analysis else ()

    def _choose_motions(self, keys: Sequence[int]) -> None:
        if self.list.key is not None and self.analysis is not None:
            self.document.put(
                tr("Edit analysis"), "analyses", self.list.key, self.analysis.replace(motions=tuple(keys))
            )

    def run(self) -> None:
        if self._apply_form() and self.list.key is not None:
            self.runner.run(self.list.key)
        else:
            self._scroll_to_error()

    def run_all(self) -> None:
        for key in self.document.project.to_run():
            self.runner.run(key)

    def _run_or_cancel(self) -> None:
        if self.list.key in self.runner.jobs:
            self.runner.cancel(self.list.key or 0)
        else:
            self.run()

    def _refused(self, key: int, error: InputError) -> None:
        """Select the analysis that could not run, and mark the error on its form."""
        if key in self.document.project.analyses:
            self.list.choose(key)
            models = self.document.project.inputs(key).models
            self.form.mark(labelled(error, draft_of(models[0])) if models and not self.form.names(error) else error)
            self._scroll_to_error()

    def _scroll_to_error(self) -> None:
        """Scroll the form to its first error message, which may be out of view in a long form."""

        def scroll() -> None:
            for complaint in self.form.complaints[:1] if self.analysis else ():
                self._form_area.ensureWidgetVisible(complaint)

        # Scroll in the next turn of the event loop, when the layout has made room for the message.
        QTimer.singleShot(0, self, scroll)

    def suggest(self, model: int | None) -> None:
        """Set the model that a new analysis will use. Selecting an analysis clears the suggestion."""
        self._suggested_model = model

    def add(self, kind: str) -> None:
        """Add an analysis of this kind, with default settings.

        It takes the models and motions of the selected analysis, or else the newest in the project. A model given to
        `suggest` takes precedence. Some kinds start with all of the project's motions, or with none.
        """
        project, definition = self.document.project, KINDS[kind]
        picked = {}
        for shelf, count in (("models", definition.models), ("motions", definition.motions)):
            keys = [key for key in getattr(self.analysis, shelf, ()) if key in getattr(project, shelf)] or list(
                getattr(project, shelf)
            )[-1:]
            if shelf == "models" and self._suggested_model in project.models:
                keys = [self._suggested_model]
            picked[shelf] = tuple(dict.fromkeys(keys[: {"none": 0, "one": 1}.get(count)]))
        if definition.starting_motions != "one":
            picked["motions"] = tuple(project.motions) * (definition.starting_motions == "all")
        values = dict(definition.starting(project.targets))
        for key in picked["models"]:
            values |= definition.initial_settings_for(project.models[key])
        settings = definition.settings(**values)
        self._insert(Analysis(name=definition.presenter.title(), settings=settings, **picked))

    def _insert(self, analysis: Analysis) -> None:
        name = self.document.project.unused_name(analysis.name)
        self.list.choose(self.document.add(tr("Add analysis"), "analyses", analysis.replace(name=name)))

    def _duplicate(self) -> None:
        if self.analysis is not None:
            self._insert(self.analysis)

    def _remove(self) -> None:
        if (key := self.list.key) is not None:
            self.runner.cancel(key)
            self.document.edit(tr("Remove"), self.document.project.without(key))

    def _open_history(self, inputs: Inputs) -> None:
        """Open one run of a study as an analysis of its own, and run it.

        Its model and motion are added to the project if they are not there. An identical analysis is reused.
        """
        self.document.undo_stack.beginMacro(tr("Add analysis"))
        keys = {}
        for shelf, entry in (("models", inputs.model), ("motions", inputs.motion)):
            keys[shelf] = (self._key_of(shelf, entry),)  # type: ignore[arg-type]
        wanted = Analysis(
            name=tr("Run from {study}", study=self.analysis.name if self.analysis else ""),
            settings=inputs.settings,
            **keys,
        )
        matching_analyses = (
            key for key, each in self.document.project.analyses.items() if each.replace(name=wanted.name) == wanted
        )
        self.list.choose(key) if (key := next(matching_analyses, None)) else self._insert(wanted)
        self.document.undo_stack.endMacro()
        if (view := self._views.get("history")) is not None:
            view.forget_choice()
        self.run()

    def _key_of(self, shelf: Shelf, entry: Any) -> int:
        """Add a model or motion unless it is there. One that has since been edited comes back under another name."""
        entries, number = getattr(self.document.project, shelf), 1
        taken, earlier = {each.name for each in entries.values()}, entry
        while True:
            if key := next((key for key, each in entries.items() if each == earlier), None):
                return int(key)
            if earlier.name not in taken:
                return self.document.add("", shelf, earlier)
            name = tr("{name}, before editing", name=entry.name) + f" ({number})" * (number > 1)
            earlier, number = entry.model_copy(update={"name": name}), number + 1

    def _make_model(self, work: Work) -> None:
        job = self.workspace.jobs.submit(tr("Condensing"), work, "frame")
        job.succeeded.connect(self.workspace.model_made)
        job.refused.connect(self.workspace.refused)

    def _export(self) -> None:
        saved, analysis = self.document.project.results[self.list.key or 0], self.analysis
        assert analysis is not None
        if path := dialogs.ask_save(self, tr("Export"), analysis.name, {".xlsx": tr("Excel workbook"), ".csv": "CSV"}):
            job = self.workspace.jobs.submit(tr("Export"), lambda: _run_export(saved, path), saved.inputs.stage)
            job.refused.connect(self.workspace.refused)


def _run_export(saved: SavedResult, path: Path) -> Iterator[Progress[None]]:
    """Write a result's tables to `path`, first recomputing any histories that the project did not keep."""
    for progress in saved.inputs.kind.recompute_histories(saved.result):
        yield Progress(0.8 * progress.fraction, None)
    write_tables(saved.exported(), path)
    yield Progress(1.0, None)
