"""A column's section under its weight. Strains and forces count from where the weight has left them.

    (N, Mx, My) = fibres(ε − W/EA, κx, κy) + (W, 0, 0)

The concrete is elastoplastic and has no tension. No law here softens.
"""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, inlined
from yure.model.components.column_section import ColumnSection
from yure.model.components.rebar import STEEL_MODULUS
from yure.solver.materials.concrete import elastoplastic
from yure.solver.materials.steel import bilinear
from yure.solver.sections import fibres
from yure.solver.sections.fibres import K00, K11, K22, MX, MY, SUM_COUNT, Fibres, N, Patch

# The columns of `ColumnSections.properties`. SQUASH_LOAD is b·D·Fc, and the last three are uncracked stiffnesses.
WIDTH, DEPTH, CRUSHING_STRAIN, YIELD_STRAIN, SQUASH_LOAD, SHORTENING, WEIGHT, EA, EI_X, EI_Y = range(10)
# Without any hardening, a section that has wholly yielded would have no flexibility to iterate on.
_LEAST_HARDENING = 1e-5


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


def packed(columns: Sequence[tuple[ColumnSection, float, str, float]]) -> ColumnSections:
    """Each column is given as its section, its weight, its bars' law, and their post-yield ratio."""
    keys = [(section, law, ratio) for section, _, law, ratio in columns]
    layouts = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    concrete, bars = list[Patch](), list[Patch]()
    for section, law, ratio in layouts:
        constants = elastoplastic.parameters(section.modulus, section.concrete_strength)
        concrete.append(Patch("elastoplastic", constants, section.concrete))
        steel = STEEL_MODULUS, STEEL_MODULUS * max(ratio, _LEAST_HARDENING), section.yield_stress
        bars.append(Patch(law, bilinear.parameters(*steel) if law == "bilinear" else steel, section.bars))
    properties = np.array([_properties(section, weight) for section, weight, _, _ in columns], dtype=float)
    return ColumnSections(
        properties.reshape(len(columns), EI_Y + 1),
        np.array([layouts[key] for key in keys], dtype=np.int64),
        fibres.packed(concrete),
        fibres.packed(bars),
    )


def _properties(section: ColumnSection, weight: float) -> tuple[float, ...]:
    strains = section.concrete_strength / section.modulus, section.yield_stress / STEEL_MODULUS
    shortening = weight / section.stiffnesses[0]
    return *section.size, *strains, section.concrete_force, shortening, weight, *section.stiffnesses


def new_history(sections: ColumnSections, per_column: int) -> FibreHistory:
    shape = len(sections.layouts), per_column
    crushed, yielded = np.zeros((2, *shape), dtype=np.bool_)
    return FibreHistory(sections.concrete.new_state(*shape), sections.bars.new_state(*shape), crushed, yielded)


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
    if centre + spread <= 0 and centre - spread >= -min(p[CRUSHING_STRAIN], p[YIELD_STRAIN]) and not is_damaged:
        sums[N], sums[MX], sums[MY] = p[EA] * strains[0], p[EI_X] * strains[1], p[EI_Y] * strains[2]
        sums[K00], sums[K11], sums[K22] = p[EA], p[EI_X], p[EI_Y]
        return
    sums[N] = p[WEIGHT]
    fibres.add_forces(
        sections.concrete, layout, history.concrete[column, section], centre, strains[1], strains[2], sums
    )
    fibres.add_forces(sections.bars, layout, history.bars[column, section], centre, strains[1], strains[2], sums)


@inlined
def commit(sections: ColumnSections, history: FibreHistory, column: int, section: int, strains: Floats) -> None:
    """Move the fibres on to `strains`. The corners' strains show whether any fibre can have changed."""
    p, layout = sections.properties[column], sections.layouts[column]
    centre, spread = _centre_and_spread(p, strains)
    if centre - spread < -p[CRUSHING_STRAIN]:
        history.is_crushed[column, section] = True
        fibres.commit(sections.concrete, layout, history.concrete[column, section], centre, strains[1], strains[2])
    if abs(centre) + spread > p[YIELD_STRAIN] or history.has_yielded[column, section]:
        history.has_yielded[column, section] = True
        fibres.commit(sections.bars, layout, history.bars[column, section], centre, strains[1], strains[2])
