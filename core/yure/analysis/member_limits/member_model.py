"""The checks of a member model against what its elements do not model, and the notices that they give."""

import functools
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from yure.analysis.details.member_model import details_of
from yure.analysis.details.notices import detail_notices, rocking_notices
from yure.analysis.details.result import Details, over_all
from yure.analysis.member_limits import overstrength, walls
from yure.analysis.member_limits.axial import MOST_COMPRESSION, MOST_TENSION
from yure.analysis.member_limits.base import CRACKING, MemberLimits, MemberPeaks
from yure.analysis.members import envelopes
from yure.analysis.members.envelopes import MemberEnvelopes
from yure.analysis.members.ratios import Ratios, ratios_of, shear_ratios
from yure.analysis.springs.member_index import MemberIndex
from yure.assembly import assemble
from yure.assembly.members.layout import MY, N, gathered
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.components.springs import Bilinear
from yure.model.members import strengths
from yure.model.members.sections import ConcreteBeam, ConcreteColumn
from yure.model.members.unbraced import whole_spans
from yure.model.walls import coupling
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure

# The moment in a span is a bound, so a notice waits until it is this much over the strength. Between two pins it is
# exact, and has no margin.
_SPAN_MARGIN = 1.1
# Hinges of fixed strength are too strong if the axial force leaves a member that yields less than this share of it.
_LEAST_STRENGTH_SHARE = 0.75
# A moment that the run leaves out gets a notice if it is over this share of what it is compared with.
_NOTICEABLE_MOMENT = 0.1
# A column no longer than this many times its depth is a pedestal, which hardly leans.
_PEDESTAL = 2.5
# Two beams restrain a joint both ways if the squared sine of the angle between them in plan is at least this.
_ACROSS = 0.1
MOST_ROD_DUCTILITY = 2.0
"""Up to this ductility of tension-only braces, a slight change of the motion moves the peak drift by a few per cent."""
_WITHOUT_A_RATIO = "members.uncracked", "members.uplift", "members.varying-axial", "members.bearing-on-column"


class MemberModelLimits(MemberLimits):
    model: MemberModel

    def peaks(self, structure: Structure, state: State) -> MemberPeaks:
        general: Any = structure
        found, ductilities = envelopes.after_run(general, state)
        strain = walls.edge_strain(structure, state)
        return MemberPeaks(
            ductilities=ductilities,
            wall_strain=strain,
            of_members=(envelopes.index_of(general), found),
            details=details_of(general, state),
        )

    def largest_ductility(self, peaks: MemberPeaks, ductilities: Floats) -> float:
        index, found = peaks.of_members
        ratios = ratios_of(self.model, index, found)
        parts = ratios.member_ductilities(found), ratios.brace_ductilities(found), found.of_walls.ravel()
        joints = peaks.details and peaks.details.joints
        return float(np.concatenate(parts).max(initial=joints.ductilities.max() if joints else 0.0))

    def ratios(self, peaks: MemberPeaks, ductilities: Floats) -> Sequence[float]:
        index, found = peaks.of_members
        ratios = ratios_of(self.model, index, found)
        spans = ratios.past_span / _span_margins(self.model)
        others = ratios.elastic, spans, ratios.buckling, ratios.braces, ratios.torsion
        # These findings have no strength to be measured by, so each counts as twice the limit.
        is_found = any(each.code in _WITHOUT_A_RATIO for each in _notices_of(self.model, ratios, found))
        of_rods = rod_ductility(self.model, found) / MOST_ROD_DUCTILITY
        largest = float(np.concatenate(others).max(initial=max(2.0 * is_found, of_rods)))
        return [
            ratios.shear.max(initial=_wall_ratios(self.model, found).max(initial=0.0)),
            *ratios.concrete_axial.max(axis=0, initial=0.0),
            largest,
        ]

    def at_peaks(self, peaks: MemberPeaks, ductilities: Floats | None) -> Iterator[Message]:
        yield from limit_notices(self.model, *peaks.of_members)
        yield from _overstrength_notices(self.model, peaks)
        yield from walls.crushing_notices(peaks.wall_strain)
        yield from _detail_notices(self.model, peaks.details)

    def in_steps(self, deformations: Floats | None, forces: Floats, ductilities: Floats | None) -> Iterator[Message]:
        structure: Any = assemble(self.model)
        index = envelopes.index_of(structure)
        yield from limit_notices(self.model, index, envelopes.of_steps(index, forces, ductilities))

    def after_push(self, peaks: Sequence[MemberPeaks]) -> Iterator[Message]:
        yield from walls.crushing_notices(max(filter(None, (each.wall_strain for each in peaks)), default=None))
        yield from islice((notice for each in peaks for notice in _overstrength_notices(self.model, each)), 1)
        yield from _detail_notices(self.model, over_all([each.details for each in peaks]))
        yield from _bearing_notices(
            self.model, np.max([each.of_members[1].bearing_forces[:, 1] for each in peaks], axis=0)
        )


