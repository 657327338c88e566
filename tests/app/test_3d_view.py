"""The 3D view, through its controls and by its pixels."""

from itertools import combinations

import numpy as np
import pypdf
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPdfWriter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from support.gui.scenes import bar, sample
from support.made import example
from yure.model.display.drafts import draft_of
from yure.model.display.scenes import ductility
from yure.model.grid_frame.members import members
from yure.show.drawing import MemberState, Pose
from yure_app.gui.appearance import theme
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.scene.raster import DepthBuffer, Faces

LEFT, NONE, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def view(qtbot):
    qtbot.addWidget(view := StructureView())
    view.resize(500, 420)
    view.show()
    view.picks = []
    view.part_picked.connect(lambda *pick: view.picks.append(pick))
    return view


def show(view, model, **pose):
    view.set_model(model)
    view.show_pose(Pose(**pose))
    QApplication.processEvents()


def pixel(view, point):
    """Where a point of the model is on the screen."""
    return view.sketch.to_pixels((view.sketch.drawing.scene.rotation @ point)[:2])


def click(view, point, modifier=NONE):
    QTest.mouseClick(view.sketch, LEFT, modifier, QPoint(*map(round, pixel(view, point))))
    return view.picks[-1]


def drag(view, by, button=LEFT):
    start = QPoint(200, 200)
    QTest.mousePress(view.sketch, button, pos=start)
    QTest.mouseMove(view.sketch, start + QPoint(*by))
    QTest.mouseRelease(view.sketch, button, pos=start + QPoint(*by))


def turn_to(view, azimuth, elevation):
    view.sketch.turned.emit(azimuth - 0.5, elevation - 0.35)


def picture(view):
    image = view.sketch.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1).copy()


def is_painted(view, points):
    pixels, paper = picture(view), view.sketch.theme.colour("paper").rgb()
    return [bool(pixels[int(y), int(x)] != paper) for x, y in (pixel(view, each) for each in points)]


def test_the_depth_buffer_keeps_the_nearest_face_at_every_pixel():
    random = np.random.default_rng(1)
    origins, firsts, seconds = random.uniform(-10, 60, (3, 40)), *random.uniform(-30, 30, (2, 3, 40))
    firsts[1, :8] = seconds[0, 4:12] = 0
    buffer = DepthBuffer(50, 40, -100, 150)
    buffer.fill(Faces(origins, firsts, seconds, np.arange(1, 41)))
    centres = np.indices((40, 50))[::-1].reshape(2, -1) + 0.5
    sides = np.stack([firsts[:2].T, seconds[:2].T], axis=2)
    a, b = np.linalg.solve(sides, centres - origins[:2].T[..., None]).transpose(1, 0, 2)
    depths = origins[2, :, None] + a * firsts[2, :, None] + b * seconds[2, :, None]
    depths[(a < 0) | (a > 1) | (b < 0) | (b > 1)] = -np.inf
    expected = np.where(np.isinf(depths).all(axis=0), 0, depths.argmax(axis=0) + 1)
    assert len(set(expected)) > 15 and (buffer.values.ravel() == expected).all()


@pytest.mark.parametrize(
    ("section", "roll", "painted", "bare"),
    [
        ("G", 0, [(0.14, 0.29), (-0.14, -0.29), (0, 0.1)], [(0.1, 0), (0.17, 0.29), (0.1, 0.32)]),
        ("G", 90, [(0.29, 0.14), (0.1, 0)], [(0, 0.1), (0.14, 0.29)]),
        ("G", 30, [(-0.1, 0.1732)], [(0.1, 0.1732)]),
        ("C", 0, [(0.192, 0.192), (0, 0.192)], [(0.1, 0.1), (0, 0.22)]),
        ("P", 0, [(0.17, 0.17), (0, 0.24)], [(0.1, 0.1), (0.21, 0.21)]),
    ],
)
def test_a_section_seen_end_on_has_its_true_figure_and_roll(view, section, roll, painted, bare):
    model = bar((0, 0, 0), (6, 0, 0), section, roll_deg=roll)
    draft = draft_of(model)
    del draft["nodes"][0]["support"]
    view.show_draft(draft, Pose())
    turn_to(view, np.pi / 2, 0)
    assert is_painted(view, [(6, y, z) for y, z in painted + bare]) == [True] * len(painted) + [False] * len(bare)


