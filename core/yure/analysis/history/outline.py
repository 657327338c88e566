"""Reducing a time history to what a project stores: its peaks, and an `Outline` of the histories for reports.

The full histories are recomputed when they are needed.
"""

import functools
import threading
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.history import packing
from yure.analysis.history.result import ENERGIES, FLOOR_QUANTITIES, LONG_FIELDS, HistoryResult, Outline
from yure.analysis.history.run import run_history
from yure.base.messages import message
from yure.base.progress import Progress, run_to_end
from yure.base.values import Floats, Value
from yure.version import __version__

# Histories up to this size are stored in full.
_ALWAYS_STORED_BYTES = 250_000
# Full results are cached in memory up to this total size.
_REMEMBERED_BYTES = 400_000_000
# An outline is thinned to about this many samples.
_OUTLINE_STEPS = 50_000
_LARGEST_INT16 = 32_767


class _FullResult:
    """Recomputes a result with all its histories, from its model, motion and settings.

    The most recently used results are cached, up to `_REMEMBERED_BYTES` in all.
    """

    _recent: deque[_FullResult] = deque()
    _lock = threading.Lock()

    def __init__(self, *inputs: Any) -> None:
        self.inputs = inputs
        self.known: HistoryResult | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _FullResult, self.inputs

    def __call__(self, part: str = "") -> Any:
        """The full result, or its field named `part`."""
        result = run_to_end(self.run())
        return getattr(result, part) if part else result

    def run(self) -> Iterator[Progress[HistoryResult]]:
        if (result := self.known) is None:
            for progress in run_history(*self.inputs):
                if (result := progress.result).outcome == "running":
                    yield progress
        assert result is not None
        self.remember(result)
        yield Progress(1.0, result)

    def remember(self, result: HistoryResult) -> None:
        with self._lock:
            if self in self._recent:
                self._recent.remove(self)
            self.known = result
            self._recent.append(self)
            while (
                len(self._recent) > 1 and sum(_history_bytes(each.known) for each in self._recent) > _REMEMBERED_BYTES
            ):
                self._recent.popleft().known = None


def _history_bytes(result: Any) -> int:
    """The approximate size of a result's histories."""
    return int(2 * result.forces.nbytes + 6 * result.displacement.history.nbytes + 7 * result.time.nbytes)


def _report_histories(result: HistoryResult) -> Floats:
    """(history, time): the histories that a report draws. `for_figures` relies on their order."""
    spring, top = result.governing_spring, result.displacement.history[:, -1]
    # A member model's loops are among its played histories, at their own instants.
    loop = (
        (result.deformations[:, spring], result.forces[:, spring])
        if result.members is None
        else np.zeros((2, len(top)))
    )
    energies = (getattr(result.energy, part) for part in ENERGIES)
    devices = [] if result.devices is None else [result.devices.energies.T, result.devices.orbit.T]
    columns = [] if result.columns is None else [result.columns.path.T]
    top_floor = result.velocity.history[:, -1, 0], top[:, :2].T, result.acceleration.history[:, -1, :2].T
    return np.vstack([*energies, *loop, result.ground_acceleration.T, *top_floor, *devices, *columns])


