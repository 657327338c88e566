"""A member model's peak forces over its strengths, for the failures that its elements do not model.

Each ratio is 0 where it does not apply, and above 1 where the real member would have yielded, buckled or failed.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from yure.analysis.members.envelopes import MemberEnvelopes
from yure.analysis.springs.member_index import MemberIndex
from yure.assembly.members.elastic import elastic_model
from yure.assembly.members.layout import ABSENT, MY, N, T
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.members import strengths
from yure.model.members.sections import ConcreteBeam, ConcreteColumn, ConcreteSection, GeneralSection, SteelSection
from yure.model.members.slab_moments import STATIONS
from yure.model.standards import steel

# An axial force leaves a section at least this share of its yield moment, so that every ratio is finite.
_LEAST_SHARE = 0.01
# A compression counts as at most this share of the Euler load, for the same reason.
_MOST_OF_EULER = 0.99
# A stiffness factor of this or less is taken to allow for cracking. It is the largest in usual practice, for columns.
_CRACKED_STIFFNESS = 0.7
# A cracked member buckles at this share of the gross section's Euler load, as in ACI 318. That was not confirmed.
_CRACKED_EULER = 0.4
_NEVER_CRACKING = None, "bilinear", "circular"


class Ratios(NamedTuple):
    """Each field has a value for each member, or for each brace."""

    elastic: Floats
    """For a member without hinges, √((My/Mpy)² + (Mz/Mpz)²), from its peak moments and its peak axial force."""
    uncracked: Floats
    """The same for a concrete member that cannot crack: it has no hinges, or bilinear or circular ones.

    A plane in which its stiffness has been reduced for cracking does not count.
    """
    uncracked_middle: Floats
    """For an interacting concrete member whose middle cannot crack, the range of its moment there over Mp."""
    span: Floats
    """For a member with hinges, its largest moment between them over Mp, if that is more than at its ends.

    Mp is the least over the run's range of axial force, and the other plane's moment at that place counts too.
    """
    past_span: Floats
    """The same moment over Mp or over the moment that its hinges reached, whichever is more."""
    strength_share: Floats
    """The least Mp over the run's range of axial force, over Mp under gravity."""
    from_bearings: Floats
    """The moment N·δ/2 of a bearing at its node, as far as the member takes it, over the member's strength."""
    at_hinges: Floats
    """What a slab's triangular load, and the bowing of a divided member, would add to a hinge's moment, over Mp."""
    shear: Floats
    torsion: Floats
    """The torque over `strengths.yield_torque`."""
    buckling: Floats
    """A steel member's compression over its buckling strength, or its tension over A·σy.

    For a general section with no strength it is the compression over the Euler load, and for concrete over that of
    the cracked member.
    """
    concrete_axial: Floats
    """(member, compression over b·D·Fc or tension over ag·σy)"""
    braces: Floats
    """For a brace without a law of yielding, its compression over its buckling strength, or its tension over A·σy."""

    def member_ductilities(self, envelopes: MemberEnvelopes) -> Floats:
        """Each member's ductility. Where no hinge can show that it yields, its moment over Mp stands in."""
        return np.asarray(np.max([envelopes.hinge_ductilities.max(axis=1), self.elastic, self.span], axis=0))

    def brace_ductilities(self, envelopes: MemberEnvelopes) -> Floats:
        return np.maximum(envelopes.brace_ductilities, self.braces)


def _bounds_along_spans(index: MemberIndex, envelopes: MemberEnvelopes, of_euler: Floats) -> Floats:
    """(member, plane, hogging or sagging, station): bounds on the size of the bending moment.

        m(ξ) = Mi·(1 − ξ) − Mj·ξ + w·L²·ξ·(1 − ξ)/2

    The range of the straight part is known at both ends and at the middle. Straight lines between those bound it.

    A compression bends the member further. With α its share of the Euler load, which `of_euler` gives for each member
    and plane, and Mc the straight part at the middle, it adds:

        Δm(ξ) = α/(1 − α)·(π²/8·Mc + 5π²/48·w·L²/8)·sin πξ
    """
    ends = envelopes.basic_forces[:, MY:].reshape(-1, 2, 2, 2)
    known = np.stack([ends[:, :, 0], envelopes.moment_pairs[:, :, 1] / 2, -ends[:, :, 1, ::-1]], axis=-1)
    weights = np.array([np.interp(STATIONS, (0, 0.5, 1), each) for each in np.eye(3)])
    simple = index.loads[:, [2, 1]] * (-1, 1) * index.lengths[:, None] ** 2 / 2
    senses = np.array([-1, 1])
    first_order = (known @ weights + simple[..., None, None] * STATIONS * (1 - STATIONS)) * senses[:, None]
    bowing = np.maximum(math.pi**2 * (known[..., 1] / 8 + 5 / 192 * simple[..., None]) * senses, 0.0)
    added = bowing * (of_euler / (1 - of_euler))[..., None]
    return np.asarray(first_order + added[..., None] * np.sin(math.pi * STATIONS).round(12))


