"""What a cyclic analysis answers."""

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
    """Those asked for, as far as it came."""
    forces: Array
    notices: tuple[Message, ...] = ()

    @property
    def measured(self) -> Floats | None:
        loop = self.settings.loop
        return None if loop is None or loop.forces is None else np.array(loop.forces[: len(self.forces)])

    def work(self, forces: Floats) -> Floats:
        """Done by each point, by the trapezoid rule."""
        return np.append(0.0, np.cumsum((forces[1:] + forces[:-1]) / 2 * np.diff(self.displacements)))[: len(forces)]
