"""Which view shows which kind of result."""

from yure.show.language import tr
from yure_app.gui.analysis import static_views, study_views
from yure_app.gui.analysis.check_view import CheckView
from yure_app.gui.analysis.history_view import HistoryView
from yure_app.gui.analysis.loads_view import LoadsView
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.analysis.sequence_view import SequenceView
from yure_app.gui.session.jobs import JobQueue, NewestOnly

# The kinds of analysis that need a view of their own. All others get a `PlainView`.
_VIEWS: dict[str, type[ResultView]] = {
    "check": CheckView,
    "history": HistoryView,
    "sequence": SequenceView,
    "static": LoadsView,
    "pushover": static_views.PushoverView,
    "capacity": static_views.CapacityView,
    "estimate": static_views.EstimateView,
    "energy": static_views.EnergyView,
    "ida": study_views.IdaView,
    "orbits": study_views.OrbitView,
    "sweep": study_views.SweepView,
}


class PlainView(ResultView):
    """A page of the result's figures and a page of its tables."""

    def __init__(self) -> None:
        super().__init__()
        self.figures = self.add_figures(tr("Figures"), lambda result: result.figures(), columns=2)
        self.add_tables()


def view_for(kind: str, jobs: JobQueue) -> ResultView:
    """A new, empty view for results of this kind of analysis."""
    view = _VIEWS.get(kind, PlainView)()
    view.background_job = NewestOnly(jobs, view)
    return view
