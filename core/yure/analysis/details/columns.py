"""The compressive strain of columns' concrete.

A column's own sections stand for lengths that depend on how it is modelled. The limit on strain goes with Priestley's
hinge length Lp, so whatever lies beyond the elastic strain is spread over that.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.details.result import ColumnStrains
from yure.base.values import Floats
from yure.model.components.column_section import ColumnSection
from yure.solver import elements
from yure.solver.elements import boundary_column, fibre_beam
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure

_BEARINGS = np.linspace(0.0, np.pi / 2, 13)


class HingedColumns:
    """Estimates the strains of columns with hinges, from the hinges' peak rotations θ and the greatest axial force N.

        φ = min(6·θ/L, φy) + max(θ − φy·L/6, 0)/Lp,   ε = φ·c

    θ and φ are the resultants of the two planes' peaks. c is the depth of the compressed zone of the fully plastic
    section under N, in the direction of φ. At a corner that zone is a triangle, and is much deeper than at a face.
    The strain is at least that of N alone. `lengths` holds each column's flexible length L.
    """

    def __init__(
        self,
        names: Sequence[str],
        storeys: Sequence[int],
        sections: Sequence[ColumnSection],
        lengths: Sequence[float],
    ) -> None:
        self.names, self.storeys = tuple(names), np.array(storeys, dtype=np.int64)
        self.limits = np.array([each.ultimate_strain for each in sections])
        self._curvatures = np.reshape([[each.yield_curvature(axis) for axis in (0, 1)] for each in sections], (-1, 2))
        self._covers = np.reshape([np.subtract(each.size, each.core_size) / 2 for each in sections], (-1, 2))
        self._end_lengths = np.reshape(lengths, (-1, 1, 1)) / 6
        self._hinge_lengths = np.reshape(
            list(map(ColumnSection.hinge_length, sections, lengths, strict=True)), (-1, 1, 1)
        )
        self._axial_stiffnesses = np.array([each.stiffnesses[0] for each in sections])
        rows = dict[ColumnSection, list[int]]()
        for row, section in enumerate(sections):
            rows.setdefault(section, []).append(row)
        self._depths = [(own, [each.compressed_depths(bearing) for bearing in _BEARINGS]) for each, own in rows.items()]

    def strains(self, rotations: Floats, compressions: Floats) -> Floats:
        """(column, face or core), from `rotations` (column, end, plane) and each column's greatest compression."""
        by_bearing = np.zeros((len(self.names), len(_BEARINGS)))
        for rows, curves in self._depths:
            by_bearing[rows] = np.transpose([np.interp(compressions[rows], *each) for each in curves])
        ductilities = np.linalg.norm(rotations / (self._curvatures[:, None] * self._end_lengths), axis=2, keepdims=True)
        elastic = rotations / np.maximum(ductilities, 1.0)
        curvatures = elastic / self._end_lengths + (rotations - elastic) / self._hinge_lengths
        # Each end's depth is interpolated between the two nearest of `_BEARINGS`.
        places = np.arctan2(curvatures[..., 1], curvatures[..., 0]) / _BEARINGS[1]
        weights = np.maximum(1 - np.abs(places[..., None] - np.arange(len(_BEARINGS))), 0.0)
        at_face = np.linalg.norm(curvatures, axis=2) * (weights * by_bearing[:, None]).sum(axis=2)
        in_core = at_face - (curvatures * self._covers[:, None]).sum(axis=2)
        bent = np.stack([at_face, in_core], axis=1).max(axis=2, initial=0.0)
        return np.asarray(np.maximum(bent, (compressions / self._axial_stiffnesses)[:, None]))


class _FibreColumns(NamedTuple):
    """The concrete members among the `fibre_beam`s and then the `boundary_column`s."""

    places: list[int]
    names: tuple[str, ...]
    storeys: Floats
    limits: Floats
    elastic_strains: Floats
    spreads: Floats
    """The length that an end section stands for, over Lp."""


@functools.lru_cache(maxsize=4)
def _fibre_columns(structure: Structure) -> _FibreColumns:
    own = [
        each
        for kind in (fibre_beam, boundary_column)
        for each in structure.elements.elements
        if elements.type_of(each.spec) is kind
    ]
    found = [
        (place, each, each.spec)
        for place, each in enumerate(own)
        if isinstance(each.spec, fibre_beam.Spec) and each.spec.section.concrete_strength
    ]
    return _FibreColumns(
        places=[place for place, _, _ in found],
        names=tuple(each.name for _, each, _ in found),
        storeys=np.array([each.storey for _, each, _ in found], dtype=np.int64),
        limits=np.array([spec.section.ultimate_strain for *_, spec in found]),
        elastic_strains=np.array([spec.section.concrete_strength / spec.section.modulus for *_, spec in found]),
        spreads=np.array([spec.length / 6 / spec.section.hinge_length(spec.length) for *_, spec in found]),
    )


def _of_fibres(fibres: _FibreColumns, state: State) -> Floats:
    """(column, face or core). The middle section is no hinge, so its strain is taken as it is."""
    states = (state.elements.state_of(kind) for kind in (fibre_beam, boundary_column))
    peaks = np.concatenate([np.zeros((0, 3, 2)), *(each.history.peak_strains for each in states if each)])[
        fibres.places
    ]
    ends, elastic = peaks[:, ::2].max(axis=1), fibres.elastic_strains[:, None]
    spread = np.minimum(ends, elastic) + np.maximum(ends - elastic, 0.0) * fibres.spreads[:, None]
    return np.asarray(np.maximum(spread, peaks[:, 1]))


def column_strains(
    structure: Structure, state: State, hinged: HingedColumns, estimates: Floats
) -> ColumnStrains | None:
    """Those of the structure's interacting columns, and then the `estimates` of its `hinged` ones."""
    fibres = _fibre_columns(structure)
    if not fibres.names + hinged.names:
        return None
    strains = np.vstack([_of_fibres(fibres, state), estimates])
    return ColumnStrains.model_construct(
        names=fibres.names + hinged.names,
        storeys=np.append(fibres.storeys, hinged.storeys),
        face_strains=strains[:, 0].copy(),
        core_strains=strains[:, 1].copy(),
        limits=np.append(fibres.limits, hinged.limits),
        are_estimated=np.repeat([0, 1], [len(fibres.names), len(hinged.names)]),
    )
