"""What all tabs share."""

from dataclasses import dataclass

from yure_app.gui.session.document import Document
from yure_app.gui.session.jobs import JobQueue


@dataclass(frozen=True)
class Workspace:
    document: Document
    jobs: JobQueue
