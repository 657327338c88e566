"""The ranges of a member model's forces over a run, with gravity in them. A range is (least, greatest)."""

import functools

import numpy as np

from yure.analysis.springs.member_index import MemberIndex
from yure.analysis.springs.reported import yield_deformations
from yure.analysis.springs.wall_edges import Flanges, edge_springs, over_the_hinge
from yure.assembly.members.layout import ABSENT, MY, MZ, N, T, gathered
from yure.assembly.members.structure import DUCTILITIES, PLASTIC_ROTATIONS, SHEARS, MemberStructure
from yure.base.values import Array, Floats, Value
from yure.solver.integrators.state import State
from yure.solver.system.element_index import BEARING, SPRING


class MemberEnvelopes(Value):
    """The extreme forces and deformations of a member model's members, braces and bearings, in kN, m and rad."""

    basic_forces: Array
    """(member; N, T, My at the start and end, or Mz at the start and end; least or greatest)"""
    moment_pairs: Array
    """(member, about y or z, the two end moments' sum or difference, least or greatest)"""
    plastic_rotations: Array
    """(member, start or end): the peak resultant of a hinge's plastic rotations. It is 0 where there is no hinge."""
    hinge_ductilities: Array
    """(member, start or end): a hinge's peak rotation over that at yield.

    For circular and interacting hinges it is that of the resultant, and otherwise that of the worse plane.
    """
    resultant_ductilities: Array
    """The same, but always of the resultant."""
    shear_resultants: Array
    """For a concrete column, the peak resultant of its two shears, each over its strength. It is 0 for the others."""
    brace_forces: Array
    """(brace, least or greatest), positive in tension."""
    brace_ductilities: Array
    """0 for an elastic brace."""
    device_forces: Array
    """(reported spring after the braces, least or greatest): the dampers' forces and the bearings' shears, for all of
    each one's `count`."""
    bearing_forces: Array
    """(bearing, least or greatest): the vertical force in one bearing, positive in tension. Empty if not known."""
    bearing_moments: Array | None = None
    """The most that each bearing's compression times its displacement adds to either of its nodes: N·δ/2, for all of
    its `count`. The run leaves this moment out."""
    wall_shears: Array | None = None
    """(wall, least or greatest). This and the next are None if there are no walls."""
    wall_ductilities: Array | None = None
    """(wall, 2): its shear strain over that at which it fails, and the ductility in bending of its worse edge."""

    @property
    def of_walls(self) -> Floats:
        """`wall_ductilities`, which has no rows if there are no walls."""
        return np.zeros((0, 2)) if self.wall_ductilities is None else self.wall_ductilities

    def force_ranges(self, index: MemberIndex) -> Floats:
        """(member, least or greatest, 12): N, Vy, Vz, T, My and Mz at the start, and then at the end."""
        basic, (x, y, z) = self.basic_forces, (index.loads * index.lengths[:, None] / 2).T[..., None]
        along_z, along_y = np.moveaxis(self.moment_pairs[:, :, 0] / index.lengths[:, None, None], 1, 0)

        def negated(ranges: Floats) -> Floats:
            return np.asarray(0.0 - ranges[:, ::-1])

        start = (
            negated(basic[:, N]) - x,
            along_y - y,
            negated(along_z) - z,
            negated(basic[:, T]),
            basic[:, MY],
            basic[:, MZ],
        )
        end = basic[:, N] - x, negated(along_y) - y, along_z - z, basic[:, T], basic[:, MY + 1], basic[:, MZ + 1]
        return np.stack([*start, *end], axis=-1)


def _rows(ranges: Floats, places: np.ndarray) -> Floats:
    """`ranges[places]`, with zeros where a place is `ABSENT`."""
    return np.concatenate([ranges, np.zeros((1, *ranges.shape[1:]))])[places]


@functools.lru_cache(maxsize=4)
def _constants(structure: MemberStructure) -> tuple[MemberIndex, Floats, np.ndarray]:
    """The index; the yield deformations (spring, sense); and a mask of the members whose two planes yield together."""
    members = structure.layout.kinematics.model.members
    return (
        MemberIndex.of(structure.layout),
        np.array([yield_deformations(law) for law in structure.outputs.laws]).reshape(-1, 2),
        np.array([each.hinges in ("circular", "interacting") for each in members], dtype=bool),
    )


def index_of(structure: MemberStructure) -> MemberIndex:
    return _constants(structure)[0]


