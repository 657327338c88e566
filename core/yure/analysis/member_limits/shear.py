"""The check of a frame's members and walls for shear failure.

The elements never fail in shear, so the result gets a notice that says where the real members would.
"""

from collections.abc import Iterator

import numpy as np

from yure.analysis.member_limits import walls
from yure.base.messages import Message, message
from yure.base.values import Floats, Integers
from yure.model import SpaceFrame
from yure.model.grid_frame.gravity_moments import gravity_moments
from yure.model.grid_frame.members import members
from yure.model.walls import coupling

_STEPS_AT_ONCE = 16
_ALONG = dict(zip("xy", np.eye(2), strict=True))
# The formula has no floor in tension. This share of the strength keeps the ratio finite.
_LEAST_SHARE = 0.01


def reliefs(model: SpaceFrame, interacting: Floats, independent: Floats | None = None) -> Floats:
    """For each member, the most by which its compression fell below that under gravity, in kN.

    The arguments are (column, least or greatest added tension), for the interacting columns and for the others. A
    column on a wall's edge gets 0, as the wall's own springs judge its tension.
    """
    parts = members(model)
    pulls = {column.end: most for column, most in zip(parts.columns, interacting[:, 1].tolist(), strict=True)}
    if independent is not None:
        pulls |= dict(zip(parts.axial_strengths, independent[:, 1].tolist(), strict=True))
    pulls |= {edge.end: 0.0 for edge in parts.edges if edge.spring.number is not None}
    return np.array([pulls.get(each.end, 0.0) * each.is_column for each in parts.bending])


def shear_ratios(model: SpaceFrame, end_moments: Floats, relief: Floats | None = None) -> Floats:
    """Each member's shear over its shear strength, (Q + QL)/Qsu. `end_moments` is as in `MemberPeaks`.

    The strength formula applies at the joints' faces, so Q = ΣM/h₀, where h₀ is the clear length. Qsu is the strength
    for the member's own shear span, which is its largest end moment over Q. A column's is that under its least
    compression, which `relief` gives as `reliefs` does.

    QL is the shear under gravity. In a column it is added only until the total reaches Qmu, the shear with both ends
    hinged, since the hinges let no more through.

    A column's ratios in its two planes are combined as √(x² + y²). The result is listed with the plane that has the
    larger ratio of seismic shear, and the other plane gets 0.
    """
    bending, other_planes = members(model).bending, np.array(members(model).other_planes)
    if not bending:
        return np.zeros(0)
    sums, largest, resultants = end_moments.T
    clear_lengths, base_strengths = np.array([(each.clear_length, each.shear_strength) for each in bending]).T
    # The shear span is at least half the clear length, as in double curvature. The floor on the sum of moments gives
    # that span to a plane that carries nothing but rounding errors.
    spans = clear_lengths * np.maximum(largest / np.maximum(sums, 1e-6 * clear_lengths * base_strengths), 0.5)
    rows = zip(bending, spans.tolist(), [0.0] * len(bending) if relief is None else relief.tolist(), strict=True)
    strengths = np.maximum([each.shear_formula.at(*state) for each, *state in rows], _LEAST_SHARE * base_strengths)
    along = sums / (clear_lengths * base_strengths)
    # The peak of the resultant limits how much the other plane can carry while this plane is at its peak.
    across = np.where(
        other_planes < 0, 0.0, np.minimum(along[other_planes], np.sqrt(np.maximum(resultants**2 - along**2, 0.0)))
    )
    flexural_shears = np.array([each.flexural_shear if each.is_column else np.inf for each in bending])

    def with_gravity(shears: Floats, planes: Integers) -> Floats:
        added = np.clip(flexural_shears[planes] - shears, 0.0, gravity_moments(model).shears[planes])
        return np.asarray((shears + added) / strengths[planes])

    in_plane = with_gravity(along * base_strengths, np.arange(len(bending)))
    ratios = np.hypot(in_plane, with_gravity(across * base_strengths[other_planes], other_planes) * (other_planes >= 0))
    is_leading = (
        (other_planes < 0)
        | (along > along[other_planes])
        | ((along == along[other_planes]) & (np.arange(len(other_planes)) < other_planes))
    )
    return np.asarray(np.where(other_planes < 0, ratios, np.maximum(ratios, ratios[other_planes])) * is_leading)


def peak_end_moments(model: SpaceFrame, forces: Floats) -> Floats:
    """The three peaks of `MemberPeaks.end_moments`, from `forces` (step, spring)."""
    parts = members(model)
    (at_i, at_j), other_planes = parts.hinge_places.T, np.array(parts.other_planes, dtype=np.int64)
    at_strength = np.array([each.clear_length * each.shear_strength for each in parts.bending])
    peaks = np.zeros((3, len(at_i)))
    # A few steps at a time stay in the processor's cache.
    for start in range(0, len(forces), _STEPS_AT_ONCE):
        i, j = (forces[start : start + _STEPS_AT_ONCE].take(places, axis=1) for places in (at_i, at_j))
        sums = np.abs(i + j)
        squares = (sums / at_strength) ** 2
        resultants = squares + squares.take(other_planes, axis=1) * (other_planes >= 0)
        for peak, values in zip(peaks, (sums, np.maximum(np.abs(i), np.abs(j)), resultants), strict=True):
            np.maximum(peak, values.max(axis=0), out=peak)
    return np.column_stack([peaks[0], peaks[1], np.sqrt(peaks[2])])


def wall_ratios(model: SpaceFrame, end_moments: Floats, ductilities: Floats) -> Floats:
    """Each wall's shear strain over that at its strength under tension. `ductilities` covers all reported springs."""
    parts = members(model)
    if not parts.panels:
        return np.zeros(0)
    beams = (
        (each.start, each.end, _ALONG[each.direction] * moments / each.length)
        for each, moments in zip(parts.bending, end_moments[:, 0].tolist(), strict=True)
        if not each.is_column and not each.is_in_wall
    )
    runs, springs = ({each.web: getattr(each, key) for each in parts.panels} for key in ("run", "spring"))
    return coupling.shear_ratios(runs, springs, ductilities[parts.panel_places], beams)


def shear_notices(
    model: SpaceFrame, end_moments: Floats, relief: Floats, ductilities: Floats | None
) -> Iterator[Message]:
    """Notices for members and walls that pass their shear strength."""
    bending, ratios = members(model).bending, shear_ratios(model, end_moments, relief)
    if ratios.max(initial=0.0) > 1:
        worst = bending[int(ratios.argmax())]
        yield message(
            "frame.shear",
            "Members that carry more than their shear strength: {count}, up to {ratio:.2f} times in storey {storey}, "
            "{name}. Shear failure is not modelled, so the drifts beyond it are too small. Add hoops, or widen them.",
            count=int(np.sum(ratios > 1)),
            ratio=float(ratios.max()),
            storey=worst.storey + 1,
            name=worst.name,
        )
        if not all(each.has_hoops for each, ratio in zip(bending, ratios, strict=True) if ratio > 1):
            yield message(
                "frame.hoops", "Members without hoops were given 0.2 % of SD295. Enter theirs in the schedules."
            )
    if ductilities is not None:
        storeys, names = ([getattr(each, key) for each in members(model).panels] for key in ("storey", "name"))
        yield from walls.shear_notices(wall_ratios(model, end_moments, ductilities), storeys, names)
