"""The fibre section of a frame's column.

Its concrete is elastic up to its strength and carries no tension. Every bar is a fibre of its own.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yure.base.values import Floats
from yure.model.components.confinement import gain_from_hoops
from yure.model.components.fibres import elastic_stiffness
from yure.model.components.rebar import STEEL_MODULUS

# The concrete fibres lie at 8 × 8 Gauss points. These give the rectangle's second moment of area exactly.
# They also lie closest together near the faces, where the concrete is compressed.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
UNIT_CONCRETE = np.array([np.repeat(_POINTS, 8) / 2, np.tile(_POINTS, 8) / 2, np.outer(_WEIGHTS, _WEIGHTS).ravel() / 4])
"""The concrete fibres of a unit square, as (x, y or area; fibre)."""
# Priestley's yield curvature of a rectangular column is φy = 2.1·εy/D. It hardly depends on the axial load.
_YIELD_CURVATURE = 2.1
# His ke for rectangular hoops.
_HOOP_EFFECTIVENESS = 0.75


@dataclass(frozen=True, eq=False)
class ColumnSection:
    """A rectangular reinforced concrete section, in kN and m. `modulus` is the concrete's.

    With a `concrete_strength` of 0 it has no concrete, and its bars are the fibres of a steel shape.

    Axial forces are positive in compression. A moment "along X" is one that sway along X causes.
    """

    size: tuple[float, float]
    """The section's size along X and along Y."""
    concrete_strength: float
    modulus: float
    bars: Floats
    """The bars' positions and areas, as (x, y or area; bar)."""
    yield_stress: float
    hoops: tuple[float, float] = 0.0, 0.0
    """The hoops' ratio pw, as the mean of the two directions, and their yield stress."""

    @property
    def bar_diameter(self) -> float:
        """Of the largest bar."""
        return float(np.sqrt(4 * self.bars[2].max() / np.pi))

    @cached_property
    def core_size(self) -> tuple[float, float]:
        """The size of the concrete inside the hoops, which is taken to the outside of the bars."""
        width, depth = np.minimum(2 * np.abs(self.bars[:2]).max(axis=1) + self.bar_diameter, self.size).tolist()
        return width, depth

    @cached_property
    def ultimate_strain(self) -> float:
        """εcu = 0.004 + 1.4·ρs·fyh·0.1/fcc of the core, by Priestley, Seible and Calvi (1996)."""
        (ratio, stress), (width, depth), (core_width, core_depth) = self.hoops, self.size, self.core_size
        volumetric = ratio * 2 / (1 / width + 1 / depth) * (1 / core_width + 1 / core_depth)
        return gain_from_hoops(self.concrete_strength, volumetric, stress, _HOOP_EFFECTIVENESS)[1]

    def hinge_length(self, length: float) -> float:
        """Priestley's Lp = 0.08·a + 0.022·σy·db, at least 0.044·σy·db, with σy in N/mm² and a = `length`/2."""
        penetration = 0.022 * self.yield_stress / 1000 * self.bar_diameter
        return max(0.08 * length / 2 + penetration, 2 * penetration)

    def compressed_depths(self, bearing: float) -> Floats:
        """(N or depth; point): the depth of the compressed zone of the fully plastic section, from its worst corner.

        `bearing` is the direction of the compressed side, from 0 along X to π/2 along Y.
        """
        towards = np.maximum([np.cos(bearing), np.sin(bearing)], 1e-6)
        a, b = towards * self.size
        depths = np.linspace(0.0, a + b, 101)
        # The compressed area is a triangle at the corner, less the two that stick out past the section's sides.
        triangles = np.maximum(depths - np.array([[0.0], [a], [b], [a + b]]), 0.0) ** 2 / (2 * a * b)
        below_corner = (a + b) / 2 - towards @ self.bars[:2]
        signs = np.clip((depths[:, None] - below_corner) / (self.bar_diameter / 2), -1.0, 1.0)
        of_concrete = self.concrete_force * ((1, -1, -1, 1) @ triangles)
        return np.array([of_concrete + self.yield_stress * signs @ self.bars[2], depths])

    @cached_property
    def concrete(self) -> Floats:
        """The concrete fibres, as (x, y or area; fibre)."""
        width, depth = self.size
        return np.asarray(UNIT_CONCRETE * np.array([[width], [depth], [width * depth * bool(self.concrete_strength)]]))

    @cached_property
    def stiffnesses(self) -> Floats:
        """EA, and EI along X and along Y, of the concrete and bars together."""
        return np.diag(elastic_stiffness(self.concrete, self.modulus) + elastic_stiffness(self.bars, STEEL_MODULUS))

    @property
    def concrete_force(self) -> float:
        """The concrete's strength in pure compression, b·D·Fc."""
        return self.size[0] * self.size[1] * self.concrete_strength

    @property
    def bar_force(self) -> float:
        """The axial yield force of all the bars together, ag·σy."""
        return float(self.bars[2].sum() * self.yield_stress)

    @property
    def elastic_force(self) -> float:
        """The axial compression at which the concrete reaches its strength or the bars yield, whichever is first."""
        strain = min(self.concrete_strength / self.modulus, self.yield_stress / STEEL_MODULUS)
        return float(self.stiffnesses[0] * strain)

    def yield_curvature(self, axis: int) -> float:
        return _YIELD_CURVATURE * self.yield_stress / STEEL_MODULUS / self.size[axis]

    def plastic_curve(self, bearing: float) -> Floats:
        """The fully plastic N–M interaction curve, as (N, moment along X or moment along Y; point).

        The points run from pure tension to pure compression as the neutral axis crosses the section. `bearing` is the
        direction of the compressed side, in radians from X. The neutral axis is normal to it.
        """
        x, y, area = np.hstack([self.concrete, self.bars])
        force_steps = area * np.repeat(
            [self.concrete_strength, 2 * self.yield_stress], [len(_WEIGHTS) ** 2, len(self.bars.T)]
        )
        # Fibres at the same distance from the neutral axis change from tension to compression together.
        # That keeps a symmetric section's moment in the other direction at zero.
        _, levels = np.unique((-x * np.cos(bearing) - y * np.sin(bearing)).round(9), return_inverse=True)
        sums = np.array([np.append(0.0, np.bincount(levels, force_steps * arm).cumsum()) for arm in (1.0, x, y)])
        return np.asarray(sums - np.array([[self.bar_force], [0.0], [0.0]]))

    @cached_property
    def _curves(self) -> dict[float, Floats]:
        """A cache of `plastic_curve`, by its angle."""
        return {}

    def plastic_moments(self, axial: float, bearing: float) -> tuple[float, float]:
        """The fully plastic moments along X and Y under the force `axial`. `bearing` is as in `plastic_curve`."""
        if bearing not in self._curves:
            self._curves[bearing] = self.plastic_curve(bearing)
        forces, x, y = self._curves[bearing]
        return float(np.interp(axial, forces, x)), float(np.interp(axial, forces, y))