def _of_walls(index: MemberIndex, ranges: Floats, ductilities: Floats) -> dict[str, Floats]:
    if index.wall_places is None:
        return {}
    return {"wall_shears": ranges[index.walls[:, 0]], "wall_ductilities": index.of_walls(ductilities)}


def _with_wall_hinges(structure: MemberStructure, ductilities: Floats) -> Floats:
    if not len(structure.layout.wall_places):
        return ductilities
    (edges, shares), spread = edge_springs(structure.outputs), ductilities.copy()
    spread[edges] = over_the_hinge(ductilities[edges], shares)
    return spread


def after_run(structure: MemberStructure, state: State) -> tuple[MemberEnvelopes, Floats]:
    """The envelopes over all the steps that `state` has been through, and each reported spring's ductility."""
    layout, envelopes, reported = structure.layout, state.envelopes, structure.outputs.deformations
    (index, yields, is_coupled), forces = _constants(structure), envelopes.force_range()
    least, greatest = envelopes.deformation_range()[reported].T
    ductilities = np.maximum(greatest / yields[:, 0], 0.0 - least / yields[:, 1]) * (structure.outputs.roles == SPRING)
    Flanges.at_peaks(structure, state).relieve(ductilities, yields[:, 0])

    def resultants(key: str) -> Floats:
        peaks = np.zeros((len(index.places), 2))
        peaks[*layout.resultants[key].T] = envelopes.resultants(structure, key)
        return peaks

    combined = np.maximum(resultants(DUCTILITIES), index.at_hinges(ductilities))
    is_shared = is_coupled[:, None, None] & (index.hinges != ABSENT)
    ductilities[index.hinges[is_shared]] = np.broadcast_to(combined[..., None], is_shared.shape)[is_shared]
    counts = [each.count for each in layout.kinematics.model.bearings]
    sways = np.maximum(-least, greatest)[structure.outputs.roles == BEARING].reshape(-1, 2)
    found = MemberEnvelopes(
        **_of_walls(index, forces[reported], _with_wall_hinges(structure, ductilities)),
        bearing_moments=np.maximum(-forces[layout.bearing_places, 0], 0.0) * np.hypot(*sways.T) / 2,
        basic_forces=_rows(forces[reported], index.places),
        moment_pairs=_rows(envelopes.of_pairs, layout.pairs),
        plastic_rotations=resultants(PLASTIC_ROTATIONS) * (combined > 0),
        hinge_ductilities=index.at_hinges(ductilities),
        resultant_ductilities=combined,
        shear_resultants=resultants(SHEARS)[:, 0],
        brace_forces=forces[reported][index.braces],
        brace_ductilities=ductilities[index.braces],
        device_forces=forces[reported][index.braces.stop :],
        bearing_forces=forces[layout.bearing_places] / np.reshape(counts, (-1, 1)),
    )
    # A bilinear hinge that has not yielded has a plastic rotation of rounding error alone.
    return found.replace(plastic_rotations=found.plastic_rotations.round(12)), ductilities


def of_steps(index: MemberIndex, forces: Floats, ductilities: Floats | None) -> MemberEnvelopes:
    """From the reported springs' `forces` (step, spring) and peak `ductilities`, as a static estimate has them.

    What those do not give is left at zero.
    """
    ranges, (starts, ends) = np.column_stack([forces.min(axis=0), forces.max(axis=0)]), index.hinges.swapaxes(0, 1)
    pairs = np.zeros((len(index.places), 2, 2, 2))
    for which, sign in enumerate((1, -1)):
        values = gathered(forces, starts) + sign * gathered(forces, ends)
        pairs[:, :, which] = np.stack([values.min(axis=0), values.max(axis=0)], axis=-1)
    reached = np.zeros(forces.shape[1]) if ductilities is None else ductilities
    return MemberEnvelopes(
        **_of_walls(index, ranges, reached),
        basic_forces=_rows(ranges, index.places),
        moment_pairs=pairs,
        plastic_rotations=np.zeros((len(index.places), 2)),
        hinge_ductilities=index.at_hinges(reached),
        resultant_ductilities=index.at_hinges(reached),
        shear_resultants=np.zeros(len(index.places)),
        brace_forces=ranges[index.braces],
        brace_ductilities=reached[index.braces],
        device_forces=ranges[index.braces.stop :],
        bearing_forces=np.zeros((0, 2)),
    )
