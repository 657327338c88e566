"""The form and the view of each kind of analysis."""

from yure.analysis.capacity import CapacitySettings
from yure.analysis.energy_estimate import EnergySettings
from yure.analysis.estimate_result import EstimateSettings
from yure.analysis.history_result import HistorySettings
from yure.analysis.ida import IdaSettings
from yure.analysis.inelastic import InelasticSettings
from yure.analysis.orbit_study import OrbitSettings
from yure.analysis.pushover_result import PushoverSettings
from yure.analysis.sweep import SweepSettings
from yure_app.analysis import static_views, study_views
from yure_app.analysis.history_view import HistoryView
from yure_app.analysis.kind import Kind
from yure_app.analysis.setting_fields import setting_fields


def kinds() -> dict[str, Kind]:
    fields = setting_fields()
    return {
        "history": Kind(lambda _: HistorySettings(), fields["history"], HistoryView),
        "pushover": Kind(
            lambda _: PushoverSettings(patterns=("ai", "map2")),
            fields["pushover"],
            static_views.PushoverView,
            motions="none",
        ),
        "capacity": Kind(
            lambda project: CapacitySettings(target=project.targets[0]),
            fields["capacity"],
            static_views.CapacityView,
            motions="none",
        ),
        "estimate": Kind(
            lambda project: EstimateSettings(target=project.targets[0]),
            fields["estimate"],
            static_views.EstimateView,
            motions="several",
        ),
        "energy": Kind(lambda _: EnergySettings(), fields["energy"], static_views.EnergyView),
        "ida": Kind(lambda _: IdaSettings(), fields["ida"], study_views.IdaView, motions="several"),
        "orbits": Kind(
            lambda project: OrbitSettings(target=project.targets[-1]),
            fields["orbits"],
            study_views.OrbitView,
            models="several",
            motions="several",
        ),
        "sweep": Kind(lambda _: SweepSettings(), fields["sweep"], study_views.SweepView),
        "inelastic": Kind(lambda _: InelasticSettings(), fields["inelastic"], study_views.InelasticView, models="none"),
    }
