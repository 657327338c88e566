"""The parts shared by studies of many runs, such as incremental dynamic analysis: demands, notices and outcome."""

import functools
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from yure.analysis.dynamic.batch import COMPLETED, DEMANDS, DIVERGED, Runs
from yure.analysis.dynamic.run import LARGEST_CREDIBLE_DRIFT
from yure.analysis.dynamic.tasks import OUTCOMES
from yure.analysis.member_limits.axial import MOST_COMPRESSION, MOST_TENSION
from yure.analysis.member_limits.rubber import table_reaches
from yure.assembly import assemble
from yure.base.messages import InputError, Message, message
from yure.base.values import Number
from yure.model import MemberModel, Model
from yure.show import form, units
from yure.show.figure import Axis
from yure.show.language import tr

type Demand = Literal[
    "displacement", "drift", "ductility", "concrete_strain", "input_energy", "momentary_energy", "bearing_displacement"
]
Intensity = Annotated[Number, Field(gt=0, le=1e4)]


def check_demand(model: Model, demand: Demand) -> None:
    """Raise `InputError` if the model has no such demand."""
    if demand == "concrete_strain" and not model.HAS_FIBRE_SECTIONS:
        raise InputError("ida.strain", "only piers have concrete strains").at(field="demand")
    if demand == "bearing_displacement" and not model.all_bearings:
        raise InputError("ida.bearings", "the model has no bearings").at(field="demand")
    if demand == "drift" and model.storey_heights is None:
        raise InputError("ida.height", "the model has no height, so no drift angle").at(field="demand")


def _ductility_for_dashpots(model: Model) -> float:
    """The ductility past which a time history doubts its damping. It is infinite where no time history does."""
    if model.damping.kind == "tangent" or not model.damping.ratio:
        return np.inf
    if isinstance(model, MemberModel) and model.walls:
        return 1.0
    if isinstance(model, MemberModel):
        has_concrete = any(each.kind.startswith("rc-") for each in model.member_sections)
        return 2.0 if has_concrete or any(each.has_loops for each in model.braces) else np.inf
    if model.HAS_FIBRE_SECTIONS or (model.kind == "frame" and any(each.walls for each in model.storeys)):
        return 1.0
    return 2.0 if model.HAS_HINGES else np.inf


@functools.lru_cache(maxsize=64)
def _ductility_for_slip(model: Model) -> float:
    """The ductility at which a slip spring under tangent damping first has slack. It is infinite without one."""
    if model.HAS_HINGES or model.damping.kind != "tangent" or not model.damping.ratio:
        return np.inf
    slipping: list[Any] = [law for law in assemble(model).outputs.laws if getattr(law, "HAS_SLACK", False)]
    return min((law.crack_point[0] / law.yield_point[0] for law in slipping), default=np.inf)


