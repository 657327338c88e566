"""The strengths of a member model's sections, and the laws of its hinges and braces, in kN and m.

`axial` is an axial force, positive in tension. `plane` is 0 for bending about a member's y axis, and 1 about its z
axis.
"""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.model.components.braces import EULER_RATIOS, Buckling, TensionOnly
from yure.model.components.column_section import ColumnSection
from yure.model.components.rebar import parse_bars, perimeter_bars
from yure.model.components.springs import Bilinear, Takeda, TakedaSlip
from yure.model.components.two_sided import TwoSided
from yure.model.members.parts import TAKEDA_HINGES, USUAL_POST_YIELD_RATIO, Brace, Member
from yure.model.members.sections import ConcreteBeam, ConcreteColumn, ConcreteSection, SteelSection
from yure.model.standards import concrete as rc
from yure.model.standards import steel

_USUAL_UNLOADING_EXPONENT = 0.4
# The share of GJ that cracked concrete is assumed to keep.
_CRACKED_TORSION = 0.1
type HingeLaw = Bilinear | Takeda | TakedaSlip | TwoSided | float


class _Bars(NamedTuple):
    """The tension bars of a concrete section in one plane and one sense of bending."""

    width: float
    depth: float
    area: float
    effective_depth: float


@functools.lru_cache(maxsize=1024)
def _bars(section: ConcreteSection, plane: int) -> tuple[_Bars, ...]:
    """With the +z or +y face in tension, and then the opposite one. A beam has none about z."""
    if isinstance(section, ConcreteBeam):
        texts = () if plane else (section.top, section.bottom)
    else:
        assert isinstance(section, ConcreteColumn)
        texts = (section.bars_x if plane else section.bars_y,) * 2
    width, depth = (section.depth, section.width) if plane else (section.width, section.depth)
    return tuple(_Bars(width, depth, area, depth - section.cover - inset) for area, inset in map(parse_bars, texts))


def yield_moments(section: Any, plane: int, axial: float) -> tuple[float, float] | None:
    """The yield moments with the top in tension, and with the bottom. None if the section has no known strength.

    They can be zero or less, if the axial force alone is too much. A beam with unlike ends has the lesser of each.
    """
    if ends := getattr(section, "unlike_ends", ()):
        tops, bottoms = zip(*(yield_moments(each, plane, axial) or (0.0, 0.0) for each in ends), strict=True)
        return (min(tops), min(bottoms)) if any(tops) else None
    if given := section.yield_moment_z if plane else section.yield_moment_y:
        return given, given
    if isinstance(section, SteelSection):
        share = steel.moment_share(section.kind, "yz"[plane], abs(axial) / section.squash_load)  # type: ignore[attr-defined]
        moment = (section.shape.plastic_z if plane else section.shape.plastic_y) * section.strength * share
        return moment, moment
    if not isinstance(section, ConcreteSection) or not (bars := _bars(section, plane)):
        return None
    if section.yield_moment:
        return section.yield_moment, section.yield_moment
    forces = [each.area * section.bar_stress for each in bars]
    if isinstance(section, ConcreteBeam):
        top, bottom = (
            rc.beam_yield_moment(force, each.effective_depth) for force, each in zip(forces, bars, strict=True)
        )
        return top, bottom
    moment = rc.column_yield_moment(section.concrete_strength, bars[0].width, bars[0].depth, forces[0], -axial)
    return moment, moment


def pulled_beam_moments(section: ConcreteBeam, plane: int, tension: float) -> tuple[float, ...] | None:
    """A beam's `yield_moments` when its top and its bottom bars each spend half of `tension`."""
    if (moments := yield_moments(section, plane, 0.0)) is None:
        return None
    areas = np.min([[each.area for each in _bars(end, 0)] for end in section.unlike_ends or (section,)], axis=0)
    return tuple((np.array(moments) * (1 - tension / 2 / (areas * section.bar_stress))).tolist())


@functools.lru_cache(maxsize=1024)
def fibre_section(section: SteelSection | ConcreteColumn) -> ColumnSection:
    """The section's fibres. Their first coordinate is the member's z, so that the first plane is bending about y."""
    size = section.depth, section.width  # type: ignore[union-attr]
    if isinstance(section, SteelSection):
        return ColumnSection(size, 0.0, steel.MODULUS, section.fibres[[1, 0, 2]], section.strength)
    bars = perimeter_bars(section.bars_y, section.bars_x, (size[0] / 2 - section.cover, size[1] / 2 - section.cover))
    strength = section.concrete_strength
    return ColumnSection(
        size,
        strength,
        rc.elastic_modulus(strength, section.concrete_modulus),
        bars,
        section.bar_stress,
        section.confining_hoops(strength),
    )


