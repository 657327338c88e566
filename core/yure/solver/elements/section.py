"""One fibre section that stands for a length ℓ of a member: a plastic hinge, or a Gauss point of a beam element.

    v = ℓ·(ε, κx, κy),   q = (N, Mx, My),   k = (the section's tangent)/ℓ

`yure.solver.sections.fibres` has the signs, and the sums over the fibres. The element also keeps its peak strains.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined, vectorised
from yure.solver.elements.contract import CURVATURE, STRAIN, ElementSpec, Placement, Response, tangent_entry
from yure.solver.sections import fibres
from yure.solver.sections.fibres import K00, K01, K02, K11, K12, K22, MX, MY, SUM_COUNT, Fibres, N, Patch
from yure.solver.snapshot import Snapshot

ANGLES = np.pi * np.arange(36) / 36
"""The directions in plan along which peak curvatures are kept."""
DIRECTION_COSINES = np.array([np.cos(ANGLES), np.sin(ANGLES)])
FACE_COMPRESSION, BAR_TENSION, CORE_COMPRESSION = range(3)


@dataclass(frozen=True, eq=False)
class ConcreteSection:
    """A reinforced concrete section. Without confinement `core` has no fibres, and `cover` is all the concrete."""

    cover: Patch
    core: Patch
    bars: Patch
    uncracked_stiffness: Floats
    """3 × 3"""
    outline: Floats
    """(x or y, point) on the concrete's face."""
    core_outline: Floats


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = Response("N", STRAIN), Response("X", CURVATURE), Response("Y", CURVATURE)
    FAILURE_IS_COLLAPSE = True

    section: ConcreteSection
    length: float
    crushing_strain: float = math.inf
    """The compression at its centre at which it no longer carries the weight."""

    def stiffness(self) -> Sequence[Sequence[float]]:
        return (self.section.uncracked_stiffness / self.length).tolist()

    def limits(self) -> tuple[float, float] | None:
        return (-self.crushing_strain * self.length, math.inf) if self.crushing_strain < math.inf else None


class SectionGroup(Bundle):
    at: Placement
    lengths: Floats
    layouts: Integers
    """For each element, which patch of `cover`, `core` and `bars` it has, and which `outlines`."""
    cover: Fibres
    core: Fibres
    bars: Fibres
    outlines: Floats
    """(layout; the face, the bars or the core; x or y; point), in the order of the peak strains."""
    direction_cosines: Floats


class SectionState(Bundle):
    cover: Floats
    core: Floats
    bars: Floats
    peak_strains: Floats
    """(element; `FACE_COMPRESSION`, `BAR_TENSION` or `CORE_COMPRESSION`), as magnitudes."""
    peak_curvatures: Floats
    """(element, one of `ANGLES`)"""
    sums: Floats


Group = SectionGroup


def pack(specs: Sequence[Spec], at: Placement) -> SectionGroup:
    sections = list(dict.fromkeys(each.section for each in specs))
    points = [(each.outline, each.bars.fibres[:2], each.core_outline) for each in sections]
    most = max((part.shape[1] for own in points for part in own), default=0)
    outlines = [[np.pad(part, ((0, 0), (0, most - part.shape[1])), "edge") for part in own] for own in points]
    return SectionGroup(
        at,
        np.array([each.length for each in specs], dtype=float),
        np.array([sections.index(each.section) for each in specs], dtype=np.int64),
        fibres.packed([each.cover for each in sections]),
        fibres.packed([each.core for each in sections]),
        fibres.packed([each.bars for each in sections]),
        np.array(outlines, dtype=float).reshape(len(sections), 3, 2, most),
        DIRECTION_COSINES,
    )


def new_state(group: SectionGroup) -> SectionState:
    count = group.at.count
    cover, core, bars = (each.new_state(count) for each in (group.cover, group.core, group.bars))
    return SectionState(cover, core, bars, np.zeros((count, 3)), np.zeros((count, len(ANGLES))), np.zeros(SUM_COUNT))


def work(group: SectionGroup) -> int:
    return 10 * group.at.count * (group.cover.geometry.shape[2] + group.core.geometry.shape[2])


