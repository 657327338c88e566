"""K·φ = ω²·M·φ for a diagonal M, in its flexibility form. That form admits equations without mass.

    (√M·K⁻¹·√M)·ψ = ψ/ω²,   with ψ = √M·φ on the equations that have mass

A small problem is solved whole. The lowest modes of a large one come from Lanczos's method.
"""

from collections.abc import Callable

import numpy as np
import scipy

from yure.base.values import Floats
from yure.solver.linear.elastic import Factorisation, NotPositiveDefinite

# In numbers of masses.
_ALL_UP_TO, _DENSE_UP_TO = 90, 300
# Up to three modes can share a period: along X, along Y and in twist. So two more are found than were asked for.
_SPARE = 2


def lowest_modes(stiffness: Factorisation, mass: Floats, count: int | None) -> tuple[Floats, Floats]:
    """1/ω² in falling order, and the shapes (mode, equation) with unit modal mass: at least `count` modes, or all."""
    massive = np.flatnonzero(mass)
    root, size = np.sqrt(mass[massive])[:, None], len(massive)

    def deflect(vectors: Floats) -> Floats:
        loads = np.zeros((stiffness.size, vectors.size // size))
        loads[massive] = root * vectors.reshape(size, -1)
        return stiffness.solve(loads)

    def flexibility(vectors: Floats) -> Floats:
        return (root * deflect(vectors)[massive]).reshape(vectors.shape)

    if count is None or size <= max(_ALL_UP_TO, count + _SPARE):
        values, vectors = np.linalg.eigh(flexibility(np.eye(size)))
    elif size <= max(_DENSE_UP_TO, 4 * count):
        wanted = size - count - _SPARE, size - 1
        values, vectors = scipy.linalg.eigh(flexibility(np.eye(size)), subset_by_index=wanted)
        # Modes that share a period are kept or dropped together.
        is_kept = values >= values[_SPARE] * (1 - 1e-8)
        values, vectors = values[is_kept], vectors[:, is_kept]
    else:
        values, vectors = _lanczos(flexibility, size, count)
    order = np.argsort(-values)
    values, vectors = values[order], vectors[:, order]
    if not values[-1] > 1e-15 * values[0]:
        raise NotPositiveDefinite(int(massive[np.abs(vectors[:, 0]).argmax()]))
    shapes = (deflect(vectors) / values).T.copy()
    shapes[:, massive] = (vectors / root).T
    return values, shapes


def _lanczos(flexibility: Callable[[Floats], Floats], size: int, count: int) -> tuple[Floats, Floats]:
    """The largest eigenvalues, with their vectors.

    Lanczos's method can miss one of two modes with the same period, which a symmetric building has. So it is run again
    without the modes already found, until the next one is smaller than all of those.
    """
    values, vectors, random = np.zeros(0), np.zeros((size, 0)), np.random.default_rng(0)

    def of_the_rest(vector: Floats) -> Floats:
        product = flexibility(vector - vectors @ (vectors.T @ vector))
        return np.asarray(product - vectors @ (vectors.T @ product))

    operator = scipy.sparse.linalg.LinearOperator((size, size), of_the_rest, dtype=float)
    while True:
        wanted = 1 if len(values) else count
        more, shapes = scipy.sparse.linalg.eigsh(operator, wanted, which="LA", v0=random.standard_normal(size))
        if len(values) and more[0] < np.sort(values)[-count] * (1 - 1e-8):
            return values, vectors
        values, vectors = np.append(values, more), np.hstack([vectors, shapes])
