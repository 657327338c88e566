"""What is read at the floors and nodes of a structure that has free nodes and loads of its own.

Each reading is a linear form. So masses may lie anywhere, and a floor may be read away from its centre of mass.
"""

from yure.base.values import Floats, Integers
from yure.compiled import Bundle
from yure.solver.sparse import Sparse


class Readings(Bundle):
    """The first four matrices have a row for each floor and each of X, Y and twist."""

    floors: Sparse
    """From the equations to the floors' movements."""
    drifts: Sparse
    shears: Sparse
    """From the elements' forces to the storey shears and torques."""
    inertias: Sparse
    """From the equations' accelerations to mass times acceleration, summed over all that a storey carries."""
    carried: Floats
    """(row of `inertias`, X or Y): the same sums under a unit acceleration of the ground."""
    frames: Sparse
    """From the equations to single frames' drift angles, each times its storey's height."""
    frame_storeys: Integers
    nodes: Sparse
    """From the equations to the movements along X, Y and Z of each node that has a mass of its own."""
