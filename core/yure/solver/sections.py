"""Fibre sections: three rows each (shortening and the two curvatures, times the length they stand for).

A fibre at (x, y) is compressed by ε + κx·x + κy·y. A trial reads the fibres' state and writes none; `settle` moves it
on once a step is accepted. Most fibres sit on their unloading lines, which is one vectorised pass.
"""

import functools

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined, vectorised
from yure.model.pier.cantilever import Pier
from yure.solver import materials
from yure.solver.materials import menegotto_pinto

REACHED, PLASTIC, SLOPE = range(3)
# A section's sums: its forces, then the upper triangle of its tangent.
N, MX, MY, K00, K01, K02, K11, K12, K22 = range(9)
OFF_DIAGONAL = ((0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1))
ANGLES = np.pi * np.arange(36) / 36
"""Along which peak curvatures are kept."""
BEARINGS = np.array([np.cos(ANGLES), np.sin(ANGLES)])


class Sections(Bundle):
    """Section s has the rows 3s, 3s + 1 and 3s + 2, and six pairs from `first_pair` + 6s in the order above."""

    count: int
    length: float
    first_pair: int
    concrete: Floats
    """(x, y or area, fibre)"""
    steel: Floats
    outline: Floats
    core_outline: Floats
    bearings: Floats
    law: int
    parameters: Floats
    """(cover or core, parameter)"""
    first_in_core: int
    is_curved: int
    """Whether the bars follow Menegotto and Pinto, up to `ultimate`."""
    ultimate: float
    modulus: float
    hardening: float
    intercept: float


class Fibres(Bundle):
    concrete: Floats
    """(section, one of REACHED, PLASTIC and SLOPE, fibre)"""
    steel: Floats
    """Plastic strains."""
    curves: Floats
    """(section, bar, state) of curved steel."""
    peak_strains: Floats
    """(section, compression at the concrete's face or tension in a bar)"""
    peak_core_strains: Floats
    """Each section's largest compression at the edge of its core."""
    peak_curvatures: Floats
    """(section, one of `ANGLES`)"""
    sums: Floats


def sections_of(pier: Pier, count: int, length: float, first_pair: int) -> Sections:
    steel, law = pier.steel, pier.concrete.kind
    fibres, rule = pier.concrete_fibres(), materials.LAWS[law]
    in_core = pier.is_in_core(fibres[:2].T)
    return Sections(
        count=count,
        length=length,
        first_pair=first_pair,
        concrete=np.ascontiguousarray(fibres[:, np.argsort(in_core, kind="stable")]),
        steel=np.ascontiguousarray(pier.steel_fibres()),
        outline=np.ascontiguousarray(pier.outline().T),
        core_outline=np.ascontiguousarray(pier.core_outline().T),
        bearings=BEARINGS,
        law=list(materials.LAWS).index(law),
        parameters=np.array(
            [rule.parameters(pier.concrete), rule.parameters(pier.concrete, *filter(None, [pier.core]))]
        ),
        first_in_core=int(np.sum(~in_core)),
        is_curved=int(steel.kind == "menegotto-pinto"),
        ultimate=float(getattr(steel, "ultimate_stress", None) or np.inf),
        modulus=steel.modulus,
        hardening=steel.modulus * steel.post_yield_ratio,
        intercept=steel.yield_stress * (1 - steel.post_yield_ratio),
    )


def unstrained(sections: Sections) -> Fibres:
    count = sections.count
    return Fibres(
        np.zeros((count, 3, sections.concrete.shape[1])),
        np.zeros((count, sections.steel.shape[1])),
        np.zeros((count, sections.steel.shape[1], menegotto_pinto.STATE_SIZE * sections.is_curved)),
        np.zeros((count, 2)),
        np.zeros(count),
        np.zeros((count, len(ANGLES))),
        np.zeros(9),
    )


@functools.lru_cache(maxsize=4)
def uncracked_stiffness(pier: Pier) -> Floats:
    """3 × 3, of the concrete and the bars together."""
    total = np.zeros((3, 3))
    for (x, y, area), modulus in (
        (pier.concrete_fibres(), pier.concrete.modulus),
        (pier.steel_fibres(), pier.steel.modulus),
    ):
        arms = np.array([np.ones_like(x), x, y])
        total += modulus * (arms * area) @ arms.T
    return total


