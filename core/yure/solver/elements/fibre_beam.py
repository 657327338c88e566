"""A column whose axial force and two moments interact: a force-based element with three fibre sections.

    s(z) = b(z)·q                       the section's forces, by equilibrium
    v = Fe·q + Σ wᵢ·L·bᵢᵀ·eᵢ            compatibility, with the sections' strains e
    k = (Fe + Σ wᵢ·L·bᵢᵀ·fᵢ·bᵢ)⁻¹       with the sections' tangent flexibilities f

q holds the moments at the foot and the head along X, the same along Y, and the axial force. Fe is the elastic
flexibility outside the sections, such as that in shear. The sections stand at both ends and the middle, with Simpson's
weights w. That is exact while they are elastic, and makes each end a hinge of a sixth of the length L.

A column at the end of a wall has a sixth force: the axial force at its head less that at its foot. See
`boundary_column.py`.

No fibre softens, so the strains minimise a convex energy. Newton's method with a line search then finds them from any
start.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.model.components.column_section import ColumnSection
from yure.solver.elements.contract import (
    AXIAL,
    ENDS_OF_TWO_PLANES,
    ROTATION,
    BendingPlane,
    ElementSpec,
    Placement,
    Response,
    tangent_entry,
)
from yure.solver.materials.hysteresis import Law
from yure.solver.sections import column as sections
from yure.solver.sections.column import DEPTH, SQUASH_LOAD, WIDTH, ColumnSections, FibreHistory
from yure.solver.sections.fibres import K00, K01, K02, K11, K12, K22, SUM_COUNT
from yure.solver.snapshot import Snapshot

# The columns of `FibreBeamGroup.elastic`: Fe's four diagonal terms in bending, its axial term, its off-diagonal term
# in each plane, and L.
AXIAL_FLEXIBILITY, ACROSS_X, ACROSS_Y, LENGTH = range(4, 8)
# For each section: its weight w, and the shares of the moments at the foot and at the head that it carries.
_SHARES, _OF_FOOT, _OF_HEAD = (1 / 6, 2 / 3, 1 / 6), (1.0, 0.5, 0.0), (0.0, -0.5, -1.0)
# For each section, its share of the sixth force.
_OF_GAIN = 0.0, 0.5, 1.0
_MOST_ITERATIONS, _HALVINGS, _TOLERANCE = 60, 40, 1e-12
# A pinned end has this many times the flexibility of the member, and so carries next to no moment.
_PINNED = 1e8


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = *(Response(f"rotation {end}", ROTATION) for end in ENDS_OF_TWO_PLANES), Response("N", AXIAL)
    HINGES = tuple(Response(end, ROTATION) for end in ENDS_OF_TWO_PLANES)

    section: ColumnSection
    weight: float
    """The compression that it carries from the start. Its axial force and elongation count from there."""
    height: float
    length: float
    """L, which is at most either plane's length. The rest of the column stays elastic."""
    bending: tuple[BendingPlane, BendingPlane]
    """Along X and along Y."""
    nominal_hinges: Sequence[Law]
    """For each of `HINGES`, a law that only says where it counts as cracked and as yielded."""
    bar_law: str
    """`bilinear` or `peak-oriented`."""
    post_yield_ratio: float
    has_elastic_middle: bool = False
    """Whether only the two end sections can crack or yield."""

    def stiffness(self) -> Sequence[Sequence[float]]:
        x, y = (plane.stiffness() for plane in self.bending)
        axial = self.section.stiffnesses[0] / self.height
        return (*x[0], 0, 0, 0), (*x[1], 0, 0, 0), (0, 0, *y[0], 0), (0, 0, *y[1], 0), (0, 0, 0, 0, axial)

    def laws(self) -> Sequence[Law | None]:
        return *self.nominal_hinges, *[None] * len(self.RESPONSES)

    def planes(self) -> Sequence[BendingPlane]:
        return self.bending


class FibreBeamGroup(Bundle):
    at: Placement
    size: int
    """How many basic forces each column has: 5, or 6 at the end of a wall."""
    elastic: Floats
    sections: ColumnSections


