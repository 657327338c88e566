"""The damping matrix that a model's ratio stands for, and the ratio that each mode then really gets."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats
from yure.model.base import Damping
from yure.solver.modal import Eigenpairs, eigenpairs, modes_along, own_mode
from yure.solver.structure import Structure

# Times the stiffness beside it: what holds a bearing or the ground fixed.
_HOLDING = 1e5
# Modal damping leaves out the modes that no time step resolves.
_SHORTEST_PERIOD = 0.005
# Of the mass along an axis.
_LARGE_MODE = 0.25


class Dashpots(NamedTuple):
    """C = mass_factor·M + the sum over pairs of stiffness_factors·k·bᵢᵀ·bⱼ + the sum over `modal` of mᵀ·m."""

    mass_factor: float
    stiffness_factors: Floats
    follow_tangent: bool
    modal: Floats


def _own_tangent(structure: Structure) -> Floats:
    """Of the structure itself, without devices or the ground."""
    tangent = structure.elastic_tangent.copy()
    tangent[structure.held + structure.damper_rows] = 0.0
    return tangent


def _stiffest_beside(structure: Structure, row: int) -> float:
    """What its degrees of freedom already have: a sway's stiffness for a sway, and a turn's for a turn."""
    dofs = [dof for dof in structure.rows[row] if structure.system.mass_x[dof] + structure.system.mass_y[dof]]
    return float(structure.system.diagonal[dofs or list(structure.rows[row])].max(initial=0.0))


def parts(structure: Structure) -> list[range]:
    """The storeys of each part that sways by itself, from the ground up. Isolation storeys divide them.

    An isolation storey belongs to the part that it carries.
    """
    edges = sorted({0, *structure.isolation, len(structure.heights)})
    return [range(first, end) for first, end in pairwise(edges)]


def _rows_of(structure: Structure, part: range) -> list[int]:
    return [row for row, storey in structure.row_storeys.items() if storey in part]


def anchor_modes(
    structure: Structure, pairs: Eigenpairs, *, every: bool = False, dampers: Floats | None = None
) -> list[Eigenpairs]:
    """Those that set the damping, for each of the `parts`. `pairs` are the true modes.

    They have no dampers, unless `dampers` gives their stiffnesses, and bearings and the ground are held. A part above
    an isolation storey stands on a fixed base, and a part below one does not feel the mass above.
    """
    if not (structure.held or structure.damper_rows or every):
        return [pairs]
    own, found, divided = _own_tangent(structure), [], len(parts(structure)) > 1
    own[structure.damper_rows] = 0.0 if dampers is None else dampers
    for part in parts(structure):
        tangent, held = own.copy(), [*structure.held, *_rows_of(structure, range(part.start))]
        tangent[held] = [_HOLDING * _stiffest_beside(structure, row) for row in held]
        dofs = structure.floors.dofs[part].ravel().astype(np.int64) if divided else None
        modes = eigenpairs(structure, None, tangent, dofs)
        is_own = _energy_shares(structure, modes, own).sum(axis=1) > 0.5
        found.append(Eigenpairs(*(each[is_own] for each in modes)))
    return found


def stiffened_modes(structure: Structure, pairs: Eigenpairs) -> list[Eigenpairs]:
    """As `anchor_modes`, with the dampers as stiff as they are before they yield, slip or open their valves."""
    stiffnesses, lags = structure.elastic_tangent.copy(), np.full(len(structure.rows), np.inf)
    for device, row, _ in structure.placed_devices:
        if row in structure.damper_rows:
            stiffnesses[row] = device.count * device.stiffness
            # A dashpot with an exponent under 1 is rigid in slow motion.
            lags[row] = device.coefficient / device.stiffness if getattr(device, "exponent", 1) >= 1 else np.inf
    stiffnesses, lags = stiffnesses[structure.damper_rows], lags[structure.damper_rows]
    locked = anchor_modes(structure, pairs, dampers=stiffnesses)
    if np.isinf(lags).all():
        return locked
    # A Maxwell damper has the stiffness K·(ωτ)²/(1 + (ωτ)²), with τ = C/K.
    frequency = max((part.frequencies[0] for part in locked if len(part.frequencies)), default=1.0)
    return anchor_modes(structure, pairs, dampers=stiffnesses / (1 + (frequency * lags) ** -2))


def dashpots(structure: Structure, damping: Damping, pairs: Eigenpairs) -> Dashpots:
    return dashpots_for(structure, damping, anchor_modes(structure, pairs, every=damping.kind == "modal"))


def _row_ratios(structure: Structure, damping: Damping) -> Floats:
    """The ratio that was entered for each row: its own, or the model's."""
    ratios = np.full(len(structure.rows), damping.ratio)
    ratios[list(structure.own_damping)] = list(structure.own_damping.values())
    ratios[structure.geometric + structure.held + structure.damper_rows] = 0.0
    return ratios


