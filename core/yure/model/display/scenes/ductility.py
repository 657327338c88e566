"""The bands of ductility by which hinges and braces are coloured."""

import numpy as np

from yure.base.values import Floats, Integers
from yure.show.figure import Colour, Style

_LOWER_BOUNDS = 1, 2, 3, 4
COLOURS = "#fa7514", "#dc1f26", "#d01fa8", "#7d45f0"


def bands(ductilities: Floats) -> Integers:
    """Each ductility's index into `COLOURS`, or −1 below yield."""
    return np.asarray(np.searchsorted(_LOWER_BOUNDS, np.nan_to_num(ductilities), side="right") - 1)


def dot_size(band: int, hinges: int) -> float:
    """A hinge's diameter in pixels. It grows with the band, so that the bands differ in a grey print too."""
    return (6.0 + band) * (1.0 if hinges < 600 else 0.7 if hinges < 4000 else 0.5)


def legend() -> list[tuple[str, Colour, Style]]:
    names = [f"μ {low}–{low + 1}" for low in _LOWER_BOUNDS[:-1]] + [f"μ ≥ {_LOWER_BOUNDS[-1]}"]
    return [(name, colour, "area") for name, colour in zip(names, COLOURS, strict=True)]
