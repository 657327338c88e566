"""The peaks of joint panels and of supports, from the envelopes of their springs."""

import functools
from typing import Any

import numpy as np

from yure.analysis.details.result import JointPeaks, SupportPeaks
from yure.base.values import Floats
from yure.model.joints.panel import ultimate_strain
from yure.solver.elements.contract import JOINT_STRAIN, SUPPORT_LIFT
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure


@functools.lru_cache(maxsize=8)
def _springs(structure: Structure, quantity: int) -> tuple[tuple[str, ...], list[int], Floats]:
    """The names of the springs of one kind, their deformations' places, and three constants of each."""
    index = structure.elements
    found: list[Any] = [
        (first, each)
        for first, each in zip(index.first_deformations, index.elements, strict=True)
        if getattr(each.spec, "deformation_is", None) == quantity
    ]
    constants = [
        (each.storey, each.spec.law.yield_point[0], ultimate_strain(each.spec.law))
        if quantity == JOINT_STRAIN
        else (each.spec.law.lifts_at, each.spec.law.weight, each.spec.law.resistance)
        for _, each in found
    ]
    return tuple(each.name for _, each in found), [first for first, _ in found], np.reshape(constants, (-1, 3)).T


def joint_peaks(structure: Structure, state: State) -> JointPeaks | None:
    names, places, (storeys, yielding, ultimate) = _springs(structure, JOINT_STRAIN)
    if not names:
        return None
    strains = state.envelopes.peaks()[0, places]
    return JointPeaks.model_construct(
        names=names,
        storeys=storeys.astype(np.int64),
        strains=strains,
        ductilities=strains / yielding,
        ratios=strains / ultimate,
    )


def support_peaks(structure: Structure, state: State) -> SupportPeaks | None:
    names, places, (lifts_at, weights, resistances) = _springs(structure, SUPPORT_LIFT)
    if not names:
        return None
    least, greatest = state.envelopes.force_range()[places].T
    return SupportPeaks.model_construct(
        names=names,
        uplifts=np.maximum(state.envelopes.deformation_range()[places, 1] - lifts_at, 0.0),
        compressions=weights - least,
        tensions=np.minimum(greatest - weights, resistances),
    )
