"""Equivalent linearisation: every number shown, against statics and the notification's formulas."""

import functools
import re

import numpy as np
import pytest
from scipy import optimize

import yure
from support.by_hand import (
    Hand,
    block,
    capacity_series,
    check_figure,
    check_tables,
    meeting,
    point_columns,
    states,
    tower,
)
from support.checks import check_fields, printed_json, saved
from support.made import bilinear, example, oscillator
from support.records import DATA
from yure.analysis.capacity import display as capacity
from yure.analysis.capacity.run import run_capacity
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.kinds import KINDS
from yure.base.progress import run_to_end

TARGET = yure.design_spectrum("kokuji:very-rare:2")
LEVEL, LIMITS = 0.6, (1 / 150, 1 / 60)
HAND = Hand(tower())


def analysed(model, **settings):
    return run_to_end(run_capacity(model, CapacitySettings(target=TARGET, **settings)))


@functools.cache
def result():
    return analysed(tower(), level=LEVEL, pattern="triangular", drift_limits=LIMITS)


def under(base_shear):
    """Loads go with mass times height, so each storey's shear is known, and its drift is read off its two lines."""
    loads = np.array([120 * 4.5, 100 * 7.5, 70 * 11.1]) * base_shear / 2067
    shears = loads[::-1].cumsum()[::-1]
    drifts = shears / HAND.k + np.maximum(shears - HAND.strength, 0) / HAND.k * (1 / HAND.hardening - 1)
    u = drifts.cumsum()
    return shears, drifts, HAND.linearised(u, *HAND.equivalent(u, 1, u, loads), LEVEL)


def at(displacement):
    return under(optimize.brentq(lambda shear: under(shear)[2][0] - max(displacement, 1e-13), 1e-12, 1e5, xtol=1e-15))


@functools.cache
def point():
    return at(meeting(lambda reach: at(reach)[2]))


@functools.cache
def steps():
    reached = result().capacity.path.equivalent_displacements
    assert reached[0] == 0 and np.all(np.diff(reached) > 0) and reached[-1] > point()[2][0]
    return np.array([at(each)[2] for each in reached])


def storey_columns(shears, drifts, heights, limits):
    angles = (drifts / heights)[::-1]
    return {
        "Storey": np.arange(len(drifts), 0, -1),
        "Storey shear (kN)": shears[::-1],
        "Storey drift (mm)": drifts[::-1],
        "Drift angle": angles,
        **{
            f"Limit 1/{1 / limit:.0f}": ["EXCEEDED" if angle > limit else "within" for angle in angles]
            for limit in limits
        },
    }


def test_tables_at_the_performance_point():
    shears, drifts, row = point()
    storeys = storey_columns(shears, drifts, HAND.heights, LIMITS)
    assert storeys["Limit 1/150"] != storeys["Limit 1/60"]
    springs = {
        "Storey": [1, 2, 3],
        "Name": list(result().springs.names),
        "Deformation (mm)": drifts,
        "Force (kN)": shears,
        "Ductility": drifts / HAND.yields,
        "State": states(drifts / HAND.yields),
    }
    assert set(springs["State"]) == {"elastic", "yielded"}
    expected = {"Performance point": point_columns(row), "Storeys, at their centres of mass": storeys}
    check_tables(lambda: capacity.tables(result()), {**expected, "Springs": springs}, 1e-3)


def test_the_exported_curve_has_every_step():
    headings = "D* (mm)", "A* (m/s²)", "Equivalent period (s)", "Equivalent damping (%)", "Demand (m/s²)"
    expected = {"Capacity and demand": dict(zip(headings, steps().T, strict=True))}
    check_tables(lambda: KINDS["capacity"].presenter.data(result()), expected, 1e-5)


def test_figures_of_capacity_and_of_drift():
    _, drifts, row = point()
    assert len(capacity.figures(result())) == 2
    series = capacity_series(steps(), row, LEVEL)
    axes = "Sd, D* (mm)", "Sa, A* (m/s²)"
    check_figure(lambda: capacity.figures(result())[0], "Capacity and demand", axes, series, 1e-3)
    series = [
        ("1/150", [1 / 150] * 2, [0.5, 3.5]),
        ("1/60", [1 / 60] * 2, [0.5, 3.5]),
        ("", drifts / [4.5, 3.0, 3.6], [1, 2, 3]),
    ]
    axes = "Drift angle (rad)", "Storey"
    check_figure(lambda: capacity.figures(result())[1], "Drift at the performance point", axes, series, 1e-3)


def as_json(row, shears, drifts, heights):
    storeys = [{"shear": q, "drift": d, "drift_angle": d / h} for q, d, h in zip(shears, drifts, heights, strict=True)]
    reached = dict(zip(("displacement", "acceleration", "period", "damping"), row, strict=False))
    return {"outcome": "completed", **reached, "storeys": storeys}