def entered_ratios(structure: Structure, damping: Damping, pairs: Eigenpairs) -> Floats:
    """What each of these modes is meant to get: the ratio listed, or its springs' mean by their strain energy."""
    ratios, (left, right) = _row_ratios(structure, damping), structure.system.pairs.T
    shares = _energy_shares(structure, pairs, _own_tangent(structure))
    entered = shares @ np.sqrt(ratios[left] * ratios[right]) / np.maximum(shares.sum(axis=1), 1e-300)
    listed = (damping.ratios or ())[: len(entered)]
    entered[: len(listed)] = listed
    return np.asarray(entered)


def dashpots_for(structure: Structure, damping: Damping, anchors: list[Eigenpairs]) -> Dashpots:
    ratios, mass_factor = _row_ratios(structure, damping), 0.0
    factors, modal = 0 * ratios, [np.zeros((0, len(structure.masses)))]
    for part, pairs in zip(parts(structure), anchors, strict=True):
        if not len(pairs.frequencies):
            continue
        rows = _rows_of(structure, part) if len(anchors) > 1 else slice(None)
        if damping.kind == "modal":
            pairs = _resolved(pairs)
            modal.append(_modal_dashpots(structure, pairs, _ratios_of_modes(structure, damping, pairs, ratios)))
        elif damping.kind == "rayleigh":
            first, second = rayleigh_frequencies(structure, damping, pairs)
            factors[rows] = (2 * ratios / (first + second))[rows]
            of_mass = 2 * damping.ratio * first * second / (first + second)
            if structure.held:
                # On bearings or soil, a·M would also damp the building as it moves as a rigid body. This is a·M acting
                # on the velocities from the part's own base.
                pairs = _resolved(pairs)
                modal.append(_modal_dashpots(structure, pairs, of_mass / (2 * pairs.frequencies)))
            else:
                mass_factor = of_mass
        elif damping.anchor == "main-modes":
            factors[rows] = _within_main_modes(structure, damping, pairs, ratios)[rows]
        elif structure.directions and (damping.anchor or structure.plane is not None):
            factors[rows] = (2 * ratios / _own_frequencies(structure, pairs, first_modes(pairs)))[rows]
        else:
            factors[rows] = (2 * ratios / pairs.frequencies[0])[rows]
    for row, coefficient in structure.dashpots.items():
        factors[row] = coefficient / structure.system.initial_tangent[row]
    # The geometric mean keeps the damping of a section, whose rows are coupled, from feeding energy in.
    factors = np.sqrt(factors[structure.system.pairs].prod(axis=1))
    return Dashpots(mass_factor, factors, damping.kind == "tangent", np.ascontiguousarray(np.vstack(modal)))


def _resolved(pairs: Eigenpairs) -> Eigenpairs:
    count = max(int(np.sum(pairs.frequencies < 2 * math.pi / _SHORTEST_PERIOD)), 1)
    return Eigenpairs(*(each[:count] for each in pairs))


def _ratios_of_modes(structure: Structure, damping: Damping, pairs: Eigenpairs, ratios: Floats) -> Floats:
    """Each mode that is not listed takes the `ratios` of its rows, weighted by their strain energy."""
    left, right = structure.system.pairs.T
    own = _energy_shares(structure, pairs, _own_tangent(structure)) @ np.sqrt(ratios[left] * ratios[right])
    given = (damping.ratios or ())[: len(own)]
    own[: len(given)] = given
    return np.asarray(own)


