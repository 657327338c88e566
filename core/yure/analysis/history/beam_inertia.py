"""What vertical shaking would add to a member model's beams. Their loads have no mass, so a run leaves that out.

A beam under the load w is taken to feel the acceleration a all along its length L:

    ΔM = (a/g)·w·L²/12,   or w·L²/8 if an end is released

a is the larger of its nodes' peak acceleration, and the ground's spectrum up to its own period as a simple beam.
"""

import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.history.result import HistoryResult
from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.members.strengths import yield_moments
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum

_PERIODS = np.geomspace(0.02, 2.0, 40)
# The spectrum is taken at this damping ratio or at the model's, whichever is more.
_LEAST_DAMPING = 0.01
# An added moment gets a notice if it is over this share of the strength.
_NOTICEABLE = 0.1


def added_ductilities(result: HistoryResult) -> Floats:
    """Each member's ΔM over its yield moment. They are zeros without vertical shaking."""
    model, index, motion = result.model, result.springs.member_index, result.motion
    assert isinstance(model, MemberModel) and index is not None and result.members is not None
    added = np.zeros(len(model.members))
    if not result.settings.vertical:
        return added
    upward = Motion(dt=motion.dt, acceleration=abs(result.settings.scale) * np.asarray(motion.vertical))
    spectrum = np.maximum.accumulate(
        response_spectrum(upward, _PERIODS, max(model.damping.ratio, _LEAST_DAMPING)).sa[0]
    )
    at_nodes = np.nan_to_num(result.members.node_accelerations[model.geometry.members.ends, 2]).max(axis=1, initial=0.0)
    for number, plane in np.argwhere(index.loads[:, [2, 1]]).tolist():
        member, section, length = model.members[number], model.member_sections[number], index.lengths[number]
        if member.load and member.load[2] and (moments := yield_moments(section, plane, 0.0)):
            load = abs(index.loads[number, 2 - plane])
            period = 2 * length**2 / math.pi * math.sqrt(load / GRAVITY / section.elasticity.bending[plane])
            acceleration = max(at_nodes[number], np.interp(period, _PERIODS, spectrum))
            moment = load * length**2 / (8 if member.release_start or member.release_end else 12)
            added[number] += acceleration / GRAVITY * moment / min(moments)
    return added


def beam_notices(result: HistoryResult) -> Iterator[Message]:
    if isinstance(result.model, MemberModel) and (added := added_ductilities(result)).max(initial=0.0) > _NOTICEABLE:
        yield message(
            "vertical.beams",
            "A beam's load has no mass, so the vertical shaking does not bend it. That would add about {ratio:.0%} of "
            "its strength to “{name}”. To follow it, divide the beam and give those nodes their vertical masses. Such "
            "beams: {count}.",
            ratio=float(added.max()),
            name=result.model.labels("members")[int(added.argmax())],
            count=int(np.sum(added > _NOTICEABLE)),
        )
