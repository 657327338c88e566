"""The fibres of one material in a section, and the section's forces as sums over them.

Plane sections stay plane, and tension is positive. A positive curvature κx compresses the side at positive x, as a
force along X at the top does at the foot of a cantilever. For a fibre of area A at (x, y):

    strain = ε − κx·x − κy·y = a·(ε, κx, κy),   with a = (1, −x, −y)
    (N, Mx, My) = Σ σ·A·a
    k = Σ Et·A·a·aᵀ

σ and Et are the stress and the tangent modulus of the fibre's law.
"""

import functools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined, vectorised
from yure.compiled.dispatch import named, switch
from yure.compiled.vectors import WIDTH
from yure.solver.materials.concrete import elastoplastic, jsce, kent_park, mander
from yure.solver.materials.fibre_law import FibreLaw
from yure.solver.materials.steel import bilinear, menegotto_pinto, peak_oriented

LAWS: dict[str, FibreLaw] = {
    "elastoplastic": elastoplastic.LAW,
    "peak-oriented": peak_oriented.LAW,
    "bilinear": bilinear.LAW,
    "kent-park": kent_park.LAW,
    "mander": mander.LAW,
    "jsce": jsce.LAW,
    "menegotto-pinto": menegotto_pinto.LAW,
}
"""A law's number is its place here."""
_PARAMETER_COUNT = 5
# The sums over a section: its three forces, and then the upper triangle of k.
N, MX, MY, K00, K01, K02, K11, K12, K22, SUM_COUNT = range(10)


class Patch(NamedTuple):
    """The fibres of one material in one section."""

    law: str
    parameters: tuple[float, ...]
    fibres: Floats
    """(x, y or area; fibre), in m and m²."""


class Fibres(Bundle):
    """Several patches as arrays. Sections that are alike share a patch, and each has a state of its own."""

    laws: Integers
    parameters: Floats
    geometry: Floats
    """(patch; x, y or area; fibre), filled up with fibres of no area."""
    state_size: int

    def new_state(self, *sections: int) -> Floats:
        """(…sections, variable, fibre), unstrained."""
        return np.zeros((*sections, self.state_size, self.geometry.shape[2]))


def packed(patches: Sequence[Patch]) -> Fibres:
    most = max((each.fibres.shape[1] for each in patches), default=0)
    geometry, parameters = np.zeros((len(patches), 3, most + -most % WIDTH)), np.zeros((len(patches), _PARAMETER_COUNT))
    for index, patch in enumerate(patches):
        geometry[index, :, : patch.fibres.shape[1]] = patch.fibres
        parameters[index, : len(patch.parameters)] = patch.parameters
    laws = np.array([list(LAWS).index(each.law) for each in patches], dtype=np.int64)
    return Fibres(laws, parameters, geometry, max((LAWS[each.law].state_size for each in patches), default=0))


@functools.cache
def _summing(response: Callable[..., Any], is_correction: bool) -> Callable[..., int]:
    """A loop that adds each fibre's `response` to the sums, and counts the fibres that are off their branches."""

    def add(p: Floats, fibres: Floats, state: Floats, strain: float, kx: float, ky: float, sums: Floats) -> int:
        n = mx = my = k00 = k01 = k02 = k11 = k12 = k22 = 0.0
        off_branch = 0
        for fibre in range(fibres.shape[1]):
            x, y = fibres[0, fibre], fibres[1, fibre]
            stress, modulus, is_off = response(p, state, fibre, strain - kx * x - ky * y)
            if is_correction and not is_off:
                continue
            off_branch += is_off
            f, k = stress * fibres[2, fibre], modulus * fibres[2, fibre]
            n, mx, my, k00, k01, k02 = n + f, mx - f * x, my - f * y, k00 + k, k01 - k * x, k02 - k * y
            k11, k12, k22 = k11 + k * x * x, k12 + k * x * y, k22 + k * y * y
        sums[N], sums[MX], sums[MY] = sums[N] + n, sums[MX] + mx, sums[MY] + my
        sums[K00], sums[K01], sums[K02] = sums[K00] + k00, sums[K01] + k01, sums[K02] + k02
        sums[K11], sums[K12], sums[K22] = sums[K11] + k11, sums[K12] + k12, sums[K22] + k22
        return off_branch

    return vectorised(named(add, response))


def _adding(law: FibreLaw) -> Callable[..., int]:
    """All fibres are first summed as if on their branches. A second pass then corrects the few that are not."""
    on_branch, off_branch, first_pass = law.on_branch, law.off_branch, _summing(law.on_branch, False)
    if off_branch is None:
        return first_pass

    def difference(p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float, bool]:
        assumed_stress, assumed_modulus, is_off = on_branch(p, state, fibre, strain)
        if not is_off:
            return 0.0, 0.0, False
        stress, modulus = off_branch(p, state, fibre, strain)
        return stress - assumed_stress, modulus - assumed_modulus, True

    second_pass = _summing(inlined(named(difference, off_branch)), True)

    def add(p: Floats, fibres: Floats, state: Floats, strain: float, kx: float, ky: float, sums: Floats) -> int:
        if first_pass(p, fibres, state, strain, kx, ky, sums):
            return second_pass(p, fibres, state, strain, kx, ky, sums)
        return 0

    return inlined(named(add, off_branch))


def _committing(law: FibreLaw) -> Callable[..., None]:
    on_branch, commit_fibre, has_branches = law.on_branch, law.commit, law.off_branch is not None

    def commit_all(p: Floats, fibres: Floats, state: Floats, strain: float, kx: float, ky: float) -> None:
        # Counting is vectorised, and in most steps it finds no fibre whose state changes.
        changing = 0 if has_branches else 1
        for fibre in range(fibres.shape[1] if has_branches else 0):
            changing += on_branch(p, state, fibre, strain - kx * fibres[0, fibre] - ky * fibres[1, fibre])[2]
        for fibre in range(fibres.shape[1] if changing else 0):
            commit_fibre(p, state, fibre, strain - kx * fibres[0, fibre] - ky * fibres[1, fibre])

    return vectorised(named(commit_all, commit_fibre))


_add = switch([_adding(law) for law in LAWS.values()])
_commit = switch([_committing(law) for law in LAWS.values()])


@called
def add_forces(fibres: Fibres, patch: int, state: Floats, strain: float, kx: float, ky: float, sums: Floats) -> None:
    """Add a patch's forces and tangent under these strains to `sums`. `state` is one section's, and is only read."""
    _add(fibres.laws[patch], fibres.parameters[patch], fibres.geometry[patch], state, strain, kx, ky, sums)


@called
def commit(fibres: Fibres, patch: int, state: Floats, strain: float, kx: float, ky: float) -> None:
    """Move one section's `state` on to these strains."""
    _commit(fibres.laws[patch], fibres.parameters[patch], fibres.geometry[patch], state, strain, kx, ky)