def _outline(result: HistoryResult) -> Outline:
    count = len(result.time)
    stride = -(-count // _OUTLINE_STEPS)
    rows = np.minimum(np.arange(0, count + stride - 1, stride), count - 1)
    values = _report_histories(result)[:, rows]
    scales = np.maximum(np.abs(values).max(axis=1, keepdims=True), 1e-300) / _LARGEST_INT16
    # A difference that overflows 16 bits wraps round. It wraps back again when the differences are summed.
    increments = np.diff(np.rint(values / scales).astype(np.int16), prepend=np.int16(0))
    return Outline(
        computed_by=__version__,
        interval=result.time[rows[1]],
        end=result.time[-1],
        scales=scales,
        increments=increments,
        played=None if result.members is None else packing.packed(result),
    )


def _without_long[V: Value](value: V, **changes: Any) -> V:
    """A copy of a result, or of a part of one, with its long histories set to None."""
    return value.model_copy(update={**dict.fromkeys(LONG_FIELDS[type(value)]), **changes})


def _parts(result: HistoryResult) -> dict[str, Any]:
    """The result's parts that hold long histories, by field name."""
    return {
        name: part
        for name in (*FLOOR_QUANTITIES, "energy", "devices", "columns", "members")
        if (part := getattr(result, name)) is not None
    }


def kept(result: HistoryResult, reproducible: bool) -> HistoryResult:
    """The result as a project stores it, with an outline in place of its long histories.

    `reproducible` says whether this version of Yure would compute the same result again. If not, the histories are
    never left out.
    """
    full_result = _FullResult(result.model, result.motion, result.settings)
    if result.outline is None:
        if (
            not reproducible
            or result.outcome == "running"
            or len(result.time) < 2
            or _history_bytes(result) <= _ALWAYS_STORED_BYTES
        ):
            return result
        full_result.remember(result)
        parts, energy = {name: _without_long(part) for name, part in _parts(result).items()}, result.energy
        parts["energy"] = _without_long(energy, closing=(*energy.at_end.values(), energy.imbalance))
        result = _without_long(result, **parts, outline=_outline(result))
    assert result.outline is not None
    if result.outline._whole is not None:
        return result
    result.outline._whole = full_result
    for name, part in _parts(result).items():
        part._whole = functools.partial(full_result, name)
    version_notice = message(
        "history.other-version",
        "These peaks are from Yure {version}. The player and exported histories are worked out again by this "
        "version, and may differ.",
        version=result.outline.computed_by,
    )
    notices = [notice for notice in result.notices if notice.code != version_notice.code]
    return result.model_copy(
        update={"notices": (*notices, *([version_notice] if result.outline.computed_by != __version__ else []))}
    )


def cached_full_result(result: HistoryResult) -> HistoryResult | None:
    """The result with all its histories, or None if they would have to be recomputed."""
    return result if result.outline is None else result.outline._whole.known


def recompute_histories(result: HistoryResult) -> Iterator[Progress[HistoryResult]]:
    """Yield the progress of recomputing a result's histories. The last result has them all."""
    yield from [Progress(1.0, result)] if result.outline is None else result.outline._whole.run()


def for_figures(result: HistoryResult) -> HistoryResult:
    """A stand-in for the result, with its histories rebuilt from the outline, for drawing a report's figures.

    The outline holds only the top floor and the governing spring. So every floor of the stand-in moves as the top does,
    and every spring as the governing one does. Only a member model has all its own histories.
    """
    if (outline := result.outline) is None:
        return result
    values: Floats = outline.scales * np.cumsum(outline.increments, axis=1, dtype=np.int16)
    axes = min(result.displacement.peaks.shape[1], 2)
    energies, (deformation, force), ground, velocity, top, acceleration, rest = np.split(
        values, [4, 6, 8, 9, 9 + axes, 9 + 2 * axes]
    )
    count, springs = values.shape[1], len(result.peak_forces)
    floors = len(result.displacement.peaks)

    def on_every_floor[V: Value](part: V, histories: Floats) -> V:
        return part.model_copy(
            update={"history": np.broadcast_to(histories.T[:, None], (count, floors, len(histories)))}
        )

    stand_in = result.model_copy(
        update={
            "time": np.minimum(np.arange(count) * outline.interval, outline.end),
            "ground_acceleration": ground.T,
            "deformations": np.broadcast_to(deformation[:, None], (count, springs)),
            "forces": np.broadcast_to(force[:, None], (count, springs)),
            "displacement": on_every_floor(result.displacement, top),
            "acceleration": on_every_floor(result.acceleration, acceleration),
            "velocity": on_every_floor(result.velocity, velocity),
            "devices": result.devices
            and result.devices.model_copy(update={"energies": rest[:2].T, "orbit": rest[2:].T}),
            "columns": result.columns and result.columns.model_copy(update={"path": rest[-3:].T}),
            "energy": result.energy.model_copy(update=dict(zip(ENERGIES, energies, strict=True))),
        }
    )
    return stand_in if outline.played is None else packing.unpacked(result, stand_in, count)


def for_the_player(result: HistoryResult) -> Iterator[Progress[HistoryResult]]:
    """As `recompute_histories`, but a member model is played from what was saved, and is not run again."""
    if result.outline is not None and result.outline.played is not None and cached_full_result(result) is None:
        yield Progress(1.0, for_figures(result).model_copy(update={"outline": None}))
    else:
        yield from recompute_histories(result)
