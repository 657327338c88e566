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

# The key of a joint's vertical displacement. Its rotations have the keys "x" and "y".
_VERTICAL = "z"


class GravityMoments(NamedTuple):
    """The moments in kN·m and the shears under gravity, for each member of `Members.bending`."""

    centres: Floats
    """The end moments at the joints' centres, as (member, start or end). A beam's hogging moment is positive."""
    simple: Floats
    """M₀, the mid-span moment that each beam would have if it were simply supported."""
    spans: Floats
    """The lengths between the joints' centres, in m."""
    shears: Floats
    """QL, the larger of the two end shears, in kN. A beam's is at least that of a simply supported beam."""

    def at(self, distances: Floats) -> Floats:
        """The moments at `distances` (member, place) from each member's start.

        The simple-beam moment is taken as a parabola along the span.
        """
        along = distances / self.spans[:, None]
        straight = self.centres[:, :1] * (1 - along) + self.centres[:, 1:] * along
        return np.asarray(straight - 4 * self.simple[:, None] * along * (1 - along))


def _stiffness(member: Bending, span: float) -> Floats:
    """The member's 4 × 4 stiffness, for the transverse displacement and the rotation at its start and then its end."""
    shear, near, far = 6 / span, 4.0, 2.0
    terms = [
        [2 * shear / span, shear, -2 * shear / span, shear],
        [shear, near, -shear, far],
        [-2 * shear / span, -shear, 2 * shear / span, -shear],
        [shear, far, -shear, near],
    ]
    return np.asarray(member.bending_stiffness / span * np.array(terms))


def _loads(model: SpaceFrame, member: Bending, span: float) -> tuple[float, float, float]:
    """A beam's fixed-end shear, its fixed-end moment C, and its M₀. They are zero for a column or a beam on a wall."""
    if member.is_column or not member.gravity_shear:
        return 0.0, 0.0, 0.0
    slab, weight = model.slab(member.storey), GRAVITY * model.storeys[member.storey].mass
    place = "xy".index(member.direction), *member.start[1:]
    fixed, simple = weight * span * slab.beam_moments[:, *place]
    return weight * slab.beam_shares[place], fixed, simple


@functools.lru_cache(maxsize=8)
def gravity_moments(model: SpaceFrame) -> GravityMoments:
    parts = members(model)
    bending, on_columns = parts.bending, parts.axial_force
    # A wall holds its four corners from turning in its plane.
    held = {(node, each.direction) for each in parts.panels for node in each.corners}

    def freedoms(member: Bending) -> list[tuple[Node, str] | None]:
        keys: list[tuple[Node, str] | None] = []
        for node in (member.start, member.end):
            keys.append(None if member.is_column or node in on_columns else (node, _VERTICAL))
            keys.append((node, member.direction) if node[0] and (node, member.direction) not in held else None)
        return keys

    # Numbering the equations by level gives a narrow band. Fixed degrees of freedom all use a spare last entry, −1.
    numbers = {key: place for place, key in enumerate(sorted({k for each in bending for k in freedoms(each) if k}))}
    places = np.array([[numbers[key] if key else -1 for key in freedoms(member)] for member in bending], dtype=int)
    spans = np.array([member.length + sum(member.zones) for member in bending])
    if not bending:
        return GravityMoments(np.zeros((0, 2)), spans, spans, spans)
    stiffnesses = np.array(list(map(_stiffness, bending, spans, strict=True)))
    shears, fixed, simple = np.transpose([_loads(model, *each) for each in zip(bending, spans, strict=True)])
    fixed_end_forces = np.column_stack([shears, fixed, shears, -fixed])
    loads = np.zeros(len(numbers) + 1)
    np.subtract.at(loads, places, fixed_end_forces)
    rows, columns = np.broadcast_arrays(places[:, :, None], places[:, None, :])
    is_kept = (columns >= 0) & (rows >= columns)
    band = np.zeros(((rows - columns)[is_kept].max(initial=0) + 1, len(numbers)))
    np.add.at(band, ((rows - columns)[is_kept], columns[is_kept]), stiffnesses[is_kept])
    displacements = np.append(scipy.linalg.solveh_banded(band, loads[:-1], lower=True) if numbers else [], 0.0)
    forces = np.einsum("mij,mj->mi", stiffnesses, displacements[places]) + fixed_end_forces
    end_shears = np.maximum(np.abs(forces[:, ::2]).max(axis=1), [member.gravity_shear for member in bending])
    return GravityMoments(forces[:, 1::2] * [1, -1], simple, spans, end_shears)
