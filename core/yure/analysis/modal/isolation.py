"""An isolated building's period and eccentricity as its bearings move further."""

import numpy as np

from yure.analysis.fields import property_options
from yure.analysis.modal.modes import modes
from yure.model import Model
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table

_DISPLACEMENTS = 0.1, 0.2, 0.3, 0.4


def isolation_tables(model: Model) -> list[Table]:
    """One for each isolation storey, with every set of properties."""
    cases = [(each, moved) for each in model.varies for moved in _DISPLACEMENTS] * bool(model.all_bearings)
    found, tables = [modes(model.varied(each), 1, bearing_displacement=moved) for each, moved in cases], []
    for storey in model.isolation_storeys:
        columns = [
            Column(tr("Device properties"), [dict(property_options())[each] for each, _ in cases]),
            Column(tr("Bearing displacement"), [moved for _, moved in cases], units.length()),
            Column("T1", [each.periods[0] for each in found], units.SECOND),
        ]
        ratios = np.array([each.eccentricity_ratios[storey] for each in found if each.eccentricity_ratios is not None])
        columns += [Column(f"Re{axis}", values, decimals=3) for axis, values in zip("xy", ratios.T, strict=False)]
        tables.append(Table(tr("Storey {number} at its bearings' secant stiffness", number=storey + 1), columns))
    return tables
