"""An oil or viscous damper: a spring and a dashpot in series, by `yure.solver.materials.maxwell`.

    dq/dt = K·(dv/dt − the dashpot's speed under q)

It carries nothing in a static step, so its initial stiffness is zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.model.components.dampers import OilDamper, ViscousDamper
from yure.solver.elements.contract import TRANSLATION, ElementSpec, Placement, Response
from yure.solver.materials import maxwell
from yure.solver.snapshot import Snapshot
from yure.solver.sparse import Sparse


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = (Response("deformation", TRANSLATION),)

    damper: OilDamper | ViscousDamper

    def stiffness(self) -> Sequence[Sequence[float]]:
        return ((0.0,),)


class DamperGroup(Bundle):
    at: Placement
    parameters: Floats


Group = DamperGroup


def pack(specs: Sequence[Spec], at: Placement) -> DamperGroup:
    parameters = np.array([maxwell.parameters(each.damper) for each in specs], dtype=float)
    return DamperGroup(at, parameters.reshape(len(specs), maxwell.EXPONENT + 1))


@inlined
def update_trial(group: DamperGroup, _: None, committed: Snapshot, trial: Snapshot, two_over_dt: float) -> bool:
    changed = False
    for damper in range(group.at.count):
        own = np.uint64(group.at.first_deformation + damper)
        before = committed.deformation_rate[own]
        speed = two_over_dt * (trial.deformation[own] - committed.deformation[own]) - before
        trial.force[own], trial.tangent[own] = maxwell.update_trial(
            group.parameters[damper], committed.force[own], before, speed, two_over_dt
        )
        changed |= trial.tangent[own] != committed.tangent[own]
    return changed


@inlined
def add_relaxation(
    group: DamperGroup, _: None, committed: Snapshot, two_over_dt: float, compatibility: Sparse, residual: Floats
) -> None:
    """Predict each force from a steady speed, less what the tangent will add. That saves an iteration in most steps."""
    for damper in range(group.at.count):
        own = np.uint64(group.at.first_deformation + damper)
        speed, force = committed.deformation_rate[own], committed.force[own]
        steady = maxwell.update_trial(group.parameters[damper], force, speed, speed, two_over_dt)[0]
        change = steady - committed.tangent[own] * 2 * speed / two_over_dt - force
        for entry in range(compatibility.starts[own], compatibility.starts[own + np.uint64(1)]):
            residual[compatibility.indices[entry]] -= compatibility.weights[entry] * change
