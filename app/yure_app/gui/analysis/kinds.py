"""The form and the view of each kind of analysis."""

from yure.analysis.capacity.run import CapacitySettings
from yure.analysis.energy.run import EnergySettings
from yure.analysis.estimate.result import EstimateSettings
from yure.analysis.history.result import HistorySettings
from yure.analysis.ida.run import IdaSettings
from yure.analysis.inelastic.run import InelasticSettings
from yure.analysis.orbits.run import OrbitSettings
from yure.analysis.pushover.result import PushoverSettings
from yure.analysis.sweep.run import SweepSettings
from yure_app.gui.analysis import static_views, study_views
from yure_app.gui.analysis.history_view import HistoryView
from yure_app.gui.analysis.kind import Kind
from yure_app.gui.analysis.setting_fields import setting_fields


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
