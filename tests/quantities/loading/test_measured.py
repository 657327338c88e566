"""Made-up measurements laid over time histories whose response is known in closed form."""

import functools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support import member_cases
from support.checks import check_figure, check_table, printed_json, saved
from support.made import codes, elastic, example, noise, oscillator, steady
from yure.analysis.history import outline
from yure.analysis.measured.display import comparison_figures, comparison_tables, value_tables
from yure_app.cli.commands import run

MODEL = oscillator(elastic(4 * np.pi**2), damping=0.0, height=2.0, name="model")
PEAK, TIME = 2 / (4 * np.pi**2), np.arange(0, 1, 0.02)


def exact(time):
    """The displacement under a steady ground acceleration of 1 m/s²."""
    return -PEAK * (1 - np.cos(2 * np.pi * np.asarray(time))) / 2


@functools.cache
def stepped():
    return yure.time_history(MODEL, steady(1.0, 3), step=0.001)


def measurement(time=TIME, values=None, **fields):
    values = exact(time) if values is None else values
    return yure.Measurement(time=time, values=values, **{"quantity": "displacement", "storey": 1, **fields})


def test_the_ratio_and_the_correlation_follow_the_shift_and_the_sign():
    late = measurement(TIME + 7, -1.3 * exact(TIME), name="late", shift=-7.0, reverse=True)
    result = yure.compare(stepped(), late, measurement(shift=1 / 6))
    assert [(each.ratio, each.correlation) for each in result.comparisons] == [
        pytest.approx((1.3, 1), rel=1e-4),
        pytest.approx((1, np.cos(np.pi / 3)), rel=1e-4),
    ]
    peaks, described = comparison_tables(MODEL, result.comparisons[:1])
    (row,) = peaks.rows()
    assert row[:2] == ["late", "mm"]
    assert row[2:] == pytest.approx([-1300 * PEAK, 0.5, -1000 * PEAK, 0.5, 1.3, 1], rel=1e-4)
    assert [*described.rows()] == [pytest.approx(["late", "Displacement", "Floor 1, X", -7, "yes", 0, 0.98])]
    columns = {"Time (s)": TIME, "Measured (m)": 1.3 * exact(TIME), "Computed (m)": exact(TIME)}
    check_table(value_tables(result.comparisons)[0], "Measurement late", columns, 1e-4)
    words = "late (Displacement, Floor 1, X): ratio 1.30, correlation 1.00", "Time (s)", "(m)"
    series = [("Measured", TIME, 1.3 * exact(TIME)), ("Computed", result.time, exact(result.time))]
    check_figure(comparison_figures(MODEL, result.comparisons)[0], words, series, 1e-3)
    assert not result.notices and result.exported()[-2].columns[1].values[-1] == "late, 2"


@pytest.mark.parametrize(
    ("quantity", "values"),
    [
        ("velocity", -PEAK * np.pi * np.sin(2 * np.pi * TIME)),
        ("acceleration", 1 - np.cos(2 * np.pi * TIME)),
        ("drift", exact(TIME)),
        ("drift_angle", exact(TIME) / 2),
        ("shear", 4 * np.pi**2 * exact(TIME)),
        ("total_shear", np.cos(2 * np.pi * TIME) - 1),
    ],
)
def test_each_quantity_is_laid_over_its_own_history(quantity, values):
    (found,) = yure.compare(stepped(), measurement(values=values, quantity=quantity, storey="top")).comparisons
    assert found.pairs[2] == pytest.approx(values, abs=1e-4 * np.abs(values).max())


def test_a_place_in_plan_moves_as_the_frame_that_stands_there():
    model = example("eccentric-4-bilinear")
    result, frames = yure.time_history(model, noise()), model.storeys[1].frames
    first = len(model.storeys[0].frames)
    for spring, frame in enumerate(frames, first):
        position = (9.0, frame.position) if frame.direction == "x" else (frame.position, 9.0)
        own = measurement(quantity="drift", storey=2, direction=frame.direction, position=position)
        assert yure.compare(result, own).comparisons[0].computed == pytest.approx(
            result.deformations[:, spring], abs=1e-12
        )


def test_a_place_on_a_member_models_floor_moves_as_its_node_even_after_saving(tmp_path):
    model = member_cases.frame()
    model = model.replace(
        floors=[each.replace(centre=(each.centre[0] + 1, each.centre[1] - 1)) for each in model.floors]
    )
    result, node = yure.time_history(model, noise(samples=300)), max(model.nodes, key=lambda each: each.position[::-1])
    yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
    opened = yure.open_project(tmp_path / "a.yure").result("Time history")
    (found,) = yure.compare(opened, measurement(storey="top", direction="y", position=node.position[:2])).comparisons
    moved = result.node(node.name).displacement[:, 1]
    assert found.computed == pytest.approx(moved, abs=1e-4 * np.abs(moved).max())
    assert outline.cached_full_result(opened) is None