def _shares_of_euler_load(model: MemberModel, lengths: Floats, axial_forces: Floats) -> Floats:
    """(member, plane): the compression over the Euler load. `lengths` is (member, plane or 1)."""
    rigidities = np.reshape([each.elasticity.bending for each in model.member_sections], (-1, 2))
    return np.asarray(np.clip(-axial_forces[:, None] * lengths**2 / (math.pi**2 * rigidities), 0.0, _MOST_OF_EULER))


def _bowing_of_pieces(model: MemberModel, bounds: Floats, axial_forces: Floats) -> Floats:
    """What compression adds to `bounds` where a member is divided: α/(1 − α) of the moment at each dividing node.

    α is the share of the Euler load over the whole unbraced length. Between a piece's ends the addition is straight.
    """
    of_euler = _shares_of_euler_load(model, model.unbraced_lengths, axial_forces)
    at_ends = np.maximum(bounds[..., [0, -1]], 0.0) * model.dividing_ends[:, :, None]
    return np.asarray(at_ends * (of_euler / (1 - of_euler))[..., None, None] @ [1 - STATIONS, STATIONS])


def _slab_bounds(model: MemberModel) -> Floats:
    """`MemberModel.slab_moments` in each member's own planes, shaped as `_bounds_along_spans`."""
    upward = (model.geometry.members.axes[:, [2, 1], 2] * (1, -1))[..., None, None]
    moments = model.slab_moments[:, None].copy()
    moments[model.wall_layout.beams] = 0.0
    return np.asarray(np.maximum(upward, 0.0) * moments + np.maximum(-upward, 0.0) * moments[:, :, ::-1])


def _span_ratios(bounds: Floats, yield_moments: Floats) -> Floats:
    """Each member's largest `bounds` over `yield_moments` (member, plane, sense), where it lies between the ends.

    It is the resultant with the other plane's ratio at the same station.
    """
    largest, at_ends = bounds.max(axis=-1), np.maximum(bounds[..., 0], bounds[..., -1])
    of_other_plane = np.maximum(bounds / yield_moments[..., None], 0.0).max(axis=2)[:, ::-1]
    beside = np.take_along_axis(of_other_plane, bounds.argmax(axis=-1), axis=-1)
    is_within = largest > np.maximum(at_ends + 1e-9 * np.abs(largest), 0.0)
    return np.asarray(np.where(is_within, np.hypot(largest / yield_moments, beside), 0.0).max(axis=(1, 2)))


def _left_by_axial_force(section: Any, plane: int, force: float, at_rest: float) -> tuple[float, ...] | None:
    """As `strengths.yield_moments` under `force`, but a moment that was entered falls with the axial force too.

    A steel section's does so unless it is already low enough. Any other holds under the gravity force `at_rest`. It
    falls as the formula for a concrete column does, or for a general section as a steel box's plastic moment.
    A concrete beam's moments fall with tension alone.
    """
    if isinstance(section, ConcreteBeam):
        return strengths.pulled_beam_moments(section, plane, max(force, 0.0))
    given = (section.yield_moment_y, section.yield_moment_z)[plane] or getattr(section, "yield_moment", None)
    if given and isinstance(section, SteelSection):
        plastic = (section.shape.plastic_y, section.shape.plastic_z)[plane] * section.strength
        share = steel.moment_share(section.kind, "yz"[plane], abs(force) / section.squash_load)  # type: ignore[attr-defined]
        return (min(given, share * max(given, plastic)),) * 2
    if given and isinstance(section, ConcreteColumn):
        bare = _without_given_moments(section)
        now, before = (min(strengths.yield_moments(bare, plane, each) or (0.0,)) for each in (force, at_rest))
    elif given and isinstance(section, GeneralSection):
        now, before = (steel.moment_share("box", "y", abs(each) / section.squash_load) for each in (force, at_rest))
    else:
        return strengths.yield_moments(section, plane, force)
    return (given * min(now / before, 1.0) if before > 0 else 0.0,) * 2


@functools.lru_cache(maxsize=256)
def _without_given_moments(section: ConcreteColumn) -> ConcreteColumn:
    return section.replace(yield_moment=None, yield_moment_y=None, yield_moment_z=None)


