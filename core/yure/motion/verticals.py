"""Which of a table's columns is vertical, where a heading such as V, Z or Up does not show that by itself."""

import re
from collections.abc import Sequence
from dataclasses import replace

from yure.base.messages import Message, message
from yure.motion.trace import Trace, is_surely_vertical, vertical_word

# A vertical whose peak is more than this many times that of every horizontal may be a horizontal itself.
_STRONG_VERTICAL = 1.25


def settled(traces: Sequence[Trace]) -> tuple[list[Trace], list[Message]]:
    """A table's columns, with a notice if one that looks vertical is taken as horizontal.

    One sensor has one vertical. So U and V together are horizontal axes, with W as the vertical, and so is Z or V
    beside a column that is surely vertical.
    """
    # Channels are also numbered L1, V2 and T3, where a name before V2 would make it pass for a version.
    numbered = [each for each in traces if re.search(r"(?<![A-Za-z])V\d(?![\w.])", each.name)]
    if len(traces) == 3 and len(numbered) == 1 and not any(each.is_vertical for each in traces):
        return [replace(each, settled_vertical=each in numbered) for each in traces], []
    # Beside two columns at right angles, the one without a direction is the vertical wherever it stands.
    azimuths = [each.azimuth for each in traces if each.azimuth is not None]
    is_square = len(traces) == 3 and len(azimuths) == 2 and (azimuths[0] - azimuths[1]) % 180 == 90
    if is_square and traces[2].azimuth is not None and not any(each.is_vertical for each in traces):
        return [replace(each, settled_vertical=each.azimuth is None) for each in traces], []
    sure = [each for each in traces if is_surely_vertical(each.name)]
    doubtful = [each for each in traces if each.is_vertical and each not in sure]
    are_axes = {vertical_word(each.name) for each in doubtful} == {"U", "V"}
    if len(traces) > 3 or not (are_axes or (sure and doubtful)):
        return list(traces), []
    upward = [each for each in traces if are_axes and re.search(r"(?i)(?<![a-z])w(?![a-z])", each.name)]
    notice = message(
        "record.taken-horizontal",
        "These columns were taken as horizontal: {names}. If one is vertical, head it “UD”.",
        names=", ".join(each.name for each in doubtful),
    )
    return [
        replace(each, settled_vertical=each in upward) if each in (*doubtful, *upward) else each for each in traces
    ], [notice]


def notices(vertical: Trace, horizontal: Sequence[Trace]) -> list[Message]:
    """A notice that names the column taken as vertical, unless the headings leave no doubt of it.

    They leave none if it has a sure word, or a doubtful one while the other columns name horizontal directions. Where
    Y points up, Z is horizontal. So Z beside a single horizontal stays in doubt, as does any letter over a column that
    is much the strongest.
    """
    word = vertical_word(vertical.name)
    is_strongest = all(vertical.pga > _STRONG_VERTICAL * each.pga for each in horizontal)
    may_be_horizontal = (word in ("Z", "AZ") and len(horizontal) == 1) or (
        is_strongest and re.fullmatch(r"A?Z|U|X?V\d?", word)
    )
    is_borne_out = word and not may_be_horizontal and all(map(_names_a_horizontal, horizontal))
    if is_surely_vertical(vertical.name) or is_borne_out:
        return []
    return [
        message(
            "record.taken-vertical",
            "“{name}” was taken as the vertical component. If it is horizontal, add its direction, such as “NS”, to "
            "the heading.",
            name=vertical.name,
        )
    ]


def _names_a_horizontal(trace: Trace) -> bool:
    has_axis = re.search(r"(?i)(?<![a-z])(?:h[12]?|hor\w*|[lt]|long\w*|tran\w*|f[np])(?![a-z\d])|水平", trace.name)
    return trace.azimuth is not None or has_axis is not None


def left_out(traces: Sequence[Trace]) -> list[Message]:
    names = ", ".join(trace.name for trace in traces)
    return [message("record.verticals", "Vertical channels were left out: {names}", names=names)] if traces else []
