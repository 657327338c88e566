"""How the strains γ of joint panels enter a member model's deformations. `kinematics.py` says what d and T are.

The columns turn with the joint's node, and the beams by γ less. Each face of the panel is carried by the other pair of
edges. So a beam's end also moves by γ times half the panel's width, and a column's by γ times half its height.
"""

from collections.abc import Iterator

from yure.base.values import Floats
from yure.model import MemberModel
from yure.solver.system.nodes import RX


class JointRows:
    """Each panel has a node of its own, numbered from `first_node`, whose rotation about X stands for its γ."""

    def __init__(self, model: MemberModel, first_node: int) -> None:
        self.model, self.joints = model, model.joint_layout.joints
        self.panels = [model.joint_layout.panel(each) for each in self.joints]
        """Without the columns' axial forces, which change nothing but a steel panel's strength."""
        self.keys = [6 * (first_node + number) + RX for number in range(len(self.joints))]
        self.positions = model.geometry.positions[[each.node for each in self.joints]]

    def _ends(self) -> Iterator[tuple[int, int, int, Floats, float, float]]:
        """For each member's end at a panel: γ's key, the member, its side, and γ's axis. Then, for a unit of γ, how
        far the end turns, and the arm by which it moves besides."""
        for key, joint, panel in zip(self.keys, self.joints, self.panels, strict=True):
            axis = joint.axis
            yield from ((key, *end, axis, 0.0, -panel.height / 2) for end in joint.columns)
            yield from ((key, *end, axis, -1.0, panel.width / 2) for end in (*joint.beams, *joint.other_beams))

    def in_end_rotations(self) -> Iterator[tuple[int, int, int, int, float]]:
        """(member, about y or z, start or end, γ's key, its weight in that end rotation)"""
        geometry = self.model.geometry
        for key, member, side, axis, turn, arm in self._ends():
            of_chord = (turn * geometry.rigid_ends[member, side] + arm) / geometry.flexible_lengths[member]
            for plane, share in enumerate((geometry.members.axes[member, 1:] @ axis).tolist()):
                for end in (0, 1) if abs(share) > 1e-9 else ():
                    yield member, plane, end, key, share * float(of_chord + turn * (end == side))

    def add_loads(self, loads: Floats, turning: Floats) -> None:
        """Add the work that the members' loads do on γ to `loads`. `turning` is each member's x × w."""
        geometry = self.model.geometry
        for key, member, side, axis, turn, arm in self._ends():
            half, rigid = geometry.flexible_lengths[member] / 2, geometry.rigid_ends[member, side]
            # A load inside the panel does no work on γ.
            lever = (turn * rigid + arm) * half + turn * max(rigid - arm, 0.0) ** 2 / 2
            loads[key] += (1 - 2 * side) * lever * turning[member] @ axis
