"""The yield points that a frame's storey ductility and a pier's are measured from. Both come from pushovers."""

import math
import threading

import numpy as np

from yure.analysis.check.findings import Findings
from yure.analysis.check.values import Case
from yure.analysis.member_limits.pier import furthest_points
from yure.analysis.pushover.condensing import run_shear_model
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.base.messages import InputError, Message, message
from yure.base.progress import drain, unless_stopped
from yure.model import Pier, SpaceFrame
from yure.model.components.springs import Spring

Springs = tuple[tuple[Spring, ...], ...]
_PIER_DRIFT, _PIER_STEPS = 0.05, 200


def fitted_springs(
    model: SpaceFrame, axis: int, period: float | None, stop: threading.Event | None
) -> Springs | Message:
    """Each storey's trilinear under Ai loads, or why there is none.

    A peak drift has no sign, so the frame is pushed both ways, and each storey keeps the earlier yield point.
    """
    settings, senses = PushoverSettings(design_period=period), []
    try:
        for direction in (axis * math.pi / 2, axis * math.pi / 2 + math.pi):
            if (condensed := unless_stopped(run_shear_model(model, settings, direction), stop)) is None:
                return ()
            senses.append(map(tuple, condensed.springs_along(0)))
    except InputError as error:
        return message(
            "check.no-curves", "Storey ductility along {axis} is not known: {cause}", axis="XY"[axis], cause=error.cause
        )
    return tuple(min(pair, key=lambda springs: springs[0].yield_point[0]) for pair in zip(*senses, strict=True))


def yield_displacement(pier: Pier, axis: int) -> float:
    """Of the top under a force there, when a section first reaches a ductility of 1. NaN if none does."""
    loads = [0.0] * (pier.elements - 1) + [1.0]
    settings = PushoverSettings(
        patterns=["own"], own_loads=loads, direction=axis * math.pi / 2, drift=_PIER_DRIFT, steps=_PIER_STEPS
    )
    push = drain(run_pushover(pier, settings))
    (path,) = push.paths
    reached = np.maximum.accumulate(push.springs.ductilities_at(path.deformations).max(axis=1))
    return float(np.interp(1.0, reached, path.displacements[:, -1, axis], right=np.nan))


def with_storey_ductility(case: Case, found: Findings) -> Case:
    """A frame's storey yields where the three lines fitted to its pushover do. A pier has one ductility, at its top."""
    if (peaks := case.storeys) is None:
        return case
    if found.yield_displacements and case.top is not None:
        furthest = furthest_points(*case.top, peaks.displacement[-1]) / found.yield_displacements
        ductilities = np.append(peaks.ductility[:-1], np.linalg.norm(furthest, axis=1).max())
        return case.replace(storeys=peaks.replace(ductility=ductilities))
    if not found.model.HAS_HINGES or not all(found.storey_springs[axis] for axis in found.axes):
        return case
    reach = np.array([[springs[0].yield_point[0] for springs in found.storey_springs[axis]] for axis in found.axes]).T
    return case.replace(storeys=peaks.replace(ductility=(peaks.drifts[:, list(found.axes)] / reach).max(axis=1)))
