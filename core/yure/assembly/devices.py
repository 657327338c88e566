"""Dampers and bearings, which can join any kind of model."""

from collections.abc import Callable, Sequence

from yure.model import Model
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.solver.elements import bearing, damper, spring
from yure.solver.sparse import LinearForm
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.element_index import BEARING, DAMPER

BEARING_DISPLACEMENTS, BEARING_FORCES = "bearing displacements", "bearing forces"
"""The keys of each bearing's peak resultants."""
DIRECTIONS = {"x": (1.0, 0.0), "y": (0.0, 1.0)}
type DriftAt = Callable[[int, tuple[float, float], tuple[float, float]], LinearForm]
"""What deforms a storey's devices, given the storey, a unit vector in plan, and a point of the plan."""


def add_damper(builder: SystemBuilder, name: str, device: Damper, deformation: LinearForm, storey: int) -> None:
    """A steel or friction damper is a bilinear spring. An oil or viscous one is Maxwell's model."""
    spec = damper.Spec(device) if device.spring is None else spring.Spec(device.spring)
    builder.report(builder.add(name, spec, [deformation], storey=storey, role=DAMPER))


def add_bearing(builder: SystemBuilder, name: str, device: Bearing, shears: Sequence[LinearForm], storey: int) -> None:
    """`shears` are its deformations along X and Y."""
    element = builder.add(name, bearing.Spec(device), shears, storey=storey, role=BEARING)
    builder.clearances.setdefault(storey, None)
    for axis in "xy"[: builder.axes]:
        builder.report(element, axis, name if builder.axes == 1 else f"{name} {axis.upper()}")
    for key in (BEARING_DISPLACEMENTS, BEARING_FORCES):
        builder.keep_resultant(key, [(element, "x", 1.0)], [(element, "y", 1.0)], of_forces=key == BEARING_FORCES)


def add_devices(builder: SystemBuilder, model: Model, drift_at: DriftAt) -> None:
    """All the model's dampers, and then its bearings."""
    if not model.has_devices:
        return
    builder.clearances, builder.on_bearings_alone = model.clearances, model.storeys_on_bearings_alone
    damper_names, bearing_names = model.device_names
    for name, (storey, each) in zip(damper_names, model.all_dampers, strict=True):
        line = each.position or 0.0
        add_damper(builder, name, each, drift_at(storey, DIRECTIONS[each.direction or "x"], (line, line)), storey)
    for name, (storey, other) in zip(bearing_names, model.all_bearings, strict=True):
        x, y = other.position or (0.0, 0.0)
        add_bearing(builder, name, other, [drift_at(storey, unit, (x, y)) for unit in DIRECTIONS.values()], storey)
