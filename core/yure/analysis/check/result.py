"""What a design check answers."""

from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from yure.analysis.check import judging, scope
from yure.analysis.check.coverage import LEAST_RATIO
from yure.analysis.check.findings import Findings
from yure.analysis.check.gaps import case_notices, gaps
from yure.analysis.check.settings import CUSTOMARY, LIMITS, CheckSettings, with_limits
from yure.analysis.check.values import CRITERIA, Verdict
from yure.analysis.kind import Source
from yure.base.messages import Message, by_weight, message
from yure.base.weights import UNSHOWN

# These, the cases' own notices and the reasons for "not shown" are written anew at each judging.
_OF_THE_JUDGING = "check.no-building", "check.over-clearance", "check.weak-component"


class CheckResult(Findings):
    """The findings, judged against the limits in `settings`."""

    def limit(self, quantity: str, level: int) -> float | None:
        """The least of any storey."""
        if quantity not in CRITERIA:
            return None
        least = float(scope.storey_limits(self.model, self.settings.levels[level], quantity).min())
        return least if np.isfinite(least) else None

    @property
    def verdicts(self) -> list[Verdict]:
        found = gaps(self)
        return [each for level in range(len(self.settings.levels)) for each in judging.verdicts(self, level, found)]

    def reasons(self, verdict: Verdict | None = None) -> list[Message]:
        """Why a verdict is not shown, each with what to do. Without a verdict, those of the whole check."""
        found = list(gaps(self))
        if verdict is not None:
            # With no limit of its own, a criterion is open only for a reason that names it.
            found = [gap for gap in found if verdict.limit is not None or gap.quantities]
            found = [gap for gap in found if verdict.passed is None and gap.touches(verdict.level, verdict.quantity)]
        return list(dict.fromkeys(gap.reason for gap in found))

    def passes(self, level: int | None = None) -> bool:
        """Whether every criterion of that level, or of every level, is met. Something must have a limit."""
        return judging.passes([each for each in self.verdicts if level in (None, each.level)], gaps(self))

    @property
    def passed(self) -> bool:
        """Whether every criterion is met. If not, some verdict has `passed` False, or there are `reasons`."""
        return self.passes()

    def with_limits(self, **limits: Any) -> Self:
        """The same runs judged against other limits, such as `drift_limit=1 / 120`.

        Each takes one value, or one for each level. None clears a limit, and those not given stay.
        """
        judged = self.judged(with_limits(self.settings, limits))
        if self._source is not None:
            inputs = getattr(self._source, "inputs", self._source)
            judged._source = Source(inputs.models, inputs.motions, judged.settings)
        return judged

    def judged(self, settings: CheckSettings) -> Self:
        """With the notices that go with these settings, which differ from its own in their limits at most."""
        anew = {*_OF_THE_JUDGING, *(notice.code for case in self.cases for notice in case.notices)}
        kept = [each for each in self.notices if each.code not in anew and not each.code.startswith(UNSHOWN)]
        result = self.model_copy(update={"settings": settings, "notices": tuple(kept)})
        notices = (*result.reasons(), *kept, *(each for _, each in case_notices(result)), *result._cautions())
        return result.model_copy(update={"notices": by_weight(notices)})

    def _cautions(self) -> Iterator[Message]:
        levels = self.settings.levels
        if not self.model.IS_BUILDING and any(
            all(getattr(level, key) == CUSTOMARY[level.shaking].get(key) for key in LIMITS) for level in levels
        ):
            yield message("check.no-building", "The customary limits are meant for buildings.")
        least = min(filter(None, self.model.clearances.values()), default=np.inf)
        if any((level.bearing_limit or 0) > least for level in levels):
            yield message(
                "check.over-clearance",
                "The limit on the bearing displacement is over the clearance, so the clearance was judged.",
            )
        for cover in self.covers or ():
            if len(self.axes) == 1 and cover.has_target and cover.weakest < LEAST_RATIO <= cover.ratio:
                yield message(
                    "check.weak-component",
                    "{name}: in one of its directions this wave falls short of its target at the model's periods. The "
                    "verdict goes by a direction that reaches it, but the mean is too small.",
                    name=self.motions[cover.motion].name,
                )
