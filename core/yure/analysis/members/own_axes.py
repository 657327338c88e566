"""The axes of a member model that is turned in plan, as one in site coordinates is."""

import math

import numpy as np

from yure.model import MemberModel, Model

# Members lie on one grid if the mean of their directions is over this. It is 1 for a grid, and 0 for a ring.
_ON_A_GRID = 0.3
_LEAST_TURN = math.radians(5)


def turn_in_plan(model: Model) -> float:
    """The angle from X to the building's own axes, within ±45°. It is 0 if they are near X and Y, or if it has none.

    The axes are those of its beams and walls, or else of its columns' sections.
    """
    if not isinstance(model, MemberModel):
        return 0.0
    geometry, members = model.geometry, model.geometry.members
    lines = np.vstack([members.ends[~members.is_steep], geometry.walls.sides[::2]])
    spans = np.diff(geometry.positions[lines, :2], axis=1)[:, 0] if len(lines) else members.axes[:, 1, :2]
    lengths = np.hypot(*spans.T)
    # Four times each angle makes the four directions of a grid one.
    mean = lengths @ np.exp(4j * np.arctan2(spans[:, 1], spans[:, 0])) / max(lengths.sum(), 1e-9)
    turn = float(np.angle(mean)) / 4
    return round(turn, 9) if abs(mean) > _ON_A_GRID and abs(turn) > _LEAST_TURN else 0.0
