"""The shear in concrete joints that a model keeps rigid, against the strength that their panels would have.

    Mp = ΣMb·(1 − a/H)

Mb are the peak moments of the beams' hinges at the joint, in one sense, and a is the panel's height. H is the mean
length of its columns. The peaks are taken to come together, and the columns' shear is taken as ΣMb/H.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.details.result import JointShears
from yure.assembly.members.layout import ABSENT, MY
from yure.assembly.members.structure import MemberStructure
from yure.base.values import Floats
from yure.model import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Node, joint_name
from yure.model.joints.panel import JointPanel, ultimate_moment
from yure.model.members.sections import ConcreteColumn


class _Joint(NamedTuple):
    name: str
    storey: int
    panel: JointPanel
    column_length: float
    hinges: list[tuple[int, float]]
    """Each beam's hinge among the reported springs, and the share of its moment that acts in the panel's plane."""


class RigidJoints:
    def __init__(self, joints: Sequence[_Joint]) -> None:
        self._names, self._storeys = tuple(each.name for each in joints), np.array([each.storey for each in joints])
        terms = [
            (row, place, share * max(1 - each.panel.height / each.column_length, 0.0) / ultimate_moment(each.panel.law))
            for row, each in enumerate(joints)
            for place, share in each.hinges
        ]
        rows, places, self._weights = np.reshape(terms, (-1, 3)).T
        self._rows, self._places = rows.astype(np.int64), places.astype(np.int64)

    def shears(self, force_ranges: Floats) -> JointShears | None:
        """From the (least, greatest) force of each reported spring."""
        if not self._names:
            return None
        parts = np.sort(force_ranges[self._places] * self._weights[:, None], axis=1)
        sums = np.abs([np.bincount(self._rows, each, len(self._names)) for each in parts.T])
        return JointShears.model_construct(names=self._names, storeys=self._storeys, ratios=sums.max(axis=0))


@functools.lru_cache(maxsize=4)
def of_frame(model: SpaceFrame) -> RigidJoints:
    parts, hinges, lengths = (
        members(model),
        dict[tuple[Node, str], list[tuple[int, float]]](),
        dict[tuple[Node, str], list[float]](),
    )
    for index, member in enumerate(parts.bending):
        for side, node in enumerate((member.start, member.end)):
            if member.is_column:
                lengths.setdefault((node, member.direction), []).append(member.length + sum(member.zones))
            else:
                hinges.setdefault((node, member.direction), []).append((2 * index + side, 1.0))
    return RigidJoints(
        [
            _Joint(joint_name(*key), key[0][0] - 1, panel, sum(lengths[key]) / len(lengths[key]), hinges[key])
            for key, panel in parts.rigid_joints.items()
        ]
    )


@functools.lru_cache(maxsize=4)
def of_members(structure: MemberStructure) -> RigidJoints:
    model, found = structure.layout.kinematics.model, list[_Joint]()
    layout, geometry = model.rigid_joint_layout, model.geometry
    for joint in (
        each for each in layout.joints if isinstance(model.member_sections[each.columns[0][0]], ConcreteColumn)
    ):
        hinges = [
            (place, float(geometry.members.axes[beam, 1] @ joint.axis))
            for beam, side in (*joint.beams, *joint.other_beams)
            if (place := int(structure.layout.reported[beam, MY + side])) != ABSENT
        ]
        length = float(geometry.members.lengths[[column for column, _ in joint.columns]].mean())
        storey = int(geometry.storeys_at(geometry.positions[joint.node, 2]))
        found.append(_Joint(layout.name(joint), storey, layout.panel(joint), length, hinges))
    return RigidJoints(found)
