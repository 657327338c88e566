"""Made-up plane frames of three bays with a wall in the middle one, and how Yure's results for them are read."""

import numpy as np

import yure
from support import member_cases
from support.records import reference

DRIFT, STEP = 0.01, 0.002
# By name: the storeys, whether the wall has columns, and the scale of the motion, which makes the wall yield.
CASES = {
    "1 storey": (1, True, 6.2),
    "2 storeys": (2, True, 3.0),
    "3 storeys": (3, True, 2.0),
    "4 storeys": (4, True, 1.5),
    "1 storey, no columns": (1, False, 4.6),
    "4 storeys, no columns": (4, False, 1.0),
}


def frame(name, hinges="takeda"):
    """The wall is 4 m long, and is reinforced so that it yields in bending before it fails in shear."""
    count, has_columns, _ = CASES[name]
    column = yure.Column(
        x="" if has_columns else "1, 4", width=0.5, depth=0.5, bars_x="3-D19", bars_y="3-D19", hoops="4-D13@100"
    )
    beam = yure.Beam(direction="x", width=0.35, depth=0.65, top="3-D22", bottom="3-D22", hoops="3-D13@100")
    wall = yure.Wall(direction="x", x="2", thickness=0.25, steel_ratio=0.008, vertical_ratio=0.004, end_bars="4-D19")
    storey = yure.FrameStorey(
        height=3.5, mass=100, concrete_strength=27e3, columns=[column], beams=[beam], walls=[wall]
    )
    damping = yure.Damping(kind="modal", ratio=0.03)
    return yure.SpaceFrame(damping=damping, grid_x=[0, 6, 10, 16], grid_y=[0], storeys=[storey] * count, hinges=hinges)


def motion(name):
    shaking = member_cases.motion()
    return yure.Motion(dt=shaking.dt, acceleration=CASES[name][2] * shaking.acceleration[0])


def pushed(name, convert=lambda model: model):
    """The period, and at a roof drift angle of 1/100 the base shear, the wall's share of it and the first drift."""
    model = convert(grid := frame(name))
    modes, path = yure.modes(model, 30), yure.pushover(model, "triangular", until_drift=2 * DRIFT, steps=400)
    roof, target = path.drifts[:, :, 0].sum(axis=1), DRIFT * sum(each.height for each in grid.storeys)
    in_wall = np.abs(path.forces[:, np.flatnonzero(path.springs.walls)[0]])
    shear, wall, drift = (
        np.interp(target, roof, each) for each in (path.storey_shears[:, 0], in_wall, path.drifts[:, 0, 0])
    )
    return {
        "period": modes.periods[modes.mass_ratios[:, 0].argmax()],
        "shear": shear,
        "share": wall / shear,
        "drift": drift,
    }


def shaken(name, scale=1.0):
    """The peaks of the roof's displacement, the first storey's drift and the base shear."""
    result = yure.time_history(frame(name, "bilinear"), motion(name), step=STEP, scale=scale)
    peaks = result.displacement.peaks[-1, 0], result.storey_drift.peaks[0, 0], result.storey_shear.peaks[0, 0]
    return dict(zip(("roof", "drift", "shear"), peaks, strict=True))


def shaken_alike(name):
    """With the motion scaled so that it passes the strength by as much as it passes that of OpenSeesPy's frame."""
    return shaken(name, pushed(name)["shear"] / reference("walls")[name]["pushed"]["shear"])
