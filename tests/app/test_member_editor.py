"""Making and editing member models in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

import yure
from support.frames import regular_frame
from support.gui.user import CONTROL, LEFT
from support.made import example
from yure.model.display.members.columns import part_sheets
from yure_app.gui.models.members.rows import matching

pytestmark = pytest.mark.slow


def portal():
    return yure.steel_frame(
        name="Portal",
        spans_x=[6.0],
        spans_y=[5.0],
        heights=[4.0],
        floor_loads=[8.0],
        columns=[{"size": "□-300x300x12"}],
        beams=[{"size": "H-400x200x8x13"}],
    )


@pytest.fixture
def models(user):
    user.show(user.window.models)
    user.window.models.add(portal())
    user.wait()
    return user.window.models


def shown(user, models, key):
    table, editor = models.editor.tables[key], models.editor
    user.show(editor.loads if table.sheet.fixed else table)
    user.show(table)
    return table


def cell(table, line, label):
    return table.model.index(line, [each.label for each in table.columns].index(label))


def click(table, line, label, modifier=Qt.KeyboardModifier.NoModifier):
    table.view.scrollTo(index := cell(table, line, label))
    QTest.mouseClick(table.view.viewport(), LEFT, modifier, table.view.visualRect(index).center())


def type_here(user, table, text):
    QTest.keyClick(table.view, text[0])
    editor = table.view.indexWidget(table.view.currentIndex())
    QTest.keyClicks(editor, text[1:])
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()
    user.wait()


def enter(user, table, line, label, text):
    click(table, line, label)
    type_here(user, table, text)


def paste(user, table, text):
    QApplication.clipboard().setText(text.replace("|", "\t"))
    user.menu(table.view, "Paste")
    user.wait()


def test_the_tables_and_the_drawing_share_one_selection(user, models):
    editor = models.editor
    editor.structure.part_picked.emit("members", 5, False)
    editor.structure.part_picked.emit("members", 2, True)
    assert editor.tables["members"].isVisible() and editor.tables["members"].selected == [2, 5]
    assert shown(user, models, "member loads").selected == [2, 5]
    click(shown(user, models, "sections"), 0, "Name")
    assert editor.pose().selected == [("members", index) for index in range(4)]
    assert shown(user, models, "members").selected == []
    editor.structure.part_picked.emit("", -1, False)
    assert not editor.pose().selected


def test_many_rows_are_edited_at_once_and_undone_at_once(user, models):
    table = shown(user, models, "member loads")
    user.type(table.filter, "section=G1")
    assert table.count.text() == "4 / 8"
    click(table, 0, "wz")
    click(table, 2, "wz", CONTROL)
    type_here(user, table, "-11")
    assert [index for index, each in enumerate(models.model.members) if each.load == (0, 0, -11)] == [4, 6]
    user.window.document.undo_stack.undo()
    assert models.model == portal()
    table = shown(user, models, "members")
    QTest.keyClick(table.view, Qt.Key.Key_A, CONTROL)
    user.click(table.set_all)
    user.accept(place="Hinges", value4="Elastic")
    assert {each.hinges for each in models.model.members} == {None}


def test_renaming_carries_the_references_along(user, models):
    enter(user, shown(user, models, "nodes"), 4, "Name", "Top")
    enter(user, shown(user, models, "sections"), 1, "Name", "G9")
    enter(user, shown(user, models, "sections"), 1, "Size", "H-450x200x9x14 r13")
    model = models.model
    assert not user.project.drafts and (model.members[4].start, model.members[4].section) == ("Top", "G9")
    assert (model.sections[1].depth, model.sections[1].radius, model.sections[1].steel) == (0.45, 0.013, "SN400B")


def test_a_node_is_removed_with_its_members_after_saying_so(user, models, monkeypatch):
    asked = []
    monkeypatch.setattr("yure_app.gui.widgets.dialogs.confirm", lambda _, text: asked.append(text) or len(asked) > 1)
    table = shown(user, models, "nodes")
    click(table, 0, "Name")
    user.click(table.remove)
    assert "Members (1): C1 X1Y1-0/X1Y1-1" in asked[0] and models.model == portal()
    user.click(table.remove)
    assert (len(models.model.nodes), len(models.model.members)) == (7, 7)


def test_a_new_column_between_picked_nodes_has_interacting_hinges(user, models):
    editor, nodes = models.editor, shown(user, models, "nodes")
    paste(user, nodes, "Mast|0|0|7")
    assert "row 9 (Mast): nothing is joined" in models.problem.text() and editor.pose().faulty == [("nodes", 8)]
    editor.structure.part_picked.emit("nodes", 4, False)
    editor.structure.part_picked.emit("nodes", 8, True)
    members = shown(user, models, "members")
    user.click(members.add)
    added = models.model.members[-1]
    assert (added.start, added.end, added.hinges) == ("X1Y1-1", "Mast", "interacting") and members.selected == [8]
    editor.structure.part_picked.emit("", -1, False)
    paste(user, members, "|Mast|X2Y2-1|G1\n|Mast|X1Y2-1|G1")
    assert [each.hinges for each in models.model.members[-2:]] == ["bilinear"] * 2


def test_a_table_is_pasted_by_its_headings_but_never_without_units(user, models):
    table = shown(user, models, "nodes")
    paste(user, table, "Node|Z\nX1Y1-0|-500")
    assert "“Z” has no unit" in user.complaint()
    user.will_answer("Update")
    paste(user, table, "Node|Z (mm)\nX1Y1-0|-500")
    assert models.model.nodes[0].position == (0, 0, -0.5)
    before = models.model
    user.menu(table.view, "Copy all with headings")
    user.will_answer("Replace")
    user.menu(table.view, "Paste")
    assert models.model == before and not user.project.drafts


def test_an_error_is_shown_in_its_row_and_nothing_typed_is_lost(user, models):
    editor, table = models.editor, shown(user, models, "members")
    enter(user, table, 6, "Section", "G7")
    assert models.problem.text() == "Members, row 7 (G1), Section: there is no section “G7”"
    assert cell(table, 6, "Section").data(Qt.ItemDataRole.BackgroundRole) and editor.pose().faulty == [("members", 6)]
    sections = shown(user, models, "sections")
    click(sections, 1, "Name")
    user.click(sections.duplicate)
    assert sections.isVisible() and cell(sections, 2, "Name").data() == "G2"
    user.click(editor.show_fault)
    assert table.isVisible() and table.view.currentIndex() == cell(table, 6, "Section")
    enter(user, shown(user, models, "sections"), 2, "Name", "G7")
    assert not models.problem.text() and models.model.members[6].section == "G7"


def test_a_mechanism_and_a_wrong_mass_are_marked(user, models):
    editor = models.editor
    enter(user, floors := shown(user, models, "floors"), 0, "Mass", "240")
    assert "They differ most at floor 1" in cell(floors, 0, "Mass").data(Qt.ItemDataRole.ToolTipRole)
    assert editor.pose().faulty == [("nodes", index) for index in range(4, 8)]
    assert editor.summary.text() == "Loads 240 kN downward; masses weigh 2,354 kN"
    table = shown(user, models, "members")
    click(table, 0, "Release start")
    paste(user, table, "my mz|my mz\n" * 4)
    ((parts, index),) = editor.pose().faulty
    assert parts == "nodes" and editor.tables["nodes"].isVisible()
    assert models.problem.text().startswith(f"Nodes, row {index + 1} (X")


def test_a_model_without_floors_has_its_modes_and_pages(user, models):
    nodes = [each.replace(mass=each.vertical_mass, vertical_mass=None) for each in portal().nodes]
    models.add(model := portal().replace(nodes=nodes, floors=()))
    user.wait()
    assert models.properties.modes.table.columns[1].values[0] == pytest.approx(yure.modes(model).periods[0])
    user.look_through(models.editor.pages)
    assert [each.label for each in models.editor.computed.table.columns[:3]] == ["Section", "A", "Iy"]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("key", part_sheets())
def test_a_typo_in_any_cell_is_named_by_its_label_and_can_be_undone(user, models, key):
    models.add(model := yure.to_members(example("frame-15")) if key == "walls" else example("isolated-frame"))
    table, stack = shown(user, models, key), user.window.document.undo_stack
    for place, column in enumerate(table.columns):
        if place >= table.sheet.fixed and column.is_open(table.rows[0]) and column.place != ("name",):
            table.model.setData(table.model.index(0, place), "12O0")
            user.wait(lambda: user.project.drafts)
            user.wait()
            assert f", {column.label}: " in models.problem.text() and not models.grab().isNull()
            assert "12O0" in table.model.index(0, place).data().upper()
            stack.undo()
    assert models.model == model and not user.project.drafts


def test_the_dialog_generates_an_isolated_braced_frame(user, models):
    user.menu(models.new, "Steel frame from spans and schedules…")
    dialog = user.dialog
    user.fill(dialog.forms[0], spans_x="6, 6", spans_y="7", storeys="2")
    user.fill(dialog.forms[1], standing="On an isolation")
    user.show(braces := dialog.tables["braces"])
    user.click(braces.add)
    enter(user, braces, 0, "At X", "5")
    user.click(ok := dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))
    assert dialog.isVisible() and dialog.problem.text().startswith(
        "Braces, row 1 (V1), At X: must be numbers from 1 to 2"
    )
    enter(user, braces, 0, "At X", "2")
    assert dialog.summary.text() == f"24 nodes, 33 members, {12 * 7 * (12 + 2 * 7.5):,.0f} kN"
    user.click(ok)
    user.wait()
    model = models.model
    assert (len(model.bearings), model.clearances, model.braces[0].start) == (6, {0: 0.6}, "X2Y1-0")
    user.menu(models.new, "Steel frame from spans and schedules…")
    assert user.dialog.tables["braces"].rows[0]["x"] == "2"
    user.dialog.reject()


def test_a_frame_is_converted_and_the_differences_are_told(user, models):
    assert not models.convert.isVisible()
    models.add(example("frame-15"))
    user.click(models.convert)
    assert "gravity moments" in user.complaint() and models.model.walls
    models.add(regular_frame(3, 2, 3))
    user.click(models.convert)
    assert "gravity moments" in user.complaint()
    assert (models.model.kind, len(models.model.members)) == ("members", 3 * (12 + 17))


def test_a_floor_load_and_its_masses_are_one_step_of_undo(user, models):
    editor, floors = models.editor, shown(user, models, "floors")
    assert not editor.take_masses.isEnabled()
    enter(user, floors, 0, "Mass", "50")
    user.click(editor.take_masses)
    user.wait()
    before = models.model
    assert before.floors[0].mass == pytest.approx(240 / 9.80665)
    user.click(editor.spread_load)
    assert user.dialog.form.values()["load"] == 8
    user.accept(load="4")
    user.wait()
    assert editor.summary.text() == "Loads 120 kN downward; masses weigh 120 kN"
    user.window.document.undo_stack.undo()
    assert models.model == before


def test_an_error_is_red_even_while_its_cell_is_selected(user, models):
    enter(user, table := shown(user, models, "members"), 6, "End", "X9")
    colour = cell(table, 6, "Name").data(Qt.ItemDataRole.BackgroundRole)
    assert colour.red() > colour.green() and models.problem.objectName() == "void"
    box, picture = table.view.visualRect(cell(table, 6, "End")), table.view.viewport().grab().toImage()
    edge = picture.pixelColor(box.center().x(), box.top() + 1)
    assert edge.red() > 2 * edge.blue()


@pytest.mark.parametrize(
    ("text", "count"), [("z>3", 4), ("z = 4.00", 4), ("z>4", 0), ("z≧4 x<6", 2), ("z<=0 name=X1*", 2), ("name>1", 0)]
)
def test_a_filter_compares_numbers(text, count):
    rows = [each.model_dump() for each in portal().nodes]
    assert len(matching(rows, part_sheets()["nodes"].columns, text)) == count


def test_the_advised_damping_period_is_set_with_one_click(user, models):
    brace = yure.Brace(start="X1Y1-0", end="X1Y2-1", stiffness=1e5)
    models.add(portal().replace(braces=[brace, brace.replace(start="X2Y1-0", end="X2Y2-1")]))
    user.wait()
    caution = models.properties.notice.text()
    user.click(models.properties.set_period)
    user.wait()
    assert f"period to {models.model.damping.period} s" in caution and not models.properties.set_period.isVisible()
