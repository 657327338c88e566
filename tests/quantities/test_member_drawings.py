"""A member model's diagrams, deflections, plans and elevations, against closed forms."""

import math

import numpy as np
import pytest

from support.gui.scenes import SECTIONS, bar, fixed_beam_forces, sample
from yure.model.display.drafts import draft_of
from yure.model.display.kinds import display_of
from yure.model.display.scenes import ductility, profiles
from yure.model.display.scenes.cuts import Cut, elevations
from yure.model.display.scenes.member_model import MemberView, member_views, report_elevations
from yure.model.display.scenes.skeleton import Skeleton
from yure.show.drawing import MemberState, Pose
from yure.show.scene import Look

ALONG_X, PLAN = Cut("", "elevation", 0.0), Cut("", "plan", 0.0)


def drawn(model, cut=ALONG_X, diagram="", **state):
    pose = Pose(members=MemberState(**state), look=Look(False, diagram=diagram), viewpoint=(0.0, 0.0))
    return MemberView(Skeleton.of(model), cut)(pose)


def values(drawing):
    """Each written value with its point, from the left and then from below."""
    (shape,) = [each for each in drawing.shapes if each.kind == "labels"]
    return sorted((*point.round(6).tolist(), float(shape.text_of(index))) for index, point in enumerate(shape.points))


def outline(drawing):
    """The points of a moment diagram's curve."""
    (area,) = [each for each in drawing.shapes if each.kind == "polygon"]
    return area.points[1:-1]


@pytest.mark.parametrize("cut", [ALONG_X, PLAN, None])
@pytest.mark.parametrize("ends", [((0, 0, 0), (6, 0, 0)), ((6, 0, 0), (0, 0, 0))])
def test_a_fixed_beams_moment_is_a_parabola_on_the_tension_side(cut, ends):
    drawing = drawn(bar(*ends), cut, "M", end_forces=fixed_beam_forces(20, 6))
    x, y = outline(drawing).T
    hogging = 20 * (6**2 / 12 - x * (6 - x) / 2)
    assert y[0] > 0 and y == pytest.approx(hogging * y[0] / 60)
    assert [value for *_, value in values(drawing)] == [60, 30, 60]
    assert drawing.note == "M in kN·m, largest 60.0"


@pytest.mark.parametrize("cut", [ALONG_X, PLAN])
@pytest.mark.parametrize("ends", [((0, 0, 0), (6, 0, 0)), ((6, 0, 0), (0, 0, 0))])
def test_a_clockwise_shear_is_positive_whichever_way_the_beam_runs(cut, ends):
    (_, above, left), (_, below, right) = values(drawn(bar(*ends), cut, "Q", end_forces=fixed_beam_forces(20, 6)))
    assert (left, right) == (60, -60) and above > 0 > below


def test_a_plan_shows_a_beam_along_y_as_seen_from_the_right():
    model, forces = bar((0, 0, 0), (0, 6, 0)), fixed_beam_forces(20, 6)
    assert outline(drawn(model, PLAN, "M", end_forces=forces))[6, 0] > 0
    assert [(y < 3, value) for _, y, value in values(drawn(model, PLAN, "Q", end_forces=forces))] == [
        (True, 60),
        (False, -60),
    ]


def test_a_propped_beams_crest_is_at_five_eighths():
    w, length = 16, 8
    forces = np.zeros((1, 12))
    forces[0, [2, 4, 8]] = 5 * w * length / 8, -w * length**2 / 8, 3 * w * length / 8
    hogging, (x, y, sagging) = values(drawn(bar((0, 0, 0), (length, 0, 0)), diagram="M", end_forces=forces))
    assert (hogging[2], x, sagging) == (w * length**2 / 8, 5, 9 * w * length**2 / 128) and y < 0


@pytest.mark.parametrize("roll", [0, 30, 90])
def test_a_column_pushed_to_the_right_has_tension_on_the_left_of_its_foot(roll):
    model = bar((0, 0, 0), (0, 0, 4), roll_deg=roll)
    axes, push = model.geometry.members.axes[0], np.array([10.0, 0, -50])
    forces = np.concatenate([axes @ each for each in (-push, -np.cross((0, 0, 4), push), push, np.zeros(3))])[None]
    ((x, y, moment),) = values(drawn(model, diagram="M", end_forces=forces))
    assert moment == 40 and x < 0 and y < 1
    assert [values(drawn(model, diagram=each, end_forces=forces))[0][2] for each in "QN"] == [10, -50]


def test_a_diagram_stops_at_the_rigid_ends_and_keeps_the_scale_of_the_peaks():
    model, forces = bar((0, 0, 0), (7, 0, 0), rigid_ends=(0.25, 0.75)), fixed_beam_forces(20, 6)
    full = outline(drawn(model, diagram="M", end_forces=forces))
    halved = outline(drawn(model, diagram="M", end_forces=forces / 2, peak_end_forces=np.abs(forces)))
    assert full[[0, -1], 0] == pytest.approx([0.25, 6.25]) and halved[:, 1] == pytest.approx(full[:, 1] / 2)


