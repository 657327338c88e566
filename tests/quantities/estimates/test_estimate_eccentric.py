"""The eccentric-building estimate: every number shown, against the paper's four steps done apart from Yure.

Yure renews its first mode once a step, so it trails the converged one used here by a fraction of a per cent.
"""

import functools
from types import SimpleNamespace

import numpy as np
import pytest

import yure
from support.by_hand import (
    Hand,
    block,
    capacity_series,
    check_figure,
    check_tables,
    in_each_display,
    meeting,
    point_columns,
    same,
    states,
    tower,
    turned,
)
from support.checks import Within, check_fields, printed_json, saved
from support.made import bilinear, noise, oscillator
from yure.analysis.estimate import display as estimate
from yure.analysis.estimate.run import run_estimate
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.estimate.trust import MEASURED
from yure.base.progress import run_to_end

TARGET = yure.design_spectrum("kokuji:very-rare:2")
LEVELS, GAMMA, REL = (0.2, 0.7), 0.4, 0.01
MOTIONS = [noise(seed).replace(acceleration=gain * noise(seed).acceleration) for seed, gain in ((3, 5), (4, 7), (5, 6))]
HAND = Hand(block())
ELASTIC = HAND.modes()[1]
PSI = np.arctan(-np.divide(*(HAND.ground @ (HAND.mass * ELASTIC[0]))[::-1]))
U, V = HAND.along(-PSI), HAND.along(np.pi / 2 - PSI)
SECOND = ELASTIC[np.abs(ELASTIC @ (HAND.mass * V)).argmax()]
MODAL_AXES = "Sd, D* (mm)", "Sa, A* (m/s²)"


def estimated(model, motions=MOTIONS, **settings):
    return run_to_end(run_estimate(model, motions, EstimateSettings(target=TARGET, gamma=GAMMA, **settings)))


@functools.cache
def result():
    return estimated(block(), levels=LEVELS, check=True)


def participating(hand, shape, along):
    return shape * (shape @ (hand.mass * along)) / (shape @ (hand.mass * shape))


def first_mode(reach, level=1.0, hand=HAND, along=U):
    """The displacements are D*·β·φ, with φ the first mode of the secant stiffness that they give; A* = ω²·D*."""
    reach, secant, u = max(reach, 1e-12), hand.k, 0.0
    for _ in range(300):
        frequencies, shapes = hand.modes(secant)
        before, u = u, reach * participating(hand, shapes[0], along)
        secant = hand.forces(hand.stretch @ u) / (hand.stretch @ u)
        if np.abs(u - before).max() < 1e-5 * reach:
            break
    return u / reach, hand.linearised(u, reach, frequencies[0] ** 2 * reach, level)


def orthogonal(first):
    """Eq. 32."""
    return participating(HAND, SECOND - first * (first @ (HAND.mass * SECOND)) / (first @ (HAND.mass * first)), V)


def pushed(accelerations, shape, along, reach, steps=12):
    """The displacements, D* and A* under the forces M·accelerations, where D* on `shape` is `reach`."""
    gauge = HAND.mass * shape / (shape @ (HAND.mass * along))
    u, loads = HAND.push(HAND.mass * accelerations, gauge, max(reach, 1e-12), steps)[-1]
    return u, *HAND.equivalent(shape, along, u, loads)


def second_mode(shape, reach, level):
    return HAND.linearised(*pushed(shape, shape, V, reach, 2), level)


@functools.cache
def by_hand(level):
    first, along_u = first_mode(meeting(lambda reach: first_mode(reach, level)[1]), level)
    second = orthogonal(first)
    along_v = second_mode(second, meeting(lambda reach: second_mode(second, reach, level)), level)
    one, two = along_u[1] * first, along_v[1] * second
    pushes = {  # Eq. 40–43.
        "U+": (one + GAMMA * two, first, U, along_u[0]),
        "U−": (one - GAMMA * two, first, U, along_u[0]),
        "V+": (two + GAMMA * one, second, V, along_v[0]),
        "V−": (two - GAMMA * one, second, V, along_v[0]),
    }
    ends = {name: np.abs(HAND.stretch @ pushed(*push)[0]) for name, push in pushes.items()}
    angles = np.max([np.abs(HAND.drift @ pushed(*push)[0]) for push in pushes.values()], axis=0).T / HAND.heights
    peaks = np.max([*ends.values()], axis=0)
    return SimpleNamespace(points=(along_u, along_v), second=second, ends=ends, peaks=peaks, angles=angles)


