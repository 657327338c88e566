"""The yield points from which a frame's storey ductility and a pier's ductility are measured.

Both come from pushovers.
"""

import math
import threading
from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.check.elastic_limits import elastic_limits
from yure.analysis.check.findings import Findings
from yure.analysis.check.values import Case
from yure.analysis.member_limits.pier import furthest_points
from yure.analysis.members.suitability import can_be_pushed, has_unsteady_braces
from yure.analysis.pushover.condensed_members import storey_springs
from yure.analysis.pushover.condensing import run_shear_model
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, run_to_end, unless_stopped
from yure.model import MemberModel, Pier, SpaceFrame
from yure.model.components.springs import Spring

Springs = tuple[tuple[Spring, ...], ...]
# A pier is pushed to this drift angle, in this many steps, to find its first yield.
_PIER_DRIFT, _PIER_STEPS = 0.05, 200


def _of_members(
    model: MemberModel, settings: PushoverSettings, direction: float
) -> Iterator[Progress[list[list[Spring]] | None]]:
    """A storey without hinges takes its elastic limit. So do all, if a fit fails or braces buckle or go slack."""
    if refusal := can_be_pushed(model):
        raise InputError.of(refusal)
    springs = dict[int, list[Spring]]()
    if not has_unsteady_braces(model):
        try:
            fitted, _ = yield from storey_springs(model, settings, direction)
        except InputError as error:
            if error.code != "condense.no-yield":
                raise
            fitted = {}
        springs = {storey: each for storey, each in fitted.items() if each[0].kind != "elastic"}
    if len(springs) + len(model.storeys_on_bearings_alone) < len(model.floors):
        springs = (yield from elastic_limits(model, settings, direction)) | springs
    yield Progress(1.0, [springs.get(storey, []) for storey in range(len(model.floors))])


def _storey_springs(
    model: SpaceFrame | MemberModel, settings: PushoverSettings, direction: float
) -> Iterator[Progress[list[list[Spring]] | None]]:
    """The last progress holds each storey's springs. A member model's are those of its frame, without its devices."""
    if isinstance(model, MemberModel):
        yield from _of_members(model, settings, direction)
        return
    for progress in run_shear_model(model, settings, direction):
        yield Progress(progress.fraction, None if progress.result is None else progress.result.springs_along(0))


def _yield_drift(springs: Sequence[Spring]) -> float:
    """NaN for a storey that has no spring, as one on bearings alone."""
    return (getattr(springs[0], "first_yield", None) or springs[0].yield_point)[0] if springs else math.nan


def fitted_springs(
    model: SpaceFrame | MemberModel, axis: int, period: float | None, stop: threading.Event | None
) -> Springs | Message:
    """Each storey's trilinear spring, fitted to a pushover under Ai loads, or the reason why the fit failed.

    A peak drift has no sign. So the frame is pushed both ways along `axis`, and each storey keeps the spring with the
    smaller yield drift. `period` is the period for Ai, in s.
    """
    settings, senses = PushoverSettings(design_period=period), []
    try:
        for direction in (axis * math.pi / 2, axis * math.pi / 2 + math.pi):
            if (springs := unless_stopped(_storey_springs(model, settings, direction), stop)) is None:
                return ()
            senses.append(map(tuple, springs))
    except InputError as error:
        return message(
            "check.no-curves", "Storey ductility along {axis} is not known: {cause}", axis="XY"[axis], cause=error.cause
        )
    return tuple(min(pair, key=lambda each: np.nan_to_num(_yield_drift(each))) for pair in zip(*senses, strict=True))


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
        [[_yield_drift(springs) for springs in findings.storey_springs[axis]] for axis in findings.axes]
    ).T
    return case.replace(
        storeys=peaks.replace(ductility=(peaks.drifts[:, list(findings.axes)] / yield_drifts).max(axis=1))
    )
