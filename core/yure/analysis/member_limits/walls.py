"""The checks of walls for shear failure and for crushing. They never lose strength, so a result must say so."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from yure.analysis.springs.wall_edges import Flanges, edge_springs
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model.standards.concrete import CRUSHING_STRAIN
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure


class EdgeStrain(NamedTuple):
    """The largest compressive strain on any wall's edge, and where it is."""

    strain: float
    storey: int
    name: str


@functools.lru_cache(maxsize=4)
def _constants(structure: Structure) -> tuple[Any, ...]:
    """Each is (edge, spring): `edge_springs`, the shortening under gravity and at Fc, and the spring's length."""
    places, shares = edge_springs(structure.outputs)
    laws: list[Any] = [structure.outputs.laws[place] for place in places.ravel().tolist()]
    rows = [(law.weight / law.stiffness, law.crushing_deformation, law.length) for law in laws]
    return places, shares, *np.reshape(rows, (-1, 3, 3)).transpose(2, 0, 1)


def edge_strain(structure: Structure, state: State) -> EdgeStrain | None:
    """Over all the steps that `state` has been through. None without walls.

    The strain is the largest elastic one, plus all the plastic shortening over the length of the wall's hinge.
    """
    places, shares, under_gravity, at_strength, lengths = _constants(structure)
    if not len(lengths):
        return None
    least = state.envelopes.deformation_range()[structure.outputs.deformations, 0]
    shortening, plastic = under_gravity - least[places], np.zeros_like(least)
    plastic[places] = np.maximum(shortening - at_strength, 0.0)
    plastic *= Flanges.at_peaks(structure, state).factors(plastic)
    strains = (np.minimum(shortening, at_strength) / lengths).max(axis=1)
    strains += (plastic[places] * shares / lengths).sum(axis=1)
    worst = places[strains.argmax(), 0]
    return EdgeStrain(float(strains.max()), int(structure.outputs.storeys[worst]), structure.outputs.members[worst])


def shear_notices(ratios: Floats, storeys: Sequence[int], names: Sequence[str]) -> Iterator[Message]:
    """`ratios` are each wall's shear strain over that at its shear strength."""
    if ratios.max(initial=0.0) > 1:
        yield message(
            "frame.wall-shear",
            "Walls that fail in shear: {count}. In storey {storey}, {name} goes to {ratio:.2f} times the strain of its "
            "shear strength. The loss of strength is not modelled, so the drifts are too small. Strengthen the walls.",
            count=int(np.sum(ratios > 1)),
            ratio=float(ratios.max()),
            storey=storeys[int(ratios.argmax())] + 1,
            name=names[int(ratios.argmax())],
        )


def crushing_notices(found: EdgeStrain | None) -> Iterator[Message]:
    if found is not None and found.strain > CRUSHING_STRAIN:
        yield message(
            "wall.crushing",
            "A wall crushes at its edge: in storey {storey}, {name} reaches a strain of {strain:.4f}, past 0.003. The "
            "loss of strength is not modelled, so the drifts are too small. Thicken the wall, or give it a column "
            "there.",
            storey=found.storey + 1,
            name=found.name,
            strain=found.strain,
        )
