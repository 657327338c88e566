"""Linear algebra: the order of the equations, factorisations, and eigenvalues. It knows nothing of elements."""
