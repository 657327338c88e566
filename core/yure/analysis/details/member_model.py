"""The `Details` of a member model."""

import functools

import numpy as np

from yure.analysis.details.columns import HingedColumns, column_strains
from yure.analysis.details.result import Details
from yure.analysis.details.rigid_joints import of_members
from yure.analysis.details.springs import joint_peaks, support_peaks
from yure.assembly.members.layout import MY, N, gathered
from yure.assembly.members.structure import MemberStructure
from yure.base.values import Floats, Integers
from yure.model.members.sections import ConcreteColumn
from yure.model.members.strengths import fibre_section
from yure.solver.integrators.state import State


@functools.lru_cache(maxsize=4)
def _hinged_columns(structure: MemberStructure) -> tuple[HingedColumns, Integers, Floats]:
    """The concrete columns with hinges of fixed strength, and two arrays for them:

    1. (column, basic force): the places among the reported springs.
    2. The share of its reported compression that each carries. It is under 1 on a wall's edge.
    """
    model = structure.layout.kinematics.model
    own = [
        index
        for index, (member, section) in enumerate(zip(model.members, model.member_sections, strict=True))
        if isinstance(section, ConcreteColumn) and member.hinges not in (None, "interacting")
    ]
    sections, places = [fibre_section(model.member_sections[each]) for each in own], structure.layout.reported[own]
    edges = {index: model.wall_layout.strips.edges[line].section for line, index in model.wall_layout.columns.items()}
    shares = [each.concrete_force / edges.get(at, each).concrete_force for at, each in zip(own, sections, strict=True)]
    hinged = HingedColumns(
        [model.labels("members")[each] for each in own],
        model.geometry.members.storeys[own].tolist(),
        sections,
        model.geometry.flexible_lengths[own].tolist(),
    )
    return hinged, places, np.array(shares)


def details_of(structure: MemberStructure, state: State) -> Details:
    (hinged, places, shares), reported = _hinged_columns(structure), structure.outputs.deformations
    rotations = gathered(state.envelopes.peaks()[0, reported], places[:, MY:].reshape(-1, 2, 2).swapaxes(1, 2))
    compressions = np.maximum(-gathered(state.envelopes.force_range()[reported, 0], places[:, N]), 0.0) * shares
    return Details.model_construct(
        columns=column_strains(structure, state, hinged, hinged.strains(rotations, compressions)),
        joints=joint_peaks(structure, state),
        rigid_joints=of_members(structure).shears(state.envelopes.force_range()[reported]),
        supports=support_peaks(structure, state),
    )
