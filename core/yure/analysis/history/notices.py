"""The notices that a time history gives about its own run and response."""

from collections.abc import Iterator

import numpy as np

from yure.analysis.dynamic.run import (
    Run,
    excessive_drift_notices,
)
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.analysis.history.beam_inertia import beam_notices
from yure.analysis.history.result import (
    HistoryResult,
)
from yure.analysis.member_limits import limits_of
from yure.analysis.member_limits.member_model import MOST_ROD_DUCTILITY, rod_ductility
from yure.analysis.member_limits.rubber import past_table_notices
from yure.base.messages import Message, message
from yure.model import MemberModel
from yure.solver.elements.contract import WALL_EDGE_ELONGATION
from yure.solver.integrators.limits import failure_is_collapse

# Rubber may rupture or buckle beyond this shear strain (300 %), and neither is modelled.
_LARGEST_STRAIN = 3.0
# This time step, in s, is short enough to catch the spikes of acceleration that a wall's cracking causes.


def run_notices(run: Run, result: HistoryResult) -> tuple[Message, ...]:
    """The notices of a run that has ended, apart from those about bearings."""
    return (
        *_response_notices(run, result),
        *_slip_notices(run, result),
        *_brace_notices(result),
        *_rod_notices(result),
        *beam_notices(result),
        *_pier_spike_notices(result),
        *_member_notices(run, result),
        *_outcome_notices(run),
        *_light_base_notices(run, result),
    )


def _member_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    """Notices for members that pass a limit which their elements do not model, such as the shear strength."""
    limits, shear, overturning = limits_of(result.model), result.storey_shear, run.histories.overturning.copy()
    overturning[:, 2] = np.sqrt(overturning[:, 2])
    base_shear = np.append(shear.peaks[0, :2], shear.resultant_peaks[0])
    yield from limits.at_peaks(run.extremes.members, result.ductilities)
    yield from limits.under_peak_forces(result.peak_forces, base_shear, overturning)


def bearing_notices(result: HistoryResult, storeys: StoreyPeaks) -> Iterator[Message]:
    """Notices for bearings that pass their clearance or their strain limit, and for a missing set of properties."""
    for storey, clearance in result.model.clearances.items():
        if clearance and storeys.bearing_displacement[storey] > clearance:
            yield message(
                "history.clearance",
                "A bearing moves {moved:.3f} m, past the clearance of {clearance:g} m. The impact is not modelled, so "
                "the forces above are too small. Add damping or clearance.",
                moved=storeys.bearing_displacement[storey],
                clearance=clearance,
            )
        if storeys.shear_strain[storey] > _LARGEST_STRAIN:
            yield message(
                "history.rubber",
                "The rubber's shear strain reaches {strain:.0%}. Its rupture and buckling are not modelled. Use "
                "thicker rubber, or add damping.",
                strain=storeys.shear_strain[storey],
            )
    if result.devices is not None:
        yield from past_table_notices(result.model, result.devices.bearing_peaks[:, 0])
    if result.settings.properties not in result.model.varies:
        yield message(
            "history.properties", "No device has factors for these properties, so they are the standard ones."
        )


def _pier_spike_notices(result: HistoryResult) -> Iterator[Message]:
    """A notice if tangent-stiffness damping has put spikes into the accelerations of a pier's shaft."""
    if result.model.HAS_FLOORS or result.model.damping.kind != "tangent":
        return
    peaks, ground = result.acceleration.resultant_peaks, np.linalg.norm(result.ground_acceleration, axis=1).max()
    if peaks.max() > 1.5 * max(peaks[-1], ground):
        yield message(
            "history.spikes",
            "Damping that follows the tangent jolts the shaft's light masses. Use only the top's acceleration.",
        )


def _slip_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    """Notices if a slip spring has passed its first corner, and so has slack."""
    slips = [getattr(law, "HAS_SLACK", False) for law in run.structure.outputs.laws]
    if result.members is not None or not np.any((result.peak_deformations > result.springs.crack_deformations)[slips]):
        return
    yield message(
        "history.slip", "A slip spring can come to rest anywhere within its slack, so the residual drift is uncertain."
    )
    if result.model.damping.kind == "tangent" and run.is_damped:
        yield message(
            "history.slip-peaks",
            "A slip spring loses all its damping within its slack when damping follows the tangent. Its peaks are then "
            "erratic, and can be 40 % too small. Use damping on the initial stiffness.",
        )


def thinning_notices(stride: int, of_members: int) -> Iterator[Message]:
    if of_members > stride:
        yield message(
            "history.thinned-members",
            "To fit in memory the histories of members and nodes keep one step in {stride}. Peaks come from every "
            "step.",
            stride=of_members,
        )
    if stride > 1:
        yield message(
            "history.thinned",
            "To fit in memory the histories keep one step in {stride}. Peaks come from every step.",
            stride=stride,
        )


def _has_yielded_walls(result: HistoryResult) -> bool:
    if not result.model.HAS_HINGES:
        return False
    springs = result.springs
    return bool(np.any(result.ductilities[springs.walls | (springs.quantities == WALL_EDGE_ELONGATION)] > 1))


def _concrete_ductility(result: HistoryResult) -> float:
    """The largest ductility of a frame's concrete members."""
    if result.members is None:
        return float(result.ductilities.max())
    is_concrete = [each.kind.startswith("rc-") for each in result.model.member_sections]  # type: ignore[union-attr]
    return float(result.members.envelopes.hinge_ductilities[np.array(is_concrete, dtype=bool)].max(initial=0.0))


