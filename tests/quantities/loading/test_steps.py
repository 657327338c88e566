"""Cyclic loading between the points of its path, and cycle by cycle."""

import math
from itertools import pairwise

import numpy as np
import pytest

import yure
from support.checks import check_table
from support.made import bilinear, codes, example, oscillator
from yure.analysis.check.yield_points import yield_displacement
from yure.analysis.cyclic import display

PLASTIC = oscillator(bilinear(1e4, 100, 0.0))


def dense(corners):
    corners = np.array(corners)
    return np.concatenate([np.linspace(*leg, 41)[1:] for leg in pairwise(corners)])


def test_each_cycle_of_a_plastic_spring():
    """It yields at 10 mm. A steady loop to ±50 mm holds 4·100·0.04 kJ, and the first lacks 0.5 kJ of that."""
    result = yure.cyclic(PLASTIC, [0.05, -0.05, 0.05, -0.05, 0.05])
    assert result.forces == pytest.approx([100, -100, 100, -100, 100])
    expected = {
        "Cycle": [1, 2, 3],
        "δ+ (m)": [0.05] * 3,
        "Q+ (kN)": [100] * 3,
        "δ− (m)": [-0.05, -0.05, 0],
        "Q− (kN)": [-100, -100, 100],
        "Energy (kJ)": [15.5, 16, 5],
        "heq": [1.55 / math.pi, 1.6 / math.pi, None],
    }
    check_table(display.tables(result)[-1], "Each cycle", expected)
    assert result.energy == display.numbers(result)["energy"] == pytest.approx(36.5)
    assert len(display.points(result)[-1].columns[0].values) >= 901


def test_measured_forces_at_the_corners_alone_get_a_caution():
    corners = [0, 0.05, -0.05, 0.05]
    for path, expected in ((corners, ["measured.sparse"]), (dense(corners), [])):
        assert codes(yure.cyclic(PLASTIC, path, measured=np.ones(len(path)))) == expected


@pytest.mark.parametrize(
    "corners", [[0, 0.2, -0.2, 0.2, 0], [[0, 0], [0.1, 0.1], [-0.1, 0.1], [-0.1, -0.1], [0.1, -0.1], [0.1, 0.1]]]
)
def test_a_piers_energy_does_not_depend_on_the_density_of_the_path(corners):
    sparse, fine = (yure.cyclic(example("pier-confined"), path) for path in (corners, dense(corners)))
    assert len(sparse.forces) == len(corners) and sparse.energy == pytest.approx(fine.energy, rel=0.01)
    assert sparse.energy == pytest.approx(fine.work(fine.forces)[-1].sum(), rel=0.02)


def test_a_pier_has_a_ductility_of_one_where_its_bars_yield():
    pier = example("pier-confined")
    result = yure.cyclic(pier, [yield_displacement(pier, 0), 0])
    face, core, bars = result.steps.strains[-1]
    assert result.steps.ductilities[-1] == pytest.approx(1, rel=0.02) and 0 < core < face
    assert bars == pytest.approx(pier.steel.yield_stress / pier.steel.modulus, rel=0.05)
    assert "Curvature ductility" in display.tables(result)[-1].headings
