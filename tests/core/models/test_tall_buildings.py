"""Bending-shear storeys, the base, springs side by side, and damping by part and by mode."""

import numpy as np
import pytest
import scipy

import yure
from support.made import NO_DAMPING, bilinear, codes, elastic, example, oscillator, pulse, shear
from support.records import reference
from yure.analysis.history.device_display import base_rows
from yure.model.file import model_from

HEIGHTS, MASSES = np.array([6.0, 4.0, 3.5, 3.0]), np.array([900.0, 500.0, 650.0, 300.0])
SPRINGS, BENDING = np.array([4e5, 6e5, 2e5, 1e5]), np.array([9e7, 6e7, 5e7, 1e7])
DRIFTS = np.eye(4) - np.eye(4, k=-1)


def tower(damping, own=(None,) * 4, bending=(None,) * 4, **fields):
    storeys = [
        {"height": h, "mass": m, "spring": elastic(k), "damping_ratio": ratio, "bending_stiffness": ei}
        for h, m, k, ratio, ei in zip(HEIGHTS, MASSES, SPRINGS, own, bending, strict=True)
    ]
    return model_from({"kind": "shear", "damping": damping, "storeys": storeys, **fields})


def cantilever_stiffness():
    """By virtual work."""
    tops, flexibility = np.cumsum(HEIGHTS), np.zeros((4, 4))
    for top, height, spring, bending in zip(tops, HEIGHTS, SPRINGS, BENDING, strict=True):
        loaded = tops >= top
        arms = (tops - top + height / 2) * loaded
        flexibility += (
            np.outer(loaded, loaded) * (1 / spring + height**3 / 12 / bending) + np.outer(arms, arms) * height / bending
        )
    return np.linalg.inv(flexibility)


def exact(mass, damping, stiffness, pushed):
    """(sample, coordinate) of a linear system under the pulse's X component."""
    size, inverse, motion = len(mass), np.linalg.inv(mass), pulse()
    system = np.block([[np.zeros((size, size)), np.eye(size)], [-inverse @ stiffness, -inverse @ damping]])
    loads = np.append(np.zeros(size), -inverse @ pushed)[:, None]
    time = motion.dt * np.arange(motion.acceleration.shape[1])
    return scipy.signal.lsim(
        (system, loads, np.eye(size, 2 * size), np.zeros((size, 1))), motion.acceleration[0], time
    )[1]


def floor_peaks(model):
    return yure.time_history(model, pulse(), step=0.001).displacement.peaks[:, 0]


@pytest.mark.parametrize(
    "case", [case for case in reference("devices") if "periods" in case], ids=lambda case: case["model"]
)
def test_sticks_have_opensees_periods(case):
    assert yure.modes(example(case["model"].removesuffix(".toml"))).periods[:3] == pytest.approx(
        case["periods"], rel=1e-5
    )


def test_a_bending_tower_on_soil_follows_its_matrices():
    fixed = cantilever_stiffness()
    base = yure.Base(
        mass=700, inertia=4e4, sway_stiffness=8e5, rocking_stiffness=2e8, sway_damping=2e4, rocking_damping=1e6
    )
    # The coordinates are the floors' displacements, the sway and the rocking.
    bent = np.column_stack([np.eye(4), -np.ones(4), -np.cumsum(HEIGHTS)])
    own, first = bent.T @ fixed @ bent, np.sqrt(scipy.linalg.eigvalsh(fixed, np.diag(MASSES))[0])
    damping, stiffness = 2 * 0.03 / first * own + np.diag([0, 0, 0, 0, 2e4, 1e6]), own + np.diag([0, 0, 0, 0, 8e5, 2e8])
    expected = exact(np.diag([*MASSES, 700, 4e4]), damping, stiffness, np.array([*MASSES, 700, 0]))
    result = yure.time_history(
        tower({"kind": "initial", "ratio": 0.03}, bending=BENDING, base=base), pulse(), step=0.001
    )
    *floors, sway, rocking = np.abs(expected).max(axis=0)
    assert result.displacement.peaks[:, 0] == pytest.approx(floors, rel=0.002)
    assert [value for _, value, _ in base_rows(result)] == pytest.approx(
        [sway, 8e5 * sway, rocking, 2e8 * rocking], rel=0.003
    )


def test_damping_by_storey_gives_each_spring_its_own_dashpot():
    stiffness = DRIFTS.T @ np.diag(SPRINGS) @ DRIFTS
    first = np.sqrt(scipy.linalg.eigvalsh(stiffness, np.diag(MASSES))[0])
    damping = DRIFTS.T @ np.diag(2 / first * SPRINGS * [0.1, 0.03, 0, 0.01]) @ DRIFTS
    found = floor_peaks(tower({"kind": "initial", "ratio": 0.03}, own=(0.1, None, 0, 0.01)))
    assert found == pytest.approx(np.abs(exact(np.diag(MASSES), damping, stiffness, MASSES)).max(axis=0), rel=0.002)


