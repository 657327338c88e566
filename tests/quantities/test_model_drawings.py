"""Where the parts of a displaced model are drawn. Twist is small and anticlockwise."""

import numpy as np
import pytest

from support.checks import close
from support.exact import Section, kent_park, pier_model
from support.lopsided import lopsided
from yure.model.display.kinds import display_of
from yure.show.drawing import Pose

MOVED = np.array([(0.3, -0.2, 0.02), (0.7, 0.4, -0.05)])


def drawn(model, view, **pose):
    return display_of(model).views()[view](Pose(**pose)).shapes


def keyed(shapes):
    return {shape.key: np.array(shape.points) for shape in shapes if shape.key is not None}


def carried(point, centre, moved):
    return point + moved[:2] + np.cross((0, 0, moved[2]), (*np.subtract(point, centre), 0))[:2]


def test_each_kind_has_the_views_that_are_checked_here():
    views = {
        kind: list(display_of(lopsided(kind)[0]).views()) for kind in ("shear", "mss", "eccentric", "frame", "pier")
    }
    assert views == {
        "shear": ["Elevation"],
        "mss": ["Plan"],
        "eccentric": ["Whole building", "Plan"],
        "frame": [*(f"Frame line {name}" for name in ("Y1", "Y2", "X1", "X2")), "Plan", "3D"],
        "pier": ["Elevation X and base section", "Elevation Y and base section", "Base section"],
    }


def test_a_shear_buildings_columns_run_from_floor_to_displaced_floor():
    model, sways = lopsided("shear")[0], [0, 0.3, -0.2, 0.9]
    columns, still = (keyed(drawn(model, "Elevation", displacements=each)) for each in (np.c_[sways[1:]], None))
    for storey, levels in enumerate([(0, 4.5), (4.5, 7.5), (7.5, 11.1)]):
        close(columns[storey][[0, -1]] - (still[storey][0, 0], 0), np.c_[sways[storey : storey + 2], levels], 1e-9)


def test_the_springs_of_an_mss_run_from_the_mass_to_their_own_bearings():
    springs = keyed(drawn(lopsided("mss")[0], "Plan", displacements=MOVED[:1, :2]))
    for index, angle in enumerate(np.radians([0, 45, 90, 135])):
        close(springs[index][0], (0.3, -0.2), 1e-9)
        close(springs[index][-1] @ (-np.sin(angle), np.cos(angle)), 0, 0)


@pytest.mark.parametrize("storey", [0, 1])
def test_a_plan_moves_rigidly_about_its_own_centre_of_mass(storey):
    model, parts = lopsided("eccentric")
    centre, shapes = parts.centres[storey], drawn(model, "Plan", displacements=MOVED, storey=storey)
    frames, still = model.storeys[storey].frames, keyed(drawn(model, "Plan", storey=storey))
    for index, frame in enumerate(frames, 5 * storey):
        close(still[index][:, int(frame.direction == "x")], [frame.position] * 2, 1e-9)
        close(keyed(shapes)[index], [carried(end, centre, MOVED[storey]) for end in still[index]], 1e-9)
    rigidity = [
        np.average([f.position for f in group], weights=[f.spring.stiffness for f in group])
        for group in (frames[2:], frames[:2])
    ]
    marks = {shape.kind: shape.points[0] for shape in shapes}
    close(marks["ring"], carried(rigidity, centre, MOVED[storey]), 1e-9)
    close(marks["dot"], centre + MOVED[storey, :2], 1e-9)


def test_the_slanted_view_moves_each_end_of_a_frame_with_its_own_floor():
    """A metre along Y is drawn 0.55 to the right and 0.3 up."""
    model, parts = lopsided("eccentric")
    panels, still = (keyed(drawn(model, "Whole building", displacements=each)) for each in (MOVED, None))
    for index, storey in enumerate(parts.storeys):
        ends = keyed(drawn(model, "Plan", storey=storey))[index]
        foot, head = (
            [carried(end, parts.centres[floor], MOVED[floor]) - end if floor >= 0 else (0, 0) for end in ends]
            for floor in (storey - 1, storey)
        )
        close(panels[index] - still[index], np.array(foot + head[::-1]) @ [(1, 0), (0.55, 0.3)], 1e-9)


