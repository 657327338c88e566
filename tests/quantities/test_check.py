"""A design check's numbers are those of single time histories, which test_history_buildings holds to account."""

import functools
import math
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest

import yure
from support.checks import (
    DESIGN_HEADINGS,
    check_fields,
    check_figure,
    check_table,
    close,
    in_every_unit,
    printed_json,
    saved,
)
from support.exact import G, ai_shears, from_above
from support.lopsided import lopsided
from support.made import bilinear, codes, example, noise, shear
from yure.analysis.check import display
from yure.analysis.check.run import run_check
from yure.base.progress import run_to_end

MOTIONS = noise(1, samples=201), noise(2, samples=161, dt=0.02)
PGVS, ANGLES = (0.1, 0.4), (0.0, math.radians(90))
CASES = list(product(range(2), MOTIONS, ANGLES))
MODEL = lopsided("eccentric")[0].replace(name="block", damping={"kind": "modal", "ratio": 0.03})
WEIGHTS = G * from_above(np.array([200.0, 120.0]))
# T = 0.02 × 7.3 m is below Tc, so Rt is 1.
DESIGN = {"shear": 0.2 * 0.9 * WEIGHTS[0] * ai_shears(np.array([200.0, 120.0]), 0.146)}
DESIGN["shear_coefficient"] = DESIGN["shear"] / WEIGHTS


@functools.cache
def checked():
    return yure.design_check(MODEL, MOTIONS, pgv=PGVS, angles=ANGLES, zone=0.9)


@functools.cache
def singles():
    """For each quantity, (level, case, storey)."""
    runs = [
        yure.time_history(MODEL, motion.scaled_to(pgv=PGVS[level]), incidence=angle) for level, motion, angle in CASES
    ]
    return {
        key: np.array([getattr(run.storeys, key) for run in runs]).reshape(2, 4, 2) for key in DESIGN_HEADINGS
    }, runs


def mean(cases):
    """Of each angle's two motions, and of those the larger."""
    return np.maximum((cases[0] + cases[2]) / 2, (cases[1] + cases[3]) / 2)


def heading(key, label=None):
    return f"{label or DESIGN_HEADINGS[key][0]} {DESIGN_HEADINGS[key][1]}".strip()


@pytest.mark.parametrize("kind", ["shear", "mss", "pier", "frame"])
def test_a_case_is_its_single_history(kind):
    model = lopsided(kind)[0]
    model = model.replace(height=4.0) if kind == "mss" else model
    result = yure.design_check(model, MOTIONS[:1], scale=0.05 if kind == "pier" else 3, angles=[0.3])
    (case,) = result.cases
    single = yure.time_history(model, MOTIONS[0], **result.history_settings(case).model_dump(exclude={"kind"})).storeys
    assert case.storeys.replace(ductility=single.ductility) == single and case.outcome == "completed"
    if kind == "frame":
        fits = [yure.condense(model, direction=angle).storeys for angle in (0, math.pi / 2)]
        reach = [[storey.spring.yield_point[0] for storey in each] for each in fits]
        close(case.storeys.ductility, (single.drifts.T / reach).max(axis=0), 1e-9)


@in_every_unit
def test_envelopes_and_cases_by_quantity():
    values, result = singles()[0], checked()
    for level in (0, 1):
        columns = [("Storey", [2, 1])]
        for key, each in values.items():
            columns += [(heading(key), each[level].max(axis=0)[::-1])]
            columns += [(heading(key, "Ai design"), DESIGN[key][::-1])] if key in DESIGN else []
            cases = {heading(key, f"Case {4 * level + i + 1}"): case[::-1] for i, case in enumerate(each[level])}
            cases |= {
                heading(key, "Envelope"): each[level].max(axis=0)[::-1],
                heading(key, "Mean"): mean(each[level])[::-1],
            }
            first = "Floor" if key in ("displacement", "acceleration") else "Storey"
            title = f"{DESIGN_HEADINGS[key][0]}, Level {level + 1}"
            check_table(display.quantity_table(result, key, level), title, {first: [2, 1], **cases})
        check_table(display.envelope_table(result, level), f"Envelope, Level {level + 1}", columns)
    assert len(display.tables(result)) == 9 and len(display.case_tables(result)) == 20


