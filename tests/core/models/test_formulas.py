"""The concrete formulas, worked by hand in N and mm as the standards print them."""

import math

import numpy as np
import pytest

import yure
from support.made import awkward
from yure.model.grid_frame.members import members
from yure.model.standards import concrete as rc


@pytest.mark.parametrize(("fc", "modulus"), [(24, 22_669), (36, 25_950), (42, 28_518), (48, 29_816), (60, 33_500)])
def test_concrete_modulus(fc, modulus):
    assert (rc.elastic_modulus(1e3 * fc), 2.4 * rc.shear_modulus(1e3 * fc)) == pytest.approx(
        [1e3 * modulus] * 2, rel=1e-4
    )


@pytest.mark.parametrize(
    ("axial", "moment"), [(0, 560), (2000, 1160), (5000, 1685), (5600, 1736), (10_800, 868), (16_000, 0)]
)
def test_column_yield_moment_over_the_whole_range_of_axial_force(axial, moment):
    """b·D·Fc = 14,000 kN and at·σy = 1,000 kN, with D = 0.7 m: the balance point is 5,600 kN and the squash load
    16,000.
    """
    assert rc.column_yield_moment(25e3, 0.8, 0.7, 1000, axial) == pytest.approx(moment, abs=1e-6)


@pytest.mark.parametrize(
    ("span", "axial", "by_hand"),
    [
        (1.8, 0, 0.043 + 1.64 * 0.0612 + 0.043 * 3),
        (1.8, 3600, 0.043 + 1.64 * 0.0612 + 0.043 * 3 + 0.33 * 0.2),
        (1.2, 3600, 0.043 + 1.64 * 0.0612 + 0.043 * 2 + 0.33 * 0.2),
        (6.0, 3600, 0.043 + 1.64 * 0.0612 + 0.043 * 5 + 0.33 * 0.2),
        (0.9, 3600, -0.0836 + 0.159 * 1.5 + 0.169 * 0.2),
        (0.3, 3600, -0.0836 + 0.159 * 1.0 + 0.169 * 0.2),
    ],
)
def test_suganos_yield_stiffness_ratio(span, axial, by_hand):
    """500 × 600 mm of Fc 60 with pt = 1 %, so n·pt = 0.0612; d/D = 0.9."""
    assert rc.yield_stiffness_ratio(60e3, 0.5, 0.6, 0.54, 0.003, span, axial) == pytest.approx(0.81 * by_hand, rel=1e-4)


@pytest.mark.parametrize(("fc", "stress"), [(18, 0.9), (21, 1.05), (27, 1.14), (36, 1.275)])
def test_short_term_allowable_shear_stress(fc, stress):
    assert rc.wall_cracking_stress(1e3 * fc) == pytest.approx(1e3 * stress)


def test_a_walls_spring_by_hand():
    """150 × 6,000 mm of Fc 27, between columns of 700 mm, in a storey of 3.5 m."""
    spring = members(awkward("walled-frame")).panels[0].spring
    modulus = 33_500 * (23 / 24) ** 2 * 0.45 ** (1 / 3)
    assert spring.stiffness == pytest.approx(modulus / 2.4 * 150 * 6700 / 1.2 / 3500)
    assert spring.crack_force == pytest.approx(900 * 1.14)
    assert spring.yield_deformation == pytest.approx(0.014)


def test_a_slender_wall_bends_and_shears_as_a_cantilever():
    """Its columns and beams are too slight to bend. Each storey's stretch is taken at its mid-height moment."""
    frame, count = awkward("plane-frame"), 8
    slight = {"width": 0.15, "depth": 0.15, "cover": 0.04, "bars_x": "2-D10", "bars_y": "2-D10"}
    walls = [{"direction": "x", "thickness": 0.3}]
    storey = frame.storeys[0].replace(mass=1.0, columns=[slight], beams=[], walls=walls)
    model = frame.replace(grid_x=[0.0, 4.0], storeys=[storey] * count)
    path = yure.pushover(model, "own", own_loads=[0] * (count - 1) + [1], until_base_shear=1.0, steps=5)
    modulus, height = 33_500e3 * (23 / 24) ** 2 * 0.45 ** (1 / 3), 3.5 * count
    bending = height**3 / (3 * modulus * (0.3 * 4**3 / 12 + 2 * 0.15**2 * 2**2))
    assert path.displacements[-1, -1, 0] == pytest.approx(bending + 1.2 * height / (modulus / 2.4 * 1.2), rel=6e-3)


def test_a_columns_hinges_in_each_plane_by_hand():
    """600 along X by 800 mm, under a quarter of 240 t. The X beams are 700 deep and the Y beams 900."""
    frame = awkward("runaway")
    column = {"width": 0.6, "depth": 0.8, "bars_x": "5-D25", "bars_y": "3-D22"}
    beams = [
        {"direction": d, "width": 0.4, "depth": depth, "top": "4-D25", "bottom": "4-D25", "stiffness_factor": 1.5}
        for d, depth in (("x", 0.7), ("y", 0.9))
    ]
    storey = frame.storeys[0].replace(mass=240.0, columns=[column], beams=beams, walls=[])
    parts = members(frame.replace(grid_y=[0.0, 7.0], storeys=[storey]))
    axial, modulus = 60 * 9.80665, 33_500e3 * (23 / 24) ** 2 * 0.45 ** (1 / 3)
    for member, (b, depth, bars, beam) in zip(
        parts.bending, ((0.8, 0.6, 5 * 506.7e-6, 0.7), (0.6, 0.8, 3 * 387.1e-6, 0.9)), strict=False
    ):
        length, load = 3.5 - (beam / 2 - depth / 4), axial / (0.48 * 27e3)
        span = (3.5 - beam / 2) / 2 / depth
        sugano = (
            0.043 + 1.64 * 205e6 / modulus * bars / 0.48 + 0.043 * span + 0.33 * load
            if span >= 2
            else -0.0836 + 0.159 * span + 0.169 * load
        )
        stiffness, strength = (
            6 * modulus * b * depth**3 / 12 / length,
            0.8 * bars * 379.5e3 * depth + 0.5 * axial * depth * (1 - load),
        )
        hinge = member.senses[0]
        assert (member.length, member.shear_stiffness) == pytest.approx((length, modulus / 2.4 * 0.48 / 1.2))
        assert hinge.crack_force == pytest.approx(560 * math.sqrt(27) * b * depth**2 / 6 + axial * depth / 6)
        assert (hinge.stiffness, hinge.yield_force) == pytest.approx((stiffness, strength))
        assert hinge.yield_deformation == pytest.approx(strength / stiffness / (sugano * (1 - 0.07 / depth) ** 2))
    along_y = parts.bending[-1]
    assert along_y.zones == pytest.approx((0.4 - 0.225,) * 2)
    assert along_y.senses[0].stiffness == pytest.approx(6 * 1.5 * modulus * 0.4 * 0.9**3 / 12 / (7 - 0.35))
    assert np.array(list(parts.axial_stiffness.values())) == pytest.approx(modulus * 0.48 / 3.5)
