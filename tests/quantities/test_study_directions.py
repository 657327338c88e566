"""The direction sweep and the orbit study: every number shown, against runs done apart from Yure."""

import functools

import numpy as np
import pytest
from scipy import signal

import yure
from support.by_hand import (
    DAMPING,
    Hand,
    block,
    check_figure,
    check_tables,
    demand,
    in_each_display,
    run_fields,
    same,
    states,
    swell,
    turned,
    with_outcomes,
)
from support.checks import check_fields, printed_json, saved
from support.made import bilinear, noise
from yure.analysis.dynamic.batch import COLLAPSED, DIVERGED
from yure.analysis.orbits import display as orbit_display
from yure.analysis.orbits.run import run_orbit_study
from yure.analysis.orbits.settings import OrbitSettings
from yure.analysis.sweep import display as sweep_display
from yure.analysis.sweep.run import run_sweep
from yure.analysis.sweep.settings import SweepSettings
from yure.base.progress import run_to_end
from yure.model.file import model_from

REL, HAND, ANGLES = 1e-3, Hand(block()), np.radians(np.arange(0, 180, 20))
CASES, LADDER = ["1 diagonal", "2 circular", "3 elliptical", "4 random"], np.array([0.25, 0.5, 0.75])


@functools.cache
def sweep():
    return run_to_end(run_sweep(block(), swell(1), SweepSettings(scale=1.6, count=9)))


@functools.cache
def swept():
    return HAND.shake([1.6 * turned(swell(1), angle) for angle in ANGLES])


def sweep_columns(failed=None):
    known = np.where(np.arange(9) == failed, np.nan, 1)
    deformations = known[:, None] * swept().deformations
    worst = np.nanmax(deformations, axis=0)
    springs = {
        "Storey": HAND.storeys,
        "Name": HAND.names,
        "Deformation (mm)": worst,
        "Ductility": worst / HAND.yields,
        "State": states(worst / HAND.yields),
        "Worst direction (°)": ANGLES[np.nanargmax(deformations, axis=0)],
        "Worst over 0°": worst / deformations[0],
    }
    runs = {"Direction (°)": ANGLES, "Outcome": ["solver failed" if run == failed else "completed" for run in range(9)]}
    return {"Springs": springs, "Runs": {**runs, **{key: known * peaks for key, peaks in swept().peaks.items()}}}


def test_the_sweeps_tables():
    check_tables(lambda: sweep_display.tables(sweep()), sweep_columns(), REL)


def test_a_direction_in_which_the_solver_failed_is_left_out():
    worst = int(swept().deformations[1:, 0].argmax()) + 1
    check_tables(lambda: sweep_display.tables(with_outcomes(sweep(), {worst: DIVERGED})), sweep_columns(worst), REL)


def test_the_sweeps_json(tmp_path):
    degrees, peaks = range(0, 180, 20), swept().peaks
    expected = {
        "outcome": "completed",
        "angles_deg": degrees,
        "peak_displacements": peaks["Top displacement (mm)"],
        "spring_names": HAND.names,
        "peak_deformations": swept().deformations,
        "ductilities": swept().deformations / HAND.yields,
        "runs": [{"angle_deg": angle, **run_fields(peaks, run, 1.6)} for run, angle in enumerate(degrees)],
    }
    check_fields(
        printed_json("sweep", *saved(tmp_path, block(), swell(1)), "--scale", 1.6, "--count", 9), expected, REL
    )


def test_a_direction_in_which_the_solver_failed_has_no_peaks_in_json():
    found = sweep_display.numbers(with_outcomes(sweep(), {2: DIVERGED}))
    empty = dict.fromkeys(run_fields(swept().peaks, 2, 1.6))
    check_fields(found["runs"][2], empty | {"angle_deg": 40, "scale": 1.6, "outcome": "diverged"})
    for key in ("peak_displacements", "peak_deformations", "ductilities"):
        assert [np.isnan(row).all() for row in found[key]] == [run == 2 for run in range(9)]


