"""The least and greatest value of every deformation and force, and the work done on each, over all accepted steps."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.compiled.vectors import WIDTH, aligned, larger, load, smaller, store
from yure.solver.snapshot import Snapshot, padded
from yure.solver.sparse import Indices
from yure.solver.system.structure import Resultants, Structure, System

LEAST, GREATEST = range(2)


class Envelopes(Bundle):
    least: Floats
    """This and the next are laid out as `Snapshot.responses`."""
    greatest: Floats
    work: Floats
    squared_resultants: Floats
    deformation_count: int
    of_pairs: Floats
    """(pair of `System.force_pairs`, sum or difference, `LEAST` or `GREATEST`)"""

    def deformation_range(self) -> Floats:
        """(deformation, `LEAST` or `GREATEST`)"""
        return np.column_stack([self.least[: self.deformation_count], self.greatest[: self.deformation_count]])

    def force_range(self) -> Floats:
        """(deformation, `LEAST` or `GREATEST`)"""
        forces = slice(len(self.work), len(self.work) + self.deformation_count)
        return np.column_stack([self.least[forces], self.greatest[forces]])

    def peaks(self) -> Floats:
        """(deformation or force, deformation): the largest magnitudes."""
        return np.maximum(self.greatest, 0.0 - self.least).reshape(2, -1)[:, : self.deformation_count]

    def resultants(self, structure: Structure, key: str) -> Floats:
        """The peaks that the builder was asked to keep under this key."""
        return np.sqrt(self.squared_resultants[[each == key for each in structure.resultant_keys]])


def empty_envelopes(structure: Structure) -> Envelopes:
    count = structure.deformation_count
    size = padded(count)
    block = aligned(5 * size)
    resultants = np.zeros(len(structure.resultant_keys))
    pairs = structure.system.force_pairs
    of_pairs = np.zeros((0 if pairs is None else len(pairs), 2, 2))
    return Envelopes(block[: 2 * size], block[2 * size : 4 * size], block[4 * size :], resultants, count, of_pairs)


def restart(envelopes: Envelopes, system: System, gravity: Snapshot) -> None:
    """Let the ranges begin at the gravity state, and not at the unloaded one."""
    envelopes.least[:] = envelopes.greatest[:] = gravity.responses
    if system.force_pairs is not None:
        envelopes.of_pairs[:] = (gravity.force[system.force_pairs] @ [[1, 1], [1, -1]])[..., None]


@inlined
def record_vector(envelopes: Envelopes, place: int, values: Floats) -> None:
    """Widen the envelopes by the processor's vector of responses at `place`."""
    store(envelopes.least, place, smaller(load(envelopes.least, place), values))
    store(envelopes.greatest, place, larger(load(envelopes.greatest, place), values))


@inlined
def record(envelopes: Envelopes, resultants: Resultants, before: Snapshot, accepted: Snapshot) -> None:
    """Take in one accepted step. Its work is (q₀ + q)·(v − v₀)/2."""
    vectors = len(envelopes.work) // WIDTH
    for place in range(vectors):
        deformation, force = load(accepted.deformation, place), load(accepted.force, place)
        record_vector(envelopes, place, deformation)
        record_vector(envelopes, vectors + place, force)
        work = 0.5 * (deformation - load(before.deformation, place)) * (force + load(before.force, place))
        store(envelopes.work, place, load(envelopes.work, place) + work)
    z, places, weights = accepted.responses, resultants.places, resultants.weights
    for each in range(np.uint64(len(places))):
        first = weights[each, 0] * z[places[each, 0]] + weights[each, 1] * z[places[each, 1]]
        second = weights[each, 2] * z[places[each, 2]] + weights[each, 3] * z[places[each, 3]]
        envelopes.squared_resultants[each] = max(envelopes.squared_resultants[each], first * first + second * second)


@inlined
def record_pairs(ranges: Floats, pairs: Indices | None, forces: Floats) -> None:
    """Widen the ranges of the sum and of the difference of each pair of forces."""
    if pairs is not None:
        for pair in range(np.uint64(len(pairs))):
            first, second, own = forces[pairs[pair, 0]], forces[pairs[pair, 1]], ranges[pair]
            own[0, LEAST], own[0, GREATEST] = min(own[0, LEAST], first + second), max(own[0, GREATEST], first + second)
            own[1, LEAST], own[1, GREATEST] = min(own[1, LEAST], first - second), max(own[1, GREATEST], first - second)
