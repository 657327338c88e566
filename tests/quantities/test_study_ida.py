"""Incremental dynamic analysis: every number shown, against runs and statistics done apart from Yure."""

import functools

import numpy as np
import pytest
from scipy import integrate, signal, stats

from support.by_hand import Hand, block, check_figure, check_tables, run_fields, swell, tower, turned, with_outcomes
from support.checks import check_fields, printed_json, saved
from support.made import example
from yure.analysis.dynamic.batch import COLLAPSED, DIVERGED
from yure.analysis.dynamic.study import demand_axes, measure_axes
from yure.analysis.ida import display as ida
from yure.analysis.ida.run import run_ida
from yure.analysis.ida.settings import IdaSettings
from yure.analysis.kinds import KINDS
from yure.base.progress import run_to_end
from yure.project import Project, save_project
from yure.project.entries import Analysis

MOTIONS, LEVELS, REL = [swell(seed) for seed in range(7)], np.linspace(1, 8, 8), 1e-3
COLLAPSE, LIMIT = 1 / 40, 1 / 46
DEMANDS = {
    "displacement": "Top displacement (mm)",
    "drift": "Drift angle (rad)",
    "ductility": "Ductility",
    "input_energy": "Input energy (kJ)",
    "momentary_energy": "Momentary input energy (kJ)",
}
MEASURES = {"scale": "Scale", "pga": "PGA (m/s²)", "pgv": "PGV (m/s)", "sa": "Sa(T1) (m/s²)"}


def studied(model, motions, **settings):
    return run_to_end(run_ida(model, motions, IdaSettings(**settings)))


def intensity(measure, components, hand):
    """Of the stronger of these. Sa is ω² times the peak of a 5 % oscillator of the first period."""
    omega, time = hand.modes()[0][0], 0.01 * np.arange(components.shape[1])
    histories = {
        "scale": lambda _: 1.0,
        "pga": lambda wave: wave,
        "pgv": lambda wave: integrate.cumulative_trapezoid(wave, time),
        "sa": lambda wave: signal.lsim(([omega**2], [1, 0.1 * omega, omega**2]), wave, time)[1],
    }
    return max(np.abs(histories[measure](wave)).max() for wave in components)


@functools.cache
def result(count=7):
    settings = {"first": 1, "last": 8, "count": 8, "collapse_limit": COLLAPSE, "fragility_limit": LIMIT}
    return studied(tower(), MOTIONS[:count], measure="pga", demand="drift", **settings)


@functools.cache
def by_hand():
    """Scales and drift angles as (motion, level), and all peaks by run. The tower feels X only."""
    scales = np.array([LEVELS / np.abs(motion.acceleration[0]).max() for motion in MOTIONS])
    grounds = [scale * motion.acceleration for motion, row in zip(MOTIONS, scales, strict=True) for scale in row]
    peaks = Hand(tower()).shake(grounds).peaks
    return scales, peaks["Drift angle (rad)"].reshape(7, 8), peaks


def fractiles(drifts):
    """Between the two ranks around p·(n − 1). A motion counts as infinite from its first collapse on."""
    ranked, found = np.sort(np.where(np.maximum.accumulate(drifts, axis=1) < COLLAPSE, drifts, np.nan), axis=0), {}
    for share in (16, 50, 84):
        rank, part = divmod(share * (len(drifts) - 1), 100)
        found[share] = ranked[rank] + (part and part / 100 * (ranked[rank + 1] - ranked[rank]))
    return found


def capacities(first=0):
    """The PGA at which each curve first reaches the limit, for those that do."""
    found = []
    for row in by_hand()[1][first:]:
        if (row >= LIMIT).any():
            above = (row >= LIMIT).argmax()
            found.append(LEVELS[above] - (row[above] - LIMIT) / (row[above] - row[above - 1]))
    return np.sort(found)


def lognormal(reached, above, between=()):
    known = stats.CensoredData(np.log(reached), right=np.log(above), interval=np.log(between).reshape(-1, 2))
    mean, deviation = stats.norm.fit(known)
    return stats.lognorm(deviation, scale=np.exp(mean))


def fragility_rows(curve, reached):
    return {
        "Limit": "Drift angle ≥ 1/46",
        "Median (m/s²)": curve.median(),
        "Logarithmic standard deviation": curve.args[0],
        "Motions that reach the limit": f"{reached} / 7",
    }


def test_the_study_has_collapses_and_motions_that_never_reach_the_limit():
    assert (by_hand()[1] >= COLLAPSE).any() and 3 <= len(capacities()) < 7


def test_tables_of_fractiles_and_fragility():
    columns = {f"Drift angle {share} % (rad)": values for share, values in fractiles(by_hand()[1]).items()}
    expected = {
        "Fractiles": {"PGA (m/s²)": LEVELS, **columns},
        "Fragility": fragility_rows(lognormal(capacities(), [8] * (7 - len(capacities()))), len(capacities())),
    }
    check_tables(lambda: ida.summary_tables(result()), expected, REL)