def _modal_dashpots(structure: Structure, pairs: Eigenpairs, ratios: Floats) -> Floats:
    """(mode, degree of freedom): √(2·h·ω)·M·φ, which gives each mode its ratio h.

    M·φ is written as K·φ/ω² of the structure's own springs, so that moving as a rigid body on bearings is not damped.
    """
    tangent, (left, right) = _own_tangent(structure), structure.system.pairs.T
    forces = [
        np.bincount(left, tangent * each[right], len(structure.rows)) for each in structure.deformations(pairs.shapes)
    ]
    scales = np.sqrt(2 * np.maximum(ratios, 0.0) * pairs.frequencies) / pairs.frequencies**2
    return np.asarray(scales[:, None] * structure.forces_on_dofs(np.array(forces)))


def rayleigh_frequencies(structure: Structure, damping: Damping, pairs: Eigenpairs) -> tuple[float, float]:
    if damping.periods:
        return 2 * math.pi / damping.periods[0], 2 * math.pi / damping.periods[1]
    frequencies = pairs.frequencies
    if structure.plane is not None:
        frequencies = frequencies[modes_along(pairs.participation, structure.plane)]
    higher = frequencies[frequencies > frequencies[0] * (1 + 1e-6)]
    return float(frequencies[0]), float(higher[0] if higher.size else frequencies[0])


def first_modes(pairs: Eigenpairs) -> list[int]:
    """Along X and along Y."""
    return [own_mode(pairs.participation, axis) for axis in (0, 1)]


def main_modes(structure: Structure, pairs: Eigenpairs) -> Iterator[tuple[int, int]]:
    """Each axis with its first mode, and with any other that has a quarter of the mass, as that of a podium can."""
    for axis in (0, 1) if structure.only_axis is None else (structure.only_axis,):
        masses = pairs.participation[:, axis] ** 2
        large = np.flatnonzero(masses >= _LARGE_MODE * masses.sum()).tolist()
        yield from ((axis, mode) for mode in dict.fromkeys([own_mode(pairs.participation, axis), *large]))


def _within_main_modes(structure: Structure, damping: Damping, pairs: Eigenpairs, ratios: Floats) -> Floats:
    """Each row's 2h/ω, with the ω of its direction's stiffest main mode.

    A main mode that twists also strains the other direction, and can then still get too much. All are lowered for it.
    """
    main = list(main_modes(structure, pairs))
    modes = [mode for _, mode in main]
    stiffest = [max((mode for own, mode in main if own == axis), default=first_modes(pairs)[axis]) for axis in (0, 1)]
    frequencies = (
        _own_frequencies(structure, pairs, stiffest) if structure.directions else pairs.frequencies[max(modes)]
    )
    factors = 2 * ratios / frequencies
    trial = Dashpots(0.0, np.sqrt(factors[structure.system.pairs].prod(axis=1)), False, pairs.shapes[:0])
    excess = modal_ratios(structure, trial, pairs) / np.maximum(entered_ratios(structure, damping, pairs), 1e-300)
    return np.asarray(factors / max(excess[modes].max(), 1.0))


def _own_frequencies(structure: Structure, pairs: Eigenpairs, modes: list[int]) -> Floats:
    """For each row, that of its direction's mode among `modes`.

    A row that serves both directions, as a column's stretch does, goes with the mode that needs it more.
    """
    axes = np.array([structure.directions.get(row, -1) for row in range(len(structure.rows))])
    shared = _energy_shares(structure, pairs)[modes][:, np.flatnonzero(axes < 0)].sum(axis=1)
    axes[axes < 0] = shared.argmax() if structure.plane is None else structure.plane
    return np.asarray(pairs.frequencies[modes][axes])


def _energy_shares(structure: Structure, pairs: Eigenpairs, tangent: Floats | None = None) -> Floats:
    """(mode, pair of rows): of the mode's strain energy."""
    deformations, (left, right) = structure.deformations(pairs.shapes), structure.system.pairs.T
    energies = (
        (structure.elastic_tangent if tangent is None else tangent) * deformations[:, left] * deformations[:, right]
    )
    return np.asarray(energies / pairs.frequencies[:, None] ** 2)


def modal_ratios(structure: Structure, damping: Dashpots, pairs: Eigenpairs) -> Floats:
    """φᵀ·C·φ / 2ω, while the structure is elastic."""
    stiffness_part = _energy_shares(structure, pairs) @ damping.stiffness_factors
    other_parts = damping.mass_factor + ((pairs.shapes @ damping.modal.T) ** 2).sum(axis=1)
    return np.asarray((other_parts / pairs.frequencies + stiffness_part * pairs.frequencies) / 2)
