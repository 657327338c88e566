"""The limits of a space frame's members: shear, axial force, crushing, and the shear of joints."""

import functools
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from yure.analysis.details.columns import HingedColumns, column_strains
from yure.analysis.details.notices import detail_notices, rocking_notices
from yure.analysis.details.result import Details, over_all
from yure.analysis.details.rigid_joints import of_frame
from yure.analysis.details.springs import joint_peaks, support_peaks
from yure.analysis.member_limits import axial, overstrength, shear, walls
from yure.analysis.member_limits.base import CRACKING, MemberLimits, MemberPeaks
from yure.analysis.springs.reported import yield_deformations
from yure.analysis.springs.wall_edges import Flanges
from yure.assembly.grid_frame import COLUMN_DUCTILITIES, COLUMN_SHEARS, END_MOMENT_SUMS, axial_springs
from yure.base.messages import Message, message
from yure.base.values import Floats, Integers
from yure.model import SpaceFrame
from yure.model.grid_frame.members import members
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure


@functools.lru_cache(maxsize=4)
def _constants(model: SpaceFrame, structure: Structure) -> tuple[Floats, Integers, Floats, Integers]:
    """Four arrays that depend only on the model, and so are computed once:

    1. (reported spring, positive or negative sense): the yield deformations.
    2. For each column with independent hinges, the index of its axial deformation.
    3. For each member, the sum of its end moments when it reaches its shear strength, in kN·m.
    4. For each member, the index of the same column's other bending plane, or −1 for a beam.
    """
    parts, index = members(model), structure.elements
    springs = [index.find(name, joint[0] - 1) for joint, name in axial_springs(parts).items()]
    return (
        np.array([yield_deformations(law) for law in structure.outputs.laws]),
        np.array([index.first_deformations[each] for each in springs], dtype=np.int64),
        np.array([each.clear_length * each.shear_strength for each in parts.bending]),
        np.array(parts.other_planes, dtype=np.int64),
    )


@functools.lru_cache(maxsize=4)
def _hinged_columns(model: SpaceFrame) -> tuple[HingedColumns, Integers]:
    """The columns with independent hinges, and their hinges among the reported springs as (column, end, plane)."""
    parts = members(model)
    own = parts.hinged_columns
    hinged = HingedColumns(
        [each.name for each in own],
        [each.end[0] - 1 for each in own],
        [each.section for each in own],
        [min(parts.bending[plane].length for plane in each.planes) for each in own],
    )
    planes = np.array([each.planes for each in own], dtype=np.int64).reshape(-1, 2)
    return hinged, parts.hinge_places[planes].swapaxes(1, 2)


def _details(model: SpaceFrame, structure: Structure, state: State, tensions: Floats) -> Details:
    """A column on a wall's edge takes its concrete's share of the edge's compression."""
    hinged, places = _hinged_columns(model)
    squash_loads = [each.section.concrete_force for each in members(model).hinged_columns]
    compressions = axial.independent_ratios(model, tensions)[:, 0] * squash_loads
    rotations = state.envelopes.peaks()[0, structure.outputs.deformations[places]]
    return Details.model_construct(
        columns=column_strains(structure, state, hinged, hinged.strains(rotations, compressions)),
        joints=joint_peaks(structure, state),
        rigid_joints=of_frame(model).shears(state.envelopes.force_range()[structure.outputs.deformations]),
        supports=support_peaks(structure, state),
    )


def _overstrength_notices(model: SpaceFrame, peaks: MemberPeaks) -> Iterator[Message]:
    """A column on a wall's edge bends with its wall, and one with an entered My has the strength that was meant."""
    parts, moments, tensions = members(model), peaks.end_moments, peaks.independent_range
    assert moments is not None and tensions is not None and peaks.ductilities is not None
    reached = peaks.ductilities[parts.hinge_places]
    in_walls = {edge.end for edge in parts.edges if edge.spring.number is not None}
    rows = [
        row
        for row, each in enumerate(parts.hinged_columns)
        if reached[[*each.planes]].max() > 1
        and each.end not in in_walls
        and not model.placed(each.end[0] - 1, "columns")["", *each.end[1:]].yield_moment
    ]
    if not rows:
        return
    own = [parts.hinged_columns[row] for row in rows]
    planes, weights = np.array([each.planes for each in own]), np.array([parts.axial_force[each.end] for each in own])
    columns = overstrength.Columns(
        names=[each.name for each in own],
        sections=[each.section for each in own],
        yield_moments=np.array([each.senses[0].yield_force for each in parts.bending])[planes],
        ductilities=reached[planes],
        sums=moments[planes, 0],
        floors=np.array([(each.end[0] - 2, each.end[0] - 1) for each in own]),
    )
    states, relief = [], np.zeros(len(parts.bending))
    for added in np.zeros(len(rows)), tensions[rows, 0]:
        relief[planes] = added[:, None]
        ratios = shear.shear_ratios(model, moments, relief)
        states.append((weights - added, ratios[planes].max(axis=1)))
    elastic = [at for at, each in enumerate(parts.bending) if not each.is_column and reached[at].min() < 1]
    beams = overstrength.Beams(
        [parts.bending[at].name for at in elastic],
        np.array([parts.bending[at].storey for at in elastic]),
        ratios[elastic],
    )
    yield from overstrength.notices(columns, states, beams, peaks.details.rigid_joints if peaks.details else None)


