import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.made import example
from support.random_models import random_model
from support.records import DATA
from yure.model.file import example_names

GOOD = """format = 1
kind = "shear"
name = "校舎"
damping = { kind = "initial", ratio = 0.02 }
[[storeys]]
height = 3.0
mass = 100.0
spring = { kind = "elastic", stiffness = 5e4 }
[[storeys]]
height = 3.5
mass = 80.0
spring = { kind = "bilinear", stiffness = 4e4, yield_force = 300.0, post_yield_ratio = 0.1 }
"""


@given(st.integers(0, 10**6), st.text(max_size=30))
def test_any_model_comes_back_from_its_file(tmp_path, seed, name):
    model = random_model(np.random.default_rng(seed)).replace(name=name)
    yure.save_model(model, tmp_path / "模型.toml")
    assert yure.load_model(tmp_path / "模型.toml") == model


@pytest.mark.parametrize("name", example_names())
def test_examples_come_back_from_their_files(tmp_path, name):
    yure.save_model(example(name), tmp_path / "m.toml")
    assert yure.load_model(tmp_path / "m.toml") == example(name)


@pytest.mark.parametrize("kind", ["oscillator", "mss", "shear", "eccentric", "pier", "frame"])
def test_model_files_of_format_1_open(kind):
    model = yure.load_model(DATA / "format-1" / f"{kind}.toml")
    assert model.kind == kind
    assert yure.modes(model).periods[0] == pytest.approx(float(model.name.removeprefix("T1 = ")), rel=1e-4)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_files_as_editors_save_them(tmp_path, encoding):
    (tmp_path / "m.toml").write_bytes(GOOD.replace("\n", "\r\n").encode(encoding))
    model = yure.load_model(tmp_path / "m.toml")
    assert (model.name, model.storeys[1].mass) == ("校舎", 80)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("mass = 80.0", "mass = -80.0", "storeys[2].mass: must be greater than 0"),
        ("mass = 80.0", 'mass = "80"', "storeys[2].mass: must be a finite number"),
        ("mass = 80.0", "mass = nan", "storeys[2].mass: must be"),
        ("mass = 80.0", "mass = 80,0", "line 11: is not valid TOML"),
        ("mass = 80.0", "", "storeys[2].mass: is missing"),
        ("yield_force", "yeild_force", "storeys[2].spring.yeild_force: is not a known key; did you mean yield_force?"),
        ('"bilinear"', '"clough"', "storeys[2].spring.kind: must be one of"),
        ("ratio = 0.02", "ratio = 2", "damping.ratio: must be less than 1"),
        ("format = 1", "format = 2", "format: is 2, but this version"),
        ("format = 1", "", "format: is missing"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, old, new, told):
    (tmp_path / "m.toml").write_text(GOOD.replace(old, new), encoding="utf-8")
    with pytest.raises(yure.InputError) as caught:
        yure.load_model(tmp_path / "m.toml")
    assert f"m.toml, {told}" in str(caught.value)


def test_impossible_models_are_explained():
    storey = example("eccentric-c-w1").storeys[0]
    with pytest.raises(yure.InputError, match="nothing resists twisting"):
        storey.replace(frames=[frame.replace(position=1.0) for frame in storey.frames])
    with pytest.raises(yure.InputError, match="no frame resists Y"):
        storey.replace(frames=storey.resisting("x"))
    with pytest.raises(yure.InputError, match="must be below the yield force"):
        storey.frames[0].spring.replace(crack_force=1e9)
    with pytest.raises(yure.InputError, match="at most 200"):
        example("eccentric-c-w1").replace(storeys=[storey] * 201)
