"""The one place where a criterion is found met, not met, or not shown."""

from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.check import scope
from yure.analysis.check.findings import Findings
from yure.analysis.check.values import CRITERIA, STANDING, Gap, Verdict

# Without a limit these have no row: few offices judge them.
_ONLY_IF_LIMITED = "residual_drift_angle", "acceleration"


def _decided(level: int, quantity: str, is_exceeded: bool, has_value: bool, gaps: Sequence[Gap]) -> bool | None:
    """One case over the limit settles it. Otherwise it is met only if it has a value, and no gap touches it."""
    if is_exceeded:
        return False
    return True if has_value and not any(gap.touches(level, quantity) for gap in gaps) else None


def verdicts(found: Findings, level: int, gaps: Sequence[Gap]) -> Iterator[Verdict]:
    places, is_complete = list(found.finished(level)), found.is_complete(level)
    for quantity in CRITERIA:
        if not scope.applies(found.model, found.settings.levels[level], quantity):
            continue
        limits = scope.storey_limits(found.model, found.settings.levels[level], quantity)
        values, is_limited = found.values(quantity, level), bool(np.isfinite(limits).any())
        if not is_limited and (quantity in _ONLY_IF_LIMITED or not np.isfinite(values).any()):
            continue
        if not np.isfinite(values).any():
            yield Verdict(level, quantity, float(limits.min()), None, None, None, None)
            continue
        case, storey = divmod(int(np.nanargmax(values / limits if is_limited else values)), values.shape[1])
        value, limit = float(values[case, storey]), float(limits[storey]) if is_limited else None
        passed = None if limit is None else _decided(level, quantity, value > limit, is_complete, gaps)
        yield Verdict(level, quantity, limit, value, storey, places[case], passed)
    fallen = [index for index in places if found.cases[index].outcome != "completed"]
    standing = _decided(level, STANDING, bool(fallen), is_complete, gaps)
    yield Verdict(level, STANDING, 0, len(fallen), None, next(iter(fallen), None), standing)


def passes(own: Sequence[Verdict], gaps: Sequence[Gap]) -> bool:
    """Whether the levels of these verdicts pass: nothing is left open, and something besides standing is met."""
    judged, levels = [each for each in own if each.limit is not None], {None, *(each.level for each in own)}
    is_open = any(gap.level in levels for gap in gaps)
    return not is_open and all(each.passed for each in judged) and any(each.quantity != STANDING for each in judged)