@in_every_unit
def test_profiles_and_curves():
    (values, runs), result = singles(), checked()
    limits = {"drift_angle": 0.01, "frame_drift_angle": 0.01, "ductility": 2, "member_ductility": 4}
    for figure, (key, each) in zip(display.profiles(result, 1), values.items(), strict=True):
        series = [(motion.name, case, [1, 2]) for (_, motion, _), case in zip(CASES[4:], each[1], strict=True)]
        series += [("Envelope", each[1].max(axis=0), [1, 2]), ("Mean", mean(each[1]), [1, 2])]
        series += [("Ai design", np.repeat(DESIGN[key], 2), [0.5, 1.5, 1.5, 2.5])] if key in DESIGN else []
        series += [("Limit", [limits[key]] * 2, [0.5, 2.5])] if key in limits else []
        label, unit = DESIGN_HEADINGS[key]
        check_figure(figure, (f"{label}, Level 2", unit, figure.y.label), series)
    for axis, figure in enumerate(display.storey_curves(result, 1)):
        close([each.x for each in figure.series[2:]], [run.storey_drift.peaks[:, axis] for run in runs[4:]], 1e-6)
        close([each.y for each in figure.series[2:]], [run.storey_shear.peaks[:, axis] for run in runs[4:]], 1e-6)
    assert len(display.figures(result)) == 26
    assert [figure.title for figure in display.summary(result)[1]] == [
        display.profile(result, "frame_drift_angle", i).title for i in (0, 1)
    ]


def verdicts():
    values, found = singles()[0], []
    for level, limits in enumerate([(1 / 200, 1 / 200, 1, 1), (1 / 100, 1 / 100, 2, 4)]):
        for key, limit in zip(
            ("drift_angle", "frame_drift_angle", "ductility", "member_ductility"), limits, strict=True
        ):
            case, storey = np.unravel_index(values[key][level].argmax(), (4, 2))
            worst = values[key][level].max()
            found.append((level, key, limit, worst, storey, 4 * level + case, bool(worst <= limit)))
        found.append((level, "standing", 0, 0, None, None, True))
    return found


def test_verdicts_levels_and_cases():
    result, values = checked(), singles()[0]
    table = display.verdict_table(result)
    assert (
        {each[-1] for each in verdicts()} == {True, False}
        and table.title == "Verdicts: Not met"
        and "unconfirmed" in table.note
    )
    for row, (level, key, limit, worst, storey, case, passed) in zip(table.rows(), verdicts(), strict=True):
        label = f"{DESIGN_HEADINGS[key][0]} *" if key in DESIGN_HEADINGS else "Cases collapsed or failed"
        name = None if case is None else f"{case + 1}: {CASES[case][1].name}, {90 * (case % 2)}°"
        assert row == [
            f"Level {level + 1}",
            label,
            limit,
            pytest.approx(worst),
            storey if storey is None else storey + 1,
            name,
            "Met" if passed else "Not met",
        ]
    assert [row[1:] for row in display.levels_table(result).rows()][:5] == [
        [10, 40],
        [1, 1],
        [0.005, 0.01],
        [1, 2],
        [1, 4],
    ]
    scales = [PGVS[level] / motion.pgv for level, motion, _ in CASES]
    columns = {
        "Case": range(1, 9),
        "Level": ["Level 1"] * 4 + ["Level 2"] * 4,
        "Motion": [motion.name for _, motion, _ in CASES],
        "Direction (°)": [0, 90] * 4,
        "Component": ["X", "Y"] * 4,
        "Scale": scales,
        "PGA (m/s²)": [scale * motion.pga for scale, (_, motion, _) in zip(scales, CASES, strict=True)],
        "PGV (m/s)": np.repeat(PGVS, 4),
        "Outcome": ["completed"] * 8,
        **{heading(key): values[key].max(axis=2).ravel() for _, key, *_ in verdicts()[:4]},
    }
    check_table(display.cases_table(result), "Cases", columns)


def test_check_command(tmp_path):
    values = singles()[0]
    printed = printed_json(
        "check", *saved(tmp_path, MODEL, *MOTIONS), "--pgv", "0.1,0.4", "--angles", "0,90", "--zone", 0.9
    )
    keys = "level", "quantity", "limit", "value", "storey", "case", "passed"
    expected = {
        "outcome": "completed",
        "passed": False,
        "reasons": [],
        "envelope": {key: each.max(axis=(0, 1)) for key, each in values.items()},
        "design_shear": DESIGN["shear"],
        "levels": [
            {
                "name": f"Level {level + 1}",
                "passed": all(each[-1] for each in verdicts() if each[0] == level),
                "envelope": {key: each[level].max(axis=0) for key, each in values.items()},
                "mean": {key: mean(each[level]) for key, each in values.items()},
            }
            for level in (0, 1)
        ],
        "verdicts": [dict(zip(keys, each, strict=True), reasons=[]) for each in verdicts()],
        "cases": [
            {
                "level": level,
                "motion": motion.name,
                "angle_deg": math.degrees(angle),
                "scale": PGVS[level] / motion.pgv,
                "outcome": "completed",
            }
            | {key: each.reshape(8, 2)[index] for key, each in values.items()}
            for index, (level, motion, angle) in enumerate(CASES)
        ],
    }
    covered = printed.pop("coverage")
    check_fields(printed, expected, 1e-4)
    assert (covered["angles_deg"], covered["properties"], covered["spectra"]) == ([0, 90], ["standard"], [])
    close([each["scales"] for each in covered["motions"]], [[pgv / one.pgv] for pgv in PGVS for one in MOTIONS], 1e-6)


