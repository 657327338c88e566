"""Physical tests of columns from the PEER Structural Performance Database, which are not part of the repository."""

import csv
import functools
import math
import os
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

import yure
from support.records import ROOT
from yure.base.units import GRAVITY
from yure.model.grid_frame.members import column_section

COLUMNS = Path(os.environ.get("YURE_COLUMNS") or ROOT.parent / "shared" / "columns")
needs_columns = pytest.mark.skipif(
    not (COLUMNS / "specimens.csv").exists(), reason="needs the column tests: set YURE_COLUMNS to their folder"
)


def specimens(shape):
    with (COLUMNS / "specimens.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["shape"] == shape]
    return [
        {key: text if key in ("id", "test", "shape") else float(text or 0) for key, text in row.items()} for row in rows
    ]


def _bars(row):
    area, inset = math.pi / 4 * row["bar_diameter"] ** 2, row["cover"] + row["hoop_diameter"] + row["bar_diameter"] / 2
    if row["shape"] == "circular":
        return [{"count": int(row["bars"]), "area": area, "radius": row["depth"] / 2 - inset}]
    along, across, face = row["depth"] - 2 * inset, row["width"] - 2 * inset, int(row["face_bars"])
    sides = max(int(row["bars"]) // 2 - face, 0)
    # A circle of two bars is a pair on the X axis. Only their distance along the load matters.
    corners = {
        "count": 4,
        "area": math.pi / 4 * (row["corner_diameter"] or row["bar_diameter"]) ** 2,
        "width": along,
        "depth": across,
    }
    faces = [{"count": 2, "area": (face - 2) * area, "radius": along / 2}] * (face > 2)
    distances = np.abs(np.linspace(-along / 2, along / 2, sides + 2)[1:-1])
    inner = [{"count": 2, "area": area, "radius": max(each, 1e-6)} for each in distances.tolist()]
    return [corners, *faces, *inner]


def pier_of(row):
    size = {"diameter": row["depth"]} if row["shape"] == "circular" else {"width": row["depth"], "depth": row["width"]}
    hoops = {
        "area": math.pi / 4 * row["hoop_diameter"] ** 2,
        "spacing": row["hoop_spacing"],
        "yield_stress": row["hoop_yield"] or row["bar_yield"],
        "cover": row["cover"],
        "legs": max(round(row["legs"]), 2),
    }
    pier = yure.Pier(
        damping={"kind": "tangent", "ratio": 0.02},
        height=row["height"],
        top_mass=max(row["axial_force"], 0.1) / GRAVITY,
        unit_weight=0.0,
        concrete=yure.Mander(strength=row["concrete"]),
        steel=yure.MenegottoPinto(
            modulus=2e8, yield_stress=row["bar_yield"], ultimate_stress=row["bar_ultimate"] or None
        ),
        bars=_bars(row),
        hoops=hoops,
        **size,
    )
    # The largest bar sets the hinge's length, and a face's bars are entered here as one.
    reach = 0.022 * row["bar_yield"] / 1000 * max(row["bar_diameter"], row["corner_diameter"])
    return (
        pier.replace(hinge_length=min(max(0.08 * pier.height, reach) + reach, pier.height / 2))
        if "width" in size
        else pier
    )


def frame_of(row):
    """Four such cantilevers under one floor, and their section: a schedule cannot name the specimen's bars."""
    column = yure.Column(width=row["depth"], depth=row["width"], cover=row["cover"], bars_x="2-D10", bars_y="2-D10")
    pier = pier_of(row)
    storey = {"height": pier.height, "mass": 4 * pier.top_mass, "concrete_strength": row["concrete"]}
    model = yure.SpaceFrame(
        name=row["id"],
        damping=pier.damping,
        grid_x=[0.0, 1.0],
        grid_y=[0.0, 1.0],
        column_hinges="interacting",
        storeys=[storey | {"columns": [column], "beams": []}],
    )
    own = {"bars": np.ascontiguousarray(pier.steel_fibres()), "yield_stress": row["bar_yield"]}
    return model, replace(column_section(column, row["concrete"]), **own)


def _cycled(row, loop, kind):
    if kind != "interacting":
        return yure.cyclic(pier_of(row), loop[:, 0], measured=loop[:, 1])
    model, section = frame_of(row)
    with mock.patch("yure.model.grid_frame.members.column_section", return_value=section):
        result = yure.cyclic(model, loop[:, 0], measured=loop[:, 1])
    return result.replace(forces=result.forces / 4)


@functools.cache
def tested(kind):
    """Each specimen with its result: circular or rectangular piers, or the latter as interacting columns."""
    with np.load(COLUMNS / "loops.npz") as loops:
        rows = specimens("circular" if kind == "circular" else "rectangular")
        return [(row, _cycled(row, loops[row["id"]], kind)) for row in rows]


def ratios(kind):
    """(specimen, peak force or energy), measured over computed."""
    return np.array(
        [
            (
                np.abs(each.settings.loop.forces).max() / np.abs(each.forces).max(),
                each.work(each.measured)[-1] / each.work(each.forces)[-1],
            )
            for _, each in tested(kind)
        ]
    )
