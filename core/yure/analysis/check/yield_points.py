"""The yield points from which a frame's storey ductility and a pier's ductility are measured.

Both come from pushovers.
"""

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
from yure.base.progress import run_to_end, unless_stopped
from yure.model import Pier, SpaceFrame
from yure.model.components.springs import Spring

Springs = tuple[tuple[Spring, ...], ...]
# A pier is pushed to this drift angle, in this many steps, to find its first yield.
_PIER_DRIFT, _PIER_STEPS = 0.05, 200


def fitted_springs(
    model: SpaceFrame, axis: int, period: float | None, stop: threading.Event | None
) -> Springs | Message:
    """Each storey's trilinear spring, fitted to a pushover under Ai loads, or the reason why the fit failed.

    A peak drift has no sign. So the frame is pushed both ways along `axis`, and each storey keeps the spring with the
    smaller yield drift. `period` is the period for Ai, in s.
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
    """A pier's top displacement, in m, when a force at the top first brings a section to a ductility of 1.

    It is NaN if no section yields.
    """
    loads = [0.0] * (pier.elements - 1) + [1.0]
    settings = PushoverSettings(
        patterns=["own"], own_loads=loads, direction=axis * math.pi / 2, drift=_PIER_DRIFT, steps=_PIER_STEPS
    )
    push = run_to_end(run_pushover(pier, settings))
    (path,) = push.paths
    reached = np.maximum.accumulate(push.springs.ductilities_at(path.deformations).max(axis=1))
    return float(np.interp(1.0, reached, path.displacements[:, -1, axis], right=np.nan))


def with_storey_ductility(case: Case, findings: Findings) -> Case:
    """The case with the storey ductilities of a frame or a pier filled in.

    A frame's is each storey's peak drift over the yield drift of the trilinear fitted to its pushover. A pier has one
    ductility, at its top: √((ux/uyx)² + (uy/uyy)²), where uyx and uyy are its yield displacements along X and Y.
    """
    if (peaks := case.storeys) is None:
        return case
    if findings.yield_displacements and case.top is not None:
        furthest = furthest_points(*case.top, peaks.displacement[-1]) / findings.yield_displacements
        ductilities = np.append(peaks.ductility[:-1], np.linalg.norm(furthest, axis=1).max())
        return case.replace(storeys=peaks.replace(ductility=ductilities))
    if not findings.model.HAS_HINGES or not all(findings.storey_springs[axis] for axis in findings.axes):
        return case
    yield_drifts = np.array(
        [[springs[0].yield_point[0] for springs in findings.storey_springs[axis]] for axis in findings.axes]
    ).T
    return case.replace(
        storeys=peaks.replace(ductility=(peaks.drifts[:, list(findings.axes)] / yield_drifts).max(axis=1))
    )
