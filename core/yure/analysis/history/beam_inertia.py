"""What vertical shaking would add to a member model's beams. Their loads have no mass, so a run leaves that out.

    ΔM = (a/g)·(ML − Mm)

ML is the elastic moment under the vertical loads, and Mm that under the weight of the vertical masses, which a run does
follow. a is the larger of a member's nodes' peak acceleration, and the ground's spectrum up to the period 2π·√(δ/g). δ
is the largest deflection under the loads that have no mass.
"""

import functools
import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.history.result import HistoryResult
from yure.assembly.members.elastic import Elastic
from yure.assembly.members.kinematics import ABOUT_Y
from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.members.strengths import yield_moments
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.solver.system.nodes import Z

# The shortest period of the spectrum, in s.
_SHORTEST = 0.02
# The spectrum is taken at this damping ratio or at the model's, whichever is more.
_LEAST_DAMPING = 0.01
# An added moment gets a notice if it is over this share of the strength.
_NOTICEABLE = 0.1


@functools.lru_cache(maxsize=2)
def _without_mass(model: MemberModel) -> tuple[Floats, float]:
    """Each member's ML − Mm over its yield moment, and the period."""
    nodes = [
        node.replace(load=(0, 0, (node.load or (0, 0, 0))[2] + GRAVITY * mass))
        for node, mass in zip(model.nodes, model.node_masses[:, 2].tolist(), strict=True)
    ]
    members = [each.replace(load=(0, 0, each.load[2])) if each.load else each for each in model.members]
    elastic = Elastic(model.model_copy(update={"nodes": tuple(nodes), "members": tuple(members)}))
    kinematics, lengths = elastic.kinematics, model.geometry.flexible_lengths[:, None]
    starts, ends = (elastic.forces[kinematics.member_rows(ABOUT_Y)[:, None] + (end, 2 + end)] for end in (0, 1))
    loads = kinematics.member_loads[:, [2, 1]] * (-1, 1)
    moments = np.abs([starts, ends, (starts - ends) / 2 + loads * lengths**2 / 8]).max(axis=0)
    strengths = {
        each.name: [min(yield_moments(each, plane, 0.0) or [math.inf]) for plane in (0, 1)] for each in model.sections
    }
    ratios = np.linalg.norm(moments / np.reshape([strengths[each.section] for each in members], (-1, 2)), axis=1)
    rigidities = np.reshape([each.elasticity.bending for each in model.member_sections], (-1, 2))
    sag = (5 / 384 * np.abs(loads) * lengths**4 / rigidities).max(initial=0.0)
    return ratios, 2 * math.pi * math.sqrt((sag + np.abs(elastic.movements[Z::6]).max()) / GRAVITY)


def added_ductilities(result: HistoryResult) -> Floats:
    """Each member's ΔM over its yield moment. They are zeros without vertical shaking."""
    model, motion = result.model, result.motion
    assert isinstance(model, MemberModel) and result.members is not None
    if not result.settings.vertical:
        return np.zeros(len(model.members))
    ratios, period = _without_mass(model)
    upward = Motion(dt=motion.dt, acceleration=abs(result.settings.scale) * np.asarray(motion.vertical))
    periods = np.geomspace(_SHORTEST, max(period, _SHORTEST), 40)
    of_ground = response_spectrum(upward, periods, max(model.damping.ratio, _LEAST_DAMPING)).sa.max()
    at_nodes = np.nan_to_num(result.members.node_accelerations[model.geometry.members.ends, 2])
    return np.asarray(ratios * at_nodes.max(axis=1, initial=of_ground) / GRAVITY)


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
