"""A pier as displacement-based beam elements with two Gauss points each. Its nodes count as the structure's floors."""

from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model.components.fibres import elastic_stiffness
from yure.model.pier.cantilever import GAUSS_POINTS, Pier
from yure.model.pier.cracked import upper_stiffness
from yure.solver.elements import section, spring
from yure.solver.materials.concrete import jsce, kent_park, mander
from yure.solver.materials.steel import bilinear, menegotto_pinto
from yure.solver.sections.fibres import Patch
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.nodes import RX, RY, X, Y, Z

_CONCRETES = {"kent-park": kent_park, "jsce": jsce, "mander": mander}


class _End(NamedTuple):
    """How one end of an element moves. A positive slope leans the pier along that axis."""

    rise: LinearForm
    sways: list[LinearForm]
    slopes: list[LinearForm]


def concrete_section(pier: Pier) -> section.ConcreteSection:
    concrete, steel, fibres, bars = pier.concrete, pier.steel, pier.concrete_fibres(), pier.steel_fibres()
    in_core, law = pier.is_in_core(fibres[:2].T), _CONCRETES[concrete.kind]
    constants = steel.modulus, steel.modulus * steel.post_yield_ratio, steel.yield_stress
    if steel.kind == "menegotto-pinto":
        bar_patch = Patch(steel.kind, menegotto_pinto.parameters(*constants, steel.ultimate_stress or np.inf), bars)
    else:
        bar_patch = Patch("bilinear", bilinear.parameters(*constants), bars)
    return section.ConcreteSection(
        cover=Patch(concrete.kind, law.parameters(concrete), fibres[:, ~in_core]),
        core=Patch(concrete.kind, law.parameters(concrete, *filter(None, [pier.core])), fibres[:, in_core]),
        bars=bar_patch,
        uncracked_stiffness=elastic_stiffness(fibres, concrete.modulus) + elastic_stiffness(bars, steel.modulus),
        outline=pier.outline().T,
        core_outline=pier.core_outline().T,
    )


def section_length(pier: Pier) -> float:
    """The length of pier that each fibre section stands for."""
    return pier.rotation_per_curvature if pier.plastic_hinge else pier.height / pier.elements / 2


def cantilever(pier: Pier) -> SystemBuilder:
    if pier.base_axial_force >= pier.squash_load:
        raise InputError(
            "model.crushed",
            "the pier cannot carry its weight: {weight:,.0f} kN on a section that is crushed at {strength:,.0f} kN",
            weight=pier.base_axial_force,
            strength=pier.squash_load,
        ).at(field="top_mass")
    # An element's shear is the slope of its moments, and the fibres' share of those is not what a foundation feels.
    builder = SystemBuilder(axes=2, shear_is_inertia=True)
    ends, elastic, heights = _add_nodes(builder, pier), _elastic_stiffnesses(pier), iter(pier.section_heights)
    spec = section.Spec(concrete_section(pier), section_length(pier), pier.crushing_strain)
    fibre_elements = 1 if pier.plastic_hinge else pier.elements - pier.linear_elements
    for element, length in enumerate(pier.storey_heights.tolist()):
        foot, head = ends[element : element + 2]
        if element == 0 and pier.plastic_hinge:
            _add_section(builder, spec, [head.rise, *head.slopes], element, next(heights))
            continue
        for point in GAUSS_POINTS:
            deformations = _at_gauss_point(foot, head, length, point)
            if element < fibre_elements:
                _add_section(builder, spec, deformations, element, next(heights))
                continue
            for name, direction, stiffness, own in zip(
                ("EA", "EI X", "EI Y"), "-xy", elastic, deformations, strict=True
            ):
                linear = spring.Spec(float(stiffness / (length / 2)))
                builder.add(
                    name, linear, [own], storey=element, directions=direction, damping_ratio=pier.linear_damping
                )
    return builder


def _add_nodes(builder: SystemBuilder, pier: Pier) -> list[_End]:
    """From the base up. Each takes half the mass of the elements beside it, and the weight of that."""
    ends, lengths, height = [_End({}, [{}, {}], [{}, {}])], pier.storey_heights.tolist(), 0.0
    for index, (length, above) in enumerate(zip(lengths, [*lengths[1:], 0.0], strict=True)):
        mass, height = pier.mass_per_length * (length + above) / 2 + pier.top_mass * (not above), height + length
        inertias = {} if above else {RX: pier.top_inertia_about_x, RY: pier.top_inertia_about_y}
        node = builder.node(f"z = {height:.2f} m", (0, 0, height), dict.fromkeys((X, Y, Z), mass) | inertias)
        builder.level(node, length)
        builder.load(node, {Z: -GRAVITY * mass})
        sways = [builder.displacement(node, axis) for axis in (X, Y)]
        slopes = [builder.displacement(node, RY), combined((-1.0, builder.displacement(node, RX)))]
        if pier.plastic_hinge and index == 0:
            # A hinge has one curvature, so the slope at its top follows from the sway there.
            slopes = [combined((1 / (pier.hinge_top - pier.pivot_height), sway)) for sway in sways]
        ends.append(_End(builder.displacement(node, Z), sways, slopes))
    return ends


def _elastic_stiffnesses(pier: Pier) -> Floats:
    """EA, and EI along X and Y, of the elements that stay elastic."""
    gross = np.diag(elastic_stiffness(pier.concrete_fibres(), pier.linear_modulus or pier.concrete.modulus)).copy()
    if pier.plastic_hinge and pier.linear_modulus is None:
        gross[1:] = upper_stiffness(pier, 0), upper_stiffness(pier, 1)
    return gross


def _add_section(
    builder: SystemBuilder, spec: section.Spec, deformations: list[LinearForm], storey: int, height: float
) -> None:
    """A pier's results take shortening and compression as positive."""
    name = f"z = {height:.2f} m"
    element = builder.add(name, spec, deformations, storey=storey, directions="-xy")
    for response in "NXY":
        builder.report(element, response, f"{name}, {response}", sign=-1.0 if response == "N" else 1.0)


def _at_gauss_point(foot: _End, head: _End, length: float, point: float) -> list[LinearForm]:
    """The strain and the curvatures at the share `point` of an element's length, each times half that length.

    The sway is Hermite's cubic, so κ·L/2 = (3 − 6ξ)·(u₂ − u₁)/L + (3ξ − 2)·θ₁ + (3ξ − 1)·θ₂ at ξ = `point`.
    """
    chord = (3 - 6 * point) / length
    curvatures = [
        combined(
            (chord, head.sways[axis]),
            (-chord, foot.sways[axis]),
            (3 * point - 2, foot.slopes[axis]),
            (3 * point - 1, head.slopes[axis]),
        )
        for axis in (0, 1)
    ]
    return [combined((0.5, head.rise), (-0.5, foot.rise)), *curvatures]
