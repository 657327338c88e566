"""Bearings and dampers against published values, other programs, closed forms and plain integration."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import yure
from support.made import NO_DAMPING, bilinear, codes, elastic, example, noise, oscillator, pulse
from support.records import needs_records, record, reference, takatori
from yure.analysis.check import display as check_display
from yure.analysis.history import figures as history_figures
from yure.analysis.modal.display import device_rows
from yure.analysis.modal.isolation import isolation_tables
from yure.analysis.springs.device_loop import steady_loop
from yure.base.units import GRAVITY
from yure.model.display.devices import CLASSES, bearing_names, damper_names, with_kind
from yure.model.file import model_from
from yure.solver.testing_machine import drive_device

CASES = {case["model"].removesuffix(".toml"): case for case in reference("devices")}
LEAD = yure.LeadRubber(diameter=0.8, lead_diameter=0.16, rubber_thickness=0.2)
BILINEAR = yure.BilinearBearing(stiffness=13_000, yield_force=260, post_yield_ratio=0.1)
SLIDER = yure.Slider(stiffness=2e5, load=3000, friction=0.03, fast_friction=0.08, rate=20, radius=4)


def usual(kind):
    return CLASSES[kind](**with_kind({}, kind))


def block(bearing, mass=1200.0, centre=(0, 0), **fields):
    """A rigid floor on four bearings."""
    bearings = [bearing.replace(position=(x, y)) for x in (-5, 5) for y in (-5, 5)]
    storey = {"height": 1, "mass": mass, "inertia": 20 * mass, "centre": centre, "bearings": bearings, **fields}
    return model_from({"kind": "eccentric", "damping": NO_DAMPING, "storeys": [storey]})


def integrated(slope, size, motion, scale=1.0):
    """The states at the motion's samples, by an explicit method that shares nothing with the solver."""
    time = motion.dt * np.arange(motion.acceleration.shape[1])

    def rates(t, state):
        return slope(state, scale * np.array([np.interp(t, time, each) for each in motion.acceleration]))

    return solve_ivp(rates, (0, time[-1]), np.zeros(size), t_eval=time, max_step=motion.dt / 2, rtol=1e-6, atol=1e-9).y


@needs_records
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "records" in case])
def test_histories_agree_with_opensees(name):
    case, model = CASES[name], example(name)
    result = yure.time_history(model, record(*case["records"]), scale=case["scale"])
    assert result.peak_displacement == pytest.approx(case["peak_displacement"], rel=0.005)
    assert result.displacement.resultant_peaks[0] == pytest.approx(case["first_floor_displacement"], rel=0.005)
    assert yure.modes(model).damping_period == pytest.approx(case["damping_period"], rel=1e-4) or "shear" in name


def test_lead_rubber_has_the_forces_of_kikuchi_and_aiken():
    strains, expected = np.array([0.2, 0.5, 1, 1.9]), [201.8, 277.7, 357.8, 507.8]
    path = np.outer(np.linspace(0, 0.38, 381), [0.6, 0.8])
    assert np.hypot(*drive_device(LEAD, path)[(200 * strains).round().astype(int)].T) == pytest.approx(
        expected, abs=0.06
    )
    assert [LEAD.secant(0.2 * strain) * 0.2 * strain for strain in strains] == pytest.approx(expected, abs=0.06)


@needs_records
def test_high_damping_rubber_has_the_peaks_of_yamamotos_model():
    quarter = yure.HighDampingRubber(
        diameter=0.8, hole=0.02, rubber_thickness=0.2, stiffness_factor=0.25, strength_factor=0.25
    )
    result = yure.time_history(block(quarter, 500), yure.swapped(takatori()), scale=0.5)
    assert (result.peak_displacement, result.storey_shear.resultant_peaks[0]) == pytest.approx(
        (0.2610, 268.5), rel=0.005
    )


