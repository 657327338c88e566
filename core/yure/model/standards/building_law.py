"""Formulas of Japan's Building Standard Law."""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats


def design_period(height: float, steel_share: float = 0.0) -> float:
    """The design period T = h·(0.02 + 0.01·α) in s, for a height h in m of which the fraction α is of steel."""
    return height * (0.02 + 0.01 * steel_share)


def ai_shears(weights: Sequence[float] | Floats, period: float) -> Floats:
    """The storey shears from the ground up for a base shear coefficient of 1: Ai times the weight carried.

        Ai = 1 + (1/√αi − αi)·2T/(1 + 3T)

    αi is the weight that storey i carries over the whole weight, and T is the period.
    """
    above = np.cumsum(np.asarray(weights)[::-1])[::-1]
    share = above / above[0]
    return np.asarray(above * (1 + (1 / np.sqrt(share) - share) * 2 * period / (1 + 3 * period)))


def vibration_factor(period: float, ground: str) -> float:
    """The vibration characteristic factor Rt for the ground type "1", "2" or "3". Bedrock counts as type 1."""
    corner = {"2": 0.6, "3": 0.8}.get(ground, 0.4)
    return (
        1.0
        if period < corner
        else 1 - 0.2 * (period / corner - 1) ** 2
        if period < 2 * corner
        else 1.6 * corner / period
    )
