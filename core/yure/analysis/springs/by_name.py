"""One member or one storey of a result, found by its name."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from yure.analysis.springs.reported import SpringSet
from yure.base.messages import InputError
from yure.base.values import Floats, not_a_choice

_SUGGESTIONS = 3


@dataclass(frozen=True)
class MemberResponse:
    """A member, spring or device. Its arrays end in an axis with an entry for each of `responses`.

    Deformations are in m or rad and forces in kN or kN·m, with the signs of the whole result's.
    """

    name: str
    storey: int
    """Counted from 1."""
    responses: tuple[str, ...]
    """The names of its hinges, springs or directions, as the result's tables give them."""
    _places: list[int] = field(repr=False)
    _result: Any = field(repr=False)

    @property
    def deformations(self) -> Floats:
        """(step, response)"""
        return np.asarray(self._result.deformations[:, self._places])

    @property
    def forces(self) -> Floats:
        """(step, response)"""
        return np.asarray(self._result.forces[:, self._places])

    @property
    def peak_deformations(self) -> Floats:
        """The largest magnitudes."""
        return self._peaks("deformations")

    @property
    def peak_forces(self) -> Floats:
        """The largest magnitudes."""
        return self._peaks("forces")

    @property
    def ductilities(self) -> Floats:
        """Peak over yield deformation; 0 for what does not yield."""
        result = self._result
        if hasattr(result, "ductilities"):
            return np.asarray(result.ductilities[self._places])
        return np.asarray(result.springs.ductilities_at(result.deformations).max(axis=0)[self._places])

    def _peaks(self, quantity: str) -> Floats:
        """A time history keeps peaks from every step, even where its histories are thinned."""
        if (kept := getattr(self._result, f"peak_{quantity}", None)) is not None:
            return np.asarray(kept[self._places])
        return np.asarray(np.abs(getattr(self, quantity)).max(axis=0))


def member_of(
    result: Any, springs: SpringSet, name: str, storey: int | str | None, names: Sequence[str]
) -> MemberResponse:
    """`name` is a member's, or that of one of its responses. `names` are the storeys' own."""
    members = springs.members or springs.names
    places = [place for place, each in enumerate(members) if each == name]
    places = places or [place for place, each in enumerate(springs.names) if each == name]
    if not places:
        known = list(dict.fromkeys(members))
        alike = difflib.get_close_matches(str(name), known, _SUGGESTIONS, cutoff=0.0)
        raise InputError(
            "member.unknown",
            "there is no member “{name}”. The nearest names are: {alike}",
            name=str(name),
            alike=", ".join(f"“{each}”" for each in alike),
        ).at(field="name")
    storeys = sorted({int(springs.storeys[place]) for place in places})
    wanted = storeys[0] if storey is None else storey_index(storey, names, len(names) or int(springs.storeys.max()) + 1)
    if wanted not in storeys or (storey is None and len(storeys) > 1):
        raise InputError(
            "member.storey",
            "say which storey: “{name}” is in the storeys {storeys}",
            name=name,
            storeys=", ".join(str(each + 1) for each in storeys),
        ).at(field="storey")
    places = [place for place in places if springs.storeys[place] == wanted]
    return MemberResponse(name, wanted + 1, tuple(springs.names[place] for place in places), places, result)


def storey_index(storey: int | str, names: Sequence[str], count: int) -> int:
    """Counted from 0, for a storey that is given by its name, or by its number counted from 1."""
    if isinstance(storey, str) and storey and list(names).count(storey) == 1:
        return list(names).index(storey)
    if isinstance(storey, int | np.integer) and not isinstance(storey, bool) and 1 <= storey <= count:
        return int(storey) - 1
    raise not_a_choice(
        "storey", storey, [f"1 … {count}", *(repr(each) for each in names if each and names.count(each) == 1)]
    )
