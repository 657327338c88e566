"""A stiffness matrix factorised by SciPy. It needs no compiled kernel, so a model's periods can be shown at once."""

from typing import NamedTuple

import numpy as np
import scipy

from yure.base.values import Floats, Integers

# Beyond this many multiplications in a band, a general sparse factorisation is faster.
_LARGEST_BAND_WORK = 2e8
# A pivot under this share of its diagonal term is rounding error.
_LEAST_PIVOT = 1e-14


class Triplets(NamedTuple):
    """The upper triangle of a symmetric matrix, as terms that add up."""

    size: int
    rows: Integers
    columns: Integers
    values: Floats


class NotPositiveDefinite(Exception):
    """The structure can move with no stiffness, or with a negative one. `equation` takes part in that movement."""

    def __init__(self, equation: int) -> None:
        super().__init__(equation)
        self.equation = equation


class Factorisation:
    """Raises `NotPositiveDefinite` for a matrix that is not."""

    def __init__(self, matrix: Triplets) -> None:
        size, rows, columns, values = matrix
        width = int((columns - rows).max(initial=0)) + 1
        self.size, self._sparse = size, None
        if size * width**2 <= _LARGEST_BAND_WORK:
            band = np.bincount(rows * width + columns - rows, values, size * width).astype(float).reshape(size, width)
            self._band, failed = scipy.linalg.lapack.dpbtrf(band.T, lower=True)
            if failed:
                raise NotPositiveDefinite(failed - 1)
            pivots, diagonal = self._band[0] ** 2, band[:, 0]
        else:
            pivots, diagonal = self._factorise_sparse(matrix)
        if len(vanishing := np.flatnonzero(~(pivots > _LEAST_PIVOT * diagonal))):
            raise NotPositiveDefinite(int(vanishing[0]))

    def _factorise_sparse(self, matrix: Triplets) -> tuple[Floats, Floats]:
        """By SuperLU without pivoting, so that its pivots are those of LDLᵀ. Returns them, and the diagonal."""
        upper = scipy.sparse.csc_array((matrix.values, (matrix.rows, matrix.columns)), shape=(self.size, self.size))
        diagonal = upper.diagonal()
        if diagonal.min() <= 0:
            raise NotPositiveDefinite(int(diagonal.argmin()))
        # The diagonal is raised by a rounding error, since SuperLU does not say where a pivot is exactly zero.
        whole = upper + upper.T - scipy.sparse.diags_array((1 - _LEAST_PIVOT / 10) * diagonal)
        self._sparse = factors = scipy.sparse.linalg.splu(
            whole.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
        )
        return factors.U.diagonal()[factors.perm_c], diagonal

    def solve(self, loads: Floats) -> Floats:
        """The displacements under `loads`, which are a vector or (equation, case)."""
        if self._sparse is not None:
            return np.asarray(self._sparse.solve(loads))
        return np.asarray(scipy.linalg.cho_solve_banded((self._band, True), loads, check_finite=False))