def test_a_click_takes_what_is_in_front(view):
    model = sample("steel-hinges")
    show(view, model)
    turn_to(view, 0, 0)
    geometry = model.geometry
    middles = geometry.positions[geometry.members.ends].mean(axis=1)
    in_row = np.flatnonzero((middles[:, 0] == 7.2) & (middles[:, 2] == 2.3))
    front, back = in_row[middles[in_row, 1].argmin()], in_row[middles[in_row, 1].argmax()]
    assert front != back and click(view, middles[back]) == ("members", front, False)
    view.sketch.turned.emit(np.pi, 0)
    assert click(view, middles[front], SHIFT) == ("members", back, True)
    QTest.mouseClick(view.controls.solid, LEFT)
    assert not view.sketch.drawing.scene.solids and click(view, middles[front]) == ("members", back, False)
    assert click(view, (3.6, 0, 2.3)) == ("", -1, False)


@pytest.mark.parametrize(
    ("name", "key"), [("braces-oil", "braces"), ("braces-oil", "dampers"), ("isolated-vertical", "bearings")]
)
def test_devices_and_nodes_are_picked_in_an_elevation(view, name, key):
    model = sample(name)
    show(view, model)
    geometry, links = model.geometry, getattr(model.geometry, key)
    ends = geometry.positions[links.ends[0]]
    axis = "y" if ends[0, 1] == ends[1, 1] else "x"
    view.choice.setCurrentText(f"Elevation, {axis} = {ends[0, 'xy'.index(axis)]:g} m")
    assert click(view, 0.6 * ends[0] + 0.4 * ends[1]) == (key, 0, False)
    assert click(view, ends[1]) == ("nodes", links.ends[0, 1], False)


def test_dragging_turns_or_moves_and_the_wheel_zooms_about_the_pointer(view):
    show(view, sample("steel-hinges"))
    points = np.array([(0, 0, 0), (20, 14, 12.4)])

    def places():
        return np.array([pixel(view, each) for each in points])

    fitted = places()
    drag(view, (30, -10), Qt.MouseButton.MiddleButton)
    assert places() == pytest.approx(fitted + np.array([30, -10]))
    moved, at = places(), QPointF(*places()[0])
    wheel = QWheelEvent(
        at, at, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, NONE, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view.sketch, wheel)
    assert places() == pytest.approx(moved[0] + 1.25**2 * (moved - moved[0]))
    QTest.mouseClick(view.controls.fit, LEFT)
    assert places() == pytest.approx(fitted)
    drag(view, (50, 0))
    assert view.sketch.drawing.scene.rotation[0] == pytest.approx([1, 0, 0]) and view.picks == []


def test_an_edit_keeps_the_zoom_and_the_view_but_another_building_is_fitted(view):
    model = sample("steel-hinges")
    show(view, model)
    view.choice.setCurrentText("Elevation, y = 8 m")
    for _ in range(8):
        QTest.keyClick(view.sketch, Qt.Key.Key_Plus)
    zoomed, draft = pixel(view, np.zeros(3)), draft_of(model)
    draft["floors"][0]["level"] = 3.0
    view.show_draft(draft, Pose())
    assert view.choice.currentText() == "Elevation, y = 8 m" and pixel(view, np.zeros(3)) == pytest.approx(zoomed)
    show(view, bar((0, 0, 0), (0, 0, 4)))
    assert all(view.sketch.rect().contains(*map(round, pixel(view, (0, 0, z)))) for z in (0, 4))


@pytest.mark.parametrize("names", ["Node names", "Member names", "Section names"])
@pytest.mark.parametrize("model", [lambda: sample("braces-oil"), lambda: example("frame-15")])
def test_labels_never_overlap(view, model, names):
    show(view, model())
    next(each for each in view.controls.names.menu().actions() if each.text() == names).trigger()
    picture(view)
    boxes = [box for _, box in view.sketch.written]
    assert len(boxes) > 30 and not any(one.intersects(other) for one, other in combinations(boxes, 2))


def test_diagrams_are_offered_with_forces_and_one_at_a_time(view):
    model = sample("steel-hinges")
    show(view, model)
    buttons = view.controls.diagrams
    assert not buttons["M"].isVisible()
    forces = np.zeros((len(model.members), 12))
    forces[0, [0, 6]], forces[5, 4] = (250, -250), 77
    show(view, model, members=MemberState(end_forces=forces))
    for key, value in (("N", "-250"), ("M", "77.0")):
        QTest.mouseClick(buttons[key], LEFT)
        picture(view)
        assert [text for text, _ in view.sketch.written if text not in "XYZ"] == [value]
    QTest.mouseClick(buttons["M"], LEFT)
    assert view.sketch.drawing.scene.solids and not any(each.isChecked() for each in buttons.values())


