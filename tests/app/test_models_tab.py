import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLineEdit

import yure
from support.made import awkward, example
from yure.model.display.kinds import kind_names
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.models.spring_editor import SpringEditor
from yure_app.gui.widgets.form import Form

OK = QDialogButtonBox.StandardButton.Ok


@pytest.fixture
def models(user):
    user.show(user.window.models)
    return user.window.models


def test_an_eccentric_building_from_nothing_to_a_result(user, models, pick, tmp_path):
    user.main_menu("File", "New")
    user.menu(models.new, "Eccentric building")
    editor = models.editor
    user.fill(editor.forms[0], name="School")
    QApplication.clipboard().setText("3.6\t700\n3.6\t900\n4.2\t1,200\n")
    user.select_cell(editor.storeys, 0, "height")
    user.menu(editor.storeys.view, "Paste")
    user.select_cell(editor.storeys, 0, "height")
    user.click(editor.inertia)
    user.accept(length="24", width="18")
    user.menu(editor.add, "Wall along Y")
    user.drag(editor.plan, (0, 1), (5.9, 1))
    QTest.keyClick(editor.plan, Qt.Key.Key_Right)
    user.enter_cell(editor.frames, 4, "yield_force", "3000")
    built = models.model
    wall = built.storeys[0].frames[4]
    assert [(s.height, s.mass, s.inertia) for s in built.storeys] == [
        (4.2, 1200, 9e4),
        (3.6, 900, 67500),
        (3.6, 700, 52500),
    ]
    assert (wall.direction, wall.position, wall.spring.yield_force) == ("y", 6.5, 3000)

    stack = user.window.document.undo_stack
    while stack.canUndo():
        user.main_menu("Edit", "Undo " + stack.undoText())
    assert not user.project.models
    while stack.canRedo():
        user.main_menu("Edit", "Redo " + stack.redoText())
    user.wait()
    assert models.properties.modes.table.columns[1].cell(0) == pytest.approx(yure.modes(built).periods[0])

    pick(tmp_path / "校舎.yure")
    user.main_menu("File", "Save")
    user.main_menu("File", "New")
    user.main_menu("File", "Open…")
    assert list(user.project.models.values()) == [built]
    user.add_analysis("Pushover")
    assert user.run().paths[0] == yure.pushover(built, "ai", until_drift=0.02)


@pytest.fixture(autouse=True)
def _no_question_is_left(user):
    yield
    assert QApplication.activeModalWidget() is None


@pytest.mark.slow
@pytest.mark.parametrize("kind", kind_names())
def test_every_template_has_modes_and_survives_export(user, models, pick, tmp_path, kind):
    user.menu(models.new, kind_names()[kind])
    user.wait()
    made = models.model
    assert made.kind == kind and models.properties.isEnabled()
    assert len(models.properties.modes.table) > 0 and not models.grab().isNull()
    pick(tmp_path / "m.toml")
    user.click(models.export)
    user.click(models.import_button)
    assert models.model == made and models.model is not made


def test_an_impossible_value_is_explained_in_place_and_blocks_the_run(user, models):
    user.enter_cell(models.editor.frames, 2, "crack_force", "999999")
    assert "Storey 1, Frames and walls, row 3 (frame x=-3), Qc: the cracking force" in models.problem.text()
    assert models.editor.frames.model.wrong == "[3].spring.crack_force"
    user.main_menu("Run", "Run this analysis")
    user.wait()
    assert "has an error" in user.window.analysis.form.complaint and not user.project.results


def test_text_in_a_number_cell_is_kept_and_marked(user, models):
    user.enter_cell(models.editor.storeys, 0, "mass", "heavy")
    assert "Storey 1, Mass: must be a finite number" in models.problem.text()


def test_a_broken_model_file_names_its_field(user, models, pick, tmp_path):
    pick(tmp_path / "m.toml").write_text('format = 1\nkind = "oscillator"\nmas = 1')
    user.click(models.import_button)
    assert "mas: is not a known key; did you mean mass?" in user.complaint()


