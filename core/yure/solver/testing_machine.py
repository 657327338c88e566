"""One spring, device or section driven by itself along a path, as in a testing machine."""

import numpy as np
from numpy.typing import ArrayLike

from yure.base.values import Floats
from yure.compiled import kernel
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper, OilDamper, ViscousDamper
from yure.solver import elements
from yure.solver.elements import bearing, damper, section, spring
from yure.solver.elements.contract import ElementSpec, Placement
from yure.solver.materials.hysteresis import Law
from yure.solver.sections.fibres import K00, MX, MY, N
from yure.solver.snapshot import Snapshot, empty_snapshot

_LARGEST_CORRECTION = 2e-4


@kernel
def _drive(
    chain: elements.Chain,
    committed: Snapshot,
    trial: Snapshot,
    path: Floats,
    speeds: Floats,
    two_over_dt: float,
    out: Floats,
) -> None:
    for step in range(len(path)):
        for each in range(path.shape[1]):
            trial.deformation[each], trial.deformation_rate[each] = path[step, each], speeds[step, each]
        elements.update_trial(chain, committed, trial, two_over_dt)
        for each in range(path.shape[1]):
            out[0, step, each], out[1, step, each] = trial.force[each], trial.tangent[each]
        elements.commit(chain, trial)
        committed, trial = trial, committed


def _driven(spec: ElementSpec, path: Floats, step: float | None) -> Floats:
    """(force or tangent, point, deformation) of an element without hinges."""
    size, path = len(spec.RESPONSES), np.ascontiguousarray(path)
    groups = [elements.type_of(spec).pack([spec], Placement(1, 0, 0, size))]
    variables = max(elements.asked_of("variable_count", groups), default=0)
    committed, trial = (empty_snapshot(0, size, variables, np.zeros(size**2)) for _ in range(2))
    speeds, out = np.gradient(path, step, axis=0) if step else 0 * path, np.zeros((2, *path.shape))
    _drive(elements.new_chain(groups), committed, trial, path, speeds, 2 / step if step else 0.0, out)
    return out


def drive(law: Law, deformations: ArrayLike) -> tuple[Floats, Floats]:
    """The forces and tangents of a spring that is taken from rest through `deformations`."""
    forces, tangents = _driven(spring.Spec(law), np.array(deformations, dtype=float)[:, None], None)[..., 0]
    return forces, tangents


def drive_device(device: Bearing | Damper, path: ArrayLike, step: float | None = None) -> Floats:
    """The forces (point, X or Y) along `path`, whose points are `step` seconds apart. Without a step it is slow."""
    points = np.array(path, dtype=float)
    if hasattr(device, "secant"):
        return _driven(bearing.Spec(device), points, step)[0]  # type: ignore[arg-type]
    spec = damper.Spec(device) if isinstance(device, OilDamper | ViscousDamper) else spring.Spec(device.spring)
    return np.pad(_driven(spec, points[:, :1], step)[0], ((0, 0), (0, 1)))


@kernel
def _bend(
    group: section.SectionGroup,
    state: section.SectionState,
    axial: float,
    tolerance: float,
    curvatures: Floats,
    out: Floats,
) -> int:
    """At each curvature, Newton's method with bisection finds the strain at the centre for which N = `axial`."""
    strain, sums, only = 0.0, state.sums, group.at.count - 1
    for step in range(len(curvatures)):
        kx, ky, low, high, is_balanced = curvatures[step, 0], curvatures[step, 1], -1.0, 1.0, False
        for _ in range(200):
            section.sum_fibres(group, state, only, strain, kx, ky)
            missing = axial - sums[N]
            is_balanced = abs(missing) <= tolerance
            if is_balanced:
                break
            low, high = (strain, high) if missing > 0 else (low, strain)
            strain += min(max(missing / max(sums[K00], 1e-9), -_LARGEST_CORRECTION), _LARGEST_CORRECTION)
            if not low < strain < high:
                strain = (low + high) / 2
        if not is_balanced:
            return step
        out[step, 0], out[step, 1], out[step, 2] = strain, sums[MX], sums[MY]
        section.commit_fibres(group, state, only, strain, kx, ky)
    return len(curvatures)


def bend(described: section.ConcreteSection, axial: float, curvatures: Floats, tolerance: float) -> Floats:
    """(point; strain at the centre, Mx or My) under `curvatures` (point, κx or κy) and a constant axial force.

    Tension is positive. The result ends where the section can no longer carry that force to within `tolerance`.
    """
    group, out = section.pack([section.Spec(described, 1.0)], Placement(1, 0, 0, 3)), np.zeros((len(curvatures), 3))
    return out[: _bend(group, section.new_state(group), axial, tolerance, np.ascontiguousarray(curvatures), out)]
