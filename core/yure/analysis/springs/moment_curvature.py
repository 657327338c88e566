"""A pier section bent about any axis under a constant axial force."""

import math

import numpy as np

from yure.assembly.pier import concrete_section
from yure.base.messages import message
from yure.base.units import radian_notices
from yure.base.values import Array, expect, not_a_choice
from yure.model.components.materials import USABLE_BAR_STRAIN
from yure.model.pier.cantilever import Pier
from yure.show.result import Immediate
from yure.solver.testing_machine import bend

_MOST_STEPS = 1_000_000


class MomentCurvature(Immediate):
    """It ends early if the section can no longer carry the axial force."""

    curvatures: Array
    moments: Array
    """The component that does work on the curvature."""
    concrete_strains: Array
    cracking: float
    """The curvature at which a face decompresses; infinite if that is not reached."""
    first_yield: float
    ultimate: float = math.inf
    """Where the concrete reaches the pier's `ultimate_strain`, or a bar a strain of 0.06."""

    @property
    def outcome(self) -> str:
        return "completed" if len(self.curvatures) else "collapsed"

    def moment_at(self, curvature: float) -> float:
        return float(np.interp(curvature, self.curvatures, self.moments))


def moment_curvature(
    pier: Pier, angle: float = 0.0, axial_force: float | None = None, steps: int = 200, reach: float = 15.0
) -> MomentCurvature:
    """Bent as by a push along `angle`, to `reach` times a nominal yield curvature. By default under the base's load."""
    expect(pier, Pier, "pier", "yure.Pier")
    if not isinstance(steps, int | np.integer) or not 1 <= steps <= _MOST_STEPS:
        raise not_a_choice("steps", steps, [f"1 … {_MOST_STEPS}"])
    section = concrete_section(pier)
    direction = np.array([math.cos(angle), math.sin(angle)])
    faces, bars = pier.outline() @ direction, pier.steel_fibres()[:2].T @ direction
    curvatures = np.linspace(0, 1, steps + 1) ** 2 * reach * 2.2 * pier.steel.yield_strain / np.ptp(faces)
    force = pier.base_axial_force if axial_force is None else float(axial_force)
    # Beyond these loads the only equilibrium lies far along the bars' hardening branch.
    bar_forces = pier.steel.yield_stress * section.bars.fibres[2]
    is_carried = -bar_forces.sum() < force < pier.squash_load
    # The solver takes tension as positive, and this result compression.
    points = bend(section, -force, np.outer(curvatures, direction), 1e-9 * (abs(force) + bar_forces[0]))
    count = int(np.argmax(np.append(-points[:, 0] >= pier.crushing_strain, True))) if is_carried else 0
    curvatures, strains, moments = curvatures[:count], 0.0 - points[:count, 0], points[:count, 1:] @ direction
    core = (pier.core_outline() @ direction).max()
    steel = -(strains + curvatures * bars.min())

    def where_zero(rising: np.ndarray) -> float:
        return (
            float(np.interp(0.0, np.maximum.accumulate(rising), curvatures)) if count and rising.max() > 0 else math.inf
        )

    overloaded = message("section.overloaded", "The section cannot carry this axial force.")
    return MomentCurvature(
        notices=(*[overloaded] * (not count), *radian_notices(angle)),
        curvatures=curvatures,
        moments=moments,
        concrete_strains=strains + curvatures * faces.max(),
        cracking=where_zero(-(strains + curvatures * faces.min())),
        first_yield=where_zero(steel - pier.steel.yield_strain),
        ultimate=min(
            where_zero(strains + curvatures * core - pier.ultimate_strain), where_zero(steel - USABLE_BAR_STRAIN)
        ),
    )


def to_the_ultimate(pier: Pier, angle: float = 0.0, axial_force: float | None = None) -> MomentCurvature:
    """A little past it."""
    far = moment_curvature(pier, angle, axial_force, reach=80.0)
    if far.ultimate in (0, math.inf):
        return moment_curvature(pier, angle, axial_force)
    return moment_curvature(pier, angle, axial_force, reach=1.3 * 80 * far.ultimate / (far.curvatures[1] * 200**2))


def corner_curvatures(pier: Pier, angle: float) -> tuple[float, float]:
    """Decompression and first yield. If the concrete gives way before any bar yields, its peak strain is the yield."""
    curve = moment_curvature(pier, angle, steps=100, reach=4.0)
    if curve.first_yield < math.inf or not len(curve.curvatures):
        return curve.cracking, curve.first_yield
    peak = float(np.interp(pier.concrete.peak_strain, curve.concrete_strains, curve.curvatures))
    return curve.cracking, peak or math.inf
