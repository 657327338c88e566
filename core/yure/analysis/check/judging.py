"""The one place where a criterion is judged to be met, not met, or not shown."""

from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.check import scope
from yure.analysis.check.findings import Findings
from yure.analysis.check.values import CRITERIA, STANDING, Gap, Verdict
from yure.analysis.dynamic.storey_peaks import APART

# These quantities get a verdict only if they have a limit. Few design offices judge the first two, and the others would
# repeat the rows of all dampers.
_ONLY_IF_LIMITED = "residual_drift_angle", "acceleration", *(key for key, kind in APART.items() if kind != "brace")


def _decided(level: int, quantity: str, is_exceeded: bool, has_value: bool, gaps: Sequence[Gap]) -> bool | None:
    """True if the criterion is met, False if it is not met, and None if it is not shown.

    One case over the limit makes it not met. Otherwise it is met only if it has a value and no gap applies to it.
    """
    if is_exceeded:
        return False
    return True if has_value and not any(gap.touches(level, quantity) for gap in gaps) else None


def verdicts(findings: Findings, level: int, gaps: Sequence[Gap]) -> Iterator[Verdict]:
    """The verdicts of one level. Each is governed by the case and storey with the largest value over its limit."""
    case_indices, is_complete = list(findings.finished(level)), findings.is_complete(level)
    for quantity in CRITERIA:
        if not scope.applies(findings.model, findings.settings.levels[level], quantity):
            continue
        limits = scope.storey_limits(findings.model, findings.settings.levels[level], quantity)
        values, is_limited = findings.values(quantity, level), bool(np.isfinite(limits).any())
        if not is_limited and (quantity in _ONLY_IF_LIMITED or not np.isfinite(values).any()):
            continue
        if not np.isfinite(values).any():
            yield Verdict(level, quantity, float(limits.min()), None, None, None, None)
            continue
        case, storey = divmod(int(np.nanargmax(values / limits if is_limited else values)), values.shape[1])
        value, limit = float(values[case, storey]), float(limits[storey]) if is_limited else None
        passed = None if limit is None else _decided(level, quantity, value > limit, is_complete, gaps)
        yield Verdict(level, quantity, limit, value, storey, case_indices[case], passed)
    not_completed = [index for index in case_indices if findings.cases[index].outcome != "completed"]
    standing = _decided(level, STANDING, bool(not_completed), is_complete, gaps)
    yield Verdict(level, STANDING, 0, len(not_completed), None, next(iter(not_completed), None), standing)


def passes(level_verdicts: Sequence[Verdict], gaps: Sequence[Gap]) -> bool:
    """Whether the levels that these verdicts belong to pass.

    They pass if they have no gap and every criterion with a limit is met. Some criterion besides `STANDING` must have a
    limit.
    """
    judged, levels = (
        [each for each in level_verdicts if each.limit is not None],
        {None, *(each.level for each in level_verdicts)},
    )
    has_gap = any(gap.level in levels for gap in gaps)
    return not has_gap and all(each.passed for each in judged) and any(each.quantity != STANDING for each in judged)
