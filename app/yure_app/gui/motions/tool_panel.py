"""The panel that makes new motions: a choice of tool, and the form of that tool."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QComboBox, QWidget

from yure.base.messages import InputError
from yure.motion.display.spectra import target_options
from yure.motion.motion import Motion
from yure.show.language import tr
from yure_app.gui.motions.design_tools import design_tools
from yure_app.gui.motions.tools import ToolOutput, processing_tools
from yure_app.gui.session.workspace import Workspace
from yure_app.gui.widgets.basics import button, column, combo, label
from yure_app.gui.widgets.form import Form


class ToolPanel(QWidget):
    def __init__(self, workspace: Workspace, selection: Callable[[], Sequence[Motion]]) -> None:
        super().__init__()
        self._workspace, self._selection = workspace, selection
        self.tools = [*processing_tools(), *design_tools()]
        self.choice = combo(
            tr("What to make. The original is never altered."),
            [(index, tool.title) for index, tool in enumerate(self.tools)],
        )
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.about = label(role="muted")
        # The Motions tab places this button outside the panel, so that it stays in view when a long form scrolls.
        self.make = button(tr("Make"), tr("Add the result to the project as a new motion"), self.run, primary=True)
        self._forms: dict[int, Form] = {}
        self._layout = column(label(tr("Make a new motion"), "heading"), self.choice, self.about)
        self.setLayout(self._layout)
        self.choice.currentIndexChanged.connect(self.refresh)
        workspace.tool_refused.connect(self._refused)
        self.refresh()

    @property
    def form(self) -> Form:
        """The form of the selected tool, which is built on first use."""
        index = self.choice.currentIndex()
        if index not in self._forms:
            self._forms[index] = Form(self.tools[index].fields, self.tools[index].defaults)
            self._layout.addWidget(self._forms[index])
        return self._forms[index]

    def refresh(self) -> None:
        tool, shown = self.tools[self.choice.currentIndex()], self.form
        for form in self._forms.values():
            form.setVisible(form is shown)
        if "target" in shown.fields:
            shown.offer("target", target_options(self._workspace.document.project.targets))
        self.about.setText(tool.about)
        self.make.setEnabled(bool(self._selection()) or not tool.needs_motion)

    def run(self) -> None:
        """Run the selected tool on the selected motions. If it is cancelled, the motions already finished are kept."""
        tool, form, motions = self.tools[self.choice.currentIndex()], self.form, list(self._selection())
        with form.checking():
            values = form.values()
            if tool.needs_motion and not motions:
                raise InputError("analysis.no-motion", "choose a motion")
            job = self._workspace.jobs.submit(tool.title, lambda: tool.work(motions, values), tool.stage)
            workspace, index = self._workspace, self.choice.currentIndex()
            job.progressed.connect(workspace.making_motions)
            job.succeeded.connect(workspace.motions_made)
            job.cancelled.connect(lambda so_far: workspace.motions_made.emit(so_far or ToolOutput()))
            job.refused.connect(lambda error: workspace.tool_refused.emit(index, error))

    def _refused(self, index: int, error: InputError) -> None:
        self.choice.setCurrentIndex(index)
        self.form.mark(error)
