"""The kinds of analysis that a project can hold, and how each is started."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from yure.analysis.capacity.run import CapacityResult, CapacitySettings, run_capacity
from yure.analysis.energy.run import EnergyResult, EnergySettings, run_energy_estimate
from yure.analysis.estimate.result import EstimateResult, EstimateSettings
from yure.analysis.estimate.run import run_estimate
from yure.analysis.history.result import HistoryResult, HistorySettings
from yure.analysis.history.run import run_history
from yure.analysis.ida.run import IdaResult, IdaSettings, run_ida
from yure.analysis.inelastic.run import InelasticResult, InelasticSettings, run_inelastic
from yure.analysis.orbits.run import OrbitResult, OrbitSettings, run_orbit_study
from yure.analysis.pushover.result import PushoverResult, PushoverSettings
from yure.analysis.pushover.run import run_pushover
from yure.analysis.sweep.run import SweepResult, SweepSettings, run_sweep
from yure.messages import InputError
from yure.model import Model
from yure.motion.motion import Motion
from yure.progress import Progress
from yure.values import Value

Settings = Annotated[
    HistorySettings
    | PushoverSettings
    | CapacitySettings
    | EstimateSettings
    | EnergySettings
    | IdaSettings
    | OrbitSettings
    | SweepSettings
    | InelasticSettings,
    Field(discriminator="kind"),
]
Result = Annotated[
    HistoryResult
    | PushoverResult
    | CapacityResult
    | EstimateResult
    | EnergyResult
    | IdaResult
    | OrbitResult
    | SweepResult
    | InelasticResult,
    Field(discriminator="kind"),
]


class Inputs(Value):
    """All that a result depends on."""

    models: tuple[Model, ...]
    motions: tuple[Motion, ...]
    settings: Settings

    def same_numbers(self, other: "Inputs") -> bool:
        """Equal but for names."""
        return self.settings == other.settings and self._numbers() == other._numbers()

    def _numbers(self) -> list[Value]:
        return [each.model_copy(update={"name": ""}) for each in (*self.models, *self.motions)]

    @property
    def model(self) -> Model:
        if not self.models:
            raise InputError("analysis.no-model", "choose a model").at(field="models")
        return self.models[0]

    @property
    def motion(self) -> Motion:
        if not self.motions:
            raise InputError("analysis.no-motion", "choose a motion").at(field="motions")
        return self.motions[0]


def start(inputs: Inputs, earlier: Any = None) -> Iterator[Progress[Any]]:
    """`earlier` is an unfinished result of the same inputs, for the kinds that can resume."""
    match settings := inputs.settings:
        case HistorySettings():
            return run_history(inputs.model, inputs.motion, settings)
        case PushoverSettings():
            return run_pushover(inputs.model, settings)
        case CapacitySettings():
            return run_capacity(inputs.model, settings)
        case EstimateSettings():
            return run_estimate(inputs.model, inputs.motions, settings)
        case EnergySettings():
            return run_energy_estimate(inputs.model, inputs.motion, settings)
        case IdaSettings():
            return run_ida(inputs.model, inputs.motions, settings, earlier)
        case OrbitSettings():
            return run_orbit_study(inputs.models, inputs.motions, settings, earlier)
        case SweepSettings():
            return run_sweep(inputs.model, inputs.motion, settings, earlier)
        case InelasticSettings():
            return run_inelastic(inputs.motion, settings, earlier)


def is_resumable(result: object) -> bool:
    """Whether this is a study with runs still to do."""
    return bool(getattr(result, "remaining", 0))


def stage_of(inputs: Inputs) -> str:
    """The last stage of `yure.analysis.warmup` that the analysis needs."""
    kinds = {model.kind for model in inputs.models}
    if kinds & {"frame", "pier"}:
        return "frame" if "frame" in kinds else "pier"
    return {"history": "history", "pushover": "static", "capacity": "static"}.get(inputs.settings.kind, "studies")
