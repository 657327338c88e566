"""The usual Japanese formulas for reinforced concrete members, in kN and m.

`strength` is the concrete's strength Fc, and `axial` the axial force N, positive in compression. b and D are the
section's width and depth, and d its effective depth. `steel_area` is the area at of the tension bars, and `steel_force`
their yield force at·σy. In an empirical formula, stresses are in N/mm².
"""

import math
from typing import NamedTuple

from yure.model.standards.steel import MODULUS as STEEL_MODULUS

_N_PER_MM2 = 1000.0
POISSON = 0.2
SHEAR_SHAPE_FACTOR = 1.2
WALL_YIELD_STRAIN = 0.004
"""The shear strain at which a wall is assumed to reach its shear strength."""
LARGEST_OPENING = 0.4
"""The largest opening ratio √(h₀·l₀/(h·l)) of a panel that still counts as a shear wall."""
WIDEST_EQUIVALENT_WALL = 1.5
"""The upper limit of a wall's equivalent thickness over its own."""
CRUSHING_STRAIN = 0.003
"""The usual ultimate strain of concrete that is not confined."""
LEAST_HOOP_RATIO = 0.002
HIGHEST_CRACKING = 0.9
"""The upper limit of Mc/My. Without it, a lightly reinforced section would crack above its yield moment."""


def elastic_modulus(strength: float, measured: float | None = None) -> float:
    """Ec = 33,500·(γ/24)²·(Fc/60)^⅓ with the unit weight γ in kN/m³, by the AIJ RC standard, article 5.

    A `measured` modulus stands in for it.
    """
    if measured:
        return measured
    fc = strength / _N_PER_MM2
    unit_weight = 23.0 if fc <= 36 else 23.5 if fc <= 48 else 24.0
    return float(33_500 * _N_PER_MM2 * (unit_weight / 24) ** 2 * (fc / 60) ** (1 / 3))


def shear_modulus(strength: float, measured: float | None = None) -> float:
    return elastic_modulus(strength, measured) / (2 * (1 + POISSON))


def cracking_stress(strength: float) -> float:
    """The concrete's tensile strength in bending, 0.56·√Fc."""
    return 0.56 * _N_PER_MM2 * math.sqrt(strength / _N_PER_MM2)


def cracking_moment(strength: float, width: float, depth: float, axial: float) -> float:
    """The cracking moment Mc = 0.56·√Fc·Z + N·D/6, where Z is the section modulus."""
    return cracking_stress(strength) * width * depth**2 / 6 + axial * depth / 6


def beam_yield_moment(steel_force: float, effective_depth: float) -> float:
    """A beam's yield moment, My = 0.9·at·σy·d."""
    return 0.9 * steel_force * effective_depth


def column_yield_moment(strength: float, width: float, depth: float, steel_force: float, axial: float) -> float:
    """A column's yield moment, My = 0.8·at·σy·D + 0.5·N·D·(1 − N/(b·D·Fc)).

    That holds up to N = 0.4·b·D·Fc. From there My falls in a straight line to zero at the squash load.
    """
    concrete = width * depth * strength
    if axial <= 0.4 * concrete:
        return 0.8 * steel_force * depth + 0.5 * axial * depth * (1 - axial / concrete)
    squash = concrete + 2 * steel_force
    return (0.8 * steel_force * depth + 0.12 * concrete * depth) * (squash - axial) / (squash - 0.4 * concrete)


def yield_stiffness_ratio(
    strength: float,
    width: float,
    depth: float,
    effective_depth: float,
    steel_area: float,
    shear_span: float,
    axial: float,
    modulus: float | None = None,
) -> float:
    """Sugano's αy: a member's secant stiffness at yield over its initial stiffness.

        αy = (0.043 + 1.64·n·pt + 0.043·a/D + 0.33·η)·(d/D)²   for a/D ≥ 2
        αy = (−0.0836 + 0.159·a/D + 0.169·η)·(d/D)²            for a/D < 2

    n is the modular ratio, pt = at/(b·D) and η = N/(b·D·Fc). The shear span ratio a/D is kept within Sugano's range of
    1 to 5, and αy is at most 1.
    """
    span_ratio, axial_ratio = min(max(shear_span / depth, 1.0), 5.0), axial / (width * depth * strength)
    steel = STEEL_MODULUS / elastic_modulus(strength, modulus) * steel_area / (width * depth)
    ratio = (
        0.043 + 1.64 * steel + 0.043 * span_ratio + 0.33 * axial_ratio
        if span_ratio >= 2
        else -0.0836 + 0.159 * span_ratio + 0.169 * axial_ratio
    )
    return min(ratio * (effective_depth / depth) ** 2, 1.0)