class FibreBeamState(Bundle):
    """Only `history` is history. The rest is the last trial's solution, from which the next one starts."""

    history: FibreHistory
    forces: Floats
    stiffness: Floats
    strains: Floats
    """(column, section, axial strain or curvature)"""
    sums: Floats
    inverted: Floats
    """The sections' tangents from which `flexibility` and `stiffness` were made."""
    flexibility: Floats
    residual: Floats
    """b·q less the fibres' forces. This and the next two are scratch for one column."""
    strain_step: Floats
    steps: Floats
    """The misfit in v, and Newton's step in q."""


Group = FibreBeamGroup


def _outside_the_sections(spec: Spec) -> list[float]:
    diagonals, off_diagonals = [], []
    for plane in spec.bending:
        of_sections = spec.length / (6 * plane.bending_stiffness)
        diagonal, across = plane.flexibility(2)
        diagonals += [_PINNED * diagonal if is_pinned else diagonal - 2 * of_sections for is_pinned in plane.released]
        off_diagonals.append(across + of_sections)
    return [*diagonals, (spec.height - spec.length) / spec.section.stiffnesses[0], *off_diagonals, spec.length]


def pack(specs: Sequence[Spec], at: Placement, size: int = 5) -> FibreBeamGroup:
    elastic = np.array([_outside_the_sections(each) for each in specs], dtype=float).reshape(len(specs), LENGTH + 1)
    described = [
        sections.Column(each.section, each.weight, each.bar_law, each.post_yield_ratio, each.has_elastic_middle)
        for each in specs
    ]
    return FibreBeamGroup(at, size, elastic, sections.packed(described))


def new_state(group: FibreBeamGroup) -> FibreBeamState:
    size = group.size
    shapes = (size,), (size, size), (3, 3), (3, SUM_COUNT), (3, SUM_COUNT), (3, 3, 3)
    each = (np.zeros((group.at.count, *shape)) for shape in shapes)
    scratch = np.zeros((3, 3)), np.zeros((3, 3)), np.zeros((2, size))
    return FibreBeamState(sections.new_history(group.sections, 3), *each, *scratch)  # type: ignore[call-arg]


def work(group: FibreBeamGroup) -> int:
    return 300 * group.at.count


@inlined
def _section_forces(section: int, forces: Floats) -> tuple[float, float, float]:
    """b·q: the axial force and the two moments at one section."""
    foot, head = _OF_FOOT[section], _OF_HEAD[section]
    axial = forces[4] + _OF_GAIN[section] * forces[5] if len(forces) > 5 else forces[4]
    return axial, foot * forces[0] + head * forces[1], foot * forces[2] + head * forces[3]


@inlined
def _times(matrix: Floats, row: int, a: float, b: float, c: float) -> float:
    return matrix[row, 0] * a + matrix[row, 1] * b + matrix[row, 2] * c


@inlined
def _invert_section(k: Floats, f: Floats) -> None:
    """The flexibility f of a section, from its tangent among the sums `k`."""
    a, b, c = k[K11] * k[K22] - k[K12] ** 2, k[K02] * k[K12] - k[K01] * k[K22], k[K01] * k[K12] - k[K02] * k[K11]
    inverse = 1 / (k[K00] * a + k[K01] * b + k[K02] * c)
    f[0, 0], f[1, 1] = a * inverse, (k[K00] * k[K22] - k[K02] ** 2) * inverse
    f[2, 2] = (k[K00] * k[K11] - k[K01] ** 2) * inverse
    f[0, 1] = f[1, 0] = b * inverse
    f[0, 2] = f[2, 0] = c * inverse
    f[1, 2] = f[2, 1] = (k[K01] * k[K02] - k[K00] * k[K12]) * inverse


