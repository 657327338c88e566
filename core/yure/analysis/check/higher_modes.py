"""Damping in proportion to stiffness stifles the higher modes. A check says so where they hold much of the mass."""

from collections.abc import Iterator, Sequence

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.modal.modes import mass_ratios
from yure.base.messages import Message, message
from yure.model import Model

# A uniform shear building has under a tenth of its mass in modes with so much damping.
_FACTOR, _MASS_SHARE = 4.0, 0.2


def higher_mode_notices(model: Model, damped: DampedModel, axes: Sequence[int]) -> Iterator[Message]:
    if not model.IS_BUILDING or model.damping.kind not in ("initial", "tangent"):
        return
    is_stifled = damped.damping_ratios > _FACTOR * model.damping.ratio
    shares = mass_ratios(damped.structure, damped.pairs)[is_stifled].sum(axis=0)
    if model.damping.ratio and (share := max(shares[axis] for axis in axes)) >= _MASS_SHARE:
        yield message(
            "check.higher-modes",
            "Modes with {share:.0%} of the mass get over four times the damping entered, since it is in proportion to "
            "stiffness. That lowers floor accelerations and a podium's shear. Compare with modal damping.",
            share=share,
        )