@functools.cache
def shaken(level):
    return HAND.shake([level * motion.acceleration for motion in MOTIONS])


@functools.cache
def decomposed(level):
    """Section 4.1. For each motion: both shapes, and both modes' largest D* and A*."""
    found, runs = [], shaken(level)
    for u, forces in zip(runs.u.swapaxes(0, 1), runs.restoring.swapaxes(0, 1), strict=True):
        reach = 0.0
        for _ in range(10):
            first = first_mode(reach)[0]
            reach = np.abs(HAND.equivalent(first, U, u, forces)[0]).max()
        modes = (first, U), (orthogonal(first), V)
        peaks = np.array([np.abs(HAND.equivalent(*mode, u, forces)).max(axis=1) for mode in modes])
        found.append((first, orthogonal(first), peaks))
    return found


def springs_columns(level):
    hand, mean = by_hand(level), shaken(level).deformations.mean(axis=0)
    return {
        "Storey": HAND.storeys,
        "Name": HAND.names,
        "Deformation (mm)": hand.peaks,
        "Ductility": hand.peaks / HAND.yields,
        "State": states(hand.peaks / HAND.yields),
        **{f"{name} (mm)": values for name, values in hand.ends.items()},
        "Mean of time histories (mm)": mean,
        "Ratio": hand.peaks / mean,
    }


def test_the_model_tells_the_four_pushovers_apart():
    ends = np.array([*by_hand(0.7).ends.values()])
    assert set(ends.argmax(axis=0)) == {0, 1, 2, 3}
    assert 10 < abs(np.degrees(PSI)) < 85


def test_tables_of_modal_peaks_frames_and_summary():
    points = np.array([point for level in LEVELS for point in by_hand(level).points])
    expected = {
        "Modal peaks": {"Level": [0.2, 0.2, 0.7, 0.7], "Mode": [*"UVUV"], **point_columns(points.T)},
        **{f"Springs, × {level}": springs_columns(level) for level in LEVELS},
    }
    check_tables(lambda: estimate.tables(result())[:3], expected, REL)
    summary = {
        "Principal direction ψ, clockwise (°)": PSI,
        "Mass ratio U": (ELASTIC[0] @ (HAND.mass * U)) ** 2 / 340,
        "Mass ratio V": (SECOND @ (HAND.mass * V)) ** 2 / 340,
        "First mode along V, m1V*": 0.0,
        "Second mode along U, m2U*": (SECOND @ (HAND.mass * U)) ** 2 / 340,
    }
    for level, (label, text, _) in zip(LEVELS, [*estimate.tables(result())[-1].rows()][5:], strict=True):
        assert label == f"Estimate over time history, × {level}: median (least–greatest)"
        ratios, printed = springs_columns(level)["Ratio"], text.replace("–", " ").replace("(", "").rstrip(")").split()
        assert [*map(float, printed)] == pytest.approx([np.median(ratios), min(ratios), max(ratios)], abs=0.015)
    check_tables(lambda: [estimate.tables(result())[-1].head(5)], {"Summary": summary}, 1e-6)


@pytest.mark.parametrize("mode", [0, 1])
@pytest.mark.parametrize("index", [0, 1])
def test_each_modes_curve_demand_and_decomposed_peaks(index, mode):
    level = LEVELS[index]
    hand, reached = by_hand(level), result().levels[index].modes[mode].path.equivalent_displacements
    rows = [second_mode(hand.second, each, level) if mode else first_mode(each, level)[1] for each in reached]
    series = capacity_series(np.array(rows), hand.points[mode], level)
    series.append(("time histories, decomposed", *np.array([peaks[mode] for *_, peaks in decomposed(level)]).T))
    title = f"{('First mode, along U', 'Second mode, along V')[mode]}, × {level}"
    name = estimate.figures(result())[6 * index + mode].series[1].name
    assert float(name.removeprefix("demand, h = ")[:-1]) == pytest.approx(100 * hand.points[mode][3], abs=0.1)
    series[1] = name, *series[1][1:]
    check_figure(lambda: estimate.figures(result())[6 * index + mode], title, MODAL_AXES, series, REL)


