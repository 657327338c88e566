"""A compound that has been fitted to measured loops, with the loops themselves."""

import numpy as np

from yure.analysis.rubber.cycles import Cycle
from yure.base.values import Array, Value
from yure.model.components.compound import Compound
from yure.show.result import Immediate


class FittedLoop(Value):
    """One test: its displacements in m, and the measured and the fitted force at each, in kN."""

    name: str
    displacements: Array
    measured: Array
    fitted: Array

    @property
    def peak_ratio(self) -> float:
        """The largest measured force over the largest fitted one."""
        return float(np.abs(self.measured).max() / np.abs(self.fitted).max())

    @property
    def energy_ratio(self) -> float:
        """The measured work on the bearing over the fitted one."""
        return float(np.trapezoid(self.measured, self.displacements) / np.trapezoid(self.fitted, self.displacements))

    @property
    def error(self) -> float:
        """The root mean square of the force's error along the path, over that of the measured force."""
        path = np.abs(np.gradient(self.displacements))
        return float(np.sqrt(path @ (self.fitted - self.measured) ** 2 / (path @ self.measured**2)))


class CompoundFit(Immediate):
    """The result of `fit_compound`."""

    compound: Compound
    loops: tuple[FittedLoop, ...]
    cycles: tuple[Cycle, ...]
    """The amplitude, Geq, Heq and U of each closed cycle that was measured."""
