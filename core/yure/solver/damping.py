"""The damping matrix that a model's ratio stands for, and the ratio that each mode then really gets."""

import math
from typing import NamedTuple

import numpy as np

from yure.model.base import Damping
from yure.solver.modal import Eigenpairs, modes_along, own_mode
from yure.solver.structure import Structure
from yure.values import Floats


class Dashpots(NamedTuple):
    """C = mass_factor·M + the sum over pairs of stiffness_factors·k·bᵢᵀ·bⱼ."""

    mass_factor: float
    stiffness_factors: Floats
    follow_tangent: bool


def dashpots(structure: Structure, damping: Damping, pairs: Eigenpairs, *, uniform: bool = False) -> Dashpots:
    """If `uniform`, parts with a ratio of their own take the model's."""
    ratios, mass_factor = np.full(len(structure.rows), damping.ratio), 0.0
    if not uniform:
        ratios[list(structure.own_damping)] = list(structure.own_damping.values())
    ratios[structure.geometric] = 0.0
    if damping.kind == "rayleigh":
        first, second = rayleigh_frequencies(structure, damping, pairs)
        factors, mass_factor = 2 * ratios / (first + second), 2 * damping.ratio * first * second / (first + second)
    elif structure.directions and (damping.anchor or structure.plane is not None):
        factors = 2 * ratios / _own_frequencies(structure, pairs)
    else:
        factors = 2 * ratios / pairs.frequencies[0]
    # The geometric mean keeps the damping of a section, whose rows are coupled, from feeding energy in.
    return Dashpots(mass_factor, np.sqrt(factors[structure.system.pairs].prod(axis=1)), damping.kind == "tangent")


def rayleigh_frequencies(structure: Structure, damping: Damping, pairs: Eigenpairs) -> tuple[float, float]:
    if damping.periods:
        return 2 * math.pi / damping.periods[0], 2 * math.pi / damping.periods[1]
    frequencies = pairs.frequencies
    if structure.plane is not None:
        frequencies = frequencies[modes_along(pairs.participation, structure.plane)]
    higher = frequencies[frequencies > frequencies[0] * (1 + 1e-6)]
    return float(frequencies[0]), float(higher[0] if higher.size else frequencies[0])


def _own_frequencies(structure: Structure, pairs: Eigenpairs) -> Floats:
    """For each row. One that serves both, as a column's stretch does, goes with the mode that needs it more."""
    modes = [own_mode(pairs.participation, axis) for axis in (0, 1)]
    axes = np.array([structure.directions.get(row, -1) for row in range(len(structure.rows))])
    shared = _energy_shares(structure, pairs)[modes][:, np.flatnonzero(axes < 0)].sum(axis=1)
    axes[axes < 0] = shared.argmax() if structure.plane is None else structure.plane
    return np.asarray(pairs.frequencies[modes][axes])


def _energy_shares(structure: Structure, pairs: Eigenpairs) -> Floats:
    """(mode, pair of rows): of the mode's strain energy."""
    deformations, (left, right) = structure.deformations(pairs.shapes), structure.system.pairs.T
    energies = structure.elastic_tangent * deformations[:, left] * deformations[:, right]
    return np.asarray(energies / pairs.frequencies[:, None] ** 2)


def modal_ratios(structure: Structure, damping: Dashpots, pairs: Eigenpairs) -> Floats:
    """φᵀ·C·φ / 2ω, while the structure is elastic."""
    stiffness_part = _energy_shares(structure, pairs) @ damping.stiffness_factors
    return np.asarray((damping.mass_factor / pairs.frequencies + stiffness_part * pairs.frequencies) / 2)
