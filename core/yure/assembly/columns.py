"""A frame's interacting columns, as the arrays that their kernel takes."""

import numpy as np

from yure.model.components.column_section import UNIT_CONCRETE
from yure.model.components.rebar import STEEL_MODULUS
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.parts import FibreColumn, Members
from yure.solver.column_fibres import Materials
from yure.solver.columns import Columns
from yure.solver.structure import Structure

# Without any hardening, a section that has wholly yielded has no flexibility to iterate on.
_LEAST_HARDENING = 1e-5
_BARS_AT_ONCE = 8


def _rows(first: int, axial: int) -> list[int]:
    return [*range(first, first + 4), axial]


def couple(first: int, axial: int) -> list[tuple[int, int, float]]:
    """The pairs of a column's rows, beyond those within one plane. An uncracked column has nothing in them."""
    rows = _rows(first, axial)
    return [(rows[i], rows[j], 0.0) for i in range(5) for j in range(5) if i // 2 != j // 2]


def _elastic(column: FibreColumn, parts: Members) -> list[float]:
    values = [column.length]
    for plane in parts.bending[column.first_hinge // 2 :][:2]:
        bending = (plane.length - column.length) / (6 * plane.bending_stiffness)
        shear = 1 / (plane.shear_stiffness * plane.length)
        values += [2 * bending + shear, shear - bending]
    return [*values, (column.height - column.length) / column.section.stiffnesses[0]]


def _materials(model: SpaceFrame, columns: list[FibreColumn]) -> Materials:
    most = max((column.section.bars.shape[1] for column in columns), default=0)
    bars, properties = (
        np.zeros((len(columns), 3, -(-most // _BARS_AT_ONCE) * _BARS_AT_ONCE)),
        np.zeros((len(columns), 10)),
    )
    for index, column in enumerate(columns):
        section, weight = column.section, column.weight
        bars[index, :, : section.bars.shape[1]] = section.bars
        strengths = section.concrete_strength, section.yield_stress
        loaded = weight / section.stiffnesses[0], weight
        properties[index] = *section.size, section.modulus, *strengths, *loaded, *section.stiffnesses
    hardening = STEEL_MODULUS * max(model.post_yield_ratio, _LEAST_HARDENING)
    return Materials(properties, UNIT_CONCRETE, bars, STEEL_MODULUS, hardening, int(model.hinges == "takeda"))


def columns_of(structure: Structure, model: SpaceFrame, parts: Members) -> Columns:
    count, first = len(parts.columns), 2 * len(parts.bending)
    rows = [_rows(first + column.first_hinge, 2 * first + index) for index, column in enumerate(parts.columns)]
    numbers = {(i, j): number for number, (i, j, _) in enumerate(structure.couplings, len(structure.rows))}
    pairs = [i if i == j else numbers[i, j] for own in rows for i in own for j in own]
    return Columns(
        hinges=np.array([column.first_hinge for column in parts.columns], dtype=np.int64),
        rows=np.array(rows, dtype=np.int64).reshape(count, 5),
        pairs=np.array(pairs, dtype=np.int64).reshape(count, 5, 5),
        elastic=np.array([_elastic(column, parts) for column in parts.columns]).reshape(count, 6),
        materials=_materials(model, parts.columns),
    )
