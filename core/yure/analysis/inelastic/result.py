"""The result of a study of inelastic spectra."""

from typing import Literal

import numpy as np

from yure.analysis.dynamic.batch import COMPLETED, Runs
from yure.analysis.dynamic.study import study_outcome
from yure.analysis.inelastic.settings import InelasticSettings
from yure.base.messages import Message
from yure.base.values import Floats
from yure.show.result import Result


class InelasticResult(Result):
    kind: Literal["inelastic"] = "inelastic"
    settings: InelasticSettings
    runs: Runs
    """The finished time histories. A run's model index is that of its period, and its scale is 1/Cy."""
    remaining: int
    """How many runs are known to be still to do."""
    notices: tuple[Message, ...] = ()

    def spectra(self) -> Floats:
        """The strengths Cy, the ductilities and the peak displacements (m), each as (curve, period).

        A value that is not yet known is NaN. Where several strengths give the same ductility, the highest is taken.
        """
        settings = self.settings
        constants = settings.ductilities if settings.constant == "ductility" else settings.strengths
        values = np.full((3, len(constants), settings.count), np.nan)
        for period in range(settings.count):
            runs = self.runs.of(period, 0)
            completed = runs.outcomes == COMPLETED
            scales, ductilities, displacements = (
                runs.scales[completed],
                runs.demand("ductility")[completed],
                runs.demand("displacement")[completed],
            )
            for curve, constant in enumerate(constants):
                hits = np.flatnonzero(
                    ductilities >= constant if settings.constant == "ductility" else scales == 1 / constant
                )
                if hits.size and settings.constant == "strength":
                    values[:, curve, period] = constant, ductilities[hits[0]], displacements[hits[0]] * constant
                elif hits.size:
                    around = slice(hits[0], hits[0] + 2)
                    scale = np.interp(constant, np.append(0, ductilities)[around], np.append(0, scales)[around])
                    values[:, curve, period] = (
                        1 / scale,
                        constant,
                        displacements[hits[0]] / ductilities[hits[0]] * constant / scale,
                    )
        return values

    @property
    def outcome(self) -> str:
        return study_outcome(self.runs, self.remaining)