@pytest.mark.parametrize("bends", [False, True])
def test_modal_damping_gives_each_mode_its_ratio(bends):
    stiffness, ratios = (
        cantilever_stiffness() if bends else DRIFTS.T @ np.diag(SPRINGS) @ DRIFTS,
        [0.01, 0.2, 0.05, 0.05],
    )
    squares, shapes = scipy.linalg.eigh(stiffness, np.diag(MASSES))
    damping = (MASSES[:, None] * shapes * 2 * ratios * np.sqrt(squares)) @ shapes.T * MASSES
    model = tower({"kind": "modal", "ratio": 0.05, "ratios": ratios[:2]}, bending=BENDING if bends else (None,) * 4)
    assert yure.modes(model).damping_ratios == pytest.approx(ratios)
    assert floor_peaks(model) == pytest.approx(
        np.abs(exact(np.diag(MASSES), damping, stiffness, MASSES)).max(axis=0), rel=0.002
    )


def test_springs_side_by_side_add_up():
    storey = {"height": 3, "mass": 100, "spring": bilinear(9000, 90), "springs": [elastic(1000)]}
    both = model_from({"kind": "shear", "damping": NO_DAMPING, "storeys": [storey] * 2})
    assert floor_peaks(both) == pytest.approx(floor_peaks(shear([bilinear(10_000, 100, 0.1)] * 2)), rel=1e-7)


def test_a_bending_shear_model_keeps_a_tall_frames_periods():
    frame = example("frame-15")
    along_x = [
        period
        for period, ratios in zip(
            *(getattr(yure.modes(frame, 9), key) for key in ("periods", "mass_ratios")), strict=True
        )
        if ratios[0] > 0.01
    ]
    stick, plain = (yure.modes(yure.condense(frame, to)).periods[:2] for to in ("bending-shear", "shear"))
    assert stick == pytest.approx(along_x[:2], rel=0.02)
    assert abs(stick[1] - along_x[1]) < abs(plain[1] - along_x[1]) / 2


def test_rayleigh_damping_by_part_is_refused():
    with pytest.raises(yure.InputError, match="ratio of its own"):
        tower({"kind": "rayleigh", "ratio": 0.05}, own=(0.01,) * 4)


def test_an_origin_oriented_spring_rests_at_its_origin_and_a_slip_spring_anywhere():
    lines = {
        "stiffness": 2e4,
        "crack_force": 100,
        "yield_force": 300,
        "yield_deformation": 0.03,
        "post_yield_ratio": 0.02,
    }
    origin, slip = (
        yure.time_history(oscillator({"kind": kind, **lines}, 100, 0.03, "tangent"), pulse(7.0), scale=1.5)
        for kind in ("origin-oriented", "slip")
    )
    assert abs(origin.residual_drift[0, 0]) < 5e-4 * origin.peak_displacement
    assert "history.slip" in codes(slip) and "history.slip" not in codes(origin)


def test_a_bending_storeys_shear_is_its_springs_force():
    spring = yure.Bilinear(stiffness=8e5, yield_force=1500.0, post_yield_ratio=0.0)
    storeys = [yure.ShearStorey(height=3.5, mass=600.0, spring=spring, bending_stiffness=3e8)] * 3
    result = yure.time_history(yure.ShearBuilding(damping={"kind": "initial", "ratio": 0.05}, storeys=storeys), pulse())
    assert result.storeys.shear[0] == pytest.approx(1500) and result.storeys.shear == pytest.approx(result.peak_forces)


def test_the_moment_of_the_weight_crosses_an_isolation_storey():
    """By statics the rocking spring carries Σ F·z + Σ W·u."""
    bearing = yure.BilinearBearing(stiffness=6e4, yield_force=900.0, post_yield_ratio=0.1)
    storeys = [yure.ShearStorey(height=1.5, mass=600.0, bearings=[bearing])]
    storeys += [yure.ShearStorey(height=3.5, mass=500.0, spring=yure.Elastic(stiffness=8e5))] * 3
    damping, base = {"kind": "initial", "ratio": 0.02}, yure.Base(rocking_stiffness=3e7)
    model = yure.ShearBuilding(damping=damping, storeys=storeys, base=base)
    push = yure.pushover(model, "uniform", until_displacement=0.4, p_delta=True, steps=20)
    loads, sways = push.loads[-1, :, 0], push.displacements[-1, :, 0]
    expected = loads @ (1.5, 5, 8.5, 12) + 9.80665 * sways @ (600, 500, 500, 500)
    assert push.member("Kr").forces[-1] == pytest.approx(expected)


def test_a_run_that_fails_on_a_base_without_mass_says_what_to_do():
    model = shear([elastic(4e5)] * 3, mass=400.0, damping={"kind": "modal", "ratio": 0.03})
    light, heavy = (
        yure.time_history(model.replace(base=yure.Base(sway_stiffness=5e5, mass=mass)), pulse(3.0)) for mass in (0, 100)
    )
    assert "history.light-base" in codes(light) and heavy.outcome == "completed"
