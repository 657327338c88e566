"""The result of cyclic loading."""

from typing import Literal

import numpy as np

from yure.analysis.cyclic.settings import CyclicSettings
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
    """The imposed displacements of the top in m, up to the last one that was reached."""
    forces: Array
    """The force at the top at each displacement, in kN."""
    notices: tuple[Message, ...] = ()

    @property
    def measured(self) -> Floats | None:
        """The measured force at each displacement reached, in kN. None if no forces were given."""
        loop = self.settings.loop
        return None if loop is None or loop.forces is None else np.array(loop.forces[: len(self.forces)])

    def work(self, forces: Floats) -> Floats:
        """The cumulative work of `forces` up to each point, in kJ, by the trapezoid rule."""
        return np.append(0.0, np.cumsum((forces[1:] + forces[:-1]) / 2 * np.diff(self.displacements)))[: len(forces)]
