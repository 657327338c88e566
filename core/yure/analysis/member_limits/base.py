"""What an analysis asks about a model's members. A model of storey springs has nothing to say."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from yure.base.messages import Message
from yure.base.values import Floats
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure


class MemberPeaks(NamedTuple):
    """The peaks that the limits are checked against. A pier has the first three, and a frame the rest."""

    strains: Floats | None = None
    """(section, compression at the concrete's face or tension in a bar)"""
    curvatures: Floats | None = None
    """(section, direction in plan)"""
    core_strain: float = 0.0
    """The largest compression at the edge of any section's core."""
    ductilities: Floats | None = None
    """Of each reported spring. An interacting column's end has that of its resultant rotation."""
    axial_range: Floats | None = None
    """(interacting column, least or greatest tension added to the weight)"""
    independent_range: Floats | None = None
    """The same for the columns with independent hinges."""
    end_moments: Floats | None = None
    """(member, 3): the sum of its two end moments, which is its shear times its length; either end moment alone; and
    its shear over its strength under double curvature, as a resultant with a column's other plane.
    """


class MemberLimits:
    """Each method that gives notices takes what one sort of analysis knows."""

    def __init__(self, model: Any) -> None:
        self.model = model

    def peaks(self, structure: Structure, state: State) -> MemberPeaks:
        """Over all the steps that `state` has been through."""
        return MemberPeaks()

    def ratios(self, peaks: MemberPeaks, ductilities: Floats) -> Sequence[float]:
        """The largest shear, compression and tension, each over its limit; NaN where there is none."""
        return [np.nan] * 3

    def at_peaks(self, peaks: MemberPeaks, ductilities: Floats | None) -> Iterable[Message]:
        return ()

    def in_steps(self, deformations: Floats | None, forces: Floats, ductilities: Floats | None) -> Iterable[Message]:
        """`deformations` and `forces` are (step, reported spring), and `ductilities` each spring's largest."""
        return ()

    def at_ductilities(self, ductilities: Floats | None) -> Iterable[Message]:
        """For an estimate, which knows nothing more of the deformations."""
        return ()

    def under_base_shears(self, base_shears: Floats) -> Iterable[Message]:
        """`base_shears` are (step, X or Y)."""
        return ()

    def under_peak_forces(self, forces: Floats, base_shear: Floats, overturning: Floats) -> Iterable[Message]:
        """Of a time history: each reported spring's peak force, the base shear, and each storey's overturning moment.

        The last two end in three peaks: along X, along Y, and of the resultant.
        """
        return ()
