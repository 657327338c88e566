"""The document and jobs that all tabs share. They outlive the tabs, so rebuilding the tabs loses no job's result."""

from PySide6.QtCore import QObject, Signal

from yure_app.gui.session.document import Document
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.session.runner import Runner


class Workspace(QObject):
    """The document, the job queue and the runner.

    A job that the user starts delivers its result through these signals. It never delivers to a widget directly,
    because the widget may have been rebuilt by then.
    """

    model_made = Signal(object)
    making_motions = Signal(object)
    """Carries the motions that a running tool of the Motions tab has made so far."""
    motions_made = Signal(object)
    tool_refused = Signal(int, object)
    """Carries the index of a tool of the Motions tab, and the `InputError` that stopped it."""
    refused = Signal(object)
    """Carries an `InputError` to be shown in a message box."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.jobs = Document(self), JobQueue(self)
        self.runner = Runner(self, self.document, self.jobs)
