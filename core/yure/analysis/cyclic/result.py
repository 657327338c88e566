"""The result of cyclic loading."""

from typing import Literal

import numpy as np

from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.cyclic.steps import CyclicSteps
from yure.base.messages import Message
from yure.base.values import Array, Floats
from yure.model import Model
from yure.show.result import Result


class CyclicResult(Result):
    kind: Literal["cyclic"] = "cyclic"
    model: Model
    settings: CyclicSettings
    outcome: Literal["running", "completed", "collapsed", "diverged"]
    displacements: Array
    """The imposed displacements of the top in m, up to the last one that was reached.

    A path in two directions has them as (point, X or Y).
    """
    forces: Array
    """The force at the top at each displacement, in kN, laid out as `displacements` are."""
    twists: Array | None = None
    """The top floor's twist at each point in rad, anticlockwise. None unless a path in plan leaves it free."""
    torques: Array | None = None
    """The torque that holds the top floor at each point in kN·m, anticlockwise. None unless the twist is held."""
    steps: CyclicSteps | None = None
    """The response at the finer steps between the points. None in a result that an earlier version saved."""
    notices: tuple[Message, ...] = ()

    @property
    def finest(self) -> CyclicSteps:
        """The `steps`, or else the points."""
        about_z = self.torques if self.twists is None else self.twists
        return self.steps or CyclicSteps.model_construct(
            displacements=self.displacements, forces=self.forces, about_z=about_z
        )

    @property
    def energy(self) -> float:
        """The work done on the model over all the steps, in kJ."""
        return float(work_along(self.finest.displacements, self.finest.forces)[-1:].sum())

    @property
    def measured(self) -> Floats | None:
        """The measured force at each displacement reached, in kN. None if no forces were given."""
        forces = None if self.settings.loop is None else self.settings.loop.all_forces
        return None if forces is None else forces[: len(self.forces)]

    def work(self, forces: Floats) -> Floats:
        """The cumulative work of `forces` up to each point, in kJ. In two directions it is (point, X or Y).

        It joins the points by straight lines, so it needs a dense path. `energy` does not.
        """
        return work_along(self.displacements, forces)


def work_along(displacements: Floats, forces: Floats) -> Floats:
    """The cumulative work from the first point to each point, by the trapezoid rule."""
    work = np.zeros(forces.shape)
    work[1:] = np.cumsum((forces[1:] + forces[:-1]) / 2 * np.diff(displacements, axis=0), axis=0)
    return work
