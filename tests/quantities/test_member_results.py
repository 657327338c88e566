"""The tables of a member model and of its results, on a column that one brace holds along X."""

import math

import numpy as np
import pytest

import yure
from support.checks import check_figure, check_listing, check_table, in_every_unit
from support.member_cases import motion
from yure.analysis.dynamic.method import model_texts
from yure.analysis.gravity import display as gravity
from yure.analysis.history.display import part_forces
from yure.analysis.members.display import peak_tables
from yure.analysis.modal.display import shape_drawings
from yure.analysis.static.display import damage_order, of_part
from yure.model.display.kinds import display_of
from yure.model.display.members.tables import derived_tables, properties_table, weights_table

E, G, HEIGHT, MASS, WEIGHT, BRACE = 2.05e8, 7.9e7, 4.0, 10.0, 98.0, 3000.0
SIDE, WALL, STRESS = 0.3, 0.012, 3e5
INNER = SIDE - 2 * WALL
AREA, INERTIA, PLASTIC = SIDE**2 - INNER**2, (SIDE**4 - INNER**4) / 12, (SIDE**3 - INNER**3) / 4
SHEAR_AREA = 2 * WALL * (SIDE - WALL)
COLUMN = 1 / (HEIGHT**3 / (3 * E * INERTIA) + HEIGHT / (G * SHEAR_AREA))
FORCES = ["N (kN)", "Qy (kN)", "Qz (kN)", "T (kN·m)", "My (kN·m)", "Mz (kN·m)"]


def model(push=0.0):
    return yure.MemberModel(
        damping=yure.Damping(kind="initial", ratio=0.03),
        sections=[yure.BoxSection(name="S", depth=SIDE, width=SIDE, wall=WALL, yield_stress=STRESS)],
        nodes=[
            yure.Node(name="foot", position=(0, 0, 0), support="fixed"),
            yure.Node(name="wall", position=(-5, 0, HEIGHT), support="pinned"),
            yure.Node(name="head", position=(0, 0, HEIGHT), load=(push, 0, -WEIGHT), vertical_mass=4),
        ],
        floors=[yure.Floor(level=HEIGHT, mass=MASS, inertia=1, centre=(0, 0), nodes=["head"])],
        members=[yure.Member(name="C", start="foot", end="head", section="S", hinges="bilinear")],
        braces=[
            yure.Brace(name="V", start="wall", end="head", stiffness=BRACE, yield_force=500, post_yield_ratio=0.02)
        ],
    )


@in_every_unit
def test_the_models_own_tables():
    sections, weights = properties_table(model()), weights_table(model())
    assert [each.title for each in derived_tables(model())] == [sections.title, weights.title]
    shown = {each.label: each.values[0] for each in sections.columns}
    expected = {"Section": "S", "A": AREA, "J": WALL * (SIDE - WALL) ** 3, "σy": STRESS, "Ny": AREA * STRESS}
    for axis in "yz":
        expected |= {
            f"I{axis}": INERTIA,
            f"Z{axis}": 2 * INERTIA / SIDE,
            f"Zp{axis}": PLASTIC,
            f"Mp{axis}": PLASTIC * STRESS,
        }
    assert shown == pytest.approx(expected)
    columns = {
        "Downward loads (kN)": [WEIGHT],
        "Horizontal mass × g (kN)": [98.0665],
        "Vertical mass × g (kN)": [39.2266],
    }
    check_table(weights, "Loads and masses", {"Storey": [1], **columns})


@in_every_unit
def test_static_loads():
    result, sway = yure.static(model(push=50.0)), 50 / (COLUMN + BRACE)
    shear, tension, sinking = COLUMN * sway, BRACE * sway, WEIGHT * HEIGHT / (E * AREA)
    summary, reactions, members, braces, nodes = gravity.tables(result)
    rows = {"Outcome": "completed", "Sum of the reactions along X (kN)": -50, "Sum of the reactions along Y (kN)": 0}
    rows |= {"Sum of the reactions along Z (kN)": WEIGHT, "Weight of the masses (kN)": 98.0665}
    rows |= {
        "Largest vertical displacement of a node (m)": sinking,
        "Largest horizontal displacement of a node (m)": sway,
    }
    check_listing(summary, "Summary", rows | {"Largest ductility": shear * HEIGHT / (PLASTIC * STRESS)})
    held = {"Fx (kN)": [-shear, -tension], "Fy (kN)": [0, 0], "Fz (kN)": [WEIGHT, 0]}
    held |= {"Mx (kN·m)": [0, 0], "My (kN·m)": [-shear * HEIGHT, 0], "Mz (kN·m)": [0, 0]}
    check_table(reactions, "Reactions", {"Node": ["foot", "wall"], **held})
    start, end = [WEIGHT, -shear, 0, 0, 0, -shear * HEIGHT], [-WEIGHT, shear, 0, 0, 0, 0]
    forces = {
        name.replace(" ", f" {at} "): [value]
        for at, values in (("i", [-WEIGHT, *start[1:]]), ("j", end))
        for name, value in zip(FORCES, values, strict=True)
    }
    check_table(members, "End forces", {"Storey": [1], "Name": ["C"], "Section": ["S"], **forces})
    check_table(braces, "Braces", {"Storey": [1], "Name": ["V"], "Section": [None], "N (kN)": [tension]})
    moves = dict.fromkeys(("ux (m)", "uy (m)", "uz (m)", "θx (rad)", "θy (rad)", "θz (rad)"), 0)
    moves |= {"ux (m)": sway, "uz (m)": -sinking, "θy (rad)": shear * HEIGHT**2 / (2 * E * INERTIA)}
    check_table(
        nodes, "Displacements", {"Node": ["foot", "wall", "head"]} | {key: [0, 0, each] for key, each in moves.items()}
    )
    check_table(gravity.part_table(result, ("members", 0)), "C", {"": FORCES, "i": [-WEIGHT, *start[1:]], "j": end})
    check_listing(gravity.part_table(result, ("braces", 0)), "V", {"N (kN)": tension})


