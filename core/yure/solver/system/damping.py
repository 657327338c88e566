"""The damping matrix that a model's ratio stands for, and the ratio that each mode then really gets."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model.components.damping import Damping
from yure.solver.elements import damper
from yure.solver.system.element_index import SPRING
from yure.solver.system.modes import Eigenpairs, eigenpairs, first_mode_along, modes_along
from yure.solver.system.nodes import X, Y
from yure.solver.system.structure import Structure

# A bearing or the ground is held fixed by a spring that is this many times as stiff as what lies beside it.
_HOLDING = 1e5
# Modal damping leaves out the modes that no time step resolves.
_SHORTEST_PERIOD = 0.005
# A mode with this share of the mass along an axis counts as a main mode.
_LARGE_MODE = 0.25
# A general structure can have thousands of modes. So many of them are enough to set any damping but modal.
_ANCHOR_MODES = 24
_MOST_MASSES = 3000


class Dashpots(NamedTuple):
    """C = a·M + Bᵀ·(b∘k)·B + Σ m·mᵀ.

    a is `mass_factor`, and b has one of `stiffness_factors` for each entry of k. That k is the tangent if
    `follow_tangent`, and otherwise the initial one. The vectors m are the rows of `modal`.
    """

    mass_factor: float
    stiffness_factors: Floats
    follow_tangent: bool
    modal: Floats


def _bare_tangent(structure: Structure) -> Floats:
    """The elastic tangent of the structure itself, without its devices or the ground."""
    tangent = structure.elastic_tangent.copy()
    tangent[structure.fixed_for_damping + structure.damper_deformations] = 0.0
    return tangent


def _stiffest_beside(structure: Structure, deformation: int) -> float:
    """The largest stiffness among the equations that a deformation touches. Sways count before rotations."""
    system = structure.system
    touched = list(system.compatibility.row(deformation))
    sways = [equation for equation in touched if system.mass_x[equation] + system.mass_y[equation]]
    return float(system.diagonal[sways or touched].max(initial=0.0))


def parts(structure: Structure) -> list[range]:
    """The storeys of each part that sways by itself, from the ground up. Isolation storeys divide them.

    An isolation storey belongs to the part that it carries. A general structure is always one part.
    """
    edges = sorted({0, *(() if structure.is_general else structure.levels.clearances), structure.levels.count})
    return [range(first, end) for first, end in pairwise(edges)]


def _deformations_of(structure: Structure, part: range) -> list[int]:
    """Those of the structure's own elements in these storeys."""
    index = structure.elements
    is_inside = (index.storeys >= part.start) & (index.storeys < part.stop)
    return list(np.flatnonzero(is_inside & (index.roles == SPRING)).tolist())


def anchor_modes(
    structure: Structure, pairs: Eigenpairs, *, every: bool = False, dampers: Floats | None = None
) -> list[Eigenpairs]:
    """The modes that set the damping, for each of the `parts`. `pairs` are the true modes.

    They have no dampers, unless `dampers` gives their stiffnesses, and bearings and the ground are held. A part above
    an isolation storey stands on a fixed base, and a part below one does not feel the mass above.
    """
    if every and np.count_nonzero(structure.system.mass) > _MOST_MASSES:
        raise InputError(
            "damping.modal-size",
            "modal damping needs every mode, and is limited to {limit:,} masses. Choose another kind",
            limit=_MOST_MASSES,
        ).at(field="damping.kind")
    if not (structure.fixed_for_damping or structure.damper_deformations or every):
        return [pairs]
    own, found, divided = _bare_tangent(structure), [], len(parts(structure)) > 1
    own[structure.damper_deformations] = 0.0 if dampers is None else dampers
    for part in parts(structure):
        tangent, held = own.copy(), [*structure.fixed_for_damping, *_deformations_of(structure, range(part.start))]
        tangent[held] = [_HOLDING * _stiffest_beside(structure, deformation) for deformation in held]
        equations = structure.levels.equations[part].ravel().astype(np.int64) if divided else None
        modes = eigenpairs(structure, _ANCHOR_MODES if structure.is_general and not every else None, tangent, equations)
        is_own = _energy_shares(structure, modes, own).sum(axis=1) > 0.5
        found.append(Eigenpairs(*(each[is_own] for each in modes)))
    return found


