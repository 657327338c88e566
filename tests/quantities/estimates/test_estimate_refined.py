"""The refined estimate, what a result says of its accuracy, and the modes' places in the plan."""

import math

import numpy as np
import pytest
import scipy

import yure
from support.checks import check_table, printed_json
from support.made import awkward, bilinear, codes, elastic, example, oscillator, pulse, shear
from support.published import NOTIFICATION
from support.records import DATA
from yure.analysis.equivalent.linear_springs import EquivalentLinearSprings
from yure.analysis.estimate import mode_display, trust
from yure.analysis.estimate.check import matched_pair
from yure.solver.testing_machine import drive

CORNERS = {
    "stiffness": 100.0,
    "crack_force": 1.0,
    "yield_force": 3.0,
    "yield_deformation": 0.1,
    "post_yield_ratio": 0.01,
}
TAKEDA = yure.Takeda(**CORNERS, unloading_exponent=0.4)


def refined(model, level=1.0, **options):
    return yure.estimate(model, NOTIFICATION, levels=[level], method="refined", **options)


def spectral_displacement(period, damping, level=1.0):
    return (
        level * NOTIFICATION.acceleration(np.array([period]))[0] * 1.5 / (1 + 10 * damping) * (period / 2 / np.pi) ** 2
    )


@pytest.mark.parametrize("size", [0.005, 0.05, 0.3])
@pytest.mark.parametrize(
    "spring",
    [
        TAKEDA,
        yure.TakedaInitial(**CORNERS, unloading_exponent=0.4),
        yure.Muto(**CORNERS, unloading_exponent=0.4),
        yure.NormalTrilinear(**CORNERS),
        yure.OriginOriented(**CORNERS),
        yure.to_ramberg_osgood(TAKEDA, 0.3),
    ],
    ids=lambda spring: spring.kind,
)
def test_secant_and_unloading_are_those_of_the_solvers_loops(spring, size):
    forces, tangents = drive(spring, [*np.linspace(0, size, 50), size * (1 - 1e-7)])
    softening, secant = EquivalentLinearSprings([spring]), forces[-2] / size
    assert softening.secants(np.array([size])) == pytest.approx(secant)
    assert softening.dissipation(np.array([size])) == pytest.approx(1 - secant / tangents[-1], abs=1e-4)


@pytest.mark.parametrize("kind", ["tangent", "initial"])
def test_an_elastoplastic_oscillators_peak_in_closed_form(kind):
    """With T = T0·√μ, the mean period up to μ is T0·(1 + 2·(μ^1.5 − 1)/3)/μ."""
    first, yielding = 2 * math.pi / 10, 0.04

    def surplus(ductility):
        root = math.sqrt(ductility)
        period = first * math.sqrt(root * (1 + 2 * (root**3 - 1) / 3) / ductility)
        damping = 0.03 * (1 / root if kind == "tangent" else math.sqrt(root)) + 0.175 * (1 - 1 / root)
        return spectral_displacement(period, damping) - ductility * yielding

    result = refined(oscillator(bilinear(100.0, 4.0), damping=0.03, kind=kind))
    peak = yielding * scipy.optimize.brentq(surplus, 1, 20)
    assert (result.modal_displacements[0], result.levels[0].all_modes[0]) == pytest.approx((peak, peak), rel=4e-3)


def test_an_elastic_buildings_modes_combine_as_white_noise_has_it():
    """Two close modes, from a light roof. Their correlation is integrated here from the transfer functions."""
    model = shear([elastic(4000.0), elastic(100.0)], damping={"kind": "initial", "ratio": 0.05})
    model = model.replace(storeys=[model.storeys[0], model.storeys[1].replace(mass=2.0)])
    squares, shapes = scipy.linalg.eigh([[4100, -100], [-100, 100]], np.diag([100, 2]))
    own, ratios, w = np.sqrt(squares), 0.05 * np.sqrt(squares / squares[0]), np.linspace(0, 200, 40_000)[:, None]
    gains = 1 / (own**2 - w**2 + 2j * ratios * own * w)
    products = (gains.conj().T @ gains).real
    moves = [spectral_displacement(2 * np.pi / each, ratio, 0.2) for each, ratio in zip(own, ratios, strict=True)]
    drifts = np.diff(shapes, axis=0, prepend=0) * (shapes.T @ [100, 2]) * moves / np.sqrt(products.diagonal())
    expected = np.sqrt(np.einsum("si,ij,sj->s", drifts, products, drifts))
    assert refined(model, 0.2).levels[0].all_modes == pytest.approx(expected, rel=1e-3)
    capacity = yure.capacity_spectrum(model, NOTIFICATION, level=0.2, method="refined")
    pushed = capacity.capacity.at_point(capacity.capacity.path.deformations)
    assert capacity.storey_drifts == pytest.approx(np.maximum(expected, pushed), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "modal", "frames"),
    [("a-w1", (0.101, 0.084), (0.1726, 0.0293)), ("c-w2", (0.098, 0.029), (0.1602, 0.0242))],
)
def test_both_parts_agree_with_an_independent_calculation(name, modal, frames):
    result = refined(example(f"eccentric-{name}"))
    (level,) = result.levels
    assert result.modal_displacements == pytest.approx(modal, abs=1e-3)
    assert (level.all_modes.max(), level.all_modes.min()) == pytest.approx(frames, rel=3e-3)
    pushed = np.abs([path.deformations[-1] for path in level.combined]).max(axis=0)
    assert result.peak_deformations == pytest.approx(np.maximum(pushed, level.all_modes))