@called
def sum_fibres(group: SectionGroup, state: SectionState, element: int, strain: float, kx: float, ky: float) -> None:
    """One element's forces and tangent under these strains, into `state.sums`."""
    layout, sums = group.layouts[element], state.sums
    for part in range(SUM_COUNT):
        sums[part] = 0.0
    fibres.add_forces(group.cover, layout, state.cover[element], strain, kx, ky, sums)
    if state.core.shape[2]:
        fibres.add_forces(group.core, layout, state.core[element], strain, kx, ky, sums)
    fibres.add_forces(group.bars, layout, state.bars[element], strain, kx, ky, sums)


@inlined
def _strains(group: SectionGroup, snapshot: Snapshot, element: int) -> tuple[float, float, float]:
    first, v, length = group.at.first_deformation + 3 * element, snapshot.deformation, group.lengths[element]
    return v[first] / length, v[first + 1] / length, v[first + 2] / length


@inlined
def update_trial(group: SectionGroup, state: SectionState, _committed: Snapshot, trial: Snapshot, _: float) -> bool:
    """Some fibre changes its tangent in nearly every trial, so the tangents are not compared."""
    sums, k = state.sums, trial.tangent
    for element in range(group.at.count):
        strain, kx, ky = _strains(group, trial, element)
        sum_fibres(group, state, element, strain, kx, ky)
        first, per_length = group.at.first_deformation + 3 * element, 1 / group.lengths[element]
        trial.force[first], trial.force[first + 1], trial.force[first + 2] = sums[N], sums[MX], sums[MY]
        for i, j, part in ((0, 0, K00), (0, 1, K01), (0, 2, K02), (1, 1, K11), (1, 2, K12), (2, 2, K22)):
            k[tangent_entry(group.at, element, 3, i, j)] = sums[part] * per_length
            k[tangent_entry(group.at, element, 3, j, i)] = sums[part] * per_length
    return group.at.count > 0


@vectorised
def _largest_product(points: Floats, kx: float, ky: float) -> float:
    """The largest κx·x + κy·y among these points."""
    largest = kx * points[0, 0] + ky * points[1, 0]
    for i in range(points.shape[1]):
        largest = max(largest, kx * points[0, i] + ky * points[1, i])
    return largest


@vectorised
def _raise_peak_curvatures(cosines: Floats, kx: float, ky: float, peaks: Floats) -> None:
    for i in range(len(peaks)):
        peaks[i] = max(peaks[i], abs(kx * cosines[0, i] + ky * cosines[1, i]))


@called
def commit_fibres(group: SectionGroup, state: SectionState, element: int, strain: float, kx: float, ky: float) -> None:
    """Move one element's fibres and peaks on to these strains."""
    layout, peaks = group.layouts[element], state.peak_strains[element]
    fibres.commit(group.cover, layout, state.cover[element], strain, kx, ky)
    if state.core.shape[2]:
        fibres.commit(group.core, layout, state.core[element], strain, kx, ky)
    fibres.commit(group.bars, layout, state.bars[element], strain, kx, ky)
    for part in range(3):
        sense = -1.0 if part == BAR_TENSION else 1.0
        furthest = _largest_product(group.outlines[layout, part], sense * kx, sense * ky)
        peaks[part] = max(peaks[part], furthest - sense * strain)
    _raise_peak_curvatures(group.direction_cosines, kx, ky, state.peak_curvatures[element])


@inlined
def commit(group: SectionGroup, state: SectionState, accepted: Snapshot) -> None:
    for element in range(group.at.count):
        strain, kx, ky = _strains(group, accepted, element)
        commit_fibres(group, state, element, strain, kx, ky)


@inlined
def damping_tangent(group: SectionGroup, _state: object, _snapshot: Snapshot, _factors: Floats, c: Floats) -> None:
    """A softening section gets no damping. Its tangent is not positive definite, so dashpots would feed energy in."""
    for element in range(group.at.count):
        first, coupling = group.at.first_deformation + 3 * element, group.at.first_coupling + 6 * element
        c00, c11, c22 = c[first], c[first + 1], c[first + 2]
        c01, c02, c12 = c[coupling], c[coupling + 1], c[coupling + 3]
        determinant = c00 * c11 * c22 + 2 * c01 * c02 * c12 - (c00 * c12 * c12 + c11 * c02 * c02 + c22 * c01 * c01)
        if c00 * c11 <= c01 * c01 or determinant <= 0:
            for offset in range(6):
                c[first + offset // 2] = c[coupling + offset] = 0.0