def _overstrength_notices(model: MemberModel, peaks: MemberPeaks) -> Iterator[Message]:
    """A column on a wall's edge bends with its wall, and one with an entered My has the strength that was meant."""
    (index, found), sections, geometry = peaks.of_members, model.member_sections, model.geometry
    assert peaks.ductilities is not None
    reached, in_walls = (
        gathered(peaks.ductilities, index.hinges).swapaxes(1, 2),
        set(model.wall_layout.columns.values()),
    )
    own = [
        at
        for at in np.flatnonzero(reached.max(axis=(1, 2)) > 1).tolist()
        if isinstance(section := sections[at], ConcreteColumn)
        and model.members[at].hinges != "interacting"
        and at not in in_walls
        and not (section.yield_moment or section.yield_moment_y or section.yield_moment_z)
    ]
    if not own:
        return
    labels, ends = model.labels("members"), geometry.members.ends[own]
    columns = overstrength.Columns(
        names=[labels[at] for at in own],
        sections=[strengths.fibre_section(sections[at]) for at in own],
        yield_moments=np.array(
            [
                [min(strengths.yield_moments(sections[at], plane, index.gravity_forces[at]) or ()) for plane in (0, 1)]
                for at in own
            ]
        ),
        ductilities=reached[own],
        sums=np.abs(found.moment_pairs[own, :, 0]).max(axis=-1),
        floors=np.where(geometry.is_supported[ends], -1, geometry.storeys_at(geometry.positions[ends, 2])),
    )
    by_state = [
        (each, shear_ratios(model, index, found, each)) for each in (found.basic_forces[:, N, 0], index.gravity_forces)
    ]
    is_elastic = ~geometry.members.is_steep & (reached[:, 0].min(axis=1) < 1)
    elastic = [at for at in np.flatnonzero(is_elastic).tolist() if isinstance(sections[at], ConcreteBeam)]
    beams = overstrength.Beams(
        [labels[at] for at in elastic], geometry.members.storeys[elastic], by_state[1][1][elastic]
    )
    states = [(-tensions[own], ratios[own]) for tensions, ratios in by_state]
    yield from overstrength.notices(columns, states, beams, peaks.details.rigid_joints if peaks.details else None)


def _detail_notices(model: MemberModel, details: Details | None) -> Iterator[Message]:
    yield from detail_notices(details)
    sprung = ((each.name, each.springs) for each in model.nodes if each.springs)
    yield from rocking_notices(details, {name: max(own.get("rx", 0), own.get("ry", 0)) for name, own in sprung})


def rod_ductility(model: MemberModel, found: MemberEnvelopes) -> float:
    """The largest ductility of the tension-only braces, or 0 without any."""
    is_rod = np.array([each.behaviour == "tension-only" for each in model.braces], dtype=bool)
    return float(found.brace_ductilities[is_rod].max(initial=0.0))


