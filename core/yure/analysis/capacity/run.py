"""Running equivalent linearisation."""

from collections.abc import Iterator

import numpy as np

from yure.analysis.capacity.result import CapacityResult
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.equivalent.all_modes import UNSETTLED, all_modes
from yure.analysis.equivalent.linearisation import CapacityPush, capacity_notices, is_past_point
from yure.analysis.equivalent.refined import Refinement, ductility_notices, is_refined, method_notices
from yure.analysis.member_limits import limits_of
from yure.analysis.members.suitability import push_notices
from yure.analysis.notices import across_notices, model_notices
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.ending import furthest_drift
from yure.analysis.static.patterns import direction_of, start_pattern
from yure.analysis.static.recorder import PushoverRecorder
from yure.assembly import stable_structure
from yure.base.progress import Progress
from yure.model import Model


def run_capacity(model: Model, settings: CapacitySettings) -> Iterator[Progress[CapacityResult]]:
    """Push the model to a little beyond its performance point. The refined method then adds all the modes."""
    refinement = Refinement(DampedModel(model, settings.p_delta)) if is_refined(model, settings.method) else None
    structure = refinement.structure if refinement else stable_structure(model, settings.p_delta)
    direction, springs = direction_of(structure, settings), SpringSet.of(model, structure)
    control = DisplacementControl(structure, direction)
    update_pattern, recorder = (
        start_pattern(control, settings.pattern, settings),
        PushoverRecorder(control, springs, settings.pattern, direction),
    )
    push = CapacityPush(
        recorder,
        update_pattern,
        refinement or model.damping.ratio,
        settings.target,
        settings.level,
        furthest_drift(model, springs),
    )
    for capacity in push.until(is_past_point):
        share = capacity.path.equivalent_accelerations[-1] / capacity.demands[-1]
        yield Progress(
            min(max(share, 0.0), 0.99),
            CapacityResult(model=model, settings=settings, springs=springs, capacity=capacity),
        )
    result = CapacityResult(model=model, settings=settings, springs=springs, capacity=push.capacity)
    notices = [
        *model_notices(model, structure),
        *push_notices(model),
        *method_notices(model, structure, settings.target, settings.method),
        *capacity_notices(push.capacity, settings.target),
    ]
    notices += across_notices(structure, direction)
    if refinement and push.capacity.point is not None:
        result = result.replace(all_modes=all_modes(refinement, settings.target, settings.level, [direction]))
        notices += [] if result.all_modes else [UNSETTLED]
    if (point := push.capacity.point) is not None:
        path, limits = push.capacity.path, limits_of(model)
        forces = np.vstack([path.forces[: int(point) + 1], push.capacity.at_point(path.forces)])
        notices += limits.in_steps(push.capacity.at_point(path.deformations), forces, result.ductilities)
        notices += limits.under_base_shears(path.shears[: int(point) + 2, 0, :2])
    if result.ductilities is not None:
        notices += ductility_notices(result.ductilities)
    yield Progress(1.0, result.replace(notices=notices))
