"""The Motions tab: the motions of the project and of the user's library, their plots, and tools to make more."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from yure.base.messages import InputError
from yure.motion import examples, export
from yure.motion.display.purpose import purpose_lines
from yure.motion.display.spectra import with_target_names
from yure.motion.examples import bundled_motion
from yure.motion.motion import Motion
from yure.project.library import Library
from yure.show.language import say, tr
from yure_app.gui.motions.fit_page import FitPage
from yure_app.gui.motions.importer import Importer
from yure_app.gui.motions.listing import MotionList
from yure_app.gui.motions.pages import ComparePage, EnergyPage, Page, SpectrumPage, WaveformPage
from yure_app.gui.motions.targets import TargetsDialog
from yure_app.gui.motions.tool_panel import ToolPanel
from yure_app.gui.motions.tools import ToolOutput
from yure_app.gui.session.jobs import in_one_go
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import (
    Banner,
    add_entries,
    button,
    column,
    combo,
    holding,
    label,
    menu_button,
    row,
    scrolling,
    split,
)
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.tables import add_action
from yure_app.gui.widgets.wrapping import breakable
from yure_app.home import data_folder


class MotionsTab(QWidget):
    def __init__(self, workspace: Workspace, importer: Importer) -> None:
        super().__init__()
        self.workspace, self.document = workspace, workspace.document
        self.library = Library(data_folder() / "library")
        self.importer = importer
        self.in_project, self.in_library = MotionList(), MotionList()
        self.shelves = QTabWidget()
        self.shelves.addTab(self.in_project, tr("Project"))
        self.shelves.addTab(self.in_library, tr("My library"))
        self.name = QLineEdit()
        self.name.setToolTip(tr("The motion's name"))
        uses = [
            ("record", tr("A record, scaled to each level")),
            ("rare", tr("A design wave for level {number}", number=1)),
            ("very-rare", tr("A design wave for level {number}", number=2)),
            ("fitted", tr("A design wave, as it was fitted")),
        ]
        self.use = combo(tr("How a design check takes the selected motions. A design wave is run as it is."), uses)
        self.use.setSizeAdjustPolicy(self.use.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.use.activated.connect(self._set_use)
        self.provenance, self.tools = label(role="muted"), ToolPanel(workspace, lambda: self.shelf.motions)
        self.waveforms, self.spectra, self.energy = (
            WaveformPage(workspace),
            SpectrumPage(workspace),
            EnergyPage(workspace),
        )
        self.compare, self.fit = ComparePage(workspace), FitPage(workspace, self._project_key)
        self.pages, self.empty = QTabWidget(), Banner()
        titles = tr("Waveforms"), tr("Spectra"), tr("Energy"), tr("Compare"), tr("Fit")
        for page, title in zip(
            (self.waveforms, self.spectra, self.energy, self.compare, self.fit), titles, strict=True
        ):
            self.pages.addTab(page, title)
        self._shown: object = None

        self.targets = button(
            tr("Design spectra…"),
            tr("Code spectra and tables of your own"),
            lambda: TargetsDialog(self, self.document).open(),
        )
        fields = scrolling(
            column(label(tr("Name"), "heading"), self.name, self.use, self.provenance, self.tools, None, margin=6)
        )
        form = holding(column((fields, 1), column(self.tools.make, self.targets, margin=6), spacing=0))
        pictures = holding(column(self.empty, (self.pages, 1000), None, spacing=0))
        self.setLayout(
            row(
                split(
                    "motions",
                    (holding(column(self.shelves, *self._buttons(), margin=6)), 320),
                    (form, 250),
                    (pictures, 790),
                )
            )
        )

        self.document.changed.connect(self.refresh)
        workspace.motions_made.connect(self._add_tool_output)
        workspace.making_motions.connect(self._show_fit_in_progress)
        self.shelves.currentChanged.connect(self._shelf_changed)
        self.name.editingFinished.connect(self._rename)
        for signal in (self.in_project.chosen, self.in_library.chosen, self.pages.currentChanged):
            signal.connect(self._show_selection)
        self.refresh()

    def _buttons(self) -> list[Any]:
        sources = [
            (tr("Files…"), self.importer.choose_files),
            (tr("Folder…"), self.importer.choose_folder),
            (tr("Paste from a spreadsheet"), self.importer.paste),
        ]
        self.import_button = menu_button(
            tr("Import"), tr("Files and folders can also be dropped on the window"), sources
        )
        add_entries(
            self.import_button.menu().addMenu(tr("Synthetic examples")),
            [
                (bundled_motion(name).name, lambda name=name: self.importer.arrived.emit([bundled_motion(name)]))
                for name in examples.NAMES
            ],
        )
        self.export = button(tr("Export…"), tr("Write the motion as CSV or AT2"), self._export)
        self.transfer = button(
            "", tr("The library is kept on this computer and shared by all projects"), self._transfer
        )
        self.remove = button(tr("Remove"), tr("Remove the selected motions"), self._remove)
        for shelf in (self.in_project, self.in_library):
            add_action(shelf.tree, tr("Remove"), self._remove, QKeySequence.StandardKey.Delete)
            add_action(shelf.tree, tr("Paste from a spreadsheet"), self.importer.paste, QKeySequence.StandardKey.Paste)
        return [row(self.import_button, self.export), row(self.transfer, self.remove)]

    @property
    def shelf(self) -> MotionList:
        """The list on show: the project's motions or the library's."""
        return self.in_library if self.shelves.currentIndex() else self.in_project

    def _project_key(self) -> int | None:
        """The key of the first selected motion in the project. It is None if there is none, or the library is shown."""
        return next(iter(self.in_project.keys), None) if self.shelf is self.in_project else None

    def _forms(self) -> list[Form]:
        """The forms whose values are not stored in the project, and would be lost when the tab is rebuilt."""
        return [
            self.tools.form,
            *(form for page in (self.spectra, self.energy, self.compare) for form in page.findChildren(Form)),
        ]

    def view_state(self) -> dict[str, Any]:
        """The selection, search, page, tool and form values, for `restore_view_state` in a rebuilt tab."""
        values = {}
        for number, form in enumerate(self._forms()):
            with suppress(InputError):
                values[number] = form.values()
        return {
            "keys": self.in_project.keys,
            "search": self.in_project.search.text(),
            "page": self.pages.currentIndex(),
            "tool": self.tools.choice.currentIndex(),
            "values": values,
        }

    def restore_view_state(self, place: dict[str, Any]) -> None:
        self.tools.choice.setCurrentIndex(place["tool"])
        self.in_project.choose([key for key in place["keys"] if key in self.document.project.motions])
        self.in_project.search.setText(place["search"])
        self.pages.setCurrentIndex(place["page"])
        for number, values in place["values"].items():
            self._forms()[number].set_values(values)
        self._shown = None
        self._show_selection()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_selection()

    def refresh(self) -> None:
        self.in_project.show_motions(self.document.project.motions)
        self._show_selection()

    def _shelf_changed(self) -> None:
        if self.shelf is self.in_library:
            with dialogs.reporting(self):
                motions, errors = dialogs.reading(self, self.library.contents)
                self.in_library.show_motions(motions)
                dialogs.complain(self, *errors)
        self._show_selection()

    def _show_selection(self) -> None:
        motions, project, page = self.shelf.motions, self.document.project, self.pages.currentWidget()
        assert isinstance(page, Page)
        single = motions[0] if len(motions) == 1 else None
        self.name.setEnabled(single is not None and self.shelf is self.in_project)
        self.name.setText(with_target_names(single.name) if single else "")
        self.name.setCursorPosition(0)
        uses = {motion.design_level or ("fitted" if motion.is_design_wave else "record") for motion in motions}
        self.use.setCurrentIndex(self.use.findData(uses.pop()) if len(uses) == 1 else -1)
        self.use.setEnabled(bool(motions) and self.shelf is self.in_project)
        facts = (
            [
                tr("{count:,} samples at {dt:g} s", count=single.samples, dt=single.dt),
                *map(say, single.provenance),
                *purpose_lines(single),
            ]
            if single
            else []
        )
        self.provenance.setText(breakable(with_target_names("\n".join(facts))))
        self.transfer.setText(tr("Add to library") if self.shelf is self.in_project else tr("Add to project"))
        for control in (self.transfer, self.remove, self.pages):
            control.setEnabled(bool(motions))
        self.export.setEnabled(single is not None)
        self.pages.setVisible(bool(motions))
        self.empty.say("" if motions else tr("Import records, drop them on the window, or make random-phase waves."))
        self.tools.refresh()
        wanted = page, motions, project.targets, project.matches.get(self._project_key() or 0)
        if motions and self.isVisible() and wanted != self._shown:
            self._shown = wanted
            page.show_motions(motions)

    def _show_fit_in_progress(self, output: ToolOutput) -> None:
        if output.live is not None:
            self.pages.setCurrentWidget(self.fit)
            self.pages.show()
            self.empty.say()
            self.fit.sheets.setCurrentIndex(0)
            self.fit.show_live(output.live)
            self._shown = None

    def add_imported(self, motions: Sequence[Motion]) -> None:
        self._add(tr("Import"), ToolOutput([(motion, None) for motion in motions]))

    def _add_tool_output(self, output: ToolOutput) -> None:
        self._add(tr("Make motion"), output)

    def _add(self, text: str, output: ToolOutput) -> None:
        """Add motions to the project, select the result, and turn to the page that suits it.

        `text` names the edit in the undo list.
        """
        project, keys = self.document.project, []
        for motion, match in output.motions:
            project, key = project.added("motions", motion.replace(name=project.unused_motion_name(motion.name)))
            project = project.put("matches", key, match) if match else project
            keys.append(key)
        self.document.edit(text, project)
        if keys:
            self.shelves.setCurrentWidget(self.in_project)
            self.in_project.choose(keys if output.compare else keys[-1:])
            if output.compare or output.motions[-1][1] or self.pages.currentWidget() is self.fit:
                self.pages.setCurrentWidget(
                    self.compare if output.compare else self.fit if output.motions[-1][1] else self.waveforms
                )
        self._show_selection()

    def _rename(self) -> None:
        if self.name.isModified() and (key := self._project_key()) is not None:
            self.document.put(
                tr("Rename"), "motions", key, self.document.project.motions[key].replace(name=self.name.text())
            )

    def _set_use(self) -> None:
        """Store whether a design check takes the selected motions as records or as design waves."""
        project, use = self.document.project, self.use.currentData()
        for key in self.in_project.keys:
            project = project.put("motions", key, project.motions[key].replace(use=None if use == "fitted" else use))
        self.document.edit(tr("Edit motion"), project)
        self._show_selection()

    def _transfer(self) -> None:
        """Copy the selected motions from the project to the library, or from the library to the project."""
        if self.shelf is self.in_library:
            self._add(tr("Add to project"), ToolOutput([(motion, None) for motion in self.shelf.motions]))
            return
        with dialogs.reporting(self):
            paths: Sequence[Any] = [self.library.add(motion) for motion in self.shelf.motions]
            self.shelves.setCurrentWidget(self.in_library)
            self.in_library.choose(paths)

    def _remove(self) -> None:
        keys = self.shelf.keys
        if self.shelf is self.in_project:
            if dialogs.may_remove(self, self.document.project.users_of(*keys)):
                self.document.edit(tr("Remove"), self.document.project.without(*keys))
        elif keys and dialogs.confirm(
            self, tr("Delete {count} from the library? This cannot be undone.", count=len(keys))
        ):
            with dialogs.reporting(self):
                for path in keys:
                    self.library.remove(path)
            self._shelf_changed()

    def _export(self) -> None:
        motion = self.shelf.motions[0]
        if path := dialogs.ask_save(
            self, tr("Export"), motion.name, {".csv": "CSV", ".xlsx": tr("Excel workbook"), ".AT2": "PEER AT2"}
        ):
            vertical = motion.vertical is not None
            others = [each for each in export.paths_for(motion.components, path, vertical=vertical) if each != path]
            if dialogs.may_replace(self, others):
                write = partial(export.write_motion, motion, path, vertical=vertical)
                job = self.workspace.jobs.submit(tr("Export"), in_one_go(write))
                job.refused.connect(self.workspace.refused)