@inlined
def _invert_flexibility(elastic: Floats, flexibility: Floats, k: Floats, size: int) -> None:
    """Add up the column's flexibility in `k`, and invert it there by Gauss–Jordan elimination."""
    for i in range(size):
        for j in range(size):
            k[i, j] = elastic[i] if i == j else 0.0
    k[0, 1], k[2, 3] = elastic[ACROSS_X], elastic[ACROSS_Y]
    if size > 5:
        k[4, 5], k[5, 5] = elastic[AXIAL_FLEXIBILITY] / 2, elastic[AXIAL_FLEXIBILITY] / 3
    for section in range(3):
        length, f = _SHARES[section] * elastic[LENGTH], flexibility[section]
        foot, head = _OF_FOOT[section], _OF_HEAD[section]
        each, parts = (foot, head, foot, head, 1.0, _OF_GAIN[section]), (1, 1, 2, 2, 0, 0)
        for i in range(size):
            for j in range(i, size):
                k[i, j] += length * each[i] * each[j] * f[parts[i], parts[j]]
    for i in range(size):
        for j in range(i):
            k[i, j] = k[j, i]
    for pivot in range(size):
        inverse, k[pivot, pivot] = 1 / k[pivot, pivot], 1.0
        for j in range(size):
            k[pivot, j] *= inverse
        for i in range(size):
            if i != pivot:
                factor, k[i, pivot] = k[i, pivot], 0.0
                for j in range(size):
                    k[i, j] -= factor * k[pivot, j]


@called
def _linearise(elastic: Floats, flexibility: Floats, k: Floats) -> None:
    """With the size as a constant, the compiler unrolls the loops."""
    if len(k) == 5:
        _invert_flexibility(elastic, flexibility, k, 5)
    else:
        _invert_flexibility(elastic, flexibility, k, 6)


@inlined
def _update_stiffness(group: FibreBeamGroup, state: FibreBeamState, column: int) -> None:
    """Invert the sections' tangents and the column's flexibility, where they have changed."""
    changed = False
    for section in range(3):
        sums, known, differs = state.sums[column, section], state.inverted[column, section], False
        for part in range(K00, K22 + 1):
            differs |= sums[part] != known[part]
            known[part] = sums[part]
        if differs:
            _invert_section(sums, state.flexibility[column, section])
        changed |= differs
    if changed:
        _linearise(group.elastic[column], state.flexibility[column], state.stiffness[column])


@called
def _move(group: FibreBeamGroup, state: FibreBeamState, column: int, share: float) -> tuple[float, float]:
    """Take a share of the step. Returns the energy's slope along it, and the sections' error as a force."""
    forces, p, slope, error = state.forces[column], group.sections.properties[column], 0.0, 0.0
    for i in range(group.size):
        forces[i] += share * state.steps[1, i]
    for section in range(3):
        strains, sums, step = state.strains[column, section], state.sums[column, section], state.strain_step[section]
        for part in range(3):
            strains[part] += share * step[part]
        sections.sum_fibres(group.sections, state.history, column, section, strains, sums)
        axial, x, y = _section_forces(section, forces)
        axial, x, y = axial - sums[0], x - sums[1], y - sums[2]
        slope -= _SHARES[section] * (step[0] * axial + step[1] * x + step[2] * y)
        error += abs(axial) + abs(x) / p[WIDTH] + abs(y) / p[DEPTH]
    return slope, error


