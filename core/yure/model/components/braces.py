"""The force–deformation laws of braces that are not alike in tension and in compression. Units are kN and m."""

import math
from typing import ClassVar, Literal

import numpy as np

from yure.base.values import NonNegative, Positive, Value

EULER_RATIOS = 0.15, 6.0
"""The range of nE that Shibata and Wakabayashi's curves are used in. A stockier brace takes the upper end."""


class _BraceLaw(Value):
    @property
    def yield_point(self) -> tuple[float, float]:
        """In tension."""
        raise NotImplementedError

    @property
    def crack_point(self) -> tuple[float, float]:
        return self.yield_point


class TensionOnly(_BraceLaw):
    """A rod that goes slack in compression. Once it has yielded, it is slack over that plastic elongation too."""

    HAS_SLACK: ClassVar[bool] = True

    kind: Literal["tension-only"] = "tension-only"
    taut_stiffness: Positive
    yield_force: Positive | None
    post_yield_ratio: NonNegative

    @property
    def stiffness(self) -> float:
        """The stiffness in modes and damping. Of a crossed pair only one rod is taut, so each counts half."""
        return self.taut_stiffness / 2

    @property
    def yield_point(self) -> tuple[float, float]:
        force = self.yield_force or math.inf
        return force / self.taut_stiffness, force

    @property
    def compression_limit(self) -> float:
        """The shortening at a ductility of 1. Going slack does no damage."""
        return math.inf


class Buckling(_BraceLaw):
    """A steel brace that buckles, by the rule of Shibata and Wakabayashi (1982)."""

    kind: Literal["buckling"] = "buckling"
    stiffness: Positive
    yield_force: Positive
    euler_ratio: Positive
    """nE: the Euler load over the yield force."""

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.yield_force / self.stiffness, self.yield_force

    @property
    def compression_curve(self) -> tuple[float, float]:
        """p₁ and p₂."""
        return (10 / self.euler_ratio - 1) / 3, 4 / self.euler_ratio + 0.6

    @property
    def buckling_ratio(self) -> float:
        """nc: the force at which it first buckles, over the yield force. It solves p₁·nc³ + p₂·nc² = 1."""
        return float(np.roots([*self.compression_curve, 0.0, -1.0]).real.max())

    @property
    def compression_limit(self) -> float:
        """The shortening at a ductility of 1, which is where it first buckles."""
        return self.buckling_ratio * self.yield_point[0]