def test_a_frames_hinges_turn_in_all_modes_as_in_its_push():
    """One symmetric storey has one mode each way."""
    model = awkward("oblique-frame")
    result = yure.capacity_spectrum(
        model.replace(storeys=model.storeys[:1]), NOTIFICATION, level=0.05, method="refined"
    )
    pushed = np.abs(result.capacity.at_point(result.capacity.path.deformations))
    assert result.all_modes.deformations == pytest.approx(pushed, abs=1e-3 * pushed.max())


def test_the_paper_stays_the_default_and_serves_piers():
    assert yure.estimate(example("eccentric-a-w1"), NOTIFICATION).method == "paper"
    pier = refined(example("pier-confined"), 0.3)
    assert (pier.method, "estimate.pier" in codes(pier)) == ("paper", True)


def test_a_result_opens_with_what_to_trust_and_counts_the_frames_that_fall_short():
    model = yure.load_model(DATA / "estimates" / "a4.toml")
    result = refined(model, 0.6, check=True, waves=2)
    runs = [yure.time_history(model, matched_pair(NOTIFICATION, seed).motion, scale=0.6) for seed in (1, 2)]
    ratios = result.peak_deformations / np.mean([run.peak_deformations for run in runs], axis=0)
    known, own = trust.MEASURED["storeys", "refined", True], (np.median(ratios), ratios.min(), ratios.max())
    columns = {"Level": [0.6] * 2, "Largest ductility": [result.ductilities.max()] * 2}
    columns["Measured on"] = ["Buildings of this sort", "This building, checked"]
    columns |= dict(zip(("Median", "Least", "Greatest"), zip(known, own, strict=False), strict=True))
    columns["Under 0.8"] = [known[3], np.mean(ratios < 0.8)]
    columns["Frames that fall short"] = [None, f"{np.sum(ratios < 1)} of 56"]
    check_table(result.tables()[0], "What to trust: estimate over mean time-history peak", columns)
    assert codes(result) == ["estimate.short"] and ratios.min() < 0.9
    for part, figure in enumerate(mode_display.against_decomposed(result)):
        first, (level,) = figure.series[1], result.levels
        assert first.x == [check.modal_peaks[0, part] for check in level.checks]
        assert first.y == [(level.modes[0].displacement, level.modes[0].acceleration)[part]] * 2


def test_high_ductility_and_motions_that_miss_the_target_are_warned_of():
    result = refined(example("eccentric-a-w1"), 2.0, check=True, motions=[pulse().scaled(0.3)])
    assert result.ductilities.max() > 4 and {"estimate.ductile", "estimate.misfit"} <= set(codes(result))


def test_the_command_makes_its_own_waves():
    options = "--target kokuji:very-rare:2 --method refined --check --waves 1"
    printed = printed_json("estimate", "example:eccentric-a-w1", *options.split())
    assert printed["method"] == "refined" and printed["levels"][0]["trust"]["checked"]["count"] == 14


@pytest.mark.parametrize(("name", "m2u"), [("c-w1", 0.0), ("c-w2", 0.054)])
def test_modes_in_the_plan_as_in_the_paper(name, m2u):
    model = example(f"eccentric-{name}")
    result, (storey,) = yure.estimate(model, NOTIFICATION), model.storeys
    assert result.cross_ratios == pytest.approx((0, m2u), abs=2e-3)
    (table,), shapes = mode_display.centres_tables(result, result.levels[0]), yure.modes(model).shapes[:2, 0]
    for (*_, ox, oy, rho, ax, ay, e), (x, y, twist) in zip(list(table.rows())[::2], shapes, strict=True):
        if ox is None:
            assert (twist, e) == pytest.approx((0, 0))
            continue
        # Eq. 30 and 31: O stands still, and the inertia forces have no moment about A.
        (ox, oy), (ax, ay) = np.subtract([(ox, oy), (ax, ay)], storey.centre)
        assert (x - twist * oy, y + twist * ox, rho) == pytest.approx((0, 0, math.hypot(x, y) / abs(twist)), abs=1e-6)
        assert storey.mass * (ax * y - ay * x) == pytest.approx(storey.inertia * twist)
        assert e * rho == pytest.approx(storey.inertia / storey.mass)


