import json
import shutil
import subprocess
import sys

import numpy as np
import pytest

import yure
from support.frames import regular_frame
from support.made import example, pulse
from support.records import DATA
from support.sample_project import sample_project
from yure.motion.export import write_csv
from yure.project import open_project, save_project
from yure_app.cli.commands import run


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a line in a folder that holds wave.csv, both as a table and as JSON."""
    monkeypatch.chdir(tmp_path)
    write_csv(pulse(), "wave.csv")

    def as_json(line):
        assert run(line.split()) == 0
        assert capsys.readouterr().out.strip()
        assert run([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return as_json


def test_info_and_spectra(command):
    first = command("info wave.csv")["components"][0]
    assert (first["dt"], first["n"], first["pga"]) == pytest.approx((0.01, 1201, np.abs(pulse().acceleration[0]).max()))
    printed, spectrum = (
        command("spectrum wave.csv --periods 0.5,1 --damping 0.02"),
        yure.response_spectrum(pulse(), [0.5, 1], 0.02),
    )
    for name in ("sd", "sv", "sa", "psa"):
        assert printed["components"][1][name] == pytest.approx(getattr(spectrum, name)[1])
    assert printed["bidirectional"].keys() >= {"sd", "sa", "psa", "rotd50"}
    printed = command("energy wave.csv --periods 1 --damping 0.02 --complex-damping 0.05")
    for name in ("v_i", "v_de", "half_cycle"):
        assert printed[name] == pytest.approx(getattr(yure.energy_spectrum(pulse(), [1], 0.02, 0.05), name))


@pytest.mark.parametrize("line", ["match wave.csv", "generate --envelope 2,8,20 --components 2"])
def test_fitted_waves_are_written_as_reported(command, line):
    printed, periods = command(f"{line} --target jra:2-II:II --refine --out fit.csv"), np.geomspace(0.1, 5, 300)
    ratios = yure.response_spectrum(yure.read_motion("fit.csv"), periods).bidirectional_sa
    ratios = ratios / yure.design_spectrum("jra:2-II:II").acceleration(periods)
    (printed,) = printed.get("waves", [printed])
    assert printed["passed"] and printed["si_ratio"] >= 1
    assert printed["min_ratio"] == pytest.approx(ratios.min())


def test_modes_history_and_ida(command):
    printed = command("modes example:eccentric-c-w1")
    assert (printed["principal_angle_deg"], *printed["mass_ratios"][1]) == pytest.approx((63.4, 0.8, 0.2), rel=2e-3)
    result = yure.time_history(example("eccentric-c-w1"), pulse(), scale=0.5, step=0.01)
    printed = command("history example:eccentric-c-w1 wave.csv --scale 0.5 --step 0.01")
    assert printed["peak_deformations"] == pytest.approx(result.peak_deformations)
    assert printed["energy"]["input"] == pytest.approx(
        sum(printed["energy"][k] for k in ("kinetic", "damping", "strain"))
    )
    printed = command("ida example:eccentric-c-w1 wave.csv --scales 1,0.5 --step 0.01")
    assert (printed["scales"], printed["peak_displacements"][1]) == ([1, 0.5], pytest.approx(result.peak_displacement))


def test_member_models_are_generated_and_converted(command, capsys):
    line = "steel-frame --spans-x 6 --spans-y 5,5 --heights 4,4 --floor-loads 8 --beam H-400x200x8x13 --out s.toml"
    periods = command(f"{line} --column B-300x12")["periods"]
    assert periods == pytest.approx(yure.modes(yure.load_model("s.toml")).periods)
    assert run([*line.split(), "--column", "300x12"]) == 2 and "--column: “300x12” is not" in capsys.readouterr().err
    yure.save_model(regular_frame(1, 1, 2), "frame.toml")
    assert "gravity moments" in command("to-members frame.toml --out m.toml")["notices"][0]
    assert len(yure.load_model("m.toml").members) == 16
    command("to-members example:frame-15 --out walled.toml")
    assert len(yure.load_model("walled.toml").walls) == 120


def test_pushover_and_estimates(command):
    last = command("pushover example:shear-5-standard --pattern map2 --until-base-shear 12039")["storeys"][0]
    assert (last["shear"], last["drift"], last["drift_angle"]) == pytest.approx((12039, 0.01838, 0.01838 / 3), rel=2e-3)
    printed = command("estimate example:eccentric-b-w1 --target kokuji:very-rare:2")
    assert printed["modal_displacements"] == pytest.approx([0.150, 0.149], rel=0.05)
    assert len(printed["peak_deformations"]) == 14
    assert command("energy-estimate example:oscillator-h09 wave.csv")["effective_period"] == pytest.approx(
        0.996, abs=1e-3
    )


def test_run_saves_every_result_in_the_project(command):
    save_project(sample_project(run=False), "a.yure")
    assert len(command("run a.yure")["analyses"]) == len(open_project("a.yure").results) == 10


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("info none.csv", "none.csv: there is no such file"),
        ("info bare.txt --dt 0.01", "bare.txt: does not state the unit"),
        ("info broken.csv", "broken.csv, line 3"),
        ("modes wave.csv", "wave.csv, line 1: is not valid TOML"),
        ("spectrum wave.csv --periods 1,x", "--periods"),
        ("history example:mss-1.0 wave.csv --step 0", "--step: must be at least"),
        ("history example:mss-1.0 wave.csv --scale nan", "--scale: "),
        ("history example:mss-1.0 wave.csv --angle x", "--angle: "),
        ("history example:mss-1.0 wave.csv --unit furlong", "--unit: must be one of"),
        ("history example:mss-1.0 wave.csv --export wave.csv", "is one of the input files"),
        ("history example:mss-1.0 example:none", "example:none: must be one of"),
        ("pushover example:mss-1.0 --until-drift 5", "--until-drift: must be at most 0.2"),
        ("pushover example:shear-5-standard --until-drift 0.01 --pattern own --loads 1,2", "--loads: "),
        ("pushover example:mss-1.0 --until-displacement 1 --pattern ai,bi", "--pattern: must be one of"),
        ("ida example:mss-1.0 wave.csv --scales 1,-1", "--scales: must be greater than 0"),
        ("ida example:mss-1.0 --scales 1", "FILE: choose a motion"),
        ("estimate example:mss-1.0 --target jra:1:I --level 0", "--level: "),
        ("pushover example:mss-1.0 --until-drift 1/50", "yure: --until-drift: the model has no height"),
        ("pushover example:mss-1.0", "--until-drift / --until-base-shear / --until-displacement: "),
        ("capacity example:mss-1.0 --target kokuji", "--target kokuji, level: is missing"),
        ("match wave.csv --target foo --out a.csv", "--target foo: there is no such file; a target is"),
        ("history example:mss-1.0 wave.csv --export none/a.xlsx", "cannot be written"),
        ("capacity example:mss-1.0", "--target: is missing"),
        ("spectrum wave.csv --damping 5", "--damping: "),
        ("match wave.csv --target jra:1:I --out a.csv --range 2,1", "--range: "),
        ("generate --target jra:1:I --out a.csv --envelope 5,2,9", "--envelope: "),
        ("condense example:mss-1.0 --out a.toml", "only a space frame"),
        ("pushover example:mss-1.0", "exactly one limit"),
        ("ida example:mss-1.0 wave.csv --levels 1", "either --scales, or --measure and --levels"),
        ("match wave.csv --target jra:1:I --out wave.csv", "is one of the input files"),
        ("run wave.csv", "is damaged or is not a Yure project"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(command, tmp_path, capsys, line, told):
    (tmp_path / "bare.txt").write_text("1\n-2\n3\n-1\n")
    (tmp_path / "broken.csv").write_text("t,a (gal)\n0,1\n0.01,NaN\n0.02,3\n0.03,1\n")
    assert run(line.split()) == 2
    printed = capsys.readouterr()
    assert told in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_subcommands_import_no_qt():
    script = "import sys; from yure_app.cli.commands import run; run(['modes', 'example:mss-1.0']); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert b"yure.analysis.modal.modes" in printed and b"PySide6" not in printed


@pytest.mark.slow
def test_report_from_the_command_line(tmp_path):
    shutil.copy(DATA / "format-1" / "project.yure", tmp_path)
    subprocess.run(
        [sys.executable, "-m", "yure_app", "report", "project.yure", "--out", "r.pdf"], cwd=tmp_path, check=True
    )
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_a_piers_curvatures_agree_between_python_and_json(command):
    result = yure.time_history(example("pier-10"), pulse(), scale=0.2, step=0.02)
    printed = command("history example:pier-10 wave.csv --scale 0.2 --step 0.02")
    assert printed["peak_curvatures"] == pytest.approx(result.peak_curvatures)
    assert printed["peak_deformations"] == pytest.approx(result.peak_deformations / 0.5)
    assert np.reshape(printed["peak_deformations"], (-1, 3))[:, 1:] == pytest.approx(result.peak_curvatures)
    estimate = yure.estimate(example("pier-10"), yure.design_spectrum("jra:1:I"))
    assert command("estimate example:pier-10 --target jra:1:I")["peak_curvatures"] == pytest.approx(
        estimate.peak_curvatures
    )


def test_intensities_and_components(command):
    model = example("shear-5-bilinear")
    printed = command("ida example:shear-5-bilinear wave.csv --measure pga --levels 3,1 --component y")
    alone = yure.Motion(dt=0.01, acceleration=pulse().acceleration[1])
    assert printed["intensities"] == pytest.approx([3, 1])
    assert printed["peak_displacements"][1] == pytest.approx(
        yure.time_history(model, alone.scaled_to(pga=1.0)).peak_displacement
    )
    printed = command("history example:shear-5-bilinear wave.csv --component y")
    assert printed["peak_displacement"] == pytest.approx(yure.time_history(model, alone).peak_displacement)
    assert "The stronger component does not act" in printed["notices"][-1]


@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("pushover example:mss-1.0 --until-displacement 0.1 --steps 10 --loads 1", ["--loads"]),
        ("pushover example:mss-1.0 --until-displacement 0.1 --steps 10 --loads 1 --pattern own", []),
        ("pushover example:mss-1.0 --until-displacement 0.1 --steps 10 --first-mode --angle 30", ["--angle"]),
        ("inelastic wave.csv --count 2 --strengths 0.2", ["--strengths"]),
        ("estimate example:eccentric-c-w1 wave.csv --target jra:1:I", ["FILE"]),
        ("ida example:mss-1.0 wave.csv --scales 1,9 --adaptive --collapse-limit 0.1", ["--scales"]),
        ("info example:pulse", []),
        ("info a_X.AT2 --dt 0.02 --unit gal", ["--unit", "--dt"]),
    ],
)
def test_an_option_without_effect_is_noted(command, line, idle):
    yure.save_motion(pulse(), "a.AT2")
    assert [notice.split()[0] for notice in command(line)["notices"] if "no effect" in notice] == idle


def test_run_reports_each_refusal_and_the_rest(tmp_path, capsys):
    project = yure.Project.of(yure.time_history(example("mss-1.0"), pulse().replace(name="Pulse")))
    (done,) = project.analyses.values()
    for name, shelf in (("A", "models"), ("B", "motions")):
        project = project.added("analyses", done.replace(name=name, **{shelf: ()}))[0]
    save_project(project, tmp_path / "a.yure")
    assert run(["run", str(tmp_path / "a.yure"), "--json"]) == 2
    printed = capsys.readouterr()
    first, *refused = json.loads(printed.out)["analyses"]
    assert (first["outcome"], first["motions"]) == ("completed", ["Pulse"]) and first["peak_displacement"] > 0
    assert [(each["name"], each["outcome"]) for each in refused] == [("A", "refused"), ("B", "refused")]
    assert "choose a model" in printed.err and "choose a motion" in refused[1]["error"]


def test_a_terminal_sees_progress(command, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert run(["sweep", "example:mss-1.0", "wave.csv", "--count", "2", "--json"]) == 0
    assert "Direction sweep" in capsys.readouterr().err
