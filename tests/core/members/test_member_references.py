"""Member models against OpenSeesPy: the four reference models, and `peers.member_cases` for the parts they lack."""

import numpy as np
import pytest

import yure
from support import member_cases as cases
from support.records import RECORDS, needs_records, reference
from yure.analysis.history import KIND

HISTORY_LIMITS = {"member_force_ranges": 0.02, "peak_hinge_rotations": 0.03}
HISTORY_LIMITS |= dict.fromkeys(("peak_accelerations", "peak_node_accelerations"), 0.03)
# The columns of the last axis that hold like values.
LIKE = {6: ([0, 1, 2], [3, 4, 5]), 12: ([0, 6], [1, 2, 7, 8], [3, 4, 5, 9, 10, 11])}


def error(found, known, like=None, least=1e-12):
    """Over the known value, or over a tenth of the largest like value if that is more."""
    found, known = np.asarray(found, dtype=float), np.asarray(known, dtype=float)
    assert found.shape == known.shape
    if like:
        return max(error(found[..., each], known[..., each]) for each in like)
    return (np.abs(found - known) / np.maximum(np.abs(known), max(0.1 * np.abs(known).max(), least))).max()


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


def _motion(given):
    channels = []
    for source in (given[axis] for axis in "xyz" if axis in given):
        path = RECORDS / source["file"]
        if "TAK" in path.name:
            values, dt = np.loadtxt(path).ravel() / 100, 0.01
        else:
            record = yure.read_motion(path, **({} if path.suffix == ".AT2" else {"unit": "gal"}))
            values, dt = [*record.acceleration, record.vertical][source.get("channel", 1) - 1], record.dt
        first = round(given["start"] / dt)
        channels.append(np.append(0.0, values[first + 1 : first + round(given["duration"] / dt) + 1]) * given["scale"])
    return yure.Motion.of(channels[:2], dt, *channels[2:])


@needs_records
@pytest.mark.parametrize("name", cases.REFERENCES)
def test_time_history(name):
    known = reference(f"members/{name}")
    options = {"step": known["step"], "p_delta": known["p_delta"], "vertical": "z" in known["motion"]}
    found = KIND.numbers(yure.time_history(cases.reference_model(name), _motion(known["motion"]), **options))
    limits = HISTORY_LIMITS | known.get("tolerances", {})
    for key, values in known["history"].items():
        ours, like = found[key], None
        if key == "energy":
            ours, values = ours["input"], values["input"]
        elif key == "peak_node_accelerations":
            assert [each is None for each in ours] == [each is None for each in values]
            ours, values = ([each for each in rows if each is not None] for rows in (ours, values))
        elif key.endswith("shears"):
            ours = np.asarray(ours)[:, :2]
        elif key == "member_force_ranges":
            like = LIKE[12]
        elif key.startswith(("peak_floor", "peak_storey", "peak_accel")):
            like = [0, 1], [2]
        assert error(ours, values, like, 0.001 * (key == "peak_hinge_rotations") or 1e-12) < limits.get(key, 0.01), key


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
