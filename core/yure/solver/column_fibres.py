"""The fibres of a column's section. Tension is positive, and strains and forces count from where the weight left them.

Concrete is elastic up to its strength and has no tension. A bar is bilinear or, once it has yielded, aims at its
furthest strain so far, as in the multi-spring model of Lai, Will and Otani (1984). No law softens.
"""

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined, vectorised

WIDTH, DEPTH, MODULUS, STRENGTH, YIELD_STRESS, SHORTENING, WEIGHT, AXIAL, ALONG_X, ALONG_Y = range(10)
# A section's sums: its forces, then the upper triangle of its tangent.
N, MX, MY, K00, K01, K02, K11, K12, K22 = range(9)
# A bar's state. It loads on SIDE from the strain ZERO, and has gone beyond its yield strain by STRETCHED or SQUEEZED.
PLASTIC, ZERO, SIDE, STRETCHED, SQUEEZED = range(5)
BAR_STATE_SIZE = 5


class Materials(Bundle):
    properties: Floats
    """(column, one of `WIDTH` and the rest)"""
    concrete: Floats
    """(x, y or area, fibre) of a unit square."""
    bars: Floats
    """(column, x or y or area, bar), filled up with bars of no area."""
    steel_modulus: float
    hardening: float
    aims_at_peaks: int


class Damage(Bundle):
    """Each is by column and section."""

    concrete: Floats
    """Plastic strains."""
    bars: Floats
    is_crushed: Floats
    has_yielded: Floats


@vectorised
def _concrete(fibres: Floats, p: Floats, plastic: Floats, strain: float, kx: float, ky: float, sums: Floats) -> None:
    n = mx = my = k00 = k01 = k02 = k11 = k12 = k22 = 0.0
    width, depth, limit = p[WIDTH], p[DEPTH], -p[STRENGTH] / p[MODULUS]
    kx, ky = kx * width, ky * depth
    for i in range(fibres.shape[1]):
        x, y, area = fibres[0, i], fibres[1, i], fibres[2, i]
        e = strain + kx * x + ky * y - plastic[i]
        held = min(max(e, limit), 0.0)
        f, k = area * held, area if held == e else 0.0
        n, mx, my, k00, k01, k02 = n + f, mx + f * x, my + f * y, k00 + k, k01 + k * x, k02 + k * y
        k11, k12, k22 = k11 + k * x * x, k12 + k * x * y, k22 + k * y * y
    scale = p[MODULUS] * width * depth
    along_x, along_y = scale * width, scale * depth
    sums[N], sums[MX], sums[MY] = scale * n + p[WEIGHT], along_x * mx, along_y * my
    sums[K00], sums[K01], sums[K02] = scale * k00, along_x * k01, along_y * k02
    sums[K11], sums[K12], sums[K22] = along_x * width * k11, along_x * depth * k12, along_y * depth * k22


@inlined
def _bar(materials: Materials, strength: float, state: Floats, i: int, strain: float) -> tuple[float, float, float]:
    """Stress, tangent, and the strain from which it is loading."""
    modulus, hardening = materials.steel_modulus, materials.hardening
    plastic, yielding = state[PLASTIC, i], strength / modulus
    side = 1.0 if strain > plastic else -1.0
    last_zero, stretched, squeezed = state[ZERO, i], state[STRETCHED, i], state[SQUEEZED, i]
    zero, beyond = last_zero if side == state[SIDE, i] else plastic, stretched if side > 0 else squeezed
    aimed = (strength + hardening * beyond) / (yielding + beyond - side * zero)
    is_inside = (side * strain < yielding + beyond) & (materials.aims_at_peaks != 0)
    slope = aimed if is_inside else hardening
    bound = aimed * side * (strain - zero) if is_inside else strength + hardening * (side * strain - yielding)
    elastic = modulus * side * (strain - plastic)
    # On the bound, rounding error must not choose the tangent.
    gives = elastic > bound + 1e-12 * strength
    return side * (bound if gives else elastic), slope if gives else modulus, zero


