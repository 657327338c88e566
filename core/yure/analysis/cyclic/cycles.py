"""Dividing a loop along a line into its cycles."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yure.analysis.cyclic.result import work_along
from yure.base.values import Floats

# A movement within this share of the largest displacement starts no cycle, since a measured path is noisy.
_NOISE = 0.005


class Cycle(NamedTuple):
    """Out to one side, across to the other, and back to zero displacement. The last one may be incomplete."""

    last_step: int
    displacements: tuple[float, float]
    """The greatest and the least, in m."""
    forces: tuple[float, float]
    """At those two displacements, in kN."""
    energy: float
    """The work done in the cycle, in kJ."""
    damping_ratio: float
    """The energy over π·(Q₊·δ₊ + Q₋·δ₋). NaN for an incomplete cycle."""


def _ends(path: Floats) -> list[float]:
    """Where each complete cycle ends, as a step's index with a fraction."""
    noise = _NOISE * np.abs(path).max()
    outward = path * np.sign(path[np.argmax(np.abs(path) > noise)])
    ends, has_crossed = [], False
    for step, (before, after) in enumerate(pairwise(outward.tolist())):
        has_crossed |= before < -noise
        if has_crossed and after >= 0:
            ends.append(step + before / (before - after))
            has_crossed = False
    return ends


def cycles(path: Floats, forces: Floats) -> list[Cycle]:
    """The cycles of a loop that has a displacement and a force for each step."""
    if not path.any():
        return []
    ends, work, found = _ends(path), work_along(path, forces), []
    edges = [0.0, *ends]
    if np.abs(path[math.ceil(edges[-1]) :]).max() > _NOISE * np.abs(path).max():
        edges.append(len(path) - 1)
    energies = np.diff(np.interp(edges, np.arange(len(path)), work)).tolist()
    for number, ((start, end), energy) in enumerate(zip(pairwise(edges), energies, strict=True)):
        inside = slice(math.ceil(start), math.floor(end) + 1)
        peaks = [path[inside].argmax(), path[inside].argmin()]
        reaches, at_peaks = path[inside][peaks], forces[inside][peaks]
        stored = math.pi * float(reaches @ at_peaks)
        ratio = energy / stored if number < len(ends) and stored > 0 else math.nan
        found.append(Cycle(inside.stop - 1, tuple(reaches.tolist()), tuple(at_peaks.tolist()), energy, ratio))
    return found