def test_one_motion_has_its_own_curve_and_no_fit():
    expected = {
        "IDA curves": {"PGA (m/s²)": LEVELS, "Drift angle (rad)": fractiles(by_hand()[1][:1])[50]},
        "Fragility": {
            "Limit": "Drift angle ≥ 1/46",
            "Fit": "needs two motions that reach the limit at different levels",
        },
    }
    check_tables(lambda: ida.summary_tables(result(1)), expected, REL)


def test_the_table_of_runs():
    scales, drifts, peaks = by_hand()
    columns = {
        "Motion": [motion.name for motion in MOTIONS for _ in LEVELS],
        "Scale": scales.ravel(),
        "PGA (m/s²)": np.tile(LEVELS, 7),
        "Outcome": ["collapsed" if drift >= COLLAPSE else "completed" for drift in drifts.ravel()],
    }
    check_tables(lambda: KINDS["ida"].presenter.data(result()), {"Runs": {**columns, **peaks}}, REL)


@pytest.mark.parametrize("count", [6, 7])
def test_curves_points_collapses_and_fractiles(count):
    """Up to six motions are named and get their own points. A collapse is drawn at the collapse limit."""
    scales, drifts = (each[:count] for each in by_hand()[:2])
    stands, levels, series = drifts < COLLAPSE, np.tile(LEVELS, (count, 1)), []
    for motion, row, kept in zip(MOTIONS, drifts, np.logical_and.accumulate(stands, axis=1), strict=False):
        series.append((motion.name if count == 6 else "", [0, *row[kept]], [0, *LEVELS[kept]]))
    groups = [stands & (np.arange(6) == motion)[:, None] for motion in range(6)] if count == 6 else [stands]
    series += [("", drifts[group], levels[group]) for group in groups]
    series.append(("collapsed", [COLLAPSE] * (~stands).sum(), levels[~stands]))
    series += [(f"{share} %", [0, *values], [0, *LEVELS]) for share, values in fractiles(drifts).items()]
    axes = "Drift angle (rad)", "PGA (m/s²)"
    check_figure(lambda: ida.figures(result(count))[0], "IDA curves", axes, series, REL)
    for index, group in enumerate([*groups, ~stands], count):
        behind = np.array(ida.curves_figure(result(count))[1][index])
        assert behind == pytest.approx(np.column_stack([group.nonzero()[0], scales[group]]))


def test_the_fragility_figure():
    reached = capacities()
    curve = lognormal(reached, [8] * (7 - len(reached)))
    grid = np.linspace(0, 1.5 * max(reached[-1], curve.median()), 200)
    series = [("lognormal fit", grid, curve.cdf(grid)), ("motions", reached, np.arange(1, len(reached) + 1) / 7)]
    title, axes = "Fragility: Drift angle ≥ 1/46", ("PGA (m/s²)", "Probability")
    assert len(ida.figures(result())) == 2
    check_figure(lambda: ida.figures(result())[1], title, axes, series, REL)


def test_a_collapse_brackets_a_capacity_and_a_solver_failure_only_bounds_it():
    """The first motion is made to collapse at 3 m/s², and the solver to fail on the second at 2 m/s²."""
    drifts, changed = by_hand()[1], with_outcomes(result(), {2: COLLAPSED, 9: DIVERGED})
    reached = capacities(first=2)
    curve = lognormal(reached, [1] + [8] * (5 - len(reached)), [(2, 3)])
    check_tables(lambda: ida.summary_tables(changed)[1:], {"Fragility": fragility_rows(curve, len(reached) + 1)}, REL)
    assert [*ida.runs_table(changed).rows()][9][3:] == ["solver failed", *[None] * 5]
    medians = [row[2] for row in ida.summary_tables(changed)[0].rows()]
    assert medians[:2] == pytest.approx([np.median(drifts[:, 0]), np.median(np.delete(drifts[:, 1], 1))], rel=REL)
    (failed,) = (each for each in ida.figures(changed)[0].series if each.name == "solver failed")
    assert failed.y == pytest.approx([2])


@pytest.mark.parametrize(("measure", "demand"), list(zip([*MEASURES, "pga"], DEMANDS, strict=True)))
def test_each_measure_and_demand_of_an_eccentric_building_under_a_turned_pair(measure, demand):
    """Intensity is that of the stronger component as recorded. The drift of a storey is at its own centre of mass."""
    hand, motion, scales = Hand(block()), MOTIONS[1], np.array([0.5, 3.0])
    levels = scales * intensity(measure, motion.acceleration, hand)
    found = studied(block(), [motion], measure=measure, demand=demand, levels=tuple(levels), incidence=0.5)
    peaks = block_peaks()
    runs = {"Motion": [motion.name] * 2, "Scale": scales, MEASURES[measure]: levels, "Outcome": ["completed"] * 2}
    expected = {
        "IDA curves": {MEASURES[measure]: levels, DEMANDS[demand]: peaks[DEMANDS[demand]]},
        "Runs": {**runs, **peaks},
    }
    check_tables(lambda: [*ida.summary_tables(found), ida.runs_table(found)], expected, 5e-3)
    series = [(motion.name, [0, *peaks[DEMANDS[demand]]], [0, *levels]), ("", peaks[DEMANDS[demand]], levels)]
    check_figure(lambda: ida.figures(found)[0], "IDA curves", (DEMANDS[demand], MEASURES[measure]), series, 5e-3)


