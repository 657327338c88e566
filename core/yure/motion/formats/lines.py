"""Access to a text's lines by index.

The text is split one piece at a time, because a string for each of millions of lines would take ten times the file's
size.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from yure.base import limits
from yure.base.messages import InputError, Message
from yure.base.number_parsing import pieces
from yure.base.values import Floats


class Lines:
    def __init__(self, text: str, cell_units: Sequence[str] = (), notices: Sequence[Message] = ()) -> None:
        """`cell_units` has the unit that was taken off each number of a row, and `notices` name what else was."""
        self.cell_units, self.notices = cell_units, notices
        self._text, self._spans = text, list(pieces(text))
        counts = [text.count("\n", start, end - 1) + 1 for start, end in self._spans]
        self._firsts = [0, *accumulate(counts)]
        self._beginnings: dict[bytes, NDArray[np.uint8]] = {}
        self._open: tuple[int, list[str]] = -1, []
        for (start, end), after in zip(self._spans, self._firsts[1:], strict=True):
            if end - max(text.rfind("\n", start, end - 1), start) > limits.LINE_CHARACTERS:
                error = InputError(
                    "record.long-line", "is longer than {limit:,} characters", limit=limits.LINE_CHARACTERS
                )
                raise error.at(line=after)

    def __len__(self) -> int:
        return self._firsts[-1]

    def __getitem__(self, index: int) -> str:
        piece = bisect_right(self._firsts, index) - 1
        return self._lines_of(piece)[index - self._firsts[piece]]

    def _lines_of(self, piece: int) -> list[str]:
        # `_open` is read only once, because the window may call this from two threads.
        if (opened := self._open)[0] != piece:
            opened = self._open = piece, self._text[slice(*self._spans[piece])].removesuffix("\n").split("\n")
        return opened[1]

    def with_line(self, index: int, line: str) -> Lines:
        lines = self._text.split("\n")
        lines[index] = line
        return Lines("\n".join(lines), self.cell_units, self.notices)

    def run_from(self, index: int) -> list[str]:
        """The lines from `index` to the end of its piece, which is at most some thousands of lines."""
        piece = bisect_right(self._firsts, index) - 1
        return self._lines_of(piece)[index - self._firsts[piece] :]

    def holds(self, character: str, first: int) -> bool:
        """Whether `character` occurs in the line with index `first`, or in any later line."""
        piece = bisect_right(self._firsts, first) - 1
        return character in "".join(self.run_from(first)) or self._text.find(character, self._spans[piece][1]) >= 0

    def above(self, index: int) -> Iterator[str]:
        """The lines before `index`, the nearest first."""
        return (self[each] for each in range(index - 1, -1, -1))

    def beginnings(self, passed_over: bytes) -> NDArray[np.uint8]:
        """For each line, its first byte that is not in `passed_over`. It is the newline if the line has no other."""
        if passed_over in self._beginnings:
            return self._beginnings[passed_over]
        found = [np.zeros(0, np.uint8)]
        for start, end in self._spans:
            text = self._text[start:end].removesuffix("\n").encode(errors="replace").translate(None, passed_over)
            codes = np.frombuffer(b"\n" + text + b"\n", np.uint8)
            found.append(codes[1:][codes[:-1] == ord("\n")])
        return self._beginnings.setdefault(passed_over, np.concatenate(found))


def plain_numbers(lines: list[str], separator: str | None = None) -> Floats | None:
    """The values as (line, cell), if each line holds the same count of finite numbers and nothing else.

    Otherwise None.
    """
    if not lines[0].strip():
        return None
    try:
        values = np.loadtxt(lines, delimiter=separator, comments=None, ndmin=2)
    except ValueError:
        return None
    return values if len(values) == len(lines) and np.isfinite(values).all() else None
