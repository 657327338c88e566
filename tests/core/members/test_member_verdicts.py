"""Design checks of member models."""

import math

import pytest

import yure
from support import member_cases as cases


def verdicts(result):
    return {each.quantity: each for each in result.verdicts}


def test_with_a_buckling_brace_the_storeys_yield_point_is_where_it_first_buckles():
    model, x = cases.brace_alone(5.0), cases.motion().acceleration[0]
    sections = [model.sections[0], model.sections[1].replace(modulus=1e6, yield_moment_y=10, yield_moment_z=10)]
    nodes = [*model.nodes[:2], model.nodes[2].replace(load=(0, 0, -98))]
    model = model.replace(sections=sections, nodes=nodes, damping=yure.Damping(kind="tangent", ratio=0.02))
    result = yure.design_check(model, [yure.Motion.of([x, 0 * x], cases.motion().dt)], angles=[0.0])
    pipe = model.sections[0]
    euler = math.pi**2 * 2.05e8 * (0.1652**2 + 0.1532**2) / 16 / 5.0**2 / pipe.yield_stress
    buckling = 0.4
    for _ in range(50):
        buckling = ((10 / euler - 1) / 3 * buckling + 4 / euler + 0.6) ** -0.5
    drift = result.envelope("drift_angle", 0)[0] * 4
    assert result.envelope("ductility", 0)[0] == pytest.approx(
        drift / (buckling * 5 * pipe.yield_stress / 2.05e8), rel=1e-3
    )


def test_a_storey_without_hinges_is_measured_from_its_elastic_limit():
    hinged = cases.frame()
    plain = hinged.replace(members=[each.replace(hinges=None) for each in hinged.members])
    fitted, limit = (
        yure.design_check(each, [cases.motion()], pgv=0.1).envelope("ductility", 0) for each in (hinged, plain)
    )
    assert all(1 < each < 2.5 for each in limit / fitted)


@pytest.mark.slow
def test_the_isolated_example_meets_the_customary_limits():
    result = yure.design_check(yure.load_model("example:isolated-frame"), [yure.example_motion("design")], angles=None)
    assert result.passed and not result.reasons()


def test_a_bearing_may_be_pulled_up_to_its_allowable_tension():
    rubber = {"kind": "elastic", "stiffness": 3000.0, "rubber_thickness": 0.5, "vertical_stiffness": 2e6}
    model = cases.frame(bearings=[rubber], clearance=2.0, spans_y=[3.0])
    pulled = yure.time_history(model, cases.motion()).members.envelopes.bearing_forces.max()
    for share, is_void in ((None, True), (0.9, True), (1.1, False)):
        bearings = [each.replace(allowable_tension=share and share * pulled) for each in model.bearings]
        changed = model.replace(bearings=bearings)
        assert (
            "members.uplift" in [each.code for each in yure.time_history(changed, cases.motion()).notices]
        ) == is_void


def test_steel_storeys_lengthen_the_design_period():
    for name, per_metre in (("sliders", 0.03), ("interacting concrete", 0.02)):
        model = cases.MODELS[name]()
        result = yure.design_check(model, [yure.trimmed(cases.motion(), 0, 2)], angles=[0.0], design_coefficient=0.2)
        assert result.design_period == pytest.approx(per_metre * 12.1)
