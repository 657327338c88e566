"""A storey's eccentricity: E and J of Fujii, Nakano and Sanada (2005), and the Building Standard Law's Re."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from yure.model.storeys.eccentric import EccentricStorey

Pair = tuple[float, float]


@dataclass(frozen=True)
class Eccentricity:
    """The measures of one storey's eccentricity. Lengths are in m.

    An elastic radius is √(torsional stiffness / lateral stiffness), from the initial stiffnesses.
    """

    centre_of_rigidity: Pair
    centre_of_weight: Pair
    """The centre of all the weight that the storey carries."""
    offsets: Pair
    """ex, ey: the distances along X and Y between the centre of rigidity and the centre of weight."""
    offset_ratios: Pair
    """Ex, Ey: the distances from the centre of rigidity to the floor's centre of mass, over its radius of gyration."""
    torsional_radius_ratios: Pair
    """Jx, Jy: the elastic radii about the floor's centre of mass, over the floor's radius of gyration."""
    eccentricity_ratios: Pair
    """Rex, Rey: ey and ex over the elastic radius about the centre of rigidity."""


def eccentricity(storey: EccentricStorey, above: Sequence[EccentricStorey] = ()) -> Eccentricity:
    """The eccentricity of `storey`. `above` are all the storeys above it, whose weight it also carries."""
    stiffness_x, rigidity_y = _resultant(storey, "x")
    stiffness_y, rigidity_x = _resultant(storey, "y")
    mass_x, mass_y = storey.centre
    carried = sum(each.mass for each in (storey, *above))
    weight_x, weight_y = (sum(each.mass * each.centre[axis] for each in (storey, *above)) / carried for axis in (0, 1))
    offset_x, offset_y = abs(rigidity_x - weight_x), abs(rigidity_y - weight_y)
    gyration = math.sqrt(storey.inertia / storey.mass)
    about_mass = _torsional_stiffness(storey, mass_x, mass_y)
    about_rigidity = _torsional_stiffness(storey, rigidity_x, rigidity_y)
    return Eccentricity(
        centre_of_rigidity=(rigidity_x, rigidity_y),
        centre_of_weight=(weight_x, weight_y),
        offsets=(offset_x, offset_y),
        offset_ratios=(abs(rigidity_x - mass_x) / gyration, abs(rigidity_y - mass_y) / gyration),
        torsional_radius_ratios=(
            math.sqrt(about_mass / stiffness_x) / gyration,
            math.sqrt(about_mass / stiffness_y) / gyration,
        ),
        eccentricity_ratios=(
            offset_y / math.sqrt(about_rigidity / stiffness_x),
            offset_x / math.sqrt(about_rigidity / stiffness_y),
        ),
    )


def eccentricities(storeys: Sequence[EccentricStorey]) -> list[Eccentricity]:
    return [eccentricity(storey, storeys[index + 1 :]) for index, storey in enumerate(storeys)]


def centre_of_rigidity(storey: EccentricStorey) -> Pair:
    return _resultant(storey, "y")[1], _resultant(storey, "x")[1]


def _resultant(storey: EccentricStorey, direction: str) -> Pair:
    """The storey's total stiffness in `direction`, and the position across that direction at which it acts."""
    lines = storey.stiffnesses(direction)
    total = sum(stiffness for _, stiffness in lines)
    return total, sum(position * stiffness for position, stiffness in lines) / total


def _torsional_stiffness(storey: EccentricStorey, x: float, y: float) -> float:
    """The storey's torsional stiffness Σ k·r² about the point (x, y), in kN·m/rad."""
    centres = {"x": y, "y": x}
    return sum(
        stiffness * (position - centres[direction]) ** 2
        for direction in "xy"
        for position, stiffness in storey.stiffnesses(direction)
    )
