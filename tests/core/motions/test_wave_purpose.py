"""What a wave was fitted to stays with it."""

import json

import numpy as np
import pytest

import yure
from support.made import codes, noise, trap
from support.records import DATA
from yure_app.cli.commands import run

SHORT = {"rise": 1, "hold": 4, "duration": 8, "criteria": yure.Criteria(longest_period=2)}


def wave(target="kokuji:rare:2", **options):
    return yure.generate_motion(target, **SHORT, **options)


def test_a_generated_wave_is_not_scaled_by_the_check_command(tmp_path, capsys):
    path, model = str(tmp_path / "wave.csv"), str(DATA / "verdicts" / "shear-7.toml")
    assert run(["generate", "--target", "kokuji:very-rare:2", "--out", path]) == 0
    printed = []
    for line in (
        ["check", model, path, "--pgv", "0.5"],
        ["check", model, "--record", path, "--pgv", "0.5"],
        ["info", path],
    ):
        capsys.readouterr()
        assert run([*line, "--json"]) == 0
        printed.append(json.loads(capsys.readouterr().out))
    unscaled, scaled, info = printed
    assert (unscaled["cases"][0]["scale"], round(1 / max(unscaled["envelope"]["drift_angle"]))) == (1, 71)
    assert not unscaled["passed"] and scaled["cases"][0]["scale"] == pytest.approx(0.62, abs=0.01)
    assert (info["purpose"]["level"], info["purpose"]["periods"]) == ("very-rare", [0.1, 5])


def test_other_programs_still_find_one_heading_row_over_the_samples(tmp_path):
    made = wave(components=2)
    yure.save_motion(made, tmp_path / "a.csv")
    assert pytest.approx(made.acceleration) == np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1)[:, 1:].T


@pytest.mark.parametrize(
    ("separator", "quote", "encoding"), [(",", "", "utf-8-sig"), (";", '"', "cp932"), ("\t", "", "utf-16")]
)
def test_it_survives_a_spreadsheet_that_saves_the_file_again(tmp_path, separator, quote, encoding):
    made = wave()
    yure.save_motion(made, tmp_path / "a.csv")
    heading, *rows = (line.split(",") for line in (tmp_path / "a.csv").read_text().splitlines())
    lines = [[f"{quote}{cell}{quote}" for cell in heading], *([*row, ""] for row in rows)]
    (tmp_path / "b.csv").write_bytes("\r\n".join(map(separator.join, lines)).encode(encoding))
    back = yure.read_motion(tmp_path / "b.csv")
    assert back.purpose == made.purpose and back.acceleration == pytest.approx(made.acceleration)


@pytest.mark.parametrize("damage", ["kokuji:rare:9", "/etc/hostname", "table"])
def test_a_damaged_note_is_refused_and_never_taken_for_a_record(tmp_path, damage):
    yure.save_motion(wave(), path := tmp_path / "a.csv")
    path.write_text(path.read_text().replace("kokuji:rare:2", damage))
    with pytest.raises(yure.InputError, match=r"a\.csv, line 1: the note of what this wave was fitted to is damaged"):
        yure.read_motion(path)


def test_every_tool_keeps_it_and_a_new_fit_replaces_it():
    made = wave().replace(use="very-rare")
    tools = (
        lambda each: yure.trimmed(each, 1),
        lambda each: yure.resampled(each, 0.02),
        lambda each: yure.filtered(each, 0.1),
        lambda each: yure.phase_shifted(each, 1.0),
        lambda each: yure.paired(noise(), each),
        lambda each: yure.one_component(yure.swapped(each.rotated(1.0)), 1),
        lambda each: yure.elliptical(each, 0.5),
    )
    assert {(tool(made).use, tool(made).fitted_to) for tool in tools} == {("very-rare", "kokuji:rare:2")}
    again = yure.match_spectrum(made.replace(use="record"), "jra:1:I", criteria=SHORT["criteria"]).motion
    assert (again.design_level, again.fitted_to) == ("rare", "jra:1:I")


def test_a_wave_of_release_0_2_0_is_known_by_its_provenance():
    motions = yure.open_project(DATA / "format-2" / "every-kind.yure").motions.values()
    assert [(each.is_design_wave, each.fitted and each.fitted.target.label) for each in motions] == [
        (True, "kokuji:rare:2"),
        (False, None),
        (True, "kokuji:rare:2"),
        (True, "jra:1:II"),
    ]


def test_a_wave_of_neither_level_runs_as_it_is_at_both():
    result = yure.design_check(trap("shear-7"), [wave("ec8:1:C:0.05")], pgv=[0.25, 0.5])
    assert [(case.level, case.scale) for case in result.cases] == [(0, 1), (1, 1)] and "check.every-level" in codes(
        result
    )
