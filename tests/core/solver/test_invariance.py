"""What must not matter, for any model: which way it faces, where its origin is, and how a spring is divided."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.made import awkward, example, noise
from support.random_models import random_model
from support.records import DATA
from yure.model.file import model_from

seeds, some = st.integers(0, 10**6), settings(max_examples=20)
MOTION = noise(samples=150).scaled(5)


def eccentric(seed):
    return random_model(np.random.default_rng(seed), "eccentric")


def mapped(model, frame, centre):
    storeys = [
        s.replace(frames=[new for old in s.frames for new in frame(old)], centre=centre(*s.centre))
        for s in model.storeys
    ]
    return model.replace(storeys=storeys)


def quarter_turned(model):
    def frame(old):
        along_x = old.direction == "x"
        return [old.replace(direction="y" if along_x else "x", position=-old.position if along_x else old.position)]

    return mapped(model, frame, lambda x, y: (-y, x))


def mirrored(model):
    return mapped(model, lambda f: [f.replace(position=-f.position) if f.direction == "x" else f], lambda x, y: (x, -y))


def moved(model):
    shift = {"y": 130.0, "x": -45.0}
    return mapped(
        model, lambda f: [f.replace(position=f.position + shift[f.direction])], lambda x, y: (x + 130, y - 45)
    )


def split(model):
    return mapped(
        model, lambda f: [f.replace(spring=f.spring.scaled(share, share)) for share in (0.3, 0.7)], lambda *xy: xy
    )


def mirror_image(motion):
    return motion.replace(acceleration=motion.acceleration * [[1], [-1]])


def fingerprint(model, motion=MOTION, angle=0.0, p_delta=False):
    """Numbers of a history, a push and the modes that have no direction of their own."""
    shaken, modes = yure.time_history(model, motion, incidence=angle, p_delta=p_delta), yure.modes(model)
    path = yure.pushover(model, "map2", until_drift=0.003, direction=angle, steps=10, p_delta=p_delta)
    responses = (
        shaken.displacement,
        shaken.velocity,
        shaken.acceleration,
        shaken.storey_drift,
        shaken.storey_shear,
        shaken.total_shear,
    )
    ratios = modes.eccentricity_ratios
    return {
        "outcome": [len(shaken.time), shaken.outcome == "completed"],
        **{index: each.resultant_peaks for index, each in enumerate(responses)},
        "twist": [shaken.storey_drift.peaks[:, 2:], shaken.storey_shear.peaks[:, 2:]],
        "energy": [shaken.energy.input[-1], shaken.energy.damping[-1], shaken.energy.largest_momentary],
        "ductility": shaken.ductilities.max(),
        "push": [path.storey_shears[-1], path.storey_drifts[-1]],
        "modes": [modes.periods[:3], modes.damping_ratios[:3]],
        "Re": 0 if ratios is None else np.sort(ratios, axis=1),
    }


def assert_same(first, second, tolerance=1e-4):
    for key, values in first.items():
        assert np.ravel(second[key]) == pytest.approx(np.ravel(values), rel=tolerance, abs=1e-7), key


@some
@given(seeds)
def test_turning_mirroring_moving_or_splitting_an_eccentric_building(seed):
    model = eccentric(seed)
    plain = fingerprint(model)
    assert_same(plain, fingerprint(quarter_turned(model), angle=math.pi / 2))
    assert_same(plain, fingerprint(mirrored(model), mirror_image(MOTION)))
    assert_same(plain, fingerprint(moved(model)))
    assert_same(plain, fingerprint(split(model)))


@pytest.mark.parametrize(("change", "angle"), [(quarter_turned, math.pi / 2), (moved, 0.0), (split, 0.0)])
def test_the_same_with_p_delta_and_for_the_estimate(change, angle):
    model = example("eccentric-4-bilinear")
    model = model.replace(storeys=[s.replace(centre=(0.7 * i, 1 - i)) for i, s in enumerate(model.storeys)])
    assert_same(fingerprint(model, p_delta=True), fingerprint(change(model), angle=angle, p_delta=True))
    plain, changed = (
        yure.estimate(each, yure.design_spectrum("kokuji:very-rare:2:0.5")) for each in (model, change(model))
    )
    assert changed.modal_displacements == pytest.approx(plain.modal_displacements, rel=5e-3)
    assert changed.ductilities.max() == pytest.approx(plain.ductilities.max(), rel=5e-3)


def transposed(frame):
    """Mirrored in the line y = x."""
    other = {"x": "y", "y": "x", "bars_x": "bars_y", "bars_y": "bars_x", "grid_x": "grid_y", "grid_y": "grid_x"}

    def swapped(fields, more=()):
        return {
            (other | dict(more)).get(key, key): other[value] if key == "direction" else value
            for key, value in fields.items()
        }

    fields = swapped(frame.model_dump(mode="json", exclude_none=True))
    for storey in fields["storeys"]:
        storey["columns"] = [swapped(each, {"width": "depth", "depth": "width"}) for each in storey["columns"]]
        storey |= {key: list(map(swapped, storey[key])) for key in ("beams", "walls")}
        storey |= {"centre": storey["centre"][::-1]} if "centre" in storey else {}
    return model_from(fields)


def shifted(frame):
    storeys = [s.replace(centre=s.centre and (s.centre[0] + 70, s.centre[1] - 30)) for s in frame.storeys]
    return frame.replace(grid_x=[x + 70 for x in frame.grid_x], grid_y=[y - 30 for y in frame.grid_y], storeys=storeys)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, "small", "setback-frame"])
def test_mirroring_or_moving_a_frame(seed):
    if isinstance(seed, int):
        model = random_model(np.random.default_rng(seed), "frame")
    else:
        model = yure.load_model(DATA / "small-frame.toml") if seed == "small" else awkward(seed)
    plain = fingerprint(model, p_delta=True)
    assert_same(plain, fingerprint(transposed(model), mirror_image(MOTION), math.pi / 2, p_delta=True))
    assert_same(plain, fingerprint(shifted(model), p_delta=True))


def test_turning_a_pier_or_an_mss():
    bars = {"count": 12, "area": 0.003, "width": 2.2, "depth": 1.2}
    pier = example("pier-10").replace(diameter=None, width=2.5, depth=1.5, bars=[bars], elements=3)
    turned = pier.replace(width=1.5, depth=2.5, bars=[bars | {"width": 1.2, "depth": 2.2}])
    assert_same(fingerprint(pier), fingerprint(turned, angle=math.pi / 2), 1e-3)
    star = example("mss-0.4")
    assert_same(
        fingerprint(star.replace(height=5.0)), fingerprint(star.replace(height=5.0), angle=math.pi / star.springs)
    )