@inlined
def _add(sums: Floats, x: float, y: float, force: float, stiffness: float) -> None:
    sums[N] += force
    sums[MX] += force * x
    sums[MY] += force * y
    sums[K00] += stiffness
    sums[K01] += stiffness * x
    sums[K02] += stiffness * y
    sums[K11] += stiffness * x * x
    sums[K12] += stiffness * x * y
    sums[K22] += stiffness * y * y


@vectorised
def _unloading_concrete(fibres: Floats, state: Floats, strain: float, kx: float, ky: float, sums: Floats) -> int:
    """Adds all fibres as if on their unloading lines, and counts those that are beyond their past strain."""
    n = mx = my = k00 = k01 = k02 = k11 = k12 = k22 = 0.0
    loading = 0
    for i in range(fibres.shape[1]):
        x, y = fibres[0, i], fibres[1, i]
        e = strain + kx * x + ky * y
        loading += e >= state[REACHED, i]
        k = state[SLOPE, i] * fibres[2, i] * (e > state[PLASTIC, i])
        f = k * (e - state[PLASTIC, i])
        n, mx, my, k00, k01, k02 = n + f, mx + f * x, my + f * y, k00 + k, k01 + k * x, k02 + k * y
        k11, k12, k22 = k11 + k * x * x, k12 + k * x * y, k22 + k * y * y
    sums[N], sums[MX], sums[MY], sums[K00], sums[K01], sums[K02] = n, mx, my, k00, k01, k02
    sums[K11], sums[K12], sums[K22] = k11, k12, k22
    return loading


@inlined
def _bar(sections: Sections, strain: float, plastic: float) -> tuple[float, float]:
    trial = sections.modulus * (strain - plastic)
    stress = min(
        max(trial, sections.hardening * strain - sections.intercept), sections.hardening * strain + sections.intercept
    )
    return stress, sections.modulus if stress == trial else sections.hardening


@called
def _curved_bars(
    sections: Sections, fibres: Fibres, section: int, strain: float, kx: float, ky: float, settles: bool
) -> None:
    bars = sections.steel
    for i in range(bars.shape[1]):
        e, state = strain + kx * bars[0, i] + ky * bars[1, i], fibres.curves[section, i]
        stress, tangent = menegotto_pinto.respond(
            sections.modulus, sections.hardening, sections.intercept, sections.ultimate, state, e, settles
        )
        _add(fibres.sums, bars[0, i], bars[1, i], stress * bars[2, i], tangent * bars[2, i])


@called
def evaluate(sections: Sections, fibres: Fibres, section: int, strain: float, kx: float, ky: float) -> None:
    """Into `fibres.sums`."""
    concrete, state, steel = sections.concrete, fibres.concrete[section], sections.steel
    if _unloading_concrete(concrete, state, strain, kx, ky, fibres.sums):
        for i in range(concrete.shape[1]):
            e = strain + kx * concrete[0, i] + ky * concrete[1, i]
            if e >= state[REACHED, i]:
                stress, tangent = materials.envelope(
                    sections.law, sections.parameters[int(i >= sections.first_in_core)], e
                )
                # Only the difference from the line is added, so no fibre is lost where the two passes round
                # differently.
                slope = state[SLOPE, i] if e > state[PLASTIC, i] else 0.0
                stress, tangent = stress - slope * (e - state[PLASTIC, i]), tangent - slope
                _add(fibres.sums, concrete[0, i], concrete[1, i], stress * concrete[2, i], tangent * concrete[2, i])
    if sections.is_curved:
        _curved_bars(sections, fibres, section, strain, kx, ky, False)
    else:
        _add_bars(sections, steel, fibres.steel[section], strain, kx, ky, fibres.sums)


@vectorised
def _add_bars(
    sections: Sections, bars: Floats, plastic: Floats, strain: float, kx: float, ky: float, sums: Floats
) -> None:
    for i in range(bars.shape[1]):
        stress, tangent = _bar(sections, strain + kx * bars[0, i] + ky * bars[1, i], plastic[i])
        _add(sums, bars[0, i], bars[1, i], stress * bars[2, i], tangent * bars[2, i])


@vectorised
def _furthest(points: Floats, kx: float, ky: float) -> float:
    furthest = kx * points[0, 0] + ky * points[1, 0]
    for i in range(points.shape[1]):
        furthest = max(furthest, kx * points[0, i] + ky * points[1, i])
    return furthest


