"""The response at every step of cyclic loading. The steps lie between the points of the path, and include them."""

import numpy as np

from yure.analysis.cyclic.actuators import Actuator
from yure.analysis.member_limits import limits_of
from yure.analysis.springs.reported import SpringSet
from yure.base.values import Array, Value
from yure.model import Model, Pier


class CyclicSteps(Value):
    """Each field has an entry for each step, from the origin on."""

    displacements: Array
    """Of the top, in m. A path in plan has them as (step, X or Y)."""
    forces: Array
    """At the top, in kN, laid out as `displacements` are."""
    about_z: Array | None = None
    """The top floor's twist in rad, or the torque that holds it in kN·m."""
    ductilities: Array | None = None
    """A pier's largest curvature so far, over that at first yield."""
    strains: Array | None = None
    """A pier's largest strains so far: (step; compression at the face or in the core, or tension in a bar)."""


class StepRecorder:
    """Reads an actuator after each of its steps."""

    def __init__(self, model: Model, actuator: Actuator) -> None:
        self._actuator, self._limits = actuator, limits_of(model)
        self._yield_curvatures = (
            SpringSet.of(model, actuator.structure).yield_reach if isinstance(model, Pier) else None
        )
        self._rows: list[list[float]] = []
        self.record()

    def record(self) -> None:
        actuator = self._actuator
        row = [*actuator.position, *actuator.reading]
        if self._yield_curvatures is not None:
            peaks = self._limits.peaks(actuator.structure, actuator.state)
            assert peaks.strains is not None and peaks.curvatures is not None
            face, bar = peaks.strains.max(axis=0)
            row += [(peaks.curvatures / self._yield_curvatures).max(), face, peaks.core_strain, bar]
        self._rows.append(row)

    def steps(self) -> CyclicSteps:
        directions, readings = len(self._actuator.position), len(self._actuator.reading)
        path, forces, about_z, of_pier = np.hsplit(
            np.array(self._rows), [directions, 2 * directions, directions + readings]
        )
        return CyclicSteps(
            displacements=path if directions == 2 else path[:, 0],
            forces=forces if directions == 2 else forces[:, 0],
            about_z=about_z[:, 0] if about_z.size else None,
            ductilities=of_pier[:, 0] if of_pier.size else None,
            strains=of_pier[:, 1:] if of_pier.size else None,
        )
