"""Each number that is shown of a compound and of its fit, against closed forms and the table as it was typed."""

import numpy as np
import pytest

import yure
from support.checks import check_table, close
from support.specimens.rubber import AREA, isolated
from yure.analysis.rubber.display import property_figures, steady_loops_figure
from yure.model.display.compounds import compound_table, compound_tables

TYPED = yure.Compound(
    name="A", strains=[0.5, 1.5], moduli=[900, 600], damping_ratios=[0.2, 0.1], intercept_ratios=[0.36, 0.17]
)


def test_a_compounds_table():
    columns = {"Shear strain": [0.5, 1.5], "Geq (N/mm²)": [0.9, 0.6], "Heq": [0.2, 0.1], "U (–)": [0.36, 0.17]}
    for table in (compound_table(TYPED), *compound_tables(isolated(TYPED))):
        check_table(table, "Compound: A", columns)


def test_a_compounds_figures():
    """At a strain of 1 the stress is the mean of 450 and 900 kN/m², and Heq times it the mean of 90 and 90."""
    for figure, rows, middle in zip(property_figures(TYPED), ([900, 600], [0.2, 0.1]), (675, 90 / 675), strict=True):
        line, points = figure.series
        close([points.x, points.y], [[0.5, 1.5], rows], 1e-9)
        assert np.interp(1.0, line.x, line.y) == pytest.approx(middle, rel=1e-4)
    loops = steady_loops_figure(TYPED).series
    close([(each.x.max(), each.y.max()) for each in loops], [(0.5, 450), (1.5, 900)], 1e-4)
    close([np.trapezoid(each.y, each.x) for each in loops], 2 * np.pi * 90 * np.array([0.5, 1.5]), 2e-3)


def test_a_fits_tables_and_figures():
    """F = K·δ·sin(θ + φ) peaks at K·δ. It has the secant K·cos φ and Heq = tan φ/2."""
    phase = np.linspace(0, 8 * np.pi, 1601)
    tests = [(each * np.sin(phase), 2000 * each * np.sin(phase + 0.3)) for each in (0.1, 0.3)]
    fit = yure.fit_compound(*tests, diameter=0.8, hole=0.1, rubber_thickness=0.2)
    moduli, dampings, *loops = fit.figures()
    for figure, expected in ((moduli, 2000 * np.cos(0.3) * 0.2 / AREA), (dampings, np.tan(0.3) / 2)):
        assert {*figure.series[0].x.round(6)} == {0.5, 1.5}
        assert figure.series[0].y == pytest.approx(expected, rel=1e-3)
    rows = []
    for figure, (moved, force) in zip(loops, tests, strict=True):
        fitted, measured = figure.series
        close([measured.x, measured.y, fitted.x], [moved, force, moved], 1e-12)
        weights = np.abs(np.cos(phase))
        error = np.sqrt(np.average((fitted.y - force) ** 2, weights=weights) / np.average(force**2, weights=weights))
        work = 4 * np.pi * 2000 * moved.max() ** 2 * np.sin(0.3)
        rows.append([2000 * moved.max() / np.abs(fitted.y).max(), work / np.trapezoid(fitted.y, moved), error])
    columns = dict(zip(("Peak force", "Energy", "Error of the force"), np.transpose(rows), strict=True))
    check_table(fit.tables()[1], "Measured over fitted", {"Name": ["loops[1]", "loops[2]"], **columns}, 2e-3)
