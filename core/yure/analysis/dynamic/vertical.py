"""Whether a member model can show its response to vertical shaking. It needs the mass, and not too much damping."""

import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.base.messages import Message, message
from yure.model import MemberModel
from yure.solver.system.damping import modal_ratios
from yure.solver.system.modes import Eigenpairs

# The vertical mass may fall short of the horizontal mass by a share: that which stands straight on a support.
_LEAST_MASS = 0.8
# The vertical vibration may get this many times the damping entered. Its shape is only Rayleigh's estimate.
_MOST_DAMPING = 2.0


def vertical_notices(damped: DampedModel) -> Iterator[Message]:
    model = damped.model
    assert isinstance(model, MemberModel)
    if (mass := float(model.node_masses[:, 2].sum())) < _LEAST_MASS * model.total_mass:
        yield message(
            "vertical.mass",
            "Only {mass:,.0f} t of the {total:,.0f} t can move vertically, so the vertical shaking loads the members "
            "too little. A floor's mass is horizontal: give its nodes their vertical masses.",
            mass=mass,
            total=model.total_mass,
        )
    frequency, shape = damped.vertical_mode
    (ratio,) = modal_ratios(
        damped.structure, damped.dashpots, Eigenpairs(np.array([frequency]), shape[None], np.zeros((1, 2)))
    )
    if model.damping.kind != "modal" and ratio > _MOST_DAMPING * model.damping.ratio + 1e-4:
        yield message(
            "vertical.overdamped",
            "The vertical vibration, at {period:.3g} s, gets {actual:.0%} damping and not the {ratio:.1%} entered. Its "
            "response is too small. Set the damping at that period, or make it the shorter period of Rayleigh damping.",
            period=2 * math.pi / frequency,
            actual=ratio,
            ratio=model.damping.ratio,
        )
