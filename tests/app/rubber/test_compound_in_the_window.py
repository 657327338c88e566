"""Giving bearings a compound, and a pier its rotary inertia, through the window's controls."""

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

import yure
from support.made import example
from support.specimens.rubber import BEARING, COMPOUND, TABLE, loop_text
from yure_app.gui.widgets import dialogs

pytestmark = pytest.mark.slow


def editor_of(user, model):
    user.window.files.replace(yure.Project.of(model))
    user.show(user.window.models)
    user.wait()
    return user.window.models.editor


def opened(user, model):
    editor = editor_of(user, model)
    editor.pages.show_table("bearings", 0)
    user.click(editor.pages.compound)
    return user.dialog


def ok(dialog):
    return dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)


def on_rubber(name):
    model, rubber = example(name), BEARING.replace(compound=None)
    lowest, *others = model.storeys
    bearings = [rubber.replace(position=each.position) for each in lowest.bearings]
    return model.replace(storeys=[lowest.replace(bearings=bearings), *others])


def test_a_pasted_table_asks_for_its_missing_unit_and_goes_to_all_bearings(user):
    dialog = opened(user, on_rubber("isolated-6"))
    assert not ok(dialog).isEnabled() and not dialog.notice.text()
    QApplication.clipboard().setText(TABLE)
    QTest.keySequence(dialog.table.text, QKeySequence.StandardKey.Paste)
    assert dialog.table.text.toPlainText() == TABLE
    dialog.table.text.clear()
    user.click(dialog.table.paste)
    assert [key for key, box in dialog.table.units.items() if box.isVisible()] == ["damping_ratios"]
    assert "unit of Heq" in dialog.notice.text() and not ok(dialog).isEnabled()
    user.choose(dialog.table.units["damping_ratios"], "%")
    assert "at least 0.5" in dialog.notice.text() and not ok(dialog).isEnabled()
    user.choose(dialog.table.units["damping_ratios"], "Ratio")
    user.wait(ok(dialog).isEnabled)
    assert "250%" in dialog.reach.text() and len(dialog.plots.plots) == 3
    dialog.name.setText("X")
    dialog.to_all.setChecked(True)
    user.click(ok(dialog))
    expected = yure.Compound(name="X", strains=[0.5, 1, 2.5], moduli=[900, 620, 500], damping_ratios=[0.24, 0.23, 0.19])
    assert {each.compound for each in user.window.models.model.storeys[0].bearings} == {expected}

    pages = user.window.models.editor.pages
    pages.details.setChecked(True)
    user.fill(pages.editors["bearings"].form, diameter="900")
    user.wait()
    assert user.window.models.model.storeys[0].bearings[0].compound == expected
    assert "heq = 23.0 %" in pages.editors["bearings"].plot.figure.title
    user.fill(pages.editors["bearings"].cycle, amplitude="600")
    user.wait()
    assert "beyond" in pages.editors["bearings"].plot.figure.title
    user.click(pages.compound)
    user.click(user.dialog.built_in)
    assert [each.compound for each in user.window.models.model.storeys[0].bearings[:2]] == [None, expected]


def test_a_compound_that_is_opened_and_accepted_stays_as_it_was(user):
    dialog = opened(user, example("bncs"))
    user.wait(ok(dialog).isEnabled)
    assert not dialog.notice.text()
    user.click(ok(dialog))
    assert user.window.models.model == example("bncs")


def test_loops_are_fitted_once_their_units_are_known(user, tmp_path, monkeypatch):
    files = [tmp_path / "small.csv", tmp_path / "large.csv"]
    files[0].write_text(loop_text([0.5]))
    files[1].write_text(loop_text([1.0, 2.0], "displacement,force (kN)"))
    monkeypatch.setattr(dialogs, "ask_files", lambda *_: files)
    dialog = opened(user, example("bncs"))
    user.show(dialog.loops)
    user.click(dialog.loops.add)
    assert "is missing" in dialog.loops.form.complaint and not ok(dialog).isEnabled()
    assert not dialog.loops.form.inputs["force_unit"].isVisible()
    user.fill(dialog.loops.form, length_unit="cm")
    user.wait(dialog.notice.text)
    assert "large.csv" in dialog.notice.text() and not ok(dialog).isEnabled()
    user.fill(dialog.loops.form, length_unit="mm", diameter="800", rubber_thickness="200")
    user.wait(ok(dialog).isEnabled)
    assert [each.figure.title for each in dialog.plots.plots[2:]] == ["small.csv", "large.csv"]
    user.look_through(dialog.outcome)
    user.click(ok(dialog))
    (bearing,) = user.window.models.model.storeys[0].bearings
    assert bearing.compound.name == "small"
    assert bearing.diameter == 0.65 and bearing.compound.moduli == pytest.approx([900, 680, 565], rel=0.02)


def test_a_member_models_bearings_get_a_compound(user, tmp_path, monkeypatch):
    frame = example("isolated-frame")
    editor = editor_of(user, frame)
    user.show(editor.tables["bearings"])
    user.click(editor.compound)
    assert "Only high-damping" in user.complaint()

    rubber = BEARING.replace(compound=None)
    editor = editor_of(
        user, frame.replace(bearings=[yure.between(each.start, each.end, rubber, 2e6) for each in frame.bearings])
    )
    user.show(editor.tables["bearings"])
    user.click(editor.compound)
    dialog = user.dialog
    (tmp_path / "maker.csv").write_text("γ (%),Geq (MPa),Heq (%)\n10,1.7,23.5\n20,1.3,23\n", encoding="utf-8")
    monkeypatch.setattr(dialogs, "ask_table", lambda _: tmp_path / "maker.csv")
    user.click(dialog.table.load)
    user.wait(ok(dialog).isEnabled)
    user.click(ok(dialog))
    user.wait()
    assert {each.compound.moduli for each in user.window.models.model.bearings} == {COMPOUND.moduli[:2]}


def test_a_piers_rotary_inertia_is_typed(user):
    editor = editor_of(user, example("pier-10"))
    (form,) = (each for each in editor.forms if "top_inertia_about_y" in each.inputs)
    user.fill(form, top_inertia_about_y="2500")
    user.wait()
    assert user.window.models.model == example("pier-10").replace(top_inertia_about_y=2500.0)
