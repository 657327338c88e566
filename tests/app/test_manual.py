import re
import runpy

import numba
import numpy as np
import pytest
import typer

import yure
from support.records import ROOT
from yure.model.file import parse_model
from yure.solver.elements.contract import Placement
from yure.solver.snapshot import empty_snapshot
from yure_app.cli.commands import app, run

DOCS = ROOT / "docs"


def blocks(page, language):
    found = re.findall(
        rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )
    assert found
    return found


@pytest.mark.slow
def test_the_command_line_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("command-line.md", "sh")[0].splitlines():
        assert run(line.split()[1:]) == 0, line
    text = (DOCS / "command-line.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `([a-z-]+)", text, re.MULTILINE)) == set(typer.main.get_command(app).commands)


@pytest.mark.slow
def test_the_worked_study_runs(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks("scripting.md", "python")), names := {})
    study = names["study"]
    assert study["Rey"].is_monotonic_decreasing and study["Rey"].iloc[-1] == pytest.approx(0, abs=1e-12)
    assert study["largest deformation (mm)"].is_monotonic_decreasing
    assert {path.name for path in tmp_path.iterdir()} >= {"history.png", "study.pdf", "study.png", "study.yure"}


def test_the_reference_has_every_exported_name():
    reference = (DOCS / "scripting.md").read_text(encoding="utf-8").partition("## Reference")[2]
    assert set(yure.__all__) - set(re.findall(r"`(\w+)", reference)) == set()


def test_the_files_that_the_architecture_page_names_exist():
    known = [path.as_posix() for root in ("core", "app", "tests", "packaging") for path in (ROOT / root).rglob("*.py")]
    named = re.findall(r"`([\w/]+\.py)`", (DOCS / "architecture.md").read_text(encoding="utf-8"))
    assert named and [name for name in named if not any(path.endswith(f"/{name}") for path in known)] == []


def test_the_template_for_an_element_is_a_gap_that_closes(tmp_path):
    (tmp_path / "gap.py").write_text(blocks("architecture.md", "python")[0], encoding="utf-8")
    gap = runpy.run_path(tmp_path / "gap.py")
    group = gap["pack"]([gap["Spec"](1000.0, 0.5)] * 2, Placement(2, 0, 0, 2))
    committed, trial = (empty_snapshot(0, 2, 0, np.zeros(2)) for _ in range(2))
    trial.deformation[:] = 0.4, 0.7
    # A type's functions can only be called from compiled code.
    update_trial = gap["update_trial"]
    assert numba.njit(lambda *arguments: update_trial(*arguments), _nrt=False)(group, None, committed, trial, 0.0)
    assert [*trial.force, *trial.tangent] == pytest.approx([0, 200, 0, 1000])


def test_the_model_file_example_is_a_model():
    assert len(yure.modes(parse_model(blocks("file-formats.md", "toml")[0])).periods) == 3


def test_the_design_of_a_steel_frame_is_generated(tmp_path, capsys):
    design, out = tmp_path / "design.toml", tmp_path / "model.toml"
    design.write_text(blocks("members-editor.md", "toml")[0], encoding="utf-8")
    assert run(["steel-frame", str(design), "--out", str(out), "--weights", "2000"]) == 0
    model = yure.load_model(out)
    assert (len(model.braces), len(model.dampers), model.total_mass) == (16, 8, pytest.approx(8000 / 9.80665))
    assert run(["steel-frame", str(design), "--out", str(out), "--storeys", "2"]) == 2
    assert "design.toml, columns[2].storeys: must be storeys from 1 to 2" in capsys.readouterr().err


def test_links_and_pictures_exist():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for target in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize(
    "name",
    [
        "models",
        "motions",
        "analyses",
        "design-check",
        "devices",
        "view",
        "members",
        "members-editor",
        "concrete",
        "walls",
    ],
)
def test_a_japanese_page_has_the_sections_and_tables_of_the_english(name):
    pages = [(DOCS / f"{name}{suffix}.md").read_text(encoding="utf-8") for suffix in ("", ".ja")]
    english, japanese = (re.findall(r"^(?:#+|\||-|\d\.) ", page, re.MULTILINE) for page in pages)
    assert japanese == english
