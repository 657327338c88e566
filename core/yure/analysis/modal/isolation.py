"""An isolated building's period and eccentricity ratios at several displacements of its bearings."""

import numpy as np

from yure.analysis.fields import property_options
from yure.analysis.member_limits.rubber import table_reaches
from yure.analysis.modal.modes import modes
from yure.model import Model
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table

# The bearing displacements that are tabulated, in m.
_DISPLACEMENTS = 0.1, 0.2, 0.3, 0.4


def isolation_tables(model: Model) -> list[Table]:
    """One table for each isolation storey, with a row for each set of device properties and each displacement."""
    cases = (
        [(each, displacement) for each in model.varies for displacement in _DISPLACEMENTS] if model.all_bearings else []
    )
    results, tables = (
        [modes(model.varied(each), 1, bearing_displacement=displacement) for each, displacement in cases],
        [],
    )
    reach = table_reaches(model).min(initial=np.inf)
    note = (
        tr(
            "A compound's table ends at a displacement of {reach}. Rows beyond that rest on its last slope.",
            reach=units.with_unit(reach, units.length()),
        )
        if reach < max(_DISPLACEMENTS)
        else ""
    )
    for storey in model.isolation_storeys:
        columns = [
            Column(tr("Device properties"), [dict(property_options())[each] for each, _ in cases]),
            Column(tr("Bearing displacement"), [displacement for _, displacement in cases], units.length()),
            Column("T1", [each.periods[0] for each in results], units.SECOND),
        ]
        ratios = np.array(
            [each.eccentricity_ratios[storey] for each in results if each.eccentricity_ratios is not None]
        )
        columns += [Column(f"Re{axis}", values, decimals=3) for axis, values in zip("xy", ratios.T, strict=False)]
        tables.append(
            Table(tr("Storey {number} at its bearings' secant stiffness", number=storey + 1), columns, note=note)
        )
    return tables