def stiffened_modes(structure: Structure, pairs: Eigenpairs) -> list[Eigenpairs]:
    """As `anchor_modes`, with the dampers as stiff as they are before they yield, slip or open their valves."""
    index, deformations = structure.elements, structure.damper_deformations
    stiffnesses, lags = structure.elastic_tangent[deformations], np.full(len(deformations), np.inf)
    for place, deformation in enumerate(deformations):
        if isinstance(spec := index.elements[index.owners[deformation]].spec, damper.Spec):
            device = spec.damper
            stiffnesses[place] = device.count * device.stiffness
            # A dashpot with an exponent under 1 is rigid in slow motion.
            lags[place] = device.coefficient / device.stiffness if getattr(device, "exponent", 1) >= 1 else np.inf
    locked = anchor_modes(structure, pairs, dampers=stiffnesses)
    if np.isinf(lags).all():
        return locked
    # A Maxwell damper has the stiffness K·(ωτ)²/(1 + (ωτ)²), with τ = C/K.
    frequency = max((part.frequencies[0] for part in locked if len(part.frequencies)), default=1.0)
    return anchor_modes(structure, pairs, dampers=stiffnesses / (1 + (frequency * lags) ** -2))


def dashpots(structure: Structure, damping: Damping, pairs: Eigenpairs) -> Dashpots:
    return dashpots_for(structure, damping, anchor_modes(structure, pairs, every=damping.kind == "modal"))


def _entered_by_deformation(structure: Structure, damping: Damping) -> Floats:
    """The ratio that was entered for each deformation's element: its own, or the model's. Devices get none."""
    index = structure.elements
    ratios = np.where(np.isnan(index.damping_ratios), damping.ratio, index.damping_ratios)
    return np.where(index.roles == SPRING, ratios, 0.0)


def entered_ratios(structure: Structure, damping: Damping, pairs: Eigenpairs) -> Floats:
    """What each of these modes is meant to get: the ratio listed, or its springs' mean by their strain energy."""
    ratios, (left, right) = _entered_by_deformation(structure, damping), structure.system.pairs.T
    shares = _energy_shares(structure, pairs, _bare_tangent(structure))
    entered = shares @ np.sqrt(ratios[left] * ratios[right]) / np.maximum(shares.sum(axis=1), 1e-300)
    listed = (damping.ratios or ())[: len(entered)]
    entered[: len(listed)] = listed
    return np.asarray(entered)


def dashpots_for(structure: Structure, damping: Damping, anchors: list[Eigenpairs]) -> Dashpots:
    """The damping that gives the entered ratios in the `anchor_modes`."""
    ratios, mass_factor = _entered_by_deformation(structure, damping), 0.0
    factors, modal = 0 * ratios, [np.zeros((0, structure.equation_count))]
    for part, pairs in zip(parts(structure), anchors, strict=True):
        if not len(pairs.frequencies):
            continue
        own_part = _deformations_of(structure, part) if len(anchors) > 1 else slice(None)
        if damping.kind == "modal":
            pairs = _resolved(pairs)
            modal.append(_modal_dashpots(structure, pairs, _ratios_of_modes(structure, damping, pairs, ratios)))
        elif damping.kind == "rayleigh":
            first, second = rayleigh_frequencies(structure, damping, pairs)
            factors[own_part] = (2 * ratios / (first + second))[own_part]
            of_mass = 2 * damping.ratio * first * second / (first + second)
            if structure.fixed_for_damping and not structure.is_general:
                # On bearings or soil, a·M would also damp the building as it moves as a rigid body. This is a·M acting
                # on the velocities from the part's own base.
                pairs = _resolved(pairs)
                modal.append(_modal_dashpots(structure, pairs, of_mass / (2 * pairs.frequencies)))
            else:
                mass_factor = of_mass
        elif damping.period:
            factors[own_part] = (ratios * damping.period / math.pi)[own_part]
        elif damping.anchor == "main-modes":
            factors[own_part] = _within_main_modes(structure, damping, pairs, ratios)[own_part]
        elif structure.has_directions and (damping.anchor or structure.plane is not None):
            factors[own_part] = (2 * ratios / _frequency_by_direction(structure, pairs, first_modes(pairs)))[own_part]
        else:
            factors[own_part] = (2 * ratios / pairs.frequencies[0])[own_part]
    with_dashpots = np.flatnonzero(np.isfinite(structure.elements.dashpots))
    factors[with_dashpots] = (
        structure.elements.dashpots[with_dashpots] / structure.system.initial_tangent[with_dashpots]
    )
    # An entry that couples two deformations takes the geometric mean of their factors, so that no energy is fed in.
    factors = np.sqrt(factors[structure.system.pairs].prod(axis=1))
    return Dashpots(mass_factor, factors, damping.kind == "tangent", np.ascontiguousarray(np.vstack(modal)))


