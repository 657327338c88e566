import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from support.records import reference
from yure.model.components.equal_area import area, fitted_trilinear, takeda_damping, to_ramberg_osgood, to_trilinear
from yure.model.components.springs import (
    Bilinear,
    Muto,
    NormalTrilinear,
    OriginOriented,
    PeakOriented,
    RambergOsgood,
    Slip,
    Takeda,
    TakedaInitial,
    TakedaSlip,
)
from yure.solver.testing_machine import drive

CORNERS = reference("takeda")["spring"]
TAKEDA, MUTO = Takeda(**CORNERS), Muto(**CORNERS | {"unloading_exponent": 0.5})
CURVE = RambergOsgood(stiffness=100, yield_force=200, alpha=4, exponent=3, post_yield_ratio=0.01)


@st.composite
def springs(draw):
    common = {"stiffness": 100.0, "yield_force": 300.0, "post_yield_ratio": draw(st.sampled_from([0, 0.01, 0.05]))}
    rule = draw(
        st.sampled_from(
            [
                Bilinear,
                Takeda,
                Muto,
                RambergOsgood,
                TakedaInitial,
                NormalTrilinear,
                OriginOriented,
                PeakOriented,
                Slip,
                TakedaSlip,
            ]
        )
    )
    if rule is RambergOsgood:
        return rule(**common, alpha=draw(st.floats(0, 10)), exponent=draw(st.floats(1, 9)))
    if rule is Bilinear:
        return rule(**common)
    shape = {"crack_force": draw(st.floats(30, 280)), "yield_deformation": draw(st.floats(3.5, 15))}
    if rule is NormalTrilinear:
        common["post_yield_ratio"] /= 5
    if "unloading_exponent" not in rule.model_fields:
        return rule(**common, **shape)
    return rule(**common, **shape, unloading_exponent=draw(st.floats(0, 1)))


paths = st.lists(st.integers(-4000, 4000).map(lambda hundredths: hundredths / 100 + 0.003), min_size=1, max_size=14)


def finely(path, parts):
    return np.interp(np.arange(1, parts * len(path) + 1) / parts, np.arange(len(path) + 1), [0, *path])


@pytest.mark.parametrize("case", reference("takeda")["cases"], ids=lambda case: case["name"])
def test_takeda_follows_asva(case):
    deformations, forces = np.transpose(case["deformation_force"])
    assert drive(TAKEDA, deformations)[0] == pytest.approx(forces, abs=0.5)


def test_bilinear_hardens_kinematically():
    forces, tangents = drive(Bilinear(stiffness=100, yield_force=200, post_yield_ratio=0.1), [1, 6, 2, -6])
    assert forces == pytest.approx([100, 240, -160, -240])
    assert tangents[[0, 1, 3]] == pytest.approx([100, 10, 10])


def test_muto_aims_at_the_origin_until_it_yields():
    assert drive(MUTO, [5.5, 2.75, 0])[0] == pytest.approx([200, 100, 0])


def test_muto_unloads_more_softly_and_then_aims_at_the_other_yield_point():
    unloading = 30 * 4**-0.5
    at_rest = 40 - 330 / unloading
    assert drive(MUTO, [40, 30, at_rest, (at_rest - 10) / 2])[0] == pytest.approx([330, 180, 0, -150], abs=1e-9)


THREE_LINES = {
    "stiffness": 100,
    "crack_force": 100,
    "yield_force": 300,
    "yield_deformation": 10,
    "post_yield_ratio": 0.01,
}


@pytest.mark.parametrize(
    ("spring", "path", "forces"),
    [
        (OriginOriented(**THREE_LINES), [40, 20, -0.5, -10, -5, 10], [330, 165, -50, -300, -150, 82.5]),
        (PeakOriented(**THREE_LINES), [40, 19.5, -10, 15], [330, 115, -300, 15]),
        (Slip(**THREE_LINES), [40, 38, 20, -0.5, -10, 0, 38], [330, 130, 0, -50, -300, 0, 130]),
        (NormalTrilinear(**THREE_LINES), [40, 38, 20, 0, 2], [330, 130, -270, -290, -90]),
        (TakedaInitial(**THREE_LINES, unloading_exponent=0.5), [40, 36], [330, 130]),
    ],
    ids=lambda value: getattr(value, "kind", ""),
)
def test_the_office_rules_pass_through_their_corners(spring, path, forces):
    assert drive(spring, path)[0] == pytest.approx(forces)


