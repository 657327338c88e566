"""Which view shows which kind of result."""

from yure.show.language import tr
from yure_app.gui.analysis import static_views, study_views
from yure_app.gui.analysis.check_view import CheckView
from yure_app.gui.analysis.history_view import HistoryView
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.session.jobs import JobQueue, NewestOnly

# Only the kinds that need more than their figures and tables.
_VIEWS: dict[str, type[ResultView]] = {
    "check": CheckView,
    "history": HistoryView,
    "pushover": static_views.PushoverView,
    "capacity": static_views.CapacityView,
    "estimate": static_views.EstimateView,
    "energy": static_views.EnergyView,
    "ida": study_views.IdaView,
    "orbits": study_views.OrbitView,
    "sweep": study_views.SweepView,
}


class PlainView(ResultView):
    def __init__(self) -> None:
        super().__init__()
        self.figures = self.add_figures(tr("Figures"), lambda result: result.figures(), columns=2)
        self.add_tables()


def view_for(kind: str, jobs: JobQueue) -> ResultView:
    view = _VIEWS.get(kind, PlainView)()
    view.aside = NewestOnly(jobs)
    return view