def test_a_faulty_draft_is_drawn_with_its_indices_and_its_fault(view):
    model = sample("braces-oil")
    draft = draft_of(model)
    draft["members"][0]["end"], draft["members"][1]["section"] = "nowhere", None
    draft["members"][2] |= {"end": draft["members"][2]["start"], "rigid_ends": [None, "a"], "roll_deg": "b"}
    draft["sections"][0]["depth"], draft["floors"][0]["centre"] = -1, None
    draft["floors"][1]["level"], draft["braces"][0] = 99.0, {}
    draft["nodes"] += [{"name": "<b>loose</b>", "position": [30, 0, 0]}, {"position": [1, None, 2]}, {"position": "x"}]
    faulty = [("members", 0), ("members", 2), ("nodes", len(model.nodes)), ("nodes", 999), ("floors", 1)]
    view.show_draft(draft, Pose(faulty=faulty))
    red = view.sketch.theme.colour("error").rgb()
    for point in (model.geometry.positions[model.geometry.members.ends[0, 0]], (30, 0, 0)):
        x, y = pixel(view, point)
        assert picture(view)[int(y), int(x)] == red
    assert "<b>loose</b>" in [text for text, _ in view.sketch.written]
    assert click(view, (30, 0, 0)) == ("nodes", len(model.nodes), False)
    drawn = view.sketch.drawing.scene.targets[0].indices
    assert drawn.tolist() == list(range(1, len(model.members)))
    for index in range(view.choice.count()):
        view.choice.setCurrentIndex(index)
        assert len(np.unique(picture(view))) > 10


@pytest.mark.parametrize("draft", [{}, {"nodes": [{"name": "a", "position": [0, 0, 0]}], "members": [{"start": "a"}]}])
def test_a_draft_with_next_to_nothing_can_be_turned_and_clicked(view, draft):
    view.show_draft(draft, Pose(faulty=[("members", 0)]))
    drag(view, (20, 20))
    picture(view)
    assert click(view, (0, 0, 0)) == (("nodes", 0, False) if draft else ("", -1, False))


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_a_copied_picture_has_the_solids_and_the_hinges(view, colours):
    view.sketch.theme = colours
    show(view, bar((0, 0, 0), (6, 0, 0)), members=MemberState(hinge_ductilities=np.array([[0, 2.5]])))
    next(each for each in view.sketch.actions() if each.text() == "Copy picture").trigger()
    image = QApplication.clipboard().image()

    def colour_at(point):
        return image.pixelColor(*map(round, 2 * pixel(view, point))).name()

    assert colour_at((6 - 0.3 - 0.06 * 6, 0, 0)) == ductility.COLOURS[1]
    assert colour_at((3, 0, 0)) != colour_at((3, 0, 1)) == colours.roles["paper"]


def test_a_grid_frames_hinge_is_graded_and_picked(view):
    model = example("frame-15")
    count = 2 * len(members(model).bending) + len(members(model).panels) + len(members(model).edges)
    states, ductilities, chosen = np.zeros(count, dtype=int), np.zeros(count), []
    hinge = 2 * len(members(model).bending) - 1
    states[hinge], ductilities[hinge] = 2, 4.5
    show(view, model, states=states, ductilities=ductilities)
    view.sketch.picked.connect(chosen.append)
    (dot,) = [each for each in view.sketch.drawing.shapes if each.colour == ductility.COLOURS[3]]
    for _ in range(2):
        QTest.keyClick(view.sketch, Qt.Key.Key_Plus)
    QTest.mouseClick(view.sketch, LEFT, pos=QPoint(*map(round, view.sketch.to_pixels(dot.points[0]))))
    assert chosen == [hinge] and view.picks == []


def test_a_run_that_has_diverged_is_still_drawn(view):
    model = sample("steel-hinges")
    moved = np.zeros((len(model.nodes), 6))
    moved[-1], moved[-2] = np.nan, -np.inf
    show(view, model, members=MemberState(moved))
    assert is_painted(view, [(20, 0, 2.3)]) == [True]


def test_solids_stay_opaque_in_a_pdf(view, tmp_path):
    show(view, sample("steel-hinges"))
    writer = QPdfWriter(str(tmp_path / "view.pdf"))
    with QPainter(writer) as painter:
        view.sketch.paint_into(painter, QRectF(0, 0, 5000, 4000))
    (page,) = pypdf.PdfReader(tmp_path / "view.pdf").pages
    opacity, of_images = 1.0, []
    for operands, operator in page.get_contents().operations:
        if operator == b"gs":
            opacity = page["/Resources"]["/ExtGState"][operands[0]].get("/ca", 1.0)
        of_images += [opacity] * (operator == b"Do")
    assert of_images == [1.0]
