"""What a study of inelastic spectra answers."""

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
    remaining: int
    notices: tuple[Message, ...] = ()

    def spectra(self) -> Floats:
        """(strength or ductility or displacement, curve, period); NaN where not yet known.

        Of the strengths that give a ductility, the highest is taken.
        """
        settings = self.settings
        constants = settings.ductilities if settings.constant == "ductility" else settings.strengths
        values = np.full((3, len(constants), settings.count), np.nan)
        for period in range(settings.count):
            runs = self.runs.of(period, 0)
            known = runs.outcomes == COMPLETED
            scales, ductilities, displacements = (
                runs.scales[known],
                runs.demand("ductility")[known],
                runs.demand("displacement")[known],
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
