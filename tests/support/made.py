"""Small models and motions made for the tests."""

import functools

import numpy as np

import yure
from support.records import DATA
from yure.model.components.rebar import parse_bars, yield_stress
from yure.model.file import model_from
from yure.motion.examples import example_motion
from yure.motion.processing import trimmed

NO_DAMPING = {"kind": "initial", "ratio": 0.0}


def example(name):
    return yure.load_model(f"example:{name}")


def awkward(name):
    """Made-up models, each of which is easy to get wrong in one way."""
    return yure.load_model(DATA / "awkward" / f"{name}.toml")


def trap(name):
    """Made-up models, on each of which a design check or an estimate could be wrong without a word."""
    return yure.load_model(DATA / "verdicts" / f"{name}.toml")


def with_even_beams(frame):
    """Each beam with the mean of its two senses' strengths, as some reference figures have them."""

    def even(beam):
        areas, insets = np.transpose([parse_bars(beam.top), parse_bars(beam.bottom)])
        strengths = 0.9 * areas * yield_stress(beam.steel) * (beam.depth - beam.cover - insets)
        return beam.replace(yield_moment=float(strengths.mean()))

    return frame.replace(storeys=[each.replace(beams=[even(beam) for beam in each.beams]) for each in frame.storeys])


def codes(result):
    return [notice.code for notice in result.notices]


def steady(level, seconds):
    return yure.Motion(dt=0.01, acceleration=np.full(round(seconds / 0.01) + 1, level))


@functools.cache
def pulse(seconds=12.0):
    return trimmed(example_motion("pulse"), 0, seconds)


def noise(seed=1, components=2, samples=600, dt=0.01):
    envelope = np.sin(np.linspace(0, np.pi, samples)) ** 2
    values = np.random.default_rng(seed).standard_normal((components, samples + 4))
    smooth = sum(values[:, shift : shift + samples] for shift in range(5)) / 2
    return yure.Motion(name=f"noise {seed}", dt=dt, acceleration=smooth * envelope)


def elastic(stiffness):
    return {"kind": "elastic", "stiffness": stiffness}


def bilinear(stiffness, strength, ratio=0.0):
    return {"kind": "bilinear", "stiffness": stiffness, "yield_force": strength, "post_yield_ratio": ratio}


def oscillator(spring, mass=1.0, damping=0.05, kind="initial", **fields):
    damping = {"kind": kind, "ratio": damping}
    return model_from({"kind": "oscillator", "mass": mass, "spring": spring, "damping": damping, **fields})


def shear(springs, mass=100.0, height=3.0, damping=NO_DAMPING):
    storeys = [{"height": height, "mass": mass, "spring": spring} for spring in springs]
    return model_from({"kind": "shear", "damping": damping, "storeys": storeys})


def stacked(model, count):
    """`count` copies of a model's lowest storey, each as much stronger as it has more to carry."""
    first = model.storeys[0]

    def storey(factor):
        if model.kind == "shear":
            return first.replace(spring=first.spring.scaled(factor, factor))
        return first.replace(frames=[f.replace(spring=f.spring.scaled(factor, factor)) for f in first.frames])

    return model.replace(storeys=[storey(float(count - index) ** 0.8) for index in range(count)])
