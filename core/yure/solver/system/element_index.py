"""A structure's elements by name and by role, and the deformations that results report."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.solver.elements.contract import ElementSpec
from yure.solver.materials.hysteresis import Law
from yure.solver.sparse import Indices

SPRING, DAMPER, BEARING, GROUND, P_DELTA, PENALTY, IDLE = range(7)
"""What an element is for. `SPRING` is any part of the structure itself. The first four numbers are in saved files.

An `IDLE` spring carries nothing. It only holds a rotation that nothing else resists.
"""
NO_DIRECTION = -1


class Element(NamedTuple):
    name: str
    spec: ElementSpec
    storey: int
    role: int
    directions: str
    """For each deformation `x` or `y` if it resists that sway alone, `z` for a column's elongation, or else `-`."""
    damping_ratio: float | None
    """Its own, in place of the model's."""
    dashpot: float | None
    """The coefficient of a dashpot beside an elastic element, in place of any ratio."""


@cache
def response_numbers(described: type[ElementSpec]) -> dict[str, int]:
    """By name, with the hinges counted first."""
    return {each.name: number for number, each in enumerate(described.HINGES + described.RESPONSES)}


class Outputs(NamedTuple):
    """The deformations that results report, with their forces. Each field has an entry for each."""

    deformations: Indices
    signs: Floats
    """−1 where results take compression as positive."""
    names: tuple[str, ...]
    members: tuple[str, ...]
    """The name of the member, spring or device that each belongs to."""
    storeys: Integers
    quantities: Integers
    roles: Integers
    laws: Sequence[Law]
    """For a deformation that follows no hysteresis rule, its initial stiffness."""


@dataclass(frozen=True, eq=False)
class ElementIndex:
    """Elements are numbered in the order in which they were added. The properties have a value for each deformation."""

    elements: Sequence[Element]
    first_hinges: Sequence[int]
    first_deformations: Sequence[int]
    owners: Sequence[int]
    """For each deformation, its element."""

    def find(self, name: str, storey: int) -> int:
        return self._numbers[name, storey]

    @cached_property
    def _numbers(self) -> dict[tuple[str, int], int]:
        return {(each.name, each.storey): number for number, each in enumerate(self.elements)}

    def deformation(self, element: int, response: str) -> int:
        """Where one of an element's responses lies in a snapshot's `deformation` and `force`."""
        spec = self.elements[element].spec
        number = response_numbers(type(spec))[response]
        if number < len(spec.HINGES):
            return self.first_hinges[element] + number
        return self.first_deformations[element] + number - len(spec.HINGES)

    def with_role(self, *roles: int) -> list[int]:
        """The deformations of the elements that have one of these roles."""
        return [index for index, element in enumerate(self.owners) if self.elements[element].role in roles]

    def _spread(self, field: str, dtype: type) -> np.ndarray:
        return np.array([getattr(each, field) for each in self.elements], dtype=dtype)[self.owners]

    @cached_property
    def roles(self) -> Integers:
        return self._spread("role", np.int64)

    @cached_property
    def storeys(self) -> Integers:
        return self._spread("storey", np.int64)

    @cached_property
    def damping_ratios(self) -> Floats:
        """NaN where the model's ratio holds."""
        return self._spread("damping_ratio", float)

    @cached_property
    def dashpots(self) -> Floats:
        """NaN where there is none."""
        return self._spread("dashpot", float)

    @cached_property
    def directions(self) -> Integers:
        """`X`, `Y`, `Z` or `NO_DIRECTION`."""
        found = [NO_DIRECTION] * len(self.owners)
        for first, element in zip(self.first_deformations, self.elements, strict=True):
            found[first : first + len(element.directions)] = map("xyz".find, element.directions)
        return np.array(found, dtype=np.int64)