def test_high_damping_rubber_follows_its_equations():
    bearing, motion = yure.HighDampingRubber(diameter=0.8, rubber_thickness=0.16), pulse()

    def slope(state, ground):
        u, v, q = state.reshape(3, 2)
        strain = np.hypot(*u) / 0.16
        elastic_part = (0.22 + 0.2 * max(strain - 1.8, 0) ** 2 / max(strain, 1e-9)) * u / 0.16
        force = 1000 * math.pi * 0.16 * (elastic_part + (0.25 + 0.02 * strain + 0.016 * strain**3) * q)
        return [*v, *(-ground - 4 * force / 1200), *((v - np.hypot(*v) * max(np.hypot(*q), 1e-12) ** -0.3 * q) / 0.04)]

    expected = np.hypot(*integrated(slope, 6, motion, 1.5)[:2]).max()
    assert expected > 1.8 * 0.16
    assert yure.time_history(block(bearing), motion, scale=1.5).peak_displacement == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("damper", "speed"),
    [
        (yure.OilDamper(stiffness=900, coefficient=60), lambda f: f / 60),
        (
            yure.OilDamper(stiffness=900, coefficient=60, relief_force=5, post_relief_ratio=0.1),
            lambda f: f / 60 if f < 5 else 5 / 60 + (f - 5) / 6,
        ),
        (yure.ViscousDamper(stiffness=900, coefficient=12, exponent=0.4), lambda f: (f / 12) ** 2.5),
    ],
)
def test_maxwell_dampers_follow_their_equations(damper, speed):
    def slope(state, ground):
        u, v, force = state
        return (
            v,
            -ground[0] - (400 * u + 2 * force + 2 * 0.02 * math.sqrt(4000) * v) / 10,
            900 * (v - math.copysign(speed(abs(force)), force)),
        )

    moved, _, force = np.abs(integrated(slope, 3, pulse())).max(axis=1)
    result = yure.time_history(
        oscillator(elastic(400), 10, 0.02, dampers=[damper.replace(count=2)]), pulse(), step=0.002
    )
    assert force > 5
    assert (result.peak_displacement, result.storeys.damper_force[0]) == pytest.approx((moved, force), rel=0.003)


@pytest.mark.parametrize(
    ("damper", "ratio"),
    [
        (yure.SteelDamper(stiffness=300, yield_force=4, post_yield_ratio=0.05), 0.05),
        (yure.FrictionDamper(stiffness=300, slip_force=4), 0),
    ],
)
def test_a_yielding_damper_beside_an_elastic_spring_is_a_bilinear_spring(damper, ratio):
    both = oscillator(elastic(400), 10, 0, dampers=[damper.replace(count=2)])
    one = oscillator(bilinear(1000, 1000 * 4 / 300, (400 + 600 * ratio) / 1000), 10, 0)
    found, expected = (yure.time_history(model, pulse(), step=0.005) for model in (both, one))
    assert found.displacement.history == pytest.approx(expected.displacement.history, abs=1e-8)
    assert found.storey_shear.peaks == pytest.approx(expected.storey_shear.peaks)


def test_on_a_circle_a_bearing_resists_along_its_path_with_its_full_strength():
    turn = np.linspace(0, 6 * np.pi, 6001)
    path = np.minimum(turn, 1)[:, None] * 0.3 * np.column_stack([np.cos(turn), np.sin(turn)])
    assert np.hypot(*(drive_device(BILINEAR, path)[-1] - 1300 * path[-1])) == pytest.approx(234)
    friction = drive_device(SLIDER, path, step := 0.02)[-2] - 750 * path[-2]
    speed = 0.3 * turn[1] / step
    assert np.hypot(*friction) == pytest.approx(3000 * (0.08 - 0.05 * math.exp(-20 * speed)), rel=1e-4)
    assert friction[1] > 0.99 * np.hypot(*friction)


