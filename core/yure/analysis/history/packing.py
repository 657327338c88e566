"""A member model's histories in a compact form, so that a saved result can be played without being run again."""

import math

import numpy as np

from yure.analysis.history.result import FLOOR_QUANTITIES, HistoryResult, Packed, PlayedHistories
from yure.base.values import Floats

# The most values that are kept of the floors, and of all the nodes and springs. They take about a byte each in a file.
_MOST_OF_FLOORS, _MOST_OF_SPRINGS = 8_000_000, 20_000_000
# Each history is rounded to one part in this many of its peak.
_FINE, _COARSE = 32_767, 4095


def _packed(values: Floats, parts: int, peaks: Floats | None = None) -> Packed:
    """`values` is (time, history). `peaks` sets each history's scale, if not its own."""
    scales = np.maximum(np.abs(values).max(axis=0) if peaks is None else peaks, 1e-300) / parts
    whole = np.rint(values / scales).astype(np.int16)
    # A difference that overflows 16 bits wraps round. It wraps back again when the differences are summed.
    return Packed(scales=scales, increments=np.ascontiguousarray(np.diff(whole, axis=0, prepend=np.int16(0)).T))


def _unpacked(packed: Packed) -> Floats:
    return np.asarray(np.multiply(np.cumsum(packed.increments, axis=1, dtype=np.int16).T, packed.scales, order="C"))


def packed(result: HistoryResult) -> PlayedHistories:
    """A spring's deformation is stored less its elastic part. What is left seldom changes, and so compresses well."""
    members = result.members
    assert members is not None
    floors = np.hstack([getattr(result, name).history.reshape(len(result.time), -1) for name in FLOOR_QUANTITIES])
    floor_stride = math.ceil(floors.size / _MOST_OF_FLOORS)
    stride = math.ceil((result.forces.size + members.displacements.size) / _MOST_OF_SPRINGS)
    forces, deformations = result.forces[::stride], result.deformations[::stride]
    inelastic = deformations - members.flexibilities * forces
    peaks = np.maximum(np.abs(inelastic).max(axis=0), result.peak_deformations)
    return PlayedHistories(
        floor_stride=floor_stride,
        floors=_packed(floors[::floor_stride], _FINE),
        stride=stride,
        displacements=_packed(members.displacements[::stride], _COARSE),
        forces=_packed(forces, _COARSE),
        inelastic=_packed(inelastic, _COARSE, peaks),
    )


def unpacked(result: HistoryResult, outlined: HistoryResult, count: int) -> HistoryResult:
    """The stand-in `outlined`, whose histories have `count` steps, with every floor's, node's and spring's own.

    `result` is the saved result. Floors that were thinned are interpolated between their samples.
    """
    assert result.outline is not None and result.outline.played is not None and result.members is not None
    played, members = result.outline.played, result.members
    floors, forces = _unpacked(played.floors), _unpacked(played.forces)
    known = np.arange(len(floors)) * played.floor_stride * members.floor_interval
    if len(floors) != count or played.floor_stride > 1:
        floors = np.column_stack([np.interp(outlined.time, known, each) for each in floors.T])
    by_quantity = floors.reshape(count, len(FLOOR_QUANTITIES), -1, 3)
    changes = {
        name: getattr(result, name).model_copy(update={"history": by_quantity[:, place]})
        for place, name in enumerate(FLOOR_QUANTITIES)
    }
    moved = {"displacements": _unpacked(played.displacements), "interval": members.interval * played.stride}
    deformations = _unpacked(played.inelastic) + members.flexibilities * forces
    return outlined.model_copy(
        update={**changes, "forces": forces, "deformations": deformations, "members": members.model_copy(update=moved)}
    )
