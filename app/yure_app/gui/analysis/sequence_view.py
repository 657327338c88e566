"""The pages of a sequence of motions: those of its time history, and each motion's peaks."""

from typing import Any

from yure.analysis.history.result import HistoryResult
from yure.analysis.sequence import display
from yure.analysis.sequence.result import SequenceResult
from yure.show.language import tr
from yure.show.result import Result
from yure_app.gui.analysis.history_view import HistoryView
from yure_app.gui.widgets.basics import label, row


class SequenceView(HistoryView):
    """Its `result` is the time history of the joined record."""

    sequence: SequenceResult

    def _add_first_pages(self) -> None:
        above = row(label(display.datum_text(), "muted"), margin=4)
        self.shocks = self.add_figures(tr("Each motion"), lambda _: display.shock_profiles(self.sequence), above=above)

    def _shown_with(self, _history: HistoryResult) -> Any:
        return self.sequence

    def show_result(self, result: Result, *, live: bool = False) -> None:
        assert isinstance(result, SequenceResult)
        self.sequence = result
        super().show_result(result.history, live=live)