def _yield_moments(model: MemberModel, of_section: Callable[..., Any], *axial_forces: Floats) -> Floats:
    """(member, plane, hogging or sagging) under each member's axial forces. Infinite where no strength is known."""
    known, rows = dict[tuple[Any, ...], list[tuple[float, float]]](), []
    for section, forces in zip(model.member_sections, np.column_stack(axial_forces).tolist(), strict=True):
        if (key := (section.name, *forces)) not in known:
            known[key] = [of_section(section, plane, *forces) or (math.inf,) * 2 for plane in (0, 1)]
        rows.append(known[key])
    return np.reshape(rows, (-1, 2, 2))


def shear_ratios(model: MemberModel, index: MemberIndex, envelopes: MemberEnvelopes, tensions: Floats) -> Floats:
    """A concrete member's strength is that for its own shear span: its largest end moment over its shear.

    Its real hinges form at the joints' faces, so its shear is the end moments' sum over the clear length.
    A column's strength is that under `tensions`, which are taken to come with its peak shear.
    """
    peaks = np.abs(envelopes.force_ranges(index)).max(axis=1).reshape(-1, 2, 6).max(axis=1)
    ratios = envelopes.shear_resultants.copy()
    axial_forces = np.column_stack([index.gravity_forces, tensions]).tolist()
    rows = zip(model.member_sections, peaks.tolist(), axial_forces, index.lengths.tolist(), strict=True)
    for member, (section, forces, (at_rest, axial), length) in enumerate(rows):
        alone, weakening = [0.0], 1.0
        shortening = length / model.clear_lengths[member] if isinstance(section, ConcreteSection) else 1.0
        for plane, shear, moment in ((0, forces[2], forces[4]), (1, forces[1], forces[5])):
            if shear and (formula := strengths.shear_strength(section, plane, axial)):
                strength = formula.at(max(moment / shear, length / 2) / shortening) / shortening
                strength = max(strength, _LEAST_SHARE * shear)
                alone.append(shear / strength)
                if isinstance(section, ConcreteColumn):
                    under_gravity: Any = strengths.shear_strength(section, plane, at_rest)
                    weakening = max(weakening, under_gravity.at(length / 2) / strength)
        # A run's resultant is over the strengths in double curvature under gravity. A push has no resultant, and its
        # peaks come together.
        together = min(ratios[member] * weakening or math.inf, math.hypot(*alone))
        ratios[member] = max(*alone, together * isinstance(section, ConcreteColumn))
    return ratios


def _axial_ratio(section: Any, least: float, greatest: float, euler: float) -> float:
    """Of a steel member, or of a brace. Of a section without a squash load only the Euler load is known."""
    if math.isinf(getattr(section, "squash_load", math.inf)):
        return max(-least, 0.0) / euler
    return max(-least / steel.buckling_strength(section.squash_load, euler), greatest / section.squash_load, 0.0)


def _brace_ratios(model: MemberModel, envelopes: MemberEnvelopes) -> Floats:
    ratios = np.zeros(len(model.braces))
    for index, (brace, length) in enumerate(zip(model.braces, model.geometry.braces.lengths, strict=True)):
        if brace.section and not (brace.yield_force or brace.behaviour):
            section = model.section_named[brace.section]
            euler = strengths.brace_euler_load(brace, section, length)
            ratios[index] = _axial_ratio(
                section, envelopes.brace_forces[index, 0], envelopes.brace_forces[index, 1], euler
            )
    return ratios


def _from_bearings(model: MemberModel, envelopes: MemberEnvelopes, yield_moments: Floats) -> Floats:
    """The members at a node share its moment in proportion to their `yield_moments`, which are (member, plane).

    The moment is taken about X or about Y, whichever the joint is weaker about. A member also has at least its share
    in the elastic model, which follows the moment through a stub or a capital to the beams.
    """
    ratios, members = np.zeros(len(model.members)), model.geometry.members
    if envelopes.bearing_moments is None:
        return ratios
    about = (yield_moments[..., None] * np.abs(members.axes[:, 1:, :2])).sum(axis=1)
    for moment, ends in zip(envelopes.bearing_moments, model.geometry.bearings.ends.tolist(), strict=True):
        for node in (each for each in ends if model.nodes[each].support != "fixed" or model.nodes[each].springs):
            meeting = (members.ends == node).any(axis=1)
            if strength := about[meeting].sum(axis=0).min():
                ratios[meeting] = np.maximum(ratios[meeting], moment / strength)
    if not len(model.bearings):
        return ratios
    at_nodes = np.bincount(
        model.geometry.bearings.ends.ravel(), np.repeat(envelopes.bearing_moments, 2), len(model.nodes)
    )
    known = np.where(yield_moments > 0, yield_moments, np.inf)[..., None]
    shares = elastic_model(model).end_moments_under(at_nodes) / known
    return np.maximum(ratios, np.linalg.norm(shares, ord=2, axis=(0, 2)).max(axis=1))


