"""Linear forms, and sparse matrices whose rows are such forms."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, inlined

type LinearForm = dict[int, float]
"""A weighted sum of displacements, such as a deformation: the weight on each degree of freedom."""

# Unsigned, so that compiled code need not allow for negative indices.
type Indices = NDArray[np.uint32]


def combined(*terms: tuple[float, LinearForm]) -> LinearForm:
    """Σ factor·form, without the weights that cancel."""
    total: LinearForm = {}
    for factor, form in terms:
        for key, weight in form.items():
            total[key] = total.get(key, 0.0) + factor * weight
    return {key: weight for key, weight in total.items() if weight}


def _starts(counts: ArrayLike) -> Indices:
    return np.append(0, np.cumsum(counts)).astype(np.uint32)


class Sparse(Bundle):
    """A matrix in compressed sparse rows. Row i has the entries from `starts[i]` up to `starts[i + 1]`."""

    starts: Indices
    indices: Indices
    weights: Floats

    @staticmethod
    def of(forms: Sequence[LinearForm], numbers: Integers | None = None) -> Sparse:
        """A row for each form. If `numbers` is given, key k of a form goes to column `numbers[k]`."""
        keys = np.array([key for form in forms for key in form], dtype=np.uint32)
        return Sparse(
            _starts([len(form) for form in forms]),
            keys if numbers is None else numbers[keys].astype(np.uint32),
            np.array([weight for form in forms for weight in form.values()], dtype=float),
        )

    @cached_property
    def entry_rows(self) -> Integers:
        """The row that each entry is in."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def row(self, index: int) -> LinearForm:
        entries = slice(*self.starts[index : index + 2])
        return dict(zip(self.indices[entries].tolist(), self.weights[entries].tolist(), strict=True))

    def transposed(self, columns: int) -> Sparse:
        order = np.argsort(self.indices, kind="stable")
        counts = np.bincount(self.indices, minlength=columns)
        return Sparse(_starts(counts), self.entry_rows[order].astype(np.uint32), self.weights[order])

    def dense(self, columns: int) -> Floats:
        matrix = np.zeros((len(self.starts) - 1, columns))
        matrix[self.entry_rows, self.indices] = self.weights
        return matrix

    def times(self, vectors: Floats) -> Floats:
        """The product with one vector, or with each row of a matrix. It needs no compiled code."""
        if vectors.ndim > 1:
            return np.array([self.times(each) for each in vectors])
        return np.bincount(self.entry_rows, vectors[self.indices] * self.weights, len(self.starts) - 1).astype(float)


@inlined
def dot(matrix: Sparse, row: int, vector: Floats) -> float:
    """One row of the matrix times the vector."""
    total = 0.0
    for entry in range(matrix.starts[np.uint64(row)], matrix.starts[np.uint64(row + 1)]):
        total += matrix.weights[entry] * vector[matrix.indices[entry]]
    return total