def wall_cracking_stress(strength: float) -> float:
    """The short-term allowable shear stress of the AIJ RC standard, article 6."""
    return 1.5 * min(strength / 30, 0.49 * _N_PER_MM2 + strength / 100)


class ShearStrength(NamedTuple):
    """A member's shear strength as a function of its shear span M/Q: Qsu = concrete/(M/Qd + 0.12) + rest.

    This is Arakawa's mean formula, which has not been confirmed against its source.
    """

    concrete: float
    rest: float
    """The part of the strength that comes from the hoops and the axial force, in kN."""
    effective_depth: float
    per_axial: float = 0.0
    """The strength that each kN of compression adds, 0.1·j/D."""
    idle_axial: float = 0.0
    """The compression less 0.4·Fc·b·D, in kN. Any beyond that adds nothing."""

    def at(self, shear_span: float, relief: float = 0.0) -> float:
        """Qsu in kN for this shear span M/Q in m, with the compression lowered by `relief`, in kN.

        M/Qd is kept between 1 and 3.
        """
        lost = self.per_axial * (min(self.idle_axial, 0.0) - min(self.idle_axial - relief, 0.0))
        return self.concrete / (min(max(shear_span / self.effective_depth, 1.0), 3.0) + 0.12) + self.rest - lost


def shear_strength(
    strength: float,
    width: float,
    depth: float,
    effective_depth: float,
    steel_area: float,
    axial: float,
    hoops: tuple[float, float],
) -> ShearStrength:
    """Arakawa's mean shear strength, for any shear span.

        Qsu = {0.068·pt^0.23·(Fc + 18)/(M/Qd + 0.12) + 0.85·√(pw·σwy) + 0.1·σ₀}·b·j

    pt is at/(b·d) in per cent, and j = 7d/8. `hoops` holds the hoop ratio pw and the hoops' yield stress σwy. pw counts
    up to 1.2 %, and the axial stress σ₀ up to 0.4·Fc.
    """
    per_cent, area = 100 * steel_area / (width * effective_depth), width * 7 / 8 * effective_depth
    concrete = 0.068 * per_cent**0.23 * (strength / _N_PER_MM2 + 18)
    steel = 0.85 * math.sqrt(min(hoops[0], 0.012) * hoops[1] / _N_PER_MM2)
    pressure = min(axial / (width * depth), 0.4 * strength)
    return ShearStrength(
        concrete * _N_PER_MM2 * area,
        (steel * _N_PER_MM2 + 0.1 * pressure) * area,
        effective_depth,
        0.1 * area / (width * depth),
        axial - 0.4 * strength * width * depth,
    )


def wall_shear_strength(
    strength: float,
    thickness: float,
    length: float,
    effective_depth: float,
    steel_area: float,
    shear_span: float,
    axial_stress: float,
    bars: tuple[float, float],
) -> float:
    """Hirosawa's mean shear strength of a wall, which has not been confirmed against its source.

        Qsu = {0.068·pte^0.23·(Fc + 18)/√(M/QD + 0.12) + 0.85·√(pwh·σwh) + 0.1·σ₀}·te·j

    te is the `thickness` of a rectangle with the area and the overall `length` D of the wall and its columns. pte is
    at/(te·d) in per cent, and j = 7d/8. `bars` holds the ratio pwh of the horizontal bars over te, and their yield
    stress σwh. M/QD is kept between 1 and 3, pwh counts up to 1.2 %, and σ₀ up to 0.4·Fc.
    """
    per_cent, span_ratio = 100 * steel_area / (thickness * effective_depth), min(max(shear_span / length, 1.0), 3.0)
    concrete = 0.068 * per_cent**0.23 * (strength / _N_PER_MM2 + 18) / math.sqrt(span_ratio + 0.12)
    steel = 0.85 * math.sqrt(min(bars[0], 0.012) * bars[1] / _N_PER_MM2)
    pressure = min(max(axial_stress, 0.0), 0.4 * strength)
    return float(((concrete + steel) * _N_PER_MM2 + 0.1 * pressure) * thickness * 7 / 8 * effective_depth)


def opening_factors(width_ratio: float, height_ratio: float) -> tuple[float, float]:
    """The factors on a wall's shear stiffness and strength, for an opening of l₀/l by h₀/h. They are unconfirmed.

    r₁ = 1 − 1.25·r₀   and   r₂ = 1 − max(r₀, l₀/l, h₀/h),   with r₀ = √(h₀·l₀/(h·l))
    """
    ratio = math.sqrt(width_ratio * height_ratio)
    return 1 - 1.25 * ratio, 1 - max(ratio, width_ratio, height_ratio)
