"""Springs as linear ones, for the refined method: their stiffness and damping in cycles of a given amplitude."""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats
from yure.model.components.backbones import Backbones
from yure.solver.materials.hysteresis import Law, rule_of

_MIDPOINTS = (np.arange(24) + 0.5) / 24


class EquivalentLinearSprings(Backbones):
    """Amplitudes end in an axis of springs."""

    def __init__(self, springs: Sequence[Law]) -> None:
        super().__init__(springs)
        rules = [rule_of(each) for each in springs]
        places = {rule: [index for index, own in enumerate(rules) if own is rule] for rule in set(rules)}
        self._by_rule = [(rule, own, Backbones([springs[index] for index in own])) for rule, own in places.items()]

    def has_lost_its_strength(self, amplitudes: Floats) -> bool:
        """Whether any softening spring has come down to zero force."""
        return bool(np.any(self.forces(amplitudes) < 0))

    def averaged(self, amplitudes: Floats) -> Floats:
        """The stiffness whose period is the mean of the secant periods up to these amplitudes."""
        return np.asarray(np.mean(self.secants(_MIDPOINTS[:, None] * amplitudes) ** -0.5, axis=0) ** -2)

    def dissipation(self, amplitudes: Floats) -> Floats:
        """x, from 0 to 1, by each spring's own rule. The hysteretic damping is proportional to it."""
        found = np.zeros(amplitudes.shape)
        for rule, places, backbones in self._by_rule:
            if rule.loop_damping is not None:
                found[..., places] = rule.loop_damping(backbones, amplitudes[..., places])
        return np.asarray(np.maximum(found, 0.0))
