"""Where the weight lies in plan, and what follows from that."""

import math

import numpy as np
import pytest

import yure
from support.made import awkward, elastic, example, steady
from yure.base.units import GRAVITY
from yure.model.grid_frame.members import members
from yure.model.storeys.eccentricity import eccentricities


def test_the_eccentricity_ratio_is_from_all_the_weight_that_a_storey_carries():
    """560 t at x = 10 m on 400 t at 0; KR = 2e5·500 + 4e5·72 against 8e5 along Y."""
    model = awkward("podium")
    by_hand = 5600 / 960 / math.sqrt((2e5 * 500 + 4e5 * 72) / 8e5)
    assert yure.modes(model).eccentricity_ratios == pytest.approx(np.array([[0, by_hand]] + [[0, 0]] * 4))
    assert by_hand == pytest.approx(0.460, abs=5e-4)
    assert eccentricities(model.storeys)[0].offset_ratios == (0, 0)


def frame(grid_x, grid_y, columns, beams, **storey):
    bars = {"width": 0.7, "depth": 0.7, "bars_x": "5-D25", "bars_y": "5-D25"}
    girder = {"width": 0.4, "depth": 0.75, "top": "5-D25", "bottom": "4-D25", "stiffness_factor": 1e6}
    members = {
        "columns": [{**bars, "x": x, "y": y} for x, y in columns],
        "beams": [{**girder, "direction": direction, "x": x, "y": y} for direction, x, y in beams],
    }
    storey = {"height": 3.5, "mass": 120.0, "concrete_strength": 27e3, **members, **storey}
    return awkward("plane-frame").replace(grid_x=grid_x, grid_y=grid_y, storeys=[storey], rigid_zones=False)


def test_a_frames_eccentricity_ratio_under_stiff_beams_is_that_of_its_columns():
    """Six equal columns at x = 0, 4, 14 and y = 0, 8: the rigidity is at x = 6 and the mass at 7."""
    model = frame([0.0, 4.0, 14.0], [0.0, 8.0], [("", "")], [("x", "", ""), ("y", "", "")])
    radius = math.sqrt((2 * (36 + 4 + 64) + 6 * 16) / 6)
    assert yure.modes(model).eccentricity_ratios[0] == pytest.approx([0, 1 / radius], rel=0.02, abs=1e-9)


def test_a_towers_mass_sits_on_the_tower():
    model = awkward("setback-frame")
    assert (*model.centre(3), model.inertia(3), *model.centre(0)) == pytest.approx((3, 3, 50 * 72 / 12, 12, 3))
    assert yure.modes(model).periods[0] == pytest.approx(0.333, abs=5e-4)
    forces = members(model).axial_force
    assert [force for node, force in forces.items() if node[0] == 2] == pytest.approx([150 * GRAVITY / 4] * 4)
    assert sum(force for node, force in forces.items() if node[0] == 1) == pytest.approx(330 * GRAVITY)


L_SHAPE = [("1-2", ""), ("3", "1-2")], [("x", "1", ""), ("x", "2", "1-2"), ("y", "1-2", ""), ("y", "3", "1")]
TUBE = [("1,3", ""), ("2", "1,3")], [("x", "", "1,3"), ("y", "1,3", "")]


@pytest.mark.parametrize(
    ("layout", "rectangles"),
    [(L_SHAPE, [(0, 0, 4, 8), (4, 0, 6, 3)]), (TUBE, [(0, 0, 10, 8)])],
)
def test_a_floor_is_the_bays_that_its_members_enclose(layout, rectangles):
    model = frame([0.0, 4.0, 10.0], [0.0, 3.0, 8.0], *layout)
    points = np.vstack(
        [np.mgrid[x + 0.025 : x + w : 0.05, y + 0.025 : y + d : 0.05].reshape(2, -1).T for x, y, w, d in rectangles]
    )
    assert model.centre(0) == pytest.approx(points.mean(axis=0))
    assert model.inertia(0) == pytest.approx(120 * points.var(axis=0).sum(), rel=1e-4)
    forces = members(model).axial_force
    assert forces[1, 0, 0] == pytest.approx(120 * GRAVITY * 2 * 1.5 / sum(w * d for _, _, w, d in rectangles))


def test_the_gap_between_two_towers_carries_no_floor():
    model = frame([0.0, 4.0, 20.0, 28.0], [0.0, 5.0], [("", "")], [("x", "1,3", ""), ("y", "", "")])
    assert model.centre(0) == pytest.approx(((2 * 4 + 24 * 8) / 12, 2.5))


