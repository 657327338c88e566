"""How results name and place a model's floors or storeys: by number, or for a pier by height."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats
from yure.show import units
from yure.show.figure import Axis, storey_axis
from yure.show.language import tr
from yure.show.table import Column


@dataclass(frozen=True, eq=False)
class Levels:
    """The names and plotting positions of a model's floors or storeys, from the ground up."""

    axis: Axis
    places: Floats
    """The position of each level along `axis`."""
    edges: tuple[float, float]
    """The lower and upper end of `axis`."""
    column: Column
    """The column that names the levels in a table."""
    names: Sequence[str]
    ground: float = 0.0
    """The position of the ground along `axis`."""


def numbered(count: int, *, floors: bool = False, on_bearings: bool = False) -> Levels:
    """A building's storeys, or its floors, by number. All floor numbers come from here.

    In English, floor i lies at the top of storey i. A translation can ask for the Japanese convention instead.
    """
    if floors and tr("0", context="the number of the floor on the ground") == "1":
        return _floors_from_the_ground(count, 0 if on_bearings else 1)
    heading, numbers = tr("Floor") if floors else tr("Storey"), np.arange(1, count + 1)
    names = [
        tr("Floor {number}", number=number) if floors else tr("Storey {number}", number=number) for number in numbers
    ]
    return Levels(
        storey_axis(count, heading), numbers.astype(np.float64), (0.5, count + 0.5), Column(heading, numbers), names
    )


def _floors_from_the_ground(count: int, ground: int) -> Levels:
    """Floors numbered as in Japan: floor 1 is on the ground or on the bearings, and the top floor is the roof, RF."""
    places, edges = np.arange(1.0, count + 1) + ground, (ground + 0.5, ground + count + 0.5)
    names = [*(tr("Floor {number}", number=int(number)) for number in places[:-1]), "RF"]
    axis = Axis(tr("Floor"), whole=True, span=edges, named=((places[-1], "RF"),))
    return Levels(axis, places, edges, Column(tr("Floor"), names), names, ground=ground)


def by_height(lengths: Floats, *, floors: bool = False) -> Levels:
    """A pier's levels by height: its nodes if `floors`, and otherwise the middles of its elements.

    `lengths` are the elements' lengths from the base up, in m.
    """
    tops = np.cumsum(lengths)
    places, edges = tops if floors else tops - lengths / 2, (0.0, 1.03 * float(tops[-1]))
    spans = [f"{top - length:z.3g}–{top:.3g}" for top, length in zip(tops, lengths, strict=True)]
    column = Column(tr("Height"), tops, units.METRE, decimals=2) if floors else Column(tr("Height"), spans, units.METRE)
    names = [f"z = {name} m" for name in ([f"{top:.3g}" for top in tops] if floors else spans)]
    return Levels(Axis(tr("Height"), units.METRE, span=edges), places, edges, column, names)
