"""Parts of a member model that carry weight but have no mass, such as a penthouse whose mass was put on the roof.

An earthquake never loads such a part. To see whether that matters, its weight is applied sideways with the floors held.
"""

import functools

import numpy as np

from yure.assembly.members.elastic import elastic_model
from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.members.geometry import UNTIED
from yure.model.members.loads import downward_loads, line_loads

# A part is rigid if its columns lean by less than this under 1 g. Even 3 g then leaves them well within any limit.
_RIGID_ANGLE = 1 / 2000
# A column counts as at least this long, in m, so that a short piece of one does not govern.
_SHORTEST = 2.0
# A node's mass stands for its load if it weighs at least this share of it.
_LEAST_SHARE = 0.5


def unshaken_angles(model: MemberModel) -> Floats:
    """Each upright member's drift angle when the loads that have no mass act along X or along Y. It is 0 for others."""
    geometry, members = model.geometry, model.geometry.members
    loads = downward_loads(model)
    # A column's own weight is rightly lumped at the floors.
    np.subtract.at(loads, members.ends, (line_loads(model) * members.lengths * members.is_steep / 2)[:, None])
    weights = GRAVITY * model.node_masses[:, :2].max(axis=1)
    is_unshaken = (geometry.floor_of == UNTIED) & ~geometry.is_supported & (weights < _LEAST_SHARE * loads - 1e-9)
    if not is_unshaken.any():
        return np.zeros(len(members.lengths))
    sways = elastic_model(model).sways_with_floors_held((loads - weights) * is_unshaken)
    drifts = np.linalg.norm(np.diff(sways[:, members.ends], axis=2)[:, :, 0], axis=-1).max(axis=0)
    return np.asarray(drifts / np.maximum(members.lengths, _SHORTEST) * members.is_steep)


@functools.lru_cache(maxsize=2)
def unshaken_notices(model: MemberModel) -> tuple[Message, ...]:
    if not model.floors or (angles := unshaken_angles(model)).max(initial=0.0) <= _RIGID_ANGLE:
        return ()
    notice = message(
        "members.unshaken",
        "“{name}” carries loads that have no mass where they stand, as in a penthouse or mezzanine whose mass is on "
        "another floor. That part is never shaken, though 1 g would lean it by 1/{inverse:.0f}. Give it a floor of its "
        "own, or give its nodes their masses.",
        name=model.labels("members")[int(angles.argmax())],
        inverse=1 / angles.max(),
    )
    return (notice,)