def bending_stiffness(member: Member, section: Any, plane: int) -> float:
    """EI. The fibres of an interacting concrete column include its bars."""
    if member.hinges == "interacting" and isinstance(section, ConcreteColumn):
        return float(fibre_section(section).stiffnesses[1 + plane])
    return float(section.elasticity.bending[plane])


def torsional_stiffness(member: Member, section: Any) -> float:
    """GJ. Concrete that cracks in bending keeps little of it, and would otherwise brace a building against twisting."""
    cracks = isinstance(section, ConcreteSection) and member.hinges in (*TAKEDA_HINGES, "interacting")
    return float(section.elasticity.torsional * (_CRACKED_TORSION if cracks else 1.0))


def axial_strengths(section: Any) -> tuple[float, float]:
    """In compression and in tension: A·σy for steel, or b·D·Fc and the bars' ag·σy for concrete. NaN if not known."""
    if isinstance(section, SteelSection):
        return section.squash_load, section.squash_load
    if isinstance(section, ConcreteColumn):
        return fibre_section(section).concrete_force, fibre_section(section).bar_force
    if isinstance(section, ConcreteBeam):
        bars = sum(each.area for each in _bars(section, 0)) * section.bar_stress
        return section.width * section.depth * section.concrete_strength, bars
    return math.nan, math.nan


def yield_torque(section: Any) -> float:
    """Bredt's 2·Am·t·σy/√3 for a steel tube, Am being the area inside the middle of its wall.

    For an H it is St Venant's J·σy/(√3·t) with its thickest plate t, as the model has no warping. It is infinite for a
    general section.

    For concrete it is the AIJ's short-term limit (4/3)·b²·D·fs with b ≤ D, which no hoops can raise. That formula has
    not been confirmed against its source.
    """
    if isinstance(section, ConcreteSection):
        (short, long), concrete = sorted((section.width, section.depth)), section.concrete_strength
        return 4 / 3 * short**2 * long * 1.5 * min(concrete / 30, 490 + concrete / 100)
    if section.kind == "h":
        return float(section.torsion * section.strength / math.sqrt(3) / section.thickest_plate)
    if section.kind not in ("box", "pipe"):
        return math.inf
    inside = (
        (section.width - section.wall) * (section.depth - section.wall) * (math.pi / 4 if section.kind == "pipe" else 1)
    )
    return float(2 * inside * section.wall * section.strength / math.sqrt(3))


def shear_strength(section: Any, plane: int, axial: float) -> rc.ShearStrength | None:
    """Arakawa's formula for concrete, or the shear area times σy/√3 for steel. None if not known."""
    if isinstance(section, SteelSection):
        return rc.ShearStrength(0.0, section.shear_areas[plane] * section.strength / math.sqrt(3), 1.0)
    if not isinstance(section, ConcreteSection) or not (bars := _bars(section, plane)):
        return None
    if ends := getattr(section, "unlike_ends", ()):
        return min(filter(None, (shear_strength(each, plane, axial) for each in ends)))
    width, depth, area, lever = np.mean(bars, axis=0).tolist()
    hoops = section.hoop_steel_at(width, section.concrete_strength)
    compression = -axial if isinstance(section, ConcreteColumn) else min(-axial, 0.0)
    return rc.shear_strength(section.concrete_strength, width, depth, lever, area, compression, hoops)


def hinge_laws(
    member: Member, section: Any, plane: int, length: float, axial: float, shear_spans: Sequence[float]
) -> tuple[HingeLaw, HingeLaw]:
    """The laws at the start and the end, under the gravity force `axial`. An elastic end has its stiffness 6EI/L.

    The laws of interacting hinges only say when they count as cracked and as yielded.
    """
    ends, (first, second) = getattr(section, "unlike_ends", ()) or (section, section), shear_spans
    start = _hinge_laws(member, ends[0], plane, length, axial, first)
    is_alike = ends[0] is ends[1] and first == second
    return start[0], (start if is_alike else _hinge_laws(member, ends[1], plane, length, axial, second))[1]


