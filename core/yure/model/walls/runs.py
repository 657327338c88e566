"""Runs of wall: the panels of one storey that lie end to end in one straight line."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yure.model.walls.parts import Boundary, Line, Web


class Run(NamedTuple):
    webs: list[Web]
    lines: list[Line]
    """All its edges."""
    ends: list[Line]
    """The two outer edges."""
    overall_length: float
    """From the outer face of the column at one end to that at the other, in m."""
    column_lines: frozenset[Line]
    """The edges that have a column."""

    def bay(self, web: Web) -> list[Web]:
        """The web, and those that no column divides from it. They shear as one panel."""
        found = [web]
        for each in found:
            shared = {*each.edges} - self.column_lines
            found += [other for other in self.webs if other not in found and shared & {*other.edges}]
        return found


def webs_at_edges(webs: Sequence[Web]) -> dict[Line, list[Web]]:
    meeting = dict[Line, list[Web]]()
    for web in webs:
        for line in web.edges:
            meeting.setdefault(line, []).append(web)
    return meeting


def runs_of(webs: Sequence[Web], columns: Mapping[Line, Boundary]) -> dict[Web, Run]:
    """The run that each web belongs to."""
    meeting, runs = webs_at_edges(webs), dict[Web, Run]()
    for first in (each for each in webs if each not in runs):
        found, (x, y) = [first], first.direction
        for web in found:
            for other in (each for line in web.edges for each in meeting[line] if each not in found):
                if other.is_along((x, y)):
                    found.append(other)
        lines = [line for web in found for line in web.edges]
        ends = [line for line in lines if lines.count(line) == 1]
        overhangs = sum(columns[line].depth((x, y)) / 2 for line in ends if line in columns)
        length = sum(web.length for web in found) + overhangs
        run = Run(found, list(dict.fromkeys(lines)), ends, length, frozenset(filter(columns.__contains__, lines)))
        runs |= dict.fromkeys(found, run)
    return runs


def clear_length(web: Web, columns: Mapping[Line, Boundary]) -> float:
    """Between the faces of the columns at its edges."""
    return max(web.length - sum(columns[line].depth(web.direction) / 2 for line in web.edges if line in columns), 0.0)
