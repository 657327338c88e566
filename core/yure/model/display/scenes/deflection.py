"""The deflected shape of members between their nodes."""

import numpy as np

from yure.base.values import Floats
from yure.model.display.scenes.skeleton import Links, Skeleton
from yure.show.drawing import MemberState


def chords(positions: Floats, links: Links, shares: Floats) -> Floats:
    """Points at these shares of the straight line from start to end, as (link, point, 3).

    `shares` is (point) or (link, point).
    """
    starts, ends = positions[links.ends[:, :1]], positions[links.ends[:, 1:]]
    return np.asarray(starts + shares[..., None] * (ends - starts))


def bows(skeleton: Skeleton, members: Links, state: MemberState, shares: Floats) -> Floats:
    """The members' deflections from their chords, as (member, point, 3).

    Each is a beam from node to node, with the end slopes θ₁ and θ₂ from its chord, under a load w:

        v = L·ξ(1 − ξ)·(θ₁(1 − ξ) − θ₂·ξ) + w·L⁴/(24EI)·ξ²(1 − ξ)²

    An end turns with its node. If it is released, it takes the slope that leaves no moment there.
    """
    assert state.displacements is not None
    moved, lengths = state.displacements[members.ends], np.maximum(members.lengths, 1e-9)[:, None]
    across = members.axes[:, 1:].transpose(0, 2, 1)
    turns, chord = moved[..., 3:] @ across, (moved[:, 1:, :3] - moved[:, :1, :3]) @ across / lengths[..., None]
    # (member, start or end, along y or z). A turn about z lifts y, and a turn about y lowers z.
    slopes = turns[..., ::-1] * (1, -1) - chord
    simple = np.zeros_like(chord)
    if state.sag_factor:
        simple[:, 0] = state.sag_factor * skeleton.loads_over_stiffness[members.indices] * lengths**3 / 24
    if (released := skeleton.releases[members.indices, :, 1::-1]).any():
        of_simple_beam = simple * [[1], [-1]]
        free = np.where(released[:, ::-1], of_simple_beam, (of_simple_beam - slopes[:, ::-1]) / 2)
        slopes = np.where(released, free, slopes)
    near = shares[..., None]
    far = 1 - near
    offsets = near * far * (slopes[:, :1] * far - slopes[:, 1:] * near + simple * near * far) * lengths[..., None]
    return np.asarray(offsets @ members.axes[:, 1:])


def largest_sag(skeleton: Skeleton) -> float:
    """The largest deflection at the middle of a member under its own load, in m, if the nodes were held still."""
    still = MemberState(np.zeros((len(skeleton.positions), 6)), sag_factor=1.0)
    return float(np.abs(bows(skeleton, skeleton.links["members"], still, np.array([0.5]))).max(initial=0.0))