def _detail_notices(model: SpaceFrame, details: Details | None) -> Iterator[Message]:
    yield from detail_notices(details)
    names = model.footing_names()
    yield from rocking_notices(
        details, {names[place]: each.rocking_stiffness or 0.0 for place, each in model.placed_footings().items()}
    )


def _uncracked_notices(model: SpaceFrame, ductilities: Floats | None) -> Iterator[Message]:
    """Bilinear hinges keep the uncracked stiffness until they yield."""
    if model.hinges != "bilinear" or ductilities is None:
        return
    if ductilities[members(model).hinge_places].max(initial=0.0) > CRACKING:
        yield message(
            "members.uncracked",
            "The members would crack, but bilinear hinges cannot, so the drifts can be half what they should be. "
            "Choose Takeda hinges.",
        )


class FrameLimits(MemberLimits):
    """The member checks of a space frame."""

    model: SpaceFrame

    def peaks(self, structure: Structure, state: State) -> MemberPeaks:
        parts, envelopes, reported = members(self.model), state.envelopes, structure.outputs.deformations
        yields, axial_deformations, sums_at_strength, other_planes = _constants(self.model, structure)
        forces, (least, greatest) = envelopes.force_range(), envelopes.deformation_range()[reported].T
        ductilities = np.maximum(greatest / yields[:, 0], 0.0 - least / yields[:, 1])
        ductilities[parts.column_end_places] = envelopes.resultants(structure, COLUMN_DUCTILITIES)[:, None]
        Flanges.at_peaks(structure, state).relieve(ductilities, yields[:, 0])
        sums, first_planes = (
            envelopes.resultants(structure, END_MOMENT_SUMS),
            other_planes > np.arange(len(other_planes)),
        )
        shears = sums / sums_at_strength
        shears[first_planes] = shears[other_planes[first_planes]] = envelopes.resultants(structure, COLUMN_SHEARS)
        largest = np.abs(forces[reported[parts.hinge_places]]).max(axis=(1, 2), initial=0.0)
        return MemberPeaks(
            ductilities=ductilities,
            axial_range=forces[reported[parts.axial_places]],
            independent_range=forces[axial_deformations],
            end_moments=np.column_stack([sums, largest, shears]),
            wall_strain=walls.edge_strain(structure, state),
            details=_details(self.model, structure, state, forces[axial_deformations]),
        )

    def ratios(self, peaks: MemberPeaks, ductilities: Floats) -> Sequence[float]:
        assert peaks.end_moments is not None and peaks.axial_range is not None and peaks.independent_range is not None
        relief = shear.reliefs(self.model, peaks.axial_range, peaks.independent_range)
        in_members = shear.shear_ratios(self.model, peaks.end_moments, relief).max(initial=0.0)
        in_columns = [np.full(2, np.nan), *axial.independent_ratios(self.model, peaks.independent_range)]
        if len(peaks.axial_range):
            in_columns += [*axial.axial_ratios(self.model, axial.with_weight(self.model, peaks.axial_range))]
        in_walls = shear.wall_ratios(self.model, peaks.end_moments, ductilities)
        return [in_walls.max(initial=in_members), *np.fmax.reduce(in_columns)]

    def at_peaks(self, peaks: MemberPeaks, ductilities: Floats | None) -> Iterator[Message]:
        assert peaks.end_moments is not None and peaks.axial_range is not None and peaks.independent_range is not None
        relief = shear.reliefs(self.model, peaks.axial_range, peaks.independent_range)
        yield from shear.shear_notices(self.model, peaks.end_moments, relief, ductilities)
        yield from _uncracked_notices(self.model, ductilities)
        yield from _overstrength_notices(self.model, peaks)
        yield from axial.independent_notices(self.model, peaks.independent_range)
        yield from walls.crushing_notices(peaks.wall_strain)
        yield from _detail_notices(self.model, peaks.details)
        if len(peaks.axial_range):
            yield from axial.axial_notices(self.model, axial.with_weight(self.model, peaks.axial_range))

    def in_steps(self, deformations: Floats | None, forces: Floats, ductilities: Floats | None) -> Iterator[Message]:
        tensions = forces[:, members(self.model).axial_places]
        relief = shear.reliefs(self.model, np.column_stack([tensions.min(axis=0), tensions.max(axis=0)]))
        yield from shear.shear_notices(self.model, shear.peak_end_moments(self.model, forces), relief, ductilities)
        yield from _uncracked_notices(self.model, ductilities)
        yield from axial.axial_notices(self.model, axial.axial_range(self.model, forces))

    def after_push(self, peaks: Sequence[MemberPeaks]) -> Iterator[Message]:
        ranges = np.array([each.independent_range for each in peaks])
        tensions = np.column_stack([ranges[..., 0].min(axis=0), ranges[..., 1].max(axis=0)])
        yield from axial.independent_notices(self.model, tensions)
        yield from islice((notice for each in peaks for notice in _overstrength_notices(self.model, each)), 1)
        yield from walls.crushing_notices(max(filter(None, (each.wall_strain for each in peaks)), default=None))
        yield from _detail_notices(self.model, over_all([each.details for each in peaks]))
