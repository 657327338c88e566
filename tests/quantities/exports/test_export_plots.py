"""What "Save as CSV" gives for plots whose drawn coordinates are not their quantities."""

import numpy as np
import pytest

import yure
from support.made import bilinear, example, noise, oscillator
from yure.analysis.dynamic.batch import DIVERGED
from yure.analysis.history import figures as history_figures
from yure.analysis.ida import display as ida
from yure.analysis.ida.run import run_ida
from yure.analysis.ida.settings import IdaSettings
from yure.analysis.pushover import display as pushover
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.sweep import display as sweep_display
from yure.analysis.sweep.run import run_sweep
from yure.analysis.sweep.settings import SweepSettings
from yure.base.progress import run_to_end
from yure.show.figure import Axis, Figure, Series


def columns(table):
    assert len(set(table.headings)) == len(table.headings)
    return {column.heading: np.asarray(column.values) for column in table.columns}


def test_stacked_energies_are_given_each_by_itself():
    result = yure.time_history(oscillator(bilinear(100, 1), mass=2.0), noise())
    saved = columns(history_figures.energies(result).table())
    assert list(saved) == ["Time (s)", "Strain (kJ)", "Damping (kJ)", "Kinetic (kJ)", "Input (kJ)"]
    assert saved["Kinetic (kJ)"] == pytest.approx(result.velocity.history[:, 0, 0] ** 2)


def test_a_bands_edges_and_series_of_one_name_are_told_apart():
    series = [Series("run", [0], [1]), Series("run", [0], [2]), Series("band", [0], [4], style="band", lower=[3])]
    saved = columns(Figure("", Axis("t"), Axis("E"), series).table())
    assert saved == {"t": 0, "E: run 1": 1, "E: run 2": 2, "E: band, least": 3, "E: band, greatest": 4}


def test_a_polar_plot_is_given_by_direction_and_leaves_out_failed_runs():
    result = run_to_end(run_sweep(example("eccentric-bilinear"), noise(), SweepSettings(count=3)))
    directions, radii = sweep_display.figures(result)[1].table().columns[:2]
    assert (directions.heading, radii.heading) == ("Direction (°)", "Top displacement (mm)")
    assert np.degrees(directions.values) == pytest.approx([0, 60, 120, 180, 240, 300, 0])
    assert radii.values[4] == pytest.approx(
        yure.time_history(result.model, noise(), incidence=4 * np.pi / 3).peak_displacement
    )
    failed = result.replace(runs=result.runs.replace(outcomes=np.full(3, DIVERGED)))
    (runs,) = sweep_display.tables(failed)
    assert {cell for row in runs.rows() for cell in row[1:]} == {"solver failed", None}


def test_a_long_ladders_table_ends_at_its_last_level():
    result = run_to_end(run_ida(oscillator(bilinear(100, 1)), [noise()], IdaSettings(count=100, last=10)))
    assert ida.summary_tables(result)[0].columns[0].values[-1] == pytest.approx(10)


def test_a_piers_trilinear_is_that_of_its_top_against_its_base_shear():
    pier = example("pier-10").replace(unit_weight=0.0)
    (row,) = pushover.tables(run_to_end(run_pushover(pier, PushoverSettings(patterns=("uniform",)))))[1].rows()
    path = yure.pushover(pier, "uniform", until_drift=1 / 50)
    assert row[1:3] == ["whole pier", pytest.approx(0.3 * (2 * np.pi / yure.modes(pier).periods[0]) ** 2, rel=0.05)]
    assert row[4] == pytest.approx(
        np.interp(row[5] / 1000, path.displacements[:, -1, 0], path.storey_shears[:, 0]), rel=0.1
    )
    assert row[4] < path.storey_shears[-1, 0] < 1.1 * row[4]