def test_the_editors_loops_have_the_closed_forms():
    loop = steady_loop(BILINEAR.replace(count=7), 0.2, 4.0)
    assert loop.stiffness == pytest.approx(1300 + 234 / 0.2)
    assert loop.damping_ratio == pytest.approx(4 * 234 * 0.18 / (2 * math.pi * loop.stiffness * 0.04), rel=1e-3)
    lag = 2 * math.pi * 60 / 900
    loop = steady_loop(yure.OilDamper(stiffness=900, coefficient=60), 0.02, 1.0)
    assert loop.energy == pytest.approx(math.pi * 60 * 2 * math.pi * 0.02**2 / (1 + lag**2), rel=1e-3)
    assert loop.forces.max() == pytest.approx(60 * 2 * math.pi * 0.02 / math.hypot(1, lag), rel=1e-3)


@given(
    st.sampled_from(sorted(CLASSES)),
    st.lists(st.tuples(st.integers(-40, 40), st.integers(-40, 40)), min_size=1, max_size=6),
)
def test_no_device_gives_out_energy(kind, corners):
    corners = np.array([(0, 0), *corners]) / 100
    path = np.column_stack(
        [np.interp(np.arange(200 * len(corners) - 199) / 200, range(len(corners)), each) for each in corners.T]
    )
    forces = drive_device(usual(kind), path, 0.01)
    work = np.cumsum(((forces[1:] + forces[:-1]) / 2 * np.diff(path, axis=0)).sum(axis=1))
    assert work.min() >= -1e-6 * np.abs(work).max() - 1e-9


@pytest.mark.parametrize("kind", bearing_names())
def test_turning_the_motion_changes_nothing_and_energy_closes(kind):
    results = [yure.time_history(block(usual(kind)), pulse(), incidence=angle) for angle in (0, 0.6)]
    assert results[1].peak_displacement == pytest.approx(results[0].peak_displacement, rel=1e-6)
    assert results[1].storeys.isolation_coefficient == pytest.approx(results[0].storeys.isolation_coefficient, rel=1e-6)
    assert abs(results[1].energy.imbalance) < 1e-5
    assert results[1].devices.work.sum() == pytest.approx(
        results[1].energy.input[-1] - results[1].energy.kinetic[-1], rel=1e-4
    )


@pytest.mark.parametrize("kind", damper_names())
def test_energy_closes_with_lopsided_dampers(kind):
    model = example("eccentric-4-bilinear")
    damper = usual(kind).replace(direction="y", position=-4.0)
    result = yure.time_history(
        model.replace(storeys=[each.replace(dampers=[damper]) for each in model.storeys]), pulse()
    )
    assert abs(result.energy.imbalance) < 1e-5
    moved, forces = result.deformations[:, -4:], result.forces[:, -4:]
    assert result.devices.energies[-1, 0] == pytest.approx(np.trapezoid(forces, moved, axis=0).sum(), rel=0.005)


def test_a_lopsided_isolation_storeys_peaks_come_from_its_floors_motion():
    model = block(LEAD, centre=(1.5, -0.7), clearance=0.1)
    result = yure.time_history(model, pulse())
    x, y, twist = result.displacement.history[:, 0].T
    corners = [np.hypot(x - twist * (b + 0.7), y + twist * (a - 1.5)).max() for a in (-5, 5) for b in (-5, 5)]
    assert result.devices.bearing_peaks[:, 0] == pytest.approx(corners, rel=1e-3)
    assert result.storeys.shear_strain[0] == pytest.approx(max(corners) / 0.2, rel=1e-3)
    assert result.storeys.isolation_coefficient[0] == pytest.approx(
        result.acceleration.resultant_peaks[0] / GRAVITY, rel=1e-4
    )
    assert any("clearance" in str(notice) for notice in result.notices)


