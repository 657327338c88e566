"""The hysteresis loop of one bearing or damper under steady sinusoidal cycles, as in a manufacturer's test."""

from typing import NamedTuple

import numpy as np

from yure.base.values import Floats
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.model.components.devices import Properties
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series
from yure.show.language import tr
from yure.solver.testing_machine import drive_device

# The device is driven through this many cycles, of this many points each. Only the last cycle is kept.
_CYCLES, _POINTS = 4, 400


class Loop(NamedTuple):
    """One closed cycle of displacements, in m, and forces, in kN."""

    displacements: Floats
    forces: Floats

    @property
    def stiffness(self) -> float:
        """The equivalent stiffness Keq, in kN/m: the slope of the line between the two ends of the stroke."""
        ends = [self.displacements.argmin(), self.displacements.argmax()]
        return float(np.diff(self.forces[ends])[0] / np.ptp(self.displacements))

    @property
    def energy(self) -> float:
        """The energy ΔW dissipated in the cycle, in kJ: the area of the loop."""
        return float(np.trapezoid(self.forces, self.displacements))

    @property
    def damping_ratio(self) -> float:
        """The equivalent damping ratio, heq = ΔW / (2π·Keq·δ²), where δ is the amplitude."""
        return self.energy / (2 * np.pi * self.stiffness * float(self.displacements.max()) ** 2)


def steady_loop(device: Bearing | Damper, amplitude: float, period: float) -> Loop:
    """The steady loop of a single device, driven along one axis with this amplitude (m) and period (s)."""
    path = amplitude * np.sin(2 * np.pi * np.arange(_CYCLES * _POINTS + 1) / _POINTS)
    forces = drive_device(device.model_copy(update={"count": 1}), np.column_stack([path, 0 * path]), period / _POINTS)
    return Loop(path[-_POINTS - 1 :], forces[-_POINTS - 1 :, 0])


def loop_figure(device: Bearing | Damper, amplitude: float, period: float) -> Figure:
    """The device's loop with its standard properties, and with its lower and upper properties if it has them."""
    loop = steady_loop(device, amplitude, period)
    series = [Series(tr("Standard") if device.lower or device.upper else "", *loop, "yielded")]
    others: list[tuple[Properties, str, Colour]] = [("lower", tr("Lower"), 0), ("upper", tr("Upper"), 2)]
    series += [
        Series(name, *steady_loop(device.varied(key), amplitude, period), colour, "dashed")
        for key, name, colour in others
        if getattr(device, key)
    ]
    if hasattr(device, "secant"):
        title = f"Keq = {units.with_unit(loop.stiffness, units.stiffness())}, heq = {100 * loop.damping_ratio:z.1f} %"
        if (compound := getattr(device, "compound", None)) and amplitude > compound.strains[-1] * vars(device)[
            "rubber_thickness"
        ] * (1 + 1e-6):
            title = tr("{values}, beyond the compound's table", values=title)
    else:
        force, energy = units.with_unit(loop.forces.max(), units.FORCE), units.with_unit(loop.energy, units.ENERGY)
        title = f"Fmax = {force}, ΔW = {energy}"
    return Figure(title, Axis(tr("Deformation"), units.length()), Axis(tr("Force"), units.FORCE), series)
