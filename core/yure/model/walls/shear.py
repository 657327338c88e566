"""The shear spring of each wall panel. Units are kN and m."""

import math
from collections.abc import Iterable, Iterator, Mapping

from yure.base.messages import InputError, Message, message
from yure.model.components.rebar import hoop_stress, parse_bars
from yure.model.components.springs import Muto
from yure.model.components.wall_section import WallSection
from yure.model.standards import concrete as rc
from yure.model.walls.parts import Boundary, Line, Web
from yure.model.walls.runs import Run, clear_length

# Without a column, the tension bars of the shear formula are those within this share of the wall's length from its end.
_END_ZONE = 0.1
# A real wall fails at about 0.1·Fc. A strength whose mean stress is over this many Fc was entered in N.
_MOST_SHEAR_STRESS = 10.0


def check_opening(web: Web) -> None:
    width, height = web.section.opening_width or 0.0, web.section.opening_height or 0.0
    for field, size, room in (("opening_width", width, web.length), ("opening_height", height, web.height)):
        if size >= room:
            error = InputError("wall.opening-fits", "must be less than the panel's {room:g} m", room=room)
            raise error.at(field=f"{web.field}.{field}")
    ratio = math.sqrt(width * height / (web.length * web.height))
    if ratio > rc.LARGEST_OPENING + 1e-9:
        error = InputError(
            "wall.opening",
            "gives an opening ratio √(h₀·l₀/(h·l)) of {ratio:.2f}. Above 0.4 the panel is no shear wall: enter its "
            "piers as narrower walls or as columns, with beams between them",
            ratio=ratio,
        )
        raise error.at(field=f"{web.field}.opening_width")


def opening_factors(web: Web, run: Run) -> tuple[float, float]:
    """The factors on the panel's shear stiffness and on its shear strength. Raises if its opening is too large.

    They are those of its whole bay, because a grid line or a node without a column does not stop a crack.
    """
    check_opening(web)
    bay = run.bay(web)
    width = sum(each.section.opening_width or 0.0 for each in bay)
    height = max(each.section.opening_height or 0.0 for each in bay)
    return rc.opening_factors(width / sum(each.length for each in bay), height / web.height)


def shear_stiffness(web: Web, run: Run) -> float:
    """G·t·l/(κ·h) with the shape factor κ = 1.2. The length l includes the panel's share of the run's end columns."""
    length = web.length * run.overall_length / sum(each.length for each in run.webs)
    area = web.section.thickness * length / rc.SHEAR_SHAPE_FACTOR
    return opening_factors(web, run)[0] * rc.shear_modulus(web.concrete_strength, web.modulus) * area / web.height


def shear_strength(
    web: Web, run: Run, columns: Mapping[Line, Boundary], shear_span: float, strains: Mapping[Line, float]
) -> float:
    """The panel's share of its run's Qsu, in the weaker sense and without an opening.

    `strains` are the edges' shortening under gravity. The panels share the strength by their section areas.
    """
    wall, length = web.section, run.overall_length
    area = sum(each.section.thickness * clear_length(each, columns) for each in run.webs)
    area += sum(columns[line].area for line in run.lines if line in columns)
    of_webs = sum(each.section.thickness * each.length for each in run.webs)
    mean_thickness = of_webs / sum(each.length for each in run.webs)
    thickness = min(area / length, rc.WIDEST_EQUIVALENT_WALL * mean_thickness)
    stress = (
        rc.elastic_modulus(web.concrete_strength, web.modulus)
        * sum(strains[line] for line in run.lines)
        / len(run.lines)
    )
    bars = (
        wall.steel_ratio * mean_thickness / thickness,
        hoop_stress(wall.steel, web.concrete_strength, wall.yield_stress),
    )
    strengths = []
    for pulled, pressed in (run.ends, run.ends[::-1]):
        depth = length - columns[pressed].depth(web.direction) / 2 if pressed in columns else 0.95 * length
        tension_bars = columns[pulled].bar_area if pulled in columns else _end_bars(run, pulled)
        strengths.append(
            rc.wall_shear_strength(
                web.concrete_strength, thickness, length, depth, tension_bars, shear_span, stress, bars
            )
        )
    return min(strengths) * wall.thickness * web.length / of_webs


def _end_bars(run: Run, end: Line) -> float:
    wall = next(each.section for each in run.webs if end in each.edges)
    spread = wall.vertical_steel_ratio * wall.thickness * _END_ZONE * run.overall_length
    return spread + (parse_bars(wall.end_bars)[0] if wall.end_bars else 0.0)


def shear_spring(web: Web, run: Run, strength: float, post_yield_ratio: float, unloading_exponent: float) -> Muto:
    """`strength` is that of `shear_strength`. A strength that was entered takes its place, with no reduction."""
    wall, stiffness, factor = web.section, shear_stiffness(web, run), opening_factors(web, run)[1]
    cracking = factor * wall.thickness * web.length * rc.wall_cracking_stress(web.concrete_strength)
    strength = wall.strength or factor * strength
    cracking, failure = min(cracking, rc.HIGHEST_CRACKING * strength), rc.WALL_YIELD_STRAIN * web.height
    # The third line is never steeper than the second, which is nearly level in a weak wall.
    second_slope = (strength - cracking) / max(stiffness * failure - cracking, strength - cracking)
    return Muto(
        stiffness=stiffness,
        crack_force=cracking,
        yield_force=strength,
        yield_deformation=max(failure, strength / stiffness),
        post_yield_ratio=min(post_yield_ratio, second_slope / 2),
        unloading_exponent=unloading_exponent,
    )


def strength_notices(walls: Iterable[tuple[WallSection, float, float]]) -> Iterator[Message]:
    """A notice if a strength that was entered is beyond any wall's. Each wall comes with its length and its Fc."""
    for wall, length, concrete_strength in walls:
        if wall.strength and wall.strength > _MOST_SHEAR_STRESS * concrete_strength * wall.thickness * length:
            yield message(
                "wall.strength-unit",
                "A wall's shear strength of {strength:,.0f} kN is far beyond what its concrete can carry, so its shear "
                "failure would be missed. Enter it in kN.",
                strength=wall.strength,
            )
            return
