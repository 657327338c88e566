"""Running a project's analyses on the job queue, and keeping their results."""

import time

from PySide6.QtCore import QObject, Signal

from yure.analysis.kinds import Inputs
from yure.project.entries import SavedResult
from yure.show.result import Result
from yure_app.gui.session.document import Document
from yure_app.gui.session.jobs import Job, JobQueue

# The interval at which a running study's finished runs are stored in the project.
_SECONDS_PER_KEEP = 2.0


class Runner(QObject):
    """Runs analyses. While one runs, `jobs` has its job and `live` its result so far, under the analysis's key."""

    changed = Signal(int)
    """Carries the key of an analysis that has started, progressed or ended."""
    refused = Signal(int, object)
    """Carries the key of an analysis and the `InputError` that stopped it."""

    def __init__(self, parent: QObject, document: Document, jobs: JobQueue) -> None:
        super().__init__(parent)
        self._document, self._queue = document, jobs
        self.jobs: dict[int, Job] = {}
        self.live: dict[int, SavedResult] = {}
        self._last_kept = 0.0

    def run(self, key: int) -> None:
        self.cancel(key)
        project = self._document.project
        inputs = project.inputs(key)
        job = self.jobs[key] = self._queue.submit(project.analyses[key].name, lambda: project.start(key), inputs.stage)
        job.progressed.connect(lambda result: self._progressed(key, inputs, result))
        job.succeeded.connect(lambda result: self._keep(key, inputs, result))
        job.progressed.connect(
            lambda result: self._keep_partial_result(key, inputs, result) if self._is_due() else None
        )
        job.cancelled.connect(lambda result: self._keep_partial_result(key, inputs, result))
        job.refused.connect(lambda error: self.refused.emit(key, error))
        job.ended.connect(lambda: self._ended(key))
        self.changed.emit(key)

    def cancel(self, key: int) -> None:
        if key in self.jobs:
            self.jobs[key].cancel()

    def _progressed(self, key: int, inputs: Inputs, result: Result) -> None:
        self.live[key] = SavedResult.model_construct(inputs=inputs, result=result)
        self.changed.emit(key)

    def _keep(self, key: int, inputs: Inputs, result: Result) -> None:
        # A result that is already on show is not drawn a second time.
        if key not in self.live or self.live[key].result is not result:
            self._progressed(key, inputs, result)
        self._document.keep_result(key, self.live[key])

    def _keep_partial_result(self, key: int, inputs: Inputs, result: Result) -> None:
        """Store an unfinished study's finished runs in the project, so that the autosave has them too."""
        if self._document.project.gains_by(key, result):
            self._keep(key, inputs, result)

    def _is_due(self) -> bool:
        if due := time.monotonic() - self._last_kept > _SECONDS_PER_KEEP:
            self._last_kept = time.monotonic()
        return due

    def _ended(self, key: int) -> None:
        del self.jobs[key]
        self.live.pop(key, None)
        self.changed.emit(key)
