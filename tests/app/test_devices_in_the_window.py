import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

import yure
from support.made import pulse

pytestmark = pytest.mark.slow

OK = QDialogButtonBox.StandardButton.Ok


@pytest.fixture
def models(user):
    user.window.files.replace(yure.Project.of(pulse()))
    user.show(user.window.models)
    return user.window.models


def show_table(user, editor, title):
    pages = editor.pages
    user.show(next(pages.widget(index) for index in range(pages.count()) if pages.tabText(index).startswith(title)))


def paste(user, sheet, text):
    QApplication.clipboard().setText(text)
    user.menu(sheet.view, "Paste")


def test_an_eccentric_building_is_isolated_and_played(user, models):
    user.menu(models.new, "Eccentric building")
    editor = models.editor
    user.click(editor.isolate)
    user.drag(editor.plan, (12, 9), (10.1, 7.9))
    QTest.keyClick(editor.plan, Qt.Key.Key_Left)
    user.fill(editor.pages.editors["bearings"].form, kind="Slider", friction="0.02", radius="4.5")
    user.menu(editor.add, "Damper along Y")
    user.fill(editor.pages.editors["dampers"].form, coefficient="1.5")
    user.fill(models.properties.bearings, bearing_displacement="300")
    user.wait()
    model, storey = models.model, models.model.storeys[0]
    assert storey.bearings[2] == yure.Slider(position=(9.5, 8), stiffness=1e5, load=4000, friction=0.02, radius=4.5)
    assert (storey.dampers[0].direction, storey.dampers[0].coefficient) == ("y", 1500)
    assert editor.pages.editors["dampers"].plot.figure.title.startswith("Fmax = 188")
    assert models.properties.modes.table.columns[1].cell(0) == pytest.approx(
        yure.modes(model, bearing_displacement=0.3).periods[0]
    )

    user.add_analysis("Time history")
    assert user.run().model == model
    user.look_through(user.window.analysis.view)
    assert user.window.analysis.view.bearing.figure.series[1].name == "Clearance"


def test_bearings_are_put_on_a_grid_and_an_impossible_one_is_marked(user, models):
    user.menu(models.new, "Eccentric building")
    editor = models.editor
    user.click(editor.isolate)
    user.menu(editor.add, "Bearings on a grid…")
    user.accept(x="-12, 0, 12", y="-9, 9")
    assert [each.position for each in models.model.storeys[0].bearings] == [
        (x, y) for y in (-9, 9) for x in (-12, 0, 12)
    ]
    sheet = editor.pages.sheets["bearings"]
    user.enter_cell(sheet, 1, "lead_diameter", "900")
    assert "less than the diameter" in sheet.model.data(sheet.view.currentIndex(), Qt.ItemDataRole.ToolTipRole)
    assert "less than the diameter" in editor.pages.editors["bearings"].form.complaint


def test_a_shear_building_takes_a_table_of_dampers_a_base_and_modal_damping(user, models):
    user.menu(models.new, "Shear building")
    editor = models.editor
    show_table(user, editor, "Dampers")
    paste(
        user,
        editor.pages.sheets["dampers"],
        "階\t種類\t基数\tK(kN/mm)\tC1(kN·s/cm)\n3\tオイル\t2\t150\t120\n1\tオイル\t4\t200\t250\n",
    )
    user.click(user.dialog.buttons.button(OK))
    show_table(user, editor, "More springs")
    user.click(editor.pages.sheets["springs"].add)
    user.fill(editor.pages.editors["springs"].form, kind="Slip")
    show_table(user, editor, "Base")
    user.fill(editor.base, sway_stiffness="3000", sway_damping="50")
    user.fill(editor.forms[-1], kind="Each mode", ratios="2, 4")
    user.enter_cell(editor.storeys, 1, "bending_stiffness", "2e9")
    model = models.model
    assert [(storey, each.count, each.stiffness, each.coefficient) for storey, each in model.all_dampers] == [
        (0, 4, 2e5, 25_000),
        (2, 2, 1.5e5, 12_000),
    ]
    assert model.base == yure.Base(sway_stiffness=3e6, sway_damping=5e4)
    assert (model.damping.ratios, model.storeys[0].springs[0].kind, model.storeys[1].bending_stiffness) == (
        (0.02, 0.04),
        "slip",
        2e9,
    )
    user.fill(editor.base, sway_stiffness="", sway_damping="")
    assert models.model.base is None
    user.click(editor.isolate)
    assert models.model.isolation_storeys == [0]
    for analysis in ("Time history", "Pushover"):
        user.add_analysis(analysis)
        assert user.run().model == models.model
        user.look_through(user.window.analysis.view)


def test_an_oscillator_takes_a_damper(user, models):
    user.menu(models.new, "Oscillator")
    show_table(user, models.editor, "Dampers")
    user.click(models.editor.pages.sheets["dampers"].add)
    user.fill(models.editor.pages.editors["dampers"].form, kind="Viscous", coefficient="900", exponent="0.3")
    assert models.model.dampers == (yure.ViscousDamper(stiffness=2e5, coefficient=900, exponent=0.3),)


def test_a_new_pier_is_confined_and_follows_a_measured_loop(user, models, pick, tmp_path):
    user.menu(models.new, "RC pier")
    editor = models.editor
    user.show(editor.pages.widget(1))
    user.fill(editor.forms[2], area="D19", spacing="100")
    user.wait()
    assert (models.model.hoops.area, models.model.hoops.spacing, models.model.plastic_hinge) == (
        pytest.approx(286.5e-6),
        0.1,
        True,
    )
    assert editor.curve.figure.series[-1].name == "ultimate"
    user.add_analysis("Cyclic loading")
    pick(tmp_path / "test.csv").write_text("0,0\n10,1500\n-10,-1400\n", encoding="utf-8")
    user.click(user.window.analysis.form.controls["loop"].load)
    user.accept(length="cm", force="kN")
    assert user.run().forces == pytest.approx(yure.cyclic(models.model, [0, 0.1, -0.1]).forces)
    assert user.result.measured.tolist() == [0, 1500, -1400]
    user.look_through(user.window.analysis.view)
    yure.save_project(user.project, tmp_path / "pier.yure")
    assert yure.open_project(tmp_path / "pier.yure").results == user.project.results