PLANS = {
    (0, "Y"): ([-8, 9], [1, 0]),
    (0, "X"): ([-6, 7], [2, 3]),
    (1, "Y"): ([-8, 9], [5, 6]),
    (1, "X"): ([-6, 7], [7, 4]),
}


@pytest.mark.parametrize(("storey", "axis"), PLANS)
def test_frames_are_drawn_at_their_positions(storey, axis):
    (positions, frames), runs = PLANS[storey, axis], shaken(0.7).deformations
    series = [
        *(("time histories", positions, each[frames]) for each in runs),
        ("mean", positions, runs.mean(axis=0)[frames]),
        ("estimate", positions, by_hand(0.7).peaks[frames]),
    ]
    check_figure(
        lambda: estimate.frame_peak_figures(result(), result().levels[1], storey)["YX".index(axis)],
        f"Frames along {axis}, storey {storey + 1}",
        (f"Position {'x' if axis == 'Y' else 'y'} (m)", "Deformation (mm)"),
        series,
        REL,
    )


def test_the_report_draws_the_storey_with_the_largest_ductility():
    figures = estimate.figures(result())
    assert len(figures) == 18
    for index, level in enumerate(LEVELS):
        storey = HAND.storeys[(by_hand(level).peaks / HAND.yields).argmax()]
        for figure, axis in zip(figures[6 * index + 2 :], "YX", strict=False):
            assert figure.title == f"Frames along {axis}, storey {storey}, × {level}"
            same(figure.series[-1].y, by_hand(level).peaks[PLANS[storey - 1, axis][1]], REL)


def test_the_plan_is_labelled_with_each_frames_peak_or_ductility():
    peaks = by_hand(0.7).peaks

    def check(shown):
        for ductilities, note, values in ((False, "Peak deformation (mm)", peaks), (True, "Ductility", ratios)):
            pose = estimate.peak_pose(result(), result().levels[1], 1, ductilities)
            assert (pose.note, pose.storey, list(pose.labels)) == (shown(note)[0], 1, list(range(8)))
            same([*map(float, pose.labels.values())], values, REL + 0.005, shown(note)[1])
            assert list(pose.states) == [2 * (each > 1) for each in ratios]

    ratios = peaks / HAND.yields
    in_each_display(check)


def test_ratios_to_time_history_and_the_sweep_of_gamma():
    """Eq. 34: the motion with the largest D1U* is imitated by pushes under A1U*·β₁φ₁ + γ·A2V*·β₂φ₂."""
    one, gammas = ("", [-2, 1e5], [1, 1]), np.linspace(-1, 1, 21)
    ratios, sweeps = [one], [one]
    for level in LEVELS:
        first, second, ((reach, along_u), (_, along_v)) = max(decomposed(level), key=lambda each: each[2][0, 0])
        reached = [pushed(along_u * first + gamma * along_v * second, first, U, reach)[2] for gamma in gammas]
        sweeps.append((f"× {level}", gammas, np.array(reached) / along_u))
        ratios.append((f"× {level}", np.arange(1, 9), springs_columns(level)["Ratio"]))
    title, axes = "Estimate over mean time-history peak", ("Spring, in the model's order", "Ratio")
    check_figure(lambda: estimate.figures(result())[-6], title, axes, ratios, REL)
    title = "A1U* by pushover over that of the largest response"
    check_figure(lambda: estimate.figures(result())[-5], title, ("γ", "Ratio"), sweeps, 0.003)


