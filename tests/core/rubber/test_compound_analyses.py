"""A compound from a table, in each kind of model and analysis."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.made import example, noise, pulse
from support.records import DATA
from support.specimens.rubber import (
    AREA,
    BEARING,
    COMPOUND,
    SHAKEN_MASS,
    compounds,
    cycles,
    isolated,
    measured,
    shaking,
)
from yure.model.display.compounds import model_with_compound
from yure.model.display.kinds import display_of

SHORT = COMPOUND.replace(**{key: getattr(COMPOUND, key)[:3] for key in COMPOUND.model_fields_set - {"name"}})


def is_beyond(result):
    return any(each.code == "compound.beyond" and each.weight == "void" for each in result.notices)


def on_rubber(model, compound=COMPOUND):
    """The member model or eccentric building with high-damping rubber in place of its bearings."""
    rubber = BEARING.replace(compound=compound)
    if model.kind == "members":
        return model.replace(
            bearings=[yure.between(each.start, each.end, rubber, each.vertical_stiffness) for each in model.bearings]
        )
    lowest, *others = model.storeys
    return model.replace(
        storeys=[lowest.replace(bearings=[rubber.replace(position=each.position) for each in lowest.bearings]), *others]
    )


def test_a_cyclic_analysis_gives_back_the_table():
    model = isolated()
    model, path = model.replace(storeys=model.storeys[:1]), cycles(COMPOUND.strains)
    result = yure.cyclic(model, path)
    rows = COMPOUND.moduli, COMPOUND.damping_ratios, COMPOUND.intercept_ratios
    assert measured(path, result.forces / 6) == pytest.approx(np.array(rows), rel=2e-3)
    assert not is_beyond(result) and is_beyond(yure.cyclic(model, [0.61]))


def test_the_period_at_a_displacement_is_that_of_geq():
    model = isolated()
    model = model.replace(storeys=model.storeys[:1])
    result = yure.modes(model, bearing_displacement=0.3)
    assert result.periods[0] == pytest.approx(2 * np.pi * np.sqrt(900 / (6 * 590 * AREA / 0.2)), rel=1e-4)
    assert not is_beyond(result) and is_beyond(yure.modes(model, bearing_displacement=0.61))


def test_at_resonance_the_amplitude_is_that_of_geq_and_heq():
    """A sine of the amplitude 2·Heq·ω²·δ, at the frequency ω of Geq, keeps an oscillator swinging by δ."""
    model = isolated(COMPOUND.replace(intercept_ratios=None, damping_ratios=[0.1] * 8))
    model, frequency = model.replace(storeys=model.storeys[:1]), np.sqrt(6 * 680 * AREA / 0.2 / 900)
    wave = 2 * 0.1 * frequency**2 * 0.2 * np.sin(frequency * 0.01 * np.arange(8000))
    result = yure.time_history(model, yure.Motion(name="sine", dt=0.01, acceleration=[wave]))
    assert np.abs(result.displacement.history[-1000:, 0, 0]).max() == pytest.approx(0.2, rel=0.1)


def test_histories_are_near_those_of_kikuchi_and_aikens_model_with_the_same_table():
    stored = json.loads((DATA / "kikuchi-aiken.json").read_text())
    compound = yure.Compound(
        strains=stored["amplitudes"], moduli=stored["moduli"], damping_ratios=stored["damping_ratios"]
    )
    storey = yure.ShearStorey(height=1.0, mass=SHAKEN_MASS, bearings=[BEARING.replace(compound=compound)])
    peaks = [yure.time_history(isolated().replace(storeys=[storey]), each).storeys for each in shaking()]
    assert [each.bearing_displacement[0] for each in peaks] == pytest.approx(stored["peak_displacements"], rel=0.12)
    assert [each.shear[0] for each in peaks] == pytest.approx(stored["peak_forces"], rel=0.12)


@pytest.mark.parametrize("compound", [COMPOUND, SHORT])
def test_every_analysis_says_whether_it_went_beyond_the_table(compound):
    model, motion = isolated(compound), pulse()
    history = yure.time_history(model, motion)
    assert history.outcome == "completed" and 0.5 < history.storeys.shear_strain[0] < 3
    results = (
        history,
        yure.pushover(model, "uniform", until_displacement=0.3),
        yure.ida(model, [motion], levels=[1.0], measure="scale"),
    )
    assert [*map(is_beyond, results)] == [compound is SHORT] * 3


@pytest.mark.slow
def test_a_design_check_is_not_met_beyond_the_table():
    factors = {
        "lower": yure.Variation(stiffness=0.9, strength=0.9),
        "upper": yure.Variation(stiffness=1.2, strength=1.2),
    }
    waves = [noise(seed, samples=1500) for seed in range(3)]
    within, beyond = (
        yure.design_check(isolated(each, **factors), waves, pgv=0.3, strain_limit=3.0) for each in (COMPOUND, SHORT)
    )
    assert within.passed and not is_beyond(within)
    assert is_beyond(beyond) and not beyond.passed


@pytest.mark.slow
def test_a_stiff_member_model_moves_as_one_mass_on_its_bearings_in_two_directions():
    frame = example("isolated-frame")
    stiff = [each.replace(behaviour=None) for each in frame.braces]
    frame, soft = frame.replace(braces=stiff, dampers=[]), COMPOUND.replace(moduli=np.divide(COMPOUND.moduli, 4))
    corners = [BEARING.replace(compound=soft, count=3, position=(x, y)) for x in (-5, 5) for y in (-5, 5)]
    floor = yure.EccentricStorey(height=1.0, mass=frame.total_mass, centre=(0, 0), plan=(10, 10), bearings=corners)
    models = on_rubber(frame, soft), yure.EccentricBuilding(damping=frame.damping, storeys=[floor])
    results = [yure.time_history(each, pulse(), incidence=0.5, scale=0.6) for each in models]
    assert [each.outcome for each in results] == ["completed"] * 2
    assert results[0].displacement.peaks[0, :2] == pytest.approx(results[1].displacement.peaks[0, :2], rel=0.08)
    assert not is_beyond(results[0]) and is_beyond(yure.time_history(on_rubber(frame, SHORT), pulse()))
    assert is_beyond(yure.pushover(on_rubber(frame, SHORT), "uniform", until_displacement=0.2))


@pytest.mark.parametrize("name", ["isolated-6", "isolated-frame"])
def test_a_models_input_tables_list_its_compounds(name):
    model = on_rubber(example(name))
    model = model_with_compound(model, SHORT.replace(name="Short"), [model.device_names[1][1]])
    tables = {each.title: each for each in display_of(model).input_tables()}
    assert tables["Compound: Sample"].columns[1].cell(3) == pytest.approx(0.68)
    assert tables["Compound: Short"].note.startswith(f"Bearings: {model.device_names[1][1]}. ")


def test_a_project_keeps_the_compound_and_its_result(tmp_path):
    result = yure.time_history(isolated(SHORT), pulse())
    yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
    (kept,) = yure.open_project(tmp_path / "a.yure").results.values()
    assert kept.result.model == result.model and is_beyond(kept.result)


@pytest.mark.slow
@settings(max_examples=40)
@given(compounds(), st.integers(0, 99), st.floats(0.01, 3))
def test_any_compound_can_be_shaken_and_pushed(compound, seed, scale):
    model = on_rubber(example("isolated-6"), compound)
    assert yure.time_history(model, noise(seed), scale=scale).outcome == "completed"
    assert yure.pushover(isolated(compound), "uniform", until_displacement=0.4, steps=20).outcome == "completed"
