"""The interface through which an analysis checks a model's members against their limits."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from yure.analysis.details.result import Details
from yure.base.messages import Message
from yure.base.values import Floats
from yure.model.standards.concrete import CRUSHING_STRAIN
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure

CRACKING = 1 / 3
"""Concrete is taken to crack at this share of its yield moment, which is about where usual sections do."""


class MemberPeaks(NamedTuple):
    """The peaks that are checked against the limits. A pier has the first four fields, and a frame the next four."""

    strains: Floats | None = None
    """(section, compression at the concrete's face or tension in a bar)"""
    curvatures: Floats | None = None
    """(section, direction in plan): the peak curvatures along each of `yure.solver.elements.section.ANGLES`."""
    core_strain: float = 0.0
    """The largest compressive strain at the edge of any section's core."""
    base_shears: Floats | None = None
    """(step, X or Y), in kN. Only a study fills this in, since a single time history checks its own base shear."""
    ductilities: Floats | None = None
    """Each reported spring's ductility. An interacting column's end has the ductility of its resultant rotation."""
    axial_range: Floats | None = None
    """(interacting column, least or greatest): the tension added to the gravity force, in kN."""
    independent_range: Floats | None = None
    """(column with independent hinges, least or greatest): the tension added to the gravity force, in kN."""
    end_moments: Floats | None = None
    """(member, 3): three peaks for each beam, and for each bending plane of a column.

    0. The sum of the two end moments, in kN·m. It equals the shear times the length.
    1. The larger single end moment, in kN·m.
    2. The shear over the shear strength under double curvature. For a column it is the resultant of both planes.
    """
    wall_strain: Any = None
    """For a model with walls, its `walls.EdgeStrain`."""
    of_members: Any = None
    """For a member model, its `MemberIndex` and its `MemberEnvelopes`. It has `ductilities` and `wall_strain` too."""
    details: Details | None = None
    """For a space frame or a member model."""


def failure_ratios(peaks: MemberPeaks) -> tuple[float, float]:
    """The largest demand over its limit in any column's or wall's concrete, and in any joint. NaN without them."""
    columns, joints = (found.columns, found.joints or found.rigid_joints) if (found := peaks.details) else (None, None)
    wall = peaks.wall_strain.strain / CRUSHING_STRAIN if peaks.wall_strain else np.nan
    return float(np.fmax(columns.ratios.max() if columns else np.nan, wall)), joints.ratios.max() if joints else np.nan


class MemberLimits:
    """The checks of one model's members. This base class finds nothing, and serves a model of storey springs.

    Analyses differ in what they know of the response, so there is a method that gives notices for each form of it.
    """

    NEEDS_BASE_SHEARS = False
    """Whether `ratios` needs `MemberPeaks.base_shears` to check the shear."""

    def __init__(self, model: Any) -> None:
        self.model = model

    def peaks(self, structure: Structure, state: State) -> MemberPeaks:
        """The members' peaks over all the steps that `state` has been through."""
        return MemberPeaks()

    def largest_ductility(self, peaks: MemberPeaks, ductilities: Floats) -> Floats | float:
        """Of a run whose springs have these `ductilities`, which are (…, spring)."""
        return np.asarray(ductilities.max(axis=-1, initial=0.0))

    def ratios(self, peaks: MemberPeaks, ductilities: Floats) -> Sequence[float]:
        """The largest shear, compression and tension, each over its capacity. NaN for one that is not checked.

        A member model adds a fourth: the largest of its other forces over its strength.
        """
        return [np.nan] * 3

    def at_peaks(self, peaks: MemberPeaks, ductilities: Floats | None) -> Iterable[Message]:
        """Notices from the peaks of a time history."""
        return ()

    def in_steps(self, deformations: Floats | None, forces: Floats, ductilities: Floats | None) -> Iterable[Message]:
        """Notices from the steps of a static analysis.

        `deformations` and `forces` are (step, reported spring). `ductilities` holds each spring's largest ductility.
        """
        return ()

    def after_push(self, peaks: Sequence[MemberPeaks]) -> Iterable[Message]:
        """Notices about forces that a push keeps no steps of. `peaks` has one entry for each load pattern."""
        return ()

    def at_ductilities(self, ductilities: Floats | None) -> Iterable[Message]:
        """Notices from the springs' ductilities alone, for an estimate that knows nothing more of the deformations."""
        return ()

    def under_base_shears(self, base_shears: Floats) -> Iterable[Message]:
        """Notices from the base shears, which are (step, X or Y), in kN."""
        return ()

    def under_peak_forces(self, forces: Floats, base_shear: Floats, overturning: Floats) -> Iterable[Message]:
        """Notices from the peak forces of a time history.

        `forces` has one peak for each reported spring. `base_shear` has three peaks: along X, along Y, and of the
        resultant. `overturning` is (storey, 3), with the same three peaks of the overturning moment.
        """
        return ()