@functools.lru_cache(maxsize=2)
def _span_margins(model: MemberModel) -> Floats:
    is_pinned = [all("my" in (end or ()) for end in (each.release_start, each.release_end)) for each in model.members]
    return np.where(is_pinned, 1.0, _SPAN_MARGIN)


def _worst(ratios: Floats, labels: Sequence[str], limit: float = 1.0) -> dict[str, Any] | None:
    """The values of a notice about the ratios that are over the limit. None if there are none."""
    if not (count := int(np.sum(ratios > limit))):
        return None
    return {"count": count, "ratio": float(ratios.max()), "name": labels[int(ratios.argmax())]}


def limit_notices(model: MemberModel, index: MemberIndex, found: MemberEnvelopes) -> Iterator[Message]:
    return _notices_of(model, ratios_of(model, index, found), found)


def _ductility_at(spring: Bilinear | None, force: float) -> float:
    """Of a damper loaded once to `force`. It is 0 for one that cannot yield, and at most 1 without hardening."""
    if spring is None:
        return 0.0
    ratio = force / spring.yield_force
    return 1 + (ratio - 1) / spring.post_yield_ratio if ratio > 1 and spring.post_yield_ratio else min(ratio, 1.0)


def gravity_notices(model: MemberModel, found: MemberEnvelopes) -> Iterator[Message]:
    """`found` is the state under the loads alone. Only hardening may hold up a member that has yielded in it."""
    of_dampers = [
        _ductility_at(each.spring, force)
        for each, force in zip(model.dampers, np.abs(found.device_forces).max(axis=1).tolist(), strict=False)
    ]
    ductilities = np.concatenate([found.hinge_ductilities.max(axis=1), found.brace_ductilities, of_dampers])
    if values := _worst(ductilities, [name for key in ("members", "braces", "dampers") for name in model.labels(key)]):
        yield message(
            "members.gravity-yield",
            "Members, braces or dampers that yield under the loads alone: {count}, to a ductility of {ratio:.2f} in "
            "{name}. Make them stronger.",
            **values,
        )


def _wall_ratios(model: MemberModel, found: MemberEnvelopes) -> Floats:
    """Each wall's shear strain over that at its strength under tension."""
    if not len(found.of_walls):
        return np.zeros(0)
    structure: Any = assemble(model)
    layout, members, index = model.wall_layout, model.geometry.members, envelopes.index_of(structure)
    # A member's shears along its z and its y, and the upward part of both.
    shears = np.abs(found.moment_pairs[:, :, 0]).max(axis=-1) / index.lengths[:, None]
    lifts = (shears * np.abs(members.axes[:, [2, 1], 2])).sum(axis=1)
    lifts[layout.beams] = 0.0
    beams = zip(*members.ends.T.tolist(), lifts[:, None] * members.axes[:, 0, :2], strict=True)
    laws = (structure.outputs.laws[place] for place in index.walls[:, 0].tolist())
    springs = dict(zip(layout.webs, laws, strict=True))
    return coupling.shear_ratios(layout.strips.runs, springs, found.of_walls[:, 0], beams)


def _notices_of(model: MemberModel, ratios: Ratios, found: MemberEnvelopes) -> Iterator[Message]:
    yield from _bending_notices(model, ratios, found)
    yield from _shear_and_axial_notices(model, ratios)
    in_walls = _wall_ratios(model, found)
    yield from walls.shear_notices(in_walls, model.geometry.walls.storeys.tolist(), model.labels("walls"))
    if values := _worst(ratios.braces, model.labels("braces")):
        yield message(
            "members.brace",
            "Elastic braces that pass their buckling or yield strength: {count}, up to {ratio:.2f} times in {name}. "
            "They stay elastic in the analysis, so the drifts are too small. Let them buckle, or make them stronger.",
            **values,
        )
    buckles = np.array([each.behaviour == "buckling" for each in model.braces], dtype=bool)
    if values := _worst(found.brace_ductilities * buckles, model.labels("braces")):
        yield message(
            "members.first-buckling",
            "Braces that buckle: {count}, such as {name}. Their rule leaves out the peak of the first buckling, which "
            "can be 1.7 times their compression. So the storey shears and the forces beside them are too small. Run "
            "the model with elastic braces too, for an upper bound.",
            count=values["count"],
            name=values["name"],
        )
    if values := _worst(ratios.torsion, model.labels("members")):
        yield message(
            "members.torsion",
            "Members that pass their strength in torsion: {count}, up to {ratio:.2f} times in {name}. Torsion "
            "stays elastic in the analysis. Make them stronger.",
            **values,
        )
    yield from _bearing_notices(model, found.bearing_forces[:, 1])
    yield from _bearing_moment_notices(model, ratios, found)


