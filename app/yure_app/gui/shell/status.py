"""The job queue in the status bar: what is running, how far it is, and Cancel."""

from PySide6.QtWidgets import QMenu, QProgressBar, QWidget

from yure.show.language import tr
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets.basics import add_entries, button, label, row


class JobStatus(QWidget):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__()
        self._jobs = jobs
        self.title, self.bar = label(wrap=False), QProgressBar(textVisible=False)
        self.bar.setFixedSize(180, 10)
        self.waiting = button("", tr("The jobs that wait. Choose one to cancel it."))
        self.waiting.setMenu(QMenu(self))
        self.waiting.menu().aboutToShow.connect(self._list_waiting)
        self.cancel = button(tr("Cancel"), tr("Stop the running job"), jobs.cancel_current)
        self.setLayout(row(self.title, self.bar, self.cancel, self.waiting))
        # The status bar keeps its height, so that plots do not jump when a job starts.
        self.setMinimumHeight(self.cancel.sizeHint().height())
        jobs.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        pending = self._jobs.pending
        for part in (self.title, self.bar, self.cancel):
            part.setVisible(bool(pending))
        self.waiting.setVisible(len(pending) > 1)
        self.waiting.setText(tr("{count} waiting", count=len(pending) - 1))
        if pending:
            job = pending[0]
            self.title.setText(
                tr("Preparing the calculation for this computer. This happens only once.")
                if job.worker.waiting
                else job.title[:60]
            )
            self.bar.setMaximum(1000 if job.shown else 0)
            self.bar.setValue(round(1000 * job.fraction))

    def _list_waiting(self) -> None:
        self.waiting.menu().clear()
        entries = [(tr("Cancel {name}", name=job.title), job.cancel) for job in self._jobs.pending[1:]]
        add_entries(
            self.waiting.menu(),
            [*entries, (tr("Cancel all"), self._jobs.cancel_queue)],
        )