@given(paths)
def test_the_normal_trilinear_is_two_bilinear_springs_side_by_side(path):
    second = 200 / 9
    parts = (
        Bilinear(stiffness=100 - second, yield_force=100 - second, post_yield_ratio=0),
        Bilinear(stiffness=second, yield_force=10 * second, post_yield_ratio=1 / second),
    )
    assert drive(NormalTrilinear(**THREE_LINES), path)[0] == pytest.approx(
        sum(drive(part, path)[0] for part in parts), abs=1e-8
    )


def test_ramberg_osgood_has_its_formula_and_masing_loops():
    def envelope(force):
        return 2 * (force / 200 + 4 * (force / 200) ** 3)

    path = [envelope(80), envelope(160), envelope(160) - 2 * envelope(50), envelope(200) + 5]
    assert drive(CURVE, path)[0] == pytest.approx([80, 160, 60, 205])


@given(springs(), paths)
def test_one_large_step_gives_the_force_of_many_small_ones(spring, path):
    assert drive(spring, finely(path, 23))[0][22::23] == pytest.approx(drive(spring, path)[0], abs=1e-5)


@given(springs(), paths)
def test_a_mirrored_path_gives_mirrored_forces(spring, path):
    assert drive(spring, np.negative(path))[0] == pytest.approx(-drive(spring, path)[0], abs=1e-6)


@given(springs(), paths)
def test_force_is_continuous_and_stays_inside_the_envelope(spring, path):
    fine = finely(path, 200)
    forces, moves = drive(spring, fine)[0], np.diff(fine, prepend=0)
    assert np.all(np.abs(np.diff(forces, prepend=0)) <= spring.stiffness * np.abs(moves) + 1e-6)
    assert np.abs(forces).max() <= drive(spring, [np.abs(fine).max()])[0][0] + 1e-6


@given(springs(), paths)
def test_a_spring_never_gives_back_more_work_than_it_took(spring, path):
    fine = np.append(0, finely(path, 400))
    forces = drive(spring, fine)[0]
    work = np.cumsum(np.diff(fine) * (forces[1:] + forces[:-1]) / 2)
    assert work.min() >= -1e-3 * work.max() - 1e-9


@given(springs().filter(lambda spring: spring.kind != "ramberg-osgood"), st.floats(-0.3, -0.001), paths)
def test_a_softening_spring_stays_within_its_yield_force_and_does_not_depend_on_the_steps(spring, ratio, path):
    assume(spring.kind != "normal-trilinear")
    spring = spring.replace(post_yield_ratio=ratio)
    forces = drive(spring, finely(path, 23))[0]
    assert np.abs(forces).max() <= spring.yield_force * (1 + 1e-12)
    assert forces[22::23] == pytest.approx(drive(spring, path)[0], abs=1e-5)


def work_up_to(spring, limit):
    path = np.linspace(0, limit, 20_001)
    return np.trapezoid(drive(spring, path)[0], path)


def test_equal_area_conversions_keep_the_work_and_undo_each_other():
    curve = to_ramberg_osgood(TAKEDA, 30)
    assert work_up_to(curve, 30) == pytest.approx(work_up_to(TAKEDA, 30), rel=1e-6)
    assert area(curve, 7) == pytest.approx(work_up_to(curve, 7), rel=1e-6)
    assert to_trilinear(curve, 30).yield_deformation == pytest.approx(10)


def test_three_lines_fitted_to_three_lines_are_those_lines():
    path = np.linspace(0, 30, 301)
    fitted = fitted_trilinear(path, drive(TAKEDA, path)[0])
    assert (*fitted.crack_point, *fitted.yield_point, fitted.post_yield_ratio) == pytest.approx((1, 100, 10, 300, 0.01))


@pytest.mark.parametrize("amplitude", [15, 40])
def test_takeda_damping_is_that_of_the_steady_loop(amplitude):
    path = finely([amplitude, -amplitude, amplitude, -amplitude, amplitude], 2000)
    forces = drive(TAKEDA, path)[0]
    loop = np.trapezoid(forces[-4001:], path[-4001:])
    assert takeda_damping(TAKEDA, amplitude) == pytest.approx(loop / (2 * np.pi * forces[-1] * amplitude), rel=1e-3)