@inlined
def _newton_step(group: FibreBeamGroup, state: FibreBeamState, column: int, deformation: Floats) -> float:
    """Newton's step in the forces and the strains, into `steps` and `strain_step`. Returns the energy's slope."""
    elastic, forces = group.elastic[column], state.forces[column]
    missing, step, slope = state.steps[0], state.steps[1], 0.0
    for i in range(4):
        missing[i] = deformation[i] - elastic[i] * forces[i] - elastic[ACROSS_X + i // 2] * forces[i ^ 1]
    missing[4] = deformation[4] - elastic[AXIAL_FLEXIBILITY] * forces[4]
    if group.size > 5:
        missing[4] -= elastic[AXIAL_FLEXIBILITY] * forces[5] / 2
        missing[5] = deformation[5] - elastic[AXIAL_FLEXIBILITY] * (forces[4] / 2 + forces[5] / 3)
    for section in range(3):
        f, strains, sums = (
            state.flexibility[column, section],
            state.strains[column, section],
            state.sums[column, section],
        )
        axial, x, y = _section_forces(section, forces)
        axial, x, y, length = axial - sums[0], x - sums[1], y - sums[2], _SHARES[section] * elastic[LENGTH]
        state.residual[section, 0], state.residual[section, 1], state.residual[section, 2] = axial, x, y
        elongation = length * (strains[0] + _times(f, 0, axial, x, y))
        missing[4] -= elongation
        if group.size > 5:
            missing[5] -= _OF_GAIN[section] * elongation
        for axis in range(2):
            turn = length * (strains[1 + axis] + _times(f, 1 + axis, axial, x, y))
            missing[2 * axis] -= _OF_FOOT[section] * turn
            missing[2 * axis + 1] -= _OF_HEAD[section] * turn
    for i in range(group.size):
        total = 0.0
        for j in range(group.size):
            total += state.stiffness[column, i, j] * missing[j]
        step[i] = total
    for section in range(3):
        (axial, x, y), residual = _section_forces(section, step), state.residual[section]
        for part in range(3):
            change = _times(
                state.flexibility[column, section], part, axial + residual[0], x + residual[1], y + residual[2]
            )
            state.strain_step[section, part] = change
            slope -= _SHARES[section] * change * residual[part]
    return slope


@called
def _start_again(group: FibreBeamGroup, state: FibreBeamState, column: int) -> None:
    """Forget the last trial, so that the next one starts from zero strain."""
    for i in range(group.size):
        state.forces[column, i] = state.steps[1, i] = 0.0
    for section in range(3):
        for part in range(3):
            state.strains[column, section, part] = state.strain_step[section, part] = 0.0
    _move(group, state, column, 0.0)
    _update_stiffness(group, state, column)


@inlined
def _solve(group: FibreBeamGroup, state: FibreBeamState, column: int, deformation: Floats) -> bool:
    """Find the forces and strains that fit `deformation`, which begins with this column's own. False on failure."""
    p = group.sections.properties[column]
    tolerance = _TOLERANCE * p[SQUASH_LOAD]
    for iteration in range(_MOST_ITERATIONS):
        start = _newton_step(group, state, column, deformation)
        if not abs(start) + abs(state.steps[1, 4]) < 1e30:
            break
        slope, error = _move(group, state, column, 1.0)
        # The first step makes the strains fit the ends; only from there on must the energy fall.
        if iteration and error > tolerance and slope > -start / 2 > 0:
            for halving in range(_HALVINGS):
                slope, error = _move(group, state, column, -math.copysign(0.5 ** (halving + 1), slope))
                if abs(slope) <= -start / 2:
                    break
        _update_stiffness(group, state, column)
        if error <= tolerance:
            return True
    _start_again(group, state, column)
    return False


@called
def update_trial(group: FibreBeamGroup, state: FibreBeamState, committed: Snapshot, trial: Snapshot, _: float) -> bool:
    """A hinge's rotation is its end section's curvature times L/6."""
    changed, at, size = False, group.at, group.size
    for column in range(at.count):
        first, coupling = at.first_deformation + size * column, tangent_entry(at, column, size, 0, 1)
        if state.stiffness[column, 0, 0] == 0:
            _start_again(group, state, column)
        # A column that does not converge must make the whole step fail.
        failure = 0.0 if _solve(group, state, column, trial.deformation[first:]) else math.nan
        for i in range(size):
            trial.force[first + i] = state.forces[column, i] + failure
            for j in range(size):
                entry, tangent = np.uint64(first + i if i == j else coupling), state.stiffness[column, i, j]
                changed |= tangent != committed.tangent[entry]
                trial.tangent[entry] = tangent
                coupling += i != j
        hinge_length = group.elastic[column, LENGTH] * _SHARES[0]
        for i in range(4):
            hinge, curvature = at.first_hinge + 4 * column + i, state.strains[column, 2 * (i % 2), 1 + i // 2]
            trial.deformation[hinge] = -hinge_length * curvature if i % 2 else hinge_length * curvature
            trial.force[hinge] = state.forces[column, i]
    return changed


@called
def commit(group: FibreBeamGroup, state: FibreBeamState, _accepted: Snapshot) -> None:
    """The accepted trial is always the last one, so its strains are at hand."""
    for column in range(group.at.count):
        for section in range(3):
            sections.commit(group.sections, state.history, column, section, state.strains[column, section])
