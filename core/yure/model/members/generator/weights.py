"""A generated frame's floors: their masses, and the share of their weight that each beam carries."""

from collections.abc import Sequence

from yure.base.units import GRAVITY
from yure.model.members.generator.design import Design
from yure.model.members.generator.places import Place
from yure.model.members.parts import Floor


def repeated(values: Sequence[float], count: int) -> list[float]:
    """`values`, with the last one repeated until there are `count`."""
    return [*values, *[values[-1]] * (count - len(values))]


def floor_loads(design: Design) -> list[float]:
    """The weight in kN/m² of the floor above each storey, from storey 0."""
    area = sum(design.spans_x) * sum(design.spans_y)
    loads = repeated(design.floor_loads or [weight / area for weight in design.weights or ()], design.count)
    return [design.base_load or loads[0], *loads]


def tributary_width(design: Design, place: Place) -> float:
    """The floor area that a beam carries, over its span, in m.

    Lines at 45° from its corners divide a bay among its four beams. Each takes a trapezoid of height r, half the bay's
    shorter side, whose area is r·(span − r).
    """
    own, others, bay, line = (
        (design.spans_x, design.spans_y, place.i, place.j)
        if place.direction == "x"
        else (design.spans_y, design.spans_x, place.j, place.i)
    )
    heights = [min(own[bay], across) / 2 for across in others[max(line - 1, 0) : line + 1]]
    return sum(height * (own[bay] - height) for height in heights) / own[bay]


def floor(design: Design, storey: int, level: float, load: float) -> Floor:
    """The floor above a storey, whose weight is `load` in kN/m² all over the plan."""
    width, depth = sum(design.spans_x), sum(design.spans_y)
    mass = load * width * depth / GRAVITY
    return Floor(
        name=f"{storey}F" if storey else None,
        level=level,
        mass=rounded(mass),
        inertia=rounded(mass * (width**2 + depth**2) / 12),
        centre=(round(width / 2, 9), round(depth / 2, 9)),
        clearance=None if storey else design.clearance,
    )


def rounded(value: float) -> float:
    """The value to seven digits, which keeps a model's file and tables readable."""
    return float(f"{value:.7g}")
