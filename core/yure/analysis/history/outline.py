"""What a project keeps of a time history: peaks, and an outline for the report. The rest is worked out again."""

import functools
import threading
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.history.result import ENERGIES, FLOOR_QUANTITIES, LONG_FIELDS, HistoryResult, Outline
from yure.analysis.history.run import run_history
from yure.base.messages import message
from yure.base.progress import Progress, drain
from yure.base.values import Floats, Value
from yure.version import __version__

_SHORT_BYTES = 250_000
_REMEMBERED_BYTES = 400_000_000
_OUTLINE_STEPS = 50_000
_LEVELS = 32_767


class _Whole:
    """The result with all its histories. The most recently used are remembered."""

    _recent: deque[_Whole] = deque()
    _lock = threading.Lock()

    def __init__(self, *inputs: Any) -> None:
        self.inputs = inputs
        self.known: HistoryResult | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Whole, self.inputs

    def __call__(self, part: str = "") -> Any:
        result = drain(self.run())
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
            while len(self._recent) > 1 and sum(_bytes(each.known) for each in self._recent) > _REMEMBERED_BYTES:
                self._recent.popleft().known = None


def _bytes(result: Any) -> int:
    return int(2 * result.forces.nbytes + 6 * result.displacement.history.nbytes + 7 * result.time.nbytes)


def _drawn(result: HistoryResult) -> Floats:
    spring, top = result.governing_spring, result.displacement.history[:, -1]
    loop = result.deformations[:, spring], result.forces[:, spring]
    energies = (getattr(result.energy, part) for part in ENERGIES)
    devices = [] if result.devices is None else [result.devices.energies.T, result.devices.orbit.T]
    columns = [] if result.columns is None else [result.columns.path.T]
    of_top = result.velocity.history[:, -1, 0], top[:, :2].T, result.acceleration.history[:, -1, :2].T
    return np.vstack([*energies, *loop, result.ground_acceleration.T, *of_top, *devices, *columns])


def _outline(result: HistoryResult) -> Outline:
    count = len(result.time)
    stride = -(-count // _OUTLINE_STEPS)
    rows = np.minimum(np.arange(0, count + stride - 1, stride), count - 1)
    values = _drawn(result)[:, rows]
    scales = np.maximum(np.abs(values).max(axis=1, keepdims=True), 1e-300) / _LEVELS
    # A difference that overflows wraps round, and back again in the sum.
    increments = np.diff(np.rint(values / scales).astype(np.int16), prepend=np.int16(0))
    return Outline(
        computed_by=__version__,
        interval=result.time[rows[1]],
        end=result.time[-1],
        scales=scales,
        increments=increments,
    )


def _without_long[V: Value](value: V, **changes: Any) -> V:
    return value.model_copy(update={**dict.fromkeys(LONG_FIELDS[type(value)]), **changes})


def _parts(result: HistoryResult) -> dict[str, Any]:
    return {
        name: part
        for name in (*FLOOR_QUANTITIES, "energy", "devices", "columns")
        if (part := getattr(result, name)) is not None
    }


def kept(result: HistoryResult, reproducible: bool) -> HistoryResult:
    """Histories that this version could not make again are never left out."""
    whole = _Whole(result.model, result.motion, result.settings)
    if result.outline is None:
        if not reproducible or result.outcome == "running" or len(result.time) < 2 or _bytes(result) <= _SHORT_BYTES:
            return result
        whole.remember(result)
        parts, energy = {name: _without_long(part) for name, part in _parts(result).items()}, result.energy
        parts["energy"] = _without_long(energy, closing=(*energy.at_end.values(), energy.imbalance))
        result = _without_long(result, **parts, outline=_outline(result))
    assert result.outline is not None
    if result.outline._whole is not None:
        return result
    result.outline._whole = whole
    for name, part in _parts(result).items():
        part._whole = functools.partial(whole, name)
    other = message(
        "history.other-version",
        "These peaks are from Yure {version}. The player and exported histories are worked out again by this "
        "version, and may differ.",
        version=result.outline.computed_by,
    )
    notices = [notice for notice in result.notices if notice.code != other.code]
    return result.model_copy(update={"notices": (*notices, *[other] * (result.outline.computed_by != __version__))})


def at_hand(result: HistoryResult) -> HistoryResult | None:
    """The result with all its histories, unless they would have to be worked out."""
    return result if result.outline is None else result.outline._whole.known


def run_whole(result: HistoryResult) -> Iterator[Progress[HistoryResult]]:
    yield from [Progress(1.0, result)] if result.outline is None else result.outline._whole.run()


def for_figures(result: HistoryResult) -> HistoryResult:
    """A stand-in in which every floor moves as the top does, and every spring as the governing one."""
    if (outline := result.outline) is None:
        return result
    values: Floats = outline.scales * np.cumsum(outline.increments, axis=1, dtype=np.int16)
    axes = min(result.displacement.peaks.shape[1], 2)
    energies, (deformation, force), ground, velocity, top, shaking, rest = np.split(
        values, [4, 6, 8, 9, 9 + axes, 9 + 2 * axes]
    )
    count, springs = values.shape[1], len(result.peak_forces)
    floors = len(result.displacement.peaks)

    def moving[V: Value](part: V, histories: Floats) -> V:
        return part.model_copy(
            update={"history": np.broadcast_to(histories.T[:, None], (count, floors, len(histories)))}
        )

    return result.model_copy(
        update={
            "time": np.minimum(np.arange(count) * outline.interval, outline.end),
            "ground_acceleration": ground.T,
            "deformations": np.broadcast_to(deformation[:, None], (count, springs)),
            "forces": np.broadcast_to(force[:, None], (count, springs)),
            "displacement": moving(result.displacement, top),
            "acceleration": moving(result.acceleration, shaking),
            "velocity": moving(result.velocity, velocity),
            "devices": result.devices
            and result.devices.model_copy(update={"energies": rest[:2].T, "orbit": rest[2:].T}),
            "columns": result.columns and result.columns.model_copy(update={"path": rest[-3:].T}),
            "energy": result.energy.model_copy(update=dict(zip(ENERGIES, energies, strict=True))),
        }
    )