@functools.lru_cache(maxsize=2)
def _unrestrained_ends(model: MemberModel) -> np.ndarray:
    """(member, start or end): marks the ends of columns that beams do not keep from turning about both X and Y.

    A beam that is pinned at the node does not count. A pedestal is left out, and a member alone at its node is marked.
    """
    members, count = model.geometry.members, len(model.nodes)
    is_joined = [["my" not in (end or ()) for end in (each.release_start, each.release_end)] for each in model.members]
    beams, sides = np.nonzero(np.reshape(is_joined, (-1, 2)) * ~members.is_steep[:, None])
    restraints, along = np.zeros((count, 2, 2)), members.axes[beams, 0, :2]
    np.add.at(restraints, members.ends[beams, sides], along[:, :, None] * along[:, None, :])
    is_free = np.linalg.det(restraints) < _ACROSS
    is_alone = np.bincount(members.ends.ravel(), minlength=count) == 1
    depths = np.array([getattr(each, "depth", 0.0) for each in model.member_sections])
    is_long = np.maximum(whole_spans(model.geometry), members.lengths) > _PEDESTAL * depths
    return np.asarray((is_alone[members.ends] | is_free[members.ends] & members.is_steep[:, None]) & is_long[:, None])


def _bearing_moment_notices(model: MemberModel, ratios: Ratios, found: MemberEnvelopes) -> Iterator[Message]:
    """A column that holds a bearing with no beam beside it takes the whole moment, and leans further for it."""
    members, labels = model.geometry.members, model.labels("members")
    if values := _worst(ratios.from_bearings, labels, _NOTICEABLE_MOMENT):
        yield message(
            "members.bearing-moment",
            "A bearing's load times its displacement is not passed to the members. It would add up to {ratio:.0%} of "
            "their strength, as in {name}. Add it to their moments. Such members: {count}.",
            **values,
        )
    if not model.bearings or found.bearing_moments is None:
        return
    at_nodes = np.zeros(len(model.nodes))
    at_nodes[model.geometry.bearings.ends] = found.bearing_moments[:, None]
    peaks = np.abs(found.basic_forces[:, MY:]).max(axis=(1, 2), initial=1e-9)
    added = (at_nodes[members.ends] * _unrestrained_ends(model)).max(axis=1)
    if values := _worst(added / peaks, labels, _NOTICEABLE_MOMENT):
        yield message(
            "members.bearing-on-column",
            "Columns that hold a bearing with no beam beside it: {count}. Its load times its displacement would add "
            "{ratio:.0%} to the moment of {name}. That is not modelled, so their drifts are too small. Tie them with "
            "beams, or check them by hand.",
            **values,
        )