def test_turning_points_are_held_against_the_peak_between_them():
    points = measurement([0.6, 1.0, 1.4], [-0.06, 0.0, -0.05], turning_points=True)
    (found,) = (result := yure.compare(stepped(), points)).comparisons
    assert found.span == pytest.approx((0.4, 1.6)) and found.ratio == pytest.approx(0.06 / PEAK, rel=1e-4)
    columns = {"Time (s)": points.time, "Measured (m)": points.values, "Computed (m)": exact(points.time)}
    check_table(result.table("Measurement 1"), "Measurement 1", columns, 1e-4)
    assert np.isnan(yure.compare(stepped(), measurement([0.5, 1.0])).comparisons[0].correlation)


@pytest.mark.parametrize(
    ("doubtful", "expected"),
    [
        (measurement(shift=50.0), ["measured.apart"]),
        (measurement(reverse=True), ["measured.opposed"]),
        (measurement(values=1000 * exact(TIME)), ["measured.far"]),
        (measurement([0.1, 0.4, 0.5, 9], [0, -0.04, -0.05, 0.2]), ["measured.outside"]),
    ],
)
def test_a_doubtful_comparison_gets_a_notice_that_goes_with_it(doubtful, expected):
    result = yure.compare(stepped(), doubtful)
    assert codes(result) == expected and result.tables(long=True) and result.figures()
    assert codes(yure.compare(result)) == []


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"storey": 2}, r"measurements\[1\].storey: must be one of 1 … 1"),
        ({"direction": "y"}, "direction: the model moves along X only"),
        ({"position": (1, 1)}, "position: must be left empty"),
        ({"position": (1, 1), "quantity": "shear"}, "position: a shear belongs"),
        ({"motion": 2}, "motion: must be at most 1"),
        ({"time": [0, 2, 1]}, r"time\[3\]: the time must be later"),
        ({"values": [1, 2]}, "values: needs one value for each instant"),
        ({"time": [0, 1], "values": [0, np.nan]}, "values: holds a value that is not a number"),
    ],
)
def test_a_measurement_that_does_not_suit_is_refused(fields, cause):
    with pytest.raises(yure.InputError, match=cause):
        yure.time_history(MODEL, steady(1.0, 3), measurements=[measurement(**fields)])


def test_in_a_sequence_the_time_counts_from_the_start_of_a_motion():
    model = MODEL.replace(damping={"kind": "initial", "ratio": 0.05})
    alone = yure.time_history(model, noise(2, 1))
    result = yure.sequence(model, [noise(1, 1), noise(2, 1)])
    (found,) = yure.compare(result, measurement(alone.time, alone.displacement.history[:, 0, 0], motion=2)).comparisons
    assert (found.ratio, found.correlation) == pytest.approx((1, 1), rel=2e-3)


def test_a_saved_result_takes_another_shift_at_once_and_another_place_without_losing_its_peaks(tmp_path):
    yure.save_project(yure.Project.of(yure.compare(stepped(), measurement())), tmp_path / "a.yure")
    project = yure.open_project(tmp_path / "a.yure")
    ((key, analysis),) = project.analyses.items()

    def measuring(**fields):
        changed = analysis.settings.replace(measurements=[measurement(**fields)])
        return project.put("analyses", key, analysis.replace(settings=changed))

    shifted = measuring(shift=0.5)
    assert not shifted.is_out_of_date(key) and shifted.result_of(key).comparisons[0].correlation == pytest.approx(-1)
    assert outline.cached_full_result(project.results[key].result) is None
    moved = measuring(quantity="drift_angle")
    assert moved.awaits_overlay(key) and moved.run().result_of(key).comparisons[0].ratio == pytest.approx(2, rel=1e-4)
    assert moved.run().results[key].result.storeys is project.results[key].result.storeys
    assert not project.put("analyses", key, analysis.replace(settings={"kind": "history", "scale": 2})).awaits_overlay(
        key
    )


