"""The start screen: what will be analysed, shown until there is a result."""

from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout, QWidget

from yure.analysis.kinds import Inputs
from yure.motion.display.waveforms import waveforms
from yure.show.drawing import Pose
from yure.show.language import tr
from yure_app.gui.plots.plot import Plot
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.widgets.basics import button, column, holding, label, row


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.hint, self.structure, self.motion = label(role="heading"), StructureView(), Plot()
        self._buttons = QGridLayout()
        self.demonstrations = holding(column(label(tr("Or watch a demonstration:"), "muted"), self._buttons, margin=6))
        self.setLayout(
            column(
                row(self.hint, margin=6),
                (self.structure, 2000),
                (self.motion, 1000),
                self.demonstrations,
                None,
                spacing=3,
            )
        )
        self._shown: object = None

    def offer_demonstrations(self, actions: dict[str, Callable[[], object]]) -> None:
        """Add a button for each demonstration. `actions` maps its title to the function that opens it."""
        for index, (title, action) in enumerate(actions.items()):
            self._buttons.addWidget(button(title, tr("Open it as a new project and run it"), action), *divmod(index, 2))

    def show_inputs(self, inputs: Inputs | None, hint: str) -> None:
        """Draw the analysis's first model and first motion, under the heading `hint`."""
        self.hint.setText(hint)
        self.structure.setVisible(bool(inputs and inputs.models))
        self.motion.setVisible(bool(inputs and inputs.motions))
        if inputs and (inputs.models, inputs.motions) != self._shown:
            self._shown = inputs.models, inputs.motions
            if inputs.models:
                self.structure.set_model(inputs.model)
                self.structure.show_pose(Pose())
            if inputs.motions:
                self.motion.show_figure(waveforms(inputs.motion)[0])
