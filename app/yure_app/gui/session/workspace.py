"""What all tabs share. It outlives them, so a job loses nothing when the tabs are drawn again."""

from PySide6.QtCore import QObject, Signal

from yure_app.gui.session.document import Document
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.session.runner import Runner


class Workspace(QObject):
    """A job that the user starts hands over its result through these signals, and never to a widget."""

    model_made = Signal(object)
    making_motions = Signal(object)
    motions_made = Signal(object)
    tool_refused = Signal(int, object)
    refused = Signal(object)
    """With an `InputError` that is to be shown in a message box."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.jobs = Document(self), JobQueue(self)
        self.runner = Runner(self, self.document, self.jobs)
