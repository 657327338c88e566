"""Named sets of motions: choosing a set for an analysis, and saving the present choice as a set."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QPushButton

from yure.base.messages import InputError
from yure.motion.motion import Motion
from yure.project.library import SetLibrary
from yure.show.form import Field, Tick, Values
from yure.show.language import tr
from yure_app.gui.session.document import Document
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import add_entries, menu_button
from yure_app.gui.widgets.form_dialog import FormDialog
from yure_app.home import data_folder


class MotionSets:
    """The Sets button and its menu. A set is stored in the project, and optionally in the user's library too.

    `chosen` returns the keys of the motions that the analysis uses. `choose` replaces them.
    """

    def __init__(
        self, document: Document, chosen: Callable[[], Sequence[int]], choose: Callable[[Sequence[int]], None]
    ) -> None:
        self._document, self._chosen, self._choose = document, chosen, choose
        self._library = SetLibrary(data_folder() / "library" / "sets")
        self.button: QPushButton = menu_button(tr("Sets"), tr("Choose a named set of motions, or name this choice"), [])
        self.button.menu().aboutToShow.connect(self._fill_menu)

    def _fill_menu(self) -> None:
        menu, project = self.button.menu(), self._document.project
        menu.clear()
        add_entries(
            menu, [(tr("All"), partial(self._choose, list(project.motions))), (tr("None"), partial(self._choose, ()))]
        )
        menu.addSeparator()
        add_entries(menu, [(name, partial(self._choose, keys)) for name, keys in project.motion_sets.items()])
        if names := self._library.names():
            add_entries(
                menu.addMenu(tr("My library")), [(name, partial(self._import_from_library, name)) for name in names]
            )
        menu.addSeparator()
        add_entries(menu, [(tr("Name this set…"), self._ask_name)])
        if project.motion_sets or names:
            removals = [(name, partial(self._remove_from_project, name)) for name in project.motion_sets]
            removals += [(f"{tr('My library')}: {name}", partial(self._delete_from_library, name)) for name in names]
            add_entries(menu.addMenu(tr("Remove")), removals)

    def _add_to_project(self, name: str, motions: Sequence[Motion]) -> None:
        self._document.edit(tr("Name a set"), self._document.project.with_set(name, motions))

    def _import_from_library(self, name: str) -> None:
        with dialogs.reporting(self.button):
            self._add_to_project(name, dialogs.reading(self.button, partial(self._library.motions, name)))
            self._choose(self._document.project.motion_sets[name])

    def _remove_from_project(self, name: str) -> None:
        project = self._document.project
        others = {key: keys for key, keys in project.motion_sets.items() if key != name}
        self._document.edit(tr("Remove"), project.model_copy(update={"motion_sets": others}))

    def _delete_from_library(self, name: str) -> None:
        if dialogs.confirm(self.button, tr("Delete “{name}” from the library? This cannot be undone.", name=name)):
            with dialogs.reporting(self.button):
                self._library.remove(name)

    def _ask_name(self) -> None:
        def keep(values: Values) -> None:
            project, name = self._document.project, values["name"].strip()
            motions = [project.motions[key] for key in self._chosen() if key in project.motions]
            if not motions:
                raise InputError("analysis.no-motion", "choose a motion")
            if not name:
                raise InputError("field.missing", "is missing").at(field="name")
            if values["shared"] and (
                name not in self._library.names() or dialogs.confirm(self.button, tr("Replace {names}?", names=name))
            ):
                self._library.add(name, motions)
            self._add_to_project(name, motions)

        fields = [
            Field("name", tr("Name"), tr("Of the motions that are ticked")),
            Tick(
                "shared",
                tr("Keep it in my library too"),
                tr("The library is kept on this computer and shared by all projects"),
            ),
        ]
        FormDialog(
            self.button, tr("Name a set"), tr("Any analysis of several motions can then choose it."), fields, {}, keep
        ).open()
