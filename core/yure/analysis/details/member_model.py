"""The `Details` of a member model."""

import functools

import numpy as np

from yure.analysis.details.columns import HingedColumns, column_strains
from yure.analysis.details.result import Details
from yure.analysis.details.rigid_joints import of_members
from yure.analysis.details.springs import joint_peaks, support_peaks
from yure.analysis.springs.reported import yield_deformations
from yure.assembly.members.layout import MY, N, gathered
from yure.assembly.members.structure import MemberStructure
from yure.base.values import Floats, Integers
from yure.model.members.sections import ConcreteColumn
from yure.model.members.strengths import fibre_section
from yure.solver.integrators.state import State


@functools.lru_cache(maxsize=4)
def _hinged_columns(structure: MemberStructure) -> tuple[HingedColumns, Integers, Floats, Floats]:
    """The concrete columns with hinges of fixed strength, and three arrays for them:

    1. (column, basic force): the places among the reported springs.
    2. (column, end, plane): the yield rotations, which are infinite where there is no hinge.
    3. The share of its reported compression that each carries. It is under 1 on a wall's edge.
    """
    model, laws = structure.layout.kinematics.model, structure.outputs.laws
    own = [
        index
        for index, (member, section) in enumerate(zip(model.members, model.member_sections, strict=True))
        if isinstance(section, ConcreteColumn) and member.hinges not in (None, "interacting")
    ]
    sections, places = [fibre_section(model.member_sections[each]) for each in own], structure.layout.reported[own]
    rotations = np.array([*(yield_deformations(law)[0] for law in laws), np.inf])[_hinges(places)]
    edges = {index: model.wall_layout.strips.edges[line].section for line, index in model.wall_layout.columns.items()}
    shares = [each.concrete_force / edges.get(at, each).concrete_force for at, each in zip(own, sections, strict=True)]
    hinged = HingedColumns(
        [model.labels("members")[each] for each in own],
        model.geometry.members.storeys[own].tolist(),
        sections,
        np.nan_to_num(rotations.min(axis=1), posinf=0.0),
        model.geometry.flexible_lengths[own].tolist(),
    )
    return hinged, places, rotations, np.array(shares)


def _hinges(places: Integers) -> Integers:
    """(column, end, plane)"""
    return places[:, MY:].reshape(-1, 2, 2).swapaxes(1, 2)


def details_of(structure: MemberStructure, state: State) -> Details:
    (hinged, places, rotations, shares), reported = _hinged_columns(structure), structure.outputs.deformations
    ductilities = gathered(state.envelopes.peaks()[0, reported], _hinges(places)) / rotations
    compressions = np.maximum(-gathered(state.envelopes.force_range()[reported, 0], places[:, N]), 0.0) * shares
    return Details.model_construct(
        columns=column_strains(structure, state, hinged, hinged.strains(ductilities, compressions)),
        joints=joint_peaks(structure, state),
        rigid_joints=of_members(structure).shears(state.envelopes.force_range()[reported]),
        supports=support_peaks(structure, state),
    )