def printed(folder, model, *options):
    return printed_json("capacity", *saved(folder, model), "--target", "kokuji:very-rare:2", *options)


def test_the_commands_json_lists_storeys_from_the_lowest(tmp_path):
    shears, drifts, row = point()
    found = printed(tmp_path, tower(), "--level", LEVEL, "--pattern", "triangular")
    check_fields(found, as_json(row, shears, drifts, HAND.heights), 1e-3)


def test_an_eccentric_building_pushed_askew(tmp_path):
    """Forces in proportion to mass act at 120° through the centres of mass; shears and drifts are along them."""
    hand, angle = Hand(block()), np.radians(120)
    along = hand.along(angle)

    def pushed(reach):
        u, loads = hand.push(hand.mass * along, hand.mass * along / 340, reach, 20)[-1]
        return u, loads, hand.linearised(u, *hand.equivalent(u, along, u, loads), LEVEL)

    u, loads, row = pushed(meeting(lambda reach: pushed(reach)[2]))
    shears, deformations = (loads * along).reshape(2, 3).sum(axis=1)[::-1].cumsum()[::-1], np.abs(hand.stretch @ u)
    drifts = np.hypot(*(hand.drift @ u).T)
    expected = {
        "Performance point": point_columns(row),
        "Storeys, at their centres of mass": storey_columns(shears, drifts, hand.heights, (1 / 200, 1 / 75)),
        "Springs": {
            "Storey": hand.storeys,
            "Name": hand.names,
            "Deformation (mm)": deformations,
            "Force (kN)": hand.forces(deformations),
            "Ductility": deformations / hand.yields,
            "State": states(deformations / hand.yields),
        },
    }
    found = analysed(block(), level=LEVEL, pattern="uniform", direction=angle)
    check_tables(lambda: capacity.tables(found), expected, 1e-3)
    options = "--level", LEVEL, "--pattern", "uniform", "--angle", 120
    check_fields(printed(tmp_path, block(), *options), as_json(row, shears, drifts, hand.heights), 1e-3)


def test_a_piers_sections_carry_its_shear_and_add_up_to_its_sway():
    """One weightless element has sections at (1 ∓ 1/√3)·H/2. M = V·arm, and the top sways by Σ κ·arm·H/2."""
    pier = example("pier-10").replace(elements=1, unit_weight=0.0, linear_elements=0)
    point, storeys, sections = (
        dict(zip(table.headings, zip(*table.rows(), strict=True), strict=True))
        for table in capacity.tables(analysed(pier, level=0.3))
    )
    assert list(sections) == ["Name", "Curvature (1/m)", "Moment (kN·m)", "Ductility", "State"]
    (sway, acceleration, *_), arms = point["Value"], pier.height * (1 + np.array([1, -1]) / 3**0.5) / 2
    assert storeys["Shear (kN)"] == pytest.approx([pier.top_mass * acceleration])
    assert sections["Moment (kN·m)"][::2] == pytest.approx(pier.top_mass * acceleration * arms, rel=1e-4)
    assert sections["Curvature (1/m)"][::2] @ arms * pier.height / 2 * 1000 == pytest.approx(sway, rel=1e-4)


def test_a_frames_column_hinges_carry_the_storey_shear():
    """Σ end moments = V·h. While elastic, a hinge turns by M·h/(6·E·I), with the AIJ's E for Fc = 24 and γ = 23."""
    frame = yure.load_model(DATA / "small-frame.toml").replace(rigid_zones=False, shear_deformation=False)
    _, storeys, hinges = capacity.tables(analysed(frame, level=0.1))
    assert hinges.headings == ["Storey", "Name", "Rotation (mrad)", "Moment (kN·m)", "Ductility", "State"]
    ends = [row[2:4] for row in hinges.rows() if row[0] == 2 and re.fullmatch(r"X\d/Y\d X [ij]", row[1])]
    rotations, moments = np.transpose(ends)
    assert moments.sum() == pytest.approx(3.5 * next(iter(storeys.rows()))[1])
    modulus = 33.5e6 * (23 / 24) ** 2 * (24 / 60) ** (1 / 3)
    assert rotations == pytest.approx(1000 * moments * 3.5 / (6 * modulus * 0.55**4 / 12))


def test_curves_that_do_not_meet_show_no_numbers(tmp_path):
    model = oscillator(bilinear(100, 1, -0.05), height=3.0, name="weak")
    check_fields(printed(tmp_path, model), as_json([None] * 4, [], [], []) | {"outcome": "unreached"})
    found = analysed(model)
    rows = dict.fromkeys(point_columns(np.ones(4)))
    check_tables(lambda: capacity.tables(found), {"Performance point": rows}, 0)
    (figure,) = capacity.figures(found)
    assert [each.name for each in figure.series] == ["demand, h = 5.0%", "demand at each step's T and h", "capacity"]
