"""A cyclic analysis against closed forms, from a script, a file and the command line."""

import numpy as np
import pytest

import yure
from support.checks import check_table, printed_json
from support.made import bilinear, elastic, example, oscillator, shear
from yure.analysis.cyclic import display
from yure.analysis.cyclic.reading import from_file
from yure.model.file import model_from
from yure.solver.testing_machine import drive

PATH, FORCES = [0, 0.01, 0.05, 0.03, -0.04, 0], [0, 100, 140, -60, -130, 90]
MODEL = oscillator(bilinear(1e4, 100, 0.1))


def test_what_is_shown_of_a_bilinear_spring():
    measured = [0, 90, 150, -50, -120, 80]
    result = yure.cyclic(MODEL, PATH, measured=measured)
    assert result.forces == pytest.approx(FORCES)
    corners = [0, 100, 140, -60, -130, 70, 90], [0, 0.01, 0.05, 0.03, -0.04, -0.02, 0]
    energies = [np.trapezoid(measured, PATH), np.trapezoid(*corners)]
    columns = {
        "Name": ["Measured", "Computed"],
        "Largest force (kN)": [150, 140],
        "Largest force the other way (kN)": [-120, -130],
        "Energy (kJ)": energies,
    }
    check_table(display.tables(result)[0], "Loops", columns, 1e-3)
    check_table(
        display.points(result)[0],
        "Points",
        {"Top displacement (m)": PATH, "Measured (kN)": measured, "Computed (kN)": FORCES},
    )
    loops, work = display.figures(result)
    assert [*loops.series[0].y, *loops.series[1].y] == pytest.approx([*measured, *result.steps.forces])
    assert (work.series[1].x[-1], work.series[1].y[-1]) == pytest.approx((0.18, energies[1]), rel=1e-3)


def test_storeys_act_in_series_and_p_delta_takes_the_weights_share():
    model = shear([elastic(3e4), bilinear(1.5e4, 100, 0.0)])
    assert yure.cyclic(model, PATH).forces == pytest.approx(
        drive(yure.Bilinear(**bilinear(1e4, 100)), PATH)[0], abs=1e-4
    )
    leaning = yure.cyclic(MODEL.replace(height=2.0, mass=50), PATH, p_delta=True)
    assert leaning.forces == pytest.approx(np.array(FORCES) - 50 * 9.80665 / 2 * np.array(PATH))


def test_amplitudes_make_cycles_and_a_round_model_is_alike_in_any_direction():
    bearings = [{**bilinear(1e4, 100, 0.1), "position": [x, 0]} for x in (-3, 3)]
    model = model_from(
        {
            "kind": "eccentric",
            "damping": dict(MODEL.damping),
            "storeys": [{"height": 1, "mass": 1, "inertia": 9, "bearings": bearings}],
        }
    )
    result = yure.cyclic(model, amplitudes=[0.02, 0.05], cycles=1, direction=0.7)
    assert result.displacements[25::50] == pytest.approx([0.02, -0.02, 0.05, -0.05])
    assert result.forces[25::50] == pytest.approx([220, -220, 280, -280])


@pytest.mark.parametrize(
    ("heading", "row", "forces"),
    [
        ("", lambda d, f: f"{d}", None),
        ("", lambda d, f: f"{d} {f}", FORCES),
        ("A column\n6\n", lambda d, f: f"{d}\t{f}", FORCES),
        (
            "軸力(kN),鉛直変位(mm),水平荷重(kips),水平変位(in)\n",
            lambda d, f: f"9,1,{f / 4.44822162},{d / 0.0254}",
            FORCES,
        ),
        ("displacement\n", lambda d, f: f"{d}", None),
        ("Step,荷重(tf),変位(mm)\n", lambda d, f: f"1,{f / 9.80665},{1000 * d}", FORCES),
    ],
)
def test_a_file_is_read_by_its_headings(heading, row, forces, tmp_path):
    (path := tmp_path / "loop.csv").write_text(
        heading + "\n".join(map(row, PATH, FORCES, strict=True)), encoding="utf-8"
    )
    values, notices = from_file(path)
    assert values["loop"].forces == (forces and pytest.approx(forces))
    assert ("loop.units" in [each.code for each in notices]) == ("mm" not in heading)
    yure.save_model(MODEL, tmp_path / "model.toml")
    printed = printed_json("cyclic", str(tmp_path / "model.toml"), str(path))
    assert printed["displacements"] + printed["forces"] == pytest.approx(PATH + FORCES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,0,0\n2,1,5\n3,2,9", "one column of displacements"),
        ("drift (yd)\n0\n1\n2", "must be one of m, cm, mm"),
        ("drift angle\n0\n1\n2", "name its unit"),
        ("d (mm),P (kN)\n0,0\n1O,5\n3,6", "line 3"),
    ],
)
def test_a_doubtful_file_is_refused(text, cause, tmp_path):
    (path := tmp_path / "loop.csv").write_text(text, encoding="utf-8")
    with pytest.raises(yure.InputError, match=cause):
        from_file(path)


def test_millimetres_taken_for_metres_are_refused():
    with pytest.raises(yure.InputError, match="check their unit"):
        yure.cyclic(example("pier-confined"), [0, 8])
