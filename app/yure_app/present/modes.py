"""Periods, effective masses and storey properties."""

import numpy as np

from yure.analysis.modes import Modes
from yure_app.language import tr
from yure_app.present import units
from yure_app.present.table import Column, Table


def modes_table(modes: Modes) -> Table:
    columns = [Column(tr("Mode"), np.arange(1, len(modes.periods) + 1)), Column(tr("Period"), modes.periods, units.SECOND)]
    for axis, name in enumerate("XY"[: modes.shapes.shape[2]]):
        columns.append(Column(tr("Mass ratio {axis}", axis=name), modes.mass_ratios[:, axis], decimals=3))
    return Table(tr("Modes"), columns)
