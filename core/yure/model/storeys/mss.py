"""The multiple shear spring (MSS) model: one mass on equal springs that radiate in plan."""

import math
from typing import Annotated, Literal

from pydantic import Field

from yure.base import limits
from yure.model.base import SingleMass
from yure.model.components.springs import Spring


class MultipleShearSpring(SingleMass):
    """One mass on n equal springs that radiate in plan: the multiple shear spring (MSS) model.

    It moves along X and Y, and yielding in one direction weakens the other. The springs lie at the angles θ = π·i/n
    from X. Each has the stiffness 2K/n and the strength Qy/Σ|cos θ|, so that together they have the K and Qy of
    `spring`. Ductility is the resultant displacement over the yield deformation of `spring`.

    name: a title for results and reports.
    damping: the model's `Damping`.
    mass: the mass, in t.
    height: the height of the mass in m. It is needed only for drift angles and P-Δ.
    springs: the number of springs n, at least 2.
    spring: the force–displacement rule of the whole system, as any spring such as `Bilinear` or `Takeda`.

    Example:
        spring = yure.Bilinear(stiffness=4e4, yield_force=2000, post_yield_ratio=0.05)
        damping = yure.Damping(kind="initial", ratio=0.05)
        model = yure.MultipleShearSpring(mass=1000, springs=8, spring=spring, damping=damping)
        print(yure.modes(model).periods)
    """

    AXES = 2

    kind: Literal["mss"] = "mss"
    springs: Annotated[int, Field(strict=True, ge=2, le=limits.SPRINGS)]
    spring: Spring

    @property
    def system_yield(self) -> float:
        return self.spring.first_yield[0]

    @property
    def angles(self) -> list[float]:
        """The springs' directions, in radians from X."""
        return [math.pi * index / self.springs for index in range(self.springs)]

    @property
    def single_spring(self) -> Spring:
        """One of the n springs, with the stiffness 2K/n and the strength Qy/Σ|cos θ|."""
        return self.spring.scaled(2 / self.springs, 1 / sum(abs(math.cos(angle)) for angle in self.angles))