def test_braces_have_their_axial_force():
    model = sample("braces-oil")
    forces = np.zeros(len(model.braces))
    forces[2] = -123
    drawing = drawn(model, None, "N", end_forces=np.zeros((len(model.members), 12)), brace_forces=forces)
    assert [value for *_, value in values(drawing)] == [-123]


def curve(drawing):
    pieces = drawing.scene.targets[0].ends
    return np.vstack([pieces[:, 0], pieces[-1:, 1]])[:, :2].T


@pytest.mark.parametrize(("cut", "components"), [(ALONG_X, [2, 4]), (PLAN, [1, 5])])
def test_a_cantilever_bends_as_a_cubic(cut, components):
    moved = np.zeros((2, 6))
    moved[1, components] = 0.6, 1.5 * 0.6 / 6 * (-1 if cut is ALONG_X else 1)
    x, y = curve(drawn(bar((0, 0, 0), (6, 0, 0)), cut, displacements=moved))
    assert len(x) > 4 and y == pytest.approx(0.6 * x**2 * (18 - x) / (2 * 6**3))


@pytest.mark.parametrize(
    ("releases", "factor"),
    [({}, 1), ({"release_end": ["my"]}, 2), ({"release_start": ["my"], "release_end": ["my"]}, 5)],
)
def test_a_loaded_beam_sags_as_its_ends_allow(releases, factor):
    model = bar((0, 0, 0), (6, 0, 0), load=(0, 0, -20), **releases)
    x, y = curve(drawn(model, displacements=np.zeros((2, 6)), sag_factor=100.0))
    assert y[x == 3] == pytest.approx(-100 * factor * 20 * 6**4 / 384 / SECTIONS[0].elasticity.bending[0])


@pytest.mark.parametrize("section", SECTIONS[:1] + SECTIONS[2:])
def test_a_sections_plates_have_its_area(section):
    plates = profiles.profile_of(vars(section)).exact
    assert np.abs(np.linalg.det(plates[:, 1:])).sum() == pytest.approx(section.shape.area, rel=0.06)


def test_hinges_take_the_colour_of_their_ductility():
    drawing = drawn(bar((0, 0, 0), (6, 0, 0)), hinge_ductilities=np.array([[0.99, 3.0]]))
    ((colour, x),) = [
        (each.colour, each.points[0, 0]) for each in drawing.shapes if each.kind == "dot" and len(each.points)
    ]
    assert ("μ 3–4", colour, "area") in drawing.legend and 5 < x < 6
    assert ductility.bands(np.array([0, 1, 1.99, 2, 4, 40, np.nan])).tolist() == [-1, 0, 0, 1, 3, 3, -1]


def test_levels_and_lines_are_found_from_the_members():
    model = sample("steel-hinges")
    titles = list(display_of(model).views())
    assert titles[:3] == ["3D", "Plan, z = 16.3 m", "Plan, z = 12.4 m"]
    lines = "y = 0", "y = 8", "y = 14", "x = 0", "x = 7.2", "x = 13.6", "x = 20"
    assert titles[6:] == [f"Elevation, {each} m" for each in lines]


def test_a_frame_that_is_turned_in_plan_has_the_same_elevations():
    def sizes(draft):
        views = [each for each in member_views(Skeleton(draft)).values() if each.cut and each.cut.kind == "elevation"]
        widths = [np.ptp(each(Pose()).scene.targets[0].ends[..., 0]) for each in views]
        return sorted(
            (len(each.shown.links["members"].ends), round(w, 1)) for each, w in zip(views, widths, strict=True)
        )

    draft = draft_of(sample("steel-hinges"))
    before, (cosine, sine) = sizes(draft), (math.cos(0.6), math.sin(0.6))
    for node in draft["nodes"]:
        x, y, z = node["position"]
        node["position"] = [round(cosine * x - sine * y + 500, 3), round(sine * x + cosine * y, 3), z]
    assert len(before) == 7 and sizes(draft) == before


def test_the_report_has_the_whole_model_and_dimensioned_cuts():
    whole, *cuts = display_of(sample("steel-hinges")).drawings()
    assert whole.scene.solids and [each.title[:4] for each in cuts] == ["Elev"] * 6 + ["Plan"] * 3
    assert {"7.2", "6.4", "4.6", "3.9"} <= {shape.text for shape in cuts[0].shapes}


def test_the_report_has_the_elevation_of_every_frame_that_differs():
    draft = draft_of(sample("steel-hinges"))
    before = [each.cut.title for each in report_elevations(Skeleton(draft))]
    skeleton = Skeleton(draft)
    left_out = [each for each in elevations(skeleton) if each.title not in before][-1]
    nodes = np.flatnonzero(left_out.holds(skeleton.positions))
    draft["braces"] = [{"start": skeleton.name("nodes", nodes[0]), "end": skeleton.name("nodes", nodes[-1])}]
    assert left_out.title in [each.cut.title for each in report_elevations(Skeleton(draft))]
