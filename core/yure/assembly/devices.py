"""The rows of dampers and bearings. They come before the springs' rows, and are reported after them."""

from collections.abc import Callable

from yure.model import Model
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.solver.devices import devices_of
from yure.solver.structure import BEARING, DAMPER, STRETCH, Reported, Row, Structure

RowAt = Callable[[int, str, tuple[float, float]], Row]
"""The deformation of a storey along a direction, at a point of its plan."""


def _damper_row(structure: Structure, storey: int, damper: Damper, row_at: RowAt) -> int:
    row = row_at(storey, damper.direction or "x", (damper.position or 0.0, damper.position or 0.0))
    return structure.add_row(row, damper.spring or 0.0)


def _bearing_rows(structure: Structure, storey: int, bearing: Bearing, row_at: RowAt) -> int:
    x, y = bearing.position or (0.0, 0.0)
    first, stiffness = len(structure.rows), float(bearing.count * bearing.secant(0))
    for direction in "xy":
        structure.held.append(structure.add_row(row_at(storey, direction, (x, y)), stiffness))
    structure.placed_devices.append((bearing, first, len(structure.couplings)))
    structure.couplings += [(first, first + 1, 0.0), (first + 1, first, 0.0)]
    return first


def add_devices(structure: Structure, model: Model, row_at: RowAt) -> list[Reported]:
    """Returns what is to be reported of them."""
    dampers, rows = model.all_dampers, {}
    for index, (storey, damper) in enumerate(dampers):
        if damper.spring is None:
            rows[index] = _damper_row(structure, storey, damper, row_at)
            structure.placed_devices.append((damper, rows[index], 0))
    firsts = [_bearing_rows(structure, storey, bearing, row_at) for storey, bearing in model.all_bearings]
    structure.first_spring, structure.isolation = len(structure.rows), model.clearances
    structure.bearings_alone = model.storeys_on_bearings_alone
    rows |= {
        index: _damper_row(structure, *placed, row_at) for index, placed in enumerate(dampers) if index not in rows
    }
    structure.own_damping |= dict.fromkeys(range(len(structure.rows)), 0.0)

    damper_names, bearing_names = model.device_names
    reported = [
        Reported(rows[index], damper_names[index], storey, STRETCH, DAMPER) for index, (storey, _) in enumerate(dampers)
    ]
    for first, name, (storey, _) in zip(firsts, bearing_names, model.all_bearings, strict=True):
        for axis, ending in enumerate([""] if structure.axes == 1 else [" X", " Y"]):
            reported.append(Reported(first + axis, name + ending, storey, STRETCH, BEARING))
    return reported


def attach_devices(structure: Structure, _model: Model) -> None:
    """Once all rows are there, as the coupled pairs are numbered after them."""
    if placed := [(device, row, len(structure.rows) + pair) for device, row, pair in structure.placed_devices]:
        structure.devices = devices_of(placed)