def test_fill_down_copy_upward_and_a_table_from_a_file(user, models, pick, tmp_path):
    user.menu(models.new, "Shear building by the Ai distribution…")
    user.accept(storeys="4", weights="5000")
    sheet = models.editor.storeys
    user.enter_cell(sheet, 1, "mass", "800")
    user.select_cell(sheet, 0, "mass")
    user.menu(sheet.view, "Fill down")
    assert [storey.mass for storey in models.model.storeys][:2] == [800, 800]
    user.select_cell(sheet, 1, "mass")
    user.click(models.editor.copy_up)
    assert models.model.storeys[3] == models.model.storeys[1] != models.model.storeys[0]
    pick(tmp_path / "階.csv").write_bytes("階,mass (t),height\r\n2,300,3.5\r\n1,400,4\r\n".encode("cp932"))
    user.click(sheet.load)
    dialog = user.dialog
    assert "“height” needs its unit" in dialog.notice.text() and not dialog.buttons.button(OK).isEnabled()
    dialog.units[2].setCurrentText("m")
    user.click(dialog.buttons.button(OK))
    assert [(storey.mass, storey.height) for storey in models.model.storeys] == [(400, 4), (300, 3.5)]


def test_a_spring_by_ratios_and_its_equal_area_curve(user, models):
    user.menu(models.new, "Oscillator")
    spring = models.editor.spring
    user.fill(spring.form, by_ratios="Ratios", secant_ratio="0.5", crack_ratio="0.25")
    made = models.model.spring
    assert (made.crack_force / made.yield_force, made.yield_force / made.yield_deformation) == pytest.approx(
        (0.25, made.stiffness / 2)
    )
    user.click(spring.convert)
    user.accept()
    assert models.model.spring.kind == "ramberg-osgood"
    assert max(spring.plot.figure.series[0].y) > made.yield_force


def test_a_pier_is_made_hollow_and_rectangular(user, models):
    user.menu(models.new, "RC pier")
    editor = models.editor
    user.wait()
    solid = max(editor.curve.figure.series[0].y)
    user.fill(editor.forms[0], round="Rect", wall="600")
    user.fill(editor.bending, axial_force="20000")
    user.wait()
    assert models.model == example("pier-confined").replace(
        name="RC pier", diameter=None, width=2.2, depth=2.2, wall=0.6
    )
    assert max(editor.curve.figure.series[0].y) > 1.3 * solid


def test_bars_are_typed_by_their_jis_names(user, models):
    user.menu(models.new, "RC space frame")
    user.enter_cell(models.editor.schedules["columns"], 0, "bars_x", "6-D36")
    assert "the bar sizes are" in models.problem.text()
    user.enter_cell(models.editor.schedules["columns"], 0, "bars_x", "6-D35")
    assert models.model.storeys[0].columns[0].bars_x == "6-D35" and not models.problem.text()


def test_an_eccentric_floors_inertia_follows_its_mass_until_one_is_typed(user, models):
    user.menu(models.new, "Examples", "eccentric-c-w1")
    editor = models.editor
    user.enter_cell(editor.storeys, 0, "mass", "1200")
    assert models.model.storeys[0].inertia == pytest.approx(100 * (30**2 + 18**2))
    assert "30 × 18 m" in editor.inertia_source.text()
    user.click(editor.inertia)
    user.accept(length="40", width="20")
    for mass in ("none", "600"):
        user.enter_cell(editor.storeys, 0, "mass", mass)
    assert models.model.storeys[0].inertia == pytest.approx(50 * (40**2 + 20**2))
    user.enter_cell(editor.storeys, 0, "inertia", "70000")
    user.enter_cell(editor.storeys, 0, "mass", "900")
    assert models.model.storeys[0].inertia == 70_000 and "as entered" in editor.inertia_source.text()


def test_the_plan_and_the_table_give_the_legal_eccentricity_ratio(user, models):
    models.add(awkward("podium"))
    user.wait()
    (column,) = [each for each in models.properties.storeys.table.columns if each.label == "Rey"]
    assert column.text(len(column.values) - 1) == "0.460"
    assert "ex = 5.83 m, ey = 0.00 m, Rex = 0.000, Rey = 0.460" in models.editor.plan.drawing.note


def test_uneven_damping_is_shown_and_can_be_evened(user, models):
    models.add(awkward("walls-one-way"))
    user.wait()
    assert "gets 7.1% damping" in models.properties.notice.text()
    assert [models.properties.modes.table.columns[-1].text(row) for row in (0, 1)] == ["3.0", "7.1"]
    user.fill(models.editor.forms[-1], anchor="Each direction")
    user.wait()
    assert [models.properties.modes.table.columns[-1].text(row) for row in (0, 1)] == ["3.0", "3.0"]
    assert not models.properties.notice.text()
    user.fill(models.editor.forms[-1], kind="Rayleigh")
    assert (models.model.damping.kind, models.model.damping.anchor) == ("rayleigh", None)


def test_a_crushed_pier_is_marked_at_its_mass(user, models):
    models.add(awkward("crushed-pier"))
    user.wait()
    assert any("cannot carry its weight" in form.complaint for form in models.editor.forms)


