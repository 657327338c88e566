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
    """The response of one member, spring or device.

    The last index of each array runs over `responses`. Deformations are in m or rad, and forces in kN or kN·m. Their
    signs are the same as in the whole result's arrays.
    """

    name: str
    storey: int
    """The number of its storey, counted from 1."""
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
        """The largest magnitude of each response's deformation."""
        return self._peaks("deformations")

    @property
    def peak_forces(self) -> Floats:
        """The largest magnitude of each response's force."""
        return self._peaks("forces")

    @property
    def ductilities(self) -> Floats:
        """Each response's peak deformation over its yield deformation. It is 0 for one that cannot yield."""
        result = self._result
        if hasattr(result, "ductilities"):
            return np.asarray(result.ductilities[self._places])
        return np.asarray(result.springs.ductilities_at(result.deformations).max(axis=0)[self._places])

    def _peaks(self, quantity: str) -> Floats:
        """The peaks of "deformations" or "forces".

        A time history's stored peaks are preferred. They come from every step, even where its histories are thinned.
        """
        if (stored := getattr(self._result, f"peak_{quantity}", None)) is not None:
            return np.asarray(stored[self._places])
        return np.asarray(np.abs(getattr(self, quantity)).max(axis=0))


def member_of(
    result: Any, springs: SpringSet, name: str, storey: int | str | None, names: Sequence[str]
) -> MemberResponse:
    """Find a member in `result`. Raises `InputError` if there is none, or if its storey is ambiguous.

    `name` is the name of a member, or of one of its responses. `names` are the names of the model's storeys.
    """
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
    """The index, counted from 0, of a storey that is given by its name or by its number counted from 1."""
    if isinstance(storey, str) and storey and list(names).count(storey) == 1:
        return list(names).index(storey)
    if isinstance(storey, int | np.integer) and not isinstance(storey, bool) and 1 <= storey <= count:
        return int(storey) - 1
    raise not_a_choice(
        "storey", storey, [f"1 … {count}", *(repr(each) for each in names if each and names.count(each) == 1)]
    )
