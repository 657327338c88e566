"""Whether a pier has gone past what its fibres represent: the ultimate strains, and the shear strength."""

import functools
import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.springs.moment_curvature import corner_curvatures, moment_curvature
from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import Model, Pier
from yure.model.components.materials import USABLE_BAR_STRAIN
from yure.model.pier.cracked import upper_stiffness

_DIRECTIONS = np.radians(np.arange(0, 91, 15))
# Under a force at the top, the bars stay elastic above this share of the height, even if the foot hardens by 60 %.
_PLASTIC_ZONE = 0.4


def strain_ratios(pier: Pier, core_strain: float, bar_strain: float) -> tuple[float, float]:
    """The compression at the core's edge and the tension in a bar, each over its ultimate strain."""
    return core_strain / pier.ultimate_strain, bar_strain / USABLE_BAR_STRAIN


def strain_notices(model: Model, core_strain: float, bar_strain: float) -> Iterator[Message]:
    if isinstance(model, Pier) and (ratio := max(strain_ratios(model, core_strain, bar_strain))) > 1:
        yield _past_ultimate(ratio)


def _past_ultimate(ratio: float) -> Message:
    return message(
        "pier.ultimate",
        "The pier passes its ultimate strain, by {ratio:.2f} times. Crushing, the breaking of hoops and the buckling "
        "of bars are not modelled, so its strength beyond that is overstated. Confine or strengthen the section.",
        ratio=ratio,
    )


def section_notices(model: Model, sections: Floats) -> Iterator[Message]:
    """`sections` are (step, 3 × section): each one's shortening and two curvatures. Plane sections give the strains."""
    if isinstance(model, Pier) and sections.size:
        shortening, curvatures = np.split(sections.reshape(-1, 3), [1], axis=1)
        core = (shortening + curvatures @ model.core_outline().T).max()
        bars = -(shortening + curvatures @ model.steel_fibres()[:2]).min()
        yield from strain_notices(model, float(core), float(bars))


def ductility_notices(model: Model, ductilities: Floats | None) -> Iterator[Message]:
    """Where the direction of the peak curvature is not known, the least ductile direction counts."""
    if isinstance(model, Pier) and ductilities is not None:
        least = min(
            moment_curvature(model, angle, steps=100, reach=80.0).ultimate / corner_curvatures(model, angle)[1]
            for angle in (_DIRECTIONS if model.diameter is None else [0.0])
        )
        if math.isfinite(least) and ductilities.max() > least > 0:
            yield _past_ultimate(float(ductilities.max() / least))


def shear_notices(model: Model, base_shears: Floats) -> Iterator[Message]:
    """`base_shears` are (step, X or Y). The strengths along X and Y are joined by an ellipse."""
    if isinstance(model, Pier) and len(base_shears):
        strengths = [model.shear_strength(axis) for axis in (0, 1)]
        if (ratio := float(np.linalg.norm(base_shears / strengths, axis=1).max())) > 1:
            yield message(
                "pier.shear",
                "The pier carries {ratio:.2f} times its shear strength, by a formula for columns. Shear failure is not "
                "modelled, so the response beyond that is too small. Enter its hoops, or add more.",
                ratio=ratio,
            )


def elastic_part_notices(pier: Pier, moments: Floats) -> Iterator[Message]:
    """`moments` are (step, X or Y), at the foot of the elements that stay elastic.

    Those have the uncracked stiffness unless a modulus is given, and then hold only until the section decompresses.
    """
    curves = [moment_curvature(pier, angle, steps=100, reach=4.0) for angle in (0.0, math.pi / 2)]
    limits = [each.moment_at(each.cracking if pier.linear_modulus is None else each.first_yield) for each in curves]
    if (ratio := float(np.linalg.norm(moments / limits, axis=1).max())) > 1:
        yield message(
            "pier.elastic-part",
            "The elements that stay elastic carry {ratio:.2f} times the moment up to which their stiffness holds, so "
            "the displacement is too small. Keep fewer of them elastic.",
            ratio=ratio,
        )


@functools.lru_cache(maxsize=8)
def _moments_up_the_shaft(pier: Pier) -> Floats:
    """(element, decompression or first yield, X or Y), at each element's foot and under the weight there."""
    forces = pier.base_axial_force - GRAVITY * pier.mass_per_length * (
        np.cumsum(pier.storey_heights) - pier.storey_heights
    )
    curves = [[moment_curvature(pier, angle, force, 100, 4.0) for angle in (0.0, math.pi / 2)] for force in forces]
    return np.array(
        [
            [[each.moment_at(getattr(each, key)) for each in pair] for key in ("cracking", "first_yield")]
            for pair in curves
        ]
    )


def shaft_notices(pier: Pier, moments: Floats) -> Iterator[Message]:
    """Whether the elastic elements above a plastic hinge hold. `moments` are (element, point, X or Y) at their feet.

    Just above the hinge the bars yield too, and the hinge's length allows for that. Further up only higher modes can
    make them yield.
    """
    limits = np.maximum(_moments_up_the_shaft(pier), 1e-9)
    cracked, yielded = (np.linalg.norm(moments / limits[:, None, kind], axis=2).max(axis=1) for kind in (0, 1))
    heights = np.cumsum(pier.storey_heights) - pier.storey_heights
    apart = np.where((heights > _PLASTIC_ZONE * pier.height) | (yielded > yielded[0]), yielded, 0.0)
    if apart.max() > 1:
        yield message(
            "pier.elastic-part",
            "At a height of {height:.3g} m the shaft carries {ratio:.2f} times its moment at first yield, and the "
            "elements above a plastic hinge never yield. Use fibre elements in place of the hinge.",
            height=float(heights[apart.argmax()]),
            ratio=float(apart.max()),
        )
    x, y, areas = pier.concrete_fibres()
    given = (pier.linear_modulus or 0.0) * (areas * [x**2, y**2]).sum(axis=1)
    if cracked[1] > 1 and any(given[axis] > 1.25 * upper_stiffness(pier, axis) for axis in (0, 1)):
        yield message(
            "pier.elastic-part",
            "The shaft cracks, but the modulus given keeps it stiffer than the cracked section, so the displacement is "
            "too small. Leave that modulus empty.",
        )


def furthest_points(x: float, y: float, resultant: float) -> Floats:
    """(2, X or Y): the points furthest out that these three peaks allow, where no history is kept.

    One has the peak along X, with as much along Y as the resultant's peak leaves, and the other the reverse.
    """
    beside_x, beside_y = (math.sqrt(max(resultant**2 - each**2, 0.0)) for each in (x, y))
    return np.array([[x, min(y, beside_x)], [min(x, beside_y), y]])