def check_polar(make, title, curves):
    """Each curve goes round twice its half turn and closes. Every ring is labelled with its radius."""
    around, series = np.radians(np.arange(0, 361, 20)), []
    for name, radii in curves:
        x, y = np.array([*radii, *radii, radii[0]]) * [np.cos(around), np.sin(around)]
        series += [(name, x, y), ("", x[[radii.argmax()]], y[[radii.argmax()]])]

    def check(shown):
        figure = make()
        assert (figure.title, figure.x.unit.per_core_unit) == shown(title) and figure.y.unit == figure.x.unit
        drawn, (*rings, _) = ([each for each in figure.series if each.guide == guide] for guide in (False, True))
        for found, (name, x, y) in zip(drawn, series, strict=True):
            assert found.name == name
            same([*found.x, *found.y], [*x, *y], REL)
        for label, degrees in zip(figure.labels, range(0, 360, 30), strict=False):
            assert label.text == f"{degrees}°"
            assert np.degrees(np.arctan2(label.y, label.x)) % 360 == pytest.approx(degrees)
        assert len(rings) >= 2
        for label, ring in zip(figure.labels[12:], rings, strict=True):
            radii = np.hypot([label.x, *ring.x], [label.y, *ring.y])
            assert radii == pytest.approx(float(label.text) / shown(title)[1], rel=0.01)

    in_each_display(check)


@pytest.mark.parametrize("storey", [None, 0, 1])
def test_the_polar_plots(storey):
    """Unless one is chosen, the storey is that with the largest ductility."""
    shown = HAND.storeys[(swept().deformations / HAND.yields).max(axis=0).argmax()] if storey is None else storey + 1
    frames = zip(HAND.storeys, HAND.names, swept().deformations.T, strict=True)
    curves = [(f"Storey {own}: {name}", radii) for own, name, radii in frames if own == shown]
    assert len(sweep_display.figures(sweep(), storey)) == 2
    check_polar(lambda: sweep_display.figures(sweep(), storey)[0], "Peak by direction, ▲ at the worst (mm)", curves)
    title = "Top displacement (mm)"
    check_polar(lambda: sweep_display.figures(sweep(), storey)[1], title, [("", swept().peaks[title])])


def star():
    spring = bilinear(5000.0, 130.0, 0.1)
    return model_from({"kind": "mss", "name": "star", "damping": DAMPING, "mass": 60.0, "springs": 6, "spring": spring})


@functools.cache
def study():
    settings = OrbitSettings(
        target=yure.design_spectrum("kokuji:very-rare:2"), ratio=0.4, scale=0.6, last=0.75, count=3, step=0.005
    )
    return run_to_end(run_orbit_study([star(), block()], [noise()], settings))


def grounds():
    """The fitted motions are the study's input; the next test holds them to the target and to their shapes."""
    return np.array([motion.acceleration for motion in study().motions])


def test_the_four_cases_have_their_shapes_and_the_targets_spectrum():
    diagonal, circular, elliptical, _ = grounds()
    wave = circular[0]
    companion = signal.hilbert(wave, 8 * len(wave)).imag[: len(wave)]
    assert diagonal == pytest.approx(np.array([wave, wave]) / 2**0.5)
    # Near its ends the companion is brought to rest.
    assert circular[1, 150:450] == pytest.approx(companion[150:450], abs=0.01)
    assert elliptical == pytest.approx(circular * [[1], [0.4]])
    for period in (0.3, 0.7):
        spring, damping = bilinear(60 * (2 * np.pi / period) ** 2, 1e9), {"kind": "initial", "ratio": 0.05}
        peaks = Hand(star().replace(spring=spring, damping=damping)).shake(grounds()).peaks["Top displacement (mm)"]
        assert peaks * (2 * np.pi / period) ** 2 == pytest.approx(demand(period, 0.05), rel=0.2)


@functools.cache
def climbed(model):
    """The peaks of every case at the first level, then at the second and the third. An MSS has one ductility."""
    peaks = Hand([star, block][model]()).shake(np.vstack([scale * grounds() for scale in LADDER])).peaks
    return peaks if model else peaks | {"Ductility": peaks["Top displacement (mm)"] / (130 / 5000)}


@functools.cache
def orbits(model):
    """The elastic and the elastoplastic runs at the table's scale, and the peaks as (level, case)."""
    hand, elastic = (Hand([star, block][model]()) for _ in range(2))
    elastic.strength = 1e9 * elastic.strength
    runs = elastic.shake(0.6 * grounds()), hand.shake(0.6 * grounds())
    ladder = climbed(model)["Top displacement (mm)"]
    return [each.u @ hand.top.T for each in runs], ladder.reshape(3, 4)


