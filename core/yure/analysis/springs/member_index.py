"""Where a member model's parts lie in a result's arrays. It is saved with the result, so reading needs no assembly."""

import numpy as np
import scipy

from yure.assembly.members.layout import ABSENT, MY, Layout, end_forces, gathered
from yure.base.values import Array, Floats, Integers, Value


class MemberIndex(Value):
    places: Array
    """(member; N, T, My at the start and end, or Mz at the start and end): the index among the reported springs.

    It is −1 for a force that is always zero.
    """
    first_brace: int
    brace_count: int
    node_names: tuple[str, ...]
    lengths: Array
    """Each member's flexible length, in m."""
    loads: Array
    """(member; along its x, y or z), in kN/m."""
    gravity_forces: Array
    """Ng: each member's axial force under the loads alone, positive in tension."""
    movement_starts: Array
    """This and the next two are a matrix in compressed rows. It gives the nodes' six components from the equations."""
    movement_equations: Array
    movement_weights: Array
    wall_places: Array | None = None
    """If the model has walls, `Layout.wall_places`."""
    wall_strengths: Array | None = None
    """(wall; Qc, Qsu or My), in kN and kN·m."""
    joint_places: Array | None = None
    """If the model has joint panels, `Layout.joint_places`."""

    @classmethod
    def of(cls, layout: Layout) -> MemberIndex:
        model, movements = layout.kinematics.model, layout.node_movements
        walls, springs = model.wall_layout, layout.elastic.wall_springs
        moments = (walls.strips.yield_moment(web, layout.elastic.edge_strains) for web in walls.webs)
        strengths = [
            (each.crack_force, each.yield_force, moment) for each, moment in zip(springs, moments, strict=True)
        ]
        return cls(
            wall_places=layout.wall_places if springs else None,
            wall_strengths=strengths or None,
            joint_places=layout.joint_places if len(layout.joint_places) else None,
            places=layout.reported,
            first_brace=layout.first_brace,
            brace_count=len(model.braces),
            node_names=[node.name for node in model.nodes],
            lengths=model.geometry.flexible_lengths,
            loads=layout.kinematics.member_loads,
            gravity_forces=layout.elastic.member_axial_forces,
            movement_starts=movements.indptr,
            movement_equations=movements.indices,
            movement_weights=movements.data,
        )

    @property
    def joint_columns(self) -> dict[int, int]:
        """The column of each joint panel, by the panel's index among the reported springs."""
        return {} if self.joint_places is None else dict(self.joint_places.astype(np.int64).tolist())

    @property
    def braces(self) -> slice:
        """The braces among the reported springs."""
        return slice(self.first_brace, self.first_brace + self.brace_count)

    @property
    def hinges(self) -> Integers:
        """(member, start or end, about y or z): the index among the reported springs, or −1."""
        return self.places[:, MY:].reshape(-1, 2, 2).swapaxes(1, 2)

    def end_forces(self, forces: Floats, members: int | slice = slice(None)) -> Floats:
        """(…, member, 12) from the springs' `forces` (…, spring).

        With one index for `members`, that axis is left out.
        """
        chosen = [members] if isinstance(members, int) else members
        whole = end_forces(gathered(forces, self.places[chosen]), self.lengths[chosen], self.loads[chosen])
        return whole[..., 0, :] if isinstance(members, int) else whole

    def at_hinges(self, ductilities: Floats) -> Floats:
        """(member, start or end): the larger of the two planes' entries of the springs' `ductilities`."""
        return np.asarray(gathered(ductilities, self.hinges).max(axis=-1))

    @property
    def walls(self) -> Integers:
        """`wall_places`, which has no rows if there are no walls."""
        return np.zeros((0, 7), dtype=np.int64) if self.wall_places is None else self.wall_places.astype(np.int64)

    def of_walls(self, ductilities: Floats) -> Floats:
        """(wall, in shear or in bending), from the springs' `ductilities`."""
        return np.column_stack([ductilities[self.walls[:, 0]], ductilities[self.walls[:, 1:]].max(axis=1, initial=0.0)])

    def member_of(self, spring: int) -> int | None:
        """The member that a reported spring belongs to, if any."""
        owners = np.flatnonzero((self.places == spring).any(axis=1) & (spring != ABSENT))
        return int(owners[0]) if len(owners) else None

    def node_displacements(self, displacements: Floats, nodes: slice = slice(None)) -> Floats:
        """(…, node, 6) from `displacements` (…, equation)."""
        entries = self.movement_weights.copy(), self.movement_equations.copy(), self.movement_starts.copy()
        matrix = scipy.sparse.csr_array(entries, shape=(len(self.movement_starts) - 1, displacements.shape[-1]))
        first, end, _ = nodes.indices(len(self.node_names))
        return np.asarray((matrix[6 * first : 6 * end] @ displacements.T).T).reshape(*displacements.shape[:-1], -1, 6)
