"""A pier that cracks. With linear concrete and elastic bars, a section's forces follow from its strains alone."""

import functools

import numpy as np

import yure
from support.checks import check_figure, close, in_every_unit
from support.exact import LINEAR_CONCRETE, Section, pier_model
from support.lopsided import lopsided
from support.made import noise
from yure.analysis.history import display as history
from yure.analysis.history import figures as history_figures

MODEL = pier_model(LINEAR_CONCRETE, damping=0.0)
SECTION = Section(MODEL, cells=20)
PLACES = np.array([level + side * 1.5 / 3**0.5 for level in (1.5, 4.5, 7.5) for side in (-1, 1)])


@functools.cache
def shaken():
    """The result, and (time, section, strain or curvature) as its loops show them."""
    result = yure.time_history(MODEL, noise(seed=3, samples=201), scale=0.5, step=0.005)
    loops = [history_figures.loop(result, spring) for spring in range(18)]
    assert [figure.x.unit.label for figure in loops] == ["%", "1/m", "1/m"] * 6
    shown = np.array([figure.series[0].x * figure.x.unit.per_core_unit for figure in loops])
    forces = np.array([figure.series[0].y * figure.y.unit.per_core_unit for figure in loops])
    return result, shown.T.reshape(-1, 6, 3) / (100, 1, 1), forces.T.reshape(-1, 6, 3)


def test_the_loops_moments_balance_the_inertia_above_and_suit_the_strains():
    result, strains, forces = shaken()
    inertia = -lopsided("pier")[1].masses * result.acceleration.history
    close(forces[..., 1:], np.maximum([3, 6, 9] - PLACES[:, None], 0) @ inertia, 2e-3)
    stressed = np.array([[np.hstack(SECTION.forces(each[0], each[1:])) for each in row] for row in strains[::10]])
    close(forces[::10], stressed, 5e-3)


@in_every_unit
def test_peak_strains_are_those_of_the_corners_and_of_the_outermost_bars():
    result, strains, _ = shaken()
    concrete = (strains[..., :1] + strains[..., 1:] @ SECTION.faces.T).max(axis=(0, 2))
    steel = np.maximum(-(strains[..., :1] + strains[..., 1:] @ SECTION.bars.T).min(axis=(0, 2)), 0)
    assert 3e-4 < steel.max() < 345e3 / 2e8
    series = [("concrete", concrete, PLACES), ("steel", steel, PLACES)]
    check_figure(history_figures.profiles(result)[-1], ("Largest strain", "Peak", "Height (m)"), series)
    rows = {label: (value, unit) for label, value, unit in history.summary(result).rows()}
    for label, values in (("Peak concrete strain", concrete), ("Peak steel strain", steel)):
        close(rows[label][0], 100 * values.max(), 1e-6)
        assert rows[label][1] == "%"


def test_sections_that_have_opened_are_called_decompressed():
    result, strains, _ = shaken()
    states = np.reshape([row[-1] for row in history.tables(result)[3].rows()], (6, 2))
    opened = (strains[..., :1] + strains[..., 1:] @ SECTION.faces.T).min(axis=(0, 2)) < 0
    assert opened[0] and not opened[-1]
    assert [("decompressed" in each) for each in states] == opened.tolist() and "yielded" not in states
