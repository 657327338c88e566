"""The BNCS building on high-damping rubber: `example:bncs` beside four runs on the shaking table.

The compound is fitted to the runs of `FITTED_TO` alone. The other two are predictions.
"""

import functools
import os
from pathlib import Path

import numpy as np
import pytest

import yure
from support.made import example
from support.records import ROOT
from validation.plots import picture
from yure.show import units
from yure.show.figure import Axis, Figure, Series

FOLDER = Path(os.environ.get("YURE_MEASURED") or ROOT.parent / "shared" / "measured") / "bncs"
needs_data = pytest.mark.skipif(
    not (FOLDER / "ica140-measured.csv").exists(),
    reason="needs the measured response of buildings: set YURE_MEASURED to its folder",
)
RUNS = {"cnp100": "Canoga Park, 100 %", "sp100": "San Pedro, 100 %", "ica50": "Ica, 50 %", "ica140": "Ica, 140 %"}
FITTED_TO = "cnp100", "ica140"
HEADINGS = "Run", "Used in the fit", "Bearing displacement (mm)", "Bearing shear (kN)", "Correlation of displacements"
"""The headings of `rows`. A peak is given as measured / computed, so a ratio over 1 is on the unsafe side."""


@functools.cache
def measured(run):
    """(time, the bearings' displacement or their shear; sample)"""
    return np.loadtxt(FOLDER / f"{run}-measured.csv", delimiter=",", skiprows=1, usecols=(0, 1, 4), unpack=True)


def fit(*runs):
    return yure.fit_compound(
        *(measured(run)[1:] for run in runs), diameter=0.65, hole=0.1, rubber_thickness=0.204, count=4, name="BNCS"
    )


@functools.cache
def result(run):
    return yure.time_history(example("bncs"), yure.read_motion(FOLDER / f"{run}-motion.csv"), p_delta=True)


def computed(run):
    """As `measured`."""
    own = result(run)
    return np.array([own.time, own.displacement.history[:, 0, 0], own.storey_shear.history[:, 0, 0]])


def peaks(run):
    """(measured or computed, displacement or shear)"""
    return np.array([np.abs(each(run)[1:]).max(axis=1) for each in (measured, computed)])


def correlation(run):
    time, displacements, _ = measured(run)
    return np.corrcoef(displacements, np.interp(time, *computed(run)[:2]))[0, 1]


def rows():
    """A row of text for each run, under `HEADINGS`."""
    return [
        (
            name,
            "yes" if run in FITTED_TO else "no",
            *(f"{real:,.0f} / {ours:,.0f} = {real / ours:.2f}" for real, ours in (peaks(run) * (1000, 1)).T),
            f"{correlation(run):.2f}",
        )
        for run, name in RUNS.items()
    ]


def _figures(run):
    time, displacements, _ = measured(run)
    strong = time[np.abs(displacements) > 0.25 * np.abs(displacements).max()]
    title = f"{RUNS[run]}: {'fitted' if run in FITTED_TO else 'predicted'}"
    traces = [("measured", measured(run), "muted"), ("computed", computed(run), 0)]
    moved = Axis("Bearing displacement", units.LENGTHS["mm"])
    return [
        Figure(
            title,
            Axis("Time", units.SECOND, span=(max(strong[0] - 3, 0), min(strong[-1] + 5, strong[0] + 45))),
            moved,
            [Series(name, *each[:2], colour) for name, each, colour in traces],
            shares_legend=True,
        ),
        Figure(
            title,
            moved,
            Axis("Bearing shear", units.FORCE),
            [Series(name, *each[1:], colour, "thin") for name, each, colour in traces],
            shares_legend=True,
        ),
    ]


def draw():
    """Draws docs/images/bncs.png, and returns its Markdown."""
    figures = [figure for run in RUNS for figure in _figures(run)]
    return picture("bncs", "The measured and the computed response of the BNCS building's bearings", figures, 2, 1100)