def _resolved(pairs: Eigenpairs) -> Eigenpairs:
    """The modes that are long enough for a time step to resolve."""
    count = max(int(np.sum(pairs.frequencies < 2 * math.pi / _SHORTEST_PERIOD)), 1)
    return Eigenpairs(*(each[:count] for each in pairs))


def _ratios_of_modes(structure: Structure, damping: Damping, pairs: Eigenpairs, ratios: Floats) -> Floats:
    """Each mode that is not listed takes the `ratios` of the deformations, weighted by their strain energy."""
    left, right = structure.system.pairs.T
    own = _energy_shares(structure, pairs, _bare_tangent(structure)) @ np.sqrt(ratios[left] * ratios[right])
    given = (damping.ratios or ())[: len(own)]
    own[: len(given)] = given
    return np.asarray(own)


def _modal_dashpots(structure: Structure, pairs: Eigenpairs, ratios: Floats) -> Floats:
    """(mode, equation): √(2·h·ω)·M·φ, which gives each mode its ratio h.

    M·φ is written as K·φ/ω² of the structure's own springs, so that moving as a rigid body on bearings is not damped.
    """
    tangent = _bare_tangent(structure)
    forces = [structure.element_forces(tangent, each) for each in structure.deformations(pairs.shapes)]
    scales = np.sqrt(2 * np.maximum(ratios, 0.0) * pairs.frequencies) / pairs.frequencies**2
    return np.asarray(scales[:, None] * structure.resisting_forces(np.array(forces)))


def rayleigh_frequencies(structure: Structure, damping: Damping, pairs: Eigenpairs) -> tuple[float, float]:
    """The two frequencies at which Rayleigh damping gives the ratio that was entered."""
    if damping.periods:
        return 2 * math.pi / damping.periods[0], 2 * math.pi / damping.periods[1]
    frequencies = pairs.frequencies
    if structure.plane is not None:
        frequencies = frequencies[modes_along(pairs.participation, structure.plane)]
    higher = frequencies[frequencies > frequencies[0] * (1 + 1e-6)]
    return float(frequencies[0]), float(higher[0] if higher.size else frequencies[0])


def first_modes(pairs: Eigenpairs) -> list[int]:
    """The first mode along X, and the first along Y."""
    return [first_mode_along(pairs.participation, axis) for axis in (0, 1)]


def main_modes(structure: Structure, pairs: Eigenpairs) -> Iterator[tuple[int, int]]:
    """Each axis with its first mode, and with any other that has a quarter of the mass, as that of a podium can."""
    for axis in (0, 1) if structure.only_axis is None else (structure.only_axis,):
        masses = pairs.participation[:, axis] ** 2
        large = np.flatnonzero(masses >= _LARGE_MODE * masses.sum()).tolist()
        yield from ((axis, mode) for mode in dict.fromkeys([first_mode_along(pairs.participation, axis), *large]))


def _within_main_modes(structure: Structure, damping: Damping, pairs: Eigenpairs, ratios: Floats) -> Floats:
    """Each deformation's 2h/ω, with the ω of its direction's stiffest main mode.

    A main mode that twists also strains the other direction, and can then still get too much. All are lowered for it.
    """
    main = list(main_modes(structure, pairs))
    modes = [mode for _, mode in main]
    stiffest = [max((mode for own, mode in main if own == axis), default=first_modes(pairs)[axis]) for axis in (0, 1)]
    frequencies = (
        _frequency_by_direction(structure, pairs, stiffest)
        if structure.has_directions
        else pairs.frequencies[max(modes)]
    )
    factors = 2 * ratios / frequencies
    trial = Dashpots(0.0, np.sqrt(factors[structure.system.pairs].prod(axis=1)), False, pairs.shapes[:0])
    excess = modal_ratios(structure, trial, pairs) / np.maximum(entered_ratios(structure, damping, pairs), 1e-300)
    return np.asarray(factors / max(excess[modes].max(), 1.0))


def _frequency_by_direction(structure: Structure, pairs: Eigenpairs, modes: list[int]) -> Floats:
    """For each deformation, the frequency of the mode in its direction. `modes` has one along X and one along Y.

    A column's elongation serves both directions. It goes with the mode that stores more energy in such deformations.
    """
    axes = structure.elements.directions.copy()
    serve_both = np.flatnonzero((axes != X) & (axes != Y))
    shared = _energy_shares(structure, pairs)[modes][:, serve_both].sum(axis=1)
    axes[serve_both] = shared.argmax() if structure.plane is None else structure.plane
    return np.asarray(pairs.frequencies[modes][axes])


def _energy_shares(structure: Structure, pairs: Eigenpairs, tangent: Floats | None = None) -> Floats:
    """(mode, entry of the tangent): each entry's share of the mode's strain energy."""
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
