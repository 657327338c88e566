"""Whether a member model may be checked without P-Δ. Its share of a storey's shear is θ = W·δ/(Q·h)."""

import functools
from collections.abc import Iterator

import numpy as np

from yure.analysis.check.findings import Findings
from yure.analysis.check.values import Gap
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.assembly import assemble
from yure.base.messages import InputError, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import MemberModel
from yure.solver.system.modes import eigenpairs, elastic_displacements

# P-Δ may be left out up to this θ, as in ASCE 7 and Eurocode 8. Neither was confirmed.
_MOST_LEANING = 0.1
# P-Δ also lengthens the period, and a record's spectrum is jagged. With 8 % of a mode's stiffness lost, a frame's
# drift was seen to grow by a third. So a mode may lose only this share.
_MOST_SOFTENING = 0.05
# An axis along which a storey has less than this share of its drift has no P-Δ that matters.
_NOTICEABLE_DRIFT = 0.2


def _from_peaks(peaks: StoreyPeaks, heights: Floats) -> Floats:
    """Each storey's θ from the resultants, or from one axis alone if that is more.

    The resultants may take δ from a soft direction and Q from a stiff one, which hides the soft direction's θ.
    A floor that twists leans most at its edge, so δ is the worst frame's.
    """
    with np.errstate(all="ignore"):
        weights = peaks.shear / peaks.shear_coefficient
        by_axis = (weights / heights)[:, None] * peaks.drifts / peaks.shears
        counts = peaks.drifts >= _NOTICEABLE_DRIFT * (peaks.drift_angle * heights)[:, None]
        leaning = np.where(peaks.drift_angle > 0, np.fmax(peaks.drift_angle, peaks.frame_drift_angle), 0.0)
        found = np.column_stack([leaning / peaks.shear_coefficient, np.where(counts, by_axis, 0.0)])
    return np.asarray(np.nan_to_num(found, posinf=0.0).max(axis=1))


@functools.lru_cache(maxsize=2)
def _softest_drifts(model: MemberModel) -> Floats:
    """Each storey's elastic drift under 1 g in its softest direction, which need not be X or Y. Then Q is W."""
    structure = assemble(model)
    assert structure.readings is not None
    loads = GRAVITY * np.array([structure.system.mass_x, structure.system.mass_y])
    drifts = [
        structure.readings.drifts.times(each).reshape(-1, 3)[:, :2] for each in elastic_displacements(structure, loads)
    ]
    return np.asarray(np.linalg.norm(np.stack(drifts, axis=-1), ord=2, axis=(1, 2)))


@functools.lru_cache(maxsize=2)
def _softening(model: MemberModel) -> float:
    """The share of its stiffness that one of the first three modes loses to P-Δ: 1 − (ω'/ω)². It may be a twist."""
    try:
        without, with_it = (eigenpairs(assemble(model, p_delta=each), 3).frequencies[:3] for each in (False, True))
    except InputError:
        # The model cannot stand with P-Δ.
        return 1.0
    return float((1 - (with_it / without) ** 2).max())


def without_p_delta(findings: Findings) -> Iterator[Gap]:
    if not isinstance(model := findings.model, MemberModel) or findings.settings.p_delta:
        return
    heights = assemble(model).levels.heights
    for number in range(len(findings.settings.levels)):
        shares = np.zeros(len(heights))
        for peaks in findings.finished(number).values():
            shares = np.maximum(shares, _from_peaks(peaks, heights))
        # A storey on bearings alone has no drift angle, and so has no θ either.
        if len(findings.axes) > 1 and shares.any():
            np.maximum(shares, _softest_drifts(model) / np.where(shares > 0, heights, np.inf), out=shares)
        if shares.max() > _MOST_LEANING:
            reason = message(
                "unshown.p-delta",
                "P-Δ was left out, but the leaning weight would add {ratio:.0%} to the shear of storey {storey}. Run "
                "the check with the P-Δ effect.",
                ratio=float(shares.max()),
                storey=int(shares.argmax()) + 1,
            )
            yield Gap(reason, number)
        elif len(findings.axes) > 1 and _softening(model) > _MOST_SOFTENING:
            reason = message(
                "unshown.p-delta-mode",
                "P-Δ was left out, but the leaning weight would take {ratio:.0%} of a main mode's stiffness. Run "
                "the check with the P-Δ effect.",
                ratio=_softening(model),
            )
            yield Gap(reason, number)