@pytest.mark.parametrize(
    "model",
    [
        oscillator(elastic(400), 10, dampers=[yure.ViscousDamper(stiffness=1e6, coefficient=8, exponent=0.1)]),
        block(yure.Slider(stiffness=1e9, load=3000, friction=0.05, fast_friction=0.1, rate=50), centre=(1, 0.5)),
    ],
    ids=["an exponent of 0.1", "a very stiff slider"],
)
def test_awkward_devices_converge(model):
    usual_step, fine = (yure.time_history(model, pulse(), step=step) for step in (None, 0.0002))
    assert usual_step.outcome == fine.outcome == "completed"
    assert usual_step.peak_displacement == pytest.approx(fine.peak_displacement, rel=0.01)


def test_ten_minutes_of_shaking_converge():
    result = yure.time_history(example("isolated-3-sliders"), noise(samples=60_000), scale=3)
    assert result.outcome == "completed" and abs(result.energy.imbalance) < 1e-5


def test_periods_at_a_bearing_displacement_use_the_secant():
    found, secant = yure.modes(block(BILINEAR), bearing_displacement=0.3), 4 * (1300 + 234 / 0.3)
    period = 2 * math.pi * math.sqrt(1200 / secant)
    assert found.periods[0] == pytest.approx(period)
    assert [value for _, value, _ in device_rows(found)] == pytest.approx(
        [0.3, secant, period, secant * 0.3 / 1200 / GRAVITY]
    )
    assert yure.modes(block(BILINEAR, centre=(1, 0))).eccentricity_ratios[0] == pytest.approx([0, 1 / math.sqrt(50)])


def test_a_push_follows_the_bearings_to_their_clearance():
    path = yure.pushover(block(BILINEAR, clearance=0.4), "ai", until_drift=0.02)
    assert path.displacements[-1, 0, 0] == pytest.approx(0.4, rel=0.01)
    assert path.storey_shears[-1, 0] == pytest.approx(4 * (234 + 1300 * path.displacements[-1, 0, 0]))


def test_the_design_check_runs_each_set_of_properties():
    factors = {"lower": yure.Variation(stiffness=0.8, strength=0.7), "upper": yure.Variation(strength=1.4)}
    result = yure.design_check(block(BILINEAR.replace(**factors), clearance=0.5), [pulse()], isolation_limit=0.01)
    typed = BILINEAR, BILINEAR.replace(stiffness=10_400, yield_force=182), BILINEAR.replace(yield_force=364)
    expected = [
        yure.time_history(block(each), pulse(), incidence=angle).devices.bearing_peaks[:, 0].max()
        for angle in (0, np.pi / 2)
        for each in typed
    ]
    assert [case.properties for case in result.cases] == ["standard", "lower", "upper"] * 2
    assert result.values("bearing_displacement")[:, 0] == pytest.approx(expected)
    verdicts = {each.quantity: each for each in result.verdicts}
    assert (verdicts["bearing_displacement"].limit, verdicts["bearing_displacement"].passed) == (0.5, True)
    assert not verdicts["isolation_coefficient"].passed and not result.passed


def test_studies_equal_single_histories():
    model = example("isolated-3")
    single = yure.time_history(model, pulse(), scale=0.7)
    runs = yure.ida(model, [pulse()], [0.7], step=single.step).runs
    assert runs.demand("bearing_displacement")[0] == pytest.approx(single.storeys.bearing_displacement[0])
    assert "ida.isolated" in codes(yure.ida(model, [pulse()], [1.0], measure="sa"))


@pytest.mark.parametrize("name", ["isolated-3", "shear-5-oil"])
def test_methods_that_do_not_suit_devices_say_so(name):
    with pytest.raises(yure.InputError, match="does not allow for bearings or dampers"):
        yure.capacity_spectrum(example(name), yure.design_spectrum("kokuji:very-rare:2"))


