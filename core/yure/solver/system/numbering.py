"""From a description to arrays: the deformations, the entries of the tangent, and the equations get their numbers.

The deformations are all the hinges' rotations, and then the basic deformations, group by group. The hinges come first
so that loops over B can skip them. The tangent has an entry for each of those, and then the entries that couple two.
"""

from collections.abc import Sequence
from itertools import permutations
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.solver import elements
from yure.solver.elements.contract import Placement
from yure.solver.linear.ordering import Graph, order_equations
from yure.solver.snapshot import padded
from yure.solver.sparse import LinearForm, Sparse
from yure.solver.system.description import Description
from yure.solver.system.element_index import P_DELTA, ElementIndex, Outputs, response_numbers
from yure.solver.system.levels import Levels
from yure.solver.system.nodes import RX, RY, RZ, X, Y, Z
from yure.solver.system.structure import Resultants, Structure, System

_FLOOR_AXES = X, Y, RZ


class _Grouped(NamedTuple):
    elements: ElementIndex
    groups: tuple[Any, ...]
    forms: list[LinearForm]
    """For each deformation. A hinge's is empty."""
    hinge_count: int
    pairs: list[tuple[int, int]]
    tangent: list[float]


def assembled(description: Description, drifts: Sequence[LinearForm]) -> Structure:
    """`drifts` are each storey's, along each of the floors' axes."""
    by_type: dict[ModuleType, list[int]] = {}
    for number, element in enumerate(description.elements):
        by_type.setdefault(elements.type_of(element.spec), []).append(number)
    mix = elements.MEMBERS if description.is_general else elements.mix_for(by_type)
    grouped = _grouped(description, {each: by_type.get(each, []) for each in mix.types})
    by_key = Sparse.of(grouped.forms)
    keys, numbers, tops = _equations(description, by_key, grouped.elements, mix.uses_skyline)
    compatibility = Sparse(by_key.starts, numbers[by_key.indices].astype(np.uint32), by_key.weights)
    system = _system(description, grouped, compatibility, keys)
    limits = {
        first: own
        for first, element in zip(grouped.elements.first_deformations, description.elements, strict=True)
        if (own := element.spec.limits())
    }
    can_collapse = bool(limits) or any(each.role == P_DELTA for each in description.elements)
    return Structure(
        system=system,
        groups=grouped.groups,
        elements=grouped.elements,
        levels=_levels(description, system.mass, numbers, Sparse.of(drifts, numbers), can_collapse),
        outputs=_outputs(description, grouped),
        resultant_keys=tuple(each.key for each in description.resultants),
        limits=limits,
        nodes=description.nodes,
        equation_keys=keys,
        tops=tops,
        plane=description.plane,
        is_braced=description.is_braced,
        reuse_last_factorisation=description.reuse_last_factorisation,
        is_general=description.is_general,
    )


def _grouped(description: Description, by_type: dict[ModuleType, list[int]]) -> _Grouped:
    specs = [each.spec for each in description.elements]
    hinge_count = sum(len(each.Spec.HINGES) * len(own) for each, own in by_type.items())
    count = hinge_count + sum(len(each.Spec.RESPONSES) * len(own) for each, own in by_type.items())
    first_hinges, first_deformations = [0] * len(specs), [0] * len(specs)
    owners, forms, tangent = [0] * count, [{}] * count, [0.0] * count  # type: ignore[var-annotated]
    pairs, groups, hinge, first = [(each, each) for each in range(count)], [], 0, hinge_count
    for element_type, numbers in by_type.items():
        at = Placement(len(numbers), hinge, first, len(pairs))
        groups.append(element_type.pack([specs[number] for number in numbers], at))
        hinges, size = len(element_type.Spec.HINGES), len(element_type.Spec.RESPONSES)
        coupled = list(permutations(range(size), 2))
        for number in numbers:
            first_hinges[number], first_deformations[number], k = hinge, first, specs[number].stiffness()
            owners[first : first + size], forms[first : first + size] = (
                [number] * size,
                description.deformations[number],
            )
            tangent[first : first + size] = [k[i][i] for i in range(size)]
            if hinges:
                owners[hinge : hinge + hinges] = [number] * hinges
                tangent[hinge : hinge + hinges] = map(_initial_stiffness, specs[number].laws()[:hinges])
            pairs += [(first + i, first + j) for i, j in coupled]
            tangent += [k[i][j] for i, j in coupled]
            hinge, first = hinge + hinges, first + size
    index = ElementIndex(description.elements, first_hinges, first_deformations, owners)
    return _Grouped(index, tuple(groups), forms, hinge_count, pairs, tangent)


def _initial_stiffness(law: Any) -> float:
    return law if isinstance(law, float) else float(law.stiffness)