def test_a_storey_table_with_a_title_a_units_row_and_a_total(user, models, pick, tmp_path):
    user.menu(models.new, "Shear building by the Ai distribution…")
    user.accept(storeys="4")
    pick(tmp_path / "a.csv").write_text("Job;2024\nstorey;mass;height\n;t;m\nRF;300;3,5\nB1F;400;4\nTotal;700;7,5\n")
    user.click(models.editor.storeys.load)
    assert "were left out: 6" in user.dialog.notice.text()
    user.click(user.dialog.buttons.button(OK))
    assert [(storey.mass, storey.height) for storey in models.model.storeys] == [(400, 4), (300, 3.5)]


def test_columns_are_assigned_by_hand_and_curves_are_fitted(user, models):
    user.menu(models.new, "Shear building")
    QApplication.clipboard().setText("H\tLoad\tWeight (kN)\n300\t980.665\t1\n450\t1961.33\t2\n")
    user.menu(models.editor.storeys.view, "Paste")
    dialog = user.dialog
    user.choose(dialog.quantities[1], "Mass")
    for box, text in ((dialog.units[0], "cm"), (dialog.units[1], "kN"), (dialog.order, "From the top")):
        assert not dialog.buttons.button(OK).isEnabled()
        box.setCurrentText(text)
    assert "Weight (kN)" in dialog.notice.text()
    user.click(dialog.buttons.button(OK))
    assert [(each.height, each.mass) for each in models.model.storeys] == [(4.5, 200), (3, 100)]

    QApplication.clipboard().setText("1\t300\t1\t500\n10\t900\t12\t1500\n40\t990\t40\t1640\n")
    user.menu(models.editor.fit, "From the clipboard")
    dialog = user.dialog
    for box, text in ((dialog.drift_unit, "mm"), (dialog.shear_unit, "kN"), (dialog.order, "From the top")):
        box.setCurrentText(text)
    assert len(dialog.plot.figure.series) == 4
    user.click(dialog.buttons.button(OK))
    springs = [(*each.spring.crack_point, *each.spring.yield_point) for each in models.model.storeys]
    assert springs == [
        pytest.approx(corners, rel=0.005) for corners in ((0.001, 500, 0.012, 1500), (0.001, 300, 0.01, 900))
    ]


def test_inputs_follow_the_display_units_and_order(user):
    for entries in (("Mass or weight", "Weight in kN"), ("Length unit", "cm"), ("Storey order", "From the ground up")):
        user.main_menu("View", *entries)
        user.wait()
    user.show(models := user.window.models)
    user.menu(models.new, "Shear building")
    sheet = models.editor.storeys
    for key, text in (("mass", "4903.325"), ("stiffness", "9000"), ("yield_deformation", "2.5")):
        user.enter_cell(sheet, 0, key, text)
    first = models.model.storeys[0]
    assert (first.mass, first.spring.stiffness, first.spring.yield_deformation) == pytest.approx((500, 9e5, 0.025))
    assert sheet.model.index(0, 2).data() == "4903.325"
    user.enter_cell(sheet, 0, "yield_deformation", "0.1")
    assert f"yield force / stiffness = {first.spring.yield_force / 9000:g}," in models.problem.text()


@pytest.mark.parametrize("kind", kind_names())
@pytest.mark.slow
def test_a_typo_anywhere_is_marked_under_the_label_on_screen(user, models, kind):
    user.menu(models.new, kind_names()[kind])
    editor, document = models.editor, user.window.document
    for sheet in editor.findChildren(Sheet):
        if not sheet.rows:
            sheet.add_row()
        for place, column in enumerate(sheet.columns):
            if not column.text and column.is_open(sheet.model.rows[0]):
                sheet.model.setData(sheet.model.index(0, place), "12O0")
                # Of a pair, the other half is missing too.
                assert f", {column.label[:6]}" in models.problem.text() and "[" not in models.problem.text()
                assert sheet.model.index(0, place).data(Qt.ItemDataRole.BackgroundRole) is not None
                for spring in editor.findChildren(SpringEditor):
                    spring.form.edited.emit()
                models.grab()
                while user.project.drafts:
                    document.undo_stack.undo()
    for form in editor.findChildren(Form):
        for name, widget in form.inputs.items():
            if isinstance(widget, QLineEdit) and widget.isVisible() and name != "name":
                before = widget.text()
                user.type(widget, "12O0")
                assert form.complaint == "“12O0” is not a number" and widget.property("wrong")
                user.type(widget, before)
    user.wait()
