"""A frame's members and walls never fail in shear here, so a result says where they would."""

from collections.abc import Iterator

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats, Integers
from yure.model import SpaceFrame
from yure.model.grid_frame.gravity_moments import gravity_moments
from yure.model.grid_frame.members import members


def shear_ratios(model: SpaceFrame, end_moments: Floats) -> Floats:
    """Each member's shear over its strength. `end_moments` are as in `MemberPeaks`.

    The formula holds at the joints' faces, so Q = ΣM/h₀ with h₀ the clear length. Qsu is that for the member's own
    shear span: its largest end moment over that Q. A column's two planes are joined by an ellipse, and its ratio is
    listed with the plane that has more of it. The shear under gravity, QL, adds to Q. In a column it does so only up
    to Qmu, since hinges at both ends let no more through.
    """
    bending, others = members(model).bending, np.array(members(model).other_planes)
    sums, largest, resultants = end_moments.T
    clear, usual = np.array([(each.clear_length, each.shear_strength) for each in bending]).T
    # A plane that carries nothing but rounding errors is taken to be in double curvature.
    spans = clear * np.maximum(largest / np.maximum(sums, 1e-6 * clear * usual), 0.5)
    strengths = np.array([each.shear_formula.at(span) for each, span in zip(bending, spans.tolist(), strict=True)])
    along = sums / (clear * usual)
    # The resultant's peak says how much the other plane can carry while this one is at its peak.
    across = np.where(others < 0, 0.0, np.minimum(along[others], np.sqrt(np.maximum(resultants**2 - along**2, 0.0))))
    most = np.array([each.flexural_shear if each.is_column else np.inf for each in bending])

    def with_gravity(shears: Floats, planes: Integers) -> Floats:
        added = np.clip(most[planes] - shears, 0.0, gravity_moments(model).shears[planes])
        return np.asarray((shears + added) / strengths[planes])

    own = with_gravity(along * usual, np.arange(len(bending)))
    ratios = np.hypot(own, with_gravity(across * usual[others], others) * (others >= 0))
    is_leading = (others < 0) | (along > along[others]) | ((along == along[others]) & (np.arange(len(others)) < others))
    return np.asarray(np.where(others < 0, ratios, np.maximum(ratios, ratios[others])) * is_leading)


def peak_end_moments(model: SpaceFrame, forces: Floats) -> Floats:
    """As `MemberPeaks.end_moments`, from (step, spring)."""
    parts = members(model)
    ends, others = forces[:, parts.hinge_places], np.array(parts.other_planes)
    sums = np.abs(ends.sum(axis=2))
    along = sums / [each.clear_length * each.shear_strength for each in parts.bending]
    resultants = np.hypot(along, along[:, others] * (others >= 0))
    return np.column_stack([sums.max(axis=0), np.abs(ends).max(axis=(0, 2)), resultants.max(axis=0)])


def wall_ratios(model: SpaceFrame, ductilities: Floats) -> Floats:
    """Each wall's shear strain over that at which it reaches its shear strength. `ductilities` are of all springs."""
    return ductilities[members(model).panel_places]


def shear_notices(model: SpaceFrame, end_moments: Floats, ductilities: Floats | None) -> Iterator[Message]:
    bending, ratios = members(model).bending, shear_ratios(model, end_moments)
    if ratios.max() > 1:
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
    if ductilities is not None and (walls := wall_ratios(model, ductilities)).max(initial=0.0) > 1:
        wall = members(model).panels[int(walls.argmax())]
        yield message(
            "frame.wall-shear",
            "Walls that fail in shear: {count}. In storey {storey}, {name} goes to {ratio:.2f} times the strain of its "
            "shear strength. The loss of strength is not modelled, so the drifts are too small. Strengthen the walls.",
            count=int(np.sum(walls > 1)),
            ratio=float(walls.max()),
            storey=wall.storey + 1,
            name=wall.name,
        )