def _hinge_laws(
    member: Member, section: Any, plane: int, length: float, axial: float, shear_span: float
) -> tuple[HingeLaw, HingeLaw]:
    """`hinge_laws`, if both ends were alike."""
    stiffness = 6 * bending_stiffness(member, section, plane) / length
    if member.hinges is None or (moments := yield_moments(section, plane, axial)) is None:
        return stiffness, stiffness
    is_fibre_concrete = member.hinges == "interacting" and isinstance(section, ConcreteColumn)
    if is_fibre_concrete:
        fibres = fibre_section(section)
        moments = (fibres.plastic_moments(-axial, plane * math.pi / 2)[plane] * (-axial < fibres.elastic_force),) * 2
    if min(moments) <= 0 or (isinstance(section, SteelSection) and abs(axial) >= section.squash_load):
        raise InputError(
            "members.crushed", "cannot carry its axial force of {force:,.0f} kN under the loads", force=abs(axial)
        )
    if member.hinges in TAKEDA_HINGES or is_fibre_concrete:
        top, bottom = (
            _takeda(member, section, plane, sense, (length, shear_span), axial, moments[sense]) for sense in (0, 1)
        )
    else:
        top, bottom = (_bilinear(stiffness, moment, member.hardening) for moment in moments)  # type: ignore[assignment]
    # A positive moment puts the bottom in tension at the start, and the top at the end.
    return (top, top) if top == bottom else (TwoSided(bottom, top), TwoSided(top, bottom))


@functools.lru_cache(maxsize=4096)
def _bilinear(stiffness: float, strength: float, ratio: float) -> Bilinear:
    return Bilinear(stiffness=stiffness, yield_force=strength, post_yield_ratio=ratio)


def _takeda(
    member: Member, section: Any, plane: int, sense: int, lengths: tuple[float, float], axial: float, moment: float
) -> Takeda | TakedaSlip:
    """`lengths` are the member's flexible length L and the hinge's shear span a."""
    length, shear_span = lengths
    stiffness, concrete = 6 * bending_stiffness(member, section, plane) / length, section.concrete_strength
    compression = -axial * isinstance(section, ConcreteColumn)
    # A beam that was given a strength about z has no bars there.
    bars = (_bars(section, plane) or (_Bars(section.depth, section.width, 0.0, section.width - section.cover),) * 2)[
        sense
    ]
    if member.hinges == "interacting":
        rotation = max(fibre_section(section).yield_curvature(plane) * length / 6, moment / stiffness)
    else:
        ratio = section.yield_stiffness_ratio or rc.yield_stiffness_ratio(
            concrete,
            bars.width,
            bars.depth,
            bars.effective_depth,
            bars.area,
            shear_span,
            max(compression, 0.0),
            section.concrete_modulus,
        )
        # Cracking adds (1/αy − 1)·My·a/(3EI) to the rotation at yield.
        rotation = moment / stiffness * (1 + (1 / ratio - 1) * 2 * shear_span / length)
    cracking = section.crack_moment or max(
        rc.cracking_moment(concrete, bars.width, bars.depth, compression), moment / 100
    )
    is_given = section.crack_moment and cracking < moment
    return (TakedaSlip if member.hinges == "takeda-slip" else Takeda)(
        stiffness=stiffness,
        crack_force=cracking if is_given else min(cracking, rc.HIGHEST_CRACKING * moment),
        yield_force=moment,
        yield_deformation=rotation,
        post_yield_ratio=member.hardening,
        unloading_exponent=_USUAL_UNLOADING_EXPONENT
        if member.unloading_exponent is None
        else member.unloading_exponent,
    )


def brace_law(brace: Brace, section: Any, length: float) -> Bilinear | TensionOnly | Buckling | float:
    """`section` is None for a brace that is given by its stiffness."""
    stiffness = float(brace.stiffness or section.elasticity.axial / length)
    if brace.behaviour is None:
        return _bilinear(stiffness, brace.yield_force, brace.post_yield_ratio) if brace.yield_force else stiffness
    strength = brace.yield_force or getattr(section, "squash_load", None)
    if brace.behaviour == "tension-only":
        ratio = USUAL_POST_YIELD_RATIO if brace.post_yield_ratio is None else brace.post_yield_ratio
        return TensionOnly(taut_stiffness=stiffness, yield_force=strength, post_yield_ratio=ratio)
    ratio = brace_euler_load(brace, section, length) / (strength or math.inf)
    if ratio < EULER_RATIOS[0]:
        raise InputError(
            "brace.slender",
            "is too slender for the rule of buckling: its Euler load is only {ratio:.0%} of its yield force. Let it "
            "carry tension only",
            ratio=ratio,
        )
    return Buckling(stiffness=stiffness, yield_force=strength, euler_ratio=min(ratio, EULER_RATIOS[1]))


def brace_euler_load(brace: Brace, section: Any, length: float) -> float:
    return steel.euler_load(section.least_bending_stiffness, brace.buckling_length or length)
