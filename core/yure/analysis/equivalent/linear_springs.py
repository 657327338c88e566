"""Equivalent linear springs for the refined method: each spring's stiffness and damping at a given amplitude."""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats
from yure.model.components.backbones import Backbones
from yure.solver.materials.hysteresis import Law, rule_of

# The shares of an amplitude at which the midpoint rule samples a spring's secant period.
_MIDPOINTS = (np.arange(24) + 0.5) / 24


class EquivalentLinearSprings(Backbones):
    """The equivalent linear properties of a set of springs. The last index of `amplitudes` is the spring."""

    def __init__(self, springs: Sequence[Law]) -> None:
        super().__init__(springs)
        rules = [rule_of(each) for each in springs]
        places = {rule: [index for index, each in enumerate(rules) if each is rule] for rule in set(rules)}
        self._by_rule = [
            (rule, indices, Backbones([springs[index] for index in indices])) for rule, indices in places.items()
        ]

    def has_lost_its_strength(self, amplitudes: Floats) -> bool:
        """Whether any softening spring has come down to zero force."""
        return bool(np.any(self.forces(amplitudes) < 0))

    def averaged(self, amplitudes: Floats) -> Floats:
        """The stiffness ka whose period is the mean of the secant periods from zero up to each amplitude.

        1/√ka = mean(1/√ks),   with the secant stiffness ks
        """
        # A pinned end has no stiffness, and so an infinite period.
        with np.errstate(divide="ignore"):
            return np.asarray(np.mean(self.secants(_MIDPOINTS[:, None] * amplitudes) ** -0.5, axis=0) ** -2)

    def dissipation(self, amplitudes: Floats) -> Floats:
        """Each spring's dissipation index x, from 0 to 1. Its hysteretic damping ratio is proportional to x.

        The spring's hysteresis rule gives x. A trilinear rule has x = 1 − secant stiffness / unloading stiffness.
        """
        by_spring = np.zeros(amplitudes.shape)
        for rule, places, backbones in self._by_rule:
            if rule.loop_damping is not None:
                by_spring[..., places] = rule.loop_damping(backbones, amplitudes[..., places])
        return np.asarray(np.maximum(by_spring, 0.0))
