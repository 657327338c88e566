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
    """A section's moment–curvature curve. It ends early if the section can no longer carry the axial force."""

    curvatures: Array
    """The curvatures, in 1/m. They are empty if the section cannot carry the axial force at all."""
    moments: Array
    """The moment in the direction of the curvature, in kN·m."""
    concrete_strains: Array
    """The strain at the most compressed face, with compression positive."""
    cracking: float
    """The curvature of decompression, at which a face first goes into tension. It is infinite if not reached."""
    first_yield: float
    """The curvature at which a bar first yields in tension. It is infinite if not reached."""
    ultimate: float = math.inf
    """The curvature at which the concrete reaches the pier's `ultimate_strain`, or a bar reaches a strain of 0.06.

    It is infinite if not reached.
    """

    @property
    def outcome(self) -> str:
        return "completed" if len(self.curvatures) else "collapsed"

    def moment_at(self, curvature: float) -> float:
        """The moment at this curvature, in kN·m, by linear interpolation."""
        return float(np.interp(curvature, self.curvatures, self.moments))


def moment_curvature(
    pier: Pier, angle: float = 0.0, axial_force: float | None = None, steps: int = 200, reach: float = 15.0
) -> MomentCurvature:
    """Compute the moment–curvature curve of a pier's section under a constant axial force, by fibre analysis.

    pier: The `Pier` whose section is bent.
    angle: The direction in plan of the push that would bend it so, anticlockwise from X, in rad.
    axial_force: The axial force in kN, with compression positive. By default it is the force at the pier's base.
    steps: The number of increments of curvature. They are finest near zero.
    reach: The last curvature, as a multiple of the nominal yield curvature 2.2·εy/D. εy is the bars' yield strain, and
        D the section's depth along `angle`.

    Returns a `MomentCurvature`, with arrays of `curvatures` (1/m), `moments` (kN·m) and `concrete_strains`. Its
    `cracking`, `first_yield` and `ultimate` are the curvatures at decompression, at the first yield of a bar and at the
    ultimate strain. Each is infinite if the curve does not reach it. The curve ends early if the section can no longer
    carry the axial force.

    Example:
        curve = yure.moment_curvature(yure.load_model("example:pier-10"))
        print(curve.first_yield, curve.moment_at(curve.first_yield))
    """
    expect(pier, Pier, "pier", "yure.Pier")
    if not isinstance(steps, int | np.integer) or not 1 <= steps <= _MOST_STEPS:
        raise not_a_choice("steps", steps, [f"1 … {_MOST_STEPS}"])
    section = concrete_section(pier)
    direction = np.array([math.cos(angle), math.sin(angle)])
    faces, bars = pier.outline() @ direction, pier.steel_fibres()[:2].T @ direction
    curvatures = np.linspace(0, 1, steps + 1) ** 2 * reach * 2.2 * pier.steel.yield_strain / np.ptp(faces)
    force = pier.base_axial_force if axial_force is None else float(axial_force)
    # The section carries axial forces between the bars' yield force in tension and the squash load. Beyond those, the
    # only equilibrium lies far along the bars' hardening branch.
    bar_forces = pier.steel.yield_stress * section.bars.fibres[2]
    is_carried = -bar_forces.sum() < force < pier.squash_load
    # The solver takes tension as positive, while this result takes compression as positive.
    points = bend(section, -force, np.outer(curvatures, direction), 1e-9 * (abs(force) + bar_forces[0]))
    count = int(np.argmax(np.append(-points[:, 0] >= pier.crushing_strain, True))) if is_carried else 0
    curvatures, strains, moments = curvatures[:count], 0.0 - points[:count, 0], points[:count, 1:] @ direction
    core = (pier.core_outline() @ direction).max()
    bar_tension = -(strains + curvatures * bars.min())

    def curvature_at_zero(rising: np.ndarray) -> float:
        """The curvature at which `rising` first reaches zero. It is infinite if that never happens."""
        return (
            float(np.interp(0.0, np.maximum.accumulate(rising), curvatures)) if count and rising.max() > 0 else math.inf
        )

    overloaded = message("section.overloaded", "The section cannot carry this axial force.")
    return MomentCurvature(
        notices=(*([overloaded] if not count else []), *radian_notices(angle)),
        curvatures=curvatures,
        moments=moments,
        concrete_strains=strains + curvatures * faces.max(),
        cracking=curvature_at_zero(-(strains + curvatures * faces.min())),
        first_yield=curvature_at_zero(bar_tension - pier.steel.yield_strain),
        ultimate=min(
            curvature_at_zero(strains + curvatures * core - pier.ultimate_strain),
            curvature_at_zero(bar_tension - USABLE_BAR_STRAIN),
        ),
    )


def to_the_ultimate(pier: Pier, angle: float = 0.0, axial_force: float | None = None) -> MomentCurvature:
    """The moment–curvature curve up to 1.3 times the ultimate curvature.

    If no ultimate curvature is found, the curve has the default reach.
    """
    far = moment_curvature(pier, angle, axial_force, reach=80.0)
    if far.ultimate in (0, math.inf):
        return moment_curvature(pier, angle, axial_force)
    return moment_curvature(pier, angle, axial_force, reach=1.3 * 80 * far.ultimate / (far.curvatures[1] * 200**2))


def corner_curvatures(pier: Pier, angle: float) -> tuple[float, float]:
    """The curvatures at decompression and at first yield, in 1/m, for bending along `angle`.

    If the concrete gives way before any bar yields, yield is taken where the concrete's face reaches its peak strain.
    """
    curve = moment_curvature(pier, angle, steps=100, reach=4.0)
    if curve.first_yield < math.inf or not len(curve.curvatures):
        return curve.cracking, curve.first_yield
    peak = float(np.interp(pier.concrete.peak_strain, curve.concrete_strains, curve.curvatures))
    return curve.cracking, peak or math.inf