@in_every_unit
def test_a_historys_members_and_braces():
    """The damping ratio is that of the first mode, along Y, and grows with the frequency."""
    result = yure.time_history(model(), motion(), step=0.001)
    periods = 2 * math.pi * np.sqrt(MASS / np.array([COLUMN + BRACE, COLUMN]))
    x, y = (
        yure.response_spectrum(motion(), [each], 0.03 * periods[1] / each).sd[axis, 0]
        for axis, each in enumerate(periods)
    )
    members, braces = peak_tables(result.model, result.springs.member_index, result.members.envelopes)
    peaks = dict(zip(FORCES[1:], COLUMN * np.array([[x], [y], [0], [y * HEIGHT], [x * HEIGHT]]), strict=True))
    largest = COLUMN * max(x, y)
    columns = {"Storey": [1], "Name": ["C"], "Section": ["S"], "Ductility": [largest * HEIGHT / (PLASTIC * STRESS)]}
    columns |= {"Plastic rotation (rad)": [None], "Least N (kN)": [-WEIGHT], "Greatest N (kN)": [-WEIGHT], **peaks}
    check_table(
        members, "Members", columns | {"Shear over strength": [largest / (SHEAR_AREA * STRESS / math.sqrt(3))]}, 0.003
    )
    sways = result.displacement.history[:, 0, 0]
    least, greatest = BRACE * sways.min(), BRACE * sways.max()
    assert max(-least, greatest) == pytest.approx(BRACE * x, rel=0.01)
    columns = {"Ductility": [BRACE * x / 500], "Least N (kN)": [least], "Greatest N (kN)": [greatest]}
    check_table(braces, "Braces", {"Storey": [1], "Name": ["V"], "Section": [None], **columns}, 0.01)
    table, ductility = part_forces(result, ("braces", 0))
    check_table(table, "V", {"": ["N"], "least (kN)": [least], "greatest (kN)": [greatest]}, 0.01)
    assert ductility == pytest.approx(BRACE * x / 500, rel=0.003)


@in_every_unit
def test_a_brace_in_a_push():
    push = yure.pushover(model(), "uniform", until_displacement=0.02, direction=0.0, steps=10)
    table, figure, ductility = of_part(model(), push.springs, push, ("braces", 0))
    check_table(table, "V", {"": ["N"], "least (kN)": [0], "greatest (kN)": [0.02 * BRACE]})
    sways = push.displacements[:, 0, 0]
    check_figure(figure, ("V", "Lengthening (m)", "Force (kN)"), [("", sways, BRACE * sways)])
    assert ductility == pytest.approx(0.02 * BRACE / 500)


def test_the_reports_diagrams_and_mode_shapes():
    result = yure.static(model(push=30.0))
    whole, *diagrams = gravity.drawings(result)
    assert not whole.legend and result.member_forces[0, 0] == pytest.approx(WEIGHT)
    largest = [float(each.note.split()[-1]) for each in diagrams]
    shear = 30 * COLUMN / (COLUMN + BRACE)
    assert largest == pytest.approx([shear * HEIGHT, shear, WEIGHT], rel=5e-3)
    first, *_ = shape_drawings(yure.modes(model()))
    assert first.title == f"Mode 1, T = {2 * math.pi * math.sqrt(MASS / COLUMN):.3f} s"


def test_a_steel_models_pushover_has_no_words_of_concrete():
    result = yure.pushover(model(), "uniform", until_drift=0.06, steps=40)
    order = damage_order(result, result.springs, display_of(model()).levels())
    words = [
        *map(str, result.tables()),
        *(each.title for each in result.figures()),
        *(each.name for each in order.series),
    ]
    assert not any(word in " ".join(words).lower() for word in ("crack", "takeda", "h_eq"))


def test_the_method_names_the_period_that_sets_the_damping():
    text = " ".join(model_texts(model().replace(damping=yure.Damping(kind="initial", ratio=0.02, period=0.48))))
    assert "0.48 s" in text and "first mode" not in text