def test_modal_peaks_from_time_histories_of_the_equivalent_oscillators():
    """While elastic, each is a linear oscillator under the motion along U or V, damped in proportion to its ω."""
    frequencies = [np.sqrt(shape @ HAND.stiffness(HAND.k) @ shape) for shape in (ELASTIC[0], SECOND)]
    peaks = []
    for axis, frequency in enumerate(frequencies):
        linear = Hand(oscillator(bilinear(frequency**2, 1e6), damping=0.03 * frequency / frequencies[0]))
        peaks.append(linear.shake([0.02 * turned(motion, PSI)[[axis]] for motion in MOTIONS]).deformations.mean())
    found = estimated(block(), levels=(0.02,), modal_peaks="history")
    columns = {
        "Level": [0.02, 0.02],
        "Mode": [*"UV"],
        "Equivalent displacement D* (mm)": peaks,
        "Equivalent acceleration A* (m/s²)": np.square(frequencies) * peaks,
        "Equivalent period (s)": 2 * np.pi / np.array(frequencies),
    }
    check_tables(lambda: estimate.tables(found)[:1], {"Modal peaks": columns}, 0.003)
    assert [each.name for each in estimate.figures(found)[0].series] == ["capacity", "peak response"]


def test_storey_drift_angles_are_tabled_and_drawn_beside_the_time_histories():
    for level, stage in zip(LEVELS, result().levels, strict=True):
        means = np.abs(np.einsum("sad,trd->tras", HAND.drift, shaken(level).u)).max(axis=0).mean(axis=0) / HAND.heights
        expected = [each for axis in (0, 1) for each in (by_hand(level).angles[axis], means[axis])]
        (table,), (figure,) = estimate.drift_tables(result(), stage), estimate.drift_figures(result(), stage)
        same(np.array([row[1:] for row in table.rows()])[::-1].T, expected, REL)
        same([series.x for series in figure.series], expected, REL)


def test_a_shear_building_shows_ductility_by_storey():
    hand, found = Hand(tower()), estimated(tower(), levels=(0.5,), check=True)
    reach = meeting(lambda reach: first_mode(reach, 0.5, hand, 1.0)[1])
    ductilities = hand.stretch @ first_mode(reach, 0.5, hand, 1.0)[0] * reach / hand.yields
    mean = hand.shake([0.5 * motion.acceleration for motion in MOTIONS]).deformations.mean(axis=0)
    series = [("estimate", ductilities, [1, 2, 3]), ("mean of time histories", mean / hand.yields, [1, 2, 3])]
    assert len(estimate.figures(found)) == 6
    check_figure(lambda: estimate.figures(found)[1], "Spring ductility, × 0.5", ("Ductility", "Storey"), series, REL)


@pytest.mark.parametrize("check", [False, True])
def test_the_commands_json_has_every_level_and_the_last_at_the_top(tmp_path, check):
    def peaks(level):
        hand = by_hand(level)
        return {
            "modal_displacements": [point[0] for point in hand.points],
            "peak_deformations": hand.peaks,
            "ductilities": hand.peaks / HAND.yields,
        }

    def trust(level):
        keys, ratios = ("median", "least", "greatest", "share_under_0.8"), springs_columns(level)["Ratio"]
        own = dict(zip(keys, (np.median(ratios), min(ratios), max(ratios), np.mean(ratios < 0.8)), strict=True))
        known = MEASURED["storeys", "paper", bool(peaks(level)["ductilities"].max() <= 4)]
        own |= {"short": np.sum(ratios < 1), "count": 8}
        return {"measured": dict(zip(keys, known, strict=True)), "checked": own if check else None}

    def checks(level):
        return [
            {"motion": motion.name, "outcome": "completed", "peak_deformations": Within(deformations, 1e-3)}
            for motion, deformations in zip(MOTIONS, shaken(level).deformations, strict=True)
        ]

    model, *motions = saved(tmp_path, block(), *MOTIONS)
    options = ["--target", "kokuji:very-rare:2", "--levels", "0.2,0.7", "--gamma", GAMMA]
    options += ["--check", *(f"--motion={path}" for path in motions)] * check
    expected = {
        "outcome": "completed",
        **peaks(0.7),
        "principal_angle_deg": Within(np.degrees(PSI), 1e-6),
        "method": "paper",
        "spring_names": HAND.names,
        "levels": [
            {"level": level, **peaks(level), "trust": trust(level), "checks": checks(level) * check}
            | {"drift_angles": dict(zip("XY", by_hand(level).angles, strict=True))}
            for level in LEVELS
        ],
    }
    check_fields(printed_json("estimate", model, *options), expected, REL)
