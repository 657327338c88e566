"""The settings and the result of a static analysis."""

from typing import Literal, NamedTuple

from yure.analysis.fields import p_delta_field
from yure.analysis.kind import Settings
from yure.analysis.springs.by_name import index_among
from yure.base.messages import Message
from yure.base.values import Array, Floats
from yure.model import MemberModel
from yure.show import form
from yure.show.result import Result


class StaticSettings(Settings):
    kind: Literal["static"] = "static"
    p_delta: bool = False

    @staticmethod
    def fields() -> list[form.Field]:
        return [p_delta_field()]


class StaticNode(NamedTuple):
    """Each has six values: along and about X, Y and Z."""

    displacement: Floats
    reaction: Floats


class StaticMember(NamedTuple):
    end_forces: Floats
    """N, Vy, Vz, T, My and Mz at the start, and then at the end."""
    ductilities: Floats
    """At the start and at the end."""


class StaticResult(Result):
    """The result of `yure.static`, in kN, m and rad. Its arrays follow the order of the model's lists."""

    kind: Literal["static"] = "static"
    model: MemberModel
    settings: StaticSettings
    outcome: Literal["completed", "collapsed"]
    notices: tuple[Message, ...] = ()
    displacements: Array
    """(node, 6): along and about X, Y and Z."""
    reactions: Array
    """(node, 6): what acts on the structure from its supports and their springs."""
    member_forces: Array
    """(member, 12): N, Vy, Vz, T, My and Mz on the flexible length, at its start and then at its end."""
    hinge_ductilities: Array
    """(member, start or end). It is 0 where there is no hinge."""
    brace_forces: Array
    """Positive in tension, as the bearings' are."""
    brace_ductilities: Array
    bearing_axial_forces: Array
    """Each is for one bearing."""
    wall_shears: Array | None = None
    """This and the next two are None if the model has no walls."""
    wall_strengths: Array | None = None
    """(wall; Qc, Qsu or My)"""
    wall_ductilities: Array | None = None
    """(wall, 2): its shear strain over that at Qsu, and its ductility in bending."""

    def node(self, name: str) -> StaticNode:
        index = index_among(name, [node.name for node in self.model.nodes])
        return StaticNode(self.displacements[index], self.reactions[index])

    def member(self, name: str) -> StaticMember:
        index = index_among(name, self.model.labels("members"))
        return StaticMember(self.member_forces[index], self.hinge_ductilities[index])
