"""The backbones of many springs at once: the force at each deformation on first loading."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from yure.base.values import Floats

# A huge but finite deformation, at which an elastic spring's corners are placed so that it never reaches them.
_FAR = 1e30
# The smallest secant stiffness, as a fraction of the initial stiffness.
_LEAST_SECANT = 1e-6
_NEWTON_ITERATIONS = 12


def _backbone_parameters(spring: Any) -> tuple[float, ...]:
    """(K, δc, Qc, δy, Qy, post-yield stiffness, γ) of a spring. A bare number is a linear spring's stiffness."""
    stiffness = getattr(spring, "stiffness", spring)
    if not getattr(spring, "YIELDS", False):
        return stiffness, _FAR, _FAR * stiffness, _FAR, _FAR * stiffness, 0.0, 0.0
    points = *spring.crack_point, *spring.yield_point
    return stiffness, *points, spring.post_yield_ratio * stiffness, getattr(spring, "unloading_exponent", 0.0)


class Backbones:
    """The backbones of a list of springs. Each attribute is an array with a value for each spring.

    A backbone has three lines, which meet at the cracking point and the yield point. In a Ramberg–Osgood spring a curve
    takes the place of the first two. A hinge with different positive and negative envelopes is given their mean.

    The methods take deformations of the shape (…, spring).
    """

    def __init__(self, springs: Sequence[Any]) -> None:
        senses = [(getattr(each, "positive", each), getattr(each, "negative", each)) for each in springs]
        values = np.array([[_backbone_parameters(sense) for sense in both] for both in senses]).mean(axis=1).T
        self.stiffness, self.crack_deformation, self.crack_force, self.yield_deformation, self.yield_force = values[:5]
        self.hardening, self.unloading_exponent = values[5:]
        cracked_range = np.maximum(self.yield_deformation - self.crack_deformation, 1 / _FAR)
        self._cracked_stiffness = (self.yield_force - self.crack_force) / cracked_range
        self._curved = [index for index, each in enumerate(springs) if hasattr(each, "alpha")]
        self._curves = np.array([(springs[index].alpha, springs[index].exponent) for index in self._curved]).T

    def forces(self, deformations: Floats) -> Floats:
        """The backbone forces at deformations that are not negative. A softening spring's force can fall below zero."""
        cracking, yielding = self.crack_deformation, self.yield_deformation
        forces = self.stiffness * np.minimum(deformations, cracking)
        forces += self._cracked_stiffness * (np.clip(deformations, cracking, yielding) - cracking)
        if curved := self._curved:
            # Newton's method on q + α·q^r = δ·K/Qy, where q = Q/Qy.
            (alpha, power), strength = self._curves, self.yield_force[curved]
            target = np.minimum(deformations[..., curved], yielding[curved]) * self.stiffness[curved] / strength
            q = np.minimum(target, (target / np.maximum(alpha, 1 / _FAR)) ** (1 / power))
            for _ in range(_NEWTON_ITERATIONS):
                q -= (q + alpha * q**power - target) / (1 + alpha * power * q ** (power - 1))
            forces[..., curved] = q * strength
        return np.asarray(forces + self.hardening * np.maximum(deformations - yielding, 0.0))

    def secants(self, deformations: Floats) -> Floats:
        """The secant stiffnesses Q/δ, limited to at least a millionth of the initial stiffness."""
        deformations = np.maximum(deformations, 1e-12)
        return np.asarray(np.maximum(self.forces(deformations) / deformations, _LEAST_SECANT * self.stiffness))

    def ductilities(self, deformations: Floats) -> Floats:
        """The ductilities δ/δy, taken as 1 before yield."""
        return np.asarray(np.maximum(deformations / self.yield_deformation, 1.0))