@pytest.mark.parametrize(("line", "axis"), [("Y1", 0), ("Y2", 0), ("X1", 1), ("X2", 1)])
def test_a_frame_lines_hinges_sit_on_their_members_and_sway_with_that_line(line, axis):
    model, parts = lopsided("frame")

    def at(place, level):
        point = (0, 7)[int(place[1]) - 1], (0, 5)[int(place[4]) - 1]
        point = carried(point, parts.centres[level - 1], MOVED[level - 1]) if level else point
        return np.array([point[axis], (0, 4, 7.2)[level]])

    expected = {}
    for index, (name, storey) in enumerate(zip(parts.names, parts.storeys, strict=True)):
        if name.count(line) == 2:
            start, end = at(name, storey + 1), at(name[6:], storey + 1)
        elif line in name and f" {'XY'[axis]} " in name:
            start, end = at(name, storey), at(name, storey + 1)
        else:
            continue
        expected[index] = [start + (0.2 if name.endswith("i") else 0.8) * (end - start)]
    hinges = keyed(drawn(model, f"Frame line {line}", displacements=MOVED))
    assert list(hinges) == list(expected)
    close(list(hinges.values()), list(expected.values()), 1e-9)


def test_a_frames_plan_shows_columns_to_size_and_the_centre_of_mass():
    shapes = drawn(lopsided("frame")[0], "Plan", storey=1)
    columns = [(*each.points.mean(axis=0), *np.ptp(each.points, axis=0)) for each in shapes if each.kind == "polygon"]
    close(columns, [(0, 0, 0.7, 0.5), (0, 5, 0.7, 0.5), (7, 0, 0.45, 0.55), (7, 5, 0.45, 0.55)], 1e-9)
    close([each.points[0] for each in shapes if each.kind == "dot"], [(2.8, 3.1)], 1e-9)


@pytest.mark.parametrize(("axis", "half"), [(0, 1.0), (1, 0.7)])
def test_a_piers_elements_follow_their_nodes_and_stand_for_their_lower_sections(axis, half):
    moved = np.array([(0, 0), (0.1, -0.2), (0.4, -0.5), (0.9, -1.1)])
    elements = keyed(drawn(lopsided("pier")[0], f"Elevation {'XY'[axis]} and base section", displacements=moved[1:]))
    assert list(elements) == [1 + axis, 7 + axis, 13 + axis]
    for foot, corners in enumerate(elements.values()):
        sides = (foot, -half), (foot, half), (foot + 1, half), (foot + 1, -half)
        close(corners, [(moved[node, axis] + side, 3 * node) for node, side in sides], 1e-9)


def test_the_base_section_is_compressed_on_the_side_that_the_pier_leans_to():
    """Strain is −0.0005 + 0.002·x + 0.0015·y. Concrete peaks at 0.002 and bars yield at 0.001725."""
    pier, strains = pier_model(kent_park(24e3, 0.002, 20e3, 0.01)), np.array([-5e-4, 2e-3, 1.5e-3])
    *cells, _, elastic, yielded = drawn(pier, "Base section", deformations=strains)
    shares = [(strains[0] + cell.points.mean(axis=0) @ strains[1:]) / 0.002 for cell in cells]
    assert [cell.colour for cell in cells] == [3 if share > 1 else 2 if share > 0 else "muted" for share in shares]
    assert sorted(map(tuple, yielded.points)) == [(-0.9, -0.6), (-0.35, -0.55), (0.9, 0.6)]
    assert sorted(map(tuple, [*elastic.points, *yielded.points])) == sorted(map(tuple, Section(pier).bars))


@pytest.mark.parametrize(("kind", "factor"), [("shear", 50), ("pier", 50), ("frame", 20), ("mss", 50)])
def test_magnification_is_the_round_factor_below_the_room_to_move(kind, factor):
    """Room of 11.1/4, 9/4, 0.12·7.2 and 2.5 m, over a peak of 0.04 m: 69, 56, 21.6 and 62.5."""
    assert display_of(lopsided(kind)[0]).magnification(np.array([(0.01, -0.04, 0.0)])) == factor


def test_magnification_of_a_plan_leaves_room_for_its_twist():
    """The plan is 17 m long: room of 0.15·17 m, over 0.04 + 0.005·17/2 m, is 30.9."""
    assert display_of(lopsided("eccentric")[0]).magnification(np.array([(0.01, -0.04, -0.005)])) == 30
