"""The types of element, and the calls that reach all those of a structure. `contract.py` says what a type provides."""

from collections.abc import Iterable, Sequence
from types import ModuleType
from typing import Any, NamedTuple

from yure.compiled import Bundle
from yure.compiled.dispatch import for_each_link
from yure.solver.elements import (
    bearing,
    boundary_column,
    circular_beam,
    damper,
    fibre_beam,
    hinged_beam,
    section,
    spring,
    wall_spring,
)

TYPES: tuple[ModuleType, ...] = (
    hinged_beam,
    circular_beam,
    fibre_beam,
    boundary_column,
    section,
    damper,
    bearing,
    wall_spring,
    spring,
)


class Mix(NamedTuple):
    """A set of types for which the integrators are compiled. Each mix costs a compilation, so there are only a few."""

    types: tuple[ModuleType, ...]
    needs_line_search: bool = False
    uses_skyline: bool = False
    """Whether the matrix is large enough for `linear.skyline` to be faster than `linear.band`."""


SPRINGS_ALONE = Mix((spring,))
MEMBERS = Mix(
    (hinged_beam, circular_beam, fibre_beam, boundary_column, damper, bearing, wall_spring, spring),
    needs_line_search=True,
    uses_skyline=True,
)
_MIXES = (
    SPRINGS_ALONE,
    Mix((damper, bearing, spring), needs_line_search=True),
    Mix((section, spring)),
    Mix((hinged_beam, fibre_beam, boundary_column, wall_spring, spring), needs_line_search=True, uses_skyline=True),
    MEMBERS,
    Mix(TYPES, needs_line_search=True, uses_skyline=True),
)
_TYPE_OF = {described: each for each in TYPES for described in (each.Spec, each.Group)}


def type_of(value: object) -> ModuleType:
    """The file of an element's spec, or of a group."""
    return _TYPE_OF[type(value)]


def mix_for(used: Iterable[ModuleType]) -> Mix:
    """The first mix that has all these types. Its other groups stay empty."""
    needed = set(used)
    return next(mix for mix in _MIXES if needed <= set(mix.types))


class Chain(Bundle):
    """The groups of one run, each with its own state, linked so that compiled code can go through them."""

    group: Any
    state: Any
    rest: Chain | None

    def state_of(self, element_type: ModuleType) -> Any:
        if type_of(self.group) is element_type:
            return self.state
        return self.rest and self.rest.state_of(element_type)


def new_chain(groups: Sequence[Any]) -> Chain:
    """With every element unloaded."""
    new_state = getattr(type_of(groups[0]), "new_state", None)
    return Chain(groups[0], new_state and new_state(groups[0]), new_chain(groups[1:]) if groups[1:] else None)


def asked_of(name: str, groups: Sequence[Any]) -> list[int]:
    """The answers of the optional function `name`, from the groups whose types have it."""
    return [getattr(type_of(group), name)(group) for group in groups if hasattr(type_of(group), name)]


def _for_each_group(name: str) -> Any:
    return for_each_link({each.Group: getattr(each, name, None) for each in TYPES})


update_trial = _for_each_group("update_trial")
commit = _for_each_group("commit")
damping_tangent = _for_each_group("damping_tangent")
add_relaxation = _for_each_group("add_relaxation")
