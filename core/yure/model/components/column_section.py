"""A column's section as fibres: concrete that is elastic up to its strength and has no tension, and every bar."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yure.base.values import Floats
from yure.model.components.fibres import elastic_stiffness
from yure.model.components.rebar import STEEL_MODULUS

# Gauss points have the rectangle's exact second moment, and lie closest where the concrete is compressed.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
UNIT_CONCRETE = np.array([np.repeat(_POINTS, 8) / 2, np.tile(_POINTS, 8) / 2, np.outer(_WEIGHTS, _WEIGHTS).ravel() / 4])
"""(x, y or area, fibre) of a unit square."""
# Priestley's yield curvature of a rectangular column, in yield strains over the depth. It hardly depends on the load.
_YIELD_CURVATURE = 2.1


@dataclass(frozen=True, eq=False)
class ColumnSection:
    """Axial forces are positive in compression. A moment along X is one that sway along X causes."""

    size: tuple[float, float]
    concrete_strength: float
    modulus: float
    bars: Floats
    """(x, y or area, bar)"""
    yield_stress: float

    @cached_property
    def concrete(self) -> Floats:
        width, depth = self.size
        return np.asarray(UNIT_CONCRETE * np.array([[width], [depth], [width * depth]]))

    @cached_property
    def stiffnesses(self) -> Floats:
        """EA, and EI along X and along Y, of the concrete and bars together."""
        return np.diag(elastic_stiffness(self.concrete, self.modulus) + elastic_stiffness(self.bars, STEEL_MODULUS))

    @property
    def concrete_force(self) -> float:
        """b·D·Fc"""
        return self.size[0] * self.size[1] * self.concrete_strength

    @property
    def bar_force(self) -> float:
        """ag·σy"""
        return float(self.bars[2].sum() * self.yield_stress)

    @property
    def elastic_force(self) -> float:
        """The most that it carries before concrete or bars give."""
        strain = min(self.concrete_strength / self.modulus, self.yield_stress / STEEL_MODULUS)
        return float(self.stiffnesses[0] * strain)

    def yield_curvature(self, axis: int) -> float:
        return _YIELD_CURVATURE * self.yield_stress / STEEL_MODULUS / self.size[axis]

    def plastic_curve(self, bearing: float) -> Floats:
        """(N, moment along X or along Y; point) as the neutral axis, normal to `bearing`, crosses the section."""
        x, y, area = np.hstack([self.concrete, self.bars])
        gains = area * np.repeat(
            [self.concrete_strength, 2 * self.yield_stress], [len(_WEIGHTS) ** 2, len(self.bars.T)]
        )
        # Fibres that lie level give together, which keeps a symmetric section's other moment at zero.
        _, levels = np.unique((-x * np.cos(bearing) - y * np.sin(bearing)).round(9), return_inverse=True)
        sums = np.array([np.append(0.0, np.bincount(levels, gains * arm).cumsum()) for arm in (1.0, x, y)])
        return np.asarray(sums - np.array([[self.bar_force], [0.0], [0.0]]))

    @cached_property
    def _curves(self) -> dict[float, Floats]:
        return {}

    def plastic_moments(self, axial: float, bearing: float) -> tuple[float, float]:
        if bearing not in self._curves:
            self._curves[bearing] = self.plastic_curve(bearing)
        forces, x, y = self._curves[bearing]
        return float(np.interp(axial, forces, x)), float(np.interp(axial, forces, y))