def _brace_notices(result: HistoryResult) -> Iterator[Message]:
    """A notice if dashpots of the elastic stiffness stand beside braces that have buckled or yielded."""
    model = result.model
    if result.members is None or not isinstance(model, MemberModel) or model.damping.kind == "tangent":
        return
    has_loops = np.array([each.has_loops for each in model.braces], dtype=bool)
    if model.damping.ratio and result.members.envelopes.brace_ductilities[has_loops].max(initial=0.0) > 2:
        yield message(
            "history.brace-dashpots",
            "Braces have buckled or yielded, and damping that keeps their initial stiffness then carries load in "
            "their place. The drifts are too small. Use damping that follows the tangent.",
        )


def _rod_notices(result: HistoryResult) -> Iterator[Message]:
    """Notices if tension-only braces have yielded, and so have slack.

    Only dashpots of the initial stiffness steady the response then, and those carry load in the braces' place.
    """
    if result.members is None or not isinstance(result.model, MemberModel):
        return
    ductility = rod_ductility(result.model, result.members.envelopes)
    if ductility > 1:
        yield message(
            "history.slip",
            "Tension-only braces have stretched. The building can come to rest anywhere within their slack, so the "
            "residual drift is uncertain.",
        )
    if ductility > MOST_ROD_DUCTILITY:
        yield message(
            "history.slack-braces",
            "Tension-only braces reach a ductility of {ratio:.2f}, and then snap taut across their slack. Past "
            "{most:g} the drifts can be 40 % too small: they are erratic, or held down by damping on the initial "
            "stiffness. A finer step does not help. Make the braces stronger, or use braces that carry compression.",
            ratio=ductility,
            most=MOST_ROD_DUCTILITY,
        )


def _response_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    """Notices about damping that is unrealistic after yield, a record that ends too soon, and excessive drift."""
    model, drifts = result.model, result.storey_drift.resultant_peaks
    if (
        model.HAS_FIBRE_SECTIONS
        and model.damping.kind != "tangent"
        and (model.damping.ratio or run.is_damped)
        and result.ductilities.max() > 1
    ):
        yield message(
            "history.hinge-dashpots",
            "The pier has yielded, and damping that keeps the initial stiffness then carries part of the hinge's "
            "moment. That raises the shear and lowers the displacement; damping that follows the tangent does not.",
        )
    if model.damping.kind != "tangent" and model.damping.ratio and _has_yielded_walls(result):
        yield message(
            "history.wall-dashpots",
            "A wall has yielded, and damping that keeps its initial stiffness then carries much of its load. That can "
            "more than halve the displacement; damping that follows the tangent does not.",
        )
    elif (
        model.HAS_HINGES and model.damping.kind != "tangent" and model.damping.ratio and _concrete_ductility(result) > 2
    ):
        yield message(
            "history.constant-damping",
            "The frame has yielded well, and its damping stays at the elastic value. That can lower the drifts by a "
            "third. Damping that follows the tangent is usual for concrete.",
        )
    if run.outcome != "completed":
        return
    frames = run.histories.edge_drifts.max(axis=1)
    if np.any(run.later_drifts > 1.02 * drifts) or np.any(run.later_frame_drifts > 1.02 * frames + 1e-12):
        yield message("history.ends-early", "The response still grows after the record ends: add free vibration time.")
    heights = model.drift_heights
    if heights is not None:
        yield from excessive_drift_notices(np.maximum(drifts, frames) / heights)


def _outcome_notices(run: Run) -> Iterator[Message]:
    """The notice that says why a run stopped early: a collapse, or a failure of the solver."""
    time_after_record = run.time - run.steps * run.ground.step
    if run.fallen_storey is not None:
        cause = message("history.storey", "Storey {storey} collapsed", storey=run.fallen_storey + 1)
        if run.passed_drift_limit:
            cause = message(
                "history.storey",
                "Storey {storey} collapsed, reaching a drift angle of 1/5",
                storey=run.fallen_storey + 1,
            )
        if failure_is_collapse(run.structure):
            cause = message("history.pier", "The pier collapsed")
        if time_after_record > 0:
            yield message(
                "history.collapsed",
                "{cause} {time:.2f} s after the end of the record. Add free vibration time to see it.",
                cause=cause,
                time=time_after_record,
            )
        else:
            yield message(
                "history.collapsed", "{cause} at {time:.3f} s. Results end there.", cause=cause, time=run.time
            )
    elif run.is_out_of_balance:
        yield message(
            "history.unsound",
            "After {time:.3f} s the solver's answer failed its check of energy and equilibrium. Results end there.",
            time=run.time,
        )
    elif run.outcome == "diverged":
        yield message(
            "history.diverged",
            "The solver found no equilibrium after {time:.3f} s, even with the step cut to 1/64. Results end there.",
            time=run.time,
        )


def _light_base_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    """Modal dashpots are left out of the step's matrix and iterated on. That fails where a base has almost no mass."""
    has_base = vars(result.model).get("base") is not None
    if run.outcome == "diverged" and has_base and result.model.damping.kind in ("modal", "rayleigh"):
        yield message(
            "history.light-base",
            "Under modal or Rayleigh damping the solver can fail on a base with little or no mass. Give the base its "
            "mass and inertia, or use damping proportional to the stiffness.",
        )
