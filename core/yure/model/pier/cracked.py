"""The cracked bending stiffness of a pier's elastic elements, above its plastic hinge."""

import functools

import numpy as np

from yure.model.components.fibres import elastic_stiffness
from yure.model.pier.cantilever import Pier


@functools.lru_cache(maxsize=16)
def yield_secant(pier: Pier, axis: int) -> float:
    """The section's secant stiffness My/φy in kN·m², for bending along `axis` under the axial force at the base.

    Yield is when a bar first yields or the face reaches the concrete's peak strain, whichever comes first. The
    concrete's stress is taken as a parabola, whatever its law.
    """
    concrete, steel, half = pier.concrete_fibres(), pier.steel_fibres(), pier.size[axis] / 2
    peak_strain, yield_strain = pier.concrete.peak_strain, pier.steel.yield_strain
    # Each row tries one depth of the neutral axis. The result is interpolated at the depth that balances the load.
    depths = 2 * half * np.geomspace(0.005, 20, 400)[:, None]
    tension_bar_distance = np.maximum(half - depths - steel[axis].min(), 1e-12)
    curvatures = np.minimum(peak_strain / depths, yield_strain / tension_bar_distance)
    strain_ratios = np.clip(curvatures * (concrete[axis] - half + depths) / peak_strain, 0, 1)
    forces = np.hstack(
        [
            pier.concrete.strength * strain_ratios * (2 - strain_ratios) * concrete[2],
            pier.steel.modulus
            * np.clip(curvatures * (steel[axis] - half + depths), -yield_strain, yield_strain)
            * steel[2],
        ]
    )
    secants = forces @ np.append(concrete[axis], steel[axis]) / curvatures[:, 0]
    return float(np.interp(pier.base_axial_force, np.maximum.accumulate(forces.sum(axis=1)), secants))


def upper_stiffness(pier: Pier, axis: int) -> float:
    """EI of the elements above the plastic hinge in kN·m², for bending along `axis`.

    It is chosen so that the top's displacement at yield is φy·(L + Lsp)²/3, where Lsp is the strain penetration. A very
    long hinge gives nearly all of that displacement by itself, so EI is limited to that of the uncracked section.
    """
    height, above, arm = pier.height, pier.height - pier.hinge_top, pier.height - pier.pivot_height
    whole = (height + pier.plastic_length - pier.hinge_top) ** 2 * height / 3
    uncracked = float(elastic_stiffness(pier.concrete_fibres(), pier.concrete.modulus)[1 + axis, 1 + axis])
    flexibility = (whole - pier.rotation_per_curvature * arm**2) / (yield_secant(pier, axis) * above**3 / 3)
    return 1 / max(flexibility, 1 / uncracked)
