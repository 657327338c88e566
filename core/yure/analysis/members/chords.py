"""Chords of trusses, and ties, that lie in a rigid floor. The floor takes their axial force, and they never stretch."""

import functools
from collections.abc import Iterator

import numpy as np
import scipy

from yure.assembly.members.elastic import elastic_model
from yure.assembly.members.kinematics import ELONGATION
from yure.base.messages import Message, message
from yure.base.values import Floats, Integers
from yure.model import MemberModel
from yure.model.members import strengths
from yure.model.members.geometry import TOLERANCE, UNTIED, Geometry

# A diagonal's length in plan is over this share of its length.
_SLOPING = 0.2
# A node within this distance of a truss's plane, in m, lies in it.
_NEAR = 0.05
# A bar in a floor acts as a chord or a tie if the loads would give it over this share of its axial strength.
_MOST_UNSEEN = 0.25
# The slab holds each node by this share of its bars' axial stiffness, and so takes what no bar can.
_OF_SLAB = 1e-4


@functools.lru_cache(maxsize=2)
def chord_notices(model: MemberModel) -> tuple[Message, ...]:
    if not model.floors:
        return ()
    labels = [*model.labels("members"), *model.labels("braces")]
    if (diagonal := next(_of_tied_trusses(model.geometry), None)) is not None:
        notice = message(
            "members.chord",
            "A floor ties a chord of the truss that has the diagonal “{name}”. That chord cannot stretch, so the truss "
            "is too stiff and the chord shows no axial force. Let the floor name the nodes at one end of the truss "
            "only, or use no floor there.",
            name=labels[diagonal],
        )
        return (notice,)
    if not (count := int(np.sum((ratios := unseen_axial_ratios(model)) > _MOST_UNSEEN))):
        return ()
    notice = message(
        "members.chord",
        "Ties or struts whose axial force a rigid floor takes: {count}. Under the loads it would be {ratio:.0%} of the "
        "strength of “{name}”, which shows none. Make them stronger, or let the floor name the nodes at one of their "
        "ends only.",
        count=count,
        ratio=float(ratios.max()),
        name=labels[int(ratios.argmax())],
    )
    return (notice,)


def _bars(geometry: Geometry) -> Integers:
    """(member and then brace, start or end): the nodes' indices."""
    return np.vstack([geometry.members.ends, geometry.braces.ends])


def _propped(geometry: Geometry) -> np.ndarray:
    """Marks the nodes from which steep parts lead down to a support."""
    heights, is_propped = geometry.positions[:, 2], geometry.is_supported.copy()
    steep = (each.ends[each.is_steep] for each in (geometry.members, geometry.braces, geometry.bearings))
    ends = np.vstack([*steep, geometry.walls.edges])
    ends = np.take_along_axis(ends, heights[ends].argsort(axis=1), axis=1)
    for foot, head in ends[heights[ends[:, 0]].argsort()].tolist():
        is_propped[head] |= is_propped[foot]
    return is_propped


def _of_tied_trusses(geometry: Geometry) -> Iterator[int]:
    """A diagonal of each truss that one floor ties at two places along it, as an index into `_bars`.

    A truss has a diagonal that is propped at neither end, and that meets two more bars of its upright plane at each.
    It reaches as far as the propped nodes.
    """
    ends, plan, is_propped = _bars(geometry), geometry.positions[:, :2], _propped(geometry)
    spans = np.diff(geometry.positions[ends], axis=1)[:, 0]
    in_plan = np.hypot(*spans[:, :2].T)
    is_diagonal = (in_plan > _SLOPING * np.linalg.norm(spans, axis=1)) & (np.abs(spans[:, 2]) > TOLERANCE)
    is_waiting = is_diagonal & ~is_propped[ends].any(axis=1)
    while is_waiting.any():
        first = int(is_waiting.argmax())
        along = spans[first, :2] / in_plan[first]
        is_near = np.abs((plan - plan[ends[first, 0]]) @ (-along[1], along[0])) < _NEAR
        is_in_plane = is_near[ends].all(axis=1)
        own, is_joint = ends[is_in_plane], np.bincount(ends[is_in_plane].ravel(), minlength=len(plan)) >= 3
        webs = np.flatnonzero(is_waiting & is_in_plane & is_joint[ends].all(axis=1))
        is_waiting &= ~is_in_plane
        if not len(webs):
            continue
        inner = own[~is_propped[own].any(axis=1)]
        links = scipy.sparse.coo_array((np.ones(len(inner)), inner.T), shape=(len(plan),) * 2)
        trusses = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
        for truss, place in zip(*np.unique(trusses[ends[webs, 0]], return_index=True), strict=True):
            nodes = own[(trusses[own] == truss).any(axis=1)].ravel()
            floors = geometry.floor_of[nodes]
            if any(np.ptp(plan[nodes[floors == each]] @ along) > _NEAR for each in set(floors.tolist()) - {UNTIED}):
                yield int(webs[place])


def unseen_axial_ratios(model: MemberModel) -> Floats:
    """For each of `_bars` that lies in a floor, the axial force that the floor takes from it, over its strength.

    The forces that the floors exert on their nodes under the loads are applied to those bars alone, as a plane truss.
    """
    geometry, elastic = model.geometry, elastic_model(model)
    kinematics, floors = elastic.kinematics, geometry.floor_of[_bars(geometry)]
    rows = np.append(kinematics.member_rows(ELONGATION), np.arange(kinematics.first_brace, kinematics.first_damper, 3))
    ratios, bars = np.zeros(len(rows)), np.flatnonzero((floors[:, 0] == floors[:, 1]) & (floors[:, 0] != UNTIED))
    if not len(bars):
        return ratios
    sways = (6 * np.unique(_bars(geometry)[bars])[:, None] + np.arange(2)).ravel()
    stretching, stiffnesses = kinematics.deformations[rows[bars]][:, sways], elastic.stiffnesses.diagonal()[rows[bars]]
    matrix = stretching.T @ scipy.sparse.diags_array(stiffnesses) @ stretching
    of_slab = _OF_SLAB * np.repeat(matrix.diagonal().reshape(-1, 2).sum(axis=1), 2)
    unbalanced = (kinematics.loads - kinematics.deformations.T @ elastic.forces)[sways]
    movements = scipy.sparse.linalg.spsolve((matrix + scipy.sparse.diags_array(of_slab)).tocsc(), unbalanced)
    forces = stiffnesses * (stretching @ movements)
    known = {each.name: strengths.axial_strengths(each) for each in model.sections}
    limits = np.array(
        [known[each.section] for each in model.members]
        + [
            (each.yield_force,) * 2 if each.yield_force else known.get(each.section or "", (np.nan,) * 2)
            for each in model.braces
        ]
    )[bars]
    ratios[bars] = np.nan_to_num(np.maximum(-forces / limits[:, 0], forces / limits[:, 1]))
    return ratios