def written(tmp_path, text):
    (path := tmp_path / "measured.csv").write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("heading", "options", "time", "value"),
    [
        ("time (s),roof (mm)", {"quantity": "displacement"}, 1, 0.001),
        ("時刻(ms),加速度(gal)", {"quantity": "acceleration"}, 0.001, 0.01),
        ("t [sec],a_roof_g", {"quantity": "acceleration"}, 1, 9.80665),
        ("time,roof (cm/s/s)", {"quantity": "acceleration", "time_unit": "s"}, 1, 0.01),
        ("time (s),drift (%)", {"quantity": "drift_angle"}, 1, 0.01),
        ("time (s),shear (north)", {"quantity": "shear", "unit": "tf"}, 1, 9.80665),
        ("", {"quantity": "drift", "unit": "in", "time_unit": "s"}, 1, 0.0254),
    ],
)
def test_a_unit_comes_from_the_heading_or_from_the_user(heading, options, time, value, tmp_path):
    found = yure.read_measurement(written(tmp_path, f"{heading}\n1,2\n3,\n4,-5"), storey=1, **options)
    assert [*found.time, *found.values] == pytest.approx([time, 4 * time, 2 * value, -5 * value])
    assert [each.code for each in found.notices] == ["measured.gaps"]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("time (s),roof\n0,0\n1,1", {}, "^unit: must be given"),
        ("time,roof (mm)\n0,0\n1,1", {}, "^time_unit: must be given"),
        ("time (s),roof (mm)\n0,0\n1,1", {"unit": "m"}, "unit: the table's heading says mm"),
        ("time (s),roof (gal)\n0,0\n1,1", {"unit": "m"}, "must be one of m, cm, mm, in"),
        ("time (s),a (mm),b (mm)\n0,0,0\n1,1,1", {}, r"column: must be one of a \(mm\), b \(mm\)"),
        ("time (s),roof (mm)\n0,0\n2,1\n2,1", {}, "line 4: the time must be later"),
        ("time (s),roof (mm)\n0,0\n1,1O\n2,1", {}, "line 3: “1O” is not a number"),
        ("0\n1\n2", {}, "needs a column of time and"),
    ],
)
def test_nothing_is_guessed_in_a_table(text, options, cause, tmp_path):
    with pytest.raises(yure.InputError, match=cause):
        yure.read_measurement(written(tmp_path, text), quantity="displacement", storey=1, **options)


@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(
    st.dictionaries(st.integers(0, 3000), st.floats(-1e3, 1e3), min_size=2, max_size=8),
    st.sampled_from(",\t;"),
    st.permutations(range(3)),
)
def test_any_table_is_read_and_saved(tmp_path_factory, points, separator, order):
    folder, rows = tmp_path_factory.mktemp("measured"), sorted(points.items())
    cells = [("time (ms)", "roof (cm)", "other (kN)"), *((str(time), f"{value:.6e}", "7") for time, value in rows)]
    path = written(folder, "\n".join(separator.join(row[each] for each in order) for row in cells))
    found = yure.read_measurement(path, "roof", quantity="displacement", storey="top")
    assert np.column_stack([1000 * found.time, 100 * found.values]) == pytest.approx(np.array(rows), rel=1e-6)
    result = yure.compare(stepped(), found)
    yure.save_project(yure.Project.of(result), folder / "a.yure")
    assert yure.open_project(folder / "a.yure").result("Time history").comparisons == result.comparisons


def test_from_the_command_line_with_a_run_and_over_a_saved_result(tmp_path, capsys):
    rows = (f"{time + 2},0,{-1500 * value}" for time, value in zip(TIME, exact(TIME), strict=True))
    table = written(tmp_path, "\n".join(["time (s),ground,roof", *rows]))
    flags = ["--measured-column", "roof", "--measured-quantity", "displacement"]
    flags += ["--measured-shift", "-2", "--measured-reverse"]
    flags, inputs = ["--measured", table, *flags], saved(tmp_path, MODEL, steady(1.0, 3).replace(name="steady"))
    for last, cause in (
        ("--measured-storey 1", "--measured-unit: must be given"),
        ("--measured-unit mm --measured-storey 4", "--measured-storey: must be one of"),
    ):
        assert run([*map(str, ("history", *inputs, *flags)), *last.split()]) == 2 and cause in capsys.readouterr().err
    flags += ["--measured-unit", "mm", "--measured-storey", "top"]
    yure.save_project(yure.Project.of(stepped()), project := tmp_path / "a.yure")
    for words in (("history", *inputs), ("sequence", *inputs), ("compare", project, "--out", project)):
        (found,) = printed_json(*words, *flags)["comparisons"]
        assert (found["ratio"], found["correlation"]) == pytest.approx((1.5, 1), rel=1e-3)
    assert len(printed_json("compare", project, *flags)["comparisons"]) == 2
    assert "comparisons" not in printed_json("compare", project, "--clear")
