"""The result of a design check: its findings, with the verdicts on them."""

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
from yure.base.weights import NOT_SHOWN_PREFIXES

# The notices with these codes are rewritten each time the result is judged. So are the cases' own notices and the
# reasons for "not shown".
_JUDGING_NOTICES = "check.no-building", "check.over-clearance", "check.weak-component"


class CheckResult(Findings):
    """The result of `yure.design_check`: the findings, judged against the limits in `settings`."""

    def limit(self, quantity: str, level: int) -> float | None:
        """The limit on `quantity` at this level, or None. If storeys have different limits, it is the least of them."""
        if quantity not in CRITERIA:
            return None
        least = float(scope.storey_limits(self.model, self.settings.levels[level], quantity).min())
        return least if np.isfinite(least) else None

    @property
    def verdicts(self) -> list[Verdict]:
        """One verdict for each criterion that applies, at each level."""
        all_gaps = gaps(self)
        return [each for level in range(len(self.settings.levels)) for each in judging.verdicts(self, level, all_gaps)]

    def reasons(self, verdict: Verdict | None = None) -> list[Message]:
        """Why `verdict` is not shown to be met, with what to do about each reason.

        Without a verdict, it gives the reasons of the whole check.
        """
        relevant = list(gaps(self))
        if verdict is not None:
            # A criterion that has no limit is affected only by a reason that names it.
            relevant = [gap for gap in relevant if verdict.limit is not None or gap.quantities]
            relevant = [
                gap for gap in relevant if verdict.passed is None and gap.touches(verdict.level, verdict.quantity)
            ]
        return list(dict.fromkeys(gap.reason for gap in relevant))

    def passes(self, level: int | None = None) -> bool:
        """Whether every criterion is met at this level, or by default at all levels. At least one must have a limit."""
        return judging.passes([each for each in self.verdicts if level in (None, each.level)], gaps(self))

    @property
    def passed(self) -> bool:
        """Whether every criterion is met. If not, some verdict has `passed` False, or there are `reasons`."""
        return self.passes()

    def with_limits(self, **limits: Any) -> Self:
        """The same runs judged against other limits, such as `drift_limit=1 / 120`.

        Each limit takes one value, or one for each level. None clears a limit. Limits that are not given stay the same.
        """
        judged = self.judged(with_limits(self.settings, limits))
        if self._source is not None:
            inputs = getattr(self._source, "inputs", self._source)
            judged._source = Source(inputs.models, inputs.motions, judged.settings)
        return judged

    def judged(self, settings: CheckSettings) -> Self:
        """The result under `settings`, with its notices rewritten to match. The settings may differ only in limits."""
        rewritten = {*_JUDGING_NOTICES, *(notice.code for case in self.cases for notice in case.notices)}
        kept = [
            each for each in self.notices if each.code not in rewritten and not each.code.startswith(NOT_SHOWN_PREFIXES)
        ]
        result = self.model_copy(update={"settings": settings, "notices": tuple(kept)})
        notices = (*result.reasons(), *kept, *(each for _, each in case_notices(result)), *result._cautions())
        return result.model_copy(update={"notices": by_weight(notices)})

    def _cautions(self) -> Iterator[Message]:
        """Notices about the limits and the waves that do not keep the check from passing."""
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
