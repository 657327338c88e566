"""How stiff a spring is, and how much it dissipates, in cycles of a given amplitude. For the refined method."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.model.components.springs import Bilinear, RambergOsgood, ThreeLines
from yure.model.grid_frame.parts import TwoSided

# Stands for a corner that is never reached.
_FAR = 1e30
_LEAST_SECANT = 1e-6
_MIDPOINTS = (np.arange(24) + 0.5) / 24
_NEWTON_ROUNDS = 12


def _corners(spring: Any) -> tuple[float, ...]:
    if isinstance(spring, Bilinear | ThreeLines | RambergOsgood):
        points = *spring.crack_point, *spring.yield_point
        return spring.stiffness, *points, spring.post_yield_ratio, getattr(spring, "unloading_exponent", 0.0)
    stiffness = getattr(spring, "stiffness", spring)
    return stiffness, _FAR, _FAR * stiffness, _FAR, _FAR * stiffness, 0.0, 0.0


class EquivalentLinearSprings:
    """Amplitudes end in an axis of springs. A hinge that differs by sense is taken as the mean of its two senses."""

    def __init__(self, springs: Sequence[Any]) -> None:
        sides = [(each.positive, each.negative) if isinstance(each, TwoSided) else (each, each) for each in springs]
        self._kinds = np.array([getattr(first, "kind", "elastic") for first, _ in sides])
        values = np.array([[_corners(side) for side in both] for both in sides]).mean(axis=1).T
        self.stiffness, self._crack, self._crack_force, self._yield, self._yield_force = values[:5]
        self._hardening, self._exponent = values[5] * self.stiffness, values[6]
        self._cracked = (self._yield_force - self._crack_force) / np.maximum(self._yield - self._crack, 1 / _FAR)
        self._curved = np.flatnonzero(self._kinds == "ramberg-osgood")
        self._curves = np.array([(springs[index].alpha, springs[index].exponent) for index in self._curved.tolist()]).T

    def _forces(self, sizes: Floats) -> Floats:
        forces = self.stiffness * np.minimum(sizes, self._crack)
        forces += self._cracked * (np.clip(sizes, self._crack, self._yield) - self._crack)
        if len(curved := self._curved):
            (alpha, power), strength = self._curves, self._yield_force[curved]
            reach = np.minimum(sizes[..., curved], self._yield[curved]) * self.stiffness[curved] / strength
            share = np.minimum(reach, (reach / np.maximum(alpha, 1 / _FAR)) ** (1 / power))
            for _ in range(_NEWTON_ROUNDS):
                share -= (share + alpha * share**power - reach) / (1 + alpha * power * share ** (power - 1))
            forces[..., curved] = share * strength
        return np.asarray(forces + self._hardening * np.maximum(sizes - self._yield, 0.0))

    def secants(self, sizes: Floats) -> Floats:
        sizes = np.maximum(sizes, 1e-12)
        return np.asarray(np.maximum(self._forces(sizes) / sizes, _LEAST_SECANT * self.stiffness))

    def is_spent(self, sizes: Floats) -> bool:
        return bool(np.any(self._forces(sizes) < 0))

    def averaged(self, sizes: Floats) -> Floats:
        """The stiffness whose period is the mean of the secant periods up to `sizes`."""
        return np.asarray(np.mean(self.secants(_MIDPOINTS[:, None] * sizes) ** -0.5, axis=0) ** -2)

    def dissipation(self, sizes: Floats) -> Floats:
        """x, from 0 to 1: one less the secant over the unloading stiffness, except for a bilinear spring."""
        secants, ductilities, kinds = self.secants(sizes), np.maximum(sizes / self._yield, 1.0), self._kinds
        reach, has_yielded = np.clip(sizes, self._crack, self._yield), ductilities > 1
        unloading = (self._crack_force + self._forces(reach)) / (self._crack + reach)
        # Its jump at yield is spread up to a ductility of 2, since few of the cycles are the largest.
        unloading += (kinds == "takeda-initial") * np.minimum(ductilities - 1, 1.0) * (self.stiffness - unloading)
        unloading = np.where(kinds == "muto", self._yield_force / self._yield, unloading)
        aiming = 1 - secants / (unloading * ductilities**-self._exponent)
        # Origin-oriented, peak-oriented and slip loops enclose nothing once an amplitude has been reached.
        shares = np.select(
            [
                np.isin(kinds, ("takeda", "takeda-initial")) | ((kinds == "muto") & has_yielded),
                np.broadcast_to(kinds == "bilinear", sizes.shape),
                np.broadcast_to(np.isin(kinds, ("normal-trilinear", "steel-trilinear", "ramberg-osgood")), sizes.shape),
            ],
            [aiming, 1 - ductilities**-0.5, 1 - secants / self.stiffness],
        )
        return np.asarray(np.maximum(shares, 0.0))
