"""One member or one storey of a result, found by its name."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yure.analysis.springs.reported import SpringSet
from yure.base.messages import InputError
from yure.base.values import Floats, Integers, not_a_choice
from yure.solver.elements.contract import AXIAL, WALL_EDGE_ELONGATION
from yure.solver.system.element_index import BEARING, DAMPER

_SUGGESTIONS = 3


@dataclass(frozen=True)
class MemberResponse:
    """The response of one member, spring or device.

    The last index of each array runs over `responses`. Deformations are in m or rad, and forces in kN or kN·m. Their
    signs are the same as in the whole result's arrays, with one exception. A column's N, and the W at a wall's end,
    include gravity and take compression as positive, as a pier's N does. A device's force is the total of its `count`.

    In a member model every force includes gravity, and N is positive in tension.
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
        return np.asarray(self._result.deformations[:, self._places] * self._signs)

    @property
    def forces(self) -> Floats:
        """(step, response)"""
        return np.asarray(self._result.forces[:, self._places] * self._signs + self._gravity_forces())

    @property
    def end_forces(self) -> Floats:
        """(step, 12), for a member of a member model: N, Vy, Vz, T, My and Mz at its start, and then at its end."""
        index = self._result.springs.member_index
        if index is None or (member := index.member_of(self._places[0])) is None:
            raise InputError("member.end-forces", "only the members of a member model have end forces")
        return np.asarray(index.end_forces(self._result.forces, member))

    @property
    def peak_deformations(self) -> Floats:
        """The largest magnitude of each response's deformation."""
        return self._peaks("deformations")

    @property
    def peak_forces(self) -> Floats:
        """The largest magnitude of each response's force."""
        peaks, is_vertical = self._peaks("forces"), self._signs < 0
        if is_vertical.any():
            # The stored peaks leave out gravity. An interacting column has its own, from every step.
            peaks[is_vertical] = np.abs(self.forces[:, is_vertical]).max(axis=0)
            if (is_axial := self._is_axial[self._places]).any() and hasattr(self._result, "peak_forces"):
                peaks[is_axial] = np.abs(self._result.axial_forces[self._numbers_among(self._is_axial)]).max(axis=1)
        return peaks

    @property
    def ductilities(self) -> Floats:
        """Each response's peak deformation over its yield deformation.

        Where X and Y yield together, as in a pier or an interacting column, the larger has the resultant's ductility.
        It is 0 for a spring that cannot yield. It is NaN for a bearing, and for an oil or viscous damper.
        """
        result, springs = self._result, self._result.springs
        if hasattr(result, "ductilities"):
            ductilities = result.ductilities[self._places]
        else:
            ductilities = springs.ductilities_at(result.deformations).max(axis=0)[self._places]
        roles = springs.roles[self._places]
        ductilities[np.isin(roles, (DAMPER, BEARING))] = np.nan
        if DAMPER in roles and springs.damper_yields:
            yields = np.array(springs.damper_yields, dtype=float)[self._numbers_among(springs.roles == DAMPER)]
            ductilities[roles == DAMPER] = self.peak_deformations[roles == DAMPER] / yields
        return np.asarray(ductilities)

    @property
    def _is_axial(self) -> NDArray[np.bool_]:
        """Marks the interacting columns' axial forces among all the result's responses."""
        return np.asarray(self._result.springs.quantities == AXIAL)

    @property
    def _signs(self) -> Floats:
        springs = self._result.springs
        is_vertical = np.isin(springs.quantities[self._places], (AXIAL, WALL_EDGE_ELONGATION))
        return np.where(is_vertical & (springs.member_index is None), -1.0, 1.0)

    def _numbers_among(self, marked: NDArray[np.bool_]) -> Integers:
        """For each of this member's responses that is marked, how many marked responses come before it."""
        return np.asarray((np.cumsum(marked) - 1)[self._places][marked[self._places]])

    def _gravity_forces(self) -> Floats:
        forces = self._result.springs.gravity_forces
        if forces is None and (self._signs < 0).any():
            raise InputError("member.earlier", "this result is from an earlier version; run it again")
        return np.zeros(len(self._places)) if forces is None else np.asarray(forces[self._places])

    def _peaks(self, quantity: str) -> Floats:
        """The peaks of "deformations" or "forces".

        A time history's stored peaks are preferred. They come from every step, even where its histories are thinned.
        """
        if (stored := getattr(self._result, f"peak_{quantity}", None)) is not None:
            return np.asarray(stored[self._places])
        return np.asarray(np.abs(getattr(self, quantity)).max(axis=0))


def _places_of(name: str, names: Sequence[str]) -> list[int]:
    """A hyphen may be typed for the dash in a beam's name."""
    typed = str(name).replace("–", "-")
    return [place for place, each in enumerate(names) if each.replace("–", "-") == typed]


def member_of(result: Any, name: str, storey: int | str | None, names: Sequence[str]) -> MemberResponse:
    """Find a member in `result`. Raises `InputError` if there is none, or if its storey is ambiguous.

    `name` is the name of a member, or of one of its responses. `names` are the names of the model's storeys.
    """
    springs: SpringSet = result.springs
    members = springs.members or springs.names
    places = _places_of(name, members) or _places_of(name, springs.names)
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
    responses = tuple(springs.names[place] for place in places)
    if len(set(responses)) < len(responses):
        raise InputError(
            "member.repeated", "several parts of that storey are called “{name}”; give each its own name", name=name
        ).at(field="name")
    return MemberResponse(name, wanted + 1, responses, places, result)


def index_among(name: str, names: Sequence[str]) -> int:
    """The index of a member model's node or member. Raises `InputError` if none has this name."""
    if name not in names:
        alike = ", ".join(f"“{each}”" for each in difflib.get_close_matches(str(name), names, _SUGGESTIONS, cutoff=0.0))
        error = InputError(
            "member.unknown", "nothing is called “{name}”. The nearest names are: {alike}", name=str(name), alike=alike
        )
        raise error.at(field="name")
    return names.index(name)


def storey_index(storey: int | str, names: Sequence[str], count: int) -> int:
    """The index, counted from 0, of a storey that is given by its name or by its number counted from 1."""
    if isinstance(storey, str) and storey and list(names).count(storey) == 1:
        return list(names).index(storey)
    if isinstance(storey, int | np.integer) and not isinstance(storey, bool) and 1 <= storey <= count:
        return int(storey) - 1
    raise not_a_choice(
        "storey", storey, [f"1 … {count}", *(repr(each) for each in names if each and names.count(each) == 1)]
    )
