"""The damping of the storeys under an isolation storey, in a member model.

The damping is set with the bearings held, in a long mode of the whole building. Once the bearings move, the podium
sways by itself at a much shorter period, where damping in proportion to stiffness is far higher.
"""

import math
from collections.abc import Iterator

import numpy as np

from yure.base.messages import Message, message
from yure.model import MemberModel, Model
from yure.solver.system.damping import Dashpots, first_modes, modal_ratios
from yure.solver.system.modes import eigenpairs
from yure.solver.system.structure import Structure

_MOST_EXCESS = 1.25
# A podium with a shorter period than this, in s, moves nearly with the ground whatever its damping.
_STIFF_PERIOD = 0.1
_MODES = 6


def podium_notices(model: Model, structure: Structure, dashpots: Dashpots) -> Iterator[Message]:
    if not isinstance(model, MemberModel) or not (storeys := max(structure.levels.clearances, default=0)):
        return
    equations = structure.levels.equations[:storeys].ravel().astype(np.int64)
    pairs = eigenpairs(structure, _MODES, structure.elastic_tangent, equations)
    ratios, periods = modal_ratios(structure, dashpots, pairs), 2 * math.pi / pairs.frequencies
    for mode in sorted(first_modes(pairs), key=periods.__getitem__):
        if periods[mode] > _STIFF_PERIOD and ratios[mode] > _MOST_EXCESS * model.damping.ratio > 0:
            yield message(
                "damping.podium",
                "The storeys under the bearings sway by themselves at {period:.3g} s, and get {actual:.1%} damping "
                "there, not the {ratio:.1%} entered. Their response is too small. Set the damping's period to that, "
                "or use modal damping.",
                period=periods[mode],
                actual=ratios[mode],
                ratio=model.damping.ratio,
            )
            return
