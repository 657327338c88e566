"""The elastic stiffness of a section that is given as fibres."""

import numpy as np

from yure.base.values import Floats


def elastic_stiffness(fibres: Floats, modulus: float) -> Floats:
    """The 3 × 3 section stiffness E·Σ A·a·aᵀ, with a = (1, −x, −y) for a fibre of area A at (x, y).

    `fibres` has the shape (x, y or area; fibre). The diagonal is EA, then EI for bending along X and along Y. The signs
    are those of `yure.solver.sections.fibres`.
    """
    x, y, areas = fibres
    arms = np.array([np.ones_like(x), -x, -y])
    return np.asarray(modulus * (arms * areas) @ arms.T)