@functools.cache
def heights(model):
    """(elastic or not, case, floor): each floor's largest distance from rest."""
    hand, elastic = (Hand([star, block][model]()) for _ in range(2))
    elastic.strength = 1e9 * elastic.strength
    moved = np.array([each.shake(0.6 * grounds()).u for each in (elastic, hand)])
    floors = moved.reshape(*moved.shape[:3], model + 1, -1)[..., :2]
    return np.linalg.norm(floors, axis=-1).max(axis=1)


def test_the_cases_profiles():
    for index, title in enumerate(("Displacement, elastic", "Displacement, elastoplastic")):
        series = [(case, peaks, [1, 2]) for case, peaks in zip(CASES, heights(1)[index], strict=True)]
        check_figure(
            lambda at=index: orbit_display.profiles(study(), 1)[at], title, ("Peak (mm)", "Floor"), series, REL
        )


def test_the_table_of_peak_displacements():
    columns = {"Case": np.repeat(CASES, 2).tolist(), "Model": ["elastic", "elastoplastic"] * 4}
    for model, name in enumerate(("star", "block")):
        columns[f"{name} (mm)"] = np.linalg.norm(orbits(model)[0], axis=3).max(axis=1).T.ravel()
    check_tables(lambda: orbit_display.tables(study()), {"Peak displacement at scale 0.6": columns}, REL)


@pytest.mark.parametrize(("model", "name"), [(0, "star"), (1, "block")])
def test_curves_and_orbits_of_each_model(model, name):
    (elastic, plastic), ladder = orbits(model)
    assert len(orbit_display.figures(study())) == 12
    series = [(case, [0, *peaks], [0, *LADDER]) for case, peaks in zip(CASES, ladder.T, strict=True)]
    axes, title = ("Top displacement (mm)", "Scale"), f"IDA curves, {name}"
    check_figure(lambda: orbit_display.figures(study())[5 * model], title, axes, series, REL)
    columns = [column for case, x, y in series for column in ((axes[0], x), (f"Scale: {case}", y))]
    check_tables(lambda: orbit_display.orbit_data(study())[model : model + 1], {title: columns}, REL)
    for case, title in enumerate(CASES):
        series = [("elastic", *elastic[:, case].T), ("", *plastic[:, case].T)]
        index = 5 * model + 1 + case
        check_figure(lambda at=index: orbit_display.figures(study())[at], title, ("X (mm)", "Y (mm)"), series, 5e-3)


def test_runs_that_stop_are_taken_off_the_curves_and_marked():
    changed, ladder = with_outcomes(study(), {2: COLLAPSED, 4: DIVERGED}), orbits(0)[1]
    kept = [[0, 1], [0, 2], [0, 1, 2], [0, 1, 2]]
    series = [(CASES[case], [0, *ladder[rows, case]], [0, *LADDER[rows]]) for case, rows in enumerate(kept)]
    series += [("collapsed", [ladder[2, 0]], [0.75]), ("solver failed", [ladder[1, 1]], [0.5])]
    check_figure(
        lambda: orbit_display.orbit_curves(changed, 0),
        "IDA curves, star",
        ("Top displacement (mm)", "Scale"),
        series,
        REL,
    )


def test_the_orbit_studys_json(tmp_path):
    responses, runs = [], []
    for model, name in enumerate(("star", "block")):
        peaks = np.linalg.norm(orbits(model)[0], axis=3).max(axis=1)
        for case, orbit in enumerate(("diagonal", "circular", "elliptical", "random")):
            whose = {"model": name, "model_index": model, "orbit": orbit}
            responses += [
                whose
                | {"elastic": elastic, "outcome": "completed", "peak_displacement": peak}
                | {"displacements": heights(model)[int(not elastic), case], "strains": None}
                for elastic, peak in zip((False, True), peaks[::-1, case], strict=True)
            ]
            runs += [whose | run_fields(climbed(model), 4 * level + case, scale) for level, scale in enumerate(LADDER)]
    first, second, motion = saved(tmp_path, star(), block(), noise())
    options = "--target kokuji:very-rare:2 --ratio 0.4 --scale 0.6 --last 0.75 --count 3 --step 0.005"
    printed = printed_json("orbits", first, motion, "--model", second, *options.split())
    check_fields(printed, {"outcome": "completed", "responses": responses, "runs": runs}, REL)