@vectorised
def _any_loading(fibres: Floats, state: Floats, strain: float, kx: float, ky: float) -> bool:
    loading = 0
    for i in range(fibres.shape[1]):
        loading += strain + kx * fibres[0, i] + ky * fibres[1, i] > state[REACHED, i]
    return loading > 0


@vectorised
def _settle_bars(sections: Sections, bars: Floats, plastic: Floats, strain: float, kx: float, ky: float) -> None:
    for i in range(bars.shape[1]):
        e = strain + kx * bars[0, i] + ky * bars[1, i]
        stress, tangent = _bar(sections, e, plastic[i])
        plastic[i] = plastic[i] if tangent == sections.modulus else e - stress / sections.modulus


@vectorised
def _raise_peaks(bearings: Floats, kx: float, ky: float, peaks: Floats) -> None:
    for i in range(len(peaks)):
        peaks[i] = max(peaks[i], abs(kx * bearings[0, i] + ky * bearings[1, i]))


@called
def settle_section(sections: Sections, fibres: Fibres, section: int, strain: float, kx: float, ky: float) -> None:
    concrete, state, peaks = sections.concrete, fibres.concrete[section], fibres.peak_strains[section]
    if _any_loading(concrete, state, strain, kx, ky):
        for i in range(concrete.shape[1]):
            e = strain + kx * concrete[0, i] + ky * concrete[1, i]
            if e > state[REACHED, i]:
                state[REACHED, i] = e
                state[PLASTIC, i], state[SLOPE, i] = materials.unloading(
                    sections.law, sections.parameters[int(i >= sections.first_in_core)], e
                )
    if sections.is_curved:
        _curved_bars(sections, fibres, section, strain, kx, ky, True)
    else:
        _settle_bars(sections, sections.steel, fibres.steel[section], strain, kx, ky)
    peaks[0] = max(peaks[0], strain + _furthest(sections.outline, kx, ky))
    peaks[1] = max(peaks[1], _furthest(sections.steel, -kx, -ky) - strain)
    core = strain + _furthest(sections.core_outline, kx, ky)
    fibres.peak_core_strains[section] = max(fibres.peak_core_strains[section], core)
    _raise_peaks(sections.bearings, kx, ky, fibres.peak_curvatures[section])


@inlined
def respond(sections: Sections | None, fibres: Fibres, deformation: Floats, force: Floats, tangent: Floats) -> bool:
    """True if there are sections, whose tangents are taken always to have changed."""
    if sections is None:
        return False
    per_length, sums = 1 / sections.length, fibres.sums
    for section in range(sections.count):
        row, pair = 3 * section, sections.first_pair + 6 * section
        evaluate(
            sections,
            fibres,
            section,
            deformation[row] * per_length,
            deformation[row + 1] * per_length,
            deformation[row + 2] * per_length,
        )
        force[row], force[row + 1], force[row + 2] = sums[N], sums[MX], sums[MY]
        tangent[row], tangent[row + 1], tangent[row + 2] = (
            sums[K00] * per_length,
            sums[K11] * per_length,
            sums[K22] * per_length,
        )
        tangent[pair] = tangent[pair + 1] = sums[K01] * per_length
        tangent[pair + 2] = tangent[pair + 3] = sums[K02] * per_length
        tangent[pair + 4] = tangent[pair + 5] = sums[K12] * per_length
    return True


@inlined
def settle(sections: Sections | None, fibres: Fibres, deformation: Floats) -> None:
    if sections is not None:
        for section in range(sections.count):
            strain, kx, ky = deformation[3 * section], deformation[3 * section + 1], deformation[3 * section + 2]
            settle_section(
                sections, fibres, section, strain / sections.length, kx / sections.length, ky / sections.length
            )


@inlined
def drop_negative(sections: Sections | None, viscosity: Floats) -> None:
    """A softening section's tangent is not positive definite; damping in proportion to it would feed energy in."""
    if sections is not None:
        for section in range(sections.count):
            row, pair = 3 * section, sections.first_pair + 6 * section
            a, b, c = viscosity[row], viscosity[row + 1], viscosity[row + 2]
            ab, ac, bc = viscosity[pair], viscosity[pair + 2], viscosity[pair + 4]
            if a * b <= ab * ab or a * b * c + 2 * ab * ac * bc <= a * bc * bc + b * ac * ac + c * ab * ab:
                for offset in range(6):
                    viscosity[row + offset // 2] = viscosity[pair + offset] = 0.0