def _equations(
    description: Description, by_key: Sparse, index: ElementIndex, for_skyline: bool
) -> tuple[Integers, Integers, Integers]:
    """Each equation's key, each key's equation, and the skyline."""
    nodes, is_used = description.nodes, np.zeros(6 * len(description.nodes), dtype=bool)
    is_used[by_key.indices] = True
    is_used[[6 * number + each for number, node in enumerate(nodes) for each, mass in node.masses.items() if mass]] = (
        True
    )
    is_used[[6 * level.node + each for level in description.levels for each in _FLOOR_AXES[: description.axes]]] = True
    is_used[list(description.constant_load)] = True
    is_used[list(description.fixed)] = False
    keys, numbers = np.flatnonzero(is_used), np.cumsum(is_used) - 1
    graph = Graph(len(keys), np.array(index.owners)[by_key.entry_rows], numbers[by_key.indices])
    is_master = np.zeros(len(nodes), dtype=bool)
    is_master[list(description.masters.values())] = True
    positions = np.array([each.position for each in nodes], dtype=float)
    order = order_equations(graph, positions[keys // 6], is_master[keys // 6], for_skyline=for_skyline)
    numbers[keys] = order
    return keys[np.argsort(order)], numbers, graph.first_coupled(order)


def _system(description: Description, grouped: _Grouped, compatibility: Sparse, keys: Integers) -> System:
    listed, nodes, tangent = keys.tolist(), description.nodes, np.array(grouped.tangent, dtype=float)
    mass = np.array([nodes[key // 6].masses.get(key % 6, 0.0) for key in listed], dtype=float)
    own_terms = np.abs(tangent[compatibility.entry_rows]) * compatibility.weights**2
    diagonal = np.bincount(compatibility.indices, own_terms, len(keys)).astype(float)
    load = np.array([description.constant_load.get(key, 0.0) for key in listed], dtype=float)
    index, imposed, load_size, pairs = grouped.elements, None, 0.0, None
    if description.is_general:
        imposed = np.zeros(len(index.owners))
        for element, values in description.imposed.items():
            imposed[index.first_deformations[element] :][: len(values)] = values
        load_size = float(load**2 @ (1 / diagonal) + imposed**2 @ tangent[: len(imposed)])
        places = [index.deformation(element, each) for element, *both in description.force_pairs for each in both]
        pairs = np.array(places, dtype=np.uint32).reshape(-1, 2)
    return System(
        mass=mass,
        mass_x=mass * (keys % 6 == X),
        mass_y=mass * (keys % 6 == Y),
        mass_z=mass * (keys % 6 == Z),
        constant_load=load,
        compatibility=compatibility,
        equilibrium=compatibility.transposed(len(keys)),
        hinge_count=grouped.hinge_count,
        pairs=np.array(grouped.pairs, dtype=np.uint32),
        initial_tangent=tangent,
        diagonal=diagonal,
        resultants=_resultants(description, index),
        imposed=imposed,
        load_size=load_size,
        force_pairs=pairs,
    )


def _resultants(description: Description, index: ElementIndex) -> Resultants:
    places, weights, forces_from = [], [], padded(len(index.owners))
    for resultant in description.resultants:
        for terms in (resultant.first, resultant.second):
            unused = 2 - len(terms)
            for (element, response, _), is_force in zip(terms, resultant.of_forces, strict=False):
                places.append(index.deformation(element, response) + forces_from * is_force)
            places += [0] * unused
            weights += [term[2] for term in terms] + [0.0] * unused
    return Resultants(np.array(places, dtype=np.uint32).reshape(-1, 4), np.array(weights, dtype=float).reshape(-1, 4))


def _levels(description: Description, mass: Floats, numbers: Integers, drift: Sparse, can_collapse: bool) -> Levels:
    levels, axes = description.levels, _FLOOR_AXES[: description.axes]
    equations = numbers[np.array([[6 * level.node + each for each in axes] for level in levels])].astype(np.uint32)
    top = levels[-1].node
    inertias = np.array([description.nodes[top].masses.get(each, 0.0) for each in (RY, RX)], dtype=float)
    return Levels(
        equations=equations,
        masses=np.array(description.level_masses, dtype=float) if description.level_masses else mass[equations],
        heights=np.array([level.height or 0.0 for level in levels], dtype=float),
        centres=np.array([description.nodes[level.node].position[:2] for level in levels], dtype=float),
        corners=np.array([level.corners for level in levels if level.corners is not None], dtype=float),
        drift=drift,
        equation_count=len(mass),
        clearances=description.clearances,
        on_bearings_alone=list(description.on_bearings_alone),
        can_collapse=can_collapse,
        zero_strength_drift=description.zero_strength_drift,
        shear_is_inertia=description.shear_is_inertia,
        top_turns=np.where(inertias > 0, numbers[[6 * top + RY, 6 * top + RX]], 0).astype(np.uint32),
        top_inertias=inertias * (1.0, -1.0) * description.shear_is_inertia,
    )


def _outputs(description: Description, grouped: _Grouped) -> Outputs:
    rows = []
    for output in description.outputs:
        element, place = description.elements[output.element], grouped.elements.deformation(*output[:2])
        number = response_numbers(type(element.spec))[output.response]
        law = element.spec.laws()[number] or float(grouped.tangent[place])
        rows.append(
            (
                place,
                output.sign,
                output.name,
                output.member,
                element.storey,
                element.spec.quantity(number),
                element.role,
                law,
            )
        )
    places, signs, names, members, storeys, quantities, roles, laws = zip(*rows, strict=True) if rows else [()] * 8
    numbers = np.array([storeys, quantities, roles], dtype=np.int64)
    return Outputs(np.array(places, dtype=np.uint32), np.array(signs, dtype=float), names, members, *numbers, laws)  # type: ignore[call-arg]
