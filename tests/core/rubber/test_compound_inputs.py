"""Reading a maker's table, and fitting a compound to measured loops."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.made import example
from support.records import DATA
from support.specimens.rubber import AREA, BEARING, COMPOUND, TABLE, cycles, forces, loop_text
from yure.importers.compound_table import CompoundTable, table_text
from yure.importers.spreadsheet.block import pasted_source
from yure_app.cli.commands import run

SIZE = {"diameter": 0.8, "hole": 0.1, "rubber_thickness": 0.2}
READ = yure.Compound(strains=[0.5, 1, 2.5], moduli=[900, 620, 500], damping_ratios=[0.24, 0.23, 0.19])


def pasted(text, **units):
    return CompoundTable.read(pasted_source(text)).compound(units)


@pytest.mark.parametrize(
    ("text", "units"),
    [
        (TABLE, {"damping_ratios": "ratio"}),
        ("Shear strain (–),Geq (kN/m2),Heq (%)\n0.5,900,24\n1,620,23\n2.5,500,19", {}),
        ("Heq\tGeq [MPa]\tγ\n24%\t0.9\t50%\n23%\t0.62\t100%\n19%\t0.5\t250%", {}),
        ("ひずみ\tＧｅｑ\tＨｅｑ\n(%)\t(N/mm²)\t(%)\n50\t0.9\t24\n100\t0.62\t23\n250\t0.5\t19", {}),
        (
            "strain;Geq;damping\n50;0,9;24\n100;0,62;23\n250;0,5;19",
            {"strains": "%", "moduli": "MPa", "damping_ratios": "%"},
        ),
        (
            "せん断ひずみ(γ)\tせん断弾性率(Geq)\t等価減衰定数(Heq)\n0.5\t0.9\t0.24\n1\t0.62\t0.23\n2.5\t0.5\t0.19",
            {"strains": "ratio", "moduli": "N/mm2", "damping_ratios": "ratio"},
        ),
        ("γ (%)\t50\t100\t250\nGeq (N/mm²)\t0.9\t0.62\t0.5\nHeq (%)\t24\t23\t19", {}),
    ],
)
def test_a_table_is_read_as_makers_write_it(text, units):
    assert pasted(text, **units) == READ


@pytest.mark.parametrize(
    ("text", "units", "words"),
    [
        (TABLE, {}, "damping_unit: is needed"),
        (TABLE, {"damping_ratios": "%"}, "line 2.*Heq: must be at least 0.5"),
        (TABLE, {"damping_ratios": "ratio", "strains": "ratio"}, "differs from the heading"),
        (TABLE, {"damping_ratios": "percent"}, "must be one of"),
        (TABLE.replace("Heq", "Heq (%)").replace("0.2", "2").replace("0.19", "x"), {}, "line 4.*Heq"),
        (TABLE.replace("0.23", "23%"), {}, "line 3.*per cent"),
        (TABLE.replace("0.62", "0.40"), {"damping_ratios": "ratio"}, "line 3.*Geq"),
        (TABLE.replace("N/mm2", "kN/m"), {}, "the unit of"),
        ("γ (%),Keq (kN/m),Heq (%)\n50,900,24\n100,620,23", {}, "bearing's stiffness"),
        ("γ (%),50,100\nGeq (MPa),0.9,0.3\nHeq (%),24,23", {}, "column 3, Geq"),
        ("50,0.9,24\n100,0.62,23", {}, "head them as"),
        ("γ (%),Geq (MPa),Geq (MPa),Heq (%)\n50,0.9,1,24\n100,0.62,1,23", {}, "head them as"),
        ("γ (%),Geq (MPa),Heq (%)\n100,0.62,23", {}, "at least 2"),
    ],
)
def test_nothing_is_guessed_and_a_fault_names_its_place(text, units, words):
    with pytest.raises(yure.InputError, match=words):
        pasted(text, **units)


def test_a_column_that_is_not_used_is_named():
    table = CompoundTable.read(pasted_source("γ (%),Geq (MPa),Heq (%),Qd (kN)\n50,0.9,24,90\n100,0.62,23,120"))
    assert "Qd (kN)" in str(table.notices[0])


@settings(max_examples=12)
@given(st.floats(0.2, 5))
def test_a_table_reads_back_from_its_text(factor):
    compound = COMPOUND.replace(name="", moduli=[round(factor * each) for each in COMPOUND.moduli])
    table = CompoundTable.read(pasted_source(table_text(compound)))
    assert (table.compound({}), table.notices) == (compound, [])


@given(st.integers(0, len(TABLE)), st.integers(0, 6), st.text("0123456789.,-e%()\t\n γ", max_size=4))
def test_a_damaged_table_is_read_or_refused(place, length, put):
    try:
        compound = pasted(TABLE[:place] + put + TABLE[place + length :], damping_ratios="ratio")
    except yure.InputError as error:
        assert str(error)
    else:
        assert BEARING.replace(compound=compound).secant(0.1) > 0


def test_a_fit_finds_the_table_of_another_programs_loops():
    """The loops are OpenSeesPy's Kikuchi–Aiken model, whose shape is not Yure's. Its own formulas give the table."""
    stored = json.loads((DATA / "kikuchi-aiken.json").read_text())
    fit = yure.fit_compound((0.2 * np.array(stored["strains"]), AREA * np.array(stored["stresses"])), **SIZE)
    assert fit.compound.strains == pytest.approx(stored["amplitudes"])
    assert fit.compound.moduli == pytest.approx(stored["moduli"], rel=0.015)
    assert fit.compound.damping_ratios == pytest.approx(stored["damping_ratios"], rel=0.025)
    assert not fit.notices


def test_a_fit_to_noisy_files_of_several_bearings_finds_their_compound(tmp_path):
    random, names = np.random.default_rng(0), []
    for strains in ([0.2, 0.5], [1.0, 2.0, 3.0]):
        path = cycles(strains)
        force = 2 * forces(BEARING, path) + random.normal(0, 2, len(path))
        names.append(tmp_path / f"{len(names)}.csv")
        np.savetxt(
            names[-1],
            np.column_stack([100 * path, force / 9.80665]),
            "%.5f",
            ",",
            header="変位 (cm),荷重",
            comments="",
            encoding="utf-8",
        )
    with pytest.raises(yure.InputError, match=r"0\.csv.*force_unit: is needed"):
        yure.fit_compound(*names, count=2, **SIZE)
    fit = yure.fit_compound(*names, count=2, force_unit="tf", **SIZE)
    for key in ("strains", "moduli", "damping_ratios", "intercept_ratios"):
        assert getattr(fit.compound, key) == pytest.approx(np.array(getattr(COMPOUND, key))[[1, 2, 3, 5, 7]], rel=0.04)
    assert [each.peak_ratio for each in fit.loops] == pytest.approx([1, 1], abs=0.02)
    assert [figure.title for figure in fit.figures()[2:]] == ["0.csv", "1.csv"]


def test_the_cycles_of_an_ellipse_have_its_closed_forms():
    """F = K·δ·sin(θ + φ) has the secant K·cos φ, Heq = tan φ/2 and U = tan φ."""
    phase = np.linspace(0, 8 * np.pi, 1601)
    fit = yure.fit_compound(*((each * np.sin(phase), 2000 * each * np.sin(phase + 0.3)) for each in (0.1, 0.3)), **SIZE)
    expected = 2000 * np.cos(0.3) * 0.2 / AREA, np.tan(0.3) / 2, np.tan(0.3)
    assert np.array(fit.cycles)[:, 1:] == pytest.approx(np.tile(expected, (len(fit.cycles), 1)), rel=1e-3)
    assert np.multiply(fit.compound.moduli, fit.compound.damping_ratios) == pytest.approx(
        [np.prod(expected[:2])] * 2, rel=0.05
    )


def test_a_fit_to_an_irregular_history_finds_the_compound():
    time = np.linspace(0, 60, 3000)
    path = 0.5 * np.sin(2.1 * time) * np.sin(np.pi * time / 60) ** 2 * (0.8 + 0.2 * np.sin(0.7 * time))
    found = yure.fit_compound((path, forces(BEARING, path)), **SIZE).compound
    assert len(found.strains) > 6 and found.strains[-1] == pytest.approx(np.abs(path).max() / 0.2, abs=1e-3)
    assert found.stresses[1:] == pytest.approx(
        np.interp(found.strains, COMPOUND.strains, COMPOUND.stresses)[1:], rel=0.04
    )


def test_tests_that_disagree_draw_cautions():
    path = cycles([0.5, 1.0])
    fit = yure.fit_compound((path, forces(BEARING, path)), (path, 2 * forces(BEARING, path)), **SIZE)
    assert {"compound.poor", "compound.peak"} == {each.code for each in fit.notices}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda x, y: (1000 * x, y), "displacements' unit"),
        (lambda x, y: (x, 1000 * y), "no rubber has"),
        (lambda x, y: (x, -y), "force's sign"),
        (lambda x, y: (x[::-1], y[::-1]), "order of time"),
        (lambda x, y: (x[:600], y[:600]), "two or more different amplitudes"),
        (lambda x, y: (x[:50], y[:50]), "whole cycles"),
        (lambda x, y: (x, y[1:]), r"loops\[1\].forces"),
        (lambda x, y: (x, y * np.nan), "finite"),
        (lambda x, y: (x, None), "no column of forces"),
        (lambda x, y: x, "pair"),
    ],
)
def test_loops_that_no_rubber_gives_are_refused(spoil, words):
    path = cycles([0.5, 1.0])
    with pytest.raises(yure.InputError, match=words):
        yure.fit_compound(spoil(path, forces(BEARING, path)), **SIZE)


def test_the_command_line_reads_or_fits_a_compound_and_puts_it_into_a_model(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "maker.csv").write_text(TABLE, encoding="cp932")
    (tmp_path / "test.csv").write_text(loop_text([0.5, 1.0]))
    fitting = "compound test.csv --fit --diameter 0.8 --hole 0.1 --rubber-thickness 0.2"
    assert run(f"{fitting} --export fit.xlsx --json".split()) == 0
    assert json.loads(capsys.readouterr().out)["moduli"] == pytest.approx([900, 680], rel=0.01)
    assert (tmp_path / "fit.xlsx").exists()
    assert (
        run(["compound", "maker.csv", "--damping-unit", "ratio", "--model", "example:bncs", "--out", "new.toml"]) == 0
    )
    assert "250 %" in capsys.readouterr().out.replace("250%", "250 %")
    bearing = example("bncs").storeys[0].bearings[0].replace(compound=READ.replace(name="maker"))
    assert yure.load_model("new.toml").storeys[0].bearings == (bearing,)
    for line, words in {
        "compound maker.csv": "--damping-unit: is needed",
        "compound maker.csv --hole 0.1": "needs --fit",
        "compound test.csv --fit": "needs --diameter",
        "compound maker.csv test.csv": "one table",
        f"{fitting} --strain-unit %": "not with --fit",
        f"{fitting} --model example:isolated-6 --out other.toml": "no high-damping",
        f"{fitting} --model example:bncs --bearing B2 --out other.toml": "“B2”",
    }.items():
        assert run(line.split()) == 2
        assert words in capsys.readouterr().err
    assert not (tmp_path / "other.toml").exists()


def test_a_loop_is_fitted_unless_it_has_angles_or_two_directions(tmp_path):
    (tmp_path / "a.csv").write_text(loop_text([0.5, 1.0]))
    loop = yure.read_loop(tmp_path / "a.csv")
    assert yure.fit_compound(loop, **SIZE).compound.moduli == pytest.approx([900, 680], rel=0.01)
    for changes in ({"are_drifts": True}, {"displacements_y": loop.displacements, "forces_y": loop.forces}):
        with pytest.raises(yure.InputError, match="along one line"):
            yure.fit_compound(loop.replace(**changes), **SIZE)