@vectorised
def _add_bars(
    materials: Materials,
    bars: Floats,
    strength: float,
    state: Floats,
    strain: float,
    kx: float,
    ky: float,
    sums: Floats,
) -> None:
    n = mx = my = k00 = k01 = k02 = k11 = k12 = k22 = 0.0
    for i in range(bars.shape[1]):
        x, y = bars[0, i], bars[1, i]
        stress, tangent, _ = _bar(materials, strength, state, i, strain + kx * x + ky * y)
        f, k = stress * bars[2, i], tangent * bars[2, i]
        n, mx, my, k00, k01, k02 = n + f, mx + f * x, my + f * y, k00 + k, k01 + k * x, k02 + k * y
        k11, k12, k22 = k11 + k * x * x, k12 + k * x * y, k22 + k * y * y
    sums[N], sums[MX], sums[MY] = sums[N] + n, sums[MX] + mx, sums[MY] + my
    sums[K00], sums[K01], sums[K02] = sums[K00] + k00, sums[K01] + k01, sums[K02] + k02
    sums[K11], sums[K12], sums[K22] = sums[K11] + k11, sums[K12] + k12, sums[K22] + k22


@inlined
def _spread(p: Floats, strains: Floats) -> float:
    """How far the corners' strains differ from the centre's."""
    return (abs(strains[1]) * p[WIDTH] + abs(strains[2]) * p[DEPTH]) / 2


@inlined
def evaluate(materials: Materials, damage: Damage, column: int, section: int, strains: Floats, sums: Floats) -> None:
    p = materials.properties[column]
    centre, spread = strains[0] - p[SHORTENING], _spread(p, strains)
    limit = min(p[STRENGTH] / p[MODULUS], p[YIELD_STRESS] / materials.steel_modulus)
    is_damaged = damage.is_crushed[column, section] + damage.has_yielded[column, section]
    if centre + spread <= 0 and centre - spread >= -limit and not is_damaged:
        sums[N], sums[MX], sums[MY] = p[AXIAL] * strains[0], p[ALONG_X] * strains[1], p[ALONG_Y] * strains[2]
        sums[K00], sums[K11], sums[K22] = p[AXIAL], p[ALONG_X], p[ALONG_Y]
        sums[K01] = sums[K02] = sums[K12] = 0.0
        return
    _concrete(materials.concrete, p, damage.concrete[column, section], centre, strains[1], strains[2], sums)
    bars, state = materials.bars[column], damage.bars[column, section]
    _add_bars(materials, bars, p[YIELD_STRESS], state, centre, strains[1], strains[2], sums)


@vectorised
def _crush(fibres: Floats, p: Floats, plastic: Floats, strain: float, kx: float, ky: float) -> None:
    strain, kx, ky = strain + p[STRENGTH] / p[MODULUS], kx * p[WIDTH], ky * p[DEPTH]
    for i in range(fibres.shape[1]):
        plastic[i] = min(plastic[i], strain + kx * fibres[0, i] + ky * fibres[1, i])


@called
def _yield(
    materials: Materials, bars: Floats, strength: float, state: Floats, strain: float, kx: float, ky: float
) -> None:
    modulus = materials.steel_modulus
    for i in range(bars.shape[1]):
        e = strain + kx * bars[0, i] + ky * bars[1, i]
        stress, tangent, state[ZERO, i] = _bar(materials, strength, state, i, e)
        state[SIDE, i] = 1.0 if e > state[PLASTIC, i] else -1.0
        if tangent != modulus:
            state[PLASTIC, i] = e - stress / modulus
            state[STRETCHED, i] = max(state[STRETCHED, i], e - strength / modulus)
            state[SQUEEZED, i] = max(state[SQUEEZED, i], -e - strength / modulus)


@inlined
def settle(materials: Materials, damage: Damage, column: int, section: int, strains: Floats) -> None:
    p = materials.properties[column]
    centre, spread = strains[0] - p[SHORTENING], _spread(p, strains)
    if centre - spread < -p[STRENGTH] / p[MODULUS]:
        damage.is_crushed[column, section] = 1.0
        _crush(materials.concrete, p, damage.concrete[column, section], centre, strains[1], strains[2])
    if abs(centre) + spread > p[YIELD_STRESS] / materials.steel_modulus or damage.has_yielded[column, section]:
        damage.has_yielded[column, section] = 1.0
        _yield(
            materials,
            materials.bars[column],
            p[YIELD_STRESS],
            damage.bars[column, section],
            centre,
            strains[1],
            strains[2],
        )
