"""A made-up compound with hardening, and a cyclic test that is worked out without Yure's own measures of a loop."""

import numpy as np
from hypothesis import strategies as st

import yure
from yure.model.components.compound import intercept_range
from yure.solver.testing_machine import drive_device

COMPOUND = yure.Compound(
    name="Sample",
    strains=[0.1, 0.2, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0],
    moduli=[1700, 1300, 900, 680, 590, 565, 585, 630],
    damping_ratios=[0.235, 0.23, 0.225, 0.21, 0.195, 0.18, 0.17, 0.155],
    intercept_ratios=[0.435, 0.43, 0.41, 0.375, 0.34, 0.305, 0.27, 0.235],
)
BEARING = yure.HighDampingRubber(diameter=0.8, hole=0.1, rubber_thickness=0.2, compound=COMPOUND)
AREA = np.pi * (0.4**2 - 0.05**2)
TABLE = (
    "せん断ひずみ γ (%)\t等価せん断弾性係数 Geq (N/mm2)\t等価粘性減衰定数 Heq\n"
    + "50\t0.90\t0.24\n100\t0.62\t0.23\n250\t0.50\t0.19\n"
)
POINTS, SHAKEN_MASS = 200, 500.0


@st.composite
def compounds(draw):
    count = draw(st.integers(2, 7))

    def column(least, most):
        return np.array(draw(st.lists(st.floats(least, most), min_size=count, max_size=count)))

    strains = 0.05 * np.cumprod(column(1.3, 1.9))
    stresses = 100 * np.cumprod(np.append(1.0, (strains[1:] / strains[:-1]) ** column(0.4, 1.6)[1:]))
    dampings = column(0.03, 0.3)
    intercepts = [
        np.clip(each / ratio, *intercept_range(each)) for each, ratio in zip(dampings, column(0.5, 0.75), strict=True)
    ]
    return yure.Compound(
        strains=strains,
        moduli=stresses / strains,
        damping_ratios=dampings,
        intercept_ratios=intercepts if draw(st.booleans()) else None,
    )


def cycles(strains, count=3, thickness=0.2):
    """Displacements: `count` sine cycles at each of the `strains`."""
    return np.append(np.outer(strains, np.sin(2 * np.pi * np.arange(count * POINTS) / POINTS)), 0.0) * thickness


def forces(bearing, path):
    return drive_device(bearing, np.column_stack([path, 0 * path]))[:, 0]


def measured(path, force, count=3, area=AREA, thickness=0.2):
    """(Geq, Heq or U; amplitude) of the last cycle at each amplitude of `cycles`."""
    found = []
    for end in range(count * POINTS, len(path), count * POINTS):
        x, y = path[end - POINTS : end + 1], force[end - POINTS : end + 1]
        peak = (y[POINTS // 4] - y[3 * POINTS // 4]) / 2
        work = np.sum(np.diff(x) * (y[1:] + y[:-1]) / 2)
        intercept = (y[0] - y[POINTS // 2]) / 2
        found.append([peak / area * thickness / x.max(), work / (2 * np.pi * peak * x.max()), intercept / peak])
    return np.transpose(found)


def isolated(compound=COMPOUND, **factors):
    """Two storeys on six bearings."""
    bearing = BEARING.replace(count=6, compound=compound, **factors)
    return yure.ShearBuilding(
        damping=yure.Damping(kind="tangent", ratio=0.02),
        storeys=[
            yure.ShearStorey(height=1.5, mass=900, bearings=[bearing], clearance=0.9),
            yure.ShearStorey(height=4.0, mass=1500, spring=yure.Elastic(stiffness=2e6)),
        ],
    )


def loop_text(strains, headings="displacement (mm),force (kN)"):
    path = cycles(strains)
    return (
        headings + "\n" + "".join(f"{1000 * x:.4f},{y:.4f}\n" for x, y in zip(path, forces(BEARING, path), strict=True))
    )


def shaking():
    """The X components of the example motions, scaled to keep `SHAKEN_MASS` on one bearing under a strain of 3."""
    motions = map(yure.example_motion, ("design", "pulse", "long", "bridge"))
    return [yure.Motion(name=each.name, dt=each.dt, acceleration=0.6 * each.acceleration[:1]) for each in motions]
