"""Signs that a column which was read does not hold the ground's acceleration throughout."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.motion.formats.headings import Heading

_FILL_VALUE = re.compile(r"9{3,}(?:\.9+)?|99\.9+|9\.9{2,}|3276[78]")
_RESPONSE = re.compile(
    r"(?i)relative|response|(?<![a-z])(?:rel|resp)(?=acc|[^a-z]|$)|相対|応答"
    # The floors above the ground.
    r"|(?<![a-z])(?:roof|top floor)|屋上|屋根|塔屋|頂部|最上[階層]"
    r"|(?<![a-z\d])(?:R|PH\d?|[2-9]|[1-9]\d)(?:FL?(?![a-z\d])|[階層])"
)


def responses(headings: Iterable[Heading]) -> Iterator[Message]:
    """Name the columns whose headings call them a response, as those of an analysis program's output do."""
    if names := [each.name for each in headings if _RESPONSE.search(each.text)]:
        yield message(
            "record.response",
            "“{names}” seems to be a response, but was read as the ground's acceleration. Check that it is the input "
            "motion.",
            names=", ".join(names),
        )


def fill_values(values: Floats) -> Iterator[Message]:
    """Name a value such as −999, which loggers write for a missing sample, if it stands far above the rest."""
    sizes = np.abs(values)
    peak = float(sizes.max(initial=0.0))
    if _FILL_VALUE.fullmatch(f"{peak:.10g}") and peak > 2 * sizes[sizes < peak].max(initial=0.0):
        yield message(
            "record.fill-value",
            "The value {value:g} was read as a sample, but may mark a gap or the end of the data.",
            value=float(values[sizes.argmax()]),
        )
