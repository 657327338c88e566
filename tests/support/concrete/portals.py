"""Small concrete frames whose response can be worked out by hand."""

import yure
from yure.model.members.conversion import converted

HEIGHT, SPAN, MASS, STRENGTH = 3.5, 6.0, 100.0, 30e3
WEIGHT = 9.80665 * MASS
COLUMN = yure.Column(width=0.6, depth=0.6, bars_x="5-D25", bars_y="5-D25", hoops="4-D13@100")
BEAM = yure.Beam(direction="x", width=0.4, depth=0.7, top="5-D25", bottom="4-D25", hoops="4-D13@100")


def portal(column=COLUMN, beam=BEAM, storey=None, count=1, **fields):
    """One bay along X. `storey` holds further fields of each of `count` storeys."""
    own = {"height": HEIGHT, "mass": MASS, "concrete_strength": STRENGTH, "columns": [column], "beams": [beam]}
    storeys = [yure.FrameStorey(**own | (storey or {}))] * count
    usual = {"grid_x": [0, SPAN], "grid_y": [0], "damping": yure.Damping(kind="tangent", ratio=0.03)}
    return yure.SpaceFrame(storeys=storeys, **usual | fields)


def of_kind(frame, kind):
    return frame if kind == "frame" else converted(frame)[0]


def sway_period(model, axis=0):
    found = yure.modes(model)
    return found.periods[found.mass_ratios[:, axis].argmax()]