def test_the_principal_direction_turns_as_far_as_in_the_paper():
    result = yure.estimate(example("eccentric-c-w1"), NOTIFICATION)
    curve, peak = mode_display.mode_figures(result, result.levels[0])[1].series
    # The paper's figure is for its peaks, which lie beyond the swing that cracking causes.
    assert np.degrees([curve.y[0], np.abs(curve.y - curve.y[0])[curve.x > 0.05].max()]) == pytest.approx(
        [63, 9.5], abs=0.5
    )
    x, y, _ = result.levels[0].shapes[0][0]
    assert math.tan(peak.y[0]) == pytest.approx(-y / x, rel=1e-3)


def test_the_energy_estimate_is_run_again_at_twice_the_peaks_half_cycle():
    model, wave = example("oscillator-h09"), yure.one_component(pulse(), 0)
    result = yure.energy_estimate(model, wave, check=True, component="x")
    ductilities = [run.ductility for run in result.runs]
    assert [each.run for each in result.reruns] == [np.argmax(ductilities), np.argmin(ductilities)]
    for rerun in result.reruns:
        shifted = yure.phase_shifted(wave, rerun.run * np.pi / 12, periodic=True)
        run = yure.time_history(model, shifted, scale=result.scale)
        moved = run.displacement.history[:, 0, 0]
        turns = np.flatnonzero(np.diff(np.sign(np.diff(moved)))) + 1
        last, peak = turns[turns <= np.abs(moved).argmax()][-2:]
        assert rerun.period == pytest.approx(2 * (run.time[peak] - run.time[last]), abs=0.021)
        assert rerun.case.v_de == pytest.approx(result.scale * yure.energy_spectrum(wave, [rerun.period], 0.1).v_de[0])


def with_rule(spring):
    return shear(
        [spring.scaled(600 * share, 500 * share) for share in (1.0, 0.8, 0.5)],
        damping={"kind": "tangent", "ratio": 0.03},
    )


def test_no_range_is_quoted_for_what_was_not_measured():
    unlike = (
        with_rule(yure.OriginOriented(**CORNERS)),
        example("stick-10"),
        with_rule(TAKEDA).replace(damping={"kind": "initial", "ratio": 0.005}),
    )
    for model in unlike:
        result = refined(model, 0.3)
        assert result.tables()[0].columns[2].values == ["Not measured for this sort"]
        assert "estimate.unmeasured" in codes(result)
    assert "estimate.unmeasured" in codes(yure.capacity_spectrum(with_rule(TAKEDA), "jra:1:II", method="refined"))
    assert not codes(refined(with_rule(TAKEDA), 0.3))


@pytest.mark.parametrize("level", [0.6, 0.8, 1.0])
def test_the_modes_settle_though_a_rules_damping_jumps_at_yield(level):
    assert (
        refined(with_rule(yure.TakedaInitial(**CORNERS, unloading_exponent=0.4)), level).levels[0].all_modes is not None
    )


def test_collapses_are_said_and_spent_springs_give_no_sum_of_modes():
    springs = [bilinear(588e3 * share, 8820 * share, -0.05) for share in (1.0, 0.7625, 0.4535)]
    result = refined(shear(springs, 500.0, 3.5, {"kind": "tangent", "ratio": 0.03}), 0.9, check=True, waves=3)
    assert result.ductilities.max() < 21 and "estimate.unsettled" in codes(result)
    assert "runs collapse" in result.tables()[0].columns[2].values[1]


def test_a_plane_frame_along_y_is_checked_in_its_plane():
    model = awkward("oblique-frame")
    ways = [model.replace(storeys=[s.replace(beams=[s.beams[axis]]) for s in model.storeys[:2]]) for axis in (0, 1)]
    results = [refined(each, 0.3, check=True, waves=1) for each in ways]
    x, y = (trust.numbers(result, result.levels[0]) for result in results)
    assert y["checked"] == pytest.approx(x["checked"], rel=1e-3) and 0.7 < x["checked"]["median"] < 1.5


def test_a_record_that_misses_the_target_stays_out_of_the_waves_mean():
    alone, beside = (
        refined(example("eccentric-a-w1"), check=True, waves=1, motions=motions)
        for motions in ([], [pulse().scaled(0.1)])
    )
    assert beside.levels[0].ratios == pytest.approx(alone.levels[0].ratios) and "estimate.misfit" in codes(beside)


def test_mass_ratios_count_the_bases_mass():
    model = example("stick-10-ground")
    assert refined(model, 0.1).mass_ratios[0] == pytest.approx(yure.modes(model).mass_ratios[0, 0])