def study_notices(runs: Runs, remaining: int, models: Sequence[Model] = ()) -> Iterator[Message]:
    """Notices that count the runs which failed, or went beyond what the model represents."""
    clearances = np.array([min(filter(None, model.clearances.values()), default=np.inf) for model in models])
    bearing_displacements = runs.demand("bearing_displacement")
    if models and (past_clearance := int(np.sum(bearing_displacements > clearances[runs.cases[:, 0].astype(int)]))):
        yield message(
            "study.clearance",
            "Runs in which a bearing passes its clearance: {count}. The impact is not modelled.",
            count=past_clearance,
        )
    reaches = np.array([table_reaches(model).min(initial=np.inf) for model in models])
    if models and (past_table := int(np.sum(bearing_displacements > reaches[runs.cases[:, 0].astype(int)]))):
        yield message(
            "compound.beyond",
            "Runs in which the bearings move past the end of a compound's table: {count}. Real rubber may harden more "
            "than is assumed there, and give larger forces.",
            count=past_table,
        )
    is_pier = np.isin(runs.cases[:, 0], [index for index, model in enumerate(models) if model.HAS_FIBRE_SECTIONS])
    compression, tension = runs.demand("compression_ratio"), runs.demand("tension_ratio")
    if past_ultimate := int(np.sum(is_pier & ((compression > 1) | (tension > 1)))):
        yield message(
            "pier.ultimate",
            "Runs in which the pier passes its ultimate strain: {count}. Its strength beyond that is overstated.",
            count=past_ultimate,
        )
    if past_shear_strength := int(np.sum(runs.demand("shear_ratio") > 1)):
        yield message(
            "frame.shear",
            "Runs in which a member or a wall passes its shear strength: {count}. Shear failure is not modelled.",
            count=past_shear_strength,
        )
    past_axial_limit = ~is_pier & ((compression > MOST_COMPRESSION) | (tension > MOST_TENSION))
    if past_axial_limit.any():
        yield message(
            "frame.axial",
            "Runs in which a column passes 2/3 of b·D·Fc, or in tension 3/4 of its bars' strength: {count}. Crushing "
            "and uplift are not modelled.",
            count=int(past_axial_limit.sum()),
        )
    if crushed := int(np.sum(runs.demand("crushing_ratio") > 1)):
        yield message(
            "study.crushing",
            "Runs in which the concrete of a column or a wall crushes: {count}. The loss of strength is not modelled.",
            count=crushed,
        )
    if sheared := int(np.sum(runs.demand("joint_ratio") > 1)):
        yield message(
            "study.joints",
            "Runs in which a joint passes its shear strength: {count}. The loss of strength is not modelled.",
            count=sheared,
        )
    if past_strength := int(np.sum(runs.demand("strength_ratio") > 1)):
        yield message(
            "study.strength",
            "Runs in which a member, brace or bearing passes what the model can "
            "show: {count}. A time history of such a run names the place.",
            count=past_strength,
        )
    stiffly_damped = np.array([_ductility_for_dashpots(model) for model in models])
    if models and (count := int(np.sum(runs.demand("ductility") > stiffly_damped[runs.cases[:, 0].astype(int)]))):
        yield message(
            "study.dashpots",
            "Runs that yield well, while the damping keeps the initial stiffness: {count}. It then carries load in "
            "place of concrete, or of braces that have buckled or stretched, so the drifts are too small. Use damping "
            "that follows the tangent.",
            count=count,
        )
    slipping = np.array([_ductility_for_slip(model) for model in models])
    if models and (count := int(np.sum(runs.demand("ductility") > slipping[runs.cases[:, 0].astype(int)]))):
        yield message(
            "study.slip",
            "Runs in which a slip spring may have slack, and so no damping: {count}. Their peaks are erratic, and can "
            "be 40 % too small. Use damping on the initial stiffness.",
            count=count,
        )
    if failed := int(np.sum(runs.outcomes == DIVERGED)):
        yield message(
            "study.diverged",
            "Runs in which the solver failed: {count}. They are marked, and say nothing about collapse.",
            count=failed,
        )
    if past_credible_drift := int(
        np.sum((runs.outcomes == COMPLETED) & (runs.demand("drift") > LARGEST_CREDIBLE_DRIFT))
    ):
        yield message(
            "study.incredible",
            "Runs that pass a drift angle of 1/10, which no real structure survives: {count}.",
            count=past_credible_drift,
        )
    if remaining:
        yield message("study.unfinished", "Not finished. Runs done: {count:,}.", count=len(runs.cases))


def measure_axes() -> dict[str, Axis]:
    """A plot's axis for each intensity measure."""
    labelled = {
        "scale": (tr("Scale"), units.NONE),
        "pga": ("PGA", units.acceleration()),
        "pgv": ("PGV", units.velocity()),
        "sa": ("Sa(T1)", units.acceleration()),
    }
    return {key: Axis(*each, from_zero=True) for key, each in labelled.items()}


def demand_axes() -> dict[str, Axis]:
    """A plot's axis for each demand."""
    labelled = {
        "displacement": (tr("Top displacement"), units.length()),
        "drift": (tr("Drift angle"), units.RADIAN),
        "ductility": (tr("Ductility"), units.NONE),
        "concrete_strain": (tr("Concrete strain"), units.PER_CENT),
        "input_energy": (tr("Input energy"), units.ENERGY),
        "momentary_energy": (tr("Momentary input energy"), units.ENERGY),
        "bearing_displacement": (tr("Bearing displacement"), units.length()),
    }
    return {key: Axis(*each, from_zero=True) for key, each in labelled.items()}


def demand_field() -> form.Field:
    options = [(key, axis.label) for key, axis in demand_axes().items()]
    return form.Choice("demand", tr("Demand"), tr("The peak that is plotted"), options=options)


def study_outcome(runs: Runs, remaining: int) -> str:
    """The outcome of the whole study. A run that collapses is a valid finding, so the study is still "completed"."""
    return "running" if remaining else "diverged" if DIVERGED in runs.outcomes else "completed"


def run_numbers(runs: Runs) -> list[dict[str, Any]]:
    """Each run's scale, outcome and demands, for JSON output. The demands are None where the solver failed."""
    names = [name for index, name in enumerate(DEMANDS) if index < 6 or np.isfinite(runs.demand(name)).any()]
    return [
        {"scale": case[2], "outcome": OUTCOMES[outcome]}
        | {name: None if outcome == DIVERGED else peaks[DEMANDS.index(name)] for name in names}
        for case, outcome, peaks in zip(runs.cases, runs.outcomes, runs.peaks, strict=True)
    ]


def steps_used(result: Any) -> form.Values:
    """The time steps that a study chose. It is the `Kind.used` of the studies."""
    return {"step": result.runs.steps or None}
