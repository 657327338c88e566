"""The shear panel of a beam-column joint, in one vertical plane. Units are kN and m.

A panel's law gives its moment τ·V against its shear strain γ. τ is its shear stress, and V its volume. None of these
formulas has been confirmed against its source.
"""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yure.base.messages import Message, message
from yure.model.components.concrete_member import ConcreteMember
from yure.model.components.rebar import parse_bars
from yure.model.components.springs import Bilinear, TakedaSlip
from yure.model.standards import steel

# Kim and LaFave's points of cracking and of yielding, as shares of the strain and the stress at the joint's strength.
_CRACKING, _YIELDING = (0.0198, 0.442), (0.362, 0.890)
# Their factors on the strength, by how many members meet in the joint's plane.
_SHAPE_FACTORS = {4: 1.0, 3: 0.7, 2: 0.4}
_LEAST_HOOP_INDEX = 0.0139
_UNLOADING_EXPONENT = 0.4
_STEEL_HARDENING = 0.01


class JointPanel(NamedTuple):
    width: float
    """Its size along the beams."""
    height: float
    """The beams' lever arm."""
    law: TakedaSlip | Bilinear


class BeamEnd(NamedTuple):
    """A concrete beam where it meets a joint."""

    width: float
    depth: float
    effective_depth: float
    bar_forces: tuple[float, float]
    """The yield forces of its top and its bottom bars."""

    @classmethod
    def of(cls, section: ConcreteMember, top: str, bottom: str) -> BeamEnd:
        (upper, above), (lower, below) = parse_bars(top), parse_bars(bottom)
        lever = section.depth - section.cover - (above + below) / 2
        return cls(section.width, section.depth, lever, (upper * section.bar_stress, lower * section.bar_stress))


def lever_arm(arms: Sequence[float], forces: Sequence[float]) -> float:
    """The height a for which ΣM/a is the joint's shear Σ(M/j), when each beam pulls with its force at its arm j."""
    return sum(arm * force for arm, force in zip(arms, forces, strict=True)) / sum(forces)


def concrete_peak(
    strength: float, beam_index: float, hoop_index: float, members: int, *, is_confined: bool
) -> tuple[float, float]:
    """The shear strain γu and stress τu at a concrete joint's strength, by Kim and LaFave (2009).

        τu = 1.31·α·β·JI^0.15·BI^0.30·Fc^0.75,   in N/mm²
        γu = 0.00549·(n/4)^2.10·βγ·BI·JI^0.10·(τu/Fc)^−1.75

    BI is the beams' ρ·σy/Fc, and JI that of the joint's hoops. n `members` meet in the joint's plane, and α is 1, 0.7
    or 0.4 for four, three or two. A joint `is_confined` if beams cross it on both sides. β is then 1.18, and βγ 1.4.
    """
    members, hoop_index = min(max(members, 2), 4), max(hoop_index, _LEAST_HOOP_INDEX)
    on_stress, on_strain = (1.18, 1.4) if is_confined else (1.0, 1.0)
    stress = 1310 * _SHAPE_FACTORS[members] * on_stress * hoop_index**0.15 * beam_index**0.3 * (strength / 1000) ** 0.75
    strain = 0.00549 * (members / 4) ** 2.1 * on_strain * beam_index * hoop_index**0.1 * (stress / strength) ** -1.75
    return strain, stress


@functools.lru_cache(maxsize=1024)
def concrete_panel(
    strength: float,
    size: tuple[float, float],
    hoops: tuple[float, float],
    beams: tuple[BeamEnd, ...],
    columns: int,
    *,
    is_confined: bool,
) -> JointPanel:
    """`size` is the column's, along the beams and across them. `hoops` holds the joint's hoop ratio and their σwy."""
    beam_index = sum(sum(each.bar_forces) / (each.width * each.depth) for each in beams) / len(beams) / strength
    hoop_index, members = hoops[0] * hoops[1] / strength, len(beams) + columns
    strain, stress = concrete_peak(strength, beam_index, hoop_index, members, is_confined=is_confined)
    height = min(
        lever_arm([7 / 8 * each.effective_depth for each in beams], forces)
        for forces in itertools.product(*(each.bar_forces for each in beams))
    )
    thickness = (min(sum(each.width for each in beams) / len(beams), size[1]) + size[1]) / 2
    moment = stress * size[0] * height * thickness
    stiffness = _CRACKING[1] * moment / (_CRACKING[0] * strain)
    law = TakedaSlip(
        stiffness=stiffness,
        crack_force=_CRACKING[1] * moment,
        yield_force=_YIELDING[1] * moment,
        yield_deformation=_YIELDING[0] * strain,
        post_yield_ratio=(1 - _YIELDING[1]) * moment / ((1 - _YIELDING[0]) * strain) / stiffness,
        unloading_exponent=_UNLOADING_EXPONENT,
    )
    return JointPanel(size[0], height, law)


def steel_panel(width: float, height: float, area: float, stress: float, axial_ratio: float) -> JointPanel:
    """The AIJ's panel, whose plates have the shear `area` in plan. It yields at V·σy/√3·√(1 − n²), with n = N/Ny."""
    strength = area * height * stress / math.sqrt(3) * math.sqrt(1 - min(abs(axial_ratio), 0.99) ** 2)
    law = Bilinear(
        stiffness=steel.SHEAR_MODULUS * area * height, yield_force=strength, post_yield_ratio=_STEEL_HARDENING
    )
    return JointPanel(width, height, law)


def ultimate_strain(law: TakedaSlip | Bilinear) -> float:
    """γu of a concrete panel's law. A steel panel has none: it is judged by its ductility."""
    return math.inf if isinstance(law, Bilinear) else law.yield_deformation / _YIELDING[0]


def idle_notices(*, is_on: bool, count: int, has_hoops: bool) -> Iterator[Message]:
    """For a model whose panels are on although it has none, or off although it gives their hoops."""
    if is_on and not count:
        yield message("joint.none", "Joint panels have no effect: no beam meets a column outside a wall's plane.")
    if has_hoops and not is_on:
        yield message(
            "joint.idle-hoops", "Joint panels are off, so the joints' hoops count only in the check of their shear."
        )


def ultimate_moment(law: TakedaSlip | Bilinear) -> float:
    """τu·V of a concrete panel's law."""
    return law.yield_force / _YIELDING[1]