def test_what_was_covered_opens_the_printed_tables_and_the_report():
    result = checked()
    covered, motions, *_ = display.printed_tables(result)
    assert display.summary(result)[0][0] == covered and len(display.level_tables(result)) == 4
    rows, scales = dict(map(tuple, covered.rows())), sorted(0.4 / motion.pgv for motion in MOTIONS)
    assert rows["Level 2"] == "records: 2, at 40 cm/s (× {:.3g}–{:.3g})".format(*scales)
    assert (rows["Components"], rows["Angles"]) == ("pairs: 2; single: 0", "0°, 90°")
    assert rows["Not judged"] == (
        "Residual drift angle, Absolute acceleration (no limit); other angles; vertical shaking; P-Δ"
    )
    assert [row[:4] for row in motions.rows()] == [
        [f"Level {level}", motion.name, "record", "X, Y"] for level in (1, 2) for motion in MOTIONS
    ]


def test_only_the_limits_given_are_judged():
    worst = singles()[0]["frame_drift_angle"][1].max()
    for limit, passed in ((worst * 1.001, True), (worst * 0.9999, False)):
        result = yure.design_check(MODEL, MOTIONS, pgv=0.4, angles=ANGLES, drift_limit=limit)
        row = [column.text(1) for column in display.verdict_table(result).columns]
        assert result.passed is passed and (passed or row[2] != row[3])


def test_a_collapsed_or_unfinished_case_never_passes():
    brittle = shear([bilinear(4e4, 100.0, -0.5)], height=250.0)
    result = yure.design_check(brittle, MOTIONS, scale=[0.001, 5], drift_limit=0.1)
    assert (result.passes(0), result.passes(1), result.passed, result.outcome) == (True, False, False, "collapsed")
    assert [each.passed for each in result.verdicts if each.level == 1 and each.limit is not None] == [None, False]
    assert np.isnan(result.mean("shear", 1)).all()

    whole = yure.design_check(MODEL, MOTIONS, pgv=0.01)
    part = whole.replace(cases=[whole.cases[0], whole.cases[1].replace(outcome="running", storeys=None)], remaining=1)
    assert whole.passed and not part.passed and display.conclusion(part) == "Not shown"
    with ThreadPoolExecutor(1) as one_thread:
        resumed = run_to_end(run_check(MODEL, MOTIONS, whole.settings, part, one_thread))
    assert resumed.cases == whole.cases and resumed.cases[0] is part.cases[0]


def test_waves_fit_their_level_and_run_unscaled_beside_a_designers_own():
    model, own = lopsided("shear")[0], noise(3, 1).replace(use="rare")
    result = yure.design_check(
        model, [own, MOTIONS[0]], pgv=[0.25, 0.5], waves=1, ground="bedrock", zone=0.8, angles=[0, math.pi / 2]
    )
    # A shear building feels nothing of a single component that is turned across it.
    assert [(case.level, case.motion) for case in result.cases] == [
        (0, 0),
        (0, 1),
        (0, 1),
        (0, 2),
        (1, 1),
        (1, 1),
        (1, 3),
    ]
    assert [case.scale for case in result.cases if case.motion != 1] == [1, 1, 1] and "check.nothing-acts" in codes(
        result
    )
    close([case.scale for case in result.cases[4:6]], 0.5 / MOTIONS[0].component_pgvs, 1e-9)
    periods = np.array([0.2, 0.5, 1.0, 2.0])
    for wave, share in zip(result.motions[2:], (0.2, 1.0), strict=True):
        close(
            yure.response_spectrum(wave, periods).sa[0] / (0.8 * share * np.minimum(8, 5.12 / periods)), [1] * 4, 0.15
        )


@pytest.mark.parametrize(
    ("ground", "factor"), [("1", 1.6 * 0.4 / 1.0), ("2", 1 - 0.2 * (1 / 0.6 - 1) ** 2), ("3", 0.9875)]
)
def test_the_design_shear_has_rt(ground, factor):
    result = yure.design_check(MODEL, MOTIONS[:1], ground=ground, design_period=1.0)
    close(result.design_shears, 0.2 * factor * WEIGHTS[0] * ai_shears(np.array([200.0, 120.0]), 1.0), 1e-9)


def test_a_wave_that_is_also_among_the_motions_runs_once():
    model = example("shear-5-bilinear")
    alone = yure.design_check(model, [], waves=1)
    again = yure.design_check(model, [alone.waves[0].motion], waves=1)
    assert len(again.cases) == len(alone.cases) and "check.twice" in [notice.code for notice in again.notices]
    assert again.envelope("drift_angle") == pytest.approx(alone.envelope("drift_angle"))