def test_a_court_is_no_floor_but_a_line_without_beams_is_no_court():
    grid_x, grid_y = [0.0, 6.0, 18.0, 24.0], [0.0, 6.0, 12.0, 24.0]
    court = frame(grid_x, grid_y, [("", "")], [("x", "", "1-2"), ("x", "1,3", "3-4"), ("y", "", "")])
    assert court.centre(0) == pytest.approx((12, (576 * 12 - 216 * 15) / 360))
    one_way = frame(grid_x, grid_y, [("", "")], [("x", "", "1-3"), ("y", "", "")])
    assert one_way.centre(0) == pytest.approx((12, 12))


def test_a_centre_and_inertia_that_are_given_are_kept():
    model = frame([0.0, 4.0, 10.0], [0.0, 3.0, 8.0], *L_SHAPE, centre=(1.0, 2.0), inertia=777.0)
    assert (*model.centre(0), model.inertia(0)) == (1, 2, 777)


def test_an_inertia_from_a_plan_follows_the_mass_and_one_that_is_given_stays(tmp_path):
    model = example("eccentric-c-w1")
    storey = model.storeys[0].replace(mass=100.0, plan=(30.0, 12.0))
    assert (storey.inertia, storey.replace(mass=200.0).inertia) == pytest.approx((8700, 17_400))
    assert storey.replace(inertia=5000.0).replace(mass=200.0).inertia == 5000
    yure.save_model(model.replace(storeys=[storey]), path := tmp_path / "m.toml")
    text = path.read_text(encoding="utf-8").replace("mass = 100.0", "mass = 200.0")
    path.write_text(text, encoding="utf-8")
    with pytest.raises(yure.InputError, match=r"storeys\[1\]\.inertia: differs from the 17400 that the plan gives"):
        yure.load_model(path)
    path.write_text(text.replace("inertia = 8700.0", ""), encoding="utf-8")
    assert yure.load_model(path).storeys[0].inertia == 17_400


def offset_pair():
    """Two elastic storeys, the upper one's mass off to one side."""
    model = awkward("podium")
    springs = [("x", -4.0, 9e3), ("x", 5.0, 6e3), ("y", -6.0, 5e3), ("y", 7.0, 8e3)]
    frames = [{"direction": d, "position": at, "spring": elastic(k)} for d, at, k in springs]
    floors = [(4.0, 300.0, 9000.0, (0.5, -1.0)), (3.0, 200.0, 4000.0, (2.0, 1.5))]
    storeys = [{"height": h, "mass": m, "inertia": i, "centre": c, "frames": frames} for h, m, i, c in floors]
    return model.replace(storeys=storeys, damping={"kind": "rayleigh", "ratio": 0.7}), springs, floors


def by_hand(springs, floors, loads, p_delta):
    """Each floor's weight is four point loads at its radius of gyration, each leaning on every storey below it."""

    def drift(storey, axis, x, y):
        row = np.zeros((2, 3))
        for floor, sign in ((storey, 1), (storey - 1, -1))[: storey + 1]:
            centre = floors[floor][3]
            row[floor] = sign * np.array([axis == 0, axis == 1, (x - centre[0]) if axis else (centre[1] - y)])
        return row.ravel()

    stiffness = np.zeros((6, 6))
    for storey, (height, *_) in enumerate(floors):
        for direction, at, k in springs:
            row = drift(storey, "xy".index(direction), at, at)
            stiffness += k * np.outer(row, row)
        for _, mass, inertia, centre in floors[storey:] if p_delta else ():
            for point in centre + math.sqrt(inertia / mass) * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]):
                for axis in (0, 1):
                    row = drift(storey, axis, *point)
                    stiffness -= GRAVITY * mass / 4 / height * np.outer(row, row)
    moved = np.linalg.solve(stiffness, np.ravel(loads))
    return moved.reshape(2, 3), np.array([[drift(s, axis, *floors[s][3]) @ moved for axis in (0, 1)] for s in (0, 1)])


@pytest.mark.parametrize("p_delta", [False, True])
def test_a_push_with_offset_centres_against_a_stiffness_matrix_made_by_hand(p_delta):
    model, springs, floors = offset_pair()
    unit = np.array([math.cos(0.6), math.sin(0.6), 0])
    moved, drifts = by_hand(springs, floors, np.outer([60, 40], unit), p_delta)
    path = yure.pushover(model, "uniform", until_base_shear=100, direction=0.6, p_delta=p_delta, steps=5)
    assert path.displacements[-1] == pytest.approx(moved, rel=1e-6)
    assert path.drifts[-1, :, :2] == pytest.approx(drifts, rel=1e-6)
    assert path.shears[-1, 0] == pytest.approx([*100 * unit[:2], 40 * (1.5 * unit[1] - 2.5 * unit[0])])
    result = yure.time_history(model, steady(-0.2, 25), incidence=0.6, p_delta=p_delta)
    assert result.storey_drift.history[-1, :, :2] == pytest.approx(drifts, rel=1e-4)
    for shear in (result.storey_shear, result.total_shear):
        assert shear.history[-1] == pytest.approx(path.shears[-1], abs=0.01)
