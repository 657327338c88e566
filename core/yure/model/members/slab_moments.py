"""The moments that a slab adds to its beams, beyond those of the same weight as a uniform load.

A slab loads each side of a bay in a triangle or a trapezoid, which is heaviest at mid-span. With a floor load q, a side
of length ℓ, and a trapezoid that rises to q·r over the length r = a·ℓ:

    in a simple beam, at mid-span:   ΔM = q·r·a·(1 − 4a/3)·ℓ²/8
    at a fixed end:                  ΔM = q·r·a·(1 − a)²·ℓ²/12

q is the largest even load on the bay that the loads of its beams contain.
"""

import math
from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.model.members.bays import Side, convex_bays
from yure.model.members.loads import line_loads

STATIONS = np.linspace(0, 1, 41)
"""The places along a member at which its moment is worked out, as shares of its length."""
# A brace props a beam if the sine of its slope is over this.
_PROP = 0.3


def slab_moments(model: Any) -> Floats:
    """(member, hogging or sagging, station): the size of ΔM, in kN·m.

    The sagging moment is that of a simple beam and the hogging one that of fixed ends, so each is on the safe side.
    """
    geometry, loads = model.geometry, line_loads(model)
    moments, widths = np.zeros((len(loads), 2, len(STATIONS))), np.zeros(len(loads))
    bays = [bay for floor in range(len(model.floors)) for bay in convex_bays(geometry, floor)]
    for side in (side for bay in bays for side in bay):
        widths[side.beams] += side.width
    is_propped = geometry.is_supported.copy()
    is_propped[geometry.walls.corners] = True
    props = np.abs(geometry.braces.axes[:, 0, 2]) > _PROP
    props &= np.array([each.behaviour != "tension-only" for each in model.braces], dtype=bool)
    for ends in (geometry.members.ends[geometry.members.is_steep], geometry.braces.ends[props], geometry.bearings.ends):
        is_propped[ends] = True
    for bay in bays:
        beams = [beam for side in bay for beam in side.beams]
        if (floor_load := float((loads[beams] / widths[beams]).min())) > 0:
            # A side with a column or a brace on its way is no single span.
            for side in (each for each in bay if not is_propped[each.nodes[1:-1]].any()):
                moments[side.beams] += floor_load * _of_side(model, side)
    return moments


def _of_side(model: Any, side: Side) -> Floats:
    """`slab_moments` of the side's beams, under a floor load of 1 kN/m²."""
    members = model.geometry.members
    lengths, is_forward = members.lengths[side.beams], members.ends[side.beams, 0] == side.nodes[:-1]
    length = lengths.sum()
    within = np.where(is_forward[:, None], STATIONS, 1 - STATIONS)
    places = ((np.cumsum(lengths) - lengths)[:, None] + lengths[:, None] * within) / length
    # This is a of the symmetric trapezoid with the side's area, whose width is r·(1 − a).
    rise = (1 - math.sqrt(max(1 - 4 * side.width / length, 0.0))) / 2
    excess = side.width / (1 - rise) * rise * length**2
    first, last = model.members[side.beams[0]], model.members[side.beams[-1]]
    releases = (
        first.release_start if is_forward[0] else first.release_end,
        last.release_end if is_forward[-1] else last.release_start,
    )
    is_fixed = np.array(["my" not in (each or ()) for each in releases])
    # A fixed end takes half as much again if the other end is pinned.
    at_ends = excess * (1 - rise) ** 2 / 12 * is_fixed * (1.0 if is_fixed.all() else 1.5)
    shape = np.sin(math.pi * places) ** 2
    hogging = np.where(places < 0.5, *at_ends) * (1 - shape)
    return np.stack([hogging, excess * (1 - 4 * rise / 3) / 8 * shape], axis=1)
