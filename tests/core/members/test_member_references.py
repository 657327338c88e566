"""Member models against OpenSeesPy: the four reference models, and `peers.member_cases` for the parts they lack."""

import numpy as np
import pytest

import yure
from support import member_cases as cases
from support.records import needs_records, reference
from validation.member_errors import LIKE, error, history_errors
from yure.analysis.history import KIND

HISTORY_LIMITS = {"member_force_ranges": 0.02, "peak_hinge_rotations": 0.03}
HISTORY_LIMITS |= dict.fromkeys(("peak_accelerations", "peak_node_accelerations"), 0.03)


@pytest.mark.parametrize("name", cases.REFERENCES)
def test_modes_and_static_loads(name):
    model, known = cases.reference_model(name), reference(f"members/{name}")
    modes, static = yure.modes(model), yure.static(model, p_delta=known["p_delta"])
    assert modes.periods[:9] == pytest.approx(known["modes"]["periods"], rel=1e-4)
    assert modes.damping_period == pytest.approx(known["modes"]["damping_period"], rel=1e-4)
    assert modes.mass_ratios[:9] == pytest.approx(np.array(known["modes"]["mass_ratios"]), abs=0.001)
    for key, values in known["static"].items():
        like = LIKE.get(len(values[0])) if isinstance(values[0], list) else None
        assert error(getattr(static, key), values, like) < 0.002, key


@needs_records
@pytest.mark.parametrize("name", cases.REFERENCES)
def test_time_history(name):
    limits = HISTORY_LIMITS | reference(f"members/{name}").get("tolerances", {})
    for key, each in history_errors(name):
        assert each < limits.get(key, 0.01), key


@pytest.mark.parametrize("name", cases.MODELS)
def test_parts_that_the_references_lack(name):
    """OpenSees' interacting columns have other sections and fibres, so they can only come close."""
    known, result = (
        reference("members/cases")[name],
        yure.time_history(cases.MODELS[name](), cases.motion(), step=cases.STEP),
    )
    limit, found = 0.1 if "interacting" in name else 0.003, KIND.numbers(result)
    assert result.storey_drift.peaks[:, :2] == pytest.approx(np.array(known["drifts"])[:, :2], rel=limit)
    braces = np.abs(found.get("brace_force_ranges", np.zeros((0, 2)))).max(axis=1, initial=0.0)
    forces = [*braces, *found.get("damper_forces", ()), *found.get("bearing_forces", ())]
    assert forces == pytest.approx(known["forces"], rel=limit)


@pytest.mark.parametrize(("name", "limit"), list(zip(cases.PUSHED, (0.1, 0.01), strict=True)))
def test_pushover(name, limit):
    """The hardening of OpenSees' columns gathers in a shorter hinge, which shows beyond a drift angle of 1/50."""
    roofs, shears = np.transpose(reference("members/cases")[f"{name}, pushed"])
    push = yure.pushover(
        cases.MODELS[name](), "uniform", until_displacement=cases.PUSH_ROOF, p_delta=True, direction=0.0
    )
    assert np.interp(roofs, push.displacements[:, -1, 0], push.storey_shears[:, 0]) == pytest.approx(shears, rel=limit)


@pytest.mark.parametrize("length", cases.BRACE_LENGTHS)
def test_a_buckling_brace_against_a_bowed_pipe_of_fibres(length):
    known, model = reference("members/cases")[f"brace of {length:g} m"], cases.brace_alone(length)
    pipe, turns = model.sections[0], np.array([0, *cases.BRACE_CYCLES])
    path = np.interp(np.arange(50 * len(turns) - 49) / 50, range(len(turns)), turns)[1:]
    forces = yure.cyclic(model, path * length * pipe.yield_stress / 2.05e8).forces[-len(path) :] / pipe.squash_load
    # The rule leaves out the peak at the first buckling, which a real brace reaches only once.
    assert 0.55 < -forces.min() / known["buckling"] < 0.85
    assert forces[49:-1:50][3:] == pytest.approx(known["at_turns"][3:], abs=0.05)
    excess, is_doubted = (
        np.trapezoid(forces, path) / known["work"] - 1,
        "slender" in str([each.code for each in model.notices]),
    )
    assert (0.3 < excess < 0.4) if is_doubted else (0 < excess < 0.15)
