"""Members that the loads alone move so far that small-displacement theory no longer holds, as near a mechanism."""

import functools

import numpy as np

from yure.assembly.members.elastic import elastic_model
from yure.base.messages import Message, message
from yure.model import MemberModel

# Under gravity a sound beam turns by about 1/100 at most.
_LARGEST_TURN = 1 / 30


@functools.lru_cache(maxsize=2)
def sagging_notices(model: MemberModel) -> tuple[Message, ...]:
    elastic, members = elastic_model(model), model.geometry.members
    movements = (elastic.kinematics.constraints @ elastic.movements).reshape(-1, 6)[:, :3]
    turns = np.linalg.norm(np.diff(movements[members.ends], axis=1)[:, 0], axis=1) / members.lengths
    if turns.max(initial=0.0) <= _LARGEST_TURN:
        return ()
    notice = message(
        "members.sagging",
        "The loads alone turn “{name}” by {turn:.2g} rad, so the model is nearly a mechanism there. Check its "
        "supports and releases, and the size of its loads.",
        name=model.labels("members")[int(turns.argmax())],
        turn=float(turns.max()),
    )
    return (notice,)
