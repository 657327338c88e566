"""Each storey's elastic limit in a member model: where its first member or brace yields or buckles, under Ai loads.

It stands in for the yield point of a storey to which no spring can be fitted. It usually comes before that point, so
the storey's ductility errs on the high side.
"""

from collections.abc import Generator

import numpy as np

from yure.analysis.members import envelopes
from yure.analysis.members.ratios import ratios_of
from yure.analysis.pushover.condensed_devices import without_devices
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.reported import SpringSet
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.components.springs import Bilinear, Spring

_DRIFT, _STEPS = 1 / 200, 100
# The state is carried on in a straight line from its last elastic step, by these numbers of steps.
_FURTHER = np.append(0.0, np.geomspace(0.5, 30 * _STEPS, 30))


def _largest_ductilities(model: MemberModel, springs: SpringSet, deformations: Floats, forces: Floats) -> Floats:
    """Of each storey's members, braces and walls in one state. A beam counts for the storeys under and over it."""
    index, largest = springs.member_index, np.zeros(len(model.floors) + 2)
    assert index is not None
    found = envelopes.of_steps(index, forces[None], springs.ductilities_at(deformations))
    ratios = ratios_of(model, index, found)
    members = model.geometry.members
    for storeys in (members.storeys, members.storeys + (~members.is_steep)):
        np.maximum.at(largest, storeys, ratios.member_ductilities(found))
    np.maximum.at(largest, model.geometry.braces.storeys, ratios.brace_ductilities(found))
    np.maximum.at(largest, model.geometry.walls.storeys, found.of_walls.max(axis=1))
    return largest[:-2]


def elastic_limits(
    model: MemberModel, settings: PushoverSettings, direction: float
) -> Generator[Progress[None], None, dict[int, list[Spring]]]:
    """Elastoplastic springs that yield there. A storey has none if it has no such limit, or passes it under gravity."""
    frame = without_devices(model)
    for progress in run_pushover(frame, settings.replace(direction=direction, drift=_DRIFT, steps=_STEPS)):
        yield Progress(progress.fraction, None)
    (path,), springs = progress.result.paths, progress.result.springs
    is_elastic = np.maximum.accumulate(springs.ductilities_at(path.deformations).max(axis=1)) < 1
    if (last := int(is_elastic.sum()) - 1) < 1:
        return {}

    def carried_on(values: Floats) -> Floats:
        return np.vstack([values[0], values[last] + np.outer(_FURTHER, values[last] - values[last - 1])])

    states = zip(carried_on(path.deformations), carried_on(path.forces), strict=True)
    reached = np.maximum.accumulate([_largest_ductilities(frame, springs, *state) for state in states])
    found = dict[int, list[Spring]]()
    for storey, (drifts, shears) in enumerate(
        zip(*map(np.transpose, map(carried_on, (path.storey_drifts, path.storey_shears))), strict=True)
    ):
        drift, shear = (float(np.interp(1.0, reached[:, storey], each, right=np.nan)) for each in (drifts, shears))
        if drift > 0 and shear > 0 and storey not in model.storeys_on_bearings_alone:
            found[storey] = [Bilinear(stiffness=shear / drift, yield_force=shear, post_yield_ratio=0.0)]
    return found
