"""A column's section under its weight. Strains and forces count from where the weight has left them.

    (N, Mx, My) = fibres(ε − W/EA, κx, κy) + (W, 0, 0)

The concrete is elastoplastic and has no tension. A steel shape has bars alone. No law here softens.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, inlined
from yure.model.components.column_section import ColumnSection
from yure.model.components.rebar import STEEL_MODULUS
from yure.solver.materials.concrete import elastoplastic
from yure.solver.materials.steel import bilinear
from yure.solver.sections import fibres
from yure.solver.sections.fibres import K00, K11, K22, MX, MY, SUM_COUNT, Fibres, N, Patch

# The columns of `ColumnSections.properties`. SQUASH_LOAD is b·D·Fc or A·σy, and EA to EI_Y are uncracked stiffnesses.
WIDTH, DEPTH, CRUSHING_STRAIN, YIELD_STRAIN, SQUASH_LOAD, SHORTENING, WEIGHT, EA, EI_X, EI_Y = range(10)
# The tensile strain up to which the section is elastic, and the number of a section that always is, or else −1.
ELASTIC_TENSION, ELASTIC_SECTION = 10, 11
# The size of the concrete inside the hoops.
CORE_WIDTH, CORE_DEPTH = 12, 13
# Without any hardening, a section that has wholly yielded would have no flexibility to iterate on.
_LEAST_HARDENING = 1e-5


class Column(NamedTuple):
    """The fields are those of `fibre_beam.Spec`."""

    section: ColumnSection
    weight: float
    bar_law: str
    post_yield_ratio: float
    has_elastic_middle: bool


class ColumnSections(Bundle):
    """The sections of many columns."""

    properties: Floats
    layouts: Integers
    """For each column, its patch of `concrete` and of `bars`."""
    concrete: Fibres
    bars: Fibres


class FibreHistory(Bundle):
    """Each array begins with the axes (column, section)."""

    concrete: Floats
    bars: Floats
    is_crushed: np.ndarray
    has_yielded: np.ndarray
    peak_strains: Floats
    """The largest compressive strain so far at a corner of the section, and at a corner of its core."""


def packed(columns: Sequence[Column]) -> ColumnSections:
    keys = [(each.section, each.bar_law, each.post_yield_ratio) for each in columns]
    layouts = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    concrete, bars = list[Patch](), list[Patch]()
    for section, law, ratio in layouts:
        constants = elastoplastic.parameters(section.modulus, section.concrete_strength or section.yield_stress)
        concrete.append(Patch("elastoplastic", constants, section.concrete))
        steel = STEEL_MODULUS, STEEL_MODULUS * max(ratio, _LEAST_HARDENING), section.yield_stress
        bars.append(Patch(law, bilinear.parameters(*steel) if law == "bilinear" else steel, section.bars))
    properties = np.array([_properties(each) for each in columns], dtype=float)
    return ColumnSections(
        properties.reshape(len(columns), CORE_DEPTH + 1),
        np.array([layouts[key] for key in keys], dtype=np.int64),
        fibres.packed(concrete),
        fibres.packed(bars),
    )


def _properties(column: Column) -> tuple[float, ...]:
    section, weight = column.section, column.weight
    yielding, is_steel = section.yield_stress / STEEL_MODULUS, not section.concrete_strength
    strains = np.inf if is_steel else section.concrete_strength / section.modulus, yielding
    forces = section.concrete_force or section.bar_force, weight / section.stiffnesses[0], weight
    elastic = yielding if is_steel else 0.0, 1 if column.has_elastic_middle else -1
    return *section.size, *strains, *forces, *section.stiffnesses, *elastic, *section.core_size


def new_history(sections: ColumnSections, per_column: int) -> FibreHistory:
    shape = len(sections.layouts), per_column
    crushed, yielded = np.zeros((2, *shape), dtype=np.bool_)
    concrete, bars = sections.concrete.new_state(*shape), sections.bars.new_state(*shape)
    return FibreHistory(concrete, bars, crushed, yielded, np.zeros((*shape, 2)))


@inlined
def _centre_and_spread(p: Floats, strains: Floats) -> tuple[float, float]:
    """The true strain at the centre, and how far the corners' strains differ from it."""
    return strains[0] - p[SHORTENING], (abs(strains[1]) * p[WIDTH] + abs(strains[2]) * p[DEPTH]) / 2


@inlined
def sum_fibres(
    sections: ColumnSections, history: FibreHistory, column: int, section: int, strains: Floats, sums: Floats
) -> None:
    """The forces and tangent under `strains`, into `sums`. A section that is wholly elastic needs no fibres."""
    p, layout = sections.properties[column], sections.layouts[column]
    centre, spread = _centre_and_spread(p, strains)
    for part in range(SUM_COUNT):
        sums[part] = 0.0
    is_damaged = history.is_crushed[column, section] | history.has_yielded[column, section]
    is_within = centre + spread <= p[ELASTIC_TENSION] and centre - spread >= -min(p[CRUSHING_STRAIN], p[YIELD_STRAIN])
    if (is_within and not is_damaged) or section == p[ELASTIC_SECTION]:
        sums[N], sums[MX], sums[MY] = p[EA] * strains[0], p[EI_X] * strains[1], p[EI_Y] * strains[2]
        sums[K00], sums[K11], sums[K22] = p[EA], p[EI_X], p[EI_Y]
        return
    sums[N] = p[WEIGHT]
    if p[CRUSHING_STRAIN] < np.inf:
        fibres.add_forces(
            sections.concrete, layout, history.concrete[column, section], centre, strains[1], strains[2], sums
        )
    fibres.add_forces(sections.bars, layout, history.bars[column, section], centre, strains[1], strains[2], sums)


@inlined
def commit(sections: ColumnSections, history: FibreHistory, column: int, section: int, strains: Floats) -> None:
    """Move the fibres on to `strains`. The corners' strains show whether any fibre can have changed."""
    p, layout = sections.properties[column], sections.layouts[column]
    centre, spread = _centre_and_spread(p, strains)
    peaks, in_core = history.peak_strains, (abs(strains[1]) * p[CORE_WIDTH] + abs(strains[2]) * p[CORE_DEPTH]) / 2
    peaks[column, section, 0] = max(peaks[column, section, 0], spread - centre)
    peaks[column, section, 1] = max(peaks[column, section, 1], in_core - centre)
    if centre - spread < -p[CRUSHING_STRAIN]:
        history.is_crushed[column, section] = True
        fibres.commit(sections.concrete, layout, history.concrete[column, section], centre, strains[1], strains[2])
    if abs(centre) + spread > p[YIELD_STRAIN] or history.has_yielded[column, section]:
        history.has_yielded[column, section] = True
        fibres.commit(sections.bars, layout, history.bars[column, section], centre, strains[1], strains[2])
