"""A record's peak and duration as its header states them, compared with the values that were read."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from yure.base.messages import Message, message
from yure.motion.formats.fields import UNIT_SIZES
from yure.motion.trace import Trace

_VALUE = r"\.?(?: ?[(\[][^)\]]{1,8}[)\]])?[\s:=,;]*[-+]?(\d+\.?\d*(?:e[-+]?\d+)?)"
_PEAK = re.compile(r"(?i)(?:最大加速度|最大値|(?<![a-z])(?:pga|a?max|(?:peak|max\w*\.?) acc[a-z]*))" + _VALUE)
_DURATION = re.compile(r"(?i)(?:^|[\t,;#] ?)(?:継続時間|記録長|(?:record )?duration|record length)" + _VALUE)
# A header rounds its numbers.
_TOLERANCE = 0.03


def notices(header: Sequence[str], traces: Sequence[Trace]) -> Iterator[Message]:
    """The peak may be stated in another unit than the values, so it need only agree in one of the usual units."""
    peaks = np.array([np.abs(each.acceleration).max(initial=0.0) for each in traces])
    in_any_unit = np.outer(peaks, 1 / np.array(list(UNIT_SIZES.values())))
    stated = [found for line in header for found in _PEAK.finditer(line)]
    if stated and not any(np.isclose(in_any_unit, float(each[1]), rtol=_TOLERANCE, atol=0).any() for each in stated):
        yield message(
            "record.other-peak",
            "The header says “{words}”, but the values reach {peak:.4g} gal. They may be unscaled, or cut short.",
            words=stated[0][0],
            peak=100 * peaks.max(),
        )
    duration = max(each.dt * len(each.acceleration) for each in traces)
    for found in filter(None, map(_DURATION.search, header)):
        if duration < (1 - _TOLERANCE) * float(found[1]):
            yield message(
                "record.other-duration",
                "The header says “{words}”, but the values end at {duration:.4g} s.",
                words=found[0].strip("\t,;# "),
                duration=duration,
            )
