"""The form and the view of each kind of analysis."""

from yure.analysis.history_result import HistorySettings
from yure_app.analysis.history_view import HistoryView
from yure_app.analysis.kind import Kind, incidence_field, p_delta_field, scale_field, step_field
from yure_app.language import tr
from yure_app.present import units
from yure_app.widgets.fields import Number


def _history() -> Kind:
    free = Number("free_vibration", tr("Free vibration"), tr("Time added after the record, with the ground still"), unit=units.SECOND)
    return Kind(lambda _: HistorySettings(), [scale_field(), incidence_field(), step_field(), free, p_delta_field()], HistoryView)


def kinds() -> dict[str, Kind]:
    return {"history": _history()}