def _bending_notices(model: MemberModel, ratios: Ratios, found: MemberEnvelopes) -> Iterator[Message]:
    labels = model.labels("members")
    if values := _worst(ratios.elastic, labels):
        yield message(
            "members.elastic",
            "Members without hinges whose peak moments pass their strength: {count}, up to {ratio:.2f} times in "
            "{name}. They stay elastic in the analysis. Give them hinges.",
            **values,
        )
    if values := _worst(ratios.uncracked, labels, CRACKING):
        yield message(
            "members.uncracked",
            "Concrete members that would crack, but cannot in the analysis: {count}, at up to {ratio:.0%} of the yield "
            "moment in {name}. They keep their uncracked stiffness, so the drifts are too small. Give them Takeda "
            "hinges, or interacting ones for columns.",
            **values,
        )
    if values := _worst(ratios.uncracked_middle, labels, CRACKING):
        yield message(
            "members.uncracked",
            "Concrete members whose middle would crack, but cannot under a load across them: {count}, at up to "
            "{ratio:.0%} of the yield moment in {name}. The drifts are too small. Divide them into three, or put the "
            "load on their nodes.",
            **values,
        )
    if values := _worst(ratios.past_span * (ratios.past_span > _span_margins(model)), labels):
        yield message(
            "members.span",
            "Members that would yield between their ends: {count}, up to {ratio:.2f} times the strength in {name}. A "
            "hinge can form only at a node, so put one in that span, or make the member stronger.",
            **values,
        )
    is_fixed = np.array([each.hinges not in (None, "interacting") for each in model.members], dtype=bool)
    yields = found.resultant_ductilities.max(axis=1) > ratios.strength_share
    if values := _worst((1 - ratios.strength_share) * (is_fixed & yields), labels, 1 - _LEAST_STRENGTH_SHARE):
        yield message(
            "members.varying-axial",
            "Members that yield while their axial force takes much of their strength: {count}, up to {ratio:.0%} of it "
            "in {name}. Their hinges keep the strength that they have under gravity. Choose interacting hinges.",
            **values,
        )


def _shear_and_axial_notices(model: MemberModel, ratios: Ratios) -> Iterator[Message]:
    labels = model.labels("members")
    if values := _worst(ratios.shear, labels):
        yield message(
            "members.shear",
            "Members that carry more than their shear strength: {count}, up to {ratio:.2f} times in {name}. Shear "
            "failure is not modelled, so the drifts beyond it are too small. Make them stronger in shear.",
            **values,
        )
        failing = (model.member_sections[each] for each in np.flatnonzero(ratios.shear > 1))
        if any(not getattr(section, "hoops", True) for section in failing):
            yield message("members.hoops", "Sections without hoops were given 0.2 % of SD295. Enter theirs.")
    if values := _worst(ratios.buckling, labels):
        yield message(
            "members.buckling",
            "Members whose axial force passes their buckling or yield strength: {count}, up to {ratio:.2f} times "
            "in {name}. Members do not buckle in the analysis. Make them stronger.",
            **values,
        )
    if values := _worst(ratios.concrete_axial[:, 0], labels, MOST_COMPRESSION):
        yield message(
            "members.compression",
            "Concrete members compressed past 2/3 of b·D·Fc: {count}, up to {ratio:.2f} in {name}. Crushing is not "
            "modelled. Make them larger.",
            **values,
        )
    if values := _worst(ratios.concrete_axial[:, 1], labels, MOST_TENSION):
        yield message(
            "members.tension",
            "Concrete members in tension past 3/4 of their bars' strength: {count}, up to {ratio:.2f} in {name}. Give "
            "them more bars.",
            **values,
        )


def _excess_tensions(model: MemberModel, tensions: Floats) -> Floats:
    """The tensions that pass what their bearings allow, and zeros for the others. Both may be empty."""
    allowed = [each.allowable_tension or 1e-6 for each in model.bearings][: len(tensions)]
    return np.where(tensions > allowed, tensions, 0.0)


def _bearing_notices(model: MemberModel, tensions: Floats) -> Iterator[Message]:
    if values := _worst(_excess_tensions(model, tensions), model.labels("bearings"), 0.0):
        yield message(
            "members.uplift",
            "Bearings that are pulled: {count}, by up to {ratio:,.0f} kN in {name}. The model holds them down, but "
            "real rubber would soften and a slider would lift off. Spread the braces, or enter the rubber's allowable "
            "tension.",
            **values,
        )
