"""The stiffness of a pier above its plastic hinge."""

import functools

import numpy as np

from yure.model.components.fibres import elastic_stiffness
from yure.model.pier.cantilever import Pier


@functools.lru_cache(maxsize=16)
def yield_secant(pier: Pier, axis: int) -> float:
    """Moment over curvature when a bar first yields, or the face reaches its peak strain, under the base's load."""
    concrete, steel, half = pier.concrete_fibres(), pier.steel_fibres(), pier.size[axis] / 2
    peak, bar = pier.concrete.peak_strain, pier.steel.yield_strain
    # Each row has its neutral axis further from the compressed face.
    depths = 2 * half * np.geomspace(0.005, 20, 400)[:, None]
    tension = np.maximum(half - depths - steel[axis].min(), 1e-12)
    curvatures = np.minimum(peak / depths, bar / tension)
    shares = np.clip(curvatures * (concrete[axis] - half + depths) / peak, 0, 1)
    forces = np.hstack(
        [
            pier.concrete.strength * shares * (2 - shares) * concrete[2],
            pier.steel.modulus * np.clip(curvatures * (steel[axis] - half + depths), -bar, bar) * steel[2],
        ]
    )
    secants = forces @ np.append(concrete[axis], steel[axis]) / curvatures[:, 0]
    return float(np.interp(pier.base_axial_force, np.maximum.accumulate(forces.sum(axis=1)), secants))


def upper_stiffness(pier: Pier, axis: int) -> float:
    """EI with which the top yields at φy·(L + the strain's penetration)²/3.

    A very long hinge gives nearly all of that displacement by itself, so EI is held to that of the uncracked section.
    """
    height, above, arm = pier.height, pier.height - pier.hinge_top, pier.height - pier.pivot_height
    whole = (height + pier.plastic_length - pier.hinge_top) ** 2 * height / 3
    uncracked = float(elastic_stiffness(pier.concrete_fibres(), pier.concrete.modulus)[1 + axis, 1 + axis])
    flexibility = (whole - pier.turning_length * arm**2) / (yield_secant(pier, axis) * above**3 / 3)
    return 1 / max(flexibility, 1 / uncracked)