@pytest.mark.parametrize(
    ("key", "device", "place"),
    [
        ("bearings", with_kind({}, "lead-rubber") | {"lead_diameter": 0.9}, "lead_diameter"),
        ("bearings", with_kind({}, "lead-rubber") | {"diameter": 800}, "diameter"),
        ("bearings", with_kind({}, "natural-rubber") | {"shear_modulus": 0.39}, "shear_modulus"),
        ("bearings", with_kind({}, "slider") | {"friction": 4}, "friction"),
        ("bearings", with_kind({}, "slider") | {"fast_friction": 0.1}, "rate"),
        ("bearings", with_kind({}, "slider") | {"position": [0, 0]}, "position"),
        ("dampers", with_kind({}, "viscous") | {"exponent": 0}, "exponent"),
        ("dampers", with_kind({}, "oil") | {"count": 0}, "count"),
        ("dampers", with_kind({}, "oil") | {"lower": {"strength": 85}}, "lower.strength"),
        ("dampers", with_kind({}, "oil") | {"lower": {"strength": 1.2}, "upper": {"strength": 0.8}}, "lower.strength"),
    ],
)
def test_impossible_values_are_named(key, device, place):
    storey = {"height": 3, "mass": 100, "spring": elastic(1e4), key: [device]}
    with pytest.raises(yure.InputError) as refusal:
        model_from({"kind": "shear", "damping": NO_DAMPING, "storeys": [storey]})
    assert refusal.value.field == f"storeys[1].{key}[1].{place}"


@pytest.mark.parametrize("name", ["isolated-6", "shear-5-viscous", "stick-10-ground"])
def test_models_come_back_from_their_files(name, tmp_path):
    yure.save_model(example(name), tmp_path / "model.toml")
    assert yure.load_model(tmp_path / "model.toml") == example(name)


def test_passing_the_clearance_never_goes_unsaid():
    model = block(LEAD, clearance=0.05)
    assert "study.clearance" in codes(yure.ida(model, [pulse()], [1.0]))
    assert "study.clearance" in codes(yure.direction_sweep(model, pulse(), count=2))
    assert "study.clearance" not in codes(yure.ida(model, [pulse()], [0.01]))
    assert not yure.design_check(model, [pulse()], bearing_limit=2.0).passed
    assert "check.no-clearance" in codes(yure.design_check(block(LEAD), [pulse()]))


def test_sliders_that_do_not_carry_the_weight_draw_a_warning():
    assert "slider.loads" in codes(yure.modes(block(SLIDER.replace(load=300))))
    assert "slider.loads" not in codes(yure.modes(block(SLIDER)))


def test_a_report_has_the_periods_at_the_bearings_secants():
    (table,) = isolation_tables(block(BILINEAR.replace(upper=yure.Variation(strength=1.5))))
    secants = [4 * (1300 + factor * 234 / moved) for factor in (1, 1.5) for moved in (0.1, 0.2, 0.3, 0.4)]
    assert [table.columns[2].cell(row) for row in range(8)] == pytest.approx(
        2 * np.pi * np.sqrt(1200 / np.array(secants))
    )


def test_a_lone_storeys_dampers_are_drawn_and_a_loop_says_how_many_it_is_of():
    model = example("isolated-6")
    figure = check_display.profile(yure.design_check(model, [pulse(4.0)], properties=["standard"]), "damper_force", 0)
    assert figure.series[0].style == "points"
    result = yure.time_history(block(LEAD.replace(count=3)), pulse(4.0))
    assert history_figures.loop(result, 7).title == "Loop of B4 Y × 3"


@pytest.mark.parametrize(("limit", "reach"), [(1 / 100, 0.02), (1 / 25, 0.05)])
def test_a_storey_with_a_spring_beside_its_bearings_stops_at_its_drift_limit_or_its_clearance(limit, reach):
    storey = yure.ShearStorey(height=2.0, mass=500.0, spring=elastic(2000.0), bearings=[BILINEAR], clearance=0.05)
    result = yure.pushover(yure.ShearBuilding(storeys=[storey], damping=NO_DAMPING), "ai", until_drift=limit)
    assert result.displacements[-1, 0, 0] == pytest.approx(reach)
    assert ("push.clearance" in codes(result)) == (reach == 0.05)
