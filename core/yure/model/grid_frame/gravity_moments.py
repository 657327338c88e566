"""A space frame's bending moments and shears under its own weight, by the slope-deflection method.

The analyses leave these moments out. A design check adds them afterwards, to see whether a member would have yielded.
Members are elastic between the joints' centres. Columns do not shorten, and floors do not sway.
"""

import functools
from typing import NamedTuple

import numpy as np
import scipy

from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Bending, Node

_RISE = "z"


class GravityMoments(NamedTuple):
    """In kN·m, for each of the frame's `bending` members."""

    centres: Floats
    """(member, start or end), at the joints' centres. A beam's is positive where it hogs."""
    simple: Floats
    """M₀, at the middle of the same beam simply supported."""
    spans: Floats
    """In m, between the joints' centres."""
    shears: Floats
    """QL in kN, at the end that has more. A beam's is never taken as less than if it were simply supported."""

    def at(self, distances: Floats) -> Floats:
        """At (member, place) from each member's start. The load's own moment is taken as a parabola."""
        along = distances / self.spans[:, None]
        straight = self.centres[:, :1] * (1 - along) + self.centres[:, 1:] * along
        return np.asarray(straight - 4 * self.simple[:, None] * along * (1 - along))


def _stiffness(member: Bending, span: float) -> Floats:
    """For the rise and the slope at its start, then at its end."""
    shear, near, far = 6 / span, 4.0, 2.0
    terms = [
        [2 * shear / span, shear, -2 * shear / span, shear],
        [shear, near, -shear, far],
        [-2 * shear / span, -shear, 2 * shear / span, -shear],
        [shear, far, -shear, near],
    ]
    return np.asarray(member.bending_stiffness / span * np.array(terms))


def _loads(model: SpaceFrame, member: Bending, span: float) -> tuple[float, float, float]:
    """A beam's end shear and end moment with both ends fixed, and its M₀. A beam that lies on a wall has none."""
    if member.is_column or not member.gravity_shear:
        return 0.0, 0.0, 0.0
    slab, weight = model.slab(member.storey), GRAVITY * model.storeys[member.storey].mass
    place = "xy".index(member.direction), *member.start[1:]
    fixed, simple = weight * span * slab.beam_moments[:, *place]
    return weight * slab.beam_shares[place], fixed, simple


@functools.lru_cache(maxsize=8)
def gravity_moments(model: SpaceFrame) -> GravityMoments:
    bending = members(model).bending
    held = {member.end for member in bending if member.is_column}

    def freedoms(member: Bending) -> list[tuple[Node, str] | None]:
        found: list[tuple[Node, str] | None] = []
        for node in (member.start, member.end):
            found.append(None if member.is_column or node in held else (node, _RISE))
            found.append((node, member.direction) if node[0] else None)
        return found

    # Sorted by level, the equations have a narrow band. The last place takes whatever is held.
    numbers = {key: place for place, key in enumerate(sorted({k for each in bending for k in freedoms(each) if k}))}
    places = np.array([[numbers[key] if key else -1 for key in freedoms(member)] for member in bending])
    spans = np.array([member.length + sum(member.zones) for member in bending])
    stiffnesses = np.array(list(map(_stiffness, bending, spans, strict=True)))
    shears, fixed, simple = np.transpose([_loads(model, *each) for each in zip(bending, spans, strict=True)])
    fixed_end_forces = np.column_stack([shears, fixed, shears, -fixed])
    loads = np.zeros(len(numbers) + 1)
    np.subtract.at(loads, places, fixed_end_forces)
    rows, columns = np.broadcast_arrays(places[:, :, None], places[:, None, :])
    is_kept = (columns >= 0) & (rows >= columns)
    band = np.zeros(((rows - columns)[is_kept].max() + 1, len(numbers)))
    np.add.at(band, ((rows - columns)[is_kept], columns[is_kept]), stiffnesses[is_kept])
    moved = np.append(scipy.linalg.solveh_banded(band, loads[:-1], lower=True), 0.0)
    forces = np.einsum("mij,mj->mi", stiffnesses, moved[places]) + fixed_end_forces
    end_shears = np.maximum(np.abs(forces[:, ::2]).max(axis=1), [member.gravity_shear for member in bending])
    return GravityMoments(forces[:, 1::2] * [1, -1], simple, spans, end_shears)
