"""Japanese structural steel, and the usual formulas for the strength of steel members, in kN and m."""

import math
import re

from yure.base.messages import InputError

MODULUS, SHEAR_MODULUS = 2.05e8, 7.9e7
# The standard strength F in N/mm², by grade.
_STANDARD_STRENGTHS = {
    **dict.fromkeys(("SS400", "SM400", "SN400", "STK400", "STKN400", "STKR400", "BCP235"), 235),
    "BCR295": 295,
    **dict.fromkeys(("SM490", "SN490", "STK490", "STKN490", "STKR490", "BCP325"), 325),
}
# A plate over this thickness, in m, has the lower F.
_THICK_PLATE, _OF_THICK_PLATE = 0.04, {235: 215, 325: 295}
GRADES = tuple(_STANDARD_STRENGTHS)


def yield_stress(grade: str, thickness: float) -> float:
    """σy = 1.1·F in kN/m². `thickness` is that of the section's thickest plate, and `grade` may end in A, B or C."""
    strength = _STANDARD_STRENGTHS.get(re.sub(r"(?<=\d)[ABC]$", "", grade))
    if strength is None:
        raise InputError(
            "steel.grade",
            "must be one of {grades}, which A, B or C may follow. For another steel give its yield stress instead",
            grades=", ".join(GRADES),
        )
    return 1100.0 * (_OF_THICK_PLATE.get(strength, strength) if thickness > _THICK_PLATE else strength)


def moment_share(shape: str, about: str, axial_ratio: float) -> float:
    """The plastic moment under an axial force, over that without. `axial_ratio` is n = |N|/(A·σy).

        1.18·(1 − n)    a box, and an H about its strong axis y
        1.19·(1 − n²)   an H about its weak axis z
        1.25·(1 − n)    a pipe

    The share is at most 1. These factors have not been confirmed against their source.
    """
    if shape == "h" and about == "z":
        return min(1.19 * (1 - axial_ratio**2), 1.0)
    return min((1.25 if shape == "pipe" else 1.18) * (1 - axial_ratio), 1.0)


def euler_load(bending_stiffness: float, length: float) -> float:
    """π²·EI/L²"""
    return math.pi**2 * bending_stiffness / length**2


def buckling_strength(squash_load: float, euler: float) -> float:
    """The flexural buckling strength of a steel member, from its squash load Ny = A·σy and its Euler load Ne.

        Nc = Ny                        λ ≤ 0.15,   with λ = √(Ny/Ne)
        Nc = Ny·(1 − 0.5·(λ − 0.15)/(1.29 − 0.15))   up to λ = 1/√0.6 = 1.29
        Nc = Ne/1.2                    beyond

    This is the column curve of the AIJ's limit state design. It has not been confirmed against its source.
    """
    slenderness, elastic_limit = math.sqrt(squash_load / euler), 1 / math.sqrt(0.6)
    if slenderness > elastic_limit:
        return euler / 1.2
    return squash_load * (1 - 0.5 * max(slenderness - 0.15, 0.0) / (elastic_limit - 0.15))
