"""Periods, effective masses and storey properties."""

import numpy as np

from yure.analysis.modal.modes import Modes
from yure.model import EccentricBuilding, Model
from yure.model.eccentricity import eccentricity
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table
from yure.values import Floats


def modes_table(modes: Modes) -> Table:
    columns = [
        Column(tr("Mode"), np.arange(1, len(modes.periods) + 1)),
        Column(tr("Period"), modes.periods, units.SECOND),
    ]
    for axis, name in enumerate("XY"[: modes.shapes.shape[2]]):
        columns.append(Column(tr("Mass ratio {axis}", axis=name), modes.mass_ratios[:, axis], decimals=3))
    if modes.damping_ratios is not None:
        columns.append(Column(tr("Damping"), modes.damping_ratios, units.PER_CENT, decimals=1))
    return Table(tr("Modes"), columns)


def storeys_table(model: Model, modes: Modes, stiffness_ratios: Floats) -> Table:
    storeys = len(getattr(model, "storeys", [None]))
    columns = [Column(tr("Storey"), np.arange(1, storeys + 1))]
    if isinstance(model, EccentricBuilding):
        each = [eccentricity(storey) for storey in model.storeys]
        for symbol, field in (("E", "offset_ratios"), ("J", "torsional_radius_ratios")):
            columns += [
                Column(f"{symbol}{axis}", [getattr(one, field)[index] for one in each], decimals=3)
                for index, axis in enumerate("xy")
            ]
    if modes.eccentricity_ratios is not None:
        columns += [
            Column(f"Re{axis}", values, decimals=3)
            for axis, values in zip("xy", modes.eccentricity_ratios.T, strict=True)
        ]
    if hasattr(model, "storeys"):
        columns += [
            Column(f"Rs{axis}", values, decimals=3) for axis, values in zip("xy", stiffness_ratios.T, strict=False)
        ]
    return Table(tr("Storeys"), columns)