def ratios_of(model: MemberModel, index: MemberIndex, envelopes: MemberEnvelopes) -> Ratios:
    sections, has_hinges = model.member_sections, np.array([bool(each.hinges) for each in model.members], dtype=bool)
    axial = envelopes.basic_forces[:, N] + np.abs(index.loads[:, :1]) * index.lengths[:, None] / 2 * (-1, 1)
    # A wall's own springs judge the tension in a column on its edge. As in a space frame, its hinges are left as they
    # are.
    in_walls, whole = list(model.wall_layout.columns.values()), axial.copy()
    axial[in_walls] = index.gravity_forces[in_walls, None]
    at_rest = np.maximum(_yield_moments(model, strengths.yield_moments, index.gravity_forces), 1e-9)
    weakest = np.clip(
        np.minimum(*(_yield_moments(model, _left_by_axial_force, each, index.gravity_forces) for each in axial.T)),
        _LEAST_SHARE * at_rest,
        at_rest,
    )
    bounds = _bounds_along_spans(index, envelopes, _shares_of_euler_load(model, index.lengths[:, None], axial[:, 0]))
    added = _slab_bounds(model) + _bowing_of_pieces(model, bounds, axial[:, 0])
    bounds += added
    largest, at_ends = bounds.max(axis=-1), np.maximum(bounds[..., 0], bounds[..., -1])
    bends = (index.places[:, MY::2] != ABSENT)[..., None] & np.isfinite(at_rest)
    buckling, concrete_axial = np.zeros(len(sections)), np.zeros((len(sections), 2))
    for member in np.flatnonzero(axial.any(axis=1)).tolist():
        section, (least, greatest) = sections[member], axial[member].tolist()
        (about_y, about_z), lengths = section.elasticity.bending, model.unbraced_lengths[member].tolist()
        euler = min(map(steel.euler_load, (about_y / section.stiffness_factor, about_z), lengths, strict=True))
        if not isinstance(section, ConcreteSection):
            buckling[member] = _axial_ratio(section, least, greatest, euler)
        else:
            buckling[member] = max(-least, 0.0) / (_CRACKED_EULER * euler)
            concrete_axial[member] = np.maximum(np.divide((-least, greatest), strengths.axial_strengths(section)), 0.0)
    for line, member in model.wall_layout.columns.items():
        strength, merged = strengths.axial_strengths(sections[member])[0], model.wall_layout.strips.edges[line].section
        is_separate = model.members[member].hinges == "interacting"
        concrete_axial[member] = max(-whole[member, 0], 0.0) / (strength if is_separate else merged.concrete_force), 0.0
    shares = np.divide(weakest, at_rest, out=np.ones_like(at_rest), where=bends).min(axis=(1, 2))
    # The fibres of a concrete column follow its axial force, and its yield curvature hardly depends on that force.
    follows = [
        each.hinges == "interacting" and isinstance(section, ConcreteColumn)
        for each, section in zip(model.members, sections, strict=True)
    ]
    by_plane = np.maximum(largest / weakest, 0.0).max(axis=2)
    # The stiffness factor acts about y alone.
    is_uncracked = [
        (section.stiffness_factor > _CRACKED_STIFFNESS, True)
        if isinstance(section, ConcreteSection) and each.hinges in _NEVER_CRACKING
        else (False, False)
        for each, section in zip(model.members, sections, strict=True)
    ]
    return Ratios(
        elastic=np.linalg.norm(by_plane, axis=1) * ~has_hinges,
        uncracked=np.linalg.norm(by_plane * np.reshape(is_uncracked, (-1, 2)), axis=1),
        uncracked_middle=(np.ptp(envelopes.moment_pairs[:, :, 1], axis=-1) / 2 / at_rest.min(axis=2)).max(axis=1)
        * elastic_model(model).has_elastic_middle,
        span=_span_ratios(bounds, weakest) * has_hinges,
        past_span=_span_ratios(bounds, np.maximum(weakest, at_ends)) * has_hinges,
        at_hinges=(added[..., [0, -1]].max(axis=-1) / at_rest).max(axis=(1, 2)) * has_hinges,
        strength_share=np.where(follows, 1.0, shares),
        from_bearings=_from_bearings(model, envelopes, np.where(bends, at_rest, 0.0).min(axis=2)),
        torsion=np.abs(envelopes.basic_forces[:, T]).max(axis=1) / [strengths.yield_torque(each) for each in sections],
        shear=shear_ratios(model, index, envelopes, axial[:, 1]),
        buckling=buckling,
        concrete_axial=concrete_axial,
        braces=_brace_ratios(model, envelopes),
    )