@functools.cache
def block_peaks():
    return Hand(block()).shake([scale * turned(MOTIONS[1], 0.5) for scale in (0.5, 3.0)]).peaks


def test_every_measure_and_demand_is_checked():
    assert (set(measure_axes()), set(demand_axes())) == (
        {*MEASURES},
        {*DEMANDS, "concrete_strain", "bearing_displacement"},
    )


def test_a_limit_on_displacement_is_given_in_the_display_unit():
    found = studied(tower(), MOTIONS[:1], count=1, fragility_limit=0.125)
    assert next(iter(ida.summary_tables(found)[1].rows()))[1] == "Top displacement ≥ 125.0 mm"


def test_concrete_strain_of_an_uncracked_pier():
    """The weight's strain, plus radius times the curvature 3·u/H²·(1 + 1/√3)/2 of the lower section."""
    pier = example("pier-10").replace(elements=1, unit_weight=0.0)
    one_way = MOTIONS[0].replace(acceleration=MOTIONS[0].acceleration[:1])
    table = ida.runs_table(studied(pier, [one_way], levels=(0.03,), demand="concrete_strain"))
    row = dict(zip(table.headings, *table.rows(), strict=True))
    # The weight is carried by π·30,000·(2x − x²) of concrete, with x = ε/0.002, and by the bars.
    weight = np.roots([-np.pi * 30e3 / 0.002**2, np.pi * 30e3 / 0.001 + 72 * 9.566e-4 * 2e8, -300 * 9.80665]).min()
    bending = 3 * row["Top displacement (mm)"] / 1000 / 100 * (1 + 3**-0.5) / 2
    assert weight / 3 < bending < weight
    assert row["Concrete strain (%)"] == pytest.approx(100 * (weight + bending), rel=0.02)


def test_the_commands_json_keeps_the_order_asked_for(tmp_path):
    """But for `runs`, which rise."""
    hand, levels, wave = Hand(tower()), np.array([0.6, 0.1, 0.3]), MOTIONS[2].acceleration[1:]
    scales = levels / intensity("pgv", wave, hand)
    peaks = hand.shake(scales[:, None, None] * wave).peaks
    expected = {
        "outcome": "completed",
        "scales": scales,
        "intensities": levels,
        "peak_displacements": peaks["Top displacement (mm)"],
        "outcomes": ["completed"] * 3,
        "runs": [
            {"motion": "swell 2", "motion_index": 0, "intensity": levels[run], **run_fields(peaks, run, scales[run])}
            for run in levels.argsort()
        ],
        "fragility": None,
    }
    options = "--measure", "pgv", "--levels", "0.6,0.1,0.3", "--component", "y"
    check_fields(printed_json("ida", *saved(tmp_path, tower(), MOTIONS[2]), *options), expected, REL)


def test_a_projects_json_names_the_model_and_the_motion_of_each_run(tmp_path):
    """The project holds a further model, and holds the motions in the opposite order to the analysis."""
    project, keys = Project(), {}
    for part, entries in (("models", (block(), tower())), ("motions", MOTIONS[::-1])):
        for entry in entries:
            project, keys[entry.name] = project.added(part, entry)
    names = [f"swell {seed}" for seed in range(7)]
    used = {"models": (keys["tower"],), "motions": tuple(keys[name] for name in names)}
    settings = result().settings
    project, _ = project.added("analyses", Analysis(name="ladder", settings=settings, **used))
    save_project(project, tmp_path / "study.yure")

    (scales, _, peaks), levels = by_hand(), np.tile(LEVELS, 7)
    curve = lognormal(capacities(), [8] * (7 - len(capacities())))
    outcomes = ["collapsed" if drift >= COLLAPSE else "completed" for drift in np.ravel(peaks["Drift angle (rad)"])]
    expected = {
        "name": "ladder",
        "kind": "ida",
        "models": ["tower"],
        "motions": names,
        "outcome": "completed",
        "scales": scales.ravel(),
        "intensities": levels,
        "peak_displacements": peaks["Top displacement (mm)"],
        "outcomes": outcomes,
        "runs": [
            {"motion": names[run // 8], "motion_index": run // 8, "intensity": levels[run]}
            | run_fields(peaks, run, scale)
            | {"outcome": outcomes[run]}
            for run, scale in enumerate(scales.ravel())
        ],
        "fragility": {"median": curve.median(), "dispersion": curve.args[0]},
    }
    printed = printed_json("run", tmp_path / "study.yure")
    del printed["analyses"][0]["notices"], printed["analyses"][0]["notice_weights"]
    check_fields(printed, {"file": str(tmp_path / "study.yure"), "analyses": [expected], "lost": []}, REL)


def test_the_command_prints_the_checked_tables():
    """One motion has no fractiles."""
    for count, summary in ((1, []), (7, ida.summary_tables(result()))):
        expected = [*summary, ida.runs_table(result(count))]
        assert [[*each.rows()] for each in ida.printed_tables(result(count))] == [[*each.rows()] for each in expected]
