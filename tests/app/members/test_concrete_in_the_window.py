"""Joint panels, slip, measured strengths and footings, entered and read through the window and the command line."""

import json

import pytest

import yure
from support.concrete.portals import of_kind, portal
from support.made import pulse
from yure_app.cli.commands import run

TITLES = {"Concrete strains of the columns", "Joint panels", "Supports, compression positive"}
FULL = portal(joint_panels=True, hinges="takeda-slip", footings=[yure.Footing(vertical_stiffness=1e6)])


def editor_of(user, model):
    user.window.files.replace(yure.Project.of(pulse(3.0)))
    user.show(user.window.models)
    user.window.models.add(model)
    user.wait()
    return user.window.models.editor


def form_with(editor, key):
    return next(form for form in editor.forms if key in {field.key for field in form.fields.values()})


def test_a_frame_takes_the_options_from_its_editor(user):
    editor = editor_of(user, portal())
    user.fill(form_with(editor, "joint_panels"), joint_panels=True)
    user.fill(form_with(editor, "hinges"), hinges="Takeda with slip")
    user.show(editor.schedules["beams"].parentWidget())
    user.enter_cell(editor.schedules["beams"], 0, "top_j", "3-A510")
    user.enter_cell(editor.schedules["beams"], 0, "yield_stress", "412")
    user.enter_cell(editor.storeys, 0, "concrete_modulus", "25000")
    user.show(editor.footings.parentWidget())
    user.click(editor.footings.add)
    user.enter_cell(editor.footings, 0, "pull_out", "150")
    user.wait()
    model = user.window.models.model
    (storey,), (beam,) = model.storeys, model.storeys[0].beams
    assert (model.joint_panels, model.hinges, model.footings[0].pull_out) == (True, "takeda-slip", 150)
    assert (beam.top_j, beam.yield_stress, storey.concrete_modulus) == ("3-A510", 412e3, 25e6)
    assert list(editor.joints.table.columns[1].values) == ["J X1/Y1 X", "J X2/Y1 X"]


def test_copy_upward_gives_the_members_and_keeps_heights_and_masses(user):
    (low,) = portal().storeys
    high = low.replace(height=3.0, mass=70, columns=[low.columns[0].replace(width=0.5)])
    editor = editor_of(user, portal().replace(storeys=[low, high]))
    editor.storeys.choose(0)
    user.click(editor.copy_up)
    assert user.window.models.model.storeys == (low, low.replace(height=3.0, mass=70))


def test_a_member_model_takes_joint_panels_from_its_editor(user):
    editor = editor_of(user, of_kind(portal(), "members"))
    user.fill(form_with(editor, "joint_panels"), joint_panels=True)
    user.wait()
    assert len(user.window.models.model.joint_layout.joints) == 2


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize("analysis", ["Time history", "Pushover"])
def test_results_list_strains_joints_and_supports_and_keep_them_when_saved(user, tmp_path, kind, analysis):
    editor_of(user, of_kind(FULL, kind))
    user.add_analysis(analysis)
    user.run()
    user.look_through(user.window.analysis.view)
    if (analysis, kind) == ("Time history", "frame"):
        user.show((view := user.window.analysis.view).widget(0))
        user.choose(view.spring, "J X1/Y1 X")
        user.wait()
        assert view.loop.figure.x.label == "Shear strain"
    tables = [each for each in user.result.tables() if each.title in TITLES]
    yure.save_project(user.project, tmp_path / "saved.yure")
    (saved,) = yure.open_project(tmp_path / "saved.yure").results.values()
    assert len(tables) == 3 and list(map(str, tables)) == [
        str(each) for each in saved.result.tables() if each.title in TITLES
    ]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_the_command_line_prints_them(tmp_path, capsys, kind):
    yure.save_model(model := of_kind(FULL, kind), tmp_path / "model.toml")
    assert run(["history", str(tmp_path / "model.toml"), "example:pulse", "--json"]) == 0
    printed, details = (
        json.loads(capsys.readouterr().out),
        yure.time_history(model, yure.example_motion("pulse")).details,
    )
    assert [each["core_strain"] for each in printed["column_strains"]] == pytest.approx(details.columns.core_strains)
    assert [each["shear_strain"] for each in printed["joints"]] == pytest.approx(details.joints.strains)
    assert [each["uplift"] for each in printed["supports"]] == pytest.approx(details.supports.uplifts)
