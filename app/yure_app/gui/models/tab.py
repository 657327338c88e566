"""The Models tab: the list of models, the editor of the selected one, and its drawing and modal properties."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import shiboken6
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from yure import InputError, load_model, save_model
from yure.model import Model, SpaceFrame
from yure.model.display.drafts import Draft
from yure.model.display.kinds import kind_names
from yure.model.display.places import labelled
from yure.model.file import example_names
from yure.model.members.conversion import converted
from yure.show.language import say, tr
from yure_app.gui.models import templates
from yure_app.gui.models.eccentric import EccentricEditor
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.frame import FrameEditor
from yure_app.gui.models.generator import generator_dialog
from yure_app.gui.models.members.editor import MemberEditor
from yure_app.gui.models.members.frame_dialog import SteelFrameDialog, first_values
from yure_app.gui.models.pier import PierEditor
from yure_app.gui.models.properties import Properties
from yure_app.gui.models.spring_models import ShearEditor, SingleMassEditor, StoreyedEditor
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import (
    Banner,
    add_entries,
    button,
    column,
    holding,
    label,
    menu_button,
    row,
    scrolling,
    split,
)
from yure_app.gui.widgets.entry_list import EntryList
from yure_app.gui.widgets.tables import add_action

_EDITORS: dict[str, Callable[[JobQueue], Editor]] = {
    "oscillator": SingleMassEditor,
    "mss": partial(SingleMassEditor, is_mss=True),
    "shear": ShearEditor,
    "eccentric": EccentricEditor,
    "pier": PierEditor,
    "frame": FrameEditor,
    "members": MemberEditor,
}


class ModelsTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.document, self._jobs = workspace.document, workspace.jobs
        self.list, self.problem = EntryList(tr("Models")), Banner("void")
        self.new = menu_button(
            tr("New"),
            tr("From a template or an example"),
            [(name, partial(self._add_template, kind)) for kind, name in kind_names().items()],
        )
        self.new.menu().addSeparator()
        add_entries(
            self.new.menu(),
            [
                (tr("Shear building by the Ai distribution…"), lambda: generator_dialog(self, self.add).open()),
                (tr("Steel frame from spans and schedules…"), self._generate_steel_frame),
            ],
        )
        add_entries(
            self.new.menu().addMenu(tr("Examples")),
            [(name, partial(self._add_example, name)) for name in example_names()],
        )
        self.duplicate = button(tr("Duplicate"), tr("Add a copy of this model"), self._duplicate)
        self.remove = button(tr("Remove"), tr("Remove this model"), self._remove)
        self.import_button = button(tr("Import…"), tr("Read model files"), self.import_model)
        self.export = button(tr("Export…"), tr("Write this model's file"), self._export)
        self.convert = button(
            tr("To member model"),
            tr("Add a member model of this frame, which can take braces and devices"),
            self._convert,
        )
        self._steel_frame = first_values()
        """What the last steel frame was generated from, so that the next one can start there."""
        add_action(self.list, tr("Remove"), self._remove, QKeySequence.StandardKey.Delete)

        self._editors: dict[str, tuple[Editor, QWidget]] = {}
        self.pages, self.pictures, self.properties = (
            QStackedWidget(),
            QStackedWidget(),
            Properties(self._jobs, self._show_analysis_error),
        )
        self.properties.period_chosen.connect(lambda period: self.editor.set(("damping", "period"), period))
        self.pages.addWidget(
            holding(column(label(tr("Add a model with New, or import one."), "heading"), None, margin=6))
        )
        self.pictures.addWidget(QWidget())
        self._shown: tuple[int | None, Model | None, Draft | None] | None = None
        left = holding(
            column(
                self.list,
                self.new,
                self.duplicate,
                self.convert,
                self.import_button,
                self.export,
                self.remove,
                margin=6,
            )
        )
        middle = holding(column(self.problem, (self.pages, 1), spacing=0))
        right = holding(
            column(split("model-pictures", (self.pictures, 340), (self.properties, 290), vertical=True), margin=4)
        )
        self.setLayout(row(split("models", (left, 165), (middle, 660), (right, 535))))
        self.document.changed.connect(self.refresh)
        self.list.chosen.connect(self.refresh)
        self.refresh()

    @property
    def model(self) -> Model | None:
        return self.document.project.models.get(self.list.key or 0)

    @property
    def editor(self) -> Editor:
        """The editor for the selected model. Each kind of model has one editor, which is built on first use."""
        assert self.model is not None
        if self.model.kind not in self._editors:
            editor = _EDITORS[self.model.kind](self._jobs)
            editor.edited.connect(self._apply)
            editor.previewed.connect(self.properties.show_model)
            self._editors[self.model.kind] = editor, scrolling(column(editor, margin=6))
            self.pages.addWidget(self._editors[self.model.kind][1])
            self.pictures.addWidget(editor.picture)
        return self._editors[self.model.kind][0]

    def view_state(self) -> dict[str, Any]:
        """The selected model, storey and page, so that `restore_view_state` can restore them in a rebuilt tab."""
        editor = self._editors.get(self.model.kind, (None,))[0] if self.model else None
        storey = (editor.storeys.current, editor.pages.currentIndex()) if isinstance(editor, StoreyedEditor) else None
        return {"key": self.list.key, "storey": storey}

    def restore_view_state(self, place: dict[str, Any]) -> None:
        if place["key"] in self.document.project.models:
            self.list.choose(place["key"])
            if self.isVisible() and place["storey"] and isinstance(editor := self.editor, StoreyedEditor):
                editor.storeys.choose(place["storey"][0])
                editor.pages.setCurrentIndex(place["storey"][1])

    def delete_one_hidden_page(self) -> bool:
        """Delete one hidden editor, and return whether there was one.

        This saves restyling it when the preferences change. The editor is built again when it is next needed.
        """
        for kind, (editor, page) in self._editors.items():
            if not page.isVisible():
                self._shown = self._shown if self.isVisible() else None
                self._jobs.cancel_aside()
                del self._editors[kind]
                for part in (editor.picture, page):
                    shiboken6.delete(part)
                return True
        return False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        project = self.document.project
        self.list.show_entries(
            {
                key: model.name + ("\n" + tr("(has an error)")) * (key in project.drafts)
                for key, model in project.models.items()
            }
        )
        model, draft = self.model, project.drafts.get(self.list.key or 0)
        for control in (self.duplicate, self.remove):
            control.setEnabled(model is not None)
        self.export.setEnabled(model is not None and draft is None)
        self.convert.setVisible(isinstance(model, SpaceFrame))
        self.convert.setEnabled(draft is None)
        if not self.isVisible() or (self.list.key, model, draft) == self._shown:
            return
        if model is not None and (self._shown is None or self._shown[0] != self.list.key):
            self.editor.forget_model()
        self._shown = self.list.key, model, draft
        self.properties.setVisible(model is not None)
        self.problem.say()
        if model is None:
            self.pages.setCurrentIndex(0)
            self.pictures.setCurrentIndex(0)
            return
        error = None
        try:
            if draft is not None:
                self.editor.validated(draft)
        except InputError as found:
            error = found
        self._show_editor(draft or self.editor.draft_of(model), model, error)
        self.properties.show_model(None if error else model)

    def _show_editor(self, draft: Draft, model: Model, error: InputError | None) -> None:
        self.editor.show_draft(draft, model, error)
        self.pages.setCurrentWidget(self._editors[model.kind][1])
        self.pictures.setCurrentWidget(self.editor.picture)
        self.problem.say(say(labelled(error, draft)) if error else "")

    def _show_analysis_error(self, error: InputError) -> None:
        """Show why the modal analysis failed for a model whose values are valid, such as an unstable one."""
        if self.model is not None:
            self._show_editor(self.editor.draft, self.model, error)

    def _apply(self, draft: Draft) -> None:
        """Store an edit in the project.

        An invalid draft is stored too, beside the last valid model, so that it can be undone, saved and corrected.
        """
        key, project = self.list.key or 0, self.document.project
        try:
            project = project.put("models", key, self.editor.validated(draft))
            project = project.model_copy(update={"drafts": {k: v for k, v in project.drafts.items() if k != key}})
        except InputError:
            project = project.put("drafts", key, draft)
        self.document.edit(tr("Edit model"), project)

    def add(self, model: Model) -> None:
        self.list.choose(self.document.add(tr("Add model"), "models", model))

    def _add_template(self, kind: str) -> None:
        self.add(templates.template(kind))

    def _generate_steel_frame(self) -> None:
        def use(model: Model, values: Draft) -> None:
            self._steel_frame = values
            self.add(model)

        SteelFrameDialog(self, self._jobs, self._steel_frame, use).open()

    def _convert(self) -> None:
        frame = self.model
        assert isinstance(frame, SpaceFrame)
        try:
            model, notices = dialogs.reading(self, partial(converted, frame))
        except InputError as error:
            dialogs.complain(self, labelled(error, self.editor.draft) if error.field else error)
            return
        self.add(model.model_copy(update={"name": tr("{name}, members", name=frame.name)}))
        dialogs.tell(self, *map(say, notices))

    def _add_example(self, name: str) -> None:
        self.add(load_model(f"example:{name}"))

    def _duplicate(self) -> None:
        project, source = self.document.project, self.list.key or 0
        name = tr("{name} copy", name=project.models[source].name)
        project, key = project.added("models", project.models[source].replace(name=name))
        self.document.edit(
            tr("Add model"),
            project.put("drafts", key, {**project.drafts[source], "name": name})
            if source in project.drafts
            else project,
        )
        self.list.choose(key)

    def _remove(self) -> None:
        if dialogs.may_remove(self, self.document.project.users_of(key := self.list.key or 0)):
            self.document.edit(tr("Remove"), self.document.project.without(key))

    def import_model(self) -> None:
        self.import_files(dialogs.ask_files(self, tr("Import"), f"{tr('Model file')} (*.toml)"))

    def import_files(self, paths: Sequence[Path]) -> None:
        errors = []
        for path in paths:
            try:
                model = dialogs.reading(self, partial(load_model, path))
                self.add(model if model.name else model.replace(name=path.stem))
            except InputError as error:
                errors.append(error)
        if errors:
            dialogs.complain(self, *errors)

    def _export(self) -> None:
        if self.model is not None and (
            path := dialogs.ask_save(self, tr("Export"), self.model.name, {".toml": tr("Model file")})
        ):
            with dialogs.reporting(self):
                save_model(self.model, path)
