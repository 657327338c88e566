"""A notice for when stiffness-proportional damping suppresses higher modes that hold much of the mass.

Such damping gives each mode a damping ratio in proportion to its frequency.
"""

from collections.abc import Iterator, Sequence

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.modal.modes import mass_ratios
from yure.base.messages import Message, message
from yure.model import Model

# The notice is given if modes with over 4 times the damping ratio entered hold at least 20 % of the mass. In a uniform
# shear building they hold under 10 %.
_OVERDAMPING_FACTOR, _MASS_SHARE = 4.0, 0.2


def higher_mode_notices(model: Model, damped: DampedModel, axes: Sequence[int]) -> Iterator[Message]:
    if not model.IS_BUILDING or model.damping.kind not in ("initial", "tangent"):
        return
    is_overdamped = damped.damping_ratios > _OVERDAMPING_FACTOR * model.damping.ratio
    shares = mass_ratios(damped.structure, damped.pairs)[is_overdamped].sum(axis=0)
    if model.damping.ratio and (share := max(shares[axis] for axis in axes)) >= _MASS_SHARE:
        yield message(
            "check.higher-modes",
            "Modes with {share:.0%} of the mass get over four times the damping entered, since it is in proportion to "
            "stiffness. That lowers floor accelerations and a podium's shear. Compare with modal damping.",
            share=share,
        )
